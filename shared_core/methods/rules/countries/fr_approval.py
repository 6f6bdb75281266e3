"""France: the arrêtés of 1969, 1977, 1986 and 2009, and NF DTU 24.1 as the trade quotes it."""

from shared_core.methods.rules import provisions as rule
from shared_core.methods.rules.requirements import Source


def _arrete(of: str) -> Source:
    return Source(f"Arrêté du {of}", "text")


_DTU = Source("NF DTU 24.1", "summary")
_INSERT: rule.Kinds = frozenset({"insert"})
_OF_2009 = rule.CLOSED | rule.OIL
"""That arrêté covers neither gas nor open fires, nor sealed appliances."""
_ART_2, _ART_3, _ART_4 = (_arrete(f"23 février 2009, art. {number}") for number in (2, 3, 4))
_ART_6 = _arrete("22 octobre 1969, art. 6")
_COLLECTIVE = _arrete("22 octobre 1969, art. 8 à 13")
_FOR_INSERTS = [(8, 50), (16, 70), (70, 100)]
_WINDOWS = ("window", "door", "rooflight", "dormer_window")

PROVISIONS = rule.Provisions(
    air=rule.Air(
        inlets=[
            rule.Inlet(_ART_4, _OF_2009 - _INSERT, table=[(25, 50), (35, 70), (50, 100), (70, 150)]),
            rule.Inlet(_ART_3, _INSERT, table=_FOR_INSERTS, flue_share=0.25, only={"usable_open": False}),
            rule.Inlet(_ART_3, _INSERT, 200, table=_FOR_INSERTS, flue_share=0.25, only={"usable_open": True}),
        ],
        high_vent=rule.HighVent(_ART_4, 100),
        duct=_ART_2,
        ventilation=_ART_2,
    ),
    extraction=[
        rule.Extraction(
            _arrete("23 février 2009, art. 5"), _OF_2009, "shut_door_and_duct", natural_draught_only=True
        )
    ],
    route=rule.Route(
        rule.EVERY,
        reach=rule.Reach(
            _arrete("23 février 2009, art. 10"), _OF_2009, ("other_room", "other_storey"), also_sealed=False
        ),
        offsets=rule.Offsets(
            _arrete("22 octobre 1969, art. 17"), rule.EVERY, 20, 2, when_short=(45, 5), metal_deg=45
        ),
        turns=[rule.Turns(_DTU, _INSERT, 90), rule.Turns(_DTU, rule.EVERY - _INSERT, 180)],
        fall=(Source("NF DTU 24.1 P1-1-2, 6.1.2", "text"), 3),
        bores=[rule.Bore(_DTU, _INSERT, 150), rule.Bore(_DTU, frozenset({"open_fire"}), 180)],
        sides=(_ART_6, 1.6),
        constant=_ART_6,
    ),
    ratings=[
        rule.Rating(
            _arrete("31 janvier 1986, art. 45"),
            rule.EVERY,
            60,
            in_one_dwelling="none",
            of_floors=True,
            sleeve=(_DTU, "metal"),
        )
    ],
    terminal=rule.Terminal(
        _arrete("2 août 1977, art. 18 IV"),
        distances={**dict.fromkeys(_WINDOWS, 0.4), "air_inlet": 0.6},
        guard_below=1.8,
    ),
    sharing=[
        rule.Sharing(_COLLECTIVE, frozenset({"open_fire"}), most=1),
        rule.Sharing(_COLLECTIVE, _OF_2009, 5, inlet_gap_m=2, least_levels=4, natural_draught_only=True),
    ],
    alarm="none_asked",
)
