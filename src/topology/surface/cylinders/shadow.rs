//! The factors of a surface in a frame, and the plane curves over which its sheets change.
//!
//! Those are where a factor has a multiple root, where two meet, and where one meets a face of the box. Over a
//! connected set that is off them all, or along an arc of their arrangement, the roots keep their number and their
//! equalities (Zariski; McCallum). Surfaces that do not meet within the closed box need no curve.

use std::collections::BTreeMap;
use std::rc::Rc;

use super::frame::Frame;
use super::pair::{Coefficient, Pair, Stem};
use crate::algebra::factor::factors;
use crate::algebra::gcd::{cofactor, gcd};
use crate::budget::Budget;
use crate::error::Result;
use crate::number::ball::Ball;
use crate::poly::multi::Multi;
use crate::subdivision::Subdivision;
use crate::topology::surface::geometry::{Cell, face_level, face_of, halves, longest_axis};
use crate::topology::surface::volume::Source;
use crate::topology::surface::volume::polynomial::Polynomial;

/// The cells that are tried to show that some surfaces do not meet.
const MOST_CELLS: usize = 2000;

/// What does not depend on the frame.
pub(in crate::topology::surface) struct Factored {
    pub(super) cell: Cell,
    /// Those that may vanish in the box, each with a bit for every face that it may meet.
    factors: Vec<(Multi, u8)>,
    /// The pairs of them that may meet there.
    pairs: Vec<[usize; 2]>,
    /// The factors of odd multiplicity. The function has the sign of their product, or the opposite.
    odd: Vec<Multi>,
    is_negated: bool,
}

fn may_meet(polynomials: &[&Multi], whole: &Cell, cell: Cell, budget: &Budget) -> Result<bool> {
    budget.scope(|| {
        let sources = polynomials.iter().map(|p| Polynomial::new(p, whole, budget));
        let Some(sources) = sources.collect::<Result<Option<Vec<_>>>>()? else { return Ok(true) };
        let mut volumes: Vec<_> = sources.iter().map(|source| source.open(budget)).collect::<Result<_>>()?;
        let mut cells = Subdivision::breadth_first([cell], budget).at_most(MOST_CELLS);
        'cells: while let Some(cell) = cells.next()? {
            for volume in &mut volumes {
                if !volume.model(&cell)?.range.holds(0.0) {
                    continue 'cells;
                }
            }
            let axis = longest_axis(&cell);
            if cell[axis].width() == 0.0 {
                return Ok(true);
            }
            cells.split(halves(&cell, axis, cell[axis].lo.midpoint(cell[axis].hi)));
        }
        Ok(!cells.is_finished())
    })
}

impl Factored {
    /// For a polynomial that is not constant.
    pub fn new(p: &Multi, cell: &Cell, budget: &Budget) -> Result<Self> {
        let mut all = factors(p, budget)?;
        budget.keep(3 * p.bytes())?;
        all.sort_by_key(|(factor, _)| factor.degree());
        let odd =
            all.iter().filter(|(_, multiplicity)| multiplicity % 2 == 1).map(|(factor, _)| factor.clone()).collect();
        let (mut factors, mut pairs) = (Vec::<(Multi, u8)>::new(), Vec::new());
        for (factor, _) in all {
            if !may_meet(&[&factor], cell, *cell, budget)? {
                continue;
            }
            let mut faces = 0;
            for face in 0..6 {
                faces |= u8::from(may_meet(&[&factor], cell, face_of(cell, face), budget)?) << face;
            }
            for (k, (other, _)) in factors.iter().enumerate() {
                pairs.extend(may_meet(&[&factor, other], cell, *cell, budget)?.then_some([k, factors.len()]));
            }
            factors.push((factor, faces));
        }
        Ok(Self { cell: *cell, factors, pairs, odd, is_negated: p.terms()[0].1 < 0.into() })
    }

    pub fn highest_degree(&self) -> usize {
        self.factors.iter().map(|(factor, _)| factor.degree()).max().unwrap_or(0)
    }

    /// Those in which every factor is monic, the ones of low degree first.
    pub(super) fn axes(&self) -> Vec<usize> {
        let is_monic = |p: &Multi, v: usize| {
            let top = (v, p.degree_in(v) as u32);
            let mut leading = p.terms().iter().filter(|(power, _)| power.factors().any(|factor| factor == top));
            top.1 > 0 && leading.all(|(power, _)| power.degree() == top.1 as usize)
        };
        let mut axes =
            Vec::from_iter([2, 1, 0].into_iter().filter(|&v| self.factors.iter().all(|(p, _)| is_monic(p, v))));
        axes.sort_by_key(|&v| self.factors.iter().map(|(p, _)| p.degree_in(v)).sum::<usize>());
        axes
    }
}

/// A factor in a frame.
pub(super) struct Factor {
    /// With its derivative in `u`, in `v` and in `w`.
    pub slopes: [Rc<Pair>; 3],
    /// With the plane of each face.
    pub faces: [Rc<Pair>; 6],
    /// Its coefficients, scaled alike, by their powers of `w`, `v` and `u`.
    pub balls: Vec<Vec<Vec<Ball>>>,
}

impl Factor {
    pub fn stem(&self) -> &Rc<Stem> {
        &self.slopes[2].first
    }
}

pub(super) struct Shadow {
    pub factors: Vec<Factor>,
    /// Those that may meet in the box.
    pub pairs: BTreeMap<[usize; 2], Rc<Pair>>,
    /// The planes of the faces, positive inside.
    pub planes: Vec<Rc<Stem>>,
    pub odd: Vec<Rc<Stem>>,
    pub is_negated: bool,
    /// Monic, square-free and coprime. The first two are the ends of the range of `v`.
    pub curves: Vec<Rc<Stem>>,
}

/// Adds a square-free polynomial to some coprime ones. An irreducible one keeps its place.
fn include(all: &mut Vec<Multi>, mut p: Multi, budget: &Budget) -> Result<()> {
    for k in 0..all.len() {
        let common = if all[k] == p { p.clone() } else { gcd(&all[k], &p, budget)? };
        p = cofactor(&p, &common, budget)?;
        if common.degree() > 0 && common.degree() < all[k].degree() {
            all[k] = cofactor(&all[k], &common, budget)?;
            all.push(common);
        }
    }
    all.extend((p.degree() > 0).then_some(p));
    Ok(())
}

impl Shadow {
    /// `None` if a factor or a curve is not monic in this frame. The memory stays charged.
    pub fn new(surface: &Factored, frame: &Frame, budget: &Budget) -> Result<Option<Self>> {
        let stem = |p: &Multi| Stem::new(frame.pulled_back(p, budget)?, budget);
        let stems: Vec<_> = surface.factors.iter().map(|(factor, _)| stem(factor)).collect::<Result<_>>()?;
        if !stems.iter().all(|stem| stem.is_monic()) {
            return Ok(None);
        }
        let plane = |face: usize| {
            let rising = Multi::difference(face / 2, &face_level(&surface.cell, face).into(), 3);
            stem(&Multi::constant(0.into(), 3).add_scaled(&[1, -1][face % 2].into(), &rising, budget)?)
        };
        let planes: Vec<_> = (0..6).map(plane).collect::<Result<_>>()?;
        let factor = |stem: &Rc<Stem>| {
            let (slope, shift) = (|v: usize| Pair::with_derivative(stem, v, budget), -(stem.exact.bits() as i64));
            let balls = |Coefficient(rows): &Coefficient| {
                rows.iter()
                    .map(|row| row.coefficients().iter().map(|a| Ball::from_integer(a, shift)).collect())
                    .collect()
            };
            let faces = std::array::from_fn(|face| Pair::new(stem, &planes[face]));
            Ok(Factor {
                slopes: [slope(0)?, slope(1)?, slope(2)?],
                faces,
                balls: stem.rows.iter().map(balls).collect(),
            })
        };
        let factors: Vec<Factor> = stems.iter().map(factor).collect::<Result<_>>()?;
        let pairs = BTreeMap::from_iter(surface.pairs.iter().map(|&[i, j]| ([i, j], Pair::new(&stems[i], &stems[j]))));
        let own = factors.iter().zip(&surface.factors).flat_map(|(factor, &(_, faces))| {
            (0..6).filter(move |face| faces >> face & 1 == 1).map(|face| &factor.faces[face]).chain([&factor.slopes[2]])
        });
        let mut curves =
            Vec::from([frame.ranges[1].lo, frame.ranges[1].hi].map(|end| Multi::difference(1, &end.into(), 2)));
        for pair in own.chain(pairs.values()) {
            // That of a factor with its own plane is zero.
            let resultant = pair.resultant(budget)?.to_multi(budget)?;
            if resultant.degree() > 0 {
                self::factors(&resultant, budget)?
                    .into_iter()
                    .try_for_each(|(p, _)| include(&mut curves, p, budget))?;
            }
        }
        curves.sort_by_key(Multi::degree);
        let curves: Vec<_> = curves.into_iter().map(|p| Stem::new(p, budget)).collect::<Result<_>>()?;
        let (odd, is_negated) = (surface.odd.iter().map(stem).collect::<Result<_>>()?, surface.is_negated);
        Ok(curves.iter().all(|curve| curve.is_monic()).then_some(Self {
            factors,
            pairs,
            planes,
            odd,
            is_negated,
            curves,
        }))
    }
}
