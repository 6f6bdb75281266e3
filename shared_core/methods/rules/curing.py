"""Changes that make an outlet lawful. Each is proved by checking the changed case in full."""

from collections.abc import Iterator
from itertools import islice
from math import ceil, inf
from typing import Any

from shared_core.case.tables.flue import Flue
from shared_core.case.tables.outlet import Outlet
from shared_core.methods.rules.countries import ruling_for
from shared_core.methods.rules.place import PATH, Place
from shared_core.methods.rules.plant import Plant
from shared_core.physics import reshape
from shared_core.physics.outlet import outlet_now
from shared_core.results.protocol import Change, Ladder
from shared_core.text import Message

_REGULATOR_GROUPS = range(1, 7)
_OTHER_SIZES = 3


def ladders(flue: Flue, rules: str, plant: Plant) -> Iterator[Ladder]:
    outlet = outlet_now(flue)
    if outlet is None or outlet.wall_terminal:
        return
    if change := _raised(flue, rules, plant, outlet) or _at_ridge(flue, rules, plant, outlet):
        yield _with_helpers(flue, change)


def _rise(rules: str, plant: Plant, outlet: Outlet) -> float | None:
    """In whole decimetres."""
    shortfall = ruling_for(rules, plant, outlet).shortfall_m
    return None if shortfall is None or shortfall == -inf else max(ceil(10 * shortfall - 1e-6), 0) / 10


def _raised(flue: Flue, rules: str, plant: Plant, outlet: Outlet) -> Change | None:
    by = _rise(rules, plant, outlet)
    if not by or not (values := reshape.with_height(flue, flue.chimney_rise_m + by)):
        return None
    return Change(Message("flue.cure.taller", by=by, height=round(flue.chimney_rise_m + by, 2)), values)


def _at_ridge(flue: Flue, rules: str, plant: Plant, outlet: Outlet) -> Change | None:
    """Where no height will do. Whatever stands near the outlet is taken to come nearer by the whole move."""
    place = Place(outlet)
    move = place.ridge_distance
    if not move or place.above_ridge is None or not outlet.soft_roof:
        return None
    lists = {
        name: [
            x.model_copy(update={"distance_m": x.distance_m and max(x.distance_m - move, 0)}) for x in entries
        ]
        for name in ("openings", "structures", "neighbours")
        if (entries := getattr(outlet, name))
    }
    figures: dict[str, Any] = {
        "above_ridge_m": place.above_ridge,
        "ridge_distance_m": 0.0,
        "eaves_distance_m": place.run,
        "above_roof_m": None,
        "roof_distance_m": None,
    }
    by = _rise(rules, plant, outlet.model_copy(update=figures | lists))
    if by is None or not (values := reshape.with_height(flue, flue.chimney_rise_m + by)):
        return None
    figures |= {name: [entry.as_data() for entry in entries] for name, entries in lists.items()}
    figures["chimney_rise_m"] = flue.chimney_rise_m
    message = Message("rules.cure.to_ridge", move=move, above=round(place.above_ridge + by, 2))
    return Change(message, values | {f"{PATH}.{name}": value for name, value in figures.items()})


def _with_helpers(flue: Flue, lawful: Change) -> Iterator[Change]:
    """A taller chimney cools its gas further and draws harder, so it may need a second change with it."""
    yield lawful
    regulators = [
        Change(Message("flue.cure.regulator", group=group), {"flue.secondary_air.group": group})
        for group in _REGULATOR_GROUPS
        if flue.secondary_air is None and flue.pressure != "positive"
    ]
    sizes = [*islice(reshape.narrower(flue), _OTHER_SIZES), *islice(reshape.wider(flue), _OTHER_SIZES)]
    for helper in (*reshape.insulated(flue), *regulators, *sizes, *reshape.wet_operation(flue)):
        message = Message("rules.cure.both", first=lawful.message, second=helper.message)
        yield Change(message, {**lawful.values, **helper.values})
