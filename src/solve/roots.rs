//! The result of a question about zeros: flat arrays of doubles, and the exact numbers behind them.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::sync::Arc;

use super::enclosed::site::Site;
use super::system::pair::crossing;
use super::system::zero::Zero;
use crate::algebra::point::Point;
use crate::budget::Budget;
use crate::error::Result;
use crate::function::Body;
use crate::function::expression::graph::Graph;
use crate::function::pieces::Piece;
use crate::number::dyadic::Dyadic;
use crate::number::interval::Interval;
use crate::poly::dense::Line;
use crate::univariate::algebraic::{Algebraic, Rounded};
use crate::univariate::complex::Number;

/// What is proven of an entry of [`Roots`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(i32)]
#[non_exhaustive]
pub enum Kind {
    /// It stands for exactly one distinct zero.
    Unique = 0,
    /// Its box holds at least one zero, and may hold more.
    Exists = 1,
    /// It stands for a continuum of zeros, which its box holds. Its point is one of them.
    Continuum = 2,
    /// Its box may hold zeros, and holds all that no other entry stands for. Its point is only a point of the box.
    Undecided = 3,
}

/// Zeros, sorted by their points. The arrays of coordinates hold [`dimension`](Self::dimension) doubles per entry.
#[derive(Clone, Debug)]
pub struct Roots {
    dimension: usize,
    points: Vec<f64>,
    lower: Vec<f64>,
    upper: Vec<f64>,
    multiplicities: Vec<i32>,
    kinds: Vec<Kind>,
    pub(crate) exact: Vec<Exact>,
    /// What they are zeros of, unless that is a callback.
    pub(crate) body: Option<Arc<Body>>,
    /// For intersections, the two shapes.
    pair: Option<[Arc<Body>; 2]>,
    /// They come from the samples of a callback of which nothing is stated, so there may be more.
    pub(crate) is_guess: bool,
    /// They are complex roots, so a local degree is a multiplicity.
    pub(crate) is_complex: bool,
    /// For an expression, the nodes that its zeros name.
    pub(crate) graph: Option<Arc<Graph>>,
}

/// What stands behind the doubles of an entry.
#[derive(Clone, Debug)]
pub(crate) enum Exact {
    /// The entry is a region.
    None,
    Root(Box<Algebraic>),
    /// A simple root of a spline, and the only one between its two doubles. [`Roots::exact`] makes more of it.
    InSpan,
    /// A simple intersection, and the only one in its box. Likewise.
    InCells,
    Zero(Box<Zero>),
    Complex(Box<Number>),
    Site(Box<Site>),
    /// Nothing but the degree of a map on the entry's box.
    Degree(i32),
}

impl Exact {
    /// For an algebraic zero.
    pub fn to_zero(&self, budget: &Budget) -> Result<Option<Zero>> {
        match self {
            Self::Root(root) => Zero::exact(Point::on_line(&[None], root, 0, budget)?, budget).map(Some),
            Self::Complex(root) => root.to_zero(budget).map(Some),
            Self::Zero(zero) => Ok(Some((**zero).clone())),
            _ => Ok(None),
        }
    }

    /// Both are equal to a coordinate of an isolated zero, or it lies between them.
    pub fn bounds(&self, v: usize) -> Option<[Dyadic; 2]> {
        match self {
            Self::Root(root) => Some([root.bounds().0.clone(), root.bounds().1.clone()]),
            Self::Zero(zero) => Some(zero.bounds(v)),
            Self::Complex(root) => Some(root.bounds(v)),
            Self::Site(site) => Some([site.enclosure[v].lo.clone(), site.enclosure[v].hi.clone()]),
            Self::None | Self::Degree(_) | Self::InSpan | Self::InCells => None,
        }
    }
}

pub(crate) fn middle(side: &Interval) -> f64 {
    if side.is_bounded() { side.lo.midpoint(side.hi) + 0.0 } else { 0f64.clamp(side.lo, side.hi) }
}

/// The multiplicity of a zero that two cells share: the least that is positive.
pub(super) fn least_positive(a: usize, b: usize) -> usize {
    if a == 0 || b == 0 { a.max(b) } else { a.min(b) }
}

/// By their doubles; zeros that share those, by their exact bounds.
fn in_order(a: &Entry, b: &Entry) -> Ordering {
    let bounds = |entry: &Entry| {
        Vec::from_iter((0..entry.point.len()).filter_map(|v| entry.exact.bounds(v)).map(|[lo, hi]| lo.midpoint(&hi)))
    };
    a.point.partial_cmp(&b.point).expect("no NaN").then_with(|| bounds(a).cmp(&bounds(b)))
}

pub(crate) struct Entry {
    pub point: Vec<f64>,
    pub enclosure: Vec<Interval>,
    pub multiplicity: usize,
    pub kind: Kind,
    pub exact: Exact,
}

/// A simple intersection, in up to three parameters. It is strictly inside its box, which meets no knot.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Crossing {
    pub point: [f64; 3],
    pub enclosure: [Interval; 3],
}

impl Roots {
    /// No roots, in one variable.
    pub(crate) fn none() -> Self {
        Self::sorted(1, Vec::new())
    }

    /// The number of entries.
    pub fn len(&self) -> usize {
        self.kinds.len()
    }

    /// Whether there is no zero.
    pub fn is_empty(&self) -> bool {
        self.kinds.is_empty()
    }

    /// The number of coordinates of an entry: 2 for a complex root.
    pub fn dimension(&self) -> usize {
        self.dimension
    }

    /// The doubles nearest to the real roots of a polynomial or spline, and within 1e-12 of other zeros (relative to a
    /// coordinate that exceeds 1); those of a callback are as close as its errors allow. Two zeros may have the same
    /// ones.
    pub fn points(&self) -> &[f64] {
        &self.points
    }

    /// The lower corners of the enclosing boxes. For a real root, it is the root rounded down.
    pub fn lower(&self) -> &[f64] {
        &self.lower
    }

    /// The upper corners of the enclosing boxes. For a real root, it is the root rounded up.
    pub fn upper(&self) -> &[f64] {
        &self.upper
    }

    /// The multiplicities; 0 where there is none to give.
    pub fn multiplicities(&self) -> &[i32] {
        &self.multiplicities
    }

    /// What is proven of each entry.
    pub fn kinds(&self) -> &[Kind] {
        &self.kinds
    }

    /// Whether no entry is a continuum.
    pub fn is_isolated(&self) -> bool {
        !self.kinds.contains(&Kind::Continuum)
    }

    /// Whether every zero is accounted for: no entry is undecided, or only known to hold some, and no
    /// callback was taken on trust.
    pub fn is_proven(&self) -> bool {
        !self.is_guess && self.kinds.iter().all(|kind| matches!(kind, Kind::Unique | Kind::Continuum))
    }

    /// The memory of an entry in one variable.
    pub(super) const ENTRY_BYTES: usize = 32 + size_of::<Exact>();

    pub(crate) fn exact(&self, index: usize, budget: &Budget) -> Result<Cow<'_, Exact>> {
        if let (Exact::InCells, Some(pair)) = (&self.exact[index], &self.pair) {
            return Ok(Cow::Owned(Exact::Zero(crossing(pair, self.point(index), &self.sides(index), budget)?.into())));
        }
        let (Exact::InSpan, Some(Body::Spline(spline))) = (&self.exact[index], self.body.as_deref()) else {
            return Ok(Cow::Borrowed(&self.exact[index]));
        };
        let span = [spline.axes[0].span_at(self.lower[index])];
        let mut piece = Piece::of_cell(spline, &span, &spline.patch(&span, budget)?, &[Line::identity()], budget)?;
        let ends = [self.lower[index], self.upper[index]].map(Dyadic::from);
        Ok(Cow::Owned(Exact::Root(Algebraic::only_root(piece.numerators.remove(0), ends, budget)?.into())))
    }

    /// The box of an entry.
    pub(crate) fn sides(&self, index: usize) -> Vec<Interval> {
        (index * self.dimension..(index + 1) * self.dimension)
            .map(|k| Interval::new(self.lower[k], self.upper[k]))
            .collect()
    }

    pub(crate) fn point(&self, index: usize) -> &[f64] {
        &self.points[index * self.dimension..][..self.dimension]
    }

    pub(crate) fn into_entries(mut self) -> Vec<Entry> {
        let entry = |(k, exact): (usize, Exact), roots: &Self| Entry {
            point: roots.point(k).to_vec(),
            enclosure: roots.sides(k),
            multiplicity: roots.multiplicities[k] as usize,
            kind: roots.kinds[k],
            exact,
        };
        std::mem::take(&mut self.exact).into_iter().enumerate().map(|pair| entry(pair, &self)).collect()
    }

    /// An entry is proven to hold a zero by its degree on a box around it.
    pub(crate) fn prove_existence(&mut self, index: usize, sides: &[Interval], degree: i32) {
        for (k, side) in (index * self.dimension..).zip(sides) {
            (self.lower[k], self.upper[k]) = (side.lo, side.hi);
        }
        (self.kinds[index], self.exact[index]) = (Kind::Exists, Exact::Degree(degree));
    }

    pub(crate) fn sorted(dimension: usize, mut entries: Vec<Entry>) -> Self {
        entries.sort_by(in_order);
        let sides = || entries.iter().flat_map(|entry| &entry.enclosure);
        Self {
            dimension,
            points: entries.iter().flat_map(|entry| &entry.point).copied().collect(),
            lower: sides().map(|side| side.lo).collect(),
            upper: sides().map(|side| side.hi).collect(),
            multiplicities: entries.iter().map(|entry| i32::try_from(entry.multiplicity).unwrap_or(0)).collect(),
            kinds: entries.iter().map(|entry| entry.kind).collect(),
            exact: entries.into_iter().map(|entry| entry.exact).collect(),
            body: None,
            pair: None,
            is_guess: false,
            is_complex: false,
            graph: None,
        }
    }

    /// The intersections of two shapes.
    pub(crate) fn of_pair(
        pair: [Arc<Body>; 2],
        n: usize,
        mut crossings: Vec<Crossing>,
        mut entries: Vec<Entry>,
    ) -> Self {
        if !entries.is_empty() {
            entries.extend(crossings.iter().map(|Crossing { point, enclosure }| {
                let (point, enclosure) = (point[..n].to_vec(), enclosure[..n].to_vec());
                Entry { point, enclosure, multiplicity: 1, kind: Kind::Unique, exact: Exact::InCells }
            }));
            return Self { pair: Some(pair), ..Self::sorted(n, entries) };
        }
        // The common case takes no allocation for each entry.
        crossings.sort_unstable_by(|a, b| a.point.partial_cmp(&b.point).expect("no NaN"));
        let list =
            |of: fn(&Crossing, usize) -> f64| (0..n * crossings.len()).map(|k| of(&crossings[k / n], k % n)).collect();
        Self {
            points: list(|crossing, v| crossing.point[v]),
            lower: list(|crossing, v| crossing.enclosure[v].lo),
            upper: list(|crossing, v| crossing.enclosure[v].hi),
            multiplicities: vec![1; crossings.len()],
            kinds: vec![Kind::Unique; crossings.len()],
            exact: vec![Exact::InCells; crossings.len()],
            pair: Some(pair),
            ..Self::sorted(n, entries)
        }
    }

    pub(super) fn reserve(&mut self, entries: usize) {
        [&mut self.points, &mut self.lower, &mut self.upper].into_iter().for_each(|list| list.reserve(entries));
        self.multiplicities.reserve(entries);
        self.kinds.reserve(entries);
        self.exact.reserve(entries);
    }

    /// For one variable.
    #[inline(always)]
    pub(super) fn push(&mut self, rounded: Rounded, exact: Exact, multiplicity: usize, kind: Kind) {
        self.points.push(rounded.nearest);
        self.lower.push(rounded.lower);
        self.upper.push(rounded.upper);
        self.multiplicities.push(multiplicity as i32);
        self.kinds.push(kind);
        self.exact.push(exact);
    }
}
