//! What a search leaves of a box, and how exact arithmetic makes more of that.

use std::array::from_fn;

use super::exact::{Along, Cells, roots};
use super::level::Level;
use super::sample::{Sides, joined};
use super::shape::{Piece, Shape};
use crate::budget::Budget;
use crate::error::Result;
use crate::model::descent::Spans;
use crate::number::integer;
use crate::number::interval::Interval;
use crate::number::rational::Rational;
use crate::univariate::algebraic::Algebraic;

/// A box in a pair of cells that may hold nearest pairs.
pub(super) struct Find {
    pub spans: [Spans; 2],
    /// It stands for more cells than those.
    pub is_coarse: bool,
    pub sides: Sides,
    /// On the squared distance.
    pub lower: Level,
    pub proof: Proof,
}

pub(super) enum Proof {
    None,
    /// The distance is least at one pair of the region. That is in the box, and is the only one from which no direction
    /// within the region leads down.
    Convex { region: Sides, point: [f64; 4] },
    /// It stands for one pair, with this squared distance.
    Point { value: Algebraic, at: Box<[Algebraic; 4]> },
    /// The box is more than a point, and has this squared distance all over.
    Level { value: Algebraic },
}

fn exactly(x: f64) -> Algebraic {
    Algebraic::Exact(x.into())
}

/// The least pairs of a box in which at most one parameter is free, among some others.
pub(super) fn on_line(shapes: &[Shape; 2], pieces: &[Piece; 2], lower: Level) -> Result<Vec<Find>> {
    let (budget, sides) = (shapes[0].budget, joined(pieces.map(|piece| piece.sides)));
    let (cells, i) = (Cells::new(shapes, pieces.map(|piece| piece.spans))?, sides.iter().position(|s| s.lo < s.hi));
    let (i, along): (_, Along) = (i.unwrap_or(0), from_fn(|j| (Some(j) != i).then(|| sides[j].lo.into())));
    let gap = cells.gap(&along)?;
    let (slope, ends) = (cells.slope(&gap, &along, i)?, [sides[i].lo, sides[i].hi].map(exactly));
    if slope.is_zero() && along[i].is_none() {
        return Ok(vec![Find::new(pieces, sides, lower, Proof::Level { value: gap.value(&mut ends[0].clone(), budget)? })]);
    }
    let inner = if slope.is_zero() { Vec::new() } else { roots(slope, sides[i], budget)? };
    let find = |mut x: Algebraic| {
        let value = gap.value(&mut x, budget)?;
        let at = Box::new(from_fn(|j| if j == i { x.clone() } else { exactly(sides[j].lo) }));
        let own = x.interval(budget)?.meet(sides[i]);
        Ok(Find::new(pieces, from_fn(|j| if j == i { own } else { sides[j] }), lower, Proof::Point { value, at }))
    };
    inner.into_iter().chain(ends).map(find).collect()
}

impl Find {
    pub fn new(pieces: &[Piece; 2], sides: Sides, lower: Level, proof: Proof) -> Self {
        let is_coarse = pieces.iter().any(|piece| piece.node.is_some());
        Self { spans: pieces.map(|piece| piece.spans), is_coarse, sides, lower, proof }
    }

    pub fn of_face(pieces: &[Piece; 2], face: Sides, lower: Level, value: &Rational, budget: &Budget) -> Result<Self> {
        let value = Algebraic::rational(value, budget)?;
        let proof = match face.iter().all(|side| side.lo == side.hi) {
            true => Proof::Point { value, at: Box::new(face.map(|side| exactly(side.lo))) },
            false => Proof::Level { value },
        };
        Ok(Self::new(pieces, face, lower, proof))
    }

    pub fn value(&mut self) -> Option<&mut Algebraic> {
        match &mut self.proof {
            Proof::Point { value, .. } | Proof::Level { value } => Some(value),
            _ => None,
        }
    }

    /// Makes the pair of a convex find exact, if all of its parameters but one are the simplest numbers in their sides.
    pub fn sharpen(&mut self, shapes: &[Shape; 2]) -> Result<()> {
        let Proof::Convex { region, .. } = self.proof else { return Ok(()) };
        let (budget, sides, cells) = (shapes[0].budget, self.sides, Cells::new(shapes, self.spans)?);
        let guess = |i: usize| match [region[i].lo, region[i].hi].into_iter().find(|&end| sides[i].holds(end)) {
            Some(end) => Ok(end.into()),
            None => Rational::simplest_in(sides[i], budget),
        };
        let guesses = (0..4).map(guess).collect::<Result<Vec<Rational>>>()?;
        for free in [None].into_iter().chain((0..4).filter(|&i| sides[i].lo < sides[i].hi).map(Some)) {
            let along: Along = from_fn(|i| (Some(i) != free).then(|| guesses[i].clone()));
            let gap = cells.gap(&along)?;
            let slope = free.map(|i| cells.slope(&gap, &along, i)).transpose()?.filter(|slope| !slope.is_zero());
            let candidates = match (free, slope) {
                (Some(i), Some(slope)) => roots(slope, sides[i], budget)?,
                (Some(_), None) => continue,
                (None, _) => vec![exactly(0.0)],
            };
            'candidates: for mut x in candidates {
                for i in (0..4).filter(|&i| Some(i) != free && region[i].lo < region[i].hi) {
                    let sign = x.sign_of(cells.slope(&gap, &along, i)?, budget)?;
                    let end = Rational::from(if sign.is_gt() { region[i].lo } else { region[i].hi });
                    if sign.is_ne() && guesses[i].compare(&end, budget)?.is_ne() {
                        continue 'candidates;
                    }
                }
                let value = gap.value(&mut x, budget)?;
                let [a, b, c, d] = along.map(|own| own.map_or(Ok(x.clone()), |own| Algebraic::rational(&own, budget)));
                self.proof = Proof::Point { value, at: Box::new([a?, b?, c?, d?]) };
                return Ok(());
            }
        }
        Ok(())
    }

    /// Puts the pair of a convex find on the knots that its box touches, if the derivatives across them vanish all over
    /// that face, as they do in a plane of symmetry. The least pair of the face is then that of the region.
    ///
    /// A derivative's numerator has at most three times the degree in each parameter, so a grid shows it to be zero.
    pub fn pin(&mut self, shapes: &[Shape; 2]) -> Result<()> {
        let (cell, sides) = (joined([0, 1].map(|side| shapes[side].sides(self.spans[side]))), self.sides);
        let ends: [_; 4] = from_fn(|i| [cell[i].lo, cell[i].hi].into_iter().find(|&end| sides[i].holds(end)));
        let across = Vec::from_iter((0..4).filter(|&i| ends[i].is_some() && sides[i].lo < sides[i].hi));
        if across.is_empty() || !matches!(self.proof, Proof::Convex { .. }) {
            return Ok(());
        }
        let (cells, free) = (Cells::new(shapes, self.spans)?, ends.iter().position(Option::is_none));
        let count = |i: usize| if ends[i].is_some() || Some(i) == free { 1 } else { 3 * shapes[i / 2].degrees[i % 2] + 1 };
        let mut index = [0; 4];
        loop {
            let along: Along = from_fn(|i| (Some(i) != free).then(|| ends[i].unwrap_or(index[i] as f64).into()));
            let gap = cells.gap(&along)?;
            for &i in &across {
                if !cells.slope(&gap, &along, i)?.is_zero() {
                    return Ok(());
                }
            }
            if !crate::poly::advance(&mut index, count) {
                break;
            }
        }
        self.sides = from_fn(|i| ends[i].map_or(sides[i], Interval::point));
        Ok(())
    }

    /// Whether two convex finds have the same two points in space, as on the two sides of a knot or a seam: their
    /// faces have the same nets, and the pair of each is in the other's region.
    pub fn is_twin(&self, other: &Self, shapes: &[Shape; 2]) -> Result<bool> {
        let (Proof::Convex { region: own, .. }, Proof::Convex { region: its, .. }) = (&self.proof, &other.proof) else {
            return Ok(false);
        };
        let is_pinned = |i: usize| [self, other].iter().all(|find| find.sides[i].lo == find.sides[i].hi);
        if !(0..4).all(|i| is_pinned(i) || own[i].contains(other.sides[i]) && its[i].contains(self.sides[i])) {
            return Ok(false);
        }
        for (side, shape) in shapes.iter().enumerate() {
            let face = |find: &Self| {
                let unit = |v: usize| if is_pinned(2 * side + v) { find.sides[2 * side + v] } else { own[2 * side + v] };
                shape.patch(find.spans[side], from_fn(unit))
            };
            let (a, b) = (face(self)?, face(other)?);
            let (Some(v), Some(w)) = (a.first().last(), b.first().last()) else { return Ok(false) };
            for (x, y) in a.points().flatten().zip(b.points().flatten()) {
                if integer::mul(x, w, shape.budget)? != integer::mul(y, v, shape.budget)? {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }
}
