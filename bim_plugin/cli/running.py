"""Running a command once, or for each input on all cores, and turning its outcome into an exit status."""

import os
import signal
import sys
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from bim_plugin.cli.console import (
    STYLES,
    harmless,
    plain,
    printing,
    progress_bar,
    show,
    show_error,
    show_json,
)
from bim_plugin.cli.interrupts import interruptible, starting_deaf
from bim_plugin.cli.job import Job, Outcome
from shared_core import InputError
from shared_core.base.errors import as_input_error
from shared_core.base.files import file_stems, name_parts
from shared_core.results.result import worst
from shared_core.text import Language, Message, say

Work = Callable[[Job], Outcome]
BAD_INPUT = 2
_STATUS = {None: 0, "pass": 0, "fail": 1, "incomplete": 3}


def run(work: Work, job: Job, each: bool = False, suffix: str | None = "") -> int:
    """
    With `each`, the output is a folder; in it each input's has this `suffix`, or for None the input's own.
    """
    if each:
        return _run_each(work, job, suffix)
    with progress_bar(job.language) as progress:
        outcome = _attempt(work, replace(job, progress=progress))
    return finish(outcome, job)


def finish(outcome: Outcome | InputError, job: Job) -> int:
    """Print it, and give the exit status."""
    if isinstance(outcome, InputError):
        return complain(outcome, job.language)
    try:
        with as_input_error(_files(job)):
            if job.as_json:
                model = {"model": outcome.model} if outcome.model else {}
                show_json(**model, installations=outcome.installations)
            else:
                show(outcome.lines)
    except InputError as error:
        return complain(error, job.language)
    show(outcome.notes, sys.stderr if job.as_json else sys.stdout)
    return _STATUS[outcome.verdict]


def complain(error: InputError, language: Language) -> int:
    show_error(error, language)
    return BAD_INPUT


def _files(job: Job) -> str:
    return ", ".join(map(str, job.inputs))


def _attempt(work: Work, job: Job) -> Outcome | InputError:
    try:
        with as_input_error(_files(job)):
            outcome = work(job)
            if job.among_others:
                outcome.lines, outcome.strays = [] if job.as_json else list(outcome.lines), job.strays
            return outcome
    except InputError as error:
        return error


def _run_each(work: Work, job: Job, suffix: str | None) -> int:
    jobs = list(_jobs(job, suffix))
    outcomes = _in_parallel(work, jobs)
    done = {
        path: outcome
        for path, outcome in zip(job.inputs, outcomes, strict=True)
        if isinstance(outcome, Outcome)
    }
    errors = {
        path: outcome
        for path, outcome in zip(job.inputs, outcomes, strict=True)
        if isinstance(outcome, InputError)
    }
    for file in () if errors else sorted(set.intersection(*(outcome.strays for outcome in done.values()))):
        errors[Path(file)] = InputError(Message("cli.fits_no_input"), file=file)
    if job.as_json:
        models = [{"file": str(path), **outcome.model} for path, outcome in done.items() if outcome.model]
        show_json(
            **({"models": models} if models else {}),
            installations=[
                {"file": str(path), **entry}
                for path, outcome in done.items()
                for entry in outcome.installations
            ],
            errors=[{"file": str(path), "message": error.text()} for path, error in errors.items()],
        )
        show((line for outcome in done.values() for line in outcome.notes), sys.stderr)
    else:
        for path, outcome in done.items():
            show([plain(str(path), "underline"), *outcome.lines, *outcome.notes])
        _summary(job.inputs, outcomes, job.language)
    for error in errors.values():
        complain(error, job.language)
    verdicts = [outcome.verdict for outcome in done.values() if outcome.verdict]
    return BAD_INPUT if errors else _STATUS[worst(verdicts) if verdicts else None]


def _jobs(job: Job, suffix: str | None) -> Iterator[Job]:
    parts = [name_parts(path) for path in job.inputs]
    stems, jobs = file_stems([name for name, _ in parts]), []
    for path, (_, given), stem in zip(job.inputs, parts, stems, strict=True):
        output = job.output and job.output / (stem + (given if suffix is None else suffix))
        extra = job.extra and job.extra.with_stem(f"{job.extra.stem}-{stem}")
        jobs.append(replace(job, inputs=[path], output=output, extra=extra, among_others=True, strays=set()))
    for one in jobs:
        rest = (other for other in jobs if other is not one)
        paths = (path for other in rest for path in (*other.inputs, other.output, other.extra))
        yield replace(one, others=[path for path in paths if path])


def _in_parallel(work: Work, jobs: Sequence[Job]) -> list[Outcome | InputError]:
    from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor, wait
    from concurrent.futures.process import BrokenProcessPool
    from multiprocessing import get_context

    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    waiting = iter(list(enumerate(jobs)))
    attempt = partial(interruptible, signal.getsignal(signal.SIGINT) != signal.SIG_IGN, _attempt, work)
    outcomes: dict[int, Outcome | InputError] = {}

    def serve(tell: Callable[[Message, float], None] | None) -> None:
        """Each worker has a process of its own, so a model that crashes it takes no other with it."""
        pool = ProcessPoolExecutor(1, get_context("spawn"))
        for position, job in waiting:
            try:
                with starting_deaf():
                    future = pool.submit(attempt, job)
                outcomes[position] = future.result()
            except KeyboardInterrupt:
                pool.shutdown()
                raise
            except BrokenProcessPool:
                outcomes[position] = InputError(Message("cli.crashed"), file=str(job.inputs[0]))
                pool = ProcessPoolExecutor(1, get_context("spawn"))
            if tell:
                tell(Message("cli.done", done=len(outcomes), count=len(jobs)), len(outcomes) / len(jobs))
        pool.shutdown()

    with progress_bar(jobs[0].language) as progress, ThreadPoolExecutor(cores) as threads:
        try:
            workers = {threads.submit(serve, progress) for _ in range(min(cores, len(jobs)))}
            while workers:
                # On Windows, Ctrl+C does not end a wait that has no limit.
                ended, workers = wait(workers, timeout=0.1, return_when="FIRST_COMPLETED")
                for worker in ended:
                    worker.result()
        finally:
            list(waiting)  # After Ctrl+C no further job begins.
    return [outcomes[position] for position in range(len(jobs))]


def _summary(paths: Sequence[Path], outcomes: Sequence[Outcome | InputError], language: Language) -> None:
    from rich import box
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    table = Table(box=box.SIMPLE_HEAD)
    for name in ("file", "installation", "verdict"):
        table.add_column(say(f"cli.{name}", language), overflow="fold")
    for path, outcome in zip(paths, outcomes, strict=True):
        file = Text(harmless(str(path)))
        if isinstance(outcome, InputError):
            table.add_row(file, "", Text(say("cli.bad_input", language), "bold red"))
            continue
        for name, status, extent in outcome.summary or [(say("result.none", language), "incomplete", None)]:
            verdict = Text(say(f"result.status.{status}", language), STYLES[status])
            table.add_row(
                file, Text(harmless(name)), verdict + (f", {extent.text(language)}" if extent else "")
            )
    with printing(sys.stdout):
        Console(width=None if sys.stdout.isatty() else 200).print(table)
