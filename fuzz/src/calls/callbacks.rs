//! A host's callbacks, which may fail, lie, or call the library.

use std::cell::Cell;
use std::ffi::c_void;
use std::slice::{from_raw_parts, from_raw_parts_mut};

/// Component c is `a x² + b y + d`, where x and y are the variables c and c + 1, cyclically.
#[derive(Debug)]
pub struct Model {
    pub variables: usize,
    pub components: usize,
    pub coefficients: Vec<f64>,
    /// After so many calls, the callbacks give `lie` and return `status`.
    pub honest_calls: Cell<usize>,
    pub lie: f64,
    pub status: i32,
}

impl Model {
    fn value(&self, c: usize, x: f64, y: f64) -> f64 {
        let coefficient = |k: usize| self.coefficients[(3 * c + k) % self.coefficients.len()];
        coefficient(0) * x * x + coefficient(1) * y + coefficient(2)
    }

    fn finish(&self, first: &mut f64) -> i32 {
        match self.honest_calls.get().checked_sub(1) {
            Some(left) => (self.honest_calls.set(left), 0).1,
            None => (*first = self.lie, self.status).1,
        }
    }
}

pub unsafe extern "C" fn evaluate(point: *const f64, values: *mut f64, user: *mut c_void) -> i32 {
    let model = unsafe { &*user.cast::<Model>() };
    let (x, values) = unsafe { (from_raw_parts(point, model.variables), from_raw_parts_mut(values, model.components)) };
    for (c, value) in values.iter_mut().enumerate() {
        *value = model.value(c, x[c % x.len()], x[(c + 1) % x.len()]);
    }
    model.finish(&mut values[0])
}

/// `a z² + b z + d`, which is analytic.
pub unsafe extern "C" fn evaluate_complex(point: *const f64, values: *mut f64, user: *mut c_void) -> i32 {
    let (model, [x, y], values) =
        unsafe { (&*user.cast::<Model>(), *point.cast::<[f64; 2]>(), from_raw_parts_mut(values, 2)) };
    let (a, b) = (model.coefficients[0], model.coefficients[1]);
    values.copy_from_slice(&[model.value(0, x, x) - a * y * y, 2.0 * a * x * y + b * y]);
    model.finish(&mut values[0])
}

pub unsafe extern "C" fn enclose(
    lo: *const f64,
    hi: *const f64,
    lower: *mut f64,
    upper: *mut f64,
    user: *mut c_void,
) -> i32 {
    let model = unsafe { &*user.cast::<Model>() };
    let [lo, hi] = [lo, hi].map(|corner| unsafe { from_raw_parts(corner, model.variables) });
    let [lower, upper] = [lower, upper].map(|bounds| unsafe { from_raw_parts_mut(bounds, model.components) });
    for c in 0..model.components {
        // Rounding is monotone, so the computed values too are extreme at these points.
        let (u, v) = (c % lo.len(), (c + 1) % lo.len());
        let xs = [lo[u], hi[u], 0f64.max(lo[u]).min(hi[u])];
        let values = xs.into_iter().flat_map(|x| [lo[v], hi[v]].map(|y| model.value(c, x, y)));
        lower[c] = values.clone().fold(f64::INFINITY, f64::min);
        upper[c] = values.fold(f64::NEG_INFINITY, f64::max);
    }
    model.finish(&mut lower[0])
}
