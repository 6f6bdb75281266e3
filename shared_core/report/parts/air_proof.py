"""The proof of combustion air, which a sweep files as a sheet of its own."""

from shared_core.report.canvas.drawing import MUTED
from shared_core.report.canvas.pages import LEFT, SMALL, Cell, Page, Pages
from shared_core.report.parts import details, identity, inputs
from shared_core.report.parts.checklist import remark_on
from shared_core.results.result import Result
from shared_core.text import Language, say

_OF_THE_ROOM = (
    "use", "volume_m3", "window", "linked_volume_m3", "air_", "airtight", "other_output_kw", "high_vent_cm2",
    "whole_house_ventilation", "extractor",
)  # fmt: skip
_INPUTS = (
    "site.rules", "site.air_proof", "appliance.fuel", "appliance.room_sealed", "appliance.nominal.output_kw",
    "appliance.max_fuel_kg", "air_supply.", "boiler.air_opening_cm2",
    *(f"room.{name}" for name in _OF_THE_ROOM),
)  # fmt: skip
_LINE_WIDTH = 70.0


def air_proof_pages(result: Result, language: Language) -> list[Page]:
    """None while nothing of the air has been judged."""
    item = next(item for item in result.checklist if item.id == "room_air")
    working = details.working_rows(item.checks, language, every=True)
    if not working:
        return []
    pages, title = Pages(), say("checklist.air_proof", language)
    pages.pages[-1].bookmarks.append(title)
    pages.heading(title)
    identity.write_in_full(pages, result, language)
    status = f"{item.name.text(language)}: {say(f'result.status.{item.status}', language)}"
    pages.subheading(status, colour=identity.COLOURS[item.status])
    if remark := remark_on(item, language):
        pages.paragraph(Cell(remark), SMALL)
    inputs.write_table(pages, inputs.input_rows(result, language, _INPUTS), language)
    pages.subheading(say("report.working", language))
    if any(check.id.startswith("approval.") and check.steps() for check in item.checks):
        pages.note(say("checklist.air_symbols", language))
        if "firing_kw" in result.values.get("stove", {}):
            pages.note(say("checklist.air_of_tiled", language))
    pages.table(None, working, details.WORKING_WIDTHS)
    pages.need(25)
    pages.y += 18
    pages.paper.line((LEFT, pages.y), (LEFT + _LINE_WIDTH, pages.y))
    pages.paper.label((LEFT, pages.y + 3), say("report.sign.installer", language), colour=MUTED, size=SMALL)
    return pages.pages
