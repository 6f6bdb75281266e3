"""Between a job and the firm's own appliances and chimney systems. A job gets a copy of its own."""

from shared_core.base.errors import refuse
from shared_core.case.fill import filled
from shared_core.case.installation import Installation
from shared_core.case.merge import described, is_same_name
from shared_core.case.paths import Data, key_at, value_at
from shared_core.case.tables.appliance import Appliance
from shared_core.case.tables.section import Section
from shared_core.case.tables.table import Table, keys
from shared_core.forms.wording import summary
from shared_core.project.firm import Shelf
from shared_core.text import Language

TABLES: dict[Shelf, type[Table]] = {"products": Appliance, "constructions": Section}
_OF_ITS_PLACE = frozenset({
    "name", "element", "typical", "product", "installed_year", "built_in", "heating_output_kw", "assumed",
    "construction", "shaft", "ventilated_shaft", "lagging", "cladding", "printed", "extra_insulation_m2k_w",
    "label",
})  # fmt: skip
_SIDES = ("diameter_mm", "width_mm", "depth_mm")


def shelf_of(step: str) -> Shelf | None:
    return "products" if step == "appliance" else "constructions" if step == "flue" else None


def of_a_product(shelf: Shelf) -> list[str]:
    """The keys that hold wherever it is built in."""
    own = (name for name, key in keys(TABLES[shelf]).items() if key.traits.scope == "job")
    return [name for name in own if name not in _OF_ITS_PLACE]


def in_brief(shelf: Shelf, entry: Data, language: Language) -> str:
    key = key_at("appliance.nominal" if shelf == "products" else "flue.section_defaults")
    assert key
    return summary(key, entry.get("nominal", {}) if shelf == "products" else entry, language)


def name_in(shelf: Shelf, case: Data) -> str:
    """Of the job's appliance, or of a chimney system that the job has a copy of."""
    if shelf == "products":
        return str(value_at(case, "appliance.name") or "")
    name = value_at(case, "flue.section_defaults.construction")
    return name if name in case.get("constructions", ()) else ""


def to_keep(shelf: Shelf, installation: Installation) -> Data:
    """Of the job's appliance, or of its chimney's longest section, what was stated and is no estimate."""
    case = filled(installation.case)
    sections = (case.flue and case.flue.chimney) or [Section()]
    table = case.appliance if shelf == "products" else max(sections, key=lambda one: one.length_m or 0)
    data = _stated(table.as_data() if table else {})
    entry = {name: data[name] for name in of_a_product(shelf) if name in data}
    if shelf == "constructions" and case.flue and case.flue.designation:
        entry.setdefault("designation", case.flue.designation)
    wall = (*described(Section)["construction"], "designation")
    if not (entry.get("nominal") or entry.get("firebox") if shelf == "products" else entry.keys() & wall):
        raise refuse("firm.nothing_to_keep")
    return entry


def taken(shelf: Shelf, name: str, entry: Data, case: Data) -> Data:
    """The values that put it into this case. Nothing stays of another product's figures."""
    return _appliance(name, entry, case) if shelf == "products" else _system(name, entry, case)


def _appliance(name: str, entry: Data, case: Data) -> Data:
    """A model's kind of appliance and the job's fuel stay, unless the entry names its own."""
    present = case.get("appliance") or {}
    ended = {*of_a_product("products"), "typical", "product"} - {"kind", "fuel", "body"}
    values: Data = {"appliance.name": name}
    for key in (ended & present.keys()) | entry.keys():
        old, new = present.get(key), entry.get(key)
        if isinstance(old, dict) and isinstance(new, dict):
            new = dict.fromkeys(old.keys() - {"printed", "assumed"}) | new
        values[f"appliance.{key}"] = new
    if "part_load" in entry:
        values["appliance.modulating"] = entry.get("modulating", True)
    return values


def _system(name: str, entry: Data, case: Data) -> Data:
    others = {
        other: one for other, one in case.get("constructions", {}).items() if not is_same_name(other, name)
    }
    values: Data = {"constructions": {**others, name: entry}}
    sections = [f"flue.chimney.{n}" for n in range(len(value_at(case, "flue.chimney") or ()))]
    ended = {*entry, *described(Section)["construction"], "designation", "socket_mm"}
    ended |= set(_SIDES) if entry.keys() & _SIDES else set()
    for table in ("flue.section_defaults", *sections):
        stated = value_at(case, table) or {}
        values |= {f"{table}.{key}": None for key in ended & stated.keys()}
        if table not in sections or stated.keys() & {"construction", "element"}:
            values[f"{table}.construction"] = name
    labels = (f"flue.{key}" for key in ("designation", "rated_pressure_pa"))
    return values | {path: None for path in labels if value_at(case, path) is not None}


def _stated(data: Data) -> Data:
    """A range or a sheet's own unit is kept as it was printed."""
    estimates, texts = data.get("assumed", ()), data.get("printed", {})
    return {
        name: _stated(value) if isinstance(value, dict) else texts.get(name, value)
        for name, value in data.items()
        if name not in (*estimates, "assumed", "printed")
    }
