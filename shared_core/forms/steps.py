"""A job in steps, and which page of which step shows a key."""

from shared_core.case.paths import Data, join, keys_along, value_at
from shared_core.case.tables.root import Case
from shared_core.case.tables.table import Key, keys

_LATER = {
    "appliance": ("appliance", "boiler"),
    "air": ("air_supply", "room", "hearth"),
    "flue": ("flue", "cleaning"),
    "walls": ("walls", "near_parts", "wall_defaults"),
    "measured": ("measured",),
    "record": ("inspection",),
}
_TAKEN = {name for names in _LATER.values() for name in names}
FORMS = {"site": tuple(name for name in keys(Case) if name not in _TAKEN), **_LATER}
"""The top-level keys of each step. A new one appears in the first."""
QUESTIONS, CHECKLIST, RESULT = "questions", "checklist", "result"
STEPS = (QUESTIONS, *list(FORMS)[:-1], CHECKLIST, "record", RESULT)


def step_of(path: str) -> str:
    top = path.partition(".")[0]
    return next((step for step, names in FORMS.items() if top in names), "site")


def is_inline(key: Key) -> bool:
    """Whether it is a table or list under a heading. Other tables and a list's entries have a page each."""
    return bool(key.table) and (key.shape == "list" or key.level == "common")


def pages_to(path: str, case: Data) -> list[str]:
    """The pages within a step that lead to this key, as far as their list entries exist."""
    pages, place = [], ""
    for key, entry in keys_along(path):
        place = join(place, key.name)
        if key.table and entry is not None:
            place = join(place, entry)
            if value_at(case, place) is None:
                break
            pages.append(place)
        elif key.table and not is_inline(key):
            pages.append(place)
    return pages
