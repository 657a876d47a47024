//! Where a curve meets a curve, a surface, an implicit curve or surface, or itself.
//!
//! A [descent](super::descent) gives the pairs of cells that may meet, and the [`kernel`] decides most.
//! The rest become polynomial systems, which climb the ladder of any other, and are joined on the knots.

use std::sync::Arc;

use super::descent::{Descent, Shape, Spans};
use super::kernel;
use super::net::{Block, Nets};
use crate::algebra::point::Located;
use crate::budget::Budget;
use crate::degree::Work;
use crate::error::{Result, require};
use crate::function::ranges::Ranges;
use crate::function::{Body, Bounds, Function};
use crate::number::interval::Interval;
use crate::poly::multi::Multi;
use crate::poly::spline::{Axis, Spline};
use crate::solve::roots::{Crossing, Entry, Exact, Kind, Roots};
use crate::solve::system::field::Hits;
use crate::solve::system::pair::Parametric;
use crate::solve::system::piece::Piece;
use crate::solve::system::solve_pieces;

/// Whether `b` is an equation in the space of `a`, and no shape in it.
fn is_implicit(a: &Function, b: &Function) -> bool {
    b.names.len() == a.components() && b.components() < a.components()
}

/// The coordinates of an intersection.
pub(crate) fn parameters(a: &Function, b: &Function) -> usize {
    a.names.len() + if is_implicit(a, b) { 0 } else { b.names.len() }
}

pub(super) fn require_shape(f: &Function, name: &str) -> Result<()> {
    require!(
        f.is_algebraic(),
        "{name} must be a Bezier, a B-spline or polynomials: approximate any other function first"
    );
    require!(
        (2..=3).contains(&f.components()) && f.names.len() < f.components(),
        "{name} must be a curve in the plane or in space, or a surface, but is {}",
        f.shape()
    );
    Ok(())
}

fn spline(f: &Function) -> Option<&Spline> {
    if let Body::Spline(spline) = &*f.body { Some(spline) } else { None }
}

/// A polynomial has one cell, and so has a Bezier.
fn only_cell(f: &Function) -> Option<Spans> {
    let Some(spline) = spline(f) else { return Some([0; 2]) };
    let spans = [0, 1].map(|v| spline.axes.get(v).map_or(0, |axis| axis.degree));
    spline.axes.iter().all(|axis| axis.count() == axis.degree + 1).then_some(spans)
}

/// The cells of a function that touch a box, but for those that `may_meet` rules out by a box in space.
fn cells(
    f: &Function,
    bounds: &[Interval],
    mut may_meet: impl FnMut(&[Interval]) -> Result<bool>,
    budget: &Budget,
) -> Result<Vec<Spans>> {
    if let Some(spans) = only_cell(f) {
        return Ok(vec![spans]);
    }
    let (tree, mut pending, mut found) = (f.hierarchy(budget)?, vec![0], Vec::new());
    while let Some(index) = pending.pop() {
        budget.spend(20)?;
        let node = tree.node(index);
        if bounds.iter().zip(node.sides).all(|(bounds, side)| bounds.meets(side))
            && may_meet(&node.hull[..f.components()])?
        {
            match tree.children(index) {
                Some([first, second]) => pending.extend([second, first]),
                None => found.push(node.spans),
            }
        }
    }
    Ok(found)
}

/// The part of a ray or line that can be in a box, with some room on either side; `None` if there is none.
fn clipped(line: &Spline, mut bounds: Interval, hull: &[Interval]) -> Option<Interval> {
    let (from, to) = line.points.split_at(line.components);
    let (mut inside, mut room) = (Interval::EVERYTHING, f64::INFINITY);
    let size = hull.iter().map(|side| side.radius() + side.size() / 1e6).sum::<f64>();
    for ((&from, &to), &side) in from.iter().zip(to).zip(hull) {
        let (step, gap) = (Interval::point(to) + Interval::point(-from), side + Interval::point(-from));
        if from == to && !side.holds(from) {
            return None;
        } else if !step.holds(0.0) {
            inside = inside.meet(gap * step.reciprocal());
            room = room.min(size / step.size() / 8.0);
        }
    }
    let is_met = inside.lo <= inside.hi && inside.meets(bounds);
    bounds = bounds.meet(inside + Interval::new(-room, room));
    is_met.then_some(bounds)
}

/// Narrows the bounds of a ray or line to the other shape's box. False if it misses that.
fn clip_lines(functions: [&Function; 2], bounds: &mut [Vec<Interval>; 2], budget: &Budget) -> Result<bool> {
    for (own, other) in [(0, 1), (1, 0)] {
        let Some((line, shape)) = spline(functions[own]).zip(spline(functions[other])) else { break };
        let is_line = line.axes.len() == 1 && line.axes[0].degree == 1 && !line.is_rational();
        if is_line && line.is_extrapolated(&bounds[own]) && !shape.is_extrapolated(&bounds[other]) {
            let hull = &functions[other].hierarchy(budget)?.node(0).hull[..line.components];
            let Some(part) = clipped(line, bounds[own][0], hull) else { return Ok(false) };
            bounds[own][0] = part;
        }
    }
    Ok(true)
}

/// What the kernel has found, and the pairs of cells that it has declined.
#[derive(Default)]
struct Findings {
    crossings: Vec<Crossing>,
    declined: Vec<[Spans; 2]>,
}

impl Findings {
    /// The kernel takes the curve first, and the result has the parameters in the order of the shapes.
    fn of_pairs(
        shapes: [Shape; 2],
        pairs: &[[Spans; 2]],
        is_one: bool,
        room: &mut Vec<Block>,
        budget: &Budget,
    ) -> Result<Self> {
        let (first, mut found) = (usize::from(shapes[0].bounds.len() == 2), Self::default());
        for (k, pair) in pairs.iter().enumerate() {
            let (crossings, work) =
                kernel::crossings([shapes[first], shapes[1 - first]], [pair[first], pair[1 - first]], is_one, room);
            budget.reached(0.5 * k as f64 / pairs.len() as f64);
            budget.spend(work)?;
            budget.keep(200 * crossings.as_ref().map_or(1, Vec::len))?;
            match crossings {
                Some(crossings) if found.crossings.is_empty() => found.crossings = crossings,
                Some(crossings) => found.crossings.extend(crossings),
                None => found.declined.push(*pair),
            }
        }
        for crossing in found.crossings.iter_mut().filter(|_| first == 1) {
            crossing.point.rotate_left(1);
            crossing.enclosure.rotate_left(1);
        }
        Ok(found)
    }

    fn of_splines(
        functions: [&Function; 2],
        splines: [&Spline; 2],
        bounds: [&[Interval]; 2],
        room: &mut Vec<Block>,
        budget: &Budget,
    ) -> Result<Self> {
        let only = functions.map(only_cell);
        let shapes = [0, 1].map(|side| Shape { spline: splines[side], bounds: bounds[side] });
        if let [Some(first), Some(second)] = only {
            return Self::of_pairs(shapes, &[[first, second]], false, room, budget);
        }
        let trees = [functions[0].hierarchy(budget)?, functions[1].hierarchy(budget)?];
        let mut descent = Descent { shapes, trees, nets: Nets::new(room), pairs: Vec::new(), budget };
        descent.between([0, 0])?;
        let pairs = descent.pairs;
        Self::of_pairs(shapes, &pairs, false, room, budget)
    }
}

impl Work<'_> {
    fn solve_pieces(&self, n: usize, pieces: &[Arc<Piece>]) -> Result<Vec<Entry>> {
        let solve = || solve_pieces(n, pieces, None, self.settings, self.scratch.level, self.budget);
        Ok(if pieces.is_empty() { Vec::new() } else { self.budget.within(1, 2, solve)?.into_entries() })
    }

    pub(crate) fn intersect(&mut self, a: &Function, b: &Function, bounds: Bounds) -> Result<Roots> {
        let (budget, n, own) = (self.budget, parameters(a, b), a.names.len());
        require_shape(a, "a")?;
        let [first, second] = bounds.split(own, n)?;
        let first = a.resolve(first)?;
        if is_implicit(a, b) {
            return self.intersect_implicit(a, b, &first);
        }
        require!(
            b.components() > 1,
            "an implicit shape needs a variable for each coordinate of a, but b is {}: name them all",
            b.shape()
        );
        require_shape(b, "b")?;
        require!(a.components() == b.components(), "a is {}, and b is in another space: {}", a.shape(), b.shape());
        require!(n <= a.components(), "two surfaces meet in curves, not in points: intersect them as surfaces");
        let mut bounds = [first, b.resolve(second)?];
        if !clip_lines([a, b], &mut bounds, budget)? {
            return Ok(Roots::sorted(n, Vec::new()));
        }
        let [first, second] = bounds;
        let Findings { crossings, declined } = match spline(a).zip(spline(b)) {
            Some((p, q)) => Findings::of_splines([a, b], [p, q], [&first, &second], &mut self.scratch.points, budget)?,
            None => {
                let [own, other] =
                    [(a, &first), (b, &second)].map(|(f, bounds)| cells(f, bounds, |_| Ok(true), budget));
                let other = other?;
                let declined = own?.into_iter().flat_map(|p| other.iter().map(move |&q| [p, q])).collect();
                Findings { crossings: Vec::new(), declined }
            }
        };
        let piece = |[p, q]: [Spans; 2]| {
            Parametric::new(&a.body, &p, &first, budget)?
                .meeting(Parametric::new(&b.body, &q, &second, budget)?, budget)
        };
        let entries = self.solve_pieces(n, &declined.into_iter().map(piece).collect::<Result<Vec<_>>>()?)?;
        Ok(Roots::of_pair([a.body.clone(), b.body.clone()], n, crossings, entries))
    }

    fn intersect_implicit(&mut self, a: &Function, b: &Function, bounds: &[Interval]) -> Result<Roots> {
        let (budget, space) = (self.budget, vec![Interval::EVERYTHING; a.components()]);
        require!(a.names.len() <= b.components(), "a surface meets one equation in curves, not in points");
        require!(b.is_algebraic(), "an implicit curve or surface must be polynomials, a Bezier or a B-spline");
        if let Some(field) = spline(b).filter(|field| !field.axes[0].extends) {
            require!(bounds.len() == 1, "only a curve is intersected with an implicit B-spline");
            return self.intersect_field(a, b, field, bounds);
        }
        let whole = Piece::new(&b.body, spline(b).map_or(Vec::new(), Spline::degrees), space.clone());
        let (system, mut ranges) = (whole.exact(budget)?, Ranges::new(b, &space, budget)?);
        let may_meet = |hull: &[Interval]| {
            let may_have_poles = spline(b).is_some_and(|spline| spline.is_rational() && spline.is_extrapolated(hull));
            Ok(may_have_poles || !hull.iter().all(|side| side.is_bounded()) || !ranges.exclude(hull, b.components())?)
        };
        let piece = |spans: Spans| {
            let shape = Parametric::new(&a.body, &spans, bounds, budget)?;
            match system.weight.degree() {
                0 => shape.on(&system.equations, budget),
                _ => shape.on_quotients(&system.equations, &system.weight, budget),
            }
        };
        let pieces: Vec<_> = cells(a, bounds, may_meet, budget)?.into_iter().map(piece).collect::<Result<_>>()?;
        Ok(Roots::sorted(bounds.len(), self.solve_pieces(bounds.len(), &pieces)?))
    }

    /// A curve with the zero set of a B-spline, which ends with its domain.
    fn intersect_field(&self, a: &Function, b: &Function, field: &Spline, bounds: &[Interval]) -> Result<Roots> {
        let (budget, domain) = (self.budget, Vec::from_iter(field.axes.iter().map(Axis::domain)));
        let may_meet = |hull: &[Interval]| Ok(hull.iter().zip(&domain).all(|(side, own)| side.meets(*own)));
        let (all, mut hits) = (cells(a, bounds, may_meet, budget)?, Hits::default());
        let curve = spline(a).filter(|curve| !curve.is_extrapolated(bounds));
        for (k, spans) in all.iter().enumerate() {
            let side = |v: usize| curve.map_or(Interval::EVERYTHING, |curve| curve.control_hull(&spans[..1], v));
            let path = Parametric::new(&a.body, spans, bounds, budget)?.into_path(budget)?;
            let hull = Vec::from_iter((0..domain.len()).map(side));
            budget.unreported(|| hits.add(&path, &hull, b, field, budget))?;
            budget.reached(k as f64 / all.len() as f64);
        }
        Ok(Roots::sorted(1, hits.into_entries(budget)?))
    }

    pub(crate) fn self_intersect(&mut self, f: &Function, bounds: Bounds) -> Result<Roots> {
        require_shape(f, "f")?;
        require!(f.names.len() == 1, "only a curve is intersected with itself, but this is {}", f.shape());
        let (budget, bounds) = (self.budget, f.resolve(bounds)?);
        let Findings { crossings, declined } = match spline(f) {
            _ if bounds[0].lo == bounds[0].hi => Findings::default(),
            Some(spline) => {
                let (shapes, tree, room) =
                    ([Shape { spline, bounds: &bounds }; 2], f.hierarchy(budget)?, &mut self.scratch.points);
                let mut descent =
                    Descent { shapes, trees: [tree; 2], nets: Nets::new(room), pairs: Vec::new(), budget };
                descent.within(0)?;
                let mut pairs = descent.pairs;
                pairs.retain(|pair| pair[0] != pair[1] || shapes[0].sides(pair[0])[0].width() > 0.0);
                Findings::of_pairs(shapes, &pairs, true, room, budget)?
            }
            None => Findings { crossings: Vec::new(), declined: vec![[[0; 2]; 2]] },
        };
        let piece = |[p, q]: [Spans; 2]| {
            let first = Parametric::new(&f.body, &p, &bounds, budget)?;
            if p == q {
                first.meeting_itself(budget)
            } else {
                first.meeting(Parametric::new(&f.body, &q, &bounds, budget)?, budget)
            }
        };
        let order =
            Multi::difference(1, &0.into(), 2).add_scaled(&(-1).into(), &Multi::difference(0, &0.into(), 2), budget)?;
        let mut entries = Vec::new();
        for mut entry in self.solve_pieces(2, &declined.into_iter().map(piece).collect::<Result<Vec<_>>>()?)? {
            if let Exact::Zero(zero) = &mut entry.exact
                && zero.sign(&order, budget)?.is_le()
            {
                continue;
            }
            // Within a span, a continuum is its own mirror image.
            if entry.kind == Kind::Continuum && entry.point[0] > entry.point[1] {
                entry.point.swap(0, 1);
            }
            entries.push(entry);
        }
        Ok(Roots::of_pair([f.body.clone(), f.body.clone()], 2, crossings, entries))
    }
}
