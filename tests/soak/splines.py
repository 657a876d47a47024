"""Roots of B-splines and NURBS: each span is expanded exactly, and held as a polynomial is."""

import math
from random import Random

from flint import fmpq, fmpq_poly, fmpz_poly

import nasty
import placing
from library import CONTINUUM, UNIQUE, Box, Call, Entry, Library, Status
from placing import Problem
from real_roots import entry, judge_entries
from tally import Tally
from zeros import exact


def knot_vector(rng: Random, degree: int, count: int) -> list[float]:
    """With repeated knots and spans of one ulp, clamped or not, and a domain that is not a point."""
    knots = [rng.choice((0.0, -2.0, 0.1, 1e6))]
    even = rng.getrandbits(1)
    while len(knots) <= count + degree:
        last = knots[-1]
        steps = (0.0, 1.0, 1.0, 2.0) if even else (0.0, 1.0, rng.random(), 2.0**-30, math.ulp(last or 2.0**-20))
        knots.append(last + rng.choice(steps))
    if rng.getrandbits(1):
        knots = [min(max(knot, knots[degree]), knots[count]) for knot in knots]
    if knots[degree] == knots[count] or any(a == b for a, b in zip(knots, knots[degree + 1 :], strict=False)):
        return knot_vector(rng, degree, count)
    scale = rng.choice((0, 0, 0, 0, rng.randint(-900, 900) // degree))
    return [math.ldexp(knot, scale) for knot in knots]


def expand(degree: int, knots: list[fmpq], points: list[fmpq], span: int) -> fmpz_poly:
    """A multiple of the span's polynomial, by de Boor's algorithm."""
    row = [fmpq_poly([point]) for point in points[span - degree : span + 1]]
    for level in range(degree, 0, -1):
        for j in range(level):
            a, b = knots[span - level + 1 + j], knots[span + 1 + j]
            row[j] += (row[j + 1] - row[j]) * fmpq_poly([-a, 1]) / (b - a)
    return row[0].numer()


def expected_entries(spans: list[Problem]) -> list[Entry]:
    """The rules of docs/roots.md, for spans that are cut to the interval. A continuum has its lower end as point."""
    stretches: list[list[float]] = []
    for _, a, b, _ in (span for span in spans if span.f.is_zero()):
        if stretches and stretches[-1][1] == a:
            stretches[-1][1] = b
        else:
            stretches.append([a, b])
    entries: list[Entry] = []
    for roots in placing.roots(spans):
        for k, root in enumerate(roots):
            last = entries[-1] if entries else None
            if last and k == 0 and last.lower == last.upper == [root.lower] == [root.upper]:
                entries[-1] = last._replace(multiplicity=min(last.multiplicity, root.multiplicity))
            else:
                entries.append(entry(root))
    for a, b in stretches:
        within = [e for e in entries if a <= e.lower[0] and e.upper[0] <= b]
        if a < b or not within:
            before, after = [e for e in entries if e.lower[0] < a], [e for e in entries if e.upper[0] > b]
            entries = [*before, Entry([a], [a], [b], 0, CONTINUUM if a < b else UNIQUE), *after]
    return entries


def draw(rng: Random, library: Library, tally: Tally) -> None:
    degree = rng.randint(6, 17) if rng.random() < 0.02 else rng.randint(1, 5)
    count = degree + rng.randint(1, 10)
    knots = knot_vector(rng, degree, count)
    points: list[float] = []
    if rng.random() < 0.3:  # Bezier pieces, each with planted roots.
        while len(points) < count:
            points += nasty.polynomial(rng, degree, 0.0, 1.0, bernstein=True)
        count = len(points)
        step = rng.choice((1.0, 0.1))
        knots = [k // (degree + 1) * step for k in range(count + degree + 1)]
    else:
        points = nasty.unplanned(rng, count)
        for _ in range(rng.randrange(3)):
            start = rng.randrange(count)
            for k in range(start, min(count, start + rng.randint(1, degree + 2))):
                points[k] = 0.0
    weights = [rng.choice((1.0, 2.0, 0.5**0.5, 1e-9)) for _ in points] if rng.random() < 0.25 else None
    first, last = knots[degree], knots[count]
    knot = rng.choice(knots[degree : count + 1])
    ends = [first, last, knot, min(max(nasty.nudged(rng, knot), first), last), min(rng.uniform(first, last), last)]
    lo, hi = (first, last) if rng.getrandbits(1) else sorted(rng.sample(ends, 2))

    function, box = Call("bspline", [1, 1, [degree], [count], knots, points, weights]), Box([lo], [hi])
    library.use_any_path(rng)
    status, entries = library.zeros("zs_real_roots", [function], box)
    hints = [x for e in entries for x in (e.point if e.kind == UNIQUE else e.lower + e.upper)]
    numerators = [exact(p) * exact(w) for p, w in zip(points, weights or [1.0] * count, strict=True)]
    exact_knots = [exact(knot) for knot in knots]
    spans = [
        Problem(expand(degree, exact_knots, numerators, k), max(knots[k], lo), min(knots[k + 1], hi), hints)
        for k in range(degree, count)
        if knots[k] < knots[k + 1] and knots[k] <= hi and lo <= knots[k + 1]
    ]
    expected = expected_entries(spans)
    due = Status.ZS_NOT_ISOLATED if any(e.kind == CONTINUUM for e in expected) else Status.ZS_OK
    found = [e._replace(point=e.lower) if e.kind == CONTINUUM and e.lower <= e.point <= e.upper else e for e in entries]
    judge_entries(tally, (function, box), (status, found), expected, due)
