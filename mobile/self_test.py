"""Whether this copy of the app can calculate, write a report and keep a job.

A package for Android may lack a library or hold one for the wrong processor. So each step imports what only
it needs, and fails alone. Android drops `assert` statements, so none is used.
"""

import io
import logging
import platform
import tempfile
from collections.abc import Callable, Sequence
from contextlib import closing
from functools import partial
from pathlib import Path
from typing import NamedTuple

from mobile.jobs.exchange import read_jobs
from mobile.jobs.store import Store
from shared_core import InputError, Installation, __version__, apply_overlays, check, read_cases, validate
from shared_core.base.errors import refuse
from shared_core.text import Language, Message

SAMPLES = (
    "condensing-boiler",
    "oil-boiler",
    "open-fireplace",
    "tiled-cooker",
    "tiled-stove",
    "wall-protection",  # Its heating schedule needs numpy and scipy.
    "wood-stove",
)
"""Each is a sound installation."""
LOG_PREFIX = "fluecheck self-test:"
"""`.ci/emulator` looks for it in Android's log."""


class Step(NamedTuple):
    title: Message
    fault: InputError | str | None = None
    """An error that the app has no words for is given as Python names it."""

    def cause(self, language: Language) -> str:
        return self.fault.text(language) if isinstance(self.fault, InputError) else self.fault or ""


def run_self_test(folder: Path) -> list[Step]:
    """Files are written to temporary folders within `folder`, which may be that of the user's jobs."""
    return [
        *(
            _attempt(Message("app.self_test.sample", name=name), partial(_check_sample, name))
            for name in SAMPLES
        ),
        _attempt(Message("app.self_test.windy"), _check_windy_stove),
        _attempt(Message("app.self_test.report"), partial(_in_scratch, folder, _write_report)),
        _attempt(Message("app.self_test.database"), partial(_in_scratch, folder, _store_job)),
        _attempt(Message("app.self_test.photo"), _convert_photo),
    ]


def has_passed(steps: Sequence[Step]) -> bool:
    return all(step.fault is None for step in steps)


def versions() -> str:
    return f"fluecheck {__version__}, Python {platform.python_version()}, {platform.machine()}"


def log_lines(steps: Sequence[Step]) -> list[str]:
    """In English and ASCII, which any console can show. The last one ends in PASSED or FAILED."""
    lines = [
        f"ok    {step.title.text()}"
        if step.fault is None
        else f"FAULT {step.title.text()}: {step.cause('en')}"
        for step in steps
    ]
    return [
        f"{LOG_PREFIX} {line}".replace("\n", " ").encode("ascii", "backslashreplace").decode()
        for line in (versions(), *lines, "PASSED" if has_passed(steps) else "FAILED")
    ]


def sample_file(name: str) -> Path:
    """The wheel and the APK carry the sample cases in this package; a checkout has them beside it."""
    package = Path(__file__).resolve().parent
    packed = package / "samples"
    return (packed if packed.is_dir() else package.parent / "sample_models" / "cases") / f"{name}.toml"


def _attempt(title: Message, work: Callable[[], None]) -> Step:
    try:
        work()
    except InputError as error:
        return Step(title, error)
    except Exception as error:
        logging.getLogger(__name__).exception("A step of the self-test failed")
        return Step(title, f"{type(error).__name__}: {error}")
    return Step(title)


def _in_scratch(folder: Path, work: Callable[[Path], None]) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(prefix="self-test-", dir=folder, ignore_cleanup_errors=True) as scratch:
        work(Path(scratch))


def _sample(name: str) -> Installation:
    return read_cases(sample_file(name))[0]


def _expect_verdict(installation: Installation, expected: str) -> None:
    verdict = check(installation).verdict
    if verdict != expected:
        raise refuse("app.self_test.wrong_verdict", verdict=Message(f"result.status.{verdict}"))


def _expect_same(read: object, written: object) -> None:
    if read != written:
        raise refuse("app.self_test.differs")


def _check_sample(name: str) -> None:
    _expect_verdict(_sample(name), "pass")


def _check_windy_stove() -> None:
    """The example of docs/python.md. Without it, a calculation that passes everything would go unnoticed."""
    windy = Installation({"site": {"wind_pressure_pa": 25}})
    _expect_verdict(apply_overlays([_sample("wood-stove")], [windy])[0], "fail")


def _write_report(scratch: Path) -> None:
    from shared_core.report.pdf import report_pdf

    stove, path = _sample("wood-stove"), scratch / "report.pdf"
    path.write_bytes(report_pdf([check(stove)]))
    _expect_same([validate(found.data) for found in read_cases(path)], [validate(stove.data)])


def _store_job(scratch: Path) -> None:
    jobs = read_jobs(sample_file("wood-stove")).jobs
    with closing(Store(scratch)) as store:
        store.add(jobs)
    with closing(Store(scratch)) as store:
        designs = [store.read(listed.id)[0].design for listed in store.jobs()]
    _expect_same(designs, [job.findings.design for job in jobs])


def _convert_photo() -> None:
    from PIL import Image

    from mobile.jobs.photos import prepared

    size, stream = (64, 48), io.BytesIO()
    Image.new("RGB", size, "grey").save(stream, "PNG")
    with Image.open(io.BytesIO(prepared(stream.getvalue())[1])) as photo:
        photo.load()
        _expect_same((photo.format, photo.size), ("JPEG", size))
