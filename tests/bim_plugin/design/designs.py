"""What the tests of a design share. The sample's ridge is at y 4 and z 7.3, and its roof falls by 45°."""

from functools import cache

import ifcopenshell

from bim_plugin.design import propose
from bim_plugin.ifc.model.building import Building
from bim_plugin.installations import check_building
from sample_models.draft import Draft
from sample_models.write_houses import bare_house
from shared_core import Installation
from shared_core.case.paths import overlay_of

RIDGE = 7.3
BETWEEN_RAFTERS = (5.0, 4.6, 0.0)
SHEET = {
    "appliance.fuel": "wood",
    "appliance.modulating": False,
    "appliance.nominal.output_kw": 7,
    "appliance.nominal.mass_flow_g_s": "25 kg/h",
    "appliance.nominal.flue_gas_c": 290,
    "appliance.nominal.draught_min_pa": "10-12 Pa",
}


def house(*arguments, **options):
    return bare_house(Draft("House", *arguments, **{"altitude": 300, **options}))


plain_house = cache(house)
"""For tests that do not change it."""


def building(*files):
    return Building(files, [f"file-{n}.ifc" for n in range(len(files))])


def overlays(values):
    return [Installation(overlay_of(values))] if values else []


def designed(draft=None, at=BETWEEN_RAFTERS, values=None, **options):
    return propose(building((draft or plain_house()).file), overlays(values), at=at, **options)


def read_back(draft, proposal, values=None):
    """The one installation of the model with the flue's file, as that is written."""
    flue = ifcopenshell.file.from_string(proposal.ifc.decode())
    (checked,) = check_building(building(draft.file, flue), overlays(values))
    return checked.result


def figures(result):
    return [(check.identity, check.status, check.value, check.limit) for check in result.checks]


def said(proposal):
    return " ".join(sentence.text() for sentence in proposal.sentences)


def failed(result):
    return {check.id for check in result.checks if check.status == "fail"}
