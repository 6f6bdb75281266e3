"""All that one entry changes: the three heights give the whole, and a product brings its own bore."""

from collections.abc import Iterable
from typing import Any

from shared_core.case.fill import generic_constructions
from shared_core.case.merge import is_same_name
from shared_core.case.paths import Data, key_at, value_at
from shared_core.case.tables.section import SIDES

STACK, FOR_ALL = "flue.chimney.0", "flue.section_defaults"
HEATED, LOFT, OUTDOORS = METRES = tuple(f"{STACK}.{name}_m" for name in ("heated", "unheated", "outdoor"))
LENGTH, RISE = f"{STACK}.length_m", f"{STACK}.rise_m"
_LABELS = ("flue.designation", "flue.rated_pressure_pa")


def meant(case: Data, path: str, value: Any) -> Data:
    table, _, name = path.rpartition(".")
    if name == SIDES[0] and value is None:
        return {path: None} | _without(case, [f"{table}.{side}" for side in SIDES[1:]])
    if name == "construction" and not table.endswith(".shaft") and table.startswith("flue."):
        return _with_construction(case, table, value)
    if path == HEATED or (path in METRES and is_sum(case)):
        return _with_height(case, path, value)
    return {path: value}


def is_sum(case: Data) -> bool:
    """Whether the whole follows the three heights. One that is being mistyped does not end that."""
    if value_at(case, HEATED) is None:
        return False
    given = [_height(path, value) for path in METRES if (value := value_at(case, path)) is not None]
    return None in given or abs(sum(filter(None, given)) - (figure(value_at(case, RISE)) or 0)) < 1e-6


def moves_the_top(path: str) -> bool:
    return path in METRES or (path.startswith("flue.chimney.") and path.endswith(".rise_m"))


def labels_ended_by(case: Data, construction: Any) -> Data:
    """Those of one of the firm's chimney systems go with it."""
    present = value_at(case, f"{FOR_ALL}.construction")
    is_replaced = present in case.get("constructions", ()) and not is_same_name(present, construction)
    return _without(case, _LABELS) if is_replaced else {}


def figure(value: Any) -> float | None:
    return float(value) if isinstance(value, int | float) and not isinstance(value, bool) else None


def _with_construction(case: Data, table: str, name: Any) -> Data:
    generic = generic_constructions().get(str(name))
    own = case.get("constructions", {}).get(name) if isinstance(name, str) else None
    has_bore = any(side in (own or (generic.as_data() if generic else {})) for side in SIDES)
    is_of_chimney = table.startswith((FOR_ALL, "flue.chimney."))
    pair = (FOR_ALL, STACK) if is_of_chimney else ("flue.connector_defaults", "flue.connector.0")
    is_one_section = table in pair and len(value_at(case, pair[1].removesuffix(".0")) or ()) < 2
    tables = pair if is_one_section and not value_at(case, f"{pair[1]}.element") else (table,)
    bore = _without(case, [f"{one}.{side}" for one in tables for side in (*SIDES, "socket_mm")])
    labels = labels_ended_by(case, name) if is_of_chimney else {}
    return {f"{table}.construction": name} | labels | (bore if has_bore else {})


def _with_height(case: Data, path: str, value: Any) -> Data:
    """A loft that is passed over, between the other two, is none."""
    typed = {one: value if one == path else value_at(case, one) for one in METRES}
    values = {path: value}
    if None not in (typed[HEATED], typed[OUTDOORS]) and typed[LOFT] is None:
        values[LOFT] = 0
    heights = [_height(one, given) for one, given in typed.items() if given is not None]
    if typed[HEATED] is None or None in heights:
        return values
    rise, old_rise, old_length = (
        round(sum(filter(None, heights)), 6),
        *(figure(value_at(case, p)) for p in (RISE, LENGTH)),
    )
    slope = max(0.0, old_length - old_rise) if old_length and old_rise else 0.0
    return values | {RISE: rise or None, LENGTH: round(rise + slope, 6) if rise else None}


def _height(path: str, value: Any) -> float | None:
    key, height = key_at(path), figure(value)
    return height if key and height is not None and key.allows(height) else None


def _without(case: Data, paths: Iterable[str]) -> Data:
    return {path: None for path in paths if value_at(case, path) is not None}
