"""Other ways for connector and chimney, as values by path. Each is empty where there is nothing to change."""

from math import hypot
from typing import Any

from shared_core.case.paths import Data
from shared_core.case.tables.flue import Flue
from shared_core.case.tables.section import Section
from shared_core.methods.approval.shape import entry_and_offsets, lean_deg, plan_m
from shared_core.physics.ducts.fittings import TURNS

_STUB_M = 0.1
_SHORT_M = 0.4
"""In plan, from an appliance's outlet to the chimney that it stands before."""
_OF_ITS_PLACE = {"name", "element", "nearby", "fittings", "length_m", "rise_m", "zeta"}


def rising_connector(flue: Flue) -> dict[str, Any]:
    """Up from the appliance, and from there at 45° straight to the chimney."""
    return _at_45(flue, sum(map(plan_m, flue.connector or ())))


def short_connector(flue: Flue) -> dict[str, Any]:
    """The same with the appliance moved to the chimney."""
    return _at_45(flue, _SHORT_M) if sum(map(plan_m, flue.connector or ())) > _SHORT_M else {}


def _at_45(flue: Flue, plan: float) -> dict[str, Any]:
    if not (flue.connector and flue.chimney and plan):
        return {}
    rise = sum(section.rise_m or 0 for section in flue.connector)
    upright, plan = round(max(rise - plan, _STUB_M), 3), round(plan, 3)
    higher = upright + plan - rise
    foot = flue.chimney[0]
    if (foot.rise_m or 0) - higher < _STUB_M:
        return {}
    pipe = {name: value for name, value in flue.connector[0].as_data().items() if name not in _OF_ITS_PLACE}
    pipe["assumed"] = [name for name in pipe.get("assumed", ()) if name in pipe]
    elbow, tee = ([{"kind": kind, "angle_deg": 45}] for kind in ("elbow", "tee"))
    sloping = {"length_m": round(hypot(plan, plan), 4), "rise_m": plan, "fittings": elbow}
    entries = len(entry_and_offsets(flue)[0])
    others = [fitting.as_data() for fitting in foot.fittings or ()]
    values: dict[str, Any] = {
        "flue.connector": [pipe | {"length_m": upright, "rise_m": upright}, pipe | sloping],
        "flue.chimney.0.fittings": tee + others[entries:],
    }
    if higher > 1e-6:
        values |= {
            f"flue.chimney.0.{name}": round(vars(foot)[name] - higher, 4) for name in ("length_m", "rise_m")
        }
    return values


def straight_chimney(flue: Flue) -> dict[str, Any]:
    entry, offsets = entry_and_offsets(flue)
    values: dict[str, Any] = {}
    for position, section in enumerate(flue.chimney or ()):
        path = f"flue.chimney.{position}"
        if section.rise_m and section.rise_m > 0 and section.length_m != section.rise_m:
            values[f"{path}.length_m"] = section.rise_m
        if any(turn.position == position for turn in offsets):
            values[f"{path}.fittings"] = _without_turns(section, keeps_first=bool(entry) and position == 0)
    return values


def _without_turns(section: Section, keeps_first: bool) -> list[Data]:
    fittings = section.fittings or []
    first = next((fitting for fitting in fittings if fitting.kind in TURNS), None) if keeps_first else None
    return [fitting.as_data() for fitting in fittings if fitting is first or fitting.kind not in TURNS]


def with_fall(flue: Flue, percent: float) -> dict[str, Any]:
    values: dict[str, Any] = {}
    for position, section in enumerate(flue.connector or ()):
        rise = round((section.length_m or 0) * percent / 100 + 0.0005, 3)
        if lean_deg(section) > 45 and (section.rise_m or 0) < rise:
            values[f"flue.connector.{position}.rise_m"] = rise
    return values
