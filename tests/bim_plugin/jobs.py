"""Models of our own, and projects that keep their answers beside them."""

import json
import os
import shutil

import ifcopenshell

from bim_plugin.ifc.model.building import open_building
from bim_plugin.installations import read_building
from bim_plugin.stores.answer_files import AnswerFiles
from sample_models.draft import Draft, rectangle
from sample_models.write_houses import shell
from shared_core.case.paths import value_at
from shared_core.project.actions import Attach, Set
from shared_core.project.project import Project
from tests.cli import run
from tests.helpers import SAMPLES

SHEET = SAMPLES / "house.overlay.toml"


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


def renew_ids(file):
    for entity in file.by_type("IfcRoot"):
        entity.GlobalId = ifcopenshell.guid.new()


def export(draft, path, new_ids=False):
    """With a time of its own, however coarse the clock of the disk is.

    A draft gives its elements the same GlobalIds whenever it is written, so new ones are put in afterwards.
    """
    before = path.stat().st_mtime_ns if path.exists() else 0
    draft.write(path)
    if new_ids:
        file = ifcopenshell.open(str(path))
        renew_ids(file)
        file.write(str(path))
    os.utime(path, ns=(max(before + 10**9, path.stat().st_mtime_ns),) * 2)
    return path


def opened(model, *overlays):
    """`reload` reads the model again."""

    def read(said):
        as_read = read_building(open_building([model]), said)
        return as_read.models, [as_read.stored]

    return Project(AnswerFiles(model, overlays, read))


def answer(project, values, position=0):
    project.apply(Set(installation=position, values=values))


def attach(project, path, position=0):
    project.apply(Attach(installation=position, name=path.name, content=path.read_bytes()))


def used(project, path, position=0):
    return value_at(project.view.result(position).case.as_data(), path)


def from_command_line(model, *overlays):
    """The installations in the JSON of `check MODEL --with ...`."""
    done = run("check", model, *(f"--with={path}" for path in overlays), "--json")
    assert done.status != 2, done.err
    return done.json["installations"]


def analyser_file(path, co_ppm):
    values = [{"timeStamp": "2025-02-03T10:15:40", "value": co_ppm}]
    channel = {"type": {"name": "CO", "xmlid": "CO_Dil"}, "unit": {"name": "ppm"}, "values": values}
    path.write_text(
        json.dumps({"channels": [channel], "device": {"name": "t300"}, "timeStamp": "2025-02-03T10:20:00"})
    )
    return path
