"""Tiled cookers and stoves: one method with two sets of figures."""

from shared_core.tiled.advice import cures, dimensions
from shared_core.tiled.checks import run

__all__ = ["cures", "dimensions", "run"]
