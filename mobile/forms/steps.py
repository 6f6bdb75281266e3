"""Which page of which step shows a key, and which keys are folded away."""

from mobile.jobs.job import Job
from shared_core.case.paths import join, keys_along
from shared_core.case.tables.root import Case
from shared_core.case.tables.table import Key, keys

_OWN = {
    "appliance": ("appliance", "boiler"),
    "air": ("air_supply",),
    "flue": ("flue",),
    "walls": ("walls", "wall_defaults"),
    "measured": ("measured",),
    "record": ("inspection",),
}
_TAKEN = {name for names in _OWN.values() for name in names}
FORMS = {"site": tuple(name for name in keys(Case) if name not in _TAKEN), **_OWN}
"""The top-level keys of each step. A new one appears in the first."""
QUESTIONS, RESULT = "questions", "result"
STEPS = (QUESTIONS, *FORMS, RESULT)

BOOKKEEPING = (
    "site.storeys",
    "appliance.outlet_level_m",
    "flue.outlet.chimney_rise_m",
    "site.suggested_rules",
)
"""Programs set these, so they stay folded even if they are given."""

_OF_TILED = ("max_fuel_kg", "heating_period_h", "air_gap", "firebox", "runs")
_NOT_OF_TILED = ("nominal", "part_load", "modulating", "outlet_diameter_mm")


def step_of(path: str) -> str:
    top = path.partition(".")[0]
    return next((step for step, names in FORMS.items() if top in names), "site")


def has_own_page(key: Key) -> bool:
    """Of a table; entries of lists always have."""
    return key.level != "common"


def pages_to(path: str, job: Job) -> list[str]:
    """The pages within a step that lead to this key, as far as their list entries exist."""
    pages, place = [], ""
    for key, entry in keys_along(path):
        place = join(place, key.name)
        if key.table and entry is not None:
            place = join(place, entry)
            if job.value(place) is None:
                break
            pages.append(place)
        elif key.table and key.shape == "one" and has_own_page(key):
            pages.append(place)
    return pages


def is_folded(key: Key, path: str, job: Job) -> bool:
    """Rare keys are, and so are those of another kind of appliance or air supply."""
    tiled = str(job.value("appliance.kind")).startswith("tiled")
    if path.startswith("appliance.") and path.count(".") == 1:
        return key.level == "rare" or key.name in (_NOT_OF_TILED if tiled else _OF_TILED)
    if key.name in ("fan_pressure_pa", "draught_min_pa"):
        return bool(job.value("flue.pressure") == "positive") != (key.name == "fan_pressure_pa")
    if path in ("air_supply.arrangement", "measured.annular_gap_o2_percent"):
        return bool(job.value("air_supply.kind") != "balanced")
    return key.level == "rare" or key.name == "wind_pressure_pa"  # It follows from the outlet's place.
