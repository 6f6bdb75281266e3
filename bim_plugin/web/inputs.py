"""The pane of inputs: its steps, and the rows of the one that is open."""

from collections.abc import Collection, Set

from shared_core.case.paths import join
from shared_core.case.tables.table import keys
from shared_core.case.tables.variant import VARIANTS, Variant
from shared_core.engine.variants import can_vary
from shared_core.forms import answered, kinds, outline, step_pages, steps
from shared_core.forms.fields import Form
from shared_core.forms.rows import Row
from shared_core.forms.variants import letter_of, name_of
from shared_core.results.result import Result
from shared_core.text import Language, say

STEPS = (*(step for step in steps.FORMS if step != "record"), VARIANTS, steps.ANSWERS)
"""A visit's record is made on site, and questions, checklist and result are always in view."""


def step_list(
    result: Result, chosen: str, refused: Collection[str], language: Language
) -> list[dict[str, str]]:
    """Those with no state are not needed, and only offered."""
    case, gaps = result.case.as_data(), [question.path for question in result.questions]
    further = [question.path for question in result.all_questions]
    needed = {*steps.needed(case, gaps), *([VARIANTS] if can_vary(result) else []), steps.ANSWERS, chosen}
    states = {step: steps.state_of(step, case, refused, gaps, further) for step in needed}
    shown = {*needed, *steps.possible(case)}
    return [
        {
            "name": step,
            "title": steps.title(step, language),
            "state": states.get(step, ""),
            "about": say(f"forms.state.{states.get(step, 'optional')}", language),
        }
        for step in STEPS
        if step in shown
    ]


def kind_list(result: Result, language: Language) -> list[dict[str, str]]:
    """Those that suit the installation and would add to it, while questions are open."""
    case = result.case.as_data()
    return [
        {"name": kind, "title": kinds.title(kind, language), "about": kinds.what_it_sets(kind, language)}
        for kind in kinds.kinds()
        if result.questions and kinds.starting_values(kind, case)
    ]


def page_rows(step: str, form: Form) -> list[Row]:
    return step_pages.rows(
        step, form, [question.path for question in (form.result or form.installation).questions]
    )


def rows(step: str, form: Form, opened: Set[str], given_files: Collection[str | None]) -> list[Row]:
    if step == steps.ANSWERS:
        return answered.rows(form, given_files)
    if step == VARIANTS:
        variants = enumerate(form.installation.case.variants or ())
        return [row for position, variant in variants for row in _variant(form, position, variant, opened)]
    page, tables = page_rows(step, form), steps.FORMS[step]
    shown = {row.path for row in page}
    rest = outline.rows(form, opened if page else opened | {tables[0]}, tables)
    title = say("forms.all_fields", form.language, name=rest[0].label) if page else ""
    rest[:1] = [row._replace(label=title or row.label, has_gap=row.has_gap and not page) for row in rest[:1]]
    return [*page, *(row for row in rest if not (row.field and row.path in shown))]


def _variant(form: Form, position: int, variant: Variant, opened: Set[str]) -> list[Row]:
    path = join(VARIANTS, position)
    label = f"{letter_of(position + 1)}  {name_of(variant, form.language)}"
    is_open = path in opened
    fields = (
        Row("field", join(path, name), 1, key.label.text(form.language), form.field(join(path, name)))
        for name, key in keys(Variant).items()
        if key.level != "hidden"
    )
    return [Row("entry", path, 0, label, is_open=is_open), *(fields if is_open else ())]
