"""The fire resistance that an element states: how long it keeps both flames and heat from its other side."""

import re

from bim_plugin.ifc.model import words

PROPERTIES = ("FireRating", "Fire Rating", "Feuerwiderstandsklasse", "Feuerwiderstand")
_FIGURE = r"(?:15|20|30|45|60|90|120|180|240)"
_FIGURES = rf"({_FIGURE}(?: ?/ ?{_FIGURE})*)(?![\d/]|[.,]\d| ?[mc]m\b)"
_CLASS = re.compile(rf"\b(?:f|l ?a?|cf|r?ei(?:[12]|[ -]?m)?)[ -]?{_FIGURES}")
_LESSER_CLASS = re.compile(r"\b(?:re?|ew?|g)[ -]?\d")
"""These bear loads or stop flames, but let heat through."""
_MINUTES = re.compile(rf"(?<![\w.,/]){_FIGURES}[ -]?min|^{_FIGURES}$")
_THREE_CRITERIA = re.compile(rf"(?:frl ?)?(?:-+|\d+)/({_FIGURE}/{_FIGURE})")
"""Bearing, flames and heat, as Australia writes them."""
_HOURS = re.compile(r"(?<![\w/.,])([1-4](?:[.,]5)?)[ -]?(?:h|hrs?|hours?|std)\b")
_IN_WORDS = {r"\bfeuerhemmend": 30, r"\bhochfeuerhemmend": 60, r"\bfeuerbestandig": 90}
_DOUBT = re.compile(r"[?<]|\btb[cd]\b")


def minutes_in(text: str) -> int | None:
    """Of several, the least. A number counts only with a class or a unit of time, or alone.

    >>> [minutes_in(text) for text in ("F90-A", "LA 30", "EI 60/90", "1.5 HR", "-/60/60", "90")]
    [90, 30, 60, 90, 60, 90]
    >>> [minutes_in(text) for text in ("1/2 hr", "Fire Rating", "R 90", "kein F90", "90/-/-", "T200 O30")]
    [None, None, None, None, None, None]
    """
    text = words.plain(text).strip()
    if words.DENIED.search(text) or _DOUBT.search(text):
        return None
    figures = _CLASS.findall(text)
    found = [minutes for word, minutes in _IN_WORDS.items() if re.search(word, text)]
    if criteria := _THREE_CRITERIA.fullmatch(text):
        figures = [criteria[1]]
    elif not _LESSER_CLASS.search(text):
        figures += map("".join, _MINUTES.findall(text))
        found += (round(60 * float(hours.replace(",", "."))) for hours in _HOURS.findall(text))
    return min((*found, *(int(one) for several in figures for one in several.split("/"))), default=None)
