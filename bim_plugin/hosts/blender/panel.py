"""The sidebar panel, and the extension's registration."""

import textwrap
from typing import Any

import bpy
from bpy.props import CollectionProperty, EnumProperty, IntProperty, StringProperty

from bim_plugin.hosts import wording
from bim_plugin.hosts.blender import bonsai, viewport
from bim_plugin.hosts.blender.operators import OPERATORS, PLACES, language, twins
from bim_plugin.hosts.blender.state import HANDLERS, session, shown
from bim_plugin.hosts.session import SUFFIXES

_ICONS = {
    "not_checked": "RADIOBUT_OFF",
    "not_applicable": "REMOVE",
    "pass": "CHECKMARK",
    "fail": "CANCEL",
    "incomplete": "QUESTION",
    None: "DOT",
}
_PIXELS_PER_LETTER = 6.6
_TYPICALS: dict[str, list[tuple[str, str, str]]] = {}


def _choices(field: Any, context: Any, typed: str) -> list[str]:
    return list(session.fields[field.position].choices) if field.position < len(session.fields) else []


def _typicals(owner: Any, context: Any) -> list[tuple[str, str, str]]:
    """Kept, since Blender holds no reference to the texts."""
    if session.language not in _TYPICALS:
        _TYPICALS[session.language] = [
            (str(n), words, "") for n, words in enumerate(wording.typicals(session))
        ]
    return _TYPICALS[session.language]


def _typed(field: Any) -> str:
    return str(field.text)


def _type(field: Any, text: str) -> None:
    field.text = text


class FormField(bpy.types.PropertyGroup):
    """`choice` is the same text, shown with a pick list."""

    __annotations__ = {
        "position": IntProperty(),
        "place": StringProperty(),
        "text": StringProperty(),
        "choice": StringProperty(search=_choices, get=_typed, set=_type),
    }


class Sidebar(bpy.types.Panel):
    bl_idname, bl_label = "FLUECHECK_PT_sidebar", "fluecheck"
    bl_space_type, bl_region_type, bl_category = "VIEW_3D", "UI", "fluecheck"

    def draw(self, context: Any) -> None:
        session.language = language()
        layout, say = self.layout, session.say
        letters = _letters(context)
        if not bonsai.project():
            layout.prop(context.scene, "fluecheck_file", text="IFC")
        layout.operator("fluecheck.check", text=say("check"), icon="PLAY")
        row = layout.row(align=True)
        for role in ("flue", "appliance"):
            row.operator("fluecheck.mark", text=say(f"mark_{role}")).role = role
        layout.operator("fluecheck.mark", text=say("mark_wall")).role = "wall"
        if not session.lines:
            return
        layout.operator("fluecheck.show", text=say("show"), icon="HIDE_OFF", depress=viewport.is_shown())
        if not session.designed:
            _draw_outputs(layout)
        if shown.is_outdated:
            _paragraph(layout, say("outdated"), letters, "ERROR", alert=True)
        if shown.left_out:
            _paragraph(layout, say("left_out", names=wording.names(shown.left_out)), letters, "INFO")
        if any(field.question for field in session.fields):
            _draw_form(layout.box(), context, questions=True)
        column = layout.box().column(align=True)
        column.active = not shown.is_outdated
        _draw_lines(column, letters)


class NewFlue(bpy.types.Panel):
    bl_idname, bl_label, bl_parent_id = "FLUECHECK_PT_design", "", Sidebar.bl_idname
    bl_space_type, bl_region_type = "VIEW_3D", "UI"

    def draw_header(self, context: Any) -> None:
        self.layout.label(text=session.say("new_flue"))

    def draw(self, context: Any) -> None:
        self.layout.prop(context.window_manager, "fluecheck_typical", text="")
        column = self.layout.column(align=True)
        for place in PLACES:
            column.operator("fluecheck.design", text=session.say(f"design_at.{place}")).at = place


class Inputs(bpy.types.Panel):
    bl_idname, bl_label, bl_parent_id = "FLUECHECK_PT_inputs", "", Sidebar.bl_idname
    bl_space_type, bl_region_type = "VIEW_3D", "UI"

    @classmethod
    def poll(cls, context: Any) -> bool:
        return bool(session.fields)

    def draw_header(self, context: Any) -> None:
        self.layout.label(text=session.say("inputs"))

    def draw(self, context: Any) -> None:
        _draw_form(self.layout, context, questions=False)


def _letters(context: Any) -> int:
    """How many fit into a line."""
    width = context.region.width / (context.preferences.system.ui_scale or 1)
    return max(20, int(width / _PIXELS_PER_LETTER) - 10)


def _paragraph(layout: Any, text: str, letters: int, icon: str = "NONE", **looks: bool) -> None:
    column = layout.column(align=True)
    column.scale_y = 0.8
    for name, value in looks.items():
        setattr(column, name, value)
    for number, part in enumerate(textwrap.wrap(text, letters)):
        column.label(text=part, icon="BLANK1" if number and icon != "NONE" else icon, translate=False)


def _draw_outputs(layout: Any) -> None:
    say = session.say
    row = layout.row(align=True)
    row.operator("fluecheck.write", text=say("write"))
    if not bonsai.project():
        row.operator("fluecheck.undo", text=say("undo"), icon="LOOP_BACK")
    row = layout.row(align=True)
    for kind in SUFFIXES:
        row.operator("fluecheck.export", text=say(kind)).kind = kind


def _draw_form(layout: Any, context: Any, questions: bool) -> None:
    letters = _letters(context)
    for field, entry in zip(session.fields, context.window_manager.fluecheck_fields, strict=False):
        if bool(field.question) == questions:
            column = layout.column(align=True)
            _paragraph(column, field.question or field.label, letters, "QUESTION" if questions else "NONE")
            column.prop(entry, "choice" if field.choices else "text", text="")
            _paragraph(column, wording.hint(session, field), letters, active=False)
    layout.operator("fluecheck.store", text=session.say("store"))


def _draw_lines(column: Any, letters: int) -> None:
    for position, line in enumerate(session.lines):
        if line.depth == 3:
            _paragraph(column, line.text, letters, "INFO" if line.status else "DOT")
            if line.cure and not session.designed:
                column.operator("fluecheck.cure", text=session.say("apply")).line = position
            continue
        if line.depth and line.status is None:
            column.separator()
            column.label(text=line.text, translate=False)
            continue
        row = column.split(factor=0.76) if line.margin else column.row()
        left = row.row()
        if line.depth == 2:
            left.separator()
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


_CLASSES = (FormField, *OPERATORS, Sidebar, NewFlue, Inputs)


def register() -> None:
    for entry in _CLASSES:
        bpy.utils.register_class(entry)
    for name, handler in HANDLERS.items():
        getattr(bpy.app.handlers, name).append(handler)
    relative = {"PATH_SUPPORTS_BLEND_RELATIVE"} if bpy.app.version >= (4, 5) else set()
    bpy.types.Scene.fluecheck_file = StringProperty(name="IFC", subtype="FILE_PATH", options=relative)
    bpy.types.WindowManager.fluecheck_fields = CollectionProperty(type=FormField)
    bpy.types.WindowManager.fluecheck_typical = EnumProperty(name="fluecheck", items=_typicals)


def unregister() -> None:
    for name, handler in HANDLERS.items():
        getattr(bpy.app.handlers, name).remove(handler)
    del bpy.types.Scene.fluecheck_file, bpy.types.WindowManager.fluecheck_fields
    del bpy.types.WindowManager.fluecheck_typical
    for entry in (*twins.values(), *reversed(_CLASSES)):
        bpy.utils.unregister_class(entry)
    twins.clear()
