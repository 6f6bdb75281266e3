"""The firm's appliances and chimney systems as a file: a table for spreadsheets, or an overlay."""

import csv
import io
import re
from collections.abc import Iterator
from functools import cache, reduce
from typing import Any

from shared_core.base import limits
from shared_core.base.errors import InputError, refuse
from shared_core.base.version import FORMAT
from shared_core.case.files.read import decoded, parse
from shared_core.case.paths import Data, describe, join, key_at, leaves, overlay_of
from shared_core.case.tables.table import Table, identifier, keys
from shared_core.case.validate import validate
from shared_core.forms import parser
from shared_core.forms.wording import to_edit
from shared_core.project.firm import SHELVES, Firm, FirmFile, Shelf
from shared_core.project.picking import TABLES, of_a_product
from shared_core.text import LANGUAGES, Language, Message, say

STEM = "fluecheck-catalogue"
Entries = dict[Shelf, dict[str, Data]]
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
_MOST_IN_A_LIST = 12
_RISKY = re.compile(r"""[\s=+\-@'"]|[^a-zA-Z]*$|\d|(?i:true|false|wahr|falsch)$|\w{3,9}[ ./-]?\d{1,4}$""")
"""A spreadsheet would take it for a formula, a number or a date."""
_UNIT = re.compile(r"(.*?)\s*[\[(]([^\[\]]{1,12})[\])]\s*")


def written(firm: Firm, kind: str, language: Language) -> bytes:
    return _as_csv(firm, language) if kind == "csv" else _as_toml(firm)


def _as_csv(firm: Firm, language: Language) -> bytes:
    """As a spreadsheet of this language opens it. Text that it would change has an apostrophe before it."""
    entries = [
        (s, name, dict(leaves(entry))) for s in SHELVES for name, entry in sorted(firm.shelf(s).items())
    ]
    used = {(shelf, path) for shelf, _, values in entries for path in values}
    columns = [(s, path) for s in SHELVES for path in _paths(s) if (s, path) in used or path in _ALWAYS[s]]
    stream = io.StringIO()
    writer = csv.writer(stream, delimiter=";" if language == "de" else ",")
    first = [say(f"firm.column.{name}", language) for name in ("shelf", "name")]
    writer.writerow([*first, *(_heading(*column, language) for column in columns)])
    for shelf, name, values in entries:
        cells = (_cell(s, path, values.get(path) if s == shelf else None, language) for s, path in columns)
        writer.writerow([say(f"firm.one.{shelf}", language), _as_text(name), *cells])
    return stream.getvalue().encode("utf-8-sig")


def _as_toml(firm: Firm) -> bytes:
    """Any command takes it with `--with`."""
    import tomlkit

    return tomlkit.dumps({"format": FORMAT, **{s: firm.shelf(s) for s in SHELVES if firm.shelf(s)}}).encode()


def entries_in(content: bytes, file: str) -> Entries:
    """All or none. A fault names its row and column."""
    try:
        if len(content) > limits.CASE_BYTES:
            raise refuse("input.too_large", limit=limits.CASE_BYTES / limits.MEGABYTE)
        if content.startswith((b"PK", b"\xd0\xcf")):
            raise refuse("firm.workbook")
        if file.lower().endswith((".toml", ".json")):
            data = parse(content, file).data
            shelves: Data = {shelf: data[shelf] for shelf in SHELVES if data.get(shelf)}
            validate(shelves)
            found: Entries = {s: {n: _own(s, e) for n, e in shelves.get(s, {}).items()} for s in SHELVES}
        else:
            found = _from_table(decoded(content)[0])
        if not any(found.values()):
            raise refuse("firm.no_entries")
    except InputError as error:
        raise InputError(*error.problems[: limits.PROBLEMS], file=file) from None
    return found


def read_into(file: FirmFile, content: bytes, name: str) -> Message:
    """Says how many are new, and how many took the place of one with their name."""
    entries, before = entries_in(content, name), file.load()
    after = file.change(lambda firm: reduce(lambda one, s: one.keeping(s, entries[s]), SHELVES, firm))
    added = sum(len(after.shelf(shelf)) - len(before.shelf(shelf)) for shelf in SHELVES)
    return Message("firm.imported", added=added, replaced=sum(map(len, entries.values())) - added)


def _own(shelf: Shelf, entry: Data) -> Data:
    entry = TABLES[shelf].from_shorthand(entry)
    return {name: entry[name] for name in of_a_product(shelf) if name in entry}


@cache
def _paths(shelf: Shelf) -> list[str]:
    def within(table: type[Table], path: str) -> Iterator[str]:
        for name, key in keys(table).items():
            place = join(path, name)
            if key.level == "hidden" or not (path or name in of_a_product(shelf)):
                continue
            if key.table is None:
                yield place
            elif key.shape == "one":
                yield from within(key.table, place)
            else:
                for position in range(4 if path else _MOST_IN_A_LIST):
                    yield from within(key.table, join(place, position))

    return list(within(TABLES[shelf], ""))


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
    return _as_text(text) if key.kind == "text" and text else text


def _as_text(text: str) -> str:
    return f"'{text}" if _RISKY.match(text) else text


@cache
def _by_heading(shelf: Shelf) -> dict[str, str]:
    """A key, its label in either language, or the label's end alone, which means the nominal load's."""
    found: dict[str, str] = {}
    for path in sorted(_paths(shelf), key=lambda path: (not path.startswith("nominal."), path.count("."))):
        labels = [describe(f"{shelf}.x.{path}", language).partition(" › ")[2] for language in LANGUAGES]
        is_first = path.startswith("nominal.")
        for name in (path, *labels):
            found.setdefault(_plain(name), path)
            if is_first:
                found.setdefault(_plain(re.split(r" › |\.", name)[-1]), path)
    return found


def _plain(heading: str) -> str:
    """Older spreadsheets save ₂ and › as question marks."""
    return re.sub(r"[^a-zäöüß0-9]+", "", re.sub(r"(?i)\bco[₂2?]", "co", heading).casefold())


def _from_table(text: str) -> Entries:
    stated = re.match(r'"?sep=(.)"?\n', text)
    text = text[stated.end() :] if stated else text
    first = next((line for line in text.split("\n") if re.search(r"\w", line)), "")
    try:
        reader = csv.reader(
            io.StringIO(text), delimiter=stated[1] if stated else max(";\t,", key=first.count)
        )
        rows = [
            (n, [cell.strip() for cell in row]) for n, row in enumerate(reader, 1) if "".join(row).strip()
        ]
    except csv.Error:
        raise refuse("input.damaged") from None
    found: Entries = {shelf: {} for shelf in SHELVES}
    head, faults = rows[0][1] if rows else [], list[Message]()
    if _column(head, "name") is None:
        raise refuse("firm.no_names")
    seen: set[tuple[Shelf, str]] = set()
    for number, row in rows[1:]:
        try:
            shelf, name, entry = _entry(head, row)
            if (shelf, identifier(name)) in seen:
                raise refuse("firm.twice", name=name)
            seen.add((shelf, identifier(name)))
            found[shelf][name] = entry
        except InputError as error:
            faults += (Message("firm.in_row", row=number, fault=_named(fault)) for fault in error.problems)
    if faults:
        raise InputError(*faults)
    return found


def _column(head: list[str], name: str) -> int | None:
    names = {_plain(say(f"firm.column.{name}", language)) for language in LANGUAGES}
    return next((n for n, heading in enumerate(head) if _plain(heading) in names), None)


def _entry(head: list[str], row: list[str]) -> tuple[Shelf, str, Data]:
    """Without a column that says so, a row is an appliance unless only a chimney has its columns."""
    cells = {n: cell.removeprefix("'") for n, cell in enumerate(row) if cell}
    said, name = (cells.pop(-1 if (n := _column(head, one)) is None else n, "") for one in ("shelf", "name"))
    if not name:
        raise refuse("firm.no_name")
    if any(n >= len(head) or not head[n] for n in cells):
        raise refuse("firm.no_heading")
    named = [s for s in SHELVES if _plain(said) in (_plain(say(f"firm.one.{s}", one)) for one in LANGUAGES)]
    if said and not named:
        raise refuse("firm.no_shelf", found=said, known=[Message(f"firm.one.{shelf}") for shelf in SHELVES])
    shelf = min(named or SHELVES, key=lambda one: sum(_path(one, head[n]) is None for n in cells))
    values: Data = {}
    for n, cell in cells.items():
        if (column := _path(shelf, head[n])) is None:
            raise refuse("firm.no_column", heading=head[n][: limits.NAME_CHARACTERS])
        key = key_at(f"{shelf}.x.{column[0]}")
        assert key
        is_other_unit = column[1] and _plain(column[1]) != _plain(key.unit) and cell[-1].isdigit()
        values[column[0]] = parser.parse(key, f"{cell} {column[1]}" if is_other_unit and key.unit else cell)
    validate({shelf: {"x": (entry := _with_lists(overlay_of(values)))}})
    return shelf, name[: limits.NAME_CHARACTERS], entry


def _path(shelf: Shelf, heading: str) -> tuple[str, str] | None:
    """With the unit that the heading names."""
    known, with_unit = _by_heading(shelf), _UNIT.fullmatch(heading)
    if path := known.get(_plain(heading)):
        return path, ""
    return (path, with_unit[2]) if with_unit and (path := known.get(_plain(with_unit[1]))) else None


def _with_lists(data: Any) -> Any:
    if not isinstance(data, dict):
        return data
    if data and all(name.isdecimal() for name in data):
        return [_with_lists(data[name]) for name in sorted(data, key=int)]
    return {name: _with_lists(value) for name, value in data.items()}


def _named(fault: Message) -> Message:
    """By its column, not by the place in a case that was made up to validate it."""
    if not (fault.path and (key := key_at(fault.path))):
        return fault
    return Message("firm.in_column", column=key.label, fault=fault)
