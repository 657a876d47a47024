//! The winding number of a loop of splines about a point.
//!
//! The loop is cut into arcs, each of which stays in an open half-plane or quadrant about the point. Two arcs that meet
//! lie at most a quarter turn apart, so the turns between neighbours add up to the winding. Control points show the
//! half-plane nearly always; a span on which they do not is decided by its exact roots.

use super::boundary::{Event, events_of_span};
use super::continuity::require_continuous;
use super::polygon::turn_exactly;
use crate::budget::Budget;
use crate::error::{Error, Result, format_point, require, require_finite};
use crate::function::{Body, Function};
use crate::number::dyadic::Rounding;
use crate::number::interval::Interval;
use crate::number::rational::Rational;
use crate::poly::spline::Spline;
use crate::subdivision::Subdivision;
use crate::univariate::kernel::Scratch;

/// The parts of one span that are tried in doubles.
const MOST_PARTS: usize = 128;

/// The eighths of a turn so far, and the first and last direction.
#[derive(Clone, Copy, Default)]
struct Turning {
    eighths: i64,
    ends: Option<[i64; 2]>,
}

impl Turning {
    /// For the signs that both coordinates keep on the next arc, of which one may be 0 for unknown.
    fn pass(&mut self, [x, y]: [i32; 2]) {
        let direction = [[5, 4, 3], [6, 0, 2], [7, 0, 1]][(x + 1) as usize][(y + 1) as usize];
        let [first, last] = self.ends.unwrap_or([direction; 2]);
        self.eighths += (direction - last + 4).rem_euclid(8) - 4;
        self.ends = Some([first, direction]);
    }

    /// Returns false if the ranges show no sign.
    fn pass_within(&mut self, ranges: &[Interval], point: [f64; 2]) -> bool {
        let signs = [0, 1].map(|c| i32::from(ranges[c].lo > point[c]) - i32::from(ranges[c].hi < point[c]));
        (signs != [0; 2]).then(|| self.pass(signs)).is_some()
    }

    /// Unchanged if it returns false.
    fn pass_span(&mut self, curve: &Spline, span: usize, point: [f64; 2], budget: &Budget) -> Result<bool> {
        budget.spend(40 + 10 * curve.axes[0].degree)?;
        if self.pass_within(&[0, 1].map(|c| curve.control_hull(&[span], c)), point) {
            return Ok(true);
        }
        let mut sides = Subdivision::depth_first([curve.axes[0].span(span)], budget).at_most(MOST_PARTS);
        let mut turning = *self;
        while let Some(side) = sides.next()? {
            if sides.depth() == 0 || !turning.pass_within(&curve.enclose_part(&[span], &[side], budget)?, point) {
                let middle = side.lo.midpoint(side.hi);
                sides.split([Interval::new(side.lo, middle), Interval::new(middle, side.hi)]);
            }
        }
        *self = if sides.is_finished() { turning } else { *self };
        Ok(sides.is_finished())
    }
}

/// The first or last point of a curve, in doubles if it is a control point.
enum End {
    Plain([f64; 2]),
    Exact([Rational; 2]),
}

impl End {
    fn of(curve: &Spline, is_last: bool, budget: &Budget) -> Result<Self> {
        let axis = &curve.axes[0];
        let (t, span) = match axis.domain() {
            domain if is_last => (domain.hi, axis.span_before(domain.hi)),
            domain => (domain.lo, axis.span_at(domain.lo)),
        };
        let outer = if is_last {
            &axis.knots[span + 1..span + 1 + axis.degree]
        } else {
            &axis.knots[span + 1 - axis.degree..=span]
        };
        if outer.iter().all(|&knot| knot == t)
            && !matches!(curve.weights, crate::poly::spline::Weights::Premultiplied(_))
        {
            let k = if is_last { span } else { span - axis.degree };
            return Ok(Self::Plain([curve.points[2 * k], curve.points[2 * k + 1]]));
        }
        let patch = curve.patch(&[span], budget)?;
        let point = patch.points().nth(if is_last { axis.degree } else { 0 }).expect("a control point");
        let [x, y] = [0, 1].map(|c| Rational::new(point[c].clone(), point[2].clone(), budget));
        Ok(Self::Exact([x?, y?]))
    }

    fn exact(&self) -> [Rational; 2] {
        match self {
            Self::Plain(point) => point.map(Rational::from),
            Self::Exact(point) => point.clone(),
        }
    }
}

/// The straight line from the end of curve `k` to the start of the next, which must be no longer than `gap`.
fn bridge(ends: [&End; 2], k: usize, gap: f64, point: [f64; 2], turning: &mut Turning, budget: &Budget) -> Result<()> {
    if matches!(ends, [End::Plain(a), End::Plain(b)] if a == b) {
        return Ok(());
    }
    let [from, to] = ends.map(End::exact);
    let mut offsets = [[0.into(), 0.into()], [0.into(), 0.into()]];
    for c in 0..2 {
        let step = to[c].sub(&from[c], budget)?;
        let size = step.to_f64(if step.sign().is_lt() { Rounding::Down } else { Rounding::Up }, budget)?.abs();
        require!(
            size <= gap,
            "the loop is not closed: curve {k} ends {size:e} from where the next starts, and the gap allowed is {gap:e}"
        );
        for (offset, end) in offsets.iter_mut().zip([&from, &to]) {
            offset[c] = end[c].sub(&point[c].into(), budget)?;
        }
    }
    let [first, last] = offsets.each_ref().map(|offset| offset.each_ref().map(|x| x.sign() as i32));
    if first == [0; 2] || last == [0; 2] || first == last.map(|sign| -sign) && turn_exactly(&offsets, budget)?.is_eq() {
        return Err(Error::ZeroOnBoundary { point: point.to_vec() });
    }
    turning.pass(first);
    if first == last.map(|sign| -sign) {
        // From a quadrant to the opposite one, the line passes the point on the side that its turn tells.
        let side = turn_exactly(&offsets, budget)? as i32;
        turning.pass([-first[1] * side, first[0] * side]);
    }
    turning.pass(last);
    Ok(())
}

pub(crate) fn winding_number(
    curves: &[&Function],
    gap: f64,
    point: [f64; 2],
    scratch: &mut Scratch,
    budget: &Budget,
) -> Result<i32> {
    require_finite("point", &point)?;
    require!(gap >= 0.0, "the gap is {gap}; it must be 0 or more");
    require!(!curves.is_empty(), "a loop needs at least one curve");
    let mut ends = Vec::new();
    for (k, f) in curves.iter().enumerate() {
        let Some(curve) = (if let Body::Spline(curve) = &*f.body { Some(curve) } else { None })
            .filter(|_| f.names.len() == 1 && f.components() == 2)
        else {
            return Err(Error::Argument(format!(
                "curve {k} must be a Bezier or B-spline in the plane, but is {}",
                f.shape()
            )));
        };
        require_continuous(f, &[curve.axes[0].domain()], budget)?;
        budget.keep(400)?;
        ends.push((curve, End::of(curve, false, budget)?, End::of(curve, true, budget)?));
    }
    // An open loop is reported whatever the point is.
    let (mut turning, mut on_loop) = (Turning::default(), None);
    for (k, (f, (curve, _, last))) in curves.iter().zip(&ends).enumerate() {
        let axis = &curve.axes[0];
        for span in (axis.degree..axis.count()).filter(|&span| axis.knots[span] < axis.knots[span + 1]) {
            if on_loop.is_some() || turning.pass_span(curve, span, point, budget)? {
                continue;
            }
            match budget.scope(|| events_of_span(f, span, axis.span(span), point, scratch, budget)) {
                Err(Error::ZeroOnBoundary { .. }) => on_loop = Some(k),
                events => events?.iter().for_each(|event| {
                    if let Event::Sample(sample) = event {
                        turning.pass(sample.signs)
                    }
                }),
            }
        }
        match bridge([last, &ends[(k + 1) % ends.len()].1], k, gap, point, &mut turning, budget) {
            Err(Error::ZeroOnBoundary { .. }) => on_loop = Some(k),
            other => other?,
        }
    }
    if on_loop.is_some() {
        return Err(Error::ZeroOnBoundary { point: point.to_vec() });
    }
    let Some([first, last]) = turning.ends else { return Ok(0) };
    let eighths = turning.eighths + (first - last + 4).rem_euclid(8) - 4;
    i32::try_from(eighths / 8)
        .map_err(|_| Error::Limit(format!("the loop winds too often about {}", format_point(&point))))
}
