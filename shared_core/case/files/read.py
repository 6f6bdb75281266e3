"""Reading a case or overlay from any file that holds one: TOML, JSON, a report or an inspection."""

import codecs
import json
import re
import tomllib
import unicodedata
from dataclasses import replace
from typing import Any

from shared_core.base import limits
from shared_core.base.errors import InputError, refuse
from shared_core.case.files import comments
from shared_core.case.installation import Installation, Source
from shared_core.case.merge import merge
from shared_core.case.outlet import TAKEN_AT, followed
from shared_core.case.paths import Data, overlay_of, value_at
from shared_core.case.syntax_errors import require_short_keys, syntax_error
from shared_core.case.tables.root import ORIGINS
from shared_core.text import Message

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def cases_in(content: bytes, file: str) -> list[Installation]:
    """One, but for a report. Those of a report or an inspection file come with its other entries."""
    try:
        if not content.startswith((b"%PDF", b"PK")):
            return [parse(content, file)]
        from shared_core.case.files import bundle

        cases, attachments = bundle.unpack(content)
        return [replace(parse(case, file, embedded=True), attachments=attachments) for case in cases]
    except InputError as error:
        error.file = file
        raise


def parse(content: bytes, file: str | None = None, *, embedded: bool = False) -> Installation:
    """A case in TOML or JSON, in whichever encoding an editor saved it."""
    if len(content) > limits.CASE_BYTES:
        raise refuse("input.too_large", limit=limits.CASE_BYTES / limits.MEGABYTE)
    text, warnings = decoded(content)
    try:
        data = _parse_json(text) if re.match(r"\s*(\{|\[\s*[{\]])", text) else _parse_toml(text)
    except RecursionError:
        raise refuse("input.too_deep", limit=limits.NESTING) from None
    if not isinstance(data, dict):
        raise refuse("input.no_case")
    if not data:
        raise refuse("input.empty")
    _require_shallow(data, limits.NESTING)
    if "channels" in data or "timeStamp" in data:
        from shared_core.case import analysers

        if reading := analysers.read(data):
            return reading.overlay(file)
    if ORIGINS not in data and (origins := comments.from_comments(text, data, may_be_edited=not embedded)):
        data[ORIGINS] = origins.as_data()
    return _with_edited_rises(Installation(data, warnings=warnings, file=file))


def decoded(content: bytes) -> tuple[str, tuple[Message, ...]]:
    """The text with plain line ends, and a warning if its encoding had to be guessed."""
    text, warnings = _decode(content)
    text = "\n".join(line.rstrip("\r") for line in text.split("\n")).replace("\r", "\n")
    return unicodedata.normalize("NFC", text).rstrip("\x1a").lstrip("\ufeff"), warnings


def _with_edited_rises(case: Installation) -> Installation:
    """In a case from a model, a rise that is edited in the file does to the outlet what an overlay's does."""
    old, new = (value_at(data, "flue.chimney") for data in (case.modelled, case.data))
    if not (isinstance(old, list) and isinstance(new, list) and len(old) == len(new)):
        return case
    paths = (f"flue.chimney.{position}.rise_m" for position in range(len(new)))
    before = {path: value_at(case.modelled, path) for path in paths if case.source_of(path).origin == "file"}
    edited = [path for path, rise in before.items() if rise is not None]
    if (
        not edited
        or case.source_of(TAKEN_AT).origin == "file"
        or not all(isinstance(section, dict) for section in new)
    ):
        return case
    unedited = merge(case.data, overlay_of({path: before[path] for path in edited}))[0]
    sources = {**case.sources, **dict.fromkeys(edited, Source("overlay", file=case.file))}
    return replace(case, data=followed(unedited, case.data, edited), sources=sources)


def with_guessed_origins(report: Installation) -> Installation:
    origins = comments.guessed(report.data) if report.modelled is None else None
    return replace(report, data={**report.data, ORIGINS: origins.as_data()}) if origins else report


def _decode(content: bytes) -> tuple[str, tuple[Message, ...]]:
    encoding = next((name for mark, name in _MARKS if content.startswith(mark)), None)
    if encoding is None and b"\0" in content[:2]:
        encoding = "utf-16-be" if content[0] == 0 else "utf-16-le"
    try:
        return content.decode(encoding or "utf-8"), ()
    except UnicodeDecodeError:
        if encoding or b"\0" in content:
            raise refuse("input.no_case") from None
    return content.decode("cp1252", errors="replace"), (Message("input.code_page"),)


def _parse_toml(text: str) -> Data:
    require_short_keys(text)
    try:
        return tomllib.loads(text)
    except ValueError as error:
        place = re.search(r"at line (\d+), column (\d+)", str(error))
        line, column = map(int, place.groups()) if place else (None, None)
        raise syntax_error(text, line, column, str(error)) from None


def _parse_json(text: str) -> Any:
    try:
        return json.loads(text, object_pairs_hook=_without_repeats)
    except InputError:
        raise
    except ValueError as error:
        raise syntax_error(
            text, getattr(error, "lineno", None), getattr(error, "colno", None), str(error)
        ) from None


def _without_repeats(pairs: list[tuple[str, Any]]) -> Data:
    table: Data = {}
    for name, value in pairs:
        if name in table:
            raise refuse("input.repeated_key", name)
        table[name] = value
    return table


def _require_shallow(data: Any, depth: int) -> None:
    if isinstance(data, dict | list):
        if depth == 0:
            raise refuse("input.too_deep", limit=limits.NESTING)
        for item in data.values() if isinstance(data, dict) else data:
            _require_shallow(item, depth - 1)
