"""What the rules of an approval turn on."""

from collections.abc import Iterable
from typing import Protocol, TypeVar

from shared_core.case.tables.appliance import Appliance
from shared_core.case.tables.approval import Cleaning, Confirmed
from shared_core.case.tables.flue import Flue
from shared_core.case.tables.room import Hearth, Room
from shared_core.case.tables.root import Case
from shared_core.case.tables.site import Site
from shared_core.methods.approval.shape import as_laid
from shared_core.methods.rules import provisions, provisions_of, read_plant
from shared_core.results.reader import unwatched
from shared_core.results.sheet import Sheet

OUTPUT = "appliance.nominal.output_kw"
_NO_APPLIANCE, _NO_FLUE, _NO_SITE = Appliance(), Flue(), Site()
_NO_ROOM, _NO_HEARTH, _NO_CLEANING, _NO_WORD = Room(), Hearth(), Cleaning(), Confirmed()


class _ForSome(Protocol):
    @property
    def serves(self) -> provisions.Kinds: ...


Rule = TypeVar("Rule", bound=_ForSome)


class Said:
    """The tables whose keys count as read when they are read here."""

    def __init__(self, case: Case) -> None:
        self.site, self.appliance = case.site or _NO_SITE, case.appliance or _NO_APPLIANCE
        self.room, self.hearth = case.room or _NO_ROOM, case.hearth or _NO_HEARTH
        self.flue, self.cleaning = case.flue or _NO_FLUE, case.cleaning or _NO_CLEANING
        self.confirmed, self.boiler = case.confirmed or _NO_WORD, case.boiler


class Facts:
    """Outside `said`, reading a key does not answer for it: a bend may be counted and not calculated."""

    def __init__(self, case: Case, sheet: Sheet) -> None:
        self.said, self.sheet, self.case = Said(case), sheet, unwatched(case)
        self.appliance, self.flue = self.case.appliance or _NO_APPLIANCE, self.case.flue or _NO_FLUE
        self.room, self.way = self.case.room or _NO_ROOM, as_laid(self.flue)
        self.rules = self.said.site.rules
        self.provisions, self.plant = provisions_of(self.rules), read_plant(self.case, sheet.values)
        self.has_fuel, self.kind = self.plant.family is not None, self._kind()
        air = self.case.air_supply
        self.is_ducted = air is not None and (air.kind == "balanced" or air.has_duct)
        self.is_sealed = self.plant.room_sealed and not (air and air.kind == "room")
        self.is_natural = not self.plant.pressurised

    def _kind(self) -> provisions.Kind:
        appliance = self.appliance
        if not self.plant.burns_solid:
            return "gas" if self.plant.family == "gas" else "oil"
        if appliance.kind in ("open_fireplace", "fireplace_insert"):
            return "open_fire" if appliance.kind == "open_fireplace" else "insert"
        is_boiler = appliance.central_boiler
        if is_boiler or "boiler" in (appliance.typical or "") or (is_boiler is None and self._in_plant_room):
            return "solid_boiler"
        return "pellet_stove" if appliance.fuel == "wood_pellets" and not appliance.other_fuels else "stove"

    @property
    def _in_plant_room(self) -> bool:
        return self.room.use == "plant_room" and not self.appliance.is_tiled

    def serving(self, rules: Iterable[Rule | None]) -> list[Rule]:
        return [rule for rule in rules if rule and self.kind in rule.serves]

    @property
    def own_kw(self) -> float | None:
        """A tiled stove's is that of its fire, which burns far faster than the stove gives off its heat."""
        if self.appliance.kind == "tiled_stove":
            firing: float | None = self.sheet.values.get("stove", {}).get("firing_kw")
            return firing
        return self.plant.output_kw

    @property
    def total_kw(self) -> float | None:
        """Of all that draw the room's air."""
        return self.own_kw and self.own_kw + (self.said.room.other_output_kw or 0)

    @property
    def use(self) -> str | None:
        if self.is_use_guessed:
            return self.room.use
        boiler = self.case.boiler
        return self.said.room.use or ("living" if boiler and boiler.room == "living" else None)

    @property
    def is_use_guessed(self) -> bool:
        return "use" in (self.room.assumed or ())

    @property
    def is_usable_open(self) -> bool | None:
        return True if self.kind == "open_fire" else self.said.appliance.usable_open
