"""What a new export has changed: verdicts, the model's values, and installations that came or went."""

import re
from collections.abc import Iterator
from typing import Any

from shared_core.answers.conflicts import is_same
from shared_core.answers.element_match import match_installation, model_of
from shared_core.case.outlet import TAKEN_AT
from shared_core.case.paths import Data, key_at, leaves, value_at
from shared_core.project.job import View
from shared_core.text import Message

_MOST_CHANGES = 8


def changes(before: View, after: View) -> list[Message]:
    old, new = ([entry.subject for entry in view.entries] for view in (before, after))
    earlier = {match_installation(subject, new, old): position for position, subject in enumerate(old)}
    earlier.pop(None, None)
    said = []
    for position, result in enumerate(after.results):
        if position not in earlier:
            said.append(Message("project.changed.added", name=result.name))
            continue
        previous = before.result(earlier[position])
        if previous.verdict != result.verdict:
            was, now = (Message(f"result.status.{one.verdict}") for one in (previous, result))
            said.append(Message("project.changed.verdict", name=result.name, was=was, now=now))
        values = list(_differences(model_of(previous.installation), model_of(result.installation)))
        if len(values) > _MOST_CHANGES:
            values[_MOST_CHANGES:] = [Message("project.changed.more", count=len(values) - _MOST_CHANGES)]
        named = (Message("project.changed.of", name=result.name, change=value) for value in values)
        said += named if len(new) > 1 else values
    gone = (result for position, result in enumerate(before.results) if position not in earlier.values())
    said += (Message("project.changed.removed", name=result.name) for result in gone)
    return said or [Message("project.changed.nothing")]


def _differences(before: Data, after: Data) -> Iterator[Message]:
    old, new = dict(leaves(before)), dict(leaves(after))
    entries = set()
    for path in sorted(new | old, key=lambda path: not path.startswith(("flue.c", "name"))):
        key, was, now = key_at(path), old.get(path), new.get(path)
        places = (path[: found.end()] for found in re.finditer(r"\.\d+(?=\.)", path))
        if entry := next((p for p in places if None in (value_at(before, p), value_at(after, p))), None):
            if entry not in entries:
                entries.add(entry)
                came = "removed" if value_at(after, entry) is None else "added"
                yield Message(f"project.changed.{came}", name=Message("questions.place", entry))
        elif key and key.level != "hidden" and path != TAKEN_AT and not is_same(path, was, now):
            was, now = (_in_words(path, value, key.unit) for value in (was, now))
            yield Message("project.changed.value", path, was=was, now=now)


def _in_words(path: str, value: Any, unit: str) -> Message:
    if value is None or isinstance(value, bool):
        return Message({None: "result.none", True: "result.yes", False: "result.no"}[value])
    return Message("answers.figure" if unit else "input.on_screen.value", path, value=value, unit=unit)
