"""What each wall is judged by: the appliance's surface, the wall's protection, or its distance."""

from typing import Any

from shared_core.case.tables.appliance import Appliance
from shared_core.case.tables.root import Case
from shared_core.case.tables.wall import Wall
from shared_core.methods.wall import clearance, hand_built, protection
from shared_core.methods.wall.fitness import burns
from shared_core.methods.wall.hand_built import Stove
from shared_core.methods.wall.surroundings import Near, around
from shared_core.results.sheet import Sheet


def run(case: Case, sheet: Sheet) -> None:
    appliance, stove = case.appliance or Appliance(), hand_built.stove_of(case)
    has_clearance = clearance.is_stated(appliance) or appliance.clearance_masonry_mm is not None
    sheet.values["walls"], keeping, shielded = [], [], []
    for wall, near in zip(case.walls or (), around(case), strict=False):
        values: dict[str, Any] = {"name": wall.name}
        sheet.values["walls"].append(values)
        if hand_built.is_cool(near) and not (wall.schedule or wall.substitutes):
            hand_built.check_cool_surface(near, sheet)
        elif _is_protected(near, wall, appliance, stove):
            protection.check(near, wall, stove is not None, values, sheet)
            clearance.ask_if_too_tight(wall, near.path, near.label, sheet)
        else:
            keeping.append(near.path)
            continue
        shielded.append(near.path)
        if has_clearance or (stove and stove.faces_glass(near) and near.burning != "non_combustible"):
            keeping.append(near.path)
        elif wall.distance_mm is not None and not stove:
            sheet.leave("clearances", "wall.clearance", "wall.no_clearance", "appliance.clearance_mm")
    clearance.check(case, keeping, shielded, sheet)


def _is_protected(near: Near, wall: Wall, appliance: Appliance, stove: Stove | None) -> bool:
    """Whether its temperature is calculated."""
    if appliance.is_built_in or wall.hot_face_coefficients or wall.hot_face_points:
        return True
    has_clearance, is_insulated = clearance.is_stated(appliance), wall.insulation is not None
    if wall.distance_mm is None:
        return is_insulated or not (has_clearance or (stove and not wall.surface_c))
    if wall.surface_c and (wall.schedule or wall.substitutes):
        return True
    if not stove:
        return bool(wall.surface_c) and (is_insulated or not has_clearance)
    if all(clearance.by_side(appliance)[side] is not None for side in near.sides):
        return is_insulated and bool(wall.surface_c)
    least = stove.least_mm(near, "rear")
    if near.burning == "non_combustible" or (least is not None and wall.distance_mm >= least):
        return False
    if is_insulated or (wall.lining and not burns(wall.lining)):
        return True
    return least is None and bool(wall.surface_c) and wall.distance_mm < hand_built.CLOSE_MM
