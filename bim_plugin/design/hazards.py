"""Windows, neighbours and structures that the user typed, carried from one outlet to another.

They were measured from an outlet, with no bearing. So each keeps its height, and is taken to lie where the
move brings it nearest.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from math import dist

from bim_plugin.ifc.geometry.boxes import Array
from shared_core.case.paths import Data

LISTS = ("openings", "neighbours", "structures")
_WITH_THE_OUTLET = {"below_outlet_m": 1, "above_outlet_m": -1}


@dataclass(frozen=True)
class Hazards:
    lists: Mapping[str, Sequence[Data]] = field(default_factory=dict)
    """By their key in `flue.outlet`. An empty one says that there are none but those of the model."""
    outlet: Sequence[float] | None = None
    """From which they were measured. Without one, they are taken as they stand."""

    @property
    def lacks_outlet(self) -> bool:
        return self.outlet is None and any(self.lists.values())

    def measured_from(self, outlet: Array) -> "Hazards":
        return replace(self, outlet=outlet.tolist())

    def at(self, outlet: Array) -> dict[str, list[Data]]:
        """As seen from this outlet."""
        earlier = self.outlet or outlet.tolist()
        moved, up = dist(earlier[:2], outlet[:2].tolist()), float(outlet[2]) - earlier[2]

        def seen(entry: Data) -> Data:
            changes = {"distance_m": -moved} | {name: sign * up for name, sign in _WITH_THE_OUTLET.items()}
            figures = {name: round(entry[name] + by, 3) for name, by in changes.items() if name in entry}
            return entry | figures | ({"distance_m": 0.0} if figures.get("distance_m", 0) < 0 else {})

        return {name: [seen(entry) for entry in entries] for name, entries in self.lists.items()}

    def added_to(self, modelled: Data, outlet: Array) -> Data:
        """The table `flue.outlet` with them."""
        return modelled | {name: [*modelled.get(name, ()), *own] for name, own in self.at(outlet).items()}
