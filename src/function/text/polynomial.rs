//! A program's polynomial, if it spells one.

use num_integer::Integer;
use num_traits::{Signed, ToPrimitive};

use super::program::{Program, Step};
use super::source::Source;
use crate::budget::Budget;
use crate::error::Result;
use crate::number::rational::Rational;
use crate::poly::check_degree;
use crate::poly::expansion::Expansion;
use crate::poly::sparse::{Monomial, Sparse};

/// Whether only an expansion can show that it is no polynomial: it has no function and no constant, and no variable in
/// a divisor or an exponent.
pub(super) fn may_be_one(program: &Program) -> bool {
    let mut varies: Vec<bool> = Vec::new();
    program.iter().all(|(step, _)| {
        let operands = varies.split_off(varies.len() - step.operands());
        varies.push(matches!(step, Step::Variable(_)) || operands.contains(&true));
        match step {
            Step::Binary('/' | '^') => !operands[1],
            other => !matches!(other, Step::Pi | Step::E | Step::I | Step::Call(_)),
        }
    })
}

/// Refuses a tower such as `((x + 1)^2 + 1)^2…` at once, where expanding its lower floors would take hours. The total
/// degree is counted as if nothing cancelled, and as if an exponent that is not a plain number were 1.
pub(super) fn check_total_degree(program: &Program, variables: usize) -> Result<()> {
    let mut stack: Vec<(u64, u64)> = Vec::new();
    for (step, _) in program {
        let mut pop = || stack.pop().expect("the compiler counts operands");
        let (degree, as_exponent) = match *step {
            Step::Number(value) => (0, value.as_integer().and_then(ToPrimitive::to_u64).unwrap_or(1)),
            Step::Variable(_) => (1, 1),
            Step::Pi | Step::E | Step::I | Step::Call(_) => unreachable!("it may be a polynomial"),
            Step::Negate => (pop().0, 1),
            Step::Binary(operator) => match (operator, pop(), pop()) {
                ('^', right, left) => (left.0.saturating_mul(right.1), 1),
                ('*', right, left) => (left.0 + right.0, 1),
                (_, right, left) => (left.0.max(right.0), 1),
            },
        };
        check_degree(usize::try_from(degree.div_ceil(variables as u64)).unwrap_or(usize::MAX))?;
        stack.push((degree, as_exponent));
    }
    Ok(())
}

/// For one that [may be a polynomial](may_be_one). `None` for an exponent that is negative or no whole number.
pub(super) fn expand(source: &Source, program: &Program, budget: &Budget) -> Result<Option<Sparse>> {
    let mut stack: Vec<Expansion> = Vec::new();
    for &(step, at) in program {
        let mut pop = || stack.pop().expect("the compiler counts operands");
        let inverse = |constant: Rational| match constant.is_zero() {
            true => Err(source.error(at, "division by zero")),
            false => Expansion::term(Monomial::new(), constant.reciprocal(), budget),
        };
        let value = match step {
            Step::Number(value) => Expansion::term(Monomial::new(), value.clone(), budget)?,
            Step::Variable(variable) => Expansion::term([(variable, 1)].into_iter().collect(), 1.into(), budget)?,
            Step::Negate => pop().negate()?,
            Step::Pi | Step::E | Step::I | Step::Call(_) => return Ok(None),
            Step::Binary(operator) => match (operator, pop(), pop()) {
                ('+', right, left) => left.add(right),
                ('-', right, left) => left.add(right.negate()?),
                ('*', right, left) => left.mul(right)?,
                ('/', mut right, left) => left.mul(inverse(right.as_constant()?.expect("no variable divides"))?)?,
                (_, mut right, mut left) => {
                    let constant = right.as_constant()?;
                    let Some(exponent) = constant.as_ref().and_then(Rational::as_integer) else { return Ok(None) };
                    let base = match exponent.is_negative().then(|| left.as_constant()).transpose()? {
                        Some(Some(constant)) => inverse(constant)?,
                        Some(None) => return Ok(None),
                        None => left,
                    };
                    // Only 0 and ±1 survive a longer exponent, and for them its parity is all that matters.
                    base.pow(exponent.magnitude().to_u64().unwrap_or(u64::MAX - u64::from(exponent.is_even())))?
                }
            },
        };
        stack.push(value);
    }
    stack.pop().expect("a program leaves one value").finish().map(Some)
}
