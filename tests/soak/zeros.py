"""Exact zeros in Arb's balls, and their comparison with the entries of a result."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeVar, cast

from flint import acb, arb, ctx, fmpq, fmpz_poly

from library import UNIQUE, Box, Entry
from tally import NoOracle

T = TypeVar("T")
WIDTH = 1e-12


class Imprecise(Exception):
    """A ball is too wide to decide."""


def exact(x: float) -> fmpq:
    return fmpq(*x.as_integer_ratio())


def isolate(f: fmpz_poly) -> list[acb]:
    """Disjoint balls, one for each distinct root. The imaginary part of a real root is exactly zero."""
    return [root for root, _ in cast(list[tuple[acb, int]], f.complex_roots())]


def precisely(work: Callable[[], T]) -> T:
    """Repeats `work` with more bits until its balls decide."""
    for bits in (96, 256, 1024, 4096, 16384, 65536):
        ctx.prec = bits
        try:
            return work()
        except Imprecise:
            pass
    raise NoOracle("so many bits")


@dataclass
class Zero:
    balls: list[arb]
    multiplicity: int
    # True only if the coordinate is that number; and always then, once the balls are narrow enough.
    equals: Callable[[int, fmpq], bool]

    def side(self, axis: int, bound: float | fmpq) -> int:
        """The exact sign of the coordinate less `bound`."""
        if isinstance(bound, float) and math.isinf(bound):
            return -1 if bound > 0 else 1
        ball, other = self.balls[axis], arb(bound)
        if ball < other:
            return -1
        if ball > other:
            return 1
        if self.equals(axis, exact(bound) if isinstance(bound, float) else bound):
            return 0
        raise Imprecise

    def within(self, lo: list[float], hi: list[float]) -> bool:
        return all(self.side(k, lo[k]) >= 0 >= self.side(k, hi[k]) for k in range(len(lo)))

    def on_face(self, box: Box) -> bool:
        return any(self.side(k, corner[k]) == 0 for corner in box for k in range(len(corner)))

    def __repr__(self) -> str:
        return f"({', '.join(ball.str(20) for ball in self.balls)}) x {self.multiplicity}"


def holds(entry: Entry, zero: Zero) -> bool:
    return entry.multiplicity == zero.multiplicity and zero.within(entry.lower, entry.upper)


def mismatch(entries: list[Entry], zeros: list[Zero], fits: Callable[[Entry, Zero], bool] = holds) -> str | None:
    """What is wrong, unless the entries are narrow and sorted, and pair off with zeros that they fit."""
    if len(entries) != len(zeros):
        return f"{len(entries)} zeros, not {len(zeros)}: {entries} for {zeros}"
    if [e.point for e in entries] != sorted(e.point for e in entries):
        return f"{entries} are not sorted"
    for e in entries:
        sides = zip(e.lower, e.point, e.upper, strict=True)
        if e.kind != UNIQUE or not all(a <= x <= b and b - a <= WIDTH * max(1, abs(x)) for a, x, b in sides):
            return f"{e} is not a unique point in a narrow box"
    # Close zeros fit several entries, so this is a matching, by augmenting paths.
    options = [[j for j, zero in enumerate(zeros) if fits(e, zero)] for e in entries]
    owners: dict[int, int] = {}

    def assign(i: int, seen: set[int]) -> bool:
        for j in options[i]:
            if j not in seen:
                seen.add(j)
                if j not in owners or assign(owners[j], seen):
                    owners[j] = i
                    return True
        return False

    return next((f"{e} stands for none of {zeros}" for i, e in enumerate(entries) if not assign(i, set())), None)
