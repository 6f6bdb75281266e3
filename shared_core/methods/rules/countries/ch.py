"""Switzerland: the federal office's recommendations on chimney heights (BAFU, 2018), for small wood fires."""

from math import inf

from shared_core.methods.rules.place import PATH, Place, above, demand_above, need_list, note_structures
from shared_core.methods.rules.plant import OUTPUT, Plant
from shared_core.methods.rules.requirements import Practice, Ruling, Source, StoveDistances

SOURCE = Source("BAFU, Kamin-Empfehlungen 2018, 3.2", "summary")
UP_TO_INPUT_KW = 70
ABOVE_M = 0.5
ABOVE_FLAT_ROOF_M = 1.5
ABOVE_TERRACE_M = 2.0
NEIGHBOUR_RADIUS_M = 10.0

PRACTICE = Practice(
    stove_distances=StoveDistances(
        Source("VKF 24-15, 3.11", "summary"), ((100, 100.0), (200, 200.0), (400, 400.0)), glass_mm=800.0
    )
)


def judge_outlet(place: Place, plant: Plant, ruling: Ruling) -> None:
    if not _is_covered(plant, ruling):
        return
    ruling.demand(place.over_ridge("rules.outlet_above_ridge", SOURCE, ABOVE_M))
    if place.is_flat or (place.pitch is None and place.form is None) or place.outlet.walked_on:
        _above_flat_roof(place, ruling)
    id = "rules.outlet_above_structure"
    # Any part of the building counts, however far away.
    demand_above(
        ruling, (above(id, SOURCE, x._replace(distance_m=0), ABOVE_M, 0) for x in place.structures())
    )
    note_structures(ruling, place, NEIGHBOUR_RADIUS_M)
    id, demands = "rules.outlet_above_neighbour", []
    for obstacle, neighbour in zip(place.neighbours(), place.outlet.neighbours or (), strict=True):
        is_higher = (neighbour.above_outlet_m or 0) + (place.above_ridge or 0) > 0
        least = ABOVE_FLAT_ROOF_M if is_higher and neighbour.roof_form == "flat" else ABOVE_M
        demands.append(above(id, SOURCE, obstacle, least, NEIGHBOUR_RADIUS_M))
    demand_above(ruling, demands)
    need_list(ruling, place, "neighbours", id, SOURCE)
    if place.outlet.soft_roof:
        ruling.leave("rules.outlet_above_soft_roof", "rules.skip.not_covered")


def _is_covered(plant: Plant, ruling: Ruling) -> bool:
    if plant.family != "wood":
        ruling.leave("rules.outlet", "rules.ch.wood_only", limit=UP_TO_INPUT_KW)
        return False
    greatest = plant.greatest_input_kw
    least = greatest if plant.efficiency_percent else plant.output_kw
    if least and least > UP_TO_INPUT_KW:
        ruling.leave("rules.outlet", "rules.ch.wood_only", limit=UP_TO_INPUT_KW)
        return False
    if greatest is None or greatest > UP_TO_INPUT_KW:
        # A larger plant needs more, never less.
        path = OUTPUT if greatest is None else "appliance.nominal.efficiency_percent"
        ruling.skip("rules.ch.large_plant", "rules.ch.input_unknown", path, limit=UP_TO_INPUT_KW)
    return True


def _above_flat_roof(place: Place, ruling: Ruling) -> None:
    walked_on = place.outlet.walked_on
    least = ABOVE_TERRACE_M if walked_on else ABOVE_FLAT_ROOF_M
    roof = place.over_roof("rules.outlet_above_roof", SOURCE, least)
    if roof.value is None:
        roof.value = place.above_ridge
    if not (place.is_flat or walked_on):
        roof.limit, roof.at_worst, roof.unknown = -inf, least, place.lacks("above_ridge_m", "roof_pitch_deg")
    elif walked_on is None and (roof.value or 0) < ABOVE_TERRACE_M:
        ruling.skip("rules.ch.terrace", "rules.ch.not_walked_on", f"{PATH}.walked_on", limit=ABOVE_TERRACE_M)
    ruling.demand(roof)
