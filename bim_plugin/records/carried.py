"""What people typed into an annotated model, a report or a written case, carried over to another export."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from bim_plugin.ifc.geometry.scene import name_of
from bim_plugin.ifc.model.building import Building
from bim_plugin.ifc.to_case.extraction import extract
from bim_plugin.records import inputs, orphans, psets, renewed, subjects
from bim_plugin.records.entered import Entered, Recalling, entered_over, placed, remembering, with_warnings
from bim_plugin.records.overrides import UNSURE, essence
from shared_core import InputError, Installation
from shared_core.case.installation import Source
from shared_core.case.outlet import TAKEN_AT, moves_with_outlet
from shared_core.case.paths import Data, join, leaves, overlay_of, value_at
from shared_core.case.question import SET_ASIDE
from shared_core.text import Message

_NO_GEOMETRY = ("site.altitude_m", "appliance.nominal.", "appliance.fuel", "appliance.modulating")
_NEVER_TYPED = ("assumed", "name", "element", "elements")
_LISTED_ANEW = ("flue.outlet.openings.", "flue.outlet.neighbours.", "site.storeys.")
"""Release 1.0.0 listed other entries here, so these differ though the model has not changed."""


@dataclass(frozen=True)
class Stored(Installation):
    """The inputs of one installation of an annotated model. `data` is their overlay for a case file."""

    identity: str = ""
    entered: Sequence[Entered] = ()
    picks: Sequence[Installation] = ()
    names: Mapping[str, str] = field(default_factory=dict)
    """Of the elements that hold the inputs, by GlobalId."""
    project: str | None = None


def stored_in(building: Building) -> list[Installation]:
    """An overlay for each installation that the building's files hold inputs of."""
    file, groups = str(building.paths[0]), dict[str, list[psets.Found]]()
    for record in psets.read(building.files)[psets.INPUT]:
        inputs.require_known_format(record, file)
        groups.setdefault(str(record.plain("Installation") or ""), []).append(record)
    if not groups:
        raise InputError(Message("writeback.nothing_stored"), file=file)
    overlays: list[Stored] = []
    project = next((own.LongName or own.Name or None for own in building.by_type("IfcProject")), None)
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
        names = {guid: name_of(element) for guid in holders for element in building.elements(guid)[:1]}
        overlays.append(
            Stored(
                data, file=file, identity=identity, entered=entered, picks=picks, names=names, project=project
            )
        )
    return list(_with_replaced(overlays, building))


def _with_replaced(overlays: Sequence[Stored], building: Building) -> Iterator[Stored]:
    """Release 1.0.0 did not store what its overrides replaced, but its own model still shows that."""
    old: list[Installation] | None = None
    for overlay in overlays:
        if any(own.replaced for own in overlay.entered) or not any(own.values for own in overlay.entered):
            yield overlay
            continue
        if old is None:
            picks = [pick for own in overlays for pick in own.picks]
            old = [entry.installation for entry in extract(building, picks)]
        position = _by_elements(overlay, old)
        entered = [own if position is None else remembering(own, old[position]) for own in overlay.entered]
        yield replace(overlay, entered=entered)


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


def owners(overlays: Sequence[Installation], modelled: Sequence[Installation]) -> list[int | None]:
    """For each overlay, the position of the installation that it was made for."""
    sure = [_by_elements(overlay, modelled) for overlay in overlays]
    likely = [_by_names(own, modelled) if n is None else n for own, n in zip(overlays, sure, strict=True)]
    claims = [(overlay.file, position) for overlay, position in zip(overlays, likely, strict=True)]
    return [claim[1] if claims.count(claim) == 1 else n for claim, n in zip(claims, sure, strict=True)]


def _by_names(overlay: Installation, modelled: Sequence[Installation]) -> int | None:
    """The one of the same project that has the most namesakes, if all its GlobalIds are new."""
    project = overlay.project if isinstance(overlay, Stored) else value_at(overlay.modelled, "project.name")
    counts = [
        len(_successors(overlay, other)) if project in (None, value_at(other.data, "project.name")) else 0
        for other in modelled
    ]
    most = max(counts, default=0)
    return counts.index(most) if most and counts.count(most) == 1 else None


def _successors(overlay: Installation, modelled: Installation) -> dict[str, str]:
    old = overlay.names if isinstance(overlay, Stored) else renewed.names_in(overlay.modelled)
    return renewed.successors(old, renewed.names_in(modelled.data))


def _by_elements(overlay: Installation, modelled: Sequence[Installation]) -> int | None:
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
    entered = overlay.entered if isinstance(overlay, Stored) else [_typed_into(overlay, modelled)]
    guids = _successors(overlay, modelled)
    entered = [renewed.moved(own, guids) for own in entered]
    merged = inputs.with_entered(current, modelled, entered, overlay.file)
    merged = replace(merged, attachments={**merged.attachments, **overlay.attachments})
    if overlay.known == "doubtful" and (paths := _left_behind(overlay, merged)):
        return with_warnings(merged, Message("writeback.left_behind", keys=paths))
    return merged


def following(current: Installation, modelled: Installation, overlay: Recalling) -> Installation | None:
    """`current` with these answers, if the model has changed under them; else they are a plain overlay."""
    entered = overlay.entered
    if set(overlay.known_by).isdisjoint(modelled.elements):  # All GlobalIds are new, so positions count.
        entered = replace(entered, anchors={p: own for p, own in entered.anchors.items() if not own.name})
    now = placed(entered, modelled)[0]
    if now.values == entered.values and not now.replaced:
        return None
    merged = inputs.with_entered(current, modelled, [entered], overlay.file)
    answers = Installation({SET_ASIDE: overlay.data.get(SET_ASIDE)})
    return orphans.asked_about(merged, orphans.kept_in(merged), answers)


def _typed_into(document: Installation, modelled: Installation) -> Entered:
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
    if document.known == "whole":
        return entered
    # In a case of release 1.0.0, a figure that someone edited looks like one of the model's.
    unsure = {
        path: value
        for path, value in (leaves(model) if document.known == "doubtful" else ())
        if path.startswith(_NO_GEOMETRY)
        and not path.endswith(_NEVER_TYPED)
        and essence(value_at(modelled.data, path)) != essence(value)
    }
    replaced = {**document.replaced, **{path: {UNSURE: True} for path in unsure}}
    return replace(entered, values=entered.values | unsure, replaced=replaced)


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
        if not path.endswith(_NEVER_TYPED) and not path.startswith(_LISTED_ANEW)
    }
    now = (merged.data, merged.case.as_data())
    paths = (
        p for p, value in values.items() if all(essence(value_at(data, p)) != essence(value) for data in now)
    )
    return tuple(paths)[:6]
