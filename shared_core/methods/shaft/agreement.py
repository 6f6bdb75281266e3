"""A shaft against the other keys that tell of one. What is typed replaces a model's shaft unasked."""

from typing import get_args

from shared_core.case.fill import generic_constructions
from shared_core.case.merge import WALL
from shared_core.case.tables.flue import Flue
from shared_core.case.tables.section import SIDES, Gap, Section
from shared_core.case.tables.table import identifier
from shared_core.materials.air import is_air, is_ventilated_air
from shared_core.methods.shaft.sections import Housed, housed_sections
from shared_core.physics.ducts.bore import read_bore
from shared_core.physics.ducts.liners import LINERS, STEEL
from shared_core.physics.ducts.lining import read_lining
from shared_core.physics.ducts.shaft import carries_air, is_same_size, wall_m
from shared_core.results.sheet import Sheet
from shared_core.text import Message

_SAME_GAP_M = 0.005
_SAME_SHARE = 0.1
"""By which two resistances of one wall may differ."""
_GAPS = get_args(Gap)
_OF_A_DUCT = (*SIDES, "material", *WALL)


def ask_about_disagreements(flue: Flue, sheet: Sheet) -> None:
    air_below = False
    for housed in housed_sections(flue):
        path, section, housing = housed[:3]
        if air_below and housing.is_sure and not carries_air(section):
            sheet.ask(f"{path}.shaft.gap", "shaft.ask.air_cut_off", "air_supply", _GAPS, place=path)
        air_below = air_below or housing.gap == "air_supply"
        if housing.shaft.insulation and housing.gap not in ("insulated", None):
            sheet.ask(
                housed.place_of("shaft") + ".gap", "shaft.ask.insulation", "insulated", _GAPS, place=path
            )
        _warn_of_unused_air_duct(housed, sheet)
        is_ventilated = housing.gap == "ventilated"
        if housing.is_sure and section.ventilated_shaft not in (None, is_ventilated):
            place = housed.place_of("ventilated_shaft")
            sheet.ask(place, "shaft.ask.ventilated", is_ventilated, (True, False), place=path)
        if section.air_duct and housing.gap == "air_supply" and not _is_the_air_duct(housed):
            given = housing.shaft.as_data()
            example = {name: given[name] for name in _OF_A_DUCT if name in given}
            sheet.ask(housed.place_of("air_duct"), "shaft.ask.air_duct", example, place=path)
        if housing.own_layers is not None and not _is_the_wall(housed):
            name = "construction" if section.construction else "layers"
            place = housed.place_of(name).removesuffix(name) + "construction"
            sheet.ask(place, "shaft.ask.wall", STEEL, tuple(LINERS), place=path)


def _warn_of_unused_air_duct(housed: Housed, sheet: Sheet) -> None:
    name, housing = identifier(housed.section.construction or ""), housed.housing
    generic = generic_constructions().get(name)
    if generic and generic.air_duct and housing.shaft.element and housing.gap == "air_supply":
        sheet.warn("shaft.inner_pipe_only", name=Message(f"keys.shared.construction.{name}"))


def _is_the_air_duct(housed: Housed) -> bool:
    duct, shaft, inside = housed.section.air_duct, housed.housing.shaft, housed.housing.inside
    if duct is None or inside is None or shaft.element:
        return True
    bore = read_bore(duct, "", Sheet())
    walls = [read_lining(one, inside, "", Sheet()) for one in (duct, shaft)]
    is_alike = not (walls[0] and walls[1]) or _is_close(walls[0].nominal, walls[1].nominal)
    return bore is None or (is_same_size(bore, inside) and is_alike)


def _is_the_wall(housed: Housed) -> bool:
    """Whether the layers beyond the pipe are this shaft's gap and wall."""
    shaft, inside, gap, is_sure, pipe, count = housed.housing
    beyond, bore = (pipe.layers or [])[count:], read_bore(pipe, "", Sheet())
    if not (beyond and bore):
        return not is_sure or gap != "insulated" or not shaft.element
    filling = beyond[0].material or ""
    if is_sure and (gap == "insulated") == is_air(filling):
        return False
    if is_sure and (gap == "air_supply" or (is_ventilated_air(filling) and gap != "ventilated")):
        return False
    if shaft.element or inside is None:
        return True
    outer = Section(layers=beyond[1:])
    if abs(bore.grown(wall_m(pipe) - wall_m(outer)).gap_to(inside)) > _SAME_GAP_M:
        return False
    own, stated = (read_lining(one, inside, "", Sheet()) for one in (outer, shaft))
    return gap == "ventilated" or not stated or bool(own and _is_close(own.nominal, stated.nominal))


def _is_close(one: float, other: float) -> bool:
    return abs(one - other) <= _SAME_SHARE * max(one, other)
