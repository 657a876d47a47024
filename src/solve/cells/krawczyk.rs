//! The proof of a simple zero.
//!
//! Take a box with variables `t` from -1 to 1, a matrix `Y` that combines `n` of the equations, and a bound `E` on the
//! entries of `I − Y·J` over the box.
//!
//! **Theorem** (Krawczyk; Rump for the weights). If `|Y·f(0)| + E·v < v` for some `0 < v ≤ 1`, those equations have
//! exactly one zero in the box, and it is simple. For `t − Y·f(t)` maps `|t| ≤ v` into itself, and so has a fixed
//! point; and `E·v < v` makes it a contraction of the whole box in the norm with the weights `v`.

use super::equations::Equations;
use super::form::LANES;
use super::jet::{Jet, Slope};
use super::precondition::Preconditioner;
use crate::budget::Budget;
use crate::error::Result;
use crate::number::ball::{Ball, TINY};
use crate::number::interval::Interval;
use crate::number::lanes::on_path;
use crate::number::{UNIT_ROUNDOFF, power_of_two};
use crate::poly::support::Method;

const MOST_STEPS: usize = 10;

/// A simple zero of `n` of the equations.
#[derive(Clone, Debug)]
pub(crate) struct Certificate {
    pub zero: Vec<Ball>,
    /// They have no other zero here.
    pub region: Vec<Interval>,
    /// Which equations they are, ascending.
    pub rows: Vec<usize>,
    /// Proven: another equation does not vanish there, so the region holds no zero of the system.
    pub is_refuted: bool,
}

/// A zero `t` of the box shrunk by `λ` is within `error + (noise + λ·drift)·|t|` of `−step`.
pub(super) struct Operator {
    pub step: Vec<f64>,
    pub error: Vec<f64>,
    /// `noise` and `drift`, row by row.
    bounds: Vec<[f64; 2]>,
    rows: Vec<usize>,
}

impl Operator {
    /// `None` for a Jacobian that looks singular, or if anything overflows.
    ///
    /// Each sum of `n` products errs by less than `γ = (2n + 8)u` times that of their sizes, and a last factor `1 + γ`
    /// covers the rounding of each bound.
    pub fn new(jet: &Jet, equations: &Equations, matrix: &mut Preconditioner, budget: &Budget) -> Result<Option<Self>> {
        let n = equations.variables();
        let size = |slopes: &[Slope]| slopes.iter().fold(0.0, |size, slope| slope.value.abs().max(size));
        let mut sizes: Vec<f64> = jet.slopes.chunks_exact(n).map(size).collect();
        sizes.resize(sizes.len().next_multiple_of(LANES), 0.0);
        for v in 0..n {
            matrix.slopes(v).fill(0.0);
            matrix.slopes(v).iter_mut().zip(jet.slopes[v..].iter().step_by(n)).for_each(|(a, slope)| *a = slope.value);
        }
        on_path!(equations.level, simd => matrix.invert(simd, sizes.as_chunks().0, budget))?;
        let Some(mut rows) = matrix.pivots.iter().copied().collect::<Option<Vec<usize>>>() else { return Ok(None) };
        let _memory = budget.charge_each(n * n, size_of::<[f64; 2]>())?;
        let gamma = (2 * n + 8) as f64 * UNIT_ROUNDOFF;
        let (mut step, mut error, mut bounds, mut product) =
            (vec![0.0; n], vec![TINY; n], vec![[TINY; 2]; n * n], vec![0.0; n]);
        for (i, bounds) in bounds.chunks_exact_mut(n).enumerate() {
            budget.spend(2 * n * n)?;
            let scale = 1.0 / matrix.slopes(i)[rows[i]];
            product.fill(0.0);
            for &j in &rows {
                let (y, (value, doubt)) = (matrix.weight(rows[i], j) * scale, jet.values[j]);
                step[i] += y * value;
                error[i] += y.abs() * (doubt + gamma * value.abs());
                for ((sum, [noise, drift]), slope) in product.iter_mut().zip(&mut *bounds).zip(&jet.slopes[j * n..]) {
                    *sum += y * slope.value;
                    *noise += y.abs() * (slope.noise + gamma * slope.value.abs());
                    *drift += y.abs() * slope.drift;
                }
            }
            product[i] -= 1.0;
            for ([noise, drift], rest) in bounds.iter_mut().zip(&product) {
                (*noise, *drift) = ((*noise + rest.abs()) * (1.0 + gamma), *drift * (1.0 + gamma));
            }
            error[i] *= 1.0 + gamma;
        }
        rows.sort_unstable();
        let total: f64 = step.iter().chain(&error).chain(bounds.as_flattened()).sum();
        Ok(total.is_finite().then_some(Self { step, error, bounds, rows }))
    }

    /// `error + (noise + λ·drift)·v` from above, for `v ≥ 0`.
    pub fn spread(&self, lambda: f64, v: &[f64]) -> impl Iterator<Item = f64> {
        let up = 1.0 + (2 * v.len() + 8) as f64 * UNIT_ROUNDOFF;
        self.bounds.chunks_exact(v.len()).zip(&self.error).map(move |(row, error)| {
            row.iter().zip(v).fold(error + TINY, |sum, ([noise, drift], v)| sum + (noise + lambda * drift) * v) * up
        })
    }

    /// Weights for the theorem.
    fn weights(&self) -> Option<Vec<f64>> {
        let mut v: Vec<f64> =
            self.step.iter().zip(&self.error).map(|(step, error)| 2.0 * (step.abs() + error)).collect();
        for _ in 0..MOST_STEPS {
            if v.iter().any(|&v| v > 1.0) {
                break;
            }
            let image: Vec<f64> =
                self.spread(1.0, &v).zip(&self.step).map(|(spread, step)| (spread + step.abs()).next_up()).collect();
            if image.iter().zip(&v).all(|(image, v)| image < v) {
                return Some(v);
            }
            v.iter_mut().zip(image).for_each(|(v, image)| *v = 1.5 * image);
        }
        None
    }
}

/// Whether some equation has no zero with `|t| ≤ v`, by the mean value theorem. The factor 2 covers all rounding.
fn refutes(jet: &Jet, v: &[f64]) -> bool {
    jet.values.iter().zip(jet.slopes.chunks_exact(v.len())).any(|((value, error), slopes)| {
        let change = slopes.iter().zip(v).map(|(slope, v)| (slope.value.abs() + slope.noise + slope.drift) * v);
        value.abs() > 2.0 * (error + change.sum::<f64>() + TINY)
    })
}

/// Looks for a simple zero in a cell or beside it, and proves that the cell holds no other. The region reaches at least
/// `grains` from it. If `is_thorough`, the Jacobian comes from expansions, which cost more and are tighter.
pub(super) fn certify(
    equations: &Equations,
    (cell, grains): (&[Interval], &[f64]),
    is_thorough: bool,
    matrix: &mut Preconditioner,
    work: &mut usize,
    budget: &Budget,
) -> Result<Option<Certificate>> {
    let (mut x, mut found): (Vec<f64>, _) = (cell.iter().map(|side| side.lo.midpoint(side.hi)).collect(), None);
    for _ in 0..MOST_STEPS {
        let reach =
            |((x, side), grain): ((&f64, &Interval), &f64)| (1.125 * (x - side.lo).max(side.hi - x)).max(*grain);
        let radius: Vec<f64> = x.iter().zip(cell).zip(grains).map(reach).collect();
        if !x.iter().chain(&radius).all(|x| x.is_finite()) {
            break;
        }
        *work += 300 + 3 * x.len().pow(3);
        let jet = if is_thorough && equations.support.method != Method::Terms {
            *work += equations.expansion_cost();
            equations.expanded_jet(&x, &radius, work, budget)?
        } else {
            *work += equations.jet_cost();
            equations.jet(&x, &radius, budget)?
        };
        let Some(operator) = Operator::new(&jet, equations, matrix, budget)? else { break };
        // An operator that does not contract now will not after another step.
        let is_hopeless = (0..x.len()).any(|i| operator.bounds[i * (x.len() + 1)].iter().sum::<f64>() >= 1.0);
        if is_hopeless || operator.step.iter().any(|step| step.abs() > 2.0) {
            break;
        }
        if let Some(v) = operator.weights() {
            let spreads = operator.spread(v.iter().fold(0.0, |lambda, v| v.max(lambda)), &v);
            let coordinate = |(k, spread): (usize, f64)| {
                Ball::from(x[k]) - Ball::from(radius[k]) * Ball { radius: spread, ..operator.step[k].into() }
            };
            let region = x.iter().zip(&radius).map(|(x, r)| Interval::new((x - r).next_up(), (x + r).next_down()));
            let zero: Vec<Ball> = spreads.enumerate().map(coordinate).collect();
            // Each coordinate is good to far below its last bit, or is as good as it will get.
            let is_sharp = |((x, error), r): ((&Ball, &f64), &f64)| {
                x.radius <= power_of_two(-66) * x.mid.head.abs() + 64.0 * error * r
            };
            let is_done = zero.iter().zip(&operator.error).zip(&radius).all(is_sharp);
            let is_refuted = refutes(&jet, &v);
            found = Some(Certificate { zero, region: region.collect(), rows: operator.rows.clone(), is_refuted });
            if is_done || is_refuted {
                break;
            }
        }
        let mut is_settled = true;
        let scale = x.iter().fold(0.0, |scale, x| x.abs().max(scale));
        for ((x, step), r) in x.iter_mut().zip(&operator.step).zip(&radius) {
            is_settled &= (step * r).abs() <= (2.0 * UNIT_ROUNDOFF * x.abs()).max(power_of_two(-90) * scale);
            *x -= step * r;
        }
        if is_settled {
            break;
        }
    }
    Ok(found)
}

/// Proves a simple zero within about a radius of a point.
pub(crate) fn certify_beside(
    equations: &Equations,
    x: &[f64],
    radius: f64,
    budget: &Budget,
) -> Result<Option<Certificate>> {
    let (cell, grains) = (Vec::from_iter(x.iter().map(|&x| Interval::point(x))), vec![radius; x.len()]);
    budget.scope(|| {
        let matrix = &mut Preconditioner::new(x.len(), equations.rows.len(), budget)?;
        Ok(certify(equations, (&cell, &grains), false, matrix, &mut 0, budget)?.filter(|found| !found.is_refuted))
    })
}
