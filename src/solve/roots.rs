//! The result of a question about zeros: flat arrays of doubles, and the exact numbers behind them.

use std::cmp::Ordering;

use crate::budget::Budget;
use crate::error::{Error, Result, require};
use crate::function::{Body, Function};
use crate::number::decimal::format_rational;
use crate::number::dyadic::Dyadic;
use crate::number::rational::Rational;
use crate::poly::dense::Line;
use crate::poly::spline::Axis;
use crate::univariate::algebraic::{Algebraic, Rounded, bits_for};

/// The most significant digits that can be asked for.
const MAX_DIGITS: usize = 1_000_000;

/// What is proven of an entry of [`Roots`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(i32)]
#[non_exhaustive]
pub enum Kind {
    /// It stands for exactly one distinct zero.
    Unique = 0,
    /// It stands for a continuum of zeros, which its box holds. Its point is one of them.
    Continuum = 2,
}

/// Zeros, sorted by their points. The arrays of coordinates hold [`dimension`](Self::dimension) doubles per entry.
#[derive(Clone, Debug, Default)]
pub struct Roots {
    points: Vec<f64>,
    lower: Vec<f64>,
    upper: Vec<f64>,
    multiplicities: Vec<i32>,
    kinds: Vec<Kind>,
    exact: Vec<Algebraic>,
}

impl Roots {
    /// The number of entries.
    pub fn len(&self) -> usize {
        self.kinds.len()
    }

    /// Whether there is no zero.
    pub fn is_empty(&self) -> bool {
        self.kinds.is_empty()
    }

    /// The number of coordinates of an entry.
    pub fn dimension(&self) -> usize {
        1
    }

    /// The doubles nearest to the zeros. Two zeros may round to the same one.
    pub fn points(&self) -> &[f64] {
        &self.points
    }

    /// The lower corners of the enclosing boxes: the zeros rounded down.
    pub fn lower(&self) -> &[f64] {
        &self.lower
    }

    /// The upper corners of the enclosing boxes: the zeros rounded up.
    pub fn upper(&self) -> &[f64] {
        &self.upper
    }

    /// The multiplicities; 0 where there is none to give.
    pub fn multiplicities(&self) -> &[i32] {
        &self.multiplicities
    }

    /// What is proven of each entry.
    pub fn kinds(&self) -> &[Kind] {
        &self.kinds
    }

    /// Whether no entry is a continuum.
    pub fn are_isolated(&self) -> bool {
        !self.kinds.contains(&Kind::Continuum)
    }

    pub(crate) fn push(&mut self, rounded: Rounded, exact: Algebraic, multiplicity: usize, kind: Kind) {
        self.points.push(rounded.nearest);
        self.lower.push(rounded.lower);
        self.upper.push(rounded.upper);
        self.multiplicities.push(multiplicity as i32);
        self.kinds.push(kind);
        self.exact.push(exact);
    }

    /// Where a coordinate of an isolated zero stands in the arrays.
    fn position(&self, index: usize, coordinate: usize) -> Result<usize> {
        require!(index < self.len(), "the index {index} is out of range: there are {} roots", self.len());
        require!(
            coordinate < self.dimension(),
            "the coordinate {coordinate} is out of range: the dimension is {}",
            self.dimension()
        );
        require!(self.kinds[index] == Kind::Unique, "entry {index} is a continuum, not one root");
        Ok(index * self.dimension() + coordinate)
    }

    /// A copy of one coordinate, so that a question never changes a result that threads may share.
    fn number(&self, index: usize, coordinate: usize) -> Result<Algebraic> {
        Ok(self.exact[self.position(index, coordinate)?].clone())
    }

    pub(crate) fn refine_to(&mut self, digits: usize, budget: &Budget) -> Result<()> {
        check_digits(digits)?;
        let count = self.exact.len();
        for (k, number) in self.exact.iter_mut().enumerate() {
            budget.reached(k as f64 / count as f64);
            budget.keep(2 * digits)?;
            number.refine(bits_for(digits) + 8, i64::MIN, budget)?;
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
        self.number(index, coordinate)?.decimal(digits, budget)?.format(budget)
    }

    pub(crate) fn bounds_text(&self, index: usize, coordinate: usize, budget: &Budget) -> Result<[String; 2]> {
        let (lo, hi) = self.exact[self.position(index, coordinate)?].bounds();
        let text = |x: &Dyadic| format_rational(&Rational::from_dyadic(x)?, budget);
        Ok([text(lo)?, text(hi)?])
    }

    pub(crate) fn order(&self, index: usize, other: &Self, other_index: usize, budget: &Budget) -> Result<Ordering> {
        self.number(index, 0)?.compare(&mut other.number(other_index, 0)?, budget)
    }

    pub(crate) fn signs(&self, index: usize, g: &Function, budget: &Budget) -> Result<Vec<Ordering>> {
        let mut root = self.number(index, 0)?;
        require!(g.names.len() == self.dimension(), "the sign at a root in one variable was asked of {}", g.shape());
        let spans = match &g.body {
            Body::Polynomial(_) => Vec::new(),
            Body::Spline(spline) => vec![self.span_of(index, &spline.axes[0])?],
        };
        let piece = g.piece(&spans, &[Line::identity()], budget)?;
        let weight = root.sign_of(piece.weight, budget)?;
        require!(weight.is_ne(), "the function is undefined at root {index}: its weight is zero there");
        let oriented = |sign: Ordering| if weight.is_lt() { sign.reverse() } else { sign };
        piece.numerators.into_iter().map(|numerator| root.sign_of(numerator, budget).map(oriented)).collect()
    }

    /// Knots are doubles, so none lies between a root and its lower bound.
    fn span_of(&self, index: usize, axis: &Axis) -> Result<usize> {
        let is_inside = axis.domain().lo <= self.lower[index] && self.upper[index] <= axis.domain().hi;
        require!(axis.extends || is_inside, "root {index} lies outside the B-spline's domain");
        Ok(axis.span_at(self.lower[index]))
    }
}

fn check_digits(digits: usize) -> Result<()> {
    require!(digits > 0, "the number of digits must be at least 1");
    if digits > MAX_DIGITS {
        return Err(Error::Limit(format!("{digits} digits are more than the limit of {MAX_DIGITS}")));
    }
    Ok(())
}
