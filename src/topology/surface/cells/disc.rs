//! When the surface in a cell is one disc, and how far that is from its triangles.
//!
//! **Theorem.** Let the function vanish at no corner. On the cell, on each face and on each edge, let it either not
//! vanish, or be strictly monotone along some axis. Then the signs at the corners give the surface.
//!
//! For an edge has a zero just if its ends differ, and then one. The signs around a face cannot alternate, so it has
//! two such zeros or none; its curve is a graph, which can end only there, and so is one arc or empty. Two opposite
//! corners cannot differ from the six others, so the arcs form one loop or none. The surface is a graph over a plane
//! region that this loop bounds: a disc, which is isotopic to any other that spans the loop within the cell.

use std::cmp::Ordering;

use crate::error::Result;
use crate::number::interval::Interval;
use crate::topology::field::sign;
use crate::topology::surface::geometry::{Cell, Point, corner, diagonal, face_of, middle, moved, norm, unit};
use crate::topology::surface::volume::{Model, Volume};

#[derive(Clone, Copy, Debug)]
pub(super) struct Disc {
    pub cell: Cell,
    /// A bit for each positive corner.
    pub signs: u8,
    /// A corner of the whole box that is a zero. It has the sign of most of its neighbours, and stands for the zero of
    /// the edge to the other. If they all agree, it is the only zero in the cell.
    pub zero: Option<u8>,
    /// For each face, an axis over which its arc is a graph.
    pub along: [u8; 6],
    /// Those of a plane near the disc.
    pub normal: Point,
    pub foot: Point,
    /// The disc lies in a slab of this thickness across the normal, and is a graph over it. Each arc is within `stray`
    /// of any polyline along it. The thickness may be infinite, if the cell is smaller than the tolerance.
    pub thickness: f64,
    pub stray: f64,
}

impl Disc {
    /// The distance between the disc and triangles that span its loop, all of whose points are within `fold` of the
    /// loop if they face the wrong way.
    ///
    /// Seen along the normal, the true loop winds once around the points of the disc, and the polygon winds around
    /// those of the triangles, but for the folds. A point at which the two winding numbers differ is passed when one
    /// loop moves straight to the other. So it is within `stray` of both.
    pub fn error(&self, fold: f64) -> f64 {
        norm([self.thickness, self.stray + fold, 0.0]).min(diagonal(&self.cell))
    }

    pub fn is_positive(&self, corner: usize) -> bool {
        self.signs >> corner & 1 == 1
    }

    /// The zero, if it is only a point.
    pub fn lone(&self) -> Option<Point> {
        self.zero.map(|k| corner(&self.cell, k.into())).filter(|_| [0, 0xff].contains(&self.signs))
    }
}

pub(super) enum Verdict {
    Empty,
    Disc(Disc),
    /// It is not flat enough yet. It bends most along this axis.
    Curved(usize),
    /// The theorem does not apply yet. A cut across this axis helps most, if any does.
    Tangled(Option<usize>),
    /// The sign at a corner cannot be told, or the cell is all zero.
    Stuck,
}

/// The axis along which a function is farthest from linear.
pub(super) fn most_bent(model: &Model, cell: &Cell) -> Option<usize> {
    let bend = |v: usize| if cell[v].lo < cell[v].hi { model.gradient[v].width() * cell[v].width() } else { 0.0 };
    let best = (0..3).fold(0, |best, v| if bend(v) > bend(best) { v } else { best });
    (bend(best) > 0.0 && bend(best).is_finite()).then_some(best)
}

/// The steepest axis along which the function is monotone, but for one.
fn monotone_axis(model: &Model, but: Option<usize>) -> Option<usize> {
    let axes = (0..3).filter(|&v| Some(v) != but && sign(model.gradient[v]).is_some());
    axes.max_by(|&a, &b| model.slopes[a].abs().total_cmp(&model.slopes[b].abs()))
}

/// The width of a slab that holds the zeros in a cell, or on a face across an axis. It is infinite unless the function
/// is monotone across the slab.
fn thickness(model: &Model, across: Option<usize>) -> f64 {
    let slopes = [0, 1, 2].map(|v| if Some(v) == across { 0.0 } else { model.slopes[v] });
    let normal = unit(slopes);
    let terms = (0..3).filter(|&v| normal[v] != 0.0).map(|v| model.gradient[v] * Interval::point(normal[v]));
    let rate = terms.fold(Interval::point(0.0), |sum, term| sum + term);
    if rate.lo > 0.0 { model.rest.width() / norm(slopes) } else { f64::INFINITY }
}

/// The corners of a face.
pub(super) const FACES: [u8; 6] = [0x55, 0xaa, 0x33, 0xcc, 0x0f, 0xf0];

/// The positive and the negative corners that the slab alone shows. A side whose corners it shows alike has no zero.
fn clear_corners(model: &Model, cell: &Cell) -> [u8; 2] {
    let (centre, mut clear) = (middle(cell), [0; 2]);
    let term = |v: usize, x: f64| (Interval::point(x) + Interval::point(-centre[v])) * Interval::point(model.slopes[v]);
    let [x, y, z] = [0, 1, 2].map(|v| [term(v, cell[v].lo), term(v, cell[v].hi)]);
    for k in 0..4 {
        let partial = model.rest + x[k & 1] + y[k >> 1];
        for (corner, value) in [(k, partial + z[0]), (k + 4, partial + z[1])] {
            clear[0] |= u8::from(value.lo > 0.0) << corner;
            clear[1] |= u8::from(value.hi < 0.0) << corner;
        }
    }
    clear
}

/// A disc must be within `tolerance` of its triangles.
pub(super) fn examine(volume: &mut dyn Volume, cell: &Cell, whole: &Cell, tolerance: f64) -> Result<Verdict> {
    let model = volume.model(cell)?;
    if !model.range.holds(0.0) {
        return Ok(Verdict::Empty);
    }
    if cell.iter().any(|side| side.lo == side.hi) {
        return Ok(Verdict::Tangled(None));
    } else if model.range == Interval::point(0.0) {
        return Ok(Verdict::Stuck);
    }
    if monotone_axis(&model, None).is_none() {
        return Ok(Verdict::Tangled(most_bent(&model, cell)));
    }
    let curved = || Verdict::Curved(most_bent(&model, cell).unwrap_or(0));
    let (normal, thickness) = (unit(model.slopes), thickness(&model, None));
    let foot = moved(middle(cell), -model.rest.lo.midpoint(model.rest.hi) / norm(model.slopes), normal);
    let mut disc = Disc { cell: *cell, signs: 0, zero: None, along: [0; 6], normal, foot, thickness, stray: 0.0 };
    if disc.error(0.0) > tolerance {
        return Ok(curved());
    }
    let clear = clear_corners(&model, cell);
    let is_clear = |corners: u8| clear.iter().any(|clear| clear & corners == corners);
    disc.signs = clear[0];
    for k in (0..8).filter(|k| !is_clear(1 << k)) {
        let point = corner(cell, k);
        match volume.sign(&point)? {
            Some(sign) => disc.signs |= u8::from(sign.is_gt()) << k,
            None if (0..3).all(|v| point[v] != corner(whole, k)[v]) || !volume.is_zero(&point)? => {
                return Ok(Verdict::Stuck);
            }
            None if point != corner(whole, k) => return Ok(Verdict::Tangled(None)),
            None => {
                let is_rising = |v: usize| Some((sign(model.gradient[v])? == Ordering::Greater) == (k >> v & 1 == 0));
                let rising = (0..3).map(|v| is_rising(v).map(usize::from)).sum::<Option<usize>>();
                let Some(rising) = rising.filter(|_| disc.zero.is_none()) else { return Ok(Verdict::Tangled(None)) };
                (disc.zero, disc.signs) = (Some(k as u8), disc.signs | u8::from(rising >= 2) << k);
            }
        }
    }
    let is_crossed = |corners: u8| ![0, corners].contains(&(disc.signs & corners));
    for v in (0..3).filter(|&v| sign(model.gradient[v]).is_none()) {
        let is_level = model.gradient[v] == Interval::point(0.0);
        for k in (0..8).filter(|k| k >> v & 1 == 0 && !is_level && !is_clear(1 << k | 1 << (k | 1 << v))) {
            let mut edge = corner(cell, k).map(Interval::point);
            edge[v] = cell[v];
            let own = volume.model(&edge)?;
            if own.range.holds(0.0) && sign(own.gradient[v]).is_none() {
                return Ok(Verdict::Tangled(Some(v)));
            }
        }
    }
    let (mut along, mut stray) = ([0; 6], 0f64);
    for face in (0..6).filter(|&face| !is_clear(FACES[face])) {
        let (across, flat) = (Some(face / 2), face_of(cell, face));
        let mut found = (monotone_axis(&model, across), self::thickness(&model, across));
        if found.0.is_none() || is_crossed(FACES[face]) && (Disc { stray: found.1, ..disc }).error(0.0) > tolerance {
            let own = volume.model(&flat)?;
            if !own.range.holds(0.0) {
                continue;
            }
            found = (found.0.or(monotone_axis(&own, across)), found.1.min(self::thickness(&own, across)));
            if found.0.is_none() {
                return Ok(Verdict::Tangled(most_bent(&own, &flat)));
            }
        }
        along[face] = found.0.map_or(0, |axis| 3 - face / 2 - axis) as u8;
        if is_crossed(FACES[face]) {
            stray = stray.max(found.1.min(diagonal(&flat)));
        }
    }
    Ok(match (Disc { along, stray, ..disc }) {
        Disc { zero: None, .. } if !is_crossed(0xff) => Verdict::Empty,
        disc if disc.error(0.0) > tolerance => curved(),
        disc => Verdict::Disc(disc),
    })
}
