"""The command `design`."""

from collections.abc import Iterator
from itertools import chain
from typing import TYPE_CHECKING

from bim_plugin.cli.console import Line, plain
from bim_plugin.cli.handlers import judged, write
from bim_plugin.cli.job import Job, Outcome
from bim_plugin.cli.wording import status_word
from shared_core import InputError
from shared_core.base.errors import refuse
from shared_core.case.paths import Data
from shared_core.text import Language, say

if TYPE_CHECKING:
    from bim_plugin.design import Proposal

_UNCHECKED: Data = {
    "name": "",
    "checks": [],
    "missing": [],
    "warnings": [],
    "questions": [],
    "preliminary": True,
}
"""In the JSON, where no flue could be laid out to check."""


def run_design(at: str | None, typical: str | None, job: Job) -> Outcome:
    assert job.output
    point, outputs, language = _point(at), job.outputs(), job.language
    outputs.require(job.output, "model")
    if job.extra:
        outputs.require(job.extra, "drawing")
    building, overlays = job.building()
    from bim_plugin.design import propose, roof_map
    from bim_plugin.writeback.save import model_bytes

    proposal = propose(
        building, overlays, at=point, typical=typical, language=language, progress=job.progress
    )
    outcome = (
        judged(job, [proposal.result]) if proposal.result else Outcome(None, installations=[dict(_UNCHECKED)])
    )
    outcome.verdict = proposal.verdict
    outcome.lines = chain(_lines(proposal, language), _answerable(outcome, language))
    for entry in outcome.installations:
        entry |= {"verdict": proposal.verdict, "design": _as_json(proposal)}
    if proposal.file:
        outputs.add(job.output, model_bytes(proposal.file, job.output), "model")
    else:
        outcome.notes.append(plain(say("design.not_written", language, file=str(job.output)), "yellow"))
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
        "move_to": proposal.move_to and [round(value, 4) for value in proposal.move_to],
    }
