"""A field, with what was refused in it."""

import re
from collections.abc import Iterator

from bim_plugin.stores.model_files import State
from bim_plugin.web.tab import Tab, place_of
from shared_core import InputError
from shared_core.base.errors import in_words
from shared_core.case.paths import Data, key_at
from shared_core.forms.fields import Field
from shared_core.text import Language


def field_data(tab: Tab, field: Field, state: State | None = None) -> Data:
    data = {**field._asdict(), "choices": list(field.choices), "suggested": None, "value": None, "fault": ""}
    key = key_at(field.path)
    data["place"] = " ".join(place_of(state.view, field.installation, field.path)) if state else ""
    data["is_date"] = bool(key and key.is_date and re.fullmatch(r"(\d{4}-\d\d-\d\d)?", field.text))
    data["is_table"] = bool(key and key.table)
    data["is_list"] = bool(key and key.shape == "list" and key.level != "hidden")
    data["is_long"] = bool(key and (key.kind == "text" or key.shape == "list"))
    if fault := tab.faults.get(field.path):
        data |= {"text": fault.text, "fault": " ".join(_faults(fault.error, field.path, tab.language))}
    return data


def _faults(error: InputError, path: str, language: Language) -> Iterator[str]:
    """Beside its own field, the short label is enough."""
    for problem in error.problems:
        if problem.path == path and (key := key_at(path)):
            yield f"{key.label.text(language)} {in_words(problem, language, named=False)}"
        else:
            yield InputError(problem, file=None if problem.path else error.file).in_words(language)
