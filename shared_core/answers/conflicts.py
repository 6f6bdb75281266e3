"""What each answer replaced in the model, and the question when the model says something else there."""

import json
import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from typing import Any

from shared_core.answers.circumstances import KEYS, cautious_answer, circumstances, what_changed
from shared_core.base.errors import InputError
from shared_core.case.comparing import comparable_value
from shared_core.case.installation import Installation
from shared_core.case.merge import described, displaced
from shared_core.case.origins import modelled_path
from shared_core.case.outlet import OUTLET, moves_with_outlet
from shared_core.case.paths import Data, join, key_at, keys_along, overlay_of, value_at
from shared_core.case.question import SET_ASIDE, Question
from shared_core.case.tables.table import NOTES, Key, keys
from shared_core.text import Message

_TOGETHER = (("length_m", "rise_m"), ("width_mm", "depth_mm"))
"""Keys that are asked about as one, since half an answer would contradict the other half."""
_DEFAULTS = {"flue.section_defaults": "flue.chimney", "flue.connector_defaults": "flue.connector"}
"""A default replaces what the model only lets one estimate, such as the bore of a solid chimney."""
_TOTAL_RISE = "chimney_rise_m"
UNSURE = {"unsure": True}
"""In place of what a value replaced: it may have been typed, or may be an earlier export's."""
REPEATS = {"repeats": True}
"""Likewise: it only repeats the model, and lapses when that changes."""


def is_chain(key: Key) -> bool:
    """Whether a list's entries follow each other, as sections and layers do. Others each stand somewhere."""
    return not (key.table and {"distance_m", "distance_mm"} & keys(key.table).keys())


def replaced_values(model: Data, path: str) -> Data | None:
    """The model's values that an answer at `path` puts out of use, by key; None if it can hide none.

    Its circumstances come with them.
    """
    along = keys_along(path)
    parent, _, name = path.rpartition(".")
    if not along or name in (*NOTES, "name", "element", SET_ASIDE, _TOTAL_RISE):
        return None
    key, entry = along[-1]
    if entry is not None:
        # A section that was added or removed would count twice if the model came to show that too.
        entries = value_at(model, parent if is_chain(key) else path)
        return {"entries": comparable_value(entries or [])} if key.shape == "list" else None
    names = (name, *sorted(displaced(key.owner, [name])), *described(key.owner).get(name, ()))
    if parent in _DEFAULTS:
        sections = value_at(model, _DEFAULTS[parent]) or ()
        estimates = (
            comparable_value({n: section.get(n) for n in names if n in section.get("assumed", ())})
            for section in sections
        )
        return {
            "estimates": sorted({json.dumps(estimate, sort_keys=True) for estimate in estimates if estimate})
        }
    values = {n: value for n in names if (value := value_at(model, join(parent, n))) is not None}
    if moves_with_outlet(path) or parent == OUTLET:
        values.pop(_TOTAL_RISE, None)
    if moves_with_outlet(path) and not values:
        # Where the model knows no roof, only the chimney's own height shows that the outlet has moved.
        rises = (value_at(section, "rise_m") for section in value_at(model, "flue.chimney") or ())
        values[_TOTAL_RISE] = sum(rise for rise in rises if isinstance(rise, int | float))
    return values | circumstances(model, path)


def is_overtaken(model: Data, path: str, value: Any, replaced: Data) -> bool:
    """Whether the model has changed there since, to something other than the answer."""
    now = replaced_values(model, path) or {}
    if "estimates" in now:  # Where the model has come to state a value, the default is no longer used.
        return bool(replaced.get("estimates")) and any(
            {one, _without_thickness(one)}.isdisjoint(replaced["estimates"]) for one in now["estimates"]
        )
    is_changed = _differ(now, replaced) or what_changed(model, path, value, replaced) is not None
    return is_changed and ("entries" in now or not is_same(path, value_at(model, path), value))


def _differ(now: Data, replaced: Data) -> bool:
    one, other = (comparable_value(_as_released(values)) for values in (now, replaced))
    return any(one.get(name) != other.get(name) for name in {*one, *other}.difference(KEYS))


def _without_thickness(estimate: str) -> str:
    """Release 1.1.0 missed the wall of some thin pipes."""
    return json.dumps(
        {n: v for n, v in json.loads(estimate).items() if n != "wall_thickness_mm"}, sort_keys=True
    )


def _as_released(values: Data) -> Data:
    """Release 1.1.0 read a model's corrosion class V2 as 2."""
    labels = (
        name for name, value in values.items() if name.endswith("designation") and isinstance(value, str)
    )
    return values | {name: re.sub(r" V(?=\d)", " ", values[name]) for name in labels}


def is_same(path: str, one: Any, other: Any) -> bool:
    """However each is spelt."""
    key = key_at(path)
    with suppress(InputError):
        one, other = (key.tidy(value) if key else value for value in (one, other))
    one, other = (float(value) if isinstance(value, float) else value for value in (one, other))
    return bool(comparable_value(one) == comparable_value(other))


def ask_which_holds(model: Data, final: Installation, conflicts: Mapping[str, Data]) -> Iterator[Question]:
    """The example is the model's value, if that can be."""

    def modelled(path: str) -> Any:
        return value_at(model, modelled_path(model, final.orders, path) or "")

    asked = set()
    for path, old in conflicts.items():
        parent, _, name = path.rpartition(".")
        pair = next((pair for pair in _TOGETHER if name in pair), ())
        now, given = modelled(path), value_at(final.data, path)
        key, place = keys_along(path)[-1][0], path
        words = {"given": in_words(path, given), "now": in_words(path, now)}
        change = None if given is None or key.table else what_changed(model, path, given, old)
        if change and (now is None or is_same(path, now, old.get(name))):
            options = (True, False) if key.kind == "flag" else key.choices
            example = next(one for one in (now, cautious_answer(path), given) if one is not None)
            yield Question(path, Message("model.changed.ask", path, change=change, **words), example, options)
            continue
        if now is None or given is None or key.table:
            text = Message("answers.changed_there", path=path)
        elif old == UNSURE:
            text = Message("answers.unsure", path, **words)
        elif name in old:
            text = Message("answers.changed", path, old=in_words(path, old[name]), **words)
        else:
            text = Message("answers.now_modelled", path, **words)
        if pair and all(final.source_of(join(parent, other)).origin != "model" for other in pair):
            place = parent
            now, given = (_both(table, pair) for table in (modelled(parent), value_at(final.data, parent)))
        if (place, pair) not in asked:
            asked.add((place, pair))
            choices = [
                value for value in (now, given) if value is not None and _is_valid(final, place, value)
            ]
            yield Question(place, text, next(iter(choices), given), choices if len(choices) > 1 else ())


def _both(table: Any, names: tuple[str, ...]) -> Data | None:
    values = {name: value_at(table, name) for name in names}
    return None if None in values.values() else values


def in_words(path: str, value: Any) -> Message:
    """A value of this key, with its unit."""
    if isinstance(value, bool):
        return Message("result.yes" if value else "result.no")
    unit = keys_along(path)[-1][0].unit
    return Message("answers.figure" if unit else "input.on_screen.value", path, value=value, unit=unit)


def _is_valid(installation: Installation, path: str, value: Any) -> bool:
    try:
        return bool(installation.overlaid(Installation(overlay_of({path: value}))).case)
    except InputError:
        return False
