"""Germany: the heights of VDI 3781-4 for a case, as far as the case tells them."""

from collections.abc import Sequence
from math import inf, radians, tan
from typing import NamedTuple

from shared_core.case.tables.outlet import Neighbour
from shared_core.methods.rules import vdi
from shared_core.methods.rules.place import PATH, Place
from shared_core.methods.rules.plant import OUTPUT, Plant
from shared_core.methods.rules.requirements import Demand, Ruling, Source
from shared_core.results.exhibits import Step, step
from shared_core.text import Message

SOURCE = Source("VDI 3781-4", "derived")

# Our own bounds on what is unknown. They only tell a sure failure or a sure pass from a question.
_VAST_M = 1e4
_LOWEST_BUILDING_M = 2.0
_BEYOND_EAVES_M = 1.0
_STEEPEST_FLAT_DEG = 10.0
_AGREEING_SHARE = 0.6
_MANSARD_KEYS = ("gable_width_m", "upper_width_m", "upper_pitch_deg", "lower_pitch_deg")
_IRREGULAR_KEYS = ("eaves_distance_m", "roof_height_m", "gable_width_m", "ridge_height_m")
_NEIGHBOUR_KEYS = (
    "distance_m",
    "above_outlet_m",
    "ridge_height_m",
    "building_length_m",
    "gable_width_m",
    "angle_deg",
)


class _Bounds(NamedTuple):
    """Of the roof's eddy."""

    least_m: float
    most: vdi.Eddy | None
    unknown: Sequence[str]
    """The keys that would tell the two apart."""
    taken_as: str | None = None
    """The form that gives `most`, on a roof that fits none."""


def above_own_roof(place: Place, plant: Plant, ruling: Ruling) -> Demand:
    """The height above the ridge for the single building."""
    least, most, unknown, taken_as = _roof_eddy(place)
    if plant.output_kw is None:
        low, high = vdi.allowance(0, 0), vdi.allowance(inf, inf)
        unknown = [*unknown, OUTPUT]
    else:
        low = high = vdi.allowance(plant.output_kw, plant.greatest_input_kw or 0)
    limit = vdi.rounded(least + low)
    at_worst = vdi.rounded(most.height + high) if most and most.height < _VAST_M / 100 else inf
    if limit == at_worst:
        ruling.values["vdi_above_ridge_m"] = limit
        unknown = []
    demand = Demand("rules.outlet_vdi", SOURCE, place.above_ridge, limit, at_worst=at_worst)
    demand.unknown = [*place.lacks("above_ridge_m"), *unknown]
    if taken_as and (not unknown or demand.status == "pass"):
        form = Message(f"keys.outlet.Outlet.roof_form.choices.{taken_as}")
        demand.note = Message("rules.de.worst_form", form=form)
    if most and (demand.note or not unknown):
        demand.working = lambda: [*_working(most, high, at_worst), *place.ridge_steps()]
    return demand


def _roof_eddy(place: Place) -> _Bounds:
    outlet, a, pitch = place.outlet, place.ridge_distance, place.pitch
    form, width = place.form or ("flat" if pitch == 0 else None), outlet.gable_width_m
    if form in ("flat", "saw_tooth"):
        height = outlet.ridge_height_m
        narrowest = 2 * (outlet.eaves_distance_m or 0) if form == "flat" else 0.0
        low = vdi.flat(width or narrowest, height or _LOWEST_BUILDING_M)
        high = vdi.flat(width or _VAST_M, height or _VAST_M)
        return _Bounds(low.height, high, place.lacks("gable_width_m", "ridge_height_m"))
    if form == "mansard":
        if unknown := place.lacks("ridge_distance_m", *_MANSARD_KEYS):
            return _Bounds(0.0, None, unknown)
        eddy = vdi.mansard(
            a or 0,
            outlet.upper_pitch_deg or 0,
            outlet.lower_pitch_deg or 0,
            width or 0,
            outlet.upper_width_m or 0,
        )
        return _Bounds(eddy.height, eddy, [])
    if a is None or pitch is None:
        return _Bounds(0.0, None, place.lacks("ridge_distance_m", "roof_pitch_deg", "roof_form"))
    run = place.run
    shortest, longest = (max(a - _BEYOND_EAVES_M, 0.0), _VAST_M) if run is None else (run, run)
    unknown = place.lacks("eaves_distance_m")
    if form is None or form == "other":
        least = min(_pitched(place, x, shortest, 0.0).height for x in ("hipped", "mono_pitch"))
        unknown = place.lacks(*_IRREGULAR_KEYS) if place.is_irregular else unknown
        if unknown or not place.is_irregular:
            return _Bounds(least, None, [*place.lacks("roof_form"), *unknown])
        name, worst = _worst_form(place, longest)
        return _Bounds(worst.height if form else least, worst, place.lacks("roof_form"), name)
    if form == "hipped":
        unknown += place.lacks("gable_width_m", "building_length_m")
    length = outlet.building_length_m if form == "hipped" and width else None
    low, high = _pitched(place, form, shortest, length or 0.0), _pitched(place, form, longest, length or inf)
    return _Bounds(low.height, high, unknown)


def _worst_form(place: Place, run: float) -> tuple[str, vdi.Eddy]:
    """A hipped roof never asks for more than a gable, and a saw-tooth roof for as much as a flat one."""
    outlet, a = place.outlet, place.ridge_distance or 0
    width = outlet.gable_width_m or 0
    eddies = {
        "gable": _pitched(place, "gable", run, inf),
        "flat": vdi.flat(width, outlet.ridge_height_m or 0),
        "mono_pitch": _pitched(place, "mono_pitch", run, inf),
        "mansard": vdi.bent(a, place.fall, run - a, outlet.roof_height_m or 0, min(width, 2 * run) or width),
    }
    return max(eddies.items(), key=lambda entry: round(entry[1].height, 2))


def _pitched(place: Place, form: str, run: float, length: float) -> vdi.Eddy:
    """`run` stands in for the width and the roof's height where those are not given."""
    outlet, a, pitch = place.outlet, place.ridge_distance or 0, place.pitch or 0
    if form == "mono_pitch":
        return vdi.mono_pitch(a, pitch, outlet.gable_width_m or run)
    width, height = outlet.gable_width_m or 2 * run, outlet.roof_height_m
    if height is None:
        height = (run if pitch >= vdi.LEAST_PITCH_DEG else width / 2) * place.slope
    return (
        vdi.hipped(a, pitch, width, height, length)
        if form == "hipped"
        else vdi.gable(a, pitch, width, height)
    )


def _working(eddy: vdi.Eddy, allowance: float, limit: float) -> list[Step]:
    terms = {"H_1": eddy.h1, "H_2": eddy.h2, "H_Ü": allowance}
    factor = "" if eddy.share == 1 else f"{eddy.share} · "
    known = {symbol: value for symbol, value in terms.items() if value < _VAST_M / 100}
    lower = "min({H_1}; {H_2})" if len(known) == len(terms) else "{H_1}" if "H_1" in known else "{H_2}"
    formula = factor + (lower if min(eddy.h1, eddy.h2) >= 0 else f"max({lower}; 0)") + " + {H_Ü}"
    # A size that is not given, and cannot matter, stands in the formulas as a vast one.
    steps = [
        eddy_step
        if max(eddy_step.numbers.values()) < _VAST_M / 100
        else step(eddy_step.symbol, "", terms, eddy_step.value, "m", "")
        for eddy_step in eddy.working()
        if eddy_step.value < _VAST_M / 100
    ]
    return [
        *steps,
        step("H_Ü", "", terms, allowance, "m", ""),
        step("H_A1", formula, terms, eddy.height + allowance, "m", ""),
        step("H_min", "", terms, limit, "m", ""),
    ]


def doubt_roof(place: Place, ruling: Ruling) -> None:
    """A roof that is stated smaller or flatter than its other figures make it would ask for too little."""
    outlet, beside = place.outlet, place.ridge_distance or 0
    if place.form == "flat":
        if (place.pitch or 0) > _STEEPEST_FLAT_DEG:
            ruling.doubts.append(
                (Message("rules.ask.flat_but_steep", f"{PATH}.roof_pitch_deg", pitch=place.pitch), 0.0)
            )
        return
    if place.form not in ("gable", "hipped", "mono_pitch") and not place.is_irregular:
        return
    eaves = outlet.eaves_distance_m
    run = beside + eaves if eaves else beside - _BEYOND_EAVES_M
    if place.is_irregular:
        run = eaves or 0.0  # The ridge may be that of another wing, and lie in any direction.
    stated = {"gable_width_m": outlet.gable_width_m}
    if place.form != "mono_pitch":
        stated["roof_height_m"] = outlet.roof_height_m
    for key, value in stated.items():
        is_height = key == "roof_height_m"
        implied = run * (place.slope if is_height else 1)
        if value is not None and value < _AGREEING_SHARE * implied:
            example = round(implied * (1 if is_height or place.form == "mono_pitch" else 2), 2)
            message = Message("rules.ask.roof_too_small", f"{PATH}.{key}", value=value, implied=example)
            ruling.doubts.append((message, example))


def warn_of_neighbours(place: Place, plant: Plant, ruling: Ruling) -> None:
    """§ 19 asks for this height only where harm cannot be avoided otherwise."""
    id = "rules.de.upwind"
    if place.outlet.neighbours is None:
        ruling.skip(id, "rules.de.no_neighbours", f"{PATH}.neighbours")
    allowance = vdi.allowance(plant.output_kw or 0, plant.greatest_input_kw or 0)
    for obstacle, other in zip(place.neighbours(), place.outlet.neighbours or (), strict=True):
        lacking = next((key for key in _NEIGHBOUR_KEYS if getattr(other, key) is None), None)
        h2 = None if lacking else _greatest_eddy(other)
        if h2 is None:
            if not ruling.not_checked or ruling.not_checked[-1][0] != id:
                key = lacking or "roof_pitch_deg"
                ruling.skip(id, "rules.de.size_unknown", f"{obstacle.path}.{key}", name=obstacle.label)
            continue
        height, distance = other.ridge_height_m or 0, other.distance_m or 0
        wake = vdi.wake_length(
            other.building_length_m or 0, other.gable_width_m or 0, height, other.angle_deg or 0
        )
        if distance >= wake:
            continue
        needed = vdi.rounded(vdi.wake_height(distance, wake, height, h2) + allowance)
        lacks = round(needed - height + (other.above_outlet_m or 0), 2)
        ruling.values["upwind_shortfall_m"] = max(lacks, ruling.values.get("upwind_shortfall_m", -inf))
        if lacks > 0:
            figures = {"name": obstacle.label, "wake": wake, "needed": needed, "by": lacks}
            ruling.warnings.append(Message("rules.de.in_wake", obstacle.path, **figures))


def _greatest_eddy(other: Neighbour) -> float | None:
    """H₂ of a neighbour. That of a flat roof is no more than its H₁, which does not depend on the place."""
    width, pitch = other.gable_width_m or 0, other.roof_pitch_deg
    if other.roof_form in ("flat", "saw_tooth") or pitch == 0:
        return vdi.flat(width, other.ridge_height_m or 0).height
    if other.roof_form == "mono_pitch":
        return vdi.mono_pitch(0, 0, width).h2
    if pitch is None:
        return None
    return max(vdi.gable(0, pitch, width, other.roof_height_m or width / 2 * tan(radians(pitch))).h2, 0.0)
