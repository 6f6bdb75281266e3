"""What each command does with one building, or with one list of case files.

Everything here takes and returns plain data, so that `--each` can run it in other processes.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING

from bim_plugin.cli import wording
from bim_plugin.cli.console import Line, plain
from bim_plugin.cli.inputs import check_inputs, meant_for, open_models, overlays_from
from shared_core import Installation, Result, advise, check, size
from shared_core.base.files import file_stems, require_other_file, write_bytes
from shared_core.case.paths import Data
from shared_core.case.write import case_toml
from shared_core.results.result import Status, worst
from shared_core.text import Language, say

if TYPE_CHECKING:
    from bim_plugin.ifc.model.building import Building, Progress


@dataclass(frozen=True)
class Job:
    inputs: Sequence[Path]
    overlays: Sequence[Path]
    language: Language
    as_json: bool = False
    advice: bool = False
    output: Path | None = None
    extra: Path | None = None
    """The BCF file of `annotate`, or the SVG file of `size`."""
    among_others: bool = False
    progress: "Progress | None" = None

    def results(self) -> list[Result]:
        return check_inputs(self.inputs, overlays_from(self.overlays), self.progress, self.among_others)

    def building(self) -> tuple["Building", list[Installation]]:
        overlays = overlays_from(self.overlays)
        building = open_models(self.inputs, self.progress)
        return building, meant_for(building, overlays) if self.among_others else overlays

    def protect(self, target: Path) -> Path:
        require_other_file(target, [*self.inputs, *self.overlays])
        return target

    def write(self, target: Path, content: bytes) -> Path:
        write_bytes(self.protect(target), content)
        return target


@dataclass
class Outcome:
    verdict: Status | None
    """None where the command does not judge."""
    lines: list[Line] = field(default_factory=list)
    installations: list[Data] = field(default_factory=list)
    model: Data | None = None
    summary: list[tuple[str, Status]] = field(default_factory=list)


def run_check(job: Job) -> Outcome:
    return _judged(job, job.results(), advice=job.advice or not job.as_json)


def run_size(job: Job) -> Outcome:
    sizings = [size(result) for result in job.results()]
    outcome = _bare([sizing.result for sizing in sizings], job)
    outcome.installations = [sizing.as_json() for sizing in sizings]
    outcome.lines += [line for sizing in sizings for line in wording.sizing_lines(sizing, job.language)]
    if target := job.extra:
        from shared_core.report.canvas.svg import svg
        from shared_core.report.figures.charts import chart

        charts = [sizing.chart for sizing in sizings if sizing.chart]
        paths = [target.with_stem(f"{target.stem}-{n + 1}") if n else target for n in range(len(charts))]
        drawings = (svg(chart(entry, job.language)).encode() for entry in charts)
        outcome.lines += _written([job.write(*pair) for pair in zip(paths, drawings, strict=True)], job)
    return outcome


def run_report(job: Job) -> Outcome:
    from shared_core.report.pdf import report_pdf

    assert job.output
    results = job.results()
    return _judged(job, results, [job.write(job.output, report_pdf(results, job.language))])


def run_extract(job: Job) -> Outcome:
    from bim_plugin.ifc.to_case.summary import summary
    from bim_plugin.project import load

    building, overlays = job.building()
    found = [entry.installation for entry in load(building, overlays, job.progress)]
    outcome = Outcome(None, model=summary(building, job.progress) if job.as_json else None)
    results = [check(installation) for installation in found]
    keys = ("name", "elements", "case", "sources", "missing", "warnings")
    outcome.installations = [{key: entry[key] for key in keys} for entry in map(Result.as_json, results)]
    outcome.summary = [(result.name, result.verdict) for result in results]
    texts = [_commented(result, job.language) for result in results]
    if not results:
        outcome.lines.append(plain(say("result.nothing_found", job.language)))
    elif job.output:
        paths = [job.output / f"{stem}.toml" for stem in file_stems([result.name for result in results])]
        outcome.lines += _written(
            [job.write(path, text.encode()) for path, text in zip(paths, texts, strict=True)], job
        )
    else:
        outcome.lines += map(plain, texts)
    return outcome


def run_annotate(job: Job) -> Outcome:
    from bim_plugin.project import check_building
    from bim_plugin.writeback.annotate import annotate
    from bim_plugin.writeback.save import save

    assert job.output
    building, overlays = job.building()
    checked = check_building(building, overlays, job.progress, warn_stale=False)
    annotate(building, checked, job.language)
    files = save(building, job.output if job.output.is_dir() else job.protect(job.output))
    if job.extra:
        from bim_plugin.writeback.bcf import write_bcf

        write_bcf(building, checked, job.protect(job.extra), job.language)
        files.append(job.extra)
    return _judged(job, [entry.result for entry in checked], files)


def run_handover(job: Job) -> Outcome:
    from bim_plugin.handover.folder import handover

    assert job.output
    done = handover(*job.building(), job.output, job.language, job.progress)
    outcome = _judged(job, [entry.result for entry in done.checked], done.files)
    outcome.lines += [plain(warning.text(job.language), "yellow") for warning in done.warnings]
    return outcome


def run_addon(host: str, platform: str | None, python: str, job: Job) -> Outcome:
    from bim_plugin.hosts.pack import pack

    assert job.output
    return Outcome(None, _written(pack(host, job.protect(job.output), platform, python), job))


def _commented(result: Result, language: Language) -> str:
    doubts = [" ".join(warning.text(language).split()) for warning in result.installation.warnings]
    return "".join(f"# {doubt}\n" for doubt in doubts) + case_toml(
        result.installation, language, result.missing
    )


def _bare(results: Sequence[Result], job: Job) -> Outcome:
    outcome = Outcome(
        worst(result.verdict for result in results), summary=[(r.name, r.verdict) for r in results]
    )
    if not results:
        outcome.lines.append(
            [
                wording.status_word("incomplete", job.language),
                ("  " + say("result.nothing_found", job.language), ""),
            ]
        )
    return outcome


def _judged(job: Job, results: Sequence[Result], files: Sequence[Path] = (), advice: bool = False) -> Outcome:
    outcome = _bare(results, job)
    for result in results:
        cures = advise(result) if advice else []
        if job.as_json:
            extra = {"advice": [entry.as_json() for entry in cures]} if advice else {}
            outcome.installations.append(result.as_json() | extra)
        else:
            outcome.lines += wording.result_lines(result, cures, job.language)
    outcome.lines += _written(files, job)
    return outcome


def _written(files: Sequence[Path], job: Job) -> list[Line]:
    return [plain(say("cli.written", job.language, file=str(path))) for path in files]
