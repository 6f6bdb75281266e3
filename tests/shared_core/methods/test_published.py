"""Printouts of other programs, published with the validation set of AFPMA FireCalc."""

import pytest

from tests.helpers import ROOT, checked, section


def pipe(length, rise, diameter, zone, resistance=0, wall=1, roughness=1, **others):
    return section(
        length,
        zone,
        diameter,
        resistance,
        rise_m=rise,
        wall_thickness_mm=wall,
        roughness_mm=roughness,
        **others,
    )


def load(output, flow, t, co2, draught, air):
    names = ("output_kw", "mass_flow_g_s", "flue_gas_c", "co2_percent", "draught_min_pa", "air_mass_flow_g_s")
    return dict(zip(names, (output, flow, t, co2, draught, air), strict=True))


def pellet_stove(altitude, air_length, air_zeta, flue, **loads):
    duct = {"length_m": air_length, "diameter_mm": 50, "roughness_mm": 5, "zeta": air_zeta}
    return {
        "site": {"altitude_m": altitude, "wind_pressure_pa": 0},
        "appliance": {"fuel": "wood_pellets", "outlet_diameter_mm": 100, **loads},
        "air_supply": {"kind": "duct", "sections": [duct]},
        "flue": {"pressure": "negative", **flue},
    }


def tiled_stove(altitude, fuel, air_gap, firebox, inlet_pa, runs, connector, chimney):
    names = ("length_m", "rise_m", "width_mm", "depth_mm")
    return {
        "site": {"altitude_m": altitude, "wind_pressure_pa": 0},
        "appliance": {
            "kind": "tiled_stove",
            "max_fuel_kg": fuel,
            "heating_period_h": 12,
            "air_gap": air_gap,
            "firebox": dict(zip(("width_mm", "depth_mm", "height_mm"), firebox, strict=True)),
            "runs": [{**dict(zip(names, run, strict=False)), "roughness_mm": 3, **run[4]} for run in runs],
        },
        "air_supply": {"kind": "fixed", "pressure_pa": inlet_pa},
        "flue": {"connector": connector, "chimney": chimney},
    }


RIGHT = {"turn_deg": 90}
# fmt: off
CASES = {
    "kesa-aladin C16": pellet_stove(540, 2.35, 2.9, {
        "operation": "dry", "dew_point": "water",
        "connector": [pipe(2.18, 2.1, 100, "heated", zeta=2)],
        "chimney": [pipe(1.817, 1.817, 100, "heated", 0.45, 25),
                    pipe(1.113, 1.113, 100, "outdoor", 0.45, 25)],
    }, nominal=load(9, 5.7, 168.9, 12.5, 3, 8.43)),
    "QC2 C2": pellet_stove(40, 0.3, 1.7, {
        "operation": "wet",
        "connector": [pipe(1.34, 1.34, 100, "heated")],
        "chimney": [pipe(2.433, 2.433, 100, "heated", 0.177, 104, 2),
                    pipe(0.991, 0.991, 100, "unheated", 0.177, 104, 2),
                    pipe(1.081, 1.081, 100, "outdoor", 0.177, 104, 2, zeta=1.5)],
    }, nominal=load(8, 5.2, 155.2, 12.2, 0, 4.7) | {"draught_max_pa": 15},
       part_load=load(2.5, 1.7, 103.3, 12.2, 0, 1.54)),
    "Basic 2+ 01": tiled_stove(
        0, 10, False, (332, 332, 513), 5.62, [(0.28, 0, 111, 122, {}), (3.2, 3.2, 111, 111, RIGHT)],
        [pipe(0.05, 0.05, 130, "heated")],
        [pipe(0.6, 0.6, 130, "heated", 0.26, 26), pipe(0.9, 0.9, 130, "outdoor", 0.26, 26, zeta=1.5)]),
    # The printout gives 0.44 for both turns of the short fifth run; here equations 39 and 40 find them.
    "Basic 2+ 02": tiled_stove(
        700, 18.5, True, (420, 442, 750), 4.81,
        [(0.32, 0, 251, 230, {}), (0.81, -0.81, 220, 251, RIGHT), (1.79, 0, 200, 240, RIGHT),
         (0.22, 0, 200, 240, RIGHT), (0.08, 0, 200, 240, RIGHT | {"net_turn_deg": 0}),
         (0.22, 0, 200, 240, RIGHT), (1.9, 0, 190, 240, RIGHT), (0.3, 0, 190, 240, {"turn_deg": 20}),
         (0.34, 0, 210, 240, {"zeta": 0.9}), (0.98, 0.98, 220, 210, RIGHT)],
        [pipe(0.6, 0.6, 200, "heated"), pipe(0.5, 0.35, 200, "heated", zeta=0.4),
         pipe(0.6, 0.6, 200, "heated", zeta=0.4)],
        [pipe(1.2, 1.2, 200, "heated", 0.44, 25, 0.1), pipe(0.5, 0.5, 200, "unheated", 0.44, 25, 0.1),
         pipe(1.5, 1.5, 200, "outdoor", 0.44, 25, 0.1, zeta=1)]),
}
FIGURES = {
    ("kesa-aladin C16", "nominal"): {"w_m": (0.86, 0.02), "t_iob - t_g": (27.3, 1.5)},
    ("QC2 C2", "nominal"): {
        "P_Z": (8.9, 1.2), "P_Ze": (2.6, 1.2), "P_B": (6.9, 0.5), "t_ob": (73.3, 3), "t_iob": (23.5, 3)},
    ("QC2 C2", "part_load"): {
        "P_Z": (3.0, 1.2), "P_Ze": (-2.0, 1.2), "P_B": (0.7, 0.2), "t_ob": (14.8, 3), "t_iob": (-2.3, 3)},
    ("Basic 2+ 01", "stove"): {
        "sum_p_h": (38.08, 0.5), "sum_p_r": (15.06, 0.3), "sum_p_u": (22.39, 0.5), "t_exit": (272.6, 1),
        "efficiency": (74.9, 0.5)},
    ("Basic 2+ 02", "stove"): {
        "sum_p_h": (29.29, 0.5), "sum_p_r": (4.05, 0.3), "sum_p_u": (24.16, 0.5), "t_exit": (224.6, 1),
        "efficiency": (79.7, 0.5)},
}
# fmt: on


def figure(case, group, name):
    first, *others = (checked(CASES[case]).values[group][part] for part in name.split(" - "))
    return first - sum(others)


@pytest.mark.parametrize(
    ("case", "group", "name"), [(*key, name) for key in FIGURES for name in FIGURES[key]]
)
def test_published_figure(case, group, name):
    expected, tolerance = FIGURES[case, group][name]
    assert figure(case, group, name) == pytest.approx(expected, abs=tolerance)


def comparison_rows():
    for (case, group), figures in FIGURES.items():
        for name, (expected, tolerance) in figures.items():
            ours = figure(case, group, name)
            yield f"| {case} | `{group}` | `{name}` | {expected} | {ours:.2f} | {tolerance} |"


def test_the_manual_shows_these_figures():
    assert "\n".join(comparison_rows()) in (ROOT / "docs" / "comparison.md").read_text(encoding="utf-8")


@pytest.mark.parametrize("case", ["kesa-aladin C16", "QC2 C2"])
def test_both_flues_fail_as_published(case):
    assert checked(CASES[case]).verdict == "fail"


def test_the_short_run_has_the_printed_coefficients():
    runs = [row for row in checked(CASES["Basic 2+ 02"]).values["stove"]["runs"] if row["part"] == "runs"]
    assert [row["zeta"] for row in runs[4:6]] == pytest.approx([0.44, 0.44], abs=0.005)
