"""The list of all that was entered."""

from collections.abc import Collection

from shared_core.case.paths import describe, keys_along, leaves, value_at
from shared_core.case.visits import INSPECTION
from shared_core.forms import entries, steps
from shared_core.forms.fields import Form
from shared_core.forms.rows import Row

_OF_THE_WHOLE = (entries.RISE, entries.LENGTH)


def rows(form: Form, given_files: Collection[str | None] = ()) -> list[Row]:
    """By step. What a model, a design or one of the `given_files` says is no answer."""
    by_step: dict[str, list[Row]] = {}
    is_sum, (rise, length) = entries.is_sum(form.stated), (value_at(form.stated, p) for p in _OF_THE_WHOLE)
    follows = _OF_THE_WHOLE[: 2 if rise == length else 1] if is_sum else ()
    for path, _ in leaves(form.stated):
        source, along = form.installation.source_of(path), keys_along(path)
        is_said = source.origin in ("overlay", "measured") and source.file not in given_files
        is_shown = all(key.level != "hidden" for key, _ in along) or (is_sum and path == entries.HEATED)
        if is_said and is_shown and along and along[0][0].name != INSPECTION and path not in follows:
            row = Row("answer", path, label=describe(path, form.language), field=form.field(path))
            by_step.setdefault(steps.step_of(path), []).append(row)
    return [
        row
        for step in steps.STEPS
        if step in by_step
        for row in (Row("group", step, label=steps.title(step, form.language)), *by_step[step])
    ]
