"""The worksheet on which the methods write their checks, defaults and doubts."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any, TypedDict, TypeVar, Unpack

from shared_core.case.installation import Source
from shared_core.case.question import Question
from shared_core.case.tables.approval import ItemId
from shared_core.results.exhibits import Exhibit, Label, Leaflet
from shared_core.results.result import Basis, Check, NotChecked, Working
from shared_core.text import Message

T = TypeVar("T")
Span = tuple[float, float]


class NoConvergence(ArithmeticError):
    """An iteration did not settle, so its numbers must not be used."""


class Details(TypedDict, total=False):
    load: str | None
    subject: str | None
    subject_label: Label | None
    working: Working | None
    basis: Basis | None
    compared: tuple[Label, Label] | None


@dataclass(slots=True)
class Sheet:
    """Ids of checks and keys of messages are catalogue keys. Working and exhibits are made only if shown."""

    checks: list[Check] = field(default_factory=list)
    values: dict[str, Any] = field(default_factory=dict)
    missing: list[str] = field(default_factory=list)
    """One entry each time that a gap is met, so a method can tell whether reading its input added any."""
    warnings: list[Message] = field(default_factory=list)
    questions: list[Question] = field(default_factory=list)
    not_checked: list[NotChecked] = field(default_factory=list)
    waived: dict[ItemId, Message] = field(default_factory=dict)
    """The items that demand nothing here, each with the reason."""
    defaults: dict[str, Source] = field(default_factory=dict)
    guesses: dict[str, Span | None] = field(default_factory=dict)
    """The figures of a data sheet for which a default stands in, each with its range in real appliances."""
    editions: dict[str, None] = field(default_factory=dict)
    departures: dict[str, None] = field(default_factory=dict)
    exhibit_makers: list[Callable[[], Iterable[Exhibit]]] = field(default_factory=list)
    leaflet_makers: list[Callable[[], Leaflet]] = field(default_factory=list)
    figures: list[Message] = field(default_factory=list)

    def need(self, path: str, value: T | None) -> T | None:
        """The value, noted as missing if there is none."""
        if value is None:
            self.missing.append(path)
        return value

    def standard(self, path: str, given: T | None, default: T, clause: str) -> T:
        """The given value, else the default that the source allows."""
        if given is not None:
            return given
        self.defaults[path] = Source("standard", how=clause, value=default)
        return default

    def assume(self, path: str, value: T, reason: str, /, **args: object) -> T:
        """An estimate from the unfavourable end of its range, with a warning that says so."""
        message = Message(reason, path=path, value=value, **args)
        if path not in self.defaults:
            self.defaults[path] = Source("assumed", how=message, value=value)
            self.warnings.append(message)
        return value

    def warn(self, key: str, /, path: str | None = None, **args: object) -> None:
        message = Message(key, path=path, **args)
        if message not in self.warnings:
            self.warnings.append(message)

    def ask(self, path: str, key: str, example: Any, /, choices: Sequence[Any] = (), **args: object) -> None:
        """Bar a pass until the user settles a contradiction or doubt, as `path` = `example` does."""
        self.questions.append(Question(path, Message(key, path=path, **args), example, choices))

    def skip(self, id: str, reason: str, path: str | None = None, /, **args: object) -> None:
        """Note that `id` was not looked at, why, and which input would switch it on."""
        self.list_once(NotChecked(id, Message(reason, path=path, **args)))

    def leave(self, item: ItemId, id: str, reason: str, path: str | None = None, /, **args: object) -> None:
        """As `skip`, for something without which the item of the checklist has not been checked."""
        self.list_once(NotChecked(id, Message(reason, path=path, **args), item))

    def waive(self, item: ItemId, reason: str, /, **args: object) -> None:
        """The item demands nothing here, unless another method judges it or leaves it open."""
        self.waived[item] = Message(reason, None, **args)

    def list_once(self, entry: NotChecked) -> None:
        for other in self.not_checked:
            if other.id == entry.id and other == entry:
                return
        self.not_checked.append(entry)

    def cite(self, key: str) -> None:
        """Name the edition that a method follows."""
        self.editions[key] = None

    def depart(self, key: str) -> None:
        """Note that a departure from the source's printed text touched this result."""
        self.departures[key] = None

    def show(self, make: Callable[[], Iterable[Exhibit]]) -> None:
        self.exhibit_makers.append(make)

    def hand_out(self, make: Callable[[], Leaflet]) -> None:
        self.leaflet_makers.append(make)

    def tell(self, key: str, /, **args: object) -> None:
        """A figure that judges nothing, and that every face shows with the checks."""
        self.figures.append(Message(key, None, **args))

    def at_least(
        self, id: str, value: float, limit: float, unit: str, clause: str, **details: Unpack[Details]
    ) -> bool:
        return self._judge(id, "at_least", value, limit, value - limit, unit, clause, details)

    def at_most(
        self, id: str, value: float, limit: float, unit: str, clause: str, **details: Unpack[Details]
    ) -> bool:
        return self._judge(id, "at_most", value, limit, limit - value, unit, clause, details)

    def holds(self, id: str, condition: bool, clause: str, **details: Unpack[Details]) -> bool:
        """A yes-or-no check."""
        return self._judge(id, "yes", float(condition), 1.0, 1.0 if condition else -1.0, "", clause, details)

    def incomplete(self, id: str, unit: str, clause: str, **details: Unpack[Details]) -> None:
        self.checks.append(Check(id=id, status="incomplete", unit=unit, clause=clause, **details))

    def _judge(
        self,
        id: str,
        relation: Any,
        value: float,
        limit: float,
        margin: float,
        unit: str,
        clause: str,
        details: Details,
    ) -> bool:
        self.checks.append(
            Check(
                id=id,
                status="pass" if margin >= 0 else "fail",
                value=value,
                limit=limit,
                margin=margin,
                unit=unit,
                clause=clause,
                relation=relation,
                **details,
            )
        )
        return margin >= 0
