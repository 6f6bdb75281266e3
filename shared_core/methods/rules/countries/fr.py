"""France: the arrêté of 22 October 1969, for flues with natural draught."""

from math import inf

from shared_core.methods.rules.place import Place, above, demand_above, need_list, note_structures
from shared_core.methods.rules.plant import Plant
from shared_core.methods.rules.requirements import Ruling, Source
from shared_core.results.exhibits import step

NEARBY = Source("Arrêté du 22 octobre 1969, art. 18", "quoted")
ABOVE_M = 0.4
RADIUS_M = 8.0

SHALLOW = Source("Arrêté du 22 octobre 1969, art. 18", "summary")
SHALLOW_BELOW_DEG = 15.0
ABOVE_SHALLOW_ROOF_M = 1.2


def judge_outlet(place: Place, plant: Plant, ruling: Ruling) -> None:
    if plant.pressurised:
        ruling.skip("rules.outlet", "rules.fr.natural_draught_only")
        return
    # Of a ridge beyond the radius, only the slope within it counts.
    beyond = max((place.ridge_distance or 0) - RADIUS_M, 0.0)
    ridge = place.over_ridge("rules.outlet_above_ridge", NEARBY, ABOVE_M - beyond * place.slope)
    if beyond and place.pitch is None:
        ridge.limit, ridge.at_worst = -inf, ABOVE_M
    elif beyond:
        terms = {"a": place.ridge_distance or 0, "α": place.pitch or 0}
        formula = f"{ABOVE_M} − ({{a}} − {RADIUS_M:g}) · tan({{α}}°)"
        ridge.working = lambda: [*place.ridge_steps(), step("H_min", formula, terms, ridge.limit, "m", "")]
    ruling.demand(ridge)
    if place.pitch is None or place.pitch < SHALLOW_BELOW_DEG or place.is_flat:
        roof = place.over_roof("rules.outlet_above_roof", SHALLOW, ABOVE_SHALLOW_ROOF_M)
        if place.pitch is None:
            roof.value = place.above_ridge if roof.value is None else roof.value
            roof.limit, roof.at_worst = -inf, ABOVE_SHALLOW_ROOF_M
            roof.unknown = [*roof.unknown, *place.lacks("roof_pitch_deg")]
        ruling.demand(roof)
    for id, things in (
        ("rules.outlet_above_structure", place.structures()),
        ("rules.outlet_above_opening", place.openings()),
        ("rules.outlet_above_neighbour", place.neighbours()),
    ):
        demand_above(ruling, (above(id, NEARBY, x, ABOVE_M, RADIUS_M, edge_counts=False) for x in things))
    need_list(ruling, place, "neighbours", "rules.outlet_above_neighbour", NEARBY)
    note_structures(ruling, place, RADIUS_M)
    if place.is_flat:
        ruling.skip("rules.fr.parapet", "rules.skip.not_covered")
    if place.outlet.soft_roof:
        ruling.skip("rules.outlet_above_soft_roof", "rules.skip.not_covered")
