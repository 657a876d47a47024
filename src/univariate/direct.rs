//! Roots straight from coefficients in doubles, one polynomial or a batch: the kernel, then the rungs above it.

use std::sync::Mutex;

use super::kernel::{self, Basis, Block, Plan, Scratch};
use crate::budget::Budget;
use crate::error::{Error, Result, require_finite};
use crate::number::dyadic::Dyadic;
use crate::number::interval::Interval;
use crate::poly::dense::{Dense, Line};
use crate::poly::patch::{Patch, to_integers};
use crate::workers;

/// Coefficients in one task of a threaded batch: some tenths of a millisecond, well above the cost of starting a
/// thread.
const TASK_COEFFICIENTS: usize = 1 << 15;

/// What became of one polynomial.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(i32)]
#[non_exhaustive]
pub enum Outcome {
    /// Its roots are proven.
    Solved = 0,
    /// Every coefficient is zero, so every point is a root. None is listed.
    Zero = 2,
    /// A coefficient is NaN or infinite, or the interval is invalid.
    Invalid = -1,
    /// A root lies beyond the largest double, or the time or memory limit was reached.
    OverLimit = -5,
    /// The batch was cancelled before it.
    Cancelled = -6,
}

/// What all members of a batch share. The interval is valid, and is `[0, 1]` for a Bezier.
#[derive(Clone, Copy)]
pub(crate) struct Question {
    pub basis: Basis,
    pub degree: usize,
    pub interval: Interval,
}

/// Room for the answers of some members: `degree` roots and multiplicities for each, and one count and outcome.
pub(crate) struct Answers<'a> {
    pub roots: &'a mut [f64],
    pub multiplicities: Option<&'a mut [i32]>,
    pub counts: &'a mut [usize],
    pub outcomes: Option<&'a mut [Outcome]>,
}

/// The members of a batch that were not solved.
#[derive(Default)]
pub(crate) struct Summary {
    /// The first that failed, and why.
    pub failure: Option<(usize, Error)>,
    pub any_zero: bool,
}

impl Question {
    fn suits_kernel(&self) -> bool {
        (1..=kernel::MAX_DEGREE).contains(&self.degree)
    }

    /// The number of roots of one polynomial, if the kernel answers. It is too brief to need a budget.
    #[inline(always)]
    pub fn try_kernel(&self, a: &[f64], roots: &mut [f64], scratch: &mut Scratch) -> Option<usize> {
        let plan = &Plan::new(self.basis, self.interval.lo, self.interval.hi);
        let block = &Block { degree: self.degree, coefficients: a, tails: &[], plan };
        if self.suits_kernel() { kernel::solve_inline(scratch, block, roots) } else { None }
    }

    /// The number of roots of a polynomial that the kernel has not answered for; `None` if it is zero.
    #[cold]
    pub fn climb(
        &self,
        a: &[f64],
        roots: &mut [f64],
        mut multiplicities: Option<&mut [i32]>,
        scratch: &mut Scratch,
        budget: &Budget,
    ) -> Result<Option<usize>> {
        require_finite("coefficients", a)?;
        if a.iter().all(|&a| a == 0.0) {
            return Ok(None);
        }
        if self.degree <= kernel::MAX_DEGREE {
            let (spare, interval) = (&mut [0; kernel::MAX_DEGREE], [self.interval.lo, self.interval.hi]);
            let count =
                kernel::rescue(scratch, self.basis, a, interval, roots, multiplicities.as_deref_mut().unwrap_or(spare));
            if count.is_some() {
                return Ok(count);
            }
        }
        let _memory = budget.charge_each(a.len(), 3 * size_of::<Dyadic>())?;
        let integers = to_integers(&a.iter().map(|&a| a.into()).collect::<Vec<_>>(), budget)?;
        let found = match self.basis {
            Basis::Power => super::real_roots(Dense::new(integers), self.interval, None, None, budget)?,
            Basis::Bezier => {
                let power = Patch::new(vec![self.degree], 1, integers.clone(), budget)?.to_power()?;
                let polynomial = power[0].on_line(&[Line::identity()], &[self.degree], budget)?;
                super::real_roots(polynomial, self.interval, Some(&integers), None, budget)?
            }
        };
        let count = found.len();
        for (k, mut root) in found.into_iter().enumerate() {
            roots[k] = root.value.round(budget)?.nearest;
            multiplicities.iter_mut().for_each(|all| all[k] = root.multiplicity as i32);
        }
        Ok(Some(count))
    }

    /// On its own a member may fit the kernel after all, and if not, that shows where its trouble lies.
    fn solve_member(
        &self,
        a: &[f64],
        roots: &mut [f64],
        multiplicities: Option<&mut [i32]>,
        scratch: &mut Scratch,
        budget: &Budget,
    ) -> Result<Option<usize>> {
        budget.spend(2000)?;
        self.try_kernel(a, roots, scratch)
            .map_or_else(|| self.climb(a, roots, multiplicities, scratch, budget), |count| Ok(Some(count)))
    }

    /// Solves every member. Only the time limit or a cancel is an error: members not reached then have a count of 0.
    pub fn solve_batch(
        &self,
        coefficients: &[f64],
        mut answers: Answers,
        threads: usize,
        scratch: &mut Scratch,
        budget: &Budget,
    ) -> Result<Summary> {
        // Beyond the kernel, one member is work enough for a task.
        let per_task = if self.degree > kernel::MAX_DEGREE { 1 } else { TASK_COEFFICIENTS.div_ceil(self.degree + 1) };
        let members = answers.counts.len();
        let mut summary = Summary::default();
        let stopped = if threads == 1 || members < 2 * per_task {
            self.solve_run(coefficients, answers.part(), 0, &mut summary, scratch, budget)
        } else {
            // A task that never starts must not leave its members looking solved.
            answers.abandon(0);
            let (shared, level, mut rest) = (Mutex::new(&mut summary), scratch.level, answers.part());
            let tasks = coefficients.chunks(per_task * (self.degree + 1)).enumerate();
            let tasks = tasks.map(|(k, a)| (k * per_task, a, rest.take(per_task, self.degree)));
            workers::for_each(
                threads,
                budget,
                tasks,
                || Scratch::new(level),
                |scratch, (first, a, answers), budget| {
                    let mut own = Summary::default();
                    let stopped = self.solve_run(a, answers, first, &mut own, scratch, budget);
                    workers::lock(&shared).merge(own);
                    stopped
                },
            )
        };
        stopped.map(|()| summary)
    }

    fn solve_run(
        &self,
        coefficients: &[f64],
        mut answers: Answers,
        first: usize,
        summary: &mut Summary,
        scratch: &mut Scratch,
        budget: &Budget,
    ) -> Result<()> {
        let (n, size, members) = (self.degree, kernel::BLOCK, answers.counts.len());
        let plan = &Plan::new(self.basis, self.interval.lo, self.interval.hi);
        for (number, coefficients) in coefficients.chunks(size * (n + 1)).enumerate() {
            budget.reached((number * size) as f64 / members as f64);
            budget.spend(10 * coefficients.len()).inspect_err(|_| answers.abandon(0))?;
            let mut block = answers.take(size, n);
            let mut declined = u64::MAX >> (64 - block.counts.len());
            if self.suits_kernel() {
                declined = kernel::solve_block(
                    scratch,
                    &Block { degree: n, coefficients, tails: &[], plan },
                    block.roots,
                    block.counts,
                );
            }
            block.multiplicities.iter_mut().for_each(|all| all.fill(1));
            block.outcomes.iter_mut().for_each(|all| all.fill(Outcome::Solved));
            while declined != 0 {
                let k = declined.trailing_zeros() as usize;
                declined &= declined - 1;
                let (a, slots) = (&coefficients[k * (n + 1)..][..=n], k * n..(k + 1) * n);
                let multiplicities = block.multiplicities.as_deref_mut().map(|all| &mut all[slots.clone()]);
                // Each member has the memory limit to itself.
                let found = budget.within(number * size + k, members, || {
                    budget.scope(|| self.solve_member(a, &mut block.roots[slots], multiplicities, scratch, budget))
                });
                let outcome = match &found {
                    Ok(Some(_)) => Outcome::Solved,
                    Ok(None) => Outcome::Zero,
                    Err(Error::Argument(_)) => Outcome::Invalid,
                    Err(error) => {
                        let stopped = if *error == Error::Cancelled { Err(Error::Cancelled) } else { budget.poll() };
                        stopped.inspect_err(|_| (block.abandon(k), answers.abandon(0)).1)?;
                        Outcome::OverLimit
                    }
                };
                block.counts[k] = *found.as_ref().unwrap_or(&None).as_ref().unwrap_or(&0);
                block.outcomes.iter_mut().for_each(|all| all[k] = outcome);
                let failure = found.err().map(|error| (first + number * size + k, error));
                summary.merge(Summary { failure, any_zero: outcome == Outcome::Zero });
            }
        }
        Ok(())
    }
}

impl Summary {
    fn merge(&mut self, other: Self) {
        self.any_zero |= other.any_zero;
        self.failure = self.failure.take().into_iter().chain(other.failure).min_by_key(|(member, _)| *member);
    }
}

impl<'a> Answers<'a> {
    /// Splits off the room for the next members, or for all that are left.
    fn take(&mut self, members: usize, degree: usize) -> Answers<'a> {
        fn head<'a, T>(rest: &mut &'a mut [T], length: usize) -> &'a mut [T] {
            rest.split_off_mut(..length).expect("the caller sized the buffers")
        }
        let members = members.min(self.counts.len());
        Answers {
            roots: head(&mut self.roots, members * degree),
            multiplicities: self.multiplicities.as_mut().map(|all| head(all, members * degree)),
            counts: head(&mut self.counts, members),
            outcomes: self.outcomes.as_mut().map(|all| head(all, members)),
        }
    }

    pub fn part(&mut self) -> Answers<'_> {
        let (multiplicities, outcomes) = (self.multiplicities.as_deref_mut(), self.outcomes.as_deref_mut());
        Answers { roots: self.roots, multiplicities, counts: self.counts, outcomes }
    }

    /// Gives the members that were not reached the outcome of the error that stopped the batch.
    pub fn blame(&mut self, error: &Error) {
        let cause = match error {
            Error::Cancelled => return,
            Error::Argument(_) => Outcome::Invalid,
            _ => Outcome::OverLimit,
        };
        let outcomes = self.outcomes.iter_mut().flat_map(|all| all.iter_mut());
        outcomes.filter(|outcome| **outcome == Outcome::Cancelled).for_each(|outcome| *outcome = cause);
    }

    /// Marks the members from `first` on as not reached.
    pub fn abandon(&mut self, first: usize) {
        self.counts[first..].fill(0);
        self.outcomes.iter_mut().for_each(|all| all[first..].fill(Outcome::Cancelled));
    }
}
