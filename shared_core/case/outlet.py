"""The outlet's figures while the chimney changes.

They hold for a chimney that rises by `chimney_rise_m`. A longer top section lifts the outlet. A longer lower
section of a modelled flue lowers the connector's entry, and the outlet stays.
"""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from math import radians, tan
from typing import Any

from shared_core.base.errors import InputError
from shared_core.case.paths import Data, is_within, key_at, leaves, value_at

OUTLET, _RISE = "flue.outlet", "chimney_rise_m"
TAKEN_AT = f"{OUTLET}.{_RISE}"
AROUND = {"openings": "below_outlet_m", "neighbours": "above_outlet_m", "structures": "below_outlet_m"}
"""The lists of what is around it, each with the key of an entry's height."""
_WITH_THE_OUTLET = {"above_ridge_m": 1, "above_roof_m": 1, "below_outlet_m": 1, "above_outlet_m": -1}
_BESIDE = "roof_distance_m"


def moves_with_outlet(path: str) -> bool:
    return path.startswith(f"{OUTLET}.") and path.rpartition(".")[2] in (*_WITH_THE_OUTLET, _BESIDE)


def as_used(data: Data) -> Data:
    """The case with the outlet's figures that the checks use: those for the chimney as it is."""
    taken_at = _number(data, TAKEN_AT)
    total = None if taken_at is None else _total(_rises(data))
    if taken_at is None or total is None or abs(total - taken_at) < 1e-6:
        return data
    return _with_outlet(data, {**_lifted(data, total - taken_at, ()), _RISE: max(0.0, total)})


def settled(data: Data) -> Data:
    """As `as_used`, for an outlet that was not stated with the chimney's rise and shall not be."""
    if value_at(data, TAKEN_AT) is None or _total(_rises(data)) is None:
        return data
    outlet = value_at(as_used(data), OUTLET)
    return _with_outlet(data, {name: value for name, value in outlet.items() if name != _RISE})


def followed(before: Data, after: Data, changed: Iterable[str]) -> Data:
    """`after`, which is `before` with the `changed` paths, with an outlet that has followed the change."""
    changed = [path for path in changed if path.startswith("flue")]
    if not changed or not all(isinstance(value_at(data, OUTLET), Mapping) for data in (before, after)):
        return after
    old, new = _rises(before), _rises(after)
    stated = _number(before, TAKEN_AT)
    taken_at = _total(old) if stated is None else stated
    if taken_at is None:
        return after
    if stated is None and "flue.chimney" in changed and not _have_one_foot(old, new):
        return after  # Another chimney altogether, for which the typed outlet may well have been meant.
    if stated is None or before.get("elements"):
        taken_at += _lower_change(before, old, new, changed)
    figures = [path for path, _ in leaves(value_at(after, OUTLET), OUTLET) if moves_with_outlet(path)]
    given = [path for path in figures if any(is_within(path, parent) for parent in changed)]
    stated_rise = _number(after, TAKEN_AT) if TAKEN_AT in changed else None
    outlet, now = value_at(after, OUTLET), _total(new) if stated_rise is None else stated_rise
    if now is not None and (given or stated_rise is not None):
        # A figure that is given says where the outlet is at present, so the others are brought up to date.
        outlet, taken_at = _lifted(after, now - taken_at, given), now
    is_needed = _RISE in outlet or now is None or abs(now - taken_at) > 1e-6
    return _with_outlet(after, {**outlet, _RISE: max(0.0, round(taken_at, 6))} if is_needed else outlet)


def lift_by_rises(before: Data, after: Data) -> float | None:
    """How far a modelled flue's outlet has risen, as far as the chimney's rises alone tell."""
    old, new = _rises(before), _rises(after)
    was, now = _total(old), _total(new)
    if was is None or now is None:
        return None
    return now - was - _lower_change(before, old, new, ["flue.chimney"])


def _have_one_foot(old: list[float | None], new: list[float | None]) -> bool:
    lower = min(len(old), len(new)) - 1
    return len(old) == len(new) or (lower >= 0 and old[: max(lower, 1)] == new[: max(lower, 1)])


def _lower_change(
    before: Data, old: list[float | None], new: list[float | None], changed: list[str]
) -> float:
    """By how much the sections below the top one have grown."""
    top = max((n for n, rise in enumerate(old) if rise != 0), default=0)
    if len(old) == 1 and "rise_m" in (value_at(before, "flue.chimney.0.assumed") or ()):
        top = 1  # The reader did not find the entry, and the only section is how the user says where it is.
    if "flue.chimney" in changed and len(new) != len(old):
        return 0.0  # A new list does not say which sections are which, so its foot is taken to stay.
    return sum((b or 0) - (a or 0) for a, b in zip(old[:top], new, strict=False))


def _lifted(data: Data, up: float, but: Iterable[str]) -> Data:
    """The outlet's table with each figure for an outlet that is higher by `up`, but for these paths."""
    fixed, slope = set(but), tan(radians(_number(data, f"{OUTLET}.roof_pitch_deg") or 0))

    def lifted(value: Any, path: str) -> Any:
        if isinstance(value, Mapping):
            moved = {name: lifted(item, f"{path}.{name}") for name, item in value.items()}
            return {name: item for name, item in moved.items() if item is not None}
        if isinstance(value, list):
            return [lifted(item, f"{path}.{n}") for n, item in enumerate(value)]
        name, key = path.rpartition(".")[2], key_at(path)
        if path in fixed or not moves_with_outlet(path) or (figure := _number(data, path)) is None:
            return value
        if name == _BESIDE and not slope:
            return None
        assert key and key.low is not None and key.high is not None
        by = up / slope if name == _BESIDE else up * _WITH_THE_OUTLET[name]
        return min(key.high, max(key.low, round(figure + by, 6)))

    outlet: Data = value_at(data, OUTLET)
    return lifted(outlet, OUTLET) if abs(up) > 1e-6 else outlet


def _with_outlet(data: Data, outlet: Data) -> Data:
    return {**data, "flue": {**data["flue"], "outlet": outlet}}


def _rises(data: Data) -> list[float | None]:
    sections = value_at(data, "flue.chimney")
    count = len(sections) if isinstance(sections, list) else 0
    rises = (_number(data, f"flue.chimney.{n}.rise_m") for n in range(count))
    default = _number(data, "flue.section_defaults.rise_m")
    return [default if rise is None else rise for rise in rises]


def _total(rises: list[float | None]) -> float | None:
    return round(sum(filter(None, rises)), 6) if rises and None not in rises else None


def _number(data: Data, path: str) -> float | None:
    """None also for what is no valid number; validation will say so."""
    value = value_at(data, path)
    if isinstance(value, str) and (key := key_at(path)):
        with suppress(InputError):
            value = key.tidy(value)
    if isinstance(value, bool) or not isinstance(value, int | float) or not abs(value) < 1e6:
        return None
    key = key_at(path)
    is_valid = key and key.low is not None and key.high is not None and key.low <= value <= key.high
    return float(value) if is_valid else None
