import pytest

from shared_core import InputError, Installation, apply_overlays, check, read_cases, read_overlays, validate
from tests.helpers import changed, section
from tests.shared_core.methods.en13384.cases import STOVE
from tests.visits import inspection_file

FIRST = Installation(
    {"elements": ["a"], "site": {"altitude_m": 1}, "flue": {"chimney": [section(2, element="a"), section(3)]}}
)
SECOND = Installation({"elements": ["b"], "site": {"altitude_m": 1}})


def overlaid(overlay):
    return FIRST.overlaid(Installation(overlay))


def test_values_win_and_tables_merge():
    merged = overlaid({"site": {"coastal": True}})
    assert merged.data["site"] == {"altitude_m": 1, "coastal": True}
    assert [merged.source_of(f"site.{key}").origin for key in ("altitude_m", "coastal")] == [
        "file",
        "overlay",
    ]


def test_a_list_replaces_a_list():
    assert overlaid({"flue": {"chimney": [{"length_m": 9}]}}).data["flue"]["chimney"] == [{"length_m": 9}]


@pytest.mark.parametrize("name", ["0", "a"])
def test_a_table_named_by_position_or_global_id_changes_one_entry(name):
    chimney = overlaid({"flue": {"chimney": {name: {"diameter_mm": 180}}}}).case.flue.chimney
    assert [(entry.diameter_mm, entry.length_m) for entry in chimney] == [(180, 2), (150, 3)]


def test_an_overlay_with_elements_is_for_their_installation_alone():
    both = apply_overlays([FIRST, SECOND], [Installation({"elements": ["b"], "site": {"altitude_m": 7}})])
    assert [entry.case.site.altitude_m for entry in both] == [1, 7]


def test_a_stated_default_beats_an_assumed_value_but_not_a_stated_one():
    sections = [section(3, assumed=["zone"]), section(3)]
    result = check(
        Installation(changed(STOVE, {"flue.chimney": sections, "flue.section_defaults.zone": "unheated"}))
    )
    assert [row["t_u"] for row in result.values["nominal"]["sections"]["cold"]] == [0, 20]


def test_a_case_object_can_be_checked_as_it_is():
    assert check(validate(STOVE)).verdict == "pass"
    assert check(validate({})).verdict == "incomplete"


def test_every_faulty_key_is_named_at_once():
    with pytest.raises(InputError) as caught:
        validate({"site": {"altitude_m": "high"}, "flue": {"chimney": [{"length_m": -1}]}})
    assert [problem.path for problem in caught.value.problems] == [
        "site.altitude_m",
        "flue.chimney.0.length_m",
    ]


def test_an_inspection_file_is_both_a_case_and_an_overlay_of_what_changed(tmp_path):
    values = {"flue.chimney.1.diameter_mm": 130, "measured.flue_gas_c": 250}
    found, path = changed(STOVE, values), inspection_file(tmp_path / "visit.inspection.zip", STOVE, values)
    assert read_cases(path)[0].case.flue == validate(found).flue
    redesigned = Installation(changed(STOVE, {"flue.chimney.0.diameter_mm": 200}))
    (merged,) = apply_overlays([redesigned], read_overlays(path))
    assert [entry.diameter_mm for entry in merged.case.flue.chimney] == [200, 130]
