"""The zeros in a box of a common factor that is a plane or an upright quadric: a sum of parabolas, one on each axis."""

from itertools import product

from flint import fmpq, fmpq_mpoly

from quotient import terms
from tally import NoOracle

Sides = list[tuple[fmpq, fmpq]]


def minima(a: fmpq, b: fmpq, lo: fmpq, hi: fmpq) -> list[fmpq]:
    """The strict local minima of a x^2 + b x from `lo` to `hi`."""
    if a > 0:
        return [min(max(-b / (2 * a), lo), hi)]
    return [end for end, inward in ((lo, 1), (hi, -1)) if (2 * a * end + b) * inward > 0]


class Quadric:
    def __init__(self, f: fmpq_mpoly) -> None:
        if any(sum(m) > 2 or sum(m) != max(m) for m in terms(f)):
            raise NoOracle("a common factor that is no upright quadric")
        self.f, axes = f, range(f.context().nvars())
        self.parabolas = [(f[tuple(2 * (j == k) for j in axes)], f[tuple(int(j == k) for j in axes)]) for k in axes]

    def extremes(self, sides: Sides, sign: int) -> list[list[fmpq]]:
        return [minima(sign * a, sign * b, *side) for (a, b), side in zip(self.parabolas, sides, strict=True)]

    def stops(self, sides: Sides) -> list[set[fmpq]]:
        """For each axis, the values between which its parabola is monotone."""
        axes = zip(sides, self.extremes(sides, 1), self.extremes(sides, -1), strict=True)
        return [{*ends, *low, *high} for ends, low, high in axes]

    def range(self, sides: Sides) -> tuple[fmpq, fmpq]:
        values = [self.f(*point) for point in product(*self.stops(sides))]
        return min(values), max(values)

    def meets(self, sides: Sides) -> bool:
        least, greatest = self.range(sides)
        return least <= 0 <= greatest

    def has_continuum(self, sides: Sides) -> bool:
        least, greatest = self.range(sides)
        return least < 0 < greatest or (least <= 0 <= greatest and any(a == b == 0 for a, b in self.parabolas))

    def isolated_zeros(self, sides: Sides) -> set[tuple[fmpq, ...]]:
        """In two dimensions or more, these are the zeros that are strict local extremes."""
        return {point for sign in (1, -1) for point in product(*self.extremes(sides, sign)) if self.f(*point) == 0}
