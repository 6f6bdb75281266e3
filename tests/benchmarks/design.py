"""`design` as a whole process, alone and with its roof map."""

import tempfile
from pathlib import Path

from tests.benchmarks.measure import FLUECHECK, Row, process_costs
from tests.helpers import ROOT, SAMPLES

HOUSES = (
    ("the sample house", SAMPLES / "house-no-flue.ifc", "5,4.6,0"),
    ("archicad-fzk", ROOT.parent / "shared" / "models" / "archicad-fzk.ifc", "9.5,3.3,0"),
)


def measurements():
    with tempfile.TemporaryDirectory() as folder:
        rules = Path(folder, "rules.toml")
        rules.write_text('site.rules = "de"\n')
        for name, model, at in (house for house in HOUSES if house[1].exists()):
            command = [FLUECHECK, "design", model, "--typical", "wood_stove", "--at", at, "--with", rules]
            command += ["-o", Path(folder, "flue.ifc")]
            alone, mapped = process_costs([command, [*command, "--map", Path(folder, "map.svg")]], 3)
            yield Row(f"`design`, whole process: {name}", alone[0], "s", 3)
            yield Row(f"`design` with a roof map of 25 cm, whole process: {name}", mapped[0], "s", 5)
