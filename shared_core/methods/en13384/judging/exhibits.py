"""The tables and charts of one load."""

from collections.abc import Iterator
from itertools import groupby

from shared_core.methods.en13384.judging.values import flow_values, section_values
from shared_core.methods.en13384.reading.loads import Slot
from shared_core.methods.en13384.reading.system import System
from shared_core.methods.en13384.solving.outcome import Outcome
from shared_core.methods.en13384.solving.passes import Pass
from shared_core.physics.equations.gas import dew_point
from shared_core.results.exhibits import (
    Band,
    Bar,
    BarChart,
    Column,
    Curve,
    Exhibit,
    Label,
    LineChart,
    TableExhibit,
)
from shared_core.text import Message

_SECTION = Column(Message("flue.column.section"))
_WARM = {
    "length_m": Column("L", "m", 2), "t_m": Column("t_m", "°C", 1), "k": Column("k", "W/(m²·K)", 2),
    "rho_m": Column("ρ_m", "kg/m³", 3), "w_m": Column("w_m", "m/s", 2), "Re": Column("Re", "", 0),
    "psi": Column("ψ", "", 4), "zeta": Column("Σζ", "", 2), "P_H": Column("P_H", "Pa", 2),
    "P_E": Column("P_E", "Pa", 2), "P_G": Column("P_G", "Pa", 2), "P_R": Column("P_R", "Pa", 2),
}  # fmt: skip
_COLD = {
    "m_dot": Column("ṁ", "g/s", 2), "t_u": Column("t_u", "°C", 1), "t_e": Column("t_e", "°C", 1),
    "c_p": Column("c_p", "J/(kg·K)", 0), "alpha_i": Column("α_i", "W/(m²·K)", 2),
    "thermal_resistance_m2k_w": Column("1/Λ", "m²·K/W", 3), "k": Column("k", "W/(m²·K)", 2),
    "K": Column("K", "", 3), "t_o": Column("t_o", "°C", 1), "t_io": Column("t_io", "°C", 1),
}  # fmt: skip
_FLOW_UNITS = {
    "m_dot_secondary": "g/s", "m_dot_secondary_max": "g/s", "P_W_held": "Pa",
    "condensation_begins_m": "m", "m_dot_condensate": "g/s", "R_condensing": "J/(kg·K)",
}  # fmt: skip


def exhibits(system: System, outcome: Outcome, slot: Slot, p_l: float) -> Iterator[Exhibit]:
    load: object = Message(f"result.load.{slot.load}")
    if slot.subject:
        load = (Message(f"keys.shared.fuel.{outcome.duty.fuel.name}"), load)
    yield _balance(system, outcome, p_l, load)
    yield _temperatures(outcome, load)
    for name, through, columns in (("warm", outcome.warm, _WARM), ("cold", outcome.temperatures, _COLD)):
        rows = [
            [section_label(row["path"]), *(row[key] for key in columns)] for row in section_values(through)
        ]
        title = Message(f"flue.table.{name}", load=load, t=through.weather.t_outdoor)
        yield TableExhibit(title, [_SECTION, *columns.values()], rows)
    if outcome.warm.air:
        yield _air_table(outcome.warm, load)
    yield from _flows(system, outcome, load)


def section_label(path: str) -> Message:
    _, part, position = path.split(".")
    return Message(f"flue.part.{part}", number=int(position) + 1)


def _balance(system: System, outcome: Outcome, p_l: float, load: object) -> BarChart:
    warm = outcome.warm
    gains: list[tuple[Label, float]] = [("P_H", warm.p_h)]
    losses: list[tuple[Label, float]] = [
        ("P_R", warm.p_r),
        ("P_L", p_l),
        ("P_FV", warm.p_fv),
        ("P_B", warm.p_b or 0),
    ]
    if system.mode.positive:
        gains.append(("P_WO", outcome.p_w or 0))
    else:
        losses.append(("P_W", outcome.p_w or 0))
    bars = [Bar(Message("flue.chart.drives"), gains), Bar(Message("flue.chart.needs"), losses)]
    return BarChart(Message("flue.chart.balance", load=load), "Pa", bars)


def _temperatures(outcome: Outcome, load: object) -> LineChart:
    through = outcome.temperatures
    gas, wall, dew = [], [], []
    for p in through.passages:
        start, end = p.pipe.start, p.pipe.start + p.pipe.length
        t_dew = dew_point(p.gas.vapour, through.weather.pressure) + outcome.acid_rise
        gas += [(start, p.t_in), (end, p.t_out)]
        wall += [(start, p.t_wall + (p.t_in - p.t_out) * (1 - p.k / p.alpha_i)), (end, p.t_wall)]
        dew += [(start, t_dew), (end, t_dew)]
    wall.append((end, through.outlet.t))
    curves = [
        Curve(Message("flue.chart.gas"), gas),
        Curve(Message("flue.chart.wall"), wall),
        Curve(Message("flue.chart.dew_point"), dew, is_limit=True),
    ]
    if through.air:
        points = [(air.pipe.start + air.pipe.length, air.t_in) for air in through.air]
        curves.append(
            Curve(Message("flue.chart.air"), [*points, (through.air[-1].pipe.start, through.air[-1].t_out)])
        )
    if outcome.wet:
        curves.append(
            Curve(Message("flue.chart.freezing"), [(0, outcome.t_g), (end, outcome.t_g)], is_limit=True)
        )
    bands = []
    for zone, group in groupby((p.pipe for p in through.passages), key=lambda pipe: pipe.zone):
        pipes = list(group)
        bands.append(Band(Message(f"flue.zone.{zone}"), pipes[0].start, pipes[-1].start + pipes[-1].length))
    x, y = Column(Message("flue.chart.distance"), "m"), Column(Message("flue.chart.temperature"), "°C")
    return LineChart(Message("flue.chart.temperatures", load=load), x, y, curves, bands)


def _flows(system: System, outcome: Outcome, load: object) -> Iterator[TableExhibit]:
    rows: list[list[Label | float]] = [
        [Message(f"flue.flows.{name}"), value, _FLOW_UNITS[name]]
        for name, value in flow_values(system, outcome).items()
        if value is not None
    ]
    if rows:
        columns = [Column(""), Column(Message("report.value"), digits=2), Column("")]
        yield TableExhibit(Message("flue.table.flows", load=load), columns, rows)


def _air_table(warm: Pass, load: object) -> TableExhibit:
    columns = [_SECTION, Column("t_eB", "°C", 1), Column("t_oB", "°C", 1), Column("w_B", "m/s", 2)]
    columns += [Column("P_HB", "Pa", 2), Column("P_RB", "Pa", 2)]
    rows: list[list[Label | float]] = []
    for path, group in groupby(warm.air, key=lambda air: air.pipe.path):
        parts = list(group)
        velocity = sum(air.velocity for air in parts) / len(parts)
        pressures = sum(air.p_h for air in parts), sum(air.p_r for air in parts)
        rows.append([section_label(path), parts[0].t_in, parts[-1].t_out, velocity, *pressures])
    return TableExhibit(Message("flue.table.air", load=load), columns, rows)
