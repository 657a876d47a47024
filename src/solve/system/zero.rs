//! An isolated zero of a system: its doubles, and what is needed to answer exact questions about it.

use std::cmp::Ordering;

use super::lens::Lens;
use super::simple::Simple;
use crate::algebra::point::{Located, Point};
use crate::budget::Budget;
use crate::error::Result;
use crate::number::decimal::Decimal;
use crate::number::dyadic::{Dyadic, Rounding};
use crate::number::interval::Interval;
use crate::number::ladder::FIRST_BITS;
use crate::number::power_of_two;
use crate::number::wide::Wide;
use crate::poly::multi::Multi;
use crate::univariate::algebraic::{beyond_doubles, bits_for};

/// The widest that a box may be, relative to its coordinate where that exceeds 1: below the promised 1e-12.
const WIDEST: f64 = power_of_two(-40);

#[derive(Clone, Debug)]
pub(crate) struct Zero {
    pub point: Vec<f64>,
    /// A side that is a point is exact.
    pub enclosure: Vec<Interval>,
    pub multiplicity: usize,
    source: Source,
}

#[derive(Clone, Debug)]
enum Source {
    Simple(Simple),
    Exact(Point),
    /// A zero of the equations as a lens shows them.
    Magnified(Box<Zero>, Lens),
}

impl Zero {
    pub(super) fn simple(simple: Simple) -> Self {
        Self {
            point: simple.start.clone(),
            enclosure: simple.isolating.clone(),
            multiplicity: 1,
            source: Source::Simple(simple),
        }
    }

    pub fn exact(point: Point, budget: &Budget) -> Result<Self> {
        Self::rounded(point.family.numerators.len(), point.multiplicity, Source::Exact(point), budget)
    }

    pub(super) fn magnified(zero: Self, lens: Lens, budget: &Budget) -> Result<Self> {
        Self::rounded(zero.point.len(), zero.multiplicity, Source::Magnified(Box::new(zero), lens), budget)
    }

    fn rounded(n: usize, multiplicity: usize, source: Source, budget: &Budget) -> Result<Self> {
        let mut zero = Self { point: vec![0.0; n], enclosure: vec![Interval::EVERYTHING; n], multiplicity, source };
        zero.round(budget).map(|()| zero)
    }

    /// Takes the doubles from a tight enclosure. Those of an exact point are its coordinates if they can be.
    fn round(&mut self, budget: &Budget) -> Result<()> {
        for v in 0..self.point.len() {
            let is_exact = matches!(self.source, Source::Exact(_));
            let x = if is_exact {
                self.relative(v, 100, budget)?
            } else {
                self.enclose(FIRST_BITS, budget)?.swap_remove(v)
            };
            let (near, [lo, hi]) = (x.interval(), x.bounds());
            let nearest = if near.holds(0.0) { 0.0 } else { x.mid.to_f64(Rounding::Nearest) };
            if nearest.is_infinite() {
                return Err(beyond_doubles());
            }
            let may_be = is_exact && lo <= nearest.into() && hi >= nearest.into();
            let is_double = may_be && (lo == hi || self.side(v, &nearest.into(), budget)?.is_eq());
            (self.point[v], self.enclosure[v]) = (nearest, if is_double { Interval::point(nearest) } else { near });
        }
        Ok(())
    }

    /// Tries the short way to an exact point, before questions that would need one.
    pub(super) fn guess(&mut self, budget: &Budget) -> Result<()> {
        if let Source::Simple(simple) = &self.source
            && let Some(point) = simple.guess(budget)?
        {
            self.source = Source::Exact(point);
        }
        Ok(())
    }

    /// Whether the doubles are as close as is promised.
    pub(super) fn is_sharp(&self) -> bool {
        self.enclosure.iter().zip(&self.point).all(|(side, x)| side.width() <= WIDEST * x.abs().max(1.0))
    }

    /// For a zero that is known to be in a box, and on these of its faces.
    pub(super) fn confine(&mut self, cell: &[Interval], faces: &[Ordering], budget: &Budget) -> Result<()> {
        self.round(budget)?;
        for (((x, near), side), face) in self.point.iter_mut().zip(&mut self.enclosure).zip(cell).zip(faces) {
            *near = match face {
                Ordering::Less => Interval::point(side.lo),
                Ordering::Equal => near.meet(*side),
                Ordering::Greater => Interval::point(side.hi),
            };
            *x = x.clamp(near.lo, near.hi) + 0.0;
        }
        Ok(())
    }

    /// A coordinate with a radius below `2^-bits` times its size, and so exact if it is zero.
    pub fn relative(&mut self, v: usize, bits: u64, budget: &Budget) -> Result<Wide> {
        let mut working = bits.max(FIRST_BITS);
        if self.enclose(working, budget)?[v].sign().is_none() && self.side(v, &0.into(), budget)?.is_eq() {
            (self.point[v], self.enclosure[v]) = (0.0, Interval::point(0.0));
            return Ok(Dyadic::default().into());
        }
        loop {
            let x = self.enclose(working, budget)?.swap_remove(v);
            if x.radius.exponent() < x.size().exponent() - bits as i64 {
                return Ok(x);
            }
            working *= 2;
        }
    }

    /// Both are equal to the coordinate, or it lies strictly between them.
    pub fn bounds(&self, v: usize) -> [Dyadic; 2] {
        let known = match &self.source {
            Source::Simple(simple) => simple.known.as_ref().map(|(known, _)| &known[..]),
            Source::Exact(point) => point.known(),
            Source::Magnified(zero, lens) if self.enclosure[v].lo < self.enclosure[v].hi => {
                return zero.bounds(v).map(|t| lens.coordinate(v, &t));
            }
            Source::Magnified(..) => None,
        };
        match (self.enclosure[v], known) {
            (Interval { lo, hi }, Some(known)) if lo < hi => known[v].bounds(),
            (Interval { lo, hi }, _) => [lo.into(), hi.into()],
        }
    }

    pub fn decimal(&mut self, v: usize, digits: usize, budget: &Budget) -> Result<Decimal> {
        let [lo, hi] = self.relative(v, bits_for(digits) + 12, budget)?.bounds();
        Decimal::nearest_between(&lo, &hi, digits, |tie| self.side(v, tie, budget), budget)
    }

    /// Solves the system exactly, if that has not been done. The point's family is one of zeros of all the equations.
    pub fn as_point(&mut self, budget: &Budget) -> Result<&mut Point> {
        self.guess(budget)?;
        self.source = Source::Exact(match &mut self.source {
            Source::Simple(simple) => simple.locate(&[], budget)?.expect("it is a zero"),
            Source::Exact(point) => point.clone(),
            Source::Magnified(zero, lens) => lens.point(zero.as_point(budget)?, budget)?,
        });
        let Source::Exact(point) = &mut self.source else { unreachable!("it has just been set") };
        Ok(point)
    }

    /// The exact order of one coordinate of two zeros.
    fn compare_at(&mut self, other: &mut Self, v: usize, budget: &Budget) -> Result<Ordering> {
        let (a, b) = (self.enclosure[v], other.enclosure[v]);
        if !a.meets(b) {
            return Ok(a.lo.total_cmp(&b.lo));
        }
        if b.lo == b.hi {
            return self.side(v, &b.lo.into(), budget);
        }
        if a.lo == a.hi {
            return other.side(v, &a.lo.into(), budget).map(Ordering::reverse);
        }
        for bits in [FIRST_BITS, 4 * FIRST_BITS] {
            let ([a, b], [c, d]) = (self.enclose(bits, budget)?[v].bounds(), other.enclose(bits, budget)?[v].bounds());
            if b < c || d < a {
                return Ok(a.cmp(&c));
            }
        }
        self.as_point(budget)?
            .coordinate(v, budget)?
            .compare(&mut other.as_point(budget)?.coordinate(v, budget)?, budget)
    }

    /// The exact lexicographic order.
    pub fn compare(&mut self, other: &mut Self, budget: &Budget) -> Result<Ordering> {
        if let (Source::Simple(a), Source::Simple(b)) = (&mut self.source, &mut other.source)
            && (a.coincides(b, budget)? || b.coincides(a, budget)?)
        {
            return Ok(Ordering::Equal);
        }
        for v in 0..self.point.len() {
            let order = self.compare_at(other, v, budget)?;
            if order.is_ne() {
                return Ok(order);
            }
        }
        Ok(Ordering::Equal)
    }
}

impl Located for Zero {
    fn enclose(&mut self, bits: u64, budget: &Budget) -> Result<Vec<Wide>> {
        let mut point = match &mut self.source {
            Source::Exact(point) => point.enclose(bits, budget)?,
            Source::Magnified(zero, lens) => {
                let mut working = bits;
                loop {
                    let point = lens.enclosure(&zero.enclose(working, budget)?);
                    if point.iter().all(|x| x.has_bits(bits)) {
                        break point;
                    }
                    working *= 2;
                }
            }
            Source::Simple(simple) => match simple.enclose(bits, budget)? {
                Some(point) => point,
                None => {
                    self.source = Source::Exact(simple.locate_candidate(budget)?);
                    return self.enclose(bits, budget);
                }
            },
        };
        for (x, side) in point.iter_mut().zip(&self.enclosure).filter(|(_, side)| side.lo == side.hi) {
            *x = Dyadic::from(side.lo).into();
        }
        Ok(point)
    }

    /// For a candidate, the first question must be whether the other equations vanish.
    fn vanish(&mut self, polynomials: &[Multi], budget: &Budget) -> Result<bool> {
        self.guess(budget)?;
        let simple = match &mut self.source {
            Source::Exact(point) => return point.vanish(polynomials, budget),
            Source::Magnified(zero, lens) => {
                let pulled: Vec<Multi> =
                    polynomials.iter().map(|g| lens.pull_back(g, budget)).collect::<Result<_>>()?;
                return zero.are_zero(&pulled, budget);
            }
            Source::Simple(simple) => simple,
        };
        let mut conditions = Vec::new();
        for g in polynomials {
            if !simple.implies(g, budget)? {
                conditions.push(g.clone());
            }
        }
        let equations = &simple.piece.exact(budget)?.equations;
        if conditions.is_empty() || conditions.iter().all(|g| equations.contains(g)) && simple.follows(budget)? {
            return Ok(true);
        }
        let Some(point) = simple.locate(&conditions, budget)? else { return Ok(false) };
        self.source = Source::Exact(point);
        Ok(true)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::solve::roots::Exact;
    use crate::testing::seeded;
    use crate::{Bounds, Context, Function};

    #[test]
    fn an_ordinary_system_never_makes_its_exact_form() {
        let (ctx, mut zeros) = (&mut Context::new(), 0);
        seeded(60, |random| {
            let (n, degree) = [(2, 3), (2, 7), (3, 2), (4, 1)][random.below(4)];
            let (degrees, knots) = (vec![degree; n], Vec::from_iter((0..2 * degree + 3).map(|k| k as f64 / 3.0)));
            let points: Vec<f64> = (0..n * (degree + 2usize).pow(n as u32)).map(|_| random.uniform()).collect();
            let (dense, weights) = (&points[..n * (degree + 1).pow(n as u32)], vec![0.3; points.len() / n]);
            let (power, corners) =
                (Function::from_power(ctx, &degrees, n, dense).unwrap(), [-1.5, 2.0].map(|x| vec![x; n]));
            let spline =
                Function::from_bspline(ctx, &degrees, n, &vec![&knots[..]; n], &points, Some(&weights)).unwrap();
            for (f, bounds) in
                [(&power, Bounds::new(&corners[0], &corners[1])), (&power, Bounds::DOMAIN), (&spline, Bounds::DOMAIN)]
            {
                for exact in crate::solve(ctx, f, bounds).unwrap().exact {
                    let Exact::Zero(zero) = exact else { panic!("a region") };
                    assert!(matches!(zero.source, Source::Simple(simple) if !simple.piece.has_exact_form()));
                    zeros += 1;
                }
            }
        });
        assert!(zeros > 0);
    }
}
