"""Switzerland: the fire insurers' guideline VKF 24-15, as Bern's fire authority explains it."""

from shared_core.methods.rules import provisions as rule
from shared_core.methods.rules.requirements import Source

_VKF = Source("VKF 24-15", "summary")

PROVISIONS = rule.Provisions(
    rooms=rule.Rooms(
        bars=[rule.Bar(_VKF, ("stairwell", "corridor"), unless="no_escape_route")],
        boiler_rooms=[rule.BoilerRoom(_VKF, rule.EVERY, 70)],
        unknown={"garage": rule.EVERY, "loft": rule.EVERY},
    ),
    ratings=[rule.Rating(_VKF, rule.EVERY, 60, in_one_dwelling="unknown")],
)
