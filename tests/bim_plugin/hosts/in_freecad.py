"""Runs in FreeCAD's window. It fails by assertion, and writes its outcome into FOLDER.

FOLDER, from the environment, has a folder with `house.ifc` for each source. SCREENSHOT names a file for the
picture in the manual.
"""

import os
import sys
import traceback
from pathlib import Path

import FreeCAD
import FreeCADGui
from PySide import QtCore, QtGui

sys.path.append(str(Path(__file__).parent))
from in_any_host import (
    NO_TYPICAL,
    PLACE,
    STOVE,
    TYPICAL,
    WOOD,
    assert_designed_at_the_place,
    assert_no_keys,
    brief,
    count_sets,
    crashing_parser,
)

FOLDER = Path(os.environ["FOLDER"])


def wait(milliseconds=300):
    """For the timers, FreeCAD's and ours."""
    for _ in range(milliseconds // 50):
        QtCore.QThread.msleep(50)
        QtGui.QApplication.processEvents()


def click(panel, name):
    panel.buttons[name].click()
    QtGui.QApplication.processEvents()
    return panel.message.text()


def enter(panel, values):
    editors = {field.path: editor for field, editor in zip(panel.session.fields, panel.editors, strict=True)}
    for path, text in values.items():
        editor = editors[path]
        editor.setCurrentText(text) if isinstance(editor, QtGui.QComboBox) else editor.setText(text)
    return click(panel, "store")


def headline(panel):
    return brief(panel.list.item(0).text()) if panel.list.count() else panel.message.text()


def texts(panel):
    found = [label.text() for label in panel.form.findChildren(QtGui.QLabel) if label.isVisibleTo(panel.form)]
    found += [line.text for line in panel.session.lines]
    assert_no_keys([text for text in found if not text.startswith("Written")])
    return brief(" ".join(found))


def answer_for_the_stove(panel):
    assert "Which kind of appliance is it?" in texts(panel), texts(panel)
    enter(panel, NO_TYPICAL)
    assert "at most 21" in enter(panel, STOVE | {"appliance.nominal.co2_percent": "85"})
    enter(panel, STOVE | WOOD | {"appliance.clearance_mm": "200"})
    assert "Pass: Wood stove" in headline(panel), texts(panel)


def with_file(panel, folder):
    assert "No model is open" in click(panel, "check")
    panel.ask_for_file = lambda: str(folder / "house.ifc")
    with crashing_parser(folder):
        assert "crashes" in click(panel, "open"), panel.message.text()
    click(panel, "open")
    enter(panel, TYPICAL)
    wait()
    for text in ("(preliminary): Wood stove", "What to buy", "Not checked"):
        assert text in texts(panel), texts(panel)
    click(panel, "undo")
    answer_for_the_stove(panel)
    panel.list.itemClicked.emit(
        panel.list.item(next(n for n, line in enumerate(panel.session.lines) if "Inner wall" in line.text))
    )
    assert [obj.Label for obj in FreeCADGui.Selection.getSelection()] == ["Inner wall"]
    copy = folder / "house.fluecheck.ifc"
    click(panel, "write")
    assert "FlueCheck_Result" in copy.read_text()
    click(panel, "undo")
    assert "FlueCheck_Result" not in copy.read_text() and "FlueCheck_Input" in copy.read_text()
    click(panel, "write")
    return FreeCAD.ActiveDocument.getObjectsByLabel("Chimney")[0]


def with_document(panel, folder):
    import Arch
    import Part

    document = FreeCAD.newDocument("House")
    document.UndoMode = 1
    shapes = {
        "Stack": Part.makeBox(400, 400, 8000).cut(Part.makeBox(160, 160, 8000, FreeCAD.Vector(120, 120, 0))),
        "Heater": Part.makeBox(500, 400, 1000, FreeCAD.Vector(400, 0, 0)),
    }
    parts = {}
    for name, shape in shapes.items():
        solid = document.addObject("Part::Feature", "Solid")
        solid.Shape = shape
        parts[name] = Arch.makeComponent(solid, name)
        parts[name].Label, parts[name].IfcType = name, "Building Element Proxy"
    document.recompute()
    click(panel, "check")
    assert "No flue" in headline(panel), headline(panel)
    for name, role in (("Stack", "mark_flue"), ("Heater", "mark_appliance")):
        FreeCADGui.Selection.clearSelection()
        FreeCADGui.Selection.addSelection(parts[name])
        assert "Stored" in click(panel, role), panel.message.text()
    ((_, result),) = panel.session.checked
    assert [(section.rise_m, section.width_mm) for section in result.case.flue.chimney] == [(7, 160)]
    enter(panel, NO_TYPICAL)
    wall = {"flue.chimney.0.roughness_mm": "2", "flue.chimney.0.thermal_resistance_m2k_w": "0.6"}
    enter(panel, STOVE | WOOD | wall | {"appliance.nominal.draught_min_pa": "10", "site.altitude_m": "300"})
    roof = {"above_ridge_m": "0.6", "ridge_distance_m": "0.4", "roof_pitch_deg": "35"}
    enter(panel, {f"flue.outlet.{name}": text for name, text in roof.items()})
    assert "Pass: Heater" in headline(panel), (headline(panel), panel.message.text())
    click(panel, "write")
    assert "Verdict" in parts["Stack"].FlueCheck_Result
    document.undo()
    assert not getattr(parts["Stack"], "FlueCheck_Result", "") and parts["Stack"].FlueCheck_Input
    click(panel, "write")
    return parts["Stack"]


def native_house(folder, strategy, locked):
    from nativeifc import ifc_import, ifc_tools

    settings = FreeCAD.ParamGet("User parameter:BaseApp/Preferences/Mod/NativeIFC")
    for name in ("AskAgain", "AskBeforeSaving"):
        settings.SetBool(name, False)
    document = FreeCAD.newDocument("Native")
    document.UndoMode = 1
    ifc_import.insert(str(folder / "house.ifc"), document.Name, strategy, 1, False, singledoc=locked)
    wait()
    project = document if locked else document.Objects[0]
    return document, project, ifc_tools.get_ifcfile(project)


def write_and_undo(panel, document, project, file):
    click(panel, "check")
    answer_for_the_stove(panel)
    before = sorted(map(str, file))
    click(panel, "write")
    written = sorted(map(str, file))
    assert count_sets(file, "FlueCheck_Result") and project.Modified
    project.Modified = False
    document.undo()
    assert sorted(map(str, file)) == before and project.Modified
    document.redo()
    assert sorted(map(str, file)) == written
    click(panel, "undo")
    assert sorted(map(str, file)) == before and "Pass: Wood stove" in headline(panel)


def with_native_project(panel, folder):
    """Its children are not loaded."""
    document, project, file = native_house(folder, strategy=0, locked=False)
    assert not document.getObjectsByLabel("Chimney")
    write_and_undo(panel, document, project, file)
    panel.list.itemClicked.emit(panel.list.item(0))
    assert "✗" not in panel.message.text(), panel.message.text()
    assert "is open here" in export(panel, "handover", folder)

    click(panel, "write")
    project.IfcFilePath = str(folder / "annotated.ifc")
    document.saveAs(str(folder / "house.FCStd"))
    wait()
    assert "FlueCheck_Result" in (folder / "annotated.ifc").read_text()


def with_native_document(panel, folder):
    """It is locked to the IFC file, with all children loaded, and is edited without being saved."""
    import Arch
    import Part

    document, project, file = native_house(folder, strategy=2, locked=True)
    write_and_undo(panel, document, project, file)
    (chimney,) = document.getObjectsByLabel("Chimney")
    document.openTransaction("Lower")
    chimney.Placement = FreeCAD.Placement(FreeCAD.Vector(0, 0, -1500), FreeCAD.Rotation()) * chimney.Placement
    document.commitTransaction()
    assert "has changed" in panel.message.text()
    click(panel, "check")
    assert "Pass" not in headline(panel), headline(panel)
    click(panel, "undo")
    assert "Pass: Wood stove" in headline(panel), headline(panel)
    assert "Written" in export(panel, "report", folder / "before.pdf")

    document.openTransaction("Delete")
    document.removeObject(chimney.Name)
    document.commitTransaction()
    click(panel, "check")
    assert not file.by_type("IfcChimney") and "Pass" not in headline(panel), headline(panel)
    assert "not in the IFC model: Chimney" in click(panel, "undo")
    assert not panel.list.count()

    close_all()
    document, project, file = native_house(folder, strategy=1, locked=False)
    click(panel, "check")
    answer_for_the_stove(panel)
    box = document.addObject("Part::Feature", "Beam")
    box.Shape = Part.makeBox(100, 100, 100, FreeCAD.Vector(-9000, 0, 0))
    click(panel, "check")
    assert "not checked: Beam" in panel.note.text()
    Arch.makeComponent(box).IfcType = "Beam"
    click(panel, "check")
    assert not panel.note.text() and "Pass: Wood stove" in headline(panel), headline(panel)


def design(panel, folder):
    panel.ask_for_flue = lambda: str(folder / "flue.ifc")
    assert "Select the place" in click(panel, "design_at.selection")
    panel.typical.setCurrentText(*TYPICAL.values())
    document = FreeCAD.ActiveDocument
    FreeCADGui.Selection.addSelection(
        document.Name, document.Objects[0].Name, "Face1", *(1000 * n for n in PLACE)
    )
    assert "Written" in click(panel, "design_at.selection"), panel.message.text()
    assert_designed_at_the_place(panel.session)
    assert panel.buttons["show"].isChecked() and not panel.buttons["write"].isEnabled()
    texts(panel)
    click(panel, "show")


def close_all():
    for name in list(FreeCAD.listDocuments()):
        FreeCAD.closeDocument(name)


def export(panel, kind, target):
    panel.ask_for_target = lambda kind: str(target)
    return click(panel, kind)


def take_picture(file):
    window, view = FreeCADGui.getMainWindow(), FreeCADGui.ActiveDocument.ActiveView
    for name in ("Python console", "Report view"):
        window.findChild(QtGui.QDockWidget, name).hide()
    window.setGeometry(0, 0, 1280, 860)
    wait()
    view.setCameraOrientation((0.24, 0.52, 0.74, 0.34))
    view.fitAll()
    wait(1500)
    QtGui.QApplication.primaryScreen().grabWindow(window.winId()).save(file)


def drive():
    FreeCADGui.activateWorkbench("FlueCheckWorkbench")
    from bim_plugin.hosts.freecad import panel as module

    assert "Mod" in module.__file__, "The packed copy must be the one that runs"
    sources = [with_file, with_document]
    if int(FreeCAD.Version()[0]) >= 1:
        sources += [with_native_project, with_native_document]
    for source in sources:
        folder = FOLDER / source.__name__.removeprefix("with_")
        if not FreeCADGui.Control.activeDialog():
            FreeCADGui.runCommand("FlueCheck_Panel")
        panel = module.Panel.current
        chimney = source(panel, folder)
        before = chimney and chimney.ViewObject.ShapeColor
        FreeCADGui.Selection.clearSelection()
        assert "✗" not in click(panel, "show"), panel.message.text()
        if chimney:
            red, green = chimney.ViewObject.ShapeColor[:2]
            assert green > 2 * red, panel.message.text()
        if picture := os.environ.get("SCREENSHOT"):
            take_picture(picture.replace("SOURCE", folder.name))
        click(panel, "show")
        assert not chimney or chimney.ViewObject.ShapeColor == before
        for kind, name in {"report": "report.pdf", "handover": "handover", "job": "job.toml"}.items():
            assert "Written" in export(panel, kind, folder / name), panel.message.text()
        if source in (with_file, with_native_project):
            design(panel, folder)
        close_all()


def main():
    try:
        drive()
        outcome = f"ALL DONE {FreeCAD.Version()[0]}"
    except BaseException:
        outcome = traceback.format_exc()
    (FOLDER / "outcome.txt").write_text(outcome)
    os._exit(0)


QtCore.QTimer.singleShot(500, main)
