"""Where a visit found the site otherwise than it was designed, and the design that follows from that."""

from typing import Any

from shared_core.base.errors import InputError, refuse
from shared_core.case.installation import Installation
from shared_core.case.merge import merge
from shared_core.case.origins import entry_ids
from shared_core.case.outlet import TAKEN_AT
from shared_core.case.paths import Data, is_within, key_at, leaves, overlay_of, value_at
from shared_core.case.tables.root import ORIGINS
from shared_core.case.validate import validate
from shared_core.case.visits import RECORDS, visits_of

_NO_FINDINGS = (*RECORDS, "project", "format", "name", "elements", "variants")


def differences(before: Data, after: Data) -> list[Data]:
    """For a visit's record. A side that has no value is left out, and a list is one text."""
    old, new = (
        {p: _as_text(value) for p, value in leaves(data) if _is_compared(p)} for data in (before, after)
    )
    rows = (
        {"key": p, "planned": old.get(p), "found": new.get(p)} for p in new | old if old.get(p) != new.get(p)
    )
    return [{name: value for name, value in row.items() if value is not None} for row in rows]


def design_of(found: Installation) -> Data:
    """The case before any visit. Empty if that cannot be told: a job with no design suits any model."""
    whole = found.portable()
    design = {name: table for name, table in whole.items() if name not in (*RECORDS, ORIGINS)}
    changes = [entry for visit in reversed(visits_of(whole)) for entry in visit.get("differences", ())]
    if not changes and not found.elements:
        return {}
    try:
        for difference in changes:
            design = _with_planned(design, difference.get("key", ""), difference.get("planned"))
        design = merge(design, overlay_of(_rearranged(found, changes)))[0]
        case = validate(design)
    except InputError:
        return {}
    design = case.as_data()
    if case.flue and value_at(whole, TAKEN_AT) is not None and "outlet" in design["flue"]:
        design["flue"]["outlet"]["chimney_rise_m"] = round(case.flue.chimney_rise_m, 6)
    origins = {
        name: value for name, value in whole.get(ORIGINS, {}).items() if name not in ("measured", "orders")
    }
    return design | ({ORIGINS: origins} if origins else {})


def _rearranged(found: Installation, changes: list[Data]) -> Data:
    """The model's lists, where a visit has added, removed or moved entries.

    Differences go by position, and so cannot tell which element stood where.
    """
    return {
        path: entries
        for path, order in found.orders.items()
        if not any(map(str.isdecimal, path.split(".")))
        if (entries := value_at(found.modelled, path)) and list(order) != entry_ids(entries)
        if any(is_within(change.get("key", ""), path) for change in changes)
    }


def _with_planned(design: Data, path: str, value: Any) -> Data:
    key = key_at(path)
    if key is None:
        raise refuse("input.no_case")
    if key.shape == "list" and isinstance(value, str):
        value = value.split("; ")
    if value is None and value_at(design, path) is None:
        return design
    design = merge(design, overlay_of({path: value}))[0]
    while value is None and path:
        # A table or a last entry that is left empty was added on site.
        path = path.rpartition(".")[0]
        parent, _, last = path.rpartition(".")
        if not path or value_at(design, path):
            break
        entries = value_at(design, parent) if last.isdecimal() else None
        while entries and not entries[-1]:
            entries = entries[:-1]
        design = merge(design, overlay_of({parent: entries} if last.isdecimal() else {path: None}))[0]
    return design


def _is_compared(path: str) -> bool:
    is_note = path.endswith((".assumed", ".element")) or path == TAKEN_AT or ".printed." in path
    return not is_note and path.partition(".")[0] not in _NO_FINDINGS


def _as_text(value: Any) -> Any:
    return ("; ".join(map(str, value)) or None) if isinstance(value, list) else value
