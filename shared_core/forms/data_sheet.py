"""The page for an appliance's data sheet, in the order in which makers print it."""

from collections.abc import Collection

from shared_core.case.paths import Data, key_at, value_at
from shared_core.forms.fields import Form
from shared_core.forms.layout import applies
from shared_core.forms.page import Page
from shared_core.forms.rows import Row
from shared_core.physics.equations.fuels import FUELS

_OF_A_LOAD = ("output_kw", "mass_flow_g_s", "flue_gas_c", "draught_min_pa", "fan_pressure_pa", "co2_percent")
_CLEARANCES = ("clearance_rear_mm", "clearance_side_mm", "clearance_front_mm", "clearance_above_mm")


def has_one(case: Data) -> bool:
    """What is built on site has none."""
    return value_at(case, "appliance.kind") in (None, "generic", "fireplace_insert")


def rows(form: Form, asked: Collection[str], in_view: Collection[str] = ()) -> list[Row]:
    page, case = Page(form, asked), form.stated
    fuel = FUELS.get(str(value_at(case, "appliance.fuel")))
    has_part_load = value_at(case, "appliance.modulating") or value_at(case, "appliance.part_load")
    page.field("appliance.name", "name")
    page.field("appliance.fuel")
    for load in ("nominal", "part_load") if has_part_load else ("nominal",):
        page.group(load)
        for name in (*_OF_A_LOAD, *(["efficiency_percent"] if load == "nominal" else [])):
            key = key_at(path := f"appliance.{load}.{name}")
            if (key and applies(key, case)) or value_at(case, path) is not None or path in asked:
                by_class = ["appliance.typical"] * (load == "nominal" and name in _OF_A_LOAD[:5])
                page.field(path, hint=name if load == "nominal" else "", also=by_class)
    page.group("connection")
    for name in ("outlet_diameter_mm", "room_sealed", "modulating"):
        page.field(f"appliance.{name}", hint=name)
    if not fuel or fuel.is_solid:
        page.group("clearances")
        for name in _CLEARANCES:
            page.field(f"appliance.{name}", hint=name)
        page.group("no_sheet")
        page.field("appliance.typical", hint="typical")
    return page.ended("appliance", in_view)
