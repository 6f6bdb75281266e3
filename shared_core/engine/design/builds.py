"""The flues that can be bought for an appliance: construction, diameter, operation and designation."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from math import ceil
from typing import Any, Literal

from shared_core.case.fill import MINERALS, filled, generic_constructions
from shared_core.case.installation import Installation
from shared_core.case.merge import merge
from shared_core.case.paths import Data, overlay_of, value_at
from shared_core.case.tables.appliance import Appliance
from shared_core.case.tables.flue import Flue, SecondaryAir
from shared_core.case.tables.section import Duct, Gap, Section
from shared_core.engine import typical
from shared_core.engine.checking import check
from shared_core.materials import is_masonry
from shared_core.methods.approval import demands_on
from shared_core.methods.designation import line_for
from shared_core.methods.rules import practice, provisions_of
from shared_core.physics.buildable import NEARLY, is_sooty
from shared_core.physics.designation import PRESSURES_PA, Designation, read_label
from shared_core.physics.ducts import liners
from shared_core.physics.reshape import TRADE_SIZES_MM
from shared_core.results.result import Result
from shared_core.results.sheet import Sheet

STEEL, BLOCK, BARE = "twin_wall_steel", "ceramic_in_block", "single_wall_steel"
IN_THE_OPEN = {"above_ridge_m": 1.0, "ridge_distance_m": 0.0, "roof_pitch_deg": 45.0, "neighbours": []}
"""An outlet on which no wind presses."""
_PLASTIC_LINERS = ("plastic_dn80", "plastic_dn60", "plastic_dn110")
_CONCENTRIC = ("plastic_60_100", "plastic_80_125")
_PIPE_LENGTH_M, _BLOCK_LENGTH_M = 0.25, 0.33
_USUAL_WALL_MM = 26.0
_LOGS_MM, _LEAST_MM = 150, 80
_SOLID_FUEL_C = 400
_USUAL_DISTANCE_MM, _HOT_DISTANCE_MM = 50, 100
SHAFT, RATING_MIN = "light_shaft", 90
"""Generic blocks and shafts are to be bought with this fire resistance, the most that any rule asks for."""
_IN_A_SHAFT_M = 0.025
Manner = Literal["on_top", "standing", "outside", "liner"]
"""Which constructions are offered, and which of them first."""


@dataclass(frozen=True)
class Pipe:
    """What connector or chimney is made of."""

    construction: str | None
    """None where the brief describes a wall of its own."""
    section: Section = field(compare=False)
    """With the construction's layers."""
    bore_mm: float

    @property
    def wall_m(self) -> float:
        return _wall_mm(self.section) / 1000

    @property
    def jacket_m(self) -> tuple[float, float] | None:
        """Bore and wall of the air duct around it."""
        duct = self.section.air_duct
        return (duct.diameter_mm / 1000, _wall_mm(duct) / 1000) if duct and duct.diameter_mm else None

    @property
    def width_m(self) -> float:
        bore, wall = self.jacket_m or (self.bore_mm / 1000, self.wall_m)
        return bore + 2 * wall

    @property
    def is_block(self) -> bool:
        """Square, and so heavy that it stands on the floor beside the appliance."""
        return self.section.material in MINERALS or self.construction == "lined_masonry"

    @property
    def is_generic(self) -> bool:
        """If so, what its product must be declared for is ours to say."""
        known = generic_constructions().get(self.construction or "")
        return known is not None and known.layers == self.section.layers

    @property
    def length_m(self) -> float:
        """Of the shortest piece that is sold."""
        return _BLOCK_LENGTH_M if self.is_block else _PIPE_LENGTH_M


@dataclass(frozen=True)
class Build:
    chimney: Pipe
    connector: Pipe
    wet: bool
    positive: bool
    designation: str | None
    """None while too little is known of the appliance."""
    connector_designation: str | None = None
    """None for a bare pipe."""
    extras: Mapping[str, Any] = field(default_factory=dict, compare=False)
    """Further inputs by path, such as a draught regulator."""
    probe: Result | None = field(default=None, compare=False)
    """Any flue on this appliance, which tells the line of a label that holds."""
    rules: str | None = None
    rating_min: int | None = None
    """Its own fire resistance."""
    is_cased: bool = False
    """A fire-rated shaft is built around it."""
    gap: Gap = "closed"
    """Of the shaft that it stands in, if any."""

    @property
    def shaft_m(self) -> tuple[float, float]:
        """The clear side and the wall of a shaft that is built for it."""
        clear = ceil(100 * (self.chimney.width_m + 2 * _IN_A_SHAFT_M) - 1e-6) / 100
        return clear, _wall_mm(generic_constructions()[SHAFT]) / 1000

    @property
    def width_m(self) -> float:
        """With its shaft."""
        return self.shaft_m[0] + 2 * self.shaft_m[1] if self.is_cased else self.chimney.width_m

    @property
    def distance_m(self) -> float:
        return self._distance_m(self.designation, self.chimney, _USUAL_DISTANCE_MM)

    @property
    def connector_distance_m(self) -> float:
        bare_mm = practice(self.rules).bare_pipe_mm(self.connector.bore_mm)
        return self._distance_m(self.connector_designation, self.connector, bare_mm)

    def _distance_m(self, designation: str | None, pipe: Pipe, otherwise_mm: float) -> float:
        line = line_for(designation, self.probe, self.wet) if designation and self.probe else None
        stated = line.distance_for(pipe.bore_mm) if line else None
        return (otherwise_mm if stated is None else stated) / 1000

    def inputs(self) -> dict[str, Any]:
        """By path, all that its shape does not show."""
        values = {
            "flue.proposed": True,
            "flue.operation": "wet" if self.wet else "dry",
            "flue.pressure": "positive" if self.positive else "negative",
            "flue.designation": self.designation,
            "flue.connector_designation": self.connector_designation,
            "flue.section_defaults.construction": self.chimney.construction,
            "flue.connector_defaults.construction": self.connector.construction,
            "flue.fire_resistance_min": self.rating_min,
            **self.extras,
        }
        return {path: value for path, value in values.items() if value is not None}


def with_values(data: Data, values: Mapping[str, Any]) -> Data:
    """Unlike an overlay's, a construction here leaves the figures that stand beside it."""
    flue = data.get("flue") or {}
    stated = {name: flue[name] for name in ("section_defaults", "connector_defaults") if flue.get(name)}
    merged = merge(data, overlay_of(values))[0]
    return merged | {
        "flue": merged["flue"] | {n: merged["flue"][n] | defaults for n, defaults in stated.items()}
    }


def tried(
    brief: Data, build: Build, connector: Sequence[Data], chimney: Sequence[Data], outlet: Data
) -> Result:
    """The brief with this flue. The sections need no more than their way, zone and fittings."""
    data = with_values(brief, build.inputs())
    flue = data["flue"]
    flue["connector"] = [{**section, "diameter_mm": build.connector.bore_mm} for section in connector]
    flue["chimney"] = [{**section, "diameter_mm": build.chimney.bore_mm} for section in chimney]
    flue["outlet"] = outlet | (flue.get("outlet") or {})
    return check(Installation(data))


def without_rules(brief: Data) -> Data:
    return brief | {"site": {name: value for name, value in brief.get("site", {}).items() if name != "rules"}}


class Market:
    """What suits one brief. Whatever the brief states of the flue is kept, and is not searched."""

    def __init__(self, brief: Data) -> None:
        self.brief = brief
        self.case = case = filled(Installation(brief).case)
        self.flue, self.appliance = case.flue or Flue(), case.appliance or Appliance()
        self._spigot = _spigot_mm(self.appliance)
        nominal = self.appliance.nominal
        is_fanned = bool(nominal and nominal.fan_pressure_pa is not None and nominal.draught_min_pa is None)
        self._positive = self.flue.pressure == "positive" if self.flue.pressure else is_fanned
        plain = Build(self._pipe(STEEL, 150, None), self._pipe(BARE, 150, None), False, self._positive, None)
        plain = replace(
            plain,
            wet=self.flue.operation == "wet" or bool(self.appliance.condensing and not self.flue.operation),
        )
        section = {"length_m": 5.0, "rise_m": 5.0, "zone": "outdoor"}
        without_outlet = {
            name: value for name, value in (brief.get("flue") or {}).items() if name != "outlet"
        }
        self.probe = tried(without_rules(brief) | {"flue": without_outlet}, plain, [], [section], IN_THE_OPEN)
        """Any flue on this appliance, which shows the classes that it needs."""
        # A regulator takes more of the room's air, and may yet be needed.
        device = SecondaryAir(group=1) if self.may_be_regulated else self.flue.secondary_air
        flue = (self.probe.filled.flue or Flue()).model_copy(update={"secondary_air": device})
        whole = self.probe.filled.model_copy(update={"site": case.site, "flue": flue})
        self.demands = demands_on(whole, self.probe.values)
        self._twin_wall = cache(lambda bore_mm: self._pipe(STEEL, bore_mm, self.flue.connector_defaults))
        self._rows: dict[tuple[str | None, tuple[int, ...], bool], list[Build]] = {}

    @property
    def bars_level_runs(self) -> bool:
        route = provisions_of(value_at(self.brief, "site.rules")).route
        return bool(route and route.level_run)

    @property
    def needs_soot_door(self) -> bool:
        """Below the inlet, which a chimney on top of the appliance cannot have."""
        return bool(self.demands.openings and self.demands.openings.below_inlet_mm)

    @property
    def offers_steel(self) -> bool:
        return STEEL in self._constructions("standing")

    @property
    def may_be_regulated(self) -> bool:
        air = self.case.air_supply
        is_sealed = self.appliance.room_sealed or (air is not None and air.kind == "balanced")
        return not (self._positive or is_sealed or self.appliance.is_tiled or self.flue.secondary_air)

    def rows(self, manner: Manner = "on_top", is_narrower: bool = False) -> Iterator[list[Build]]:
        """Builds that differ only in diameter, the plainest first: as wide as the spigot, or narrower."""
        if sizes := self._sizes()[is_narrower]:
            for wet in self._operations():
                for construction in self._constructions(manner):
                    if (key := (construction, tuple(sizes), wet)) not in self._rows:
                        self._rows[key] = list(
                            dict.fromkeys(self._build(construction, n, wet) for n in sizes)
                        )
                    for gap in self._gaps(manner):
                        builds = [replace(build, gap=gap) for build in self._rows[key]]
                        yield builds
                        if (insulated := list(dict.fromkeys(map(self.insulated, builds))))[0] != builds[0]:
                            yield insulated

    def insulated(self, build: Build) -> Build:
        """With a connector that may come as near to what burns as the chimney, unless one is stated."""
        if build.connector.construction != BARE or _is_described(self.flue.connector_defaults):
            return build
        connector = self._twin_wall(build.connector.bore_mm)
        designation = build.connector_designation or build.designation
        return replace(build, connector=connector, connector_designation=designation)

    def _build(self, construction: str | None, size: float, wet: bool) -> Build:
        flue, designation = self.flue, self._designation(wet)
        chimney, stated = self._pipe(construction, size, flue.section_defaults), flue.connector_defaults
        if stated and _is_described(stated):
            name = stated.construction
        else:
            name = construction if chimney.jacket_m or chimney.section.material == "plastic" else BARE
        connector = self._pipe(name, self._spigot or chimney.bore_mm, stated)
        is_alike = chimney.jacket_m or (designation and self._line(designation, wet).soot_fire is False)
        connector_designation = flue.connector_designation or (designation if is_alike else None)
        build = Build(chimney, connector, wet, self._positive, designation, connector_designation)
        rating = RATING_MIN if construction == BLOCK and chimney.is_generic else None
        rating = rating if flue.fire_resistance_min is None else flue.fire_resistance_min
        return replace(build, probe=self.probe, rules=value_at(self.brief, "site.rules"), rating_min=rating)

    def _line(self, designation: str, wet: bool) -> Designation:
        return line_for(designation, self.probe, wet) or Designation()

    def _pipe(self, construction: str | None, size: float, stated: Section | None) -> Pipe:
        defaults = (stated.as_data() if stated else {}) | {"construction": construction}
        trial = {"constructions": self.brief.get("constructions"), "flue": {"chimney": [defaults]}}
        flue = filled(Installation(_without_none(trial)).case).flue
        assert flue and flue.chimney
        return Pipe(construction, flue.chimney[0], flue.chimney[0].diameter_mm or size)

    def _gaps(self, manner: Manner) -> list[Gap]:
        air = self.case.air_supply
        if self._positive and not (air and air.kind == "balanced"):
            return ["ventilated"]
        return ["closed", "insulated"] if manner == "liner" and not self._positive else ["closed"]

    def _constructions(self, manner: Manner) -> Sequence[str | None]:
        stated, air = self.flue.section_defaults, self.case.air_supply
        if stated and _is_described(stated):
            return [stated.construction]
        if air and air.kind == "balanced" and not self._needs_soot_fire():
            return _CONCENTRIC
        if manner == "liner":
            is_cool = self.appliance.condensing and not self._needs_soot_fire()
            return [*(_PLASTIC_LINERS if is_cool else ()), liners.STEEL]
        names = {"standing": (BLOCK, STEEL), "outside": (STEEL,)}.get(manner, (STEEL, BLOCK))
        if stated and stated.material:
            known = generic_constructions()
            alike = [name for name in (*names, BLOCK, "masonry") if known[name].material == stated.material]
            return alike or [BLOCK if stated.material in MINERALS else STEEL]
        return [STEEL] if self._positive else names

    def _operations(self) -> list[bool]:
        """Whether it is wet."""
        if self.flue.operation:
            return [self.flue.operation == "wet"]
        if self.appliance.condensing:
            return [True]
        if is_unlined(self._pipe(self._constructions("on_top")[0], 150, self.flue.section_defaults).section):
            return [False]
        lines = read_label(self.flue.designation or "").lines
        return [False] if lines and not any(line.wet for line in lines) else [False, True]

    def _sizes(self) -> tuple[list[int], list[int]]:
        """Those that take the gas without narrowing, and as a last resort narrower ones."""
        least = self._spigot or (_LOGS_MM if is_sooty(self.probe.filled.appliance or Appliance()) else 0)
        wide = [size for size in TRADE_SIZES_MM if size >= NEARLY * (least or _LEAST_MM)]
        narrow = [size for size in TRADE_SIZES_MM[::-1] if _LEAST_MM <= size < NEARLY * least]
        return wide[: 4 if self._spigot else 10] or [TRADE_SIZES_MM[-1]], narrow[:2]

    def _needs_soot_fire(self) -> bool:
        return bool(self.probe.values.get("designation", {}).get("soot_fire") != "O")

    def _designation(self, wet: bool) -> str | None:
        classes = self.probe.values.get("designation", {})
        needed = classes.get("needed")
        others = [classes.get(name) for name in ("temperature", "condensate", "corrosion", "soot_fire")]
        if not needed and self._positive and all(others):  # Its fan bounds the pressure.
            fan = (self.appliance.nominal and self.appliance.nominal.fan_pressure_pa) or 0
            tight = next((name for name, pa in PRESSURES_PA.items() if pa >= max(fan, 1)), "H")
            needed = " ".join(map(str, (others[0], tight, *others[1:])))
        if not (text := self.flue.designation or needed):
            return None
        found, label = self._line(text, wet), read_label(text)
        if not self.flue.designation:
            hottest = max(found.temperature_c or 0, _SOLID_FUEL_C if found.soot_fire else 120)
            found = replace(found, temperature_c=hottest, tightness="1", wet=wet)
        elif found.distance_for(None) is not None or found.unnamed or label.left_over:
            return self.flue.designation
        usual = _USUAL_DISTANCE_MM if (found.temperature_c or 0) <= _SOLID_FUEL_C else _HOT_DISTANCE_MM
        return str(replace(found, distance_mm=usual))


def _spigot_mm(appliance: Appliance) -> float | None:
    """Of a class, the widest."""
    corners = typical.stand_ins(appliance, Sheet())
    sizes = [corner.get("appliance.outlet_diameter_mm") or 0 for corner in corners]
    return appliance.outlet_diameter_mm or max(sizes) or None


def is_unlined(section: Section) -> bool:
    """The gas touches brick or concrete."""
    first = section.layers[0] if section.layers else None
    return (
        section.material in ("masonry", "concrete") if section.material else bool(first and is_masonry(first))
    )


def _is_described(section: Section | None) -> bool:
    return bool(
        section and (section.construction or section.layers or section.thermal_resistance_m2k_w is not None)
    )


def _wall_mm(duct: Duct) -> float:
    layers = sum(layer.thickness_mm or 0 for layer in duct.layers or ())
    return layers or duct.wall_thickness_mm or _USUAL_WALL_MM


def _without_none(data: Any) -> Any:
    if isinstance(data, dict):
        return {name: _without_none(value) for name, value in data.items() if value is not None}
    return [_without_none(entry) for entry in data] if isinstance(data, list) else data
