"""Finding the first of a row of costly trials that succeeds, without making them all."""

from collections.abc import Callable
from math import inf


def first_rung(margin: Callable[[int], float], count: int, start: float) -> int | None:
    """The first of `count` rungs whose margin is not negative; `start` is the margin before the first.

    The margin may rise and fall again, but has one peak. A rung that cannot be tried has −∞.

    >>> first_rung(lambda n: n - 20.5, 50, -22), first_rung(lambda n: 0.5 - abs(n - 21), 50, -22)
    (21, 21)
    >>> first_rung(lambda n: -2 - n, 50, -1) is None
    True
    """
    if not count:
        return None
    if -inf < margin(0) < start and margin(count - 1) <= margin(0):
        return None
    tried = [-1]
    while tried[-1] < count - 1:
        rung = min(count - 1, 2 * tried[-1] + 2)
        if margin(rung) >= 0:
            return _first_between(margin, tried[-1], rung)
        tried.append(rung)
    best = max(range(1, len(tried)), key=lambda n: (margin(tried[n]), n))
    if margin(tried[best]) == -inf:
        return next((rung for rung in range(count) if margin(rung) >= 0), None)
    low, peak, high = tried[best - 1], tried[best], tried[best + 1] if best + 1 < len(tried) else count
    if high == count and count > 1 and margin(count - 2) <= margin(peak):
        return None
    while high - low > 2:
        rung = (low + peak) // 2 if peak - low > high - peak else (peak + high) // 2
        if margin(rung) >= 0:
            return _first_between(margin, low, rung)
        if margin(rung) > margin(peak):
            low, peak, high = (low, rung, peak) if rung < peak else (peak, rung, high)
        else:
            low, high = (rung, high) if rung < peak else (low, rung)
    return None


def _first_between(margin: Callable[[int], float], failing: int, holding: int) -> int:
    while holding - failing > 1:
        middle = (failing + holding) // 2
        failing, holding = (failing, middle) if margin(middle) >= 0 else (middle, holding)
    return holding
