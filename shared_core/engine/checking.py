"""Checking a case: the methods' findings, the questions that they leave, and the verdict."""

from functools import cached_property, partial
from pathlib import PurePath

from shared_core.case.installation import Installation
from shared_core.case.paths import Data
from shared_core.case.tables.root import Case
from shared_core.engine.asking import (
    ask_about_the_body,
    ask_about_the_outlet,
    ask_about_unread,
    further_questions,
    questions_for,
)
from shared_core.engine.checklist import checklist, list_the_rest
from shared_core.engine.guesses import weigh_guesses
from shared_core.engine.method_runner import work_out
from shared_core.results.result import Result
from shared_core.text import Message


class _Validated(Installation):
    """Made from a valid case. Its plain data, which would cost 2 % of a check, wait until they are needed."""

    @cached_property
    def data(self) -> Data:
        return self.case.as_data()


def as_installation(case: Case | Installation) -> Installation:
    if isinstance(case, Installation):
        return case
    if case.flue and case.flue.outlet and case.flue.outlet.chimney_rise_m is not None:
        return Installation(case.as_data())  # Its outlet may have moved.
    installation = _Validated({})
    del vars(installation)["data"]
    vars(installation)["case"] = case
    return installation


def check(case: Case | Installation) -> Result:
    """Every check that the case allows. Raises `InputError` for input that cannot be calculated."""
    installation = as_installation(case)
    worked = work_out(installation)
    sheet, complete = worked.sheet, worked.case
    weigh_guesses(worked)
    ask_about_the_outlet(worked)
    ask_about_the_body(worked)
    ask_about_unread(worked)
    list_the_rest(complete, sheet)
    return Result(
        name=complete.name or (PurePath(installation.file).stem if installation.file else ""),
        verdict=worked.verdict,
        checks=sheet.checks,
        values=sheet.values,
        missing=list(dict.fromkeys([*sheet.missing, *(question.path for question in sheet.questions)])),
        warnings=sheet.warnings,
        not_checked=sheet.not_checked,
        unused=[path for path, _ in worked.unread if _is_the_users(path, installation)],
        preliminary=bool(
            worked.rests_on_class or worked.guesses or (complete.flue and complete.flue.proposed)
        ),
        rests_on_class=worked.rests_on_class,
        installation=installation,
        filled=complete,
        ask=partial(questions_for, worked),
        list_items=partial(checklist, sheet),
        ask_further=further_questions,
        defaults=sheet.defaults,
        editions=[Message(key) for key in sheet.editions],
        departures=[Message(key) for key in sheet.departures],
        exhibit_makers=sheet.exhibit_makers,
        leaflet_makers=sheet.leaflet_makers,
        figures=sheet.figures,
    )


def _is_the_users(path: str, installation: Installation) -> bool:
    """A proposal states all that any rule may ask of it."""
    flue = installation.case.flue
    chosen = (flue and flue.proposed_values) or ()
    return installation.source_of(path).origin != "model" and not any(
        e.startswith(f"{path}=") for e in chosen
    )
