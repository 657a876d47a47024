"""The oracle for real roots: FLINT's square-free factors and signs, and PARI's counts.

The library's doubles only say where to look. Each is cut out with the midpoints on either side of it, and if the signs
at these cuts account for all the roots that PARI counts, the place of each among the doubles is known.
"""

import math
from collections.abc import Callable, Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple

from flint import fmpq, fmpz_poly

import counting
from nasty import LARGEST
from zeros import exact

Counts = Callable[[Sequence[counting.Question]], list[int]]
# From here on, a number rounds to infinity.
OVERFLOW = fmpq(2**1024 - 2**970)


class Root(NamedTuple):
    lower: float
    nearest: float
    upper: float
    multiplicity: int


class Problem(NamedTuple):
    f: fmpz_poly
    lo: float
    hi: float
    hints: Iterable[float]


def cuts(x: float, lo: float, hi: float) -> list[fmpq]:
    """`x`, and its midpoints with the neighbours that are in the interval."""
    at, below, above = exact(x), math.nextafter(x, -math.inf), math.nextafter(x, math.inf)
    left = [] if x == lo else [-OVERFLOW if x == -LARGEST else (at + exact(below)) / 2]
    right = [] if x == hi else [OVERFLOW if x == LARGEST else (at + exact(above)) / 2]
    return [*left, at, *right]


def rounded(x: fmpq, multiplicity: int) -> Root:
    # Python rounds a quotient of integers correctly, below the normal range too.
    nearest = int(x.p) / int(x.q)
    excess = exact(nearest) - x
    lower = math.nextafter(nearest, -math.inf) if excess > 0 else nearest
    upper = math.nextafter(nearest, math.inf) if excess < 0 else nearest
    return Root(lower, nearest, upper, multiplicity)


def pari_end(f: fmpz_poly, x: float) -> fmpq | None:
    """PARI is slow with an end far beyond the roots, so one beyond Fujiwara's bound becomes infinite."""
    if abs(x) == LARGEST:
        *rest, top = (c.bit_length() for c in f.coeffs())
        if all(bits - top + 1 < 1020 * (len(rest) - k) for k, bits in enumerate(rest)):
            return None
    return None if math.isinf(x) else exact(x)


def place(f: fmpz_poly, multiplicity: int, total: int, problem: Problem, cells: list[list[fmpq]]) -> list[Root]:
    """The roots of a square-free factor, of which PARI counts `total`. One that is in no cell is infinite or NaN."""
    roots = account(f, multiplicity, total, problem, cells, counting.counts)
    if len(roots) != total:
        # PARI 2.15 can miss a huge root, so Sturm's theorem has the last word.
        total = counting.by_sturm(f, pari_end(f, problem.lo), pari_end(f, problem.hi))
        roots = account(f, multiplicity, total, problem, cells, lambda asked: [counting.by_sturm(*q) for q in asked])
    assert len(roots) <= total
    return roots + [Root(math.nan, math.nan, math.nan, multiplicity)] * (total - len(roots))


def account(
    f: fmpz_poly, multiplicity: int, total: int, problem: Problem, cells: list[list[fmpq]], counts: Counts
) -> list[Root]:
    """The roots in the cells and beyond the doubles. They are only counted if signs do not show `total` of them."""
    points: set[fmpq] = set()
    gaps: list[tuple[fmpq, fmpq, int]] = []
    inside: list[fmpq] = []
    for cell in cells:
        values = [f(x).p for x in cell]
        points.update(x for x, value in zip(cell, values, strict=True) if not value and abs(x) != OVERFLOW)
        for (a, u), (b, v) in pairwise(zip(cell, values, strict=True)):
            gaps.append((a, b, (not u) + (not v)))
            if u * v < 0:
                inside.append((a + b) / 2)
    if len(points) + len(inside) != total:
        closed = counts([(f, a, b) for a, b, _ in gaps])
        inside = [(a + b) / 2 for (a, b, ends), n in zip(gaps, closed, strict=True) for _ in range(n - ends)]
    roots = [rounded(x, multiplicity) for x in (*points, *inside)]
    if len(roots) != total:
        for end, tail in ((problem.lo, (f, None, -OVERFLOW)), (problem.hi, (f, OVERFLOW, None))):
            if math.isinf(end):
                roots += [Root(end, end, end, multiplicity)] * counts([tail])[0]
    return roots


def roots(problems: Sequence[Problem]) -> list[list[Root]]:
    """Ascending, but by multiplicity among roots that round alike. The zero polynomial gets none."""
    factors = [problem.f.factor_squarefree()[1] for problem in problems]
    pairs = list(zip(problems, factors, strict=True))
    totals = iter(counting.counts([(f, pari_end(f, p.lo), pari_end(f, p.hi)) for p, own in pairs for f, _ in own]))
    answers = []
    for p, own in pairs:
        cells = [cuts(x, p.lo, p.hi) for x in set(p.hints) if p.lo <= x <= p.hi and math.isfinite(x)]
        found = [root for f, power in own if (total := next(totals)) for root in place(f, power, total, p, cells)]
        answers.append(sorted(found))
    return answers
