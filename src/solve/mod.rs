//! Zeros in a box, and boxes without any.

mod cells;
pub(crate) mod complex;
pub(crate) mod enclosed;
pub(crate) mod exclusion;
mod inquiry;
mod real;
pub(crate) mod roots;
pub(crate) mod system;

use self::roots::Roots;
use crate::budget::Budget;
use crate::error::{Result, require};
use crate::function::{Body, Bounds, Function};
use crate::number::interval::Interval;
use crate::univariate::kernel::Scratch;

/// The context's options for a search.
#[derive(Clone, Copy)]
pub(crate) struct Settings {
    pub threads: usize,
    pub effort: f64,
}

pub(crate) fn solve(
    f: &Function,
    bounds: Bounds,
    settings: Settings,
    scratch: &mut Scratch,
    budget: &Budget,
) -> Result<Roots> {
    let n = f.names.len();
    require!(f.components() >= n, "a system needs at least as many equations as variables, but this is {}", f.shape());
    let mut roots = match &*f.body {
        Body::Polynomial(_) | Body::Spline(_) => algebraic_zeros(f, f.resolve(bounds)?, settings, scratch, budget)?,
        Body::Expression(_) => enclosed::factored::of_expression(f, &f.resolve(bounds)?, settings, scratch, budget)?,
        Body::Complex => return f.require_real().map(|()| Roots::none()),
        // The result must not hold the callback, whose data may be gone before it is.
        Body::BlackBox(source) => {
            let mut roots =
                enclosed::of_black_box(source, &f.resolve_finite(bounds, "a callback")?, settings.effort, budget)?;
            roots.is_guess = !f.is_stated();
            return Ok(roots);
        }
    };
    roots.body = Some(f.body.clone());
    Ok(roots)
}

pub(crate) fn algebraic_zeros(
    f: &Function,
    cell: Vec<Interval>,
    settings: Settings,
    scratch: &mut Scratch,
    budget: &Budget,
) -> Result<Roots> {
    match f.components() {
        1 => real::real_roots(f, cell[0], scratch, budget),
        _ => system::solve(f, cell, settings, scratch.level, budget),
    }
}
