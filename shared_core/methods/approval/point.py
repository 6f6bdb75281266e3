"""Writing one item of the checklist on the sheet."""

from typing import Any, Unpack

from shared_core.case.paths import key_at
from shared_core.case.question import wording
from shared_core.case.tables.approval import ItemId
from shared_core.methods.approval.facts import Facts
from shared_core.methods.rules import Source
from shared_core.results.result import NotChecked, item_name
from shared_core.results.sheet import Details
from shared_core.text import Message

MAKER, CONFIRMED, SPECIFIED = "Data sheet", "Confirmed", "Specification"
_DIGITS = 6


class Point:
    """A check's `name` is the end of its id, and a `reason` a key under `approval.why`."""

    def __init__(self, facts: Facts, item: ItemId) -> None:
        self.facts, self.sheet, self.item = facts, facts.sheet, item

    def at_least(
        self,
        name: str,
        value: float,
        limit: float,
        unit: str,
        source: Source | str,
        **details: Unpack[Details],
    ) -> bool:
        figures = round(value, _DIGITS), round(limit, _DIGITS)
        return self.sheet.at_least(self._id(name), *figures, unit, _clause(source, details), **details)

    def at_most(
        self,
        name: str,
        value: float,
        limit: float,
        unit: str,
        source: Source | str,
        **details: Unpack[Details],
    ) -> bool:
        figures = round(value, _DIGITS), round(limit, _DIGITS)
        return self.sheet.at_most(self._id(name), *figures, unit, _clause(source, details), **details)

    def holds(self, name: str, condition: bool, source: Source | str, **details: Unpack[Details]) -> bool:
        return self.sheet.holds(self._id(name), condition, _clause(source, details), **details)

    def ask(self, name: str, source: Source | str, path: str, hazard: Message, example: Any) -> None:
        """Bar a pass. The example is the answer that does not clear the hazard."""
        details, key = Details(), key_at(path)
        assert key
        self.sheet.incomplete(self._id(name), "", _clause(source, details), **details)
        choices = (True, False) if key.kind == "flag" else key.choices
        question = wording(path)
        self.sheet.ask(path, "approval.ask", example, choices, hazard=hazard, question=question)

    def leave(self, reason: str | Message, path: str | None = None, *further: str) -> None:
        """The item stays unchecked until these inputs are given."""
        said = reason if isinstance(reason, Message) else Message(f"approval.why.{reason}")
        entry = NotChecked(item_name(self.item).key, Message(said.key, path, **said.args), self.item, further)
        self.sheet.list_once(entry)

    def skip(self, name: str, reason: str, path: str | None = None, /, **args: object) -> None:
        """A detail, which leaves the item judged."""
        self.sheet.skip(self._id(name), f"approval.why.{reason}", path, **args)

    def waive(self, reason: str) -> None:
        self.sheet.waive(self.item, f"approval.why.{reason}")

    def confirmed(self) -> bool:
        """Whether the user has given a word on the item, which is then its check."""
        word = getattr(self.facts.said.confirmed, self.item)
        if word is not None and all(check.id != self._id("confirmed") for check in self.sheet.checks):
            self.holds("confirmed", word, CONFIRMED)
        return word is not None

    def unruled(self, hazard: Message | None = None, *instead: str) -> None:
        """We hold no rule: the user's word settles it, or the figures that are asked for `instead`."""
        if self.confirmed():
            return
        if self.facts.rules:
            self.leave("no_rule", *instead, f"confirmed.{self.item}")
        else:
            self.leave(Message("rules.skip.no_rule_set"), "site.rules")
        if hazard:
            self.sheet.warn(f"approval.{'unjudged' if self.facts.rules else 'no_country'}", hazard=hazard)

    def disputed(self, name: str, source: Source, hazard: Message) -> None:
        """One reading of the rule forbids it, so only whoever approves it can say."""
        if not self.confirmed():
            self.ask(name, source, f"confirmed.{self.item}", hazard, False)

    def _id(self, name: str) -> str:
        return f"approval.{self.item}.{name}"


def hazard(name: str, /, **args: object) -> Message:
    return Message(f"approval.hazard.{name}", None, **args)


def choice(path: str, value: str) -> Message:
    key = key_at(path)
    assert key
    return key.choice_label(value)


def _clause(source: Source | str, details: Details) -> str:
    """How well the source is known goes into the details."""
    if isinstance(source, str):
        return source
    details["basis"] = source.basis
    return source.clause
