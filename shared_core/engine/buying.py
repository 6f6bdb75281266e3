"""What to buy: the data sheets that a flue suits, where a typical appliance stands in for one."""

from dataclasses import dataclass, replace
from functools import cache
from itertools import count

from shared_core.case.fill import filled
from shared_core.case.paths import value_at
from shared_core.engine import typical
from shared_core.engine.advice import check_changed
from shared_core.results.result import Result
from shared_core.results.sheet import Sheet
from shared_core.text import Message

_NOMINAL = "appliance.nominal"
_FLOW_STEP = 0.05
_TEMPERATURE_STEP_K = 10
_DRAUGHT_STEP_PA = 1
_MOST_STEPS = 12


@dataclass(frozen=True)
class Offer:
    """The flue works with any appliance that keeps all four bounds at nominal load."""

    least_flow_g_s: float
    greatest_flow_g_s: float
    least_flue_gas_c: float
    greatest_draught_pa: float


def what_to_buy(result: Result) -> list[Message]:
    """Empty unless the flue was calculated for a class. It checks the case about a hundred times."""
    corners = _corners(result)
    if not corners or any(c.id.startswith("flue.") and c.status == "incomplete" for c in result.checks):
        return []
    found, appliance = offer(result), result.filled.appliance
    assert appliance
    lines = [Message("typical.buy.nominal", **vars(found)) if found else Message("typical.buy.nothing")]
    if found and (part := appliance.part_load) and part.flue_gas_c and part.draught_min_pa is not None:
        flow = _kept_in_force(corners).get("appliance.part_load.mass_flow_g_s", part.mass_flow_g_s)
        lines.append(
            Message("typical.buy.part_load", flow=flow, t=part.flue_gas_c, draught=part.draught_min_pa)
        )
    is_open = any(entry.reason.path == typical.CLEARANCE for entry in result.not_checked)
    if is_open and (distance := typical.room_to_combustibles_mm(result.filled)) is not None:
        lines.append(Message("typical.buy.clearance", distance=distance))
    return lines


def offer(result: Result) -> Offer | None:
    """The bounds of the result's class, eased until the flue works, then widened in turns while it does."""
    corners, stated = _corners(result), result.filled.as_data()
    flows, temperatures, draughts = (
        [corner.get(f"{_NOMINAL}.{name}", value_at(stated, f"{_NOMINAL}.{name}")) for corner in corners]
        for name in typical.DATA_SHEET[1:]
    )
    present = Offer(round(min(flows), 1), round(max(flows), 1), min(temperatures), max(draughts))
    flow_step = max(0.1, round(_FLOW_STEP * present.greatest_flow_g_s, 1))

    @cache
    def works(flow: float, t: float, draught: float) -> bool:
        sheet = {"mass_flow_g_s": flow, "flue_gas_c": t, "draught_min_pa": draught}
        changes = {f"{_NOMINAL}.{name}": value for name, value in sheet.items()}
        trial = check_changed(result, changes | _kept_in_force(corners))
        flue_checks = [check for check in trial.checks if check.id.startswith("flue.")] if trial else []
        return bool(flue_checks) and all(check.status == "pass" for check in flue_checks)

    def holds(bounds: Offer) -> bool:
        rest = bounds.least_flue_gas_c, bounds.greatest_draught_pa
        return works(bounds.least_flow_g_s, *rest) and works(bounds.greatest_flow_g_s, *rest)

    for eased in count():
        if holds(present):
            break
        if eased == _MOST_STEPS:
            return None
        hotter, less = (
            present.least_flue_gas_c + _TEMPERATURE_STEP_K,
            present.greatest_draught_pa - _DRAUGHT_STEP_PA,
        )
        present = replace(present, least_flue_gas_c=hotter, greatest_draught_pa=max(0, less))
    steps = {
        "greatest_draught_pa": _DRAUGHT_STEP_PA,
        "least_flue_gas_c": -_TEMPERATURE_STEP_K,
        "least_flow_g_s": -flow_step,
        "greatest_flow_g_s": flow_step,
    }
    for _ in range(_MOST_STEPS):
        for name, step in list(steps.items()):
            wider = replace(present, **{name: round(getattr(present, name) + step, 1)})
            if holds(wider):
                present = wider
            else:
                del steps[name]
    return present


def _corners(result: Result) -> list[typical.Values]:
    appliance = filled(result.case).appliance if result.rests_on_class else None
    corners = typical.stand_ins(appliance, sheet := Sheet()) if appliance else []
    return corners if corners and typical.rests_on_class(corners[0]) and not sheet.missing else []


def _kept_in_force(corners: list[typical.Values]) -> typical.Values:
    """The part load of the leanest corner, which a class no longer puts in once the data sheet is whole."""
    leanest = min(corners, key=lambda corner: corner.get("appliance.part_load.mass_flow_g_s", 0))
    return {path: value for path, value in leanest.items() if path.startswith("appliance.part_load.")}
