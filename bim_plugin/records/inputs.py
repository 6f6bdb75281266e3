"""`FlueCheck_Input`: the user's values as properties that are named like the keys of the case file."""

import json
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import Any

from pydantic import TypeAdapter, ValidationError

from bim_plugin.records import orphans, subjects
from bim_plugin.records.entered import Anchor, Entered, applied, entered_over, placed
from bim_plugin.records.measures import in_unit
from bim_plugin.records.psets import FORMAT, Found, Property, Record, measures_of
from shared_core import InputError, Installation
from shared_core.base import limits
from shared_core.base.errors import refuse
from shared_core.case.installation import Origin
from shared_core.case.paths import Data, describe, is_within, join, key_at, keys_along, overlay_of
from shared_core.case.question import Question
from shared_core.case.tables.table import Key
from shared_core.text import Language, Message, say

_FLUE, _APPLIANCE = "elements", "appliance.element"
_OWN_NAMES = ("Format", "Installation", "Removed", "Context", "Replaced", "Lost", _FLUE, _APPLIANCE)
_Context = tuple[dict[str, Anchor], dict[str, Origin], str]


def records(
    name: str, modelled: Installation, final: Installation, picked: Sequence[str], language: Language
) -> dict[str, Record]:
    """The record for each element: the appliance and each wall hold their own values, the flue the rest."""
    entered = entered_over(modelled, final)
    appliance, walls = subjects.appliance(modelled), subjects.walls(modelled)
    flue = subjects.flue(modelled) or appliance

    def holders(path: str) -> list[str]:
        anchor = entered.anchors.get(".".join(path.split(".")[:2]))
        if path.startswith("walls.") and anchor and anchor.name in walls:
            return [anchor.name]
        return appliance if is_within(path, "appliance") and appliance else flue

    def record(guid: str) -> Record:
        def is_own(path: str) -> bool:
            return guid in holders(path)

        values = {path: value for path, value in entered.values.items() if is_own(path)}
        anchors = {p: a for p, a in entered.anchors.items() if any(is_within(path, p) for path in values)}
        origins = {path: origin for path, origin in entered.origins.items() if is_own(path)}
        own = [Property("Format", FORMAT), Property("Installation", name)]
        if guid in flue and (picks := tuple(guid for guid in picked if guid not in appliance)):
            own.append(Property(_FLUE, picks, "", describe(_FLUE, language)))
        if guid in appliance and guid in picked:
            own.append(Property(_APPLIANCE, guid, "", describe(_APPLIANCE, language)))
        for path, value in values.items():
            own += _properties(path, value, language)
        if removed := tuple(path for path, value in values.items() if value is None):
            own.append(Property("Removed", removed, "", say("writeback.removed", language)))
        if anchors or origins:
            context = _compact([anchors, origins, entered.model])
            own.append(Property("Context", context, "", say("writeback.context", language)))
        if replaced := {path: old for path, old in entered.replaced.items() if path in values}:
            own.append(Property("Replaced", _compact(replaced), "", say("writeback.replaced", language)))
        if entered.lost and guid in flue:
            own.append(Property("Lost", _compact(entered.lost), "", say("writeback.kept_lost", language)))
        return tuple(own)

    everywhere = (*flue, *appliance, *walls, *subjects.walls(final))
    return {guid: record(guid) for guid in dict.fromkeys(everywhere)}


def picks(found: Sequence[Found], exists: Callable[[str], object]) -> list[Installation]:
    """The elements that the user marked as a flue or an appliance, as overlays, one for each installation."""
    groups: dict[object, dict[str, Any]] = {}
    for record in found:
        group = groups.setdefault(record.plain("Installation") or id(record), {})
        if _FLUE in record.properties:
            named = (str(value.wrappedValue) for value in measures_of(record.properties[_FLUE]))
            if guids := [guid for guid in named if exists(guid)]:
                group[_FLUE] = list(dict.fromkeys([*group.get(_FLUE, ()), *guids]))
        if isinstance(guid := record.plain(_APPLIANCE), str) and exists(guid):
            group[_APPLIANCE] = guid
    return [Installation(overlay_of(group)) for group in groups.values() if group]


def entered_in(found: Sequence[Found], file: str | None) -> list[Entered]:
    try:
        return [_entered(record) for record in found]
    except InputError as error:
        error.file = file
        raise


def with_entered(
    current: Installation, modelled: Installation, records: Sequence[Entered], file: str | None
) -> Installation:
    """`current`, read as `modelled`, with these inputs. A value that two records dispute is asked for."""
    replaced: dict[str, Data] = {}
    values: dict[str, Any] = {}
    origins: dict[str, Origin] = {}
    lost = orphans.kept_in(current)
    disputed: dict[str, list[Any]] = {}
    for record in records:
        own, unplaced = placed(record, modelled)
        replaced |= own.replaced
        lost |= record.lost | {path: record.values[path] for path in unplaced}
        origins |= own.origins
        for path, value in own.values.items():
            if values.setdefault(path, value) != value:
                disputed[path] = [given for given in (values[path], value) if given is not None]
    entered = Entered(without_shadowed(values | dict.fromkeys(disputed)), {}, origins, replaced=replaced)
    merged = applied(current, modelled, entered, file)
    asked = [
        Question(p, Message("writeback.disputed", path=p), both[0], both) for p, both in disputed.items()
    ]
    merged = replace(merged, questions=(*asked, *merged.questions)) if asked else merged
    return orphans.asked_about(merged, lost, current)


def require_known_format(record: Found, file: str | None) -> None:
    version = record.plain("Format")
    if isinstance(version, int | float) and version > FORMAT:
        raise InputError(Message("writeback.newer_format", found=version, known=FORMAT), file=file)


def _compact(value: Any) -> str:
    return json.dumps(value, sort_keys=True, separators=(",", ":"))


def _is_opaque(key: Key) -> bool:
    """Tables that only programs write are kept as one JSON text."""
    return key.table is not None and key.level == "hidden"


def _properties(path: str, value: Any, language: Language) -> Iterator[Property]:
    """A table is its values, or true if it has none. A list of tables is its length and its entries."""
    key, position = keys_along(path)[-1]
    label = describe(path, language)
    if value is None:
        return
    if position is None and (_is_opaque(key) or (value == [] and not key.table)):
        yield Property(path, json.dumps(value), "", label)
    elif isinstance(value, dict):
        if not value:
            yield Property(path, True, "", label)
        for name, item in value.items():
            yield from _properties(join(path, name), item, language)
    elif key.table:
        yield Property(path, len(value), "", say("writeback.entries", language, label=label))
        for number, entry in enumerate(value):
            yield from _properties(join(path, number), entry, language) if entry else ()
    else:
        yield Property(path, tuple(value) if isinstance(value, list) else value, key.unit, label)


def _entered(record: Found) -> Entered:
    values: dict[str, Any] = {}
    for path, entity in record.properties.items():
        if path not in _OWN_NAMES and (measures := measures_of(entity)):
            values[path] = _value(record, path, measures, getattr(entity, "Unit", None))
    if "Removed" in record.properties:
        values |= {str(name.wrappedValue): None for name in measures_of(record.properties["Removed"])}
    for path in sorted(values, key=len, reverse=True):
        if path.count(".") > limits.NESTING:
            raise refuse("writeback.damaged", path[: limits.NAME_CHARACTERS])
        _move_into_list(values, path)
    try:
        context = record.plain("Context")
        anchors, origins, model = TypeAdapter(_Context).validate_json(context) if context else ({}, {}, "")
    except ValidationError:
        raise refuse("writeback.damaged", "Context") from None
    replaced, lost = _by_path(record, "Replaced", dict[str, Data]), _by_path(record, "Lost", dict[str, Any])
    return Entered(values, anchors, origins, model, replaced, lost)


def _by_path(record: Found, name: str, form: type[Data]) -> Data:
    try:
        table = TypeAdapter(form).validate_json(text) if (text := record.plain(name)) else {}
    except ValidationError:
        raise refuse("writeback.damaged", name) from None
    return {path: value for path, value in table.items() if keys_along(path)}


def _value(record: Found, path: str, measures: Sequence[Any], unit: Any) -> Any:
    along = keys_along(path)
    key, position = along[-1] if along else (None, None)
    first = measures[0].wrappedValue
    if key is None:  # The case's own validation names the nearest key.
        return first
    if position is None and (_is_opaque(key) or (key.shape == "list" and first == "[]")):
        try:
            return json.loads(first)
        except (ValueError, TypeError, RecursionError):
            raise refuse("writeback.damaged", path) from None
    if key.table and first is True:
        return {}
    if key.table and key.shape == "list" and type(first) in (int, float) and 0 <= first <= key.traits.most:
        return [{} for _ in range(int(first))]
    values = [in_unit(record.file, measure, unit, key.unit, path) for measure in measures]
    return values if key.shape == "list" else values[0]


def _move_into_list(values: dict[str, Any], path: str) -> None:
    """Put the value into the nearest list that is stored whole, if it lies in one."""
    parent = path
    while parent := parent.rpartition(".")[0]:
        key = key_at(parent)
        if isinstance(entries := values.get(parent), list) and key and key.table:
            position, *steps = path.removeprefix(f"{parent}.").split(".")
            if not (position.isdecimal() and int(position) < len(entries) and steps):
                raise refuse("writeback.damaged", path)
            table = entries[int(position)]
            for step in steps[:-1]:
                table = table.setdefault(step, {})
                if not isinstance(table, dict):
                    raise refuse("writeback.damaged", path)
            table.setdefault(steps[-1], values.pop(path))
            return


def without_shadowed(values: dict[str, Any]) -> dict[str, Any]:
    """Drop the paths within a value that is no table; records from different runs can hold both."""
    whole = [path for path, value in values.items() if value != {}]
    return {p: value for p, value in values.items() if not any(p.startswith(f"{other}.") for other in whole)}
