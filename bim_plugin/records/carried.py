"""What people typed into an annotated model, a report or a written case, carried over to another export."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

from bim_plugin.ifc.model.building import Building
from bim_plugin.records import inputs, psets, subjects
from bim_plugin.records.entered import Entered, entered_over, with_warnings
from bim_plugin.records.overrides import essence
from shared_core import InputError, Installation
from shared_core.case.installation import Source
from shared_core.case.outlet import TAKEN_AT, moves_with_outlet
from shared_core.case.paths import Data, join, leaves, overlay_of, value_at
from shared_core.text import Message


@dataclass(frozen=True)
class Stored(Installation):
    """The inputs of one installation of an annotated model. `data` is their overlay for a case file."""

    identity: str = ""
    entered: Sequence[Entered] = ()
    picks: Sequence[Installation] = ()


def stored_in(building: Building) -> list[Installation]:
    """An overlay for each installation that the building's files hold inputs of."""
    file, groups = str(building.paths[0]), dict[str, list[psets.Found]]()
    for record in psets.read(building.files)[psets.INPUT]:
        inputs.require_known_format(record, file)
        groups.setdefault(str(record.plain("Installation") or ""), []).append(record)
    if not groups:
        raise InputError(Message("writeback.nothing_stored"), file=file)
    overlays: list[Installation] = []
    for identity, records in groups.items():
        entered = inputs.entered_in(records, file)
        values = inputs.without_shadowed(
            {path: value for own in entered for path, value in own.values.items()}
        )
        holders = list(dict.fromkeys(guid for record in records for guid in record.holders))
        data = {
            **overlay_of({path: value for path, value in values.items() if value != {}}),
            "elements": holders,
        }
        picks = inputs.picks(records, building.elements)
        overlays.append(Stored(data, file=file, identity=identity, entered=entered, picks=picks))
    return overlays


def is_carried(overlay: Installation) -> bool:
    return isinstance(overlay, Stored) or overlay.modelled is not None


def picks_of(overlay: Installation, building: Building, found: Sequence[Installation]) -> list[Installation]:
    """The overlay's flue and appliance, where this export has them and was not found to hold them."""
    if isinstance(overlay, Stored):
        parts = [(subjects.flue(pick), subjects.appliance(pick)) for pick in overlay.picks]
        known: set[str] = set()
    else:
        parts = [(subjects.flue(overlay), subjects.appliance(overlay))]
        known = {guid for installation in found for guid in installation.elements}
    picks = []
    for part in parts:
        flue, appliance = ([guid for guid in guids if building.elements(guid)] for guids in part)
        if any(guids and known.isdisjoint(guids) for guids in (flue, appliance)):
            values = {"elements": flue} if flue else {}
            picks.append(
                Installation(values | ({"appliance": {"element": appliance[0]}} if appliance else {}))
            )
    return picks


def owner(overlay: Installation, modelled: Sequence[Installation]) -> int | None:
    """The position of the installation that the overlay was made for."""
    names, own = subjects.identities(modelled), set(overlay.elements)
    if isinstance(overlay, Stored) and overlay.identity in names:
        return names.index(overlay.identity)

    def likeness(position: int) -> tuple[bool, int, int]:
        other = modelled[position]
        equal = sum(value_at(other.data, path) == value for path, value in leaves(overlay.modelled))
        return not own.isdisjoint(subjects.appliance(other)), len(own.intersection(other.elements)), equal

    best = max(range(len(modelled)), key=likeness, default=None)
    return best if best is not None and likeness(best)[1] else None


def laid_over(current: Installation, modelled: Installation, overlay: Installation) -> Installation:
    """`current`, which was read as `modelled`, with what people typed into the overlay."""
    entered = overlay.entered if isinstance(overlay, Stored) else [_typed_into(overlay)]
    merged = inputs.with_entered(current, modelled, entered, overlay.file)
    merged = replace(merged, attachments={**merged.attachments, **overlay.attachments})
    if overlay.known == "doubtful" and (paths := _left_behind(overlay, merged)):
        return with_warnings(merged, Message("writeback.left_behind", keys=paths))
    return merged


def _typed_into(document: Installation) -> Entered:
    model = document.modelled or {}
    edited = [
        path
        for path in _edited(model, document.case.as_data(), "")
        # The outlet's figures also differ where they have only followed an edited chimney.
        if not ((moves_with_outlet(path) or path == TAKEN_AT) and document.source_of(path).origin == "model")
    ]
    given = {path: source for path, source in document.sources.items() if source.origin != "model"}
    final = replace(document, sources=dict.fromkeys(edited, Source("overlay")) | given)
    entered = entered_over(Installation(model), final)
    return entered if document.known == "whole" else replace(entered, replaced=dict(document.replaced))


def _edited(old: Any, new: Any, path: str) -> Iterator[str]:
    """The paths at which a case differs from its model, or confirms its estimate."""
    if isinstance(new, dict):
        old = old if isinstance(old, dict) else {}
        confirmed = set(old.get("assumed", ())) - set(new.get("assumed", ()))
        yield from (join(path, name) for name in sorted(confirmed))
        for name in old | new:
            if name not in ("assumed", "printed", "format", "elements"):
                yield from _edited(old.get(name), new.get(name), join(path, name))
    elif _has_the_entries(new, old):
        for position, entry in enumerate(new):
            yield from _edited(old[position] if position < len(old) else None, entry, join(path, position))
    elif old != new:
        yield path


def _has_the_entries(new: Any, old: Any) -> bool:
    if not (isinstance(old, list) and isinstance(new, list) and 0 < len(old) <= len(new)):
        return False
    pairs = zip(old, new, strict=False)
    return all(
        isinstance(a, dict) and isinstance(b, dict) and a.get("element") == b.get("element") for a, b in pairs
    )


def _left_behind(document: Installation, merged: Installation) -> tuple[str, ...]:
    """The first values that were taken for the old model's and differ from the new one's."""
    model: Data = document.modelled or {}
    values = {
        path: value
        for path, value in leaves(model)
        if not path.endswith(("assumed", "name", "element", "elements"))
    }
    now = (merged.data, merged.case.as_data())
    paths = (
        p for p, value in values.items() if all(essence(value_at(data, p)) != essence(value) for data in now)
    )
    return tuple(paths)[:6]
