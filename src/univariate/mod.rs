//! Real roots of one polynomial.
//!
//! The ladder: the [`kernel`] in doubles for low degree; then [`isolate`], which subdivides local models in doubles and
//! takes more bits only to make them; then the square-free decomposition of [`gcd`], once doubles have failed. A
//! factor with many [`rational`] roots is rid of them first.

pub(crate) mod algebraic;
#[cfg(test)]
mod bound_tests;
pub(crate) mod complex;
pub(crate) mod direct;
mod evaluate;
pub(crate) mod gcd;
mod horner;
mod isolate;
pub(crate) mod kernel;
mod model;
mod rational;
mod refine;
pub(crate) mod residues;
mod ruler;
mod seed;
pub(crate) mod spans;
mod square_free;
mod survey;

use std::cmp::Ordering;
use std::sync::Arc;

use num_bigint::BigInt;

use self::algebraic::Algebraic;
use self::evaluate::Prepared;
use self::isolate::Isolation;
use self::kernel::{Basis, Block, Plan, Scratch};
use self::seed::Seed;
use crate::budget::Budget;
use crate::error::Result;
use crate::number::dyadic::{Dyadic, Rounding};
use crate::number::interval::Interval;
use crate::poly::dense::Dense;

#[derive(Clone, Debug)]
pub(crate) struct Root {
    pub value: Algebraic,
    pub multiplicity: usize,
}

/// The Bernstein coefficients of a positive multiple of the polynomial on the interval asked about. They spare the
/// conversion from the power basis, which is ill-conditioned.
pub(crate) type Bernstein<'a> = Option<&'a [BigInt]>;

/// The distinct roots of a polynomial that is not zero in a closed interval, ascending. The kernel is tried first if
/// its scratch is given.
pub(crate) fn real_roots(
    mut polynomial: Dense,
    interval: Interval,
    bernstein: Bernstein,
    scratch: Option<&mut Scratch>,
    budget: &Budget,
) -> Result<Vec<Root>> {
    let order = polynomial.remove_zero_root();
    let mut roots = Vec::new();
    if polynomial.degree() > 0 {
        let prepared = Prepared::new(polynomial, budget)?;
        let seed = bernstein.filter(|_| order == 0 && interval.lo < interval.hi).map(|b| Seed::new(b, interval));
        let quick = scratch.map(|scratch| by_kernel(&prepared, interval, scratch, budget)).transpose()?.flatten();
        let simple = match quick {
            None => Isolation::new(&prepared, false, budget).run(interval, seed.as_ref())?,
            found => found,
        };
        roots = match simple {
            Some(values) => values.into_iter().map(|value| Root { value, multiplicity: 1 }).collect(),
            None => by_factors(&prepared, interval, seed.as_ref(), budget)?,
        };
    }
    if order > 0 && interval.lo <= 0.0 && 0.0 <= interval.hi {
        // No bracket holds zero: the kernel's are around doubles that are not tiny, and the others lie in cells.
        let at = roots.partition_point(|root| root.value.bounds().0.sign().is_lt());
        roots.insert(at, Root { value: Algebraic::Exact(Dyadic::default()), multiplicity: order });
    }
    Ok(roots)
}

/// The kernel on the coefficients rounded to double-doubles, which its error bounds allow for.
fn by_kernel(
    p: &Arc<Prepared>,
    interval: Interval,
    scratch: &mut Scratch,
    budget: &Budget,
) -> Result<Option<Vec<Algebraic>>> {
    let degree = p.dense.degree();
    if degree > kernel::MAX_DEGREE {
        return Ok(None);
    }
    let [mut heads, mut tails, mut roots] = [[0.0; kernel::MAX_DEGREE + 1]; 3];
    let exponent = -(p.dense.bits() as i64);
    for (k, a) in p.dense.coefficients().iter().enumerate() {
        let a = Dyadic { mantissa: a.clone(), exponent };
        heads[k] = a.to_f64(Rounding::Nearest);
        tails[k] = (&a - &heads[k].into()).to_f64(Rounding::Nearest);
    }
    let plan = &Plan::new(Basis::Power, interval.lo, interval.hi);
    let block = Block { degree, coefficients: &heads[..=degree], tails: &tails[..=degree], plan };
    let Some(count) = kernel::solve(scratch, &block, &mut roots) else { return Ok(None) };
    roots[..count].iter().map(|&nearest| Algebraic::beside(p, nearest, budget)).collect::<Result<_>>().map(Some)
}

fn by_factors(p: &Arc<Prepared>, interval: Interval, seed: Option<&Seed>, budget: &Budget) -> Result<Vec<Root>> {
    let factors = match gcd::square_free_factors(&p.dense, budget)? {
        None => vec![(p.clone(), 1, seed)],
        Some(factors) => {
            factors.into_iter().map(|(f, m)| Ok((Prepared::new(f, budget)?, m, None))).collect::<Result<_>>()?
        }
    };
    let mut roots: Vec<Root> = Vec::new();
    for (mut factor, multiplicity, seed) in factors {
        if seed.is_none()
            && let Some((fractions, rest)) = rational::split_off(&factor.dense, interval, budget)?
        {
            merge(&mut roots, fractions, multiplicity, budget)?;
            if rest.degree() == 0 {
                continue;
            }
            factor = Prepared::new(rest, budget)?;
        }
        let values =
            Isolation::new(&factor, true, budget).run(interval, seed)?.expect("more bits settle a simple root");
        merge(&mut roots, values, multiplicity, budget)?;
    }
    Ok(roots)
}

/// Both lists ascend. They share no root, so no test for equality is needed.
fn merge(roots: &mut Vec<Root>, values: Vec<Algebraic>, multiplicity: usize, budget: &Budget) -> Result<()> {
    let mut earlier = std::mem::take(roots).into_iter().peekable();
    for mut value in values {
        while let Some(next) = earlier.peek_mut()
            && next.value.compare_distinct(&mut value, budget)? == Ordering::Less
        {
            roots.extend(earlier.next());
        }
        roots.push(Root { value, multiplicity });
    }
    roots.extend(earlier);
    Ok(())
}
