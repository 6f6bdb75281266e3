import socket

import ifcopenshell
from PIL import Image

from tests.cli import run
from tests.helpers import SAMPLES
from tests.mobile.analyser import write_analyser_file
from tests.mobile.driver import LANDSCAPE

HOUSE = SAMPLES / "house.ifc", "--with", SAMPLES / "house.overlay.toml"


def test_from_the_model_to_the_site_and_back(start, tmp_path, monkeypatch):
    run("extract", *HOUSE, "-o", tmp_path)
    monkeypatch.setattr(socket, "socket", None)
    app = start(tmp_path / "Wood-stove.toml", size=LANDSCAPE)
    assert app.screen.verdict.text == "Pass"

    app.step("flue")
    app.tap("Chimney 3")
    app.enter("flue.chimney.2.rise_m", "0,3")
    app.enter("flue.chimney.2.length_m", "0.3")
    assert app.shows("Planned: 1.2 m")
    bore = "flue.chimney.2.diameter_mm"
    app.enter(bore, "130")
    app.tap("As planned")
    assert app.screen.page.rows[bore].note.text == "From the model."
    app.tap("Readings")
    exports = tmp_path / "data" / "exports"
    write_analyser_file(exports / "stove.tjf", T_Flue=265, O2=11, P_Draft=-0.14)
    app.tap("Read an analyser's file")
    app.tap("stove.tjf")
    app.tap("suction of 14 Pa")
    app.tap(app.screen.page.rows["measured.o2_percent"].entry)
    for key in "12.5":
        app.tap(key, within=app.screen.pad)
    app.tap("Result")
    assert app.screen.verdict.text == "Fail"
    assert app.shows("above the ridge")

    Image.new("RGB", (300, 200), "grey").save(exports / "outlet.png")
    app.tap("Record")
    app.enter("inspection.notes", "Schornstein gekürzt")
    app.enter("inspection.inspector", "李")
    app.tap("Choose a photo")
    app.tap("outlet.png")
    app.sign("Chimney sweep")
    app.tap("Make the report")
    assert app.shows("font")
    app.tap("OK")
    app.tap("Export the inspection")

    visit = exports / "Wood-stove.inspection.zip"
    on_site = app.result.as_json()["checks"]
    assert run("check", *HOUSE, "--with", visit, "--json").first["checks"] == on_site
    reported = run("check", exports / "Wood-stove.pdf", "--json").first
    assert reported["checks"] == on_site
    assert run("handover", *HOUSE, "--with", visit, "-o", tmp_path / "handover").status == 1

    model = tmp_path / "handover" / "house.ifc"
    file = ifcopenshell.open(str(model))
    linked = [
        link.RelatingDocument.Location
        for link in file.by_type("IfcChimney")[0].HasAssociations
        if link.is_a("IfcRelAssociatesDocument")
    ]
    (record,) = (name for name in linked if name.endswith(".inspection.zip"))
    assert (model.parent / record).read_bytes() == visit.read_bytes()
    again = run("check", model, "--json").first
    assert again["checks"] == on_site
    assert (again["case"]["measured"]["o2_percent"], again["case"]["inspection"]["notes"]) == (
        12.5,
        "Schornstein gekürzt",
    )
    analyser, typed = again["case"]["visits"][0]["readings"]
    assert (analyser["device"], analyser["o2_percent"], typed) == ("testo 300", 11, {"o2_percent": 12.5})
    assert again["case"]["inspection"]["role"] == "sweep"
    for case in (reported, run("check", visit, "--json").first, again):
        origins = [case["sources"][path]["origin"] for path in ("flue.chimney.2.rise_m", bore)]
        assert origins == ["measured", "model"]
