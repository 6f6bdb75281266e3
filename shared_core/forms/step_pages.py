"""Which steps have a page of their own, beside the full form of their tables."""

from collections.abc import Collection

from shared_core.case.paths import Data
from shared_core.forms import chimney, data_sheet
from shared_core.forms.fields import Form
from shared_core.forms.rows import Row


def has_page(step: str, case: Data) -> bool:
    return data_sheet.has_one(case) if step == "appliance" else step == "flue" and chimney.has_one(case)


def rows(step: str, form: Form, asked: Collection[str], in_view: Collection[str] = ()) -> list[Row]:
    """A field that is `in_view` stays, so that nothing vanishes under the finger."""
    if not has_page(step, form.stated):
        return []
    return (data_sheet.rows if step == "appliance" else chimney.rows)(form, asked, in_view)
