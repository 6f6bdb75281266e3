"""The same elements in several files. Where it matters which file is read, the user is asked."""

import json
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Any

from bim_plugin.ifc.geometry.scene import Unchanged
from bim_plugin.ifc.model.building import Building, by_type
from bim_plugin.ifc.to_case.extraction import Extracted
from shared_core.answers.answer import LEADING_FILE
from shared_core.base.files import real_path
from shared_core.case.comparing import comparable_value, in_fixed_order
from shared_core.case.question import Question
from shared_core.text import Message


def read_once(
    building: Building, read: Callable[[Building], list[Extracted]], leading: object
) -> list[Extracted]:
    """What `read` finds, with shared elements taken from the `leading` file, or else a question for it."""
    shapes = [_shaped(file) for file in building.files] if len(building.files) > 1 else []
    rivals = [
        n
        for n, guids in enumerate(shapes)
        if any(other is not guids and not guids.isdisjoint(other) for other in shapes)
    ]
    if not rivals:
        return read(building)
    names, files = _names(building.paths), Unchanged(building.files, building.paths)

    @cache
    def read_in(order: tuple[int, ...]) -> list[Extracted]:
        return read(files.only(order))

    def led_by(first: int) -> list[Extracted]:
        # A file that is mostly a copy of the leading one is another export of it, and adds nothing.
        rest = [
            n for n, guids in enumerate(shapes) if n != first and 2 * len(guids & shapes[first]) <= len(guids)
        ]
        return read_in((first, *rest))

    if chosen := [n for n in rivals if names[n] == leading]:
        return led_by(chosen[0])
    found = read_in(tuple(range(len(shapes))))
    readings = [{_plain(entry) for entry in led_by(n)} for n in rivals]
    if all(reading == readings[0] for reading in readings) and readings[0] == set(map(_plain, found)):
        return found
    choices = [names[n] for n in rivals]
    question = Question(LEADING_FILE, Message("writeback.copies"), choices[-1], choices)
    doubted = [entry for entry in found if any(_plain(entry) not in reading for reading in readings)] or found
    return [
        replace(entry, installation=replace(model, questions=(question, *model.questions)))
        if any(entry is other for other in doubted)
        else entry
        for entry in found
        for model in (entry.installation,)
    ]


def _shaped(file: Any) -> set[str]:
    return {element.GlobalId for element in by_type(file, "IfcElement") if element.Representation}


def _names(paths: Sequence[Path]) -> list[str]:
    """With as many of their folders as tell them apart."""
    whole = [real_path(path).parts for path in paths]
    options = (["/".join(parts[-depth:]) for parts in whole] for depth in range(1, max(map(len, whole)) + 1))
    return next((names for names in options if len(set(names)) == len(names)), list(map(str, paths)))


def _plain(entry: Extracted) -> str:
    return json.dumps(in_fixed_order(comparable_value(entry.installation.data, frozenset({"name"}))))
