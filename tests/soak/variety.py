"""The oracle for a system in a box: its common factors, and the finitely many zeros of the rest."""

import math
from contextlib import suppress
from functools import partial, reduce
from itertools import product

from flint import arb, fmpq, fmpq_mpoly

from library import CONTINUUM, Box, Entry, Status
from quadrics import Quadric, Sides
from quotient import Quotient
from tally import NoOracle
from zeros import WIDTH, Zero, exact, mismatch, precisely


def rational_zero(point: tuple[fmpq, ...]) -> Zero:
    """On a complex curve of zeros, so without a multiplicity."""
    return Zero([arb(x) for x in point], 0, lambda axis, value: point[axis] == value)


class Variety:
    def __init__(self, equations: list[fmpq_mpoly], box: Box) -> None:
        self.box, self.common = box, reduce(fmpq_mpoly.gcd, equations)
        if self.common.is_zero():
            raise NoOracle("equations that are all zero")
        self.quadrics = [Quadric(f) for f, _ in self.common.factor()[1]]
        self.sides: Sides = []
        if self.quadrics:
            if not self.is_solid():
                raise NoOracle("a common factor in a flat or unbounded box")
            self.sides = [(exact(lo), exact(hi)) for lo, hi in zip(*box, strict=True)]
        self.rest = Quotient([f / self.common for f in equations])
        self.continua = [q for q in self.quadrics if q.has_continuum(self.sides)]
        self.status = Status.ZS_NOT_ISOLATED if self.continua else Status.ZS_OK

    def is_solid(self) -> bool:
        return all(-math.inf < lo < hi < math.inf for lo, hi in zip(*self.box, strict=True))

    def isolated_points_of_factors(self) -> list[tuple[fmpq, ...]]:
        lone = [(q, q.isolated_zeros(self.sides)) for q in self.quadrics]
        points = {point for _, own in lone for point in own}
        return [point for point in points if all(point in own or q.f(*point) != 0 for q, own in lone)]

    def isolated_zeros(self) -> list[Zero]:
        inside = [zero for zero in self.rest.real_zeros() if zero.within(*self.box)]
        apart = [zero for zero in inside if not (self.quadrics and self.rest.vanishes(self.common, zero))]
        return [*apart, *map(rational_zero, self.isolated_points_of_factors())]

    def samples(self) -> list[Zero]:
        """Points of the continua on lines along the axes. These go through a factor's extremes, so some meet it."""
        found: list[Zero] = []
        for q in self.continua:
            lone, variables = q.isolated_zeros(self.sides), q.f.context().gens()
            planes = [[x - at for at in stops] for x, stops in zip(variables, q.stops(self.sides), strict=True)]
            for free in range(len(variables)):
                for line in product(*planes[:free], *planes[free + 1 :]):
                    with suppress(NoOracle):  # The whole line may lie in the factor.
                        zeros = Quotient([q.f, *line]).real_zeros()
                        found += [z for z in zeros if not any(all(map(z.equals, range(len(p)), p)) for p in lone)]
        return [zero for zero in found if zero.within(*self.box)]

    def fault(self, entries: list[Entry]) -> str | None:
        return precisely(partial(self.compare, entries))

    def compare(self, entries: list[Entry]) -> str | None:
        regions = [e for e in entries if e.kind == CONTINUUM]
        if bool(regions) != bool(self.continua):
            return f"{len(regions)} continua for {len(self.continua)} factors that have one"
        for e in regions:
            around = [(exact(x - WIDTH * max(1, abs(x))), exact(x + WIDTH * max(1, abs(x)))) for x in e.point]
            if not any(q.meets(around) for q in self.continua):
                return f"the point of {e} is on no continuum"
        for zero in self.samples():
            if not any(zero.within(e.lower, e.upper) for e in regions):
                return f"{zero} is on a continuum, but in none of {regions}"
        return mismatch([e for e in entries if e.kind != CONTINUUM], self.isolated_zeros())

    def degree(self) -> int | None:
        """None if there is a zero on the boundary."""
        faces = [[*self.sides[:k], (x, x), *self.sides[k + 1 :]] for k, ends in enumerate(self.sides) for x in ends]
        zeros = [zero for zero in self.rest.real_zeros() if zero.within(*self.box)]
        if any(q.meets(face) for q in self.quadrics for face in faces) or any(z.on_face(self.box) for z in zeros):
            return None
        # The common factor has one sign on the boundary, and multiplies every component.
        sign = 1 if self.common(*map(exact, self.box.lo)) > 0 else -1
        return int(sign ** len(self.box.lo)) * sum(map(self.rest.local_degree, zeros))
