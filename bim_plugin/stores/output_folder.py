"""The folder of a model's outputs: what lies in it, and whether each file still matches the job."""

import hashlib
import io
import json
import zipfile
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import lru_cache
from pathlib import Path
from typing import Literal, NamedTuple

from pydantic import TypeAdapter, ValidationError

from bim_plugin.exports import Kind, Made
from bim_plugin.installations import Checked
from bim_plugin.plans.flue import is_proposed
from shared_core import InputError
from shared_core.base import limits
from shared_core.base.files import (
    files_in,
    is_model,
    locked,
    name_parts,
    on_disk,
    read_bytes,
    stamp_of,
    write_bytes,
    zip_entry,
)
from shared_core.base.outputs import REVISION
from shared_core.project.catalogue_files import STEM

Standing = Literal["current", "outdated", "earlier", "unknown"]
"""An `earlier` revision has a successor, or its installation is gone.

Of an `unknown` file there is no record, or it has been changed.
"""
_RECORD = ".made-from.json"
_ENDINGS: dict[Kind, str] = {
    "report": ".pdf", "short": "-short.pdf", "client": "-client.pdf", "plate": "-plate.pdf", "topics": ".bcf",
    "drawings": ".dxf", "parts": "-parts.csv",
}  # fmt: skip
_Record = dict[str, tuple[str, str]]
"""By name, the checksums of each file and of what it was made from."""
_EARLIER = "earlier"
_OF_THE_RESULTS: tuple[Kind, ...] = ("report", "short", "client", "plate")


class Basis(NamedTuple):
    """Checksums of the job as it is."""

    each: list[str]
    """Of each installation."""
    results: str
    """Of all of them; with a proposed flue, whose report draws the house, the same as `whole`."""
    whole: str
    """With the model's files."""

    @classmethod
    def of(cls, checked: Sequence[Checked], models: Sequence[Path]) -> "Basis":
        each = [_checksum([r.case.as_data(), r.verdict, [c.status for c in r.checks]]) for _, r in checked]
        whole = _checksum([each, list(map(_checksum_of, models))])
        return cls(each, whole if any(map(is_proposed, checked)) else _checksum(each), whole)


class Output(NamedTuple):
    kind: Kind | Literal["shelves"]
    path: Path
    standing: Standing


class OutputFolder:
    def __init__(self, model: Path) -> None:
        self._stem = name_parts(model)[0]
        self.path = model.with_name(f"{self._stem}-fluecheck")

    def target(self, kind: Kind) -> Path:
        name = f"{self._stem}{_ENDINGS[kind]}" if kind in _ENDINGS else kind * (kind == "handover")
        return self.path / name

    def note(self, kind: Kind, made: Made, basis: Basis) -> None:
        """Each revision of a handover that is no installation's latest is an earlier one."""
        there = _files(self.target(kind)) if kind == "handover" else []
        sources = dict.fromkeys(made.files, basis.results if kind in _OF_THE_RESULTS else basis.whole)
        sources |= {path: _EARLIER for path in there if REVISION.fullmatch(path.name)}
        sources |= {path: basis.each[position] for path, position in made.whose}
        record = {name: entry for name, entry in self._record().items() if stamp_of(self.path / name)}
        record |= {self._name(path): (_checksum_of(path), source) for path, source in sources.items()}
        with suppress(InputError):  # They are then listed as unknown.
            write_bytes(self.path / _RECORD, json.dumps(record, indent=1).encode())

    def listed(self, basis: Basis | None) -> Iterator[Output]:
        """With no `basis`, nothing matches."""
        record, valid = self._record(), {*basis.each, basis.results, basis.whole} if basis else set()

        def standing(path: Path) -> Standing:
            content, source = record.get(self._name(path), ("", ""))
            if not content or content != _checksum_of(path):
                return "unknown"
            return "earlier" if source == _EARLIER else "current" if source in valid else "outdated"

        kinds = {self.target(kind): kind for kind in _ENDINGS}
        for path in _files(self.path):
            if path.name.startswith(STEM):
                yield Output("shelves", path, "current")
            elif path in kinds:
                yield Output(kinds[path], path, standing(path))
            elif path.suffix == ".toml" or is_model(path):
                yield Output("job" if path.suffix == ".toml" else "model", path, standing(path))
        yield from (Output("handover", path, standing(path)) for path in _files(self.target("handover")))

    def handover_zip(self) -> tuple[str, bytes]:
        """Its name and content."""
        stream, folder = io.BytesIO(), self.target("handover")
        with locked(folder), zipfile.ZipFile(stream, "w") as archive:
            for path in _files(folder):
                archive.writestr(zip_entry(path.name, True), read_bytes(path, limits.MODEL_BYTES))
        return f"{self._stem}-handover.zip", stream.getvalue()

    def _name(self, path: Path) -> str:
        return path.relative_to(self.path).as_posix()

    def _record(self) -> _Record:
        try:
            return TypeAdapter(_Record).validate_json(read_bytes(self.path / _RECORD, limits.CASE_BYTES))
        except (InputError, ValidationError):
            return {}


def _checksum(data: object) -> str:
    return hashlib.sha256(json.dumps(data, sort_keys=True, default=str).encode()).hexdigest()[:32]


def _checksum_of(path: Path) -> str:
    """Empty for a file that cannot be read."""
    try:
        return _checksum_at(path, stamp_of(path))
    except OSError:
        return ""


@lru_cache(maxsize=1024)
def _checksum_at(path: Path, stamp: object) -> str:
    with on_disk(path).open("rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()[:32]


def _files(folder: Path) -> list[Path]:
    """Without drafts and backups. Revisions come last, the latest first."""
    found = (p for p in files_in(folder, "[!.]*") if p.suffix != ".bak" and on_disk(p).is_file())
    return sorted(found, key=_order)


def _order(path: Path) -> tuple[str, int, str]:
    found = REVISION.fullmatch(path.name)
    return (found["stem"], -int(found["number"]), path.name) if found else ("", 0, path.name)
