"""The firm's appliances and chimney systems as a file: a table for spreadsheets, or an overlay."""

from functools import reduce
from typing import Any

from shared_core.base import limits
from shared_core.base.csv_files import as_text, csv_bytes
from shared_core.base.errors import InputError, refuse
from shared_core.base.version import FORMAT
from shared_core.case.files.read import decoded, parse
from shared_core.case.fill import fill, generic_constructions
from shared_core.case.paths import Data, describe, key_at, leaves
from shared_core.case.tables.section import Section
from shared_core.case.tables.table import identifier
from shared_core.case.validate import validate
from shared_core.forms.wording import to_edit
from shared_core.project.firm import SHELVES, Firm, FirmFile, Shelf
from shared_core.project.picking import TABLES, of_a_product
from shared_core.project.spreadsheets import Found, paths_of, read_table
from shared_core.text import Language, Message, say

STEM = "fluecheck-catalogue"
_ALWAYS: dict[Shelf, tuple[str, ...]] = {
    "products": (
        "fuel", "nominal.output_kw", "nominal.mass_flow_g_s", "nominal.flue_gas_c", "nominal.draught_min_pa",
        "nominal.fan_pressure_pa", "nominal.co2_percent", "outlet_diameter_mm",
    ),
    "constructions": (
        "diameter_mm", "material", "thermal_resistance_m2k_w", "wall_thickness_mm", "designation",
    ),
}  # fmt: skip
"""Their columns are there even if they are empty, so that an export can be filled in."""


def written(firm: Firm, kind: str, language: Language) -> bytes:
    return _as_csv(firm, language) if kind == "csv" else _as_toml(firm)


def _as_csv(firm: Firm, language: Language) -> bytes:
    entries = [
        (s, name, dict(leaves(entry))) for s in SHELVES for name, entry in sorted(firm.shelf(s).items())
    ]
    used = {(shelf, path) for shelf, _, values in entries for path in values}
    columns = [(s, path) for s in SHELVES for path in paths_of(s) if (s, path) in used or path in _ALWAYS[s]]
    first = [say(f"firm.column.{name}", language) for name in ("shelf", "name")]
    rows = [[*first, *(_heading(*column, language) for column in columns)]]
    for shelf, name, values in entries:
        cells = (_cell(s, path, values.get(path) if s == shelf else None, language) for s, path in columns)
        rows.append([say(f"firm.one.{shelf}", language), as_text(name), *cells])
    return csv_bytes(rows, language)


def _as_toml(firm: Firm) -> bytes:
    """Any command takes it with `--with`."""
    import tomlkit

    return tomlkit.dumps({"format": FORMAT, **{s: firm.shelf(s) for s in SHELVES if firm.shelf(s)}}).encode()


def entries_in(content: bytes, file: str) -> Found:
    """All or none. A fault names its row and column."""
    try:
        if len(content) > limits.CASE_BYTES:
            raise refuse("input.too_large", limit=limits.CASE_BYTES / limits.MEGABYTE)
        if content.startswith((b"PK", b"\xd0\xcf")):
            raise refuse("firm.workbook")
        is_overlay = file.lower().endswith((".toml", ".json"))
        found = _from_overlay(parse(content, file).data) if is_overlay else read_table(decoded(content)[0])
        if not any(found.entries.values()):
            raise refuse("firm.no_entries")
    except InputError as error:
        raise InputError(*error.problems[: limits.PROBLEMS], file=file) from None
    return found


def read_into(file: FirmFile, content: bytes, name: str) -> Message:
    """Says how many are new, how many took the place of one with their name, and what was not read."""
    (entries, unread), before = entries_in(content, name), file.load()
    after = file.change(lambda firm: reduce(lambda one, s: one.keeping(s, entries[s]), SHELVES, firm))
    added = sum(len(after.shelf(shelf)) - len(before.shelf(shelf)) for shelf in SHELVES)
    outcome = Message("firm.imported", added=added, replaced=sum(map(len, entries.values())) - added)
    return Message("firm.unread", outcome=outcome, names=unread[: limits.PROBLEMS]) if unread else outcome


def _from_overlay(data: Data) -> Found:
    """A chimney system that names a generic construction gets its wall."""
    shelves: Data = {shelf: data[shelf] for shelf in SHELVES if data.get(shelf)}
    validate(shelves)
    found = Found({shelf: {} for shelf in SHELVES}, [])
    for shelf in SHELVES:
        for name, given in shelves.get(shelf, {}).items():
            entry = dict(TABLES[shelf].from_shorthand(given))
            if generic := generic_constructions().get(identifier(entry.get("construction", ""))):
                entry = fill(Section.model_validate(entry), generic, is_construction=True).as_data()
                del entry["construction"]
            own = of_a_product(shelf)
            found.entries[shelf][name] = {key: value for key, value in entry.items() if key in own}
            found.unread.extend(f"{name}: {key}" for key in entry if key not in (*own, "name"))
    return found


def _heading(shelf: Shelf, path: str, language: Language) -> str:
    key = key_at(place := f"{shelf}.x.{path}")
    assert key
    return describe(place, language).partition(" › ")[2] + (f" [{key.unit}]" if key.unit else "")


def _cell(shelf: Shelf, path: str, value: Any, language: Language) -> str:
    """A range gets its unit, or it would become a date."""
    key = key_at(f"{shelf}.x.{path}")
    assert key
    text = to_edit(key, value, language)
    if key.kind == "number":
        return f"{text} {key.unit}" if isinstance(value, str) and text[-1:].isdigit() else text
    return as_text(text) if key.kind == "text" else text
