"""Telling what kind of file is in an output's way, and whether fluecheck wrote it as it is.

An output carries a seal in a comment: the checksum of all its other bytes. A parts list has no
place for one, and is known by its headings.
"""

import codecs
import hashlib
import io
import re
import zipfile
import zlib
from collections.abc import Iterator
from typing import Literal

from shared_core.base import limits
from shared_core.base.csv_files import PARTS_COLUMNS, parts_headings
from shared_core.text import LANGUAGES

Kind = Literal["report", "model", "case", "drawing", "cad", "parts", "topics", "addon", "macro"]
Standing = Literal["unchanged", "edited", "foreign", "other_kind"]

_SEAL = b"fluecheck-seal:"
_BLANK = _SEAL + b"0" * 32
_SEALS = re.compile(_SEAL + rb"[0-9a-f]{32}")
_HEAD_BYTES = 4096
_MARKS: dict[Kind, bytes] = {
    "report": rb'CreatorTool(="|>)fluecheck |/Creator ?\(fluecheck',
    "model": rb"'FlueCheck_(Result|Input)'",
    "drawing": rb'\A<svg [^>]*mm" role="img"\s+viewBox="[^"]*" font-family="[^"]*" stroke-linejoin="round">',
    "cad": rb"\nFLUECHECK-DIMENSIONS\r?\n",
    "topics": rb"<CreationAuthor>fluecheck<",
    "addon": rb"",
    "macro": rb"",
    "case": rb"",
}
"""What shows that a file without a seal began as ours. Any case file may have."""
_PLAIN_TRAILER = re.compile(rb"/ID \[<\w+><\w+>\]\n>>\nstartxref\n\d+\n%%EOF\n\Z")
"""As fpdf2 ends a file. PDF/A allows no seal after it."""


def sealed(content: bytes, kind: Kind) -> bytes:
    """
    >>> classify_existing_file(sealed(b"format = 1", "case"), "case", ".toml")
    'unchanged'
    >>> classify_existing_file(sealed(b"format = 1", "case") + b"name = 'Mine'", "case", ".toml")
    'edited'
    """
    if kind in ("report", "parts"):
        return content
    if content.startswith(b"PK"):
        # The last two bytes of an archive without a comment are the comment's length.
        blank = content[:-2] + len(_BLANK).to_bytes(2, "little") + _BLANK
    elif kind == "cad":
        blank = b"999\n" + _BLANK + b"\n" + content
    elif kind == "model":
        blank = content.replace(b"HEADER;", b"HEADER;\n/* " + _BLANK + b" */", 1)
    else:
        comment = b"<!-- %s -->\n" if kind == "drawing" else b"\n# %s\n"
        blank = content.rstrip(b"\n") + b"\n" + comment % _BLANK
    return blank.replace(_BLANK, _seal_of(blank), 1)


def classify_existing_file(content: bytes, kind: Kind, suffix: str) -> Standing:
    """Of a file with this content and suffix, to an output of this kind."""
    if not content.strip():
        return "unchanged"
    if kind == "parts":
        return (
            "edited" if _is_parts_list(content) else "foreign" if suffix.lower() == ".csv" else "other_kind"
        )
    seal = _SEALS.search(content)
    found = _kind_of(content)
    if (found or ("case" if seal or suffix.lower() == ".toml" else None)) != kind:
        return "other_kind"
    if seal:
        return "unchanged" if seal[0] == _seal_of(content.replace(seal[0], _BLANK, 1)) else "edited"
    if not any(re.search(_MARKS[kind], part) for part in _parts(content, (".ifc", "markup.bcf"))):
        return "edited" if kind == "topics" and _has_no_topics(content) else "foreign"
    is_plain = kind == "report" and content.count(b"startxref") == 1 and _PLAIN_TRAILER.search(content[-200:])
    return "unchanged" if is_plain else "edited"


def _seal_of(blank: bytes) -> bytes:
    return _SEAL + hashlib.sha256(blank).hexdigest()[:32].encode()


def _kind_of(content: bytes) -> Kind | Literal["other"] | None:
    """None for text that shows no kind."""
    head = content[:_HEAD_BYTES].removeprefix(codecs.BOM_UTF8).lstrip()
    if head.startswith(b"PK"):
        names = _names(content)
        if "bcf.version" in names:
            return "topics"
        if any(name.startswith(("wheels/fluecheck-", "FlueCheck/package.xml")) for name in names):
            return "addon"
        files = [name for name in names if not name.endswith("/")]
        return "model" if len(files) == 1 and files[0].lower().endswith(".ifc") else "other"
    starts: dict[Kind, bytes] = {
        "report": rb"%PDF",
        "model": rb"ISO-10303-21",
        "drawing": rb"(?s)(<[?!].*)?<svg",
        "cad": rb"(?s)(999\s.*\s)?0\s+SECTION\s",
        "macro": rb"# Installs the fluecheck workbench",
    }
    if kind := next((kind for kind, start in starts.items() if re.match(start, head)), None):
        return kind
    is_text = b"\0" not in head or head.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    return None if is_text else "other"


def _is_parts_list(content: bytes) -> bool:
    """In any language, also once a spreadsheet has saved it or its user has added columns."""
    head = content[:_HEAD_BYTES].removeprefix(codecs.BOM_UTF8).decode("utf-8", "ignore").partition("\n")[0]
    cells = [cell.strip('"\r') for cell in re.split("[,;]", head)]
    return any(cells[: len(PARTS_COLUMNS)] == parts_headings(language) for language in LANGUAGES)


def _names(content: bytes) -> list[str]:
    try:
        return zipfile.ZipFile(io.BytesIO(content)).namelist()
    except (zipfile.BadZipFile, ValueError, NotImplementedError):
        return []


def _has_no_topics(content: bytes) -> bool:
    return set(_names(content)) <= {"bcf.version", "project.bcfp"}


def _parts(content: bytes, endings: tuple[str, ...]) -> Iterator[bytes]:
    """The file itself, and if it is an archive its entries with these endings."""
    yield content
    if not content.startswith(b"PK"):
        return
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            entries = [entry for entry in archive.infolist() if entry.filename.lower().endswith(endings)]
            if sum(entry.file_size for entry in entries) <= limits.MODEL_BYTES:
                yield from map(archive.read, entries)
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, ValueError):
        return
