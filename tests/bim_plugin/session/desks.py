"""Desks on models of our own."""

import json
import os
import shutil

from bim_plugin.ifc.model.building import open_building
from bim_plugin.installations import check_building
from bim_plugin.session.desk import editing
from bim_plugin.session.desk.desk import Desk
from sample_models.draft import Draft, rectangle
from sample_models.write_houses import shell
from shared_core import read_overlays
from shared_core.case.paths import value_at
from shared_core.text import Message
from tests.helpers import SAMPLES

SHEET = SAMPLES / "house.overlay.toml"
_WHAT = Message("hosts.undo")


def house(folder, name="house.ifc"):
    return shutil.copyfile(SAMPLES / name, folder / "house.ifc")


def bare_house():
    draft = Draft("Bare house", "IFC4", "MILLI", 300)
    shell(draft, (5, 4.5), 0.7)
    return draft


def solid_house(name="Chimney"):
    """As an architect leaves it: a stack with no bore, and no stove. Under another name it is no chimney."""
    draft, kind = bare_house(), "IfcChimney" if name == "Chimney" else "IfcColumn"
    draft.made_of(draft.prism(kind, name, rectangle(4.75, 4.25, 5.25, 4.75), 0, 8.2), "Brick")
    return draft


def export(draft, path):
    """With a time of its own, however coarse the clock of the disk is."""
    before = path.stat().st_mtime_ns if path.exists() else 0
    draft.write(path)
    os.utime(path, ns=(max(before + 10**9, path.stat().st_mtime_ns),) * 2)
    return path


def opened(model, *overlays):
    desk = Desk([model], overlays)
    desk.refresh()
    return desk


def do(desk, edit, *arguments):
    desk.change(_WHAT, lambda state: edit(state, *arguments))


def answer(desk, values, position=0):
    do(desk, editing.answered, position, values)


def result(desk, position=0):
    return desk.state.checked[position].result


def used(desk, path, position=0):
    return value_at(result(desk, position).case.as_data(), path)


def from_command_line(model, *overlays):
    """What `check MODEL --with ...` gives."""
    given = [overlay for path in overlays for overlay in read_overlays(path)]
    return [entry.result for entry in check_building(open_building([model]), given)]


def analyser_file(path, co_ppm):
    values = [{"timeStamp": "2025-02-03T10:15:40", "value": co_ppm}]
    channel = {"type": {"name": "CO", "xmlid": "CO_Dil"}, "unit": {"name": "ppm"}, "values": values}
    path.write_text(
        json.dumps({"channels": [channel], "device": {"name": "t300"}, "timeStamp": "2025-02-03T10:20:00"})
    )
    return path
