//! How far a sheet over a leaf is from any triangles between its points.
//!
//! The sheet is connected. So if its factor vanishes on neither of two planes over a trapezoid around the leaf, and one
//! corner lies between them, all of it does; and so do the triangles. The trapezoid comes from bounds on how far the
//! arcs are from their chords, which are proven in the same way.

use super::fence::Corners;
use super::grid::Span;
use super::leaves::{Cutter, Leaf};
use crate::error::Result;
use crate::number::power_of_two;
use crate::topology::surface::geometry::norm;

/// Four times what a coordinate, which is at most 2 in size, errs by as a double.
const BLUR: f64 = power_of_two(-50);
/// The distances of a plane beyond the corners of a sheet that are tried, as parts of the room there is.
const MARGINS: [f64; 4] = [0.04, 0.17, 0.44, 0.88];

/// A trapezoid around a leaf, and how far its true sides may be from any polylines along them.
struct Hull {
    u: Corners,
    v: Corners,
    stray: f64,
}

impl Hull {
    fn thickness(&self) -> f64 {
        (self.v[1] - self.v[0]).max(self.v[3] - self.v[2])
    }
}

impl Cutter<'_> {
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

    fn hull(&mut self, leaf: &Leaf, ts: [f64; 2]) -> Result<Hull> {
        let ((lower, below), (upper, above)) =
            (self.chord(leaf.span, leaf.arcs[0])?, self.chord(leaf.span, leaf.arcs[1])?);
        let (mix, [a, b]) = (|t: f64, lower: f64, upper: f64| (1.0 - t) * lower + t * upper, self.reach(leaf.span));
        // No arc is farther than 4 from anything.
        let sag = |t: f64, side: usize| mix(t, below[side].min(4.0), above[side].min(4.0)) + BLUR;
        let corner = |k: usize| mix(ts[k % 2], lower[k / 2], upper[k / 2]) + [-1.0, 1.0][k % 2] * sag(ts[k % 2], k % 2);
        let stray = ts.map(|t| sag(t, 0) + sag(t, 1) + BLUR).into_iter().fold(0.0, f64::max);
        Ok(Hull { u: [a, a, b, b], v: [0, 1, 2, 3].map(corner), stray })
    }

    /// How far a patch must move one way, within some room, for a factor not to vanish on it.
    fn margin(&mut self, factor: usize, hull: &Hull, w: Corners, way: f64, room: f64) -> Result<Option<f64>> {
        // They vary with the leaf, so that no other sheet can be in the way of them all for good.
        let factor_of_leaf = 1.0 + 0.1 * (hull.u[0] * 1e9).fract();
        for margin in MARGINS.map(|part| part * factor_of_leaf * room).into_iter().filter(|&margin| margin > 0.0) {
            if self.factors[factor].is_clear([hull.u, hull.v, w.map(|w| w + way * margin)])? {
                return Ok(Some(margin));
            }
        }
        Ok(None)
    }

    /// By two planes with these slopes in `u` and `v`. A point of the sheet, or of the triangles, has one of the other
    /// at the same `u`, whose `v` differs by the stray at most.
    fn by_slab(&mut self, factor: usize, hull: &Hull, corners: [[f64; 3]; 4], slopes: [f64; 2]) -> Result<Option<f64>> {
        let plane = |u: f64, v: f64| slopes[0] * (u - corners[0][0]) + slopes[1] * (v - corners[0][1]);
        let blur = 4.0 * BLUR * (1.0 + slopes[0].abs() + slopes[1].abs());
        let offsets = corners.map(|[u, v, w]| w - plane(u, v));
        let mut bounds = [
            offsets.into_iter().fold(f64::INFINITY, f64::min) - blur,
            offsets.into_iter().fold(f64::NEG_INFINITY, f64::max) + blur,
        ];
        let error = |[lo, hi]: [f64; 2]| norm([hull.stray, hi - lo + 2.0 * blur + slopes[1].abs() * hull.stray, 0.0]);
        for (side, way) in [-1.0, 1.0].into_iter().enumerate() {
            let w = [0, 1, 2, 3].map(|k| plane(hull.u[k], hull.v[k]) + bounds[side]);
            let Some(margin) = self.margin(factor, hull, w, way, self.tolerance - error(bounds))? else {
                return Ok(None);
            };
            bounds[side] += way * margin;
        }
        Ok(Some(error(bounds)))
    }

    /// For a steep sheet over a thin leaf, or two that meet in a fold there. Its lower and upper rims are each on one
    /// side of the leaf, and are given by that side's `t` and their ends.
    ///
    /// At each `u`, the wall and its triangles are both paths from rim to rim. If neither goes far beyond a rim's
    /// chord, and the rims do not stay far short of them, each point has one of the other at about its height.
    fn by_wall(&mut self, factor: usize, leaf: &Leaf, hull: &Hull, rims: [(f64, [f64; 2]); 2]) -> Result<Option<f64>> {
        let (room, mut most) = (self.tolerance - hull.thickness() * hull.thickness() / self.tolerance, 0f64);
        if (0..2).any(|end| rims[0].1[end] > rims[1].1[end]) {
            return Ok(None);
        }
        for ((t, [p, q]), way) in rims.into_iter().zip([-1.0, 1.0]) {
            // The rim's ends are this near to its chord.
            let blur = 2.0 * BLUR + (q - p).abs() * (2.0 * BLUR / (hull.u[2] - hull.u[0])).min(1.0);
            let (chord, rim) = (|way: f64| [p, p, q, q].map(|w| w + way * blur), self.hull(leaf, [t; 2])?);
            let Some(outer) = self.margin(factor, hull, chord(way), way, room - 3.0 * blur)? else { return Ok(None) };
            let Some(inner) = self.margin(factor, &rim, chord(-way), -way, room - 3.0 * blur - outer)? else {
                return Ok(None);
            };
            most = most.max(outer + inner + 3.0 * blur);
        }
        Ok(Some(norm([hull.thickness(), most, 0.0])))
    }

    /// The one other sheet of its factor that a sheet meets on a side of the leaf, and that side.
    fn partner(&self, leaf: &Leaf, sheet: usize) -> Option<(usize, usize)> {
        let layers = &self.grid.stacks.slabs[self.grid.spans[leaf.span].slab];
        let side = (0..2).find(|&side| leaf.ts[side] == side as f64)?;
        let (limits, places) = (&layers.arcs[leaf.arcs[side]].sides[1 - side], &layers.bands[leaf.arcs[0]].places);
        let meets =
            |&k: &usize| k != sheet && limits[k] == limits[sheet] && places[k].roots[0].0 == places[sheet].roots[0].0;
        (0..places.len()).find(meets).map(|other| (other, side))
    }

    /// Bounds the sheets that have no bound yet, up to the first that fails. With that one comes what the bending of
    /// the arcs costs it.
    pub fn failure(&mut self, leaf: &mut Leaf) -> Result<Option<(usize, f64)>> {
        let (hull, dots, is_arc) = (self.hull(leaf, leaf.ts)?, self.corners(leaf)?, leaf.arcs[0] == leaf.arcs[1]);
        let (layers, [a, b, c, d]) =
            (&self.grid.stacks.slabs[self.grid.spans[leaf.span].slab], dots.map(|dot| self.grid.dots[dot].at));
        let fibre = if is_arc { &layers.arcs[leaf.arcs[0]].fibre } else { &layers.bands[leaf.arcs[0]] };
        for (sheet, place) in fibre.places.iter().enumerate() {
            if leaf.errors[sheet].is_finite() {
                continue;
            } else if hull.stray > self.tolerance {
                return Ok(Some((sheet, hull.stray)));
            }
            let (w, factor) = (self.heights(leaf, dots, sheet)?, place.roots[0].0);
            let corners = [(a, 0), (b, 1), (c, 2), (d, 3)].map(|([u, v], k)| [u, v, w[k]]);
            let ratio = |rise: f64, run: f64| if run > 0.0 { rise / run } else { 0.0 };
            let across = ratio(w[1] - w[0] + w[3] - w[2], b[1] - a[1] + d[1] - c[1]);
            let along = |across: f64| {
                ratio(w[2] - w[0] + w[3] - w[1] - across * (c[1] - a[1] + d[1] - b[1]), 2.0 * (c[0] - a[0]))
            };
            // At a singular point, a sheet may be steep however small it is.
            for slopes in [[along(across), across], [along(0.0), 0.0], [0.0; 2]] {
                if leaf.errors[sheet].is_infinite() {
                    leaf.errors[sheet] = self.by_slab(factor, &hull, corners, slopes)?.unwrap_or(f64::INFINITY);
                }
            }
            if leaf.errors[sheet].is_infinite() && !is_arc && hull.thickness() < self.tolerance {
                let (rim, partner) =
                    (|w: Corners, side: usize| (leaf.ts[side], [w[side], w[side + 2]]), self.partner(leaf, sheet));
                let mut rims = match partner {
                    Some((other, side)) => [rim(w, 1 - side), rim(self.heights(leaf, dots, other)?, 1 - side)],
                    None => [rim(w, 0), rim(w, 1)],
                };
                rims.sort_by(|(_, a), (_, b)| (a[0] + a[1]).total_cmp(&(b[0] + b[1])));
                if let Some(error) = self.by_wall(factor, leaf, &hull, rims)? {
                    for own in [sheet].into_iter().chain(partner.map(|partner| partner.0)) {
                        leaf.errors[own] =
                            if leaf.errors[own].is_finite() { leaf.errors[own].max(error) } else { error };
                    }
                }
            }
            if leaf.errors[sheet].is_infinite() {
                return Ok(Some((sheet, hull.stray * across.abs().max(1.0))));
            }
        }
        Ok(None)
    }
}
