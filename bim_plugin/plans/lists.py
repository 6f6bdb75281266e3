"""A proposed flue's openings, loads and parts. Of the house, only boxes are asked."""

import json
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import asdict
from math import asin, degrees, isfinite
from typing import Any, get_args

import ifcopenshell.util.element
import numpy as np
import shapely

from bim_plugin.ifc.geometry.boxes import Array, Box, moved, order_of
from bim_plugin.ifc.geometry.nearness import ranked
from bim_plugin.ifc.geometry.scene import Scene, name_of
from bim_plugin.ifc.model.building import Entity
from bim_plugin.ifc.model.proposals import RESTS_ON, SUPPLIES, WEIGHT
from bim_plugin.plans.flue import FINISH_M, Flue, Piece
from bim_plugin.plans.frame import inverse
from bim_plugin.plans.storeys import Storey, name_of_storey, storey_at, storeys_of
from shared_core.case.paths import Data
from shared_core.physics.equations.gas import GRAVITY
from shared_core.results.exhibits import label_text
from shared_core.results.schedules import Bearing, Host, Load, Opening, Schedules, Supply, Unit
from shared_core.results.views import Kind

_BRACKET_M, _THICKEST_M = 1.0, 1.0


def schedules_of(flue: Flue) -> Schedules:
    storeys = storeys_of(flue)
    return Schedules(list(_openings(flue, storeys)), list(_loads(flue, storeys)), parts_of([flue]))


def as_json(flue: Flue | None) -> Data:
    schedules = schedules_of(flue) if flue else Schedules()
    return {
        "openings": [asdict(opening) for opening in schedules.openings],
        "loads": [asdict(load) for load in schedules.loads],
        "parts": [{**asdict(part), "name": label_text(part.name, "en")} for part in schedules.parts],
    }


def _openings(flue: Flue, storeys: list[Storey]) -> Iterator[Opening]:
    """From the lowest up, each in the storey of its host."""
    scene = flue.scene
    boxed = [(box, piece.element) for piece in flue.of("opening") if (box := scene.box(piece.element))]
    boxed.sort(key=lambda pair: (round(pair[0].centre[2], 3), order_of(pair[1])))
    for number, (box, void) in enumerate(boxed, 1):
        assert box.held is not None
        matrix = scene.locator(void).matrix(void)
        sides = np.ptp(moved(inverse(matrix), box.held), axis=0)
        slope = round(degrees(asin(min(1.0, abs(matrix[2, 2])))))
        is_on_its_side = abs(matrix[2, 0]) > abs(matrix[2, 1]) + 1e-6
        width, height, depth = (round(1000 * side) for side in sides[[1, 0, 2] if is_on_its_side else ...])
        x, y, z = (round(value, 3) + 0.0 for value in box.centre.tolist())
        guids = scene.proposals.openings.get(void.GlobalId, ())
        cut = [host for guid in guids for host in scene.building.elements(guid)[:1]]
        home = name_of_storey(ifcopenshell.util.element.get_container([*cut, void][0]))
        storey = next((one for one in storeys if one.name == home), None) or storey_at(storeys, z)
        hosts = list(map(_host, cut))
        above = round(z - storey.floor, 3)
        yield Opening(
            number, void.GlobalId, hosts, storey.name, width, height, depth, slope, (x, y, z), above
        )


def _loads(flue: Flue, storeys: list[Storey]) -> Iterator[Load]:
    """Parts of one kind that rest on the same thing in one storey are one load."""
    groups: dict[tuple[Kind, Bearing, Host | None, str], list[Piece]] = defaultdict(list)
    for piece in flue.pieces:
        bearing, box = piece.stated.get(RESTS_ON, ""), flue.scene.box(piece.element)
        if box and bearing in get_args(Bearing) and _is_amount(piece.stated.get(WEIGHT)):
            host, z = _bearer(flue.scene, _foot(flue, piece, box), bearing)
            storey = storey_at(storeys, (flue.floor_m if bearing == "appliance" else z) + FINISH_M)
            groups[piece.kind, bearing, host, storey.name].append(piece)
    weights = {key: sum(piece.stated[WEIGHT] for piece in pieces) for key, pieces in groups.items()}
    on_the_appliance = sum(weight for key, weight in weights.items() if key[1] == "appliance")
    for key, pieces in groups.items():
        carried = on_the_appliance if key[0] == "appliance" else 0.0
        force = (weights[key] + carried) * GRAVITY / 1000
        area = _footprint_m2(flue.scene, pieces) if key[1] == "floor" else 0.0
        spread = (round(area, 3), round(force / area, 1)) if area else (None, None)
        yield Load(*key, round(weights[key], 1), round(carried, 1), round(force, 2), *spread)


def _foot(flue: Flue, piece: Piece, box: Box) -> Array:
    """Where it passes its weight on. A chimney that hangs does so at its base or its lowest bracket."""
    is_hung = piece.kind == "chimney" and piece.stated[RESTS_ON] in ("wall", "ceiling")
    brackets = (flue.scene.box(bracket.element) for bracket in flue.of("base", "bracket") if is_hung)
    lowest = min(filter(None, brackets), key=lambda bracket: bracket.low[2], default=box)
    return np.append(box.centre[:2], lowest.low[2])


def _bearer(scene: Scene, foot: Array, bearing: Bearing) -> tuple[Host | None, float]:
    """With the height at which it bears. Of several slabs it is the thickest; the others are its finishes."""
    point, z = Box(foot, foot), float(foot[2])
    if bearing == "wall":
        walls = ranked(scene.near(point.grown(_BRACKET_M), "IfcWall"), lambda pair: pair[1].distance_to(foot))
        return _host(walls[0][0]) if walls else None, z
    if bearing == "appliance":
        return None, z
    region = point.grown(0, FINISH_M, _BRACKET_M if bearing == "ceiling" else 0.01)
    near, spot = scene.near(region, "IfcSlab", "IfcFooting"), shapely.Point(foot[:2])
    over = [(slab, box) for slab, box in near if box.size[2] < _THICKEST_M and box.plan.intersects(spot)]
    slabs = ranked(over, lambda pair: -pair[1].size[2])
    return (_host(slabs[0][0]), max(z, float(slabs[0][1].high[2]))) if slabs else (None, z)


def _footprint_m2(scene: Scene, pieces: list[Piece]) -> float:
    meshes = (scene.mesh(piece.element) for piece in pieces)
    return float(shapely.union_all([mesh.hull for mesh in meshes if mesh]).area)


def parts_of(flues: Sequence[Flue]) -> list[Supply]:
    sums: dict[tuple[str, str, str, Unit], float] = defaultdict(float)
    for piece in (piece for flue in flues for piece in flue.pieces):
        listed = piece.stated.get(SUPPLIES)
        for supply in filter(None, map(_supply, listed if isinstance(listed, list | tuple) else [listed])):
            sums[supply.article, supply.size, supply.product, supply.unit] += supply.quantity
    return [Supply(*key[:3], round(total, 3), key[3]) for key, total in sums.items()]


def _supply(text: Any) -> Supply | None:
    """None for what is no longer as it was written."""
    try:
        article, size, product, quantity, unit = json.loads(text)
    except (TypeError, ValueError):
        return None
    is_sound = all(isinstance(word, str) for word in (article, size, product)) and unit in get_args(Unit)
    return Supply(article, size, product, quantity, unit) if is_sound and _is_amount(quantity) else None


def _is_amount(value: Any) -> bool:
    return type(value) in (int, float) and isfinite(value) and value > 0


def _host(element: Entity) -> Host:
    return Host(element.GlobalId, name_of(element))
