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
from shared_core.case.tables.root import Case
from shared_core.case.tables.table import identifier
from shared_core.results.exhibits import Exhibit, Leaflet, Step
from shared_core.results.reader import is_note
from shared_core.text import Language, Message, is_known, number, say

Status = Literal["pass", "fail", "incomplete"]
Basis = Literal["text", "quoted", "summary", "derived"]
Working = Callable[[], Sequence[Step]]

_DIGITS = {
    "m": 2,
    "m/s": 2,
    "mm": 0,
    "cm²": 0,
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
    working: SkipValidation[Working | None] = Field(default=None, exclude=True, repr=False)

    @property
    def identity(self) -> tuple[str, str | None, str | None]:
        return self.id, self.load, self.subject

    @property
    def name(self) -> Message:
        load = Message(f"result.load.{self.load}") if self.load else None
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

    def steps(self) -> Sequence[Step]:
        return self.working() if self.working else ()


@dataclass(frozen=True)
class NotChecked:
    """Something that was not looked at. `id` is the catalogue key of its name."""

    id: str
    reason: Message
    """Its `path`, if any, is the input that would switch the check on."""

    def text(self, language: Language = "en") -> str:
        """Name, reason and input in one line."""
        remedy = [say("result.switch_on", language, path=self.reason.path)] if self.reason.path else []
        return " ".join([f"{say(self.id, language)}:", self.reason.text(language), *remedy])

    def as_json(self) -> Data:
        return {"id": self.id, "reason": self.reason.text(), "input": self.reason.path, "text": self.text()}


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
            "checks": [check.model_dump() for check in self.checks],
            "values": self.values,
            "case": {"format": FORMAT, **self.case.as_data()},
            "sources": {path: source.as_json() for path, source in self.sources.items()},
            "missing": self.missing,
            "warnings": [warning.text() for warning in self.warnings],
            "questions": [question.as_json() for question in self.questions],
            "not_checked": [entry.as_json() for entry in self.not_checked],
            "unused": self.unused,
            "preliminary": self.preliminary,
        }


def worst(statuses: Iterable[Status]) -> Status:
    """A failure outranks a gap, and nothing checked is no pass.

    >>> worst(["pass", "incomplete", "fail"]), worst([])
    ('fail', 'incomplete')
    """
    found = set(statuses)
    return "fail" if "fail" in found else "pass" if found == {"pass"} else "incomplete"
