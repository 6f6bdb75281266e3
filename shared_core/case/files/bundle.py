"""Files that carry cases with photos: the report (PDF) and the inspection file (ZIP)."""

import io
import json
import logging
import re
import zipfile
import zlib
from collections.abc import Mapping
from typing import Any

from shared_core.base import limits
from shared_core.base.errors import refuse
from shared_core.base.version import FORMAT
from shared_core.case.installation import Installation, Source
from shared_core.case.merge import outdated
from shared_core.case.paths import Data, leaves, value_at
from shared_core.case.tables.outlet import Outlet
from shared_core.case.tables.root import Case
from shared_core.case.tables.table import Table, keys
from shared_core.case.validate import validate

INSPECTION_SUFFIX = ".inspection.zip"
_WHOLE, _OVERLAY = "case.json", "overlay.json"
_EMBEDDED_CASE = re.compile(r"case-(\d+)\.toml")


def embedded_case_name(position: int) -> str:
    """The name under which a report embeds the case at this position. Photos keep their own names."""
    return f"case-{position + 1}.toml"


def as_inspected(planned: Data, found: Data) -> Data:
    """The case as found on site, with `inspection.differences` saying where the design said otherwise."""
    before, after = (
        {path: value for path, value in leaves(validate(data).as_data()) if _is_compared(path)}
        for data in (planned, found)
    )
    # A second visit is still compared with the design, not with the first visit.
    for earlier in value_at(planned, "inspection.differences") or ():
        before[earlier.get("key", "")] = earlier.get("planned")
    differences = [
        {"key": path, "planned": _plain(before.get(path)), "found": _plain(after.get(path))}
        for path in after | before
        if _plain(before.get(path)) != _plain(after.get(path))
    ]
    record = {**found.get("inspection", {}), "differences": differences if planned else []}
    changed = {difference["key"]: Source("measured") for difference in record["differences"]}
    return Installation({**found, "format": FORMAT, "inspection": record}, changed).portable()


def pack_inspection(planned: Data, found: Data, attachments: Mapping[str, bytes]) -> bytes:
    """The inspection file: the whole case, the overlay that turns the design into it, and the photos."""
    whole = as_inspected(planned, found)
    design, given = validate(planned).as_data(), validate(found).as_data()
    overlay = {**_changes(Case, design, given), "format": FORMAT, "inspection": whole["inspection"]}
    if whole.get("elements"):
        overlay["elements"] = whole["elements"]
    elif element := value_at(whole, "appliance.element"):
        overlay.setdefault("appliance", {})["element"] = element
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in ((_WHOLE, whole), (_OVERLAY, overlay)):
            archive.writestr(name, json.dumps(data, ensure_ascii=False, indent=1))
        for name, content in attachments.items():
            archive.writestr(name, content, zipfile.ZIP_STORED)
    return stream.getvalue()


def unpack(content: bytes, as_overlay: bool) -> tuple[list[bytes], dict[str, bytes]]:
    """The cases of a report or inspection file, and its other entries. Nothing is written to disk."""
    if content.startswith(b"%PDF"):
        entries = _embedded_files(content)
        numbered = {int(match[1]): name for name in entries if (match := _EMBEDDED_CASE.fullmatch(name))}
        cases = [entries.pop(numbered[number]) for number in sorted(numbered)]
    else:
        entries = _archive_entries(content)
        whole, overlay = entries.pop(_WHOLE, None), entries.pop(_OVERLAY, None)
        cases = [case for case in [overlay if as_overlay else whole] if case]
    if not cases:
        raise refuse("input.no_embedded_case")
    return cases, entries


def _is_compared(path: str) -> bool:
    own = path.startswith(("inspection.", "measured.", "project.")) or path in ("format", "name")
    return (
        not own and not path.endswith((".assumed", ".element", ".chimney_rise_m")) and ".printed." not in path
    )


def _plain(value: Any) -> Any:
    return ("; ".join(map(str, value)) or None) if isinstance(value, list) else value


def _changes(table: type[Table], before: Data, after: Data) -> Data:
    """The overlay from `before` to `after`. It changes single entries, so the model's others stay live."""
    changes: Data = {name: None for name in before if name not in after and name != "assumed"}
    for name, new in after.items():
        old, key = before.get(name), keys(table)[name]
        confirmed = name in before.get("assumed", ()) and name not in after.get("assumed", ())
        if old == new and not confirmed:
            continue
        if key.table and key.shape == "one" and old is not None:
            changes[name] = _changes(key.table, old, new)
        elif key.table and key.shape == "list" and old is not None and _same_entries(old, new):
            pairs = enumerate(zip(old, new, strict=True))
            changes[name] = {str(n): _changes(key.table, a, b) for n, (a, b) in pairs if a != b}
        else:
            changes[name] = new
    texts = after.get("printed", {})
    changes |= {
        name: after[name]
        for name in {*texts, *before.get("printed", ())}
        if name in after and texts.get(name) != before.get("printed", {}).get(name)
    }
    if table is Outlet and set(changes) == {"chimney_rise_m"}:
        return {}  # The outlet follows the chimney by itself, also in a model that has changed meanwhile.
    changes = {name: after[name] for name in outdated(table, before, changes) if name in after} | changes
    return {name: texts.get(name, value) for name, value in changes.items() if name != "printed"}


def _same_entries(old: list[Data], new: list[Data]) -> bool:
    return [entry.get("element") for entry in old] == [entry.get("element") for entry in new]


def _archive_entries(content: bytes) -> dict[str, bytes]:
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            entries = archive.infolist()
            _require_small(len(entries), sum(entry.file_size for entry in entries))
            return {entry.filename: archive.read(entry) for entry in entries if not entry.is_dir()}
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, OSError, UnicodeError) as error:
        raise refuse("input.damaged") from error


def _embedded_files(content: bytes) -> dict[str, bytes]:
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
