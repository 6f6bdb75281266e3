"""No text that people read names a key of the case file or a raw value."""

import re
import string

import pytest

from shared_core import Case
from shared_core.case.tables.table import keys
from shared_core.report.canvas.drawing import Text
from shared_core.report.canvas.fonts import lacking
from shared_core.report.canvas.lettering import spans
from shared_core.text import LANGUAGES
from tests.shared_core.report.cases import KINDS, SAMPLES, pages_of
from tests.shared_core.text.test_catalogue import PAGES, all_keys, page

TABLES = "|".join(name for name, key in keys(Case).items() if key.table)
NAMES = "|".join({key.name for key in all_keys(Case, set())})
RAW = re.compile(
    rf"\b[a-z][a-z0-9]+_[a-z0-9_]+\b|\b(?:{TABLES})\.[a-z0-9]\w*"
    rf"|\[\[?(?:{TABLES})\b|\b(?:{NAMES}) = |\bTrue\b|\bFalse\b"
)
ABOUT_FILES = ("input.syntax", "input.slip.", "answers.lost.whose")
"""Errors about a line of a file, which say what the line must be."""


def raw_words(text):
    return RAW.findall(text)


def test_the_pattern_finds_keys_and_spares_symbols():
    assert len(raw_words("single_wall_steel, flue.connector.0.zone, [site] and zone = 1")) == 4
    assert not raw_words("P_Z ≥ t_iob at the flue. Site: 1.5 m")


@pytest.mark.parametrize("language", LANGUAGES)
@pytest.mark.parametrize("name", [*SAMPLES, *KINDS])
def test_a_report_has_no_key_no_underscore_and_no_letter_that_the_font_lacks(name, language):
    shapes = (shape for sheet in pages_of(name, language) for shape in sheet.drawing.shapes)
    texts = [shape.text for shape in shapes if isinstance(shape, Text)]
    assert [text for text in texts if raw_words(text) or re.search("[_{}]", text) or lacking(text)] == []


@pytest.mark.parametrize("name", PAGES)
def test_the_catalogue_has_no_key_and_no_letter_that_the_font_lacks(name):
    found = {}
    for key, texts in page(name).items():
        for language in () if key.startswith(ABOUT_FILES) else LANGUAGES:
            text = "…".join(part[0] for part in string.Formatter().parse(texts[language]))
            if faults := [*raw_words(" ".join(span.text for span in spans(text))), *lacking(text)]:
                found[key] = faults
    assert found == {}
