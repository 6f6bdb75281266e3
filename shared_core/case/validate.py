"""From plain data to a case, with every fault put in the user's terms."""

import difflib
from collections.abc import Iterator
from itertools import islice
from typing import Any

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from shared_core.base import limits
from shared_core.base.errors import InputError
from shared_core.case.paths import Data, join, key_at
from shared_core.case.syntax_errors import misplaced
from shared_core.case.tables.root import Case
from shared_core.case.tables.table import Key
from shared_core.text import Message

_MISTAKEN_UNITS: dict[str, tuple[tuple[str, float, float], ...]] = {
    "mm": (("m", 1000, 0), ("cm", 10, 0)),
    "m": (("mm", 0.001, 0),),
    "g/s": (("kg/s", 1000, 0),),
    "kW": (("W", 0.001, 0),),
    "%": (("1/1", 100, 0),),
    "°C": (("K", 1, -273.15),),
}
"""For each unit, the units that it is mistaken for, with the factor and offset that convert them."""


def validate(data: Data) -> Case:
    """The case, or an `InputError` with one problem for each faulty key."""
    try:
        return Case.model_validate(data)
    except ValidationError as error:
        problems = (problem for fault in error.errors() for problem in _problems(fault))
        raise InputError(*islice(problems, limits.PROBLEMS)) from None


def _problems(fault: ErrorDetails) -> Iterator[Message]:
    path = ".".join(map(str, fault["loc"]))
    cause = fault.get("ctx", {}).get("error")
    if isinstance(cause, InputError):
        for problem in cause.problems:
            located = Message(
                problem.key, path=join(path, problem.path) if problem.path else path, **problem.args
            )
            yield misplaced(located) if located.key == "input.unknown_key" else located
    else:
        yield _problem(fault["type"], path, fault["input"], key_at(path))


def _problem(kind: str, path: str, value: Any, key: Key | None) -> Message:
    if key and kind in ("greater_than_equal", "less_than_equal"):
        return _out_of_range(path, float(value), key)
    if key and kind == "literal_error":
        value = str(value)[: limits.NAME_CHARACTERS]
        if value == "?":
            return Message("input.unanswered", path=path)
        nearest = difflib.get_close_matches(value, key.choices, n=1, cutoff=0)[0]
        return Message("input.no_choice", path=path, value=value, nearest=nearest, choices=key.choices)
    if kind == "finite_number":
        return Message("input.not_finite", path=path)
    if kind == "string_too_long":
        return Message("input.long_text", path=path, limit=limits.TEXT_CHARACTERS)
    expected = {"list": "list", "model": "table", "dict": "table", "int": "integer", "float": "number"}
    wanted = expected.get(kind.partition("_")[0], "flag" if kind.startswith("bool") else "text")
    return Message(f"input.expected.{wanted}", path=path)


def _out_of_range(path: str, value: float, key: Key) -> Message:
    low = -float("inf") if key.low is None else key.low
    high = float("inf") if key.high is None else key.high
    if value < low:
        fault = Message("input.too_small", path=path, value=value, limit=low)
    else:
        fault = Message("input.too_big", path=path, value=value, limit=high)
    if key.traits.is_suction and low <= -value <= high:
        return Message("input.wrong_sign", path=path, fault=fault, meant=-value)
    inch = key.traits.inch_mm if 3 <= value < 11 else None
    for unit, factor, offset in (("in", inch, 0),) if inch else _MISTAKEN_UNITS.get(key.unit, ()):
        meant = value * factor + offset
        if value > 0 and low <= meant <= high:
            return Message("input.wrong_unit", path=path, fault=fault, unit=unit, meant=meant, into=key.unit)
    return fault
