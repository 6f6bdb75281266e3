"""Runs in Blender's Python: `in_blender.py ADDON.zip MODEL.ifc FOLDER file|bonsai`. It fails by assertion."""

import sys
import types
from pathlib import Path

import bpy

ADDON, MODEL, FOLDER = map(Path, sys.argv[1:4])
INPUTS = {
    "appliance.fuel": "Wood (23.1 % moisture)",
    "appliance.nominal.flue_gas_c": "320",
    "appliance.nominal.mass_flow_g_s": "7,5",
    "appliance.nominal.co2_percent": "8.5",
    "appliance.clearance_mm": "200",
}


def stand_in_for_bonsai(file):
    """Its three calls, and an object for each element."""

    class Operator:
        def execute(self, context):
            file.begin_transaction()
            self._execute(context)
            file.end_transaction()
            return {"FINISHED"}

    def get_entity(obj):
        return file.by_id(obj["ifc_id"]) if "ifc_id" in obj else None

    sys.modules["bonsai.tool"] = types.SimpleNamespace(
        Ifc=types.SimpleNamespace(get=lambda: file, get_entity=get_entity, Operator=Operator)
    )
    for element in file.by_type("IfcElement"):
        obj = bpy.data.objects.new(element.Name, None)
        obj["ifc_id"] = element.id()
        bpy.context.scene.collection.objects.link(obj)


class Layout:
    """Takes the place of the panel's layout, which exists only with a window, and notes its texts."""

    def __init__(self, texts):
        self.texts = texts

    def __getattr__(self, name):
        assert name in bpy.types.UILayout.bl_rna.functions, name

        def call(*args, **options):
            assert set(options) <= set(bpy.types.UILayout.bl_rna.functions[name].parameters.keys())
            self.texts.append(options.get("text", ""))
            return Layout(self.texts)

        return call


def panel_texts():
    texts = []
    context = types.SimpleNamespace(region=types.SimpleNamespace(width=400))
    for name in ("scene", "preferences", "window_manager"):
        setattr(context, name, getattr(bpy.context, name))
    for panel in (bpy.types.FLUECHECK_PT_sidebar, bpy.types.FLUECHECK_PT_inputs):
        panel.draw(types.SimpleNamespace(layout=Layout(texts)), context)
    return texts


def refusal(operator, **arguments):
    try:
        operator(**arguments)
    except RuntimeError as error:
        assert "Traceback" not in str(error), error
        return str(error)
    raise AssertionError("It was not refused")


def count_sets(file, name):
    return sum(pset.Name == name for pset in file.by_type("IfcPropertySet"))


def main(with_bonsai):
    assert bpy.ops.extensions.package_install_files(
        filepath=str(ADDON), repo="user_default", enable_on_install=True
    ) == {"FINISHED"}
    import ifcopenshell

    import bim_plugin
    from bim_plugin.hosts.blender.operators import session

    assert "extensions" in bim_plugin.__file__, "The packed copy must be the one that runs"
    ops, scene = bpy.ops.fluecheck, bpy.context.scene
    assert "No model is open" in refusal(ops.check)
    file = ifcopenshell.open(str(MODEL))
    if with_bonsai:
        stand_in_for_bonsai(file)
    else:
        scene.fluecheck_file = str(MODEL)
    ops.check()
    assert "Incomplete: Wood stove" in panel_texts()

    fields = bpy.context.window_manager.fluecheck_fields
    for path, text in (INPUTS | {"appliance.nominal.co2_percent": "85"}).items():
        fields[path].text = text
    assert "at most 21" in refusal(ops.store)
    assert count_sets(file, "FlueCheck_Input") == 0
    fields["appliance.nominal.co2_percent"].text = "8.5"
    ops.store()
    assert "Pass: Wood stove" in panel_texts(), panel_texts()

    ops.show()
    assert len(bpy.data.objects["fluecheck route"].data.splines[0].points) == 7
    red, green = bpy.data.objects["Chimney"].color[:2]
    assert green > 2 * red
    ops.select(line=next(n for n, line in enumerate(session.lines) if "Inner wall" in line.text))
    assert [obj.name for obj in bpy.context.selected_objects] == ["Inner wall"]
    assert "one element" in refusal(lambda: (ops.select(line=0), ops.mark(role="appliance")))
    ops.mark(role="flue")
    ops.show()
    assert "fluecheck route" not in bpy.data.objects
    assert not with_bonsai or tuple(bpy.data.objects["Chimney"].color) == (1, 1, 1, 1)

    copy = MODEL.with_suffix(".fluecheck.ifc")
    ops.write()
    assert count_sets(file if with_bonsai else ifcopenshell.open(str(copy)), "FlueCheck_Result")
    file.undo() if with_bonsai else ops.undo()
    after_undo = file if with_bonsai else ifcopenshell.open(str(copy))
    assert count_sets(after_undo, "FlueCheck_Input") and not count_sets(after_undo, "FlueCheck_Result")
    ops.write()
    for kind, name in (("report", "report.pdf"), ("handover", "handover"), ("job", "job.toml")):
        ops.export(kind=kind, filepath=str(FOLDER / name))
    assert not file.by_type("IfcRelAssociatesDocument"), "The handover must leave the open model as it was"
    (file if with_bonsai else ifcopenshell.open(str(copy))).write(str(FOLDER / "annotated.ifc"))

    # Blender as a Python module has no translations, so its language cannot be switched.
    sys.modules["bim_plugin.hosts.blender.operators"].interface_locale = lambda: "de_DE"
    ops.check()
    assert "Erfüllt: Wood stove" in panel_texts()
    bpy.ops.preferences.addon_disable(module="bl_ext.user_default.fluecheck")
    assert not hasattr(bpy.types, "FLUECHECK_PT_sidebar")
    print("ALL DONE", bpy.app.version_string, ifcopenshell.version, flush=True)


if __name__ == "__main__":
    main(sys.argv[4] == "bonsai")
