//! Many cells of a B-spline without weights, enclosed by their control points at once.

use super::patch::Local;
use super::surface::Sides;
use crate::number::UNIT_ROUNDOFF;
use crate::number::interval::Interval;
use crate::poly::spline::Spline;

fn around(range: Interval, error: f64) -> Interval {
    let error = error + f64::MIN_POSITIVE;
    if error.is_finite() { range + Interval::new(-error, error) } else { Interval::EVERYTHING }
}

/// On the cells from a first to a last span of each axis, about the centre of a box. Its value is left as its range.
///
/// A spline lies in the hull of its control points, and so does its derivative, whose control points are the
/// differences of neighbours times `p/(tᵢ₊ₚ₊₁ − tᵢ₊₁)`: four roundings. A parameter is itself a spline, with the means
/// of `p` knots as its control points. Their distances from the centre err by `p + 1` roundings of the largest, or of
/// the least normal number; and what is left of a control point without its linear part by four more.
pub(super) fn enclose(spline: &Spline, spans: [[usize; 2]; 2], sides: Sides) -> Local {
    let indices = [0, 1].map(|v| spans[v][0] - spline.axes[v].degree..spans[v][1] + 1);
    let knots = |v: usize, i: usize| &spline.axes[v].knots[i + 1..=i + spline.axes[v].degree];
    let (degrees, centre) = ([0, 1].map(|v| spline.axes[v].degree as f64), sides.map(|side| side.lo.midpoint(side.hi)));
    let places = [0, 1].map(|v| {
        Vec::from_iter(indices[v].clone().map(|i| knots(v, i).iter().map(|t| t - centre[v]).sum::<f64>() / degrees[v]))
    });
    let factors = [0, 1].map(|v| {
        let (all, p) = (&spline.axes[v].knots, spline.axes[v].degree);
        Vec::from_iter(
            indices[v].clone().skip(1).map(|i| (all[i] < all[i + p]).then(|| degrees[v] / (all[i + p] - all[i]))),
        )
    });
    let reach = [0, 1].map(|v| {
        let ends = [knots(v, indices[v].start)[0], spline.axes[v].knots[indices[v].end - 1 + spline.axes[v].degree]];
        (ends[0] - centre[v]).abs().max((ends[1] - centre[v]).abs()).max(f64::MIN_POSITIVE)
    });
    let (columns, [last_column, last_row]) = (spline.axes[0].count(), [0, 1].map(|v| places[v].len() - 1));
    let mut local = Local::within([Interval::EMPTY; 3]);
    for c in 0..3 {
        let at = |i: usize, j: usize| spline.points[3 * (indices[0].start + i + (indices[1].start + j) * columns) + c];
        let chords = [
            at(last_column, last_row / 2) - at(0, last_row / 2),
            at(last_column / 2, last_row) - at(last_column / 2, 0),
        ];
        let tangents = [0, 1].map(|v| chords[v] / (places[v][places[v].len() - 1] - places[v][0]));
        let (tangents, mut slopes) = (tangents.map(|x| if x.is_finite() { x } else { 0.0 }), [Interval::EMPTY; 2]);
        for (j, y) in places[1].iter().enumerate() {
            for (i, x) in places[0].iter().enumerate() {
                local.range[c].include(at(i, j));
                local.rest[c].include(at(i, j) - tangents[0] * x - tangents[1] * y);
                if let Some(Some(factor)) = factors[0].get(i) {
                    slopes[0].include((at(i + 1, j) - at(i, j)) * factor);
                }
                if let Some(Some(factor)) = factors[1].get(j) {
                    slopes[1].include((at(i, j + 1) - at(i, j)) * factor);
                }
            }
        }
        let size = local.range[c].size() + tangents[0].abs() * reach[0] + tangents[1].abs() * reach[1];
        local.rest[c] = around(local.rest[c], (degrees[0] + degrees[1] + 8.0) * UNIT_ROUNDOFF * size);
        for v in 0..2 {
            let is_finite = factors[v].iter().flatten().all(|factor| factor.is_normal());
            local.slopes[v][c] =
                around(slopes[v], if is_finite { 6.0 * UNIT_ROUNDOFF * slopes[v].size() } else { f64::INFINITY });
            local.tangents[v][c] = tangents[v];
        }
    }
    Local { value: local.range, ..local }
}
