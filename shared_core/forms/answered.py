"""The list of all that was entered."""

from collections.abc import Collection

from shared_core.case.paths import describe, keys_along, leaves
from shared_core.case.visits import INSPECTION
from shared_core.forms import steps
from shared_core.forms.fields import Form
from shared_core.forms.rows import Row


def rows(form: Form, given_files: Collection[str | None] = ()) -> list[Row]:
    """By step. What a model, a design or one of the `given_files` says is no answer."""
    by_step: dict[str, list[Row]] = {}
    for path, _ in leaves(form.stated):
        source, along = form.installation.source_of(path), keys_along(path)
        is_said = source.origin in ("overlay", "measured") and source.file not in given_files
        if (
            is_said
            and along
            and along[0][0].name != INSPECTION
            and all(k.level != "hidden" for k, _ in along)
        ):
            row = Row("answer", path, label=describe(path, form.language), field=form.field(path))
            by_step.setdefault(steps.step_of(path), []).append(row)
    return [
        row
        for step in steps.STEPS
        if step in by_step
        for row in (Row("group", step, label=steps.title(step, form.language)), *by_step[step])
    ]
