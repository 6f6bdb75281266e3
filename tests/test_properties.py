"""What must hold for any case."""

import json
from contextlib import suppress

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from shared_core import InputError, Installation, check, read_cases
from shared_core.case.files.read import parse
from shared_core.case.files.write import case_toml
from shared_core.case.paths import key_at, leaves
from shared_core.physics.equations.fuels import FUELS
from shared_core.report.pdf import report_pdf
from shared_core.text import LANGUAGES
from tests.cli import run
from tests.helpers import SAMPLES, changed, checked, sample, section
from tests.shared_core.methods.en13384.cases import STOVE

SEEDS = [sample(path.stem) for path in sorted((SAMPLES / "cases").iterdir()) if ".overlay" not in path.name]
SEEDS += [changed(seed, sample("condensing-boiler.site.overlay")) for seed in SEEDS[:1]]
SEEDS = [changed(seed, {"walls.0.schedule": None}) if "walls" in seed else seed for seed in SEEDS]
FURTHER = (
    "appliance.kind", "appliance.fuel", "appliance.modulating", "appliance.nominal.draught_max_pa",
    "flue.operation", "flue.pressure", "flue.condensation_heat",
    "flue.secondary_air.group", "flue.secondary_air.kind",
    "air_supply.kind", "air_supply.arrangement", "air_supply.radiation", "measured.flue_gas_c",
    "measured.o2_percent", "measured.outdoor_c", "site.rules", "site.outdoor_warm_c", "flue.chimney.0.zeta",
)  # fmt: skip


def values_of(key):
    if key.kind == "number" and key.shape == "one":
        return st.sampled_from([key.low, key.high]) | st.floats(key.low, key.high)
    if key.kind == "integer":
        return st.integers(int(key.low), int(key.high))
    return (
        st.sampled_from(key.choices) if key.choices else st.booleans() if key.kind == "flag" else st.nothing()
    )


@st.composite
def any_case(draw):
    """A sample case with a few keys dropped, or set anywhere in their ranges."""
    seed = draw(st.sampled_from(SEEDS))
    paths = [path for path, _ in leaves(seed) if key_at(path) and not path.endswith("fittings")]
    chosen = draw(st.lists(st.sampled_from([*paths, *FURTHER]), max_size=6, unique=True))
    return changed(seed, {path: draw(st.none() | values_of(key_at(path))) for path in chosen})


@st.composite
def flues(draw):
    zones = st.sampled_from(["heated", "unheated", "outdoor"])
    diameter = draw(st.floats(100, 300))
    parts = st.builds(section, st.floats(0.5, 8), zones, st.just(diameter), st.floats(0, 1))
    load = {
        "mass_flow_g_s": draw(st.floats(4, 40)),
        "flue_gas_c": draw(st.floats(120, 400)),
        "co2_percent": draw(st.floats(4, 11)),
    }
    changes = {"appliance.fuel": draw(st.sampled_from(list(FUELS))), "appliance.nominal": load}
    return changed(STOVE, changes | {"flue.chimney": draw(st.lists(parts, min_size=1, max_size=3))})


def nominal(data, changes=None):
    return checked(data, changes).values["nominal"]


@settings(max_examples=200)
@given(any_case())
def test_any_case_gives_finite_numbers_or_a_named_refusal(data):
    try:
        result = checked(data)
    except InputError as error:
        assert all(
            problem.path and problem.text(language) for problem in error.problems for language in LANGUAGES
        )
        return
    assert json.dumps(result.as_json(), allow_nan=False)
    assert all(key_at(path) for path in result.missing)
    assert result.verdict != "pass" or not result.missing
    assert all(warning.text("de") for warning in result.warnings)
    assert all(exhibit.title.text("de") for exhibit in result.exhibits())
    assert all(step.in_numbers("de") is not None for entry in result.checks for step in entry.steps())


@given(flues(), st.floats(0.1, 0.9))
def test_splitting_a_section_hardly_changes_the_result(data, share):
    first, *rest = data["flue"]["chimney"]
    halves = [
        first | dict.fromkeys(("length_m", "rise_m"), part * first["length_m"]) for part in (share, 1 - share)
    ]
    whole, split = nominal(data), nominal(data, {"flue.chimney": [*halves, *rest]})
    assert split["t_ob"] == pytest.approx(whole["t_ob"], abs=2)
    assert split["P_H"] == pytest.approx(whole["P_H"], rel=0.04)


@given(flues(), st.floats(0.01, 2))
def test_insulation_never_cools_the_outlet(data, extra):
    bare = nominal(data)
    assume(min(row["t_o"] for row in bare["sections"]["cold"]) > 20)  # Colder gas is warmed by the rooms.
    wrapped = nominal(data, {"flue.section_defaults.extra_insulation_m2k_w": extra})
    assert wrapped["t_ob"] >= bare["t_ob"]
    assert wrapped["t_iob"] >= bare["t_iob"]


@given(flues(), st.floats(301, 4000))
def test_altitude_never_adds_buoyancy(data, altitude):
    low = nominal(data)
    # Below 0.5 m/s the standard fixes the velocity, so thinner gas gives off less heat and may stay lighter.
    assume(min(row["w_m"] for row in low["sections"]["warm"]) >= 0.5)
    assert nominal(data, {"site.altitude_m": altitude})["P_H"] <= low["P_H"]


@given(st.floats(0, 20), st.floats(0, 20))
def test_a_better_insulated_wall_never_needs_thinner_protection(resistance, more):
    def needed(value):
        changes = {"walls.0.thermal_resistance_m2k_w": value, "walls.0.schedule": None}
        return checked(sample("wall-protection"), changes).values["walls"][0]["required_thickness_mm"]

    assert needed(resistance + more) >= needed(resistance) - 1e-6


@settings(max_examples=40)
@given(any_case())
def test_toml_and_json_round_trips_give_the_same_result(data):
    with suppress(InputError):
        result = checked(data)
        whole = result.as_json()
        for text in (case_toml(result.installation, "de", result.missing), json.dumps(whole["case"])):
            assert [entry.as_json() for entry in check(parse(text.encode())).checks] == whole["checks"]


@settings(max_examples=2)
@given(data=flues())
def test_pdf_and_ifc_round_trips_give_the_same_result(data, tmp_path_factory):
    folder, result = tmp_path_factory.mktemp("trip"), check(Installation(data))
    (folder / "report.pdf").write_bytes(report_pdf([result]))
    assert check(read_cases(folder / "report.pdf")[0]).values == result.values
    (folder / "overlay.json").write_text(json.dumps(data))
    before = run(
        "annotate",
        SAMPLES / "house.ifc",
        "--with",
        folder / "overlay.json",
        "-o",
        folder / "out.ifc",
        "--json",
    ).first
    after = run("check", folder / "out.ifc", "--json").first
    assert dict(leaves(after["values"])) == pytest.approx(dict(leaves(before["values"])))
