"""From what the equations lack to what people know: one answer may settle many keys."""

import re
from collections.abc import Iterator, Sequence
from typing import Any

from shared_core.case.fill import MINERALS, generic_constructions
from shared_core.case.merge import WALL
from shared_core.case.paths import Data, key_at, value_at
from shared_core.case.question import Question, wording
from shared_core.case.tables.appliance import Appliance
from shared_core.case.tables.section import SIDES, Section
from shared_core.case.tables.traits import TILED
from shared_core.engine import typical
from shared_core.engine.asking.examples import draws_air_through_shaft, example_for
from shared_core.engine.method_runner import Worked
from shared_core.engine.unread import DEFAULTS
from shared_core.physics.ducts.liners import LINERS
from shared_core.physics.equations.fuels import FUELS
from shared_core.text import Message

_SECTION = re.compile(r"((flue\.chimney|flue\.connector)\.\d+)\.(\w+).*")
_HEIGHT = "flue.outlet.above_ridge_m"
_ON_THE_ROOF = ("flue.outlet.ridge_distance_m", "flue.outlet.roof_pitch_deg")
"""The wind turns on these only if the outlet is low, so they wait for its height."""
_SQUARE = ("masonry", "concrete")
"""A chimney that is said to be of these is asked for two sides, not for a diameter."""
_NEXT_POINT = re.compile(r".*_points\.\d+")
_AIR_DUCT = {
    "diameter_mm": "diameter_mm",
    "roughness_mm": "material",
    "thermal_resistance_m2k_w": "thermal_resistance_m2k_w",
    "wall_thickness_mm": "wall_thickness_mm",
}
"""What is asked once for the whole air duct, by what one of its sections lacks."""
_ONLY_UPRIGHT = ("thick_masonry", "sand_lime_masonry", "concrete_blocks", "light_shaft")
_OF_THE_COLD = ("flue.wall_temperature", "tiled.dew_point")
_FIRST_KEYS = {
    "flue.chimney": ("0.length_m",),
    "air_supply.sections": ("0.length_m",),
    "appliance.runs": ("0.length_m",),
    "walls": ("0.distance_mm",),
    "flue.outlet": ("above_ridge_m",),
}
"""What is asked first of a table or list that is missing whole."""


def questions_on_gaps(worked: Worked) -> list[Question]:
    if not (worked.sheet.missing or worked.guesses):
        return []
    data, stated = worked.case.as_data(), worked.installation.case.as_data()
    gaps = list(dict.fromkeys(_where_stated(gap, stated) for gap in (*worked.sheet.missing, *worked.guesses)))
    classes = (
        []
        if worked.case.boiler or worked.case.is_only_inspected
        else _classes(worked.case.appliance or Appliance(), gaps)
    )
    paths = (path for gap in gaps for path in _settled_by(gap, gaps, bool(classes), data))
    return [question_on(path, data, classes) for path in dict.fromkeys(paths)]


def _where_stated(gap: str, stated: Data) -> str:
    """A gap in a list that was taken from the defaults is closed there."""
    for owner, defaults in DEFAULTS.items():
        if found := re.fullmatch(rf"{owner}\.\d+\.(([a-z_.]+)\.\d+\.\w+)", gap):
            list_path = gap[: found.end(2)]
            if value_at(stated, list_path) is None and value_at(stated, f"{defaults}.{found[2]}"):
                return f"{defaults}.{found[1]}"
    return gap


def _classes(appliance: Appliance, gaps: list[str]) -> list[str]:
    """Those that may stand in for an appliance whose data sheet nobody has begun to give."""
    if appliance.typical or (appliance.nominal and appliance.nominal.mass_flow_g_s):
        return []
    if not {"appliance.fuel", "appliance.nominal.flue_gas_c"} & set(gaps):
        return []
    nominal = appliance.nominal
    if nominal and nominal.flue_gas_c:
        return []
    output = nominal.output_kw if nominal else None
    return [
        name for name, entry in typical.classes().items() if entry.suits(appliance) and entry.covers(output)
    ]


def _settled_by(gap: str, gaps: list[str], by_class: bool, data: Data) -> Iterator[str]:
    if by_class and (
        gap == "appliance.fuel" or gap.startswith(("appliance.nominal.", "appliance.part_load."))
    ):
        yield typical.PATH
    elif gap == "appliance.max_fuel_kg" and not value_at(data, "appliance.firebox"):
        yield "appliance.nominal.output_kw"  # Nothing is built yet, so the load follows from what is wanted.
    elif gap == "site.wind_pressure_pa" and value_at(data, "flue.outlet.above_ridge_m") is None:
        yield "flue.outlet.above_ridge_m"
    elif gap == "appliance.nominal.draught_min_pa" and _is_likely_fanned(data):
        yield "appliance.nominal.fan_pressure_pa"
        yield from ["flue.operation"] * (value_at(data, "flue.operation") is None)
    elif gap in _ON_THE_ROOF and _HEIGHT in gaps and value_at(data, "site.rules") is None:
        yield _HEIGHT
    elif _NEXT_POINT.fullmatch(gap):
        yield gap.rpartition(".")[0]
    elif gap in _FIRST_KEYS:
        yield from (f"{gap}.{name}" for name in _FIRST_KEYS[gap])
    elif match := _SECTION.fullmatch(gap):
        yield _of_section(gap, match[1], DEFAULTS[match[2]], match[3], gaps, data)
    else:
        yield gap


def _is_likely_fanned(data: Data) -> bool:
    """The data sheet of a boiler that condenses, or has a flue of plastic, gives a fan's pressure."""
    fuel = value_at(data, "appliance.fuel")
    if value_at(data, "flue.pressure") or fuel is None or FUELS[fuel].is_solid:
        return False
    is_plastic = value_at(data, "flue.chimney.0.material") == "plastic"
    return is_plastic or bool(value_at(data, "appliance.condensing"))


def _of_section(gap: str, section: str, defaults: str, name: str, gaps: list[str], data: Data) -> str:
    """Bore and wall are asked once for the whole chimney or connector."""
    if name in ("shaft", "socket_mm"):
        return _of_shaft(gap, section, defaults, data)
    if name == "diameter_mm":
        values = value_at(data, section)
        is_square = values.get("material") in _SQUARE and "chimney" in section and "element" not in values
        return f"{defaults}.{'width_mm' if is_square or values.get('oval') else 'diameter_mm'}"
    if name == "depth_mm" and value_at(data, f"{defaults}.width_mm"):
        return f"{defaults}.depth_mm"
    if (duct_key := gap.removeprefix(f"{section}.air_duct.")) in _AIR_DUCT:
        if (
            draws_air_through_shaft(data)
            and _may_be_plastic(data)
            and not value_at(data, f"{defaults}.construction")
        ):
            return f"{defaults}.construction"
        return f"{defaults}.air_duct.{_AIR_DUCT[duct_key]}"
    lacks_wall = any(other.startswith(f"{section}.{key}") for other in gaps for key in WALL)
    if name == "roughness_mm" and not lacks_wall:
        return f"{defaults}.material"
    if name not in (*WALL, "roughness_mm"):
        return gap
    values = value_at(data, section)
    stated = [key for key in WALL if key in values and key not in values.get("assumed", ())]
    if stated == ["layers"] and not values.get("construction"):
        return f"{section}.construction"
    return gap if stated or value_at(data, f"{defaults}.construction") else f"{defaults}.construction"


def _of_shaft(gap: str, section: str, defaults: str, data: Data) -> str:
    """Once for all sections, unless the answer would not hold for all."""
    name, shaft = gap.removeprefix(f"{section}."), value_at(data, f"{section}.shaft") or {}
    sections = value_at(data, section.rpartition(".")[0])
    housed = [one for one in sections if "shaft" in one]
    if name == "socket_mm":
        is_alike = len({(one.get("diameter_mm"), one.get("width_mm")) for one in housed}) == 1
        return f"{defaults}.{name}" if is_alike else gap
    name = name.removeprefix("shaft.")
    if name in SIDES:
        place = defaults if len(housed) in (0, len(sections)) and name not in shaft else section
        return f"{place}.shaft.{'width_mm' if name == 'diameter_mm' and name not in shaft else name}"
    is_stated = any(key in shaft and key not in shaft.get("assumed", ()) for key in WALL)
    if name in (*WALL, "roughness_mm") and not is_stated:
        return f"{defaults}.shaft.construction"
    if name == "roughness_mm":
        return f"{defaults}.shaft.material"
    return f"{defaults}.shaft.gap" if name == "gap" else gap


def questions_on_zones(worked: Worked) -> list[Question]:
    """A chimney of one section is taken to stand outdoors. Unless it passes so, it is asked how much does."""
    flue = worked.case.flue
    sections = (flue and flue.chimney) or ()
    if not sections and "flue.chimney" not in worked.sheet.missing:
        return []
    if len(sections) > 1 or any(section.zone or section.element for section in sections):
        return []
    judged = [entry.status for entry in worked.sheet.checks if entry.id in _OF_THE_COLD]
    if all(status == "pass" for status in judged):
        return []
    data = worked.case.as_data()
    paths = (f"flue.chimney.0.{name}" for name in ("unheated_m", "outdoor_m"))
    return [question_on(path, data) for path in paths if value_at(data, path) is None]


def question_on(path: str, data: Data, classes: Sequence[str] = ()) -> Question:
    key = key_at(path)
    choices: tuple[Any, ...] = () if key is None else (True, False) if key.kind == "flag" else key.choices
    if path == typical.PATH:
        choices = (*classes, typical.NONE)
    elif path.endswith(".construction"):
        choices = _constructions(path, data)
    return Question(path, _wording(path, data), example_for(path, data, choices), choices)


def _constructions(path: str, data: Data) -> tuple[str, ...]:
    """The case's own, and the generic ones that may stand there."""
    is_balanced = value_at(data, "air_supply.kind") == "balanced" or draws_air_through_shaft(data)
    is_housed = value_at(data, "flue.chimney.0.shaft") is not None

    def suits(name: str, entry: Section) -> bool:
        is_built = entry.material in MINERALS or name == "lined_masonry"
        if path.endswith(".shaft.construction"):
            return is_built and len(entry.layers or ()) == 1
        if entry.material == "plastic":
            return is_balanced if entry.air_duct else _may_be_plastic(data)
        if "connector" in path:
            return name not in (*LINERS, *_ONLY_UPRIGHT)
        return not (is_built and is_housed) and name != "light_shaft"

    known = generic_constructions().items()
    return (*data.get("constructions", ()), *(name for name, entry in known if suits(name, entry)))


def _may_be_plastic(data: Data) -> bool:
    fuel = value_at(data, "appliance.fuel")
    return fuel is None or not FUELS[fuel].is_solid


def _wording(path: str, data: Data) -> Message:
    entry = next((path[: found.end()] for found in reversed(list(re.finditer(r"\.\d+(?=\.)", path)))), "")
    if path == "flue.chimney.0.length_m":
        alone = len(value_at(data, "flue.chimney") or ()) < 2
        return Message("questions.whole_length" if alone else "questions.entry", path=path)
    if path == "flue.chimney.0.rise_m" and len(value_at(data, "flue.chimney") or ()) < 2:
        return Message("questions.whole_rise", path=path)
    if path == "appliance.nominal.output_kw" and value_at(data, "appliance.kind") in TILED.values:
        return Message("questions.wanted_output", path=path, instead="appliance.max_fuel_kg")
    return wording(path, _named(entry, data))


def _named(entry: str, data: Data) -> Message:
    """An entry of a list, by its own name too if it has one."""
    name = value_at(data, f"{entry}.name")
    place = Message("questions.place", path=entry)
    return Message("result.qualified", name=place, details=name.replace("_", " ")) if name else place
