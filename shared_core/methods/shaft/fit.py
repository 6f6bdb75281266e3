"""Judging the room in a shaft, and that a liner has one."""

from functools import partial

from shared_core import materials
from shared_core.case.installation import Source
from shared_core.case.tables.root import Case
from shared_core.case.tables.section import SIDES
from shared_core.methods.rules import practice
from shared_core.methods.shaft.sections import Housed, housed_sections
from shared_core.physics.ducts.bore import read_bore
from shared_core.physics.ducts.fit import Fit, fit_of
from shared_core.physics.ducts.liners import USUAL_SOCKET_MM, liner_of
from shared_core.physics.ducts.shaft import Housing, outside_of
from shared_core.results.exhibits import Step
from shared_core.results.sheet import Details, Sheet
from shared_core.text import Message

FIT, INLET = "flue.shaft.fit", "flue.shaft.inlet"
_PRACTICE, _VENTILATED = "Trade practice", "MFeuV § 8 (2)"
_INLET_CM2 = 75
_LEAST_SHAFT_MM = 60
"""A smaller figure is likely to be in centimetres."""


def judge_liners(case: Case, sheet: Sheet) -> None:
    """A rigid liner may stand out of its shaft, and a flexible one may not."""
    sections = dict(enumerate((case.flue and case.flue.chimney) or ()))
    is_housed = any(s.shaft or s.ventilated_shaft or s.air_duct for s in sections.values())
    clause = practice(case.site.rules if case.site else None).flexible_only_in_masonry
    walls: list[bool] = []
    for position, section in sections.items():
        liner, shaft = liner_of(section), section.shaft
        if liner and shaft is None and (liner.is_flexible or not is_housed):
            sheet.missing.append(f"flue.chimney.{position}.shaft.width_mm")
        is_flexible = liner.is_flexible if liner else section.material == "corrugated_metal"
        if clause and is_flexible and shaft and shaft.layers:
            walls.append(any(map(materials.is_masonry, shaft.layers)))
    if clause and walls:
        sheet.holds("flue.shaft.flexible", all(walls), clause, basis="summary")


def judge_fits(case: Case, sheet: Sheet) -> None:
    """One check for all sections that are alike."""
    assert case.flue
    alike: dict[object, list[Housed]] = {}
    for housed in housed_sections(case.flue):
        path, section, housing = housed[:3]
        read_bore(housing.shaft, f"{path}.shaft", sheet)
        if housing.gap is None or (not housing.is_sure and not section.air_duct and _is_pressed(case)):
            sheet.missing.append(f"{path}.shaft.gap")
        alike.setdefault(_likeness(housed), []).append(housed)
    _judge_inlet([one for group in alike.values() for one in group if one.housing.gap == "ventilated"], sheet)
    for group in alike.values():
        path, section, housing = group[0][:3]
        label = section.name or Message("designation.section", path=path)
        details = Details(subject=path, subject_label=label) if len(alike) > 1 else Details()
        _judge(fit_of(section, housing), group, details, sheet)


def _judge_inlet(ventilated: list[Housed], sheet: Sheet) -> None:
    """A shaft has one, whichever of its sections states it."""
    stated = [area for housed in ventilated if (area := housed.housing.shaft.inlet_cm2) is not None]
    if stated:
        sheet.at_least(INLET, min(stated), _INLET_CM2, "cm²", _PRACTICE)
    elif ventilated:
        sheet.skip(INLET, "shaft.skip.inlet", f"{ventilated[0].place_of('shaft')}.inlet_cm2", area=_INLET_CM2)


def _likeness(housed: Housed) -> object:
    """All that its check turns on."""
    section, housing = housed.section, housed.housing
    if (fit := fit_of(section, housing)) is None:
        return None
    socket = fit.socket_mm
    figures = fit.gap_mm(socket), fit.limit_mm(socket), fit.holds(fit.bare_mm) or fit.bare_gap_mm
    return *figures, socket, section.socket_mm, housing.gap


def _is_pressed(case: Case) -> bool:
    """Where gas may be pressed into the gap, or air drawn through it, its use must be known."""
    nominal = case.appliance.nominal if case.appliance else None
    pressure = case.flue.pressure if case.flue else None
    return pressure == "positive" if pressure else bool(nominal and nominal.fan_pressure_pa is not None)


def _judge(fit: Fit | None, group: list[Housed], details: Details, sheet: Sheet) -> None:
    path, section, housing = group[0][:3]
    clause = _VENTILATED if housing.gap == "ventilated" else _PRACTICE
    stated, socket = section.socket_mm, fit.socket_mm if fit else 0.0
    if fit is None or (housing.gap is None and fit.holds(fit.bare_mm)):
        sheet.incomplete(FIT, "mm", clause, **details)
        return
    tiny = {n: size for n in SIDES if (size := getattr(housing.shaft, n)) and size < _LEAST_SHAFT_MM}
    for name, size in tiny.items():
        sheet.ask(f"{group[0].place_of('shaft')}.{name}", "shaft.ask.centimetres", 10 * size, value=size)
    if tiny:
        sheet.incomplete(FIT, "mm", clause, **details)
        return
    bore = read_bore(housing.pipe, "", Sheet())
    if stated and bore and stated < 1000 * max(bore.width, bore.depth):
        sheet.ask(group[0].place_of("socket_mm"), "shaft.ask.narrow_socket", _usual(group[0]), place=path)
        sheet.incomplete(FIT, "mm", clause, **details)
        return
    if not fit.holds(socket) and (doubts := _in_doubt(fit, group)):
        sheet.missing += doubts
        sheet.incomplete(FIT, "mm", clause, **details)
        return
    if not stated and not fit.holds(socket):
        socket = fit.bare_mm
    elif not stated:
        _note_estimate(fit, f"{path}.socket_mm", sheet)
    details["working"] = partial(_working, fit, socket, housing)
    sheet.at_least(FIT, fit.gap_mm(socket), fit.limit_mm(socket), "mm", clause, **details)


def _usual(housed: Housed) -> float:
    fit = fit_of(housed.section.model_copy(update={"socket_mm": None}), housed.housing)
    return round(fit.socket_mm) if fit else 0


def _in_doubt(fit: Fit, group: list[Housed]) -> list[str]:
    """The estimates on which a misfit may rest."""
    section, housing = group[0].section, group[0].housing
    names = [f"shaft.{name}" for name in SIDES if name in (housing.shaft.assumed or ())]
    names += [name for name in SIDES if name in (section.assumed or ())]
    names += ["shaft.gap"] if not housing.is_sure and fit.needed_mm and fit.bare_gap_mm >= 0 else []
    if section.socket_mm is None and fit.holds(fit.bare_mm):
        names.append("socket_mm")
    return [f"{housed.path}.{name}" for housed in group for name in names]


def _note_estimate(fit: Fit, path: str, sheet: Sheet) -> None:
    """It is warned about only where a wide socket would not go in."""
    if fit.holds(fit.socket_mm + USUAL_SOCKET_MM):
        sheet.defaults[path] = Source("assumed", how=Message("shaft.any_socket"), value=fit.socket_mm)
    else:
        sheet.assume(path, fit.socket_mm, "shaft.assumed.socket", widest=fit.widest_socket_mm)


def _working(fit: Fit, socket_mm: float, housing: Housing) -> list[Step]:
    """Across the pipe where the shaft is tightest."""
    gap, outside, inside = fit.gap_mm(socket_mm), outside_of(housing), housing.inside
    assert outside and inside
    sides = zip(sorted((inside.width, inside.depth)), sorted((outside.width, outside.depth)), strict=True)
    clear = round(1000 * min(sides, key=lambda pair: pair[0] - pair[1])[0], 6)
    return [Step("s", "({a} − {D_a}) / 2", {"a": clear, "D_a": clear - 2 * gap}, gap, "mm")]
