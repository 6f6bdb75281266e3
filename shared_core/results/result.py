"""The result of checking one installation."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal

from pydantic import BaseModel, ConfigDict, Field, SkipValidation

from shared_core.base.version import FORMAT
from shared_core.case.installation import Installation, Source
from shared_core.case.paths import Data, describe, is_within, leaves
from shared_core.case.question import Question
from shared_core.case.tables.approval import ITEMS, ItemId
from shared_core.case.tables.root import Case
from shared_core.case.tables.table import identifier
from shared_core.results.exhibits import Exhibit, Leaflet, Step, label_text
from shared_core.results.reader import is_note
from shared_core.text import Language, Message, is_known, number, say

Status = Literal["pass", "fail", "incomplete"]
ItemStatus = Status | Literal["not_checked", "not_applicable"]
Basis = Literal["text", "quoted", "summary", "derived"]
Working = Callable[[], Sequence[Step]]

_DIGITS = {
    "m": 2,
    "m/s": 2,
    "mm": 0,
    "cm²": 1,
    "min": 0,
    "°": 0,
    "ppm": 0,
    "mg/MJ": 0,
    "m²·K/W": 2,
    "kg": 2,
    "g/m³": 2,
    "% CO₂": 2,
    "": 2,
}


def citation(clause: str, language: Language) -> str:
    """
    >>> citation("T 2919, Table 1", "de")
    'T 2919, Tabelle 1'
    """
    return clause.replace("Table ", say("result.table", language) + " ")


class Check(BaseModel):
    """One condition. `margin` is positive when it holds; a yes-or-no check has value 1 or 0, margin ±1."""

    model_config = ConfigDict(frozen=True, allow_inf_nan=False, defer_build=True)

    id: str
    load: str | None = None
    """`nominal`, `part_load` or `measured`."""
    subject: str | None = None
    """What tells checks of one id and load apart: the path of a wall, a run or a further fuel."""
    status: Status
    value: float | None = None
    limit: float | None = None
    margin: float | None = None
    unit: str = ""
    clause: str
    relation: Literal["at_least", "at_most", "yes"] | None = None
    basis: Basis | None = None
    """How well a legal source is known."""
    subject_label: Any = Field(default=None, exclude=True)
    compared: Any = Field(default=None, exclude=True)
    """Of a yes-or-no check, what is there and what is needed: two `Label`s."""
    working: SkipValidation[Working | None] = Field(default=None, exclude=True, repr=False)

    @property
    def identity(self) -> tuple[str, str | None, str | None]:
        return self.id, self.load, self.subject

    @property
    def name(self) -> Message:
        is_reading = self.load == "measured" and self.id.startswith("rules.")
        load = Message(f"result.load.{'readings' if is_reading else self.load}") if self.load else None
        details = [detail for detail in (self.subject_label, load) if detail]
        return (
            Message("result.qualified", name=Message(self.id), details=details)
            if details
            else Message(self.id)
        )

    def title(self, language: Language) -> str:
        """Such as "Draught (part load)"."""
        return self.name.text(language)

    def source(self, language: Language) -> str:
        """The clause, with its words in the reader's language."""
        key = f"result.clause.{identifier(self.clause)}"
        text = say(key, language) if is_known(key) else citation(self.clause, language)
        return f"{text} ({say(f'rules.basis.{self.basis}', language)})" if self.basis else text

    def figures(self, language: Language) -> tuple[str, str, str]:
        """Value, limit (without its ≥ or ≤) and margin as shown, each with its unit; empty if unknown."""
        if self.value is None or self.limit is None or self.margin is None:
            return "", "", ""
        if self.compared:
            found, needed = (label_text(label, language) for label in self.compared)
            return found, needed, ""
        if self.relation == "yes":
            return say("result.yes" if self.value else "result.no", language), say("result.yes", language), ""
        digits = _DIGITS.get(self.unit, 1)
        while self.margin < 0 and digits < 4 and round(self.margin, digits) == 0:
            digits += 1
        value, limit = (
            f"{number(x, language, digits)} {self.unit}".strip() for x in (self.value, self.limit)
        )
        margin = ("-" if self.margin < 0 else "+") + number(abs(self.margin), language, digits)
        return value, limit, f"{margin} {'K' if self.unit == '°C' else self.unit}".strip()

    def outcome(self, language: Language) -> str:
        """In a few words: the margin, else what is there and what is needed, else the status."""
        value, limit, margin = self.figures(language)
        if self.compared:
            return f"{value}, {say('checklist.needed', language, needed=limit)}"
        return margin or say(f"result.status.{self.status}", language)

    def steps(self) -> Sequence[Step]:
        return self.working() if self.working else ()

    def as_json(self) -> Data:
        words = dict(zip(("found", "needed"), self.figures("en"), strict=False)) if self.compared else {}
        return self.model_dump() | words


@dataclass(frozen=True)
class NotChecked:
    """Something that was not looked at. `id` is the catalogue key of its name."""

    id: str
    reason: Message
    """Its `path`, if any, is the input that would switch the check on."""
    item: ItemId | None = None
    """The item of the checklist that stays open for it. None for a detail, which leaves its item judged."""
    further: tuple[str, ...] = ()
    """Inputs that it needs besides the reason's."""

    def text(self, language: Language = "en") -> str:
        """Name, reason and input in one line."""
        remedy = [say("result.switch_on", language, path=self.reason.path)] if self.reason.path else []
        return " ".join([f"{say(self.id, language)}:", self.reason.text(language), *remedy])

    def statement(self, language: Language) -> str:
        """Name and reason, for a reader of paper."""
        return f"{say(self.id, language)}: {self.reason.statement(language)}"

    def as_json(self) -> Data:
        return {"id": self.id, "reason": self.reason.text(), "input": self.reason.path, "text": self.text()}


@dataclass(frozen=True)
class Item:
    """One of the things that an approval asks about."""

    id: ItemId
    status: ItemStatus
    checks: Sequence[Check]
    remarks: Sequence[Message]
    """Why it is open or does not apply, or whose word settled it."""
    inputs: Sequence[str]
    """The paths of what would have it judged, where it is not checked."""

    @property
    def name(self) -> Message:
        return item_name(self.id)

    @property
    def is_checked(self) -> bool:
        return self.status not in ("incomplete", "not_checked")

    def remark(self, language: Language) -> str:
        return " ".join(remark.text(language) for remark in self.remarks)


def extent_of(checked: int) -> Message:
    """
    >>> extent_of(9).text()
    '9 of 14 items checked'
    """
    return Message("checklist.extent", checked=checked, items=len(ITEMS))


def item_name(id: str) -> Message:
    return Message(f"checklist.item.{id}")


class Result(BaseModel):
    """Every check of one installation, with all that is needed to follow it."""

    model_config = ConfigDict(frozen=True, defer_build=True)

    name: str
    verdict: Status
    checks: SkipValidation[list[Check]]
    values: SkipValidation[dict[str, Any]]
    missing: SkipValidation[list[str]]
    warnings: SkipValidation[list[Message]]
    not_checked: SkipValidation[list[NotChecked]]
    unused: SkipValidation[list[str]]
    """The paths of stated values that no check read."""
    preliminary: bool
    """Whether it rests on a typical appliance, on defaults for a data sheet, or on a proposed flue."""
    rests_on_class: bool
    installation: SkipValidation[Installation] = Field(repr=False)
    filled: SkipValidation[Case] = Field(repr=False)
    """The case as the methods got it: filled from defaults, catalogues and the corner that governs."""
    ask: SkipValidation[Callable[[], list[Question]]] = Field(repr=False)
    list_items: SkipValidation[Callable[[], list[Item]]] = Field(repr=False)
    ask_further: SkipValidation[Callable[["Result"], dict[ItemId, list[Question]]]] = Field(repr=False)
    defaults: SkipValidation[dict[str, Source]] = Field(repr=False)
    """What the methods put in for keys that the case does not give."""
    editions: SkipValidation[list[Message]] = Field(repr=False)
    departures: SkipValidation[list[Message]] = Field(repr=False)
    """Where the calculation leaves its sources' printed text, as far as that touched this result."""
    exhibit_makers: SkipValidation[list[Callable[[], Iterable[Exhibit]]]] = Field(repr=False)
    leaflet_makers: SkipValidation[list[Callable[[], Leaflet]]] = Field(repr=False)
    figures: SkipValidation[list[Message]] = Field(repr=False)
    """Those that judge nothing, such as an efficiency."""

    @property
    def case(self) -> Case:
        return self.installation.case

    @property
    def elements(self) -> list[str]:
        return self.case.elements or []

    @cached_property
    def sources(self) -> dict[str, Source]:
        return self.installation.all_sources() | self.defaults

    @cached_property
    def questions(self) -> list[Question]:
        """What to ask next, the most important first. Only one for a guessed figure lets a pass stand."""
        return self.ask()

    @cached_property
    def checklist(self) -> list[Item]:
        """Every item, always and in one order."""
        return self.list_items()

    @property
    def complete(self) -> bool:
        return all(item.is_checked for item in self.checklist)

    @cached_property
    def further_questions(self) -> dict[ItemId, list[Question]]:
        """By item, those that would complete the list. They may be left."""
        return self.ask_further(self)

    @property
    def all_questions(self) -> list[Question]:
        return [*self.questions, *(one for group in self.further_questions.values() for one in group)]

    @property
    def details_left(self) -> list[NotChecked]:
        """What was not looked at, beyond what the checklist says."""
        return [entry for entry in self.not_checked if entry.item is None]

    @property
    def items_checked(self) -> int:
        return sum(item.is_checked for item in self.checklist)

    def extent(self) -> Message:
        return extent_of(self.items_checked)

    def unused_labels(self, language: Language) -> list[str]:
        """`unused` for people, a table once for all its values. Empty while gaps keep checks from running."""
        if any(check.status == "incomplete" for check in self.checks):
            return []
        unused = set(self.unused)
        read = [path for path, _ in leaves(self.case.as_data()) if path not in unused and not is_note(path)]

        def widest(path: str) -> str:
            parent = path.rpartition(".")[0]
            alone = sum(is_within(other, parent) for other in unused) == 1
            whole = parent and not alone and not any(is_within(other, parent) for other in read)
            return widest(parent) if whole else path

        return [describe(path, language) for path in dict.fromkeys(map(widest, self.unused))]

    def exhibits(self) -> list[Exhibit]:
        return [exhibit for make in self.exhibit_makers for exhibit in make()]

    def as_json(self) -> Data:
        """One entry of `installations` in the JSON output; the same in every language."""
        return {
            "name": self.name,
            "elements": self.elements,
            "verdict": self.verdict,
            "checks": [check.as_json() for check in self.checks],
            "values": self.values,
            "case": {"format": FORMAT, **self.case.as_data()},
            "sources": {path: source.as_json() for path, source in self.sources.items()},
            "missing": self.missing,
            "warnings": [warning.text() for warning in self.warnings],
            "questions": [question.as_json() for question in self.questions],
            "not_checked": [entry.as_json() for entry in self.not_checked],
            "unused": self.unused,
            "preliminary": self.preliminary,
            "checklist": [self._item_as_json(item) for item in self.checklist],
            "complete": self.complete,
        }

    def _item_as_json(self, item: Item) -> Data:
        return {
            "id": item.id,
            "status": item.status,
            "checks": list(dict.fromkeys(check.id for check in item.checks)),
            "remark": item.remark("en"),
            "questions": [question.as_json() for question in self.further_questions.get(item.id, ())],
        }


def worst(statuses: Iterable[Status]) -> Status:
    """A failure outranks a gap, and nothing checked is no pass.

    >>> worst(["pass", "incomplete", "fail"]), worst([])
    ('fail', 'incomplete')
    """
    found = set(statuses)
    return "fail" if "fail" in found else "pass" if found == {"pass"} else "incomplete"
