"""Figures as data sheets print them."""

import json

import pytest

from shared_core import Case, InputError, Installation, check, validate
from shared_core.base.figures import read_figure, units_like
from shared_core.case.files.read import parse
from shared_core.case.files.write import case_toml
from shared_core.case.fill import filled
from shared_core.case.paths import key_at, overlay_of, value_at
from shared_core.case.printed import ranges
from shared_core.case.tables.table import UNITS
from tests.helpers import changed, sample

DRAUGHT, FLOW = "appliance.nominal.draught_min_pa", "appliance.nominal.mass_flow_g_s"
GAS = "appliance.nominal.flue_gas_c"


def read(path, text):
    return value_at(validate(overlay_of({path: text})).as_data(), path)


@pytest.mark.parametrize(
    ("path", "text", "number"),
    [
        (DRAUGHT, "0.12 mbar", 12),
        (DRAUGHT, "0,1 mb", 10),
        (DRAUGHT, "1.2 mm water gauge", 1.2 * 9.80665),
        (DRAUGHT, "1,2 mmH₂O", 1.2 * 9.80665),
        (DRAUGHT, "0.04 in WC", 0.04 * 25.4 * 9.80665),
        (DRAUGHT, '0.05" w.c.', 0.05 * 25.4 * 9.80665),
        (DRAUGHT, "min. 12 [Pa]", 12),
        (DRAUGHT, "−0,12 hPa", 12),
        (FLOW, "0,016 kg/s", 16),
        (FLOW, "23.4 kg/h", 6.5),
        (FLOW, "6,8 gr./second", 6.8),
        (GAS, "572 °F", 300),
        (GAS, "573.15 K", 300),
        (GAS, "300ºC", 300),
        ("boiler.flue_gas_excess_k", "18 °F", 10),
        ("site.outdoor_cold_c", "-15 °C", -15),
        ("appliance.nominal.output_kw", "7 500 W", 7.5),
        ("appliance.nominal.output_kw", "34,121 BTU/hr", 10),
        ("appliance.nominal.co2_percent", "9,5 Vol.-%", 9.5),
        ("appliance.outlet_diameter_mm", '6"', 150),
        ("flue.section_defaults.diameter_mm", "6″", 152.4),
        ("flue.section_defaults.diameter_mm", "Ø 15 cm", 150),
        ("flue.chimney.0.length_m", "1.200,5 mm", 1.2005),
        ("flue.chimney.0.length_m", "1,200", 1.2),
        ("flue.chimney.0.diameter_mm", "1,200", 1200),
        ("flue.chimney.0.layers.0.conductivity_w_mk", "35 mW/(m·K)", 0.035),
        ("site.altitude_m", "1'800 m ü. M.", 1800),
        ("site.altitude_m", "1000 ft", 304.8),
        ("appliance.heating_period_h", "90 min", 1.5),
        ("measured.co_ppm", "0.1 %", 1000),
    ],
)
def test_a_figure_is_converted(path, text, number):
    assert read(path, text) == pytest.approx(number, rel=2e-5)


@pytest.mark.parametrize("symbol", UNITS.values())
def test_every_unit_of_a_kind_can_be_typed_as_it_is_shown(symbol):
    assert all(read_figure(f"2 {unit.symbol}", symbol).unit == unit.symbol for unit in units_like(symbol))
    assert read_figure(f"2 {symbol}", symbol).low == 2


@pytest.mark.parametrize(
    ("path", "text", "problem"),
    [
        (DRAUGHT, "12 kg", "no_unit"),
        (DRAUGHT, "12 Pa 3", "no_unit"),
        (DRAUGHT, "1,2,3", "no_unit"),
        (DRAUGHT, "much", "no_number"),
        (DRAUGHT, "?", "unanswered"),
        (DRAUGHT, "1e999 Pa", "not_finite"),
        (GAS, "130-1700 °C", "too_big"),
        ("flue.chimney.0.length_m", "3-4 m", "no_range"),
    ],
)
def test_what_is_no_such_figure_is_refused(path, text, problem):
    with pytest.raises(InputError) as caught:
        read(path, text)
    assert [found.key for found in caught.value.problems] == [f"input.{problem}"]
    assert "_" not in caught.value.in_words("de")


@pytest.mark.parametrize(
    "text",
    ["10-14 Pa", "10 – 14", "0,10 bis 0,14 mbar", "10 Pa - 14 Pa", "12 ± 2 Pa", "-10…-14 Pa", "-10-14 Pa"],
)
def test_a_range_keeps_both_ends(text):
    assert ranges(validate(overlay_of({DRAUGHT: text}))) == {DRAUGHT: (10, 14)}


def test_a_range_lasts_through_files_and_ends_with_another_value():
    result = check(Installation(changed(sample("wood-stove"), {GAS: "280-320 °C"})))
    for text in (case_toml(result.installation), json.dumps(result.as_json()["case"])):
        assert ranges(parse(text.encode()).case) == {GAS: (280, 320)}
    assert ranges(validate(changed(result.case.as_data(), {GAS: 280}))) == {}
    edited = result.case.as_data()
    edited["appliance"]["nominal"]["flue_gas_c"] = 300
    assert ranges(validate(edited)) == {}


def test_a_products_range_reaches_the_appliance():
    data = {"appliance": {"product": "a"}, "products": {"a": {"nominal": {"draught_min_pa": "10-14 Pa"}}}}
    assert ranges(filled(Case.model_validate(changed(data, {GAS: 300})))) == {DRAUGHT: (10, 14)}


def test_a_forms_tidied_value_keeps_its_range():
    assert ranges(validate(changed({}, {DRAUGHT: key_at(DRAUGHT).tidy("10-14")}))) == {DRAUGHT: (10, 14)}
