"""What was issued before: the documents that the folder's models, and the building's own files, link."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from itertools import count
from pathlib import Path

from bim_plugin.handover.documents import Document, checksum, read_documents
from bim_plugin.ifc.model.building import Building
from bim_plugin.ifc.model.opening import open_model
from bim_plugin.records.subjects import identity
from bim_plugin.writeback.save import targets_in
from shared_core import InputError
from shared_core.answers.answer import Subject
from shared_core.answers.element_match import match_installation, still_has, subject_of
from shared_core.base import limits
from shared_core.base.errors import skipping_bad_file
from shared_core.base.files import files_in, is_model, on_disk, read_bytes, real_path
from shared_core.base.outputs import REVISION
from shared_core.case.files.read import parse
from shared_core.text import Message

_BARE_NAME = re.compile(r"\w[\w.-]{0,200}")


@dataclass
class History:
    folder: Path
    documents: list[Document] = field(default_factory=list)
    """Those that are whole, by their names in the folder."""
    unwritten: dict[str, bytes] = field(default_factory=dict)
    """The content of those that the folder does not hold yet, by name."""
    lost: list[Document] = field(default_factory=list)
    """Missing, or changed since they were issued."""
    linking_models: list[Path] = field(default_factory=list)
    """The models in the folder that link a document beside them."""
    homeless: list[str] = field(default_factory=list)
    """The documents whose installation this export lacks. The project links them until it is back."""

    @property
    def warnings(self) -> list[Message]:
        names = dict.fromkeys(document.location for document in self.lost)
        homeless = [Message("writeback.homeless_documents", names=self.homeless)] if self.homeless else []
        return [*(Message("writeback.lost_document", name=name) for name in names), *homeless]

    def next_revision(self, installation: str, stem: str) -> int:
        """Above every number that was used, even by a file that nothing links."""
        linked = (old.revision for old in (*self.documents, *self.lost) if old.installation == installation)
        matches = filter(None, map(REVISION.fullmatch, self._names()))
        named = (int(match["number"]) for match in matches if match["stem"] == stem.casefold())
        return max((*linked, *named), default=0) + 1

    def add(self, document: Document, content: bytes) -> None:
        """Under its own name or, if that is taken, a numbered one."""
        taken, name = self._names(), document.location
        cut = match.end("stem") if (match := REVISION.fullmatch(name)) else len(name.partition(".")[0])
        options = (f"{name[:cut]}-{n}{name[cut:]}" if n > 1 else name for n in count(1))
        location = next(option for option in options if option.casefold() not in taken)
        self.documents.append(replace(document, location=location))
        self.unwritten[location] = content

    def _names(self) -> set[str]:
        return {
            name.casefold()
            for name in (*(path.name for path in on_disk(self.folder).iterdir()), *self.unwritten)
        }


def read_history(building: Building, folder: Path, now: Sequence[Subject]) -> History:
    """The folder is read as it is on the disk, since another run may have added to it meanwhile."""
    history, links = History(folder), list(_links(building, folder))
    heirs = _heirs(links, now)
    rewritten = {*targets_in(building, folder), *(real_path(path) for path in building.paths)}
    linked: dict[tuple[str, int, str], tuple[Document, list[Path]]] = {}
    for document, model in links:
        if model.parent == folder and on_disk(folder / document.location).is_file():
            history.linking_models.append(model)
        if heir := heirs.get(document.installation):
            document = replace(
                document,
                installation=identity(heir),
                elements=tuple(filter(None, (*heir.flue, heir.appliance))),
            )
        elif not (model in rewritten or any(map(building.elements, document.elements))):
            continue  # That model stays as it is, and keeps the link.
        first, places = linked.get(
            key := (document.installation, document.revision, document.checksum), (document, [])
        )
        elements = tuple(dict.fromkeys(first.elements + document.elements))
        linked[key] = replace(first, elements=elements), [*places, model.parent]
    projects = tuple(project.GlobalId for project in building.by_type("IfcProject"))
    for document, places in linked.values():
        if not any(
            element.is_a("IfcElement") for guid in document.elements for element in building.elements(guid)
        ):
            document = replace(document, elements=projects)
            history.homeless.append(document.location)
        if _content(document, folder):
            history.documents.append(document)
        elif content := _found(document, places):
            history.add(document, content)
        else:
            history.lost.append(document)
    return history


def _heirs(links: Sequence[tuple[Document, Path]], now: Sequence[Subject]) -> dict[str, Subject]:
    """By the name that they were issued under, the installation that documents are of.

    One under a new GlobalId is known as answers know it, by the case that was issued with them.
    """
    heirs = {identity(subject): subject for subject in now}
    earlier: dict[str, Subject] = {}
    for document, model in sorted(links, key=lambda link: -link[0].revision):
        if document.kind == "case" and document.installation not in heirs | earlier:
            with suppress(InputError):
                earlier[document.installation] = subject_of(parse(_found(document, [model.parent]) or b""))
    for name, subject in earlier.items():
        position = match_installation(subject, now, earlier.values())
        if position is not None and still_has(subject, now[position], "appliance"):
            heirs[name] = now[position]
    return heirs


def _found(document: Document, folders: Sequence[Path]) -> bytes | None:
    return next(filter(None, (_content(document, folder) for folder in folders)), None)


def _links(building: Building, folder: Path) -> Iterator[tuple[Document, Path]]:
    for path in files_in(folder):
        if path.suffix != ".bak" and not path.name.startswith(".") and is_model(path):
            with skipping_bad_file():
                file = open_model(path, building.python)
                yield from ((document, path) for document in read_documents(file))
    for file, path in zip(building.files, building.paths, strict=True):
        yield from ((document, real_path(path)) for document in read_documents(file))


def _content(document: Document, folder: Path) -> bytes | None:
    """If the folder holds it as it was issued."""
    if _BARE_NAME.fullmatch(document.location):
        with skipping_bad_file():
            content = read_bytes(folder / document.location, limits.BUNDLE_BYTES)
            return content if checksum(content) == document.checksum else None
    return None
