//! The exact values of the elementary functions, and the identities that lead to them.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, ToPrimitive};

use super::graph::{Graph, Id, Node, Operation};
use crate::budget::Budget;
use crate::error::Result;
use crate::number::rational::Rational;
use crate::poly::degree_too_high;

/// Longer numbers are not searched for factors or roots.
const MOST_BITS: u64 = 4096;
/// The multiples of `π/12` up to a right angle whose sine is a fraction, or one times a square root: each with four
/// times the square of that sine.
const ANGLES: [(i64, i64); 5] = [(0, 0), (2, 1), (3, 2), (4, 3), (6, 4)];

/// The powers of the primes below 100 in a positive number, and what is left.
fn small_factors(mut n: BigInt) -> Vec<(BigInt, i64)> {
    let mut factors = Vec::new();
    for p in (2..100).map(BigInt::from) {
        let before = factors.len();
        while n.is_multiple_of(&p) {
            n /= &p;
            factors.resize(before + 1, (p.clone(), 0));
            factors[before].1 += 1;
        }
    }
    factors.extend((!n.is_one()).then_some((n, 1)));
    factors
}

fn fraction(p: i64, q: i64, budget: &Budget) -> Result<Rational> {
    Rational::new(p.into(), q.into(), budget)
}

impl Graph {
    pub fn apply(&mut self, operation: Operation, x: Id, budget: &Budget) -> Result<Id> {
        use Operation::*;
        if self.leads_negative(x) && matches!(operation, Sin | Cos | Asin | Atan | Sinh | Cosh | Tanh | Abs) {
            let mirrored = self.linear(&[(x, -1)], budget)?;
            let value = self.apply(operation, mirrored, budget)?;
            return if matches!(operation, Cos | Cosh | Abs) { Ok(value) } else { self.linear(&[(value, -1)], budget) };
        }
        let range = self.range(x);
        let known = match (operation, self.node(x)) {
            (Sqrt | Sin | Sinh | Tanh, _) if x == Id::ZERO => Some(Id::ZERO),
            (Exp | Cos | Cosh, _) if x == Id::ZERO => Some(Id::ONE),
            (Log, &Node::Apply(Exp, y)) | (Sin, &Node::Apply(Asin, y)) | (Cos, &Node::Apply(Acos, y)) => Some(y),
            (Sqrt, _) => self.root(x, budget)?,
            (Exp, _) => self.exp_of_logs(x, budget)?,
            (Log, _) => self.log_of_number(x, budget)?,
            (Sin | Cos, _) => self.turned(operation == Cos, x, budget)?,
            (Asin | Acos | Atan, _) if self.is_constant(x) => self.angle(operation, x, budget)?,
            (Abs, _) if range.lo >= 0.0 => Some(x),
            (Abs, _) if range.hi <= 0.0 => Some(self.linear(&[(x, -1)], budget)?),
            (Step, _) if range.lo > 0.0 => Some(Id::ONE),
            (Step | Impulse, _) if !range.holds(0.0) => Some(Id::ZERO),
            _ => None,
        };
        known.map_or_else(|| self.intern(Node::Apply(operation, x), budget), Ok)
    }

    pub fn power(&mut self, base: Id, exponent: Id, budget: &Budget) -> Result<Id> {
        let whole = |k: &BigInt| k.to_i32().ok_or_else(degree_too_high);
        if let &Node::Apply(Operation::Exp, y) = self.node(base) {
            let product = self.product(&[(y, 1), (exponent, 1)], budget)?;
            return self.apply(Operation::Exp, product, budget);
        }
        let Some(k) = self.as_number(exponent) else {
            let is_fixed = base == Id::ONE || base == Id::ZERO;
            return if is_fixed { Ok(base) } else { self.intern(Node::Power(base, exponent), budget) };
        };
        let length = |base: Rational| k.numerator().magnitude() * base.bits() / k.denominator().magnitude();
        let is_long =
            self.as_number(base).filter(|base| base.sign().is_gt()).is_some_and(|base| length(base).bits() > 16);
        let root = match k.denominator().to_u32() {
            _ if base == Id::ONE => return Ok(base),
            _ if is_long => None,
            Some(1) => Some(base),
            Some(2) => Some(self.apply(Operation::Sqrt, base, budget)?),
            Some(order @ ..=1000) => self.exact_root(base, order, budget)?,
            _ => None,
        };
        match root {
            Some(root) => self.product(&[(root, whole(k.numerator())?)], budget),
            None => self.intern(Node::Power(base, exponent), budget),
        }
    }

    /// A short fraction that is not negative.
    fn as_plain(&self, x: Id, budget: &Budget) -> Result<Option<Rational>> {
        let plain = self.as_number(x).filter(|x| x.sign().is_ge() && x.bits() <= MOST_BITS);
        budget.spend(plain.as_ref().map_or(0, |x| 5000 + 200 * x.bits() as usize)).map(|()| plain)
    }

    fn exact_root(&mut self, x: Id, order: u32, budget: &Budget) -> Result<Option<Id>> {
        let Some(x) = self.as_plain(x, budget)? else { return Ok(None) };
        let root = |n: &BigInt| Some(n.nth_root(order)).filter(|root| root.pow(order) == *n);
        let parts = root(x.numerator()).zip(root(x.denominator()));
        parts.map(|(p, q)| self.number(&Rational::new(p, q, budget)?, budget)).transpose()
    }

    /// `√(p/q) = √(pq)/q`, with small squares taken out; and `√(y²) = |y|`.
    fn root(&mut self, x: Id, budget: &Budget) -> Result<Option<Id>> {
        if let Node::Product(factors) = self.node(x)
            && let [(y, 2)] = factors[..]
        {
            return self.apply(Operation::Abs, y, budget).map(Some);
        }
        if let known @ Some(_) = self.exact_root(x, 2, budget)? {
            return Ok(known);
        }
        let Some(x) = self.as_plain(x, budget)? else { return Ok(None) };
        let (mut outside, mut inside) = (BigInt::one(), BigInt::one());
        for (p, k) in small_factors(x.numerator() * x.denominator()) {
            outside *= p.pow(k as u32 / 2);
            inside *= p.pow(k as u32 % 2);
        }
        let inside = self.number(&inside.into(), budget)?;
        let root = self.intern(Node::Apply(Operation::Sqrt, inside), budget)?;
        self.scaled(root, &Rational::new(outside, x.denominator().clone(), budget)?, budget).map(Some)
    }

    /// As a sum of the logarithms of primes, as far as they are small.
    fn log_of_number(&mut self, x: Id, budget: &Budget) -> Result<Option<Id>> {
        let Some(x) = self.as_plain(x, budget)?.filter(|x| !x.is_zero()) else { return Ok(None) };
        let mut terms = Vec::new();
        for (part, sign) in [(x.numerator(), 1), (x.denominator(), -1)] {
            for (p, k) in small_factors(part.clone()) {
                let p = self.number(&p.into(), budget)?;
                terms.push((self.intern(Node::Apply(Operation::Log, p), budget)?, sign * k));
            }
        }
        self.linear(&terms, budget).map(Some)
    }

    /// `exp(k·log y + z) = yᵏ·exp z`, for a small whole `k`.
    fn exp_of_logs(&mut self, x: Id, budget: &Budget) -> Result<Option<Id>> {
        let (mut factors, mut rest) = (Vec::new(), Vec::new());
        for (term, a) in self.terms(x) {
            match (self.node(term), a.as_integer().and_then(ToPrimitive::to_i8)) {
                (&Node::Apply(Operation::Log, y), Some(k)) => factors.push((y, k.into())),
                _ => rest.push((term, a)),
            }
        }
        if factors.is_empty() {
            return Ok(None);
        }
        let rest = self.sum(&rest, budget)?;
        factors.push((self.apply(Operation::Exp, rest, budget)?, 1));
        self.product(&factors, budget).map(Some)
    }

    fn sine_of_angle(&mut self, four_squares: i64, budget: &Budget) -> Result<Id> {
        let square = self.number(&fraction(four_squares, 4, budget)?, budget)?;
        self.apply(Operation::Sqrt, square, budget)
    }

    /// Takes whole right angles out of the argument of a sine or cosine, and knows the [`ANGLES`] that are left.
    fn turned(&mut self, is_cosine: bool, x: Id, budget: &Budget) -> Result<Option<Id>> {
        let terms = self.terms(x);
        let Some((_, a)) = terms.iter().find(|(term, a)| *term == Id::PI && a.bits() <= MOST_BITS) else {
            return Ok(None);
        };
        let (twelfths, remainder) = (a.numerator() * 12u32).div_mod_floor(a.denominator());
        // Beside other terms, this helps only if no multiple of π is left.
        if terms.len() > 1 && (remainder.is_positive() || !twelfths.is_multiple_of(&6.into())) {
            return Ok(None);
        }
        let (quarters, twelfths) = twelfths.div_mod_floor(&6.into());
        let turns = (&quarters + u32::from(is_cosine)).mod_floor(&4.into()).to_u8().expect("below 4");
        let angle = ANGLES.iter().find(|angle| twelfths == angle.0.into() && !remainder.is_positive());
        let value = match angle.filter(|_| terms.len() == 1) {
            Some(&(_, square)) => self.sine_of_angle(if turns % 2 == 0 { square } else { 4 - square }, budget)?,
            None if quarters.bits() == 0 => return Ok(None),
            None => {
                let rest = self.sum(&[(x, 1.into()), (Id::PI, Rational::new(-quarters, 2.into(), budget)?)], budget)?;
                self.apply(if turns % 2 == 0 { Operation::Sin } else { Operation::Cos }, rest, budget)?
            }
        };
        self.linear(&[(value, if turns < 2 { 1 } else { -1 })], budget).map(Some)
    }

    /// The inverse functions at the [`ANGLES`].
    fn angle(&mut self, operation: Operation, x: Id, budget: &Budget) -> Result<Option<Id>> {
        let sign = if self.leads_negative(x) { -1 } else { 1 };
        let size = self.linear(&[(x, sign)], budget)?;
        for (twelfths, square) in ANGLES {
            let square = match operation {
                Operation::Atan if square == 4 => continue,
                Operation::Atan => fraction(square, 4 - square, budget)?,
                _ => fraction(square, 4, budget)?,
            };
            let square = self.number(&square, budget)?;
            if self.apply(Operation::Sqrt, square, budget)? == size {
                let twelfths = if operation == Operation::Acos { 6 - sign * twelfths } else { sign * twelfths };
                return self.scaled(Id::PI, &fraction(twelfths, 12, budget)?, budget).map(Some);
            }
        }
        Ok(None)
    }
}
