//! The complex roots of a polynomial in a box, and exact questions about one of them.

use std::cmp::Ordering;

use crate::algebra::point::{Located, Point};
use crate::budget::Budget;
use crate::error::Result;
use crate::function::{Body, Function};
use crate::number::decimal::Decimal;
use crate::number::dyadic::{Dyadic, Rounding};
use crate::number::interval::Interval;
use crate::number::lanes::VectorPath;
use crate::number::rational::Rational;
use crate::poly::gaussian::Gaussian;
use crate::solve::roots::{Entry, Exact, Kind};
use crate::solve::system::zero::Zero;
use crate::solve::{Settings, system};
use crate::univariate::algebraic::{Algebraic, beyond_doubles};
use crate::univariate::complex::disc::Lines;
use crate::univariate::complex::{self, Number};

/// For a polynomial that is not zero.
pub(super) fn in_box(p: Gaussian, cell: [Interval; 2], budget: &Budget) -> Result<Vec<Entry>> {
    let (mut entries, lines) = (Vec::new(), &mut Lines::default());
    'roots: for (mut root, multiplicity) in complex::roots(p, budget)? {
        budget.spend(1000)?;
        for (axis, side) in cell.iter().enumerate() {
            for (end, beyond) in [(side.lo, Ordering::Less), (side.hi, Ordering::Greater)] {
                if end.is_finite() && root.side(axis, &end.into(), lines, budget)? == beyond {
                    continue 'roots;
                }
            }
        }
        let parts = match &mut root {
            Number::Real(x) => x.round(budget).map(|x| [[x.lower, x.nearest, x.upper], [0.0; 3]])?,
            Number::Disc(disc) => {
                // A coordinate much smaller than the other needs more bits.
                while [0, 1].map(|axis| disc.doubles(axis)).iter().any(|&[lo, x, hi]| {
                    x.is_finite() && hi - lo > 1e-14 * x.abs().max(1.0) && hi.is_finite() && lo.is_finite()
                }) {
                    disc.deepen(budget)?;
                }
                [0, 1].map(|axis| disc.doubles(axis))
            }
        };
        if parts.iter().any(|part| part[1].is_infinite()) {
            return Err(beyond_doubles());
        }
        let enclosure =
            Vec::from_iter(parts.iter().zip(cell).map(|(part, side)| side.meet(Interval::new(part[0], part[2]))));
        let point = parts.iter().zip(&enclosure).map(|(part, side)| part[1].clamp(side.lo, side.hi) + 0.0).collect();
        entries.push(Entry { point, enclosure, multiplicity, kind: Kind::Unique, exact: Exact::Complex(root.into()) });
    }
    Ok(entries)
}

impl Number {
    fn side(&mut self, axis: usize, c: &Rational, lines: &mut Lines, budget: &Budget) -> Result<Ordering> {
        match self {
            Self::Real(x) if axis == 0 => x.compare(&mut Algebraic::rational(c, budget)?, budget),
            Self::Real(_) => Ok(c.sign().reverse()),
            Self::Disc(disc) => disc.side(axis, c, lines, budget),
        }
    }

    pub fn bounds(&self, axis: usize) -> [Dyadic; 2] {
        match self {
            Self::Real(x) if axis == 0 => [x.bounds().0.clone(), x.bounds().1.clone()],
            Self::Real(_) => Default::default(),
            Self::Disc(disc) => disc.bounds(axis),
        }
    }

    pub fn refine(&mut self, bits: u64, lines: &mut Lines, budget: &Budget) -> Result<()> {
        match self {
            Self::Real(x) => x.refine(bits, i64::MIN, budget),
            Self::Disc(disc) => (0..2).try_for_each(|axis| disc.narrow(axis, bits, lines, budget)),
        }
    }

    pub fn decimal(&mut self, axis: usize, digits: usize, budget: &Budget) -> Result<Decimal> {
        match self {
            Self::Real(x) if axis == 0 => x.decimal(digits, budget),
            Self::Real(_) => Decimal::nearest(&0.into(), digits, budget),
            Self::Disc(disc) => disc.decimal(axis, digits, budget),
        }
    }

    fn doubles(&self, axis: usize) -> Interval {
        let [lo, hi] = self.bounds(axis);
        Interval::new(lo.to_f64(Rounding::Down), hi.to_f64(Rounding::Up))
    }

    /// The lexicographic order. Equal coordinates are mostly those of one root, of conjugates, or simple fractions; any
    /// others take a resultant.
    pub fn compare(&mut self, other: &mut Self, budget: &Budget) -> Result<Ordering> {
        if let (Self::Real(a), Self::Real(b)) = (&mut *self, &mut *other) {
            return a.compare(b, budget);
        }
        let (lines, mut axis) = (&mut Lines::default(), 0);
        for bits in [0, 128, 256, 512, 2048] {
            [&mut *self, &mut *other]
                .into_iter()
                .try_for_each(|z| if bits > 0 { z.refine(bits, lines, budget) } else { Ok(()) })?;
            if let (Self::Disc(a), Self::Disc(b)) = (&*self, &*other) {
                if a.is_at(b) {
                    return Ok(Ordering::Equal);
                }
                axis = axis.max(usize::from(b.factor.p.is_real() && a.is_at(&b.conjugate())));
            }
            let ([a, b], [c, d]) = (self.bounds(axis), other.bounds(axis));
            if b < c || d < a {
                return Ok(a.cmp(&c));
            }
            let guess = Rational::simplest_in(self.doubles(axis), budget)?;
            match [self.side(axis, &guess, lines, budget)?, other.side(axis, &guess, lines, budget)?] {
                [Ordering::Equal, Ordering::Equal] if axis == 1 => return Ok(Ordering::Equal),
                [Ordering::Equal, Ordering::Equal] => axis = 1,
                [own, theirs] if own != theirs => return Ok(own.cmp(&theirs)),
                _ => {}
            }
        }
        self.to_zero(budget)?.compare(&mut other.to_zero(budget)?, budget)
    }

    /// As a zero of the real and the imaginary part of its polynomial.
    pub fn to_zero(&self, budget: &Budget) -> Result<Zero> {
        let mut disc = match self {
            Self::Real(x) => return Zero::exact(Point::on_line(&[None, Some(0.into())], x, 0, budget)?, budget),
            Self::Disc(disc) => disc.clone(),
        };
        let f = Function::unnamed(2, Body::Polynomial(disc.factor.p.in_plane(budget)?));
        let cell =
            [0, 1].map(|axis| self.doubles(axis)).map(|side| Interval::new(side.lo.next_down(), side.hi.next_up()));
        let settings = Settings { threads: 1, effort: 1.0 };
        let found = budget.unreported(|| system::solve(&f, cell.into(), settings, VectorPath::widest().1, budget))?;
        let mut zeros = Vec::from_iter(
            found.exact.into_iter().filter_map(|exact| if let Exact::Zero(zero) = exact { Some(*zero) } else { None }),
        );
        // Other roots may share its doubles.
        while zeros.len() > 1 {
            disc.deepen(budget)?;
            let mut kept = Vec::new();
            for mut zero in zeros {
                let mut is_inside = true;
                for axis in 0..2 {
                    for (end, beyond) in disc.bounds(axis).iter().zip([Ordering::Less, Ordering::Greater]) {
                        is_inside = is_inside && zero.side(axis, &Rational::from_dyadic(end)?, budget)? != beyond;
                    }
                }
                kept.extend(is_inside.then_some(zero));
            }
            zeros = kept;
        }
        Ok(zeros.pop().expect("the root is a zero of both parts"))
    }
}
