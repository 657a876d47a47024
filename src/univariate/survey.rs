//! Samples of a polynomial that tell whether a [`Ruler`] pays on an interval, how far it must reach and how fine it
//! must be. The interval lies on one side of zero, and `near` is its end that is nearer to that.

use num_bigint::BigInt;

use super::evaluate::Prepared;
use super::ruler::{Reading, Ruler};
use crate::budget::Budget;
use crate::error::Result;
use crate::number::dyadic::Dyadic;
use crate::number::scaled::Scaled;
use crate::poly::dense::Dense;

/// The most bits in all coefficients of a ruler, and the most binades that it spans.
const LONGEST: u64 = 1 << 28;
const WIDEST: i64 = 40;

/// The binary logarithms of the polynomial, and of the sum of its terms' sizes, near a point.
fn probe(p: &Prepared, x: Scaled, precision: &mut u64, budget: &Budget) -> Result<[i64; 2]> {
    // A power of two is too likely a root.
    let x = x * Scaled::new(1.0123456789, 0);
    let (estimate, size) = p.estimate(x, budget)?;
    if estimate.exponent() > size.exponent() - 36 {
        return Ok([estimate.exponent(), size.exponent()]);
    }
    let value = p.value(&x.to_dyadic(), 1, precision, budget)?;
    Ok([if value.is_zero() { size.exponent() } else { value.top() }, size.exponent()])
}

/// Whether the interval is wide enough for several models, each of which would keep a good part of the degree.
pub(super) fn cancels_heavily(p: &Prepared, near: &Dyadic, far: &Dyadic, budget: &Budget) -> Result<bool> {
    let (n, start) = (p.dense.degree(), Scaled::from(near));
    let width = (Scaled::from(&(far - near)) / start).to_f64();
    if n > 4 * p.terms.len() || width * (n as f64) < 32.0 || far.top() - near.top() > WIDEST {
        return Ok(false);
    }
    let middle = if width > 1.0 { start.shifted((far.top() - near.top()) / 2) } else { (&near.midpoint(far)).into() };
    probe(p, middle, &mut 0, budget).map(|[value, size]| size - value > 40.max(n as i64 / 12))
}

/// A unit that lies well below a sample of the values, if the ruler is then not too long.
fn unit_below(p: &Prepared, least: i64, end: &Dyadic, budget: &Budget) -> Result<Option<i64>> {
    let n = p.dense.degree() as u64;
    let unit = least - n as i64 / 4 - 100;
    Ruler::bits(p, end, unit, budget).map(|bits| (bits <= 32 * n + 1000 && bits * n <= LONGEST).then_some(unit))
}

/// Whether it is proven that no root lies at or beyond a power of two, near which the polynomial is about `2^value`.
/// Their reciprocals would be roots of the reversed polynomial.
fn is_clear_beyond(p: &Prepared, x: &Dyadic, value: i64, budget: &Budget) -> Result<bool> {
    budget.scope(|| {
        let reversed = Prepared::new(Dense::new(p.dense.coefficients().iter().rev().cloned().collect()), budget)?;
        let end = Dyadic { mantissa: x.mantissa.clone(), exponent: -x.exponent };
        let least = reversed.terms[0].1.exponent().min(value - p.dense.degree() as i64 * x.exponent);
        let Some(unit) = unit_below(&reversed, least, &end, budget)? else { return Ok(false) };
        Ok(matches!(Ruler::new(&reversed, &end, unit, budget)?.read(budget)?, Reading::NoRoot))
    })
}

/// The end and the unit of a ruler from zero that holds all roots of the interval.
pub(super) fn plan(p: &Prepared, near: &Dyadic, far: &Dyadic, budget: &Budget) -> Result<Option<(Dyadic, i64)>> {
    let (n, sign, mut precision) = (p.dense.degree() as i64, BigInt::from(far.sign() as i8), 0);
    let mut samples = Vec::new();
    for exponent in near.top() - 1..far.top() {
        let x = Dyadic { mantissa: sign.clone(), exponent };
        samples.push((probe(p, (&x).into(), &mut precision, budget)?[0], x));
    }
    // Each binade of a loose root bound costs `n` bits. Past the last real root, the values grow about that fast.
    let past = samples.windows(2).rposition(|pair| pair[1].0 - pair[0].0 < n - 2).map_or(0, |k| k + 1);
    let mut reach = far;
    for (value, x) in samples[..samples.len() - 1].iter().skip(past).take(3) {
        if is_clear_beyond(p, x, *value, budget)? {
            reach = x;
            break;
        }
    }
    // With an odd factor in the end, the cuts miss the roots that are simple numbers.
    let exponent = reach.top() - 9;
    let end = Dyadic { mantissa: ((reach.abs().in_units(exponent) + 1u32) | &1.into()) * sign, exponent };
    let least = samples.iter().map(|sample| sample.0).min().expect("there is a binade");
    Ok(unit_below(p, least, &end, budget)?.map(|unit| (end, unit)))
}
