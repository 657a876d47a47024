"""Exact counts of real roots: by PARI's `gp` behind a pipe, or by Sturm's theorem on FLINT's remainders."""

import atexit
import json
import subprocess
from collections.abc import Sequence
from functools import cache
from itertools import pairwise

from flint import fmpq, fmpq_poly, fmpz_poly

# A square-free polynomial and a closed interval, in which None is an infinite end.
Question = tuple[fmpz_poly, fmpq | None, fmpq | None]


@cache
def gp() -> subprocess.Popen[str]:
    command = ["gp", "-q", "-f", "-s", "64M", "-D", "parisizemax=1G"]
    process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True)
    atexit.register(process.communicate)
    return process


def text(f: fmpz_poly, lo: fmpq | None, hi: fmpq | None) -> str:
    return f"polsturm(Polrev({f.coeffs()}),[{'-oo' if lo is None else lo},{'oo' if hi is None else hi}])"


def by_pari(questions: Sequence[Question]) -> list[int]:
    if not questions:
        return []
    process = gp()
    assert process.stdin and process.stdout
    # An error must print a line too, or the pipe would wait for ever.
    print(f"print(iferr([{','.join(text(*q) for q in questions)}],e,e))", file=process.stdin, flush=True)
    line = process.stdout.readline()
    if not line.startswith("["):
        raise RuntimeError(f"gp failed: {line}")
    return list(json.loads(line))


def by_sturm(f: fmpz_poly, lo: fmpq | None, hi: fmpq | None) -> int:
    chain = [fmpq_poly(f), fmpq_poly(f.derivative())]
    while chain[-1].degree() > 0:
        chain.append(-(chain[-2] % chain[-1]))

    def changes(x: fmpq | None, far: int) -> int:
        values = [g.leading_coefficient() * far ** g.degree() if x is None else g(x) for g in chain]
        return sum(a != b for a, b in pairwise(value > 0 for value in values if value != 0))

    return changes(lo, -1) - changes(hi, 1) + (lo is not None and f(lo) == 0)


def is_mignotte(f: fmpz_poly) -> bool:
    """PARI can take minutes over these clusters, but their chains are short."""
    return f.degree() > 31 and not any(f.coeffs()[4:-1])


def counts(questions: Sequence[Question]) -> list[int]:
    others = iter(by_pari([q for q in questions if not is_mignotte(q[0])]))
    return [by_sturm(*q) if is_mignotte(q[0]) else next(others) for q in questions]
