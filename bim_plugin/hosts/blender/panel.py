"""The sidebar panel, and the extension's registration."""

import textwrap
from typing import Any

import bpy
from bpy.props import CollectionProperty, IntProperty, StringProperty

from bim_plugin.hosts.blender import viewport
from bim_plugin.hosts.blender.model import bonsai
from bim_plugin.hosts.blender.operators import OPERATORS, language, session, twins
from bim_plugin.session.session import SUFFIXES

_ICONS = {"pass": "CHECKMARK", "fail": "CANCEL", "incomplete": "QUESTION", None: "DOT"}
_PIXELS_PER_LETTER = 6.6


def _choices(field: Any, context: Any, typed: str) -> list[str]:
    return list(session.fields[field.position].choices) if field.position < len(session.fields) else []


def _typed(field: Any) -> str:
    return str(field.text)


def _type(field: Any, text: str) -> None:
    field.text = text


class FormField(bpy.types.PropertyGroup):
    """`choice` is the same text, shown with a pick list."""

    __annotations__ = {
        "position": IntProperty(),
        "text": StringProperty(),
        "choice": StringProperty(search=_choices, get=_typed, set=_type),
    }


class Sidebar(bpy.types.Panel):
    bl_idname, bl_label = "FLUECHECK_PT_sidebar", "fluecheck"
    bl_space_type, bl_region_type, bl_category = "VIEW_3D", "UI", "fluecheck"

    def draw(self, context: Any) -> None:
        session.language = language()
        layout, say = self.layout, session.say
        letters = max(
            20,
            int(context.region.width / (context.preferences.system.ui_scale or 1) / _PIXELS_PER_LETTER) - 10,
        )
        if not bonsai():
            layout.prop(context.scene, "fluecheck_file", text="IFC")
        layout.operator("fluecheck.check", text=say("check"), icon="PLAY")
        row = layout.row(align=True)
        for role in ("flue", "appliance"):
            row.operator("fluecheck.mark", text=say(f"mark_{role}")).role = role
        if not session.lines:
            return
        layout.operator("fluecheck.show", text=say("show"), icon="HIDE_OFF", depress=viewport.is_shown())
        _draw_lines(layout.box().column(align=True), letters)
        row = layout.row(align=True)
        row.operator("fluecheck.write", text=say("write"))
        if not bonsai():
            row.operator("fluecheck.undo", text=say("undo"), icon="LOOP_BACK")
        row = layout.row(align=True)
        for kind in SUFFIXES:
            row.operator("fluecheck.export", text=say(kind)).kind = kind


class Inputs(bpy.types.Panel):
    bl_idname, bl_label, bl_parent_id = "FLUECHECK_PT_inputs", "", Sidebar.bl_idname
    bl_space_type, bl_region_type = "VIEW_3D", "UI"

    @classmethod
    def poll(cls, context: Any) -> bool:
        return bool(session.fields)

    def draw_header(self, context: Any) -> None:
        self.layout.label(text=session.say("inputs"))

    def draw(self, context: Any) -> None:
        column = self.layout.column(align=True)
        for field, entry in zip(session.fields, context.window_manager.fluecheck_fields, strict=False):
            row = column.split(factor=0.7)
            row.label(text=field.label, translate=False)
            row.prop(entry, "choice" if field.choices else "text", text="")
        self.layout.operator("fluecheck.store", text=session.say("store"))


def _draw_lines(column: Any, letters: int) -> None:
    for position, line in enumerate(session.lines):
        if line.depth == 2:
            for number, part in enumerate(textwrap.wrap(line.text, letters)):
                column.label(
                    text=part, icon="BLANK1" if number else "INFO" if line.status else "DOT", translate=False
                )
            continue
        row = column.split(factor=0.76) if line.margin else column.row()
        left = row.row()
        left.alert, left.alignment = line.status == "fail", "LEFT" if line.depth else "EXPAND"
        left.operator(
            "fluecheck.select",
            text=line.text,
            icon=_ICONS[line.status],
            emboss=not line.depth,
            translate=False,
        ).line = position
        if line.margin:
            row.label(text=line.margin, translate=False)


_CLASSES = (FormField, *OPERATORS, Sidebar, Inputs)


def register() -> None:
    for entry in _CLASSES:
        bpy.utils.register_class(entry)
    bpy.types.Scene.fluecheck_file = StringProperty(name="IFC", subtype="FILE_PATH")
    bpy.types.WindowManager.fluecheck_fields = CollectionProperty(type=FormField)


def unregister() -> None:
    del bpy.types.Scene.fluecheck_file, bpy.types.WindowManager.fluecheck_fields
    for entry in (*twins.values(), *reversed(_CLASSES)):
        bpy.utils.unregister_class(entry)
    twins.clear()
