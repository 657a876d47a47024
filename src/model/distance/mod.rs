//! How near points, curves and surfaces come to each other: their nearest pairs, and their contacts within a distance.
//!
//! Both questions subdivide [nets](net) in double-doubles, since rounded data differ from what was designed only in
//! their last bits. The nearest pairs come from a [search], and the contacts from a [sweep] along the curve.

mod closest;
mod convex;
mod exact;
mod find;
mod level;
mod net;
mod part;
mod probe;
mod product;
mod quotient;
mod round;
mod sample;
mod search;
mod shape;
mod stretch;
mod sweep;
mod tensor;
#[cfg(test)]
mod tests;
mod ties;
mod track;
mod valley;

use std::array::from_fn;

use self::probe::Threshold;
use self::sample::Sides;
use self::search::Search;
use self::shape::{Shape, scaled};
use super::intersect::require_shape;
use crate::budget::Budget;
use crate::degree::Work;
use crate::error::{Result, require, require_finite};
use crate::function::data::Layout;
use crate::function::{Bounds, Function};
use crate::number::ball::{Ball, TINY};
use crate::number::interval::Interval;
use crate::solve::roots::{Entry, Exact, Kind, Roots};

/// The work that the intersection of two shapes that seem to touch may take.
const INTERSECTION_WORK: f64 = 5e8;

/// The least distance between two shapes, and where it is taken.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Closest {
    /// A lower and an upper bound, which are proven whatever the kinds of the entries.
    pub distance: [f64; 2],
    /// Boxes of parameters that hold every nearest pair. The kinds say of nearest pairs what they say of zeros.
    pub pairs: Roots,
    is_pinpointed: bool,
}

impl Closest {
    /// Whether it is proven where the nearest pairs are. Either [`Roots::is_proven`], or there is one entry, of the
    /// kind [`Kind::Exists`], and only the number of pairs in it is open: the bounds on the distance are tight, and no
    /// side of its box is wider than 2⁻⁴⁸ times the larger of 1 and the parameter's size.
    pub fn is_proven(&self) -> bool {
        self.is_pinpointed || self.pairs.is_proven()
    }
}

/// An entry, with two parameters for each shape.
struct Report {
    point: [f64; 4],
    sides: Sides,
    kind: Kind,
}

/// Keeps the parameters at these places.
fn roots(reports: Vec<Report>, places: &[usize]) -> Roots {
    let entry = |Report { point, sides, kind }| {
        let (point, enclosure) = places.iter().map(|&i| (point[i], sides[i])).unzip();
        Entry { point, enclosure, multiplicity: 0, kind, exact: Exact::None }
    };
    Roots::sorted(places.len(), reports.into_iter().map(entry).collect())
}

fn places(shapes: &[Shape; 2]) -> Vec<usize> {
    (0..4).filter(|i| i % 2 < shapes[i / 2].variables).collect()
}

/// The hulls of boxes that touch, until none do.
fn clusters(mut boxes: Vec<Sides>, budget: &Budget) -> Result<Vec<Sides>> {
    boxes.sort_by(|a, b| a[0].lo.total_cmp(&b[0].lo));
    let mut hulls: Vec<Sides> = Vec::new();
    for mut own in boxes {
        while let Some(k) = hulls.iter().rposition(|other| (0..4).all(|i| other[i].meets(own[i]))) {
            let other = hulls.remove(k);
            own = from_fn(|i| own[i].hull(other[i]));
        }
        budget.spend(20 + 4 * hulls.len())?;
        hulls.push(own);
    }
    Ok(hulls)
}

/// Two shapes within finite bounds, in a unit that none of their coordinates reaches. A curve without end is cut off
/// where it is farther from the other shape than one of its points is, and than the given distance.
fn shapes<'a>(
    functions: [&'a Function; 2],
    bounds: Bounds,
    distance: f64,
    budget: &'a Budget,
) -> Result<[Shape<'a>; 2]> {
    let [a, b] = functions;
    require_shape(a, "a")?;
    require_shape(b, "b")?;
    require!(a.components() == b.components(), "a is {}, and b is in another space: {}", a.shape(), b.shape());
    let [first, second] = bounds.split(a.names.len(), a.names.len() + b.names.len())?;
    let mut shapes = [Shape::new(a, &a.resolve(first)?, budget)?, Shape::new(b, &b.resolve(second)?, budget)?];
    for side in 0..2 {
        if !shapes[side].is_bounded() {
            require!(
                shapes[side].variables == 1 && shapes[1 - side].is_bounded(),
                "only one of the shapes may be without end, and only a curve: give finite lo and hi"
            );
            let size = shapes[1 - side].size(shapes[1 - side].bounds)?.max(shape::exponent_above(distance));
            shapes[side].cut_off(size)?;
        }
    }
    let exponent = shapes[0].size(shapes[0].bounds)?.max(shapes[1].size(shapes[1].bounds)?);
    shapes.iter_mut().for_each(|shape| shape.exponent = exponent);
    Ok(shapes)
}

impl Work<'_> {
    pub(crate) fn closest_points(&mut self, a: &Function, b: &Function, bounds: Bounds) -> Result<Closest> {
        let shapes = shapes([a, b], bounds, 0.0, self.budget)?;
        self.closest(&shapes, [a, b], &places(&shapes))
    }

    pub(crate) fn closest_to_point(&mut self, f: &Function, point: &[f64], bounds: Bounds) -> Result<Closest> {
        require_shape(f, "f")?;
        require!(
            point.len() == f.components(),
            "{} coordinates were given for a point beside {}",
            point.len(),
            f.shape()
        );
        require_finite("point", point)?;
        let sides = f.resolve(bounds)?;
        let point =
            Layout { degrees: &[0], knots: None, components: point.len() }.with_points(point, None, self.budget)?;
        let (lo, hi): (Vec<f64>, Vec<f64>) = sides.iter().map(|side| (side.lo, side.hi)).chain([(0.0, 0.0)]).unzip();
        let shapes = shapes([f, &point], Bounds::new(&lo, &hi), 0.0, self.budget)?;
        self.closest(&shapes, [f, &point], &[0, 1][..sides.len()])
    }

    fn closest(&mut self, shapes: &[Shape; 2], [a, b]: [&Function; 2], kept: &[usize]) -> Result<Closest> {
        let (budget, effort) = (self.budget, self.settings.effort);
        let mut search = Search::new(shapes, effort)?;
        let can_meet = kept.len() <= a.components() && shapes.iter().all(|shape| !shape.is_point());
        // Once the bounds are tight, it is plain whether the shapes touch.
        if can_meet && search.run(0.0, true)? {
            let side = |&i: &usize| shapes[i / 2].bounds[i % 2];
            let (lo, hi): (Vec<f64>, Vec<f64>) = kept.iter().map(side).map(|side| (side.lo, side.hi)).unzip();
            let meet = || budget.unreported(|| self.intersect(a, b, Bounds::new(&lo, &hi)));
            let pairs = budget.attempt((effort * INTERSECTION_WORK) as usize, meet)?;
            if let Some(pairs) = pairs.filter(|pairs| pairs.kinds().iter().any(|&kind| kind != Kind::Undecided)) {
                return Ok(Closest { distance: [0.0; 2], pairs, is_pinpointed: false });
            }
        }
        let (distance, reports) = closest::conclude(shapes, search, effort)?;
        let is_pinpointed = closest::is_pinpointed(shapes, distance, &reports);
        Ok(Closest { distance: [distance.lo, distance.hi], pairs: roots(reports, kept), is_pinpointed })
    }

    pub(crate) fn contacts(&mut self, a: &Function, b: &Function, distance: f64, bounds: Bounds) -> Result<Roots> {
        require!(
            distance > 0.0 && distance.is_finite(),
            "the distance is {distance}; it must be positive and finite: for 0, ask for the intersections"
        );
        let mut shapes = shapes([a, b], bounds, distance, self.budget)?;
        let mut kept = places(&shapes);
        require!(kept.len() < 4, "contacts need a curve, but a and b are both surfaces");
        if shapes[0].variables == 2 {
            shapes.reverse();
            kept = vec![2, 3, 0];
        }
        // No two points are 3.5 units apart.
        let near = scaled(Interval::point(distance), -shapes[0].exponent);
        let near = Interval::new(near.lo.clamp(0.0, 3.5), near.hi.min(3.5));
        let ball = Ball { radius: near.width() + TINY, ..near.lo.into() };
        let (threshold, effort) =
            (Threshold { given: distance, distance: near, square: ball * ball }, self.settings.effort);
        let runs = sweep::runs(&shapes, threshold, effort)?;
        Ok(roots(stretch::stretches(&shapes, runs, threshold, effort)?, &kept))
    }
}
