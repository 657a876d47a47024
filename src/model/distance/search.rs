//! Best-first branch and bound for the nearest pairs of two shapes.
//!
//! A box of parameters is dropped if it is farther than a pair that is known, and cut down to a face if the distance
//! rises away from that. It is finished if the distance is [convex](super::convex) on it, or [exact](super::quotient)
//! arithmetic settles it. Every nearest pair is at all times in a pending box or in a find.

use std::array::from_fn;
use std::cmp::Ordering;
use std::collections::BinaryHeap;

use super::convex::{fall, inward, modulus};
use super::find::{Find, Proof, on_line};
use super::level::Level;
use super::net::{exactly, length};
use super::part::{Part, box_gap, extent};
use super::quotient::Quotient;
use super::round::Rounds;
use super::sample::{Place, Sample, Sides, centre, descend, is_at, joined, place};
use super::shape::{Piece, Shape, cut};
use super::tensor::Tensor;
use crate::budget::{Budget, Charge};
use crate::error::Result;
use crate::model::descent::Spans;
use crate::number::ball::Ball;
use crate::number::double_double::DoubleDouble;
use crate::number::interval::Interval;
use crate::number::power_of_two;

/// The work after which the search gives up: while the bounds on the distance are tight, and while they are not.
const PATIENCE: [f64; 2] = [1.5e8, 1e9];
/// The second grows by this for each cell that it has looked into.
const PER_CELL: f64 = 1e6;
/// Bounds count as tight, and shapes as touching, within this part of the largest coordinate.
const TIGHT: f64 = power_of_two(-46);
/// Exact arithmetic takes over on a side that is this part of its cell.
const NARROW: f64 = power_of_two(-10);
/// A descent has converged if the nearest pair is within this part of the box from its end.
const CONVERGED: f64 = power_of_two(-26);
/// A squared distance that is known no better than this would leave the bounds loose.
const NOISY: f64 = power_of_two(-72);
/// A parameter is taken for a double if it is within this part of one.
const SHORT: f64 = power_of_two(-72);
/// From so many boxes on, there may be a valley.
const MANY: usize = 64;
/// Cells are cut to the size of the other shape's nodes so often at first, and for each cell that was looked into. That
/// spares a long cell most of a hierarchy, but would never end around one that is a speck.
const MOST_CUTS: [usize; 2] = [256, 32];

struct Node {
    lower: Level,
    /// Among equals the oldest goes first, so that what is left undecided is evenly fine.
    age: usize,
    pieces: [Piece; 2],
}

impl Ord for Node {
    fn cmp(&self, other: &Self) -> Ordering {
        other.lower.order(self.lower).then(other.age.cmp(&self.age))
    }
}

impl PartialOrd for Node {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Node {
    fn eq(&self, other: &Self) -> bool {
        self.age == other.age
    }
}

impl Eq for Node {}

pub(super) struct Search<'s, 'a> {
    shapes: &'s [Shape<'a>; 2],
    budget: &'a Budget<'a>,
    effort: f64,
    /// There is at most one free parameter, so the search always ends by itself.
    pub is_on_line: bool,
    pending: BinaryHeap<Node>,
    finds: Vec<Find>,
    best: Option<Sample>,
    upper: Level,
    /// The cells of the best pair.
    spans: [Spans; 2],
    rounds: Rounds,
    /// The cells that had been looked into before.
    opened: usize,
    /// By [`MOST_CUTS`].
    cuts: usize,
    memory: Charge<'a>,
    /// The boxes made, the most that were held at once, the boxes examined, and the work on them by [`PATIENCE`].
    made: usize,
    held: usize,
    examined: usize,
    work: [usize; 2],
}

fn sides_of(pieces: &[Piece; 2]) -> Sides {
    joined(pieces.map(|piece| piece.sides))
}

impl<'s, 'a> Search<'s, 'a> {
    pub fn new(shapes: &'s [Shape<'a>; 2], effort: f64) -> Result<Self> {
        let free = shapes.iter().flat_map(|shape| shape.bounds).filter(|side| side.lo < side.hi);
        let mut search = Self {
            shapes,
            budget: shapes[0].budget,
            effort,
            is_on_line: free.count() <= 1,
            pending: BinaryHeap::new(),
            finds: Vec::new(),
            best: None,
            upper: Level::TOP,
            spans: [[0; 2]; 2],
            rounds: Rounds::default(),
            opened: shapes[0].opened() + shapes[1].opened(),
            cuts: 0,
            memory: shapes[0].budget.charge(0)?,
            made: 0,
            held: 0,
            examined: 0,
            work: [0; 2],
        };
        search.push([shapes[0].root(), shapes[1].root()], Level::ZERO).map(|()| search)
    }

    /// Goes on until nothing is pending or the work is used up, of which only a part is allowed while the bounds are
    /// tight. If asked to, it stops once the shapes seem to touch, and says so.
    pub fn run(&mut self, part: f64, stops_at_touch: bool) -> Result<bool> {
        while let Some(lower) = self.pending.peek().map(|node| node.lower).filter(|&lower| lower <= self.upper) {
            let (upper, before) = (self.upper.root_above(), self.budget.spent());
            let stage = usize::from(upper - lower.root_below() > TIGHT);
            let patience = [part * PATIENCE[0], PATIENCE[1] + PER_CELL * self.cells() as f64][stage];
            if stops_at_touch && upper < TIGHT {
                return Ok(true);
            } else if self.best.is_some() && !self.is_on_line && self.work[stage] as f64 >= self.effort * patience {
                break;
            }
            let node = self.pending.pop().expect("it was seen");
            if node.pieces.iter().any(|piece| piece.node.is_some()) { self.open(node) } else { self.examine(node) }?;
            self.work[stage] += self.budget.spent() - before;
        }
        Ok(stops_at_touch && self.upper.root_above() < TIGHT)
    }

    /// The best pair that is seen before the shapes seem to touch.
    pub fn estimate(mut self) -> Result<Sample> {
        self.run(1.0, true).map(|_| self.best.expect("a box was examined"))
    }

    /// Boxes that hold every nearest pair, if nothing is proven of some.
    pub fn unsettled(&self) -> Result<Option<Vec<Find>>> {
        self.budget.spend(50 * (self.pending.len() + self.finds.len()))?;
        let finds = self.finds.iter().filter(|find| find.lower <= self.upper);
        let pending = self.pending.iter().filter(|node| node.lower <= self.upper);
        let is_open = pending.clone().next().is_some() || finds.clone().any(|find| matches!(find.proof, Proof::None));
        let pending = pending.map(|node| Find::new(&node.pieces, sides_of(&node.pieces), node.lower, Proof::None));
        Ok(is_open.then(|| pending.chain(finds.map(|find| Find { proof: Proof::None, ..*find })).collect()))
    }

    /// Finds that hold every nearest pair, and the best pair that was seen.
    pub fn finish(mut self) -> Result<(Vec<Find>, Sample)> {
        for Node { lower, pieces, .. } in std::mem::take(&mut self.pending) {
            self.add(Find::new(&pieces, sides_of(&pieces), lower, Proof::None))?;
        }
        self.finds.retain(|find| find.lower <= self.upper);
        std::mem::forget(self.memory);
        Ok((self.finds, self.best.expect("a box was examined")))
    }

    /// The number of cells that it has looked into.
    fn cells(&self) -> usize {
        self.shapes[0].opened() + self.shapes[1].opened() - self.opened
    }

    fn add(&mut self, find: Find) -> Result<()> {
        if find.lower <= self.upper {
            self.memory.absorb(self.budget.charge(2 * size_of::<Find>())?);
            self.finds.push(find);
        }
        Ok(())
    }

    fn push(&mut self, pieces: [Piece; 2], lower: Level) -> Result<()> {
        let [a, b] = self.shapes;
        self.budget.spend(500)?;
        let gap = match pieces.map(|piece| piece.node) {
            [None, None] => a.part(&pieces[0])?.gap(&*b.part(&pieces[1])?),
            _ => box_gap(&a.hull(&pieces[0])?, &b.hull(&pieces[1])?),
        };
        let lower = lower.max(Level::of_gap(gap));
        if lower <= self.upper {
            if self.pending.len() == self.held {
                self.memory.absorb(self.budget.charge(2 * size_of::<Node>() + size_of::<Find>())?);
                self.held += 1;
            }
            self.made += 1;
            self.pending.push(Node { lower, age: self.made, pieces });
        }
        Ok(())
    }

    /// With each child in the place of one piece.
    fn push_each(
        &mut self,
        pieces: &[Piece; 2],
        side: usize,
        children: impl IntoIterator<Item = Piece>,
        lower: Level,
    ) -> Result<()> {
        children
            .into_iter()
            .try_for_each(|child| self.push(if side == 0 { [child, pieces[1]] } else { [pieces[0], child] }, lower))
    }

    /// Takes the larger piece apart, where one or both are nodes of a hierarchy.
    fn open(&mut self, Node { lower, pieces, .. }: Node) -> Result<()> {
        let size = |side: usize| self.shapes[side].hull(&pieces[side]).map(|hull| extent(&hull));
        let sizes = [size(0)?, size(1)?];
        let (mut side, mut halves) = (usize::from(sizes[1] > sizes[0]), None);
        if pieces[side].node.is_none() {
            let (piece, shape) = (pieces[side], &self.shapes[side]);
            let axis = shape.part(&piece)?.longer_axis();
            let is_long = sizes[side] > 4.0 * sizes[1 - side]
                && self.cuts < MOST_CUTS[0] + MOST_CUTS[1] * self.cells()
                && piece.sides[axis].width() > NARROW * NARROW * shape.sides(piece.spans)[axis].width();
            let at = cut(piece.sides[axis]).filter(|_| is_long && !self.shapes[1 - side].is_leaf(&pieces[1 - side]));
            halves = at.map(|at| piece.halves(axis, at).map(Some));
            self.cuts += usize::from(halves.is_some());
            side = if halves.is_some() { side } else { 1 - side };
        }
        let children = halves.unwrap_or_else(|| self.shapes[side].open(&pieces[side]));
        self.push_each(&pieces, side, children.into_iter().flatten(), lower)
    }

    fn cell_sides(&self, pieces: &[Piece; 2]) -> Sides {
        joined([0, 1].map(|side| self.shapes[side].sides(pieces[side].spans)))
    }

    fn descend(&mut self, pieces: &[Piece; 2], sides: &Sides, start: Place) -> Result<Sample> {
        let nets = [self.shapes[0].cell(pieces[0].spans)?, self.shapes[1].cell(pieces[1].spans)?];
        let sample = descend([&nets[0], &nets[1]], sides, start, self.budget)?;
        if self.best.is_none() || sample.upper() < self.upper {
            (self.best, self.upper, self.spans) = (Some(sample), sample.upper(), pieces.map(|piece| piece.spans));
        }
        Ok(sample)
    }

    /// Whether a box must keep a face towards which the distance falls. Inside a cell it falls on beyond, and a knot
    /// belongs to the later cell.
    fn keeps(&self, pieces: &[Piece; 2], i: usize, is_upper: bool) -> bool {
        let (side, cell) = (sides_of(pieces)[i], self.cell_sides(pieces)[i]);
        if is_upper { side.hi == cell.hi && !self.shapes[i / 2].goes_on(i % 2, cell.hi) } else { side.lo == cell.lo }
    }

    fn examine(&mut self, Node { mut lower, mut pieces, .. }: Node) -> Result<()> {
        let (sides, cell) = (sides_of(&pieces), self.cell_sides(&pieces));
        let free = sides.map(|side| side.lo < side.hi);
        self.examined += 1;
        if self.examined == 1 || self.examined >= 16 && self.examined.is_power_of_two() {
            self.descend(&pieces, &cell, centre(&sides))?;
        }
        if [MANY, 16 * MANY].contains(&self.examined)
            && let Some(best) = &self.best
        {
            self.rounds = Rounds::new(self.shapes, self.spans, best)?;
        }
        lower = lower.max(self.rounds.bound(self.shapes, &pieces, self.upper)?);
        let (level, parts) = (self.upper, [self.shapes[0].part(&pieces[0])?, self.shapes[1].part(&pieces[1])?]);
        if self.cuts_for_slabs(&pieces, [&parts[0], &parts[1]], lower)? {
            return Ok(());
        }
        let tensor = Tensor::new([&parts[0], &parts[1]], level, self.budget)?;
        lower = lower.max(Level::below(level.ball() + tensor.excess.lo.into()));
        if lower > self.upper {
            return Ok(());
        }
        let (corner, ends) = tensor.best_corner();
        if corner < -4.0 * tensor.error {
            self.descend(&pieces, &cell, place(from_fn(|i| if ends[i] { sides[i].hi } else { sides[i].lo })))?;
        }
        // At a nearest pair, the squared distance is at most the level.
        let excess = Interval::new(tensor.excess.lo.min(0.0), tensor.excess.hi.min(0.0));
        for i in (0..4).filter(|&i| free[i]) {
            let slope = tensor.slope(&[i], excess);
            if !slope.holds(0.0) {
                if !self.keeps(&pieces, i, slope.hi < 0.0) {
                    return Ok(());
                }
                pieces[i / 2].sides[i % 2] = Interval::point(if slope.hi < 0.0 { sides[i].hi } else { sides[i].lo });
            }
        }
        if sides_of(&pieces) != sides {
            return self.push(pieces, lower);
        }
        let hessian = tensor.hessian();
        if let Some(lambda) = modulus(&hessian, free)
            && self.finish_convex(&pieces, lower, &tensor, &hessian, lambda)?
        {
            return Ok(());
        }
        let is_tied = corner.abs().max(-tensor.excess.lo) <= 16.0 * (tensor.error + self.noise());
        if is_tied
            && let Some((value, faces)) =
                Quotient::new(self.shapes, pieces.map(|piece| piece.spans), sides)?.least_faces()?
        {
            let mut finds = faces.into_iter().map(|face| Find::of_face(&pieces, face, lower, &value, self.budget));
            return finds.try_for_each(|find| self.add(find?));
        }
        let is_narrow = |i: usize| sides[i].width() <= NARROW * cell[i].width();
        let axes = (0..4).filter_map(|i| Some((i, cut(sides[i])?)));
        let axis = axes.max_by(|(i, _), (j, _)| hessian[*i][*i].size().total_cmp(&hessian[*j][*j].size()));
        let axis = axis.filter(|_| tensor.error.is_finite() && tensor.excess.width() > 8.0 * tensor.noise);
        if free.iter().filter(|&&is_free| is_free).count() <= 1 && axis.is_none_or(|(i, _)| is_narrow(i)) {
            return on_line(self.shapes, &pieces, lower)?.into_iter().try_for_each(|find| self.add(find));
        }
        let Some((i, mut at)) = axis else { return self.add(Find::new(&pieces, sides, lower, Proof::None)) };
        // A nearest pair that is not convex may yet be settled as a corner.
        let short = |x: DoubleDouble| if x.tail.abs() < SHORT * x.head.abs() { x.head } else { x.head as f32 as f64 };
        let best = self
            .best
            .map(|best| best.at[i])
            .map(|x| if x.head.abs() < SHORT * cell[i].width() { 0.0 } else { short(x) });
        at = best.filter(|&x| is_narrow(i) && sides[i].lo < x && x < sides[i].hi).unwrap_or(at);
        self.push_each(&pieces, i / 2, pieces[i / 2].halves(i % 2, at), lower)
    }

    /// Where two surfaces are close beside their parts' size, slabs bound better than a tensor, and cost far less. Then
    /// most boxes are only cut.
    fn cuts_for_slabs(&mut self, pieces: &[Piece; 2], parts: [&Part; 2], lower: Level) -> Result<bool> {
        let sizes = parts.map(|part| extent(&part.hull));
        let side = usize::from(sizes[1] > sizes[0]);
        let is_cheaper =
            parts[0].cloud.len() * parts[1].cloud.len() > MANY && sizes[side] > 8.0 * self.upper.root_above();
        if !is_cheaper || self.examined < MANY || self.examined.is_multiple_of(MANY) || sizes[side] < CONVERGED {
            return Ok(false);
        }
        let axis = parts[side].longer_axis();
        let Some(at) = cut(pieces[side].sides[axis]) else { return Ok(false) };
        self.push_each(pieces, side, pieces[side].halves(axis, at), lower).map(|()| true)
    }

    fn noise(&self) -> f64 {
        self.best.map_or(0.0, |best| best.value.radius)
    }

    /// Applies the lemma to `h = N − f(x)D` at the end `x` of a descent, where `∇h = D∇f`. Being convex for every value
    /// in the place of `f(x)`, it also shows that `f` is least at only one pair of the box. False if `x` is not close.
    fn finish_convex(
        &mut self,
        pieces: &[Piece; 2],
        lower: Level,
        tensor: &Tensor,
        hessian: &[[Interval; 4]; 4],
        lambda: [f64; 4],
    ) -> Result<bool> {
        let (region, known) = (sides_of(pieces), self.best.map(|best| best.at));
        let is_inside = |at: &Place| (0..4).all(|i| region[i].holds(at[i].head));
        let sample = self.descend(pieces, &region, known.filter(is_inside).unwrap_or(centre(&region)))?;
        let (free, widths) = (region.map(|side| side.lo < side.hi), region.map(|side| length(side).interval()));
        let gradient: [Interval; 4] =
            from_fn(|i| sample.gradient[i].interval() * widths[i] * tensor.denominator * Interval::point(2.0));
        let ends: [[bool; 2]; 4] = from_fn(|i| [region[i].lo, region[i].hi].map(|end| is_at(sample.at[i], end)));
        let (drop, radii) = fall(from_fn(|i| inward(gradient[i], ends[i][0], ends[i][1])), lambda, free);
        let drop = Interval::new(0.0, drop) * tensor.denominator.reciprocal();
        let lower = lower.max(Level::below(sample.value - drop.hi.into()));
        let is_close = sample.value.radius < NOISY && radii.iter().all(|&radius| radius <= CONVERGED);
        if lower > self.upper || !is_close {
            return Ok(lower > self.upper);
        }
        let steps = radii.map(|radius| Interval::new(-radius, radius));
        let (mut sides, at) =
            (region, from_fn(|i| Ball { radius: (steps[i] * widths[i]).hi, ..exactly(sample.at[i]) }));
        for i in (0..4).filter(|&i| free[i]) {
            // The derivative of `N − mD` at the least pair, where `f = m`.
            let slope =
                (0..4).fold(gradient[i] + drop * tensor.denominator_slope(i), |sum, j| sum + hessian[i][j] * steps[j]);
            if slope.holds(0.0) {
                sides[i] = at[i].interval().meet(region[i]);
            } else if self.keeps(pieces, i, slope.hi < 0.0) {
                sides[i] = Interval::point(if slope.hi < 0.0 { region[i].hi } else { region[i].lo });
            } else {
                return Ok(true);
            }
        }
        let drop = drop.hi.min(Level::TOP.ball().mid.head);
        self.add(Find::new(pieces, sides, lower, Proof::Convex { region, at, drop })).map(|()| true)
    }
}
