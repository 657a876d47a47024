//! One approximation for each root, and the proof that they have found them all.
//!
//! With Weierstrass's corrections `Wᵢ = p(zᵢ) / (aₙ·Π (zᵢ − zⱼ))`, Lagrange's formula says that the roots are those of
//! `(z − zᵢ)(1 + Σⱼ Wⱼ / (z − zⱼ)) + Wᵢ`, where `j ≠ i`. Let `dᵢ` be the distance from `zᵢ` to the nearest other node,
//! and `σ = 2·Σ |Wⱼ| / dⱼ ≤ 1/4`. Within `dᵢ/2` of `zᵢ` the sum is at most `σ` in size. So by Rouché's theorem that
//! disc has exactly one root, and it is within `2σ|Wᵢ|` of `zᵢ − Wᵢ`. The `n` discs are disjoint.

use std::sync::Arc;

use fearless_simd::{Select, SimdBase, SimdFloat, f64x8};
use num_complex::Complex64;

use super::aberth::{Lanes, padded};
use super::disc::Disc;
use super::values::{Factor, LANES, Rounded};
use crate::budget::Budget;
use crate::error::Result;
use crate::number::complex::{self, Floating, Pair};
use crate::number::lanes::{VectorPath, on_path};
use crate::number::scaled::Scaled;
use crate::number::{UNIT_ROUNDOFF, bit_length, power_of_two};
use crate::univariate::horner::POINT_BITS;

/// Nodes of one word whose sizes are within so many binades of the scale are taken in vectors. Two that differ are then
/// between `2⁻¹²⁰` and `2⁶³` apart.
const PLAIN: i64 = 60;

/// It is not zero.
#[derive(Clone)]
pub(super) struct Node {
    /// The node itself, unless it is long.
    pub near: Floating,
    pub long: Option<Box<Pair>>,
    /// The polynomial there, and its error.
    value: Option<(Floating, Scaled)>,
    /// `aₙ·Π (zᵢ − zⱼ)`, and `dᵢ`.
    pub product: Floating,
    pub gap: Scaled,
    pub weight: Floating,
}

impl Node {
    pub fn short(z: Floating) -> Self {
        let grid = |x: f64| (x * power_of_two(POINT_BITS - 1)) as i64 as f64 * power_of_two(1 - POINT_BITS);
        let z = if z == Floating::ZERO { Floating::ONE } else { z };
        let near = Floating { z: Complex64::new(grid(z.z.re), grid(z.z.im)), ..z };
        Self { near, long: None, value: None, product: Floating::ONE, gap: Scaled::ONE, weight: Floating::ZERO }
    }

    pub fn long(z: Pair) -> Self {
        let near = Floating::from(&z);
        if near == Floating::ZERO {
            Self::short(near)
        } else {
            Self { near, long: Some(z.into()), ..Self::short(near) }
        }
    }

    pub fn exact(&self) -> Pair {
        self.long.as_deref().cloned().unwrap_or_else(|| self.near.to_pair())
    }

    /// With a relative error below `2⁸u`: where doubles stand in for long nodes, they are a sixteenth of them apart.
    pub fn minus(&self, other: &Self) -> Floating {
        let rough = self.near - other.near;
        match self.long.is_none() && other.long.is_none()
            || rough.exponent >= self.near.exponent.max(other.near.exponent) - 2
        {
            true => rough,
            false => Floating::from(&complex::difference(&self.exact(), &other.exact())),
        }
    }

    /// Whether it is so near a root that the proof succeeds once all are.
    pub fn is_settled(&self, b: i64) -> bool {
        self.gap != Scaled::ZERO && self.weight.exponent < (self.near.exponent - 44).min(self.gap.exponent() - 24 - b)
    }
}

fn lesser(a: Scaled, b: Scaled) -> Scaled {
    if a.cmp_magnitude(b).is_le() { a } else { b }
}

/// Sets each node's product and gap. With the leading coefficient, a product errs by less than `260(n + 1)u`.
fn multiply_out(nodes: &mut [Node], leading: Floating, scale: i64, budget: &Budget) -> Result<()> {
    let is_plain = |k: &usize| nodes[*k].long.is_none() && (nodes[*k].near.exponent - scale).abs() <= PLAIN;
    let (plain, others): (Vec<usize>, Vec<usize>) = (0..nodes.len()).partition(is_plain);
    let points = Vec::from_iter(plain.iter().map(|&k| nodes[k].near.in_units(scale)));
    nodes.iter_mut().for_each(|node| (node.product, node.gap) = (leading, node.near.abs()));
    for chunk in Vec::from_iter(0..plain.len()).chunks(LANES) {
        budget.spend(200 + 3 * points.len())?;
        let own = padded(chunk);
        let [re, im, shift, least] = on_path!(VectorPath::widest().1, simd => {
            let (z, mut product) = (Lanes::new(simd, own.map(|k| points[k])), Lanes::splat(simd, Complex64::ONE));
            let (one, zero) = (product.0, product.1);
            let (mut countdown, mut shift, mut least) = (f64x8::from_slice(simd, &own.map(|k| k as f64)), zero, one * f64::MAX);
            for four in points.chunks(4) {
                for &other in four {
                    let (gap, is_own) = (z.minus(other), countdown.simd_eq(0.0));
                    (least, countdown) = (is_own.select(least, least.min(gap.square_norm())), countdown - 1.0);
                    product = product.times(Lanes(is_own.select(one, gap.0), gap.1));
                }
                // This keeps the size between `2^±252`, and four more factors far from the ends of the doubles.
                let size = product.0.abs().max(product.1.abs());
                let (is_low, is_high) = (size.simd_lt(power_of_two(-250)), size.simd_gt(power_of_two(250)));
                let factor = is_low.select(one * power_of_two(480), is_high.select(one * power_of_two(-480), one));
                (product, shift) = (Lanes(product.0 * factor, product.1 * factor), shift + is_low.select(-one, is_high.select(one, zero)));
            }
            [product.0.to_array(), product.1.to_array(), shift.to_array(), least.sqrt().to_array()]
        });
        for (lane, &k) in chunk.iter().enumerate() {
            let (node, exponent) = (&mut nodes[plain[k]], 480 * shift[lane] as i64 + scale * (points.len() as i64 - 1));
            node.product = leading * Floating::new(Complex64::new(re[lane], im[lane]), exponent);
            node.gap = lesser(node.gap, Scaled::new(least[lane], scale));
        }
    }
    for (count, &i) in others.iter().enumerate() {
        for &j in plain.iter().chain(&others[..count]) {
            let gap = nodes[i].minus(&nodes[j]);
            budget.spend(if gap.exponent < nodes[i].near.exponent - 2 { 500 } else { 30 })?;
            for (k, factor) in [(i, gap), (j, -gap)] {
                (nodes[k].product, nodes[k].gap) = (nodes[k].product * factor, lesser(nodes[k].gap, gap.abs()));
            }
        }
    }
    Ok(())
}

/// Sets each node's weight, with as many bits as the proof or the next step needs. A gap is also at most the node's
/// size, which keeps every disc away from zero.
pub(super) fn weigh(
    nodes: &mut [Node],
    factor: &Factor,
    rounded: Option<&Rounded>,
    scale: i64,
    budget: &Budget,
) -> Result<()> {
    multiply_out(nodes, factor.terms[factor.terms.len() - 1].1, scale, budget)?;
    let b = bit_length(nodes.len()) as i64;
    let target = |node: &Node| node.product.exponent + (node.near.exponent - 64).min(node.gap.exponent() - 34 - b);
    let suffices = |node: &Node| {
        let enough =
            |(value, error): (Floating, Scaled)| error.exponent() <= (target(node) + 4).max(value.exponent - 46);
        node.gap == Scaled::ZERO || node.value.is_some_and(enough)
    };
    if let Some(rounded) = rounded {
        let is_new =
            |node: &Node| node.value.is_none() && node.long.is_none() && (node.near.exponent - scale).abs() <= PLAIN;
        for chunk in Vec::from_iter((0..nodes.len()).filter(|&k| is_new(&nodes[k]))).chunks(LANES) {
            budget.spend(10 * nodes.len())?;
            let values = rounded.values(padded(chunk).map(|k| nodes[k].near.in_units(rounded.scale)));
            chunk.iter().zip(values).for_each(|(&k, value)| nodes[k].value = value);
        }
    }
    for node in nodes {
        if !suffices(node) {
            // The nearer it may come to its root in one step, the more bits it is worth.
            let unit = target(node).min(node.product.exponent + node.gap.exponent() - 64);
            let value = Floating::from(&factor.taylor(0, &node.exact(), unit, budget)?);
            node.value = Some((value, Scaled::ONE.shifted(unit) + value.abs().shifted(-51)));
        }
        node.weight = node.value.map_or(node.near, |(value, _)| value / node.product);
    }
    Ok(())
}

/// The discs of settled nodes, if the proof succeeds. Each bound is doubled, which covers the errors of the gaps and
/// its own rounding.
pub(super) fn certify(nodes: &[Node], factor: &Arc<Factor>, budget: &Budget) -> Result<Option<Vec<Disc>>> {
    let drift = Scaled::new(270.0 * (nodes.len() + 1) as f64 * UNIT_ROUNDOFF, 0);
    let error = |node: &Node| {
        (node.value.expect("it is weighed").1 / node.product.abs() + node.weight.abs() * drift).shifted(1)
    };
    let size = |node: &Node| node.weight.abs() + error(node);
    let sigma = nodes.iter().fold(Scaled::ZERO, |sum, node| sum + size(node) / node.gap).shifted(2);
    let mut discs = Vec::new();
    for node in nodes {
        budget.spend(1000)?;
        let radius = (error(node) + (sigma * size(node)).shifted(2)).exponent() + 2;
        let (radius, reach) = (radius.max(node.near.exponent.min(node.gap.exponent()) - 200), node.gap.exponent() - 2);
        if sigma.exponent() >= -2 || radius > (node.near.exponent - 50).min(reach - 5 - bit_length(nodes.len()) as i64)
        {
            return Ok(None);
        }
        // The radius was doubled once more, for this cut.
        let centre = complex::cut(complex::difference(&node.exact(), &node.weight.to_pair()), radius - 8);
        budget.keep(400 + (node.near.exponent - radius) as usize)?;
        discs.push(Disc::new(factor, centre, radius, reach, node.product.exponent));
    }
    Ok(Some(discs))
}

#[cfg(test)]
mod tests {
    use num_bigint::BigInt;

    use super::*;
    use crate::number::dyadic::Dyadic;
    use crate::poly::dense::Dense;
    use crate::poly::gaussian::Gaussian;
    use crate::testing::seeded;

    #[test]
    fn a_disc_holds_its_root_however_the_nodes_are_off() {
        let (budget, mut proven) = (Budget::unlimited(), 0);
        seeded(300, |random| {
            let roots = Vec::from_iter((0..1 + random.below(12)).map(|_| [(); 2].map(|()| random.integer(70))));
            let line = |[re, im]: &[BigInt; 2]| Gaussian([Dense::new(vec![-re, 1.into()]), Dense::constant(-im)]);
            let p = roots.iter().map(line).reduce(|a, b| a.mul(&b, &budget).unwrap()).unwrap();
            let (factor, off) = (Factor::new(p, &budget).unwrap(), 1 + random.below(50) as u64);
            let node = |root: &[BigInt; 2]| match root.each_ref().map(|x| Dyadic::from(x + random.integer(off))) {
                z if random.below(3) == 0 => Node::long(z),
                z => Node::short((&z).into()),
            };
            let mut nodes = Vec::from_iter(roots.iter().map(node));
            weigh(&mut nodes, &factor, None, 70, &budget).unwrap();
            for (disc, root) in certify(&nodes, &factor, &budget).unwrap().iter().flatten().zip(&roots) {
                proven += 1;
                for (axis, x) in root.iter().enumerate() {
                    let [lo, hi] = disc.bounds(axis);
                    assert!(lo < x.clone().into() && hi > x.clone().into());
                }
            }
        });
        assert!(proven > 500 || std::env::var_os("ZEROSET_SEED").is_some(), "only {proven} discs were proven");
    }

    /// The nodes are so near that the terms of second order hide nothing.
    #[test]
    fn a_disc_holds_its_root_though_values_and_products_are_off_by_their_errors() {
        let budget = Budget::unlimited();
        seeded(100, |random| {
            let roots = [(); 3].map(|()| [(); 2].map(|()| random.integer(300)));
            let line = |[re, im]: &[BigInt; 2]| Gaussian([Dense::new(vec![-re, 1.into()]), Dense::constant(-im)]);
            let p = roots.iter().map(line).reduce(|a, b| a.mul(&b, &budget).unwrap()).unwrap();
            let factor = Factor::new(p, &budget).unwrap();
            let off = [0, 200][random.below(2)];
            let near = |root: &[BigInt; 2]| Node::long(root.each_ref().map(|x| (x + random.integer(off)).into()));
            let mut nodes = Vec::from_iter(roots.iter().map(near));
            weigh(&mut nodes, &factor, None, 300, &budget).unwrap();
            for node in &mut nodes {
                let ((value, error), truth) =
                    (node.value.unwrap(), factor.taylor(0, &node.exact(), -10, &budget).unwrap());
                assert!(
                    Floating::from(&complex::difference(&value.to_pair(), &truth)).abs().cmp_magnitude(error).is_le()
                );
                let (slip, drift) = [(power_of_two(-20), 0.0), (0.0, 1000.0 * UNIT_ROUNDOFF)][random.below(2)];
                let scaled = |z: Floating, by: f64| z * Floating::new(Complex64::from(1.0 + by), 0);
                let value = scaled((&truth).into(), slip);
                node.value = Some((value, value.abs() * Scaled::new(slip + 8.0 * UNIT_ROUNDOFF, 0)));
                node.weight = value / scaled(node.product, drift);
            }
            for (disc, root) in certify(&nodes, &factor, &budget).unwrap().unwrap().iter().zip(&roots) {
                for (axis, x) in root.iter().enumerate() {
                    let [lo, hi] = disc.bounds(axis);
                    assert!(lo < x.clone().into() && hi > x.clone().into());
                }
            }
        });
    }

    #[test]
    fn a_value_from_doubles_is_within_its_error_at_a_root_and_away_from_one() {
        let budget = Budget::unlimited();
        seeded(100, |random| {
            let z = Node::short(Floating::new(Complex64::new(1.5 + random.uniform() / 3.0, random.uniform() / 3.0), 0))
                .near;
            let line = [0, 1].map(|k| Dense::new(vec![-z.to_pair()[k].in_units(-60), BigInt::from(1 - k) << 60]));
            let rest = Gaussian([random.dense(6, 90), random.dense(6, 90)]);
            for p in [rest.mul(&Gaussian(line), &budget).unwrap(), rest] {
                let factor = Factor::new(p, &budget).unwrap();
                let rounded = Rounded::new(&factor, 0, &budget).unwrap().unwrap();
                let (value, error) = rounded.values([z.z; LANES])[0].unwrap();
                let truth = factor.taylor(0, &z.to_pair(), -500, &budget).unwrap();
                assert!(
                    Floating::from(&complex::difference(&value.to_pair(), &truth)).abs().cmp_magnitude(error).is_le()
                );
            }
        });
    }

    #[test]
    fn a_value_far_from_a_root_allows_for_its_rounding_to_doubles() {
        let (budget, constant) = (Budget::unlimited(), BigInt::from(3).pow(50));
        let factor = Factor::new(Dense::new(vec![constant.clone(), 1.into()]).into(), &budget).unwrap();
        let mut nodes = [Node::short(Floating::ONE)];
        weigh(&mut nodes, &factor, None, 0, &budget).unwrap();
        let (value, error) = nodes[0].value.unwrap();
        let off = &value.to_pair()[0] - &Dyadic::from(constant + 1);
        assert!(Scaled::from(&off).cmp_magnitude(error).is_le());
    }
}
