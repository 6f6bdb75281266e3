"""Whatever is stated is read, listed as unused, or asked about."""

import random
from dataclasses import replace

import pytest

from shared_core import Case, InputError, Installation, check, validate
from shared_core.case.paths import value_at
from shared_core.case.tables.site import Site
from shared_core.case.tables.table import Table, keys, rare
from shared_core.engine import method_runner
from tests.helpers import SAMPLES, changed, checked, sample

NAMES = sorted(path.stem for path in (SAMPLES / "cases").glob("*.toml") if "overlay" not in path.name)
FIREBOX = {"width_mm": 300, "depth_mm": 320, "height_mm": 500}
READ_IN_FILLING = ("construction", "chimney_rise_m")
AT_ONCE = 4
TEXTS = {"construction": "masonry", "material": "brick_1800", "catalogue": "2.1"}


def every_key(table=Case, path=""):
    for key in keys(table).values():
        if key.traits.role == "note":
            continue
        if key.table:
            yield from every_key(
                key.table, path + key.name + {"one": ".", "list": ".0.", "named": ".own."}[key.shape]
            )
        else:
            yield path + key.name, key


def some_value(key, present, chance):
    """One that differs from the present one."""
    if key.kind in ("flag", "choice"):
        value = chance.choice([option for option in key.choices or (True, False) if option != present])
    elif key.kind == "text":
        value = "T450 N1 W 3 G40" if "designation" in key.name else TEXTS.get(key.name, "some text")
    elif isinstance(present, float | int) and present and key.kind == "number":
        value = round(present * chance.uniform(0.9, 0.98), 3)
    else:
        low, high = max(key.low or 0, 0), 10 if key.high is None else key.high
        value = low + (high - low) * chance.uniform(0.02, 0.1)
        value = int(value) + 1 if key.kind == "integer" else round(value, 3)
    return [value] if key.shape == "list" else value


@pytest.fixture
def reads(monkeypatch):
    """The keys that the methods read, seen by other means than the product's, with their values."""
    seen, run = set(), method_runner.methods_for

    def spy(table, name):
        value = object.__getattribute__(table, name)
        if type(value) in (float, int, str, bool):
            seen.add((name, value))
        elif type(value) is list and value and not isinstance(value[0], Table):
            seen.add((name, value[0]))
        return value

    class Spied:
        def __init__(self, method):
            self.method = method

        def run(self, case, sheet):
            Table.__getattribute__ = spy
            try:
                self.method.run(case, sheet)
            finally:
                del Table.__getattribute__

    monkeypatch.setattr(method_runner, "methods_for", lambda case: map(Spied, run(case)))
    return seen


def quick(name):
    """The sample without what is slow to calculate. The keys for that are set in their turn."""
    data = changed(sample(name), {"flue.condensation_heat": None} if "flue" in sample(name) else {})
    if "walls" in data:
        data["walls"] = data["walls"][1:2]
    if "air_supply" in data and data["air_supply"].get("kind") == "balanced":
        data = changed(data, {"appliance.part_load": None, "appliance.modulating": False})
    return data


@pytest.mark.parametrize("name", NAMES)
def test_each_key_is_read_or_reported(name, reads):
    """Keys are set a few at a time, and singly where they do not go together."""
    data, chance, tried = quick(name), random.Random(name), 0
    entries = [(path, key, some_value(key, value_at(data, path), chance)) for path, key in every_key()]
    groups = [[entry] for entry in entries if entry[1].name in READ_IN_FILLING]  # They change others.
    rest = [entry for entry in entries if entry[1].name not in READ_IN_FILLING]
    groups += [rest[start : start + AT_ONCE] for start in range(0, len(rest), AT_ONCE)]
    for group in groups:
        reads.clear()
        try:
            worked = method_runner.work_out(
                Installation(changed(data, {path: value for path, _, value in group}))
            )
        except InputError:
            groups += [[entry] for entry in group if len(group) > 1]
            continue
        for path, key, value in group:
            tried += 1
            is_read = (key.name, value[0] if key.shape == "list" else value) in reads
            assert is_read or key.name in READ_IN_FILLING or path in dict(worked.unread), path
    assert tried > 300


def test_a_value_that_cannot_matter_is_only_listed():
    result = checked(sample("wood-stove"), {"flue.so3_conversion_percent": 4, "flue.rated_pressure_pa": 200})
    assert result.verdict == "pass"
    assert sorted(result.unused) == ["flue.rated_pressure_pa", "flue.so3_conversion_percent"]
    assert all("_" not in label for label in result.unused_labels("de"))


def test_a_new_key_that_nothing_reads_bars_a_pass(monkeypatch):
    class Windy(Site):
        gusts_m_s: float | None = rare(0, 100)

    monkeypatch.setitem(keys(Case), "site", replace(keys(Case)["site"], table=Windy))
    case = validate(sample("wood-stove"))
    case = case.model_copy(update={"site": Windy(**case.site.as_data(), gusts_m_s=30)})
    result = check(case)
    assert (result.verdict, result.unused) == ("incomplete", ["site.gusts_m_s"])
    assert result.missing == ["set_aside"]
    assert check(case.model_copy(update={"set_aside": result.unused})).verdict == "pass"


@pytest.mark.parametrize(
    ("product", "verdict"),
    [
        ({"max_fuel_kg": 10}, "pass"),
        ({"nominal": {"draught_max_pa": 9}}, "incomplete"),
    ],
)
def test_a_product_that_is_not_chosen_may_have_a_dot_in_its_name(product, verdict):
    assert checked(sample("wood-stove") | {"products": {"Model 7.5": product}}).verdict == verdict


def test_an_unread_table_is_named_once():
    result = checked(sample("oil-boiler"), {"appliance.burner": None, "appliance.firebox": FIREBOX})
    assert len(result.unused) == 3 and result.unused_labels("en") == ["Appliance › Firebox"]


@pytest.mark.parametrize(
    ("name", "changes"),
    [
        ("wood-stove", {"appliance.firebox": FIREBOX}),
        ("tiled-stove", {"appliance.part_load.draught_max_pa": 8}),
        ("open-fireplace", {"flue.connector_defaults": {"length_m": 3, "zeta": 2}}),
        (
            "wood-stove",
            {f"flue.chimney.{n}.diameter_mm": 150 for n in range(3)}
            | {"flue.section_defaults.diameter_mm": 70},
        ),
    ],
)
def test_one_that_could_matter_bars_the_pass_until_it_is_answered(name, changes):
    result = checked(sample(name), changes)
    assert result.verdict == "incomplete"
    question = result.questions[0]
    assert "_" not in question.in_words(question.example, "en")
    after = checked(changed(sample(name), changes), {question.path: question.example})
    assert question.path not in after.missing


def test_a_fan_that_a_flue_under_draught_gets_no_credit_for_is_reported():
    result = checked(sample("wood-stove"), {"appliance.nominal.fan_pressure_pa": 30})
    assert result.checks[0].margin == checked(sample("wood-stove")).checks[0].margin
    assert "flue.fan_pressure" in [entry.id for entry in result.not_checked]


def test_a_default_that_every_section_overrides_is_harmless_if_it_would_pass_too():
    bores = {f"flue.chimney.{n}.diameter_mm": 150 for n in range(3)}
    result = checked(sample("wood-stove"), bores | {"flue.section_defaults.diameter_mm": 160})
    assert (result.verdict, result.unused) == ("pass", ["flue.section_defaults.diameter_mm"])
