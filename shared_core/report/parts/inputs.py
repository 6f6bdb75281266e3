"""The report's table of every input with its origin."""

import re
from collections.abc import Iterator, Mapping
from itertools import groupby

from shared_core.case.fill import generic_constructions
from shared_core.case.installation import Source, estimated_paths
from shared_core.case.paths import Data, describe, is_within, key_at, keys_along, leaves, value_at
from shared_core.case.question import SET_ASIDE
from shared_core.case.tables.table import Table, identifier, shown_value
from shared_core.report.canvas.drawing import AMBER, INK
from shared_core.report.canvas.pages import Cell, Pages
from shared_core.report.parts.values import is_for_programs, value_text
from shared_core.results.result import Result, citation
from shared_core.text import Language, Message, say

_IN_ONE_ROW = re.compile(r"(.*\.(?:layers|fittings|storeys|openings|neighbours|season|\w+_points)\.\d+)\.\w+")
_LABELLED = re.compile(r".*\.(?:openings|neighbours)\.\d+")
"""Rows of several lengths, which only their labels tell apart."""


def write_inputs(pages: Pages, result: Result, language: Language) -> None:
    rows = [*input_rows(result, language), *_constructions(result, result.case.as_data(), language)]
    if rows:
        pages.heading(say("report.inputs", language), keep=30)
        write_table(pages, rows, language)


def write_table(pages: Pages, rows: list[list[Cell]], language: Language) -> None:
    head = [Cell(say(f"report.{name}", language), bold=True) for name in ("input", "value", "origin")]
    pages.table(head, rows, (54, 62, 59), size=2.5)


def input_rows(result: Result, language: Language, only: tuple[str, ...] = ("",)) -> list[list[Cell]]:
    """Of the paths that begin with one of `only`."""
    rows: list[list[Cell]] = []
    data = result.case.as_data()
    for table, entries in _grouped(result, only):
        name = value_at(data, f"{table}.name")
        element = value_at(data, f"{table}.element")
        title = ", ".join(filter(None, (describe(table, language), name, element)))
        rows.append([Cell(title, bold=True)])
        for place, paths in groupby(entries, key=_row_of):
            sources = {path: result.sources[path] for path in paths}
            values = [
                value_text(path, source.value if source.value is not None else value_at(data, path), language)
                for path, source in sources.items()
            ]
            if _LABELLED.fullmatch(place):
                values = [
                    f"{_label(path, language)}: {text}" for path, text in zip(sources, values, strict=True)
                ]
                values = ["\n".join(values)]
            label = describe(place, language).removeprefix(describe(table, language) + " › ")
            origins = dict.fromkeys(_origin(source, element, language) for source in sources.values())
            colour = AMBER if any(source.origin == "assumed" for source in sources.values()) else INK
            rows.append(
                [Cell(label, symbols=True), Cell("; ".join(values)), Cell("; ".join(origins), colour=colour)]
            )
    return rows


def _constructions(result: Result, data: Data, language: Language) -> Iterator[list[Cell]]:
    """What each construction and product that the case names stands for."""
    stated, generic = result.case.constructions or {}, generic_constructions()
    catalogues: dict[str, Mapping[str, Table]] = {
        "construction": generic | stated,
        "product": result.case.products or {},
    }
    used = {(path.rpartition(".")[2], identifier(str(value))) for path, value in leaves(data)}
    for kind, catalogue in catalogues.items():
        for name, entry in catalogue.items():
            if (kind, identifier(name)) not in used:
                continue
            is_generic = kind == "construction" and name not in stated
            origin = say("report.generic" if is_generic else "result.origin.file", language)
            table = f"{kind}s.{identifier(name).replace('.', '')}"
            label = key_at("appliance.product" if kind == "product" else "flue.chimney.0.construction")
            assert label
            yield [Cell(f"{label.label.text(language)}: {shown_value(label, name, language)}", bold=True)]
            for place, values in groupby(leaves(entry.as_data(), table), key=lambda leaf: _row_of(leaf[0])):
                title = describe(place, language).removeprefix(describe(table, language) + " › ")
                text = "; ".join(value_text(path, value, language) for path, value in values)
                yield [Cell(title, symbols=True), Cell(text), Cell(origin)]


def _label(path: str, language: Language) -> str:
    return describe(path, language).rpartition(" › ")[2]


def _row_of(path: str) -> str:
    return match[1] if (match := _IN_ONE_ROW.fullmatch(path)) else path


def _grouped(result: Result, only: tuple[str, ...]) -> Iterator[tuple[str, list[str]]]:
    tables: dict[str, list[str]] = {}
    used = estimated_paths(dict(leaves(result.filled.as_data())))
    for path, source in result.sources.items():
        row = _row_of(path)
        if not path.startswith(only):
            continue
        if source.origin == "assumed" and source.value is None and not any(is_within(path, p) for p in used):
            continue  # A default that the user stated has taken its place.
        is_named = any(key.shape == "named" for key, _ in keys_along(path))  # `_constructions` lists these.
        is_title = row == path and path.rpartition(".")[2] == "name"
        if path == SET_ASIDE or not (is_for_programs(path) or is_named or is_title):
            tables.setdefault(row.rsplit(".", 1 if row == path else 2)[0], []).append(path)
    tops = list(dict.fromkeys(table.partition(".")[0] for table in tables))
    for table in sorted(tables, key=lambda table: tops.index(table.partition(".")[0])):
        rows = list(dict.fromkeys(map(_row_of, tables[table])))
        yield table, sorted(tables[table], key=lambda path: rows.index(_row_of(path)))


def _origin(source: Source, table_element: str | None, language: Language) -> str:
    """An assumption's reason stands among the warnings."""
    how = source.how.statement(language) if isinstance(source.how, Message) else source.how
    how = how and citation(how, language)
    is_reason = source.origin == "assumed" and source.value is not None
    details = [None if is_reason else how, None if source.element == table_element else source.element]
    return ", ".join(filter(None, (say(f"result.origin.{source.origin}", language), *details)))
