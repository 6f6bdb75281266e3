"""One file of answers: a plain overlay for `check --with`, and a comment with what the workspace recalls.

Nothing here touches a disk.
"""

import json
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cache, cached_property
from pathlib import Path
from typing import Any

from pydantic import TypeAdapter, ValidationError
from shared_core.case.files.answers import with_answers

from bim_plugin.records import overrides
from bim_plugin.records.entered import Anchor, anchors_along
from shared_core import InputError, Installation
from shared_core.case.files.read import parse
from shared_core.case.paths import Data, is_within, join, overlay_of, value_at

ADDRESS = ("elements", "appliance.element")
"""The keys that say which installation a file is for."""
_MARK = "# fluecheck open: "
_RECALLED = re.compile(rf"^{_MARK}(.*)\n?", re.MULTILINE)


@dataclass(frozen=True)
class Memory:
    """What the model said when the answers were given, so that they can follow it when it changes."""

    name: str = ""
    elements: list[str] = field(default_factory=list)
    anchors: dict[str, Anchor] = field(default_factory=dict)
    replaced: dict[str, Data] = field(default_factory=dict)
    lost: Data = field(default_factory=dict)
    """Answers whose section or wall is gone, by the paths that they had."""
    dropped: list[str] = field(default_factory=list)
    """The names of the inspection and analyser files that belong to this installation."""


@dataclass(frozen=True)
class Answers:
    path: Path
    body: str = ""
    memory: Memory = field(default_factory=Memory)

    @classmethod
    def of(cls, path: Path, text: str) -> "Answers":
        found = _RECALLED.search(text)
        try:
            memory = _memories().validate_json(found[1]) if found else Memory()
        except ValidationError:
            memory = Memory()
        return cls(path, _RECALLED.sub("", text), memory)

    @property
    def text(self) -> str:
        recalled = {name: value for name, value in vars(self.memory).items() if value}
        return self.body.rstrip("\n") + "\n" + (f"\n{_MARK}{json.dumps(recalled)}\n" if recalled else "")

    @cached_property
    def overlay(self) -> Installation:
        try:
            return parse(
                with_answers(self.body, {}).encode() if self._is_blank else self.body.encode(), str(self.path)
            )
        except InputError as error:
            error.file = str(self.path)
            raise

    @property
    def _is_blank(self) -> bool:
        return all(line.lstrip().startswith("#") for line in self.body.splitlines() if line.strip())

    @property
    def address(self) -> dict[str, Any]:
        return _address(self.overlay)

    @cached_property
    def values(self) -> dict[str, Any]:
        """By path. A list is one value."""
        return {path: value for path, value in flat(self.overlay.data) if path not in (*ADDRESS, "format")}

    def is_for(self, installation: Installation) -> bool:
        return not self.address or not set(self.overlay.elements).isdisjoint(installation.elements)

    def edited(self, values: Mapping[str, Any]) -> "Answers":
        """None takes an answer back. What the model said beneath these paths is forgotten."""
        replaced = {
            path: old
            for path, old in self.memory.replaced.items()
            if not any(is_within(path, own) or is_within(own, path) for own in values)
        }
        body = with_answers(self.body, values)
        return Answers(self.path, body, replace(self.memory, replaced=replaced))

    def recalling(self, **changes: Any) -> "Answers":
        changed = replace(self, memory=replace(self.memory, **changes))
        vars(changed)["overlay"] = self.overlay
        return changed

    def against(self, modelled: Installation, model: Data) -> "Answers":
        """With the model's side of each answer noted, unless it is already."""
        beneath = {path: overrides.beneath(model, path) for path in self.values}
        return self.recalling(
            name=str(model.get("name", "")),
            elements=modelled.elements,
            anchors={place: anchor for path in self.values for place, anchor in anchors_along(model, path)},
            replaced={
                path: self.memory.replaced.get(path, old) for path, old in beneath.items() if old is not None
            },
        )


def flat(data: Mapping[str, Any], path: str = "") -> Iterator[tuple[str, Any]]:
    """
    >>> dict(flat({"flue": {"chimney": {"0": {"rise_m": 4}, "1": {}}, "connector": [{"rise_m": 1}]}}))
    {'flue.chimney.0.rise_m': 4, 'flue.chimney.1': {}, 'flue.connector': [{'rise_m': 1}]}
    """
    for name, value in data.items():
        if isinstance(value, Mapping) and value and name not in ("constructions", "products", "origins"):
            yield from flat(value, join(path, name))
        else:
            yield join(path, name), value


def pick_of(overlay: Installation) -> Installation | None:
    """The overlay that only names the same elements."""
    address = _address(overlay)
    return Installation(overlay_of(address), file=overlay.file) if address else None


def _address(overlay: Installation) -> dict[str, Any]:
    return {path: value for path in ADDRESS if (value := value_at(overlay.data, path))}


def address_of(installation: Installation) -> dict[str, Any]:
    """Flues may share their elements, so the appliance tells installations apart where there is one."""
    if appliance := value_at(installation.data, "appliance.element"):
        return {"appliance.element": appliance}
    return {"elements": installation.elements}


@cache
def _memories() -> TypeAdapter[Memory]:
    return TypeAdapter(Memory)
