"""What was issued before: the documents that the folder's models, and the building's own files, link."""

import os
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from itertools import count
from pathlib import Path

from bim_plugin.handover.documents import Document, checksum, read_documents
from bim_plugin.ifc.model.building import Building
from bim_plugin.ifc.model.opening import open_model
from shared_core import InputError
from shared_core.base import limits
from shared_core.base.files import is_model, read_bytes
from shared_core.base.outputs import REVISION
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
    own_models: list[Path] = field(default_factory=list)
    """The models in the folder that link a document beside them."""

    @property
    def warnings(self) -> list[Message]:
        names = dict.fromkeys(document.location for document in self.lost)
        return [Message("writeback.lost_document", name=name) for name in names]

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
        return {name.casefold() for name in (*(path.name for path in self.folder.iterdir()), *self.unwritten)}


def read_history(building: Building, folder: Path) -> History:
    """The folder is read as it is on the disk, since another run may have added to it meanwhile."""
    history = History(folder)
    linked: dict[tuple[str, str], tuple[Document, list[Path]]] = {}
    for document, model in _links(building, folder):
        if model.parent == folder and (folder / document.location).is_file():
            history.own_models.append(model)
        first, places = linked.get(key := (document.installation, document.checksum), (document, []))
        if first.revision != document.revision:
            key = f"{document.installation}/{document.revision}", document.checksum
            first, places = linked.get(key, (document, []))
        elements = tuple(dict.fromkeys(first.elements + document.elements))
        linked[key] = replace(first, elements=elements), [*places, model.parent]
    for document, places in linked.values():
        if not any(map(building.elements, document.elements)):
            continue
        if _content(document, folder):
            history.documents.append(document)
        elif content := next(filter(None, (_content(document, place) for place in places)), None):
            history.add(document, content)
        else:
            history.lost.append(document)
    return history


def _links(building: Building, folder: Path) -> Iterator[tuple[Document, Path]]:
    for path in sorted(folder.iterdir()):
        if path.suffix != ".bak" and not path.name.startswith(".") and is_model(path):
            with suppress(InputError):
                file = open_model(path, building.python)
                yield from ((document, path) for document in read_documents(file))
    for file, path in zip(building.files, building.paths, strict=True):
        yield from ((document, Path(os.path.realpath(path))) for document in read_documents(file))


def _content(document: Document, folder: Path) -> bytes | None:
    """If the folder holds it as it was issued."""
    if _BARE_NAME.fullmatch(document.location):
        with suppress(InputError):
            content = read_bytes(folder / document.location, limits.BUNDLE_BYTES)
            return content if checksum(content) == document.checksum else None
    return None
