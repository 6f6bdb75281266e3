"""Text as it is set: subscripts, line breaks and shortening."""

import re
import unicodedata
from collections.abc import Callable, Iterator
from typing import NamedTuple

from shared_core.report.canvas.fonts import text_width

SUBSCRIPT_SIZE = 0.72
SUBSCRIPT_DROP = 0.18

Measure = Callable[[str], float]
"""The width of a text at full size."""

_SYMBOL = re.compile(
    r"(?:(?<![\w.$/\\-])|(?<=\b1/))([ΔΣΔ]?[^\W\d_]|CO|Nu|Re|Pr)_([^\W_]{1,8}(?:,[^\W_]{1,8})?)(?![\w$])"
)
_WORD = re.compile(r"[^ ]+ *| +")


class Span(NamedTuple):
    text: str
    lowered: bool = False


def printable(text: str) -> str:
    r"""The text without what no font shows; line ends stay.

    >>> printable("a\tb\x00\r\nc\u00add")
    'a b\ncd'
    """
    if text.isascii() and text.isprintable():
        return text
    lines = unicodedata.normalize("NFC", text).replace("\t", " ").splitlines()
    return "\n".join("".join(c for c in line if unicodedata.category(c)[0] != "C") for line in lines)


def spans(text: str) -> list[Span]:
    """The text with the subscripts of its symbols set apart. Keys and names are left alone.

    >>> [tuple(span) for span in spans("P_Z of flue.rise_m")]
    [('P', False), ('Z', True), (' of flue.rise_m', False)]
    """
    found, start = [], 0
    for match in _SYMBOL.finditer(text):
        found += [Span(text[start : match.end(1)]), Span(match[2], lowered=True)]
        start = match.end()
    return [*found, Span(text[start:])] if text[start:] else found


def span_width(span: Span, measure: Measure) -> float:
    return measure(span.text) * (SUBSCRIPT_SIZE if span.lowered else 1)


def width_of(text: str, size: float, bold: bool = False) -> float:
    """The width of a text with its subscripts."""
    return sum(span_width(span, lambda part: text_width(part, size, bold)) for span in spans(text))


def wrap(text: str, width: float, measure: Measure) -> list[str]:
    """Lines no wider than `width`. A word is broken only if it is too long for a line of its own.

    >>> wrap("one two three-four-five", 8, len)
    ['one two', 'three-', 'four-', 'five']
    """
    lines = []
    for paragraph in text.split("\n"):
        line, used = "", 0.0
        for word in _WORD.findall(paragraph):
            for piece in _pieces(word, width, measure):
                if line and used + measure(piece.rstrip(" ")) > width + 1e-6:
                    lines.append(line.rstrip(" "))
                    line, used = "", 0.0
                line, used = line + piece, used + measure(piece)
        lines.append(line.rstrip(" "))
    return lines


def shorten(text: str, width: float, size: float) -> str:
    """One line that ends in … if the text is too long."""
    text = printable(text).replace("\n", " ")
    if width_of(text, size) <= width:
        return text
    return wrap(text, width - size, lambda part: text_width(part, size))[0] + "…"


def _pieces(word: str, width: float, measure: Measure) -> Iterator[str]:
    if measure(word.rstrip(" ")) <= width + 1e-6:
        yield word
        return
    for part in re.findall(r"[^-/.]+[-/.]* *|[-/.]+ *", word):
        yield from [part] if measure(part.rstrip(" ")) <= width else part
