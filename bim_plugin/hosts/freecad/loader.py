"""Packed as `fluecheck_workbench.py`. It loads nothing heavy until the workbench is chosen."""

import sys
from contextlib import suppress
from importlib import import_module
from pathlib import Path

import FreeCAD
import FreeCADGui

_HERE = Path(__file__).parent


class FlueCheckWorkbench(FreeCADGui.Workbench):
    MenuText = "FlueCheck"
    ToolTip = "fluecheck"
    Icon = str(_HERE / "fluecheck.svg")

    def Initialize(self) -> None:
        version = f"{sys.version_info.major}.{sys.version_info.minor}"
        compiled = _HERE / f"python{version}"
        if not compiled.is_dir():
            raise ImportError(f"Pack it with / Packen mit: fluecheck addon freecad --python {version}")
        sys.path[:0] = [str(_HERE / "libraries"), str(compiled / "libraries")]
        sys.path.append(str(compiled / "fallback"))
        from bim_plugin.hosts.freecad.panel import OpenPanel

        FreeCADGui.addCommand("FlueCheck_Panel", OpenPanel(self.Icon))
        self.appendToolbar("FlueCheck", ["FlueCheck_Panel"])
        self.appendMenu("FlueCheck", ["FlueCheck_Panel"])

    def Activated(self) -> None:
        """FreeCAD 1.x saves native IFC, and deletes from it, only while a workbench keeps its observer."""
        with suppress(ImportError):
            if not hasattr(FreeCAD, "BIMobserver"):
                import_module("nativeifc.ifc_observer").add_observer()
        FreeCADGui.runCommand("FlueCheck_Panel")

    def Deactivated(self) -> None:
        with suppress(ImportError):
            import_module("nativeifc.ifc_observer").remove_observer()

    def GetClassName(self) -> str:
        return "Gui::PythonWorkbench"


FreeCADGui.addWorkbench(FlueCheckWorkbench())
