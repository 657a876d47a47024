//! Where a function is not zero (Dedieu and Yakoubsohn).
//!
//! Let `P(x + h) = Σ cₐhᵃ`, and let `bₖ` be the sum of `|cₐ|` over the terms of degree `k`. For `‖h‖∞ ≤ t`, `|P(x +
//! h)|` is at least `M(t) = |c₀| − Σ bₖtᵏ`. So no zero is nearer than the one positive root `m(x)` of `M`. The paper's
//! own `bₖ` count mixed derivatives too little, and exclude too much.

use num_bigint::BigInt;

use crate::budget::Budget;
use crate::error::{Error, Result, require, require_finite};
use crate::function::black_box::BlackBox;
use crate::function::expression::Expression;
use crate::function::ranges::Ranges;
use crate::function::sampler::Sampler;
use crate::function::{Body, Bounds, Function};
use crate::number::enclosure::{Arithmetic, Doubles, Elementary, Long, Range};
use crate::number::interval::{Interval, corners, halves};
use crate::poly::sparse::Sparse;
use crate::poly::taylor::Taylor;
use crate::subdivision::Subdivision;

/// A radius is sought until it is known to within this factor.
const SLACK: f64 = 1.0 + 1.0 / 256.0;

/// Closed boxes with disjoint interiors, whose union holds every zero.
#[derive(Clone, Debug)]
pub struct Boxes {
    /// The lower corner of the whole box, then the upper.
    pub(crate) corners: Vec<f64>,
    lower: Vec<f64>,
    upper: Vec<f64>,
    is_proven: bool,
}

impl Boxes {
    /// The number of boxes.
    pub fn len(&self) -> usize {
        self.lower.len() / self.dimension()
    }

    /// Whether there is no box, and so no zero.
    pub fn is_empty(&self) -> bool {
        self.lower.is_empty()
    }

    /// The number of coordinates of a corner.
    pub fn dimension(&self) -> usize {
        self.corners.len() / 2
    }

    /// The lower corner of each box in turn.
    pub fn lower(&self) -> &[f64] {
        &self.lower
    }

    /// The upper corner of each box in turn.
    pub fn upper(&self) -> &[f64] {
        &self.upper
    }

    /// False if the function is a callback of which nothing is stated: a zero may then have been missed.
    pub fn is_proven(&self) -> bool {
        self.is_proven
    }
}

/// The largest double, to within [`SLACK`], that passes a test which smaller ones pass too; 0 if none does. The bits of
/// a double are close to its logarithm, so they are bisected; but no step goes far beyond one that has passed.
fn largest(mut passes: impl FnMut(f64) -> Result<bool>) -> Result<f64> {
    let (mut good, mut bad) = (0.0f64, f64::INFINITY);
    while good.next_up() < bad && good * SLACK < bad {
        let middle = f64::from_bits(good.to_bits().midpoint(bad.to_bits())).min((good * 16.0).max(1.0));
        *if passes(middle)? { &mut good } else { &mut bad } = middle;
    }
    Ok(good)
}

/// A lower bound on `m(x)`, and whether the coefficients are known well enough for it to be within 1%.
fn bound<A: Arithmetic>(
    taylor: &Taylor,
    coefficients: Vec<Range<A>>,
    point: &[f64],
    at: A,
    budget: &Budget,
) -> Result<(f64, bool)> {
    let shifted = taylor.shift(coefficients, point, at, budget)?;
    let mut sums: Vec<Range<A>> = Vec::new();
    for (c, monomial) in shifted.iter().zip(&taylor.support.monomials) {
        budget.spend(2 * at.cost())?;
        let degree: usize = monomial.iter().map(|&(_, e)| e as usize).sum();
        sums.resize(sums.len().max(degree + 1), A::number(0.0));
        sums[degree] = at.add(&sums[degree], &A::abs(c));
    }
    // `Σ bₖtᵏ` from above or from below.
    let rest = |t: f64, up: bool| {
        let (t, terms) = (A::real(t), sums[1..].iter().rev().map(|b| if up { &b.hi } else { &b.lo }));
        let sum = terms.fold(A::real(0.0), |sum, b| at.product(&at.sum(&sum, b, up), &t, up));
        budget.spend(sums.len() * at.cost()).map(|()| sum)
    };
    let radius = largest(|t| Ok(rest(t, true)? < sums[0].lo))?;
    let beyond = (radius * SLACK * SLACK).next_up();
    Ok((radius, beyond.is_infinite() || rest(beyond, false)? >= sums[0].hi))
}

fn of_polynomial(taylor: &Taylor, point: &[f64], budget: &Budget) -> Result<f64> {
    if taylor.support.monomials.len() == 1 {
        return Ok(if taylor.doubles[0] == Interval::point(0.0) { 0.0 } else { f64::INFINITY });
    }
    let ((mut radius, mut is_close), mut bits) =
        (bound(taylor, taylor.doubles.clone(), point, Doubles(budget), budget)?, 128);
    while !is_close {
        if bits > Long::MOST_BITS {
            return Err(Error::Limit(format!("the radius needs more than the limit of {} bits", Long::MOST_BITS)));
        }
        let at = Long::new(bits, budget);
        ((radius, is_close), bits) = (bound(taylor, taylor.coefficients(at, budget)?, point, at, budget)?, 2 * bits);
    }
    Ok(radius)
}

/// A polynomial's components, or the numerators of a Bezier, which vanish wherever it does.
fn expansions<'f>(f: &'f Function, budget: &Budget) -> Result<Option<&'f [Taylor]>> {
    // The radius ignores a factor, and with a power of two for the denominator enough bits make every value exact.
    let binary = |p: &Sparse| Sparse { terms: p.terms.clone(), denominator: BigInt::from(1) << p.denominator.bits() };
    let expand = |all: &[Sparse]| {
        all.iter().map(|p| Taylor::new(&binary(p), f.names.len(), true, budget)).collect::<Result<_>>()
    };
    let made = match (f.expansions.get(), &*f.body) {
        (Some(known), _) => return Ok(Some(known)),
        (_, Body::Polynomial(components)) => expand(components)?,
        (_, Body::Spline(spline)) if spline.axes[0].extends => {
            expand(&spline.patch(&spline.degrees(), budget)?.to_power()?[..spline.components])?
        }
        _ => return Ok(None),
    };
    Ok(Some(f.expansions.get_or_init(|| Vec::into(made))))
}

/// With each component of an expression replaced by the product of its factors, which has its zeros and no poles.
fn without_poles(f: &Function, budget: &Budget) -> Result<Function> {
    let Body::Expression(Expression { graph, components, guards, .. }) = &*f.body else { return Ok(f.clone()) };
    let mut graph = graph.copy(budget)?;
    let mut product = |&x: &_| {
        let factors = graph.factors(x, budget)?;
        graph.product(&Vec::from_iter(factors.iter().map(|factor| (factor.node, 1))), budget)
    };
    let components = components.iter().map(&mut product).collect::<Result<_>>()?;
    let expression = Expression { graph, components, guards: guards.clone(), text: String::new() };
    Ok(Function::new(f.names.clone(), Body::Expression(expression)))
}

/// Only the point is known to be one at which it may be evaluated.
fn of_black_box(source: &BlackBox, point: &[f64], budget: &Budget) -> Result<f64> {
    if source.lipschitz.is_none() && source.enclose.is_none() {
        return Err(Error::Undecided("a radius needs a Lipschitz constant or an enclosure of the callback".into()));
    }
    let (at, around) = (Doubles(budget), |r: f64| {
        Vec::from_iter(point.iter().map(|&x| Doubles(budget).plus(&Interval::new(-r, r), x)))
    });
    let values = Sampler::new(source, &around(0.0), budget)?.at_point(point)?;
    let is_steady = |r: f64| {
        let change = |c: usize| Some(at.product(&source.lipschitz_of(c)?, &r, true));
        values.iter().enumerate().any(|(c, value)| change(c).is_some_and(|change| change < Doubles::abs(value).lo))
    };
    largest(|r| {
        let cell = around(r);
        Ok(is_steady(r)
            || cell.iter().all(|side| side.is_bounded())
                && source.enclosures(&cell, budget)?.iter().any(|range| !range.holds(0.0)))
    })
}

pub(crate) fn radius(f: &Function, point: &[f64], budget: &Budget) -> Result<f64> {
    f.require_real()?;
    require_finite("point", point)?;
    f.resolve(Bounds::new(point, point))?;
    if let Some(components) = expansions(f, budget)? {
        return components.iter().try_fold(0.0, |best, taylor| Ok(of_polynomial(taylor, point, budget)?.max(best)));
    }
    if let Body::BlackBox(source) = &*f.body {
        return of_black_box(source, point, budget);
    }
    let (f, at) = (without_poles(f, budget)?, Doubles(budget));
    let domain: Vec<Interval> = f.domain().iter().map(|&[lo, hi]| Interval::new(lo, hi)).collect();
    let mut ranges = Ranges::new(&f, &domain, budget)?;
    let mut is_clear = |r: f64| {
        let around =
            point.iter().zip(&domain).map(|(&x, side)| at.add(&Interval::point(x), &Interval::new(-r, r)).meet(*side));
        let cell: Vec<Interval> = around.collect();
        Ok(cell.iter().all(|side| side.is_bounded()) && ranges.exclude(&cell, f.components())?)
    };
    if is_clear(0.0)? { largest(is_clear) } else { Ok(0.0) }
}

/// Halves the box until each side is at most `size`. The last boxes are tested too, and a box is dropped only if it is
/// proven to hold no zero, on its boundary either.
pub(crate) fn cover(f: &Function, bounds: Bounds, size: f64, budget: &Budget) -> Result<Boxes> {
    let (whole, at) = (f.resolve_finite(bounds, "a cover")?, Doubles(budget));
    require!(size > 0.0, "the size is {size}; it must be positive");
    let (f, n) = (without_poles(f, budget)?, whole.len());
    let mut cover = Boxes { corners: corners(&whole), lower: Vec::new(), upper: Vec::new(), is_proven: f.is_stated() };
    let (mut ranges, bytes) = (Ranges::new(&f, &whole, budget)?, size_of_val(&whole[..]));
    let mut cells = Subdivision::depth_first([whole], budget).holding(bytes).reporting();
    while let Some(cell) = cells.next()? {
        let long = (0..n).rev().filter(|&v| at.width(&cell[v]) > size);
        let axis = long.max_by(|&a, &b| cell[a].radius().total_cmp(&cell[b].radius()));
        if !ranges.exclude(&cell, f.components())? {
            if let Some(axis) = axis {
                let Interval { lo, hi } = cell[axis];
                require!(lo.next_up() < hi, "the size {size:?} is below the spacing of doubles at {lo:?}");
                cells.split(halves(cell, axis, 0.5));
                continue;
            }
            // A list that grows may double.
            budget.keep(2 * size_of_val(&cell[..]))?;
            cover.lower.extend(cell.iter().map(|side| side.lo));
            cover.upper.extend(cell.iter().map(|side| side.hi));
        }
    }
    Ok(cover)
}
