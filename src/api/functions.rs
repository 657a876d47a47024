//! Making functions, and looking at them.

use super::questions::ask;
use crate::context::Context;
use crate::degree::proper_box;
use crate::error::Result;
use crate::function::black_box::BlackBox;
use crate::function::data::{self, Layout};
use crate::function::{Body, Bounds, Function, schoenberg, text};

/// Arrays of coefficients hold the components adjacent, then the first variable's index, then the second's. `degrees`
/// has one entry per variable.
impl Function {
    /// Polynomials, expressions or a spline from text. `variables` lists the names in order, as in `"x, y"`; without it
    /// they are those used, in natural order. Bytes that are not UTF-8 are read as Windows-1252.
    pub fn parse(ctx: &mut Context, text: impl AsRef<[u8]>, variables: Option<&str>) -> Result<Self> {
        Self::parse_bytes(ctx, text.as_ref(), variables.map(str::as_bytes))
    }

    /// From C, the names need not be UTF-8 either.
    pub(crate) fn parse_bytes(ctx: &mut Context, text: &[u8], variables: Option<&[u8]>) -> Result<Self> {
        ctx.call(|_, budget| text::parse(text, variables, budget))
    }

    /// Polynomials from their coefficients, by ascending powers.
    pub fn from_power(ctx: &mut Context, degrees: &[usize], components: usize, coefficients: &[f64]) -> Result<Self> {
        ctx.call(|_, budget| data::from_power(degrees, components, coefficients, budget))
    }

    /// As [`from_power`](Self::from_power), with each coefficient an integer, a decimal or `p/q`.
    pub fn from_exact(
        ctx: &mut Context,
        degrees: &[usize],
        components: usize,
        coefficients: &[impl AsRef<[u8]>],
    ) -> Result<Self> {
        ctx.call(|_, budget| data::from_exact(degrees, components, coefficients, budget))
    }

    /// Sparse polynomials: `term_counts[c]` terms for component `c`, each with `variables` exponents. Like terms add
    /// up.
    pub fn from_terms(
        ctx: &mut Context,
        variables: usize,
        term_counts: &[usize],
        exponents: &[usize],
        coefficients: &[f64],
    ) -> Result<Self> {
        ctx.call(|_, budget| data::from_terms(variables, term_counts, exponents, coefficients, budget))
    }

    /// A Bezier on the unit box, which goes on beyond it. `weights` are positive, one per control point.
    pub fn from_bezier(
        ctx: &mut Context,
        degrees: &[usize],
        components: usize,
        points: &[f64],
        weights: Option<&[f64]>,
    ) -> Result<Self> {
        ctx.call(|_, budget| Layout { degrees, knots: None, components }.with_points(points, weights, budget))
    }

    /// A B-spline or NURBS, clamped or not, with one full knot vector per variable.
    pub fn from_bspline(
        ctx: &mut Context,
        degrees: &[usize],
        components: usize,
        knots: &[&[f64]],
        points: &[f64],
        weights: Option<&[f64]>,
    ) -> Result<Self> {
        ctx.call(|_, budget| Layout { degrees, knots: Some(knots), components }.with_points(points, weights, budget))
    }

    /// A NURBS, or without `knots` a rational Bezier, from points that are multiplied by their weights and followed by
    /// them. `strides` are the distances between neighbouring points along each variable; by default they are packed.
    pub fn from_homogeneous(
        ctx: &mut Context,
        degrees: &[usize],
        components: usize,
        knots: Option<&[&[f64]]>,
        points: &[f64],
        strides: Option<&[usize]>,
    ) -> Result<Self> {
        ctx.call(|_, budget| Layout { degrees, knots, components }.with_homogeneous(points, strides, budget))
    }

    /// A function that is known through closures, and through what is stated of it.
    pub fn from_callback(source: BlackBox) -> Result<Self> {
        source.check().map(|()| Self::unnamed(source.variables, Body::BlackBox(source)))
    }

    /// The same for a map from a real and an imaginary part to those of a value, which is stated to be analytic. The
    /// statements are about that map of the plane: if the size of the derivative is at most `K`, its Lipschitz
    /// constants are `√2·K`, rounded up.
    pub fn from_complex_callback(mut source: BlackBox) -> Result<Self> {
        crate::error::require!(
            (source.variables, source.components) == (2, 2),
            "a complex callback has 2 variables and 2 components"
        );
        source.is_analytic = true;
        Self::from_callback(source)
    }

    /// Schoenberg's spline of a function that is continuous on a box, with so many equal spans in each variable; and
    /// for each component, a proven bound on their distance. That is infinite if too little is stated of a callback.
    pub fn approximate(
        &self,
        ctx: &mut Context,
        bounds: Bounds,
        degree: usize,
        spans: &[usize],
    ) -> Result<(Self, Vec<f64>)> {
        ask(ctx, |work| {
            let cell = proper_box(self, bounds, "a spline")?;
            work.require_continuous(self, &cell, None)?;
            schoenberg::approximate(self, &cell, degree, spans, work.budget)
        })
    }

    /// The doubles nearest to the components' values. On a knot, a spline takes the span that starts there.
    pub fn eval(&self, ctx: &mut Context, point: &[f64]) -> Result<Vec<f64>> {
        ctx.call(|_, budget| self.values(point, budget))
    }

    /// The doubles nearest to the partial derivatives: the gradient of each component in turn.
    pub fn gradient(&self, ctx: &mut Context, point: &[f64]) -> Result<Vec<f64>> {
        ctx.call(|_, budget| self.derivatives(point, budget))
    }

    /// For each component, a proven lower and upper bound on its values in a box.
    pub fn range(&self, ctx: &mut Context, bounds: Bounds) -> Result<Vec<[f64; 2]>> {
        ctx.call(|_, budget| Ok(self.enclosures(bounds, budget)?.iter().map(|range| [range.lo, range.hi]).collect()))
    }

    /// Text from which [`parse`](Self::parse) makes the same function, with the same variables and domain.
    pub fn to_text(&self, ctx: &mut Context) -> Result<String> {
        ctx.call(|_, budget| text::print(self, budget))
    }
}
