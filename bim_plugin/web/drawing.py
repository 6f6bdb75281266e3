"""What the page draws of a result: the flue as it is calculated, and the report's figures."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from bim_plugin.installations import Checked
from shared_core import Result
from shared_core.case.paths import value_at
from shared_core.engine.proposing import lacks_stove, propose
from shared_core.report.canvas.svg import svg
from shared_core.report.figures.charts import chart
from shared_core.report.figures.schematic import schematic
from shared_core.results.exhibits import LineChart, TableExhibit
from shared_core.text import Language, number

_WIDTH_MM, _HEIGHT_MM = 150.0, 135.0
_USUAL_BORE_MM = 150


def figures(result: Result, language: Language) -> list[str]:
    """As SVG. A stove that can be proposed is drawn too."""
    proposal = propose(result) if lacks_stove(result) else None
    charts = (
        chart(exhibit, language, _WIDTH_MM)
        for exhibit in (*(proposal.exhibits() if proposal else ()), *result.exhibits())
        if not isinstance(exhibit, TableExhibit)
    )
    return [
        svg(drawing) for drawing in (schematic(result, language, _WIDTH_MM, _HEIGHT_MM), *charts) if drawing
    ]


def axis(checked: Checked) -> dict[str, Any] | None:
    """The model's route, up to where the answers have moved the outlet."""
    route, flue = [list(point) for point in checked.extracted.route], checked.result.filled.flue
    modelled = value_at(checked.extracted.modelled.data, "flue.chimney") or ()
    if len(route) < 2 or flue is None or not flue.chimney:
        return None
    top, lift = flue.chimney[-1], 0.0
    if modelled and all(section.rise_m is not None for section in flue.chimney):
        rises = [section.get("rise_m", 0) for section in modelled]
        lift = sum(section.rise_m or 0 for section in flue.chimney[len(rises) - 1 :]) - rises[-1]
        is_entry = len(rises) == len(flue.chimney) == 1 and "rise_m" in modelled[0].get("assumed", ())
        lift = 0.0 if is_entry or len(flue.chimney) < len(rises) else lift
    radius = (top.diameter_mm or top.width_mm or _USUAL_BORE_MM) / 2000
    return {"route": route, "lift": round(lift, 3), "radius": radius}


def wall_temperature(result: Result, language: Language) -> dict[str, Any]:
    """Of the load at which the wall gets coldest, by distance back from the outlet. It may be empty."""
    curves: list[tuple[LineChart, Sequence[tuple[float, float]]]] = [
        (exhibit, curve.points)
        for exhibit in result.exhibits()
        if isinstance(exhibit, LineChart)
        for curve in exhibit.curves
        if getattr(curve.label, "key", None) == "flue.chart.wall" and np.isfinite(curve.points).all()
    ]
    if not curves:
        return {}
    exhibit, points = min(curves, key=lambda pair: min(t for _, t in pair[1]))
    low, high = (end(t for _, t in points) for end in (min, max))
    return {
        "title": exhibit.title.text(language),
        "points": [[points[-1][0] - distance, t] for distance, t in reversed(points)],
        "range": [low, high],
        "ends": [f"{number(t, language, 0)} °C" for t in (low, high)],
    }
