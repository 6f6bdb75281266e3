"""England: Approved Document J as makers and installers quote it, and the Gas Safety Regulations."""

from math import inf

from shared_core.methods.rules import provisions as rule
from shared_core.methods.rules.requirements import Source


def _adj(part: str) -> Source:
    return Source(f"Approved Document J, {part}", "summary")


_TABLE_1, _GAS_AIR = _adj("Table 1"), _adj("diagram 32")
_GAS_SAFETY = Source("Gas Safety Regulations 1998, 30", "text")
_NHBC = Source("NHBC Standards 6.8", "summary")
_OPENINGS = ("window", "door", "air_inlet", "rooflight", "dormer_window")

PROVISIONS = rule.Provisions(
    air=rule.Air(
        [
            rule.Inlet(_TABLE_1, rule.CLOSED, per_kw=steps, only={"airtight": tight, "stabiliser": fitted})
            for tight, fitted, steps in (
                (False, False, [(5, 5.5)]),
                (True, False, [(0, 5.5)]),
                (False, True, [(0, 3), (5, 8.5)]),
                (True, True, [(0, 8.5)]),
            )
        ]
        + [
            rule.Inlet(_TABLE_1, frozenset({"open_fire"}), flue_share=0.5),
            rule.Inlet(_GAS_AIR, rule.GAS, per_kw=[(7, 5)], by_input=True, only={"airtight": False}),
            rule.Inlet(_GAS_AIR, rule.GAS, per_kw=[(0, 5)], by_input=True, only={"airtight": True}),
        ]
    ),
    extraction=[
        rule.Extraction(_adj("1.20"), rule.SOLID, "spillage_test"),
        rule.Extraction(_adj("1.20"), rule.GAS, "spillage_test", most_l_s=20),
    ],
    rooms=rule.Rooms(
        bars=[
            rule.Bar(_GAS_SAFETY, ("bathroom",), rule.GAS, "sealed"),
            rule.Bar(_GAS_SAFETY, ("bedroom",), rule.GAS, "sealed_or_small", figure=14),
        ],
        unknown={
            **dict.fromkeys(("garage", "stairwell", "loft"), rule.EVERY),
            **dict.fromkeys(("bedroom", "bathroom"), rule.SOLID | rule.OIL),
        },
    ),
    plate=rule.Plate(_adj("diagram 26"), "appliance", 225, 150, front_if_open=300, thickness=(12, 125)),
    route=rule.Route(
        rule.EVERY,
        reach=rule.Reach(_adj("2.14"), rule.SOLID, ("other_storey",)),
        offsets=rule.Offsets(_adj("1.48"), rule.EVERY, 45, 4),
        level_run=rule.LevelRun(_adj("diagram 15"), 150),
        bends=rule.Bends(_adj("1.49"), 4, 2),
        height=rule.Height(_NHBC, rule.SOLID - {"pellet_stove"}, 4.5),
        bores=[
            rule.Bore(_adj("Table 2"), rule.SOLID - {"pellet_stove"}, 150, 30, (125, 20), spigot=True),
            rule.Bore(_adj("Table 2"), frozenset({"pellet_stove"}), 0, spigot=True),
        ],
    ),
    ratings=[rule.Rating(_NHBC, rule.GAS, inf, in_one_dwelling="none", of_floors=True, only_masonry=True)],
    support=rule.Support(masonry=(Source("Approved Document A, 2D1", "summary"), 4.5)),
    terminal=rule.Terminal(
        _adj("diagram 34"),
        distances={
            **dict.fromkeys((*_OPENINGS, "corner", "boundary", "terminal"), 0.3),
            "gutter": 0.075,
            "drainpipe": 0.15,
            "eaves": 0.2,
            "facing_surface": 0.6,
            "facing_terminal": 1.2,
            "terminal_above": 1.5,
        },
        disputed={"corner": 0.025},
        above_ground=0.3,
        guard_below=2,
        fanned_only=True,
    ),
    sharing=[rule.Sharing(_NHBC, rule.SOLID, most=1)],
    alarm=rule.Alarm(_adj("2.34"), (1, 3)),
)
