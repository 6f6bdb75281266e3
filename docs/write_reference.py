"""Writes the list of the case file's keys and its JSON Schema from the models: `make generated`."""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from shared_core import Case
from shared_core.case.fill import generic_constructions
from shared_core.case.tables.root import ORIGINS
from shared_core.case.tables.section import Fitting
from shared_core.case.tables.table import NOTES, Key, Table, keys
from shared_core.materials.table_b5 import MATERIALS
from shared_core.methods.wall import WALLS
from shared_core.text import say

_HEAD = """# Keys of the case file

`make generated` writes this page from the models. The [case file](case-file.md) explains how they are used.
Every key is optional, and every table also takes `assumed` and `printed`."""


def tables() -> list[type[Table]]:
    found: list[type[Table]] = []

    def visit(table: type[Table]) -> None:
        if table not in found:
            found.append(table)
            for key in keys(table).values():
                if key.table:
                    visit(key.table)

    visit(Case)
    return found


def _values(key: Key) -> str:
    if key.table:
        one = f"[{key.table.__name__}](#{key.table.__name__.lower()})"
    elif key.choices:
        one = ", ".join(f"`{choice}`" for choice in key.choices)
    elif key.low is not None and key.low == key.high:
        one = f"{key.low:g}"
    elif key.low is not None and key.high is not None:
        one = f"{key.low:.10g} to {key.high:.10g} {key.unit}".strip()
    else:
        one = "true or false" if key.kind == "flag" else key.kind
    return {"one": one, "list": f"list: {one}", "named": f"by name: {one}"}[key.shape]


def _section(table: type[Table], earlier: list[type[Table]]) -> Iterator[str]:
    base = next((base for base in table.__mro__[1:] if base in earlier), None)
    inherited = keys(base) if base else NOTES
    yield f"\n## {table.__name__}\n"
    if table.__doc__:
        yield " ".join(table.__doc__.split()) + "\n"
    if base:
        yield f"It has the keys of [{base.__name__}](#{base.__name__.lower()}), and these.\n"
    yield "| Key | Meaning | Values |\n| --- | --- | --- |"
    for name, key in keys(table).items():
        if name not in inherited:
            yield f"| `{name}` | {key.label.text()} | {_values(key)} |"


def _names() -> Iterator[str]:
    yield "\n## Names\n"
    yield "A section's `construction`: " + ", ".join(f"`{name}`" for name in generic_constructions()) + ".\n"
    yield "A layer's `material` that needs no conductivity (EN 13384-1, Tables B.5 and B.6; a number is the"
    yield "density in kg/m³): " + ", ".join(f"`{name}`" for name in (*MATERIALS, "air_gap")) + ".\n"
    yield "A wall's `catalogue` (T 2919, Table 1). `1.1` alone is taken as the thickest wall of its kind.\n"
    yield "| Key | Wall | m²·K/W |\n| --- | --- | --- |"
    for name, wall in WALLS.items():
        yield f"| `{name}` | {wall.label.text()} | {wall.resistance_m2k_w:g} |"


def reference() -> str:
    every = tables()
    lines = [_HEAD, *(line for table in every for line in _section(table, every)), *_names()]
    return "\n".join(lines) + "\n"


def _key_schema(key: Key) -> dict[str, Any]:
    one: dict[str, Any]
    if key.table:
        one = {"$ref": f"#/$defs/{key.table.__name__}"}
    elif key.choices:
        one = {"enum": list(key.choices)}
    elif key.kind == "text":
        one = {} if key.level == "hidden" and key.shape == "one" else {"type": "string"}
    else:
        bounds = {"minimum": key.low, "maximum": key.high}
        one = {"type": "boolean" if key.kind == "flag" else key.kind}
        one |= {name: bound for name, bound in bounds.items() if bound is not None}
        if key.kind != "flag":  # A figure as a data sheet prints it, such as "0,12 mbar".
            one |= {"type": [key.kind, "string"], "pattern": "[0-9]"}
    if key.shape == "named":
        return {"type": "object", "additionalProperties": one}
    if key.shape == "one":
        return one
    if not key.table:
        return {"type": "array", "items": one}
    # An overlay names entries of a list by position or GlobalId.
    item = {"anyOf": [one, {"type": "string"}]} if key.table is Fitting else one
    return {"type": ["array", "object"], "items": item, "additionalProperties": one}


def schema() -> str:
    definitions: dict[str, Any] = {
        table.__name__: {
            "type": "object",
            "additionalProperties": False,
            "properties": {
                name: {"description": key.label.text(), **_key_schema(key)}
                for name, key in keys(table).items()
            },
        }
        for table in tables()
    }
    definitions["Case"]["properties"][ORIGINS] = {"description": say("input.origins", "en"), "type": "object"}
    head = {"$schema": "https://json-schema.org/draft/2020-12/schema", "title": "fluecheck case, format 1"}
    whole = {**head, **definitions.pop("Case"), "$defs": definitions}
    return json.dumps(whole, indent=1, ensure_ascii=False) + "\n"


FILES = {"case-keys.md": reference, "case.schema.json": schema}

if __name__ == "__main__":
    for name, text in FILES.items():
        Path(__file__).with_name(name).write_text(text(), encoding="utf-8")
