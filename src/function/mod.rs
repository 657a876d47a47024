//! The one input type: a function from `Rⁿ` to `Rᵐ`.

pub(crate) mod data;
mod evaluate;
pub(crate) mod pieces;
mod range;
pub(crate) mod text;

use std::ffi::CString;
use std::sync::Arc;

use crate::error::{Result, require, require_interval};
use crate::number::interval::Interval;
use crate::poly::sparse::Sparse;
use crate::poly::spline::Spline;

/// A polynomial or spline map from `Rⁿ` to `Rᵐ`, held exactly. It never changes, so threads may share it.
#[derive(Clone, Debug)]
pub struct Function {
    pub(crate) names: Vec<String>,
    /// The same, for C.
    pub(crate) terminated_names: Vec<CString>,
    /// Results share it, to answer exact questions later.
    pub(crate) body: Arc<Body>,
}

#[derive(Clone, Debug)]
pub(crate) enum Body {
    /// One for each component.
    Polynomial(Vec<Sparse>),
    Spline(Spline),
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
}

impl Function {
    pub(crate) fn new(names: Vec<String>, body: impl Into<Arc<Body>>) -> Self {
        let terminated_names =
            names.iter().map(|name| CString::new(name.as_str()).expect("a name has no NUL")).collect();
        Self { names, terminated_names, body: body.into() }
    }

    fn unnamed(variables: usize, body: Body) -> Self {
        Self::new(Self::default_names(variables), body)
    }

    /// `x`, `y` and `z`, or `x1`, `x2`, … if there are more.
    fn default_names(variables: usize) -> Vec<String> {
        (0..variables)
            .map(|k| if variables <= 3 { ["x", "y", "z"][k].to_owned() } else { format!("x{}", k + 1) })
            .collect()
    }

    /// The names of the variables, in order. There is at least one.
    pub fn variables(&self) -> &[String] {
        &self.names
    }

    /// The number of components.
    pub fn components(&self) -> usize {
        match &*self.body {
            Body::Polynomial(components) => components.len(),
            Body::Spline(spline) => spline.components,
        }
    }

    /// The degree in each variable: the highest of any component for a polynomial, the stated one for a spline.
    pub fn degrees(&self) -> Vec<usize> {
        match &*self.body {
            Body::Polynomial(components) => {
                let mut degrees = vec![0; self.names.len()];
                components.iter().for_each(|component| component.raise_degrees(&mut degrees));
                degrees
            }
            Body::Spline(spline) => spline.degrees(),
        }
    }

    /// The lower and upper end of the domain in each variable; infinite for a polynomial.
    pub fn domain(&self) -> Vec<[f64; 2]> {
        match &*self.body {
            Body::Polynomial(_) => vec![[f64::NEG_INFINITY, f64::INFINITY]; self.names.len()],
            Body::Spline(spline) => spline.axes.iter().map(|axis| [axis.domain().lo, axis.domain().hi]).collect(),
        }
    }

    /// The box that the bounds stand for, if it is one on which the function is defined.
    pub(crate) fn resolve(&self, bounds: Bounds) -> Result<Vec<Interval>> {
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

    /// For messages.
    pub(crate) fn shape(&self) -> String {
        let plural = |count: usize| if count == 1 { "" } else { "s" };
        let (n, m) = (self.names.len(), self.components());
        let names = self.names[..n.min(8)].join(", ") + if n > 8 { ", ..." } else { "" };
        format!("a function of {n} variable{} ({names}) with {m} component{}", plural(n), plural(m))
    }
}
