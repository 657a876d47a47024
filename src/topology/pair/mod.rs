//! The curves in which two parametric surfaces meet, in their four parameters.
//!
//! Their [`gap`] is one continuous map across all knots, on a box that is a little wider than the bounds. [Regular
//! subdivision](super::regular) gives its arcs, which the [`drawing`] cuts at the bounds, exactly where it must
//! ([`stretches`]). Where the surfaces touch, subdivision is relieved by a [`cone`] around a point, a tube around a
//! line of [`contact`], or an [`overlap`]. What still resists is [`swept`] exactly if one surface is a graph, and is
//! otherwise flagged ([`clusters`]).

mod clusters;
mod cone;
mod contact;
mod controls;
mod drawing;
mod exact;
mod gap;
mod germ;
mod grazing;
mod overlap;
mod patch;
mod quad;
mod sheet;
mod stretches;
mod surface;
mod swept;
#[cfg(test)]
mod tests;
mod tube;

use self::drawing::Drawing;
use self::exact::Algebra;
use self::gap::Gap;
use self::patch::Space;
use self::surface::Surface;
use self::tube::Chain;
use super::graph::Graph;
use super::mesh::Mesh;
use super::regular::{self, Skeleton};
use super::tolerance::{Tolerance, length};
use crate::degree::Work;
use crate::error::{Result, require};
use crate::function::{Bounds, Function};
use crate::number::power_of_two;
use crate::solve::Settings;

/// The work on subdivision at an effort of 1, in rough nanoseconds. Each cell that is met adds to it.
const MOST_SUBDIVISION: f64 = 2e9;
/// The part of that which comes before a sweep is tried.
const FIRST_TURN: f64 = 1.0 / 32.0;
/// The cells that are tried once it has run out, and how many times as much they can earn.
const SAMPLES: usize = 48;
const MOST_GROWTH: usize = 128;
/// So many of them may fail without a tangency, since each has only a small share of the work.
const MOST_FAILURES: usize = 4;
/// The least tolerance, as a part of the coordinates.
const FINEST: f64 = power_of_two(-42);

/// In space. It is no finer than doubles can place the points and the parameters of both surfaces.
fn tolerance(surfaces: &mut [Surface; 2], chosen: Option<f64>) -> Result<f64> {
    let (diagonal, mut least, mut sizes) =
        (|sides: &Space| length(sides.iter().map(|side| side.width())), 0f64, Vec::new());
    for surface in surfaces {
        let own = surface.extent(surface.bounds)?;
        require!(
            own.iter().all(|side| side.is_bounded()),
            "a rational Bezier may have a pole within these bounds, outside its domain: choose smaller ones"
        );
        let wide =
            Some(diagonal(&surface.extent(surface.wide)?)).filter(|wide| wide.is_finite()).unwrap_or(diagonal(&own));
        let spacing = surface.wide.iter().map(|side| side.size() / side.width()).fold(0.0, f64::max);
        let noise = (length(own.iter().map(|side| side.size())) + wide * spacing) * FINEST;
        least = least.max(noise);
        // A surface that is one point, as a collapsed edge is, sets no scale.
        sizes.extend((diagonal(&own) > noise.max(wide * FINEST.sqrt())).then_some(own));
    }
    let smaller = sizes.into_iter().min_by(|a, b| diagonal(a).total_cmp(&diagonal(b)));
    Ok(smaller.map_or(1.0, |sides| Tolerance::new(chosen, &sides).distance()).max(least))
}

/// A generous estimate of the work that proves the cells that are left, if a sample of them shows that it ends; else 0.
/// So surfaces that only graze get the time that they need, and a tangency is flagged soon.
fn work_left(gap: &mut Gap, Skeleton { unproven, .. }: &Skeleton, work: usize) -> Result<usize> {
    let (budget, accuracy, start) = (gap.budget, gap.accuracy, gap.budget.spent());
    if unproven.len() < 4 * SAMPLES || !gap.contacts.overlaps.is_empty() {
        return Ok(0);
    }
    let mut failures = 0;
    for (cell, _) in unproven.iter().step_by(unproven.len() / SAMPLES).take(SAMPLES) {
        let sample = budget.scope(|| regular::skeleton(gap, cell, work / (2 * SAMPLES), accuracy, budget))?;
        failures += usize::from(!sample.unproven.is_empty());
        if failures > MOST_FAILURES {
            return Ok(0);
        }
    }
    let estimate = ((budget.spent() - start) / SAMPLES).saturating_mul(4 * unproven.len());
    Ok(if estimate / MOST_GROWTH <= work { estimate } else { 0 })
}

impl<'a> Work<'a> {
    fn parametric(&self, f: &'a Function, name: &str, bounds: Bounds) -> Result<Surface<'a>> {
        let cell = f.resolve_finite(bounds, "the intersection of two surfaces")?;
        Surface::new(f, name, [cell[0], cell[1]], self.budget)
    }

    /// With a part of the effort.
    fn algebra(&self, part: f64) -> Algebra {
        Algebra::new(Settings { effort: part * self.settings.effort, ..self.settings }, self.scratch.level)
    }

    fn traced(&self, gap: &mut Gap, part: f64, tolerance: f64) -> Result<Graph> {
        let (budget, wide, accuracy) = (gap.budget, gap.wide, gap.accuracy);
        let work = (part * MOST_SUBDIVISION * self.settings.effort) as usize;
        gap.algebra = self.algebra(part);
        let mut skeleton = regular::skeleton(gap, &wide, work, accuracy, budget)?;
        gap.contacts.is_final = true;
        let rest = if part == 1.0 { work_left(gap, &skeleton, work)? } else { 0 };
        // A line of contact may cover arcs that were found before it.
        if rest > 0 || !gap.contacts.chains.is_empty() {
            skeleton = regular::skeleton(gap, &wide, work.saturating_add(rest), accuracy, budget)?;
        }
        let Skeleton { spots, arcs, unproven } = skeleton;
        let contacts = std::mem::take(&mut gap.contacts);
        let mut drawing = Drawing::new(gap, spots, work, tolerance);
        unproven.into_iter().for_each(|(cell, spots)| drawing.leave(&cell, spots));
        drawing.graph.is_whole = contacts.overlaps.is_empty();
        drawing.find_cones()?;
        let count = arcs.len();
        for (k, arc) in arcs.into_iter().enumerate() {
            budget.reached(0.5 + 0.5 * k as f64 / count as f64);
            drawing.add(arc)?;
        }
        for Chain { spots, arcs, stops } in contacts.chains {
            let first = drawing.spots.len();
            stops.into_iter().for_each(|stop| drawing.leave(&spots[stop].near, vec![first + stop]));
            spots.into_iter().try_for_each(|spot| drawing.add_spot(spot).map(drop))?;
            for (mut arc, line) in arcs {
                (drawing.gap.line, arc.ends) = (Some(line), arc.ends.map(|end| first + end));
                drawing.add(arc)?;
            }
        }
        drawing.flag_unproven()?;
        drawing.gap.line = None;
        Ok(drawing.graph)
    }

    /// Neither rung can tell how long it will take, so they take turns.
    fn climbed(&mut self, gap: &mut Gap, tolerance: f64) -> Result<Graph> {
        let Some(sheet) = gap.graph()? else { return self.traced(gap, 1.0, tolerance) };
        let mut last = None;
        for (k, part) in [FIRST_TURN, 1.0].into_iter().enumerate() {
            let graph = self.budget.within(k, 2, || self.traced(gap, part, tolerance))?;
            if graph.is_proven() {
                return Ok(graph);
            }
            gap.algebra = self.algebra(part.sqrt() / 2.0);
            if graph.is_whole
                && let Some(graph) = gap.affordable(|gap| gap.swept(&sheet, tolerance, self.scratch))?
            {
                return Ok(graph);
            }
            last = Some(graph);
        }
        Ok(last.expect("the second turn's"))
    }

    pub(crate) fn intersect_surfaces(
        &mut self,
        pair: [&Function; 2],
        bounds: Bounds,
        chosen: Option<f64>,
    ) -> Result<Mesh> {
        for (f, name) in pair.iter().zip(["a", "b"]) {
            require!(
                f.is_algebraic(),
                "{name} must be a Bezier, a B-spline or polynomials: approximate any other function first"
            );
            require!(
                f.names.len() == 2 && f.components() == 3,
                "{name} must be a surface in space, but is {}",
                f.shape()
            );
        }
        let [first, second] = bounds.split(2, 4)?;
        let mut surfaces = [self.parametric(pair[0], "a", first)?, self.parametric(pair[1], "b", second)?];
        let tolerance = tolerance(&mut surfaces, chosen)?;
        let mut gap = Gap::new(surfaces, self.algebra(1.0), self.budget);
        let mut mesh = self.climbed(&mut gap, tolerance)?.finish(gap.accuracy, self.budget)?;
        self.budget.keep(24 * mesh.vertex_count())?;
        let mut points = Vec::with_capacity(3 * mesh.vertex_count());
        for vertex in mesh.vertices.chunks(4) {
            let own = [vertex[0], vertex[1]];
            points.extend(gap.surfaces[0].patch_at(own)?.precise(own).map(|x| x.mid.head + 0.0));
        }
        mesh.points = Some(points);
        Ok(mesh)
    }
}
