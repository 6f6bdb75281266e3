"""Plain cases for the tests to vary."""

from tests.helpers import section

STOVE = {
    "site": {"altitude_m": 300, "wind_pressure_pa": 0},
    "appliance": {
        "fuel": "wood",
        "modulating": False,
        "nominal": {
            "output_kw": 8,
            "mass_flow_g_s": 7.5,
            "flue_gas_c": 300,
            "co2_percent": 8.5,
            "draught_min_pa": 12,
        },
    },
    "air_supply": {"kind": "room"},
    "flue": {"operation": "dry", "pressure": "negative", "chimney": [section(5), section(1.5, "outdoor")]},
}
GAS_LOAD = {"output_kw": 20, "mass_flow_g_s": 9, "flue_gas_c": 70, "co2_percent": 9, "fan_pressure_pa": 100}
BOILER = {
    "site": {"altitude_m": 100, "wind_pressure_pa": 0},
    "appliance": {"fuel": "natural_gas_h", "modulating": False, "nominal": GAS_LOAD},
    "air_supply": {"kind": "room"},
    "flue": {
        "operation": "wet",
        "pressure": "positive",
        "rated_pressure_pa": 200,
        "chimney": [section(10, "outdoor", 80, 0.01, wall_thickness_mm=2, cladding=True)],
    },
}
AIR_DUCT = {
    "diameter_mm": 130,
    "roughness_mm": 1,
    "thermal_resistance_m2k_w": 0,
    "wall_thickness_mm": 1,
    "zeta": 0,
}
BALANCED = {
    "air_supply.kind": "balanced",
    "air_supply.arrangement": "concentric",
    "flue.chimney.0.air_duct": AIR_DUCT,
}
