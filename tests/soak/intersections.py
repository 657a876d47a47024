"""Intersections of plane Beziers, rational or not, as the zeros of their difference with the weights cleared."""

import math
from random import Random

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx

import nasty
from library import Box, Call, Library
from systems import bernstein
from tally import Tally
from variety import Variety
from zeros import exact

RING = fmpq_mpoly_ctx.get(("s", "t"))
S, T = RING.gens()
# Homogeneous control points: w x, w y and w.
Curve = list[list[fmpq]]


def coordinates(curve: Curve, parameter: fmpq_mpoly) -> list[fmpq_mpoly]:
    basis = [bernstein(parameter, len(curve) - 1, k) for k in range(len(curve))]
    return [sum((b * point[c] for b, point in zip(basis, curve, strict=True)), RING.constant(0)) for c in range(3)]


def blossom(curve: Curve, parameters: list[fmpq]) -> list[fmpq]:
    for u in parameters:
        curve = [[a + u * (b - a) for a, b in zip(*curve[k : k + 2], strict=True)] for k in range(len(curve) - 1)]
    return curve[0]


def piece(curve: Curve, start: fmpq, end: fmpq) -> Curve:
    return [blossom(curve, [start] * (len(curve) - 1 - k) + [end] * k) for k in range(len(curve))]


def parameter(rng: Random) -> fmpq:
    return rng.choice((fmpq(0), fmpq(1), fmpq(1, 2), fmpq(1, 4), fmpq(1, 3), fmpq(3, 4), fmpq(rng.randrange(99), 99)))


def any_curve(rng: Random, degree: int, rational: bool, reach: int) -> Curve:
    weights = [rng.choice((1, 1, 2, 3, 64)) if rational else 1 for _ in range(degree + 1)]
    return [[fmpq(w * rng.randint(-reach, reach)), fmpq(w * rng.randint(-reach, reach)), fmpq(w)] for w in weights]


def touch(rng: Random, a: Curve, b: Curve, tangent: bool) -> None:
    """Moves the first two control points of `b` so that it passes through a point of `a`, or is tangent there."""
    s, t = parameter(rng), rng.choice((fmpq(0), fmpq(1, 2), fmpq(1, 2), fmpq(1, 4), fmpq(1, 3)))
    on_a, on_b, speed = coordinates(a, S), coordinates(b, T), fmpq(rng.choice((-2, -1, 1, 2)), 2)

    def jet(f: fmpq_mpoly) -> tuple[fmpq, fmpq]:
        return f(s, t), (f.derivative(0) + f.derivative(1))(s, t)

    (wa, dwa), (wb, dwb) = jet(on_a[2]), jet(on_b[2])
    (p, dp), (q, dq) = (jet(bernstein(T, len(b) - 1, k)) for k in range(2))
    for c in range(2):
        (xa, dxa), (xb, dxb) = jet(on_a[c]), jet(on_b[c])
        velocity = speed * (dxa * wa - xa * dwa) / wa**2 if tangent else fmpq(rng.randint(-4, 4))
        gap, slope = xa / wa * wb - xb, velocity * wb + xa / wa * dwb - dxb
        b[0][c] += (gap * dq - slope * q) / (p * dq - dp * q)
        b[1][c] += (slope * p - gap * dp) / (p * dq - dp * q)


def pair(rng: Random) -> tuple[Curve, Curve]:
    rational, reach = rng.random() < 0.35, rng.choice((2, 8, 8, 1000))
    m, n = (rng.choice((1, 2, 2, 2, 3) if rational else (1, 2, 2, 3, 3, 3, 3, 4, 5)) for _ in range(2))
    a, b = any_curve(rng, m, rational, reach), any_curve(rng, min(n, 7 - m), rational and rng.random() < 0.7, reach)
    match rng.randrange(8):
        case 0:
            pass
        case 1 | 2:
            touch(rng, a, b, tangent=False)
        case 3 | 4 | 5:
            touch(rng, a, b, tangent=True)
        case _:  # Two pieces of one curve: overlapping, end to end, or apart.
            whole = a[:4]
            cuts = [fmpq(0), fmpq(1, 4), fmpq(1, 2), fmpq(2, 3), fmpq(1)]
            a, b = piece(whole, *rng.sample(cuts, 2)), piece(whole, *rng.sample(cuts, 2))
    return (a, b[::-1]) if rng.getrandbits(1) else (b, a)


def cleared(values: list[fmpq]) -> list[int]:
    common = math.lcm(*(int(v.q) for v in values))
    return [int((v * common).p) for v in values]


def in_doubles(rng: Random, a: Curve, b: Curve) -> list[tuple[list[float], list[float]]]:
    """The points and weights of both curves. A contact is kept by scaling, or else split by rounding or an ulp."""
    values = cleared([point[c] / point[2] for point in a + b for c in range(2)])
    points = nasty.to_doubles(rng, values)
    match rng.randrange(8):
        case 0:
            points = [x * 0.1 for x in points]
        case 1:
            k = rng.randrange(len(points))
            points[k] = nasty.nudged(rng, points[k]) if points[k] else max(map(abs, points)) * 2.0**-80
        case 2 if max(map(abs, points)) < 1e200:
            offset = max(map(abs, points)) * 2.0 ** rng.randint(5, 40)
            points = [x + offset for x in points]
    weights = [[float(w) for w in cleared([point[2] for point in curve])] for curve in (a, b)]
    return [(points[: 2 * len(a)], weights[0]), (points[2 * len(a) :], weights[1])]


def draw(rng: Random, library: Library, tally: Tally) -> None:
    functions, maps = [], []
    for (points, weights), variable in zip(in_doubles(rng, *pair(rng)), (S, T), strict=True):
        functions.append(Call("bezier", [1, 2, [len(weights) - 1], points, weights if len(set(weights)) > 1 else None]))
        curve = [[exact(x) * exact(w) for x in (*points[2 * k : 2 * k + 2], 1.0)] for k, w in enumerate(weights)]
        maps.append(coordinates(curve, variable))
    box = Box([rng.choice((0.0,) * 7 + (0.25,)) for _ in maps], [rng.choice((1.0,) * 7 + (0.5,)) for _ in maps])
    a, b = maps
    truth = Variety([a[c] * b[2] - b[c] * a[2] for c in range(2)], box)
    library.use_any_path(rng)
    status, entries = library.zeros("zs_intersect", functions, box)
    tally.judge("zs_intersect", (functions, box), status, truth.status, truth.fault(entries))
