"""Reading between the rows of a table."""

from collections.abc import Sequence
from itertools import pairwise


def interpolate(x: float, xs: Sequence[float], ys: Sequence[float]) -> float:
    """Linear between rising `xs`, and the end value beyond them.

    >>> interpolate(15, (10, 20), (1, 2)), interpolate(99, (10, 20), (1, 2))
    (1.5, 2)
    """
    if x <= xs[0]:
        return ys[0]
    for (x0, y0), (x1, y1) in pairwise(zip(xs, ys, strict=True)):
        if x <= x1:
            return y0 + (y1 - y0) * (x - x0) / (x1 - x0)
    return ys[-1]
