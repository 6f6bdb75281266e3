"""What a tab does with the firm, which the site app on this computer shares."""

import base64
from pathlib import Path
from typing import Any

from bim_plugin.exports import Made
from bim_plugin.web import actions
from shared_core import InputError, Installation
from shared_core.base.errors import refuse
from shared_core.base.files import free_path
from shared_core.base.outputs import Outputs
from shared_core.case.merge import is_same_name
from shared_core.project import catalogue_files, picking
from shared_core.project.firm import DETAILS, SHELVES, Firm, FirmFile, Shelf, own_folder
from shared_core.text import Language, Message, say

_AT_ONCE = 8
_PICTURES = (".png", ".jpg", ".jpeg", ".webp")


def stored() -> FirmFile:
    return FirmFile(own_folder())


def describe(action: actions.DescribeFirm) -> None:
    stored().change(
        lambda firm: firm.changed(**{action.detail: None if action.detail == "logo" else action.text.strip()})
    )


def values_to_take(action: actions.Shelve, installation: Installation) -> dict[str, Any]:
    entry = stored().load().shelf(action.shelf).get(action.name)
    if entry is None:
        raise refuse("project.overtaken")
    return picking.taken(action.shelf, action.name, entry, installation.plain)


def keep(action: actions.Shelve, installation: Installation) -> Message:
    if not (name := action.name.strip()):
        raise refuse("firm.no_name")
    entry = picking.to_keep(action.shelf, installation)
    is_known = any(is_same_name(name, other) for other in stored().load().shelf(action.shelf))
    stored().change(lambda firm: firm.keeping(action.shelf, {name: entry}))
    return Message("firm.kept_again" if is_known else "firm.kept", name=name)


def forget(action: actions.Shelve) -> None:
    stored().change(lambda firm: firm.keeping(action.shelf, {action.name: None}))


def take_file(name: str, content: bytes) -> Message:
    """A logo, or appliances and chimney systems."""
    if name.lower().endswith(_PICTURES):
        stored().change(lambda firm: firm.with_logo(content))
        return Message("firm.logo")
    return catalogue_files.read_into(stored(), content, name)


def export(kind: str, folder: Path, language: Language) -> Made:
    """An earlier one stays, since someone may have filled it in."""
    outputs, content = Outputs(), catalogue_files.written(stored().load(), kind, language)
    outputs.issue(free_path(folder, catalogue_files.STEM, f".{kind}"), content)
    return Made(outputs.write(), outputs.notes)


def firm_data(query: str, language: Language) -> dict[str, Any]:
    try:
        firm = stored().load()
    except InputError as error:
        return {"fault": error.in_words(language)}
    return {
        "details": [
            {"name": n, "label": say(f"firm.{n}", language), "text": getattr(firm, n)} for n in DETAILS
        ],
        "logo": firm.logo and f"data:image/png;base64,{base64.b64encode(firm.logo).decode()}",
        "shelves": {shelf: _shelf(firm, shelf, query, language) for shelf in SHELVES},
    }


def _shelf(firm: Firm, shelf: Shelf, query: str, language: Language) -> dict[str, Any]:
    names, entries = firm.search(shelf, query), firm.shelf(shelf)
    more = say("firm.more_found", language, count=len(names) - _AT_ONCE) if names[_AT_ONCE:] else ""
    return {
        "name": shelf,
        "title": say(f"firm.shelf.{shelf}", language),
        "found": [
            {"name": n, "brief": picking.in_brief(shelf, entries[n], language)} for n in names[:_AT_ONCE]
        ],
        "note": more if names else say("firm.none_found" if entries else "firm.none_yet", language),
    }
