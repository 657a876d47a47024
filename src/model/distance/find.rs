//! What a search leaves of a box, and how exact arithmetic makes more of that.

use std::array::from_fn;

use super::Report;
use super::exact::{Along, Cells};
use super::level::Level;
use super::sample::{Sides, joined};
use super::shape::{Piece, Shape};
use crate::algebra::point::roots_of;
use crate::budget::Budget;
use crate::error::Result;
use crate::model::descent::Spans;
use crate::number::ball::Ball;
use crate::number::dyadic::Dyadic;
use crate::number::rational::Rational;
use crate::solve::roots::Kind;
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
    /// The distance is least at one pair of the region. That is in the box and in the balls, and is the only one from
    /// which no direction within the region leads down. Its squared distance is at most `drop` below that at the
    /// midpoints of the balls.
    Convex {
        region: Sides,
        at: [Ball; 4],
        drop: f64,
    },
    /// It stands for one pair, with this squared distance.
    Point {
        value: Algebraic,
        at: Box<[Algebraic; 4]>,
    },
    /// The box is more than a point, and has this squared distance all over.
    Level {
        value: Algebraic,
    },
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
        return Ok(vec![Find::new(
            pieces,
            sides,
            lower,
            Proof::Level { value: gap.value(&mut ends[0].clone(), budget)? },
        )]);
    }
    let inner = if slope.is_zero() { Vec::new() } else { roots_of(slope, sides[i], budget)? };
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

    /// For a convex find, whose pair is known to be a nearest one.
    pub fn report(&self) -> Option<Report> {
        let (Proof::Convex { at, .. }, sides) = (&self.proof, self.sides) else { return None };
        let point = from_fn(|i| at[i].mid.head.clamp(sides[i].lo, sides[i].hi) + 0.0);
        Some(Report { point, sides, kind: Kind::Unique })
    }

    pub fn value(&mut self) -> Option<&mut Algebraic> {
        match &mut self.proof {
            Proof::Point { value, .. } | Proof::Level { value } => Some(value),
            _ => None,
        }
    }

    /// Bounds on the least squared distance of a find with a proof. Those of a convex one have twice the digits of its
    /// pair, since the distance is level there.
    pub fn range(&self, shapes: &[Shape; 2]) -> Result<[Algebraic; 2]> {
        let (budget, at, drop) = match &self.proof {
            Proof::Convex { at, drop, .. } => {
                (shapes[0].budget, at, Dyadic::from(*drop).shifted(2 * shapes[0].exponent))
            }
            Proof::Point { value, .. } | Proof::Level { value } => return Ok([value.clone(), value.clone()]),
            Proof::None => unreachable!("it has a proof"),
        };
        let [a, b, c, d] = at.map(|x| Rational::from(x.mid.head).add(&x.mid.tail.into(), budget));
        let upper = Cells::new(shapes, self.spans)?.gap(&[a?, b?, c?, d?].map(Some))?.constant(budget)?;
        let lower = upper.sub(&Rational::from_dyadic(&drop)?, budget)?;
        Ok([Algebraic::rational(&lower, budget)?, Algebraic::rational(&upper, budget)?])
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
                (Some(i), Some(slope)) => roots_of(slope, sides[i], budget)?,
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
}
