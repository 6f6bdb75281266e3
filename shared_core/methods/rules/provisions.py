"""The forms in which a country states what an approval asks. They are data, which `methods/approval` applies.

What a country leaves out is a rule that we do not hold, and so is for the maker or the user to settle.
"""

from collections.abc import Mapping, Sequence
from math import inf
from typing import Literal, NamedTuple

from shared_core.methods.rules.requirements import Source as Source

Kind = Literal["stove", "pellet_stove", "insert", "open_fire", "solid_boiler", "oil", "gas"]
Kinds = frozenset[Kind]
STOVES: Kinds = frozenset({"stove", "pellet_stove"})
CLOSED: Kinds = STOVES | {"insert", "solid_boiler"}
SOLID: Kinds = CLOSED | {"open_fire"}
GAS: Kinds = frozenset({"gas"})
OIL: Kinds = frozenset({"oil"})
FLUID = GAS | OIL
EVERY = SOLID | FLUID
Steps = Sequence[tuple[float, float]]


class Inlet(NamedTuple):
    """The free area to the outside in cm²: the greatest that any of its figures gives."""

    source: Source
    serves: Kinds
    least_cm2: float = 0
    base_cm2: float = 0
    per_kw: Steps = ()
    """From which output on how much is added to `base_cm2` for each kW."""
    table: Steps = ()
    """Up to which output how much. It covers no greater one."""
    flue_share: float = 0
    """Of the flue's area, or of an open fire's throat."""
    by_input: bool = False
    only: Mapping[str, object] = {}
    """What must hold for it: `airtight`, `stabiliser`, `usable_open`, `fanned` or `in_plant_room`."""


class ByRoom(NamedTuple):
    """The proofs that a room draws enough air without an opening. Each state takes one of the two."""

    volume: Source
    m3_per_kw: float
    up_to_kw: float
    flow: Source
    m3_h_per_kw: float


class HighVent(NamedTuple):
    source: Source
    area_cm2: float
    diverter_m3_per_kw: float | None = None
    """If given, only gas with a draught diverter in less room needs it. Else boilers and windowless rooms."""


class Air(NamedTuple):
    inlets: Sequence[Inlet] = ()
    by_room: ByRoom | None = None
    high_vent: HighVent | None = None
    duct: Source | None = None
    """What lets a duct to the appliance stand in for the inlet. Without it, the duct counts by its area."""
    ventilation: Source | None = None
    """Likewise a ventilation of the whole dwelling."""


class Extraction(NamedTuple):
    """What admits a hood or fan beside an appliance that draws room air."""

    source: Source
    serves: Kinds
    admitted_by: Literal["guard", "spillage_test", "shut_door_and_duct"]
    most_l_s: float | None = None
    natural_draught_only: bool = False


class Bar(NamedTuple):
    """Rooms in which an appliance may not stand."""

    source: Source
    uses: Sequence[str]
    serves: Kinds = EVERY
    unless: Literal["no_escape_route", "sealed", "sealed_and_cool", "sealed_or_small"] | None = None
    figure: float = 0
    """The hottest surface in °C that is cool, or the greatest gross input in kW that is small."""


class BoilerRoom(NamedTuple):
    source: Source
    serves: Kinds
    above_kw: float
    least_m3: float = 0


class Rooms(NamedTuple):
    bars: Sequence[Bar]
    boiler_rooms: Sequence[BoilerRoom] = ()
    unknown: Mapping[str, Kinds] = {}
    """The uses of which we do not know whether they are barred for these appliances."""


class Plate(NamedTuple):
    """In mm, over a floor that burns."""

    source: Source
    measured_from: Literal["opening", "appliance"]
    front: float
    side: float
    front_if_open: float | None = None
    thickness: tuple[float, float] | None = None
    """If the hearth stays within 100 °C, and if not."""
    around_open_fire: tuple[Source, float, float] | None = None
    """To what burns above and beside its opening: bare, and behind a ventilated shield."""


class Offsets(NamedTuple):
    """Of a chimney with natural draught."""

    source: Source
    serves: Kinds
    most_deg: float
    most_bends: int
    only_lined: bool = False
    """It is known only of chimneys of three shells."""
    when_short: tuple[float, float] | None = None
    """The angle that a smooth flue may have if it is lower than so many metres."""
    metal_deg: float | None = None
    """What another reading allows to metal."""


class LevelRun(NamedTuple):
    """No part of the flue is flatter than its offsets may be, but for a stub from a rear outlet."""

    source: Source
    stub_mm: float


class Bends(NamedTuple):
    """Of connector and chimney together. A right angle counts as two."""

    source: Source
    most: int
    between_openings: int


class Turns(NamedTuple):
    """Of the connector, without its tee."""

    source: Source
    serves: Kinds
    most_deg: float


class Bore(NamedTuple):
    source: Source
    serves: Kinds
    least_mm: float
    up_to_kw: float = inf
    if_exempt: tuple[float, float] | None = None
    """The bore for smokeless fuel or an exempt stove, and the output up to which it holds."""
    spigot: bool = False
    """Whether it may never be narrower than the appliance's outlet."""


class Height(NamedTuple):
    """From the appliance to the outlet. A lower flue that passes the calculation is asked about."""

    source: Source
    serves: Kinds
    least_m: float


class Reach(NamedTuple):
    source: Source
    serves: Kinds
    barred: Sequence[str]
    """Choices of `flue.connector_reaches`."""
    also_sealed: bool = True


class Route(NamedTuple):
    serves: Kinds
    reach: Reach | None = None
    offsets: Offsets | None = None
    level_run: LevelRun | None = None
    bends: Bends | None = None
    turns: Sequence[Turns] = ()
    fall: tuple[Source, float] | None = None
    """Of a wet connector towards its boiler, in per cent."""
    plan_length: tuple[Source, float] | None = None
    """The connector's greatest length in plan."""
    height: Height | None = None
    bores: Sequence[Bore] = ()
    sides: tuple[Source, float] | None = None
    """The greatest ratio of a bore's sides."""
    constant: Source | None = None


class Rating(NamedTuple):
    """The fire resistance of a chimney or its shaft between storeys."""

    source: Source
    serves: Kinds
    minutes: float
    in_small_buildings: float | None = None
    """In the building classes 1 and 2."""
    in_one_dwelling: Literal["same", "none", "none_if_small", "unknown"] = "same"
    of_floors: bool = False
    """No more than the floors have that it crosses."""
    only_masonry: bool = False
    sleeve: tuple[Source, Literal["plastic", "metal"]] | None = None
    """What a pipe of this kind needs where it needs no rating."""


class Openings(NamedTuple):
    """For cleaning."""

    source: Source
    serves: Kinds
    reach_m: float
    """From the highest opening to the outlet, unless it is swept from above."""
    below_inlet_mm: float | None = None
    lower_reach_m: float | None = None
    """From the lower one, if the flue has no more than one gentle offset."""
    gentle_deg: float | None = None
    sill_m: tuple[float, float] | None = None
    combustibles_mm: tuple[float, float] | None = None
    """Bare, and behind a shield."""


class Support(NamedTuple):
    steel: tuple[Source, float] | None = None
    """The free height in m where the maker's is not known."""
    masonry: tuple[Source, float] | None = None
    """The free height in widths."""


class Terminal(NamedTuple):
    """Of gas in a wall. Lengths in m."""

    source: Source
    distances: Mapping[str, float] = {}
    """By the kind of an opening or a structure; with none, they are not at hand."""
    disputed: Mapping[str, float] = {}
    """What some makers allow in their place."""
    above_ground: float | None = None
    guard_below: float | None = None
    outputs_kw: tuple[float, float] | None = None
    """Of heating and of hot water."""
    sealed: Source | None = None
    """What admits only room-sealed appliances. Without it, others are not covered."""
    fanned_only: bool = False


class Sharing(NamedTuple):
    source: Source
    serves: Kinds
    most: int | None = None
    inlet_span_m: float | None = None
    inlet_gap_m: float | None = None
    least_levels: int | None = None
    within_one_storey: bool = False
    """Unless it is room-sealed."""
    natural_draught_only: bool = False


class Alarm(NamedTuple):
    source: Source
    distance_m: tuple[float, float]


class Provisions(NamedTuple):
    air: Air = Air()
    extraction: Sequence[Extraction] = ()
    rooms: Rooms | None = None
    plate: Plate | None = None
    route: Route | None = None
    ratings: Sequence[Rating] = ()
    cleaning: Sequence[Openings] = ()
    support: Support = Support()
    terminal: Terminal | None = None
    sharing: Sequence[Sharing] = ()
    alarm: Alarm | Literal["none_asked"] | None = None
