"""A drawing as an SVG document."""

from collections.abc import Sequence
from html import escape

from shared_core.report.canvas.drawing import PAPER, Drawing, Line, Point, Polygon, Shape
from shared_core.report.canvas.fonts import FAMILY
from shared_core.report.canvas.lettering import printable

_MARGIN = 3.0
_TITLE_HEIGHT = 7.0


def svg(drawing: Drawing) -> str:
    """The drawing at its size on paper, beneath its title."""
    page = Drawing(drawing.title, drawing.width + 2 * _MARGIN, drawing.height + _TITLE_HEIGHT + 2 * _MARGIN)
    page.box((0, 0), (page.width, page.height), PAPER)
    page.label((_MARGIN, _MARGIN + 2), drawing.title, size=3.5)
    width, height = f"{page.width:.2f}", f"{page.height:.2f}"
    lines = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}mm" height="{height}mm" role="img"',
        f'  viewBox="0 0 {width} {height}" font-family="{FAMILY}, sans-serif" stroke-linejoin="round">',
        f"<title>{escape(printable(drawing.title))}</title>",
        *map(_element, page.shapes),
        f'<g transform="translate({_MARGIN} {_MARGIN + _TITLE_HEIGHT})">',
        *map(_element, drawing.shapes),
        "</g>",
        "</svg>",
    ]
    return "\n".join(lines) + "\n"


def _element(shape: Shape) -> str:
    if isinstance(shape, Line):
        dash = f' stroke-dasharray="{shape.dash[0]} {shape.dash[1]}"' if shape.dash else ""
        stroke = f'fill="none" stroke="{shape.colour}" stroke-width="{shape.width:.2f}"{dash}'
        return f'<polyline points="{_points(shape.points)}" {stroke}/>'
    if isinstance(shape, Polygon):
        return f'<polygon points="{_points(shape.points)}" fill="{shape.fill}"/>'
    look = f'font-size="{shape.size:.2f}" fill="{shape.colour}"'
    return f'<text x="{shape.x:.2f}" y="{shape.y:.2f}" {look}>{escape(shape.text)}</text>'


def _points(points: Sequence[Point]) -> str:
    return " ".join(f"{x:.2f},{y:.2f}" for x, y in points)
