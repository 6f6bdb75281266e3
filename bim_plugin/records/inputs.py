"""`FlueCheck_Input`: answers as properties that are named like the keys of the case file."""

import json
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from bim_plugin.ifc.model.building import Building
from bim_plugin.records import subjects
from bim_plugin.records.measures import in_unit
from bim_plugin.records.psets import FORMAT, Found, Property, Record, measures_of
from shared_core import InputError, Installation
from shared_core.answers.answer import (
    APPLIANCE,
    FLUE,
    Answer,
    Memory,
    Subject,
    released_anchors,
    released_losses,
    split_answers,
    validated,
)
from shared_core.answers.case_codec import lost_answers
from shared_core.answers.conflicts import REPEATS
from shared_core.answers.element_match import about_of, anchors_in, subjects_of
from shared_core.answers.placement import place_answers
from shared_core.answers.recording import record_over_model
from shared_core.base import limits
from shared_core.base.errors import refuse
from shared_core.case.comparing import fingerprint
from shared_core.case.paths import Data, describe, is_within, join, key_at, keys_along, overlay_of, value_at
from shared_core.case.tables.table import Key, Printed
from shared_core.case.visits import INSPECTION
from shared_core.text import Language, Message, say

_NO_VALUES = ("Format", "Installation", "Memory", "Removed", "Context", "Replaced", "Lost")
"""Releases up to 1.1.0 wrote the last four in place of `Memory`."""


class Decoded(NamedTuple):
    found: Found
    file: str
    values: Data
    memory: Memory
    repeated: tuple[str, list[str]]
    """From those releases: the model's fingerprint, and the paths at which people repeated it."""


def records(
    subject: Subject, modelled: Installation, final: Installation, picked: Sequence[str], language: Language
) -> dict[str, Record]:
    """The record for each element: the appliance and each wall hold their own values, the flue the rest."""
    appliance, walls = subjects.appliance(modelled), subjects.walls(modelled)
    flue = subjects.flue(modelled) or appliance
    marks = {
        FLUE: [guid for guid in picked if guid not in appliance],
        APPLIANCE: subject.appliance in picked and subject.appliance,
    }
    answers = [Answer(path, value, subject) for path, value in marks.items() if value]
    answers += record_over_model(modelled, final, subject)

    def holders(answer: Answer) -> list[str]:
        anchor = answer.anchors.get(".".join(answer.path.split(".")[:2]))
        if answer.path.startswith("walls.") and anchor and anchor.element in walls:
            return [anchor.element]
        return appliance if is_within(answer.path, "appliance") and appliance else flue

    def record(guid: str) -> Record:
        held, lost = [a for a in answers if guid in holders(a)], lost_answers(final) if guid in flue else []
        values, memory = split_answers(subject, held, lost)
        properties = [Property("Format", FORMAT), Property("Installation", subjects.identity(subject))]
        properties += (
            entry for path, value in values.items() for entry in _properties(path, value, language)
        )
        if held or lost:
            text = json.dumps(memory.as_data(), sort_keys=True, separators=(",", ":"))
            properties.append(Property("Memory", text, "", say("writeback.memory", language)))
        return tuple(properties)

    of_flue = record(flue[0]) if flue else ()
    everywhere = dict.fromkeys((*flue, *appliance, *walls, *subjects.walls(final)))
    return {guid: of_flue if guid in flue else record(guid) for guid in everywhere}


def decode(found: Sequence[Found], building: Building) -> list[Decoded]:
    decoded = []
    for record in found:
        file = next(
            str(path) for one, path in zip(building.files, building.paths, strict=True) if one is record.file
        )
        try:
            decoded.append(_decoded(record, file))
        except InputError as error:
            error.file = file
            raise
    return decoded


def answers_in(
    decoded: Sequence[Decoded], models: Sequence[Installation], replaced: Collection[str] = ()
) -> list[Answer]:
    """A record is of the installation whose element holds it, else of the one that it names.

    Those of elements that a proposal has `replaced` are left out.
    """
    answers: list[Answer] = []
    assigned, now = subjects.assigned([record.found for record in decoded], models), subjects_of(models)
    for record in decoded:
        name, holders = str(record.found.plain("Installation") or ""), record.found.holders
        guid, _, number = name.partition("-")
        named = Subject(
            appliance=guid, flue=tuple(holders), rank=int(number[:3]) - 1 if number.isdecimal() else 0
        )
        named = record.memory.installation or named
        positions = [n for n, group in enumerate(assigned) if any(one is record.found for one in group)]
        for position in positions:
            subject = now[position]
            marked = [
                one.plain("Installation") for one in assigned[position] if subject.appliance in one.holders
            ]
            is_other = guid and guid not in subject.elements and name not in marked
            answers += _held_by(record, subject, models[position], named if is_other else subject)
        if not positions and (name or not models) and not any(one in replaced for one in (guid, *holders)):
            answers += _held_by(record, named, Installation({}), named)
    return [answer for n, answer in enumerate(answers) if answer not in answers[:n]]


def answers_to_carry(decoded: Sequence[Decoded], models: Sequence[Installation]) -> list[Answer]:
    """For another export. Release 1.1.0 kept no names, nor 1.0.0 what was replaced; their `models` tell."""
    answers = answers_in(decoded, models)
    carried = [answer for answer in answers if answer.installation not in subjects_of(models)]
    for model, subject in zip(models, subjects_of(models), strict=True):
        group = [answer for answer in answers if answer.installation == subject]
        if all(answer.replaced in (None, REPEATS) for answer in group):
            marks = [answer for answer in group if answer.path in (FLUE, APPLIANCE)]
            laid = place_answers(model, [answer for answer in group if answer not in marks])
            carried += [*marks, *laid.placed, *laid.lost]
            continue
        for answer in group:
            anchors = dict(answer.anchors)
            for place, anchor in answer.anchors.items():
                known = (
                    one
                    for one in anchors_in(model, place.rpartition(".")[0])
                    if one.element == anchor.element
                )
                anchors[place] = next(
                    (one._replace(part=anchor.part, parts=anchor.parts) for one in known), anchor
                )
            carried.append(replace(answer, anchors=anchors))
    return carried


def _held_by(record: Decoded, subject: Subject, model: Installation, stove: Subject) -> Iterator[Answer]:
    """`stove` is the installation as the record knows it, if its appliance has been exchanged since."""
    for answer in record.memory.answers(record.values, record.file):
        if answer.installation == record.memory.installation:
            is_stoves = about_of(answer.path) in ("appliance", "visit")
            answer = replace(answer, installation=stove if is_stoves else subject)
        yield answer
    checksum, paths = record.repeated
    for path in paths if paths and checksum == fingerprint(model.plain) else ():
        if (value := value_at(model.plain, path)) is not None:
            origin: Any = "measured" if path in record.memory.measured else "overlay"
            yield Answer(path, value, subject, replaced=REPEATS, origin=origin, file=record.file)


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
    elif isinstance(value, str) and key.kind == "number" and isinstance(figure := key.tidy(value), Printed):
        yield Property(path, float(figure), key.unit, label)
        yield from _properties(join(path.rpartition(".")[0], f"printed.{key.name}"), value, language)
    else:
        yield Property(path, tuple(value) if isinstance(value, list) else value, key.unit, label)


def _decoded(record: Found, file: str) -> Decoded:
    version = record.plain("Format")
    if isinstance(version, int | float) and version > FORMAT:
        raise InputError(Message("writeback.newer_format", found=version, known=FORMAT))
    values: Data = {}
    for path, entity in record.properties.items():
        if path not in _NO_VALUES and (measures := measures_of(entity)):
            values[path] = _value(record, path, measures, getattr(entity, "Unit", None))
    if "Removed" in record.properties:
        values |= {str(name.wrappedValue): None for name in measures_of(record.properties["Removed"])}
    for path in sorted(values, key=len, reverse=True):
        if path.count(".") > limits.NESTING:
            raise refuse("writeback.damaged", path[: limits.NAME_CHARACTERS])
        _move_into_list(values, path)
    if visit := {path: values.pop(path) for path in list(values) if path.startswith(f"{INSPECTION}.")}:
        values |= overlay_of(visit)
    if "Memory" in record.properties:
        return Decoded(record, file, values, _stored(record, "Memory", Memory), ("", []))
    anchors, origins, model = _stored(record, "Context", tuple[Data, dict[str, str], str], ({}, {}, ""))
    memory = Memory(
        anchors=released_anchors(anchors),
        replaced=_stored(record, "Replaced", dict[str, Data]),
        measured=[path for path, origin in origins.items() if origin == "measured"],
        further=released_losses(_stored(record, "Lost", Data), None),
    )
    repeated = [
        path for path in origins if not any(is_within(one, path) or is_within(path, one) for one in values)
    ]
    return Decoded(record, file, values, memory, (model, repeated))


def _stored(record: Found, name: str, kind: Any, empty: Any = None) -> Any:
    try:
        return validated(kind, json.loads(text) if (text := record.plain(name)) else empty or {})
    except (ValueError, TypeError, RecursionError):
        raise refuse("writeback.damaged", name) from None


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
