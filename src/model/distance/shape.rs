//! A point, curve or surface within bounds: its cells, exactly and as nets, and the pieces that a search cuts it into.

use std::array::from_fn;
use std::cell::RefCell;
use std::collections::{BTreeMap, VecDeque};
use std::rc::Rc;

use num_bigint::BigInt;
use num_traits::{One, Signed, Zero};

use super::net::Net;
use super::part::Part;
use super::product::MOST_DEGREE;
use crate::algebra::point::roots_of;
use crate::budget::Budget;
use crate::error::{Error, Result, require};
use crate::function::{Body, Function};
use crate::model::descent::Spans;
use crate::number::ball::Ball;
use crate::number::interval::Interval;
use crate::number::{integer, power_of_two};
use crate::poly::hierarchy::Hierarchy;
use crate::poly::multi::Multi;
use crate::poly::patch::Patch;
use crate::poly::sparse::Sparse;
use crate::poly::spline::Axis;

const MOST_POINTS: usize = 256;
const KEPT_PARTS: usize = 8;
/// Cuts avoid the middle, since that is where a symmetric shape is nearest.
const CUT: f64 = 0.4873;

/// The control points of a net, as integers with a common positive factor.
pub(super) type Whole = Vec<[BigInt; 4]>;

/// A node of the hierarchy, or else a box in one cell.
#[derive(Clone, Copy, Debug)]
pub(super) struct Piece {
    pub node: Option<usize>,
    pub spans: Spans,
    pub sides: [Interval; 2],
}

/// A number strictly inside a side, if there is one.
pub(super) fn cut(side: Interval) -> Option<f64> {
    Some(side.lo * (1.0 - CUT) + side.hi * CUT).filter(|&x| side.lo < x && x < side.hi)
}

impl Piece {
    pub fn halves(self, axis: usize, at: f64) -> [Self; 2] {
        let mut halves = [self; 2];
        (halves[0].sides[axis].hi, halves[1].sides[axis].lo) = (at, at);
        halves
    }
}

/// Copies share their cells.
#[derive(Clone)]
pub(super) struct Shape<'a> {
    body: &'a Body,
    /// Those of a spline with more than one span.
    axes: &'a [Axis],
    tree: Option<&'a Hierarchy>,
    pub variables: usize,
    pub degrees: [usize; 2],
    /// The second is 0 for a curve.
    pub bounds: [Interval; 2],
    /// Nets and hulls are in units of two to this power.
    pub exponent: i64,
    cells: Rc<RefCell<BTreeMap<Spans, Rc<Net>>>>,
    recent: RefCell<VecDeque<(Spans, Rc<Part>)>>,
    pub budget: &'a Budget<'a>,
}

impl<'a> Shape<'a> {
    pub fn new(f: &'a Function, bounds: &[Interval], budget: &'a Budget<'a>) -> Result<Self> {
        let degrees = f.degrees().expect("a shape is algebraic");
        let degrees = [0, 1].map(|v| degrees.get(v).copied().unwrap_or(0));
        if degrees[0].max(degrees[1]) > MOST_DEGREE || (degrees[0] + 1) * (degrees[1] + 1) > MOST_POINTS {
            return Err(Error::Limit(format!(
                "the limit for distances is degree {MOST_DEGREE}, and {MOST_POINTS} control points in a cell"
            )));
        }
        let axes = match &*f.body {
            Body::Spline(spline) if spline.axes.iter().any(|axis| axis.count() > axis.degree + 1) => &spline.axes[..],
            _ => &[],
        };
        let mut sides = [0, 1].map(|v| bounds.get(v).copied().unwrap_or(Interval::point(0.0)));
        if axes.is_empty() && degrees == [0, 0] {
            sides = sides.map(|side| Interval::point(0f64.clamp(side.lo, side.hi)));
        }
        let (tree, (cells, recent)) =
            ((!axes.is_empty()).then(|| f.hierarchy(budget)).transpose()?, Default::default());
        let (body, variables) = (&*f.body, bounds.len());
        Ok(Self { body, axes, tree, variables, degrees, bounds: sides, exponent: 0, cells, recent, budget })
    }

    pub fn is_bounded(&self) -> bool {
        self.bounds.iter().all(|side| side.is_bounded())
    }

    pub fn is_point(&self) -> bool {
        self.bounds.iter().all(|side| side.lo == side.hi)
    }

    /// A curve on a part of its bounds.
    pub fn trimmed(&self, side: Interval) -> Self {
        let (cells, recent) = Default::default();
        Self { bounds: [side, self.bounds[1]], cells, recent, ..*self }
    }

    /// Ends a curve where a coordinate has passed eight times a size for good, or eight times that of a point of its
    /// own.
    pub fn cut_off(&mut self, size: i64) -> Result<()> {
        let (budget, [side, none]) = (self.budget, self.bounds);
        let inside = Interval::point(0f64.clamp(side.lo, side.hi));
        let size = size.max(self.size([inside, none])?) + 3;
        let channels = self.patch(self.degrees, [Interval::new(0.0, 1.0), none])?.to_power()?;
        let dense = |p: &Sparse| Multi::from_sparse(p, 1, budget)?.to_dense(budget);
        let channels = channels.iter().map(dense).collect::<Result<Vec<_>>>()?;
        let (weight, own) = channels.split_last().expect("a weight");
        require!(weight.degree() == 0, "a Bezier with weights needs finite lo and hi");
        let [up, down] = [size, -size].map(|shift| BigInt::one() << shift.max(0));
        let mut kept = side;
        for p in own.iter().filter(|p| p.degree() > 0) {
            let mut range = inside;
            for factor in [-&up, up.clone()] {
                let passing = p.scaled(&down, budget)?.add_scaled(&factor, weight, budget)?;
                for mut root in roots_of(passing, Interval::EVERYTHING, budget)? {
                    range = range.hull(root.interval(budget)?);
                }
            }
            kept = kept.meet(range);
        }
        require!(own.iter().any(|p| p.degree() > 0), "a curve that stands still needs finite lo and hi");
        self.bounds[0] = kept;
        if kept.is_bounded() { Ok(()) } else { Err(too_far()) }
    }

    /// Whether a piece of a cell is a segment or a parallelogram.
    pub fn is_convex(&self, piece: &Piece) -> Result<bool> {
        Ok(match (self.counts(piece.sides), &self.whole(piece.spans, piece.sides)?[..]) {
            ([2, 2], [p, q, r, s]) => p[3] == q[3] && p[3] == r[3] && (0..4).all(|c| &p[c] + &s[c] == &q[c] + &r[c]),
            (_, points) => points.len() <= 2,
        })
    }

    /// A power of two that no coordinate reaches on these sides.
    pub fn size(&self, sides: [Interval; 2]) -> Result<i64> {
        if let Some(tree) = self.tree {
            let size = tree.node(0).hull.iter().fold(0.0, |size, side| side.size().max(size));
            return if size.is_finite() { Ok(exponent_above(size)) } else { Err(too_far()) };
        }
        let of = |p: &[BigInt; 4]| {
            p[..3].iter().filter(|x| !x.is_zero()).map(|x| x.bits() as i64 + 1 - p[3].bits() as i64).max()
        };
        Ok(self.whole(self.degrees, sides)?.iter().filter_map(of).max().unwrap_or(-1021))
    }

    /// A cell's polynomial on any finite box.
    pub fn patch(&self, spans: Spans, sides: [Interval; 2]) -> Result<Patch<'a>> {
        let (n, budget) = (self.variables, self.budget);
        let components = match self.body {
            Body::Spline(spline) => {
                return spline.patch_over(
                    &spans[..n],
                    &sides.map(|side| [side.lo.into(), side.hi.into()])[..n],
                    budget,
                );
            }
            Body::Polynomial(components) => components,
            _ => unreachable!("a shape is algebraic"),
        };
        let patches = components.iter().map(|p| Patch::from_polynomial(p, &self.degrees[..n], budget));
        let patches = patches.collect::<Result<Vec<_>>>()?;
        let common = patches.iter().try_fold(BigInt::one(), |all, p| integer::lcm(&all, &p.first()[1], budget))?;
        let mut values = vec![common.clone(); (patches.len() + 1) * patches[0].len() / 2];
        for (c, patch) in patches.iter().enumerate() {
            let factor = integer::div(&common, &patch.first()[1], budget)?;
            for (k, point) in patch.points().enumerate() {
                values[k * (patches.len() + 1) + c] = integer::mul(&point[0], &factor, budget)?;
            }
        }
        let patch = Patch::new(self.degrees[..n].to_vec(), patches.len() + 1, values, budget)?;
        (0..n).try_fold(patch, |patch, v| patch.part(v, sides[v].lo, sides[v].hi))
    }

    pub fn counts(&self, sides: [Interval; 2]) -> [usize; 2] {
        from_fn(|v| if sides[v].lo < sides[v].hi { self.degrees[v] + 1 } else { 1 })
    }

    /// The exact net of a part of a cell.
    pub fn whole(&self, spans: Spans, sides: [Interval; 2]) -> Result<Whole> {
        let (patch, counts, columns) = (self.patch(spans, sides)?, self.counts(sides), self.degrees[0] + 1);
        let block = |point: &[BigInt]| {
            let (weight, own) = point.split_last().expect("a weight");
            from_fn(|c| if c == 3 { weight.clone() } else { own.get(c).cloned().unwrap_or_default() })
        };
        let kept = patch.points().enumerate().filter(|(k, _)| k % columns < counts[0] && k / columns < counts[1]);
        let whole: Whole = kept.map(|(_, point)| block(point)).collect();
        require!(
            whole.iter().all(|point| point[3].is_positive()),
            "the bounds reach so far beyond [0, 1] that the weights of the Bezier are not all positive there"
        );
        Ok(whole)
    }

    /// The parameters of a cell that are within the bounds.
    pub fn sides(&self, spans: Spans) -> [Interval; 2] {
        from_fn(|v| self.axes.get(v).map_or(self.bounds[v], |axis| axis.clip(spans[v], self.bounds[v])))
    }

    /// Whether the next cell along an axis starts with the same points as end there.
    pub fn goes_on(&self, v: usize, x: f64) -> bool {
        x < self.bounds[v].hi && self.axes.get(v).is_none_or(|axis| axis.is_continuous_at(x))
    }

    pub fn cell(&self, spans: Spans) -> Result<Rc<Net>> {
        if let Some(net) = self.cells.borrow().get(&spans) {
            return Ok(net.clone());
        }
        let sides = self.sides(spans);
        let whole = self.whole(spans, sides)?;
        let bits = whole.iter().map(|point| point[3].bits()).max().unwrap_or(0) as i64;
        let block =
            |p: &[BigInt; 4]| from_fn(|c| Ball::from_integer(&p[c], -bits - if c < 3 { self.exponent } else { 0 }));
        let net = Rc::new(Net { counts: self.counts(sides), sides, points: whole.iter().map(block).collect() });
        self.budget.keep(200 + size_of_val(&net.points[..]))?;
        self.cells.borrow_mut().insert(spans, net.clone());
        Ok(net)
    }

    /// The number of cells that have been looked into.
    pub fn opened(&self) -> usize {
        self.cells.borrow().len()
    }

    pub fn part(&self, piece: &Piece) -> Result<Rc<Part>> {
        let mut recent = self.recent.borrow_mut();
        if let Some((_, part)) =
            recent.iter().find(|(spans, part)| (*spans, part.net.sides) == (piece.spans, piece.sides))
        {
            return Ok(part.clone());
        }
        let cell = self.cell(piece.spans)?;
        self.budget.spend(cell.cost())?;
        let part = Rc::new(Part::new(cell.part(piece.sides)));
        recent.truncate(KEPT_PARTS - 1);
        recent.push_front((piece.spans, part.clone()));
        Ok(part)
    }

    pub fn root(&self) -> Piece {
        Piece { node: self.tree.map(|_| 0), spans: self.degrees, sides: self.bounds }
    }

    pub fn is_leaf(&self, piece: &Piece) -> bool {
        piece.node.zip(self.tree).is_some_and(|(index, tree)| tree.children(index).is_none())
    }

    /// The children of a node that are within the bounds, or else its cell. Where the bounds only touch a cell, it is
    /// left out if a neighbour has the same points.
    pub fn open(&self, piece: &Piece) -> [Option<Piece>; 2] {
        let (index, tree) = piece.node.zip(self.tree).expect("a node");
        let child = |index: usize| {
            let node = tree.node(index);
            let sides: [Interval; 2] = from_fn(|v| node.sides[v].meet(self.bounds[v]));
            let counts = |(v, axis): (usize, &Axis)| {
                let Interval { lo, hi } = sides[v];
                let is_own = self.bounds[v] == sides[v] && (lo < node.sides[v].hi || lo == axis.domain().hi);
                lo < hi || lo == hi && (is_own || !axis.is_continuous_at(lo))
            };
            self.axes.iter().enumerate().all(counts).then_some(Piece { node: Some(index), spans: node.spans, sides })
        };
        let own = Piece { node: None, spans: tree.node(index).spans, sides: piece.sides };
        tree.children(index).map_or([Some(own), None], |children| children.map(child))
    }

    pub fn hull(&self, piece: &Piece) -> Result<[Interval; 3]> {
        match piece.node.zip(self.tree) {
            Some((index, tree)) => Ok(tree.node(index).hull.map(|side| scaled(side, -self.exponent))),
            None => Ok(self.part(piece)?.hull),
        }
    }
}

fn too_far() -> Error {
    Error::Limit("a shape reaches beyond the largest double, the limit for distances".into())
}

/// That of a power of two above a number that is not negative.
pub(super) fn exponent_above(x: f64) -> i64 {
    (x.abs().to_bits() >> 52) as i64 - 1022
}

/// Times a power of two, rounded outward where that is not exact.
pub(super) fn scaled(mut x: Interval, mut exponent: i64) -> Interval {
    while exponent != 0 {
        let step = exponent.clamp(-1000, 1000);
        let (factor, is_exact) = (power_of_two(step), |x: f64, y: f64| x == 0.0 || y.is_normal());
        let product = Interval::new(x.lo * factor, x.hi * factor);
        x = if is_exact(x.lo, product.lo) && is_exact(x.hi, product.hi) {
            product
        } else {
            x * Interval::point(factor)
        };
        exponent -= step;
    }
    x
}
