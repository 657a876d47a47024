//! A line `x = α` with special points on it, and how the arcs on either side reach it.
//!
//! Each special point has a window in `y` that holds no other point of the line. The strip around the line is so thin
//! that the curve crosses no window's top or bottom in it. So the arcs that enter the strip through a window end at its
//! point, and the others pass the line in their order.

use super::fibre::Value;
use super::plane::{Shadow, Special};
use crate::algebra::point::Located;
use crate::budget::Budget;
use crate::error::Result;
use crate::number::dyadic::Dyadic;
use crate::number::ladder::{FIRST_BITS, with_more_bits};
use crate::number::power_of_two;
use crate::topology::tolerance::Tolerance;
use crate::univariate::algebraic::Algebraic;
use crate::univariate::kernel::Scratch;

/// A point of one shadow on the line.
pub(super) enum Item {
    Special(Box<Special>),
    /// With the index of its arc on the left, and on the right.
    Passing([usize; 2]),
}

/// All points of one shadow on the line, ascending.
pub(super) struct Column {
    pub items: Vec<Item>,
    /// For each arc on the left, its item; and for each on the right.
    pub ends: [Vec<usize>; 2],
    /// A guess at each arc on either side of the strip.
    guesses: [Vec<f64>; 2],
    /// For each item once it is located: its value, and bounds that hold no other.
    pub places: Vec<(Value, [Dyadic; 2])>,
}

/// For each root, the number of windows below it, and whether it is in the next.
fn slots(roots: &mut [Algebraic], specials: &[Special], budget: &Budget) -> Result<Vec<(usize, bool)>> {
    let (mut slots, mut below) = (Vec::new(), 0);
    for root in roots {
        let mut against = |k: usize, end: usize| {
            let bound = |special: &Special| root.compare(&mut Algebraic::Exact(special.window[end].clone()), budget);
            specials.get(k).map(bound).transpose()
        };
        while against(below, 1)?.is_some_and(|order| order.is_gt()) {
            below += 1;
        }
        slots.push((below, against(below, 0)?.is_some_and(|order| order.is_ge())));
    }
    Ok(slots)
}

impl Column {
    /// From the fibres on the two sides of the strip. Beyond an end of the box, one is empty.
    pub fn new(mut specials: Vec<Special>, [left, right]: [&mut [Algebraic]; 2], budget: &Budget) -> Result<Self> {
        specials.sort_by(|a, b| a.window.cmp(&b.window));
        let slots = [slots(left, &specials, budget)?, slots(right, &specials, budget)?];
        let passing = slots.each_ref().map(|slots| Vec::from_iter((0..slots.len()).filter(|&k| !slots[k].1)));
        let gaps = [0, 1].map(|side| Vec::from_iter(passing[side].iter().map(|&k| slots[side][k].0)));
        assert_eq!(gaps[0], gaps[1], "an arc passes a line on which it has no special point");
        let ends = slots.each_ref().map(|slots| {
            let mut passed = 0;
            let item = |&(below, is_inside): &(usize, bool)| {
                passed += usize::from(!is_inside);
                below + passed - usize::from(!is_inside)
            };
            slots.iter().map(item).collect()
        });
        let (mut items, mut next) = (Vec::new(), 0);
        for (gap, special) in specials.into_iter().map(Some).chain([None]).enumerate() {
            while gaps[0].get(next) == Some(&gap) {
                items.push(Item::Passing([passing[0][next], passing[1][next]]));
                next += 1;
            }
            items.extend(special.map(|special| Item::Special(special.into())));
        }
        let guess = |root: &mut Algebraic| {
            root.refine(24, -1074, budget)?;
            Ok(Value::between(root.bounds().0, root.bounds().1).at)
        };
        let guesses =
            [left.iter_mut().map(guess).collect::<Result<_>>()?, right.iter_mut().map(guess).collect::<Result<_>>()?];
        Ok(Self { items, ends, guesses, places: Vec::new() })
    }

    fn passing(&self) -> impl Iterator<Item = (usize, [usize; 2])> {
        self.items.iter().enumerate().filter_map(|(k, item)| match item {
            Item::Passing(arcs) => Some((k, *arcs)),
            Item::Special(_) => None,
        })
    }

    /// Takes the places of the passing items, if each is apart from its neighbours. Since each holds a point of the
    /// line, and there are no more points than items, it then holds its own.
    fn settle(&mut self, passing: Vec<(Value, [Dyadic; 2])>, tolerance: Tolerance, budget: &Budget) -> Result<bool> {
        let (mut passing, mut places) = (passing.into_iter(), Vec::new());
        // Enclosures are no narrower than `2^(−2·bits)`.
        let bits = if tolerance.accuracy(0.0) > power_of_two(-250) { FIRST_BITS } else { 5 * FIRST_BITS };
        for item in &mut self.items {
            places.push(match item {
                Item::Passing(_) => passing.next().expect("one for each"),
                Item::Special(special) => match &mut special.y {
                    Some(y) => (Value::of(y, budget)?, special.window.clone()),
                    None => {
                        let [lo, hi] = special.point.enclose(bits, budget)?[1].bounds();
                        (Value::between(&lo, &hi), special.window.clone())
                    }
                },
            });
        }
        let is_apart = |k: usize| k == 0 || k == places.len() || places[k - 1].1[1] < places[k].1[0];
        let is_settled = self.passing().all(|(k, _)| {
            let Value { at, near } = places[k].0;
            is_apart(k) && is_apart(k + 1) && near.width() <= tolerance.accuracy(at)
        });
        if is_settled {
            self.places = places;
        }
        Ok(is_settled)
    }

    /// Finds the places. A passing arc is monotone in the strip, so it crosses the line between its values on any two
    /// lines beside it.
    pub fn locate(
        &mut self,
        shadow: &Shadow,
        (x, strip): (&mut Algebraic, &[Dyadic; 2]),
        tolerance: Tolerance,
        scratch: &mut Scratch,
        budget: &Budget,
    ) -> Result<()> {
        if self.places.len() == self.items.len() {
            return Ok(());
        }
        let guess = |(k, [left, right]): (usize, [usize; 2])| {
            (
                shadow.side_of(k, self.items.len()),
                self.guesses[0][left].midpoint(self.guesses[1][right]),
                shadow.cell[1],
            )
        };
        let guesses = Vec::from_iter(self.passing().map(guess));
        x.refine(100, -1100, budget)?;
        if let Some(values) = shadow.near(x.bounds(), &guesses, tolerance, budget)? {
            let place = |value: Value| (value, [value.near.lo.into(), value.near.hi.into()]);
            if self.settle(values.into_iter().map(place).collect(), tolerance, budget)? {
                return Ok(());
            }
        }
        with_more_bits(64, |bits| {
            let bits = bits as i64;
            let step = Dyadic::power_of_two((&strip[1] - &strip[0]).top() - bits);
            x.refine(2 * bits as u64 + (x.bounds().1.top() - step.top()).max(0) as u64, step.top(), budget)?;
            let short = |x: &Dyadic, units: i32| Dyadic::new(x.in_units(step.exponent) + units, step.exponent);
            let lines = [short(x.bounds().0, -1).max(strip[0].clone()), short(x.bounds().1, 2).min(strip[1].clone())];
            let mut fibre = |x: &Dyadic| shadow.sections[1].roots(x, shadow.cell[1], scratch, budget);
            let (mut fibres, mut places) = ([fibre(&lines[0])?, fibre(&lines[1])?], Vec::new());
            for (_, arcs) in self.passing() {
                (0..2).try_for_each(|side| fibres[side][arcs[side]].refine(bits as u64, -2 * bits, budget))?;
                let ((a, b), (c, d)) = (fibres[0][arcs[0]].bounds(), fibres[1][arcs[1]].bounds());
                places.push((Value::between(a.min(c), b.max(d)), [a.min(c).clone(), b.max(d).clone()]));
            }
            Ok(self.settle(places, tolerance, budget)?.then_some(()))
        })
    }

    /// The item that a coordinate of a point is, given that it is one. They must have been located.
    pub fn identify(&self, point: &mut impl Located, variable: usize, budget: &Budget) -> Result<usize> {
        with_more_bits(FIRST_BITS, |bits| {
            let [lo, hi] = point.enclose(bits, budget)?[variable].bounds();
            let mut near = (0..self.places.len()).filter(|&k| self.places[k].1[0] <= hi && lo <= self.places[k].1[1]);
            let first = near.next().expect("the point is on the shadow");
            Ok(near.next().is_none().then_some(first))
        })
    }
}
