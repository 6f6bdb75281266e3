"""Germany: Saxony's Feuerungsverordnung, the model ordinance, and DIN V 18160-1 as the trade quotes it."""

from shared_core.methods.rules import provisions as rule
from shared_core.methods.rules.requirements import Source


def _saxon(paragraph: str) -> Source:
    return Source(f"SächsFeuVO § {paragraph}", "text")


_DIN = Source("DIN V 18160-1", "summary")
_TRADE = Source("Trade practice", "summary")

PROVISIONS = rule.Provisions(
    air=rule.Air(
        inlets=[rule.Inlet(_saxon("3"), rule.CLOSED | rule.FLUID, base_cm2=150, per_kw=[(50, 2)])],
        by_room=rule.ByRoom(_saxon("3 (1), (2)"), 4, 35, Source("MFeuV § 3", "summary"), 1.6),
        high_vent=rule.HighVent(_saxon("4 (4)"), 75, diverter_m3_per_kw=1),
        duct=_saxon("3 (6)"),
    ),
    extraction=[rule.Extraction(_saxon("4 (2)"), rule.EVERY, "guard")],
    rooms=rule.Rooms(
        bars=[
            rule.Bar(_saxon("4 (1)"), ("stairwell", "corridor"), unless="no_escape_route"),
            rule.Bar(_saxon("4 (1)"), ("garage",), unless="sealed_and_cool", figure=300),
        ],
        boiler_rooms=[
            rule.BoilerRoom(_saxon("6"), rule.SOLID, 50, least_m3=8),
            rule.BoilerRoom(_saxon("5 (1)"), rule.FLUID, 100),
        ],
    ),
    plate=rule.Plate(
        _saxon("4 (8)"), "opening", front=500, side=300, around_open_fire=(_saxon("4 (9)"), 800, 400)
    ),
    route=rule.Route(
        rule.EVERY,
        reach=rule.Reach(_saxon("7 (9)"), rule.EVERY, ("other_storey",)),
        offsets=rule.Offsets(_DIN, rule.EVERY, 30, 2, only_lined=True),
        fall=(_DIN, 3),
    ),
    ratings=[
        rule.Rating(_saxon("7 (7)"), rule.SOLID, 90),
        rule.Rating(
            _saxon("7 (5)"), rule.FLUID, 90, 30, "none_if_small", sleeve=(_saxon("7 (6)"), "plastic")
        ),
    ],
    cleaning=[
        rule.Openings(_DIN, rule.SOLID, 5, below_inlet_mm=200, sill_m=(0.4, 1.4), combustibles_mm=(400, 200)),
        rule.Openings(_DIN, rule.FLUID, 5, lower_reach_m=15, gentle_deg=30, sill_m=(0.4, 1.4)),
    ],
    support=rule.Support(steel=(_TRADE, 3)),
    terminal=rule.Terminal(
        Source("DVGW-TRGI", "summary"), above_ground=2, outputs_kw=(11, 28), sealed=_saxon("9 (2)")
    ),
    sharing=[
        rule.Sharing(_DIN, rule.EVERY, inlet_span_m=6.5, inlet_gap_m=0.5, natural_draught_only=True),
        rule.Sharing(_TRADE, rule.STOVES | {"insert"}, most=3),
        rule.Sharing(_TRADE, frozenset({"open_fire"}), most=1),
    ],
    alarm="none_asked",
)
