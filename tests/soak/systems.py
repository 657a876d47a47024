"""Systems in two and three variables: their zeros, and their degree on the box."""

import math
from itertools import product
from random import Random

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx

import nasty
from library import Box, Call, Library, Status
from quotient import terms
from real_roots import difference
from tally import NoOracle, Tally
from variety import Variety
from zeros import exact, precisely


def nearest(x: fmpq) -> float:
    return int(x.p) / int(x.q)


def bernstein(x: fmpq_mpoly, degree: int, k: int) -> fmpq_mpoly:
    return math.comb(degree, k) * x**k * (1 - x) ** (degree - k)


def layout(degrees: list[int]) -> list[tuple[int, ...]]:
    """The indices of a tensor, the first fastest."""
    return [m[::-1] for m in product(*(range(d + 1) for d in reversed(degrees)))]


class Planter:
    """Makes equations about a point that is inside the box, on a face, or just beside one."""

    def __init__(self, rng: Random, ring: fmpq_mpoly_ctx, box: Box) -> None:
        self.rng, self.ring, self.box, self.short = rng, ring, box, rng.random() < 0.65
        self.offsets = self.about_a_point()

    def about_a_point(self) -> list[fmpq_mpoly]:
        sides = zip(self.ring.gens(), *self.box, strict=True)
        return [x - fmpq(*nasty.root(self.rng, lo, hi, self.short)) for x, lo, hi in sides]

    def form(self, least: int, most: int, offsets: list[fmpq_mpoly] | None = None) -> fmpq_mpoly:
        """With terms of these total degrees in the offsets from the point."""
        rng, offsets = self.rng, offsets or self.offsets
        powers = [m for m in layout([most] * len(offsets)) if least <= sum(m) <= most]
        f = self.ring.from_dict({m: rng.randint(-4, 4) if self.short else rng.randint(-999, 999) for m in powers})
        return self.form(least, most, offsets) if f.is_zero() else f.compose(*offsets)

    def tiny(self) -> fmpq:
        return fmpq(nasty.sign(self.rng), 2 ** self.rng.choice((20, 50, 53, self.rng.randint(10, 150))))

    def quadric(self) -> fmpq_mpoly:
        """A plane, or an upright quadric that may be a point, touch a face, or just miss one."""
        rng, offsets = self.rng, self.about_a_point()
        if rng.random() < 0.4:
            return self.form(1, 1, offsets)
        radius = rng.choice((fmpq(0), fmpq(1, 16), fmpq(1, 4), fmpq(1), fmpq(1, 4) + self.tiny(), self.tiny()))
        return sum((rng.choice((1, 1, 1, 1, 4, -1)) * u**2 for u in offsets[1:]), offsets[0] ** 2) - radius

    def equations(self) -> list[fmpq_mpoly]:
        rng, n = self.rng, len(self.offsets)
        top = rng.choice((2, 3, 3, 4)) if n == 2 else 2
        first = [self.form(1, rng.randint(2, min(top, 3))) for _ in range(n - 1)]
        mixture = sum((f * rng.randint(-2, 2) for f in first[1:]), first[0])
        match rng.randrange(8):
            case 0:  # A simple zero.
                last = self.form(1, top)
            case 1 | 2:  # A tangency of any order.
                last = mixture + self.form(rng.randint(2, top), top)
            case 3:  # A singular point of several equations.
                first[0], last = self.form(2, min(top, 3)), self.form(2, top)
            case 4:  # Tangencies at irrational points.
                last = mixture + self.form(0, 1) ** rng.choice((2, 2, 3))
            case 5:  # Many rational zeros, some of them shared by several lines.
                planes = [self.form(1, 1, rng.choice((self.offsets, self.about_a_point()))) for _ in range(2 * n)]
                *first, last = (planes[2 * k] * planes[2 * k + 1] for k in range(n))
            case 6:  # Nearly the same equation twice.
                last = mixture + self.form(1, 2) * self.tiny()
            case _:
                factor = self.quadric()
                return [factor * self.form(rng.randrange(2), 1 if n == 3 else rng.randint(1, 2)) for _ in range(n)]
        if rng.random() < 0.25:
            last += self.tiny()
        if rng.random() < 0.05:
            first.append(self.form(1, 2))
        return [*first, last]


def planted(rng: Random, ring: fmpq_mpoly_ctx) -> tuple[list[fmpq_mpoly], Call, Box]:
    n = ring.nvars()
    sides = [rng.choice(((-1.0, 1.0), (0.0, 1.0), (-2.0, 2.0), (-0.5, 3.0), (0.1, 0.7))) for _ in range(n)]
    box = Box([lo for lo, _ in sides], [hi for _, hi in sides])
    equations = Planter(rng, ring, box).equations()
    match rng.randrange(12):
        case 0:
            box = Box([rng.choice((lo, -math.inf)) for lo in box.lo], [math.inf] * n)
        case 1:
            box.hi[0] = box.lo[0]
        case 2:
            box = Box([nasty.nudged(rng, lo) for lo in box.lo], [nasty.nudged(rng, hi) for hi in box.hi])
        case 3 | 4 | 5 | 6:  # A larger box has fewer zeros on its faces, and so more often a degree.
            box = Box([lo - rng.random() for lo in box.lo], [hi + 0.25 for hi in box.hi])
        case 7:
            scales = [2.0 ** rng.randint(-60, 60) for _ in range(n)]
            equations = [
                f.compose(*(x / exact(s) for x, s in zip(ring.gens(), scales, strict=True))) for f in equations
            ]
            box = Box(*([x * s for x, s in zip(corner, scales, strict=True)] for corner in box))
    degrees = [max(0, *(int(f.degrees()[k]) for f in equations)) for k in range(n)]
    if rng.random() < 0.55:
        texts = [str(f[m]) for m in layout(degrees) for f in equations]
        return equations, Call("exact", [n, len(equations), degrees, texts]), box
    scales = [rng.choice((1.0, 1.0, 1.0, 2.0**700, 2.0**-1040)) for _ in equations]
    rounded = [{m: nearest(c) * s for m, c in terms(f).items()} for f, s in zip(equations, scales, strict=True)]
    values = [f.get(m, 0.0) for m in layout(degrees) for f in rounded]
    if not all(map(math.isfinite, values)):
        return planted(rng, ring)
    equations = [ring.from_dict({m: exact(c) for m, c in f.items()}) for f in rounded]
    return equations, Call("power", [n, len(equations), degrees, values]), box


def bezier(rng: Random, ring: fmpq_mpoly_ctx) -> tuple[list[fmpq_mpoly], Call, Box]:
    """Small control values, which vanish at corners and along edges; one may be off by an ulp."""
    n = ring.nvars()
    degrees = [rng.randint(1, 2) if n == 2 else 1 for _ in range(n)]
    values = [float(rng.randint(-2, 2)) for _ in range(n * len(layout(degrees)))]
    k = rng.randrange(len(values))
    values[k] += rng.choice((0.0, 2.0**-51, -(2.0**-51)))
    equations = [ring.constant(0)] * n
    for k, index in enumerate(layout(degrees)):
        basis = math.prod(map(bernstein, ring.gens(), degrees, index))
        equations = [f + basis * exact(values[n * k + c]) for c, f in enumerate(equations)]
    return equations, Call("bezier", [n, n, degrees, values, None]), Box([0.0] * n, [1.0] * n)


def draw(rng: Random, library: Library, tally: Tally) -> None:
    n = rng.choice((2, 2, 3))
    equations, function, box = (bezier if rng.random() < 0.12 else planted)(rng, fmpq_mpoly_ctx.get(("x", n)))
    truth, given = Variety(equations, box), (equations, function.name, box)
    library.use_any_path(rng)
    status, entries = library.zeros("zs_solve", [function], box)
    tally.judge(f"zs_solve, {n} variables", given, status, truth.status, truth.fault(entries))
    if len(equations) == n and truth.is_solid():
        try:
            expected = precisely(truth.degree)
        except NoOracle as reason:
            tally.skip("zs_degree", reason)
            return
        status, degree = library.degree(function, box)
        if expected is None:
            tally.judge("zs_degree", given, status, Status.ZS_ERR_ZERO_ON_BOUNDARY, None)
        else:
            tally.judge("zs_degree", given, status, Status.ZS_OK, difference(degree, expected))
