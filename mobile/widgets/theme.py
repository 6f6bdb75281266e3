"""Colours, sizes and the typeface. The colours are the report's, dark on light for daylight."""

from functools import cache

from kivy.core.text import LabelBase
from kivy.metrics import dp
from kivy.utils import get_color_from_hex

from shared_core.report.canvas.drawing import AMBER, BLUE, GREEN, RED
from shared_core.report.canvas.font_files import font_file

FONT = "fluecheck"
LabelBase.register(FONT, str(font_file()))

BAR, BAND, BORDER, HINT = "#17324d", "#e8edf2", "#78828f", "#646d7a"
BLUE_WASH, RED_WASH, AMBER_WASH = "#e7f0f9", "#fdeceb", "#fff4d6"
STATUS_COLOURS = {
    "pass": GREEN,
    "fail": RED,
    "incomplete": AMBER,
    "not_checked": HINT,
    "not_applicable": HINT,
}
PRESSED = "#8fa8c066"
ACCENT = BLUE

TOUCH = dp(48)
"""The least side of whatever can be tapped."""
GAP = dp(8)
MARGIN = dp(16)
NARROW = dp(480)
"""Less is a phone's width."""
SUBSCRIPT, SMALL, NORMAL, LARGE = 12, 14, 17, 20


@cache
def rgba(colour: str | None) -> tuple[float, ...]:
    return tuple(get_color_from_hex(colour)) if colour else (0, 0, 0, 0)
