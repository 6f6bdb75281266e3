"""The opening to the outside that a country's rule asks for, with its working."""

from dataclasses import dataclass
from itertools import pairwise
from math import inf

from shared_core.methods.approval.facts import Facts
from shared_core.methods.rules import provisions
from shared_core.physics.ducts.bore import read_bore
from shared_core.results.exhibits import Step, step
from shared_core.results.sheet import Sheet


@dataclass(frozen=True)
class Need:
    inlet: provisions.Inlet
    area_cm2: float
    """Infinite beyond the rule's table."""
    steps: list[Step]


def inlets_for(facts: Facts) -> list[provisions.Inlet]:
    """More than one while it is unknown whether the house is airtight."""

    def holds(name: str, wanted: object) -> bool:
        if name == "airtight":
            return facts.said.room.airtight in (None, wanted)
        if name == "stabiliser":
            device = facts.flue.secondary_air
            return (device is not None and device.kind != "diverter") == wanted
        if name == "usable_open":
            return bool(facts.is_usable_open) == wanted
        return (facts.plant.fanned if name == "fanned" else facts.use == "plant_room") == wanted

    serving = facts.serving(facts.provisions.air.inlets)
    return [inlet for inlet in serving if all(holds(*condition) for condition in inlet.only.items())]


def output_steps(facts: Facts) -> list[Step]:
    own, other = facts.own_kw or 0, facts.said.room.other_output_kw
    terms = {"P": own, "P_W": other or 0}
    return [step("ΣP", "{P} + {P_W}" if other else "", terms, own + (other or 0), "kW", "")]


def needs_of(inlet: provisions.Inlet, facts: Facts) -> list[Need]:
    """Two where the rule goes by the input and the efficiency is unknown: for the best and for a poor one."""
    output, plant = facts.total_kw or 0, facts.plant
    steps = output_steps(facts) if inlet.per_kw or inlet.table else []
    if not inlet.by_input:
        return [_need(inlet, "ΣP", output, steps, facts)]
    poor = 100 * (plant.output_kw or 1) / (plant.greatest_input_kw or 1)
    found = []
    for efficiency in dict.fromkeys((plant.efficiency_percent or 100, poor)):
        terms, net = {"ΣP": output, "η": efficiency}, 100 * output / efficiency
        found.append(
            _need(inlet, "Q", net, [*steps, step("Q", "100 · {ΣP} / {η}", terms, net, "kW", "")], facts)
        )
    return found


def _need(inlet: provisions.Inlet, symbol: str, kw: float, steps: list[Step], facts: Facts) -> Need:
    figures: dict[str, float] = {f"{inlet.least_cm2:g}": inlet.least_cm2} if inlet.least_cm2 else {}
    terms = {symbol: kw}
    if inlet.per_kw:
        formula, area = _by_rate(inlet, f"{{{symbol}}}", kw)
        figures[formula] = area
    if inlet.table:
        terms["A_T"] = figures["{A_T}"] = next((a for most, a in inlet.table if kw <= most), inf)
    if inlet.flue_share:
        terms["A_Z"] = _flue_cm2(facts)
        figures[f"{inlet.flue_share:g} · {{A_Z}}"] = inlet.flue_share * terms["A_Z"]
    formula = f"max({'; '.join(figures)})" if len(figures) > 1 else next(iter(figures))
    area = max(figures.values())
    return Need(inlet, area, [*steps, step("A_min", formula, terms, area, "cm²", "")])


def _by_rate(inlet: provisions.Inlet, term: str, kw: float) -> tuple[str, float]:
    """
    >>> _by_rate(provisions.Inlet(None, frozenset(), per_kw=[(0, 3), (5, 8.5)]), "P", 7)
    ('3 · min(P; 5) + 8.5 · max(P − 5; 0)', 32.0)
    """
    parts, area = [f"{inlet.base_cm2:g}"] if inlet.base_cm2 else [], inlet.base_cm2
    for (start, rate), (end, _) in pairwise([*inlet.per_kw, (inf, 0)]):
        capped = term if end == inf else f"min({term}; {end:g})"
        parts.append(f"{rate:g} · " + (f"max({capped} − {start:g}; 0)" if start else capped))
        area += rate * max(min(kw, end) - start, 0)
    return " + ".join(parts), area


def _flue_cm2(facts: Facts) -> float:
    """Of an open fire's throat, else of the chimney's widest section."""
    opening = facts.said.appliance.opening if facts.kind == "open_fire" else None
    if opening and opening.throat_cm2:
        return opening.throat_cm2
    bores = (read_bore(section, "", Sheet()) for section in facts.flue.chimney or ())
    return max((1e4 * bore.area for bore in bores if bore), default=0)


def duct_cm2(facts: Facts) -> float:
    """Of the air duct where it is narrowest; 0 while that is unknown."""
    air = facts.case.air_supply
    bores = [read_bore(section, "", Sheet()) for section in (air and air.sections) or ()]
    return min((1e4 * bore.area if bore else 0 for bore in bores), default=0)
