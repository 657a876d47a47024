//! A function that is known only through callbacks, and through what its owner states of it.

use super::data::check_dimensions;
use crate::budget::Budget;
use crate::error::{Error, Result, format_point, require};
use crate::float_state::State;
use crate::number::interval::Interval;

/// What a call counts as, in nanoseconds.
const CALL: usize = 400;

/// Each is told the host's floating-point state, and gives 0 if it succeeds.
type Evaluate = dyn Fn(State, &[f64], &mut [f64]) -> i32 + Send + Sync;
type Enclose = dyn Fn(State, [&[f64]; 2], [&mut [f64]; 2]) -> i32 + Send + Sync;

/// A continuous function as a closure, with what is known of it, for
/// [`Function::from_callback`](crate::Function::from_callback).
///
/// An answer is proven if the statements are true in the box that is asked about. Each bound has one entry per
/// component, and infinity states nothing. The closures run on the calling thread, and only within that box.
pub struct BlackBox {
    pub(crate) variables: usize,
    pub(crate) components: usize,
    evaluate: Box<Evaluate>,
    pub(crate) enclose: Option<Box<Enclose>>,
    pub(crate) lipschitz: Option<Vec<f64>>,
    pub(crate) curvature: Option<Vec<f64>>,
    pub(crate) errors: Option<Vec<f64>>,
    /// Its two components are an analytic function of its two variables.
    pub(crate) is_analytic: bool,
}

impl std::fmt::Debug for BlackBox {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.debug_struct("BlackBox").finish_non_exhaustive()
    }
}

impl BlackBox {
    /// `evaluate` writes the values at a point, and tells whether it has succeeded.
    pub fn new(
        variables: usize,
        components: usize,
        evaluate: impl Fn(&[f64], &mut [f64]) -> bool + Send + Sync + 'static,
    ) -> Self {
        Self::hosted(variables, components, Box::new(move |_, x, values| i32::from(!evaluate(x, values))))
    }

    pub(crate) fn hosted(variables: usize, components: usize, evaluate: Box<Evaluate>) -> Self {
        Self {
            variables,
            components,
            evaluate,
            enclose: None,
            lipschitz: None,
            curvature: None,
            errors: None,
            is_analytic: false,
        }
    }

    /// From the lower and upper corner of a box, `enclose` writes a lower and an upper bound on each component in it.
    #[must_use]
    pub fn with_enclosure(
        self,
        enclose: impl Fn([&[f64]; 2], [&mut [f64]; 2]) -> bool + Send + Sync + 'static,
    ) -> Self {
        Self { enclose: Some(Box::new(move |_, corners, bounds| i32::from(!enclose(corners, bounds)))), ..self }
    }

    /// A component changes by at most its constant times the largest change of a variable.
    #[must_use]
    pub fn with_lipschitz(self, constants: &[f64]) -> Self {
        Self { lipschitz: Some(constants.to_vec()), ..self }
    }

    /// No second partial derivative of a component, mixed or not, is larger in size than its bound.
    #[must_use]
    pub fn with_curvature(self, bounds: &[f64]) -> Self {
        Self { curvature: Some(bounds.to_vec()), ..self }
    }

    /// The values that are written are within these distances of the true ones, plus `2⁻⁴⁸` times the sum of the
    /// largest value and of the slope times the box's largest coordinate.
    #[must_use]
    pub fn with_errors(self, errors: &[f64]) -> Self {
        Self { errors: Some(errors.to_vec()), ..self }
    }

    pub(crate) fn check(&self) -> Result<()> {
        check_dimensions(self.variables, self.components)?;
        for (name, bounds) in [("lipschitz", &self.lipschitz), ("curvature", &self.curvature), ("errors", &self.errors)]
        {
            let Some(bounds) = bounds else { continue };
            let (found, wanted) = (bounds.len(), self.components);
            require!(found == wanted, "{name} has {found} entries, but there are {wanted} components");
            for (k, &bound) in bounds.iter().enumerate() {
                require!(bound >= 0.0, "{name}[{k}] is {bound}; it must be 0 or more");
                require!(bound.is_finite() || name != "errors", "errors[{k}] is infinite");
            }
        }
        Ok(())
    }

    pub(crate) fn lipschitz_of(&self, component: usize) -> Option<f64> {
        self.lipschitz.as_ref().map(|all| all[component]).filter(|bound| bound.is_finite())
    }

    pub(crate) fn curvature_of(&self, component: usize) -> Option<f64> {
        self.curvature.as_ref().map(|all| all[component]).filter(|bound| bound.is_finite())
    }

    pub(crate) fn is_stated(&self, component: usize) -> bool {
        self.enclose.is_some() || self.lipschitz_of(component).or(self.curvature_of(component)).is_some()
    }

    /// A callback may take any time, so each call polls.
    pub(crate) fn values(&self, point: &[f64], budget: &Budget) -> Result<Vec<f64>> {
        budget.spend(CALL).and_then(|()| budget.poll())?;
        let mut values = vec![f64::NAN; self.components];
        let fault = match (self.evaluate)(budget.host, point, &mut values) {
            0 => values.iter().position(|x| !x.is_finite()).map(|k| format!("gave {} for component {k}", values[k])),
            code => Some(format!("failed with the code {code}")),
        };
        fault.map_or(Ok(values), |fault| {
            Err(Error::Callback(format!("the callback {fault} at {}", format_point(point))))
        })
    }

    pub(crate) fn enclosures(&self, cell: &[Interval], budget: &Budget) -> Result<Vec<Interval>> {
        let Some(enclose) = &self.enclose else { return Ok(vec![Interval::EVERYTHING; self.components]) };
        budget.spend(CALL).and_then(|()| budget.poll())?;
        let (lo, hi): (Vec<f64>, Vec<f64>) = cell.iter().map(|side| (side.lo, side.hi)).unzip();
        let [mut lower, mut upper] = [(); 2].map(|()| vec![f64::NAN; self.components]);
        let code = enclose(budget.host, [&lo, &hi], [&mut lower, &mut upper]);
        let ranges: Vec<Interval> = lower.into_iter().zip(upper).map(|(lo, hi)| Interval::new(lo, hi)).collect();
        let fault = match ranges.iter().position(|range| !crate::error::is_interval(range.lo, range.hi)) {
            _ if code != 0 => format!("failed with the code {code}"),
            Some(k) => format!("gave [{:?}, {:?}] for component {k}", ranges[k].lo, ranges[k].hi),
            None => return Ok(ranges),
        };
        let (lo, hi) = (format_point(&lo), format_point(&hi));
        Err(Error::Callback(format!("the enclosure callback {fault} on the box from {lo} to {hi}")))
    }
}
