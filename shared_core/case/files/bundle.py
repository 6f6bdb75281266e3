"""Files that carry cases with photos: the report (PDF) and the inspection file (ZIP)."""

import io
import re
import zipfile
import zlib

from shared_core.base import limits
from shared_core.base.errors import refuse

INSPECTION_SUFFIX = ".inspection.zip"
WHOLE_CASE = "case.json"
_EMBEDDED_CASE = re.compile(r"case-(\d+)\.toml")


def embedded_case_name(position: int) -> str:
    """The name under which a report embeds the case at this position. Photos keep their own names."""
    return f"case-{position + 1}.toml"


def unpack(content: bytes) -> tuple[list[bytes], dict[str, bytes]]:
    """The cases of a report or inspection file, and its other entries. Nothing is written to disk."""
    if content.startswith(b"%PDF"):
        entries = _embedded_files(content)
        numbered = {int(match[1]): name for name in entries if (match := _EMBEDDED_CASE.fullmatch(name))}
        cases = [entries.pop(numbered[number]) for number in sorted(numbered)]
    else:
        entries = _archive_entries(content)
        cases = [case for case in [entries.pop(WHOLE_CASE, None)] if case]
    if not cases:
        raise refuse("input.no_embedded_case")
    return cases, entries


def _archive_entries(content: bytes) -> dict[str, bytes]:
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            entries = archive.infolist()
            _require_small(len(entries), sum(entry.file_size for entry in entries))
            return {entry.filename: archive.read(entry) for entry in entries if not entry.is_dir()}
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, OSError, UnicodeError) as error:
        raise refuse("input.damaged") from error


def _embedded_files(content: bytes) -> dict[str, bytes]:
    import logging

    from pypdf import PdfReader

    logging.getLogger("pypdf").setLevel(logging.CRITICAL)
    entries: dict[str, bytes] = {}
    try:
        for attachment in PdfReader(io.BytesIO(content)).attachment_list:
            entries[attachment.name] = attachment.content
            if len(entries) > limits.BUNDLE_ENTRIES or sum(map(len, entries.values())) > limits.BUNDLE_BYTES:
                break
    except Exception as error:  # A damaged PDF makes pypdf raise errors of nearly any class.
        raise refuse("input.damaged") from error
    _require_small(len(entries), sum(map(len, entries.values())))
    return entries


def _require_small(count: int, size: int) -> None:
    if count > limits.BUNDLE_ENTRIES or size > limits.BUNDLE_BYTES:
        megabytes = limits.BUNDLE_BYTES / limits.MEGABYTE
        raise refuse("input.unpacks_too_large", entries=limits.BUNDLE_ENTRIES, limit=megabytes)
