"""Hard polynomials of high degree, with exact coefficients."""

import math
from random import Random

from flint import fmpz_poly

from nasty import integers, planted, sign, to_doubles

X = fmpz_poly([0, 1])


def dense(rng: Random, degree: int, bits: int) -> fmpz_poly:
    return fmpz_poly([sign(rng) * rng.getrandbits(bits) for _ in range(degree)] + [rng.getrandbits(bits) + 1])


def polynomial(rng: Random, degree: int, closeness: int) -> fmpz_poly:
    """Of about this degree. Clusters are no closer than about 2^-`closeness`."""
    f = fmpz_poly([1])
    match rng.randrange(8):
        case 0:  # Mignotte's, with two or three close roots.
            a = rng.randint(3, 3 + (1 << 2 * closeness // degree))
            return X**degree + 2 * sign(rng) * (a * X - 1) ** rng.choice((2, 2, 3))
        case 1:  # Wilkinson's, perturbed.
            spacing, start = rng.choice((1, 1, 8, degree)), rng.choice((1, -degree // 2))
            for k in range(start, start + degree):
                f *= spacing * X - k
            return f * (1 << rng.randint(0, 120)) + sign(rng) * X ** rng.randrange(degree)
        case 2:  # Chebyshev's, lifted so that it touches or nearly touches the axis throughout.
            return (fmpz_poly.chebyshev_t(degree) + sign(rng)) * (1 << rng.randint(0, 40)) + rng.randint(-1, 1)
        case 3:  # Sparse.
            f = X**degree
            for _ in range(rng.randint(1, 4)):
                f += sign(rng) * rng.getrandbits(rng.choice((1, 2, 60))) * X ** rng.randrange(degree)
            return f * rng.choice((fmpz_poly([1]), (X - 1) ** 2, X**2 + 1))
        case 4:  # Irrational multiple roots.
            while f.degree() < degree:
                factor = dense(rng, rng.randint(1, 6), rng.choice((2, 5, 30)))
                f *= rng.choice((factor, factor, fmpz_poly.cyclotomic(rng.randint(1, 12)))) ** rng.randint(1, 4)
            return f
        case 5:  # Long coefficients.
            return dense(rng, degree, rng.choice((64, 300, 3000)))
        case 6:  # Every root nearly double.
            return dense(rng, degree // 2, 8) ** 2 * (1 << rng.randint(0, min(closeness // 2, 100))) + sign(rng)
        case _:  # Planted clusters, exact or rounded.
            coefficients = planted(rng, degree, -1.0, 1.0, bernstein=False)
            if rng.getrandbits(1):
                coefficients = integers(to_doubles(rng, coefficients))
            return fmpz_poly(coefficients) if any(coefficients) else X**degree


def interval(rng: Random) -> tuple[float, float]:
    """Mostly with ends on which these polynomials tend to have roots."""
    if rng.random() < 0.4:
        return -math.inf, math.inf
    lo = rng.choice((-math.inf, -1.0, -1.0, -0.5, 0.0, 0.0, rng.uniform(-2, 0)))
    return lo, rng.choice((math.inf, 0.0, 0.5, 1.0, 1.0, 16.0, rng.uniform(0, 2)))
