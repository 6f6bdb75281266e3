"""The pane of inputs: the open step's rows, and the variants."""

from bim_plugin.stores.model_files import State
from bim_plugin.web import inputs
from bim_plugin.web.tab import Tab
from bim_plugin.web.views.fields import field_data
from shared_core import Result
from shared_core.case.paths import Data
from shared_core.case.tables.variant import VARIANTS
from shared_core.engine.variants import can_vary
from shared_core.forms.fields import Field, Form
from shared_core.forms.rows import Row
from shared_core.forms.variants import Comparison, compare, letter_of
from shared_core.project.picking import name_in, shelf_of
from shared_core.text import say


def inputs_data(tab: Tab, form: Form, state: State) -> Data:
    result, language, shelf = form.result, tab.language, shelf_of(tab.step)
    assert result
    given = [overlay.file for overlay in state.view.job.given if overlay.file]
    asked = {field.path: field for field in form.questions()}
    return {
        "step": tab.step,
        "steps": inputs.step_list(result, tab.step, tab.refused(state), language),
        "kinds": inputs.kind_list(result, language),
        "shelf": shelf and {"name": shelf, "kept_as": name_in(shelf, form.stated)},
        "rows": [
            _row(tab, row, state, asked.get(row.path))
            for row in inputs.rows(tab.step, form, tab.opened, given)
        ],
        "variants": _variants(tab, result) if tab.step == VARIANTS else None,
    }


def _row(tab: Tab, row: Row, state: State, asked: Field | None) -> Data:
    """A question about a value that is there stands beside it."""
    options = [{"text": option.text, "is_chosen": option.is_chosen} for option in row.options]
    doubt = field_data(tab, asked, state) if asked and row.field and row.field.value is not None else None
    field = row.field and field_data(tab, row.field, state)
    return {**row._asdict(), "field": field, "options": options, "doubt": doubt}


def _variants(tab: Tab, result: Result) -> Data:
    language, tab.variants = tab.language, []
    if not can_vary(result):
        return {"note": say("forms.variant.no_chimney", language)}
    wish, kind = (tab.id, VARIANTS), (VARIANTS, language)
    found = tab.workspace.drawings.get(wish, result, kind, lambda: compare(result, language))
    if not isinstance(found, Comparison):
        return {"note": found.in_words(language) if found else say("web.label.searching", language)}
    tab.variants = found.further
    columns = zip(found.names, found.verdicts, found.can_adopt, strict=True)
    return {
        "columns": [
            {"letter": letter_of(n), "name": name, **verdict._asdict(), "can_adopt": can_adopt}
            for n, (name, verdict, can_adopt) in enumerate(columns)
        ],
        "margins": [
            {"title": title, "figures": [f._asdict() for f in figures]} for title, figures in found.margins
        ],
        "further": [option.text for option in found.further],
        "note": say("forms.variant.about", language),
    }
