//! The exact curve of two surfaces, whatever their tangencies, if one is a single cell and a
//! [graph](crate::algebra::lift). It is swept like one in [space](crate::topology::space), with four shadows.

use super::gap::Gap;
use super::quad::{Quad, joined};
use super::surface::Cell;
use crate::algebra::lift::{LiftedCurve, Sheet};
use crate::budget::Budget;
use crate::error::Result;
use crate::number::interval::{Interval, halves};
use crate::topology::graph::{Graph, Rise};
use crate::topology::mesh::Mesh;
use crate::topology::seams::Seams;
use crate::topology::sweep::Sweep;
use crate::topology::sweep::plane::Plane;
use crate::topology::tolerance::{Tolerance, length};
use crate::univariate::kernel::Scratch;

/// The cells of the other surface.
const MOST_CELLS: usize = 256;
/// A cell is cut into 2 to this power parts, to bound its derivatives.
const HALVINGS: usize = 6;

fn sweep(
    curve: &LiftedCurve,
    cell: &Quad,
    tolerance: Tolerance,
    scratch: &mut Scratch,
    budget: &Budget,
) -> Result<Graph> {
    let terms = curve.weights.iter().zip(cell).map(|(&weight, &side)| Interval::point(weight as f64) * side);
    let range = terms.fold(Interval::point(0.0), |sum, term| sum + term);
    let planes = (0..4).map(|v| Plane::new(&curve.shadow(v, budget)?, budget)).collect::<Result<_>>()?;
    let mut sweep = Sweep::new(planes, (range, cell), tolerance, scratch, budget)?;
    sweep.name_arcs(|x| curve.fibre(x, cell, budget))?;
    let form = curve.form(budget)?;
    curve.singular_points(cell, budget)?.iter_mut().try_for_each(|point| sweep.mark(point, &form, Mesh::SINGULAR))?;
    for face in (0..4).flat_map(|v| [(v, cell[v].lo), (v, cell[v].hi)]) {
        curve.on_face(face, cell, budget)?.iter_mut().try_for_each(|point| sweep.mark(point, &form, Mesh::BOUNDARY))?;
    }
    sweep.draw(cell)
}

impl Gap<'_> {
    fn cells(&self, surface: usize) -> impl Iterator<Item = Cell> + use<> {
        self.surfaces[surface].cells(self.surfaces[surface].bounds)
    }

    /// A surface that will do, and its index.
    pub fn graph(&self) -> Result<Option<(usize, Sheet)>> {
        let mut found = None::<(usize, usize, Sheet)>;
        for k in (0..2).filter(|&k| self.cells(k).nth(1).is_none() && self.cells(1 - k).nth(MOST_CELLS).is_none()) {
            let channels = self.surfaces[k].exact([0, 0])?.channels;
            let degree = channels.iter().map(|p| p.degree()).max().unwrap_or(0);
            if let Some(sheet) =
                Sheet::new(&channels, self.budget)?.filter(|_| found.as_ref().is_none_or(|other| degree < other.0))
            {
                found = Some((degree, k, sheet));
            }
        }
        Ok(found.map(|(_, k, sheet)| (k, sheet)))
    }

    /// In the parameters, for a distance in space. Half goes to how far an arc is from its chord, times the
    /// derivatives. The image of a chord whose sides are at most `ℓ` is within `(|aᵤᵤ| + 2|aᵤᵥ| + |aᵥᵥ|)ℓ²/8` of its
    /// own chord.
    fn tolerance_in_parameters(&mut self, distance: f64) -> Result<Option<Tolerance>> {
        let (mut slope, mut bending, size) = (0f64, 0f64, |x: &[Interval; 3]| length(x.iter().map(|x| x.size())));
        for (k, cell) in (0..2).flat_map(|k| self.cells(k).map(move |cell| (k, cell))).collect::<Vec<_>>() {
            let whole = vec![self.surfaces[k].sides(cell).to_vec()];
            let parts = (0..HALVINGS)
                .fold(whole, |parts, level| parts.into_iter().flat_map(|part| halves(part, level % 2, 0.5)).collect());
            for part in parts {
                let (patch, sides) = (self.surfaces[k].patch(cell)?, [part[0], part[1]]);
                let [uu, uv, vv] = patch.curvature(sides).each_ref().map(size);
                (slope, bending) =
                    (slope.max(patch.enclose(sides).slopes.iter().map(size).sum()), bending.max(uu + 2.0 * uv + vv));
            }
        }
        let tolerance = Tolerance::new(Some(distance / 2.0 / slope), &self.bounds);
        let is_met = (slope + bending).is_finite() && tolerance.distance() <= distance / 2.0 / slope;
        Ok(is_met.then(|| tolerance.with_longest((4.0 * distance / bending).sqrt())))
    }

    /// `None` unless all of it is proven.
    pub fn swept(
        &mut self,
        (index, sheet): &(usize, Sheet),
        distance: f64,
        scratch: &mut Scratch,
    ) -> Result<Option<Graph>> {
        let Some(tolerance) = self.tolerance_in_parameters(distance)? else { return Ok(None) };
        let (budget, own, mut seams) = (self.budget, 1 - index, Seams::new(&self.bounds, tolerance, self.budget));
        for cell in self.cells(own) {
            let channels = self.surfaces[own].exact(cell)?.channels;
            let Some(curve) = LiftedCurve::new(sheet, &channels, 2 * own, budget)? else { return Ok(None) };
            let sides =
                joined([0, 1].map(|k| if k == own { self.surfaces[k].sides(cell) } else { self.surfaces[k].bounds }));
            if !curve.is_empty() {
                let graph = budget.scope(|| sweep(&curve, &sides, tolerance, scratch, budget))?;
                budget.keep(graph.bytes())?;
                if sides == self.bounds {
                    return Ok(Some(plain(graph)));
                }
                seams.add(graph, &channels[0])?;
            }
        }
        Ok(Some(plain(seams.finish(true)?)).filter(Graph::is_proven))
    }
}

/// Like any other of two surfaces.
fn plain(mut graph: Graph) -> Graph {
    graph.edges.iter_mut().for_each(|edge| edge.rise = Rise::default());
    Graph { has_turns: false, ..graph }
}
