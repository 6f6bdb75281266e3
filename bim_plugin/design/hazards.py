"""Windows, neighbours and structures that the user typed, carried from one outlet to another.

They were measured from an outlet, with no bearing. So each keeps its height, and is taken to lie where the
way from that first outlet brings it nearest.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from math import dist

from bim_plugin.ifc.geometry.boxes import Array
from shared_core.case.outlet import AROUND
from shared_core.case.paths import Data

_AS_WRITTEN_M = 0.005


@dataclass(frozen=True)
class Hazards:
    lists: Mapping[str, Sequence[Data]] = field(default_factory=dict)
    """By their key in `flue.outlet`. An empty one says that there are none but those of the model."""
    outlet: Sequence[float] | None = None
    """From which their figures count. Without one, they are taken as they stand."""

    @property
    def lacks_outlet(self) -> bool:
        return self.outlet is None and any(self.lists.values())

    def measured_from(self, outlet: Array) -> "Hazards":
        return replace(self, outlet=outlet.tolist())

    def at(self, outlet: Array) -> dict[str, list[Data]]:
        """As seen from this outlet."""
        now = outlet.tolist()
        return {
            name: [_seen(entry, AROUND[name], self.outlet or now, now) for entry in entries]
            for name, entries in self.lists.items()
        }

    def added_to(self, modelled: Data, outlet: Array) -> Data:
        """The table `flue.outlet` with them."""
        return modelled | {name: [*modelled.get(name, ()), *own] for name, own in self.at(outlet).items()}


def _seen(entry: Data, height: str, earlier: Sequence[float], now: Sequence[float]) -> Data:
    up = (now[2] - earlier[2]) * (1 if height == "below_outlet_m" else -1)
    seen = entry | ({height: round(entry[height] + up, 3)} if height in entry else {})
    if "distance_m" not in entry:
        return seen
    typed = entry.get("as_typed", ())
    # A distance that is no longer as it was carried over has been measured anew.
    if len(typed) != 4 or abs(_nearest(typed, earlier) - entry["distance_m"]) > _AS_WRITTEN_M:
        typed = [entry["distance_m"], entry.get(height, 0.0), round(earlier[0], 3), round(earlier[1], 3)]
    return seen | {"distance_m": _nearest(typed, now), "as_typed": typed}


def _nearest(typed: Sequence[float], outlet: Sequence[float]) -> float:
    return round(max(0.0, typed[0] - dist(typed[2:], outlet[:2])), 3)
