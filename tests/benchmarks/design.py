"""`design` as a whole process, at a point, with its roof map, and with the search for places."""

import tempfile
from pathlib import Path

from tests.benchmarks.measure import FLUECHECK, Row, process_costs
from tests.helpers import ROOT, SAMPLES

MODELS = ROOT.parent / "shared" / "models"
HOUSES = (
    ("the sample house", SAMPLES / "house-no-flue.ifc", "5,4.6,0"),
    ("archicad-fzk", MODELS / "archicad-fzk.ifc", "9.5,3.3,0"),
    ("archicad-furnished", MODELS / "archicad-furnished.ifc", "2.89,7.02,0"),
)


def measurements():
    with tempfile.TemporaryDirectory() as folder:
        rules = Path(folder, "rules.toml")
        rules.write_text('site = { rules = "de", altitude_m = 300 }\n')
        for name, model, at in (house for house in HOUSES if house[1].exists()):
            command = [FLUECHECK, "design", model, "--typical", "wood_stove", "--with", rules]
            search = [*command, "-o", Path(folder, "flue.ifc")]
            command = [*search, "--at", at]
            alone, mapped, ranked = process_costs(
                [command, [*command, "--map", Path(folder, "map.svg")], search], 3
            )
            yield Row(f"`design`, whole process: {name}", alone[0], "s", 3)
            yield Row(f"`design` with a roof map of 25 cm, whole process: {name}", mapped[0], "s", 5)
            yield Row(f"`design` with the ranked places, whole process: {name}", ranked[0], "s", 8)
