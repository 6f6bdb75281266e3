"""A sensible answer to each question, for the case at hand. None of these is ever used unasked."""

from collections.abc import Sequence
from math import ceil, hypot
from typing import Any

from shared_core.case.paths import Data, key_at, keys_along, value_at
from shared_core.case.tables.outlet import HAZARDS
from shared_core.case.tables.section import SIDES
from shared_core.case.tables.table import Key
from shared_core.physics.equations.fuels import FUELS

_BY_ENDING: dict[str, Any] = {
    "altitude_m": 300, "coastal": False, "wind_pressure_pa": 25,
    "fuel": "wood", "output_kw": 8, "clearance_mm": 200, "fan_pressure_pa": 80, "efficiency_percent": 80,
    "opening.width_mm": 600, "opening.height_mm": 500,
    "max_fuel_kg": 12, "heating_period_h": 12, "air_gap": False,
    "firebox.width_mm": 350, "firebox.depth_mm": 400, "firebox.height_mm": 550,
    "runs.length_m": 1, "runs.rise_m": 0, "runs.width_mm": 180, "runs.depth_mm": 180, "runs.turn_deg": 90,
    "runs.material": "fireclay_blocks", "runs.roughness_mm": 3,
    "chimney.length_m": 6, "length_m": 1, "diameter_mm": 150, "width_mm": 160, "depth_mm": 160,
    "material": "welded_steel", "roughness_mm": 1, "thermal_resistance_m2k_w": 0.4, "wall_thickness_mm": 25,
    "thickness_mm": 100, "conductivity_w_mk": 0.5, "density_kg_m3": 1000, "heat_capacity_j_kgk": 1000,
    "connector_defaults.construction": "single_wall_steel", "connector.construction": "single_wall_steel",
    "construction": "twin_wall_steel", "zone": "heated", "zeta": 1, "angle_deg": 90, "radius_mm": 150,
    "air_duct.thermal_resistance_m2k_w": 0, "air_duct.wall_thickness_mm": 1,
    "shaft.construction": "masonry", "shaft.gap": "closed", "shaft.material": "masonry",
    "rated_pressure_pa": 200, "designation": "T400 N1 D 3 G50", "combustible_distance_mm": 100,
    "above_ridge_m": 0.6, "ridge_distance_m": 0.4, "roof_pitch_deg": 35, "eaves_distance_m": 4,
    "air_inlet_across_ridge": False, "approved_for_zone_2": False, "installed_year": 2020,
    "clearance_rear_mm": 200, "clearance_side_mm": 400, "clearance_front_mm": 1000, "clearance_above_mm": 750,
    "clearance_masonry_mm": 100, **HAZARDS,
    "roof_height_m": 3.5, "ridge_height_m": 8, "gable_width_m": 10, "building_length_m": 12,
    "upper_pitch_deg": 25, "lower_pitch_deg": 70, "upper_width_m": 6,
    "distance_m": 10, "below_outlet_m": 2, "above_outlet_m": -1, "width_deg": 20,
    "pressure_pa": 4, "group": 3, "coldest_air_c": -15, "room_c": 20, "room_humidity_percent": 50,
    "distance_mm": 300, "walls.thermal_resistance_m2k_w": 2.5,
    "resistance_m2k_w": 2.5, "temperature_c": 150,
    "hot_face_coefficients": [160], "conductivity_coefficients": [0.035, 0.0002],
    "air_c": 20, "outdoor_c": 5, "draught_pa": 15, "co_ppm": 50,
    "on_h": 4, "off_h": 8, "duration_h": 4, "season.duration_h": 500, "hot_face_c": 160,
    "tested_from_c": 10, "tested_to_c": 400, "tested_from_m2k_w": 0, "tested_to_m2k_w": 10,
    "a1_pa_s_kg": 400, "a2_pa_s2_kg2": 120_000, "lagging.thickness_mm": 30, "lagging.conductivity_w_mk": 0.05,
    "conductivity_points.conductivity_w_mk": 0.06, "insulation.density_kg_m3": 100,
    "walls.layers": [{"material": "brick_1800", "thickness_mm": 240}],
    "conductivity_points": [
        {"temperature_c": 50, "conductivity_w_mk": 0.04}, {"temperature_c": 250, "conductivity_w_mk": 0.075},
    ],
    "hot_face_points": [
        {"resistance_m2k_w": 2, "temperature_c": 140}, {"resistance_m2k_w": 6, "temperature_c": 160},
    ],
    "flow_c": 55, "return_c": 40, "design_outdoor_c": -12, "air_opening_cm2": 150,
}  # fmt: skip
"""By the last keys of a path; the longest that fits wins."""
_SOLID = {"flue_gas_c": 280, "co2_percent": 8, "o2_percent": 11, "mass_flow_g_s": 7, "draught_min_pa": 12}
_FLUID = {
    "output_kw": 20, "flue_gas_c": 160, "co2_percent": 9, "o2_percent": 4, "mass_flow_g_s": 10,
    "draught_min_pa": 5, "efficiency_percent": 92,
}  # fmt: skip
_CONDENSING = {"operation": "wet", "flue_gas_c": 65, "diameter_mm": 80, "designation": "T120 P1 W 2 O20"}
_ENTRY_M = 1.8
"""How high above the floor a stove pipe usually enters."""
_WALL_MM = 26
_AIR_RING_MM = 50
_SOCKET_MM = 10
_AT_PART_LOAD = {"mass_flow_g_s": 0.4, "flue_gas_c": 0.7}
_TILED = {"tiled_cooker": {"max_fuel_kg": 1.5, "output_kw": 14}, "tiled_stove": {"output_kw": 3.2}}


def example_for(path: str, data: Data, choices: Sequence[Any] = ()) -> Any:
    key, names = key_at(path), [key.name for key, _ in keys_along(path)]
    if (fitting := _from_the_case(path, data)) is not None:
        return fitting
    known = _examples(data)
    for ending in (".".join(names[start:]) for start in range(len(names))):
        if ending in known and _fits(known[ending], key, choices):
            return known[ending]
    return choices[0] if choices else _any(key)


def _examples(data: Data) -> dict[str, Any]:
    appliance = data.get("appliance", {})
    is_concentric = any(section.get("air_duct") for section in _sections(data))
    condenses = appliance.get("condensing") or value_at(data, "flue.pressure") == "positive"
    fits_gas = (value_at(appliance, "nominal.co2_percent") or 0) < FUELS["natural_gas_h"].co2_max
    fluid = "natural_gas_h" if fits_gas else "heating_oil_el"
    fuel = appliance.get("fuel", fluid if condenses or "boiler" in data else "wood")
    is_fluid = not FUELS[fuel].is_solid
    known = _BY_ENDING | {"appliance.fuel": fuel} | (_FLUID if is_fluid else _SOLID)
    is_plastic = value_at(data, "flue.chimney.0.material") == "plastic"
    known |= _CONDENSING if condenses or (is_fluid and (is_concentric or is_plastic)) else {}
    known |= _TILED.get(appliance.get("kind"), {})
    if appliance.get("typical") in ("pellet_boiler", "log_boiler"):
        known["output_kw"] = 20
    if spigot := appliance.get("outlet_diameter_mm"):
        known["diameter_mm"] = spigot
    widest = max(map(_outside_mm, _sections(data)), default=0) or known["diameter_mm"] + 2 * _WALL_MM
    for name in SIDES:
        known[f"air_duct.{name}"] = known[f"shaft.{name}"] = 10 * ceil(widest / 10) + _AIR_RING_MM
        known[f"shaft.{name}"] += _SOCKET_MM
    housed = (
        _outside_mm(section.get("air_duct", section)) for section in _sections(data) if "shaft" in section
    )
    known["socket_mm"] = ceil(max(housed, default=0)) + 2 * _SOCKET_MM
    if condenses or value_at(appliance, "nominal.fan_pressure_pa"):
        known["shaft.gap"] = "air_supply" if value_at(data, "air_supply.kind") == "balanced" else "ventilated"
    if value_at(data, "flue.chimney.0.shaft") is not None:
        known["section_defaults.construction"] = "plastic_dn80" if condenses else "steel_liner"
    if is_concentric:  # A thicker wall might not go into the air duct.
        known["section_defaults.construction"] = known["chimney.construction"] = "single_wall_steel"
    if draws_air_through_shaft(data) and is_fluid:
        known["connector_defaults.construction"] = "plastic_80_125"
    if value_at(data, "flue.chimney.0.oval"):
        known |= {"section_defaults.width_mm": 120, "section_defaults.depth_mm": 180}
    length = value_at(data, "flue.chimney.0.length_m") or known["chimney.length_m"]
    return known | {"unheated_m": round(length / 4, 1), "outdoor_m": round(length / 6, 1)}


def draws_air_through_shaft(data: Data) -> bool:
    return any(value_at(section, "shaft.gap") == "air_supply" for section in _sections(data))


def _sections(data: Data) -> list[Data]:
    return [*(value_at(data, "flue.connector") or ()), *(value_at(data, "flue.chimney") or ())]


def _outside_mm(section: Data) -> float:
    """Across the corners of its wall; 0 while its bore is unknown."""
    layers = (*section.get("layers", ()), section.get("lagging", {}))
    wall = section.get("wall_thickness_mm", 0) + sum(layer.get("thickness_mm", 0) for layer in layers)
    walls: float = 2 * (wall or _WALL_MM)
    if section.get("oval") and "width_mm" in section:
        return walls + float(max(section["width_mm"], section.get("depth_mm", 0)))
    if "width_mm" in section:
        return hypot(section["width_mm"] + walls, section.get("depth_mm", 0) + walls)
    return walls + float(section["diameter_mm"]) if "diameter_mm" in section else 0


def _from_the_case(path: str, data: Data) -> Any:
    """A part load must fit the nominal one, and a section's length and rise each other."""
    table, _, name = path.rpartition(".")
    full, key = value_at(data, f"appliance.nominal.{name}"), key_at(path)
    if table == "appliance.part_load" and name in _AT_PART_LOAD and full and key:
        return max(round(full * _AT_PART_LOAD[name], 1), key.low or 0)
    length, rise = value_at(data, f"{table}.length_m"), value_at(data, f"{table}.rise_m")
    if name == "rise_m":
        return length if table.startswith("flue.") else 0
    is_from_the_foot = "rise_m" in (value_at(data, f"{table}.assumed") or ())
    if path == "flue.chimney.0.length_m" and rise and is_from_the_foot:
        return round(max(rise - _ENTRY_M, rise / 4), 2)
    return abs(rise) if name == "length_m" and rise else None


def _fits(value: Any, key: Key | None, choices: Sequence[Any]) -> bool:
    if choices:
        return value in choices
    if key and isinstance(value, float | int):
        return (key.low is None or key.low <= value) and (key.high is None or value <= key.high)
    return True


def _any(key: Key | None) -> Any:
    if key is None or key.table:
        return [] if key and key.shape == "list" else {}
    if key.kind == "text":
        return "unknown"
    value = min(max(1, key.low or 0), 1e9 if key.high is None else key.high)
    return [value] if key.shape == "list" else value
