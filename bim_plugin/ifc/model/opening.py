"""Opening an IFC file as people save it, and refusing one that is not whole."""

import codecs
import re
import shutil
import tempfile
import zipfile
import zlib
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import ifcopenshell
import numpy as np

from bim_plugin.ifc.model.trial import require_survivable
from shared_core.base import limits
from shared_core.base.errors import InputError, refuse
from shared_core.base.files import on_disk, require_file, unreadable

_CHUNK_BYTES = 1 << 17
"""Small enough for the arrays that are made from one to stay in the processor's cache."""
_EDGE_BYTES = 1 << 16
_COMMENT = re.compile(rb"/\*.*?\*/", re.DOTALL)
_QUOTES = re.compile(rb"/\*.*?\*/|'(?:\\S\\'|[^'])*+'|(?P<open>')", re.DOTALL)
"""A comment, a text, or else a quote that nothing closes."""
_STRAY = re.compile(rb"/\*.*?\*/|'(?:\\S\\'|[^'])*+'|(?<=\);)(?P<stray>[^;#'/]++)(?=#\d+\s*=)", re.DOTALL)
"""A comment, a text, or else what stands between two instances."""
_ODD_LINE_END = re.compile(rb"[^(/\n][\r\n]+#\d+\s*=")
_SCHEMA = re.compile(rb"FILE_SCHEMA\s*\(\s*\(\s*'([^']*)'", re.IGNORECASE)
_SPELLING = re.compile(r"IFC[ _]?(2X3|4X[123]|4)(?:X0)?((?:[ _-]?(?:ADD\d|TC\d|RC\d|FINAL))*)")
"""A schema, and the addenda and corrigenda that exporters append to its name."""
_LATEST_4X3 = "IFC4X3_ADD2"
_LOSS = re.compile(
    r"reference #\d+ .*not found|unexpected token|unexpected end"
    r"|overwriting instance with name|while parsing",
    re.IGNORECASE,
)
"""What the parser logs, and then carries on, where it has lost part of the file."""
_MISCOUNT = re.compile(r"Expected (\d+) attribute values, found (\d+) for instance #\d+")
_ATTRIBUTES_OF_A_REVISION = 3
"""Revisions of a schema differ by no more. A line that is further off was cut, or has swallowed others."""
_UNREAD = re.compile(r"Ifc(Presentation|Styled|SurfaceStyle|OwnerHistory|(Window|Door)(Style|Type))")


def open_model(path: Path, python: Path | str | None = None) -> Any:
    """The `ifcopenshell.file`. What a file is follows from its content, not from its name.

    A garbled file can crash the parser, and a host with it. With `python`, an interpreter of this one's
    version, the file is first parsed in a process of its own.
    """
    require_file(path, limits.MODEL_BYTES)
    try:
        with tempfile.TemporaryDirectory(prefix="fluecheck-", ignore_cleanup_errors=True) as folder:
            plain = _in_ascii(
                _unpacked(on_disk(path), Path(folder, "unpacked.ifc")), Path(folder, "escaped.ifc")
            )
            _require_whole(plain)
            plain = _with_known_schema(plain, Path(folder, "respelt.ifc"))
            plain = _without_stray_text(plain, Path(folder, "tidied.ifc"))
            if python:
                require_survivable(plain, python)
            return _parsed(plain)
    except InputError as error:
        raise InputError(*error.problems, file=str(path)) from None
    except OSError as error:
        raise unreadable(path, error) from error


def _chunks(path: Path) -> Iterator[bytes]:
    with path.open("rb") as stream:
        while chunk := stream.read(_CHUNK_BYTES):
            yield chunk


def _start(path: Path) -> bytes:
    with path.open("rb") as stream:
        return stream.read(_EDGE_BYTES)


def _unpacked(path: Path, target: Path) -> Path:
    if not _start(path).startswith(b"PK"):
        return path
    try:
        with zipfile.ZipFile(path) as archive:
            models = [
                entry
                for entry in archive.infolist()
                if entry.filename.lower().endswith(".ifc") and not entry.filename.startswith("__MACOSX")
            ]
            if len(models) != 1:
                raise refuse("model.file.archive", count=len(models))
            # zipfile reads no further than the size that an entry declares.
            if models[0].file_size > limits.MODEL_BYTES:
                raise refuse("model.file.unpacks_too_large", limit=limits.MODEL_BYTES / limits.MEGABYTE)
            with archive.open(models[0]) as packed, target.open("wb") as unpacked:
                shutil.copyfileobj(packed, unpacked, _CHUNK_BYTES)
    except (zipfile.BadZipFile, zlib.error, EOFError, UnicodeError):
        raise refuse("input.damaged") from None
    except RuntimeError:
        raise refuse("model.file.locked") from None
    return target


def _in_ascii(path: Path, target: Path) -> Path:
    """The file with raw letters escaped as ISO 10303-21 wants them; the parser would drop or garble them."""
    start = _start(path)
    if start.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encodings = ["utf-16"]
    elif b"\0" in start[:2]:
        encodings = ["utf-16-le" if start[0] else "utf-16-be"]
    elif all(chunk.isascii() for chunk in _chunks(path)):
        return path
    else:
        encodings = ["utf-8-sig", "cp1252", "latin-1"]
    for encoding in encodings:
        try:
            with target.open("wb") as escaped:
                for text in codecs.iterdecode(_chunks(path), encoding):
                    escaped.write(text.encode("ascii", "fluecheck.step"))
        except UnicodeDecodeError:
            continue
        return target
    raise refuse("input.damaged")


def _escape(error: Any) -> tuple[str, int]:
    letters = error.object[error.start : error.end]
    width = 4 if max(letters) > "\uffff" else 2
    digits = "".join(f"{ord(letter):0{2 * width}X}" for letter in letters)
    return f"\\X{width}\\{digits}\\X0\\", error.end


codecs.register_error("fluecheck.step", _escape)


def _require_whole(path: Path) -> None:
    start = _COMMENT.sub(b"", _start(path)).lstrip()
    if not start:
        raise refuse("input.empty")
    if not start.upper().startswith(b"ISO-10303-21"):
        raise refuse("model.file.no_ifc")
    with path.open("rb") as stream:
        stream.seek(max(0, path.stat().st_size - _EDGE_BYTES))
        end = _COMMENT.sub(b"", stream.read())
    if not re.search(rb"ENDSEC\s*;\s*END-ISO-10303-21", end, re.IGNORECASE):
        raise refuse("model.file.cut_off")
    if _has_open_text(path):
        raise refuse("model.file.open_text")


def _with_known_schema(path: Path, target: Path) -> Path:
    """The file with its schema spelt as the parser knows it, such as IFC4 for IFC4_ADD2."""
    start = _start(path)
    match = _SCHEMA.search(_COMMENT.sub(lambda comment: b" " * len(comment[0]), start))
    written = match[1].decode() if match else "?"
    spelling = _SPELLING.fullmatch(written.strip().upper().replace(".", "X"))
    if not (match and spelling):
        raise refuse("model.file.schema", schema=written[:40])
    known = _LATEST_4X3 if spelling[1] == "4X3" else f"IFC{spelling[1]}"
    if written == known or (spelling[1] == "4X3" and _is_schema(written)):
        return path
    with path.open("rb") as source, target.open("wb") as respelt:
        respelt.write(start[: match.start(1)] + known.encode())
        source.seek(match.end(1))
        shutil.copyfileobj(source, respelt, _CHUNK_BYTES)
    return target


def _without_stray_text(path: Path, target: Path) -> Path:
    """After a remark at a line's end, the parser drops the next instance without a word."""
    if not any(map(_has_odd_line_end, _chunks(path))):
        return path
    target.write_bytes(_STRAY.sub(lambda match: b"\n" if match["stray"] else match[0], path.read_bytes()))
    return target


def _has_odd_line_end(chunk: bytes) -> bool:
    letters = np.frombuffer(chunk, np.uint8)
    last, following = letters[:-1], letters[1:]
    ends = np.flatnonzero((following <= ord("\r")) & (last != ord(";")) & (last != ord("\r")))
    return any(_ODD_LINE_END.match(chunk, end) for end in ends[last[ends] != ord(",")].tolist())


def _is_schema(name: str) -> bool:
    try:
        return name.isupper() and bool(ifcopenshell.ifcopenshell_wrapper.schema_by_name(name))
    except RuntimeError:
        return False


def _has_open_text(path: Path) -> bool:
    """The parser misreads such data without a word, or crashes. Counting spares most files the search."""
    quotes = sum(np.count_nonzero(np.frombuffer(chunk, np.uint8) == ord("'")) for chunk in _chunks(path))
    if quotes % 2 == 0:
        return False
    content = path.read_bytes()
    return any(match["open"] for match in _QUOTES.finditer(content, content.find(b"DATA;")))


def _is_harmless(loss: str, file: Any) -> bool:
    """Whether it is a dead reference from something that no check reads. Some exporters leave those."""
    user = re.search(r"used by instance #(\d+)", loss)
    try:
        return bool(user and _UNREAD.match(file.by_id(int(user[1])).is_a()))
    except RuntimeError:
        return False


def _losses(log: str, file: Any) -> Iterator[str]:
    for loss in _LOSS.finditer(log):
        if not _is_harmless(loss[0], file):
            yield loss[0]
    for count in _MISCOUNT.finditer(log):
        if abs(int(count[1]) - int(count[2])) > _ATTRIBUTES_OF_A_REVISION:
            yield count[0]


def _parsed(path: Path) -> Any:
    ifcopenshell.get_log()
    try:
        file = ifcopenshell.open(str(path), format=".ifc")
        has_project = bool(file.by_type("IfcProject"))
    except (ifcopenshell.Error, RuntimeError, OSError) as error:
        _start(path)  # The parser does not say if an exporter has taken the file meanwhile.
        if "unsupported schema" in str(error).lower():
            raise refuse("model.file.schema", schema=str(error).rpartition(" ")[2][:40]) from None
        raise refuse("model.file.unparsable", cause=str(error).strip()[:200]) from None
    if loss := next(_losses(ifcopenshell.get_log(), file), None):
        raise refuse("model.file.unparsable", cause=loss[:200])
    if not has_project:
        raise refuse("model.file.no_project")
    return file
