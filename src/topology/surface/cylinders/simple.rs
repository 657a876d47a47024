//! The real roots of a square-free polynomial whose coefficients are only enclosed.

use super::pair::{derivative, horner};
use crate::algebra::point::roots_of;
use crate::error::Result;
use crate::number::ball::Ball;
use crate::number::double_double::DoubleDouble;
use crate::number::dyadic::Dyadic;
use crate::number::interval::Interval;
use crate::number::power_of_two;
use crate::number::scaled::Scaled;
use crate::number::wide::{Precision, Wide};
use crate::poly::dense::Dense;
use crate::topology::field::sign;
use crate::univariate::algebraic::Algebraic;
use crate::univariate::kernel::{self, Basis, Block, Plan, Scratch};

/// The most bits that double-doubles are asked for.
const MOST_QUICK_BITS: u64 = 80;

/// To within `2^-bits`.
pub(super) fn enclosure(x: &mut Algebraic, bits: u64, budget: &crate::budget::Budget) -> Result<Wide> {
    let size = x.bounds().0.top().max(x.bounds().1.top()).max(0) as u64;
    x.refine(bits + size, -(bits as i64), budget)?;
    Ok(Wide::between(x.bounds().0, x.bounds().1))
}

/// All of them, ascending, in disjoint enclosures with the radius `2^-bits`. `None` if it takes more bits.
///
/// They are those of a polynomial `m` with exact coefficients, from which the true one differs by at most `η` within a
/// bound on all roots. Around each root of `m`, it changes sign and its derivative does not. Between two such intervals
/// `|m|` is least at an end or at a critical point, where it exceeds `η`.
pub(super) fn real_roots(p: &[Wide], bits: u64, at: Precision) -> Result<Option<Vec<Wide>>> {
    let (n, budget, radius) = (p.len() - 1, at.budget, Scaled::new(1.0, -(bits as i64)));
    if n == 1 {
        return Ok(at.div(&p[0].negated(), &p[1])?.filter(|x| x.radius.cmp_magnitude(radius).is_le()).map(|x| vec![x]));
    } else if p[n].sign().is_none() {
        return Ok(None);
    }
    // Fujiwara's bound, doubled. The leading coefficient is at least half its midpoint.
    let (top, least) = (|a: &Wide| (a.size() + a.radius).exponent() + 2, p[n].size().exponent() - 1);
    let order = (0..n).map(|k| (top(&p[k]) - least).max(0) / (n - k) as i64 + 3).fold(0, i64::max);
    let unit = least - at.bits() as i64 - order * n as i64;
    let middle = Dense::new(p.iter().map(|a| a.mid.in_units(unit)).collect());
    let mut blurred = Vec::from_iter(middle.coefficients().iter().map(|a| Wide::from(Dyadic::new(a.clone(), unit))));
    let errors = p.iter().rev().map(|a| a.radius + Scaled::new(1.0, unit));
    blurred[0].radius = errors.fold(Scaled::ZERO, |sum, error| sum.shifted(order) + error).shifted(1);
    let sign = |x: Wide| horner(&blurred, &x, at).map(|value| value.sign());
    let (slope, mut found) = (derivative(p, at)?, Vec::<Wide>::new());
    let mut turns = roots_of(middle.derivative(budget)?, Interval::EVERYTHING, budget)?;
    for turn in &mut turns {
        if sign(enclosure(turn, bits, budget)?)?.is_none() {
            return Ok(None);
        }
    }
    let bound = Dyadic::power_of_two(order);
    if sign((-&bound).into())?.and(sign(bound.into())?).is_none() {
        return Ok(None);
    }
    for mut root in roots_of(middle, Interval::EVERYTHING, budget)? {
        let near = enclosure(&mut root, bits + 3, budget)?.mid.in_units(-(bits as i64) - 3);
        let (x, step) = (Wide { mid: Dyadic::new(near, -(bits as i64) - 3), radius }, radius.to_dyadic());
        let ends = sign((&x.mid - &step).into())?.zip(sign((&x.mid + &step).into())?);
        let is_apart = found.last().is_none_or(|last| last.bounds()[1] < x.bounds()[0]);
        if !is_apart || ends.is_none_or(|(a, b)| a == b) || horner(&slope, &x, at)?.sign().is_none() {
            return Ok(None);
        }
        found.push(x);
    }
    Ok(Some(found))
}

/// The same in double-doubles, where their number is known: so many disjoint changes of sign are all of them. Each errs
/// by at most `2^-bits`, times its size if that is above 1.
pub(super) fn quick_roots(p: &[Ball], count: usize, bits: u64, scratch: &mut Scratch) -> Option<Vec<DoubleDouble>> {
    let [mut heads, mut tails, mut roots] = [[0.0; kernel::MAX_DEGREE + 1]; 3];
    let degree = Some(p.len() - 1).filter(|&n| n <= kernel::MAX_DEGREE && bits <= MOST_QUICK_BITS)?;
    p.iter().enumerate().for_each(|(k, a)| (heads[k], tails[k]) = (a.mid.head, a.mid.tail));
    // It only guesses here, and would decline a root at zero.
    if heads[0].abs() < power_of_two(-200) {
        (heads[0], tails[0]) = (power_of_two(-200), 0.0);
    }
    let plan = &Plan::new(Basis::Power, f64::NEG_INFINITY, f64::INFINITY);
    let block = Block { degree, coefficients: &heads[..=degree], tails: &tails[..=degree], plan };
    kernel::solve(scratch, &block, &mut roots).filter(|&found| found == count)?;
    let value = |x: Ball| p.iter().rev().fold(Ball::default(), |sum, &a| sum * x + a);
    let mut last = f64::NEG_INFINITY;
    let polished = |&x: &f64| {
        let slope = (1..=degree).rev().fold(0.0, |sum, k| sum * x + k as f64 * heads[k]);
        let mid = DoubleDouble::sum(x, -value(x.into()).mid.head / slope);
        let reach = power_of_two(-(bits as i64) - 2) * x.abs().max(1.0);
        let [below, above] = [-reach, reach].map(|step| Ball { mid, radius: 0.0 } + step.into());
        let is_apart = std::mem::replace(&mut last, above.interval().hi) < below.interval().lo;
        (is_apart && sign(value(below).interval())? != sign(value(above).interval())?).then_some(mid)
    };
    roots[..count].iter().map(polished).collect()
}
