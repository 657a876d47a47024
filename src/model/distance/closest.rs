//! From the finds of a search to what is proven of the nearest pairs.

use super::find::{Find, Proof};
use super::level::Level;
use super::sample::{Sides, centre};
use super::search::Search;
use super::shape::{Shape, scaled};
use super::{Report, clusters, ties, valley};
use crate::budget::{Budget, UNLIMITED};
use crate::error::Result;
use crate::number::dyadic::{Dyadic, Rounding};
use crate::number::interval::Interval;
use crate::number::power_of_two;
use crate::solve::roots::Kind;
use crate::univariate::algebraic::Algebraic;

/// The work that each exact stage may take, unless there is only one parameter, of at most this degree.
const EXACT_WORK: f64 = 5e8;
const EASY_DEGREE: usize = 12;
/// A valley is first looked for after this part of the search's patience.
const HASTE: f64 = 1.0 / 16.0;
/// Nearest pairs need not be counted if their parameters agree within this part.
const PINPOINT: f64 = power_of_two(-48);

/// Ends a search. Gives bounds on the distance, in the caller's units, and the entries.
pub(super) fn conclude(shapes: &[Shape; 2], mut search: Search, effort: f64) -> Result<(Interval, Vec<Report>)> {
    let budget = shapes[0].budget;
    let is_easy = search.is_on_line && shapes.iter().flat_map(|shape| shape.degrees).all(|n| n <= EASY_DEGREE);
    let allowance = if is_easy { UNLIMITED } else { (effort * EXACT_WORK) as usize };
    for haste in [HASTE, 1.0] {
        search.run(haste, false)?;
        if let Some(boxes) = search.unsettled()?
            && let Some(Some((value, report))) = budget.attempt(allowance, || valley::settle(shapes, &boxes))?
        {
            return Ok((root(&mut Algebraic::rational(&value, budget)?, budget)?, vec![report]));
        }
    }
    let (mut finds, best) = search.finish()?;
    ties::drop_covered(shapes, &mut finds)?;
    let are_settled = !finds.iter().any(|find| matches!(find.proof, Proof::None));
    if are_settled && finds.len() > 1 && finds.iter().any(|find| matches!(find.proof, Proof::Convex { .. })) {
        budget.attempt(allowance, || ties::drop_farther(shapes, &mut finds))?;
    }
    let lower = finds.iter().fold(best.upper(), |lower: Level, find| lower.min(find.lower));
    let distance = scaled(Interval::new(lower.root_below(), best.upper().root_above()), shapes[0].exponent);
    let distance = Interval::new(distance.lo.max(0.0), distance.hi);
    if are_settled {
        if let Some(Some(reports)) = budget.attempt(allowance, || ties::settle(shapes, &mut finds))? {
            return Ok((distance, reports));
        }
        budget.attempt(allowance, || finds.iter_mut().try_for_each(|find| find.sharpen(shapes)))?;
    }
    let least = budget.attempt(allowance, || keep_least(&mut finds, budget))?.flatten();
    if let Some(mut least) = least
        && finds.iter_mut().all(|find| find.value().is_some())
    {
        return Ok((root(&mut least, budget)?.meet(distance), exact_reports(finds, budget)?));
    } else if let [only] = &finds[..]
        && let Some(report) = only.report()
    {
        return Ok((distance, vec![report]));
    }
    let boxes = clusters(finds.iter().map(|find| find.sides).collect(), budget)?;
    let kind = if boxes.len() == 1 { Kind::Exists } else { Kind::Undecided };
    let report = |sides: Sides| {
        let known = finds.iter().filter_map(Find::report).map(|report| report.point);
        let inside = [best.point()].into_iter().chain(known).find(|point| (0..4).all(|i| sides[i].holds(point[i])));
        budget.spend(10 * finds.len())?;
        Ok(Report { point: inside.unwrap_or(centre(&sides).map(|x| x.head)), sides, kind })
    };
    Ok((distance, boxes.into_iter().map(report).collect::<Result<_>>()?))
}

/// Whether the only entry has nearest pairs that doubles hardly tell apart, and the bounds on the distance are tight.
pub(super) fn is_pinpointed(shapes: &[Shape; 2], distance: Interval, reports: &[Report]) -> bool {
    let [Report { sides, kind: Kind::Exists, .. }] = reports else { return false };
    let unit = |i: usize| shapes[i / 2].bounds[i % 2].width().min(1.0);
    (0..4).all(|i| sides[i].width() <= PINPOINT * sides[i].size().max(unit(i)))
        && scaled(distance, -shapes[0].exponent).width() <= PINPOINT
}

/// The least of the values that are known exactly. Finds with greater ones are dropped.
fn keep_least(finds: &mut Vec<Find>, budget: &Budget) -> Result<Option<Algebraic>> {
    let (mut least, mut first, mut is_greater) = (None::<Algebraic>, 0, vec![false; finds.len()]);
    for (k, value) in finds.iter_mut().enumerate().filter_map(|(k, find)| Some((k, find.value()?))) {
        match least.as_mut().map(|least| value.compare(least, budget)).transpose()? {
            Some(order) if order.is_ge() => is_greater[k] = order.is_gt(),
            _ => (least, first) = (Some(value.clone()), k),
        }
    }
    let mut index = 0..;
    finds.retain_mut(|find| index.next().is_some_and(|k| find.value().is_none() || k >= first && !is_greater[k]));
    Ok(least)
}

/// Bounds on a square root, which are equal if it is a double.
fn root(square: &mut Algebraic, budget: &Budget) -> Result<Interval> {
    square.refine(60, i64::MIN, budget)?;
    let (lo, hi) = square.bounds();
    let half = if hi.is_zero() { 0 } else { hi.top() / 2 };
    let [lo, hi] = [(lo, Rounding::Down), (hi, Rounding::Up)].map(|(x, way)| x.clone().shifted(-2 * half).to_f64(way));
    let bounds = Interval::new(lo.max(0.0).sqrt().next_down().max(0.0), hi.sqrt().next_up());
    for x in std::iter::successors(Some(bounds.lo), |x| Some(x.next_up())).take(8).filter(|&x| x <= bounds.hi) {
        let exact = Dyadic::from(x).shifted(half);
        if square.compare(&mut Algebraic::Exact(exact.mul(&exact, budget)?), budget)?.is_eq() {
            return Ok(scaled(Interval::point(x), half));
        }
    }
    Ok(scaled(bounds, half).meet(Interval::new(0.0, f64::INFINITY)))
}

/// For finds that all have the least value. Faces that touch are one continuum, and their points are not listed again.
fn exact_reports(finds: Vec<Find>, budget: &Budget) -> Result<Vec<Report>> {
    let faces =
        Vec::from_iter(finds.iter().filter(|find| matches!(find.proof, Proof::Level { .. })).map(|find| find.sides));
    let mut reports = Vec::new();
    for sides in clusters(faces.clone(), budget)? {
        budget.spend(10 * faces.len())?;
        let corners = faces.iter().map(|face| face.map(|side| side.lo));
        let inside = corners.filter(|point| (0..4).all(|i| sides[i].holds(point[i])));
        let point = inside.reduce(|a, b| if b < a { b } else { a }).expect("a cluster has a face");
        reports.push(Report { point, sides, kind: Kind::Continuum });
    }
    let mut points: Vec<(Report, Box<[Algebraic; 4]>)> = Vec::new();
    'finds: for find in finds {
        let Proof::Point { mut at, .. } = find.proof else { continue };
        let [a, b, c, d] = at.each_mut().map(|x| x.round(budget));
        let rounded = [a?, b?, c?, d?];
        let sides = rounded.map(|x| Interval::new(x.lower, x.upper));
        budget.spend(10 * (faces.len() + points.len()))?;
        for (_, other) in points.iter_mut().filter(|(report, _)| report.sides == sides) {
            let orders = at.iter_mut().zip(other.iter_mut()).map(|(x, y)| x.compare(y, budget));
            if orders.collect::<Result<Vec<_>>>()?.iter().all(|order| order.is_eq()) {
                continue 'finds;
            }
        }
        if !faces.iter().any(|face| (0..4).all(|i| face[i].contains(sides[i]))) {
            points.push((Report { point: rounded.map(|x| x.nearest), sides, kind: Kind::Unique }, at));
        }
    }
    Ok(reports.into_iter().chain(points.into_iter().map(|(report, _)| report)).collect())
}
