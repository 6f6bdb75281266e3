"""The page for a chimney of one make, in the terms in which it is measured on site."""

from collections.abc import Collection, Iterator, Mapping
from typing import Any

from shared_core.case.paths import Data, key_at, value_at
from shared_core.case.tables.outlet import HAZARDS
from shared_core.case.tables.section import SIDES
from shared_core.engine.asking.gaps import question_on
from shared_core.forms.entries import HEATED, LENGTH, METRES, RISE, STACK, figure, is_sum
from shared_core.forms.fields import Field, Form
from shared_core.forms.page import Page
from shared_core.forms.rows import Option, Row
from shared_core.forms.wording import to_edit
from shared_core.physics.ducts.fittings import TURNS
from shared_core.text import number, say

PIPE = "flue.connector.0"
_DEFAULTS = {STACK: "flue.section_defaults", PIPE: "flue.connector_defaults"}
_OF_THE_ROOF = ("ridge_distance_m", "roof_pitch_deg", "eaves_distance_m")
_MOST_BENDS, _SHARP_DEG = 3, 60


def has_one(case: Data) -> bool:
    """A flue of several sections, or of a model's, is shown as their list."""
    sections, pipes = (value_at(case, f"flue.{part}") or [] for part in ("chimney", "connector"))
    is_whole = value_at(case, f"{STACK}.zone") in (None, "heated") and not value_at(case, f"{STACK}.element")
    return len(sections) < 2 and len(pipes) < 2 and is_whole


def rows(form: Form, asked: Collection[str], in_view: Collection[str] = ()) -> list[Row]:
    page, case = Page(form, asked), form.stated
    is_housed = value_at(case, where(case, STACK, "shaft")) is not None
    page.group("chimney")
    _make(page, STACK, "construction", "liner" if is_housed else "construction")
    if is_housed:
        _make(page, STACK, "shaft.construction", "shaft_construction")
        page.field(where(case, STACK, "shaft.gap"), "gap", also=_either(STACK, "shaft.gap"))
    _bore(page, STACK, "", "bore")
    if is_housed:
        _bore(page, STACK, "shaft.", "shaft_bore")
    page.group("metres")
    page.field(HEATED, "heated_m", field=_heated(form), also=(LENGTH, RISE))
    for path in METRES[1:]:
        page.field(path, path.rpartition(".")[2])
    if value_at(case, RISE) is not None or value_at(case, LENGTH) is not None:
        page.field(LENGTH, "length_m", "length_m")
    if not value_at(case, "flue.outlet.wall_terminal"):
        _outlet(page)
    _connector(page)
    page.group("label")
    page.field("flue.designation")
    if value_at(case, "flue.pressure") == "positive":
        page.field("flue.rated_pressure_pa")
    return page.ended("flue", in_view)


def where(case: Data, section: str, name: str) -> str:
    """With the section if it states this, else with the values for all sections, as the questions put it."""
    is_own = value_at(case, f"{section}.{name}") is not None
    return f"{section if is_own else _DEFAULTS[section]}.{name}"


def _heated(form: Form) -> Field:
    """Where the whole was given instead, it is what the other two leave."""
    field, case = form.field(HEATED), form.stated
    if is_sum(case) or isinstance(field.value, str):
        return field
    whole = figure(value_at(case, RISE))
    rest = whole and whole - sum(figure(value_at(case, path)) or 0 for path in METRES[1:])
    used, source = (
        ("", "")
        if rest is None or rest < 0
        else (number(rest, form.language), say("forms.follows", form.language))
    )
    return field._replace(text="", value=None, used=used, origin="", source=source)


def _either(section: str, *names: str) -> list[str]:
    return [f"{table}.{name}" for table in (section, _DEFAULTS[section]) for name in names]


def _make(page: Page, section: str, name: str, label: str) -> None:
    """Only what may stand there is offered."""
    form, case = page.form, page.form.stated
    field = form.field(path := where(case, section, name))
    suitable = (*question_on(path, _as_one_section(case)).choices, field.value)
    choices = {text: choice for text, choice in field.choices.items() if choice in suitable}
    page.field(path, label, field=field._replace(choices=choices), also=_either(section, name))


def _as_one_section(case: Data) -> Data:
    """As far as the choice of a construction turns on it."""
    fuel, shaft = value_at(case, "appliance.fuel"), value_at(case, where(case, STACK, "shaft"))
    key = key_at("appliance.fuel")
    return {
        **{name: case[name] for name in ("air_supply", "constructions") if name in case},
        "appliance": {"fuel": fuel} if key and fuel in key.choices else {},
        "flue": {"chimney": [{} if shaft is None else {"shaft": shaft}]},
    }


def _bore(page: Page, section: str, within: str, label: str) -> None:
    """One field takes a diameter or both sides."""
    form, case = page.form, page.form.stated
    is_own = any(value_at(case, f"{section}.{within}{name}") is not None for name in SIDES)
    round_, *sides = (form.field(f"{section if is_own else _DEFAULTS[section]}.{within}{n}") for n in SIDES)
    is_half = sum(side.value is None for side in sides) == 1
    if not is_half and sides[0].value is not None and (key := key_at(round_.path)):
        text = " × ".join(to_edit(key, side.value, form.language) for side in sides)
        round_ = sides[0]._replace(path=round_.path, text=text, value=text, used=text, printed=None)
    elif round_.value is None:
        round_ = round_._replace(used=form.field(f"{section}.{within}{SIDES[0]}").used)
    also = _either(section, *(within + name for name in (SIDES[:1] if is_half else SIDES)))
    page.field(round_.path, label, "bore" if section == STACK else "", round_, also)
    for side in sides if is_half else ():
        page.field(side.path)


def _outlet(page: Page) -> None:
    """A country's rules ask for more of the roof, and what stands near."""
    case, none = page.form.stated, say("result.none", page.language)
    page.field("flue.outlet.above_ridge_m")
    for name in _OF_THE_ROOF if value_at(case, "site.rules") else ():
        page.field(f"flue.outlet.{name}")
    for name in HAZARDS:
        listed = value_at(case, path := f"flue.outlet.{name}")
        if listed == [] or (path in page.asked and not listed):
            page.options(name, [Option(none, {path: []}, listed == [])], [path])


def _connector(page: Page) -> None:
    case, language = page.form.stated, page.language
    is_there, is_said = bool(value_at(case, "flue.connector")), value_at(case, "flue.connector") is not None
    page.group("connector")
    yes = Option(say("result.yes", language), {} if is_there else {"flue.connector": [{}]}, is_there)
    no = Option(say("result.no", language), {"flue.connector": []}, is_said and not is_there)
    page.options("has_connector", [yes, no], ["flue.connector"])
    if is_there:
        _make(page, PIPE, "construction", "construction")
        _bore(page, PIPE, "", "bore")
        for name in ("length_m", "rise_m", "zone"):
            page.field(f"{PIPE}.{name}")
        for angle in (90, 45):
            page.options(f"bends_{angle}", list(_bends(case, angle)), [f"{PIPE}.fittings"])
    page.options("entry", list(_entries(page)), [f"{STACK}.fittings"])


def _fittings(case: Data, section: str) -> list[Data] | None:
    key, listed = key_at(f"{section}.fittings"), value_at(case, f"{section}.fittings")
    assert key and key.table
    return None if listed is None else [key.table.from_shorthand(one) for one in listed]


def _turn(fitting: Mapping[str, Any]) -> int | None:
    """The nearer of the two usual angles."""
    if fitting.get("kind") not in TURNS:
        return None
    angle = fitting.get("angle_deg")
    return (
        45
        if angle is not None and str(angle).replace(".", "").isdecimal() and float(angle) <= _SHARP_DEG
        else 90
    )


def _bends(case: Data, angle: int) -> Iterator[Option]:
    """New ones are elbows, which cost the most."""
    fittings = _fittings(case, PIPE)
    alike = [one for one in fittings or () if _turn(one) == angle and one["kind"] != "tee"]
    others = [one for one in fittings or () if one not in alike]
    present = sum(int(figure(one.get("count")) or 1) for one in alike)
    bend = {n: v for n, v in (alike or [{"kind": "elbow", "angle_deg": angle}])[0].items() if n != "count"}
    for count in sorted({*range(_MOST_BENDS + 1), present}):
        new = [bend | ({"count": count} if count > 1 else {})] if count else []
        is_chosen = fittings is not None and count == present
        yield Option(str(count), {} if is_chosen else {f"{PIPE}.fittings": [*others, *new]}, is_chosen)


def _entries(page: Page) -> Iterator[Option]:
    """The chimney's first turn. An angle that is only assumed shows as not chosen."""
    case = page.form.stated
    fittings = _fittings(case, STACK)
    first = next((one for one in fittings or () if _turn(one)), None)
    others = [one for one in fittings or () if one is not first]
    kind = first["kind"] if first else "elbow" if value_at(case, "flue.pressure") == "positive" else "tee"
    path = f"{STACK}.fittings"
    yield Option(
        say("forms.label.from_below", page.language), {path: others}, fittings is not None and not first
    )
    for angle in (45, 90):
        is_chosen = bool(first and "angle_deg" in first and _turn(first) == angle)
        turn = {**(first or {}), "kind": kind, "angle_deg": angle}
        yield Option(f"{angle}°", {} if is_chosen else {path: [turn, *others]}, is_chosen)
