//! The roots of an analytic function in a rectangle, by the degree on its boundary and bisection (Mourrain, Vrahatis
//! and Yakoubsohn, algorithm 3.2).
//!
//! A side is cut into pieces on each of which the values stay in one of four half planes. Neighbouring pieces share a
//! value, so their half planes are a quarter turn apart at most, and these turns add up to the degree. Both halves of a
//! cell reuse its sides and share the cut, which is moved if it meets a root. Newton's method skips most of the levels.

use crate::budget::Budget;
use crate::error::Result;
use crate::function::analytic::series::{Complex, Rectangle};
use crate::number::dyadic::Dyadic;
use crate::number::enclosure::{Arithmetic, Elementary};
use crate::number::interval::Interval;
use crate::subdivision::Subdivision;

/// Where a cell is cut. Roots favour the middle.
const CUTS: [f64; 5] = [0.4871, 0.5613, 0.4079, 0.6553, 0.3119];

pub(super) enum Reading {
    /// The positive real, positive imaginary, negative real or negative imaginary one: 0 to 3.
    HalfPlane(u8),
    TooLong,
    /// The value at a point of the segment is not known to differ from zero.
    Lost,
}

impl Reading {
    pub fn of<A: Arithmetic>(values: &Rectangle<A>) -> Self {
        let half = |part: usize| {
            A::sign(&values[part]).filter(|sign| sign.is_ne()).map(|sign| part as u8 + 2 * u8::from(sign.is_lt()))
        };
        half(0).or(half(1)).map_or(Self::TooLong, Self::HalfPlane)
    }
}

pub(super) trait Analytic<A: Arithmetic> {
    fn read(&mut self, segment: &Rectangle<A>) -> Result<Reading>;
    /// About `f / f′` at a point of a cell; `None` if the value may be zero.
    fn step(&mut self, point: &Rectangle<A>, cell: &Rectangle<A>) -> Result<Option<Rectangle<A>>>;
    /// From a point beside the one root of a cell: a part of the cell, and within that a tight enclosure of the root.
    fn enclose(&mut self, point: &Rectangle<A>, cell: &Rectangle<A>) -> Result<Option<[Rectangle<A>; 2]>>;
}

/// The upper end of each piece, ascending, and its half plane.
type Side<A> = Vec<(<A as Arithmetic>::Real, u8)>;

pub(super) struct Cell<A: Arithmetic> {
    pub bounds: Rectangle<A>,
    /// For each axis, the lower and the upper side that run along it.
    sides: [[Side<A>; 2]; 2],
}

impl<A: Arithmetic> Cell<A> {
    /// The number of roots. It is negative only if the function is not analytic.
    pub fn count(&self) -> i64 {
        let [[bottom, top], [left, right]] = &self.sides;
        let around = bottom.iter().chain(right).chain(top.iter().rev()).chain(left.iter().rev()).map(|piece| piece.1);
        let turn = |(from, to): (u8, u8)| [0, 1, 0, -1][usize::from((to + 4 - from) % 4)];
        around.clone().zip(around.cycle().skip(1)).map(turn).sum::<i64>() / 4
    }
}

pub(super) enum Finding<A: Arithmetic> {
    /// A region with exactly one root, a simple one, and its enclosure.
    Simple([Rectangle<A>; 2]),
    /// A rectangle with so many roots, and none on its boundary, that these numbers cannot narrow.
    Cluster(Rectangle<A>, i64),
}

pub(super) struct Contour<'a, A: Arithmetic, F> {
    pub f: &'a mut F,
    pub at: A,
    /// The binary logarithm of the size below which no digits are sought.
    pub scale: f64,
    /// The work for one boundary or one cell.
    pub allowance: usize,
    pub budget: &'a Budget<'a>,
}

impl<A: Elementary, F: Analytic<A>> Contour<'_, A, F> {
    fn size(&self, z: &Rectangle<A>) -> f64 {
        z.iter().map(|part| A::magnitude(&A::size(part))).fold(f64::MIN, f64::max)
    }

    fn width(&self, side: &Interval<A::Real>) -> f64 {
        A::magnitude(&self.at.width(side))
    }

    /// The side along an axis, at a level on the other one.
    fn walk(&mut self, bounds: &Rectangle<A>, axis: usize, level: &A::Real) -> Result<Option<Side<A>>> {
        let (mut side, mut pieces) = (Side::<A>::new(), Subdivision::depth_first([bounds[axis].clone()], self.budget));
        let (mut segment, least) = ([A::point(level), A::point(level)], self.width(&bounds[axis]) - 44.0);
        while let Some(piece) = pieces.next()? {
            segment[axis] = piece;
            match self.f.read(&segment)? {
                Reading::HalfPlane(half) => {
                    side.pop_if(|last| last.1 == half);
                    side.push((segment[axis].hi.clone(), half));
                    drop(self.budget.charge_each(side.len(), 200)?);
                }
                Reading::TooLong => {
                    let (Interval { lo, hi }, middle) = (segment[axis].clone(), self.at.partway(&segment[axis], 0.5));
                    if middle <= lo || middle >= hi || self.width(&segment[axis]) < least {
                        return Ok(None);
                    }
                    pieces.split([Interval { lo, hi: middle.clone() }, Interval { lo: middle, hi }]);
                }
                Reading::Lost => return Ok(None),
            }
        }
        Ok(Some(side))
    }

    fn surround(&mut self, bounds: Rectangle<A>) -> Result<Option<Cell<A>>> {
        let mut sides: [[Side<A>; 2]; 2] = Default::default();
        for (axis, pair) in sides.iter_mut().enumerate() {
            for (side, level) in pair.iter_mut().zip([&bounds[1 - axis].lo, &bounds[1 - axis].hi]) {
                let Some(found) = self.walk(&bounds, axis, level)? else { return Ok(None) };
                *side = found;
            }
        }
        Ok(Some(Cell { bounds, sides }))
    }

    /// `None` if the boundary may have a root.
    pub fn cell(&mut self, bounds: Rectangle<A>) -> Result<Option<Cell<A>>> {
        self.budget.attempt(self.allowance, || self.surround(bounds)).map(Option::flatten)
    }

    fn halves(&mut self, cell: &Cell<A>) -> Result<Option<[Cell<A>; 2]>> {
        let axis = usize::from(self.at.width(&cell.bounds[1]) > self.at.width(&cell.bounds[0]));
        for part in CUTS {
            let level = self.at.partway(&cell.bounds[axis], part);
            if level <= cell.bounds[axis].lo || level >= cell.bounds[axis].hi {
                break;
            }
            let Some(cut) = self.walk(&cell.bounds, 1 - axis, &level)? else { continue };
            let [mut lower, mut upper] =
                [(); 2].map(|()| Cell::<A> { bounds: cell.bounds.clone(), sides: cell.sides.clone() });
            for (below, above) in lower.sides[axis].iter_mut().zip(&mut upper.sides[axis]) {
                let at = below.partition_point(|piece| piece.0 < level);
                self.budget.spend(10 * below.len())?;
                below.truncate(at + 1);
                below[at].0 = level.clone();
                above.drain(..at);
            }
            (lower.sides[1 - axis][1], upper.sides[1 - axis][0]) = (cut.clone(), cut);
            (lower.bounds[axis].hi, upper.bounds[axis].lo) = (level.clone(), level);
            return Ok(Some([lower, upper]));
        }
        Ok(None)
    }

    /// Schröder's iteration for all the roots of a cell as one: where it ends, and the logarithm of the radius that is
    /// worth trying first.
    fn aim(&mut self, cell: &Cell<A>, count: i64) -> Result<Option<(Rectangle<A>, f64)>> {
        let (at, width) = (self.at, self.width(&cell.bounds[0]).max(self.width(&cell.bounds[1])));
        let middle = |z: &Rectangle<A>| z.each_ref().map(|side| A::point(&at.partway(side, 0.5)));
        let (mut z, mut last) = (middle(&cell.bounds), width);
        for round in 0..40 {
            let floor = self.size(&z).max(self.scale) - at.bits() as f64 + 3.0;
            let Some(step) = self.f.step(&z, &cell.bounds)? else { return Ok(Some((z, floor))) };
            let (step, size) = (at.complex_scaled(&step, &A::number(count as f64)), self.size(&step));
            if !step.iter().all(A::is_bounded) || round > 2 && size > last - 1.0 {
                break;
            }
            let next = middle(&at.complex_sub(&z, &step));
            if next.iter().zip(&cell.bounds).any(|(x, side)| x.lo <= side.lo || x.lo >= side.hi) {
                break;
            }
            (z, last) = (next, size);
            if size < floor {
                return Ok(Some((z, floor)));
            }
        }
        Ok((last < width - 8.0).then_some((z, last)))
    }

    /// Findings, or smaller cells.
    fn examine(&mut self, cell: &Cell<A>, count: i64, findings: &mut Vec<Finding<A>>) -> Result<Vec<Cell<A>>> {
        let width = self.width(&cell.bounds[0]).max(self.width(&cell.bounds[1]));
        let floor = self.size(&cell.bounds).max(self.scale) - self.at.bits() as f64 + 3.0;
        if let Some((z, mut radius)) = self.aim(cell, count)? {
            if count == 1
                && let Some(found) = self.f.enclose(&z, &cell.bounds)?
            {
                findings.push(Finding::Simple(found));
                return Ok(Vec::new());
            }
            let mut is_tightest = radius <= floor;
            while radius < width - 4.0 {
                let reach = self.at.rounded(&Dyadic::power_of_two(radius as i64), true);
                let spread = Interval { lo: A::negative(&reach), hi: reach };
                match self.surround([0, 1].map(|v| A::meet(self.at.add(&z[v], &spread), cell.bounds[v].clone())))? {
                    Some(small) if small.count() == count && is_tightest => {
                        findings.push(Finding::Cluster(small.bounds, count));
                        return Ok(Vec::new());
                    }
                    Some(small) if small.count() == count => return Ok(vec![small]),
                    other => is_tightest = other.is_none(),
                }
                radius += 3.0;
            }
        }
        let halves = if width > floor + 4.0 { self.halves(cell)? } else { None };
        findings.extend(halves.is_none().then(|| Finding::Cluster(cell.bounds.clone(), count)));
        Ok(halves.into_iter().flatten().collect())
    }

    /// Every root of a cell is in one finding.
    pub fn search(&mut self, whole: Cell<A>) -> Result<Vec<Finding<A>>> {
        let (total, mut findings) = (whole.count() as f64, Vec::new());
        let mut cells = Subdivision::depth_first([whole], self.budget);
        while let Some(cell) = cells.next()? {
            let (count, before) = (cell.count(), findings.len());
            let more = match count {
                0 => continue,
                ..0 => None,
                _ => self.budget.attempt(self.allowance, || self.examine(&cell, count, &mut findings))?,
            };
            match more {
                Some(more) => cells.split(more),
                None => findings.push(Finding::Cluster(cell.bounds, count)),
            }
            self.budget.keep((findings.len() - before) * 1500)?;
            self.budget.reached(findings.len() as f64 / total);
        }
        Ok(findings)
    }
}
