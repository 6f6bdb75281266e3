"""The command `design`."""

from collections.abc import Iterator
from itertools import chain
from pathlib import Path
from typing import TYPE_CHECKING, Literal, NamedTuple

from bim_plugin.cli.console import Line, plain
from bim_plugin.cli.handlers import judged, write
from bim_plugin.cli.job import Job, Outcome
from bim_plugin.cli.wording import status_word
from shared_core import InputError, Installation
from shared_core.base.errors import refuse
from shared_core.case.paths import Data, overlay_of
from shared_core.text import Language, say

if TYPE_CHECKING:
    from bim_plugin.design import Proposal
    from shared_core.base.kinds import Kind

_UNCHECKED: Data = {
    "name": "",
    "checks": [],
    "missing": [],
    "warnings": [],
    "questions": [],
    "preliminary": True,
}
"""In the JSON, where no flue could be laid out to check."""


class Wishes(NamedTuple):
    """The options of `design` alone."""

    at: str | None
    room: str | None
    route: Literal["inside", "outside"] | None
    typical: str | None
    construction: str | None
    dxf: Path | None = None
    parts: Path | None = None


def run_design(wishes: Wishes, job: Job) -> Outcome:
    assert job.output
    point, typical, outputs, language = _point(wishes.at), wishes.typical, job.outputs(), job.language
    if point and wishes.room is not None:
        raise refuse("design.room_or_point")
    outputs.require(job.output, "model")
    further: dict[Kind, Path | None] = {"drawing": job.extra, "cad": wishes.dxf, "parts": wishes.parts}
    for kind, path in further.items():
        if path:
            outputs.require(path, kind)
    building, overlays = job.building()
    if wishes.construction is not None:
        overlays.append(Installation(overlay_of({"flue.section_defaults.construction": wishes.construction})))
    from bim_plugin.design import propose, roof_map
    from bim_plugin.plans.files import drawings_dxf, parts_csv
    from bim_plugin.plans.flue import flue_proposed
    from bim_plugin.plans.lists import as_json
    from bim_plugin.writeback.save import model_bytes

    proposal = propose(
        building,
        overlays,
        at=point,
        typical=typical,
        room=wishes.room,
        route=wishes.route,
        language=language,
        progress=job.progress,
    )
    outcome = (
        judged(job, [proposal.result]) if proposal.result else Outcome(None, installations=[dict(_UNCHECKED)])
    )
    outcome.verdict = proposal.verdict
    outcome.lines = chain(_lines(proposal, language), _answerable(outcome, language))
    flue = flue_proposed(proposal) if job.as_json or wishes.dxf or wishes.parts else None
    for entry in outcome.installations:
        entry |= {"verdict": proposal.verdict, "design": _as_json(proposal) | as_json(flue)}
    if proposal.file:
        outputs.add(job.output, model_bytes(proposal.file, job.output), "model")
    else:
        for path in filter(None, (job.output, wishes.dxf, wishes.parts)):
            outcome.notes.append(plain(say("design.not_written", language, file=str(path)), "yellow"))
    if flue and wishes.dxf:
        outputs.add(wishes.dxf, drawings_dxf([flue], language), "cad")
    if flue and wishes.parts:
        outputs.add(wishes.parts, parts_csv([flue], language), "parts")
    if job.extra:
        from shared_core.report.canvas.svg import svg
        from shared_core.report.figures import roof_map as figure

        try:
            shown = roof_map(
                building, overlays, typical=typical, proposal=proposal, at=point, progress=job.progress
            )
            outputs.add(job.extra, svg(figure.roof_map(shown, language)).encode(), "drawing")
        except InputError as error:
            if error.problems[0].key != "design.map.open":
                raise
            outcome.notes += [] if proposal.questions else [plain(error.text(language), "yellow")]
            outcome.notes.append(plain(say("design.not_written", language, file=str(job.extra)), "yellow"))
    return write(outputs, outcome, job)


def _point(text: str | None) -> tuple[float, float, float] | None:
    try:
        x, y, z = map(float, text.strip("()[] ").split(",")) if text is not None else (0, 0, 0)
    except ValueError:
        raise refuse("design.bad_point") from None
    if not all(abs(value) < 1e9 for value in (x, y, z)):
        raise refuse("design.bad_point")
    return None if text is None else (x, y, z)


def _lines(proposal: "Proposal", language: Language) -> Iterator[Line]:
    if proposal.file:
        yield plain(say("design.proposal", language) + ":", "bold")
    else:
        yield [status_word(proposal.verdict, language), ("  " + say("design.no_proposal", language), "bold")]
    yield from (plain(f"  - {sentence.text(language)}") for sentence in proposal.sentences)
    yield []
    if proposal.places:
        yield plain(say("design.places", language) + ":", "bold")
        for number, place in enumerate(proposal.places, 1):
            at = ",".join(f"{round(value, 3):z.10g}" for value in place.at)
            reasons = "; ".join(reason.text(language) for reason in place.reasons)
            at += " --route=outside" * (place.route == "outside")
            yield plain(f"  {number}. --at={at}  {place.room + ': ' if place.room else ''}{reasons}")
        yield []


def _answerable(outcome: Outcome, language: Language) -> Iterator[Line]:
    """`check --ask` cannot answer for a flue that is not yet in a file."""
    hint, instead = (
        plain("  " + say(f"{page}.how_to_answer", language), "dim") for page in ("cli", "design")
    )
    return (instead if line == hint else line for line in outcome.lines)


def _as_json(proposal: "Proposal") -> Data:
    return {
        "sentences": [sentence.text() for sentence in proposal.sentences],
        "route": [[round(value, 4) for value in point] for point in proposal.route],
        "replaces": list(proposal.replaces),
        "in_the_way": list(proposal.in_the_way),
        "at": proposal.at and [round(value, 4) for value in proposal.at],
        "places": [
            {
                "at": list(place.at),
                "room": place.room,
                "route": place.route,
                "reasons": [reason.text() for reason in place.reasons],
            }
            for place in proposal.places
        ],
        "move_to": proposal.move_to and [round(value, 4) for value in proposal.move_to],
    }
