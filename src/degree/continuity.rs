//! A degree belongs to a continuous map. A spline may jump at a knot of full multiplicity, and a rational Bezier may
//! have a pole beyond its domain: both are ruled out here.

use num_traits::Zero;

use crate::budget::Budget;
use crate::error::{Error, Result, require};
use crate::function::{Body, Function};
use crate::number::interval::Interval;
use crate::poly::dense::Line;
use crate::poly::spline::Spline;

/// Splits after which a weight that nearly vanishes is left undecided.
const MOST_SPLITS: usize = 4096;

/// For a box of one or two dimensions with `lo < hi`.
pub(super) fn require_continuous(f: &Function, cell: &[Interval], budget: &Budget) -> Result<()> {
    let Body::Spline(spline) = &*f.body else { return Ok(()) };
    if spline.is_rational() && spline.is_extrapolated(cell) {
        require_no_pole(spline, cell, budget)?;
    }
    for (k, axis) in spline.axes.iter().enumerate() {
        let across = if cell.len() == 2 { spline.axes[1 - k].spans_overlapping(cell[1 - k]) } else { vec![0] };
        // The spans on both sides share a control point, unless more than `degree` knots coincide.
        for pair in axis.spans_overlapping(cell[k]).windows(2).filter(|pair| pair[1] - pair[0] > axis.degree) {
            let knot = axis.knots[pair[1]];
            let mut line = vec![Line::identity(); cell.len()];
            line[k] = Line::new(&knot.into(), &0.into(), budget)?;
            for &other in &across {
                let side = |span: usize| {
                    f.piece(&if k == 0 { [span, other] } else { [other, span] }[..cell.len()], &line, budget)
                };
                let (before, after) = (side(pair[0])?, side(pair[1])?);
                for (a, b) in before.numerators.iter().zip(&after.numerators) {
                    let agree = a.mul(&after.weight, budget)? == b.mul(&before.weight, budget)?;
                    require!(
                        agree,
                        "the spline jumps at the knot {} = {knot:?}, and only a continuous map has a degree",
                        f.names[k]
                    );
                }
            }
        }
    }
    Ok(())
}

fn require_no_pole(spline: &Spline, cell: &[Interval], budget: &Budget) -> Result<()> {
    let ends: Vec<_> = cell.iter().map(|side| [side.lo.into(), side.hi.into()]).collect();
    let whole = spline.patch_over(&spline.degrees(), &ends, budget)?;
    let sign = whole.first()[spline.components].sign();
    let mut patches = vec![(whole, 0)];
    for _ in 0..MOST_SPLITS {
        let Some((patch, depth)) = patches.pop() else { return Ok(()) };
        let has_pole = patch
            .corners()
            .map(|corner| &corner[spline.components])
            .any(|weight| weight.is_zero() || weight.sign() != sign);
        require!(
            !has_pole,
            "the weight of the rational Bezier vanishes in the box, and only a continuous map has a degree"
        );
        if depth == 2 * f64::MANTISSA_DIGITS as usize {
            break;
        }
        if !patch.is_pole_free() {
            patches.extend(patch.halves(depth % cell.len())?.map(|half| (half, depth + 1)));
        }
    }
    Err(Error::Undecided("the weight of the rational Bezier may vanish in the box; inside [0, 1] it never does".into()))
}
