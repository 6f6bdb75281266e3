"""A case while it is read from the model, with the origin of each value and the reader's doubts."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from bim_plugin.ifc.geometry.boxes import Array
from bim_plugin.ifc.model.building import Entity
from shared_core import Installation
from shared_core.base.version import FORMAT
from shared_core.case.installation import Source
from shared_core.case.paths import Data, key_at
from shared_core.case.question import Question
from shared_core.text import Message

_DIGITS = {"m": 4, "mm": 1, "°": 1}


def place(point: Array) -> Message:
    x, y, z = map(float, point)
    return Message("model.place", x=x, y=y, z=z)


@dataclass
class Notes:
    data: Data = field(default_factory=lambda: {"format": FORMAT})
    sources: dict[str, Source] = field(default_factory=dict)
    warnings: list[Message] = field(default_factory=list)
    questions: list[Question] = field(default_factory=list)

    def put(
        self, path: str, value: Any, element: Entity | None, how: str, assumed: bool = False, **args: object
    ) -> None:
        """`how` is a key under `model.how`. A number outside its key's range is left out, with a warning."""
        if value is None:
            return
        key = key_at(path)
        assert key, path
        if key.kind == "number" and key.shape == "one":
            value = round(float(value), _DIGITS.get(key.unit, 6)) + 0.0
            if not (-1e9 if key.low is None else key.low) <= value <= (1e9 if key.high is None else key.high):
                self.warn("model.out_of_range", path, value=value)
                return
        *parents, name = path.split(".")
        table: Any = self.data
        for step, following in zip(parents, [*parents, name][1:], strict=True):
            empty: Any = [] if following.isdecimal() else {}
            if isinstance(table, list):
                table += [{} for _ in range(int(step) + 1 - len(table))]
                table = table[int(step)]
            else:
                table = table.setdefault(step, empty)
        table[name] = value
        if assumed:
            table.setdefault("assumed", []).append(name)
        self.sources[path] = Source(
            "model", element.GlobalId if element else None, Message(f"model.how.{how}", None, **args)
        )

    def warn(self, key: str, path: str | None = None, /, **args: object) -> None:
        if (message := Message(key, path=path, **args)) not in self.warnings:
            self.warnings.append(message)

    def ask(self, path: str, key: str, example: Any, /, choices: Sequence[Any] = (), **args: object) -> None:
        """Bar a pass until an overlay gives `path`, as `example` would. A path is asked for once."""
        if all(question.path != path for question in self.questions):
            self.questions.append(Question(path, Message(key, path=path, **args), example, choices))

    def installation(self, file: str) -> Installation:
        return Installation(
            self.data, self.sources, tuple(self.warnings), file=file, questions=tuple(self.questions)
        )
