"""Labels in a column beside a drawing, each with a leader to its point. No two can overlap."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

from shared_core.report.canvas.drawing import INK, MUTED, Drawing, Point
from shared_core.report.canvas.lettering import printable, shorten, width_of, wrap

SIZE = 2.5
ROW = 3.2
GAP = 1.3
LEADER = 5.0
"""The room between drawing and column, in which the leaders bend."""


@dataclass(frozen=True)
class Callout:
    at: Point
    """On the paper."""
    lines: Sequence[str]
    symbols: bool = False


def on_the_right(drawing: Drawing, callouts: Sequence[Callout], edge: float) -> None:
    """The first line of each is its name. The drawing grows if they need more height than it has."""
    left, room = edge + LEADER, drawing.width - edge - LEADER
    callouts = sorted(callouts, key=lambda callout: (round(callout.at[1], 1), -callout.at[0]))
    texts = [[_wrapped(line, room) for line in callout.lines if line] for callout in callouts]
    heights = [sum(map(len, parts)) * ROW + GAP for parts in texts]
    drawing.height = max(drawing.height, sum(heights))
    tops = stacked([callout.at[1] - ROW / 2 for callout in callouts], heights, drawing.height)
    for callout, parts, top in zip(callouts, texts, tops, strict=True):
        y = top + ROW / 2
        drawing.line(
            callout.at, (edge, callout.at[1]), (left - 1.8, y), (left - 0.8, y), colour=MUTED, width=0.1
        )
        drawing.circle(callout.at, 0.3, INK)
        for position, lines in enumerate(parts):
            for line in lines:
                drawing.label(
                    (left, y), line, "start", MUTED if position else INK, SIZE, symbols=callout.symbols
                )
                y += ROW


def on_the_left(drawing: Drawing, callouts: Sequence[Callout], edge: float) -> None:
    """One line each. Of more than there is height for, some in between are left out."""
    callouts = sorted(callouts, key=lambda callout: callout.at[1])
    every = max(-(-len(callouts) // max(int(drawing.height / ROW) - 1, 1)), 1)
    callouts = [*callouts[:-1:every], *callouts[-1:]]
    tops = stacked([callout.at[1] - ROW / 2 for callout in callouts], [ROW] * len(callouts), drawing.height)
    right = edge - LEADER / 2
    for callout, top in zip(callouts, tops, strict=True):
        y = top + ROW / 2
        drawing.line(callout.at, (edge, callout.at[1]), (right + 0.6, y), colour=MUTED, width=0.1)
        text = shorten(callout.lines[0], right, SIZE)
        drawing.label((right, y), text, "end", MUTED, SIZE, symbols=False)


def stacked(wanted: Sequence[float], heights: Sequence[float], room: float) -> list[float]:
    """The top of each block, as near to where it is wanted as the others allow.

    >>> stacked([0, 1, 9], [2, 2, 2], 10)
    [0, 2, 8]
    """
    tops: list[float] = []
    for n, top in enumerate(wanted):
        free = tops[-1] + heights[n - 1] if tops else 0
        tops.append(min(max(top, free), room - sum(heights[n:])))
    return tops


def _wrapped(text: str, room: float) -> list[str]:
    """Two lines at most."""
    first, *rest = wrap(printable(text).replace("\n", " "), room, partial(width_of, size=SIZE))
    return [first, shorten(" ".join(rest), room, SIZE)] if rest else [first]
