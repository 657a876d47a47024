//! The triangles of the leaves, lifted to every sheet.
//!
//! Each leaf's polygon, with all the vertices that its neighbours have put on its sides, is cut into triangles that run
//! anticlockwise. So together they tile the plane like the true cells. All sheets over a triangle keep their order at
//! its corners, and at one corner at least they are apart. So they do not cross, and moving each point along `w` to
//! its triangle is an isotopy.

use std::ops::Bound::Excluded;

use super::grid::{Grid, Kind, Span};
use super::leaves::{Cutter, Leaf};
use crate::error::Result;
use crate::number::power_of_two;
use crate::subdivision::Subdivision;
use crate::topology::mesh::Mesh;
use crate::topology::surface::complex::Complex;

/// The sides of a leaf, and a fifth that stands for every curve. No diagonal joins two vertices of one side.
const SIDES: [u8; 4] = [1, 2, 4, 8];
const CURVES: u8 = 16;

/// Whether three points run anticlockwise, if their nearest doubles show it. No coordinate is above 2 in size.
///
/// A double errs by at most `2⁻⁵³`, so a difference by `2⁻⁵¹` with its own rounding. That moves the determinant by
/// `2⁻⁵¹` times the sum of their sizes, and `2⁻¹⁰¹`. As none is above 4, its roundings add `2⁻⁵⁰` times that sum.
pub(super) fn quick_turn([a, b, c]: [[f64; 2]; 3]) -> Option<bool> {
    let [p, q, r, s] = [b[0] - a[0], b[1] - a[1], c[0] - a[0], c[1] - a[1]];
    let error = power_of_two(-48) * (p.abs() + q.abs() + r.abs() + s.abs() + power_of_two(-48));
    ((p * s - q * r).abs() > error).then_some(p * s > q * r)
}

impl Grid<'_> {
    fn is_anticlockwise(&self, dots: [usize; 3]) -> Result<bool> {
        let [a, b, c] = dots.map(|dot| &self.dots[dot]);
        if let Some(answer) = quick_turn([a.at, b.at, c.at]) {
            return Ok(answer);
        } else if a.station == b.station && b.station == c.station {
            return Ok(false);
        }
        let ([u, next, last], budget) = ([a, b, c].map(|dot| &self.stations[dot.station].u), self.plane.budget);
        budget.spend(1000)?;
        Ok((next - u).mul(&(&c.v - &a.v), budget)? > (last - u).mul(&(&b.v - &a.v), budget)?)
    }

    /// Anticlockwise, each with its sides; and whether the bottom or the top has vertices inside it.
    fn polygon(&self, leaf: &Leaf, [a, b, c, d]: [usize; 4]) -> (Vec<(usize, u8)>, bool) {
        let level = |side: usize| {
            let mut found = Vec::new();
            self.hanging(leaf.span, leaf.arcs, leaf.ts[side], &mut found);
            found
        };
        let upright = |lower: usize, upper: usize| {
            let (lo, hi) = (&self.dots[lower], &self.dots[upper]);
            let between = (lower != upper && !leaf.errors.is_empty())
                .then(|| self.stations[lo.station].dots.range((Excluded(&lo.v), Excluded(&hi.v))));
            Vec::from_iter(between.into_iter().flatten().map(|(_, &dot)| dot).filter(|&dot| self.dots[dot].is_used))
        };
        let mut sides = [level(0), upright(c, d), level(1), upright(a, b)];
        sides[2..].iter_mut().for_each(|side| side.reverse());
        let mut polygon: Vec<(usize, u8)> = Vec::new();
        for (k, (corner, side)) in [a, c, d, b].into_iter().zip(&sides).enumerate() {
            let own = SIDES[k] | SIDES[(k + 3) % 4];
            match polygon.iter_mut().find(|(dot, _)| *dot == corner) {
                Some(pinched) => pinched.1 |= own,
                None => polygon.push((corner, own)),
            }
            polygon.extend(side.iter().map(|&dot| (dot, SIDES[k])));
        }
        for (dot, sides) in polygon.iter_mut().filter(|_| !leaf.errors.is_empty()) {
            *sides |= if matches!(self.dots[*dot].kind, Kind::Plain) { 0 } else { CURVES };
        }
        (polygon, !sides[0].is_empty() || !sides[2].is_empty())
    }

    /// Cuts off the ear with the shortest diagonal, again and again. `None` at a dead end.
    fn triangles(&self, mut polygon: Vec<(usize, u8)>) -> Result<Option<Vec<[usize; 3]>>> {
        let ear =
            |polygon: &[(usize, u8)], k: usize| [k + polygon.len() - 1, k, k + 1].map(|k| polygon[k % polygon.len()]);
        let length = |polygon: &[(usize, u8)], k: usize| {
            let [before, own, after] = ear(polygon, k);
            let ([p, q], is_last) = ([before.0, after.0].map(|dot| self.dots[dot].at), polygon.len() == 3);
            let is_valid = (is_last || before.1 & after.1 == 0) && self.is_anticlockwise([before.0, own.0, after.0])?;
            Ok(if is_valid { (p[0] - q[0]).powi(2) + (p[1] - q[1]).powi(2) } else { f64::INFINITY })
        };
        let mut lengths: Vec<f64> = (0..polygon.len()).map(|k| length(&polygon, k)).collect::<Result<_>>()?;
        let mut triangles = Vec::new();
        while polygon.len() >= 3 {
            self.plane.budget.spend(400 + 3 * polygon.len())?;
            let best = (0..polygon.len()).fold(0, |best, k| if lengths[k] < lengths[best] { k } else { best });
            if lengths[best].is_infinite() {
                return Ok(None);
            }
            triangles.push(ear(&polygon, best).map(|(dot, _)| dot));
            polygon.remove(best);
            lengths.remove(best);
            for k in
                [best + polygon.len() - 1, best].map(|k| k % polygon.len()).into_iter().filter(|_| polygon.len() >= 3)
            {
                lengths[k] = length(&polygon, k)?;
            }
        }
        Ok(Some(triangles))
    }

    fn vertex(&mut self, dot: usize, place: usize, complex: &mut Complex) -> Result<u32> {
        let (own, budget) = (&self.dots[dot].fibre.places[place], self.plane.budget);
        let (flags, faces, is_pinned) = (if own.is_singular { Mesh::SINGULAR } else { 0 }, own.faces, own.is_pinned);
        let height = &mut self.heights(dot)?[place];
        if let Some(vertex) = height.vertex {
            return Ok(vertex);
        }
        let vertex = *height.vertex.insert(complex.vertex(height.at, flags, faces, budget)?);
        complex.vertices[vertex as usize].is_pinned = is_pinned;
        Ok(vertex)
    }
}

type Tiled = (Leaf, Vec<[usize; 3]>);

/// A leaf that cannot be tiled is halved, which may put new vertices on the sides of others. One that is a trapezoid is
/// convex, and fails only if it has a spot on its side as well as an arc.
fn tiled(cutter: &mut Cutter, leaves: Vec<Leaf>) -> Result<Vec<Tiled>> {
    let mut all = Vec::from_iter(leaves.into_iter().map(|leaf| (leaf, Vec::new())));
    loop {
        let (count, mut leaves) =
            (all.len(), Subdivision::depth_first(std::mem::take(&mut all), cutter.grid.plane.budget));
        while let Some((leaf, old)) = leaves.next()? {
            cutter.grid.plane.budget.spend(1500)?;
            let corners = cutter.corners(&leaf)?;
            let (polygon, is_curved) = cutter.grid.polygon(&leaf, corners);
            match if polygon.len() == old.len() + 2 { Some(old) } else { cutter.grid.triangles(polygon)? } {
                Some(triangles) => all.push((leaf, triangles)),
                None => leaves.split(cutter.halves(&leaf, !is_curved)?.map(|half| (half, Vec::new()))),
            }
        }
        if all.len() == count {
            return Ok(all);
        }
    }
}

/// Errors are multiplied by the scale of the frame.
pub(super) fn draw(mut cutter: Cutter, scale: f64, complex: &mut Complex) -> Result<()> {
    let (budget, stacks, slabs, mut leaves) =
        (cutter.grid.plane.budget, cutter.grid.stacks, cutter.grid.spans.len(), Vec::new());
    for span in 0..slabs {
        budget.reached(span as f64 / slabs as f64);
        leaves.extend(budget.unreported(|| cutter.leaves(span))?);
    }
    let (curves, leaves): (Vec<Leaf>, Vec<Leaf>) = leaves.into_iter().partition(|leaf| leaf.arcs[0] == leaf.arcs[1]);
    for (leaf, triangles) in tiled(&mut cutter, leaves)? {
        let (grid, band) = (&mut cutter.grid, leaf.arcs[0]);
        let slab = grid.spans[leaf.span].slab;
        for (sheet, (error, place)) in leaf.errors.iter().zip(&stacks.slabs[slab].bands[band].places).enumerate() {
            for &[a, b, c] in &triangles {
                let mut vertex = |dot: usize| grid.vertex(dot, grid.of_sheet(dot, slab, band, sheet), complex);
                let (a, b, c) = (vertex(a)?, vertex(b)?, vertex(c)?);
                complex.triangle(if place.is_upward { [a, b, c] } else { [a, c, b] }, error * scale, budget)?;
            }
        }
    }
    // A curve with sheets has no bound of its own. Each of its edges is a side of a triangle, which is at both ends.
    let mut worst = vec![0f64; complex.vertices.len()];
    for triangle in &complex.triangles {
        budget.spend(10)?;
        triangle.corners.iter().for_each(|&v| worst[v as usize] = worst[v as usize].max(triangle.error));
    }
    for leaf in curves {
        let ([first, _, last, _], grid, arc) = (cutter.corners(&leaf)?, &mut cutter.grid, leaf.arcs[0]);
        let (Span { slab, .. }, mut path) = (grid.spans[leaf.span], vec![first]);
        grid.hanging(leaf.span, leaf.arcs, 0.0, &mut path);
        path.push(last);
        for (place, (own, error)) in stacks.slabs[slab].arcs[arc].fibre.places.iter().zip(&leaf.errors).enumerate() {
            for ends in path.windows(2).filter(|_| own.is_singular || *error > 0.0) {
                let mut vertex = |dot: usize| grid.vertex(dot, grid.of_curve(dot, slab, arc, place), complex);
                let ends = [vertex(ends[0])?, vertex(ends[1])?];
                let shared = || worst[ends[0] as usize].min(worst[ends[1] as usize]);
                complex.edge(ends, if *error > 0.0 { error * scale } else { shared() }, budget)?;
            }
        }
    }
    let mut grid = cutter.grid;
    for dot in 0..grid.dots.len() {
        if matches!(grid.dots[dot].kind, Kind::Spot(_)) {
            (0..grid.dots[dot].fibre.places.len()).try_for_each(|place| grid.vertex(dot, place, complex).map(drop))?;
        }
    }
    Ok(())
}
