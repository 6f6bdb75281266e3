"""Between a job and the firm's own appliances and chimney systems. A job gets a copy of its own."""

from contextlib import suppress

from shared_core.base.errors import InputError, refuse
from shared_core.case.fill import MINERALS, filled
from shared_core.case.installation import Installation
from shared_core.case.merge import described, is_same_name, merge
from shared_core.case.paths import Data, key_at, overlay_of, value_at
from shared_core.case.tables.appliance import Appliance
from shared_core.case.tables.flue import Flue
from shared_core.case.tables.section import SIDES, Section
from shared_core.case.tables.table import Table, keys
from shared_core.case.validate import validate
from shared_core.forms.entries import FOR_ALL, labels_ended_by
from shared_core.forms.wording import summary
from shared_core.physics import girth, relining
from shared_core.physics.ducts.liners import THICKEST_LINER_M
from shared_core.physics.ducts.shaft import wall_m
from shared_core.project.firm import Shelf
from shared_core.text import Language

TABLES: dict[Shelf, type[Table]] = {"products": Appliance, "constructions": Section}
_OF_ITS_PLACE = frozenset({
    "name", "element", "typical", "product", "installed_year", "built_in", "heating_output_kw", "assumed",
    "construction", "shaft", "ventilated_shaft", "lagging", "cladding", "printed", "extra_insulation_m2k_w",
    "label",
})  # fmt: skip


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
    """The job's fuel stays unless the entry names its own, and so does what makes the checks stricter."""
    present = case.get("appliance") or {}
    ended = {*of_a_product("products"), "typical", "product"} - {"fuel", "body"}
    if entry.get("fuel") in (None, present.get("fuel")):
        ended -= {flag for flag in ("condensing", "modulating") if present.get(flag)}
        entry = ({"part_load": {}} if "part_load" in present else {}) | entry
    if present.get("kind") == "fireplace_insert":
        ended.remove("kind")
    values: Data = {"appliance.name": name}
    for key in (ended & present.keys()) | entry.keys():
        old, new = present.get(key), entry.get(key)
        if isinstance(old, dict) and isinstance(new, dict):
            new = dict.fromkeys(old.keys() - {"printed", "assumed"}) | new
        values[f"appliance.{key}"] = new
    if entry.get("part_load"):
        values["appliance.modulating"] = entry.get("modulating", True)
    return values


def _system(name: str, entry: Data, case: Data) -> Data:
    """Its designation stands where it can be seen and changed."""
    others = {n: one for n, one in case.get("constructions", {}).items() if not is_same_name(n, name)}
    wall = {key: value for key, value in entry.items() if key != "designation"}
    values: Data = {"constructions": {**others, name: wall}}
    sections = [f"flue.chimney.{n}" for n in range(len(value_at(case, "flue.chimney") or ()))]
    before = _flue_of(case)
    shafts = relining.as_shafts(before) if before and _is_a_liner(entry) else {}
    ended = {*entry, *described(Section)["construction"], "designation", "socket_mm"}
    ended |= {*SIDES, *(["lagging"] if shafts else [])} if shafts or entry.keys() & SIDES else set()
    for table in (FOR_ALL, *sections):
        stated = value_at(case, table) or {}
        values |= {f"{table}.{key}": None for key in ended & stated.keys()}
        if table not in sections or stated.keys() & {"construction", "element"}:
            values[f"{table}.construction"] = name
    values |= shafts | labels_ended_by(case, name)
    values |= {"flue.designation": entry["designation"]} if "designation" in entry else {}
    after = _flue_of(merge(case, overlay_of(values))[0])
    if before and after:
        values |= girth.nearer(
            before, "chimney", max(0, girth.growth_mm(before.chimney or (), after.chimney or ()))
        )
    return values


def _is_a_liner(entry: Data) -> bool:
    """A thin pipe goes into an old chimney, where any other system takes its place."""
    section = Section.model_validate(entry)
    return (
        section.material not in (None, *MINERALS)
        and wall_m(section) < THICKEST_LINER_M
        and not section.air_duct
    )


def _flue_of(case: Data) -> Flue | None:
    with suppress(InputError):
        return filled(validate(case)).flue
    return None


def _stated(data: Data) -> Data:
    """A range or a sheet's own unit is kept as it was printed."""
    estimates, texts = data.get("assumed", ()), data.get("printed", {})
    return {
        name: _stated(value) if isinstance(value, dict) else texts.get(name, value)
        for name, value in data.items()
        if name not in (*estimates, "assumed", "printed")
    }
