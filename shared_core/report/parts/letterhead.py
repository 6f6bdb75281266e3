"""The firm that hands the report over."""

import io
from functools import lru_cache
from typing import NamedTuple

from shared_core.base.pictures import picture
from shared_core.report.canvas.pages import LEFT, NORMAL, SMALL, TOP, WIDTH, Cell, Page, Pages, Photo, clipped

LETTERHEAD_WIDTH = 84.0
_LOGO_WIDTH, _LOGO_HEIGHT = 30.0, 16.0
_LOGO_PIXELS = 600


class Letterhead(NamedTuple):
    name: str = ""
    address: str = ""
    contact: str = ""
    logo: bytes | None = None
    """A PNG or a JPEG."""


def draw_letterhead(page: Page, firm: Letterhead) -> float:
    """At the top right, with the logo at the margin. Gives the height that it takes."""
    right, width, height = LEFT + WIDTH, LETTERHEAD_WIDTH, 0.0
    if logo := _logo(firm.logo):
        content, wide, height = logo
        page.photos.append(Photo(content, right - wide, TOP, wide, height, is_logo=True))
        right, width = right - wide - 3, width - wide - 3
    column = Pages(width)
    for text, is_name, lines in ((firm.name, True, 2), (firm.address, False, 3), (firm.contact, False, 2)):
        size = NORMAL if is_name else SMALL
        if text.strip():
            column.paragraph(clipped(Cell(text.strip(), "end", bold=is_name), width, size, lines), size)
            column.y -= 0.9
    page.drawing.insert(column.paper, right - width - LEFT, 0)
    return max(height, column.y - TOP)


@lru_cache(maxsize=1)  # Page one is laid out several times over.
def _logo(content: bytes | None) -> tuple[bytes, float, float] | None:
    """On white, so that PDF/A meets one colour space and no transparency. With its size on paper."""
    if not content:
        return None
    image = picture(content, _LOGO_PIXELS)
    image.save(stream := io.BytesIO(), "PNG")
    scale = min(_LOGO_WIDTH / image.width, _LOGO_HEIGHT / image.height)
    return stream.getvalue(), image.width * scale, image.height * scale
