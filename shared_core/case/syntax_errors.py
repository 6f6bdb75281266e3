"""What to tell someone whose case file cannot be parsed, or has a key where it does not belong."""

import re
from collections.abc import Iterator
from functools import cache
from itertools import takewhile

from shared_core.base import limits
from shared_core.base.errors import InputError, refuse
from shared_core.base.figures import read_figure
from shared_core.case.paths import join, key_at, keys_along
from shared_core.case.tables.root import Case
from shared_core.case.tables.table import NOTES, Table, keys
from shared_core.text import Message

_TEXTS = (
    r'''"""(?:[^"\\]|\\.|"(?!""))*+"*|\'\'\'(?:[^']|'(?!''))*+'*|"(?:[^"\\\n]|\\.)*+"?|'[^'\n]*+'?|#.*+'''
)
_SHOWN = 80
_FLAGS = dict.fromkeys(("true", "yes", "ja", "wahr"), "true") | dict.fromkeys(
    ("false", "no", "nein", "falsch"), "false"
)


def require_short_keys(text: str) -> None:
    """A parser's time and memory grow with the square of a dotted key's length, so this comes first."""
    if any(line.count(".") > limits.NESTING for line in text.split("\n")):
        bare = re.sub(_TEXTS.replace(r"\\.|", r"\\[\s\S]|"), "t", text)
        if re.search(rf"(?:\.[ \t]*+[\w-]++[ \t]*+){{{limits.NESTING + 1}}}", bare):
            raise refuse("input.too_deep", limit=limits.NESTING)


def syntax_error(text: str, line_number: int | None, column: int | None, cause: str) -> InputError:
    """The remedy for the slip at this place, or else the parser's own words."""
    lines = text.rstrip().split("\n")
    line_number = min(line_number or len(lines), len(lines))
    line = lines[line_number - 1]
    at = len(line) if column is None else column - 1
    start = max(0, at - 4 * _SHOWN)
    slip, args = _slip(line[start : at + 4 * _SHOWN], at - start, cause) or ("syntax", {})
    cause = cause.partition(" (at ")[0][:_SHOWN]
    return refuse(f"input.{slip}", line=line_number, content=line.strip()[:_SHOWN], cause=cause, **args)


def _slip(line: str, at: int, cause: str) -> tuple[str, dict[str, str]] | None:
    heading = re.match(r"\s*\[\[?\s*([^\]]+?)\s*\]", line)
    if cause.startswith(("Cannot", "Duplicate")):
        key = key_at(heading[1]) if heading else None
        if heading and key and key.shape == "list" and "[[" not in line and not heading[1][-1].isdecimal():
            return "slip.list_twice", {"table": heading[1]}
        if heading:
            return "slip.table_twice", {"table": heading[1]}
        return "slip.key_twice", {}
    if re.search(r"[^\S \t]|[\u200b\ufeff]", re.sub(_TEXTS, "", line)):
        return "slip.odd_space", {}
    if line.lstrip().startswith("```"):
        return "slip.fence", {}
    if "property name" in cause or "trailing comma" in cause:
        return "slip.json_key", {}
    if re.search("[“”„‘’«»]", re.sub(_TEXTS, "", line)):
        return "slip.curly_quotes", {}
    if re.match(r"\s*(//|;|/\*)", line) or line[at:].startswith(("//", ";", "/*")):
        return "slip.comment", {}
    if "Unescaped" in cause or "hex value" in cause or "\\escape" in cause:
        return "slip.backslash", {}
    if "Illegal character '\\n'" in cause or "Unterminated string" in cause:
        return "slip.open_text", {}
    if "Expected '='" in cause:
        return ("slip.colon" if line[at:].startswith(":") else "slip.no_equals"), {}
    if "Expected ']" in cause or "Unclosed array" in cause:
        return ("slip.open_heading" if "Expected" in cause else "slip.open_list"), {}
    if found := _value_slip(line, at):
        return found
    if "inline table" in cause or ("key part" in cause and "{" in line):
        return "slip.braces", {}
    return None


def _value_slip(line: str, at: int) -> tuple[str, dict[str, str]] | None:
    signs = list(re.finditer(r"[=:]\s*", line[: at + 1]))
    if not signs:
        return None
    rest = line[signs[-1].end() :].lstrip()
    value = re.split(r"[#}\]]|,(?!\d)", rest)[0].strip()
    if comma := re.fullmatch(r"[+-]?\d+,\d+", value):
        figure = read_figure(value, "")
        meant = {"value": comma[0], "meant": comma[0].replace(",", ".")}
        if figure and figure.otherwise:
            return "slip.thousands", meant | {"whole": comma[0].replace(",", "")}
        return "decimal_comma", meant
    if value.startswith("?") or value.lower() in ("", "none", "null", "nil"):
        return "slip.no_value", {}
    if value.lower() in _FLAGS and value not in ("true", "false"):
        return "slip.flag", {"value": value, "meant": _FLAGS[value.lower()]}
    if inches := re.fullmatch(r'"?([\d.,]+)""?', value):
        return ("slip.quotes", {"value": value, "meant": f"{inches[1]} in"}) if value.count('"') % 2 else None
    if re.fullmatch(r"[+-]?(\.\d+|\d+\.|0\d+(\.\d+)?)", value):
        return "slip.number", {"value": value, "meant": f"{float(value):.12g}"}
    is_whole = re.fullmatch(r"[+-]?[\d.]+(e[+-]?\d+)?|true|false", value)
    if value[0] not in "\"'[{" and "=" not in value and not is_whole and signs[-1].end() + len(value) > at:
        return "slip.quotes", {"value": value, "meant": value}
    return None


def misplaced(unknown: Message) -> Message:
    """For an unknown key that another table has, or that has another unit, the remedy for that."""
    parent, _, name = (unknown.path or "").rpartition(".")
    along = keys_along(parent)
    here = ".".join(key.name for key, _ in along)
    if homes := _homes().get(name):
        shared = {home: _shared_steps(home, here) for home in homes}
        best = [home for home in homes if shared[home] == max(shared.values())]
        if "" in homes and (len(homes) == 1 or not max(shared.values())):
            return Message("input.slip.at_top", path=unknown.path)
        headings = tuple(
            f"[[{home}]]" if keys_along(home)[-1][0].shape == "list" else f"[{home}]" for home in best if home
        )
        return Message("input.slip.wrong_table", path=unknown.path, tables=headings[:3])
    stem, _, unit = name.rpartition("_")
    for key in keys(along[-1][0].table or Case if along else Case).values():
        if key.unit and stem and key.name.rpartition("_")[0] == stem and read_figure(f"1 {unit}", key.unit):
            return Message("input.slip.other_unit", path=unknown.path, nearest=key.name, unit=unit)
    return unknown


def _shared_steps(one: str, other: str) -> int:
    pairs = zip(one.split("."), other.split("."), strict=False)
    return len(list(takewhile(lambda pair: pair[0] == pair[1] != "", pairs)))


@cache
def _homes() -> dict[str, list[str]]:
    """By key, the tables that have it, the shallowest first."""

    def places(table: type[Table], path: str) -> Iterator[tuple[str, str]]:
        for name, key in keys(table).items():
            if name not in NOTES:
                yield name, path
            if key.table and key.level != "hidden" and key.shape != "named":
                is_list = key.shape == "list"
                yield from (
                    place
                    for place in places(key.table, join(path, name))
                    if not is_list or place[1] == join(path, name)
                )

    homes: dict[str, list[str]] = {}
    for name, path in sorted(places(Case, ""), key=lambda place: place[1].count(".")):
        homes.setdefault(name, []).append(path)
    return homes
