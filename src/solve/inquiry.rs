//! Exact questions about the entries of a result. Each but refinement works on a copy, so that threads may share one.

use std::cmp::Ordering;

use super::roots::{Exact, Kind, Roots};
use super::system::piece::Piece;
use super::system::zero::Zero;
use crate::algebra::point::{Located, Point};
use crate::budget::Budget;
use crate::error::{Error, Result, require};
use crate::function::{Body, Function};
use crate::number::decimal::format_rational;
use crate::number::dyadic::Dyadic;
use crate::number::interval::Interval;
use crate::number::rational::Rational;
use crate::poly::dense::{Dense, Line};
use crate::poly::sparse::Sparse;
use crate::poly::spline::Axis;
use crate::univariate::algebraic::{Algebraic, bits_for};

/// The most significant digits that can be asked for.
const MAX_DIGITS: usize = 1_000_000;

enum Isolated<'a> {
    Root(&'a Algebraic),
    Zero(&'a Zero),
}

impl Isolated<'_> {
    fn to_zero(&self, budget: &Budget) -> Result<Zero> {
        match *self {
            Self::Root(root) => Zero::exact(Point::on_line(&[None], root, 0, budget)?, budget),
            Self::Zero(zero) => Ok(zero.clone()),
        }
    }
}

impl Roots {
    fn isolated(&self, index: usize, coordinate: usize) -> Result<Isolated<'_>> {
        require!(index < self.len(), "the index {index} is out of range: there are {} roots", self.len());
        require!(
            coordinate < self.dimension(),
            "the coordinate {coordinate} is out of range: the dimension is {}",
            self.dimension()
        );
        let region = if self.kinds()[index] == Kind::Continuum { "a continuum" } else { "an undecided region" };
        match &self.exact[index] {
            Exact::Root(root) => Ok(Isolated::Root(root)),
            Exact::Zero(zero) => Ok(Isolated::Zero(zero)),
            Exact::None => Err(Error::Argument(format!("entry {index} is {region}, not one root"))),
        }
    }

    pub(crate) fn refine_to(&mut self, digits: usize, budget: &Budget) -> Result<()> {
        check_digits(digits)?;
        let (count, n, bits) = (self.len(), self.dimension(), bits_for(digits) + 8);
        for (k, exact) in self.exact.iter_mut().enumerate() {
            budget.keep(2 * digits * n)?;
            budget.within(k, count, || match exact {
                Exact::None => Ok(()),
                Exact::Root(root) => root.refine(bits, i64::MIN, budget),
                // Deciding that a coordinate is zero may start the enclosure anew, so that comes first.
                Exact::Zero(zero) => [1, bits]
                    .into_iter()
                    .try_for_each(|bits| (0..n).try_for_each(|v| zero.relative(v, bits, budget).map(drop))),
            })?;
        }
        Ok(())
    }

    pub(crate) fn decimal_text(
        &self,
        index: usize,
        coordinate: usize,
        digits: usize,
        budget: &Budget,
    ) -> Result<String> {
        check_digits(digits)?;
        let decimal = match self.isolated(index, coordinate)? {
            Isolated::Root(root) => root.clone().decimal(digits, budget)?,
            Isolated::Zero(zero) => zero.clone().decimal(coordinate, digits, budget)?,
        };
        decimal.format(budget)
    }

    pub(crate) fn bounds_text(&self, index: usize, coordinate: usize, budget: &Budget) -> Result<[String; 2]> {
        let [lo, hi] = match self.isolated(index, coordinate)? {
            Isolated::Root(root) => [root.bounds().0.clone(), root.bounds().1.clone()],
            Isolated::Zero(zero) => zero.bounds(coordinate),
        };
        let text = |x: &Dyadic| format_rational(&Rational::from_dyadic(x)?, budget);
        Ok([text(&lo)?, text(&hi)?])
    }

    pub(crate) fn order(&self, index: usize, other: &Self, other_index: usize, budget: &Budget) -> Result<Ordering> {
        let (own, theirs) = (self.dimension(), other.dimension());
        require!(own == theirs, "a root with {own} coordinates cannot be compared with one that has {theirs}");
        match (self.isolated(index, 0)?, other.isolated(other_index, 0)?) {
            (Isolated::Root(a), Isolated::Root(b)) => a.clone().compare(&mut b.clone(), budget),
            _ if std::ptr::eq(self, other) && index == other_index => Ok(Ordering::Equal),
            (a, b) => a.to_zero(budget)?.compare(&mut b.to_zero(budget)?, budget),
        }
    }

    pub(crate) fn signs(&self, index: usize, g: &Function, budget: &Budget) -> Result<Vec<Ordering>> {
        let (root, n) = (self.isolated(index, 0)?, self.dimension());
        let variables = if n == 1 { "one variable".into() } else { format!("{n} variables") };
        require!(g.names.len() == n, "the sign at a root in {variables} was asked of {}", g.shape());
        let axes = if let Body::Spline(spline) = &*g.body { &spline.axes[..] } else { &[] };
        let (weight, signs): (Ordering, Result<Vec<Ordering>>) = match root {
            Isolated::Root(root) => {
                let mut root = root.clone();
                // Knots are doubles, so none lies between a root and its lower bound.
                let near = Interval::new(self.lower()[index], self.upper()[index]);
                let spans = axes.iter().map(|axis| span_of(index, axis, near, |knot| Ok(beside(near, knot))));
                let piece = g.piece(&spans.collect::<Result<Vec<_>>>()?, &[Line::identity()], budget)?;
                (
                    root.sign_of(piece.weight, budget)?,
                    piece.numerators.into_iter().map(|p| root.sign_of(p, budget)).collect(),
                )
            }
            Isolated::Zero(zero) => {
                let (mut zero, cell) = (zero.clone(), zero.enclosure.clone());
                let span = |(v, axis)| span_of(index, axis, cell[v], |knot| zero.side(v, &knot.into(), budget));
                let piece = Piece::new(&g.body, axes.iter().enumerate().map(span).collect::<Result<_>>()?, cell);
                let system = piece.exact(budget)?;
                (zero.sign(&system.weight, budget)?, system.equations.iter().map(|p| zero.sign(p, budget)).collect())
            }
        };
        require!(weight.is_ne(), "the function is undefined at root {index}: its weight is zero there");
        Ok(signs?.into_iter().map(|sign| if weight.is_lt() { sign.reverse() } else { sign }).collect())
    }

    pub(crate) fn representation(&self, index: usize, budget: &Budget) -> Result<(Function, Self)> {
        let Point { family, mut parameter, .. } = self.isolated(index, 0)?.to_zero(budget)?.as_point(budget)?.clone();
        let sparse = |p: &Dense| Sparse::from_tensor(&[p.degree()], p.coefficients().iter().cloned());
        let components = [&family.polynomial, &family.denominator].into_iter().chain(&family.numerators);
        let function = Function::new(vec!["t".into()], Body::Polynomial(components.map(sparse).collect()));
        let mut t = Self::default();
        t.push(parameter.round(budget)?, Exact::Root(parameter), 1, Kind::Unique);
        Ok((function, t))
    }
}

/// How a number compares with a double, given the doubles next to it or equal to it.
fn beside(near: Interval, x: f64) -> Ordering {
    match (near.hi <= x, x <= near.lo) {
        (true, true) => Ordering::Equal,
        (true, false) => Ordering::Less,
        _ => Ordering::Greater,
    }
}

/// The span that holds a number, which `compare` compares with any knot in its enclosure.
fn span_of(
    index: usize,
    axis: &Axis,
    near: Interval,
    mut compare: impl FnMut(f64) -> Result<Ordering>,
) -> Result<usize> {
    let mut side = |knot: f64| if near.holds(knot) { compare(knot) } else { Ok(near.lo.total_cmp(&knot)) };
    let is_inside = axis.extends || side(axis.domain().lo)?.is_ge() && side(axis.domain().hi)?.is_le();
    require!(is_inside, "root {index} lies outside the B-spline's domain");
    let spans = axis.spans_touching(near);
    for &span in spans[1..].iter().rev() {
        if side(axis.knots[span])?.is_ge() {
            return Ok(span);
        }
    }
    Ok(spans[0])
}

fn check_digits(digits: usize) -> Result<()> {
    require!(digits > 0, "the number of digits must be at least 1");
    if digits > MAX_DIGITS {
        return Err(Error::Limit(format!("{digits} digits are more than the limit of {MAX_DIGITS}")));
    }
    Ok(())
}
