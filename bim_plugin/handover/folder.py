"""Writing the handover folder. It is flat, so every link is a bare file name and survives any move."""

import datetime
import json
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from bim_plugin.handover.documents import KINDS, Document, checksum, link_documents
from bim_plugin.handover.history import History, read_history
from bim_plugin.handover.site_records import Part, records_among
from bim_plugin.ifc.model.building import Building, Progress
from bim_plugin.installations import Checked, check_building
from bim_plugin.records import subjects
from bim_plugin.writeback.annotate import annotate
from bim_plugin.writeback.bcf import bcf_bytes, topic_count
from bim_plugin.writeback.save import model_bytes, targets_in
from shared_core import InputError, Installation
from shared_core.base.files import file_stems, locked, on_disk
from shared_core.base.outputs import HANDOVER_TOPICS, Outputs, Replaces
from shared_core.case.files.write import case_toml
from shared_core.project.firm import own_letterhead
from shared_core.report.pdf import letter_warnings, report_pdf
from shared_core.text import Language, Message, say


class Handover(NamedTuple):
    checked: list[Checked]
    files: list[Path]
    """Those that were written."""
    warnings: list[Message]
    latest: dict[str, int]
    """By its name, each document of a latest revision, with the position of its installation."""


def handover(
    building: Building,
    overlays: Sequence[Installation],
    target: Path,
    language: Language,
    progress: Progress | None = None,
    outputs: Outputs | None = None,
) -> Handover:
    """Annotates the building's open files. No document of an earlier handover is written again."""
    if on_disk(target).exists() and not on_disk(target).is_dir():
        raise InputError(Message("writeback.no_folder"), file=str(target))
    outputs = outputs or Outputs([*building.paths, *(Path(entry.file) for entry in overlays if entry.file)])
    checked = check_building(building, overlays, progress, warn_stale=False)
    for _, result in checked:
        if result.rests_on_class:
            raise InputError(Message("files.typical", name=result.name), file=str(building.paths[0]))
    stems = file_stems([entry.result.name for entry in checked])
    with locked(target):
        history = read_history(building, target, [entry.extracted.subject for entry in checked])
        for position, (entry, stem) in enumerate(zip(checked, stems, strict=True)):
            if progress:
                progress(Message("writeback.stage.report", name=entry.result.name), position / len(checked))
            _add_revision(history, entry, stem, language)
        # The models come last, so that after a crash none links a file that is not there.
        topics = bcf_bytes(building, checked, language)
        outputs.add(target / HANDOVER_TOPICS, topics, "topics")
        for location, content in history.unwritten.items():
            outputs.issue(target / location, content)
        annotate(building, checked, language)
        for file, path in zip(building.files, targets_in(building, target), strict=True):
            link_documents(file, history.documents)
            outputs.add(path, model_bytes(file, path), "model", _replaces(path, building, history))
        files = outputs.write()
    letters = letter_warnings([entry.result for entry in checked])
    empty = [] if topic_count(topics) else [Message("writeback.no_topics")]
    warnings = [*history.warnings, *letters, *empty, *outputs.notes]
    return Handover(checked, files, warnings, dict(_latest(history, checked)))


def _latest(history: History, checked: Sequence[Checked]) -> Iterator[tuple[str, int]]:
    for position, entry in enumerate(checked):
        own = [
            one for one in history.documents if one.installation == subjects.identity(entry.extracted.subject)
        ]
        last = max(one.revision for one in own)
        yield from ((one.location, position) for one in own if one.revision == last)


def _replaces(model: Path, building: Building, history: History) -> Replaces:
    """The folder's own model is brought up to date, though it be an input.

    A discipline file without a flue links nothing, and counts as the folder's own beside one that does.
    """
    if not history.linking_models or model.is_symlink():
        return "output"
    is_linking = any(
        path in history.linking_models for path in (model, *targets_in(building, history.folder))
    )
    return "source" if is_linking else "output"


def _add_revision(history: History, entry: Checked, stem: str, language: Language) -> None:
    """The latest revision stands while it is whole and has this case, verdict and language."""
    result, name = entry.result, subjects.identity(entry.extracted.subject)
    titles = {kind: say(f"writeback.document.{kind}", language, name=result.name) for kind in KINDS}
    digest = checksum(json.dumps(result.case.as_data(), sort_keys=True).encode())[:32]
    issued = [old for old in history.documents if old.installation == name]
    revision = max((old.revision for old in (*issued, *history.lost) if old.installation == name), default=0)
    standing = {
        old.kind
        for old in issued
        if (old.revision, old.verdict, old.title) == (revision, result.verdict, titles[old.kind][:255])
        and old.case_digest == digest
    }
    parts: list[Part] = []
    if not standing >= {"report", "case"}:
        revision = history.next_revision(name, stem)
        parts += [
            Part("report", ".pdf", report_pdf([result], language, firm=own_letterhead())),
            Part("case", ".toml", case_toml(result.installation, language, result.missing).encode()),
        ]
    known = {old.checksum for old in issued}
    parts += [
        part for part in records_among(entry.extracted.site_files) if checksum(part.content) not in known
    ]
    for kind, suffix, content in parts:
        document = Document(
            installation=name,
            kind=kind,
            revision=revision,
            title=titles[kind],
            location=f"{stem}-r{revision}{suffix}",
            checksum=checksum(content),
            case_digest=digest,
            verdict=result.verdict,
            date=datetime.date.today(),
            elements=tuple(result.installation.elements),
        )
        history.add(document, content)
