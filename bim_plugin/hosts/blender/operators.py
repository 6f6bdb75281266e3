"""The extension's commands."""

import sys
from pathlib import Path
from typing import Any, ClassVar

import bpy
from bpy.props import EnumProperty, IntProperty, StringProperty

from bim_plugin.hosts.blender import viewport
from bim_plugin.hosts.blender.model import bonsai, chosen_file, current_model, guid_of
from bim_plugin.session.session import SUFFIXES, Session
from shared_core import InputError
from shared_core.base.errors import explained
from shared_core.text import Language

session = Session("en")


def interface_locale() -> str:
    return str(bpy.app.translations.locale)


def language() -> Language:
    return "de" if interface_locale().startswith("de") else "en"


class _Command(bpy.types.Operator):
    bl_options: ClassVar[set[str]] = {"REGISTER"}
    changes_the_result = True

    @classmethod
    def description(cls, context: Any, properties: Any) -> str:
        return session.say(f"tip.{cls.bl_idname.partition('.')[2].removesuffix('_in_bonsai')}")

    def act(self, context: Any) -> str | None:
        raise NotImplementedError

    def _execute(self, context: Any) -> set[str]:
        session.language = language()
        try:
            with explained():
                message = self.act(context)
                if self.changes_the_result:
                    _refresh(context)
        except InputError as error:
            self.report({"ERROR"}, error.text(session.language))
            return {"CANCELLED"}
        if message:
            self.report({"INFO"}, message)
        return {"FINISHED"}

    def execute(self, context: Any) -> set[str]:
        return self._execute(context)


class _Change(_Command):
    """With Bonsai it runs as a twin that mixes in Bonsai's operator, which makes it one step of the undo."""

    def execute(self, context: Any) -> set[str]:
        if not bonsai():
            return self._execute(context)
        arguments = {name: getattr(self, name) for name in type(self).__annotations__}
        try:
            outcome: set[str] = _twin(type(self))("EXEC_DEFAULT", True, **arguments)
        except RuntimeError as error:  # Blender raises what the twin reported.
            self.report({"ERROR"}, str(error).removeprefix("Error: ").strip())
            return {"CANCELLED"}
        return outcome


class Check(_Command):
    bl_idname, bl_label = "fluecheck.check", "Check flues"

    def act(self, context: Any) -> str:
        return session.check(current_model(context))


class Mark(_Change):
    bl_idname, bl_label = "fluecheck.mark", "Mark as flue or appliance"
    __annotations__ = {"role": EnumProperty(items=[(role, role, "") for role in ("flue", "appliance")])}

    def act(self, context: Any) -> str:
        guids = [guid for obj in context.selected_objects if (guid := guid_of(obj))]
        return session.mark(current_model(context), guids, self.role)


class Store(_Change):
    bl_idname, bl_label = "fluecheck.store", "Store flue inputs"

    def act(self, context: Any) -> str:
        fields = context.window_manager.fluecheck_fields
        return session.enter(current_model(context), {n: field.text for n, field in enumerate(fields)})


class Write(_Change):
    bl_idname, bl_label = "fluecheck.write", "Write flue results"

    def act(self, context: Any) -> str:
        return session.write_results(current_model(context))


class Undo(_Command):
    bl_idname, bl_label = "fluecheck.undo", "Undo the last change to the IFC copy"

    @classmethod
    def poll(cls, context: Any) -> bool:
        file = chosen_file(context)
        return file is not None and file.can_undo

    def act(self, context: Any) -> str:
        file = chosen_file(context)
        assert file
        file.undo()
        return session.check(file)


class Select(_Command):
    bl_idname, bl_label = "fluecheck.select", "Select the elements of a check"
    __annotations__ = {"line": IntProperty(min=0)}
    changes_the_result = False

    def act(self, context: Any) -> None:
        if not bonsai() and not viewport.is_shown():
            viewport.show(context, session, current_model(context).building())
        viewport.select(context, session.lines[self.line].elements)


class Show(_Command):
    bl_idname, bl_label = "fluecheck.show", "Show or hide route and verdict"
    changes_the_result = False

    def act(self, context: Any) -> None:
        if viewport.is_shown():
            viewport.hide(context)
        else:
            viewport.show(context, session, current_model(context).building())


class Export(_Command):
    bl_idname, bl_label = "fluecheck.export", "Export"
    __annotations__ = {
        "kind": EnumProperty(items=[(kind, kind, "") for kind in SUFFIXES], options={"HIDDEN"}),
        "filepath": StringProperty(subtype="FILE_PATH", options={"SKIP_SAVE"}),
    }
    changes_the_result = False

    def invoke(self, context: Any, event: Any) -> set[str]:
        self.filepath = session.say(f"file.{self.kind}") + SUFFIXES[self.kind]
        context.window_manager.fileselect_add(self)
        return {"RUNNING_MODAL"}

    def act(self, context: Any) -> str:
        return session.export(current_model(context), self.kind, Path(bpy.path.abspath(self.filepath)))


OPERATORS = (Check, Mark, Store, Write, Undo, Select, Show, Export)
twins: dict[type, type] = {}


def _twin(command: Any) -> Any:
    """Made when first needed, since Bonsai may be loaded after this extension."""
    name = f"{command.bl_idname}_in_bonsai"
    if command not in twins:
        members = {
            "bl_idname": name,
            "bl_label": command.bl_label,
            "bl_options": {"REGISTER", "UNDO", "INTERNAL"},
        }
        members |= {
            "__annotations__": dict(command.__annotations__),
            "act": command.act,
            "_execute": _Command._execute,
        }
        twins[command] = type(
            f"{command.__name__}InBonsai", (sys.modules["bonsai.tool"].Ifc.Operator, _Command), members
        )
        bpy.utils.register_class(twins[command])
    return getattr(bpy.ops.fluecheck, name.partition(".")[2])


def _refresh(context: Any) -> None:
    fields = context.window_manager.fluecheck_fields
    fields.clear()
    for position, field in enumerate(session.fields):
        entry = fields.add()
        entry.name, entry.position, entry.text = field.path, position, field.text
    if viewport.is_shown():
        viewport.show(context, session, current_model(context).building())
