"""Where values came from, as written case files, reports and inspection files keep it.

Their table `origins` holds the model's own values. A value is from the model for as long as it equals the
model's, so one that is edited afterwards counts as entered.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import accumulate
from typing import Any, Literal, get_args

from shared_core.base.errors import refuse
from shared_core.case.paths import Data, is_within, join, key_at, leaves, value_at
from shared_core.case.question import Question
from shared_core.case.tables.root import ORIGINS
from shared_core.text import LANGUAGES, Message

Known = Literal["whole", "part", "doubtful"]
"""Which of a model's own values are known: all; those that nobody replaced; or those, but not surely."""


@dataclass(frozen=True)
class Origins:
    model: Data | None = None
    overlay: list[str] = field(default_factory=list)
    """The paths that people gave, also where they repeat the model."""
    measured: list[str] = field(default_factory=list)
    replaced: Data = field(default_factory=dict)
    """See `Installation.replaced`."""
    doubts: list[Data] = field(default_factory=list)
    """The reader's warnings and open questions, each with the value that it was about."""
    known: Known = "whole"

    @classmethod
    def read(cls, table: Any) -> "Origins":
        kinds = {
            "model": dict,
            "overlay": list,
            "measured": list,
            "replaced": dict,
            "doubts": list,
            "known": str,
        }
        if isinstance(table, dict) and all(isinstance(v, kinds.get(name, ())) for name, v in table.items()):
            own = cls(**table)
            texts: list[Any] = [*own.overlay, *own.measured]
            for doubt in own.doubts:
                is_table = isinstance(doubt, dict) and isinstance(doubt.get("choices", []), list)
                texts += [doubt.get("path", ""), *map(doubt.get, LANGUAGES)] if is_table else [None]
            is_plain = all(isinstance(old, dict) for old in own.replaced.values())
            if is_plain and own.known in get_args(Known) and all(isinstance(text, str) for text in texts):
                return own
        raise refuse("input.damaged_origins", ORIGINS)

    def as_data(self) -> Data:
        return {name: value for name, value in vars(self).items() if value and value != "whole"}

    def from_model(self, data: Data) -> list[str]:
        """The paths whose values are the model's."""
        given = {*self.overlay, *self.measured}
        return [
            path
            for path, value in leaves(data)
            if value_at(self.model, path) == value and given.isdisjoint(_with_parents(path))
        ]

    def open_doubts(self, data: Data) -> tuple[list[Message], list[Question]]:
        """The warnings and the questions about values that have not been changed since."""
        warnings, questions = [], []
        for doubt in self.doubts:
            path = doubt.get("path")
            text = Message("input.as_written", path=path, **{name: doubt[name] for name in LANGUAGES})
            if path and _about(data, path, doubt.get("example")) != doubt.get("value"):
                continue
            if path and doubt.get("question"):
                questions.append(Question(path, text, doubt.get("example"), doubt.get("choices", ())))
            else:
                warnings.append(text)
        return warnings, questions


def doubt_record(doubt: Message | Question, data: Data) -> Data:
    text = doubt.text if isinstance(doubt, Question) else doubt
    example = doubt.example if isinstance(doubt, Question) else None
    record: Data = {"path": doubt.path, "value": _about(data, doubt.path, example) if doubt.path else None}
    if isinstance(doubt, Question):
        record |= {"question": True, "example": doubt.example, "choices": list(doubt.choices) or None}
    record |= {language: text.text(language) for language in LANGUAGES}
    return {name: value for name, value in record.items() if value is not None}


def is_answered(path: str | None, example: Any, changed: Sequence[str]) -> bool:
    """Whether giving these paths answers a question. One about a table ends with a key of its example."""
    if path is None or any(is_within(path, parent) for parent in changed):
        return path is not None
    parts = [f"{path}.{name}" for name in example] if isinstance(example, Mapping) else [path]
    return not isinstance(example, list) and any(is_within(own, part) for own in changed for part in parts)


def _with_parents(path: str) -> list[str]:
    return list(accumulate(path.split("."), join))


def _about(data: Data, path: str, example: Any) -> Any:
    """The value whose change ends a doubt; of a table, only the keys that the example has."""
    value = value_at(data, path)
    if isinstance(value, dict) and isinstance(example, Mapping):
        return {name: item for name, item in value.items() if name in example}
    return value


def after_entry(table: Any, changed: Iterable[str]) -> Any:
    """The table `origins` once these values have been entered. A list that is rearranged enters none."""
    paths = [path for path in changed if (key := key_at(path)) and not key.table and key.level != "hidden"]
    if not paths or not isinstance(table, Mapping):
        return table
    own = Origins.read(table)
    return Origins(
        own.model,
        list(dict.fromkeys([*own.overlay, *paths])),
        [path for path in own.measured if path not in paths],
        {path: old for path, old in own.replaced.items() if path not in paths},
        [doubt for doubt in own.doubts if not is_answered(doubt.get("path"), doubt.get("example"), paths)],
        own.known,
    ).as_data()
