"""Results of every kind for the report's tests, each checked once."""

import io
from functools import cache
from unittest.mock import patch

from PIL import Image

from shared_core import Installation, advise, check, size
from shared_core.case.differences import differences
from shared_core.case.merge import merge
from shared_core.report.canvas.drawing import Text
from shared_core.report.parts import details, summary
from shared_core.report.pdf import _pages
from tests.helpers import changed, sample, section

SAMPLES = {
    name: sample(name)
    for name in (
        "wood-stove",
        "oil-boiler",
        "open-fireplace",
        "tiled-stove",
        "tiled-cooker",
        "wall-protection",
    )
}
SAMPLES["condensing-boiler"] = merge(sample("condensing-boiler"), sample("condensing-boiler.site.overlay"))[0]
STOVE, GAS = SAMPLES["wood-stove"], SAMPLES["condensing-boiler"]
STOREYS = {
    "appliance.outlet_level_m": 1.0,
    "site.storeys": [
        {"name": name, "elevation_m": level}
        for name, level in (("Cellar", -2.5), ("Hall", 0), ("Attic", 2.75))
    ],
}
OUTSIDE = [section(6.5, "outdoor")]


def on_roof(changes=None, data=STOVE, **outlet):
    bare = changed(data, {"flue.outlet": None})
    return changed(bare, {"flue.outlet": outlet or None, **(changes or {})})


def pitched(above, beside, eaves, pitch, form="gable", **others):
    place = {"above_ridge_m": above, "ridge_distance_m": beside, "eaves_distance_m": eaves}
    return {**place, "roof_pitch_deg": pitch, "roof_form": form, **others}


def _tower():
    top = {**GAS["flue"]["chimney"][-1], "length_m": 1, "rise_m": 1, "zone": "outdoor"}
    shaft = [{**top, "length_m": 3, "rise_m": 3, "zone": "unheated"}] * 13
    storeys = [{"name": f"Floor {n} of the north wing", "elevation_m": 3 * n} for n in range(14)]
    changes = {"flue.chimney": [*shaft, top], "appliance.outlet_level_m": 1.8, "site.storeys": storeys}
    return on_roof(changes, GAS, roof_form="flat", above_ridge_m=1, gable_width_m=14, eaves_distance_m=3)


BUILDINGS = {
    "gable": on_roof(STOREYS, **pitched(0.5, 0.4, 4, 42, ridge_height_m=7)),
    "flat": on_roof(STOREYS, roof_form="flat", above_ridge_m=1.2, gable_width_m=8, eaves_distance_m=2.5),
    "mono-pitch": on_roof(STOREYS, **pitched(0.8, 0.3, 6, 12, "mono_pitch")),
    "mansard": on_roof(
        **pitched(0.4, 1, 3.5, 20, "mansard", upper_pitch_deg=20, lower_pitch_deg=70, upper_width_m=7)
    ),
    "saw-tooth": on_roof(roof_form="saw_tooth", above_ridge_m=1, gable_width_m=12, eaves_distance_m=5),
    "unknown roof": on_roof(),
    "ridge alone": on_roof(above_ridge_m=0.4),
    "slope alone": on_roof(above_roof_m=1.1, roof_pitch_deg=35),
    "far ridge": on_roof(**pitched(-3, 30, 20, 8)),
    "at the eaves": on_roof({**STOREYS, "flue.chimney": OUTSIDE}, **pitched(0.2, 4.5, 0, 35)),
    "at the gable": on_roof({**STOREYS, "flue.chimney": OUTSIDE}, **pitched(0.6, 0.5, 4, 35)),
    "outside, no roof": on_roof({"flue.chimney": OUTSIDE}),
    "tower": _tower(),
    "wall terminal": on_roof(
        {"flue.chimney": [{**GAS["flue"]["chimney"][0], "length_m": 0.8, "rise_m": 0.02, "zone": "heated"}]},
        GAS,
    ),
    "no length": changed(STOVE, {"flue.chimney.1.length_m": None, "flue.chimney.1.rise_m": None}),
}

READINGS = {
    "flue_gas_c": 288,
    "air_c": 20,
    "co2_percent": 8,
    "co_ppm": 900,
    "draught_pa": -14,
    "draught_sign": "negative",
    "room_underpressure_pa": -3,
    "device": "Gauge 330",
    "device_serial": "0815",
    "time": "2026-03-01 09:30",
}
ON_SITE = {
    "flue.chimney.1.construction": "single_wall_steel",
    "flue.chimney.1.zone": "plant_room",
    "flue.chimney.0.material": "welded_steel",
    "flue.chimney.0.fittings": [{"kind": "tee", "angle_deg": 45}],
    "appliance.nominal.output_kw": 7,
    "set_aside": ["flue.segment_length_m", "flue.rated_pressure_pa"],
    "measured": READINGS,
    "inspection": {"inspector": "A. Signer", "role": "sweep", "date": "2026-03-02"},
}
FOUND = Installation(changed(STOVE, ON_SITE)).plain
NEAR = {"distance_m": 1.2, "below_outlet_m": 0.6}
CROWDED = pitched(
    -0.8, 2.5, 2, 15, roof_height_m=1.2, ridge_height_m=7, gable_width_m=9, building_length_m=11
) | {
    "openings": [{**NEAR, "kind": "dormer_window"}],
    "structures": [{**NEAR, "kind": "dormer"}],
    "neighbours": [{"distance_m": 2, "above_outlet_m": 1, "width_deg": 20, "roof_form": "mono_pitch"}],
}
KINDS = {
    "empty": {},
    "incomplete": {
        "appliance": {"fuel": "wood"},
        "flue": {"connector": [{}], "chimney": [{}]},
        "walls": [{}],
    },
    "failing": on_roof({"site.rules": "de", "flue.chimney.1.construction": "single_wall_steel"}, **CROWDED),
    "preliminary": changed(STOVE, {"appliance": None}) | {"appliance": {"typical": "wood_stove"}},
    "inspected": changed(FOUND, {"inspection.differences": differences(Installation(STOVE).plain, FOUND)}),
}
ALL = SAMPLES | BUILDINGS | KINDS


@cache
def result_of(name):
    return check(Installation(ALL[name]))


@cache
def pages_of(name, language):
    """The searches are the same in both languages, and take most of the time."""
    with (
        patch.object(details, "size", lambda _: _searched(size, name)),
        patch.object(summary, "advise", lambda _: _searched(advise, name)),
    ):
        return _pages(result_of(name), language)


@cache
def _searched(search, name):
    return search(result_of(name))


def text_of(page):
    return " ".join(shape.text for shape in page.drawing.shapes if isinstance(shape, Text))


def picture(mode, format):
    stream = io.BytesIO()
    Image.new(mode, (40, 30)).save(stream, format)
    return stream.getvalue()
