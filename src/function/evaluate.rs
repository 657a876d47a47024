//! Values and first derivatives at a point, each the double nearest to the exact number.

use num_bigint::BigInt;
use num_traits::Zero;

use super::{Body, Bounds, Function};
use crate::budget::Budget;
use crate::error::{Error, Result, format_point, require, require_finite};
use crate::number::dyadic::{Dyadic, Rounding};
use crate::number::integer;
use crate::number::rational::quotient;
use crate::poly::patch::Patch;
use crate::poly::spline::Spline;

fn nearest(numerator: &BigInt, denominator: &BigInt, budget: &Budget) -> Result<f64> {
    Ok(quotient(numerator, denominator, 64, budget)?.to_f64(Rounding::Nearest))
}

/// The patch that reaches one unit from the point along each axis. Its first control point is the value there.
fn patch_at<'a>(spline: &Spline, point: &[f64], budget: &'a Budget<'a>) -> Result<Patch<'a>> {
    let spans: Vec<usize> = spline.axes.iter().zip(point).map(|(axis, &x)| axis.span_at(x)).collect();
    let ends: Vec<_> = point.iter().map(|&x| [x.into(), &Dyadic::from(x) + &1.0.into()]).collect();
    let patch = spline.patch_over(&spans, &ends, budget)?;
    let is_pole = patch.first()[spline.components].is_zero();
    require!(!is_pole, "the function is undefined at {}: its weight is zero there", format_point(point));
    Ok(patch)
}

impl Function {
    fn exact_point(&self, point: &[f64]) -> Result<Vec<Dyadic>> {
        require_finite("point", point)?;
        self.resolve(Bounds::new(point, point))?;
        Ok(point.iter().map(|&x| x.into()).collect())
    }

    pub(crate) fn values(&self, point: &[f64], budget: &Budget) -> Result<Vec<f64>> {
        let exact = self.exact_point(point)?;
        match &*self.body {
            Body::Polynomial(components) => components.iter().map(|p| p.nearest_value(&exact, budget)).collect(),
            Body::Spline(spline) => {
                let patch = patch_at(spline, point, budget)?;
                let (weight, values) = patch.first().split_last().expect("a weight");
                values.iter().map(|value| nearest(value, weight, budget)).collect()
            }
            Body::Complex => unreachable!("it resolves no bounds"),
            Body::Expression(expression) => expression.values(point, budget),
            Body::BlackBox(source) => source.values(point, budget),
        }
    }

    /// The gradient of each component in turn.
    pub(crate) fn derivatives(&self, point: &[f64], budget: &Budget) -> Result<Vec<f64>> {
        let (exact, n) = (self.exact_point(point)?, point.len());
        let _memory = budget.charge_each(n * self.components(), size_of::<f64>())?;
        let entries = (0..self.components()).flat_map(|component| (0..n).map(move |variable| (component, variable)));
        match &*self.body {
            Body::Polynomial(components) => {
                entries.map(|(c, v)| components[c].derivative(v, budget)?.nearest_value(&exact, budget)).collect()
            }
            Body::Spline(spline) => {
                let (patch, w) = (patch_at(spline, point, budget)?, spline.components);
                // For homogeneous points `p` and `q` one step apart, the slope is `n(q·p_w − p·q_w) / p_w²`.
                let slope = |(c, v): (usize, usize)| {
                    let (p, degree) = (patch.first(), spline.axes[v].degree);
                    let q = if degree == 0 { p } else { patch.neighbour(v) };
                    let cross = integer::mul(&q[c], &p[w], budget)? - integer::mul(&p[c], &q[w], budget)?;
                    nearest(&(cross * degree), &integer::mul(&p[w], &p[w], budget)?, budget)
                };
                entries.map(slope).collect()
            }
            Body::Complex => unreachable!("it resolves no bounds"),
            Body::Expression(expression) => expression.gradients(point, budget),
            Body::BlackBox(_) => Err(Error::Undecided(
                "a callback has no known gradient; that of a spline that approximates it may do".into(),
            )),
        }
    }
}
