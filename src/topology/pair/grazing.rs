//! Boxes in which the surfaces are nearly parallel.
//!
//! Each bends, and so their difference has wide enclosures. But they bend alike, and the [height](super::sheet) of one
//! over the other is nearly flat. With its second derivatives, an angle `θ` takes boxes of about `√θ`, and not of `θ`.

use super::gap::{Gap, Pair};
use super::patch::{Local, Space};
use super::quad::{Quad, middle};
use super::sheet::{Height, View};
use crate::error::Result;
use crate::number::cross;
use crate::number::interval::Interval;
use crate::topology::tolerance::length;

/// The normals may vary by at most this angle in the box, and differ by at most so many times their variation.
const MOST_VARIATION: f64 = 0.5;
const MOST_ANGLE: f64 = 2.0;
const MOST_STEPS: usize = 5;

/// The height of the first surface over the second, on a box.
#[derive(Clone, Copy)]
pub(super) struct Grazing {
    pub up: usize,
    /// At any point of the box, the height is the difference of the surfaces times some such vector, by the mean value
    /// theorem between that point and its foot.
    pub normal: Space,
    pub range: Interval,
    pub gradient: [Interval; 2],
}

pub(super) fn is_grazing(locals: &[Local; 2]) -> bool {
    let (mut variation, mut normals) = (0.0, [[0.0; 3]; 2]);
    for (Local { slopes, .. }, normal) in locals.iter().zip(&mut normals) {
        let part = |slope: &Space| length(slope.iter().map(|x| x.radius())) / length(slope.iter().map(|&x| middle(x)));
        let own = cross(slopes[0].map(middle), slopes[1].map(middle));
        (variation, *normal) =
            (variation + part(&slopes[0]) + part(&slopes[1]), own.map(|x| x / length(own.into_iter())));
    }
    variation < MOST_VARIATION && length(cross(normals[0], normals[1]).into_iter()) < MOST_ANGLE * variation
}

impl Gap<'_> {
    /// Taylor's formula for one pair of cells, on the first one's part of a box that holds all feet.
    fn expanded(&mut self, view: View, pair: Pair, mut cell: Quad) -> Result<Option<(Interval, [Interval; 2])>> {
        let reach = self.surfaces[0].reach(pair[0]);
        (0..2).for_each(|v| cell[v] = cell[v].meet(reach[v]));
        let field = &mut *self.only(pair);
        let Some(whole) = field.whole_height(view, &cell)? else { return Ok(None) };
        cell[2..].copy_from_slice(&whole.foot);
        let ([uu, uv, vv], mut point, mut rise) = (field.bending(view, &cell, &whole)?, cell, whole.rise);
        (0..2).for_each(|v| point[v] = Interval::point(middle(cell[v])));
        for _ in 0..MOST_STEPS {
            let Some(Height { foot, rise: own, .. }) = field.height(view, &point)? else { break };
            let is_still = (0..2).all(|k| foot[k].width() > point[2 + k].width() / 4.0);
            (0..2).for_each(|k| point[2 + k] = point[2 + k].meet(foot[k]));
            rise = own;
            if is_still {
                break;
            }
        }
        let value = field.local(0, &point)?.range[view.up] + -field.local(1, &point)?.range[view.up];
        let ([u, v], half) = ([0, 1].map(|k| cell[k] + -point[k]), Interval::point(0.5));
        let range = value + rise[0] * u + rise[1] * v + uv * u * v + half * (uu * u.pow(2) + vv * v.pow(2));
        let gradient = [rise[0] + uu * u + uv * v, rise[1] + uv * u + vv * v];
        Ok(Some((range, [0, 1].map(|k| gradient[k].meet(whole.rise[k])))))
    }

    /// At each point, the height is that of some pair of cells.
    pub fn grazing(&mut self, cell: &Quad) -> Result<Option<Grazing>> {
        let (view, mut roomy) = (self.view(1, cell)?, *cell);
        let Some(fitted) = self.fitted_height(view, &mut roomy)? else { return Ok(None) };
        let Some(pairs) = self.pairs(&[cell[0], cell[1], fitted.foot[0], fitted.foot[1]]) else { return Ok(None) };
        let all = [0, 1, 2, 3].map(|v| roomy[v].hull(cell[v]));
        let Some(Height { normal, .. }) = self.height(view, &all)? else {
            return Ok(None);
        };
        let mut found = Grazing { up: view.up, normal, range: Interval::EMPTY, gradient: [Interval::EMPTY; 2] };
        for pair in pairs {
            let Some((range, gradient)) = self.expanded(view, pair, roomy)? else { return Ok(None) };
            (found.range, found.gradient) =
                (found.range.hull(range), [0, 1].map(|k| found.gradient[k].hull(gradient[k])));
        }
        Ok(Some(found))
    }
}
