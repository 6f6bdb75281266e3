"""Protection of the walls behind a fireplace, by IBP report GB 148/1999 (T 2919).

Walls with their protection enter; their temperatures and distances leave as checks. Start with `checks`.
"""

from shared_core.methods.wall.advice import cures, dimensions
from shared_core.methods.wall.catalogue import WALLS
from shared_core.methods.wall.checks import run
from shared_core.methods.wall.steady import resistance_from_u_value

__all__ = ["WALLS", "cures", "dimensions", "resistance_from_u_value", "run"]
