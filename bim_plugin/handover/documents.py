"""Documents that a model links to its elements, in any schema."""

import datetime
import hashlib
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal, get_args

from ifcopenshell.util.element import get_pset

from bim_plugin.ifc.model.building import Entity, File
from bim_plugin.records.psets import RESULT, element_in, new_guid, owner_history, remove_if_unused

Kind = Literal["report", "case", "inspection", "readings"]
KINDS: tuple[Kind, ...] = get_args(Kind)
_IDENTIFICATION = re.compile(rf"FlueCheck/(.*)/({'|'.join(KINDS)})/(\d{{1,6}})(?:/\d+)?")
_CHECKSUM = "SHA-256 "
_MEDIA_TYPES = {
    ".pdf": "application/pdf",
    ".toml": "application/toml",
    ".json": "application/json",
    ".zip": "application/zip",
}
_PARTS = (
    "IfcDocumentInformation", "IfcDocumentReference", "IfcDateAndTime", "IfcCalendarDate", "IfcLocalTime",
    "IfcDocumentElectronicFormat",
)  # fmt: skip


@dataclass(frozen=True)
class Document:
    installation: str
    kind: Kind
    revision: int
    title: str
    location: str
    """A file name beside the model."""
    checksum: str
    case_digest: str
    """Of the case that this revision is about."""
    verdict: str
    date: datetime.date
    elements: tuple[str, ...]


def checksum(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def read_documents(file: File) -> Iterator[Document]:
    for link, information, match in _links(file):
        created = information.CreationTime
        try:
            if file.schema == "IFC2X3":
                day = created.DateComponent
                date = datetime.date(day.YearComponent, day.MonthComponent, day.DayComponent)
            else:
                date = datetime.date.fromisoformat(created[:10])
        except (AttributeError, TypeError, ValueError):
            date = datetime.date.today()
        yield Document(
            match[1],
            next(kind for kind in KINDS if kind == match[2]),
            int(match[3]),
            information.Name or "",
            link.RelatingDocument.Location or "",
            (information.Description or "").removeprefix(_CHECKSUM),
            information.Scope or "",
            information.IntendedUse or _stored_verdict(link.RelatedObjects or ()),
            date,
            tuple(element.GlobalId for element in link.RelatedObjects or ()),
        )


def link_documents(file: File, documents: Sequence[Document]) -> None:
    """Link these in place of those that fluecheck linked before."""
    for link, information, _ in list(_links(file)):
        reference = link.RelatingDocument
        file.remove(link)
        remove_if_unused(file, information if file.schema == "IFC2X3" else reference, _PARTS)
    names: list[str] = []
    for document in documents:
        name = f"FlueCheck/{document.installation}/{document.kind}/{document.revision}"
        names.append(name)
        name += f"/{names.count(name)}" if names.count(name) > 1 else ""
        if elements := [element for guid in document.elements if (element := element_in(file, guid))]:
            reference = _reference(file, document, name)
            file.createIfcRelAssociatesDocument(
                new_guid(file, name), owner_history(file), None, None, elements, reference
            )


def _stored_verdict(elements: Sequence[Entity]) -> str:
    """Release 1.0.0 kept it only in the results."""
    return next((str(found) for element in elements if (found := get_pset(element, RESULT, "Verdict"))), "")


def _links(file: File) -> Iterator[tuple[Entity, Entity, re.Match[str]]]:
    for link in file.by_type("IfcRelAssociatesDocument"):
        reference = link.RelatingDocument
        if reference is None or not reference.is_a("IfcDocumentReference"):
            continue
        information = (
            next(iter(reference.ReferenceToDocument), None)
            if file.schema == "IFC2X3"
            else reference.ReferencedDocument
        )
        if information and (match := _IDENTIFICATION.fullmatch(information[0] or "")):
            yield link, information, match


def _reference(file: File, document: Document, name: str) -> Entity:
    information = file.createIfcDocumentInformation(
        name,
        document.title[:255],
        _CHECKSUM + document.checksum,
        Purpose=document.kind,
        IntendedUse=document.verdict or None,
        Scope=document.case_digest,
        Revision=str(document.revision),
    )
    reference, day = file.createIfcDocumentReference(document.location, name), document.date
    suffix = "." + document.location.rpartition(".")[2].lower()
    media_type = _MEDIA_TYPES.get(suffix, "application/octet-stream")
    if file.schema == "IFC2X3":
        information.DocumentReferences = [reference]
        date = file.createIfcCalendarDate(day.day, day.month, day.year)
        information.CreationTime = file.createIfcDateAndTime(date, file.createIfcLocalTime(0))
        information.ElectronicFormat = file.createIfcDocumentElectronicFormat(
            suffix[1:], *media_type.split("/")
        )
    else:
        reference.ReferencedDocument = information
        information.Location, information.ElectronicFormat = document.location, media_type
        information.CreationTime = f"{day.isoformat()}T00:00:00"
    return reference
