"""National rules: where the outlet may stand, limits on readings, and the `provisions` of an approval.

A case enters; checks, what was not checked, cures and a drawing of the roof leave. Start with
`countries/fr.py`, the shortest rule set, then `requirements.py`. `judging.py` writes a ruling on the sheet.
Whoever tries many places, as a design does, calls `read_plant` once and `shortfall_m` for each.
"""

from collections.abc import Iterable
from functools import cache
from importlib import import_module
from typing import TYPE_CHECKING

from shared_core.case.tables.flue import SHARED_WITH
from shared_core.case.tables.outlet import Outlet
from shared_core.case.tables.root import Case
from shared_core.methods.rules import provisions
from shared_core.methods.rules.plant import Plant, read_plant
from shared_core.methods.rules.requirements import Practice, Source, StoveDistances
from shared_core.results.protocol import Dimension, Ladder
from shared_core.results.result import Check, Result
from shared_core.results.sheet import Sheet
from shared_core.text import Message

if TYPE_CHECKING:
    from shared_core.methods.rules.section import RoofLine

__all__ = [
    "Plant",
    "Practice",
    "Source",
    "StoveDistances",
    "cures",
    "dimensions",
    "practice",
    "provisions",
    "provisions_of",
    "read_plant",
    "roof_line",
    "run",
    "shortfall_m",
]

# Most cases name no rule set, so the rule sets are imported only where one is used.


def run(case: Case, sheet: Sheet) -> None:
    if case.flue and (names := case.flue.shared_with):
        # Only "none" settles it, and that is for the user to say: the example leaves the list as it is.
        sheet.ask(SHARED_WITH, "questions.shared", names, (names, []), names=tuple(names))
    if case.flue and case.flue.outlet:
        _judge_slab(case.flue.outlet, sheet)
    site = case.site
    if site and site.rules:
        from shared_core.methods.rules import judging

        judging.judge(case, site.rules, sheet)
    elif site and site.suggested_rules:
        country = Message(f"keys.site.Site.rules.choices.{site.suggested_rules}")
        sheet.leave("outlet", "rules.outlet", "rules.skip.suggested", "site.rules", country=country)
    else:
        sheet.leave("outlet", "rules.outlet", "rules.skip.no_rule_set", "site.rules")


def _judge_slab(outlet: Outlet, sheet: Sheet) -> None:
    """In any country, while the outlet's height is measured from a slab that may be a floor."""
    estimates = outlet.assumed or ()
    if "above_ridge_m" not in estimates or outlet.slab_is_roof is not False:
        return
    if "slab_is_roof" in estimates:
        sheet.ask("flue.outlet.slab_is_roof", "rules.ask.slab_is_roof", False, (True, False))
    else:
        sheet.holds("rules.outlet_over_top_storey", False, "EN 13384-1, 5.10.4")
        sheet.warn("rules.roof_missing", "flue.outlet.above_ridge_m")


@cache
def provisions_of(rules: str | None) -> provisions.Provisions:
    """What a country asks for an approval; with none chosen, nothing."""
    module = rules and import_module(f"{__name__}.countries.{rules}_approval")
    return module.PROVISIONS if module else provisions.Provisions()


def practice(rules: str | None) -> Practice:
    """What a country's trade asks of the parts of a flue, and of a stove that has no data sheet.

    >>> practice("england").bare_pipe_mm(180), practice(None).bare_pipe_mm(180)
    (540, 400)
    """
    if rules is None:
        return Practice()
    from shared_core.methods.rules.countries import rule_set

    return getattr(rule_set(rules), "PRACTICE", Practice())


def shortfall_m(rules: str, plant: Plant, outlet: Outlet) -> float | None:
    """How much higher the outlet must be to be lawful; negative if it may be lower by that much.

    None if no height can be shown to be lawful at this place, and -inf if the rule set does not cover the
    plant. Openings, structures and neighbours count as far as they are listed.

    >>> outlet = Outlet(above_ridge_m=0.1, ridge_distance_m=2, roof_pitch_deg=40)
    >>> shortfall_m("fr", Plant("wood", burns_solid=True, output_kw=8), outlet)
    0.3
    """
    from shared_core.methods.rules.countries import ruling_for

    return ruling_for(rules, plant, outlet).shortfall_m


def roof_line(outlet: Outlet) -> "RoofLine | None":
    """The cut through the outlet's roof, for whoever draws it. It needs no rule set."""
    from shared_core.methods.rules import section

    return section.roof_line(outlet)


def cures(case: Case, result: Result, failed: Check) -> Iterable[Ladder]:
    if not (failed.id.startswith("rules.outlet") and case.flue and case.site and case.site.rules):
        return ()
    from shared_core.methods.rules.curing import ladders

    return ladders(case.flue, case.site.rules, read_plant(case, result.values))


def dimensions(case: Case, result: Result) -> Iterable[Dimension]:
    return ()
