//! Values at a point, and the Jacobian in a box around it.

use super::equations::{Equations, Frame, Purpose};
use crate::budget::Budget;
use crate::error::Result;
use crate::number::UNIT_ROUNDOFF;
use crate::number::ball::{Ball, TINY};
use crate::number::lanes::on_path;

/// A derivative by a variable that runs from -1 to 1 over the box. In the box shrunk by a factor `λ ≤ 1`, it is within
/// `noise + λ·drift` of `value`.
#[derive(Clone, Copy, Default)]
pub(super) struct Slope {
    pub value: f64,
    pub noise: f64,
    pub drift: f64,
}

pub(super) struct Jet {
    /// For each equation, its value at the centre and a bound on the error of that.
    pub values: Vec<(f64, f64)>,
    /// For each equation, a slope for each variable.
    pub slopes: Vec<Slope>,
}

/// A product at the centre, the same of absolute values, and that at the box's outer corner with [`TINY`] added after
/// each operation. Whatever underflows, the error of each is below the last times `u` for each operation.
#[derive(Clone, Copy)]
struct Triple([f64; 3]);

impl Triple {
    const ONE: Self = Self([1.0; 3]);

    #[inline(always)]
    fn times(self, other: Self) -> Self {
        Self([self.0[0] * other.0[0], self.0[1] * other.0[1], self.0[2] * other.0[2] + TINY])
    }
}

#[inline(always)]
fn power<T: Copy>(base: T, one: T, exponent: u32, times: impl Fn(T, T) -> T) -> T {
    let Some(top) = exponent.checked_ilog2() else { return one };
    let mut power = base;
    for bit in (0..top).rev() {
        power = times(power, power);
        if exponent >> bit & 1 == 1 {
            power = times(power, base);
        }
    }
    power
}

impl Equations {
    /// The rough time of [`jet`](Self::jet) in nanoseconds.
    pub(super) fn jet_cost(&self) -> usize {
        (self.rows.iter().map(Vec::len).sum::<usize>() + self.support.occurring) * (10 + 3 * self.variables().min(8))
    }

    /// Term by term. A derivative moves over the box by no more than the same polynomial with positive coefficients
    /// does from `|centre|` to `|centre| + radius`, and that is convex in the radius.
    ///
    /// **Error.** A term of total degree `d` meets fewer than `3d + 8` roundings, counting those that a power
    /// magnifies, and the sum one for each term. With `γ` twice that many times `u`, and `M` the sum at the outer
    /// corner, the value and both positive sums err by less than `γM` each. A coefficient's own error is added times
    /// its outer product.
    pub(super) fn jet(&self, centre: &[f64], radius: &[f64], budget: &Budget) -> Result<Jet> {
        let (n, monomials) = (centre.len(), &self.support.monomials[..self.support.occurring]);
        let _memory = budget.charge_each(self.rows.len() * n + 4 * monomials.len(), size_of::<Slope>())?;
        let base = |v: u32| {
            let (x, r) = (centre[v as usize], radius[v as usize]);
            Triple([x, x.abs(), (x.abs() + r).next_up()])
        };
        let (mut values, mut starts) = (Vec::with_capacity(monomials.len()), Vec::with_capacity(monomials.len()));
        let (mut gradients, mut factors, mut degree) = (Vec::<Triple>::new(), Vec::new(), 0);
        let mut jet =
            Jet { values: Vec::with_capacity(self.rows.len()), slopes: vec![Slope::default(); self.rows.len() * n] };
        on_path!(self.level, _simd => {
            for monomial in monomials {
                budget.spend(40 * monomial.len())?;
                let (mut value, mut before) = (None, Triple::ONE);
                starts.push(gradients.len());
                for &(v, e) in monomial {
                    let x = power(centre[v as usize].into(), Ball::from(1.0), e, #[inline(always)] |a, b| a * b);
                    value = Some(if let Some(value) = value { value * x } else { x });
                    let lower = power(base(v), Triple::ONE, e - 1, Triple::times);
                    gradients.push(before.times(lower).times(Triple([f64::from(e) * radius[v as usize]; 3])));
                    factors.push(lower.times(base(v)));
                    before = before.times(factors[factors.len() - 1]);
                }
                let mut after = Triple::ONE;
                for (gradient, factor) in gradients.iter_mut().rev().zip(factors.drain(..).rev()) {
                    (*gradient, after) = (gradient.times(after), after.times(factor));
                }
                values.push(value.unwrap_or(Ball::from(1.0)));
                degree = degree.max(monomial.iter().map(|&(_, e)| e as usize + 1).sum());
            }
            for (row, slopes) in self.rows.iter().zip(jet.slopes.chunks_exact_mut(n)) {
                budget.spend(row.len() * 20 + n)?;
                let (mut sum, gamma) = (Ball::default(), (2 * (3 * degree + 8 + row.len())) as f64 * UNIT_ROUNDOFF);
                for &(k, a) in row {
                    sum = sum + a * values[k as usize];
                    let (a, error) = a.rounded();
                    let doubt = 3.0 * gamma * a.abs() + 2.0 * error;
                    for (&(v, _), Triple([at, inner, outer])) in monomials[k as usize].iter().zip(&gradients[starts[k as usize]..]) {
                        let slope = &mut slopes[v as usize];
                        slope.value += a * at;
                        slope.noise += doubt * outer + TINY;
                        slope.drift += a.abs() * (outer - inner);
                    }
                }
                jet.values.push(sum.rounded());
            }
            Ok(jet)
        })
    }

    /// From the Taylor expansion on the box, which sees where terms cancel. A term `cₐtᵃ` of degree 2 or more moves the
    /// derivative by `tⱼ` by at most `aⱼ|cₐ|λ`.
    pub(super) fn expanded_jet(
        &self,
        centre: &[f64],
        radius: &[f64],
        work: &mut usize,
        budget: &Budget,
    ) -> Result<Jet> {
        let frames: Vec<Frame> =
            centre.iter().zip(radius).map(|(&x, &r)| Frame { centre: [x; 2], radius: [r; 2] }).collect();
        let (expansion, n) = (self.expand(&frames, Purpose::Proof, work, budget)?, centre.len());
        let up = 1.0 + (2 * self.support.monomials.len() + 8) as f64 * UNIT_ROUNDOFF;
        let mut slopes = vec![Slope::default(); self.rows.len() * n];
        for (row, slopes) in expansion.iter().zip(slopes.chunks_exact_mut(n)) {
            for (slope, edges) in slopes.iter_mut().zip(&self.support.edges) {
                for edge in edges {
                    let (a, error) = row[edge.upper as usize];
                    if edge.lower == 0 {
                        (slope.value, slope.noise) = (a, error);
                    } else {
                        slope.drift += f64::from(edge.exponent) * (a.abs() + error) * up;
                    }
                }
            }
        }
        Ok(Jet { values: expansion.iter().map(|row| row[0]).collect(), slopes })
    }
}
