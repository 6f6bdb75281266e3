"""Running every method that a case calls for."""

from collections.abc import Iterator
from pathlib import PurePath

from shared_core.case.fill import filled
from shared_core.case.installation import Installation
from shared_core.case.tables.root import Case
from shared_core.case.tables.table import Table
from shared_core.engine.questions import questions_for
from shared_core.engine.registry import methods_for
from shared_core.results.result import Result, Status, worst
from shared_core.results.sheet import NoConvergence, Sheet
from shared_core.text import Message


def as_installation(case: Case | Installation) -> Installation:
    if isinstance(case, Installation):
        return case
    installation = Installation(case.as_data())
    vars(installation)["case"] = case  # It is valid already.
    return installation


def check(case: Case | Installation) -> Result:
    """Every check that the case allows. Raises `InputError` for input that cannot be calculated."""
    installation = as_installation(case)
    sheet = Sheet(warnings=list(installation.warnings), questions=list(installation.questions))
    with installation.naming_files():
        complete = filled(installation.case)
        for method in methods_for(complete):
            try:
                method.run(complete, sheet)
            except NoConvergence as error:
                sheet.warn("result.no_convergence", clause=str(error))
                sheet.incomplete("result.iteration", "", str(error))
    if not sheet.checks and not sheet.missing:
        sheet.missing += ["appliance.fuel", "flue.chimney"]
    _warn_of_estimates(complete, sheet)
    missing = list(dict.fromkeys([*sheet.missing, *(question.path for question in sheet.questions)]))
    gaps: list[Status] = ["incomplete"] if missing else []
    return Result(
        name=complete.name or PurePath(installation.file or "").stem,
        verdict=worst([*gaps, *(entry.status for entry in sheet.checks)]),
        checks=sheet.checks,
        values=sheet.values,
        missing=missing,
        questions=questions_for(sheet.questions, missing),
        not_checked=sheet.not_checked,
        unused=[],
        preliminary=bool(complete.flue and complete.flue.proposed),
        warnings=sheet.warnings,
        installation=installation,
        defaults=sheet.defaults,
        editions=[Message(key) for key in sheet.editions],
        departures=[Message(key) for key in sheet.departures],
        exhibit_makers=sheet.exhibit_makers,
    )


def _warn_of_estimates(case: Case, sheet: Sheet) -> None:
    explained = {warning.path for warning in sheet.warnings}
    if paths := [path for path in _estimates(case, "") if path not in explained]:
        sheet.warn("result.estimates", keys=tuple(paths))


def _estimates(table: Table, path: str) -> Iterator[str]:
    values = vars(table)
    for name in table.assumed or ():
        if values.get(name) is not None:
            yield path + name
    for name in table.model_fields_set:
        value = values[name]
        if type(value) is list:
            for position, entry in enumerate(value):
                if hasattr(entry, "assumed"):
                    yield from _estimates(entry, f"{path}{name}.{position}.")
        elif hasattr(value, "assumed"):
            yield from _estimates(value, f"{path}{name}.")
