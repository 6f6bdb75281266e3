"""Plans and sections as one DXF file: full size in millimetres, side by side."""

import io
from collections.abc import Sequence

from ezdxf import units
from ezdxf.colors import RGB
from ezdxf.document import Drawing
from ezdxf.enums import TextEntityAlignment
from ezdxf.filemanagement import new
from ezdxf.lldxf.const import BOUNDARY_PATH_DEFAULT, BOUNDARY_PATH_EXTERNAL

from shared_core.report.canvas.drawing import INK
from shared_core.report.canvas.fonts import text_width
from shared_core.report.canvas.lettering import printable, wrap
from shared_core.report.figures.annotation import SIZE, Dimension, annotation, on_paper
from shared_core.report.figures.views import PENS
from shared_core.results.views import Face, Layer, Path, Point, View
from shared_core.text import Language

_NAME = "FLUECHECK"
_CAPITALS = 0.7
"""CAD measures letters by their capitals, and print by the em."""
_APART_MM, _NOTE_MM = 60.0, 130.0
_BLACK_OR_WHITE = 7


def dxf_bytes(views: Sequence[View], language: Language) -> bytes:
    document = new("R2013", units=units.MM)
    document.styles.add(_NAME, font="arial.ttf")
    _add_layers(document)
    left, top = 0.0, 0.0
    for view in views:
        _Sheet(document, view, left).draw(language)
        left += 1000 * (view.window.right - view.window.left) + _APART_MM * view.scale
        top = max(top, 1000 * (view.window.top - view.window.bottom))
    document.header["$LTSCALE"] = views[0].scale
    document.set_modelspace_vport(max(top * 1.4, left / 1.5), (left / 2, top / 2))
    stream = io.StringIO()
    document.write(stream)
    return document.encode(stream.getvalue())


def _layer(layer: Layer) -> str:
    return f"{_NAME}-{layer.upper()}"


def _add_layers(document: Drawing) -> None:
    for layer, pen in PENS.items():
        name = _layer(layer)
        if pen.dash:
            document.linetypes.add(name, [sum(pen.dash), pen.dash[0], -pen.dash[1]])
        entry = document.layers.add(
            name,
            color=_BLACK_OR_WHITE,
            linetype=name if pen.dash else "Continuous",
            lineweight=round(100 * pen.width),
        )
        if pen.colour != INK:
            entry.rgb = RGB.from_hex(pen.colour)


def _dimension_style(document: Drawing, scale: int) -> str:
    """With ticks, whole millimetres and level figures that stand where they are put."""
    name = f"{_NAME}-{scale}"
    if name not in document.dimstyles:
        sizes = {"dimscale": scale, "dimtxt": SIZE * _CAPITALS, "dimtsz": 0.7, "dimexe": 1.0, "dimexo": 0.0}
        figures = {"dimtxsty": _NAME, "dimdec": 0, "dimrnd": 1.0, "dimlfac": 1.0, "dimzin": 8, "dimgap": 0.4}
        places = {"dimtih": 1, "dimtoh": 1, "dimtad": 0, "dimtmove": 2, "dimtofl": 1}
        document.dimstyles.new(name, dxfattribs=sizes | figures | places)
    return name


class _Sheet:
    """One view, with its window's lower left corner at (`left`, 0). It takes millimetres on paper."""

    def __init__(self, document: Drawing, view: View, left: float) -> None:
        self.space, self.view = document.modelspace(), view
        self.style = _dimension_style(document, view.scale)
        self.origin = round(left - 1000 * view.window.left), round(-1000 * view.window.bottom)

    def draw(self, language: Language) -> None:
        view, notes = self.view, annotation(self.view, language)
        for face in view.faces:
            self._hatch(face)
        lines = [(layer, ring) for layer, rings in view.faces for ring in rings]
        for layer, points in (*lines, *view.strokes):
            self._line(layer, on_paper(view, points))
        for stroke in notes.strokes:
            self._line(*stroke)
        for dimension in notes.dimensions:
            self._dimension(dimension)
        for words in notes.words:
            self._text(words.layer, words.centre, words.text, TextEntityAlignment.MIDDLE_CENTER)
        left = notes.window.left
        self._text("notes", (left, notes.window.top + 4), view.title.text(language), size=1.6 * SIZE)
        note = " ".join(note.text(language) for note in view.notes)
        for row, line in enumerate(wrap(note, _NOTE_MM, lambda text: text_width(text, SIZE)), 1):
            self._text("notes", (left, notes.bottom - 1.5 * SIZE * row), line)

    def _placed(self, points: Path) -> list[Point]:
        (left, bottom), scale = self.origin, self.view.scale
        return [(round(left + x * scale, 2), round(bottom + y * scale, 2)) for x, y in points]

    def _hatch(self, face: Face) -> None:
        if fill := PENS[face.layer].fill:
            hatch = self.space.add_hatch(dxfattribs={"layer": _layer(face.layer)})
            hatch.set_solid_fill(rgb=RGB.from_hex(fill), style=0)
            for number, ring in enumerate(face.rings):
                flags = BOUNDARY_PATH_DEFAULT if number else BOUNDARY_PATH_EXTERNAL
                hatch.paths.add_polyline_path(self._placed(on_paper(self.view, ring[:-1])), flags=flags)

    def _line(self, layer: Layer, points: Path) -> None:
        is_closed = len(points) > 2 and points[0] == points[-1]
        corners = self._placed(points[:-1] if is_closed else points)
        self.space.add_lwpolyline(corners, close=is_closed, dxfattribs={"layer": _layer(layer)})

    def _dimension(self, dimension: Dimension) -> None:
        start, end, base, figure = self._placed(
            (*dimension.measured, dimension.ends[0], dimension.figure.centre)
        )
        self.space.add_linear_dim(
            base,
            start,
            end,
            location=figure,
            angle=90 * dimension.axis,
            text_rotation=0,
            dimstyle=self.style,
            dxfattribs={"layer": _layer("dimensions")},
        ).render()

    def _text(
        self,
        layer: Layer,
        at: Point,
        text: str,
        align: TextEntityAlignment = TextEntityAlignment.LEFT,
        size: float = SIZE,
    ) -> None:
        """`%%` and `^` would begin a control code."""
        plain = printable(text).replace("\n", " ").replace("^", "^ ").replace("%%", "%%%%%%")
        attributes = {"layer": _layer(layer), "style": _NAME}
        entity = self.space.add_text(plain, height=size * _CAPITALS * self.view.scale, dxfattribs=attributes)
        entity.set_placement(self._placed([at])[0], align=align)
