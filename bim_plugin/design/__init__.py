"""A building and a place enter; a proposed flue, as a discipline model of its own, and the roof map leave.

Start with `proposing`. The `brief` gathers what is known, what is `lasting` and what is taken over. In the
`house`, the `designer` tries each `appliance_position` with each of the `routes`, whose `layout` the core's
search sizes. `proving` adds the `fittings`, has the file written, and checks it like any other. `places` and
their `ranking` try points in the same way.
"""

from bim_plugin.design.mapping import roof_map
from bim_plugin.design.proposal import Place, Proposal, Refused
from bim_plugin.design.proposing import propose
from bim_plugin.design.solids import Solid

__all__ = ["Place", "Proposal", "Refused", "Solid", "propose", "roof_map"]
