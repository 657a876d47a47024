//! The real roots of a polynomial or spline in one variable.

use num_bigint::BigInt;

use super::roots::{Exact, Kind, Roots, least_positive};
use crate::budget::Budget;
use crate::error::Result;
use crate::function::pieces::Piece;
use crate::function::{Body, Function};
use crate::number::interval::Interval;
use crate::poly::dense::{Dense, Line};
use crate::poly::spline::Spline;
use crate::univariate::algebraic::{Algebraic, Rounded};
use crate::univariate::kernel::Scratch;
use crate::univariate::{self, Root, spans};

/// The spans that are given to the vector kernel at once.
const BATCH: usize = 256;

/// Zeros from left to right, with the rules for those that two spans share.
struct Listing<'a> {
    f: &'a Function,
    roots: Roots,
    /// What the next span may still change.
    last: Option<Entry>,
    budget: &'a Budget<'a>,
}

enum Entry {
    Root(Root),
    /// The function is zero on this whole interval.
    Zero(Interval),
}

impl Listing<'_> {
    /// A root on a knot comes from both spans, and keeps the least multiplicity; one beside a continuum is part of it.
    fn root(&mut self, root: Root) -> Result<()> {
        match (&mut self.last, root.value.exact()) {
            (Some(Entry::Root(last)), at @ Some(_)) if last.value.exact() == at => {
                last.multiplicity = least_positive(last.multiplicity, root.multiplicity);
            }
            (Some(Entry::Zero(last)), Some(at)) if *at == last.hi.into() => {}
            _ => self.flush().map(|()| self.last = Some(Entry::Root(root)))?,
        }
        Ok(())
    }

    /// One point is isolated, even if the function goes on to vanish beyond it.
    fn zero(&mut self, interval: Interval) -> Result<()> {
        if interval.lo == interval.hi {
            return self.root(Root { value: Algebraic::Exact(interval.lo.into()), multiplicity: 0 });
        }
        match &mut self.last {
            Some(Entry::Zero(last)) if last.hi == interval.lo => last.hi = interval.hi,
            Some(Entry::Root(root)) if root.value.exact() == Some(&interval.lo.into()) => {
                self.last = Some(Entry::Zero(interval));
            }
            _ => self.flush().map(|()| self.last = Some(Entry::Zero(interval)))?,
        }
        Ok(())
    }

    #[inline]
    fn flush(&mut self) -> Result<()> {
        if self.last.is_none() { Ok(()) } else { self.write_last() }
    }

    fn write_last(&mut self) -> Result<()> {
        match self.last.take() {
            Some(Entry::Root(Root { mut value, multiplicity })) => {
                self.roots.push(value.round(self.budget)?, Exact::Root(value.into()), multiplicity, Kind::Unique);
            }
            Some(Entry::Zero(Interval { lo, hi })) => {
                // Any point of a continuum will do, except a pole.
                let candidates = [0f64.clamp(lo, hi), lo.midpoint(hi), lo, hi];
                let point = candidates.into_iter().find(|&x| self.f.values(&[x], self.budget).is_ok());
                let nearest = point.unwrap_or(candidates[0]) + 0.0;
                self.roots.push(Rounded { lower: lo, nearest, upper: hi }, Exact::None, 0, Kind::Continuum);
            }
            None => {}
        }
        Ok(())
    }

    fn spline(&mut self, spline: &Spline, interval: Interval, scratch: &mut Scratch) -> Result<()> {
        let (axis, budget) = (&spline.axes[0], self.budget);
        let (first, last) = (axis.span_before(interval.lo), axis.span_at(interval.hi));
        if spline.is_extrapolated(&[interval]) {
            return self.span(spline, first, interval, scratch);
        }
        let (mut next, mut batch, mut found) = (first, Vec::with_capacity(BATCH + 64), Vec::with_capacity(BATCH));
        while next <= last {
            budget.reached((next - first) as f64 / (last + 1 - first) as f64);
            batch.clear();
            while next <= last && batch.len() < BATCH {
                let count = (last + 1 - next).min(1 + 63usize.saturating_sub(axis.degree));
                budget.spend(64 + axis.degree)?;
                batch.extend(
                    mixed_spans(&spline.points[next - axis.degree..next + count], axis.degree).map(|k| next + k),
                );
                next += count;
            }
            batch.retain(|&span| axis.knots[span] < axis.knots[span + 1]);
            found.clear();
            if (1..=spans::MAX_DEGREE).contains(&axis.degree) {
                budget.spend(10 * axis.degree * axis.degree * batch.len())?;
                spans::solve(scratch.level, spline, &batch, &mut found);
            } else {
                found.extend(batch.iter().map(|&span| (span, None)));
            }
            budget.keep(found.len() * 2 * Roots::ENTRY_BYTES)?;
            if self.roots.is_empty() {
                // Growing by steps would copy the result, and touch twice the memory.
                let likely = found.len() * (last + 1 - first) / (next - first);
                self.roots.reserve((likely + likely / 4 + 4).min(1 << 16).min(budget.room() / Roots::ENTRY_BYTES));
            }
            for own in found.chunk_by(|a, b| a.0 == b.0) {
                let span = own[0].0;
                // A root lies strictly between two neighbouring doubles, and so does no end of the interval.
                let is_inside = |root: &Rounded| interval.lo <= root.lower && root.upper <= interval.hi;
                if own.iter().all(|(_, root)| root.is_some()) {
                    self.flush()?;
                    for root in own.iter().filter_map(|(_, root)| root.filter(is_inside)) {
                        self.roots.push(root, Exact::InSpan, 1, Kind::Unique);
                    }
                } else {
                    budget.within(span - first, last + 1 - first, || self.span(spline, span, interval, scratch))?;
                }
            }
        }
        Ok(())
    }

    /// One span, exactly.
    fn span(&mut self, spline: &Spline, span: usize, interval: Interval, scratch: &mut Scratch) -> Result<()> {
        let (axis, budget, is_extrapolated) = (&spline.axes[0], self.budget, spline.is_extrapolated(&[interval]));
        let part = axis.clip(span, interval);
        let is_zero = spline.control_hull(&[span], 0) == Interval::point(0.0);
        if is_zero && (part.lo < part.hi || !is_extrapolated) {
            return self.zero(part);
        }
        let patch = spline.patch(&[span], budget)?;
        let bernstein: Option<Vec<BigInt>> =
            (part == axis.span(span)).then(|| patch.points().map(|point| point[0].clone()).collect());
        let Piece { mut numerators, weight } = Piece::of_cell(spline, &[span], &patch, &[Line::identity()], budget)?;
        if is_zero {
            let mut root = Root { value: Algebraic::Exact(part.lo.into()), multiplicity: 0 };
            return if is_pole(&mut root, &weight, budget)? { Ok(()) } else { self.root(root) };
        }
        for mut root in univariate::real_roots(numerators.remove(0), part, bernstein.as_deref(), Some(scratch), budget)?
        {
            if !(is_extrapolated && is_pole(&mut root, &weight, budget)?) {
                self.root(root)?;
            }
        }
        Ok(())
    }
}

/// The spans whose control values do not share a sign. There are at most 64 of these values, or one span.
#[inline]
fn mixed_spans(controls: &[f64], degree: usize) -> impl Iterator<Item = usize> {
    // This runs in vectors, and settles most stretches. Taking 1 from the bits of a zero flips its sign.
    let (any, all) = controls.iter().fold((0, u64::MAX), |(any, all), x| {
        let bits = x.to_bits();
        (any | bits | bits.wrapping_sub(1), all & bits & bits.wrapping_sub(1))
    });
    let mut mixed = u64::from((any ^ all) >> 63 == 1);
    if mixed != 0 && controls.len() > degree + 1 {
        let push =
            |(above, below): (u64, u64), &x: &f64| (above << 1 | u64::from(x > 0.0), below << 1 | u64::from(x < 0.0));
        let (above, below) = controls.iter().rev().fold((0, 0), push);
        let throughout = |signs: u64| (0..=degree).fold(signs, |all, k| all & signs >> k);
        mixed = !(throughout(above) | throughout(below)) & u64::MAX >> (64 - (controls.len() - degree));
    }
    std::iter::from_fn(move || (mixed != 0).then(|| (mixed.trailing_zeros() as usize, mixed &= mixed - 1).0))
}

pub(super) fn real_roots(f: &Function, interval: Interval, scratch: &mut Scratch, budget: &Budget) -> Result<Roots> {
    let mut listing = Listing { f, roots: Roots::none(), last: None, budget };
    if let Body::Spline(spline) = &*f.body {
        listing.spline(spline, interval, scratch)?;
    } else {
        let polynomial = f.piece(&[], &[Line::identity()], budget)?.numerators.remove(0);
        if polynomial.is_zero() {
            listing.zero(interval)?;
        } else {
            let found = univariate::real_roots(polynomial, interval, None, Some(scratch), budget)?;
            let count = found.len();
            for (k, root) in found.into_iter().enumerate() {
                budget.reached(0.9 + 0.1 * k as f64 / count as f64);
                listing.root(root)?;
            }
        }
    }
    listing.flush()?;
    listing.roots.body = Some(f.body.clone());
    Ok(listing.roots)
}

fn is_pole(root: &mut Root, weight: &Dense, budget: &Budget) -> Result<bool> {
    Ok(weight.degree() > 0 && root.value.sign_of(weight.copy(budget)?, budget)?.is_eq())
}
