"""The project and the place where it stands."""

from typing import Literal

from shared_core.case.tables.table import Table, hidden, key, rare

RuleSetName = Literal["de", "fr", "ch", "england", "at", "it"]


class ProjectInfo(Table):
    name: str | None = key()
    address: str | None = key()
    owner: str | None = key()
    author: str | None = key()
    date: str | None = rare()


class Storey(Table):
    name: str | None = key()
    elevation_m: float | None = key(-10_000, 10_000)


class Site(Table):
    altitude_m: float | None = key(-450, 5000, unread="list")
    coastal: bool | None = key(unread="list")
    wind_pressure_pa: float | None = rare(0, 500, unread="list")
    rules: RuleSetName | None = key(unread="list")
    suggested_rules: RuleSetName | None = hidden(unread="list")
    existing_plant: bool | None = rare(unread="list")
    building_class: int | None = rare(1, 5, unread="list")
    air_proof: Literal["volume", "flow"] | None = rare(unread="list")
    """Which proof of combustion air the German state takes in place of an opening."""
    levels: int | None = rare(1, 200, unread="list")
    outdoor_warm_c: float | None = rare(-30, 50, unread="list")
    outdoor_cold_c: float | None = rare(-60, 15, unread="list")
    storeys: list[Storey] | None = rare(role="note", stays_folded=True)
