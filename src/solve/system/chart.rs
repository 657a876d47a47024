//! Local coordinates in which a piece, or a part of it that reaches to infinity, is a bounded box.

use crate::number::ball::Ball;
use crate::number::interval::Interval;
use crate::number::power_of_two;
use crate::poly::sparse::Monomial;

/// A side that reaches from below `NEAR` to beyond `FAR` is searched as if it had no end.
const NEAR: f64 = power_of_two(20);
const FAR: f64 = power_of_two(32);
/// The most unbounded variables that each get a line at infinity of their own.
const MOST_SEPARATE: usize = 8;

/// How a variable `x` depends on the local `y`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Axis {
    Plain,
    /// `origin + scale·y`, and the scale is a power of two.
    Shifted {
        origin: f64,
        scale: f64,
    },
    /// `1/y`.
    Inverted,
    /// `y` times the `x` of an inverted axis.
    Ratio(usize),
}

#[derive(Clone, Debug)]
pub(super) struct Chart {
    pub axes: Vec<Axis>,
    /// Boxes in local coordinates, each side of which is longer than a point.
    pub cells: Vec<Vec<Interval>>,
}

/// What the maps need of a number.
pub(super) trait Enclosure: Copy + std::ops::Add<Output = Self> + std::ops::Mul<Output = Self> {
    fn exactly(x: f64) -> Self;
    fn inverse(self) -> Self;
}

impl Enclosure for Interval {
    fn exactly(x: f64) -> Self {
        Self::point(x)
    }

    fn inverse(self) -> Self {
        // The local zero stands for no point, so a side that ends there keeps its sign.
        match (self.lo == 0.0, self.hi == 0.0) {
            (true, false) => Self::new((1.0 / self.hi).next_down(), f64::INFINITY),
            (false, true) => Self::new(f64::NEG_INFINITY, (1.0 / self.lo).next_up()),
            _ => self.reciprocal(),
        }
    }
}

impl Enclosure for Ball {
    fn exactly(x: f64) -> Self {
        x.into()
    }

    fn inverse(self) -> Self {
        self.reciprocal()
    }
}

/// A side that is a point, or nearly, is given some room: the equations must be seen to change along it.
fn padded(side: Interval) -> Interval {
    let room = power_of_two(-30) * if side.size() == 0.0 { 1.0 } else { side.size().max(power_of_two(-900)) };
    if side.width() >= room {
        side
    } else {
        Interval::new((side.lo - room).max(f64::MIN), (side.hi + room).min(f64::MAX))
    }
}

fn opened(side: Interval) -> Interval {
    let lo = if side.lo < -FAR && side.hi > -NEAR { f64::NEG_INFINITY } else { side.lo };
    Interval::new(lo, if side.hi > FAR && side.lo < NEAR { f64::INFINITY } else { side.hi })
}

pub(super) fn is_bounded(cell: &[Interval]) -> bool {
    cell.iter().all(|&side| opened(side).is_bounded())
}

impl Chart {
    /// For a bounded box, with its middle as the origin. `None` if it is too small or too large for a scale.
    pub fn centred(cell: &[Interval]) -> Option<Self> {
        let axis = |side: &Interval| {
            let scale = f64::from_bits(padded(*side).width().to_bits() & 0x7ff << 52);
            let origin = side.lo.midpoint(side.hi);
            (power_of_two(-1000)..power_of_two(1000)).contains(&scale).then_some(Axis::Shifted { origin, scale })
        };
        let mut chart = Self { axes: cell.iter().map(axis).collect::<Option<_>>()?, cells: Vec::new() };
        chart.cells.push(chart.to_local(&cell.iter().map(|&side| padded(side)).collect::<Vec<_>>()));
        Some(chart)
    }

    /// Charts that cover a box: its middle, and the parts in which some variable is large. Those variables share one
    /// hyperplane at infinity, or each have their own if they `are_separate`; a system that is dense in the one sense
    /// or the other then has no zeros at infinity. `None` if the finite bounds are too large for that.
    pub fn covering(cell: &[Interval], are_separate: bool) -> Option<Vec<Self>> {
        let cell: Vec<Interval> = cell.iter().map(|&side| opened(side)).collect();
        let open: Vec<usize> = (0..cell.len()).filter(|&v| !cell[v].is_bounded()).collect();
        let ends = open.iter().flat_map(|&v| [cell[v].lo, cell[v].hi]).filter(|end| end.is_finite());
        let reach = f64::from_bits(ends.fold(1.0, |size, end| end.abs().max(size)).to_bits() & 0x7ff << 52) * 4.0;
        if reach > power_of_two(500) {
            return None;
        }
        let middle =
            |side: &Interval| padded(if side.is_bounded() { *side } else { side.meet(Interval::new(-reach, reach)) });
        let mut charts =
            vec![Self { axes: vec![Axis::Plain; cell.len()], cells: vec![cell.iter().map(middle).collect()] }];
        let size = if are_separate && open.len() <= MOST_SEPARATE { 1 } else { open.len().max(1) };
        for group in open.chunks(size) {
            let outer = charts.iter().flat_map(|chart| group.iter().map(|&v| chart.beyond(&cell, group, v, reach)));
            charts.extend(outer.collect::<Vec<_>>());
        }
        Some(charts)
    }

    /// The part of the box in which `pivot` is the largest of a group of variables, and is at least `reach` in size.
    fn beyond(&self, cell: &[Interval], group: &[usize], pivot: usize, reach: f64) -> Self {
        let mut chart = Self { axes: self.axes.clone(), cells: Vec::new() };
        group.iter().for_each(|&v| chart.axes[v] = if v == pivot { Axis::Inverted } else { Axis::Ratio(pivot) });
        for end in [cell[pivot].lo, cell[pivot].hi].into_iter().filter(|end| end.is_infinite()) {
            let oriented = |side: Interval| if end < 0.0 { -side } else { side };
            for mut sides in self.cells.iter().cloned() {
                for &v in group {
                    // An end that underflows here is replaced by a larger one.
                    let over = |end: f64| if end > 0.0 { (end / reach).clamp(power_of_two(-100), 1.0) } else { 0.0 };
                    sides[v] = oriented(Interval::new(-over(-cell[v].lo), over(cell[v].hi)));
                }
                sides[pivot] = oriented(Interval::new(0.0, 1.0 / reach));
                chart.cells.push(sides);
            }
        }
        chart
    }

    pub fn to_global<T: Enclosure>(&self, y: &[T]) -> Vec<T> {
        let coordinate = |(axis, &own): (&Axis, &T)| match *axis {
            Axis::Plain => own,
            Axis::Shifted { origin, scale } => T::exactly(origin) + T::exactly(scale) * own,
            Axis::Inverted => own.inverse(),
            Axis::Ratio(pivot) => own * y[pivot].inverse(),
        };
        self.axes.iter().zip(y).map(coordinate).collect()
    }

    /// A side that holds zero where the chart inverts it gives everything.
    pub fn to_local(&self, x: &[Interval]) -> Vec<Interval> {
        let coordinate = |(axis, &own): (&Axis, &Interval)| match *axis {
            Axis::Plain => own,
            Axis::Shifted { origin, scale } => (own + Interval::point(-origin)) * Interval::point(1.0 / scale),
            Axis::Inverted => own.reciprocal(),
            Axis::Ratio(pivot) => own * x[pivot].reciprocal(),
        };
        self.axes.iter().zip(x).map(coordinate).collect()
    }

    pub fn is_projective(&self) -> bool {
        self.axes.contains(&Axis::Inverted)
    }

    /// The monomials of one equation in the local variables, after it has been multiplied by the least power of each
    /// inverted one that leaves a polynomial.
    pub fn monomials<'a>(&self, monomials: impl Iterator<Item = &'a Monomial> + Clone) -> Vec<Monomial> {
        let pivots: Vec<usize> = (0..self.axes.len()).filter(|&v| self.axes[v] == Axis::Inverted).collect();
        let degree = |monomial: &Monomial, pivot: usize| -> u32 {
            let group =
                monomial.iter().filter(|&&(v, _)| v as usize == pivot || self.axes[v as usize] == Axis::Ratio(pivot));
            group.fold(0, |sum, &(_, e)| sum.checked_add(e).expect("the caller has checked the total degree"))
        };
        let highest = |&pivot: &usize| monomials.clone().map(|monomial| degree(monomial, pivot)).max().unwrap_or(0);
        let highest: Vec<u32> = pivots.iter().map(highest).collect();
        let local = |monomial: &Monomial| {
            let kept = monomial.iter().copied().filter(|&(v, _)| self.axes[v as usize] != Axis::Inverted);
            let filling =
                pivots.iter().zip(&highest).map(|(&pivot, top)| (pivot as u32, top - degree(monomial, pivot)));
            let mut local: Monomial = kept.chain(filling.filter(|&(_, e)| e > 0)).collect();
            local.sort_unstable();
            local
        };
        monomials.map(local).collect()
    }
}

#[cfg(test)]
mod tests {
    use num_traits::Zero;

    use super::*;
    use crate::testing::{encloses, exact, seeded};

    #[test]
    fn charts_cover_their_box_and_the_image_of_a_cell_holds_its_points() {
        seeded(200, |random| {
            let size = |random: &mut crate::testing::Random| random.uniform() * [1.0, 1e-320, 1e9][random.below(3)];
            let lo = [(); 2].map(|()| size(random));
            let x = lo.map(|lo| lo + [0.0, size(random).abs(), 1e3 * lo.abs()][random.below(3)]);
            let charts = Chart::covering(&lo.map(|lo| Interval::new(lo, f64::INFINITY)), random.below(2) == 0).unwrap();
            let holds = |chart: &Chart| {
                let local = |v: usize| match chart.axes[v] {
                    Axis::Inverted => (!x[v].is_zero()).then(|| exact(x[v]).recip()),
                    Axis::Ratio(pivot) => (!x[pivot].is_zero()).then(|| exact(x[v]) / exact(x[pivot])),
                    _ => Some(exact(x[v])),
                };
                chart.cells.iter().any(|cell| (0..2).all(|v| local(v).is_some_and(|y| encloses(cell[v], &y))))
            };
            assert!(charts.iter().any(holds));
            let y = random.uniform();
            assert!(encloses(Interval::point(0.0).hull(Interval::point(y)).inverse(), &exact(y).recip()));
        });
    }
}
