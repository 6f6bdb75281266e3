"""The files for the other trades: the drawings for CAD, and the parts list for a spreadsheet."""

import re
from collections.abc import Sequence

from bim_plugin.plans.flue import Flue
from bim_plugin.plans.lists import parts_of
from shared_core.base.csv_files import as_text, csv_bytes, parts_headings
from shared_core.base.errors import refuse
from shared_core.results.exhibits import label_text
from shared_core.results.schedules import Supply
from shared_core.text import Language, number

_MEASURE = re.compile(r"\d[\d ×]* mm")
"""It begins like a number, but no spreadsheet takes it for one."""


def drawings_dxf(flues: Sequence[Flue], language: Language) -> bytes:
    from bim_plugin.plans.drawings import plans_of
    from bim_plugin.plans.dxf import dxf_bytes

    return dxf_bytes([view for flue in flues for view in plans_of(flue).views], language)


def parts_csv(flues: Sequence[Flue], language: Language) -> bytes:
    if not (parts := parts_of(flues)):
        raise refuse("plans.no_parts")
    return csv_bytes([parts_headings(language), *(_row(part, language) for part in parts)], language)


def _row(part: Supply, language: Language) -> list[str]:
    name, product = (as_text(label_text(label, language)) for label in (part.name, part.product_name))
    size = part.size if _MEASURE.match(part.size) else as_text(part.size)
    return [name, size, product, number(part.quantity, language), part.unit_name.text(language)]
