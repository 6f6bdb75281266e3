"""The case: one installation."""

from typing import Any

from shared_core.base.errors import refuse
from shared_core.base.version import FORMAT
from shared_core.case.tables.air_supply import AirSupply
from shared_core.case.tables.appliance import Appliance
from shared_core.case.tables.approval import Cleaning, Confirmed
from shared_core.case.tables.boiler import Boiler
from shared_core.case.tables.flue import Flue
from shared_core.case.tables.inspection import Visit
from shared_core.case.tables.measured import Measured
from shared_core.case.tables.nearby import NearAppliance
from shared_core.case.tables.room import Hearth, Room
from shared_core.case.tables.section import Section
from shared_core.case.tables.site import ProjectInfo, Site
from shared_core.case.tables.table import Table, hidden, key, rare
from shared_core.case.tables.variant import Variant
from shared_core.case.tables.wall import Wall

ORIGINS = "origins"
"""The table of a written file that says where its values came from. It is no part of the case."""


class Case(Table):
    """Everything known about one appliance with its flue, air supply and walls."""

    format: int | None = key(1, FORMAT, "hidden", role="note")
    name: str | None = key(role="note", about="appliance")
    elements: list[str] | None = hidden(most=5000, role="note", about="chimney")
    leading_file: str | None = rare(role="note")
    with_attached: bool | None = rare(role="note")
    """Whether the pipes and the appliance that touch a model's chimney belong to it, whatever their names."""
    readings_only: bool | None = rare(role="note")
    """With no flue given, none is asked for: the readings are judged, and the flue stays unchecked."""
    set_aside: list[str] | None = hidden(role="note")
    same_as: list[str] | None = hidden(role="note")
    site_files: list[str] | None = hidden()
    project: ProjectInfo | None = key(role="note")
    site: Site | None = key()
    appliance: Appliance | None = key(about="appliance")
    air_supply: AirSupply | None = key(about="appliance")
    flue: Flue | None = key(about="chimney")
    walls: list[Wall] | None = key(about="appliance", unread="list")
    near_parts: list[NearAppliance] | None = key(scope="route", about="appliance", unread="list")
    wall_defaults: Wall | None = rare(about="appliance")
    room: Room | None = key(about="appliance")
    hearth: Hearth | None = key(about="appliance")
    cleaning: Cleaning | None = rare(scope="route", about="chimney")
    confirmed: Confirmed | None = rare(scope="route", about="installation")
    boiler: Boiler | None = rare(about="appliance")
    measured: Measured | None = key(scope="route", about="visit")
    inspection: Visit | None = key(scope="route", about="visit", role="note")
    visits: list[Visit] | None = hidden(scope="route", about="visit", role="note")
    variants: list[Variant] | None = hidden(most=6, role="note", about="chimney")
    constructions: dict[str, Section] | None = hidden()
    products: dict[str, Appliance] | None = hidden()

    @property
    def is_only_inspected(self) -> bool:
        return bool(self.readings_only) and self.flue is None

    @classmethod
    def from_shorthand(cls, data: Any) -> Any:
        # A newer file's unknown keys would only hide the real cause.
        version = data.get("format") if isinstance(data, dict) else None
        if isinstance(version, int) and version > FORMAT:
            raise refuse("input.newer_format", "format", found=version, known=FORMAT)
        if isinstance(data, dict) and ORIGINS in data:
            return {name: value for name, value in data.items() if name != ORIGINS}
        return data
