"""A building and a place enter; a proposed flue, as a discipline model of its own, and the roof map leave.

Start with `proposal`. `brief` gathers what is known and what is taken over, `appliance_position` finds the
appliance's place, `chimney_position` the chimney's among the `obstacles`, and a `layout` is the way that the
core's search tries. `writing` makes the file, which is then read and checked like any other.
"""

from bim_plugin.design.mapping import roof_map, with_roof_map
from bim_plugin.design.proposal import Proposal, propose
from bim_plugin.design.solids import Solid

__all__ = ["Proposal", "Solid", "propose", "roof_map", "with_roof_map"]
