//! The arcs of two surfaces, cut at the bounds and drawn within a tolerance in space.

use std::collections::HashSet;

use super::cone::Cone;
use super::gap::Gap;
use super::quad::{Quad, quad};
use super::stretches::{Faces, Stretches};
use crate::error::Result;
use crate::number::interval::Interval;
use crate::number::interval::meet;
use crate::number::power_of_two;
use crate::subdivision::Subdivision;
use crate::topology::field::{Field, Vector, centre, jets, sign};
use crate::topology::graph::{Graph, Rise};
use crate::topology::mesh::Mesh;
use crate::topology::regular::arc::Arc;
use crate::topology::regular::chart::{Chart, Spot};
use crate::topology::tolerance::{length, sag};

/// The depth of halving at which exact algebra is asked where an arc meets the bounds, and the most cuts of one arc.
const ENOUGH_HALVINGS: usize = 8;
const MOST_CUTS: usize = 256;
/// The work that each cell earns, as a part of the first allowance.
const WORK_PER_PIECE: usize = 100;
/// An arc whose ends are within this part of its length of a face may run along it.
const ALONG: f64 = power_of_two(-24);
/// Up to so many halvings go to an arc only because it bends, so that a tiny loop is round.
const ROUNDING_HALVINGS: usize = 2;
/// Near the middle, but off the special points of a symmetric arc.
const MIDDLE: f64 = 0.493_718_23;

/// Distances in space, on either surface.
struct Deviation {
    /// Of an arc from its chord, and from the image of its chord in the parameters.
    of_chord: f64,
    /// Of its ends from their doubles.
    of_ends: f64,
    /// Its direction varies much.
    bends: bool,
}

pub(super) struct Drawing<'g, 'a> {
    pub gap: &'g mut Gap<'a>,
    pub graph: Graph,
    /// Each with its vertex, once it has one.
    pub spots: Vec<(Spot, Option<usize>)>,
    /// Each with the vertex of its apex, which stands for all spots in it.
    pub cones: Vec<(Cone, usize)>,
    /// Boxes in which nothing is proven, with the spots on their boundaries.
    pub unproven: Vec<(Quad, Vec<usize>)>,
    joined: HashSet<[usize; 2]>,
    /// On the bounds: so far, and at most.
    exact_work: usize,
    most_exact_work: usize,
    /// In space.
    pub tolerance: f64,
}

impl<'g, 'a> Drawing<'g, 'a> {
    /// Exact algebra on the bounds gets about so much work, and more for each cell that has been met.
    pub fn new(gap: &'g mut Gap<'a>, spots: Vec<Spot>, work: usize, tolerance: f64) -> Self {
        let (graph, spots) = (
            Graph { has_turns: false, ..Graph::new(&gap.bounds) },
            spots.into_iter().map(|spot| (spot, None)).collect(),
        );
        let (cones, unproven, joined) = Default::default();
        let most_exact_work = (work / WORK_PER_PIECE).saturating_mul(WORK_PER_PIECE + gap.pieces());
        Self { gap, graph, spots, cones, unproven, joined, exact_work: 0, most_exact_work, tolerance }
    }

    pub fn add_spot(&mut self, spot: Spot) -> Result<usize> {
        self.gap.budget.keep(2 * size_of::<Spot>())?;
        self.spots.push((spot, None));
        Ok(self.spots.len() - 1)
    }

    /// One that is on these faces.
    fn vertex(&mut self, spot: usize, faces: &[(usize, f64)]) -> Result<usize> {
        let (Spot { point, .. }, known) = &mut self.spots[spot];
        self.gap.budget.spend(10 * self.cones.len())?;
        if let Some((_, apex)) = self.cones.iter().find(|(cone, _)| cone.holds(point)) {
            return Ok(*known.insert(*apex));
        }
        let vertex = known.map_or_else(|| self.graph.vertex(point.iter().copied(), 0, self.gap.budget), Ok)?;
        for &(v, x) in faces {
            self.graph.points[4 * vertex + v] = x + 0.0;
            self.graph.flags[vertex] |= Mesh::BOUNDARY;
        }
        Ok(*known.insert(vertex))
    }

    fn tighten(&mut self, arc: &mut Arc) -> Result<f64> {
        let (ends, budget) = (arc.ends.map(|end| &self.spots[end].0), self.gap.budget);
        arc.narrow(ends);
        arc.tighten(ends, self.gap, budget)
    }

    fn cut(&mut self, arc: &Arc, spot: Spot) -> Result<[Arc; 2]> {
        let middle = self.add_spot(spot)?;
        Ok([[arc.ends[0], middle], [middle, arc.ends[1]]].map(|ends| Arc { ends, ..arc.clone() }))
    }

    fn halves(&mut self, arc: &Arc) -> Result<Option<[Arc; 2]>> {
        let (ends, accuracy, budget) = (arc.ends.map(|end| &self.spots[end].0), self.gap.accuracy, self.gap.budget);
        arc.partway(ends, MIDDLE, self.gap, accuracy, budget)?.map(|spot| self.cut(arc, spot)).transpose()
    }

    /// For an arc that is monotone in a parameter: whether each end is beyond a value of it.
    fn sides(&self, arc: &Arc, (v, x): (usize, f64)) -> Option<[bool; 2]> {
        let [from, to] = arc.ends.map(|end| self.spots[end].0.near[v]);
        (sign(arc.slopes[v]).is_some() && !from.holds(x) && !to.holds(x)).then_some([from.lo > x, to.lo > x])
    }

    /// The parts of an arc that crosses a value once.
    fn cut_at(&mut self, arc: &Arc, (v, x): (usize, f64)) -> Result<Option<[Arc; 2]>> {
        let (budget, accuracy, mut guess) = (self.gap.budget, self.gap.accuracy, centre(&arc.hull));
        let Some(chart) = jets(self.gap, &arc.hull, None, budget)?.and_then(|jets| Chart::new(&jets, &arc.hull, v))
        else {
            return Ok(None);
        };
        guess[v] = x;
        chart.locate(self.gap, guess, &arc.hull, accuracy, budget)?.map(|spot| self.cut(arc, spot)).transpose()
    }

    pub fn is_in_cone(&self, cell: &[Interval]) -> bool {
        self.cones.iter().any(|(cone, _)| cone.contains(cell))
    }

    /// Draws what is within the bounds.
    pub fn add(&mut self, whole: Arc) -> Result<()> {
        let (mut arcs, mut cuts) = (Subdivision::depth_first([whole], self.gap.budget), 0);
        while let Some(mut arc) = arcs.next()? {
            self.gap.budget.spend(500 + 10 * self.cones.len())?;
            self.tighten(&mut arc)?;
            if !meet(&arc.hull, &self.gap.bounds) || self.is_in_cone(&arc.hull) {
                continue;
            }
            let (mut faces, mut is_outside) = (Vec::new(), false);
            for (v, is_upper) in (0..4).flat_map(|v| [(v, false), (v, true)]) {
                let face = (v, if is_upper { self.gap.bounds[v].hi } else { self.gap.bounds[v].lo });
                match self.sides(&arc, face) {
                    Some([first, second]) if first == second => is_outside |= first == is_upper,
                    sides => faces
                        .extend(arc.hull[v].holds(face.1).then_some((face, sides.map(|sides| sides[0] == is_upper)))),
                }
            }
            if is_outside {
                continue;
            } else if faces.is_empty() {
                self.draw(arc, &[])?;
                continue;
            } else if let [(face, Some(enters))] = faces[..]
                && let Some([first, second]) = self.cut_at(&arc, face)?
            {
                self.vertex(first.ends[1], &[face])?;
                self.draw(if enters { second } else { first }, &[])?;
                continue;
            }
            let part = |v: usize, side: Interval| side.width() / self.gap.wide[v].width();
            let is_along = |&((v, x), _): &((usize, f64), _)| {
                let reach =
                    arc.ends.iter().fold(Interval::point(x), |reach, &end| reach.hull(self.spots[end].0.near[v]));
                arc.ends.iter().all(|&end| self.spots[end].0.near[v].holds(x))
                    || part(v, reach) <= ALONG * part(arc.chart.axis, arc.hull[arc.chart.axis])
            };
            let (is_due, start) =
                (arcs.depth() >= ENOUGH_HALVINGS || faces.iter().any(is_along), self.gap.budget.spent());
            if self.exact_work > self.most_exact_work {
                self.give_up(&arc)?;
                continue;
            }
            let (parts, ends) =
                (if is_due { self.gap.parts(&arc)? } else { None }, arc.ends.map(|end| &self.spots[end].0));
            let stretches = parts
                .map(|parts| self.gap.affordable(|gap| gap.stretches(&parts, arc.chart.axis, ends)))
                .transpose()?;
            self.exact_work += self.gap.budget.spent() - start;
            match stretches {
                Some(Some(stretches)) => self.draw_stretches(&arc, stretches)?,
                Some(None) => self.give_up(&arc)?,
                None => match self.halves(&arc)?.filter(|_| cuts < MOST_CUTS) {
                    Some(halves) => {
                        cuts += 1;
                        arcs.split(halves);
                    }
                    None => self.give_up(&arc)?,
                },
            }
        }
        Ok(())
    }

    /// The arc is known, but not which parts of it are within the bounds.
    fn give_up(&mut self, arc: &Arc) -> Result<()> {
        let first = self.graph.edges.len();
        self.draw(arc.clone(), &[])?;
        for vertex in self.graph.edges[first..].iter().flat_map(|edge| edge.ends) {
            self.graph.flags[vertex] |= Mesh::UNPROVEN;
        }
        Ok(())
    }

    fn draw_stretches(&mut self, arc: &Arc, Stretches { points, between }: Stretches) -> Result<()> {
        let mut spots = vec![arc.ends[0]];
        for spot in points {
            let faces: Faces = (0..4)
                .map(|v| (v, spot.point[v]))
                .filter(|&(v, x)| self.gap.is_bound(v, x) && spot.near[v].width() == 0.0)
                .collect();
            let spot = self.add_spot(spot)?;
            self.vertex(spot, &faces)?;
            spots.push(spot);
        }
        spots.push(arc.ends[1]);
        for (ends, faces) in spots.windows(2).zip(between) {
            faces.map(|faces| self.draw(Arc { ends: [ends[0], ends[1]], ..arc.clone() }, &faces)).transpose()?;
        }
        Ok(())
    }

    fn deviation(&mut self, arc: &Arc, width: f64) -> Result<Deviation> {
        let (mut most, mut of_ends, mut bends) = (0f64, 0f64, false);
        for surface in 0..2 {
            let (slopes, own) = (self.gap.local(surface, &arc.hull)?.slopes, &arc.slopes[2 * surface..][..2]);
            let tangent = [0, 1, 2].map(|c| slopes[0][c] * own[0] + slopes[1][c] * own[1]);
            let moved = |by: &dyn Fn(usize) -> f64| {
                (0..2).map(|v| length(slopes[v].iter().map(|x| x.size())) * by(v)).sum::<f64>()
            };
            let image = moved(&|v| sag(width, own[v]));
            for end in arc.ends {
                of_ends = of_ends.max(moved(&|v| self.spots[end].0.near[2 * surface + v].width()));
            }
            let chord = length(tangent.iter().map(|&slope| sag(width, slope)));
            most = most.max(length([image].into_iter())).max(chord);
            bends |= 8.0 * chord > width * length(tangent.iter().map(|slope| slope.size()));
        }
        Ok(Deviation { of_chord: most, of_ends, bends })
    }

    /// At a knot on which it may have a kink.
    fn cut_at_crease(&mut self, arc: &Arc) -> Result<Option<[Arc; 2]>> {
        for v in 0..4 {
            let all = &self.gap.surfaces[v / 2].creases[v % 2];
            let inside =
                all[all.partition_point(|&x| x < arc.hull[v].lo)..].iter().take_while(|&&x| x <= arc.hull[v].hi);
            if let Some(&x) =
                inside.into_iter().find(|&&x| self.sides(arc, (v, x)).is_some_and(|[from, to]| from != to))
            {
                return self.cut_at(arc, (v, x));
            }
        }
        Ok(None)
    }

    /// An arc that is within the bounds, and lies in these faces.
    fn draw(&mut self, whole: Arc, faces: &[(usize, f64)]) -> Result<()> {
        let mut arcs = Subdivision::depth_first([whole], self.gap.budget);
        while let Some(mut arc) = arcs.next()? {
            self.gap.budget.spend(1000)?;
            let width = self.tighten(&mut arc)?;
            let Deviation { of_chord, of_ends, bends } = self.deviation(&arc, width)?;
            // The rest is for the vertices, and for the cones.
            let (is_close, mut key) = (of_chord <= 0.75 * self.tolerance, arc.ends);
            key.sort_unstable();
            let mut parts = self.cut_at_crease(&arc)?;
            if parts.is_none() && (!is_close || bends && arcs.depth() < ROUNDING_HALVINGS || self.joined.contains(&key))
            {
                parts = self.halves(&arc)?;
            }
            if let Some(parts) = parts {
                arcs.split(parts);
                continue;
            }
            let ends = [self.vertex(arc.ends[0], faces)?, self.vertex(arc.ends[1], faces)?];
            let is_proven = is_close && of_ends <= self.tolerance / 8.0;
            ends.iter().filter(|_| !is_proven).for_each(|&end| self.graph.flags[end] |= Mesh::UNPROVEN);
            if ends[0] != ends[1] {
                self.joined.extend((arcs.depth() == 0).then_some(key));
                self.graph.edge(ends, Rise::default(), self.gap.budget)?;
            }
        }
        Ok(())
    }

    pub fn leave(&mut self, cell: &Vector<Interval>, spots: Vec<usize>) {
        self.unproven.extend(meet(cell, &self.gap.bounds).then(|| (quad(cell), spots)));
    }
}
