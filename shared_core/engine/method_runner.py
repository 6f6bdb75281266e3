"""Running the methods on one case, at each of its corners."""

from collections.abc import Iterator
from dataclasses import dataclass

from shared_core.base.errors import InputError
from shared_core.case.fill import filled
from shared_core.case.installation import Installation
from shared_core.case.paths import overlay_of
from shared_core.case.printed import ranges
from shared_core.case.tables.root import Case
from shared_core.case.visits import overruled
from shared_core.engine import typical
from shared_core.engine.corners import Corner, range_ends, with_values, worst_of
from shared_core.engine.plausibility import question_figures
from shared_core.engine.registry import methods_for
from shared_core.engine.unread import Unread, survey
from shared_core.results.reader import watched
from shared_core.results.result import Status, worst
from shared_core.results.sheet import NoConvergence, Sheet

_OF_THE_FLUE_GAS = ("rules.draught", "rules.overpressure", "rules.co", "rules.flue_loss")
"""An inspection with none of these readings has not looked at the fire."""


@dataclass(frozen=True)
class Worked:
    installation: Installation
    case: Case
    """Filled in, at the corner that governs."""
    sheet: Sheet
    unread: list[Unread]
    rests_on_class: bool

    @property
    def verdict(self) -> Status:
        gaps: list[Status] = ["incomplete"] if self.sheet.missing or self.sheet.questions else []
        return worst([*gaps, *(entry.status for entry in self.sheet.checks)])

    @property
    def guesses(self) -> list[str]:
        """The paths of the data sheet's figures that are only defaults. A class stands in for all of them."""
        return [] if self.rests_on_class else list(self.sheet.guesses)

    def given(self, values: typical.Values) -> "Worked | None":
        """The same with these values laid over it, or None if that makes the case impossible."""
        try:
            return work_out(self.installation.overlaid(Installation(overlay_of(values))))
        except InputError:
            return None


def work_out(installation: Installation) -> Worked:
    with installation.naming_files():
        corners, unread = zip(*_corners(installation), strict=True)
    corner = worst_of(corners)
    if rests_on_class := typical.rests_on_class(corner.stand_in):
        typical.qualify(corner.case, corner.sheet)
    if corner.case.is_only_inspected:
        corner.sheet.missing += _lacking_for_readings(corner.case, corner.sheet)
    if not corner.sheet.checks and not corner.sheet.missing:
        corner.sheet.missing += ["appliance.fuel", "flue.chimney"]
    never_read = [entry for entry in unread[0] if all(entry in others for others in unread[1:])]
    return Worked(installation, corner.case, corner.sheet, never_read, rests_on_class)


def _lacking_for_readings(case: Case, sheet: Sheet) -> list[str]:
    if not (case.appliance and case.appliance.fuel):
        return ["appliance.fuel"]
    is_judged = any(check.id.startswith(_OF_THE_FLUE_GAS) for check in sheet.checks)
    return [] if is_judged else ["measured.draught_pa"]


def _corners(installation: Installation) -> Iterator[tuple[Corner, list[Unread]]]:
    """Mostly there is one. Each comes with the stated values that were not read."""
    common = Sheet(warnings=list(installation.warnings), questions=list(installation.questions))
    stated = installation.case
    common.warnings += overruled(installation.plain) if stated.visits else ()
    whole = filled(stated)
    question_figures(stated, whole, common)
    for ends in range_ends(ranges(whole), common):
        at_ends = with_values(whole, ends)
        for stand_in in typical.stand_ins(at_ends.appliance, common) if at_ends.appliance else [{}]:
            stand_in = stand_in | typical.usual_pipe(at_ends, stand_in)
            complete = with_values(at_ends, stand_in, assumed=True)
            sheet = Sheet(
                missing=[*common.missing], warnings=[*common.warnings], questions=[*common.questions]
            )
            if stand_in and at_ends.appliance:
                typical.note_stand_in(at_ends.appliance, stand_in, sheet)
            yield Corner(ends, stand_in, complete, sheet), _run_methods(stated, complete, sheet)


def _run_methods(stated: Case, complete: Case, sheet: Sheet) -> list[Unread]:
    case = watched(complete)
    for method in methods_for(complete):
        try:
            method.run(case, sheet)
        except NoConvergence as error:
            sheet.warn("result.no_convergence", clause=str(error))
            sheet.incomplete("result.iteration", "", str(error))
    found = survey(stated, case)
    explained = {warning.path for warning in sheet.warnings} if found.estimates else ()
    if paths := [path for path in found.estimates if path not in explained and path not in sheet.defaults]:
        sheet.warn("result.estimates", keys=tuple(paths))
    return found.unread
