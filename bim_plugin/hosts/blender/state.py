"""What the panel shows, and keeping it true while the scene changes."""

from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

import bpy

from bim_plugin.hosts.blender import bonsai, viewport
from bim_plugin.hosts.blender.model import current_model
from bim_plugin.hosts.session import Session
from shared_core import InputError

_REDRAW_S = 0.1


@dataclass
class Shown:
    is_outdated: bool = False
    """The model has changed since the check."""
    objects: int = 0
    """How many the scene had, since deleting one is no update of it."""
    left_out: list[str] = field(default_factory=list)
    entered: list[str] = field(default_factory=list)
    """The form's texts as they were filled in, to tell what the user has typed since."""


session, shown = Session("en", defers_advice=True), Shown()


def refresh(context: Any, keep_typed: bool = False, advise: bool = True) -> None:
    """After the session's result has changed."""
    entries = context.window_manager.fluecheck_fields
    pairs = zip(entries, shown.entered, strict=False) if keep_typed else ()
    typed = {entry.place: entry.text for entry, was in pairs if entry.text != was}
    entries.clear()
    for position, (form_field, place) in enumerate(zip(session.fields, session.places, strict=True)):
        entry = entries.add()
        entry.name, entry.position, entry.place = form_field.path, position, place
        entry.text = typed.get(place, form_field.text)
    shown.entered = [form_field.text for form_field in session.fields]
    shown.left_out = bonsai.left_out(context) if bonsai.project() else []
    if viewport.is_shown() or session.designed:
        viewport.show(context, session, session.designed or current_model(context).building())
    settle(context)
    shown.is_outdated = False
    if not (advise and session.needs_advice):
        return
    if bpy.app.background:
        session.advise()
    elif not bpy.app.timers.is_registered(_advise):
        bpy.app.timers.register(_advise, first_interval=_REDRAW_S)


def settle(context: Any) -> None:
    """What we changed in the scene ourselves outdates nothing."""
    was_outdated = shown.is_outdated
    context.view_layer.update()
    shown.is_outdated, shown.objects = was_outdated, len(context.scene.objects)


def forget(context: Any) -> None:
    """No verdict may stay on screen for a model that could not be checked."""
    session.forget()
    viewport.hide(context)


def _advise() -> None:
    with suppress(InputError):
        session.advise()
    for window in bpy.context.window_manager.windows:
        for area in window.screen.areas:
            area.tag_redraw()


@bpy.app.handlers.persistent  # type: ignore[untyped-decorator]
def _on_update(scene: Any, graph: Any) -> None:
    if session.checked and not shown.is_outdated and (ifc := bonsai.project()):
        changed = (u.id.original for u in graph.updates if u.is_updated_transform or u.is_updated_geometry)
        objects = (entry for entry in changed if isinstance(entry, bpy.types.Object))
        is_edited = any(ifc.get_entity(obj) is not None for obj in objects)
        shown.is_outdated = is_edited or len(scene.objects) != shown.objects


@bpy.app.handlers.persistent  # type: ignore[untyped-decorator]
def _on_undo(*_: Any) -> None:
    shown.is_outdated = bool(bonsai.project())


@bpy.app.handlers.persistent  # type: ignore[untyped-decorator]
def _on_load(*_: Any) -> None:
    forget(bpy.context)


HANDLERS = {
    "depsgraph_update_post": _on_update,
    "undo_post": _on_undo,
    "redo_post": _on_undo,
    "load_post": _on_load,
}
