//! Cells that are not decided, gathered into a few boxes.

use super::explore::Sides;
use super::newton::Cell;
use crate::budget::Budget;
use crate::error::Result;
use crate::number::enclosure::{Arithmetic, Elementary, Long};
use crate::number::interval::Interval;

/// What work was not enough for is one box, if it is not so few.
const FEW: usize = 8;

pub(super) fn touch<R: PartialOrd>(a: &[Interval<R>], b: &[Interval<R>]) -> bool {
    a.iter().zip(b).all(|(a, b)| a.lo <= b.hi && b.lo <= a.hi)
}

pub(super) fn holds<R: PartialOrd>(outer: &[Interval<R>], inner: &[Interval<R>]) -> bool {
    outer.iter().zip(inner).all(|(outer, inner)| outer.lo <= inner.lo && inner.hi <= outer.hi)
}

pub(super) fn hull<A: Arithmetic>(a: Cell<A>, b: Cell<A>) -> Cell<A> {
    a.into_iter().zip(b).map(|(a, b)| A::hull(a, b)).collect()
}

pub(super) fn in_doubles(sides: &Sides) -> Vec<Interval> {
    sides.iter().map(Long::in_doubles).collect()
}

/// Their hulls in a few stretches of the first variable, cut at the widest gaps.
pub(super) fn few<A: Arithmetic>(cells: impl Iterator<Item = Cell<A>>, budget: &Budget) -> Result<Vec<Sides>> {
    let mut hulls: Vec<Cell<A>> = Vec::new();
    let start = |cell: &Cell<A>| A::in_doubles(&cell[0]);
    for cell in cells {
        budget.spend(100 * FEW)?;
        hulls.insert(hulls.partition_point(|other| other[0].lo < cell[0].lo), cell);
        let gap = |&k: &usize| start(&hulls[k]).lo - start(&hulls[k - 1]).hi;
        if let Some(k) = (1..hulls.len()).min_by(|a, b| gap(a).total_cmp(&gap(b))).filter(|_| hulls.len() > FEW) {
            let later = hulls.remove(k);
            hulls[k - 1] = hull::<A>(std::mem::take(&mut hulls[k - 1]), later);
        }
    }
    Ok(hulls.iter().map(|sides| sides.iter().map(A::lengthened).collect()).collect())
}

/// Merges boxes that touch, and then the small ones that nearly do: rounding leaves gaps at the rim of a cluster.
pub(super) fn clusters<T>(
    boxes: Vec<(Sides, T)>,
    whole: &[Interval],
    merge: impl Fn(T, T) -> T + Copy,
    budget: &Budget,
) -> Result<Vec<(Sides, T)>> {
    let is_small = |(x, side): (&Interval, &Interval)| x.radius() <= side.radius().min(x.size().max(1.0)) / 256.0;
    let touching = gather(boxes, 0.0, merge, budget)?.into_iter();
    let (small, large): (Vec<_>, Vec<_>) =
        touching.partition(|(sides, _)| in_doubles(sides).iter().zip(whole).all(is_small));
    gather(gather(small, 2.0, merge, budget)?.into_iter().chain(large).collect(), 0.0, merge, budget)
}

/// Merges boxes, and what is known of them, until no two touch when each side is lengthened by `reach` times itself.
pub(super) fn gather<T>(
    mut boxes: Vec<(Sides, T)>,
    reach: f64,
    merge: impl Fn(T, T) -> T,
    budget: &Budget,
) -> Result<Vec<(Sides, T)>> {
    let at = Long::new(Long::MOST_BITS, budget);
    let halo = |sides: &Sides| -> Sides {
        let margin = |side| at.times(&at.sub(side, side), reach);
        sides.iter().map(|side| at.add(side, &margin(side))).collect()
    };
    loop {
        let count = boxes.len();
        budget.spend(500 * count)?;
        boxes.sort_by(|a, b| a.0[0].lo.cmp(&b.0[0].lo));
        let (mut passed, mut active) = (Vec::<(Sides, Sides, T)>::new(), Vec::<(Sides, Sides, T)>::new());
        for (mut sides, mut known) in boxes {
            let mut around = halo(&sides);
            passed.extend(active.extract_if(.., |other| other.1[0].hi < around[0].lo));
            loop {
                budget.spend(sides.len() * (2000 + 100 * active.len()))?;
                // A box that has grown reaches back to some that the sweep has passed.
                active.extend(std::iter::from_fn(|| passed.pop_if(|other| other.1[0].hi >= around[0].lo)));
                let before = active.len();
                for (other, _, first) in active.extract_if(.., |other| touch(&other.1, &around)) {
                    (sides, known) = (hull::<Long>(sides, other), merge(first, known));
                }
                if active.len() == before {
                    break;
                }
                around = halo(&sides);
            }
            active.push((sides, around, known));
        }
        let passed = Vec::from_iter(passed.into_iter().chain(active).map(|(sides, _, known)| (sides, known)));
        if passed.len() == count {
            return Ok(passed);
        }
        boxes = passed;
    }
}
