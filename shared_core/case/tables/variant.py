"""Another way to build the chimney, kept beside the one that is checked."""

from shared_core.base import limits
from shared_core.case.tables.table import Table, key

VARIANTS = "variants"


class Variant(Table):
    """It names no section, and so holds whatever becomes of the chimney. What it leaves out stays."""

    name: str | None = key()
    diameter_mm: float | None = key(20, 5000)
    insulated: bool | None = key()
    construction: str | None = key(is_catalogued=True)
    rise_m: float | None = key(0.5, limits.FLUE_LENGTH_M)
