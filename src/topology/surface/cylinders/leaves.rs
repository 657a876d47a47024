//! Cuts each band into leaves, over which its sheets are within the tolerance of any triangles between their points.
//!
//! A sheet over a leaf is connected. So if its factor vanishes on neither of two parallel planes over a trapezoid around
//! the leaf, and one corner lies between them, all of it does; and so do the triangles. The trapezoid comes from bounds
//! on how far the arcs are from their chords, which are proven in the same way.

use std::collections::HashMap;

use smallvec::{SmallVec, smallvec};

use super::fence::{Corners, Fence};
use super::grid::{Grid, Span, too_fine};
use crate::error::Result;
use crate::number::power_of_two;
use crate::topology::surface::geometry::norm;

/// Four times what a coordinate, which is at most 2 in size, errs by as a double.
const BLUR: f64 = power_of_two(-50);
/// No leaf is thinner in `t`.
const THINNEST: f64 = power_of_two(-46);
/// The distances of a plane beyond the corners of a sheet that are tried, as parts of the room there is.
const MARGINS: [f64; 4] = [0.04, 0.17, 0.44, 0.9];

/// A part of a band. Between two arcs with nothing over the bands between them, it has no sheets and all of `t`.
#[derive(Clone, Debug)]
pub(super) struct Leaf {
    pub span: usize,
    pub arcs: [usize; 2],
    pub ts: [f64; 2],
    /// For each sheet, a bound on its distance from its triangles; infinite until there is one.
    pub errors: SmallVec<[f64; 4]>,
}

/// A trapezoid around a leaf, and how far its true sides may be from any polylines along them.
struct Hull {
    u: Corners,
    v: Corners,
    stray: f64,
}

pub(super) struct Cutter<'a> {
    pub grid: Grid<'a>,
    /// In the units of the frame.
    tolerance: f64,
    factors: Vec<Fence<'a>>,
    curves: Vec<Fence<'a>>,
    /// By span and arc, how far it may be below its chord, and above.
    sags: HashMap<[usize; 2], [f64; 2]>,
}

impl<'a> Cutter<'a> {
    pub fn new(grid: Grid<'a>, tolerance: f64) -> Result<Self> {
        let (shadow, budget) = (grid.shadow, grid.plane.budget);
        let factors =
            shadow.factors.iter().map(|factor| Fence::new(&factor.stem().exact, budget)).collect::<Result<_>>()?;
        let curves = shadow.curves.iter().map(|curve| Fence::new(&curve.exact, budget)).collect::<Result<_>>()?;
        Ok(Self { grid, tolerance, factors, curves, sags: HashMap::new() })
    }

    /// In the order of [`Corners`].
    pub fn corners(&mut self, &Leaf { span, arcs, ts, .. }: &Leaf) -> Result<[usize; 4]> {
        let Span { slab, ends, .. } = self.grid.spans[span];
        let mut dot = |k: usize| self.grid.dot(ends[k / 2], slab, arcs, ts[k % 2]);
        Ok([dot(0)?, dot(1)?, dot(2)?, dot(3)?])
    }

    /// The ends of a span, moved outward.
    fn reach(&self, span: usize) -> [f64; 2] {
        let [a, b] = self.grid.spans[span].ends.map(|end| self.grid.stations[end].x);
        [a - BLUR, b + BLUR]
    }

    /// The chord of an arc over the [reach](Self::reach), and its sags, which may be infinite.
    fn chord(&mut self, span: usize, arc: usize) -> Result<([f64; 2], [f64; 2])> {
        let (Span { slab, ends, parent, .. }, [a, b]) = (self.grid.spans[span], self.reach(span));
        let mut end = |side: usize| self.grid.dot(ends[side], slab, [arc; 2], 0.0).map(|dot| self.grid.dots[dot].at[1]);
        let (p, q) = (end(0)?, end(1)?);
        if let Some(&known) = self.sags.get(&[span, arc]) {
            return Ok(([p, q], known));
        }
        // The arc's ends are this near to the chord.
        let least = BLUR + (q - p).abs() * (2.0 * BLUR / (b - a)).min(1.0);
        let before = parent.and_then(|parent| self.sags.get(&[parent, arc])).copied().unwrap_or([f64::INFINITY; 2]);
        let (fence, mut sags) = (&mut self.curves[self.grid.plane.slabs[slab].arcs[arc].0], [f64::INFINITY; 2]);
        for (side, way) in [-1.0, 1.0].into_iter().enumerate() {
            let mut sag =
                least.max(if before[side].is_finite() { before[side] / 7.0 } else { self.tolerance.powi(2) / 16.0 });
            while sag < 1.0 && !fence.is_clear([[a, a, b, b], [p, p, q, q].map(|v| v + way * sag), [0.0; 4]])? {
                sag *= 1.75;
            }
            sags[side] = if sag < 1.0 { sag + BLUR } else { f64::INFINITY };
        }
        self.grid.plane.budget.keep(100)?;
        self.sags.insert([span, arc], sags);
        Ok(([p, q], sags))
    }

    fn hull(&mut self, leaf: &Leaf) -> Result<Hull> {
        let ((lower, below), (upper, above)) =
            (self.chord(leaf.span, leaf.arcs[0])?, self.chord(leaf.span, leaf.arcs[1])?);
        let (mix, [a, b]) = (|t: f64, lower: f64, upper: f64| (1.0 - t) * lower + t * upper, self.reach(leaf.span));
        let sag = |t: f64, side: usize| mix(t, below[side].min(4.0), above[side].min(4.0)) + BLUR;
        let corner = |k: usize| {
            mix(leaf.ts[k % 2], lower[k / 2], upper[k / 2]) + [-1.0, 1.0][k % 2] * sag(leaf.ts[k % 2], k % 2)
        };
        let stray = leaf.ts.map(|t| sag(t, 0) + sag(t, 1) + BLUR).into_iter().fold(0.0, f64::max);
        Ok(Hull { u: [a, a, b, b], v: [0, 1, 2, 3].map(corner), stray })
    }

    /// The `w` of a sheet at some dots. For a leaf that is just an arc, the sheet is one of its places.
    fn heights<const N: usize>(&mut self, leaf: &Leaf, dots: [usize; N], sheet: usize) -> Result<[f64; N]> {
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

    /// The slopes in `u` and `v` of a plane near four corners.
    fn slopes(&self, dots: [usize; 4], w: Corners) -> [f64; 2] {
        let [a, b, c, d] = dots.map(|dot| self.grid.dots[dot].at);
        let ratio = |rise: f64, run: f64| if run > 0.0 { rise / run } else { 0.0 };
        let across = ratio(w[1] - w[0] + w[3] - w[2], b[1] - a[1] + d[1] - c[1]);
        [ratio(w[2] - w[0] + w[3] - w[1] - across * (c[1] - a[1] + d[1] - b[1]), 2.0 * (c[0] - a[0])), across]
    }

    /// The distance between a sheet and its triangles, if planes with these slopes bound it by the tolerance. A point of
    /// one has a point of the other at the same `u`, whose `v` differs by the stray at most.
    fn confine(&mut self, factor: usize, hull: &Hull, corners: [[f64; 3]; 4], slopes: [f64; 2]) -> Result<Option<f64>> {
        let plane = |u: f64, v: f64| slopes[0] * (u - corners[0][0]) + slopes[1] * (v - corners[0][1]);
        let blur = 4.0 * BLUR * (1.0 + slopes[0].abs() + slopes[1].abs());
        let offsets = corners.map(|[u, v, w]| w - plane(u, v));
        let mut bounds = [
            offsets.into_iter().fold(f64::INFINITY, f64::min) - blur,
            offsets.into_iter().fold(f64::NEG_INFINITY, f64::max) + blur,
        ];
        let error = |[lo, hi]: [f64; 2]| norm([hull.stray, hi - lo + 2.0 * blur + slopes[1].abs() * hull.stray, 0.0]);
        let mut room = self.tolerance - error(bounds);
        for (side, way) in [-1.0, 1.0].into_iter().enumerate() {
            let (fence, mut margin) = (&mut self.factors[factor], None);
            // They vary with the leaf, so that no other sheet can be in the way of them all for good.
            for part in
                MARGINS.map(|part| part * (1.0 + 0.1 * (hull.u[0] * 1e9).fract())).into_iter().filter(|_| room > 0.0)
            {
                let w = [0, 1, 2, 3].map(|k| plane(hull.u[k], hull.v[k]) + bounds[side] + way * part * room);
                if fence.is_clear([hull.u, hull.v, w])? {
                    margin = Some(part * room);
                    break;
                }
            }
            let Some(margin) = margin else { return Ok(None) };
            (bounds[side], room) = (bounds[side] + way * margin, room - margin);
        }
        Ok(Some(error(bounds)))
    }

    /// Bounds the sheets that have no bound yet, up to the first that fails.
    fn failure(&mut self, leaf: &mut Leaf) -> Result<Option<(usize, f64)>> {
        let (hull, dots) = (self.hull(leaf)?, self.corners(leaf)?);
        let layers = &self.grid.stacks.slabs[self.grid.spans[leaf.span].slab];
        let fibre =
            if leaf.arcs[0] == leaf.arcs[1] { &layers.arcs[leaf.arcs[0]].fibre } else { &layers.bands[leaf.arcs[0]] };
        for (sheet, place) in fibre.places.iter().enumerate() {
            if leaf.errors[sheet].is_finite() {
                continue;
            } else if hull.stray > self.tolerance {
                return Ok(Some((sheet, hull.stray)));
            }
            let w = self.heights(leaf, dots, sheet)?;
            let corners = [0, 1, 2, 3].map(|k| [self.grid.dots[dots[k]].at[0], self.grid.dots[dots[k]].at[1], w[k]]);
            let (factor, slopes) = (place.roots[0].0, self.slopes(dots, w));
            // Beside a fold, a sheet is steep and small: it may lie between level planes, or ones that follow the fold.
            let along = self.slopes(
                [dots[0], dots[0], dots[2], dots[2]],
                [w[0] + w[1], w[0] + w[1], w[2] + w[3], w[2] + w[3]].map(|x| x / 2.0),
            );
            let mut error = None;
            for slopes in [slopes, along, [0.0; 2]] {
                error = if error.is_some() { error } else { self.confine(factor, &hull, corners, slopes)? };
            }
            match error {
                Some(error) => leaf.errors[sheet] = error,
                None => return Ok(Some((sheet, hull.stray * slopes[1].abs().max(1.0)))),
            }
        }
        Ok(None)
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

    /// Whether a sheet that failed gains more by a cut in `t`: where it bends most, or else where it is longest. The
    /// stray is what the arcs' own bending costs it.
    fn is_cut_in_t(&mut self, leaf: &Leaf, (sheet, stray): (usize, f64)) -> Result<bool> {
        if leaf.arcs[0] == leaf.arcs[1] || stray > 4.0 * self.tolerance && leaf.ts[0] > 0.0 && leaf.ts[1] < 1.0 {
            return Ok(false);
        }
        let (Span { slab, ends, .. }, dots, t) = (self.grid.spans[leaf.span], self.corners(leaf)?, self.middle_t(leaf));
        let (w, at) = (self.heights(leaf, dots, sheet)?, dots.map(|dot| self.grid.dots[dot].at));
        let sides = [self.grid.dot(ends[0], slab, leaf.arcs, t)?, self.grid.dot(ends[1], slab, leaf.arcs, t)?];
        let (inner, part) = (self.heights(leaf, sides, sheet)?, (t - leaf.ts[0]) / (leaf.ts[1] - leaf.ts[0]));
        let bend_t = (0..2).map(|k| (inner[k] - w[2 * k] - part * (w[2 * k + 1] - w[2 * k])).abs()).fold(0.0, f64::max);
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
        let length = |a: usize, b: usize| norm([at[a][0] - at[b][0], at[a][1] - at[b][1], w[a] - w[b]]);
        Ok(match bend_t.max(bend_u) > self.tolerance / 3.0 {
            true => bend_t > bend_u,
            false => length(0, 1).max(length(2, 3)) > length(0, 2).max(length(1, 3)),
        })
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
        while let Some(mut leaf) = pending.pop() {
            self.grid.plane.budget.spend(2000)?;
            self.corners(&leaf)?.into_iter().for_each(|dot| self.grid.dots[dot].is_used = true);
            match self.failure(&mut leaf)? {
                None => done.push(leaf),
                Some(failure) => {
                    let is_across_t = self.is_cut_in_t(&leaf, failure)?;
                    pending.extend(self.halves(&leaf, is_across_t)?);
                }
            }
        }
        Ok(done)
    }
}
