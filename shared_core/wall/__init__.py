"""Protection of the walls behind a fireplace, by IBP report GB 148/1999 (T 2919)."""

from shared_core.wall.advice import cures, dimensions
from shared_core.wall.checks import run

__all__ = ["cures", "dimensions", "run"]
