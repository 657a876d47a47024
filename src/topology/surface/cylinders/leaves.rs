//! Cuts each band into leaves, over which its sheets are within the tolerance of any triangles between their points.

use std::collections::HashMap;

use smallvec::{SmallVec, smallvec};

use super::fence::Fence;
use super::grid::{Grid, Span, too_fine};
use crate::error::Result;
use crate::number::power_of_two;
use crate::subdivision::Subdivision;
use crate::topology::surface::geometry::norm;

/// No leaf is thinner in `t`.
const THINNEST: f64 = power_of_two(-46);
/// A leaf that is this part of the tolerance across is cut in `t` only where its sheet is so many times as long there,
/// and the bending of its arcs costs less than the last part.
const WALL: f64 = 0.5;
const WALL_ASPECT: f64 = 6.0;
const WALL_STRAY: f64 = 1.0 / 8.0;
/// A narrow leaf is cut until the square of its length is this part of the tolerance, or its sag is the next.
const SLIVER: f64 = 0.15;
const PLEAT: f64 = 1.0 / 128.0;

/// A part of a band. Between two arcs with nothing over the bands between them, it has no sheets and all of `t`.
#[derive(Clone, Debug)]
pub(super) struct Leaf {
    pub span: usize,
    pub arcs: [usize; 2],
    pub ts: [f64; 2],
    /// For each sheet, a bound on its distance from its triangles; infinite until there is one. Halves inherit it: it
    /// holds for any vertices on the sheet, though that of a wall only for the parts of the wall together.
    pub errors: SmallVec<[f64; 4]>,
}

pub(super) struct Cutter<'a> {
    pub grid: Grid<'a>,
    /// In the units of the frame.
    pub tolerance: f64,
    pub factors: Vec<Fence<'a>>,
    pub curves: Vec<Fence<'a>>,
    /// By span and arc, how far it may be below its chord, and above.
    pub sags: HashMap<[usize; 2], [f64; 2]>,
}

impl<'a> Cutter<'a> {
    pub fn new(grid: Grid<'a>, tolerance: f64) -> Result<Self> {
        let (shadow, budget) = (grid.shadow, grid.plane.budget);
        let factors =
            shadow.factors.iter().map(|factor| Fence::new(&factor.stem().exact, budget)).collect::<Result<_>>()?;
        let curves = shadow.curves.iter().map(|curve| Fence::new(&curve.exact, budget)).collect::<Result<_>>()?;
        Ok(Self { grid, tolerance, factors, curves, sags: HashMap::new() })
    }

    /// In the order of [`Corners`](super::fence::Corners).
    pub fn corners(&mut self, &Leaf { span, arcs, ts, .. }: &Leaf) -> Result<[usize; 4]> {
        let Span { slab, ends, .. } = self.grid.spans[span];
        let mut dot = |k: usize| self.grid.dot(ends[k / 2], slab, arcs, ts[k % 2]);
        Ok([dot(0)?, dot(1)?, dot(2)?, dot(3)?])
    }

    /// The `w` of a sheet at some dots. For a leaf that is just an arc, the sheet is one of its places.
    pub fn heights<const N: usize>(&mut self, leaf: &Leaf, dots: [usize; N], sheet: usize) -> Result<[f64; N]> {
        let (slab, mut found) = (self.grid.spans[leaf.span].slab, [0.0; N]);
        for (dot, w) in dots.into_iter().zip(&mut found) {
            let place = match leaf.arcs {
                [arc, same] if arc == same => self.grid.of_curve(dot, slab, arc, sheet),
                [band, _] => self.grid.of_sheet(dot, slab, band, sheet),
            };
            *w = self.grid.heights(dot)?[place].w;
        }
        Ok(found)
    }

    /// Nearer to a fold, where a sheet is a square root.
    fn middle_t(&self, leaf: &Leaf) -> f64 {
        let arcs = &self.grid.stacks.slabs[self.grid.spans[leaf.span].slab].arcs;
        let is_fold = |side: usize| {
            let places = &arcs[leaf.arcs[side]].fibre.places;
            leaf.ts[side] == side as f64 && places.iter().any(|place| place.multiplicity > 1 && !place.is_singular)
        };
        let part = if is_fold(0) {
            0.25
        } else if is_fold(1) {
            0.75
        } else {
            0.5
        };
        leaf.ts[0] + part * (leaf.ts[1] - leaf.ts[0])
    }

    /// Across the bands, or across the slab. The corners of the halves become vertices.
    pub fn halves(&mut self, leaf: &Leaf, is_across_t: bool) -> Result<[Leaf; 2]> {
        let halves = match is_across_t {
            true if leaf.ts[1] - leaf.ts[0] < THINNEST => return Err(too_fine()),
            true => [[leaf.ts[0], self.middle_t(leaf)], [self.middle_t(leaf), leaf.ts[1]]]
                .map(|ts| Leaf { ts, ..leaf.clone() }),
            false => self.grid.halves(leaf.span)?.map(|span| Leaf { span, ..leaf.clone() }),
        };
        for half in &halves {
            self.corners(half)?.into_iter().for_each(|dot| self.grid.dots[dot].is_used = true);
        }
        Ok(halves)
    }

    /// How far a sheet is from straight on the two upright sides, by a sample of each.
    fn bend_in_t(&mut self, leaf: &Leaf, sheet: usize) -> Result<f64> {
        let (Span { slab, ends, .. }, dots, t) = (self.grid.spans[leaf.span], self.corners(leaf)?, self.middle_t(leaf));
        let sides = [self.grid.dot(ends[0], slab, leaf.arcs, t)?, self.grid.dot(ends[1], slab, leaf.arcs, t)?];
        let (w, inner) = (self.heights(leaf, dots, sheet)?, self.heights(leaf, sides, sheet)?);
        let part = (t - leaf.ts[0]) / (leaf.ts[1] - leaf.ts[0]);
        Ok((0..2).map(|k| (inner[k] - w[2 * k] - part * (w[2 * k + 1] - w[2 * k])).abs()).fold(0.0, f64::max))
    }

    /// Whether a sheet that failed gains more by a cut in `t`: where it bends most, or else where it is longest. The
    /// stray is what the arcs' own bending costs it.
    fn is_cut_in_t(&mut self, leaf: &Leaf, (sheet, stray): (usize, f64)) -> Result<bool> {
        if leaf.arcs[0] == leaf.arcs[1] || stray > 4.0 * self.tolerance && leaf.ts[0] > 0.0 && leaf.ts[1] < 1.0 {
            return Ok(false);
        }
        let (slab, dots) = (self.grid.spans[leaf.span].slab, self.corners(leaf)?);
        let (w, at) = (self.heights(leaf, dots, sheet)?, dots.map(|dot| self.grid.dots[dot].at));
        let length = |a: usize, b: usize| norm([at[a][0] - at[b][0], at[a][1] - at[b][1], w[a] - w[b]]);
        let (across, along) = (length(0, 1).max(length(2, 3)), length(0, 2).max(length(1, 3)));
        if (at[1][1] - at[0][1]).max(at[3][1] - at[2][1]) <= WALL * self.tolerance {
            return Ok(across > WALL_ASPECT * along && stray < WALL_STRAY * self.tolerance);
        }
        let bend_t = self.bend_in_t(leaf, sheet)?;
        if bend_t > self.tolerance / 2.0 {
            return Ok(true);
        }
        let first = self.grid.halves(leaf.span)?[0];
        let station = self.grid.spans[first].ends[1];
        let sides = [
            self.grid.dot(station, slab, leaf.arcs, leaf.ts[0])?,
            self.grid.dot(station, slab, leaf.arcs, leaf.ts[1])?,
        ];
        let (inner, run) = (self.heights(leaf, sides, sheet)?, at[2][0] - at[0][0]);
        let part = if run > 0.0 { (self.grid.stations[station].x - at[0][0]) / run } else { 0.5 };
        let bend_u = (0..2).map(|k| (inner[k] - w[k] - part * (w[k + 2] - w[k])).abs()).fold(0.0, f64::max) + stray;
        Ok(if bend_t.max(bend_u) > self.tolerance / 3.0 { bend_t > bend_u } else { across > along })
    }

    /// A long leaf that is narrower than its sheets sag would make pleats with its neighbours, which are costly to
    /// tidy.
    fn is_sliver(&mut self, leaf: &Leaf) -> Result<bool> {
        let dots = self.corners(leaf)?;
        let at = dots.map(|dot| self.grid.dots[dot].at);
        let is_narrow = at[2][0] - at[0][0] < self.tolerance && at[1][1] - at[0][1] > self.tolerance;
        for sheet in (0..leaf.errors.len()).filter(|_| is_narrow) {
            let w = self.heights(leaf, dots, sheet)?;
            let square = |k: usize| (at[k + 1][1] - at[k][1]).powi(2) + (w[k + 1] - w[k]).powi(2);
            if square(0).min(square(2)) > SLIVER * self.tolerance
                && self.bend_in_t(leaf, sheet)? > PLEAT * self.tolerance
            {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The leaves of a slab: those of its bands, of its arcs with bare places, and of the gaps between the arcs with
    /// places. None touches two arcs with sheets, or both lines.
    pub fn leaves(&mut self, span: usize) -> Result<Vec<Leaf>> {
        let layers = &self.grid.stacks.slabs[self.grid.spans[span].slab];
        let used = Vec::from_iter((0..layers.arcs.len()).filter(|&arc| !layers.arcs[arc].fibre.places.is_empty()));
        let (mut pending, mut done) = (Vec::new(), Vec::new());
        for arcs in used.windows(2).map(|pair| [pair[0], pair[1]]) {
            let errors = smallvec![f64::INFINITY; layers.bands[arcs[0]].places.len()];
            for half in self.halves(&Leaf { span, arcs, ts: [0.0, 1.0], errors }, false)? {
                match half.errors.is_empty() {
                    true => done.push(half),
                    false => pending.extend([[0.0, 0.5], [0.5, 1.0]].map(|ts| Leaf { ts, ..half.clone() })),
                }
            }
        }
        for arc in used {
            let own = &layers.arcs[arc];
            let error =
                |place: usize| if own.sides.iter().any(|side| side.contains(&place)) { 0.0 } else { f64::INFINITY };
            let errors = (0..own.fibre.places.len()).map(error).collect();
            pending.extend(self.halves(&Leaf { span, arcs: [arc; 2], ts: [0.0; 2], errors }, false)?);
        }
        let mut leaves = Subdivision::depth_first(pending, self.grid.plane.budget);
        while let Some(mut leaf) = leaves.next()? {
            self.grid.plane.budget.spend(2000)?;
            self.corners(&leaf)?.into_iter().for_each(|dot| self.grid.dots[dot].is_used = true);
            match self.failure(&mut leaf)? {
                None if self.is_sliver(&leaf)? => leaves.split(self.halves(&leaf, true)?),
                None => done.push(leaf),
                Some(failure) => {
                    let is_across_t = self.is_cut_in_t(&leaf, failure)?;
                    leaves.split(self.halves(&leaf, is_across_t)?);
                }
            }
        }
        Ok(done)
    }
}
