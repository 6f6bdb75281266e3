"""The flues that can be bought for an appliance: construction, diameter, operation and designation."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from shared_core.case.fill import MINERALS, filled, generic_constructions
from shared_core.case.installation import Installation
from shared_core.case.merge import merge
from shared_core.case.paths import Data, overlay_of, value_at
from shared_core.case.tables.appliance import Appliance
from shared_core.case.tables.flue import Flue
from shared_core.case.tables.section import Duct, Section
from shared_core.engine import typical
from shared_core.engine.checking import check
from shared_core.methods.designation import line_for
from shared_core.methods.rules import practice, provisions_of
from shared_core.physics.buildable import NEARLY, is_sooty
from shared_core.physics.designation import Designation, read_label
from shared_core.physics.reshape import TRADE_SIZES_MM
from shared_core.results.result import Result
from shared_core.results.sheet import Sheet

STEEL, BLOCK, BARE = "twin_wall_steel", "ceramic_in_block", "single_wall_steel"
IN_THE_OPEN = {"above_ridge_m": 1.0, "ridge_distance_m": 0.0, "roof_pitch_deg": 45.0, "neighbours": []}
"""An outlet on which no wind presses."""
_CONCENTRIC = ("plastic_60_100", "plastic_80_125")
_PIPE_LENGTH_M, _BLOCK_LENGTH_M = 0.25, 0.33
_USUAL_WALL_MM = 26.0
_LOGS_MM, _LEAST_MM = 150, 80
_SOLID_FUEL_C = 400
_USUAL_DISTANCE_MM, _HOT_DISTANCE_MM = 50, 100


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
        plain = replace(plain, wet=self._operations()[0])
        section = {"length_m": 5.0, "rise_m": 5.0, "zone": "outdoor"}
        without_outlet = {
            name: value for name, value in (brief.get("flue") or {}).items() if name != "outlet"
        }
        self.probe = tried(without_rules(brief) | {"flue": without_outlet}, plain, [], [section], IN_THE_OPEN)
        """Any flue on this appliance, which shows the classes that it needs."""

    @property
    def bars_level_runs(self) -> bool:
        route = provisions_of(value_at(self.brief, "site.rules")).route
        return bool(route and route.level_run)

    def rows(self, standing: bool = False) -> Iterator[list[Build]]:
        """Builds that differ only in diameter, the plainest first. `standing` puts blocks before steel."""
        for sizes in filter(None, self._sizes()):
            for wet in self._operations():
                for construction in self._constructions(standing):
                    builds = [self._build(construction, size, wet) for size in sizes]
                    yield list(dict.fromkeys(builds))
                    if (insulated := list(dict.fromkeys(map(self.insulated, builds))))[0] != builds[0]:
                        yield insulated

    def insulated(self, build: Build) -> Build:
        """With a connector that may come as near to what burns as the chimney, unless one is stated."""
        if build.connector.construction != BARE or _is_described(self.flue.connector_defaults):
            return build
        connector = self._pipe(STEEL, build.connector.bore_mm, self.flue.connector_defaults)
        designation = build.connector_designation or build.designation
        return replace(build, connector=connector, connector_designation=designation)

    def _build(self, construction: str | None, size: float, wet: bool) -> Build:
        flue, designation = self.flue, self._designation(wet)
        chimney, stated = self._pipe(construction, size, flue.section_defaults), flue.connector_defaults
        if stated and _is_described(stated):
            name = stated.construction
        else:
            name = construction if chimney.jacket_m else BARE
        connector = self._pipe(name, self._spigot or chimney.bore_mm, stated)
        is_alike = chimney.jacket_m or (designation and self._line(designation, wet).soot_fire is False)
        connector_designation = flue.connector_designation or (designation if is_alike else None)
        build = Build(chimney, connector, wet, self._positive, designation, connector_designation)
        return replace(build, probe=self.probe, rules=self.case.site.rules if self.case.site else None)

    def _line(self, designation: str, wet: bool) -> Designation:
        return line_for(designation, self.probe, wet) or Designation()

    def _pipe(self, construction: str | None, size: float, stated: Section | None) -> Pipe:
        defaults = (stated.as_data() if stated else {}) | {"construction": construction}
        trial = {"constructions": self.brief.get("constructions"), "flue": {"chimney": [defaults]}}
        flue = filled(Installation(_without_none(trial)).case).flue
        assert flue and flue.chimney
        return Pipe(construction, flue.chimney[0], flue.chimney[0].diameter_mm or size)

    def _constructions(self, standing: bool) -> Sequence[str | None]:
        stated, air = self.flue.section_defaults, self.case.air_supply
        if stated and _is_described(stated):
            return [stated.construction]
        if air and air.kind == "balanced" and not self._needs_soot_fire():
            return _CONCENTRIC
        names = (BLOCK, STEEL) if standing else (STEEL, BLOCK)
        if stated and stated.material:
            known = generic_constructions()
            alike = [name for name in (*names, "masonry") if known[name].material == stated.material]
            return alike or [BLOCK if stated.material in MINERALS else STEEL]
        return [STEEL] if self._positive else names

    def _operations(self) -> list[bool]:
        """Whether it is wet."""
        if self.flue.operation:
            return [self.flue.operation == "wet"]
        if self.appliance.condensing:
            return [True]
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
        needed = self.probe.values.get("designation", {}).get("needed")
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
