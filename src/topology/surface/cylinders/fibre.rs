//! The points of the surface in the box over one point of the plane, and which of them those nearby tend to.

use std::cmp::Ordering;

use super::lift::{FIRST_BITS, Lift, Root, merged, working};
use super::pair::{Base, Enclose};
use super::shadow::Shadow;
use crate::budget::Budget;
use crate::error::Result;
use crate::number::dyadic::Dyadic;
use crate::number::interval::Interval;
use crate::number::ladder::with_more_bits;

#[derive(Debug)]
pub(super) struct Place {
    /// One for each factor through it.
    pub roots: Vec<Root>,
    /// A bit for each face of the box that it is on.
    pub faces: u8,
    /// As a root in `w` of the first factor.
    pub multiplicity: usize,
    pub is_singular: bool,
    /// Whether a singular curve that ends at it is less singular.
    pub is_pinned: bool,
    /// For a sheet, whether it faces up the `w` axis.
    pub is_upward: bool,
}

/// It is the same all over a cell of the plane. Beside the box, nothing need be known of the factors.
#[derive(Debug, Default)]
pub(super) struct Fibre {
    /// For each factor: the degree of its gcd with its derivative, and its distinct real roots.
    pub repeated: Vec<usize>,
    pub counts: Vec<usize>,
    pub places: Vec<Place>,
}

/// For each place over a cell, the place that it tends to over a cell on its boundary.
pub(super) type Limits = Vec<usize>;

/// A fibre with its point.
pub(super) struct Site<'a> {
    shadow: &'a Shadow,
    base: Base<'a>,
    lifts: Vec<Lift>,
    pub fibre: Fibre,
    /// For each factor, numbers between its roots; and bits for a radius within which none of them is a root.
    separators: Vec<Vec<Dyadic>>,
    pub clearance: u64,
    budget: &'a Budget<'a>,
}

/// Whether the line over a point is seen to miss the box.
fn is_beside(shadow: &Shadow, base: Enclose, budget: &Budget) -> Result<bool> {
    let (point, at, mut range) = (base(FIRST_BITS)?, working(FIRST_BITS, budget)?, Interval::EVERYTHING);
    for plane in &shadow.planes {
        match &plane.over(&point, at)?[..] {
            [offset, slope] => {
                let level = at.div(&offset.negated(), slope)?.expect("an integer that is not zero").interval();
                let is_floor = slope.mid.sign().is_gt();
                range = range.meet(if is_floor {
                    Interval::new(level.lo, f64::INFINITY)
                } else {
                    Interval::new(f64::NEG_INFINITY, level.hi)
                });
            }
            upright if upright[0].sign() == Some(Ordering::Less) => return Ok(true),
            _ => {}
        }
    }
    Ok(range.lo > range.hi)
}

impl<'a> Site<'a> {
    /// No place is known to be singular yet, but for those on two factors. `least` is a fibre on whose boundary it is.
    pub fn new(shadow: &'a Shadow, base: Base<'a>, least: &[&Fibre], budget: &'a Budget<'a>) -> Result<Self> {
        let (lifts, fibre, separators) = Default::default();
        let mut site = Self { shadow, base, lifts, fibre, separators, clearance: 0, budget };
        if is_beside(shadow, base.enclose, budget)? {
            return Ok(site);
        }
        let (mut inside, mut faces) = (Vec::new(), Vec::new());
        for (k, factor) in shadow.factors.iter().enumerate() {
            let least = least.iter().filter_map(|fibre| fibre.repeated.get(k)).copied().max().unwrap_or(0);
            site.lifts.push(Lift::new(&factor.slopes[2], factor.slopes[2].common_degree(base, least, budget)?));
            site.fibre.repeated.push(site.lifts[k].repeated);
            site.fibre.counts.push(site.lifts[k].roots(base.enclose, FIRST_BITS, budget)?.len());
            for root in (0..site.fibre.counts[k]).map(|index| (k, index)) {
                site.faces(root)?.into_iter().for_each(|own| (inside.push(root), faces.push(own)).0);
            }
        }
        let pair = |i: usize, j: usize| shadow.pairs.get(&[i, j]).map(|pair| (pair.clone(), 0));
        for roots in merged(&site.lifts, &inside, base, pair, budget)? {
            let (faces, (k, index)) = (faces[inside.partition_point(|root| *root < roots[0])], roots[0]);
            let multiplicity = site.lifts[k].multiplicity(base.enclose, index, budget)?;
            site.fibre.places.push(Place {
                is_singular: roots.len() > 1,
                roots,
                faces,
                multiplicity,
                is_pinned: false,
                is_upward: false,
            });
        }
        for (k, lift) in site.lifts.iter().enumerate() {
            let is_needed = lift.repeated > 0 && inside.iter().any(|root| root.0 == k);
            site.separators.push(if is_needed { lift.separators(base.enclose, budget)? } else { Vec::new() });
            site.clearance = site.clearance.max(lift.clearance(base.enclose, &site.separators[k], budget)?);
        }
        Ok(site)
    }

    /// `None` for a root outside the box.
    fn faces(&self, (k, index): Root) -> Result<Option<u8>> {
        let (lift, mut open, mut faces) = (&self.lifts[k], Vec::new(), 0);
        for (face, plane) in self.shadow.planes.iter().enumerate() {
            match lift.sign_by(self.base.enclose, index, plane, FIRST_BITS, self.budget)? {
                Some(Ordering::Less) => return Ok(None),
                sign => open.extend(sign.is_none().then_some(face)),
            }
        }
        for face in open {
            match lift.sign(self.base, index, (&self.shadow.factors[k].faces[face], 0), self.budget)? {
                Ordering::Less => return Ok(None),
                sign => faces |= u8::from(sign.is_eq()) << face,
            }
        }
        Ok(Some(faces))
    }

    /// Flags the multiple roots at which these derivatives vanish too.
    pub fn find_singular(&mut self, variables: &[usize]) -> Result<()> {
        'places: for place in self.fibre.places.iter_mut().filter(|place| !place.is_singular && place.multiplicity > 1)
        {
            let ((k, index), budget) = (place.roots[0], self.budget);
            let (lift, pairs) = (&self.lifts[k], variables.iter().map(|&v| &self.shadow.factors[k].slopes[v]));
            for pair in pairs.clone() {
                if lift.sign_by(self.base.enclose, index, &pair.second, 2 * FIRST_BITS, budget)?.is_some() {
                    continue 'places;
                }
            }
            for pair in pairs {
                if lift.sign(self.base, index, (pair, 0), budget)?.is_ne() {
                    continue 'places;
                }
            }
            place.is_singular = true;
        }
        Ok(())
    }

    /// For sheets: each faces the side on which its own factor, times the other odd ones, is positive.
    pub fn orient(&mut self) -> Result<()> {
        for place in &mut self.fibre.places {
            let (k, index) = place.roots[0];
            let own = &self.shadow.factors[k].slopes[2];
            place.is_upward = !self.shadow.is_negated;
            for stem in self.shadow.odd.iter().filter(|odd| odd.exact != own.first.exact).chain([&own.second]) {
                let sign = |bits: u64| self.lifts[k].sign_by(self.base.enclose, index, stem, bits, self.budget);
                place.is_upward ^= with_more_bits(FIRST_BITS, sign)?.is_lt();
            }
        }
        Ok(())
    }

    /// Whether the limits of a fibre depend on where its roots are nearby.
    pub fn needs_sample(&self, upper: &Fibre) -> bool {
        upper.places.iter().any(|place| !self.separators[place.roots[0].0].is_empty())
    }

    /// The sample is a point of the other cell, from which a path in that cell leads here within the clearance. No root
    /// passes a separator on the way. Simple roots stay what they are.
    pub fn limits(&self, upper: &Fibre, sample: Option<Enclose>) -> Result<Limits> {
        let lift = |(factor, &repeated): (&super::shadow::Factor, &usize)| Lift::new(&factor.slopes[2], repeated);
        let lifts = Vec::from_iter(self.shadow.factors.iter().zip(&upper.repeated).map(lift));
        let limit = |place: &Place| {
            let (k, index) = place.roots[0];
            let own = match sample.filter(|_| !self.separators[k].is_empty()) {
                Some(sample) => lifts[k].slot(sample, index, &self.separators[k], self.budget)?,
                None if self.lifts[k].repeated == 0 => index,
                None => 0,
            };
            Ok(self.fibre.places.iter().position(|place| place.roots.contains(&(k, own))).expect("the box is closed"))
        };
        upper.places.iter().map(limit).collect()
    }
}
