import socket

import ifcopenshell
from PIL import Image

from mobile.widgets.signature import Signature
from tests.cli import run
from tests.helpers import SAMPLES
from tests.mobile.driver import LANDSCAPE

HOUSE = SAMPLES / "house.ifc", "--with", SAMPLES / "house.overlay.toml"


def test_from_the_model_to_the_site_and_back(start, tmp_path, monkeypatch):
    run("extract", *HOUSE, "-o", tmp_path)
    monkeypatch.setattr(socket, "socket", None)
    app = start(tmp_path / "Wood-stove.toml", size=LANDSCAPE)
    assert app.screen.verdict.text == "Pass"

    app.tap("Flue")
    app.tap("Chimney 3")
    app.enter("flue.chimney.2.rise_m", "0,3")
    app.enter("flue.chimney.2.length_m", "0.3")
    assert app.shows("Planned: 1.2 m")
    app.tap("Readings")
    app.enter("measured.flue_gas_c", "265")
    app.tap(app.screen.page.rows["measured.o2_percent"].entry)
    for key in "12.5":
        app.tap(key, within=app.screen.pad)
    app.tap("Result")
    assert app.screen.verdict.text == "Fail"
    assert app.shows("above the ridge")

    exports = tmp_path / "data" / "exports"
    exports.mkdir()
    Image.new("RGB", (300, 200), "grey").save(exports / "outlet.png")
    app.tap("Record")
    app.enter("inspection.notes", "Schornstein gekürzt")
    app.tap("Choose a photo")
    app.tap("outlet.png")
    app.tap("Sign")
    app.stroke(app.widgets(Signature)[0], (0.1, 0.3), (0.4, 0.8), (0.8, 0.4))
    app.tap("Keep")
    app.tap("Make the report")
    app.tap("Export the inspection")

    visit = exports / "Wood-stove.inspection.zip"
    on_site = app.result.as_json()["checks"]
    assert run("check", *HOUSE, "--with", visit, "--json").first["checks"] == on_site
    assert run("check", exports / "Wood-stove.pdf", "--json").first["checks"] == on_site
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
    assert again["sources"]["flue.chimney.2.rise_m"]["origin"] == "measured"
