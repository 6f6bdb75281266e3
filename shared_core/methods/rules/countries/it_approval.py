"""Italy: UNI 10683 for solid fuel, as makers and the trade quote it."""

from shared_core.methods.rules import provisions as rule
from shared_core.methods.rules.requirements import Source

UNI = Source("UNI 10683", "summary")

PROVISIONS = rule.Provisions(
    air=rule.Air(
        [
            rule.Inlet(UNI, frozenset({"pellet_stove"}), table=[(35, 80)], flue_share=0.5),
            rule.Inlet(UNI, frozenset({"stove", "solid_boiler"}), table=[(35, 100)], flue_share=0.5),
            rule.Inlet(UNI, frozenset({"insert", "open_fire"}), 200, flue_share=0.5),
        ]
    ),
    rooms=rule.Rooms(
        bars=[rule.Bar(UNI, ("bedroom", "bathroom", "garage"), rule.SOLID, "sealed")],
        unknown={
            **dict.fromkeys(
                ("living", "kitchen", "bedroom", "bathroom", "corridor", "plant_room"), rule.FLUID
            ),
            **dict.fromkeys(("garage", "stairwell", "loft"), rule.EVERY),
        },
    ),
    route=rule.Route(
        rule.SOLID,
        offsets=rule.Offsets(UNI, rule.SOLID, 45, 2),
        plan_length=(UNI, 4),  # Some makers print 2 m.
        sides=(UNI, 1.5),
    ),
    sharing=[rule.Sharing(UNI, rule.SOLID, most=1)],
)
