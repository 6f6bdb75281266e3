"""`check` against a process that only imports ifcopenshell and opens the same files."""

import re
import sys
import tempfile
import uuid
from pathlib import Path

import ifcopenshell.guid

from sample_models.draft import Draft, frame
from sample_models.write_houses import shell, stove_house
from tests.benchmarks.measure import FLUECHECK, Row, process_costs
from tests.helpers import ROOT, SAMPLES

OPEN = "import ifcopenshell, sys; files = [ifcopenshell.open(path) for path in sys.argv[1:]]"
SHARED = ROOT.parent / "shared" / "models"
_SPACING_MM = 20_000
_ROW = 50


def write_town(path, megabytes):
    """The sample house amid a grid of houses without fireplaces, 20 m apart."""
    _write_grid(
        path, lambda draft: shell(draft, (5, 4.5), 0.5), _ROW, lambda _, size: size >= megabytes * 1e6
    )


def write_estate(path, houses):
    """So many sample houses, each with its stove and its own copy of every shape."""
    _write_grid(path, stove_house, 10, lambda count, _: count >= houses)


def _write_grid(path, build, row, is_enough):
    draft = Draft("Neighbour", world=frame((12345, 54321, 0)))
    build(draft)
    draft.write(path)
    lines = [line for line in path.read_text().splitlines() if line.startswith("#")]
    template = "\n".join(line for line in lines if "=IFCPROJECT(" not in line) + "\n"
    project = next(line for line in lines if "=IFCPROJECT(" in line).partition("=")[0]
    head, _, tail = (SAMPLES / "house.ifc").read_text().rpartition("ENDSEC;")
    copied_project = re.search(r"(#\d+)=IFCPROJECT\(", head)[1]
    pieces = re.split(r"(#\d+|(?<=\()'[\w$]{22}'|12345000\.|54321000\.)", template)
    with path.open("w") as stream:
        stream.write(head)
        number = 0
        while not is_enough(number + 1, stream.tell()):
            number += 1
            known = {
                project: copied_project,
                "12345000.": f"{_SPACING_MM * (number % row)}.",
                "54321000.": f"{_SPACING_MM * (number // row)}.",
            }
            for position, piece in enumerate(pieces):
                if position % 2 and piece not in known:
                    is_id = piece[0] == "#"
                    known[piece] = (
                        f"#{int(piece[1:]) + 2000 * number}"
                        if is_id
                        else f"'{ifcopenshell.guid.compress(uuid.uuid4().hex)}'"
                    )
                stream.write(known[piece] if position % 2 else piece)
        stream.write("ENDSEC;" + tail)


def costs(files, *options, repeats=5):
    commands = [FLUECHECK, "check", *files, *options], [sys.executable, "-c", OPEN, *files]
    return process_costs(commands, repeats)


def measurements():
    overlay = "--with", SAMPLES / "house.overlay.toml"
    models = {"the sample house": ([SAMPLES / "house.ifc"], *overlay)}
    if SHARED.exists():
        pcert = [SHARED / f"pcert-{part}.ifc" for part in ("architecture", "hvac", "structural")]
        models["buildingSMART's house, three files"] = pcert, "--with", SHARED / "wood-stove.overlay.toml"
        models |= {
            name: ([SHARED / f"{name}.ifc"],)
            for name in ("bonsai-stove", "revit-wall-chimney", "archicad-fzk")
        }
    for name, arguments in models.items():
        ours, bare = costs(*arguments, repeats=7)
        yield Row(f"`check` ÷ opening the model: {name} ({ours[0]:.2f} s)", ours[0] / bare[0], "×", 3)
    with tempfile.TemporaryDirectory() as folder:
        for houses in (1, 10, 100):
            write_estate(Path(folder, f"estate-{houses}.ifc"), houses)
        commands = [[FLUECHECK, "check", Path(folder, f"estate-{n}.ifc"), *overlay] for n in (1, 10, 100)]
        one, ten, hundred = (cost[0] for cost in process_costs(commands, 3))
        yield Row(f"An estate of 100 houses over one house ({hundred:.1f} s)", hundred / one, "×", 12)
        yield Row(
            "A further house among 100 over one among 10", (hundred - ten) / 90 / ((ten - one) / 9), "×", 1.2
        )
        found = {}
        for megabytes in (10, 100):
            write_town(path := Path(folder, f"{megabytes}.ifc"), megabytes)
            found[megabytes] = costs([path], *overlay)
    ours, bare = found[100]
    yield Row(f"`check` ÷ opening the model: 100 MB, time ({ours[0]:.1f} s)", ours[0] / bare[0], "×", 1.5)
    yield Row(f"`check` ÷ opening the model: 100 MB, memory ({ours[1]:.0f} MB)", ours[1] / bare[1], "×", 1.3)
    yield Row("100 MB over 10 MB: time", ours[0] / found[10][0][0], "×")
    yield Row("100 MB over 10 MB: memory", ours[1] / found[10][0][1], "×")
