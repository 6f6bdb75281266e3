"""The workbench for FreeCAD."""
