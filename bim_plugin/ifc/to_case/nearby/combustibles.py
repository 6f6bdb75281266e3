"""Everything near a flue that burns, or is not known not to."""

from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate
from math import inf

import numpy as np
from shapely import Point

from bim_plugin.ifc.geometry.boxes import Array, Box
from bim_plugin.ifc.geometry.mesh import Mesh, distance, unit
from bim_plugin.ifc.geometry.prisms import Joint, Prism
from bim_plugin.ifc.geometry.scene import Scene, name_of
from bim_plugin.ifc.model import words
from bim_plugin.ifc.model.building import Entity
from bim_plugin.ifc.routing.finding import Found, label
from bim_plugin.ifc.routing.legs import Leg
from bim_plugin.ifc.routing.routes import Route
from bim_plugin.ifc.to_case.layers import BuildUp, Materials
from bim_plugin.ifc.to_case.nearby.outside import Outside
from bim_plugin.ifc.to_case.nearby.planned import note_replaced, once_opened
from bim_plugin.ifc.to_case.notes import Notes
from shared_core.base import limits
from shared_core.case.paths import Data, value_at
from shared_core.case.tables.nearby import SEARCHED_MM
from shared_core.materials.burning import Burning

Body = Prism | Joint
SEARCHED_M = SEARCHED_MM / 1000
_BELOW_ENTRY_M = 0.15
_LEAST_COVER_M = 0.08
"""A thinner lining that does not burn counts as part of what it covers."""
_FIT_M = 0.01
_SETS_THE_ROOM = ("layers", "lagging", "wall_thickness_mm", "air_duct", "shaft", "diameter_mm", "label")
_WIDEST_COVER_M, _THICKEST_COVER_M = 1.5, 0.2


@dataclass(frozen=True)
class NearPart:
    element: Entity
    burning: Burning
    """"combustible" or "unknown"."""
    distance_m: float
    """From the flue's outside; 0 where they touch or overlap."""
    is_rough: bool = False
    """It has no body, so this is only the least that its distance can be."""


def parts_near(
    materials: Materials,
    bodies: Sequence[Body],
    reach: float = SEARCHED_M,
    ignores: Callable[[Entity], bool] | None = None,
) -> list[NearPart]:
    """The elements of any class within `reach` of these bodies that may burn, the nearest first.

    For a flue that is only thought of, give one `Prism.upright`.
    """
    scene, found = materials.scene, []
    if not bodies:
        return []
    lows, highs = (np.array([getattr(body.box, end) for body in bodies]) for end in ("low", "high"))
    region = Box(lows.min(axis=0), highs.max(axis=0)).grown(reach)
    for element, kinds in may_burn(materials, region, ignores):
        rough = scene.sketch(element)
        box = rough.box if rough else scene.box(element)
        if box is None and (origin := scene.origin(element)) is not None:
            box = Box(origin, origin)
        if box is None:
            continue
        least = np.linalg.norm(np.maximum(0, np.maximum(lows - box.high, box.low - highs)), axis=1)
        if not (close := [(float(least[n]), bodies[n]) for n in np.argsort(least) if least[n] <= reach]):
            continue
        if rough:
            gap = min(body.gap(rough) for _, body in close)
            found += [NearPart(element, min(kinds), gap, is_rough=True)] if gap <= reach else []
            continue
        mesh = scene.mesh(element, openings=True)
        if mesh is None:  # Its shape is broken, so it may be as near as its box.
            found.append(NearPart(element, "unknown", close[0][0]))
            continue
        for kind in sorted(kinds):
            band, gap = _band(materials, element, mesh, kind), inf
            for at_least, body in close:
                if at_least < gap:
                    gap = min(gap, max(body.gap(mesh), band.gap(body) if band else 0))
            if gap <= reach:
                found.append(NearPart(element, kind, gap))
    return sorted(found, key=lambda part: round(part.distance_m, 6))


def may_burn(
    materials: Materials, region: Box, ignores: Callable[[Entity], bool] | None
) -> Iterator[tuple[Entity, frozenset[Burning]]]:
    """The elements of any class roughly in the region, each with the kinds of its materials that may burn."""
    for element in materials.scene.roughly_near(region, "IfcElement"):
        kinds = materials.kinds(element) - {"non_combustible"}
        if kinds and _is_solid(materials.scene, element, kinds) and not (ignores and ignores(element)):
            yield element, kinds


def as_entry(materials: Materials, part: NearPart) -> Data:
    """For a list of nearby parts."""
    is_unknown = part.burning == "unknown"
    return {
        "name": called(materials, part.element) if is_unknown else name_of(part.element),
        "element": part.element.GlobalId,
        "distance_mm": round(1000 * part.distance_m, 1),
        **({} if is_unknown else {"combustible": True}),
        **({"assumed": ["distance_mm"]} if part.is_rough else {}),
    }


def note_combustibles(
    outside: Outside,
    route: Route,
    ignores: "IsInstallation",
    sections: Sequence[tuple[str, Leg]],
    notes: Notes,
) -> None:
    materials, scene, first = outside.materials, outside.scene, route.first_chimney_leg
    flue_guids = ignores.flue_guids
    note_replaced(scene, flue_guids, notes)
    sides = (
        ("flue.", range(first, len(route.legs)), _BELOW_ENTRY_M if first else 0.0),
        ("flue.connector_", range(first), 0.0),
    )
    is_built = any(True for _ in scene.roughly_near(outside.box.grown(3), "IfcWall", "IfcSlab", "IfcRoof"))
    for start, positions, below in sides:
        # Beyond what any designation asks, the chimney's distance is still worth telling.
        widest = max(((route.legs[n].jacket or route.legs[n]).width for n in positions), default=0)
        reach = SEARCHED_M if start != "flue." else max(SEARCHED_M, 0.5 + widest / 2)
        parts = parts_near(materials, bodies := outside.bodies(positions, below), reach, ignores)
        if not flue_guids.isdisjoint(scene.proposals.replaced):
            parts = [
                replace(part, distance_m=once_opened(scene, part.element, part.distance_m, bodies, notes))
                for part in parts
            ]
            parts.sort(key=lambda part: part.distance_m)
        if start == "flue." and positions:
            over = _over_outlet(materials, route.legs[-1], ignores)
            parts = sorted((*parts, *over), key=lambda part: round(part.distance_m, 6))
        path = f"{start}combustible_distance_mm"
        if nearest := next(filter(_is_sure, parts), None):
            name = name_of(nearest.element)
            notes.put(path, 1000 * nearest.distance_m, nearest.element, "combustible", name=name)
        if (unknown := _in_doubt(materials, parts)) or (parts and positions) or (is_built and positions):
            notes.put(f"{start}unknown_parts", unknown, None, "unknown_parts")
        own = [entry for entry in sections if entry[0].startswith("flue.connector.") == (start != "flue.")]
        if parts and flue_guids.isdisjoint(scene.proposals.replaced):
            _note_by_section(materials, own, bodies, {part.element for part in parts}, notes)
        covered = (part.element for n in positions for part in (route.legs[n], route.legs[n].jacket) if part)
        shapeless = (outside.coverings.shapeless.get(element.GlobalId) for element in covered if element)
        if parts and (covering := next(filter(None, shapeless), None)):
            notes.ask(
                path, "model.ask.shapeless_covering", 100 if start == "flue." else 400, name=name_of(covering)
            )


def _is_sure(part: NearPart) -> bool:
    return part.burning == "combustible" and not part.is_rough


def _in_doubt(materials: Materials, parts: Sequence[NearPart]) -> list[Data]:
    """Of those with one name, the nearest."""
    doubtful = (part for part in parts if not _is_sure(part) and part.distance_m <= SEARCHED_M)
    entries: dict[str, Data] = {}
    for entry in (as_entry(materials, part) for part in doubtful):
        entries.setdefault(entry["name"], entry)
    return list(entries.values())[: limits.LIST_ENTRIES]


def _note_by_section(
    materials: Materials,
    sections: Sequence[tuple[str, Leg]],
    bodies: Sequence[Body],
    near: Collection[Entity],
    notes: Notes,
) -> None:
    """Only where the sections differ in their wall, bore or label, and so may need different room."""
    described = [[value_at(notes.data, f"{path}.{key}") for key in _SETS_THE_ROOM] for path, _ in sections]
    if all(entry == described[0] for entry in described):
        return
    for path, piece in sections:
        own = [body for body in bodies if _lies_along(body, piece)]
        parts = parts_near(materials, own, ignores=lambda element: element not in near)
        sure = [as_entry(materials, part) for part in parts if _is_sure(part)][:1]
        notes.put(f"{path}.nearby", [*sure, *_in_doubt(materials, parts)] if own else None, None, "geometry")


def _lies_along(body: Body, piece: Leg) -> bool:
    """Whether they share a stretch of the flue. A joint belongs to the pieces on both its sides."""
    if isinstance(body, Joint):
        return distance(piece.nearest(body.centre), body.centre) < body.radius
    middles = body.at(body.length / 2), (piece.a + piece.b) / 2
    along = (middles[0] - piece.a) @ piece.direction, body.local(middles[1])[2]
    is_beside = distance(piece.nearest(middles[0]), middles[0]) < max(piece.width, piece.span / 4)
    is_within = np.hypot(*body.local(middles[1])[:2]) < piece.width
    return bool((0 < along[0] < piece.span and is_beside) or (0 < along[1] < body.length and is_within))


def _over_outlet(materials: Materials, last: Leg, ignores: Callable[[Entity], bool]) -> Iterator[NearPart]:
    """What burns and is in the rising gas just over the outlet counts as touching the chimney."""
    if last.is_upright:
        plume = Prism.along(last.b, last.b + np.array((0, 0, SEARCHED_M)), Point(0, 0).buffer(last.width / 2))
        yield from (
            part for part in parts_near(materials, [plume], 0, ignores) if part.burning == "combustible"
        )


class IsInstallation:
    """Whether an element is the installation itself. `flue_guids` include the devices in the flue."""

    def __init__(self, materials: Materials, route: Route, found: Found, flue_guids: set[str]) -> None:
        self.materials, self.found, self.flue_guids = materials, found, flue_guids
        pipes = [
            part.element
            for leg in (*route.legs, *route.spare)
            for part in (leg, leg.jacket if leg.jacket and not leg.jacket.outline else None)
            if part
        ]
        self.outlet = route.legs[-1].b if route.legs else None
        self.appliance = route.appliance.GlobalId if route.appliance else None
        self.certain = {element.GlobalId for element in (*pipes, route.appliance) if element}

    def __call__(self, element: Entity) -> bool:
        found, burns = self.found, self.materials.burning(element) == "combustible"
        line = [whole.GlobalId for whole in _with_wholes(element)]
        is_flow = element.is_a("IfcDistributionElement")
        if line[0] in self.certain or self.appliance in line:
            return True
        if any(guid in found.appliances for guid in line):  # A wooden shelf may be named after the stove.
            return self.materials.kinds(element) != {"combustible"}
        if not self.flue_guids.isdisjoint(line):  # A timber trimmer may be named after the chimney.
            return is_flow or line[0] in found.caps or not burns
        is_of_a_flue = any(line[0] in role for role in (found.flues, found.caps))
        return not burns and (is_of_a_flue or self._is_cover(element))

    def _is_cover(self, element: Entity) -> bool:
        """A small slab that lies on the chimney's top, around the outlet."""
        box = self.materials.scene.box(element)
        if (
            box is None
            or self.outlet is None
            or box.size[2] > _THICKEST_COVER_M
            or box.sides[0] > _WIDEST_COVER_M
        ):
            return False
        return box.gap_to(self.outlet) <= _FIT_M and box.plan.buffer(-_FIT_M).contains(Point(self.outlet[:2]))


def _with_wholes(element: Entity) -> Iterator[Entity]:
    for _ in range(8):
        yield element
        links = element.Decomposes
        if not links:
            return
        element = links[0].RelatingObject


def _is_solid(scene: Scene, element: Entity, kinds: frozenset[Burning]) -> bool:
    """Not a mere marker, nor a whole for which its parts speak."""
    if element.is_a("IfcVirtualElement") or not (scene.has_body(element) or scene.sketch(element)):
        return False
    if element.is_a("IfcBuildingElementProxy") and (
        getattr(element, "PredefinedType", None) in ("PROVISIONFORVOID", "PROVISIONFORSPACE")
        or words.VOID.search(label(element))
    ):
        return False
    parts = scene.parts(element) if kinds == {"unknown"} else ()
    return not (parts and all(part.is_a("IfcBuildingElementPart") and scene.has_body(part) for part in parts))


def called(materials: Materials, element: Entity) -> str:
    """With its materials, so that an answer about it ends when they change."""
    layers = materials.build_up(element).layers
    names = dict.fromkeys(layer.material for layer in layers if layer.material and layer.burning == "unknown")
    return " ".join((name_of(element) + (f" ({', '.join(names)[:120]})" if names else "")).split())


@dataclass(frozen=True)
class _Band:
    """Where some layers lie across a wall or a floor."""

    normal: Array
    low: float
    high: float

    def gap(self, body: Body) -> float:
        near, far = body.extent(self.normal)
        return max(0.0, self.low - far, near - self.high)


def _band(materials: Materials, element: Entity, mesh: Mesh, kind: Burning) -> _Band | None:
    """Of the layers of this kind, if thick others cover them and the layers fit the shape."""
    build_up = materials.build_up(element)
    inner = [n for n, layer in enumerate(build_up.layers) if layer.burning == kind]
    if not build_up.is_layered or not inner:
        return None
    faces = list(accumulate((layer.thickness_m or 0 for layer in build_up.layers), initial=0.0))
    covers = [c if c >= _LEAST_COVER_M else 0.0 for c in (faces[inner[0]], faces[-1] - faces[inner[-1] + 1])]
    if not any(covers):
        return None
    normal = _rising(materials.scene, element, build_up, mesh)
    if normal is None:
        normal, covers = unit(mesh.normals[np.linalg.norm(mesh.normals, axis=1).argmax()]), [min(covers)] * 2
    depths = mesh.points @ normal
    if abs(float(np.ptp(depths)) - faces[-1]) > _FIT_M:
        return None
    return _Band(normal, float(depths.min()) + covers[0], float(depths.max()) - covers[1])


def _rising(scene: Scene, element: Entity, build_up: BuildUp, mesh: Mesh) -> Array | None:
    """The layers' direction. Exporters disagree on floors, so a floor must lie where its usage says."""
    usage = build_up.usage
    if usage is None:
        return None
    matrix = scene.locator(element).matrix(element)
    normal: Array = matrix[:3, usage.axis] * usage.sense
    first = float((mesh.points @ normal).min() - matrix[:3, 3] @ normal)
    return normal if usage.axis == 1 or abs(first - usage.sense * usage.offset_m) < _FIT_M else None
