"""A route as the sections of a case: lengths, sizes, bends, zones and walls."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from math import radians, sin, tan

import numpy as np

from bim_plugin.ifc.geometry.boxes import Array
from bim_plugin.ifc.geometry.ends import Shape
from bim_plugin.ifc.geometry.mesh import angle_deg, unit
from bim_plugin.ifc.geometry.scene import name_of
from bim_plugin.ifc.model import words
from bim_plugin.ifc.model.building import Entity
from bim_plugin.ifc.routing.finding import Found, label
from bim_plugin.ifc.routing.legs import STRAIGHT_DEG, Leg
from bim_plugin.ifc.routing.routes import Route
from bim_plugin.ifc.to_case.layers import Layer, Materials
from bim_plugin.ifc.to_case.notes import Notes, place
from bim_plugin.ifc.to_case.zones import Finding, Zoning
from shared_core.case.paths import Data
from shared_core.materials.estimates import estimate

_LINERS = ("welded_steel", "folded_sheet", "corrugated_metal", "aluminium", "plastic", "ceramic")
_LEAST_GAP_M = 0.01


@dataclass(frozen=True)
class _Course:
    """How a leg runs: its directions at both ends, its length, and its radius if it is a bend."""

    into: Array
    out: Array
    length: float
    radius: float | None = None


class SectionWriter:
    def __init__(self, found: Found, materials: Materials, notes: Notes) -> None:
        self.found, self.materials, self.notes = found, materials, notes
        self.is_balanced = False

    def write_flue(self, route: Route, zoning: Zoning, cap: Entity | None) -> None:
        notes, first = self.notes, route.first_chimney_leg
        if route.appliance is not None and first == 0:
            notes.put("flue.connector", [], route.appliance, "no_connector")
        last = self._write(route, range(first), "flue.connector", zoning)
        last = self._write(route, range(first, len(route.legs)), "flue.chimney", zoning) or last
        sections = notes.data["flue"].get("chimney", [])
        if cap is not None and sections:
            fittings = [*sections[-1].pop("fittings", ()), {"kind": "rain_cap", "assumed": ["kind"]}]
            notes.put(f"{last}.fittings", fittings, cap, "cap")
        if sections and route.legs[0].outline and route.appliance is None:
            key = "model.entry_at_bore" if route.entry_known else "model.entry_unknown"
            notes.warn(key, "flue.chimney.0.rise_m", place=place(route.legs[0].a))
            sections[0].setdefault("assumed", []).append("rise_m")
            if not route.entry_known:
                sections[0].pop("length_m", None)
        if self.is_balanced:
            notes.put("air_supply.kind", "balanced", route.legs[-1].element, "concentric")
            notes.put("air_supply.arrangement", "concentric", route.legs[-1].element, "concentric")

    def write_air(self, route: Route) -> None:
        if not self.is_balanced:
            self.notes.put("air_supply.kind", "duct", route.legs[0].element, "air_duct")
        self._write(route, range(len(route.legs)), "air_supply.sections", None)

    def _write(self, route: Route, positions: range, part: str, zoning: Zoning | None) -> str | None:
        """Returns the path of the last section."""
        notes, courses, count, path = self.notes, _courses(route.legs), 0, None
        for position in positions:
            leg, course = route.legs[position], courses[position]
            stretches = zoning.stretches(leg) if zoning else [(leg, Finding(None))]
            for number, (piece, finding) in enumerate(stretches):
                path, count = f"{part}.{count}", count + 1
                element, rise = leg.element, float(piece.b[2] - piece.a[2])
                if element is not None:
                    notes.put(f"{path}.name", name_of(element), element, "name")
                    notes.put(f"{path}.element", element.GlobalId, element, "name")
                if self._is_sound(route, position, number, path):
                    notes.put(
                        f"{path}.length_m",
                        max(course.length * piece.span / leg.span, abs(rise), 0.001),
                        element,
                        "axis",
                    )
                notes.put(f"{path}.rise_m", rise, element, "axis")
                notes.put(
                    f"{path}.zone", finding.zone, finding.element, finding.how, assumed=not finding.is_certain
                )
                if number == 0 and (fittings := _fittings(route, courses, position)):
                    notes.put(f"{path}.fittings", fittings, element, "turn")
                if element is not None:
                    self._write_duct(leg, path, piece)
        return path

    def _is_sound(self, route: Route, position: int, number: int, path: str) -> bool:
        """Where the way is in doubt its length is left out, so that nothing passes before the user has
        spoken.
        """
        leg, key = route.legs[position], f"{path}.length_m"
        if leg.kind == "gap":
            self.notes.warn("model.gap", key, start=place(leg.a), end=place(leg.b), length=leg.span)
        elif leg.kind == "unknown":
            self.notes.warn("model.unknown_way", key, name=name_of(leg.element), place=place(leg.a))
        elif position in route.branches and number == 0:
            self.notes.warn("model.branch", key, place=place(route.branches[position]))
        else:
            return True
        return False

    def _write_duct(self, leg: Leg, path: str, piece: Leg | None = None) -> None:
        bore = min(
            filter(None, (leg.bore, leg.bore_at_b)), key=lambda shape: shape.width * shape.depth, default=None
        )
        self._write_size(bore, leg, path)
        jacket = leg.jacket
        if (
            jacket
            and jacket.outline
            and piece
            and (piece.a[2] + piece.b[2]) / 2 > _top(self.materials, jacket) + 0.01
        ):
            jacket = None
        if jacket and jacket.bore and piece and self._carries_air(leg, jacket):
            self.is_balanced = True
            self._write_duct(jacket, f"{path}.air_duct")
            jacket = None
        self._write_wall(leg, jacket, path)

    def _write_size(self, bore: Shape | None, leg: Leg, path: str) -> None:
        if bore is None:
            return
        sizes = (
            {"diameter_mm": bore.width} if bore.is_round else {"width_mm": bore.width, "depth_mm": bore.depth}
        )
        for name, size in sizes.items():
            self.notes.put(
                f"{path}.{name}", 1000 * size, leg.element, leg.bore_from, assumed=leg.bore_from == "solid"
            )

    def _carries_air(self, leg: Leg, jacket: Leg) -> bool:
        assert jacket.element is not None and leg.element is not None
        guids = jacket.element.GlobalId, leg.element.GlobalId
        texts = (
            label(jacket.element),
            label(leg.element),
            *(self.found.systems.get(guid, "") for guid in guids),
        )
        return guids[0] in self.found.air or any(words.CONCENTRIC.search(text) for text in texts)

    def _write_wall(self, leg: Leg, jacket: Leg | None, path: str) -> None:
        """Layers are certain only if the model lists them, each with its conductivity."""
        layers, is_stated = self._layers(leg)
        if layers and (surface := _surface(layers[0])):
            self.notes.put(f"{path}.material", surface, leg.element, "material", assumed=True)
        thickness = leg.thickness
        if jacket and jacket.bore and jacket.thickness and leg.bore:
            outer, outer_stated = self._layers(jacket)
            gap = (jacket.bore.depth - leg.bore.depth) / 2 - sum(layer.thickness_m or 0 for layer in layers)
            between = [Layer("air_gap", gap)] if gap >= _LEAST_GAP_M else []
            layers, is_stated = (
                [*layers, *between, *outer] if layers and outer else [],
                is_stated and outer_stated and not between,
            )
            thickness = (jacket.bore.depth - leg.bore.depth) / 2 + jacket.thickness
        usable = all(
            layer.thickness_m
            and (
                layer.conductivity
                or layer.material == "air_gap"
                or estimate(layer.material or "")
                or is_stated
            )
            for layer in layers
        )
        if layers and usable:
            certain = is_stated and all(layer.conductivity for layer in layers)
            how = "layers" if is_stated else "wall_geometry"
            self.notes.put(
                f"{path}.layers", [layer.as_data() for layer in layers], leg.element, how, assumed=not certain
            )
        elif thickness:
            self.notes.put(
                f"{path}.wall_thickness_mm", 1000 * thickness, leg.element, "wall_geometry", assumed=True
            )

    def _layers(self, leg: Leg) -> tuple[list[Layer], bool]:
        """Inside first."""
        build_up = self.materials.build_up(leg.element)
        layers = list(build_up.layers)
        if not build_up.is_layered:
            return [replace(layers[0], thickness_m=leg.thickness)] if len(layers) == 1 else [], False
        if leg.element is not None and leg.element.is_a("IfcWall") and build_up.rising is not None:
            return self.materials.seen_from(leg.element, build_up, (leg.a + leg.b) / 2), True
        is_reversed = layers and _surface(layers[-1]) in _LINERS and _surface(layers[0]) not in _LINERS
        return layers[::-1] if is_reversed else layers, True


def _top(materials: Materials, stack: Leg) -> float:
    box = materials.scene.box(stack.element)
    return float(box.high[2] if box else stack.b[2])


def _surface(layer: Layer) -> str | None:
    name = words.plain(layer.material)
    return next((surface for pattern, surface in words.SURFACES if re.search(pattern, name)), None)


def _courses(legs: Sequence[Leg]) -> list[_Course]:
    """A bend's directions are those of its ends, else of its neighbours, else mirrored in its chord."""
    courses: list[_Course] = []
    for position, leg in enumerate(legs):
        chord = leg.direction
        if leg.kind != "fitting":
            courses.append(_Course(chord, chord, leg.span))
            continue
        after = legs[position + 1] if position + 1 < len(legs) else None
        into = -leg.out_of_a if leg.out_of_a is not None else courses[-1].out if courses else None
        out = (
            leg.out_of_b
            if leg.out_of_b is not None
            else after.direction
            if after and after.kind == "straight"
            else None
        )
        known = chord if into is None and out is None else out if into is None else into
        assert known is not None
        mirrored = unit(2 * (known @ chord) * chord - known)
        into, out = mirrored if into is None else into, mirrored if out is None else out
        courses.append(_arc(leg, into, out))
    return courses


def _arc(leg: Leg, into: Array, out: Array) -> _Course:
    """The widest arc between the two directions, with a straight piece if one arm is longer."""
    turn = radians(angle_deg(into, out))
    if turn < radians(STRAIGHT_DEG):
        return _Course(leg.direction, leg.direction, leg.span)
    if turn < radians(170):
        arms = np.linalg.lstsq(np.column_stack((into, out)), leg.b - leg.a, rcond=None)[0]
        if arms.min() > 0:
            radius = float(arms.min()) / tan(turn / 2)
            return _Course(into, out, radius * turn + float(np.ptp(arms)), radius)
    radius = leg.span / (2 * sin(turn / 2))
    return _Course(into, out, radius * turn, radius)


def _fittings(route: Route, courses: Sequence[_Course], position: int) -> list[Data]:
    leg, course, fittings = route.legs[position], courses[position], []
    known = position > 0 and "gap" not in (leg.kind, route.legs[position - 1].kind)
    turn = round(angle_deg(courses[position - 1].out, course.into), 1) if known else 0.0
    if position in route.junctions and not known and leg.kind != "gap":
        fittings.append({"kind": "tee", "angle_deg": 90.0, "assumed": ["angle_deg"]})
    elif turn >= STRAIGHT_DEG:
        fittings.append({"kind": "tee" if position in route.junctions else "elbow", "angle_deg": turn})
    if course.radius:
        angle = round(angle_deg(course.into, course.out), 1)
        fittings.append(
            {
                "kind": "bend",
                "angle_deg": angle,
                "radius_mm": min(10_000, max(1, round(1000 * course.radius, 1))),
            }
        )
    return fittings
