"""A wall's distance against the clearances of the appliance's data sheet."""

from shared_core.case.tables.appliance import Appliance
from shared_core.case.tables.wall import Wall
from shared_core.methods.wall.fitness import burns
from shared_core.results.exhibits import Label, Step
from shared_core.results.sheet import Details, Sheet

_ID, _CLAUSE = "wall.clearance", "data sheet"


def by_side(appliance: Appliance) -> dict[str, float | None]:
    """A side without a figure of its own takes the general one."""
    stated = {
        "rear": appliance.clearance_rear_mm,
        "side": appliance.clearance_side_mm,
        "front": appliance.clearance_front_mm,
    }
    return {side: appliance.clearance_mm if least is None else least for side, least in stated.items()}


def is_stated(appliance: Appliance) -> bool:
    return any(least is not None for least in by_side(appliance).values())


def check(wall: Wall, appliance: Appliance, path: str, name: Label, sheet: Sheet) -> None:
    details = Details(subject=path, subject_label=name)
    distance = sheet.need(f"{path}.distance_mm", wall.distance_mm)
    least = None if distance is None else _least(wall, distance, appliance, path, name, sheet)
    if distance is None or least is None:
        sheet.incomplete(_ID, "mm", _CLAUSE, **details)
        return
    least += _protection_mm(wall, only_combustible=True)
    step = Step("Δ", "{s} − {s_min}", {"s": distance, "s_min": least}, distance - least, "mm")
    details["working"] = lambda: [step]
    sheet.at_least(_ID, distance, least, "mm", _CLAUSE, **details)


def ask_if_too_tight(wall: Wall, path: str, name: Label, sheet: Sheet) -> None:
    """The protection stands in the gap. No gap at all says that it counts as part of the appliance."""
    if wall.distance_mm and wall.distance_mm < (thickness := _protection_mm(wall)):
        figures = {"name": name, "distance": wall.distance_mm, "thickness": thickness}
        sheet.ask(f"{path}.distance_mm", "wall.no_room", thickness, (), **figures)


def _protection_mm(wall: Wall, only_combustible: bool = False) -> float:
    layers = (layer for layer in (wall.insulation, wall.lining) if layer)
    return sum(layer.thickness_mm or 0 for layer in layers if not only_combustible or burns(layer))


def _least(
    wall: Wall, distance: float, appliance: Appliance, path: str, name: Label, sheet: Sheet
) -> float | None:
    """The wall's side is asked for only where it decides."""
    sides = by_side(appliance)
    known = {side: least for side, least in sides.items() if least is not None}
    if not known:
        return sheet.need("appliance.clearance_mm", None)
    if wall.side:
        return sheet.need(f"appliance.clearance_{wall.side}_mm", sides[wall.side])
    if len(known) == len(sides) and not min(known.values()) <= distance < max(known.values()):
        return max(known.values()) if distance >= max(known.values()) else min(known.values())
    sheet.ask(f"{path}.side", "wall.which_side", next(iter(known)), choices=tuple(sides), name=name)
    return None
