"""What each command does with one building, or with one list of case files."""

import os
from collections.abc import Iterable, Sequence
from itertools import chain, count
from pathlib import Path
from typing import TYPE_CHECKING

from bim_plugin.cli import wording
from bim_plugin.cli.console import Line, plain
from bim_plugin.cli.job import Job, Outcome
from shared_core import Result, advise, check, size
from shared_core.base.files import answers_path, file_stems, on_disk, real_path
from shared_core.case.files.write import case_toml
from shared_core.engine.proposing import plan_of
from shared_core.results.result import worst
from shared_core.text import Language, Message, say

if TYPE_CHECKING:
    from shared_core.base.outputs import Outputs


def run_check(job: Job) -> Outcome:
    results = job.results()
    outcome = judged(job, results, advice=job.advice or not job.as_json)
    stems = file_stems([result.name for result in results]) if len(results) > 1 else [""]
    given = [real_path(path) for path in job.overlays]
    for result, stem in zip(results, stems, strict=False):
        answers = answers_path(job.inputs[0], stem)
        if os.access(on_disk(answers), os.R_OK) and real_path(answers) not in given and result.questions:
            outcome.notes.append(plain(say("cli.earlier_answers", job.language, file=str(answers)), "yellow"))
    return outcome


def run_size(job: Job) -> Outcome:
    sizings = [size(result) for result in job.results()]
    outcome = _bare([sizing.result for sizing in sizings], job)
    outcome.installations = [sizing.as_json() for sizing in sizings]
    several = len(sizings) > 1
    outcome.lines = chain(outcome.lines, *(wording.sizing_lines(s, job.language, several) for s in sizings))
    if not (target := job.extra):
        return outcome
    from shared_core.report.canvas.svg import svg
    from shared_core.report.figures.charts import chart

    outputs = job.outputs()
    numbered = (target.with_stem(f"{target.stem}-{n}") for n in count(2))
    paths = chain([target], (path for path in numbered if not outputs.is_taken(path)))
    for sizing in sizings:
        shown = sizing.proposal.result if sizing.proposal else None
        for figure in (sizing.chart, plan_of(shown or sizing.result)):
            if figure:
                outputs.add(next(paths), svg(chart(figure, job.language)).encode(), "drawing")
    return write(outputs, outcome, job)


def run_report(form: str, job: Job) -> Outcome:
    from shared_core.project.firm import own_letterhead
    from shared_core.report.pdf import FORMS, letter_warnings

    assert job.output
    outputs = job.outputs()
    outputs.require(job.output, "report")
    results = job.results(with_maps=form == "report")
    outputs.add(job.output, FORMS[form](results, job.language, firm=own_letterhead()), "report")
    outputs.notes += letter_warnings(results)
    return write(outputs, judged(job, results), job)


def run_extract(job: Job) -> Outcome:
    from bim_plugin.ifc.to_case.summary import summary
    from bim_plugin.installations import load

    building, overlays = job.building()
    found = [entry.installation for entry in load(building, overlays, job.progress)]
    outcome = Outcome(None, model=summary(building, job.progress) if job.as_json else None)
    results = [check(installation) for installation in found]
    keys = ("name", "elements", "case", "sources", "missing", "warnings", "questions")
    outcome.installations = [{key: entry[key] for key in keys} for entry in map(Result.as_json, results)]
    outcome.summary = [(result.name, result.verdict, result.extent()) for result in results]
    texts = [_commented(result, job.language) for result in results]
    if not results:
        outcome.lines = [plain(say("result.nothing_found", job.language))]
    elif job.output:
        outputs = job.outputs()
        for stem, text in zip(file_stems([result.name for result in results]), texts, strict=True):
            outputs.add(job.output / f"{stem}.toml", text.encode(), "case")
        write(outputs, outcome, job)
    else:
        outcome.lines = [plain(line) for text in texts for line in text.split("\n")]
    return outcome


def run_annotate(job: Job) -> Outcome:
    from bim_plugin.installations import check_building
    from bim_plugin.writeback.annotate import annotate
    from bim_plugin.writeback.save import save

    assert job.output
    building, overlays = job.building()
    checked = check_building(building, overlays, job.progress, warn_stale=False)
    annotate(building, checked, job.language)
    outputs = job.outputs()
    save(building, job.output, outputs)
    if job.extra:
        from bim_plugin.writeback.bcf import bcf_bytes, topic_count

        topics = bcf_bytes(building, checked, job.language)
        outputs.add(job.extra, topics, "topics")
        if not topic_count(topics):
            outputs.notes.append(Message("writeback.no_topics"))
    return write(outputs, judged(job, [entry.result for entry in checked]), job)


def run_handover(job: Job) -> Outcome:
    from bim_plugin.handover.folder import handover

    assert job.output
    done = handover(*job.building(), job.output, job.language, job.progress, job.outputs())
    return _written(done.files, done.warnings, judged(job, [entry.result for entry in done.checked]), job)


def run_addon(host: str, platform: str | None, python: str | None, job: Job) -> Outcome:
    import tempfile

    from bim_plugin.hosts.pack import pack

    assert job.output
    outputs = job.outputs()
    outputs.require(job.output, "addon")
    with tempfile.TemporaryDirectory(prefix="fluecheck-") as folder:
        archive, *macros = pack(host, Path(folder, job.output.name), platform, python)
        outputs.add(job.output, archive.read_bytes(), "addon")
        for macro in macros:
            outputs.add(job.output.with_name(macro.name), macro.read_bytes(), "macro")
    return write(outputs, Outcome(None), job)


def judged(job: Job, results: Sequence[Result], advice: bool = False) -> Outcome:
    """The outcome of a command that gives a verdict."""
    outcome = _bare(results, job)
    if not job.as_json:
        outcome.lines = chain(outcome.lines, wording.result_lines(results, job.language, advice))
        return outcome
    for result in results:
        entry = result.as_json() | {"what_to_buy": [line.text() for line in wording.purchase(result)]}
        extra = {"advice": [cures.as_json() for cures in advise(result)]} if advice else {}
        outcome.installations.append(entry | extra)
    return outcome


def write(outputs: "Outputs", outcome: Outcome, job: Job) -> Outcome:
    """Write the files, and say so in the outcome."""
    return _written(outputs.write(), outputs.notes, outcome, job)


def _written(files: Sequence[Path], notes: Iterable[Message], outcome: Outcome, job: Job) -> Outcome:
    lines: list[Line] = [plain(say("cli.written", job.language, file=str(path))) for path in files]
    outcome.lines = chain(outcome.lines, lines)
    outcome.notes += [plain(note.text(job.language), "yellow") for note in notes]
    return outcome


def _commented(result: Result, language: Language) -> str:
    """What the model left in doubt is no part of a case, so it stands at the top."""
    installation = result.installation
    doubts = (*installation.warnings, *(question.text for question in installation.questions))
    lines = ("".join(filter(str.isprintable, " ".join(doubt.text(language).split()))) for doubt in doubts)
    return "".join(f"# {line}\n" for line in lines) + case_toml(installation, language, result.missing)


def _bare(results: Sequence[Result], job: Job) -> Outcome:
    outcome = Outcome(
        worst(result.verdict for result in results),
        summary=[(r.name, r.verdict, r.extent()) for r in results],
    )
    if not results:
        nothing = "  " + say("result.nothing_found", job.language)
        outcome.lines = [[wording.status_word("incomplete", job.language), (nothing, "")]]
    return outcome
