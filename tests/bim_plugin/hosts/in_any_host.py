"""What the scripts for both hosts share."""

import math
import re
import sys
from contextlib import contextmanager

STOVE = {
    "appliance.nominal.flue_gas_c": "320",
    "appliance.nominal.mass_flow_g_s": "7,5",
    "appliance.nominal.co2_percent": "8.5",
    "appliance.nominal.draught_min_pa": "12",
}
WOOD = {"appliance.fuel": "Wood (23.1 % moisture)"}
TYPICAL = {"appliance.typical": "Log stove, up to 8 kW"}
NO_TYPICAL = {"appliance.typical": "Another, or I have its data sheet"}


PLACE = (2.5, 2.5, 0.3)
"""A little above a free piece of the sample house's floor."""


def assert_designed_at_the_place(session):
    (stove,) = session.designed.files[-1].by_type("IfcSpaceHeater")
    (entry,) = (entry for entry, _ in session.checked if stove.GlobalId in entry.installation.elements)
    assert math.dist(entry.route[0][:2], PLACE[:2]) < 0.4, entry.route


def count_sets(file, name):
    return sum(pset.Name == name for pset in file.by_type("IfcPropertySet"))


def assert_no_keys(texts):
    assert not [text for text in texts if re.search(r"[a-z]_[a-z]|\b(flue|appliance|site)\.[a-z]", text)], (
        texts
    )


@contextmanager
def crashing_parser(folder):
    """Only a new process meets it, since this one has imported the real one."""
    (folder / "crashing").mkdir(exist_ok=True)
    (folder / "crashing/ifcopenshell.py").write_text("import os\ndef open(*_, **__):\n    os._exit(139)\n")
    sys.path.insert(0, str(folder / "crashing"))
    try:
        yield
    finally:
        sys.path.remove(str(folder / "crashing"))


def brief(text):
    """With each headline as "Pass: Wood stove", without how much was checked."""
    return re.sub(r", \d+ (of 14 items checked|von 14 Punkten geprüft):", ":", text)
