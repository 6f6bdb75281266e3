"""A designed flue as IFC: appliance, pipes, fittings and the provisions for its openings."""

import json
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from math import radians
from typing import NamedTuple

import numpy as np
import shapely

from bim_plugin.design.air_duct import AirDuct
from bim_plugin.design.appliance_position import Stand
from bim_plugin.design.brief import Brief
from bim_plugin.design.discipline import Discipline, frame
from bim_plugin.design.fittings import Fitting, Kit, Supply, bore_text, sides_text
from bim_plugin.design.house import heading_of
from bim_plugin.design.layout import Layout, Piece, rectangle
from bim_plugin.design.obstacles import Opening, square_to
from bim_plugin.design.solids import Solid, piped, upright
from bim_plugin.ifc.geometry.boxes import Array, moved
from bim_plugin.ifc.geometry.mesh import UP, centre_of, distance
from bim_plugin.ifc.geometry.scene import name_of
from bim_plugin.ifc.model import proposals
from bim_plugin.ifc.model.building import Entity, File
from bim_plugin.installations import Loaded
from bim_plugin.records import inputs, psets, subjects
from shared_core.case.fill import generic_constructions
from shared_core.case.paths import value_at
from shared_core.case.tables.section import Layer
from shared_core.engine.design import weights
from shared_core.engine.design.builds import RATING_MIN, SHAFT, Pipe
from shared_core.text import Language, is_known, say


@dataclass(frozen=True)
class Flue:
    """All that is proposed."""

    brief: Brief
    stand: Stand
    layout: Layout
    top_m: float
    openings: Sequence[Opening]
    kit: Kit
    duct: AirDuct | None
    replaces: Sequence[str]


class Written(NamedTuple):
    file: File
    chimney: str
    """Its GlobalId."""
    solids: list[Solid]


def write_flue(flue: Flue, language: Language) -> Written:
    """Without its inputs, which are told from the model's own values only when the file has been read."""
    stand, layout = flue.stand, flue.layout
    projects = [project.GlobalId for project in layout.scene.building.by_type("IfcProject")]
    places = np.array((stand.place, stand.front, layout.at(flue.top_m))).round(3).tolist()
    made = [
        layout.build.inputs(),
        layout.build.width_m,
        flue.kit.values,
        len(flue.kit.fittings),
        bool(flue.duct),
    ]
    writer = _Writer(flue, f"{projects}/{places}/{made}/{flue.replaces}", language)
    model = writer.model
    members = [writer.appliance()] if stand.element is None else []
    members += [
        *writer.pipes(layout.pieces, layout.build.connector, "connector"),
        chimney := writer.chimney(),
    ]
    writer.join()
    members += [writer.shaft()] if layout.build.is_cased else []
    writer.system("system", proposals.SYSTEM, "EXHAUST", members)
    if flue.duct:
        writer.system(
            "air_duct",
            "Combustion air",
            "VENTILATION",
            writer.pipes(flue.duct.pieces, flue.duct.pipe, "air_duct"),
        )
        writer.join()
    for fitting in flue.kit.fittings:
        writer.fitting(fitting)
    for opening in flue.openings:
        writer.void(opening)
    model.close()
    return Written(model.file, chimney.GlobalId, writer.solids)


def store_inputs(written: Written, loaded: Loaded, language: Language) -> None:
    """Those of the model's own appliance and walls go on the chimney, as further records."""
    picked = [
        guid for guid in subjects.appliance(loaded.modelled) if not psets.element_in(written.file, guid)
    ]
    records = inputs.records(loaded.subject, loaded.modelled, loaded.installation, picked, language)
    held = {guid: [record] for guid, record in records.items() if psets.element_in(written.file, guid)}
    others = (record for guid, record in records.items() if guid not in held and record[2:])
    held[written.chimney] = list(dict.fromkeys([*held[written.chimney], *others]))
    psets.replace(written.file, psets.INPUT, held, keep_others=False)


class _Writer:
    def __init__(self, flue: Flue, seed: str, language: Language) -> None:
        self.flue, self.layout, self.language = flue, flue.layout, language
        self.model = Discipline(flue.layout.scene, flue.stand.place, seed)
        self.file, self.along = self.model.file, heading_of(flue.layout.angle)
        self._id = psets.new_guid(self.file, seed)
        self._ports: list[tuple[Entity, Entity]] = []
        """Inlet and outlet of each element, in the gas's order."""
        self.solids: list[Solid] = []

    def appliance(self) -> Entity:
        model, brief, stand, is_boiler = (
            self.model,
            self.flue.brief,
            self.flue.stand,
            self.flue.brief.is_for_boiler,
        )
        kind = value_at(brief.data, "appliance.kind" if brief.is_tiled else "appliance.typical")
        name = self._name(kind if is_known(f"design.name.{kind}") else "boiler" if is_boiler else "stove")
        place = frame(stand.place, UP, np.append(stand.axes[0], 0))
        body = [model.extruded(self._profile(stand.plan, place), stand.body.height)]
        ifc = ("IfcBoiler", "WATER") if is_boiler else ("IfcSpaceHeater", "USERDEFINED")
        element = model.element(*ifc, name, "Boiler" if is_boiler else "Stove", place, body)
        self._of_one_material(element, "Firebrick" if brief.is_tiled else "Sheet steel")
        self._ports.append((None, model.port(element, stand.spigot, stand.heading, True)))
        self.solids.append(Solid("appliance", name, stand.mesh.triangles))
        is_solid, volume = self.flue.kit.burns_solid, stand.plan.area * stand.body.height
        product = value_at(brief.data, "appliance.name") or value_at(brief.data, "appliance.product") or name
        supply = Supply("appliance", sides_text(*stand.body[:3]) if brief.is_tiled else "", product)
        self._mark(
            element,
            "appliance",
            [supply],
            weights.appliance_kg(is_boiler, is_solid, volume * brief.is_tiled),
            "floor",
        )
        return element

    def pipes(self, pieces: Sequence[Piece], pipe: Pipe, kind: str) -> list[Entity]:
        elements = [self._piece(piece, pipe, kind) for piece in pieces]
        self._describe(elements, pipe)
        return elements

    def chimney(self) -> Entity:
        model, layout, pipe, top = self.model, self.layout, self.layout.build.chimney, self.flue.top_m
        place, height = frame(layout.at(layout.foot_m), UP, self.along), top - layout.foot_m
        if pipe.is_block:
            bore = self.file.createIfcCircle(model.origin(2), model.length(pipe.bore_mm / 2000))
            outline = self._outline(layout.plan.exterior, place)
            profiles = [self.file.createIfcArbitraryProfileDefWithVoids("AREA", None, outline, [bore])]
        else:
            profiles = self._rings(pipe)
        is_duct = pipe.jacket_m or layout.shaft
        kind = ("IfcDuctSegment", "RIGIDSEGMENT") if is_duct else ("IfcChimney", "USERDEFINED")
        what = proposals.CHIMNEY if model.is_old or is_duct else "Chimney"
        name = self._name("liner" if layout.route == "liner" else "chimney")
        element = model.element(*kind, name, what, place, [model.extruded(one, height) for one in profiles])
        last = layout.pieces[-1]
        inlet = model.port(element, last.b, last.out, False)
        # A pipe with just two ports is read as running from one to the other, which past a tee it does not.
        has_outlet = pipe.is_block or not layout.is_entered_from_the_side
        self._ports.append((inlet, model.port(element, layout.at(top), UP, True) if has_outlet else None))
        self._describe([element], pipe)
        plan = layout.plan if pipe.is_block else shapely.Point(layout.at(0)[:2]).buffer(pipe.width_m / 2)
        self.solids.append(Solid("chimney", name, upright(plan, layout.foot_m, top)))
        size, count = (
            f"{bore_text(pipe.bore_mm)} × {1000 * pipe.length_m:.0f} mm",
            round(height / pipe.length_m),
        )
        lengths = Supply("block" if pipe.is_block else "length", size, pipe.construction or "", count)
        is_hung = any(fitting.kind == "bracket" for fitting in self.flue.kit.fittings)
        rests = (
            "floor"
            if layout.route == "inside" and layout.door is not None
            else "ceiling"
            if is_hung
            else "appliance"
        )
        weight = (per_m := weights.pipe_kg_m(pipe)) and per_m * height
        self._mark(
            element,
            "chimney",
            [lengths, *self.flue.kit.further],
            weight,
            rests if layout.route == "inside" else "wall",
        )
        return element

    def shaft(self) -> Entity:
        model, layout, build = self.model, self.layout, self.layout.build
        assert layout.shaft
        low, top, clear = layout.shaft.low_m, layout.shaft.top_m, build.shaft_m[0]
        place, name = frame(layout.at(low), UP, self.along), self._name("shaft")
        ring = layout.plan.difference(rectangle(layout.spot.x, layout.spot.y, clear, clear, layout.angle))
        what = proposals.CHIMNEY if model.is_old else "Chimney shaft"
        element = model.element(
            "IfcChimney",
            "USERDEFINED",
            name,
            what,
            place,
            [model.extruded(self._profile(ring, place), top - low)],
        )
        self._layered([element], generic_constructions()[SHAFT].layers or ())
        model.properties(
            element,
            "ChimneyCommon" if model.is_old else "Pset_ChimneyCommon",
            FireRating=f"EI {RATING_MIN}",
        )
        self.solids.append(Solid("chimney", name, upright(layout.plan, low, top)))
        supply = Supply("shaft", sides_text(clear, clear), SHAFT, round(top - low, 2), "m")
        self._mark(element, "shaft", [supply], weights.shaft_kg_m(build) * (top - low), "ceiling")
        return element

    def fitting(self, fitting: Fitting) -> None:
        place, name = (
            frame(np.append(centre_of(fitting.plan), fitting.low), UP, self.along),
            self._name(fitting.kind),
        )
        body = [self.model.extruded(self._profile(fitting.plan, place), fitting.high - fitting.low)]
        kind = "IfcSensor" if fitting.kind == "alarm" else "IfcDiscreteAccessory"
        element = self.model.element(
            kind, "USERDEFINED", name, say(f"design.name.{fitting.kind}", "en"), place, body
        )
        self._of_one_material(element, "Sheet steel")
        self.solids.append(
            Solid("fitting", name, upright(fitting.plan.convex_hull, fitting.low, fitting.high))
        )
        self._mark(element, fitting.kind, fitting.supplies, stated=fitting.stated)

    def void(self, opening: Opening) -> None:
        model, side, depth, name = (
            self.model,
            opening.side_m,
            distance(opening.start, opening.end),
            self._name("opening"),
        )
        across, _, along = square_to(opening.end - opening.start)
        place, size = (
            frame(opening.start, along, self.along if opening.is_upright else across),
            model.length(side),
        )
        profile = self.file.createIfcRectangleProfileDef("AREA", None, model.origin(2), size, size)
        kind = "IfcVirtualElement" if self.file.schema == "IFC4X3" else "IfcBuildingElementProxy"
        level = model.level_of(opening.hosts[0], float(opening.start[2]))
        what = "ProvisionForVoid" if model.is_old else "Provision for void"
        element = model.element(
            kind, "PROVISIONFORVOID", name, what, place, [model.extruded(profile, depth)], level
        )
        element.Description = ", ".join(dict.fromkeys(map(name_of, opening.hosts)))
        pset = f"Pset_{'BuildingElementProxy' * (self.file.schema == 'IFC4')}ProvisionForVoid"
        shape = {"VoidShape" if self.file.schema == "IFC4X3" else "Shape": "Rectangle"}
        model.properties(element, pset, **shape, Width=side, Height=side, Depth=float(depth))
        self._mark(element, "opening", through=[host.GlobalId for host in opening.hosts])
        box = upright(shapely.box(-side / 2, -side / 2, side / 2, side / 2), 0, depth)
        self.solids.append(Solid("opening", name, moved(place, box)))

    def join(self) -> None:
        for (_, outlet), (inlet, _) in pairwise(self._ports):
            self.model.root("IfcRelConnectsPorts", RelatingPort=outlet, RelatedPort=inlet)
        self._ports = []

    def system(self, name: str, what: str, predefined: str, members: Sequence[Entity]) -> None:
        model, kind = self.model, {} if self.model.is_old else {"PredefinedType": predefined}
        ifc = "IfcSystem" if model.is_old else "IfcDistributionSystem"
        system = model.root(ifc, Name=self._name(name), ObjectType=what, **kind)
        model.root("IfcRelAssignsToGroup", RelatedObjects=members, RelatingGroup=system)

    def _name(self, kind: str) -> str:
        return say(f"design.name.{kind}", self.language)

    def _mark(
        self,
        element: Entity,
        kind: str,
        supplies: Sequence[Supply] = (),
        kg: float | None = None,
        rests_on: str | None = None,
        through: Sequence[str] = (),
        stated: Sequence[tuple[str, int]] = (),
    ) -> None:
        values: dict[str, str | float | Sequence[str] | None] = {
            proposals.FLUE: self._id,
            proposals.PART: kind,
            proposals.THROUGH: through,
            proposals.SUPPLIES: [json.dumps(list(supply), ensure_ascii=False) for supply in supplies],
            proposals.REPLACES: self.flue.replaces if kind == "chimney" else (),
            **({proposals.WEIGHT: round(kg), proposals.RESTS_ON: rests_on} if kg else {}),
            **dict(stated),
        }
        self.model.properties(element, proposals.PSET, **values)

    def _piece(self, piece: Piece, pipe: Pipe, kind: str) -> Entity:
        model, is_air, size = self.model, kind == "air_duct", bore_text(pipe.bore_mm)
        what, product = "Combustion air duct" if is_air else "Flue pipe", pipe.construction or ""
        if piece.radius:
            axis = self.file.createIfcAxis1Placement(model.point(piece.radius, 0, 0), model.way(0, 1, 0))
            turn, name = radians(piece.angle_deg), self._name(kind if is_air else "bend")
            body = [
                self.file.createIfcRevolvedAreaSolid(r, model.origin(), axis, turn) for r in self._rings(pipe)
            ]
            ifc, place = ("IfcDuctFitting", "BEND"), frame(piece.a, piece.into, piece.out)
            supply = Supply("air_bend" if is_air else "bend", f"{size}, {piece.angle_deg:.0f}°", product)
        else:
            name, body = self._name(kind), [model.extruded(ring, piece.length) for ring in self._rings(pipe)]
            ifc, place = ("IfcDuctSegment", "RIGIDSEGMENT"), frame(piece.a, piece.into)
            supply = Supply(kind, size, product, round(piece.length, 2), "m")
        element = model.element(*ifc, name, what, place, body, self.flue.stand.floor)
        self._ports.append(
            (
                model.port(element, piece.a, piece.into, is_air),
                model.port(element, piece.b, piece.out, not is_air),
            )
        )
        self.solids.append(Solid("fitting" if is_air else "connector", name, piped(piece, pipe.width_m)))
        ends = (
            [Supply("air_damper", size), Supply("air_grille", size)]
            if is_air and len(self._ports) == 1
            else []
        )
        self._mark(element, "bend" if piece.radius and not is_air else kind, [supply, *ends])
        return element

    def _rings(self, pipe: Pipe) -> list[Entity]:
        model = self.model
        return [
            self.file.createIfcCircleHollowProfileDef(
                "AREA", None, model.origin(2), model.length(bore / 2 + wall), model.length(wall)
            )
            for bore, wall in filter(None, ((pipe.bore_mm / 1000, pipe.wall_m), pipe.jacket_m))
        ]

    def _profile(self, plan: shapely.Polygon, place: Array) -> Entity:
        outline, holes = (
            self._outline(plan.exterior, place),
            [self._outline(r, place) for r in plan.interiors],
        )
        if holes:
            return self.file.createIfcArbitraryProfileDefWithVoids("AREA", None, outline, holes)
        return self.file.createIfcArbitraryClosedProfileDef("AREA", None, outline)

    def _outline(self, ring: shapely.LinearRing, place: Array) -> Entity:
        corners = (shapely.get_coordinates(ring)[:-1] - place[:2, 3]) @ place[:2, :2]
        points = [self.model.point(*corner) for corner in corners.round(6).tolist()]
        return self.file.createIfcPolyline([*points, points[0]])

    def _of_one_material(self, element: Entity, name: str) -> None:
        self.model.root(
            "IfcRelAssociatesMaterial", RelatedObjects=[element], RelatingMaterial=self.model.material(name)
        )

    def _describe(self, elements: Sequence[Entity], pipe: Pipe) -> None:
        wall = Layer(material=pipe.section.material or "Flue wall", thickness_mm=1000 * pipe.wall_m)
        self._layered(elements, pipe.section.layers or [wall])

    def _layered(self, elements: Sequence[Entity], layers: Sequence[Layer]) -> None:
        """The materials keep their English names, by which Table B.5 is read."""
        names = ((layer.material or "Layer").replace("_", " ").capitalize() for layer in layers)
        self.model.made_of(
            elements,
            [(name, (one.thickness_mm or 0) / 1000) for name, one in zip(names, layers, strict=True)],
        )
