"""Writing the handover folder. It is flat, so every link is a bare file name and survives any move."""

import datetime
import json
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from bim_plugin.handover.documents import Document, Kind, checksum, link_documents, read_documents
from bim_plugin.ifc.model.building import Building, File, Progress
from bim_plugin.ifc.model.opening import open_model
from bim_plugin.project import Checked, check_building
from bim_plugin.records import subjects
from bim_plugin.writeback.annotate import annotate
from bim_plugin.writeback.bcf import write_bcf
from bim_plugin.writeback.save import save, targets_in
from shared_core import InputError, Installation, Result
from shared_core.base import limits
from shared_core.base.files import file_stems, read_bytes, require_other_file, write_bytes
from shared_core.case.bundle import INSPECTION_SUFFIX
from shared_core.case.write import case_toml
from shared_core.report.pdf import report_pdf
from shared_core.text import Language, Message, say

BCF_NAME = "fluecheck.bcf"
_BARE_NAME = re.compile(r"\w[\w.-]{0,200}")

_Contents = dict[Document, bytes]


class Handover(NamedTuple):
    checked: list[Checked]
    files: list[Path]
    warnings: list[Message]


def handover(
    building: Building,
    overlays: Sequence[Installation],
    target: Path,
    language: Language,
    progress: Progress | None = None,
) -> Handover:
    """Annotates the building's open files. The revisions of an earlier handover are kept."""
    if target.exists() and not target.is_dir():
        raise InputError(Message("writeback.no_folder"), file=str(target))
    models = targets_in(building, target)
    checked = check_building(building, overlays, progress, warn_stale=False)
    contents, warnings = _earlier(building, models)
    names = subjects.identities([entry.extracted.modelled for entry in checked])
    stems = file_stems([entry.result.name for entry in checked])
    for position, (entry, name, stem) in enumerate(zip(checked, names, stems, strict=True)):
        if progress:
            progress(Message("writeback.stage.report", name=entry.result.name), position / len(checked))
        _add_revision(contents, entry.result, name, stem, overlays, language)
    inputs = [*building.paths, *(Path(overlay.file) for overlay in overlays if overlay.file)]
    files = [target / document.location for document in contents]
    for path, content in zip(files, contents.values(), strict=True):
        if not (path.is_file() and path.read_bytes() == content):
            require_other_file(path, inputs)
            write_bytes(path, content)
    write_bcf(building, checked, target / BCF_NAME, language)
    annotate(building, checked, language)
    for file in building.files:
        link_documents(file, list(contents))
    return Handover(checked, [*save(building, target), *files, target / BCF_NAME], warnings)


def _earlier(building: Building, models: Sequence[Path]) -> tuple[_Contents, list[Message]]:
    """What the input links, and what the models that are about to be replaced link."""
    places: list[tuple[File, Path]] = list(zip(building.files, building.paths, strict=True))
    places += [(open_model(path), path) for path in models if path.is_file()]
    found: dict[str, tuple[Document, bytes]] = {}
    lost = {}
    for file, path in places:
        for document in read_documents(file):
            source = path.parent / document.location
            is_there = _BARE_NAME.fullmatch(document.location) and source.is_file()
            content = read_bytes(source, limits.BUNDLE_BYTES) if is_there else b""
            if checksum(content) != document.checksum:
                lost[document.location] = Message("writeback.lost_document", name=document.location)
                continue
            if known := found.get(document.location):
                document = replace(
                    document, elements=tuple(dict.fromkeys(known[0].elements + document.elements))
                )
            found[document.location] = document, content
    return dict(found.values()), [warning for name, warning in lost.items() if name not in found]


def _add_revision(
    contents: _Contents,
    result: Result,
    name: str,
    stem: str,
    overlays: Sequence[Installation],
    language: Language,
) -> None:
    """An unchanged case keeps its revision, whose report and case file are written anew."""
    digest = checksum(json.dumps(result.case.as_data(), sort_keys=True).encode())[:32]
    latest = max(
        (old for old in contents if old.installation == name), key=lambda old: old.revision, default=None
    )
    revision = 1 if latest is None else latest.revision + (latest.case_digest != digest)
    for old in [
        old
        for old in contents
        if (old.installation, old.revision) == (name, revision) and old.kind != "inspection"
    ]:
        del contents[old]
    parts: list[tuple[Kind, str, bytes]] = [
        ("report", ".pdf", report_pdf([result], language)),
        ("case", ".toml", case_toml(result.installation, language, result.missing).encode()),
    ]
    known = {old.checksum for old in contents if old.installation == name}
    parts += [
        ("inspection", suffix, content)
        for suffix, content in _records(result, overlays)
        if checksum(content) not in known
    ]
    for kind, suffix, content in parts:
        taken = {old.location.casefold() for old in contents}
        options = (f"{stem}{f'-{n}' if n > 1 else ''}-r{revision}{suffix}" for n in range(1, len(taken) + 2))
        location = next(option for option in options if option.casefold() not in taken)
        title = say(f"writeback.document.{kind}", language, name=result.name)
        elements = tuple(result.installation.elements)
        document = Document(
            name, kind, revision, title, location, checksum(content), digest, datetime.date.today(), elements
        )
        contents[document] = content


def _records(result: Result, overlays: Sequence[Installation]) -> Iterator[tuple[str, bytes]]:
    """The files, as they were given, of the visits to this installation."""
    for overlay in overlays:
        applies = not overlay.elements or not set(overlay.elements).isdisjoint(result.installation.elements)
        if overlay.file and applies and overlay.data.keys() & {"inspection", "measured"}:
            content = read_bytes(Path(overlay.file), limits.BUNDLE_BYTES)
            kinds = ((b"PK", INSPECTION_SUFFIX), (b"%PDF", ".inspection.pdf"), (b"{", ".inspection.json"))
            yield (
                next((suffix for start, suffix in kinds if content.startswith(start)), ".inspection.toml"),
                content,
            )
