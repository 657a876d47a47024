//! Better nodes from their weights. Those that are not settled fall into groups, and each group is iterated in doubles,
//! in a frame of its own. A cluster is reached by Newton's method for its centre. Nothing here is proven.

use num_complex::Complex64;

use super::aberth::{self, GOLDEN};
use super::nodes::Node;
use super::values::Factor;
use crate::budget::Budget;
use crate::error::Result;
use crate::number::bit_length;
use crate::number::complex::{self, Floating, Pair};
use crate::number::dyadic::Dyadic;
use crate::number::scaled::Scaled;

/// The most binades that the sizes in one frame span.
const WIDEST: i64 = 200;

pub(super) fn improve(nodes: &mut [Node], factor: &Factor, round: usize, budget: &Budget) -> Result<()> {
    let b = bit_length(nodes.len()) as i64;
    // Any offset that breaks a symmetry or a tie.
    let nudge = |k: usize, log: i64| Floating::polar(log as f64, (k + round) as f64 * GOLDEN + 0.07);
    let (mut tight, mut loose) = (Vec::new(), Vec::new());
    for (k, node) in nodes.iter_mut().enumerate().filter(|(_, node)| !node.is_settled(b)) {
        if node.gap == Scaled::ZERO {
            let depth = node.long.as_ref().map_or(50, |z| z[0].mantissa.bits().max(z[1].mantissa.bits()) as i64);
            *node = Node::long(complex::sum(&node.exact(), &nudge(k, node.near.exponent - depth.max(50)).to_pair()));
            (node.gap, node.weight) = (Scaled::ZERO, Floating::ZERO);
        } else if node.gap.exponent() < node.near.exponent - 26 + b && node.weight.exponent < node.near.exponent - 8 {
            tight.push(k);
        } else {
            loose.push(k);
        }
    }
    loose.sort_by_key(|&k| nodes[k].near.exponent);
    let mut bands = vec![&loose[..]];
    while let Some(band) = bands.pop() {
        let exponent = |place: usize| nodes[band[place]].near.exponent;
        let Some(last) = band.len().checked_sub(1) else { continue };
        if exponent(last) - exponent(0) > WIDEST {
            let widest =
                (0..last).max_by_key(|&k| (exponent(k + 1) - exponent(k), k.min(last - k))).expect("two nodes");
            bands.extend([&band[..=widest], &band[widest + 1..]]);
            continue;
        }
        let (places, unit) =
            (Vec::from_iter(band.iter().map(|&k| nodes[k].near)), exponent(0).midpoint(exponent(last)));
        for (&k, z) in band.iter().zip(in_frame(nodes, band, &places, unit, nudge, budget)?) {
            nodes[k] = Node::short(if z == Floating::ZERO { nudge(k, unit - 150) } else { z });
        }
    }
    while let Some(first) = tight.pop() {
        let (mut group, mut next) = (vec![first], 0);
        while let Some(node) = group.get(next).map(|&k| &nodes[k]) {
            budget.spend(100 * tight.len())?;
            let is_near = |k: &mut usize| {
                node.minus(&nodes[*k]).exponent < node.weight.exponent.max(nodes[*k].weight.exponent) + 8
            };
            group.extend(tight.extract_if(.., is_near));
            next += 1;
        }
        let places = Vec::from_iter(group.iter().map(|&k| nodes[k].minus(&nodes[first])));
        let sizes = group.iter().zip(&places).map(|(&k, place)| place.exponent.max(nodes[k].weight.exponent));
        let unit = sizes.max().expect("a node");
        let (origin, moved) = match jump(nodes, &group, &places, factor, budget)? {
            Some(found) => found,
            None => (nodes[first].exact(), in_frame(nodes, &group, &places, unit, nudge, budget)?),
        };
        let finest =
            moved.iter().map(|z| z.exponent).max().filter(|&top| top > Floating::ZERO.exponent).unwrap_or(unit) - 60;
        for (&k, z) in group.iter().zip(moved) {
            nodes[k] = Node::long(complex::cut(complex::sum(&origin, &z.to_pair()), finest));
        }
    }
    Ok(())
}

/// The roots of the group's secular form, in the frame of its places. The other nodes count as exact roots.
fn in_frame(
    nodes: &[Node],
    group: &[usize],
    places: &[Floating],
    unit: i64,
    nudge: impl Fn(usize, i64) -> Floating,
    budget: &Budget,
) -> Result<Vec<Floating>> {
    let excess = group.iter().map(|&k| nodes[k].weight.exponent - unit).max().unwrap_or(0).max(0);
    let own = |(&k, place): (&usize, &Floating)| (place.in_units(unit), nodes[k].weight.in_units(unit + excess));
    let start = |(&k, &place): (&usize, &Floating)| {
        (place + nudge(k, nodes[k].weight.exponent.min(nodes[k].gap.exponent()) - 6)).in_units(unit)
    };
    let form = Vec::from_iter(group.iter().zip(places).map(own));
    let mut x = Vec::from_iter(group.iter().zip(places).map(start));
    aberth::by_weights(&form, Floating::ONE.in_units(excess).re, &mut x, budget)?;
    Ok(x.into_iter().map(|z| Floating::new(z, unit)).collect())
}

/// If the `m` roots of a group lie much closer together than its nodes: their centre, and new nodes around it. The
/// centre is a simple root of derivative `m − 1`, so Newton's method doubles its bits, until the Taylor coefficients
/// there show the size of the cluster.
fn jump(
    nodes: &[Node],
    group: &[usize],
    places: &[Floating],
    factor: &Factor,
    budget: &Budget,
) -> Result<Option<(Pair, Vec<Floating>)>> {
    let (m, first) = (group.len(), &nodes[group[0]]);
    if m == 1 || group.iter().any(|&k| nodes[k].weight.exponent < nodes[k].gap.exponent() - 5) {
        return Ok(None);
    }
    let (count, size) =
        (Floating::new(Complex64::from(m as f64), 0), places.iter().map(|z| z.exponent).max().expect("a node"));
    let mean = group.iter().zip(places).fold(Floating::ZERO, |sum, (&k, &place)| sum + place - nodes[k].weight) / count;
    let leading = places[1..].iter().fold(first.product, |rest, &place| rest / place).exponent;
    let (mut centre, mut error) = (complex::sum(&first.exact(), &mean.to_pair()), size);
    let top = first.near.exponent;
    while complex::top(&centre) > top - 2 {
        // With this step, the centre is to be known to `2^fine`.
        let fine = error - (top - error).max(40) - 16;
        let coefficient = |k: usize| {
            factor.taylor(
                k,
                &centre,
                leading + (m - k).max(1) as i64 * fine - 16 - if k == m { error } else { 0 },
                budget,
            )
        };
        let exact: Vec<Pair> = (0..=m).map(coefficient).collect::<Result<_>>()?;
        let t = Vec::from_iter(exact.iter().map(Floating::from));
        let step = t[m - 1] / (t[m] * count);
        let log = |k: usize| t[k].abs().log2();
        let radius = (0..m - 1).map(|k| (log(k) - log(m)) / (m - k) as f64).fold(fine as f64, f64::max);
        if t[m] == Floating::ZERO
            || step.exponent > error + 2
            || radius > (size - 6) as f64 && radius > step.exponent as f64 + 8.0
        {
            break;
        }
        if radius > (step.exponent.max(fine) + 4 + bit_length(m) as i64) as f64 {
            let terms = (0..=m).map(|k| (k, log(k).max(log(m) + (m - k) as f64 * (radius - 30.0))));
            return Ok((radius < (size - 6) as f64).then(|| (centre, aberth::circles(terms))));
        }
        let divisor =
            complex::product(&exact[m], &[Dyadic::from(m as f64), Dyadic::default()], u64::from(u32::MAX), budget)?;
        let exact_step = complex::quotient(&exact[m - 1], &divisor, (error - fine) as u64 + 16, budget)?;
        centre = complex::cut(complex::difference(&centre, &exact_step), fine - 8);
        let next = step.exponent.saturating_mul(2).saturating_sub(top).saturating_add(12).max(fine);
        if next >= error {
            break;
        }
        error = next;
    }
    Ok(None)
}
