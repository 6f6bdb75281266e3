"""The wall under a heating schedule: its peak temperature and its time to steady state."""

from typing import Any

from shared_core import materials
from shared_core.case.tables.section import Layer
from shared_core.case.tables.wall import Schedule, Wall
from shared_core.methods.wall.curves import HeldCurve, cubic
from shared_core.methods.wall.reading import Build, Slab
from shared_core.methods.wall.steady import AMBIENT_C, LIMIT_C, State
from shared_core.results.exhibits import Column, Curve, Exhibit, Label, LineChart, Step
from shared_core.results.sheet import Details, Sheet
from shared_core.text import Message

_CLAUSE = "T 2919, 6.2"
_CYCLES_SHOWN = 3


def check(
    wall: Wall, path: str, name: Label, build: Build, built: State, values: dict[str, Any], sheet: Sheet
) -> None:
    assert wall.schedule
    details = Details(subject=path, subject_label=name)
    gaps = len(sheet.missing)
    phases = _phases(wall.schedule, f"{path}.schedule", built.t_hot_face, sheet)
    protection, layers = _protection(wall, path, build, built, sheet), _layers(wall, path, build, sheet)
    if len(sheet.missing) > gaps:
        sheet.incomplete("wall.peak", "°C", _CLAUSE, **details)
        return
    from shared_core.methods.wall import transient

    sheet.depart("wall.departure.transient")
    strata = tuple(transient.Stratum(*stratum) for stratum in (*protection, *layers))
    body = transient.Body(strata, len(protection), build.assembly.r_surface)
    cycles = wall.schedule.cycles
    peak = max(
        (transient.from_cold(body, phases * cycles) if cycles else transient.repeated(body, phases)).wall
    )
    hours = transient.hours_to_steady(body, built.t_hot_face)
    values |= {"t_wall_peak": peak, "time_to_steady_h": hours}

    def working() -> list[Step]:
        return [
            *(
                Step(f"t_OF,{n} ({h:g} h)", "", {}, t, "°C", "T 2919, 5")
                for n, (h, t) in enumerate(phases, 1)
            ),
            Step("t_W,max", "", {}, peak, "°C", _CLAUSE),
            Step("τ_stat", "", {}, hours, "h", _CLAUSE),
        ]

    def chart() -> list[Exhibit]:
        course = transient.from_cold(body, phases * (cycles or _CYCLES_SHOWN))
        curves = [
            Curve(Message("wall.hot_face"), list(zip(course.hours, course.hot_face, strict=True))),
            Curve(Message("wall.wall_surface"), list(zip(course.hours, course.wall, strict=True))),
            Curve(Message("wall.limit"), [(0, LIMIT_C), (course.hours[-1], LIMIT_C)], is_limit=True),
        ]
        title = Message("wall.course", name=name, peak=peak, hours=hours)
        return [LineChart(title, Column(Message("wall.time"), "h"), Column(Message("wall.t"), "°C"), curves)]

    details["working"] = working
    sheet.at_most("wall.peak", peak, LIMIT_C, "°C", _CLAUSE, **details)
    sheet.show(chart)


def _phases(schedule: Schedule, path: str, steady_c: float, sheet: Sheet) -> tuple[tuple[float, float], ...]:
    if schedule.phases:
        return tuple(
            (
                sheet.need(f"{path}.phases.{n}.duration_h", phase.duration_h) or 0.0,
                sheet.need(f"{path}.phases.{n}.hot_face_c", phase.hot_face_c) or 0.0,
            )
            for n, phase in enumerate(schedule.phases)
        )
    on_h, off_h = sheet.need(f"{path}.on_h", schedule.on_h), sheet.need(f"{path}.off_h", schedule.off_h)
    return tuple((hours, t) for hours, t in ((on_h, steady_c), (off_h, AMBIENT_C)) if hours and hours > 1e-3)


def _protection(
    wall: Wall, path: str, build: Build, built: State, sheet: Sheet
) -> list[tuple[float, HeldCurve, float]]:
    strata = []
    if (insulation := wall.insulation) and build.assembly.conductivity and built.thickness_m >= 1e-5:
        layer = Layer(
            material=insulation.material,
            density_kg_m3=insulation.density_kg_m3,
            heat_capacity_j_kgk=insulation.heat_capacity_j_kgk,
        )
        capacity = _capacity(layer, f"{path}.insulation", sheet)
        strata.append((built.thickness_m, build.assembly.conductivity, capacity))
    if wall.lining and build.lining:
        strata.append(_stratum(wall.lining, build.lining, f"{path}.lining", sheet))
    return strata


def _layers(wall: Wall, path: str, build: Build, sheet: Sheet) -> list[tuple[float, HeldCurve, float]]:
    if not wall.layers:
        sheet.need(f"{path}.layers", None)
        return []
    pairs = zip(wall.layers, build.slabs, strict=True)
    return [_stratum(layer, slab, f"{path}.layers.{n}", sheet) for n, (layer, slab) in enumerate(pairs)]


def _stratum(layer: Layer, slab: Slab, path: str, sheet: Sheet) -> tuple[float, HeldCurve, float]:
    assert slab.thickness_m
    constant = HeldCurve(cubic([slab.thickness_m / slab.resistance]), 0.0)
    return slab.thickness_m, constant, _capacity(layer, path, sheet)


def _capacity(layer: Layer, path: str, sheet: Sheet) -> float:
    """Heat capacity by volume in J/(m³·K), as given or from EN 13384-1, Table B.5."""
    listed = materials.listed(layer)
    capacity = 1.0
    for name in ("density_kg_m3", "heat_capacity_j_kgk"):
        key, given = f"{path}.{name}", getattr(layer, name)
        if listed:
            capacity *= sheet.standard(key, given, getattr(listed, name), "EN 13384-1, B.5")
        else:
            capacity *= sheet.need(key, given) or 0.0
    return capacity
