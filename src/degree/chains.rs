//! The recursion over faces, on cells and from signs alone (Sakkalis and Ligatsikas; Franek and Ratschan).
//!
//! Cover the boundary with closed cells, on each of which some component keeps a sign. The degree is that of the other
//! components on any part of the boundary where the first is positive, provided that the part holds all points at which
//! the first is positive and the others vanish. So: take the part that lies in a cell of the first component and in
//! none of a later one, take its boundary, and go on with the second. What is left at the end are signed points.
//!
//! Whether a piece is taken depends only on where it lies, so faces that two pieces share cancel in the final sum, and
//! need not be matched. A cell with a negative component meets none with that component positive, so it has no part in
//! any such point, and is not kept. Nothing is evaluated after the covering.

use std::rc::Rc;

use crate::budget::Budget;
use crate::error::Result;
use crate::function::ranges::Ranges;
use crate::number::interval::{Interval, halves};
use crate::number::power_of_two;
use crate::subdivision::Subdivision;

/// Where a side is split, unless samples are shared: not in the middle, where components often vanish.
const CUT: f64 = 0.4877;
/// No side is made shorter than this part of the box's, or this much shorter than the cell's longest.
const FINEST: f64 = power_of_two(-60);
const MOST_ASPECT: f64 = 64.0;

pub(super) enum Outcome {
    Degree(i32),
    /// No component shows a sign on this cell, and it is too small to split.
    Resists(Vec<Interval>),
    OutOfWork,
}

/// Cells, each with a component that is positive on it.
#[derive(Default)]
struct Labelled {
    sides: Vec<Interval>,
    labels: Vec<usize>,
}

/// Each face of a box that is open along some axes, with its orientation as a part of the boundary.
pub(super) fn faces(cell: &[Interval]) -> impl Iterator<Item = (usize, f64, i32)> {
    let open = cell.iter().enumerate().filter(|(_, side)| side.lo < side.hi).zip([1, -1].into_iter().cycle());
    open.flat_map(|((v, side), sign)| [(v, side.lo, -sign), (v, side.hi, sign)])
}

pub(super) fn face(cell: &[Interval], axis: usize, at: f64) -> Vec<Interval> {
    let mut face = cell.to_vec();
    face[axis] = Interval::point(at);
    face
}

/// How near some component is to having a sign: 2 if one has.
fn promise(ranges: &[Interval]) -> f64 {
    let of =
        |range: &Interval| if range.holds(0.0) { (range.lo.midpoint(range.hi) / range.radius()).abs() } else { 2.0 };
    ranges.iter().map(of).fold(0.0, f64::max)
}

/// The parts of a cell to try next; none if it is too small.
pub(super) fn parts(
    cell: Vec<Interval>,
    whole: &[Interval],
    ranges: &mut Ranges,
    budget: &Budget,
) -> Result<Vec<Vec<Interval>>> {
    let (n, part) = (cell.len(), |v: usize| cell[v].radius() / whole[v].radius());
    let mut open = Vec::from_iter((0..n).filter(|&v| cell[v].lo.next_up().next_up() < cell[v].hi && part(v) > FINEST));
    let longest = open.iter().map(|&v| cell[v].radius()).fold(0.0, f64::max);
    if let Some(reach) = ranges.sampler().filter(|sampler| sampler.is_lipschitz()).map(|sampler| sampler.reach) {
        // Only the longest side counts, and the last sample tells how short it must become. If that is
        // far, the sample may lie beside a zero.
        let most = [16.0, 8.0, 6.0, 4.0, 3.0].get(open.len().wrapping_sub(1)).unwrap_or(&2.0);
        let count = Some((longest / reach).ceil()).filter(|count| (2.0..=*most).contains(count)).unwrap_or(2.0);
        let slices = |v: usize| (0.999 * count * (cell[v].radius() / longest)).ceil() as usize;
        let mut parts = vec![cell.clone()];
        for &v in open.iter().filter(|&&v| slices(v) > 1).take(10) {
            budget.spend(30 * n * parts.len() * slices(v))?;
            let before = parts.len();
            for left in (2..=slices(v)).rev() {
                let uncut = parts.len() - before;
                let pairs: Vec<_> = parts.drain(uncut..).map(|part| halves(part, v, 1.0 / left as f64)).collect();
                parts.extend((0..2).flat_map(|k| pairs.iter().map(move |pair| pair[k].clone())));
            }
        }
        // Among the last few doubles, a cut may fall on an end.
        parts.retain(|part| open.iter().all(|&v| part[v].lo < part[v].hi));
        return Ok(if parts.len() == 1 { Vec::new() } else { parts });
    }
    open.sort_by(|&a, &b| part(b).total_cmp(&part(a)));
    let Some(&widest) = open.first() else { return Ok(Vec::new()) };
    if ranges.sampler().is_some_and(|sampler| !sampler.has_enclosure()) {
        return Ok(halves(cell, widest, 0.5).into());
    }
    // With many sides, halving them in turn would make too many cells, so each is tried.
    let mut best = (0.0, widest);
    for &v in open.iter().filter(|&&v| open.len() > 2 && part(v) * MOST_ASPECT > part(widest)) {
        let mut score = part(v) / part(widest) / 1024.0;
        for half in halves(cell.clone(), v, CUT) {
            score += ranges.on(&half, 0..n)?.map_or(0.0, |ranges| promise(&ranges));
        }
        best = if score > best.0 { (score, v) } else { best };
    }
    Ok(halves(cell, best.1, CUT).into())
}

/// For a map that is continuous on a finite box with `lo < hi`. The allowance is for the covering.
pub(super) fn degree(ranges: &mut Ranges, whole: &[Interval], allowance: usize, budget: &Budget) -> Result<Outcome> {
    budget.scope(|| {
        let (n, start, mut labelled) = (whole.len(), budget.spent(), Labelled::default());
        for (k, (axis, at, _)) in faces(whole).enumerate() {
            budget.reached(k as f64 / (2 * n) as f64);
            let mut cells = Subdivision::depth_first([face(whole, axis, at)], budget).holding(size_of_val(whole));
            while let Some(cell) = cells.next()? {
                if budget.spent() - start > allowance {
                    return Ok(Outcome::OutOfWork);
                }
                let values = ranges.on(&cell, 0..n)?.unwrap_or_default();
                if values.iter().any(|range| range.hi < 0.0) {
                    continue;
                }
                if let Some(label) = values.iter().rposition(|range| range.lo > 0.0) {
                    // A list that grows may double, and the count below lists each cell a few times.
                    budget.keep(2 * size_of_val(whole) + 48)?;
                    labelled.sides.extend(cell);
                    labelled.labels.push(label);
                    continue;
                }
                match parts(cell.clone(), whole, ranges, budget)? {
                    parts if parts.is_empty() => return Ok(Outcome::Resists(cell)),
                    parts => cells.split(parts),
                }
            }
        }
        labelled.count(whole, budget).map(Outcome::Degree)
    })
}

impl Labelled {
    fn count(&self, whole: &[Interval], budget: &Budget) -> Result<i32> {
        let (n, all) = (whole.len(), Rc::new(Vec::from_iter(0..self.labels.len())));
        let sides = |k: usize| &self.sides[k * n..][..n];
        // A piece, the component that it is for, its orientation, and cells among which are all that touch it.
        let first = faces(whole).map(|(v, x, sign)| (face(whole, v, x), 0, sign, all.clone()));
        let (mut pieces, mut total) = (Subdivision::depth_first(first, budget).holding(size_of_val(whole)), 0);
        while let Some((piece, level, sign, near)) = pieces.next()? {
            let (mut touching, mut is_present) = (Vec::new(), vec![false; n]);
            for part in near.chunks(1024) {
                budget.spend(100 + 3 * n * part.len())?;
                let touches =
                    |&k: &usize| self.labels[k] >= level && sides(k).iter().zip(&piece).all(|(a, b)| a.meets(*b));
                touching.extend(part.iter().copied().filter(touches));
            }
            touching.iter().for_each(|&k| is_present[self.labels[k]] = true);
            if is_present[level..].contains(&false) {
                continue;
            }
            let overlaps =
                |&k: &usize| sides(k).iter().zip(&piece).all(|(a, b)| b.lo == b.hi || a.lo < b.hi && b.lo < a.hi);
            let holds = |&k: &usize| sides(k).iter().zip(&piece).all(|(a, b)| a.contains(*b));
            let (own, later): (Vec<usize>, Vec<usize>) =
                touching.iter().copied().filter(overlaps).partition(|&k| self.labels[k] == level);
            if own.is_empty() || later.iter().any(holds) {
                continue;
            }
            let (touching, is_held) = (Rc::new(touching), own.iter().any(holds));
            if !(is_held && later.is_empty()) {
                let cutting = if is_held { later } else { [own, later].concat() };
                budget.spend(10 * n * cutting.len())?;
                let (axis, cut) = best_cut(&piece, cutting.iter().map(|&k| sides(k)));
                let [mut lower, mut upper] = [piece.clone(), piece];
                (lower[axis].hi, upper[axis].lo) = (cut, cut);
                pieces.split([lower, upper].map(|half| (half, level, sign, touching.clone())));
            } else if level + 1 == n {
                total += sign;
            } else {
                pieces.split(
                    faces(&piece).map(|(v, x, own)| (face(&piece, v, x), level + 1, sign * own, touching.clone())),
                );
            }
        }
        Ok(total)
    }
}

/// Of the cells' sides that pass through a piece nearest to its middle, the one that cuts fewest of them. Some cell
/// overlaps the piece without holding it.
fn best_cut<'c>(piece: &[Interval], cells: impl Iterator<Item = &'c [Interval]> + Clone) -> (usize, f64) {
    let along = |(v, side): (usize, &Interval)| {
        let ends = cells.clone().flat_map(|cell| [cell[v].lo, cell[v].hi]).filter(|&x| side.lo < x && x < side.hi);
        let distance = |x: &f64| (x / 2.0 - side.lo.midpoint(side.hi) / 2.0).abs();
        let cut = ends.min_by(|a, b| distance(a).total_cmp(&distance(b)))?;
        let [below, above] = [
            cells.clone().filter(|cell| cell[v].lo < cut).count(),
            cells.clone().filter(|cell| cell[v].hi > cut).count(),
        ];
        Some((below + above + below.max(above), v, cut))
    };
    let (_, axis, cut) =
        piece.iter().enumerate().filter_map(along).min_by_key(|found| found.0).expect("a side passes through");
    (axis, cut)
}
