"""Reading a table of appliances and chimney systems, as people and their spreadsheets write it."""

import csv
import io
import re
from collections.abc import Iterator
from functools import cache
from typing import Any, NamedTuple

from shared_core.base import limits
from shared_core.base.csv_files import RISKY
from shared_core.base.errors import InputError, refuse
from shared_core.case.paths import Data, describe, join, key_at, overlay_of
from shared_core.case.tables.table import Key, Table, identifier, keys
from shared_core.case.validate import validate
from shared_core.forms import parser
from shared_core.forms.wording import choices
from shared_core.project.firm import SHELVES, Shelf
from shared_core.project.picking import TABLES, of_a_product
from shared_core.text import LANGUAGES, Message, is_known, say

_MOST_IN_A_LIST = 12
_REMARK = re.compile(r"(.*?)\s*(?:[\[(]([^\[\]]{1,12})[\])]| in (\S{1,8}))\s*")
"""A unit or a load, after a heading."""
_TOTALS = ("total", "sum", "summe", "gesamt")
_BLANKS = ("-", "–", "—")


class Found(NamedTuple):
    entries: dict[Shelf, dict[str, Data]]
    unread: list[str]
    """The columns, rows or keys that no entry has taken."""


def read_table(text: str) -> Found:
    """Its headings are in the first row that has a column for names."""
    rows = _rows(text)
    first = next((n for n, (_, row) in enumerate(rows) if _column(row, "name") is not None and row[1:]), None)
    if first is None:
        raise refuse("firm.no_names")
    found, head, faults = Found({shelf: {} for shelf in SHELVES}, []), rows[first][1], list[Message]()
    seen: set[tuple[Shelf, str]] = set()
    for number, row in rows[first + 1 :]:
        if (total := next(filter(None, row))).casefold().rstrip(":") in _TOTALS:
            found.unread.append(total)
            continue
        try:
            shelf, name, entry = _entry(head, row, found.unread)
            if (shelf, identifier(name)) in seen:
                raise refuse("firm.twice", name=name)
            seen.add((shelf, identifier(name)))
            found.entries[shelf][name] = entry
        except InputError as error:
            faults += (Message("firm.in_row", row=number, fault=_named(fault)) for fault in error.problems)
    if faults:
        raise InputError(*faults)
    return found._replace(unread=list(dict.fromkeys(found.unread)))


@cache
def paths_of(shelf: Shelf) -> list[str]:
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


def _rows(text: str) -> list[tuple[int, list[str]]]:
    """Those that hold anything, with their numbers."""
    stated = re.match(r'"?sep=(.)"?\n', text)
    text = text[stated.end() :] if stated else text
    start = re.sub(r'"[^"]*"|\d,\d', "", "\n".join(text.strip().split("\n")[:3]))
    delimiter = stated[1] if stated else max(";\t,", key=start.count)
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, strict=True)
    try:
        return [
            (n, [" ".join(cell.split()) for cell in row])
            for n, row in enumerate(reader, 1)
            if "".join(row).strip()
        ]
    except csv.Error:
        raise refuse("firm.open_quote") from None


def _entry(head: list[str], row: list[str], unread: list[str]) -> tuple[Shelf, str, Data]:
    """Without a column that says so, a row is an appliance unless only a chimney has its columns."""
    cells = {n: _text(cell) for n, cell in enumerate(row) if cell and cell not in _BLANKS}
    said, name = (cells.pop(-1 if (n := _column(head, one)) is None else n, "") for one in ("shelf", "name"))
    if not name:
        raise refuse("firm.no_name")
    if any(n >= len(head) or not head[n] for n in cells):
        raise refuse("firm.no_heading")
    named = [s for s in SHELVES if _plain(said) in (_plain(say(f"firm.one.{s}", one)) for one in LANGUAGES)]
    if said and not named:
        raise refuse("firm.none_of", found=said, known=[Message(f"firm.one.{shelf}") for shelf in SHELVES])
    shelf = min(named or SHELVES, key=lambda one: sum(_path(one, head[n]) is None for n in cells))
    values: Data = {}
    for n, cell in cells.items():
        if (column := _path(shelf, head[n])) is None:
            unread.append(head[n][: limits.NAME_CHARACTERS])
        elif column[0] in values:
            raise refuse("firm.column_twice", heading=head[n][: limits.NAME_CHARACTERS])
        else:
            values[column[0]] = _value(f"{shelf}.x.{column[0]}", cell, column[1])
    if not values:
        raise refuse("firm.no_figures", name=name[: limits.NAME_CHARACTERS])
    validate({shelf: {"x": (entry := _with_lists(overlay_of(values)))}})
    return shelf, name[: limits.NAME_CHARACTERS], entry


def _text(cell: str) -> str:
    return cell[1:] if cell.startswith("'") and RISKY.match(cell[1:]) else cell


def _value(path: str, cell: str, unit: str) -> Any:
    key = key_at(path)
    assert key
    if key.kind == "choice":
        return _choice(key, cell)
    has_other_unit = unit and key.unit and _plain(unit) != _plain(key.unit) and cell[-1].isdigit()
    text = f"{cell} {unit}" if has_other_unit else cell
    if key.kind == "number" and (figure := key.figure_in(text)) and figure.otherwise:
        raise refuse("firm.two_readings", path, found=cell, readings=(figure.low, figure.otherwise.low))
    return parser.parse(key, text)


def _choice(key: Key, cell: str) -> Any:
    """A label may lack what it has in brackets; of several such the first is the usual one."""
    if (value := parser.parse(key, cell)) in key.choices:
        return value
    labels = (pair for language in LANGUAGES for pair in choices(key, language).items())
    if found := next(
        (one for label, one in labels if _plain(label.partition(" (")[0]) == _plain(cell)), None
    ):
        return found
    raise refuse(
        "firm.none_of", found=cell[: limits.NAME_CHARACTERS], known=list(map(key.choice_label, key.choices))
    )


def _column(head: list[str], name: str) -> int | None:
    texts = (say(f"firm.{kind}.{name}", one) for one in LANGUAGES for kind in ("column", "also"))
    names = [_plain(word) for text in texts for word in text.split(",")]
    found = [(names.index(_plain(heading)), n) for n, heading in enumerate(head) if _plain(heading) in names]
    return min(found)[1] if found else None


def _path(shelf: Shelf, heading: str) -> tuple[str, str] | None:
    """With the unit that the heading names."""
    if path := _by_heading(shelf).get(_plain(heading)):
        return path, ""
    if not (parts := _REMARK.fullmatch(heading)) or not (found := _path(shelf, parts[1])):
        return None
    remark = parts[2] or parts[3]
    for load in ("nominal", "part_load") if found[0].startswith("nominal.") else ():
        if _plain(remark) in (_plain(say(f"result.load.{load}", language)) for language in LANGUAGES):
            return found[0].replace("nominal", load, 1), found[1]
    return found[0], remark


@cache
def _by_heading(shelf: Shelf) -> dict[str, str]:
    """A key, its label in either language, or a maker's name for it. The nominal load is the default."""
    found: dict[str, str] = {}
    for path in sorted(paths_of(shelf), key=lambda path: (not path.startswith("nominal."), path.count("."))):
        names = [path, *(describe(f"{shelf}.x.{path}", one).partition(" › ")[2] for one in LANGUAGES)]
        own = path.removeprefix("nominal.")
        if own != path:
            names += [re.split(r" › |\.", name)[-1] for name in names]
        for key in filter(is_known, (f"forms.named.{own}", f"firm.also.{own}")):
            names += [name for one in LANGUAGES for name in say(key, one).partition(";")[0].split(",")]
        for name in names:
            found.setdefault(_plain(name), path)
    return found


def _plain(heading: str) -> str:
    """Older spreadsheets save ₂ and › as question marks."""
    return re.sub(r"[^a-zäöüß0-9]+", "", re.sub(r"(?i)\bco[₂2?]", "co", heading).casefold())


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
