"""A field, with what was refused in it."""

import re
from collections.abc import Iterator

from bim_plugin.stores.model_files import State
from bim_plugin.web.refusals import place_of
from bim_plugin.web.tab import Tab
from shared_core import InputError
from shared_core.base.errors import in_words
from shared_core.case.paths import Data, key_at
from shared_core.forms.fields import Field
from shared_core.project.actions import Enter
from shared_core.text import Language, say


def field_data(tab: Tab, field: Field, state: State) -> Data:
    data = {**field._asdict(), "choices": list(field.choices), "suggested": None, "value": None, "fault": ""}
    key = key_at(field.path)
    position = None if tab.pane == "design" else field.installation
    data["place"] = " ".join(place_of(state.view, position, field.path))
    data["shown"] = {text: field.with_unit(text) for text in (*field.choices, field.example)}
    data["is_date"] = bool(key and key.is_date and re.fullmatch(r"(\d{4}-\d\d-\d\d)?", field.text))
    data["is_table"] = bool(key and key.table)
    data["is_list"] = bool(key and key.shape == "list" and key.level != "hidden")
    data["is_long"] = bool(key and (key.kind == "text" or key.shape == "list"))
    if fault := tab.refused(state).get(field.path):
        error: InputError | None = fault.error
        if position is not None and fault.revision != state.view.revision:  # It was changed elsewhere.
            entry = Enter(installation=position, path=field.path, text=fault.text, language=tab.language)
            error = tab.files.project.fault_with(state.view, entry)
        words = _faults(error, field.path, tab.language) if error else [say("web.fits_now", tab.language)]
        data |= {"text": fault.text, "fault": " ".join(words)}
    return data


def _faults(error: InputError, path: str, language: Language) -> Iterator[str]:
    """Beside its own field, the short label is enough."""
    for problem in error.problems:
        if problem.path == path and (key := key_at(path)):
            yield f"{key.label.text(language)} {in_words(problem, language, named=False)}"
        else:
            yield InputError(problem, file=None if problem.path else error.file).in_words(language)
