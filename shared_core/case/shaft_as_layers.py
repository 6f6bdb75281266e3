"""A model's shaft, spelt as releases up to 1.1.0 read it. Stored answers and signatures speak of that."""

from collections.abc import Callable
from typing import Any

from shared_core.case.paths import Data, value_at
from shared_core.case.tables.section import SIDES

_LEAST_GAP_MM = 10
_WALL = ("layers", "wall_thickness_mm")


def spelt_out(data: Data) -> Data:
    """With each such shaft also among its pipe's layers, or as its air duct. Without one, `data` itself."""
    return _with_sections(data, _section)


def as_signed(data: Data) -> Data:
    """Spelt out, and without the shafts themselves unless someone has since said what their gap is for."""

    def unshafted(section: Any) -> Any:
        shaft = section["shaft"] if is_modelled_shaft(section) else {}
        is_as_read = "gap" in shaft.get("assumed", ()) or shaft.get("gap") == "air_supply"
        return {name: value for name, value in section.items() if name != "shaft"} if is_as_read else section

    return _with_sections(spelt_out(data), unshafted)


def _with_sections(data: Data, change: Callable[[Any], Any]) -> Data:
    flue = data.get("flue")
    if not isinstance(flue, dict):
        return data
    lists = {part: flue[part] for part in ("connector", "chimney") if isinstance(flue.get(part), list)}
    changed = {part: list(map(change, sections)) for part, sections in lists.items()}
    return data if changed == lists else {**data, "flue": {**flue, **changed}}


def is_modelled_shaft(section: Any) -> bool:
    return isinstance(section, dict) and value_at(section, "shaft.element") is not None


def _section(section: Any) -> Any:
    if not is_modelled_shaft(section) or "air_duct" in section or "construction" in section:
        return section
    shaft = section["shaft"]
    if shaft.get("gap") == "air_supply":
        return {**section, "air_duct": {n: v for n, v in shaft.items() if n not in ("element", "gap")}}
    sizes = [_narrowest(one) for one in (shaft, section)]
    if None in sizes or "thermal_resistance_m2k_w" in section or 2 * _wall(section) > sizes[0] - sizes[1] + 1:
        return section
    room, estimates = (sizes[0] - sizes[1]) / 2, [n for n in section.get("assumed", ()) if n not in _WALL]
    bare = {name: value for name, value in section.items() if name not in (*_WALL, "assumed")}
    if not (section.get("layers") and shaft.get("layers")):
        return bare | {"wall_thickness_mm": round(room + _wall(shaft), 1), "assumed": [*estimates, _WALL[1]]}
    gap = round(room - _wall(section), 1)
    air = [{"material": "air_gap", "thickness_mm": gap}] if gap >= _LEAST_GAP_MM else []
    is_estimate = air or any("layers" in one.get("assumed", ()) for one in (section, shaft))
    estimates += ["layers"] if is_estimate else []
    return (
        bare
        | {"layers": [*section["layers"], *air, *shaft["layers"]]}
        | ({"assumed": estimates} if estimates else {})
    )


def _narrowest(duct: Data) -> Any:
    sides = [duct.get(name) for name in SIDES]
    return min((side for side in sides if isinstance(side, int | float)), default=None)


def _wall(duct: Data) -> float:
    sizes = [value_at(layer, "thickness_mm") for layer in duct.get("layers") or ()] or [duct.get(_WALL[1])]
    return sum(size for size in sizes if isinstance(size, int | float))
