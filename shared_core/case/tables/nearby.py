"""Parts of the building near a flue."""

from shared_core.case.tables.table import Table, hidden, key

SEARCHED_MM = 600.0
"""A model is searched at least this far around its flue."""


class NearbyPart(Table):
    """A part of which the model does not say whether it burns."""

    name: str | None = key(role="note")
    element: str | None = hidden(role="note")
    distance_mm: float | None = key(0, 100_000, unread="list")
