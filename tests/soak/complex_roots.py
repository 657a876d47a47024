"""Complex roots against FLINT's factors and Arb's certified isolation."""

import math
from functools import cache, partial
from random import Random

from flint import acb, acb_poly, fmpq, fmpq_poly, fmpz_poly

import classics
from library import Box, Call, Entry, Library, Status
from tally import Tally
from zeros import Imprecise, Zero, exact, holds, isolate, mismatch, precisely


def roots_on_line(f: fmpz_poly, axis: int, value: fmpq) -> int:
    """How many roots have this real (0) or imaginary (1) part: the real roots of both parts of f along that line."""
    x, y = (fmpq_poly([value]), fmpq_poly([0, 1]))[:: -1 if axis else 1]
    re = im = fmpq_poly([])
    for c in reversed(f.coeffs()):
        re, im = re * x - im * y + c, re * y + im * x
    return sum(root.imag.is_zero() for root in isolate(re.gcd(im).numer()))


def simple_roots(f: fmpz_poly) -> list[Zero]:
    balls = [[root.real, root.imag] for root in isolate(f)]

    @cache
    def all_on_line(axis: int, value: fmpq) -> bool:
        """Whether every ball that may meet the line has its root on it."""
        near = [ball[axis] for ball in balls if not (ball[axis] < value or ball[axis] > value)]
        return all(part == value for part in near) or len(near) == roots_on_line(f, axis, value)

    return [Zero(ball, 1, all_on_line) for ball in balls]


def order_at_most(f: acb_poly, z: acb, limit: int) -> int:
    for order in range(limit):
        if not f(z).contains(0):
            return order
        f = f.derivative()
    return limit


def all_roots(re: fmpz_poly, im: fmpz_poly) -> list[Zero]:
    """Those of re + i im, which are among those of its norm."""
    zeros = []
    for factor, power in (re if im.is_zero() else re**2 + im**2).factor()[1]:
        for zero in simple_roots(factor):
            zero.multiplicity = power
            if not im.is_zero():
                # The orders at z and its conjugate add up to `power`, so upper bounds that do so are exact.
                f, z = acb_poly(re) + acb_poly(im) * acb(0, 1), acb(*zero.balls)
                zero.multiplicity = order_at_most(f, z, power)
                if zero.multiplicity + order_at_most(f, z.conjugate(), power) != power:
                    raise Imprecise
            if zero.multiplicity:
                zeros.append(zero)
    return zeros


def holds_rounded(entry: Entry, zero: Zero) -> bool:
    """A real root of a real polynomial must also be at its nearest double."""
    if not holds(entry, zero):
        return False
    x, y = entry.point
    if not zero.balls[1].is_zero():
        return True
    below, above = ((exact(x) + exact(math.nextafter(x, end))) / 2 for end in (-math.inf, math.inf))
    return y == 0 and zero.side(0, below) >= 0 >= zero.side(0, above)


def fault(re: fmpz_poly, im: fmpz_poly, box: Box, entries: list[Entry]) -> str | None:
    zeros = [zero for zero in all_roots(re, im) if zero.within(*box)]
    if not im.is_zero():
        return mismatch(entries, zeros)
    points = sorted(e.point for e in entries)
    if box.lo[1] == -box.hi[1] and points != sorted([x, -y] for x, y in points):
        return f"{points} are not in conjugate pairs"
    return mismatch(entries, zeros, holds_rounded)


def gaussian(rng: Random, degree: int) -> tuple[fmpz_poly, fmpz_poly]:
    """Multiple roots on a grid that the sides of boxes follow, times a dense factor."""
    re, im = (classics.dense(rng, degree // 3, rng.choice((3, 60))) for _ in range(2))
    while re.degree() < degree:
        a, b = 2 * classics.X - rng.randint(-2, 2), rng.randint(-2, 2)
        for _ in range(rng.randint(1, 4)):
            re, im = re * a - im * b, re * b + im * a
    return (re * 2**40 + 1, im * 2**40) if rng.random() < 0.15 else (re, im)


def draw(rng: Random, library: Library, tally: Tally) -> None:
    degree = rng.randint(48, 100) if rng.random() < 0.03 else rng.randint(32, 40)
    re, im = gaussian(rng, 32) if rng.random() < 0.12 else (classics.polynomial(rng, degree, 100), fmpz_poly([]))
    (left, right), (bottom, top) = classics.interval(rng), classics.interval(rng)
    box, degree = Box([left, bottom], [right, top]), max(re.degree(), im.degree())
    parts = [re] if im.is_zero() else [re, im]
    function = Call("exact", [1, len(parts), [degree], [str(part[k]) for k in range(degree + 1) for part in parts]])
    library.use_any_path(rng)
    status, entries = library.zeros("zs_complex_roots", [function], box)
    tally.judge(
        "zs_complex_roots", (function, box), status, Status.ZS_OK, precisely(partial(fault, re, im, box, entries))
    )
