//! The real roots of a polynomial or spline in one variable.

use num_bigint::BigInt;

use super::roots::{Exact, Kind, Roots};
use crate::budget::Budget;
use crate::error::Result;
use crate::function::pieces::Piece;
use crate::function::{Body, Function};
use crate::number::interval::Interval;
use crate::poly::dense::{Dense, Line};
use crate::poly::spline::Spline;
use crate::univariate::algebraic::{Algebraic, Rounded};
use crate::univariate::kernel::Scratch;
use crate::univariate::{self, Root};

/// Zeros from left to right, with the rules for those that two spans share.
#[derive(Default)]
struct Listing(Vec<Entry>);

enum Entry {
    Root(Root),
    /// The function is zero on this whole interval.
    Zero(Interval),
}

impl Listing {
    /// A root on a knot comes from both spans, and keeps the least multiplicity; one beside a continuum is part of it.
    fn root(&mut self, root: Root) {
        match (self.0.last_mut(), root.value.exact()) {
            (Some(Entry::Root(last)), at @ Some(_)) if last.value.exact() == at => {
                last.multiplicity =
                    [last.multiplicity, root.multiplicity].into_iter().filter(|&m| m > 0).min().unwrap_or(0);
            }
            (Some(Entry::Zero(last)), Some(at)) if *at == last.hi.into() => {}
            _ => self.0.push(Entry::Root(root)),
        }
    }

    fn zero(&mut self, interval: Interval) {
        self.0.pop_if(|last| matches!(last, Entry::Root(root) if root.value.exact() == Some(&interval.lo.into())));
        match self.0.last_mut() {
            Some(Entry::Zero(last)) if last.hi == interval.lo => last.hi = interval.hi,
            _ => self.0.push(Entry::Zero(interval)),
        }
    }

    fn finish(self, point_on: impl Fn(Interval) -> f64, budget: &Budget) -> Result<Roots> {
        let (mut roots, count) = (Roots::default(), self.0.len());
        for (k, entry) in self.0.into_iter().enumerate() {
            budget.reached(0.9 + 0.1 * k as f64 / count as f64);
            match entry {
                Entry::Root(mut root) => {
                    roots.push(root.value.round(budget)?, Exact::Root(root.value), root.multiplicity, Kind::Unique)
                }
                Entry::Zero(interval) => {
                    let nearest = point_on(interval);
                    roots.push(
                        Rounded { lower: interval.lo, nearest, upper: interval.hi },
                        Exact::None,
                        0,
                        Kind::Continuum,
                    );
                }
            }
        }
        Ok(roots)
    }
}

pub(super) fn real_roots(f: &Function, interval: Interval, scratch: &mut Scratch, budget: &Budget) -> Result<Roots> {
    let mut listing = Listing::default();
    match &*f.body {
        Body::Spline(spline) => spline_roots(spline, interval, &mut listing, scratch, budget)?,
        _ => {
            let polynomial = f.piece(&[], &[Line::identity()], budget)?.numerators.remove(0);
            if polynomial.is_zero() {
                listing.zero(interval);
            } else {
                univariate::real_roots(polynomial, interval, None, Some(scratch), budget)?
                    .into_iter()
                    .for_each(|root| listing.root(root));
            }
        }
    }
    // Any point of a continuum will do, except a pole.
    let point_on = |zero: Interval| {
        let candidates = [0f64.clamp(zero.lo, zero.hi), zero.lo.midpoint(zero.hi), zero.lo, zero.hi];
        candidates.into_iter().find(|&x| f.values(&[x], budget).is_ok()).unwrap_or(candidates[0]) + 0.0
    };
    listing.finish(point_on, budget)
}

fn spline_roots(
    spline: &Spline,
    interval: Interval,
    listing: &mut Listing,
    scratch: &mut Scratch,
    budget: &Budget,
) -> Result<()> {
    let (axis, is_extrapolated) = (&spline.axes[0], spline.is_extrapolated(&[interval]));
    let spans = axis.spans_touching(interval);
    for (k, &span) in spans.iter().enumerate() {
        budget.spend(30 + 5 * axis.degree)?;
        let (hull, part) = (spline.control_hull(&[span], 0), axis.clip(span, interval));
        if hull == Interval::point(0.0) {
            // A zero span that only touches the interval leaves an isolated root in it.
            if part.lo < part.hi || interval.lo == interval.hi {
                listing.zero(part);
            } else {
                listing.root(Root { value: Algebraic::Exact(part.lo.into()), multiplicity: 0 });
            }
        } else if is_extrapolated || hull.lo <= 0.0 && 0.0 <= hull.hi {
            let patch = spline.patch(&[span], budget)?;
            let bernstein: Option<Vec<BigInt>> =
                (part == axis.span(span)).then(|| patch.points().map(|point| point[0].clone()).collect());
            let Piece { mut numerators, weight } =
                Piece::of_cell(spline, &[span], &patch, &[Line::identity()], budget)?;
            let found = budget.within(k, spans.len(), || {
                univariate::real_roots(numerators.remove(0), part, bernstein.as_deref(), Some(&mut *scratch), budget)
            })?;
            for mut root in found {
                if !(is_extrapolated && is_pole(&mut root, &weight, budget)?) {
                    listing.root(root);
                }
            }
        }
    }
    Ok(())
}

fn is_pole(root: &mut Root, weight: &Dense, budget: &Budget) -> Result<bool> {
    Ok(weight.degree() > 0 && root.value.sign_of(weight.copy(budget)?, budget)?.is_eq())
}
