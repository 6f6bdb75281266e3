"""A job in steps: which it needs, whether each is done, and which page of which step shows a key."""

from collections.abc import Collection, Iterable
from typing import Literal

from shared_core.case.paths import Data, join, keys_along, leaves, value_at
from shared_core.case.tables.root import Case
from shared_core.case.tables.table import Key, keys
from shared_core.case.tables.variant import VARIANTS
from shared_core.physics.equations.fuels import FUELS
from shared_core.text import Language, say

_LATER = {
    "appliance": ("appliance",),
    "flue": ("flue", "cleaning"),
    "air": ("air_supply", "room", "hearth"),
    "walls": ("walls", "near_parts", "wall_defaults"),
    "boiler": ("boiler",),
    "measured": ("measured",),
    "record": ("inspection",),
}
_TAKEN = {name for names in _LATER.values() for name in names}
FORMS = {"site": tuple(name for name in keys(Case) if name not in _TAKEN), **_LATER}
"""The top-level keys of each step. A new one appears in the first."""
QUESTIONS, CHECKLIST, RESULT, ANSWERS = "questions", "checklist", "result", "answers"
STEPS = (QUESTIONS, *list(FORMS)[:-1], CHECKLIST, "record", RESULT, VARIANTS, ANSWERS)
State = Literal["done", "open", "wrong", "optional"]


def title(step: str, language: Language) -> str:
    return say(f"forms.step.{step}", language)


def step_of(path: str) -> str:
    top = path.partition(".")[0]
    return VARIANTS if top == VARIANTS else next((s for s, names in FORMS.items() if top in names), "site")


def needed(case: Data, gaps: Iterable[str]) -> list[str]:
    """Those that every job has, and those of which something is said or asked."""
    used = {step_of(path) for path in (*gaps, *(name for name, table in case.items() if table is not None))}
    optional = {"walls", "boiler", VARIANTS, ANSWERS, *(["flue"] if case.get("readings_only") else [])}
    return [step for step in STEPS if step in used or step not in optional]


def possible(case: Data) -> list[str]:
    """Those that can matter, whether they are needed or not."""
    fuel = FUELS.get(str(value_at(case, "appliance.fuel")))
    return [step for step in STEPS if not (step == "boiler" and fuel and fuel.is_solid)]


def state_of(
    step: str, case: Data, faults: Iterable[str], gaps: Iterable[str], may_be_left: Iterable[str]
) -> State:
    """Of a step with a form, by the paths of what is wrong, is asked, and would complete the list."""
    if step in map(step_of, faults):
        return "wrong"
    if step in map(step_of, gaps):
        return "open"
    is_begun = any(True for name in FORMS.get(step, (step,)) for _ in leaves(case.get(name)))
    is_left = step in ("air", "walls") and step in map(step_of, may_be_left)
    return "done" if is_begun and not is_left else "optional"


def is_inline(key: Key) -> bool:
    """Whether it is a table or list under a heading. Other tables and a list's entries have a page each."""
    return bool(key.table) and (key.shape == "list" or key.level == "common")


def pages_to(path: str, case: Data, own_pages: Collection[str] = ()) -> list[str]:
    """The pages within a step that lead to this key, as far as their list entries exist."""
    pages, place = [], ""
    for key, entry in keys_along(path):
        place = join(place, key.name)
        if key.table and entry is not None:
            place = join(place, entry)
            if value_at(case, place) is None:
                break
            pages.append(place)
        elif key.table and (place in own_pages or not is_inline(key)):
            pages.append(place)
    return pages
