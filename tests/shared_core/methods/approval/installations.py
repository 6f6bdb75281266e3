"""A stove and two boilers that pass the calculation, and shorthands for the checklist."""

from tests.helpers import changed, checked, sample, section

BOILER = sample("condensing-boiler")


def piece(length_m, rise_m, *fittings, **others):
    return {"length_m": length_m, "rise_m": rise_m, "fittings": list(fittings), **others}


def stack(length_m, zone="heated", *fittings, rise_m=None, **others):
    return piece(length_m, length_m if rise_m is None else rise_m, *fittings, zone=zone, **others)


STOVE = changed(
    sample("wood-stove"),
    {
        "flue.connector": [piece(0.7, 0.7), piece(0.5, 0.354, "elbow_45")],
        "flue.chimney": [stack(4, "heated", "tee_45"), stack(1.6, "unheated"), stack(1.2, "outdoor")],
        "flue.outlet": {
            "above_ridge_m": 0.7, "ridge_distance_m": 0.3, "roof_pitch_deg": 40, "eaves_distance_m": 4,
            "openings": [], "neighbours": [],
        },
    },
)  # fmt: skip
"""7 kW, twin-wall steel of 150 mm."""
OPEN_FLUED = {
    "site": {"altitude_m": 100, "coastal": False},
    "appliance": {
        "fuel": "natural_gas_h", "condensing": False, "modulating": False,
        "nominal": {
            "output_kw": 18, "efficiency_percent": 90, "mass_flow_g_s": 9, "flue_gas_c": 190,
            "co2_percent": 9, "draught_min_pa": 3,
        },
    },
    "air_supply": {"kind": "room"},
    "flue": {
        "operation": "dry", "pressure": "negative", "connector": [], "outlet": STOVE["flue"]["outlet"],
        "chimney": [section(5, "heated", 130, 0.65), section(1, "outdoor", 130, 0.65)],
        "section_defaults": {"material": "welded_steel"},
    },
}  # fmt: skip
"""20 kW of net input."""
IN_A_WALL = changed(
    BOILER,
    {
        "flue.connector": [],
        "flue.chimney": [piece(0.4, 0.4, zone="heated"), piece(0.6, 0.03, "elbow_87", zone="outdoor")],
        "flue.outlet": {"wall_terminal": True, "openings": []},
    },
)


def under(rules, data, changes=None):
    return checked(data, {"site.rules": rules, **(changes or {})})


def item(result, id):
    return next(entry for entry in result.checklist if entry.id == id)
