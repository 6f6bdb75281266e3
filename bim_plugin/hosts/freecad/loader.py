"""Packed as `fluecheck_workbench.py`. It loads nothing heavy until the workbench is chosen."""

import sys
from pathlib import Path

import FreeCADGui

_HERE = Path(__file__).parent


class FlueCheckWorkbench(FreeCADGui.Workbench):
    MenuText = "FlueCheck"
    ToolTip = "fluecheck"
    Icon = str(_HERE / "fluecheck.svg")

    def Initialize(self) -> None:
        sys.path.insert(0, str(_HERE / "libraries"))
        sys.path.append(str(_HERE / "fallback"))
        from bim_plugin.hosts.freecad.panel import OpenPanel

        FreeCADGui.addCommand("FlueCheck_Panel", OpenPanel(self.Icon))
        self.appendToolbar("FlueCheck", ["FlueCheck_Panel"])
        self.appendMenu("FlueCheck", ["FlueCheck_Panel"])

    def Activated(self) -> None:
        FreeCADGui.runCommand("FlueCheck_Panel")

    def GetClassName(self) -> str:
        return "Gui::PythonWorkbench"


FreeCADGui.addWorkbench(FlueCheckWorkbench())
