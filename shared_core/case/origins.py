"""Where values came from, as written case files, reports and inspection files keep it.

Their table `origins` holds the model's own values. A value is from the model for as long as it equals the
model's, so one that is edited afterwards counts as entered.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

from shared_core.base.errors import refuse
from shared_core.case.paths import Data, is_within, key_at, leaves, value_at
from shared_core.case.question import Question
from shared_core.case.tables.root import ORIGINS
from shared_core.text import LANGUAGES, Message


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

    @classmethod
    def read(cls, table: Any) -> "Origins":
        kinds = {"model": dict, "overlay": list, "measured": list, "replaced": dict, "doubts": list}
        if isinstance(table, dict) and all(isinstance(v, kinds.get(name, ())) for name, v in table.items()):
            own = cls(**table)
            texts = [*own.overlay, *own.measured]
            for doubt in own.doubts:
                is_table = isinstance(doubt, dict) and isinstance(doubt.get("choices", []), list)
                texts += [doubt.get("path", ""), *map(doubt.get, LANGUAGES)] if is_table else [None]
            if all(isinstance(text, str) for text in texts):
                return own
        raise refuse("input.damaged_origins", ORIGINS)

    def as_data(self) -> Data:
        return {name: value for name, value in vars(self).items() if value}

    def from_model(self, data: Data) -> list[str]:
        """The paths whose values are the model's."""
        given = (*self.overlay, *self.measured)
        return [
            path
            for path, value in leaves(data)
            if value_at(self.model, path) == value and not any(is_within(path, other) for other in given)
        ]

    def open_doubts(self, data: Data) -> tuple[list[Message], list[Question]]:
        """The warnings and the questions about values that have not been changed since."""
        warnings, questions = [], []
        for doubt in self.doubts:
            path = doubt.get("path")
            text = Message("input.as_written", path=path, **{name: doubt[name] for name in LANGUAGES})
            if path and value_at(data, path) != doubt.get("value"):
                continue
            if path and doubt.get("question"):
                questions.append(Question(path, text, doubt.get("example"), doubt.get("choices", ())))
            else:
                warnings.append(text)
        return warnings, questions


def doubt_record(doubt: Message | Question, data: Data) -> Data:
    text = doubt.text if isinstance(doubt, Question) else doubt
    record: Data = {"path": doubt.path, "value": value_at(data, doubt.path) if doubt.path else None}
    if isinstance(doubt, Question):
        record |= {"question": True, "example": doubt.example, "choices": list(doubt.choices) or None}
    record |= {language: text.text(language) for language in LANGUAGES}
    return {name: value for name, value in record.items() if value is not None}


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
        [doubt for doubt in own.doubts if doubt.get("path") not in paths],
    ).as_data()
