"""What the user added to the model's own values, in a form that outlasts changes of the model.

Only differences are kept, so everything else is read afresh. A position in a list is kept with an
anchor, which says what stood there, so that a value never lands on another section, wall or layer.
"""

import hashlib
import json
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from bim_plugin.records import orphans, overrides
from bim_plugin.records.overrides import beneath, essence
from shared_core import Case, InputError, Installation
from shared_core.case.installation import Origin, Source
from shared_core.case.merge import outdated
from shared_core.case.origins import is_answered
from shared_core.case.paths import Data, is_within, join, key_at, overlay_of, value_at
from shared_core.case.tables.table import NOTES, Key, Table, keys
from shared_core.text import Message

_BY_USER: tuple[Origin, ...] = ("overlay", "measured")
_OF_ONE_PART = {"length_m", "rise_m", "zone", "zeta", "fittings"}
"""Keys that cannot be handed on when an element is split into other sections than before."""
_NO_INPUT = frozenset({"format", "name", "project", "inspection", "assumed"})


class Anchor(NamedTuple):
    """Entry `number` of `count` that have this element or name; without a name, one that the user added."""

    name: str | None
    number: int
    count: int  # type: ignore[assignment]


@dataclass(frozen=True)
class Entered:
    values: dict[str, Any] = field(default_factory=dict)
    """By path. None drops a key, a list replaces the model's, and an empty table makes one."""
    anchors: dict[str, Anchor] = field(default_factory=dict)
    origins: dict[str, Origin] = field(default_factory=dict)
    """Of measured values, and of paths that the user gave although they repeat the model."""
    model: str = ""
    """The fingerprint of the model's own values when these were entered."""
    replaced: dict[str, Data] = field(default_factory=dict)
    """By path, the model's values that each put out of use. Release 1.0.0 did not keep them."""
    lost: dict[str, Any] = field(default_factory=dict)
    """Values that had lost their element before these were stored, and are still in question."""


@dataclass(frozen=True)
class Recalling(Installation):
    """A plain overlay that also knows what the model said when it was written."""

    entered: Entered = field(default_factory=Entered)
    known_by: Sequence[str] = ()
    """The elements that its installation had then."""


def fingerprint(data: Data) -> str:
    """Of all that a calculation depends on, to six figures, without names and the inspection's record."""
    return hashlib.sha256(json.dumps(essence(data, _NO_INPUT), sort_keys=True).encode()).hexdigest()[:32]


def entered_over(modelled: Installation, final: Installation) -> Entered:
    """What turns the model's own values into the final ones."""
    before = model_data(modelled)
    given = {path: source.origin for path, source in final.sources.items() if source.origin in _BY_USER}
    values = dict(_differences(Case, before, final.case.as_data(), "", final))
    values.pop("format", None)
    origins = {path: final.source_of(path).origin for path in values} | given
    return Entered(
        values,
        {place: anchor for path in values for place, anchor in anchors_along(before, path)},
        {path: origin for path, origin in origins.items() if origin == "measured" or path not in values},
        fingerprint(before),
        {
            path: final.replaced.get(path, old)
            for path in values
            if (old := beneath(before, path)) is not None
        },
        orphans.kept_in(final),
    )


def placed(entered: Entered, modelled: Installation) -> tuple[Entered, list[str]]:
    """The values at the positions that their entries have now, and the paths that have no place any more.

    Of `replaced`, only what the model has changed since is left.
    """
    data = model_data(modelled)
    unchanged = entered.model == fingerprint(data)
    values: dict[str, Any] = {}
    replaced: dict[str, Data] = {}
    lost = []
    origins = {p: origin for p, origin in entered.origins.items() if unchanged and p not in entered.values}
    for path, value in entered.values.items():
        places = _places(entered, data, path)
        values |= dict.fromkeys(places, value)
        if path in entered.origins:
            origins |= dict.fromkeys(places, entered.origins[path])
        if path in entered.replaced:
            replaced |= dict.fromkeys(places, entered.replaced[path])
        if not places:
            lost.append(path)
    return Entered(values, {}, origins, replaced=overrides.overtaken(data, values, replaced)), lost


def remembering(entered: Entered, modelled: Installation) -> Entered:
    """With what its values replace in the model that they were entered for."""
    data = model_data(modelled)
    olds = (
        (path, beneath(data, place)) for path in entered.values for place in _places(entered, data, path)[:1]
    )
    return replace(entered, replaced={path: old for path, old in olds if old is not None})


def applied(
    current: Installation, modelled: Installation, entered: Entered, file: str | None
) -> Installation:
    """The installation with placed values laid over it, as the overlays left it when they were given."""
    if not entered.values and not entered.origins:
        return current
    values = sorted(entered.values.items(), key=lambda item: _natural(item[0]))
    # A table that holds values needs no making.
    kept = {p: v for p, v in values if v != {} or not any(other.startswith(f"{p}.") for other, _ in values)}
    merged = current.overlaid(Installation(overlay_of(kept), file=file))
    own = (p for p, s in merged.sources.items() if s.origin in _BY_USER and s is not current.sources.get(p))
    origins: dict[str, Origin] = dict.fromkeys(own, "overlay")
    origins |= entered.origins

    def is_open(path: str | None) -> bool:
        return path is None or not any(is_within(path, parent) for parent in origins)

    merged = replace(
        merged,
        sources={path: source for path, source in merged.sources.items() if is_open(path)}
        | {path: Source(origin, file=file) for path, origin in origins.items()},
        warnings=tuple(warning for warning in merged.warnings if is_open(warning.path)),
        questions=tuple(q for q in merged.questions if not is_answered(q.path, q.example, list(origins))),
    )
    asked = overrides.questions(model_data(modelled), merged, entered.replaced)
    return replace(
        merged, questions=(*asked, *merged.questions), replaced={**merged.replaced, **entered.replaced}
    )


def with_warnings(installation: Installation, *warnings: Message) -> Installation:
    return replace(installation, warnings=(*installation.warnings, *warnings)) if warnings else installation


def model_data(modelled: Installation) -> Data:
    try:
        return modelled.case.as_data()
    except InputError:  # The user's values may mend what the model has wrong.
        return modelled.data


def _natural(path: str) -> list[tuple[int, str]]:
    return [(len(step) if step.isdecimal() else 0, step) for step in path.split(".")]


def _differences(
    table: type[Table], before: Data, after: Data, path: str, final: Installation
) -> Iterator[tuple[str, Any]]:
    def is_given(name: str) -> bool:
        return final.source_of(join(path, name)).origin in _BY_USER

    estimates, still = before.get("assumed") or [], after.get("assumed") or []
    texts = after.get("printed", {})
    changes: Data = {}
    for name, key in keys(table).items():
        old, new, place = before.get(name), after.get(name), join(path, name)
        if key.table and key.shape == "one" and new is not None:
            yield from _inner_differences(key.table, old, new, place, final)
        elif key.table and key.shape == "list" and new and _are_same_entries(old, new, is_given(name)):
            for position, entry in enumerate(new):
                earlier = old[position] if old and position < len(old) else None
                yield from _inner_differences(key.table, earlier, entry, join(place, position), final)
        elif name not in NOTES and (key.shape == "named" or is_given(name)):
            is_confirmed = (name in estimates and name not in still) or name in texts
            changes |= {name: new} if new != old or is_confirmed else {}
    for name in outdated(table, before, changes):
        changes.pop(name, None)
        if name in after:
            changes[name] = after[name]
    if declared := [name for name in still if name in changes or name not in estimates]:
        changes["assumed"] = declared
    changes |= {f"printed.{name}": text for name, text in texts.items() if name in changes}
    yield from ((join(path, name), value) for name, value in changes.items())


def _inner_differences(
    table: type[Table], before: Data | None, after: Data, path: str, final: Installation
) -> Iterator[tuple[str, Any]]:
    if before is None and not after:
        yield path, {}
    yield from _differences(table, before or {}, after, path, final)


def _are_same_entries(old: list[Data] | None, new: list[Data], given_whole: bool) -> bool:
    """Whether the list is still the model's. One that is given whole is, if it names the same elements."""
    elements = [entry.get("element") for entry in new]
    return not given_whole or (all(elements) and elements == [entry.get("element") for entry in old or ()])


def _name(entry: Any) -> str:
    names = (entry.get(name) for name in ("element", "material", "kind", "name") if isinstance(entry, dict))
    return next(filter(None, names), "")


def _is_position(parent: str, step: str) -> bool:
    key: Key | None = key_at(parent)
    return step.isdecimal() and key is not None and key.shape == "list"


def anchors_along(data: Data, path: str) -> Iterator[tuple[str, Anchor]]:
    parent = ""
    for step in path.split("."):
        if _is_position(parent, step):
            names, position = [_name(entry) for entry in value_at(data, parent) or ()], int(step)
            if position < len(names):
                name = names[position]
                yield join(parent, step), Anchor(name, names[:position].count(name), names.count(name))
            else:
                yield join(parent, step), Anchor(None, position - len(names), 0)
        parent = join(parent, step)


def _places(entered: Entered, data: Data, path: str) -> list[str]:
    places, old = [""], ""
    for step in path.split("."):
        old = join(old, step)
        if old in entered.anchors:
            places = [join(p, n) for p in places for n in _positions(entered, value_at(data, p), old, path)]
        else:
            places = [join(place, step) for place in places]
    return places


def _positions(entered: Entered, entries: list[Any] | None, entry: str, path: str) -> list[int]:
    anchor = entered.anchors[entry]
    if anchor.name is None:
        return [len(entries or ()) + anchor.number]
    now = [position for position, other in enumerate(entries or ()) if _name(other) == anchor.name]
    if len(now) == anchor.count:
        return now[anchor.number : anchor.number + 1]
    rest, parent = path.removeprefix(entry), entry.rpartition(".")[0]
    parts = [
        p for p, a in entered.anchors.items() if a.name == anchor.name and p.rpartition(".")[0] == parent
    ]
    agreeing = [part for part in parts if entered.values.get(part + rest, ...) == entered.values[path]]
    holds_for_all = len(agreeing) == anchor.count and _OF_ONE_PART.isdisjoint(rest.split("."))
    return now if holds_for_all else []
