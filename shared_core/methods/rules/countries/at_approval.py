"""Austria: the OIB guidelines 2 and 3, as authorities and sweeps quote them."""

from shared_core.methods.rules import provisions as rule
from shared_core.methods.rules.requirements import Source

_BOILER_ROOM_AIR = Source("OIB 3, 10.1.3", "summary")
_PLANT = {"in_plant_room": True}

PROVISIONS = rule.Provisions(
    air=rule.Air(
        [
            rule.Inlet(_BOILER_ROOM_AIR, rule.CLOSED, 400, per_kw=[(0, 4)], only=_PLANT),
            rule.Inlet(_BOILER_ROOM_AIR, rule.GAS, 400, per_kw=[(0, 4)], only=_PLANT | {"fanned": False}),
            rule.Inlet(_BOILER_ROOM_AIR, rule.GAS, 400, per_kw=[(0, 2)], only=_PLANT | {"fanned": True}),
            rule.Inlet(_BOILER_ROOM_AIR, rule.OIL, 400, per_kw=[(0, 2)], only=_PLANT),
        ]
    ),
    rooms=rule.Rooms(
        bars=[
            rule.Bar(Source("OIB 2, 3.7.1", "summary"), ("stairwell", "corridor"), unless="no_escape_route"),
            rule.Bar(Source("OIB 2, 3.7.1", "summary"), ("loft",)),
        ],
        boiler_rooms=[rule.BoilerRoom(Source("OIB 2, 3.9.4", "summary"), rule.EVERY, 50)],
        # An automatically fed boiler needs a boiler room unless its hopper or its house is small.
        unknown={"garage": rule.EVERY}
        | dict.fromkeys(("living", "kitchen", "bedroom", "bathroom"), frozenset({"solid_boiler"})),
    ),
    sharing=[
        rule.Sharing(Source("OIB 3, 5.6", "summary"), rule.EVERY, inlet_gap_m=0.3, within_one_storey=True)
    ],
)
