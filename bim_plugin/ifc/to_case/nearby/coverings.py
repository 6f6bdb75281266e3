"""Insulation and cladding that a model draws as elements of their own around a flue."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from math import hypot

import shapely

from bim_plugin.ifc.geometry.boxes import Box
from bim_plugin.ifc.geometry.mesh import Mesh, joined, polygons
from bim_plugin.ifc.geometry.prisms import Prism
from bim_plugin.ifc.geometry.scene import name_of
from bim_plugin.ifc.model import words
from bim_plugin.ifc.model.building import Entity
from bim_plugin.ifc.routing.finding import label
from bim_plugin.ifc.to_case.layers import Layer, Materials

_THICKEST_M = 0.3
"""What reaches further from the flue belongs to a floor or a wall."""
_TOUCH_M = 0.015
_THINNEST_M = 0.002
_SHORTEST_M = 0.05
_LOOSE = ("IfcBuildingElementProxy", "IfcBuildingElementPart", "IfcDiscreteAccessory")
_THICKNESSES = ("InsulationThickness", "Insulation Thickness", "Dämmstärke", "Dämmungsdicke", "Isolierstärke")


@dataclass(frozen=True)
class Wrap:
    """A stretch of a prism with what covers it."""

    low: float
    high: float
    outline: shapely.Geometry
    """Of the covering's outside."""
    elements: tuple[Entity, ...] = ()
    lagging: Layer | None = None
    """Only where the covering closes all round and lies on the flue."""

    @property
    def reach(self) -> float:
        return _reach(self.outline)


class Coverings:
    def __init__(self, materials: Materials, region: Box) -> None:
        """Those of the region. One that burns is no part of a flue, but something to keep away from it."""
        self.materials, self.scene = materials, materials.scene
        self._near = [
            (element, box)
            for element in self.scene.roughly_near(region.grown(_THICKEST_M), "IfcCovering", *_LOOSE)
            if (element.is_a("IfcCovering") or words.INSULATION.search(label(element)))
            and materials.burning(element) != "combustible"
            and (box := self.scene.box(element))
        ]
        self.shapeless: dict[str, Entity] = {}
        """Coverings with neither a shape nor a thickness, by the GlobalId of what they cover."""

    def around(self, prism: Prism, element: Entity | None) -> list[Wrap]:
        """From end to end of this piece of the element, bare stretches included."""
        related = self._related(element)
        near = prism.box.grown(_THICKEST_M)
        drawn = [
            (covering, Mesh(prism.local(solid.triangles)))
            for covering, box in self._near
            if covering != element and box.gap(near) == 0
            for solid in self.scene.solids(covering, openings=True)
        ]
        cuts = [0.0]
        for cut in sorted(float(end[2]) for _, mesh in drawn for end in (mesh.box.low, mesh.box.high)):
            if min(cut - cuts[-1], prism.length - cut) > _SHORTEST_M:
                cuts.append(cut)
        wraps: list[Wrap] = []
        for low, high in pairwise([*cuts, prism.length]):
            wrap = self._drawn(Wrap(low, high, prism.outline), drawn, related)
            if wraps and (wraps[-1].elements, wraps[-1].lagging) == (wrap.elements, wrap.lagging):
                wrap = replace(max(wraps[-1], wrap, key=lambda w: w.reach), low=wraps.pop().low, high=high)
            wraps.append(wrap)
        if element is not None and not any(wrap.elements for wrap in wraps):
            return [self._stated(wrap, element, related) for wrap in wraps]
        return wraps

    def _related(self, element: Entity | None) -> list[Entity]:
        twins = self.scene.twins(element) if element is not None else []
        links = (link for twin in twins for link in getattr(twin, "HasCoverings", None) or ())
        return [covering for link in links for covering in link.RelatedCoverings or ()]

    def _drawn(self, bare: Wrap, drawn: Sequence[tuple[Entity, Mesh]], related: Sequence[Entity]) -> Wrap:
        middle = (bare.low + bare.high) / 2 + 1e-6
        pieces = sorted(_pieces(drawn, middle, bare.outline), key=lambda piece: _reach(piece[1]))
        outline, found = bare.outline, []
        for element, piece in pieces:
            if element in related or piece.distance(outline) < _TOUCH_M:
                outline = shapely.union(outline, piece).convex_hull
                found.append((element, piece))
        if not found:
            return bare
        layer = self._layer(found[0][0])
        alike = [piece for element, piece in found if self._layer(element).material == layer.material]
        body = joined([bare.outline.buffer(_TOUCH_M), *alike])
        core = next(part for part in polygons(body) if part.intersects(bare.outline))
        thickness = 0.0 if core.interiors else float(core.exterior.distance(bare.outline))
        if thickness < _TOUCH_M + _THINNEST_M:  # Thinner than the play that was allowed, or not closed.
            thin = joined([bare.outline.buffer(_THINNEST_M / 2), *alike])
            thickness = min(float(part.exterior.distance(bare.outline)) for part in polygons(thin))
        lagging = replace(layer, thickness_m=round(min(thickness, layer.thickness_m or thickness), 3))
        elements = tuple(dict.fromkeys(element for element, _ in found))
        return Wrap(bare.low, bare.high, outline, elements, lagging if thickness > _THINNEST_M else None)

    def _stated(self, bare: Wrap, element: Entity, related: Sequence[Entity]) -> Wrap:
        """From a covering that has no shape, else from the duct's own properties."""
        scene = self.scene
        covering = next((covering for covering in related if scene.box(covering) is None), None)
        layer = self._layer(covering) if covering else Layer("Insulation", None)
        holder = covering or element
        stated = scene.value(holder, (*_THICKNESSES, "Thickness", "Width") if covering else _THICKNESSES)
        thickness = layer.thickness_m or (isinstance(stated, float) and stated * scene.locator(holder).scale)
        if not _THINNEST_M < thickness <= _THICKEST_M:
            self.shapeless |= {element.GlobalId: covering} if covering else {}
            return bare
        outline = bare.outline.buffer(thickness, join_style="mitre")
        return Wrap(bare.low, bare.high, outline, (holder,), replace(layer, thickness_m=thickness))

    def _layer(self, covering: Entity) -> Layer:
        """Its thickest: a foil or a sheet over the insulation adds nothing."""
        layers = self.materials.build_up(covering).layers
        layer = max(layers, key=lambda layer: layer.thickness_m or 0, default=Layer(None, None))
        return replace(layer, material=layer.material or name_of(covering))


def _pieces(
    drawn: Sequence[tuple[Entity, Mesh]], along: float, outline: shapely.Geometry
) -> Iterator[tuple[Entity, shapely.Polygon]]:
    """What a cut across the flue meets close around it."""
    limit = outline.buffer(_THICKEST_M, join_style="mitre") if drawn else outline
    for element, mesh in drawn:
        if mesh.box.low[2] < along < mesh.box.high[2]:
            yield from ((element, piece) for piece in polygons(mesh.section(along)) if limit.covers(piece))


def _reach(outline: shapely.Geometry) -> float:
    return max(hypot(x, y) for x, y in shapely.get_coordinates(outline).tolist())
