"""What each override replaced in the model, and the question when the model says something else there."""

import json
from collections.abc import Iterator, Mapping
from typing import Any

from shared_core import InputError, Installation
from shared_core.case.merge import described, displaced
from shared_core.case.outlet import OUTLET, moves_with_outlet
from shared_core.case.paths import Data, join, keys_along, overlay_of, value_at
from shared_core.case.question import Question
from shared_core.case.tables.table import NOTES, Key
from shared_core.text import LANGUAGES, Message

_TOGETHER = (("length_m", "rise_m"), ("width_mm", "depth_mm"))
"""Keys that are asked about as one, since half an answer would contradict the other half."""
_DEFAULTS = {"flue.section_defaults": "flue.chimney", "flue.connector_defaults": "flue.connector"}
"""A default replaces what the model only lets one estimate, such as the bore of a solid chimney."""
_TOTAL_RISE = "chimney_rise_m"
UNSURE = "unsure"
"""In place of what a value replaced: it may have been typed, or may be an earlier export's."""


def beneath(model: Data, path: str) -> Data | None:
    """The model's values that an override of `path` puts out of use, by key; None if it can hide none."""
    along = keys_along(path)
    parent, _, name = path.rpartition(".")
    if not along or along[-1][1] is not None or name in (*NOTES, "name", "element", _TOTAL_RISE):
        return None
    owner = along[-1][0].owner
    names = (name, *sorted(displaced(owner, [name])), *described(owner).get(name, ()))
    if parent in _DEFAULTS:
        sections = value_at(model, _DEFAULTS[parent]) or ()
        estimates = (
            essence({n: own.get(n) for n in names if n in own.get("assumed", ())}) for own in sections
        )
        return {"estimates": sorted({json.dumps(own, sort_keys=True) for own in estimates if own})}
    values = {n: value for n in names if (value := value_at(model, join(parent, n))) is not None}
    if moves_with_outlet(path) or parent == OUTLET:
        values.pop(_TOTAL_RISE, None)
    if moves_with_outlet(path) and not values:
        # Where the model knows no roof, only the chimney's own height shows that the outlet has moved.
        values[_TOTAL_RISE] = sum(part.get("rise_m", 0) for part in value_at(model, "flue.chimney") or ())
    return values


def essence(value: Any, but: frozenset[str] = frozenset({"name", "assumed"})) -> Any:
    """What a calculation depends on, to six figures."""
    if isinstance(value, Mapping):
        return {n: essence(item, but) for n, item in value.items() if n not in but and item is not None}
    if isinstance(value, list | tuple):
        return [essence(item, but) for item in value]
    return f"{round(value, 9):z.6g}" if type(value) in (int, float) else value


def overtaken(model: Data, values: Mapping[str, Any], replaced: Mapping[str, Data]) -> dict[str, Data]:
    """Those of `replaced` that the model has changed since, to something other than the override."""
    return {
        path: old
        for path, old in replaced.items()
        if _differs(beneath(model, path) or {}, old)
        and essence(value_at(model, path)) != essence(values.get(path))
    }


def _differs(now: Data, old: Data) -> bool:
    if "estimates" in now:  # Where the model has come to state a value, the default is no longer used.
        return bool(old.get("estimates")) and any(own not in old["estimates"] for own in now["estimates"])
    return bool(essence(now) != essence(old))


def questions(model: Data, final: Installation, changed: Mapping[str, Data]) -> Iterator[Question]:
    """Which holds, for each override that was overtaken. The example is the model's value, if it can be."""
    asked = set()
    for path, old in changed.items():
        parent, _, name = path.rpartition(".")
        pair = next((pair for pair in _TOGETHER if name in pair), ())
        now, own = value_at(model, path), value_at(final.data, path)
        key, place = keys_along(path)[-1][0], path
        if now is None or own is None or key.table:
            text = Message("writeback.changed_there", path=path)
        elif UNSURE in old:
            text = Message("writeback.unsure", path=path, own=_words(key, own), now=_words(key, now))
        elif name in old:
            words = {"own": _words(key, own), "old": _words(key, old[name]), "now": _words(key, now)}
            text = Message("writeback.changed", path=path, **words)
        else:
            text = Message("writeback.now_modelled", path=path, own=_words(key, own), now=_words(key, now))
        if pair and all(final.source_of(join(parent, other)).origin != "model" for other in pair):
            place = parent
            now, own = (_both(data, parent, pair) for data in (model, final.data))
        if (place, pair) not in asked:
            asked.add((place, pair))
            choices = [value for value in (now, own) if value is not None and _is_valid(final, place, value)]
            yield Question(place, text, next(iter(choices), own), choices if len(choices) > 1 else ())


def _both(data: Data, parent: str, names: tuple[str, ...]) -> Data | None:
    values = {name: value_at(data, join(parent, name)) for name in names}
    return None if None in values.values() else values


def _words(key: Key, value: Any) -> Message:
    texts = {language: f"{key.in_words(value, language)} {key.unit}".strip() for language in LANGUAGES}
    return Message("input.as_written", None, **texts)


def _is_valid(installation: Installation, path: str, value: Any) -> bool:
    try:
        return bool(installation.overlaid(Installation(overlay_of({path: value}))).case)
    except InputError:
        return False
