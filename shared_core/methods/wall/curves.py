"""The two cubics of T 2919, hot face (7.1) and conductivity (7.2), made safe to extrapolate."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property


@dataclass(frozen=True)
class HeldCurve:
    """A cubic that never falls: it keeps the highest value that it has reached since `start`.

    A lower hot face or conductivity would give thinner protection, so neither is taken on trust.

    >>> curve = HeldCurve((120, 9.159, -0.471, -0.0055), start=0)
    >>> round(curve.peak, 2), round(curve(curve.peak), 1), round(curve(20), 1)
    (8.47, 160.4, 160.4)
    """

    coefficients: tuple[float, float, float, float]
    start: float
    tested: tuple[float, float] | None = None

    def __call__(self, x: float) -> float:
        passed = (
            (self.start, x, self.peak) if self.start < self.peak < x else (self.start, max(x, self.start))
        )
        return max(map(self.printed, passed))

    def printed(self, x: float) -> float:
        """The polynomial itself."""
        a, b, c, d = self.coefficients
        return a + x * (b + x * (c + x * d))

    def is_held(self, x: float) -> bool:
        return self(x) != self.printed(x)

    @cached_property
    def peak(self) -> float:
        """Where the polynomial has its local maximum; infinite if it has none."""
        _, b, c, d = self.coefficients
        discriminant = c * c - 3 * b * d
        if discriminant <= 0:
            return math.inf
        root = math.sqrt(discriminant)
        # Of the two forms of this root, each is taken where it subtracts no nearly equal numbers.
        if c < 0:
            return b / (root - c)
        return -(c + root) / (3 * d) if d else math.inf


def cubic(coefficients: Sequence[float]) -> tuple[float, float, float, float]:
    """
    >>> cubic([1.0, 2.0])
    (1.0, 2.0, 0.0, 0.0)
    """
    a, b, c, d = (*coefficients, 0.0, 0.0, 0.0)[:4]
    return a, b, c, d


def fitted(points: Sequence[tuple[float, float]]) -> HeldCurve:
    """The regression through test points, of as high a degree up to three as they allow, with their range.

    >>> curve = fitted([(2, 130), (6, 150)])
    >>> round(curve(4)), round(curve(0)), curve.tested
    (140, 130, (2, 6))
    """
    from numpy.polynomial import Polynomial

    xs, ys = zip(*points, strict=True)
    degree = min(3, distinct(xs) - 1)
    coefficients = Polynomial.fit(xs, ys, degree).convert().coef
    return HeldCurve(cubic([float(value) for value in coefficients]), min(xs), (min(xs), max(xs)))


def distinct(xs: Sequence[float]) -> int:
    """How many of the values lie far enough apart to carry a coefficient each.

    >>> distinct([2.5, 2.501, 5])
    2
    """
    count, last = 0, -math.inf
    for x in sorted(xs):
        if x - last >= 0.05:
            count, last = count + 1, x
    return count
