"""Tables as CSV files that a spreadsheet opens without changing their text."""

import csv
import io
import re
from collections.abc import Iterable, Sequence

from shared_core.text import Language, say

RISKY = re.compile(r"""[\s=+\-@'"]|[^a-zA-Z]*$|\d|(?i:true|false|wahr|falsch)$|\w{3,9}[ ./-]?\d{1,4}$""")
"""A spreadsheet would take it for a formula, a number or a date."""
PARTS_COLUMNS = ("article", "size", "product", "quantity", "unit")


def parts_headings(language: Language) -> list[str]:
    return [say(f"plans.column.{name}", language) for name in PARTS_COLUMNS]


def csv_bytes(rows: Iterable[Sequence[str]], language: Language) -> bytes:
    """As a spreadsheet of this language opens it."""
    stream = io.StringIO()
    csv.writer(stream, delimiter=";" if language == "de" else ",").writerows(rows)
    return stream.getvalue().encode("utf-8-sig")


def as_text(text: str) -> str:
    """With an apostrophe before it, if a spreadsheet would change it.

    >>> as_text("=1+1"), as_text("Steel"), as_text("")
    ("'=1+1", 'Steel', '')
    """
    return f"'{text}" if text and RISKY.match(text) else text
