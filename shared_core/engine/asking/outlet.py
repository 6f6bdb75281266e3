"""Figures of the outlet's place that cannot all be true.

On a plain roof each follows from the others. One that was typed is tried at the value that the rest imply.
"""

from collections.abc import Iterator
from math import atan, degrees, radians, tan

from shared_core.case.installation import Installation
from shared_core.case.outlet import OUTLET
from shared_core.case.paths import Data, key_at, value_at
from shared_core.engine.method_runner import Worked

_PLAIN = ("gable", "hipped", "mono_pitch")
_ROUNDING_M, _AGREEING_M = 0.05, 0.3
"""Beyond the first, a disagreement is asked about if it decides. Beyond the second it is told in any case."""
_HEIGHTS = ("above_ridge_m", "above_roof_m")
_SHAPE = ("ridge_distance_m", "roof_pitch_deg")


def ask_about_the_outlet(worked: Worked) -> None:
    flue, sheet = worked.installation.case.flue, worked.sheet
    if not (flue and flue.outlet) or worked.verdict == "fail":
        return
    outlet, disagreeing = flue.outlet.as_data(), []
    for name, implied, by_m in _implied(outlet, worked.installation):
        path = f"{OUTLET}.{name}"
        key, is_typed = key_at(path), _is_typed(name, worked)
        if not (is_typed and by_m > _ROUNDING_M and key and key.allows(implied := round(implied, 2) + 0.0)):
            continue
        words = {"value": outlet[name], "implied": implied, "unit": key.unit}
        moved = {}
        if name == "above_ridge_m" and "above_roof_m" in outlet and _is_typed("above_roof_m", worked):
            moved = {f"{OUTLET}.above_roof_m": round(outlet["above_roof_m"] + implied - outlet[name], 2)}
        trial = worked.given({path: implied, **moved})
        if trial and (trial.verdict == "fail" or not set(trial.sheet.missing) <= set(sheet.missing)):
            sheet.ask(path, "questions.outlet_disagrees", implied, (), **words)
            return
        disagreeing += [(path, words)] if by_m > _AGREEING_M else []
    for path, words in disagreeing[:1]:
        sheet.warn("questions.outlet_differs", path, **words)


def _is_typed(name: str, worked: Worked) -> bool:
    return worked.installation.source_of(f"{OUTLET}.{name}").origin != "model"


def _implied(outlet: Data, installation: Installation) -> Iterator[tuple[str, float, float]]:
    """Each key with what the others imply for it, and by how many metres of height the two differ."""
    ridge, roof = outlet.get("above_ridge_m"), outlet.get("above_roof_m")
    beside, pitch = (outlet.get(name) for name in _SHAPE)
    slope = tan(radians(pitch or 0))
    is_plain = outlet.get("roof_form") in _PLAIN and not outlet.get("irregular_roof")
    is_plain = is_plain and beside is not None and pitch is not None
    if ridge is not None and (by_length := _ridge_by_length(outlet, installation)) is not None:
        yield "above_ridge_m", by_length, abs(ridge - by_length)
    fall = _fall_in_the_model(outlet, installation)
    fall = (beside or 0) * slope if fall is None and is_plain else fall
    if fall is None or ridge is None or "above_ridge_m" in outlet.get("assumed", ()):
        return
    if roof is not None:
        by_m = abs(roof - ridge - fall)
        yield "above_roof_m", ridge + fall, by_m
        yield "above_ridge_m", roof - fall, by_m
        are_modelled = all(installation.source_of(f"{OUTLET}.{name}").origin == "model" for name in _HEIGHTS)
        if are_modelled and is_plain and beside:
            yield "roof_pitch_deg", degrees(atan((roof - ridge) / beside)), by_m
        if are_modelled and is_plain and slope:
            yield "ridge_distance_m", (roof - ridge) / slope, by_m
    if is_plain and slope and (level := outlet.get("roof_distance_m")) is not None:
        yield "roof_distance_m", max(ridge + fall, 0) / slope, level * slope - (ridge + fall)
    height, eaves = outlet.get("roof_height_m"), outlet.get("eaves_distance_m")
    if is_plain and slope and height and eaves is not None:
        yield "eaves_distance_m", (height - fall) / slope, eaves * slope - (height - fall)


def _ridge_by_length(outlet: Data, installation: Installation) -> float | None:
    """Above the ridge, by how much the chimney has grown, while the ridge's own height is the model's."""
    model, flue = value_at(installation.modelled, "flue") or {}, installation.case.flue
    was, sections = model.get("outlet") or {}, model.get("chimney") or ()
    is_sure = "above_ridge_m" not in was.get("assumed", ()) and all(
        "rise_m" in section and "rise_m" not in section.get("assumed", ()) for section in sections
    )
    is_same = "ridge_height_m" in was and outlet.get("ridge_height_m") == was["ridge_height_m"]
    if not (flue and installation.place and sections and is_sure and is_same and "above_ridge_m" in was):
        return None
    return float(was["above_ridge_m"] + flue.chimney_rise_m - sum(section["rise_m"] for section in sections))


def _fall_in_the_model(outlet: Data, installation: Installation) -> float | None:
    """From the ridge down to the roof under the outlet, on a roof of any form that nobody has redrawn."""
    model = value_at(installation.modelled, OUTLET) or {}
    ridge, roof = model.get("above_ridge_m"), model.get("above_roof_m")
    is_same = installation.place and all(model.get(name) == outlet.get(name) for name in _SHAPE)
    is_sure = "above_ridge_m" not in model.get("assumed", ())
    return float(roof - ridge) if is_same and is_sure and ridge is not None and roof is not None else None
