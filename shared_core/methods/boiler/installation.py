"""The article's rules for a condensing boiler's hydraulics, room and flue."""

from shared_core.case.tables.boiler import Boiler, Hydraulics
from shared_core.case.tables.flue import Flue
from shared_core.case.tables.root import Case
from shared_core.methods.rules import provisions_of
from shared_core.physics.ducts.shaft import carries_air, is_ventilated
from shared_core.physics.equations.fuels import FUELS
from shared_core.results.sheet import Sheet

_SMALL_KW = 50.0
_LEAST_FLOW_G_S_KW = 0.3
"""No gas or oil flame gives less flue gas (EN 13384-1, Table B.1), so a flow caps the output."""
_CLAUSE = "Egger, SBZ"
_RAISE_THE_RETURN = (
    "four_way_mixer", "bypass_valve", "overflow_valve", "three_way_thermostats", "buffer_tank",
    "low_loss_header",
)  # fmt: skip
_LIVED_IN = ("living", "kitchen", "bedroom", "bathroom")
_KEEP_A_LEAST_FLOW = ("bypass_valve", "overflow_valve", "buffer_tank")


def advise_on_hydraulics(hydraulics: Hydraulics, sheet: Sheet) -> None:
    """Warnings, never failures."""
    sheet.cite("boiler.edition")
    for part in _RAISE_THE_RETURN:
        if getattr(hydraulics, part):
            needed = hydraulics.needs_minimum_flow and part in _KEEP_A_LEAST_FLOW
            sheet.warn(f"boiler.hydraulics.{'needed' if needed else part}", f"boiler.hydraulics.{part}")


def raises_the_return(hydraulics: Hydraulics | None) -> bool:
    return hydraulics is not None and any(getattr(hydraulics, part) for part in _RAISE_THE_RETURN)


def air_opening_cm2(output_kw: float) -> float:
    """The article's 150 cm², and 2 cm² for each kW above 50 (Buderus, manual of the GB212).

    >>> air_opening_cm2(24), air_opening_cm2(60)
    (150.0, 170.0)
    """
    return 150.0 + 2 * max(0.0, output_kw - _SMALL_KW)


def check_arrangement(case: Case, sheet: Sheet) -> None:
    """In full once the case tells of the room; before that, only what it states against the rules."""
    boiler, flue = _with_the_rooms_keys(case, sheet), case.flue or Flue()
    balanced = is_balanced(case)
    room = _room(boiler, sheet) if not balanced else boiler.room
    if room or boiler.pressure_tight_connector is not None:
        sheet.cite("boiler.edition")
    # Only a condensing boiler wets a chimney and pushes its gas through the connector.
    condensing = _may_condense(case)
    pressure = sheet.need("flue.pressure", flue.pressure) if room else flue.pressure
    if room and condensing and pressure == "negative":
        _yes("boiler.wet_chimney", "flue.operation", flue.operation and flue.operation == "wet", sheet)
    tight = boiler.pressure_tight_connector
    asked = room == "other" and not balanced and condensing and pressure == "negative"
    if asked or (tight is not None and (condensing or pressure == "positive")):
        _yes("boiler.tight_connector", "boiler.pressure_tight_connector", tight, sheet)
    if balanced:
        if pressure == "positive" and condensing:
            _check_shaft(flue, False, sheet, only_housed=True)
        return
    if room == "living":
        _yes("boiler.concentric_connector", "boiler.concentric_connector", boiler.concentric_connector, sheet)
        _yes("boiler.interconnected_rooms", "boiler.interconnected_rooms", boiler.interconnected_rooms, sheet)
    elif room == "other":
        _check_opening(case, boiler, sheet)
    elif case.flue and not _has_national_rule(case):
        sheet.skip("boiler.air_opening", "boiler.no_room", "boiler.room")
    if pressure == "positive" and (room or condensing):
        _check_shaft(flue, room is not None, sheet)


def _may_condense(case: Case) -> bool:
    """Where that is not said, the table `boiler` or the flue's kind tells of it."""
    if case.appliance and case.appliance.condensing is not None:
        return case.appliance.condensing
    flue = vars(case.flue or Flue())
    return case.boiler is not None or flue["pressure"] == "positive" or flue["operation"] == "wet"


def _with_the_rooms_keys(case: Case, sheet: Sheet) -> Boiler:
    """The room's opening and use are the boiler's. A country's own rule goes before the article's."""
    boiler, room = case.boiler or Boiler(), case.room
    if room is None or is_balanced(case):
        return boiler
    opening, said = vars(room)["air_opening_cm2"], vars(boiler)
    use = None if room.element else vars(room)["use"]  # A model's name for a room asks for nothing.
    taken: dict[str, object] = {}
    if None not in (opening, said["air_opening_cm2"]) and opening != said["air_opening_cm2"]:
        path, other = "boiler.air_opening_cm2", "room.air_opening_cm2"
        sheet.ask(
            path, "boiler.two_figures", opening, value=said["air_opening_cm2"], other=other, own=opening
        )
    elif opening is not None and (said["room"] or not _has_national_rule(case)):
        taken["air_opening_cm2"] = room.air_opening_cm2
    if said["room"] and use and (said["room"] == "living") != (use in _LIVED_IN):
        sheet.ask(
            "boiler.room", "boiler.two_rooms", "living" if use in _LIVED_IN else "other", ("living", "other")
        )
    elif use == "living" and _may_condense(case):
        taken["room"] = room.use
    return boiler.model_copy(update=taken)


def _has_national_rule(case: Case) -> bool:
    inlets = provisions_of(case.site.rules if case.site else None).air.inlets
    fuel = FUELS.get((case.appliance and case.appliance.fuel) or "")
    kind = "gas" if fuel and fuel.family == "gas" else "oil"
    return any(kind in inlet.serves and "in_plant_room" not in inlet.only for inlet in inlets)


def _room(boiler: Boiler, sheet: Sheet) -> str | None:
    """An air opening alone tells of a room that nobody lives in."""
    if boiler.room:
        return boiler.room
    if (boiler.concentric_connector, boiler.interconnected_rooms) != (None, None):
        sheet.ask("boiler.room", "boiler.which_room", "living", choices=("living", "other"))
        return None
    return None if boiler.air_opening_cm2 is None else "other"


def _check_opening(case: Case, boiler: Boiler, sheet: Sheet) -> None:
    opening, output_kw = sheet.need("boiler.air_opening_cm2", boiler.air_opening_cm2), _greatest_output(case)
    if output_kw is None:
        nominal = case.appliance.nominal if case.appliance else None
        flow = nominal.mass_flow_g_s if nominal else None
        if flow and flow / _LEAST_FLOW_G_S_KW <= _SMALL_KW:
            output_kw = _SMALL_KW
        elif opening is not None and flow and opening >= air_opening_cm2(flow / _LEAST_FLOW_G_S_KW):
            output_kw = flow / _LEAST_FLOW_G_S_KW
    if output_kw is None:
        sheet.need("appliance.nominal.output_kw", None)
    else:
        sheet.values.setdefault("boiler", {})["air_opening_cm2"] = air_opening_cm2(output_kw)
    least = air_opening_cm2(output_kw or 0)
    if opening is None or (output_kw is None and opening >= least):
        sheet.incomplete("boiler.air_opening", "cm²", _CLAUSE)
    else:
        clause = f"{_CLAUSE}; Buderus GB212" if (output_kw or 0) > _SMALL_KW else _CLAUSE
        sheet.at_least("boiler.air_opening", opening, least, "cm²", clause)


def _greatest_output(case: Case) -> float | None:
    """With any of its fuels, or as measured."""
    appliance = case.appliance
    if not (appliance and appliance.nominal and appliance.nominal.output_kw):
        return None
    others = (*(other.nominal for other in appliance.other_fuels or ()), case.measured)
    return max([appliance.nominal.output_kw, *(load.output_kw or 0 for load in others if load)])


def needing_ventilation(flue: Flue, only_housed: bool) -> list[int]:
    """The chimney's sections indoors. Of a balanced flue, `only_housed` ones with no air around them."""
    return [
        position
        for position, section in enumerate(flue.chimney or ())
        if any(zone != "outdoor" for zone, _ in section.stretches())
        and (not only_housed or (section.shaft and not carries_air(section)))
    ]


def is_balanced(case: Case) -> bool:
    kind, sections = (
        case.air_supply.kind if case.air_supply else None,
        (case.flue and case.flue.chimney) or (),
    )
    return kind == "balanced" if kind else any(section.shaft and carries_air(section) for section in sections)


def _check_shaft(flue: Flue, required: bool, sheet: Sheet, only_housed: bool = False) -> None:
    sections = dict(enumerate(flue.chimney or ()))
    indoors = {n: is_ventilated(sections[n]) for n in needing_ventilation(flue, only_housed)}
    unknown = [
        f"flue.chimney.{n}.{'shaft.gap' if sections[n].shaft else 'ventilated_shaft'}"
        for n, ventilated in indoors.items()
        if ventilated is None
    ]
    if False in indoors.values() or (flue.chimney and not unknown and (indoors or required)):
        sheet.cite("boiler.edition")
        sheet.holds("boiler.ventilated_shaft", all(indoors.values()), _CLAUSE)
    elif unknown and required:
        sheet.missing += unknown
        sheet.incomplete("boiler.ventilated_shaft", "", _CLAUSE)
    elif unknown:
        sheet.skip("boiler.ventilated_shaft", "boiler.no_shaft", unknown[0])


def _yes(id: str, path: str, answer: bool | None, sheet: Sheet) -> None:
    if sheet.need(path, answer) is None:
        sheet.incomplete(id, "", _CLAUSE)
    else:
        sheet.holds(id, bool(answer), _CLAUSE)
