"""Runs in FreeCAD's window, with FOLDER, MODEL and SOURCE (file or document) in the environment.

SCREENSHOT names a file for the picture in the manual.
"""

import os
import traceback
from pathlib import Path

import FreeCAD
import FreeCADGui
from PySide import QtCore, QtGui

FOLDER, MODEL = Path(os.environ["FOLDER"]), Path(os.environ["MODEL"])
STOVE = {
    "appliance.fuel": "Wood (23.1 % moisture)",
    "appliance.nominal.flue_gas_c": "320",
    "appliance.nominal.mass_flow_g_s": "7,5",
    "appliance.nominal.co2_percent": "8.5",
}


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
    return panel.list.item(0).text() if panel.list.count() else panel.message.text()


def with_file(panel):
    assert "No model is open" in click(panel, "check")
    panel.ask_for_file = lambda: str(MODEL)
    click(panel, "open")
    assert "Incomplete: Wood stove" in headline(panel), headline(panel)
    assert "at most 21" in enter(panel, STOVE | {"appliance.nominal.co2_percent": "85"})
    enter(panel, STOVE | {"appliance.clearance_mm": "200"})
    assert "Pass: Wood stove" in headline(panel), headline(panel)
    panel.list.itemClicked.emit(
        panel.list.item(next(n for n, line in enumerate(panel.session.lines) if "Inner wall" in line.text))
    )
    assert [obj.Label for obj in FreeCADGui.Selection.getSelection()] == ["Inner wall"]
    copy = MODEL.with_suffix(".fluecheck.ifc")
    click(panel, "write")
    assert "FlueCheck_Result" in copy.read_text()
    click(panel, "undo")
    assert "FlueCheck_Result" not in copy.read_text() and "FlueCheck_Input" in copy.read_text()
    click(panel, "write")
    return FreeCAD.ActiveDocument.getObjectsByLabel("Chimney")[0]


def with_document(panel):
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
    wall = {"flue.chimney.0.roughness_mm": "2", "flue.chimney.0.thermal_resistance_m2k_w": "0.6"}
    enter(panel, STOVE | wall | {"appliance.nominal.draught_min_pa": "10", "site.altitude_m": "300"})
    enter(panel, {"site.wind_pressure_pa": "0"})
    assert "Pass: Heater" in headline(panel), (headline(panel), panel.message.text())
    click(panel, "write")
    assert "Verdict" in parts["Stack"].FlueCheck_Result
    document.undo()
    assert not getattr(parts["Stack"], "FlueCheck_Result", "") and parts["Stack"].FlueCheck_Input
    click(panel, "write")
    return parts["Stack"]


def drive():
    FreeCADGui.activateWorkbench("FlueCheckWorkbench")
    from bim_plugin.hosts.freecad import panel as module

    assert "Mod" in module.__file__, "The packed copy must be the one that runs"
    panel = module.Panel.current
    chimney = (with_file if os.environ["SOURCE"] == "file" else with_document)(panel)
    before = chimney.ViewObject.ShapeColor
    FreeCADGui.Selection.clearSelection()
    click(panel, "show")
    red, green = chimney.ViewObject.ShapeColor[:2]
    assert green > 2 * red, panel.message.text()
    if (picture := os.environ.get("SCREENSHOT")) and os.environ["SOURCE"] == "file":
        FreeCADGui.getMainWindow().findChild(QtGui.QDockWidget, "Python console").hide()
        FreeCADGui.getMainWindow().setGeometry(0, 0, 1280, 860)
        FreeCADGui.ActiveDocument.ActiveView.setCameraOrientation((0.24, 0.52, 0.74, 0.34))
        FreeCADGui.ActiveDocument.ActiveView.fitAll()
        for _ in range(20):
            QtGui.QApplication.processEvents()
            QtCore.QThread.msleep(50)
        QtGui.QApplication.primaryScreen().grabWindow(FreeCADGui.getMainWindow().winId()).save(picture)
    click(panel, "show")
    assert chimney.ViewObject.ShapeColor == before
    targets = {"report": "report.pdf", "handover": "handover", "job": "job.toml"}
    panel.ask_for_target = lambda kind: str(FOLDER / targets[kind])
    for kind in targets:
        assert "Written" in click(panel, kind), panel.message.text()


def main():
    try:
        drive()
        outcome = "ALL DONE"
    except BaseException:
        outcome = traceback.format_exc()
    (FOLDER / "outcome.txt").write_text(outcome)
    os._exit(0)


QtCore.QTimer.singleShot(500, main)
