"""Where values came from, as written case files, reports and inspection files keep it.

Their table `origins` holds the model's own values. A value is from the model for as long as it equals the
model's, so one that is edited afterwards counts as entered.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, get_args

from shared_core.base.errors import refuse
from shared_core.case.losses import Loss
from shared_core.case.paths import Data, is_within, join, leaves, value_at, with_parents
from shared_core.case.question import SET_ASIDE, Question
from shared_core.case.tables.root import ORIGINS
from shared_core.case.tables.section import Fitting
from shared_core.text import Message
from shared_core.text.stored import dump_message, load_message

Known = Literal["whole", "part", "doubtful"]
"""Which of a model's own values are known: all; those that nobody replaced; or those, but not surely."""
_KINDS: dict[str, tuple[Any, Any]] = {
    "model": (dict, object),
    "overlay": (list, str),
    "measured": (list, str),
    "replaced": (dict, dict),
    "doubts": (list, dict),
    "known": (str, str),
    "followed": (dict, object),
    "place": (list, int | float),
    "centres": (dict, list),
    "orders": (dict, list),
    "lost": (list, dict),
}
"""Of each key, its type and that of its items."""


@dataclass(frozen=True)
class Origins:
    model: Data | None = None
    overlay: list[str] = field(default_factory=list)
    """The paths that people gave, also where they repeat the model."""
    measured: list[str] = field(default_factory=list)
    replaced: Data = field(default_factory=dict)
    """This and the last four are those of `Installation`."""
    doubts: list[Data] = field(default_factory=list)
    """The reader's warnings and open questions, each with the value that it was about."""
    known: Known = "whole"
    followed: Data = field(default_factory=dict)
    """The outlet's figures that have moved with the chimney. Release 1.1.0 put them into `model`."""
    place: list[float] = field(default_factory=list)
    centres: Data = field(default_factory=dict)
    orders: Data = field(default_factory=dict)
    lost: list[Data] = field(default_factory=list)

    @classmethod
    def read(cls, table: Any) -> "Origins":
        if isinstance(table, dict) and all(_is_of_kind(name, value) for name, value in table.items()):
            origins = cls(**table)
            texts = [text for entries in origins.orders.values() for text in entries]
            texts += [doubt.get("path", "") for doubt in origins.doubts]
            texts += [loss.get(name, "") for loss in origins.lost for name in ("token", "earlier")]
            lists = [
                entry.get(name, [])
                for entry in (*origins.doubts, *origins.lost)
                for name in ("choices", "answers")
            ]
            is_plain = all(isinstance(text, str) for text in texts) and all(
                type(one) is list for one in lists
            )
            is_plain &= all(type(n) in (int, float) for centre in origins.centres.values() for n in centre)
            if is_plain and origins.known in get_args(Known):
                return origins
        raise refuse("input.damaged_origins", ORIGINS)

    def as_data(self) -> Data:
        return {name: value for name, value in vars(self).items() if value and value != "whole"}

    def from_model(self, data: Data) -> list[str]:
        """The paths whose values are the model's, wherever their entries have been moved."""
        given = {*self.overlay, *self.measured}
        return [
            path
            for path, value in leaves(data)
            if given.isdisjoint(with_parents(path))
            and value
            == self.followed.get(
                path, value_at(self.model, modelled_path(self.model, self.orders, path) or "")
            )
        ]

    def open_doubts(self, data: Data) -> tuple[list[Message], list[Question]]:
        """The warnings and the questions about values that have not been changed since."""
        warnings, questions = [], []
        for doubt in self.doubts:
            path = doubt.get("path")
            if path == SET_ASIDE and SET_ASIDE in self.replaced:
                continue
            if path and _about(data, path, doubt.get("example")) != doubt.get("value"):
                continue
            if path and doubt.get("question"):
                questions.append(Question(path, _text(doubt), doubt.get("example"), doubt.get("choices", ())))
            else:
                warnings.append(_text(doubt))
        return warnings, questions

    def losses(self) -> list[Loss]:
        """Release 1.1.0 kept their values under `replaced`, without their elements."""
        return [
            *(Loss(path, Message("questions.place", path), []) for path in self.replaced.get(SET_ASIDE, ())),
            *(
                Loss(loss.get("token", ""), _text(loss), loss.get("answers", []), loss.get("earlier", ""))
                for loss in self.lost
            ),
        ]


def entry_label(entry: Any) -> str:
    """What an entry of a list is known by: its GlobalId or, if it has none, what it is."""
    entry = Fitting.from_shorthand(entry)
    names = (
        entry.get(name) for name in ("element", "material", "kind", "name") if isinstance(entry, Mapping)
    )
    return str(next(filter(None, names), ""))


def entry_ids(entries: Any, order: Sequence[str] = ()) -> list[str]:
    """Of each entry its label, which part of those with that label it is, and of how many.

    `order` holds the ids that the first entries had before anything about them was changed.

    >>> entry_ids([{"element": "a"}, {"element": "a"}, {"kind": "tee"}])
    ['a/0/2', 'a/1/2', 'tee/0/1']
    """
    labels = [entry_label(entry) for entry in entries[len(order) :]] if isinstance(entries, list) else []
    ids = (f"{label}/{labels[:n].count(label)}/{labels.count(label)}" for n, label in enumerate(labels))
    return [*order, *(f"~{id}" if id in order else id for id in ids)]


def modelled_path(model: Data | None, orders: Mapping[str, Sequence[str]], path: str) -> str | None:
    """The path that this value has in the model, or None if a user added its entry."""
    if not orders:
        return path
    here = there = ""
    for step in path.split("."):
        position = step
        if here in orders and step.isdecimal():
            ids, order = entry_ids(value_at(model, there)), orders[here]
            if int(step) >= len(order) or order[int(step)] not in ids:
                return None
            position = str(ids.index(order[int(step)]))
        here, there = join(here, step), join(there, position)
    return there


def doubt_record(doubt: Message | Question, data: Data) -> Data:
    text = doubt.text if isinstance(doubt, Question) else doubt
    example = doubt.example if isinstance(doubt, Question) else None
    record: Data = {"path": doubt.path, "value": _about(data, doubt.path, example) if doubt.path else None}
    if isinstance(doubt, Question):
        record |= {"question": True, "example": doubt.example, "choices": list(doubt.choices) or None}
    return {name: value for name, value in record.items() if value is not None} | dump_message(text)


def loss_record(loss: Loss) -> Data:
    return {"token": loss.token, "answers": loss.answers, "earlier": loss.earlier} | dump_message(loss.text)


def is_answered(path: str | None, example: Any, changed: Sequence[str]) -> bool:
    """Whether giving these paths answers a question. One about a table ends with a key of its example."""
    if path is None or any(is_within(path, parent) for parent in changed):
        return path is not None
    parts = [f"{path}.{name}" for name in example] if isinstance(example, Mapping) else [path]
    return not isinstance(example, list) and any(
        is_within(given, part) for given in changed for part in parts
    )


def _is_of_kind(name: str, value: Any) -> bool:
    kind, item = _KINDS.get(name, (type(None), object))
    return isinstance(value, kind) and all(
        isinstance(entry, item) for entry in (value.values() if isinstance(value, dict) else value or ())
    )


def _text(record: Data) -> Message:
    if text := load_message(record):
        return text
    raise refuse("input.damaged_origins", ORIGINS)


def _about(data: Data, path: str, example: Any) -> Any:
    """The value whose change ends a doubt; of a table, only the keys that the example has."""
    value = value_at(data, path)
    if isinstance(value, dict) and isinstance(example, Mapping):
        return {name: item for name, item in value.items() if name in example}
    return value
