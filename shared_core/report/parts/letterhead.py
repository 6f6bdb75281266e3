"""The firm that hands the report over."""

from typing import NamedTuple


class Letterhead(NamedTuple):
    name: str = ""
    address: str = ""
    contact: str = ""
    logo: bytes | None = None
    """A PNG or a JPEG."""
