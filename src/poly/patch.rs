//! Tensor-product Bernstein patches with exact coefficients.
//!
//! A patch is homogeneous: its last channel is the weight, and the value of a component is its channel over that one.
//! All channels may so be scaled by any positive number, which keeps them integers through every operation.

use num_bigint::BigInt;
use num_traits::{One, Signed, Zero};

use super::sparse::Sparse;
use crate::budget::{Budget, Charge};
use crate::error::Result;
use crate::number::dyadic::Dyadic;
use crate::number::integer;

pub(crate) struct Patch<'a> {
    degrees: Vec<usize>,
    channels: usize,
    /// Channels adjacent, then the first variable's index, then the second's.
    coefficients: Vec<BigInt>,
    _memory: Charge<'a>,
    budget: &'a Budget<'a>,
}

/// Integers in one common unit for some binary fractions.
pub(crate) fn to_integers(values: &[Dyadic], budget: &Budget) -> Result<Vec<BigInt>> {
    let unit = values.iter().filter(|x| !x.is_zero()).map(|x| x.exponent).min().unwrap_or(0);
    let top = values.iter().map(Dyadic::top).max().unwrap_or(0).max(unit);
    let _memory = budget.charge_each(values.len(), integer::bytes((top - unit) as u64))?;
    values.iter().map(|x| budget.spend(50).map(|()| x.in_units(unit))).collect()
}

/// Applies `line[k] = line[k] ± line[k − 1]` from each level up: Pascal's triangle, or its inverse.
fn pascal(line: &mut [BigInt], add: bool, budget: &Budget) -> Result<()> {
    for level in 1..line.len() {
        for k in (level..line.len()).rev() {
            let (before, rest) = line.split_at_mut(k);
            budget.spend(integer::linear_cost(rest[0].bits()))?;
            if add { rest[0] += &before[k - 1] } else { rest[0] -= &before[k - 1] }
        }
    }
    Ok(())
}

fn binomials(n: usize, budget: &Budget) -> Result<Vec<BigInt>> {
    let _memory = budget.charge_each(n + 1, integer::bytes(n as u64))?;
    let mut row = vec![BigInt::one()];
    for k in 0..n {
        budget.spend(10 * integer::linear_cost(n as u64))?;
        row.push(&row[k] * (n - k) / (k + 1));
    }
    Ok(row)
}

impl<'a> Patch<'a> {
    pub fn new(
        degrees: Vec<usize>,
        channels: usize,
        coefficients: Vec<BigInt>,
        budget: &'a Budget<'a>,
    ) -> Result<Self> {
        let memory = budget.charge(coefficients.iter().map(|a| integer::bytes(a.bits())).sum())?;
        Ok(Self { degrees, channels, coefficients, _memory: memory, budget })
    }

    /// A polynomial on the unit box, in these degrees. Along an axis, coefficient `i` is `Σ C(i, k) aₖ / C(n, k)`.
    pub fn from_polynomial(polynomial: &Sparse, degrees: &[usize], budget: &'a Budget<'a>) -> Result<Self> {
        let mut size = 2;
        let strides: Vec<usize> = degrees.iter().map(|degree| (size, size *= degree + 1).0).collect();
        let mut coefficients = vec![BigInt::ZERO; size];
        coefficients[1] = polynomial.denominator.clone();
        for (monomial, a) in &polynomial.terms {
            coefficients[monomial.iter().map(|&(v, e)| strides[v as usize] * e as usize).sum::<usize>()] = a.clone();
        }
        let mut patch = Self::new(degrees.to_vec(), 2, coefficients, budget)?;
        for (axis, &n) in degrees.iter().enumerate().filter(|(_, n)| **n > 0) {
            let row = binomials(n, budget)?;
            let common = row.iter().try_fold(BigInt::one(), |common, c| integer::lcm(&common, c, budget))?;
            patch = patch.along(axis, n, common.bits() + n as u64, |line| {
                for (a, c) in line.iter_mut().zip(&row) {
                    *a = integer::mul(a, &(&common / c), budget)?;
                }
                pascal(line, true, budget)
            })?;
        }
        Ok(patch)
    }

    pub fn degrees(&self) -> &[usize] {
        &self.degrees
    }

    pub fn len(&self) -> usize {
        self.coefficients.len()
    }

    /// The control points, each with all its channels.
    pub fn points(&self) -> impl Iterator<Item = &[BigInt]> {
        self.coefficients.chunks_exact(self.channels)
    }

    pub fn first(&self) -> &[BigInt] {
        &self.coefficients[..self.channels]
    }

    /// The control point that is one step along an axis from the first.
    pub fn neighbour(&self, axis: usize) -> &[BigInt] {
        &self.coefficients[self.stride(axis)..][..self.channels]
    }

    /// The control points at the corners, which lie on the patch.
    pub fn corners(&self) -> impl Iterator<Item = &[BigInt]> {
        let is_corner = |mut index: usize| {
            self.degrees.iter().all(|&n| {
                let i = index % (n + 1);
                index /= n + 1;
                i == 0 || i == n
            })
        };
        self.points().enumerate().filter(move |&(index, _)| is_corner(index)).map(|(_, point)| point)
    }

    fn stride(&self, axis: usize) -> usize {
        self.channels * self.degrees[..axis].iter().map(|n| n + 1).product::<usize>()
    }

    /// Applies one linear map to every line along an axis. It gives `degree + 1` values, `growth` bits longer.
    fn along(
        &self,
        axis: usize,
        degree: usize,
        growth: u64,
        map: impl Fn(&mut Vec<BigInt>) -> Result<()>,
    ) -> Result<Self> {
        let (stride, length) = (self.stride(axis), self.degrees[axis] + 1);
        let size = self.len() / length * (degree + 1);
        let bits = self.coefficients.iter().map(BigInt::bits).max().unwrap_or(0) + growth;
        integer::check_bits(bits)?;
        let memory = self.budget.charge_each(size, integer::bytes(bits))?;
        let (mut coefficients, mut line) = (vec![BigInt::ZERO; size], Vec::new());
        for (source, target) in
            self.coefficients.chunks(stride * length).zip(coefficients.chunks_mut(stride * (degree + 1)))
        {
            for offset in 0..stride {
                self.budget.spend(length * integer::linear_cost(bits))?;
                line.extend(source[offset..].iter().step_by(stride).cloned());
                map(&mut line)?;
                target[offset..].iter_mut().step_by(stride).zip(line.drain(..)).for_each(|(slot, value)| *slot = value);
            }
        }
        let mut degrees = self.degrees.clone();
        degrees[axis] = degree;
        Ok(Self { degrees, channels: self.channels, coefficients, _memory: memory, budget: self.budget })
    }

    /// De Casteljau's subdivision in the middle of an axis: the lower half, then the upper.
    pub fn halves(&self, axis: usize) -> Result<[Self; 2]> {
        let n = self.degrees[axis];
        let half = |upper: bool| {
            self.along(axis, n, n as u64, |line| {
                let turn = |line: &mut Vec<BigInt>| {
                    if upper {
                        line.reverse()
                    }
                };
                turn(line);
                pascal(line, true, self.budget)?;
                line.iter_mut().enumerate().for_each(|(i, b)| *b <<= n - i);
                turn(line);
                Ok(())
            })
        };
        Ok([half(false)?, half(true)?])
    }

    /// The same function with one degree more along an axis: `(n + 1)cᵢ = i·bᵢ₋₁ + (n + 1 − i)bᵢ`.
    pub fn elevated(&self, axis: usize) -> Result<Self> {
        let n = self.degrees[axis];
        self.along(axis, n + 1, 32, |line| {
            line.push(BigInt::ZERO);
            for i in (0..=n + 1).rev() {
                line[i] = &line[i] * (n + 1 - i) + &line[i.saturating_sub(1)] * i;
            }
            Ok(())
        })
    }

    /// Reads the points along an axis as those of one B-spline span with these `2n` knots, and gives its Bezier points
    /// on `[from, to]`, by inserting each end `n` times (Boehm). The ends may lie beyond the span, for extrapolation.
    ///
    /// Point `i` is the blossom at `left[i..]` and `right[..i]`. Points `i` and `i + 1` so differ in one argument only,
    /// `left[i]` against `right[i]`, and interpolating in it gives the point that has the new knot in its place.
    pub fn restricted(mut self, axis: usize, knots: &[f64], from: &Dyadic, to: &Dyadic) -> Result<Self> {
        let (n, budget) = (self.degrees[axis], self.budget);
        if n == 0 {
            return Ok(self);
        }
        let all: Vec<Dyadic> = knots.iter().map(|&t| t.into()).chain([from.clone(), to.clone()]).collect();
        let mut left = to_integers(&all, budget)?;
        let (to, from) = (left.pop().expect("an end"), left.pop().expect("an end"));
        let mut right = left.split_off(n);
        // A new knot must differ from the knots on the other side.
        let order = if from < right[0] { [false, true] } else { [true, false] };
        for upper in order {
            let knot = if upper { &to } else { &from };
            while (if upper { &right } else { &left }).iter().any(|t| t != knot) {
                let moved = |i: &usize| (if upper { &right } else { &left })[*i] != *knot;
                let widths: Vec<(usize, BigInt)> = (0..n).filter(moved).map(|i| (i, &right[i] - &left[i])).collect();
                let common =
                    widths.iter().try_fold(BigInt::one(), |common, (_, width)| integer::lcm(&common, width, budget))?;
                let (mut mixes, mut growth) = (vec![None; n + 1], common.bits());
                let _memory = budget.charge_each(2 * widths.len(), integer::bytes(common.bits() + knot.bits()))?;
                for (i, width) in widths {
                    let scale = integer::div(&common, &width, budget)?;
                    let mix = [
                        integer::mul(&(&right[i] - knot), &scale, budget)?,
                        integer::mul(&(knot - &left[i]), &scale, budget)?,
                    ];
                    growth = growth.max(mix[0].bits().max(mix[1].bits()) + 1);
                    mixes[i + usize::from(upper)] = Some((i, mix));
                }
                self = self.along(axis, n, growth, |line| {
                    let mixed = mixes.iter().zip(&*line).map(|(mix, own)| match mix {
                        Some((i, [a, b])) => {
                            Ok(integer::mul(&line[*i], a, budget)? + integer::mul(&line[i + 1], b, budget)?)
                        }
                        None => integer::mul(own, &common, budget),
                    });
                    *line = mixed.collect::<Result<_>>()?;
                    Ok(())
                })?;
                if upper {
                    right.rotate_right(1);
                    right[0] = knot.clone();
                } else {
                    left.rotate_left(1);
                    left[n - 1] = knot.clone();
                }
            }
        }
        Ok(self)
    }

    /// The part of a Bezier patch over `[from, to]` of one axis.
    pub fn part(self, axis: usize, from: f64, to: f64) -> Result<Self> {
        let knots = [vec![0.0; self.degrees[axis]], vec![1.0; self.degrees[axis]]].concat();
        self.restricted(axis, &knots, &from.into(), &to.into())
    }

    /// Each channel in the power basis of the unit box: along an axis, coefficient `k` is `C(n, k)Δᵏb₀`.
    pub fn to_power(&self) -> Result<Vec<Sparse>> {
        let mut power: Option<Self> = None;
        for (axis, &n) in self.degrees.iter().enumerate() {
            let row = binomials(n, self.budget)?;
            power = Some(power.as_ref().unwrap_or(self).along(axis, n, 2 * n as u64, |line| {
                if line.iter().all(|b| *b == line[0]) {
                    line[1..].fill(BigInt::ZERO);
                    return Ok(());
                }
                pascal(line, false, self.budget)?;
                line.iter_mut()
                    .zip(&row)
                    .try_for_each(|(a, c)| integer::mul(a, c, self.budget).map(|product| *a = product))
            })?);
        }
        let mut power = power.expect("a patch has a variable");
        let mut channel = |c: usize| {
            Sparse::from_tensor(
                &self.degrees,
                power.coefficients[c..].iter_mut().step_by(self.channels).map(std::mem::take),
            )
        };
        Ok((0..self.channels).map(&mut channel).collect())
    }

    /// Whether the weights all have one strict sign, so that the function has no pole on the patch.
    pub fn is_pole_free(&self) -> bool {
        let weights = || self.points().map(|point| &point[self.channels - 1]);
        !weights().any(Zero::is_zero) && (weights().all(Signed::is_positive) || weights().all(Signed::is_negative))
    }
}
