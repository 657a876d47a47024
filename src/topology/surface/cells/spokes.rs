//! When a footprint is a cone: paths from one apex to the sides of its rectangle, and nothing else.
//!
//! The apex may be on sides that are on the boundary of the box. The only paths that touch those run along them.

use crate::error::Result;
use crate::number::interval::Interval;
use crate::topology::graph::Edge;
use crate::topology::mesh::Mesh;
use crate::topology::surface::geometry::{minus, nearest_on, norm};
use crate::topology::surface::volume::Volume;
use crate::topology::surface::volume::footprint::{Floor, Footprint};
use crate::topology::tolerance::Tolerance;

/// Each vertex is tried as the apex.
const MOST_VERTICES: usize = 200;

/// A point of a floor. Bit `2k` is for the lower side across its axis `k`, and the next for the upper; a flat axis has
/// neither.
#[derive(Clone, Copy, Debug)]
pub(super) struct Spot {
    pub at: [f64; 2],
    pub sides: u8,
}

pub(super) struct Spokes {
    pub apex: Spot,
    pub ends: Vec<Spot>,
    /// How far a path may be from its chord.
    pub stray: f64,
}

/// `None` if rounding hides which sides a vertex is on.
fn spots(
    footprint: &Footprint,
    floor: &Floor,
    volume: &mut dyn Volume,
    tolerance: Tolerance,
) -> Result<Option<Vec<Spot>>> {
    let (mut spots, flat) = (Vec::<Spot>::new(), floor.sides.iter().filter(|side| side.lo == side.hi).count());
    let level = |side: usize| if side & 1 == 0 { floor.sides[side / 2].lo } else { floor.sides[side / 2].hi };
    for (vertex, flags) in footprint.graph.flags.iter().enumerate() {
        let at = footprint.point(vertex);
        let is_near = |&side: &usize| {
            level(side) != level(side ^ 1)
                && (at[side / 2] - level(side)).abs() <= 4.0 * tolerance.accuracy(at[side / 2])
        };
        let near = Vec::from_iter((0..4).filter(is_near).filter(|_| flat > 0 || flags & Mesh::BOUNDARY != 0));
        let sides = near.iter().map(|side| 1 << side).sum();
        // If a corner is a zero, it is a vertex; so it is this one unless another is as near.
        if !near.is_empty() && near.len() + flat > 1 {
            let is_corner = near.iter().all(|&side| at[side / 2] == level(side)) && volume.is_zero(&floor.point(at))?;
            if !is_corner || spots.iter().any(|spot| spot.sides == sides) {
                return Ok(None);
            }
        }
        spots.push(Spot { at, sides });
    }
    Ok(Some(spots))
}

impl Spokes {
    /// Of a tree, around one of its vertices.
    fn around(apex: usize, spots: &[Spot], edges: &[Edge], error: f64) -> Option<Self> {
        let (own, mut ends, mut stray) = (spots[apex].sides, Vec::new(), 0f64);
        let along = |edge: &Edge| {
            let level: u8 = (0..2).filter(|&k| edge.rise.is_level(k)).map(|k| 3 << (2 * k)).sum();
            spots[edge.ends[0]].sides & spots[edge.ends[1]].sides & level
        };
        let at = |vertex: usize| edges.iter().filter(move |edge| edge.ends.contains(&vertex));
        for first in at(apex) {
            let (mut path, mut edge) = (vec![apex], first);
            loop {
                let (before, is_first) = (path[path.len() - 1], |end: usize| end == edge.ends[0]);
                let vertex = edge.ends[usize::from(is_first(before))];
                path.push(vertex);
                let (sides, onward) = (spots[vertex].sides, at(vertex).filter(|next| !next.ends.contains(&before)));
                if along(edge) != sides & own || along(edge) != along(first) {
                    return None;
                }
                match Vec::from_iter(onward)[..] {
                    [] if sides & !own != 0 => break,
                    [next] if sides & !own == 0 => edge = next,
                    _ => return None,
                }
            }
            let point = |vertex: usize| [spots[vertex].at[0], spots[vertex].at[1], 0.0];
            let chord = [apex, path[path.len() - 1]].map(point);
            let gaps = path.iter().map(|&vertex| norm(minus(point(vertex), nearest_on(chord, point(vertex)))));
            stray = stray.max(gaps.fold(0.0, f64::max) + if along(first) == 0 { error } else { 0.0 });
            ends.push(spots[path[path.len() - 1]]);
        }
        Some(Self { apex: spots[apex], ends, stray })
    }

    /// The straightest, among those whose apex is on no sides but the `outer` ones.
    pub fn new(
        footprint: &Footprint,
        (floor, outer): (&Floor, u8),
        volume: &mut dyn Volume,
        tolerance: Tolerance,
    ) -> Result<Option<Self>> {
        let (edges, count) = (&footprint.graph.edges, footprint.graph.flags.len());
        if count == 0 {
            let apex = Spot { at: floor.sides.map(|Interval { lo, hi }| lo.midpoint(hi)), sides: 0 };
            return Ok((!footprint.graph.is_whole).then_some(Self { apex, ends: Vec::new(), stray: 0.0 }));
        }
        if count > MOST_VERTICES || count != edges.len() + 1 || !footprint.is_connected() {
            return Ok(None);
        }
        let Some(spots) = spots(footprint, floor, volume, tolerance)? else { return Ok(None) };
        let apices = (0..count).filter(|&apex| spots[apex].sides & !outer == 0);
        let found = apices.filter_map(|apex| Self::around(apex, &spots, edges, footprint.error));
        Ok(found.min_by(|a, b| a.stray.total_cmp(&b.stray)))
    }
}
