"""Solving one equation in one unknown. Importing scipy for it would take longer than a whole check."""

from collections.abc import Callable

_ROUNDS = 200


def falling_root(function: Callable[[float], float], low: float, high: float, tolerance: float) -> float:
    """Where a function that is positive at `low` and not at `high` crosses zero (the Illinois method).

    The answer is on the side of `high`, so the function is not positive there.

    >>> round(falling_root(lambda x: 2 - x * x, 0, 2, 1e-9), 6)
    1.414214
    """
    at_low, at_high, moved = function(low), function(high), 0
    for _ in range(_ROUNDS):
        if high - low <= tolerance or at_high == 0:
            break
        x = (low * at_high - high * at_low) / (at_high - at_low)
        x = min(max(x, low + tolerance / 2), high - tolerance / 2)
        value = function(x)
        if value > 0:
            low, at_low, at_high, moved = x, value, at_high / 2 if moved < 0 else at_high, -1
        else:
            high, at_high, at_low, moved = x, value, at_low / 2 if moved > 0 else at_low, 1
    return high
