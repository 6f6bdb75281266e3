"""The floor under and before an appliance for solid fuel."""

from shared_core.case.tables.room import Hearth
from shared_core.methods.approval.facts import Facts
from shared_core.methods.approval.point import MAKER, Point, hazard
from shared_core.methods.rules import provisions, provisions_of
from shared_core.text import Message

FLOOR = "room.floor_combustible"
_WAYS = ("front", "side")
Limits = dict[str, tuple[float, provisions.Source | str]]


def judge(facts: Facts) -> None:
    point, plate = Point(facts, "hearth"), facts.provisions.plate
    if not facts.plant.burns_solid:
        point.waive("no_embers")
        return
    if plate and plate.around_open_fire and facts.kind == "open_fire":
        _around_open_fire(point, *plate.around_open_fire)
    if facts.said.room.floor_combustible is False:
        point.holds("floor", True, plate.source if plate else "Stated")
    elif limits := limits_for(facts):
        _judge_reach(point, limits, plate)
    else:
        makers = (f"appliance.hearth_{way}_mm" for way in _WAYS)
        point.unruled(_hazard(facts), *([FLOOR] if facts.room.floor_combustible is None else makers))


def limits_for(facts: Facts) -> Limits:
    """The rule's or the maker's, whichever is more."""
    limits: Limits = {}
    if plate := facts.provisions.plate:
        front = (facts.is_usable_open and plate.front_if_open) or plate.front
        limits = {"front": (front, plate.source), "side": (plate.side, plate.source)}
    for way in _WAYS:
        makers = getattr(facts.said.appliance, f"hearth_{way}_mm")
        if makers is not None and (way not in limits or makers > limits[way][0]):
            limits[way] = makers, MAKER
    return limits


def _judge_reach(point: Point, limits: Limits, plate: provisions.Plate | None) -> None:
    facts, hearth = point.facts, point.facts.case.hearth or Hearth()
    burns, doubted = facts.room.floor_combustible, hearth.assumed or ()
    reach: dict[str, float | None] = {way: getattr(hearth, f"{way}_mm") for way in limits}
    short = [way for way, mm in reach.items() if mm is not None and mm < limits[way][0]]
    figures = {way: limits[way][0] if way in limits else 0 for way in _WAYS}
    origin = Message(f"approval.hearth.from.{plate.measured_from if plate else 'maker'}")
    needed = Message("approval.hearth.needed", None, origin=origin, **figures)
    if burns is None and short:
        point.ask(short[0], limits[short[0]][1], FLOOR, hazard("short_plate", needed=needed), True)
        return
    if burns is None and None in reach.values():
        unknown = (f"hearth.{way}_mm" for way, mm in reach.items() if mm is None and any(reach.values()))
        point.leave("floor", FLOOR, *unknown)
        return
    is_short = any(f"{way}_mm" not in doubted for way in short)
    for way, (limit, source) in limits.items():
        mm, name = reach[way], f"{way}_mm"
        if mm is not None and not (way in short and name in doubted):
            point.at_least(
                way, mm if name in doubted else getattr(facts.said.hearth, name), limit, "mm", source
            )
        elif not is_short:
            is_told = way == "side" and reach.get("front", 0) is None
            shown = (
                _floor(facts) if is_told else hazard("floor_and_plate", floor=_floor(facts), needed=needed)
            )
            point.ask(way, source, f"hearth.{name}", shown, mm or 0)
    is_for_closed = plate and plate.front <= (reach["front"] or 0) < (plate.front_if_open or 0)
    if is_for_closed and facts.is_usable_open is None:
        point.skip("if_open", "taken_as_closed", "appliance.usable_open")
    if plate and plate.thickness and not short and None not in reach.values():
        _judge_thickness(point, plate.source, *plate.thickness)


def _judge_thickness(point: Point, source: provisions.Source, if_cool: float, if_hot: float) -> None:
    said = point.facts.said
    thickness = said.hearth.thickness_mm
    is_cool = False if point.facts.kind == "open_fire" else said.appliance.cool_hearth
    if thickness is None:
        point.skip("thickness", "thickness", "hearth.thickness_mm", cool=if_cool, hot=if_hot)
    elif is_cool is None and if_cool <= thickness < if_hot:
        point.leave(Message("approval.why.thickness", cool=if_cool, hot=if_hot), "appliance.cool_hearth")
    else:
        limit = if_cool if is_cool or (is_cool is None and thickness < if_cool) else if_hot
        point.at_least("thickness", thickness, limit, "mm", source)


def _around_open_fire(point: Point, source: provisions.Source, bare: float, shielded: float) -> None:
    hearth = point.facts.said.hearth
    if hearth.open_fire_clear_mm is None:
        point.leave(Message("approval.why.around_open_fire", least=bare), "hearth.open_fire_clear_mm")
    else:
        point.at_least(
            "around", hearth.open_fire_clear_mm, shielded if hearth.shielded else bare, "mm", source
        )


def _floor(facts: Facts) -> Message:
    name = facts.room.floor
    return hazard("named_floor", name=name) if name else hazard("floor")


def _hazard(facts: Facts) -> Message | None:
    """A floor that burns, under no plate or one that is smaller than even England asks."""
    hearth, least = facts.case.hearth, facts.room.floor_combustible and provisions_of("england").plate
    if not least or (
        hearth and (hearth.front_mm or 0) >= least.front and (hearth.side_mm or 0) >= least.side
    ):
        return None
    return hazard("bare_floor", floor=_floor(facts))
