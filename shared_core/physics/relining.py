"""Liners for an old chimney, and other liners for a shaft, as changes to try."""

from collections.abc import Iterator, Sequence
from math import floor
from typing import Any

from shared_core.case.fill import MINERALS, generic_constructions
from shared_core.case.merge import WALL
from shared_core.case.tables.flue import Flue
from shared_core.case.tables.root import Case
from shared_core.case.tables.section import SIDES, Gap, Section, Shaft
from shared_core.case.tables.table import identifier
from shared_core.materials import is_masonry
from shared_core.physics import reshape
from shared_core.physics.buildable import NEARLY
from shared_core.physics.ducts.bore import read_bore
from shared_core.physics.ducts.fit import fit_of
from shared_core.physics.ducts.liners import FLEXIBLE_STEEL, LINERS, OVAL_STEEL, PLASTIC, STEEL
from shared_core.physics.ducts.shaft import housing_of
from shared_core.results.protocol import Change, Ladder, Options
from shared_core.results.sheet import Sheet
from shared_core.text import Message

_LEAST_SOCKET_MM = 8
"""No liner is advised whose sockets would have to be slimmer than this over the bore; our own figure."""
_MOST_SIZES = 5
_OF_A_SHAFT = (*SIDES, "material", "roughness_mm", "lagging", *WALL)
Size = tuple[float, float]


def is_old_chimney(flue: Flue) -> bool:
    """Whether it is of masonry or blocks throughout, with nothing in it."""

    def is_unlined(section: Section) -> bool:
        first = section.layers[0] if section.layers else None
        is_mineral = section.material in MINERALS if section.material else bool(first and is_masonry(first))
        return is_mineral and not (section.shaft or section.air_duct or section.ventilated_shaft)

    return bool(flue.chimney) and not flue.proposed and all(map(is_unlined, flue.chimney or ()))


def relined(case: Case) -> Iterator[Ladder]:
    """The trade's cures for an old chimney, the cheapest first. A lined one may have its gap filled."""
    flue = case.flue or Flue()
    if is_old_chimney(flue):
        if case.appliance and case.appliance.condensing:
            yield _liners(case, PLASTIC, "ventilated")
        gaps: tuple[Gap, ...] = ("ventilated",) if flue.pressure == "positive" else ("closed", "insulated")
        for gap in gaps:
            yield _liners(case, (STEEL, OVAL_STEEL), gap)
    housings = {n: housing_of(section) for n, section in enumerate(flue.chimney or ())}
    if closed := [n for n, housing in housings.items() if housing and housing.gap == "closed"]:
        yield [Change(Message("shaft.cure.insulate"), with_gap(flue, closed, "insulated"))]


def relined_for_wet(case: Case) -> Ladder:
    """Where no liner keeps an old chimney dry, one that may get wet."""
    flue = case.flue or Flue()
    wet = next(iter(reshape.wet_operation(flue)), None)
    if not (wet and is_old_chimney(flue)):
        return Options(())
    return Options(
        Change(Message("shaft.cure.wet", liner=one.message), {**one.values, **wet.values})
        for one in _liners(case, (STEEL, OVAL_STEEL), "closed")
    )


def other_liners(case: Case, only_rigid: bool = False) -> Iterator[Ladder]:
    """In place of one that does not go in."""
    sections = (case.flue and case.flue.chimney) or ()
    is_plastic = any(section.shaft and section.material == "plastic" for section in sections)
    kinds = [PLASTIC] if is_plastic else [(STEEL,), (FLEXIBLE_STEEL,), (OVAL_STEEL,)]
    for names in kinds:
        yield _liners(case, [name for name in names if not (only_rigid and LINERS[name].is_flexible)], None)


def lined_with(flue: Flue, name: str, diameter_mm: float | None) -> dict[str, Any] | None:
    """This liner in an old chimney, or in place of the one that is there. None if it does not go in."""
    own = generic_constructions()[name].diameter_mm
    size = diameter_mm or own or reshape.present_diameter_mm(flue.connector or flue.chimney or [])
    gap: Gap = "ventilated" if flue.pressure == "positive" else "closed"
    change = _lined(flue, name, (size, size), gap if is_old_chimney(flue) else None) if size else None
    if change is None:
        return None
    # Nobody is told how slim its sockets must be, so the check estimates them, and asks if that decides.
    values = {path: None if path.endswith(".socket_mm") else value for path, value in change.values.items()}
    return values | ({"flue.designation": None} if flue.designation else {})


def as_shafts(flue: Flue, any_wall: bool = False) -> dict[str, Any]:
    """An old chimney's sections as the shafts of a liner, with nothing said of the gap."""
    sections = flue.chimney or () if any_wall or is_old_chimney(flue) else ()
    return {
        f"flue.chimney.{n}.shaft": _as_shaft(section, None).as_data() for n, section in enumerate(sections)
    }


def with_gap(flue: Flue, positions: Sequence[int], gap: Gap) -> dict[str, Any]:
    """These sections of the chimney with such a gap. A default that none would take goes along."""
    sections = flue.chimney or []
    places = {f"flue.chimney.{n}": sections[n] for n in positions}
    values: dict[str, Any] = {}
    for path, section in places.items():
        if section.shaft:
            values[f"{path}.shaft.gap"] = gap
        if not section.shaft or section.ventilated_shaft is not None:
            values[f"{path}.ventilated_shaft"] = gap == "ventilated"
    defaults, rest = flue.section_defaults, [s for n, s in enumerate(sections) if n not in positions]
    if defaults and defaults.shaft and defaults.shaft.gap and not any(section.shaft for section in rest):
        values["flue.section_defaults.shaft.gap"] = gap
    return values


def _liners(case: Case, names: Sequence[str], gap: Gap | None) -> Options:
    """Those that go in, the nearest to the appliance's size first. With a `gap`, the chimney is the shaft."""
    flue = case.flue or Flue()
    sections = flue.chimney or []
    wanted = (case.appliance and case.appliance.outlet_diameter_mm) or reshape.present_diameter_mm(
        flue.connector or sections
    )
    changes: list[Change] = []
    if set(names) <= set(PLASTIC):
        names = sorted(
            names, key=lambda name: abs((generic_constructions()[name].diameter_mm or 0) - (wanted or 0))
        )
    for name in names:
        own = generic_constructions()[name].diameter_mm or 0
        sizes: list[Size] = list(LINERS[name].sizes_mm or [(own, own)])
        sizes.sort(key=lambda size: _mismatch(_liner(name, size), wanted or 0))
        changes += [one for size in sizes if (one := _lined(flue, name, size, gap))][:_MOST_SIZES]
    return Options(changes)


def _mismatch(liner: Section, wanted_mm: float) -> tuple[bool, float]:
    """A liner that is too narrow comes after all that are too wide."""
    bore = read_bore(liner, "", Sheet())
    assert bore
    size = 1000 * bore.diameter_by_area
    return size < NEARLY * wanted_mm, abs(size - wanted_mm)


def _liner(name: str, size: Size) -> Section:
    return generic_constructions()[name].model_copy(update={"construction": name, **_sides(size)})


def _sides(size: Size) -> dict[str, float]:
    return {"diameter_mm": size[0]} if size[0] == size[1] else {"width_mm": size[0], "depth_mm": size[1]}


def _lined(flue: Flue, name: str, size: Size, gap: Gap | None) -> Change | None:
    """None if it does not go in everywhere."""
    sections, liner, sockets = flue.chimney or [], _liner(name, size), []
    shafts = [_as_shaft(section, gap) if gap else section.shaft for section in sections]
    for section, shaft in zip(sections, shafts, strict=True):
        lined = liner.model_copy(update={"shaft": shaft, "lagging": None if gap else section.lagging})
        if housing := housing_of(lined):
            fit = fit_of(lined, housing)
            if fit is None or not fit.holds(max(size) + _LEAST_SOCKET_MM):
                return None
            sockets.append(floor(min(fit.socket_mm, fit.widest_socket_mm)))
    if not sockets:
        return None
    new: dict[str, Any] = {"construction": name, **_sides(size), "socket_mm": min(sockets)}
    values: dict[str, Any] = {}
    for position, (section, shaft) in enumerate(zip(sections, shafts, strict=True)):
        own = new | ({"shaft": shaft.as_data()} if gap and shaft else {})
        own |= {"lagging": None} if gap and section.lagging else {}
        own |= {"oval": name == OVAL_STEEL} if section.oval is not None else {}
        values |= {f"flue.chimney.{position}.{key}": value for key, value in own.items()}
    if defaults := flue.section_defaults:
        values |= {f"flue.section_defaults.{key}": value for key, value in _in_place(defaults, new).items()}
    return Change(_words(name, size, gap, min(sockets)), values)


def _in_place(defaults: Section, new: dict[str, Any]) -> dict[str, Any]:
    """What takes the place of the defaults' bore, wall and socket, as far as they state any."""
    given = defaults.as_data().keys()
    names = [*(SIDES if given & {*SIDES} else ()), *(given & {"socket_mm"})]
    names += ["construction"] if given & {"construction", "material", "roughness_mm", *WALL} else []
    return {name: new[name] for name in names if name in new}


def _as_shaft(section: Section, gap: Gap | None) -> Shaft:
    given = section.as_data()
    kept = {name: given[name] for name in _OF_A_SHAFT if name in given}
    generic = generic_constructions().get(identifier(section.construction or ""))
    if generic and all(getattr(generic, name) == getattr(section, name) for name in ("material", *WALL)):
        kept = {name: value for name, value in kept.items() if name not in ("material", *WALL)}
        kept["construction"] = section.construction
    estimates = [name for name in section.assumed or () if name in kept]
    return Shaft(**kept, gap=gap, assumed=estimates or None)


def _words(name: str, size: Size, gap: Gap | None, socket_mm: float) -> Message:
    kind = Message(f"keys.shared.construction.{name}")
    if not LINERS[name].sizes_mm:
        liner = kind
    else:
        key = "shaft.cure.round" if size[0] == size[1] else "shaft.cure.oval"
        liner = Message(key, kind=kind, width=size[0], depth=size[1])
    return Message(f"shaft.cure.{gap or 'other'}", liner=liner, socket=socket_mm)
