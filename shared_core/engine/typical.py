"""Typical appliances: the figures that a class puts in for those that the case does not state."""

import tomllib
from dataclasses import dataclass
from functools import cache
from importlib.resources import files
from typing import Any

from shared_core.case.installation import Source
from shared_core.case.merge import WALL
from shared_core.case.paths import leaves, value_at
from shared_core.case.tables.appliance import Appliance
from shared_core.case.tables.root import Case
from shared_core.case.tables.section import SIDES
from shared_core.results.result import NotChecked
from shared_core.results.sheet import Sheet
from shared_core.text import Message

Values = dict[str, Any]
"""By their paths in the case."""

PATH = "appliance.typical"
NONE = "other"
"""The answer that no class fits, or that the data sheet is at hand."""
OUTPUT = "appliance.nominal.output_kw"
DATA_SHEET = ("output_kw", "mass_flow_g_s", "flue_gas_c", "draught_min_pa")
CLEARANCE = "appliance.clearance_mm"
MAKERS_CAPS_PA = (15, 30)
"""The greatest draughts that makers allow."""
_TIGHTEST_MM = 50
"""Nearer to a wall than this, hardly any appliance may stand, so its maker's figure is needed."""
_CLEARANCES = ("wall.clearance", "wall.part_clearance")
_BARE_PIPE = {"material": "welded_steel", "thermal_resistance_m2k_w": 0, "wall_thickness_mm": 2}
"""It cools the gas most, and needs most room."""
_KINDS = (None, "generic")


@dataclass(frozen=True)
class Typical:
    name: str
    fuels: list[str]
    output_kw: list[float]
    """The least and the greatest."""
    hottest_c: float
    always: dict[str, Any]
    corners: list[dict[str, Any]]
    per_kw: bool = False

    def covers(self, output_kw: float | None) -> bool:
        return output_kw is None or self.output_kw[0] <= output_kw <= self.output_kw[1]

    def suits(self, appliance: Appliance) -> bool:
        """Whether nothing that is stated rules the class out, but for the output."""
        is_plain = appliance.kind in _KINDS and not appliance.is_tiled
        return is_plain and appliance.fuel in (None, *self.fuels)


@cache
def classes() -> dict[str, Typical]:
    text = files(__package__).joinpath("typical.toml").read_text(encoding="utf-8")
    return {name: Typical(name, **entry) for name, entry in tomllib.loads(text).items()}


def stand_ins(appliance: Appliance, sheet: Sheet) -> list[Values]:
    """What each corner of the appliance's class puts in. Where the class cannot, the sheet says why."""
    if appliance.typical in (None, NONE):
        return [{}]
    typical, stated = classes()[str(appliance.typical)], {"appliance": appliance.as_data()}
    if not typical.suits(appliance):
        sheet.ask(PATH, "typical.contradicted", NONE, (*classes(), NONE), value=typical.name)
        return [{}]
    output = value_at(stated, OUTPUT)
    corners = typical.corners
    if all(value_at(stated, f"appliance.nominal.{name}") is not None for name in DATA_SHEET):
        corners = [{}]
    elif not typical.covers(output):
        low, high = typical.output_kw
        sheet.warn("typical.beyond", PATH, value=typical.name, output=output, low=low, high=high)
        corners = [{}]
    elif typical.per_kw and output is None:
        sheet.missing.append(OUTPUT)
        corners = [{"nominal": _without_flow(corners[0]["nominal"])}]
    found: list[Values] = []
    for corner in corners:
        values = {
            path: round(value * output, 3) if typical.per_kw and path.endswith("mass_flow_g_s") else value
            for path, value in leaves(typical.always | corner, "appliance")
            if value_at(stated, path) is None
            and not (appliance.modulating is False and path.startswith("appliance.part_load"))
            and not (appliance.part_load and path == "appliance.modulating")
        }
        found += [] if values in found else [values]
    return found


def usual_pipe(case: Case, stand_in: Values) -> Values:
    """What the connector lacks while its appliance is only typical: bare steel, as wide as the spigot."""
    if not (rests_on_class(stand_in) and case.appliance and case.flue):
        return {}
    spigot = case.appliance.outlet_diameter_mm or stand_in["appliance.outlet_diameter_mm"]
    values: Values = {}
    for position, section in enumerate(case.flue.connector or ()):
        given = section.as_data().keys()
        usual = {} if given & {*SIDES} else {"diameter_mm": spigot}
        usual |= {} if given & {*WALL, "roughness_mm", "material"} else _BARE_PIPE
        values |= {f"flue.connector.{position}.{name}": value for name, value in usual.items()}
    return values


def note_stand_in(appliance: Appliance, values: Values, sheet: Sheet) -> None:
    """Tell the sheet what the class put in, before the methods run."""
    for path, value in values.items():
        sheet.defaults[path] = Source("assumed", how=Message("typical.source"), value=value)
    if any(path.startswith("flue.") for path in values):
        sheet.warn("typical.usual_pipe")
    if "appliance.nominal.flue_gas_c" in values:
        sheet.values["typical"] = {"hottest_c": classes()[str(appliance.typical)].hottest_c}


def rests_on_class(values: Values) -> bool:
    """Of what a class puts in, fuel and spigot alone do not make a result preliminary."""
    return any(path.startswith("appliance.nominal.") for path in values)


def _without_flow(load: dict[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in load.items() if name != "mass_flow_g_s"}


def draught_in(entry: NotChecked) -> float:
    """The greatest draught, where the entry says that no limit was held against it; else 0."""
    draught = entry.reason.args.get("draught")
    return draught if isinstance(draught, float | int) else 0


def qualify(case: Case, sheet: Sheet) -> None:
    """Say what a result that rests on a class is worth, and leave out what only a maker can state."""
    name = case.appliance and case.appliance.typical
    notes = [Message("typical.preliminary", path=PATH, value=name)]
    draughts = [sheet.values.get(load, {}).get("P_Zmax") for load in ("nominal", "part_load")]
    at_the_appliance = max(map(draught_in, sheet.not_checked), default=0)
    if (greatest := at_the_appliance or max(filter(None, draughts), default=0)) > MAKERS_CAPS_PA[0]:
        key = "regulated_draught" if case.flue and case.flue.secondary_air else "greatest_draught"
        notes.append(Message(f"typical.{key}", draught=greatest, caps=MAKERS_CAPS_PA))
    failed = {check.load for check in sheet.checks if check.id == "flue.draught" and check.status == "fail"}
    if "part_load" in failed and classes()[str(name)].per_kw:
        notes.append(Message("typical.demanding", path=PATH, value=name))
    sheet.warnings[:0] = notes
    distances = [one.distance_mm for one in (*(case.walls or ()), *(case.near_parts or ()))]
    is_roomy = all(distance is None or distance >= _TIGHTEST_MM for distance in distances)
    if is_roomy and any(map(is_clearance, sheet.missing)):
        sheet.missing = [path for path in sheet.missing if not is_clearance(path)]
        sheet.checks = [c for c in sheet.checks if not (c.id in _CLEARANCES and c.status == "incomplete")]
        sheet.leave("clearances", "wall.clearance", "typical.no_clearance", CLEARANCE)


def is_clearance(path: str) -> bool:
    return path.startswith("appliance.clearance_")


def room_to_combustibles_mm(case: Case) -> float | None:
    from shared_core.methods import wall

    return wall.room_to_combustibles_mm(case)
