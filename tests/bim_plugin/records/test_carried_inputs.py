"""What people typed outlasts a new export; the old geometry does not."""

import json
import re

import ifcopenshell
import pytest

from bim_plugin.ifc.model.building import Building
from bim_plugin.installations import check_building, load, read_typed
from bim_plugin.writeback.annotate import annotate
from shared_core import InputError, Installation, apply_overlays, check, read_cases, read_overlays
from shared_core.case.files.read import parse
from shared_core.case.files.write import case_toml
from shared_core.case.installation import Source
from shared_core.case.paths import overlay_of
from shared_core.report.pdf import report_pdf
from tests.helpers import ROOT, SAMPLES
from tests.visits import inspection_file, on_site

pytestmark = pytest.mark.usefixtures("shared_work")

STORED = ROOT / "tests" / "fixtures" / "format_1"
SHEET = read_overlays(SAMPLES / "house.overlay.toml")
BORE = "flue.chimney.1.diameter_mm"


def given(values):
    return Installation(overlay_of(values))


def export(path=SAMPLES / "house.ifc"):
    return ifcopenshell.open(str(path))


def shortened(file, by_mm=1000):
    file.by_type("IfcChimney")[0].Representation.Representations[0].Items[0].Depth -= by_mm
    return file


def narrowed(file, diameter_mm=100):
    solid = file.by_type("IfcChimney")[0].Representation.Representations[0].Items[0]
    solid.SweptArea.InnerCurves[0].Radius = diameter_mm / 2
    return file


def result_of(file, *overlays):
    return check_building(Building([file], ["house.ifc"]), overlays, warn_stale=False)[0].result


def annotated(file, *overlays):
    building = Building([file], ["house.ifc"])
    annotate(building, check_building(building, overlays, warn_stale=False))
    return file


def paths(result):
    return [question.path for question in result.installation.questions]


@pytest.fixture(scope="module")
def documents(tmp_path_factory):
    """The house with a wider middle section, in each form that can be laid over a model."""
    folder = tmp_path_factory.mktemp("documents")
    overlays = (*SHEET, given({BORE: 160, "appliance.nominal.draught_min_pa": "10-12 Pa"}))
    result = result_of(export(), *overlays)
    (folder / "case.toml").write_text(case_toml(result.installation, "de"), encoding="utf-8")
    (folder / "report.pdf").write_bytes(report_pdf([result]))
    annotated(export(), *overlays).write(str(folder / "model.ifc"))
    forms = {name: read_overlays(folder / name) for name in ("case.toml", "report.pdf")}
    return result, forms | {"model.ifc": read_typed([folder / "model.ifc"])}


FORMS = pytest.mark.parametrize("form", ["case.toml", "report.pdf", "model.ifc"])


@FORMS
def test_over_the_same_model_it_gives_the_same_case(documents, form):
    first, forms = documents
    again = result_of(export(), *forms[form])
    assert (again.case, again.verdict, again.warnings) == (first.case, first.verdict, first.warnings)


@FORMS
def test_over_a_shorter_chimney_it_gives_what_was_typed_and_no_geometry(documents, form):
    first, forms = documents
    result = result_of(shortened(export()), *forms[form])
    assert result.case.flue.chimney_rise_m == pytest.approx(first.case.flue.chimney_rise_m - 1)
    assert result.case.flue.outlet.above_ridge_m == pytest.approx(first.case.flue.outlet.above_ridge_m - 1)
    assert (result.case.appliance, result.case.flue.chimney[1].diameter_mm) == (first.case.appliance, 160)
    assert (result.verdict, paths(result)) == ("fail", [])


@FORMS
def test_an_override_of_a_value_that_has_changed_is_a_question(documents, form):
    overlays = documents[1][form]
    result = result_of(narrowed(export(), 140), *overlays)
    (question,) = result.installation.questions
    assert (question.path, question.example, question.choices) == (BORE, 140, [140, 160])
    assert re.search("160 mm.*150 mm.*140 mm", question.text.text())
    assert result.verdict != "pass"
    assert paths(result_of(narrowed(export(), 140), *overlays, given({BORE: 160}))) == []
    assert paths(result_of(narrowed(export(), 160), *overlays)) == []


def test_the_question_stays_through_every_file_until_it_is_answered():
    file = narrowed(annotated(export(), *SHEET, given({BORE: 160})), 140)
    result = result_of(annotated(file))
    written = parse(case_toml(result.installation).encode())
    assert (
        paths(result) == paths(check(written)) == paths(result_of(narrowed(export(), 140), written)) == [BORE]
    )
    answered = result_of(annotated(file, given({BORE: 160})))
    assert (paths(answered), answered.case.flue.chimney[1].diameter_mm) == ([], 160)


def test_length_and_rise_are_one_question_whose_answers_are_valid():
    top = {"flue.chimney.2.length_m": 2.0, "flue.chimney.2.rise_m": 2.0}
    result = result_of(shortened(annotated(export(), *SHEET, given(top)), 500))
    (question,) = result.installation.questions
    assert question.example == pytest.approx({"length_m": 0.7, "rise_m": 0.7})
    for answer in question.choices:
        assert paths(check(result.installation.overlaid(given({question.path: answer})))) == []
    assert paths(check(result.installation.overlaid(given({"flue.chimney.2.zone": "outdoor"}))))


def test_a_typed_outlet_does_not_hide_a_shorter_chimney():
    file = annotated(export(), *SHEET, given({"flue.outlet.above_ridge_m": 0.8}))
    assert paths(result_of(shortened(file, 500))) == ["flue.outlet.above_ridge_m"]


def test_a_value_that_is_edited_in_a_written_case_counts_as_typed(documents):
    text = re.sub(r"altitude_m = \S+", "altitude_m = 900.0", case_toml(documents[0].installation), count=1)
    edited = parse(text.encode())
    assert [edited.source_of(p).origin for p in ("site.altitude_m", "flue.chimney.0.rise_m")] == [
        "file",
        "model",
    ]
    assert result_of(shortened(export()), edited).case.site.altitude_m == 900


@pytest.mark.parametrize("name", ["case.toml", "report.pdf", "annotated.ifc"])
def test_what_the_first_release_wrote_gives_no_old_geometry(name):
    overlays = read_typed([STORED / name]) if name.endswith(".ifc") else read_overlays(STORED / name)
    result = result_of(narrowed(export(), 130), *overlays)
    assert [section.diameter_mm for section in result.case.flue.chimney] == [130] * 3
    assert result.case.appliance.nominal.flue_gas_c == 320
    assert result.case.flue.chimney[2].rise_m == pytest.approx(1.2 if name == "case.toml" else 0.3)
    assert paths(result) == []


def test_a_result_of_the_first_release_is_stale_only_if_its_figures_differ():
    def is_stale(file):
        (checked,) = check_building(Building([file], ["house.ifc"]))
        return any(warning.key == "writeback.stale" for warning in checked.result.warnings)

    assert not is_stale(export(STORED / "annotated.ifc"))
    assert is_stale(narrowed(export(STORED / "annotated.ifc"), 130))


def test_origins_last_from_the_office_to_the_tablet_and_back(documents, tmp_path):
    first, forms = documents
    planned = json.loads(json.dumps(forms["case.toml"][0].portable()))
    path = inspection_file(tmp_path / "visit.inspection.zip", planned, {"flue.chimney.2.rise_m": 1.0})
    before, after = first.installation.all_sources(), read_cases(path)[0].all_sources()
    changed = {path: source.origin for path, source in after.items() if source.origin != before[path].origin}
    assert set(changed.values()) == {"measured"}
    assert {path for path in changed if not path.startswith("flue.outlet.")} == {"flue.chimney.2.rise_m"}
    assert (
        {"model", "overlay", "assumed"}
        >= {source.origin for source in before.values()}
        >= {"model", "overlay"}
    )


def test_an_annotated_model_is_an_overlay_for_a_case_file_too(documents):
    (bare,) = load(Building([export()], ["house.ifc"]))
    (merged,) = apply_overlays([parse(case_toml(bare.installation).encode())], documents[1]["model.ifc"])
    assert merged.case == documents[0].case


def test_a_model_without_inputs_is_no_overlay():
    with pytest.raises(InputError, match="holds no inputs"):
        read_typed([SAMPLES / "house.ifc"])


@pytest.mark.parametrize("order", [1, -1])
def test_the_same_elements_in_two_files_are_a_question_if_they_differ(order):
    files = {"old/house.ifc": export(), "new/house.ifc": shortened(export())}
    building = Building(list(files.values())[::order], list(files)[::order])
    (question,) = load(building, SHEET)[0].installation.questions
    assert set(question.choices) == set(files)
    for name, rise in (("old/house.ifc", 6.2), ("new/house.ifc", 5.2)):
        (entry,) = load(building, [*SHEET, given({question.path: name})])
        assert (entry.installation.case.flue.chimney_rise_m, entry.installation.questions) == (
            pytest.approx(rise),
            (),
        )


def test_two_equal_copies_are_no_question():
    (entry,) = load(Building([export(), export()], ["a.ifc", "b.ifc"]), SHEET)
    assert entry.installation.questions == ()


def test_a_default_remembers_the_estimate_that_it_replaced():
    def solid(width_mm):
        section = {"element": "a", "rise_m": 5, "width_mm": width_mm, "depth_mm": 300}
        data = {"elements": ["a"], "flue": {"chimney": [{**section, "assumed": ["width_mm", "depth_mm"]}]}}
        return Installation(data, {"flue": Source("model")}, modelled=data)

    path = "flue.section_defaults.diameter_mm"
    written = parse(case_toml(solid(300).overlaid(given({path: 180}))).encode())
    for width_mm, asked in ((300, []), (120, [path])):
        (merged,) = apply_overlays([solid(width_mm)], [written])
        assert [question.path for question in merged.questions] == asked


def test_an_entry_that_is_moved_in_the_file_or_the_app_leaves_the_outlet_to_the_model(documents):
    first = documents[0].installation
    rise = first.case.flue.chimney[0].rise_m
    text = case_toml(first).replace(f"length_m = {rise} #", "length_m = 3 #", 1)
    in_file = parse(text.replace(f"rise_m = {rise} #", "rise_m = 3 #", 1).encode())
    in_app = on_site(first, {"flue.chimney.0": {"length_m": 3, "rise_m": 3}}).view.installations[0].portable()
    above = first.case.flue.outlet.above_ridge_m
    for edited in (in_file, parse(case_toml(in_file).encode()), Installation(in_app)):
        assert (edited.case.flue.chimney[0].rise_m, edited.case.flue.outlet.above_ridge_m) == (3, above)
        result = result_of(shortened(export(), 500), edited)
        assert (result.case.flue.outlet.above_ridge_m, paths(result)) == (pytest.approx(above - 0.5), [])


def test_a_top_that_is_edited_in_the_file_carries_no_figure_of_the_old_outlet(documents):
    edited = parse(
        re.sub(r"(length_m|rise_m) = 1.2 #", r"\1 = 1.5 #", case_toml(documents[0].installation)).encode()
    )
    result = result_of(export(), edited)
    assert result.case.flue.outlet.above_ridge_m == pytest.approx(0.7 + 0.3)
    assert result.installation.source_of("flue.outlet.above_ridge_m").origin == "model"


def renewed(file, *kinds, name=None):
    for entity in (entity for kind in kinds for entity in file.by_type(kind)):
        entity.GlobalId, entity.Name = ifcopenshell.guid.new(), name or entity.Name
    return file


@FORMS
def test_elements_with_new_global_ids_are_known_by_their_names(documents, form):
    first, forms = documents
    result = result_of(renewed(export(), "IfcRoot"), *forms[form])
    assert (result.verdict, result.case.flue.chimney[1].diameter_mm) == (first.verdict, 160)
    assert result.case.appliance.nominal == first.case.appliance.nominal


def test_namesakes_in_another_project_take_no_inputs(documents):
    result = result_of(export(SAMPLES / "house-ifc4x3.ifc"), *documents[1]["case.toml"])
    assert (paths(result), result.case.appliance.fuel) == (["set_aside", "same_as"], None)


def test_a_value_whose_element_is_gone_is_a_question_in_every_file_until_it_is_answered(documents):
    file = annotated(renewed(export(), "IfcChimney", name="New stack"), *documents[1]["model.ifc"])
    result = result_of(file)
    question = result.installation.questions[0]
    assert (result.verdict, question.path) == ("incomplete", "set_aside")
    assert set(question.example) == {BORE, "flue.designation", "flue.section_defaults.material"}
    written = parse(case_toml(result.installation).encode())
    assert paths(check(written))[0] == "set_aside"
    assert result_of(export(), written).case.flue.chimney[1].diameter_mm == 160
    assert paths(result_of(file, *SHEET, given({"set_aside": ["flue.chimney.0.zeta"]})))[0] == "set_aside"
    assert result_of(file, *SHEET, given({BORE: 160})).verdict == "pass"
    assert result_of(annotated(file, *SHEET, given({"set_aside": [BORE]}))).verdict == "pass"


def test_a_value_that_two_elements_dispute_is_a_question():
    files = [annotated(export(), *SHEET, given({"flue.chimney.1.zeta": zeta})) for zeta in (1, 9)]
    (question,) = load(Building(files, ["a.ifc", "b.ifc"]))[0].installation.questions
    assert (question.path, question.choices) == ("flue.chimney.1.zeta", [1, 9])


def test_an_override_of_the_first_release_is_held_against_its_own_model():
    result = result_of(shortened(export(), 500), *read_typed([STORED / "annotated.ifc"]))
    assert (paths(result), result.case.flue.chimney[2].rise_m) == (["flue.chimney.2"], pytest.approx(0.3))


def test_a_figure_that_may_be_edited_in_a_case_of_the_first_release_is_a_question():
    text = (STORED / "case.toml").read_text(encoding="utf-8")
    assert result_of(export(), parse(text.encode())).warnings == []
    edited = parse(text.replace("altitude_m = 420.0", "altitude_m = 1500.0").encode())
    (question,) = result_of(export(), edited).installation.questions
    assert (question.path, question.choices) == ("site.altitude_m", [420, 1500])
