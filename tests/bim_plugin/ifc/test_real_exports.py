"""Models of other people's programs, against figures that were measured in them apart from this reader."""

import json
from functools import cache

import pytest

from tests.cli import run
from tests.helpers import shared_file

PCERT = ("pcert-architecture", "pcert-hvac", "pcert-structural")
LINER = "38WbwIGD90nB_3T2BTU5Ed"


def files(*names):
    return [shared_file(f"models/{name}.ifc") for name in names]


@cache
def extracted(*names):
    done = run("extract", *files(*names), "--json")
    assert done.status == 0
    return done.json


def total(installation, key):
    flue = installation["case"]["flue"]
    return sum(section[key] for part in ("connector", "chimney") for section in flue.get(part, ()))


def wall(name, guid):
    return next(entry for entry in extracted(name)["model"]["walls"] if entry["global_id"] == guid)


@pytest.mark.parametrize(
    ("names", "count", "altitude", "ridge"),
    [
        (PCERT, 1, 1.3, 5.70),
        (("pcert-hvac-ifc4x3",), 1, 1.3, None),
        (("bonsai-stove",), 1, 75, 4.52),
        (("revit-wall-chimney",), 1, 0, 4.22),
        (("dds-ducts",), 0, 0, None),
        (("archicad-fzk",), 0, 110, 6.32),
        (("revit-feet",), 0, 260.76, None),
        (("renga-house",), 0, None, 9.25),
    ],
)
def test_installations_altitude_and_ridge(names, count, altitude, ridge):
    found = extracted(*names)
    assert len(found["installations"]) == count
    assert (found["model"]["altitude_m"], found["model"]["roof_top_m"]) == pytest.approx(
        (altitude, ridge), abs=0.006
    )


@pytest.mark.parametrize("names", [PCERT, PCERT[::-1], ("pcert-hvac-ifc4x3",)])
def test_the_pcert_flue_is_the_liner_not_the_shaft(names):
    (installation,) = extracted(*names)["installations"]
    assert LINER in installation["elements"]
    assert total(installation, "rise_m") == pytest.approx(3.8)
    assert {section["diameter_mm"] for section in installation["case"]["flue"]["chimney"]} == {180}
    assert installation["sources"]["flue.chimney.0.diameter_mm"]["element"] == LINER
    assert "appliance.fuel" in installation["missing"]


def test_a_storey_without_an_elevation_gets_it_from_its_placement():
    assert [storey["elevation_m"] for storey in extracted("pcert-hvac-ifc4x3")["model"]["storeys"]] == [0]


def test_the_pcert_draught_fails_in_the_wind():
    done = run("check", *files(*PCERT), "--with", shared_file("models/wood-stove.overlay.toml"), "--json")
    outlet, values = done.first["case"]["flue"]["outlet"], done.first["values"]["nominal"]
    assert (outlet["above_ridge_m"], outlet["roof_distance_m"], outlet["roof_pitch_deg"]) == pytest.approx(
        (-1, 1.8, 45)
    )
    assert (values["P_H"], values["P_L"], values["P_Ze"]) == pytest.approx((19.8, 25, 16), abs=0.1)
    assert done.status == 1


def test_the_pcert_handover_is_complete(tmp_path):
    assert (
        run(
            "handover",
            *files(*PCERT),
            "--with",
            shared_file("models/wood-stove.overlay.toml"),
            "-o",
            tmp_path,
        ).status
        == 1
    )
    assert sorted(path.suffix for path in tmp_path.iterdir()) == [
        ".bcf",
        ".ifc",
        ".ifc",
        ".ifc",
        ".pdf",
        ".toml",
    ]
    again = run("check", *tmp_path.glob("*.ifc"), "--json").first
    assert again["values"] == run("check", *tmp_path.glob("*.pdf"), "--json").first["values"]
    assert not any("stale" in warning for warning in again["warnings"])


def test_the_bonsai_stove_overlaps_a_solid_chimney():
    (installation,) = extracted("bonsai-stove")["installations"]
    assert total(installation, "rise_m") == pytest.approx(3.2)
    assert "flue.chimney.0.diameter_mm" in installation["missing"]
    distances = {entry["element"]: entry["distance_mm"] for entry in installation["case"]["walls"]}
    assert distances["12hK6XtRX6exQLPGv35sI8"] == pytest.approx(250)
    assert wall("bonsai-stove", "12hK6XtRX6exQLPGv35sI8")["thermal_resistance_m2k_w"] == pytest.approx(
        1 / 0.18 - 0.17
    )


def test_four_revit_walls_are_one_chimney_whose_entry_is_not_known():
    (installation,) = extracted("revit-wall-chimney")["installations"]
    assert len(installation["elements"]) == 4
    assert total(installation, "rise_m") == pytest.approx(2.49 + 2.47, abs=0.01)
    assert "flue.chimney.0.length_m" in installation["missing"]


def test_a_boiler_without_a_flue():
    (installation,) = extracted("boiler-house")["installations"]
    assert "flue.chimney" in installation["missing"]
    found = wall("boiler-house", "0$Kk_wb$j1beV62NWv9P0T")
    assert (len(found["layers"]), found["thermal_resistance_m2k_w"]) == (4, pytest.approx(2.17, abs=0.005))


def test_ventilation_ducts_become_a_flue_when_an_overlay_names_them(tmp_path):
    overlay = tmp_path / "pick.json"
    overlay.write_text(
        json.dumps(
            {"elements": ["3iq2HG0UrBBR3eJ5kitofQ", "1s5U8Eq0X37guZko_BEQuA", "20mJx16yn2duQWpllqUUsy"]}
        )
    )
    assert run("check", *files("dds-ducts")).status == 3
    installation = run("extract", *files("dds-ducts"), "--with", overlay, "--json").first
    sections = installation["case"]["flue"]["chimney"]
    assert (total(installation, "length_m"), total(installation, "rise_m")) == pytest.approx(
        (3.44, 2.15), abs=0.005
    )
    assert {section["diameter_mm"] for section in sections} == {158}
    assert [fitting for section in sections for fitting in section.get("fittings", ())] == [
        {"kind": "bend", "angle_deg": 90, "radius_mm": 160}
    ]


def test_a_placeholder_conductivity_gives_way_to_the_u_value():
    found = wall("archicad-fzk", "0knNIAVBPBFvBy_m5QVHsU")
    assert (found["layers"][0]["conductivity_w_mk"], found["thermal_resistance_m2k_w"]) == (
        None,
        pytest.approx(2.33),
    )


def test_u_values_are_si_in_a_model_in_feet_and_an_absurd_one_is_dropped():
    resistances = {
        round(w["u_value_w_m2k"], 1): w["thermal_resistance_m2k_w"]
        for w in extracted("revit-feet")["model"]["walls"]
        if w["u_value_w_m2k"]
    }
    assert resistances[40.9] is None
    assert resistances[0.8] == pytest.approx(1 / 0.82283 - 0.17, abs=1e-4)


def test_conductivity_and_cyrillic_names_in_ifc2x3():
    assert wall("renga-house", "01qXJXF4vDCh4Ombpb9mt0")["layers"] == [
        {"material": "Бетон", "thickness_mm": 400, "conductivity_w_mk": 2.3}
    ]
