"""The finitely many zeros of an ideal, from FLINT's Groebner basis and linear algebra in the quotient ring."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from itertools import count, pairwise, product
from math import lcm

from flint import arb, arb_poly, fmpq, fmpq_mat, fmpq_mpoly, fmpq_poly, fmpz_mpoly_ctx, fmpz_mpoly_vec

from tally import NoOracle
from zeros import Imprecise, Zero, isolate

Monomial = tuple[int, ...]


def terms(f: fmpq_mpoly) -> dict[Monomial, fmpq]:
    return {tuple(map(int, m)): c for m, c in f.to_dict().items()}


def times(a: Monomial, b: Monomial) -> Monomial:
    return tuple(i + j for i, j in zip(a, b, strict=True))


def jacobian(rows: Sequence[fmpq_mpoly], column: int = 0) -> fmpq_mpoly:
    total = rows[0].derivative(column)
    if len(rows) > 1:
        total *= jacobian(rows[1:], column + 1)
        for k in range(1, len(rows)):
            total += (-1) ** k * rows[k].derivative(column) * jacobian([*rows[:k], *rows[k + 1 :]], column + 1)
    return total


def signature(form: fmpq_mat) -> int:
    """By Descartes' rule, which is exact since the eigenvalues are real."""
    signs = [(k, c > 0) for k, c in enumerate(form.charpoly().coeffs()) if c != 0]
    return sum((a != b) - ((a != b) != (j - i) % 2) for (i, a), (j, b) in pairwise(signs))


@dataclass(repr=False)
class Solution(Zero):
    """A real zero, at which the separating form has the value `t`, with this minimal polynomial."""

    t: arb
    minimal: fmpq_poly


class Quotient:
    """Holds Rouillier's rational univariate representation: at a zero, g is `numerator(g)` over `numerator(1)`."""

    def __init__(self, equations: list[fmpq_mpoly]) -> None:
        self.equations, self.variables = equations, equations[0].context().gens()
        self.find_basis()
        self.factors: list[tuple[fmpq_poly, int]] = []
        if self.basis:
            self.separate()

    def find_basis(self) -> None:
        n = len(self.variables)
        # FLINT reduces up to a factor, which shows on an extra variable.
        self.ring = fmpz_mpoly_ctx.get(("x", n + 1), "degrevlex")
        generators = []
        for f in (terms(f) for f in self.equations if not f.is_zero()):
            common = lcm(*(int(c.q) for c in f.values()))
            generators.append(self.ring.from_dict({(*m, 0): (c * common).p for m, c in f.items()}).primitive()[1])
        self.groebner = fmpz_mpoly_vec(generators, self.ring).buchberger_naive().autoreduction()
        leading = [tuple(map(int, g.monoms()[0][:n])) for g in self.groebner]
        pure = [[m[k] for m in leading if m[k] == sum(m)] for k in range(n)]
        if not all(pure):
            raise NoOracle("a curve of zeros that is no common factor")
        candidates = product(*(range(min(powers)) for powers in pure))
        self.basis = [m for m in candidates if not any(all(m[k] >= top[k] for k in range(n)) for top in leading)]
        self.normal_forms: dict[Monomial, fmpq_mat] = {}

    def normal_form(self, m: Monomial) -> fmpq_mat:
        if m not in self.normal_forms:
            marker = (0,) * len(m) + (1,)
            marked = self.ring.from_dict({(*m, 0): 1, marker: 1})
            rest = marked.reduction_primitive_part(self.groebner)  # type: ignore[attr-defined]
            self.normal_forms[m] = fmpq_mat([[fmpq(rest[(*b, 0)], rest[marker])] for b in self.basis])
        return self.normal_forms[m]

    def column(self, f: fmpq_mpoly, shift: Monomial | None = None) -> fmpq_mat:
        total = fmpq_mat(len(self.basis), 1)
        for m, c in terms(f).items():
            total += self.normal_form(times(m, shift) if shift else m) * c
        return total

    def form(self, functional: fmpq_mat) -> fmpq_mat:
        return fmpq_mat([[(functional * self.normal_form(times(a, b)))[0, 0] for a in self.basis] for b in self.basis])

    def separate(self) -> None:
        """Finds a linear form whose characteristic polynomial has a root for each zero, with its multiplicity."""
        diagonals = ([self.normal_form(times(a, b))[k, 0] for k, b in enumerate(self.basis)] for a in self.basis)
        trace = fmpq_mat([[sum(diagonal, fmpq(0)) for diagonal in diagonals]])
        for k in count(3):
            t = sum((x * k**i for i, x in enumerate(self.variables[1:], 1)), self.variables[0])
            self.matrix = fmpq_mat([self.column(t, b).entries() for b in self.basis]).transpose()
            self.characteristic = self.matrix.charpoly()
            self.reduced = self.characteristic // self.characteristic.gcd(self.characteristic.derivative())
            # The rank of Hermite's form is the number of distinct complex zeros.
            if self.reduced.degree() == len(self.basis) or self.reduced.degree() == self.form(trace).rank():
                break
        rows = [trace]
        while len(rows) < self.reduced.degree():
            rows.append(rows[-1] * self.matrix)
        self.traces = fmpq_mat([row.entries() for row in reversed(rows)])
        self.factors = self.characteristic.factor()[1]
        self.denominator = self.numerator(self.variables[0] ** 0)
        self.numerators = [self.numerator(x) for x in self.variables]

    def numerator(self, g: fmpq_mpoly) -> fmpq_poly:
        return (self.reduced * fmpq_poly((self.traces * self.column(g)).entries())).right_shift(self.reduced.degree())

    def value(self, numerator: fmpq_poly, t: arb) -> arb:
        return arb_poly(numerator)(t) / arb_poly(self.denominator)(t)

    def equals(self, minimal: fmpq_poly, axis: int, value: fmpq) -> bool:
        return ((self.numerators[axis] - self.denominator * value) % minimal).is_zero()

    def vanishes(self, g: fmpq_mpoly, zero: Solution) -> bool:
        return (self.numerator(g) % zero.minimal).is_zero()

    def real_zeros(self) -> list[Solution]:
        return [
            Solution([self.value(n, t.real) for n in self.numerators], power, partial(self.equals, f), t.real, f)
            for f, power in self.factors
            for t in isolate(f.numer())
            if t.imag.is_zero()
        ]

    def local_degree(self, zero: Solution) -> int:
        if zero.multiplicity == 1:
            value = self.value(self.numerator(jacobian(self.equations)), zero.t)
            if not (value > 0 or value < 0):
                raise Imprecise
            return 1 if value > 0 else -1
        if zero.multiplicity == 2:  # A fold.
            return 0
        if zero.minimal.degree() > 1:
            raise NoOracle("an irrational zero of multiplicity above 2")
        # Eisenbud and Levine: the signature of (a, b) -> l(ab) on the local ring, for any l that is positive on the
        # Jacobian. The other factors of the characteristic polynomial vanish on all other local rings.
        size = len(self.basis)
        identity, onto = self.matrix**0, fmpq_mat(size, size)
        for c in reversed((self.characteristic // zero.minimal**zero.multiplicity).coeffs()):
            onto = onto * self.matrix + identity * c
        k, value_there = next(
            (k, c) for k, c in enumerate((onto * self.column(jacobian(self.equations))).entries()) if c
        )
        return signature(self.form(fmpq_mat([onto.tolist()[k]]) / value_there))
