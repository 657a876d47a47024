//! All complex roots of one polynomial.
//!
//! Each square-free factor is approximated by [`aberth`]'s iteration in doubles. Then rounds follow: the [`nodes`] are
//! weighed by accurate [`values`], which either proves a [`disc`] for every root or serves to [`improve`] them. So only
//! the values take long numbers, and only where terms cancel or roots are close.

mod aberth;
pub(crate) mod disc;
mod improve;
mod nodes;
mod values;

use std::sync::Arc;

use self::disc::Disc;
use self::nodes::Node;
use self::values::{Factor, Rounded};
use super::algebraic::Algebraic;
use super::evaluate::Prepared;
use super::isolate::Isolation;
use super::{gcd, square_free};
use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::number::bit_length;
use crate::number::complex::Floating;
use crate::number::dyadic::Dyadic;
use crate::number::interval::Interval;
use crate::number::scaled::Scaled;
use crate::poly::dense::Dense;
use crate::poly::gaussian::Gaussian;

/// The rounds that are allowed, beside ten for each root. No proof is known that Aberth's iteration always converges.
const MOST_ROUNDS: usize = 2000;

#[derive(Clone, Debug)]
pub(crate) enum Number {
    Real(Algebraic),
    Disc(Box<Disc>),
}

/// The distinct roots of a polynomial that is not zero, with their multiplicities.
pub(crate) fn roots(mut p: Gaussian, budget: &Budget) -> Result<Vec<(Number, usize)>> {
    let order = p.remove_zero_root();
    let mut roots = Vec::from_iter((order > 0).then(|| (Number::Real(Algebraic::Exact(Dyadic::default())), order)));
    if p.degree() == 0 {
        return Ok(roots);
    }
    let p = p.led_by_real(budget)?;
    let factors: Option<Vec<(Gaussian, usize)>> = match p.is_real() {
        true => {
            gcd::square_free_factors(&p.0[0], budget)?.map(|all| all.into_iter().map(|(f, m)| (f.into(), m)).collect())
        }
        false => {
            let pair = |(parts, m): (Vec<Dense>, usize)| (Gaussian(parts.try_into().expect("two parts")), m);
            square_free::factors(&[&p.0[0], &p.0[1]], budget)?.map(|all| all.into_iter().map(pair).collect())
        }
    };
    let factors = factors.unwrap_or_else(|| vec![(p, 1)]);
    let count = factors.len();
    for (k, (factor, multiplicity)) in factors.into_iter().enumerate() {
        roots.extend(budget.within(k, count, || simple_roots(factor, budget))?.into_iter().map(|z| (z, multiplicity)));
    }
    Ok(roots)
}

/// Whether Newton's inequalities hold, as they must if all roots are real.
fn may_be_all_real(p: &Dense) -> bool {
    let (a, n) = (Vec::from_iter(p.coefficients().iter().map(Scaled::from)), p.degree() as f64);
    a.windows(3).zip(1..).all(|(a, k)| {
        let other = a[0] * a[2] * Scaled::new((1.0 + 1.0 / f64::from(k)) * (1.0 + 1.0 / (n - f64::from(k))), 0);
        other.is_negative() || (a[1] * a[1]).cmp_magnitude(other).is_gt()
    })
}

fn simple_roots(p: Gaussian, budget: &Budget) -> Result<Vec<Number>> {
    let (n, real) = (p.degree(), p.is_real().then(|| Prepared::new(p.0[0].copy(budget)?, budget)).transpose()?);
    if let Some(real) = real.as_ref().filter(|real| may_be_all_real(&real.dense)) {
        let found = budget.unreported(|| Isolation::new(real, true, budget).run(Interval::EVERYTHING, None))?;
        if let Some(found) = found.filter(|found| found.len() == n) {
            return Ok(found.into_iter().map(Number::Real).collect());
        }
    }
    let discs = discs(&Factor::new(p, budget)?, budget)?;
    let Some(real) = real else { return Ok(discs.into_iter().map(|disc| Number::Disc(disc.into())).collect()) };
    let mut roots = Vec::with_capacity(n);
    for disc in discs {
        budget.spend(500)?;
        match disc.bounds(1).map(|end| end.sign()) {
            [lo, _] if lo.is_ge() => roots.extend([disc.conjugate(), disc].map(|disc| Number::Disc(disc.into()))),
            [_, hi] if hi.is_le() => {}
            // Its conjugate is a root within its reach, and so is itself.
            _ => {
                let [lo, hi] = disc.bounds(0);
                roots.push(Number::Real(Algebraic::within(&real, lo, hi, budget)?));
            }
        }
    }
    assert_eq!(roots.len(), n, "the roots of a real polynomial come in pairs");
    Ok(roots)
}

fn discs(factor: &Arc<Factor>, budget: &Budget) -> Result<Vec<Disc>> {
    let (n, terms) = (factor.p.degree(), &factor.terms);
    let _memory = budget.charge_each(n, 400)?;
    budget.spend(200 * n)?;
    let mut points = aberth::circles(terms.iter().map(|&(k, a)| (k, a.abs().log2())));
    let scale = ((terms[0].1.exponent - terms[terms.len() - 1].1.exponent) as f64 / n as f64).round() as i64;
    let rounded = Rounded::new(factor, scale, budget)?;
    if let Some(rounded) = rounded.as_ref().filter(|_| points.iter().all(|z| (z.exponent - scale).abs() < 200)) {
        let mut x = Vec::from_iter(points.iter().map(|z| z.in_units(scale)));
        aberth::by_powers(rounded, &mut x, budget)?;
        points = x.into_iter().map(|z| Floating::new(z, scale)).collect();
    }
    let mut nodes = Vec::from_iter(points.into_iter().map(Node::short));
    let rounds = MOST_ROUNDS + 10 * n;
    for round in 0..rounds {
        nodes::weigh(&mut nodes, factor, rounded.as_ref(), scale, budget)?;
        let settled = nodes.iter().filter(|node| node.is_settled(bit_length(n) as i64)).count();
        budget.reached(settled as f64 / n as f64);
        if settled == n
            && let Some(discs) = nodes::certify(&nodes, factor, budget)?
        {
            return Ok(discs);
        }
        improve::improve(&mut nodes, factor, round, budget)?;
    }
    Err(Error::Limit(format!("the roots have not come apart within the limit of {rounds} rounds")))
}
