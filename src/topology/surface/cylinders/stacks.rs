//! The surface over each cell of the plane, and how those parts hang together.
//!
//! A band is the open part of a slab between two arcs. What passes a line without a special spot keeps its fibre.

use std::rc::Rc;

use super::fibre::{Fibre, Limits, Site};
use super::lift::FIRST_BITS;
use super::plane::Plane;
use super::shadow::Shadow;
use super::simple::enclosure;
use crate::error::Result;
use crate::number::dyadic::Dyadic;
use crate::number::ladder::with_more_bits;
use crate::number::wide::Wide;
use crate::univariate::algebraic::Algebraic;

#[derive(Clone, Default)]
pub(super) struct Arc {
    pub fibre: Rc<Fibre>,
    /// Those of the band below it, and of that above.
    pub sides: [Limits; 2],
    /// Its own, at its start and at its end.
    pub ends: [Limits; 2],
}

/// Band `k` lies between the arcs `k` and `k + 1`.
#[derive(Default)]
pub(super) struct Layers {
    pub arcs: Vec<Arc>,
    pub bands: Vec<Rc<Fibre>>,
}

pub(super) struct Stack {
    pub fibre: Rc<Fibre>,
    /// The limits of the part of the line just above the spot.
    pub from_above: Limits,
}

/// For each slab, and for each spot of each line.
pub(super) struct Stacks {
    pub slabs: Vec<Layers>,
    pub lines: Vec<Vec<Stack>>,
}

/// A short number between two neighbours, within `2^-bits` of the first, on the side of the second.
///
/// Their midpoints are at least four units apart, and each errs by at most half a unit.
fn towards(own: impl Fn(u64) -> Result<Wide>, other: impl Fn(u64) -> Result<Wide>, bits: u64) -> Result<Dyadic> {
    with_more_bits(FIRST_BITS.max(bits + 4), |more| {
        let (own, other) = (own(more)?.mid, other(more)?.mid);
        let (gap, unit) = (&other - &own, (&other - &own).top().min(-(bits as i64)) - 3);
        let step = if gap.sign().is_gt() { 3 } else { -2 };
        Ok((unit > -(more as i64)).then(|| Dyadic::new(own.in_units(unit) + step, unit)))
    })
}

struct Builder<'a> {
    shadow: &'a Shadow,
    plane: &'a Plane<'a>,
}

impl Builder<'_> {
    /// A point of a slab's sample line, near an arc on the way to another.
    fn between(&self, slab: usize, [from, to]: [usize; 2], bits: u64) -> Result<Dyadic> {
        let level = |arc: usize| {
            move |bits| enclosure(&mut self.plane.slabs[slab].levels[arc].clone(), bits, self.plane.budget)
        };
        towards(level(from), level(to), bits)
    }

    fn band(&self, slab: usize, band: usize) -> Result<Rc<Fibre>> {
        let y = Algebraic::Exact(self.between(slab, [band, band + 1], 0)?);
        self.plane.with_point(&self.plane.slabs[slab].x, y, |base| {
            let mut site = Site::new(self.shadow, base, &[], self.plane.budget)?;
            site.orient().map(|()| site.fibre.into())
        })
    }

    /// Along an arc, which is a graph over `u`, the derivative in `u` vanishes if the other two do.
    fn arc(&self, slab: usize, arc: usize, bands: &[Rc<Fibre>]) -> Result<Arc> {
        let own = &self.plane.slabs[slab];
        self.plane.with_point(&own.x, own.levels[arc].clone(), |base| {
            let (mut site, mut sides) =
                (Site::new(self.shadow, base, &[], self.plane.budget)?, <[Limits; 2]>::default());
            site.find_singular(&[1])?;
            for side in (0..2).filter(|_| !site.fibre.places.is_empty()) {
                let y = self.between(slab, [arc, arc + 2 * side - 1], site.clearance)?;
                let sample = |_| Ok(vec![own.x.clone().into(), y.clone().into()]);
                sides[side] = site.limits(&bands[arc + side - 1], Some(&sample))?;
            }
            Ok(Arc { fibre: site.fibre.into(), sides, ends: Default::default() })
        })
    }

    /// The slab after a line. The one before has no arcs if it is the first, and then nothing over it.
    fn layers(&self, index: usize, before: &Layers) -> Result<Layers> {
        let line = &self.plane.lines[index];
        let band = |(k, ends): (usize, &[usize])| match ends[0] < ends[1] {
            true => Ok(band_above(before, &line.ends[0], ends[0]).cloned().unwrap_or_default()),
            false => self.band(index + 1, k),
        };
        let bands: Vec<_> = line.ends[1].windows(2).enumerate().map(band).collect::<Result<_>>()?;
        let arc = |(k, &spot): (usize, &usize)| match line.spots[spot].is_special {
            true => self.arc(index + 1, k, &bands),
            false => Ok(line.ends[0].binary_search(&spot).map(|k| before.arcs[k].clone()).unwrap_or_default()),
        };
        let arcs = line.ends[1].iter().enumerate().map(arc).collect::<Result<_>>()?;
        Ok(Layers { arcs, bands })
    }

    /// Gives the arcs that end at a spot their limits there. A limit of singular points is singular.
    fn stack(&self, index: usize, spot: usize, slabs: &mut [Layers]) -> Result<Stack> {
        let (line, budget) = (&self.plane.lines[index], self.plane.budget);
        let ending = |side: usize| {
            (0..line.ends[side].len()).filter(move |&k| line.ends[side][k] == spot).map(move |k| (side, k))
        };
        let arcs = Vec::from_iter(ending(0).chain(ending(1)));
        if !line.spots[spot].is_special {
            let own = arcs.first().map(|&(side, k)| slabs[side].arcs[k].clone()).unwrap_or_default();
            arcs.iter()
                .for_each(|&(side, k)| slabs[side].arcs[k].ends[1 - side] = (0..own.fibre.places.len()).collect());
            return Ok(Stack { from_above: own.sides[1].clone(), fibre: own.fibre });
        }
        self.plane.with_spot(line, spot, |base| {
            let least = Vec::from_iter(arcs.iter().map(|&(side, k)| &*slabs[side].arcs[k].fibre));
            let mut site = Site::new(self.shadow, base, &least, budget)?;
            for (side, k) in arcs {
                let arc = &mut slabs[side].arcs[k];
                arc.ends[1 - side] = if site.needs_sample(&arc.fibre) {
                    let (x, y) = self.plane.near_end(index, side, k, site.clearance)?;
                    self.plane.with_point(&x, y, |sample| site.limits(&arc.fibre, Some(sample.enclose)))?
                } else {
                    site.limits(&arc.fibre, None)?
                };
                for (place, &limit) in arc.fibre.places.iter().zip(&arc.ends[1 - side]) {
                    let own = &mut site.fibre.places[limit];
                    own.is_singular |= place.is_singular;
                    own.is_pinned |= place.is_singular
                        && (own.roots.len(), own.multiplicity) > (place.roots.len(), place.multiplicity);
                }
            }
            site.find_singular(&[1, 0])?;
            let mut from_above = Limits::new();
            if let Some(band) = band_above(&slabs[0], &line.ends[0], spot).filter(|band| !band.places.is_empty()) {
                let level = |spot: usize| move |bits| Ok(line.spot(spot, bits, budget)?.remove(1));
                let y = towards(level(spot), level(spot + 1), site.clearance)?;
                let sample = |bits| Ok(vec![line.enclose(bits, budget)?.remove(0), y.clone().into()]);
                from_above = site.limits(band, Some(&sample))?;
            }
            Ok(Stack { fibre: site.fibre.into(), from_above })
        })
    }
}

/// The band that borders on the part of a line just above a spot, given where its slab's arcs end.
pub(super) fn band_above<'a>(layers: &'a Layers, ends: &[usize], spot: usize) -> Option<&'a Rc<Fibre>> {
    layers.bands.get(ends.partition_point(|&end| end <= spot).checked_sub(1)?)
}

impl Stacks {
    /// The memory stays charged.
    pub fn new<'a>(shadow: &'a Shadow, plane: &'a Plane<'a>) -> Result<Self> {
        let (builder, mut stacks) =
            (Builder { shadow, plane }, Self { slabs: vec![Layers::default()], lines: Vec::new() });
        for (index, line) in plane.lines.iter().enumerate() {
            plane.budget.reached(index as f64 / plane.lines.len() as f64);
            plane.budget.keep(1000 * line.spots.len())?;
            plane.budget.unreported(|| {
                stacks.slabs.push(builder.layers(index, &stacks.slabs[index])?);
                let own = (0..line.spots.len()).map(|spot| builder.stack(index, spot, &mut stacks.slabs[index..]));
                own.collect::<Result<_>>().map(|own| stacks.lines.push(own))
            })?;
        }
        Ok(stacks)
    }
}
