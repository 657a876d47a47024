"""Nasty doubles, and polynomials of low degree made of them."""

import math
import sys
from collections.abc import Sequence
from random import Random

LARGEST, LEAST = sys.float_info.max, math.ulp(0.0)
EXTREMES = [0.0, 0.0, LEAST, 3 * LEAST, sys.float_info.min, 2.0**-537, 2.0**-53, 1.0, 1 - 2.0**-53, 2.0**512, LARGEST]


def sign(rng: Random) -> int:
    return 1 if rng.getrandbits(1) else -1


def nudged(rng: Random, x: float) -> float:
    """A neighbour of `x`, finite if `x` is."""
    y = math.nextafter(x, sign(rng) * math.inf)
    return y if math.isfinite(y) else x


def integers(values: Sequence[float]) -> list[int]:
    """The doubles, exactly, times one power of two."""
    ratios = [x.as_integer_ratio() for x in values]
    common = max(q for _, q in ratios)
    return [p * (common // q) for p, q in ratios]


def to_doubles(rng: Random, values: Sequence[int]) -> list[float]:
    """The integers times one power of two, rounded. Now and then they reach overflow or underflow."""
    bits = max(v.bit_length() for v in values)
    top = rng.choice((0, 0, 0, 0, 0, min(bits, 1023), 1023, rng.randint(-1070, 1023), rng.randint(-1074, -960)))
    if bits > 1000:
        top = max(top, min(bits - 1000, 1023))
    if top >= bits:
        return [float(v << top - bits) for v in values]
    divisor = 1 << bits - top
    return [v / divisor for v in values]


def times(f: Sequence[int], g: Sequence[int]) -> list[int]:
    product = [0] * (len(f) + len(g) - 1)
    for i, a in enumerate(g):
        for j, b in enumerate(f, i):
            product[j] += a * b
    return product


def unplanned(rng: Random, count: int) -> list[float]:
    """Coefficients with no planted root."""
    match rng.randrange(7):
        case 0:
            return [rng.uniform(-1, 1) for _ in range(count)]
        case 1:
            return [math.ldexp(rng.uniform(-1, 1), rng.randint(-60, 60)) for _ in range(count)]
        case 2 if count <= 7:
            return [math.ldexp(rng.uniform(-1, 1), rng.randint(-1074, 1023)) for _ in range(count)]
        case 3 if count <= 5:
            return [sign(rng) * rng.choice(EXTREMES) for _ in range(count)]
        case 4:
            return to_doubles(rng, [(-1) ** k * rng.getrandbits(53) for k in range(count)])
        case _:
            return to_doubles(rng, [rng.randint(-3, 3) for _ in range(count)])


def root(rng: Random, lo: float, hi: float, short: bool) -> tuple[int, int]:
    """A fraction in or near the finite interval. Products of short ones tend to be exact in doubles."""
    choice = rng.randrange(3 if short else 7)
    if choice == 0:
        return rng.choice((lo, hi)).as_integer_ratio()
    if choice <= 2:
        q = rng.choice((1, 2, 3, 4, 5, 7, 8, 16))
        return rng.randint(math.floor(lo * q), math.ceil(hi * q)), q
    if choice == 3:
        return (
            rng.choice((lo, hi)) + math.ldexp(sign(rng), -rng.choice((52, 53, rng.randint(1, 70))))
        ).as_integer_ratio()
    return rng.uniform(lo, hi).as_integer_ratio()


def planted(rng: Random, degree: int, lo: float, hi: float, bernstein: bool) -> list[int]:
    """A product with multiple and clustered roots, and with pairs just on and just off the axis."""
    short = rng.random() < 0.45
    f = [1]
    while (room := degree + 1 - len(f)) > 0:
        p, q = root(rng, lo, hi, short)
        # Without their binomials, Bernstein coefficients multiply as those of powers do.
        factor, one = ([-p, q - p], [1, 1]) if bernstein else ([-p, q], [1, 0])
        choice = rng.randrange(6) if room > 1 else 0
        if choice >= 4:
            k, gap = 2 * rng.randint(0, 3 if short else 30), rng.choice((-3, -2, -1, 1)) * q * q
            factor = [(a << k) + gap * b for a, b in zip(times(factor, factor), times(one, one), strict=True)]
            content = math.gcd(*factor)
            factor = [a // content for a in factor]
        for _ in range(min(rng.choice((1, 1, 1, 2, 2, 3, 5)), room // (len(factor) - 1))):
            f = times(f, factor)
            if choice == 3:
                k = rng.randint(1, 12 if short else 30)
                factor = [(a << k) + b for a, b in zip(factor, one, strict=True)]
    if bernstein:
        binomials = [math.comb(degree, k) for k in range(degree + 1)]
        common = math.lcm(*binomials)
        f = [a * (common // b) for a, b in zip(f, binomials, strict=True)]
    content = math.gcd(*f)
    return [a // content for a in f]


def near_tie(rng: Random, degree: int) -> list[int]:
    """A root some 2^-106 from a double or a midpoint, which tiny higher terms may push across it."""
    q = rng.getrandbits(52) | 1 << 52 | 1
    p = sign(rng) * pow(2, -54, q) % q
    return [-p << 56, q << 56] + [rng.randint(-4, 4) for _ in range(degree - 1)]


def polynomial(rng: Random, degree: int, lo: float, hi: float, bernstein: bool, scale: int = 0) -> list[float]:
    """Coefficients that are hard on the finite interval from `lo` to `hi`, times 2^`scale`."""
    choice = rng.random()
    if choice < 0.25:
        return unplanned(rng, degree + 1)
    f = near_tie(rng, degree) if choice < 0.28 and not bernstein else planted(rng, degree, lo, hi, bernstein)
    if scale:
        f = [a << (scale * (degree - k) if scale > 0 else -scale * k) for k, a in enumerate(f)]
    coefficients = to_doubles(rng, f)
    if choice > 0.8:
        k = rng.randint(0, degree)
        # Beside a zero lies a subnormal, which is slow for PARI at a higher degree.
        if coefficients[k] or degree <= 4:
            coefficients[k] = nudged(rng, coefficients[k])
    return coefficients
