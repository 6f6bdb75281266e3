"""Which of the files that brought visits or readings are documents of their own, and of what kind."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from bim_plugin.handover.documents import Kind
from shared_core.answers import toml_codec
from shared_core.answers.answer import SITE_FILES
from shared_core.base import limits
from shared_core.base.files import read_bytes
from shared_core.case.files.bundle import INSPECTION_SUFFIX
from shared_core.case.files.read import decoded, parse
from shared_core.case.visits import INSPECTION, is_reading


class Part(NamedTuple):
    """A file of a revision."""

    kind: Kind
    suffix: str
    content: bytes


def records_among(files: Sequence[str]) -> list[Part]:
    """Inspection records and analysers' files, as they were given and each once.

    Answers, cases and reports may repeat a visit, but are no record of it. The new case holds their values.
    """
    return list(dict.fromkeys(filter(None, (_record(Path(file)) for file in files))))


def _record(path: Path) -> Part | None:
    content = read_bytes(path, limits.BUNDLE_BYTES)
    if content.startswith(b"PK"):
        return Part("inspection", INSPECTION_SUFFIX, content)
    if content.startswith(b"%PDF"):
        return None
    text, found = decoded(content)[0], parse(content, str(path))
    is_answers = (
        path.name.endswith(toml_codec.SUFFIX) or toml_codec.has_memory(text) or SITE_FILES in found.data
    )
    if is_answers or found.modelled is not None:
        return None
    syntax = "json" if text.lstrip().startswith("{") else "toml"
    if is_reading(found.data):
        return Part("readings", f".readings.{syntax}", content)
    return Part("inspection", f".inspection.{syntax}", content) if INSPECTION in found.data else None
