"""Runs in Blender's Python: `in_blender.py ADDON.zip FOLDER`. It fails by assertion.

FOLDER holds `file/house.ifc` and `bonsai/house.ifc`, and the outputs go beside them.
"""

import os
import sys
import types
from pathlib import Path

import bpy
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

ADDON, FOLDER = map(Path, sys.argv[1:3])
ops = bpy.ops.fluecheck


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
    for panel in (
        bpy.types.FLUECHECK_PT_sidebar,
        bpy.types.FLUECHECK_PT_design,
        bpy.types.FLUECHECK_PT_inputs,
    ):
        panel.draw(types.SimpleNamespace(layout=Layout(texts)), context)
    assert_no_keys(texts)
    return brief(" ".join(texts))


def refusal(operator, **arguments):
    try:
        operator(**arguments)
    except RuntimeError as error:
        assert "Traceback" not in str(error), error
        return str(error)
    raise AssertionError("It was not refused")


def enter(values):
    for path, text in values.items():
        bpy.context.window_manager.fluecheck_fields[path].text = text
    ops.store()


def from_question_to_handover(folder, current, undo):
    """`current` gives the IFC file that holds the changes."""
    ops.check()
    assert "Which kind of appliance is it?" in panel_texts(), panel_texts()
    enter(TYPICAL)
    for text in ("(preliminary): Wood stove", "What to buy", "Not checked"):
        assert text in panel_texts(), panel_texts()
    enter(NO_TYPICAL)
    stored = current().to_string()
    assert "at most 21" in refusal(enter, values={"appliance.nominal.co2_percent": "85"})
    assert current().to_string() == stored
    ops.check()
    assert bpy.context.window_manager.fluecheck_fields["appliance.nominal.co2_percent"].text == "85"
    enter(STOVE | WOOD | {"appliance.clearance_mm": "200"})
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
    assert "has changed" not in panel_texts()

    ops.write()
    assert count_sets(current(), "FlueCheck_Result")
    undo()
    assert count_sets(current(), "FlueCheck_Input") and not count_sets(current(), "FlueCheck_Result")
    ops.write()
    for kind, name in (("report", "report.pdf"), ("handover", "handover"), ("job", "job.toml")):
        ops.export(kind=kind, filepath=str(folder / name))
        assert "not saved" in refusal(ops.export, kind=kind, filepath=f"//{name}")
        refusal(ops.export, kind=kind, filepath=str(folder if kind == "handover" else folder / "house.ifc"))
    assert not current().by_type("IfcRelAssociatesDocument"), "A handover leaves the open model as it was"
    current().write(str(folder / "annotated.ifc"))
    design(folder)


def design(folder):
    bpy.context.scene.cursor.location = PLACE
    bpy.context.window_manager.fluecheck_typical = "1"
    refusal(ops.design, at="cursor", filepath=str(folder / "house.ifc"))
    ops.design(at="cursor", filepath=str(folder / "flue.ifc"))
    assert_designed_at_the_place(session)
    drawn = {obj.get("fluecheck_guid") for obj in bpy.data.objects}
    assert session.designed.files[-1].by_type("IfcSpaceHeater")[0].GlobalId in drawn
    assert "(preliminary)" in panel_texts() and "Write results" not in panel_texts(), panel_texts()
    bpy.context.scene.cursor.location = (0, 0, 0)
    bpy.ops.object.empty_add(location=PLACE)
    ops.design(at="selection", filepath=str(folder / "flue.ifc"))
    assert_designed_at_the_place(session)
    bpy.data.objects.remove(bpy.data.objects["Empty"])
    ops.show()
    ops.check()


def with_file(folder):
    assert "No model is open" in refusal(ops.check)
    bpy.context.scene.fluecheck_file = str(folder / "house.ifc")
    with crashing_parser(folder):
        assert "crashes" in refusal(ops.check)
    from_question_to_handover(
        folder, lambda: ifcopenshell.open(str(folder / "house.fluecheck.ifc")), ops.undo
    )


def with_bonsai(folder):
    file = ifcopenshell.open(str(folder / "house.ifc"))
    fake.load(file, folder / "house.ifc")
    from_question_to_handover(folder, lambda: file, file.undo)
    assert tuple(bpy.data.objects["Chimney"].color) == (1, 1, 1, 1)
    assert (folder / "handover/house.ifc").exists()

    fake.store.path = str(folder / "handover/house.ifc")
    assert "is open here" in refusal(ops.export, kind="handover", filepath=str(folder / "handover"))
    fake.store.path = str(Path.cwd())
    ops.export(kind="handover", filepath=str(folder / "unsaved"))
    assert (folder / "unsaved/model.ifc").exists()
    enter({"appliance.nominal.draught_min_pa": "25"})
    assert "Fail: Wood stove" in panel_texts()
    ops.cure(line=next(n for n, line in enumerate(session.lines) if line.cure))
    assert "Fail: Wood stove" not in panel_texts(), panel_texts()
    for _ in range(2):
        file.undo()
    assert "changed elsewhere" in refusal(enter, values={"appliance.nominal.flue_gas_c": "321"})
    assert bpy.context.window_manager.fluecheck_fields["appliance.nominal.flue_gas_c"].text == "321"
    ops.store()
    assert session.checked[0].result.case.appliance.nominal.flue_gas_c == 321
    with_changed_objects(folder, file)


def with_changed_objects(folder, file):
    chimney, scene = bpy.data.objects["Chimney"], bpy.context.scene
    steps = len(file.history)
    ops.check()
    assert len(file.history) == steps, "A check of an unchanged scene is no step of the undo"
    for action in (ops.check, ops.write, lambda: ops.export(kind="job", filepath=str(folder / "low.toml"))):
        chimney.location.z -= 1.5
        bpy.context.view_layer.update()
        assert "has changed" in panel_texts()
        action()
        assert "Pass: Wood stove" not in panel_texts() and "has changed" not in panel_texts(), panel_texts()
        chimney.location.z += 1.5
        ops.check()
        assert "Pass: Wood stove" in panel_texts(), panel_texts()

    def assert_refused(words):
        assert words in refusal(ops.check) and not session.checked
        assert words in refusal(ops.export, kind="report", filepath=str(folder / "never.pdf"))

    wall = bpy.data.objects["Inner wall"]
    flags = [
        (getattr(wall, f"BIM{kind}Properties"), "is_editing", True) for kind in fake.FLAGGED if kind != "Slab"
    ]
    flags += [
        (group, "is_editing_path", True) for group in (wall.BIMRoofProperties, wall.BIMRailingProperties)
    ]
    flags += [(wall.BIMArrayProperties, "is_editing", index) for index in (0, 1)]
    flags += [(wall.data.BIMMeshProperties, "subshape_type", shape) for shape in ("PROFILE", "AXIS")]
    for group, name, value in flags:
        setattr(group, name, value)
        assert_refused("earlier shape: Inner wall")
        group.property_unset(name)
    wall.BIMSlabProperties.is_editing = True
    ops.check()
    assert "Pass: Wood stove" in panel_texts(), panel_texts()

    chimney.modifiers.new("Taller", "ARRAY").relative_offset_displace = (0, 0, 1)
    assert_refused("differs from what is on screen: Chimney")
    chimney.modifiers.clear()
    scene.collection.objects.link(twin := chimney.copy())
    assert_refused("Copied in Blender")
    bpy.data.objects.remove(twin)
    bpy.context.view_layer.objects.active = chimney
    bpy.ops.object.mode_set(mode="EDIT")
    assert_refused("being edited")
    bpy.ops.object.mode_set(mode="OBJECT")
    chimney.scale.z = 0.7
    assert "could not keep the new shape" in refusal(ops.check)

    bpy.ops.mesh.primitive_cube_add()
    ops.check()
    assert "not checked: Cube" in panel_texts() and "Pass: Wood stove" in panel_texts(), panel_texts()
    stove = bpy.data.objects["Wood stove"]
    for vertex in stove.data.vertices:
        vertex.co *= 2.5
    fake.store.edited.add(stove.name)
    ops.check()
    assert not fake.store.edited and "Pass: Wood stove" not in panel_texts(), panel_texts()
    bpy.data.objects.remove(chimney)
    assert_refused("still in the IFC model: Chimney")
    assert not (folder / "never.pdf").exists()


if __name__ == "__main__":
    assert bpy.ops.extensions.package_install_files(
        filepath=str(ADDON), repo="user_default", enable_on_install=True
    ) == {"FINISHED"}
    import ifcopenshell
    import in_bonsais_place as fake

    from bim_plugin.hosts.blender import operators
    from bim_plugin.hosts.blender.state import session

    assert "extensions" in operators.__file__, "The packed copy must be the one that runs"
    with_file(FOLDER / "file")
    # Blender as a Python module has no translations, so its language cannot be switched.
    english, operators.interface_locale = operators.interface_locale, lambda: "de_DE"
    ops.check()
    assert "Erfüllt: Wood stove" in panel_texts()
    operators.interface_locale = english
    with_bonsai(FOLDER / "bonsai")
    bpy.ops.preferences.addon_disable(module="bl_ext.user_default.fluecheck")
    assert not hasattr(bpy.types, "FLUECHECK_PT_sidebar")
    print("ALL DONE", bpy.app.version_string, ifcopenshell.version, flush=True)
    os._exit(0)
