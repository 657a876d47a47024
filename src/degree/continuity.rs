//! A degree belongs to a continuous map. A spline may jump at a knot of full multiplicity, and a rational Bezier may
//! have a pole beyond its domain: both are ruled out here.

use num_traits::Zero;

use crate::budget::Budget;
use crate::error::{Error, Result, require};
use crate::function::{Body, Function};
use crate::number::dyadic::Dyadic;
use crate::number::interval::Interval;
use crate::poly::advance;
use crate::poly::multi::Multi;
use crate::poly::spline::Spline;
use crate::subdivision::Subdivision;

/// Splits after which a weight that nearly vanishes is left undecided.
const MOST_SPLITS: usize = 4096;

/// For a box with `lo < hi`.
pub(super) fn require_continuous(f: &Function, cell: &[Interval], budget: &Budget) -> Result<()> {
    let Body::Spline(spline) = &*f.body else { return Ok(()) };
    if spline.is_rational() && spline.is_extrapolated(cell) {
        require_no_pole(spline, cell, budget)?;
    }
    for (k, axis) in spline.axes.iter().enumerate() {
        // The spans on both sides share a control point, unless more than `degree` knots coincide.
        for pair in axis.spans_overlapping(cell[k]).windows(2).filter(|pair| pair[1] - pair[0] > axis.degree) {
            let mut across: Vec<Vec<usize>> =
                spline.axes.iter().zip(cell).map(|(axis, &side)| axis.spans_overlapping(side)).collect();
            across[k].truncate(1);
            let (knot, mut index) = (axis.knots[pair[1]], vec![0; cell.len()]);
            loop {
                let mut spans: Vec<usize> = across.iter().zip(&index).map(|(spans, &i)| spans[i]).collect();
                let [before, after] =
                    [pair[0], pair[1]].map(|span| (spans[k] = span, on_knot(spline, &spans, k, knot, budget)).1);
                let (before, after, w) = (before?, after?, spline.components);
                for c in 0..w {
                    require!(
                        before[c].mul(&after[w], budget)? == after[c].mul(&before[w], budget)?,
                        "the spline jumps at the knot {} = {knot:?}, and only a continuous map has a degree",
                        f.names[k]
                    );
                }
                if !advance(&mut index, |v| across[v].len()) {
                    break;
                }
            }
        }
    }
    Ok(())
}

/// The channels of a cell's polynomial where one variable has a given value, all times one positive number.
fn on_knot(spline: &Spline, spans: &[usize], axis: usize, knot: f64, budget: &Budget) -> Result<Vec<Multi>> {
    let mut ends = vec![[Dyadic::default(), 1.0.into()]; spans.len()];
    ends[axis] = [knot.into(), &Dyadic::from(knot) + &1.0.into()];
    let channels = spline.patch_over(spans, &ends, budget)?.to_power()?;
    channels.iter().map(|p| Multi::from_sparse(&p.fixed(axis, 0.0, budget)?, spans.len() - 1, budget)).collect()
}

fn require_no_pole(spline: &Spline, cell: &[Interval], budget: &Budget) -> Result<()> {
    let ends: Vec<_> = cell.iter().map(|side| [side.lo.into(), side.hi.into()]).collect();
    let whole = spline.patch_over(&spline.degrees(), &ends, budget)?;
    let sign = whole.first()[spline.components].sign();
    let undecided = "the weight of the rational Bezier may vanish in the box; inside [0, 1] it never does";
    let mut patches = Subdivision::depth_first([whole], budget).at_most(MOST_SPLITS);
    while let Some(patch) = patches.next()? {
        let has_pole = patch
            .corners()
            .map(|corner| &corner[spline.components])
            .any(|weight| weight.is_zero() || weight.sign() != sign);
        require!(
            !has_pole,
            "the weight of the rational Bezier vanishes in the box, and only a continuous map has a degree"
        );
        if patches.depth() == 2 * f64::MANTISSA_DIGITS as usize {
            return Err(Error::Undecided(undecided.into()));
        } else if !patch.is_pole_free() {
            patches.split(patch.halves(patches.depth() % cell.len())?);
        }
    }
    patches.is_finished().then_some(()).ok_or_else(|| Error::Undecided(undecided.into()))
}
