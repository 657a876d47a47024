//! The one input type: a function from `Rⁿ` to `Rᵐ`.

pub(crate) mod analytic;
pub(crate) mod black_box;
pub(crate) mod data;
mod evaluate;
pub(crate) mod expression;
pub(crate) mod pieces;
mod range;
pub(crate) mod ranges;
pub(crate) mod sampler;
pub(crate) mod schoenberg;
pub(crate) mod text;
pub(crate) mod variables;

use std::sync::{Arc, OnceLock};

use self::black_box::BlackBox;
use self::expression::Expression;
use self::variables::Variables;
use crate::budget::Budget;
use crate::error::{Result, require, require_interval};
use crate::number::interval::Interval;
use crate::poly::hierarchy::Hierarchy;
use crate::poly::sparse::Sparse;
use crate::poly::spline::Spline;
use crate::poly::taylor::Taylor;

/// A map from `Rⁿ` to `Rᵐ`: polynomials, a spline or expressions, held exactly, or a callback. It never changes, so
/// threads may share it.
#[derive(Clone, Debug)]
pub struct Function {
    pub(crate) names: Variables,
    /// Results share it, to answer exact questions later.
    pub(crate) body: Arc<Body>,
    /// For a text in one variable whose body does not tell its complex values.
    pub(crate) recipe: Option<Arc<text::Recipe>>,
    /// These are made by the first question that needs them, since a ray caster asks many.
    pub(crate) expansions: OnceLock<Arc<[Taylor]>>,
    hierarchy: OnceLock<Arc<Hierarchy>>,
}

#[derive(Debug)]
pub(crate) enum Body {
    /// One for each component.
    Polynomial(Vec<Sparse>),
    Spline(Spline),
    Expression(Expression),
    BlackBox(BlackBox),
    /// A text with the constant `i`, which has only its recipe.
    Complex,
}

/// A closed box, with one bound of each kind per variable. A side that is `None` is that of the function's domain.
#[derive(Clone, Copy, Debug, Default)]
pub struct Bounds<'a> {
    /// The lower corner.
    pub lo: Option<&'a [f64]>,
    /// The upper corner.
    pub hi: Option<&'a [f64]>,
}

impl<'a> Bounds<'a> {
    /// The function's own domain: all of space for a polynomial.
    pub const DOMAIN: Self = Self { lo: None, hi: None };

    /// The box with these corners.
    pub fn new(lo: &'a [f64], hi: &'a [f64]) -> Self {
        Self { lo: Some(lo), hi: Some(hi) }
    }

    /// Those of two shapes, of whose `n` parameters the first has `own`.
    pub(crate) fn split(self, own: usize, n: usize) -> Result<[Self; 2]> {
        for corner in [self.lo, self.hi].into_iter().flatten() {
            require!(corner.len() == n, "{} coordinates were given for {n} parameters", corner.len());
        }
        Ok([0..own, own..n]
            .map(|part| Self { lo: self.lo.map(|lo| &lo[part.clone()]), hi: self.hi.map(|hi| &hi[part]) }))
    }
}

impl Function {
    pub(crate) fn new(names: impl Into<Variables>, body: impl Into<Arc<Body>>) -> Self {
        let (expansions, hierarchy) = Default::default();
        Self { names: names.into(), body: body.into(), recipe: None, expansions, hierarchy }
    }

    pub(crate) fn unnamed(variables: usize, body: impl Into<Arc<Body>>) -> Self {
        Self::new(Variables::unnamed(variables), body)
    }

    /// The number of variables, which is at least 1.
    pub fn variables(&self) -> usize {
        self.names.len()
    }

    /// The names of the variables, in order.
    pub fn variable_names(&self) -> &[String] {
        &self.names
    }

    /// The number of components.
    pub fn components(&self) -> usize {
        match &*self.body {
            Body::Polynomial(components) => components.len(),
            Body::Spline(spline) => spline.components,
            Body::Expression(expression) => expression.components.len(),
            Body::BlackBox(source) => source.components,
            Body::Complex => 1,
        }
    }

    /// The degree in each variable: the highest of any component for a polynomial, the stated one for a spline.
    /// Other functions have none.
    pub fn degrees(&self) -> Option<Vec<usize>> {
        match &*self.body {
            Body::Polynomial(components) => {
                let mut degrees = vec![0; self.names.len()];
                components.iter().for_each(|component| component.raise_degrees(&mut degrees));
                Some(degrees)
            }
            Body::Spline(spline) => Some(spline.degrees()),
            Body::Expression(_) | Body::BlackBox(_) | Body::Complex => None,
        }
    }

    /// The lower and upper end of the domain in each variable; infinite for all but a spline.
    pub fn domain(&self) -> Vec<[f64; 2]> {
        match &*self.body {
            Body::Spline(spline) => spline.axes.iter().map(|axis| [axis.domain().lo, axis.domain().hi]).collect(),
            _ => vec![[f64::NEG_INFINITY, f64::INFINITY]; self.names.len()],
        }
    }

    pub(crate) fn require_real(&self) -> Result<()> {
        require!(
            !matches!(*self.body, Body::Complex),
            "the function has the constant `i`, so only its complex roots can be asked for; if that is a variable, name the variables"
        );
        Ok(())
    }

    /// The box that the bounds stand for, if it is one on which the function is defined.
    pub(crate) fn resolve(&self, bounds: Bounds) -> Result<Vec<Interval>> {
        self.require_real()?;
        let n = self.names.len();
        for corner in [bounds.lo, bounds.hi].into_iter().flatten() {
            require!(corner.len() == n, "{} coordinates were given for {}", corner.len(), self.shape());
        }
        let side = |(k, [start, end]): (usize, [f64; 2])| {
            let (lo, hi) = (bounds.lo.map_or(start, |lo| lo[k]), bounds.hi.map_or(end, |hi| hi[k]));
            require_interval(lo, hi)?;
            let confined = matches!(&*self.body, Body::Spline(spline) if !spline.axes[k].extends);
            require!(
                !confined || start <= lo && hi <= end,
                "[{lo:?}, {hi:?}] reaches outside the B-spline's domain, which is [{start:?}, {end:?}] in {}",
                self.names[k]
            );
            Ok(Interval::new(lo, hi))
        };
        self.domain().into_iter().enumerate().map(side).collect()
    }

    /// The same, for a question that needs a finite one.
    pub(crate) fn resolve_finite(&self, bounds: Bounds, subject: &str) -> Result<Vec<Interval>> {
        let cell = self.resolve(bounds)?;
        require!(cell.iter().all(|side| side.is_bounded()), "{subject} needs a finite box: give lo and hi");
        Ok(cell)
    }

    /// Whether it is piecewise rational, and held so: exact algebra then decides everything.
    pub(crate) fn is_algebraic(&self) -> bool {
        matches!(*self.body, Body::Polynomial(_) | Body::Spline(_))
    }

    /// False for a callback of which too little is stated to prove anything.
    pub(crate) fn is_stated(&self) -> bool {
        !matches!(&*self.body, Body::BlackBox(source) if !(0..source.components).all(|c| source.is_stated(c)))
    }

    /// For a spline that is a curve or a surface.
    pub(crate) fn hierarchy(&self, budget: &Budget) -> Result<&Hierarchy> {
        match (self.hierarchy.get(), &*self.body) {
            (Some(known), _) => Ok(known),
            (None, Body::Spline(spline)) => {
                Hierarchy::new(spline, budget).map(|made| &**self.hierarchy.get_or_init(|| made.into()))
            }
            _ => unreachable!("only a spline has cells"),
        }
    }

    /// For messages.
    pub(crate) fn shape(&self) -> String {
        let plural = |count: usize| if count == 1 { "" } else { "s" };
        let (n, m) = (self.names.len(), self.components());
        let names = self.names[..n.min(8)].join(", ") + if n > 8 { ", ..." } else { "" };
        format!("a function of {n} variable{} ({names}) with {m} component{}", plural(n), plural(m))
    }
}
