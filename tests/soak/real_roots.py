"""Real roots of polynomials. Every count, multiplicity and double must be the same."""

import math
from itertools import pairwise
from random import Random

from flint import fmpz_poly

import classics
import nasty
import placing
from library import UNIQUE, Answer, Box, Call, DirectAnswer, Entry, Library, Status
from placing import Problem, Root
from tally import Tally

# No multiple of a vector's width, so that each batch has a tail.
BATCH = 50


def from_bernstein(coefficients: list[int]) -> list[int]:
    powers, differences = [], coefficients
    for k in range(len(coefficients)):
        powers.append(math.comb(len(coefficients) - 1, k) * differences[0])
        differences = [b - a for a, b in pairwise(differences)]
    return powers


def due_status(roots: list[Root]) -> Status:
    return Status.ZS_ERR_LIMIT if any(math.isinf(root.nearest) for root in roots) else Status.ZS_OK


def entry(root: Root) -> Entry:
    return Entry([root.nearest], [root.lower], [root.upper], root.multiplicity, UNIQUE)


def difference(found: object, expected: object) -> str | None:
    return None if found == expected else f"{found}, not {expected}"


def trimmed(rng: Random, roots: list[Root], box: Box) -> tuple[list[Root], Box]:
    """Mostly moves an end of the interval to a double next to one of the roots."""
    if rng.random() < 0.3 or not roots or not all(math.isfinite(root.nearest) for root in roots):
        return roots, box
    root = rng.choice(roots)
    end = rng.choice((root.lower, root.upper))
    if math.isinf(end):
        return roots, box
    if rng.getrandbits(1):
        return [r for r in roots if r.lower >= end], Box([end], box.hi)
    return [r for r in roots if r.upper <= end], Box(box.lo, [end])


def interval(rng: Random, degree: int) -> tuple[float, float, int, Box]:
    """Where to plant roots, a power of two by which to scale them, and the interval to ask about."""
    a = rng.uniform(-2, 2)
    lo, hi = rng.choice(((0.0, 1.0), (-1.0, 1.0), (-3.0, 5.0), (0.1, 0.7), (a, a + 1), (a, a + 2.0**-40), (1.0, 1.0)))
    reach = min(1000, 1800 // degree)
    scale = rng.choice((0, 0, 0, rng.randint(-20, 20), rng.randint(-reach, reach)))
    left, right = math.ldexp(lo, scale), math.ldexp(hi, scale)
    left = rng.choice((left, left, left, nasty.nudged(rng, left), -math.inf, -math.inf, -nasty.LARGEST))
    right = rng.choice((right, right, right, nasty.nudged(rng, right), math.inf, math.inf, nasty.LARGEST))
    return lo, hi, scale, Box([min(left, right)], [max(left, right)])


def judge_direct(
    tally: Tally, call: str, member: list[float], box: Box, answer: DirectAnswer, roots: list[Root]
) -> None:
    status, found = answer
    due = due_status(roots) if any(member) else Status.ZS_NOT_ISOLATED
    expected = [(root.nearest, root.multiplicity) for root in roots]
    fault = None
    if due >= 0 and found != expected:
        # Multiplicities may stand in either order at one double.
        fault = difference([x for x, _ in found], [x for x, _ in expected]) or difference(
            sorted(found), sorted(expected)
        )
    tally.judge(call, (member, box), status, due, fault)


def judge_entries(tally: Tally, given: object, answer: Answer, expected: list[Entry], due: Status) -> None:
    status, found = answer
    fault = difference([e[:3] for e in found], [e[:3] for e in expected]) or difference(sorted(found), sorted(expected))
    tally.judge("zs_real_roots", given, status, due, None if due < 0 else fault)


def low(rng: Random, library: Library, tally: Tally) -> None:
    """One batch on every vector path, each member alone, and some as functions and with an end beside a root."""
    degree = rng.randint(9, 31) if rng.random() < 0.02 else rng.choice((1, 2, 2, 3, 3, 3, 3, 4, 4, 4, 5, 5, 6, 7, 8))
    bernstein = rng.random() < 0.4
    lo, hi, scale, box = (0.0, 1.0, 0, Box([0.0], [1.0])) if bernstein else interval(rng, degree)
    members = [nasty.polynomial(rng, degree, lo, hi, bernstein, scale) for _ in range(BATCH)]
    form, ends = ("bezier", None) if bernstein else ("power", box)
    batches = []
    for path in library.paths:
        library.use_path(path)
        batches.append(library.batch(members, ends))
    library.use_any_path(rng)
    singles = [library.single(member, ends) for member in members]

    problems = []
    for member, (_, found) in zip(members, singles, strict=True):
        f = fmpz_poly(from_bernstein(nasty.integers(member)) if bernstein else nasty.integers(member))
        problems.append(Problem(f, box.lo[0], box.hi[0], [x for x, _ in found]))
    for k, (member, single, roots) in enumerate(zip(members, singles, placing.roots(problems), strict=True)):
        judge_direct(tally, f"zs_{form}_roots", member, box, single, roots)
        # If any path differs from the single call, that is the one to judge.
        odd = next((batch[k] for batch in batches if batch[k] != single), single)
        judge_direct(tally, f"zs_{form}_roots_batch", member, box, odd, roots)
        if k % 10 == 0 and any(member):
            rest, part = trimmed(rng, roots, box)
            if not bernstein:
                judge_direct(tally, "zs_power_roots, trimmed", member, part, library.single(member, part), rest)
            function = Call(form, [1, 1, [degree], member, None] if bernstein else [1, 1, [degree], member])
            answer = library.zeros("zs_real_roots", [function], part)
            judge_entries(tally, (function, part), answer, [entry(root) for root in rest], due_status(rest))


def high(rng: Random, library: Library, tally: Tally) -> None:
    degree = rng.randint(100, 200) if rng.random() < 0.05 else rng.randint(32, 80)
    f = classics.polynomial(rng, degree, rng.choice((100, 200, 600)))
    lo, hi = classics.interval(rng)
    function, box = Call("exact", [1, 1, [f.degree()], [str(c) for c in f.coeffs()]]), Box([lo], [hi])
    library.use_any_path(rng)
    answer = library.zeros("zs_real_roots", [function], box)
    [roots] = placing.roots([Problem(f, lo, hi, [e.point[0] for e in answer[1]])])
    judge_entries(tally, (function, box), answer, [entry(root) for root in roots], due_status(roots))
    rest, part = trimmed(rng, roots, box)
    if part != box:
        answer = library.zeros("zs_real_roots", [function], part)
        judge_entries(tally, (function, part), answer, [entry(root) for root in rest], due_status(rest))
