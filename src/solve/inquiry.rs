//! Exact questions about the entries of a result. Each but refinement works on a copy, so that threads may share one.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::sync::Arc;

use super::enclosed::site::{Site, seems_zero};
use super::roots::{Exact, Kind, Roots};
use super::system::piece::Piece;
use super::system::zero::Zero;
use crate::algebra::point::{Located, Point};
use crate::budget::Budget;
use crate::error::{Error, Result, require};
use crate::function::expression::Expression;
use crate::function::expression::graph::{Graph, Id};
use crate::function::{Body, Function};
use crate::number::decimal::format_rational;
use crate::number::dyadic::Dyadic;
use crate::number::enclosure::{Arithmetic, Long};
use crate::number::interval::Interval;
use crate::number::rational::Rational;
use crate::poly::dense::{Dense, Line};
use crate::poly::sparse::Sparse;
use crate::poly::spline::Axis;
use crate::univariate::algebraic::bits_for;
use crate::univariate::complex::disc::Lines;

/// The most significant digits that can be asked for.
const MAX_DIGITS: usize = 1_000_000;

impl Roots {
    pub(crate) fn require_entry(&self, index: usize) -> Result<()> {
        require!(index < self.len(), "the index {index} is out of range: there are {} roots", self.len());
        Ok(())
    }

    fn isolated(&self, index: usize, coordinate: usize, budget: &Budget) -> Result<Cow<'_, Exact>> {
        self.require_entry(index)?;
        require!(
            coordinate < self.dimension(),
            "the coordinate {coordinate} is out of range: the dimension is {}",
            self.dimension()
        );
        let what = match (self.kinds()[index], &self.exact[index]) {
            (Kind::Continuum, _) => "a continuum, not one root",
            (Kind::Unique, Exact::Degree(_)) => "a zero of a callback, which has no more than its doubles",
            (Kind::Unique, Exact::None) => "a nearest pair or a contact, which has no more than its doubles",
            (Kind::Unique, _) => return self.exact(index, budget),
            _ => "an undecided region, not one root",
        };
        Err(Error::Argument(format!("entry {index} is {what}")))
    }

    fn algebraic(&self, index: usize, budget: &Budget) -> Result<Zero> {
        let zero = self.isolated(index, 0, budget)?.to_zero(budget)?;
        zero.ok_or_else(|| Error::Argument(format!("root {index} is not known to be algebraic")))
    }

    /// A zero as expressions see it, and a copy of the graph that it names.
    pub(crate) fn site(&self, index: usize, budget: &Budget) -> Result<(Site, Graph)> {
        let graph = self.graph.as_ref().map_or_else(|| Ok(Graph::default()), |graph| graph.copy(budget))?;
        match &*self.isolated(index, 0, budget)? {
            Exact::Site(site) => Ok(((**site).clone(), graph)),
            _ => Ok((Site::algebraic(self.algebraic(index, budget)?, Vec::new()), graph)),
        }
    }

    pub(crate) fn refine_to(&mut self, digits: usize, budget: &Budget) -> Result<()> {
        check_digits(digits)?;
        let (count, n, bits) = (self.len(), self.dimension(), bits_for(digits) + 8);
        for k in 0..count {
            if let Cow::Owned(exact) = self.exact(k, budget)? {
                self.exact[k] = exact;
            }
        }
        // The zeros name nodes that are added to the graph, so it must keep them even if this fails.
        let graph =
            self.graph.as_mut().map(|graph| graph.copy(budget).map(|copy| *graph = Arc::new(copy))).transpose()?;
        let mut graph = graph.and(self.graph.as_mut()).and_then(Arc::get_mut);
        let lines = &mut Lines::default();
        for (k, exact) in self.exact.iter_mut().enumerate() {
            budget.keep(2 * digits * n)?;
            budget.within(k, count, || match exact {
                Exact::None | Exact::Degree(_) | Exact::InSpan | Exact::InCells => Ok(()),
                Exact::Site(site) => {
                    (0..n).try_for_each(|v| site.narrow(graph.as_mut().expect("a site has its graph"), v, bits, budget))
                }
                Exact::Root(root) => root.refine(bits, i64::MIN, budget),
                Exact::Complex(root) => root.refine(bits, lines, budget),
                // Deciding that a coordinate is zero may start the enclosure anew, so that comes first.
                Exact::Zero(zero) => [1, bits]
                    .into_iter()
                    .try_for_each(|bits| (0..n).try_for_each(|v| zero.relative(v, bits, budget).map(drop))),
            })?;
        }
        Ok(())
    }

    pub(crate) fn decimal_text(
        &self,
        index: usize,
        coordinate: usize,
        digits: usize,
        budget: &Budget,
    ) -> Result<String> {
        check_digits(digits)?;
        let decimal = match &*self.isolated(index, coordinate, budget)? {
            Exact::Root(root) => root.clone().decimal(digits, budget)?,
            Exact::Complex(root) => root.clone().decimal(coordinate, digits, budget)?,
            Exact::Zero(zero) => zero.clone().decimal(coordinate, digits, budget)?,
            _ => self
                .site(index, budget)
                .and_then(|(mut site, mut graph)| site.decimal(&mut graph, coordinate, digits, budget))?,
        };
        decimal.format(budget)
    }

    pub(crate) fn bounds_text(&self, index: usize, coordinate: usize, budget: &Budget) -> Result<[String; 2]> {
        let exact = self.isolated(index, coordinate, budget)?;
        let [lo, hi] = exact.bounds(coordinate).expect("it is isolated");
        let mut bounds = Interval { lo, hi };
        if matches!(*exact, Exact::Site(_)) {
            bounds = with_margin(&bounds);
        }
        if self.dimension() == 1 && self.graph.is_some() {
            bounds = self.without_neighbours(index, bounds, budget)?;
        }
        let text = |x: &Dyadic| format_rational(&Rational::from_dyadic(x)?, budget);
        Ok([text(&bounds.lo)?, text(&bounds.hi)?])
    }

    /// Narrows the bounds of an expression's root, which so far keep out only the other roots of its own factor.
    fn without_neighbours(
        &self,
        index: usize,
        mut bounds: Interval<Dyadic>,
        budget: &Budget,
    ) -> Result<Interval<Dyadic>> {
        let near = Long::in_doubles(&bounds);
        budget.spend(self.len())?;
        for k in (0..self.len()).filter(|&k| k != index && self.kinds()[k] == Kind::Unique) {
            if !near.meets(Interval::new(self.lower()[k], self.upper()[k])) {
                continue;
            }
            let ((mut own, mut graph), mut other, mut bits) = (self.site(index, budget)?, self.site(k, budget)?.0, 64);
            while bounds.lo < bounds.hi && bounds.lo <= other.enclosure[0].hi && other.enclosure[0].lo <= bounds.hi {
                [&mut own, &mut other].into_iter().try_for_each(|site| site.narrow(&mut graph, 0, bits, budget))?;
                (bounds, bits) = (Long::meet(bounds, with_margin(&own.enclosure[0])), 2 * bits);
            }
        }
        Ok(bounds)
    }

    pub(crate) fn order(&self, index: usize, other: &Self, other_index: usize, budget: &Budget) -> Result<Ordering> {
        let (own, theirs) = (self.dimension(), other.dimension());
        require!(own == theirs, "a root with {own} coordinates cannot be compared with one that has {theirs}");
        match (&*self.isolated(index, 0, budget)?, &*other.isolated(other_index, 0, budget)?) {
            (Exact::Root(a), Exact::Root(b)) => a.clone().compare(&mut b.clone(), budget),
            (Exact::Complex(a), Exact::Complex(b)) => a.clone().compare(&mut b.clone(), budget),
            _ if std::ptr::eq(self, other) && index == other_index => Ok(Ordering::Equal),
            _ => {
                let ((mut a, mut graph), (b, theirs)) = (self.site(index, budget)?, other.site(other_index, budget)?);
                let mut b = b.imported(&theirs, &mut graph, budget)?;
                a.compare(&mut b, &mut graph, budget)?.ok_or_else(|| seems_zero("the difference of two coordinates"))
            }
        }
    }

    /// Where the zero or the function is not algebraic.
    fn signs_by_enclosure(&self, index: usize, g: &Function, budget: &Budget) -> Result<Vec<Ordering>> {
        let (mut site, mut graph) = self.site(index, budget)?;
        let mut weight = Id::ONE;
        let nodes = match &*g.body {
            Body::Expression(Expression { graph: own, components, guards, .. }) => {
                let mut guards = guards.clone();
                for guard in &mut guards {
                    guard.node = graph.import(own, &[guard.node], budget)?[0];
                }
                let is_defined =
                    site.meets(&mut graph, &guards, budget)?.ok_or_else(|| seems_zero("a divisor or an argument"))?;
                require!(is_defined, "the function is undefined at root {index}");
                graph.import(own, components, budget)?
            }
            Body::BlackBox(_) => return Err(Error::Argument("a callback has no exact sign".into())),
            _ => {
                let cell = self.sides(index);
                let mut side = |v: usize, knot: f64| {
                    site.side(&mut graph, v, &knot.into(), budget)?.ok_or_else(|| seems_zero("the distance to a knot"))
                };
                let spans =
                    axes(g).iter().enumerate().map(|(v, axis)| span_of(index, axis, cell[v], |knot| side(v, knot)));
                let piece = Piece::new(&g.body, spans.collect::<Result<_>>()?, cell.clone());
                let system = piece.exact(budget)?;
                weight = graph.polynomial(&system.weight.to_sparse(), budget)?;
                system.equations.iter().map(|p| graph.polynomial(&p.to_sparse(), budget)).collect::<Result<_>>()?
            }
        };
        let mut sign = |x: Id| site.sign(&mut graph, x, budget)?.ok_or_else(|| seems_zero("a value"));
        over_weight(index, sign(weight)?, nodes.into_iter().map(sign).collect())
    }

    pub(crate) fn signs(&self, index: usize, g: &Function, budget: &Budget) -> Result<Vec<Ordering>> {
        let (root, n) = (self.isolated(index, 0, budget)?, self.dimension());
        g.require_real()?;
        let root = match &*root {
            Exact::Complex(root) if g.names.len() == n => Cow::Owned(Exact::Zero(root.to_zero(budget)?.into())),
            _ => root,
        };
        let variables = if n == 1 { "one variable".into() } else { format!("{n} variables") };
        require!(g.names.len() == n, "the sign at a root in {variables} was asked of {}", g.shape());
        let axes = axes(g);
        let (weight, signs): (Ordering, Result<Vec<Ordering>>) = match &*root {
            Exact::Root(root) if g.is_algebraic() => {
                let mut root = root.clone();
                // Knots are doubles, so none lies between a root and its lower bound.
                let near = Interval::new(self.lower()[index], self.upper()[index]);
                let spans = axes.iter().map(|axis| span_of(index, axis, near, |knot| Ok(beside(near, knot))));
                let piece = g.piece(&spans.collect::<Result<Vec<_>>>()?, &[Line::identity()], budget)?;
                (
                    root.sign_of(piece.weight, budget)?,
                    piece.numerators.into_iter().map(|p| root.sign_of(p, budget)).collect(),
                )
            }
            Exact::Zero(zero) if g.is_algebraic() => {
                let (mut zero, cell) = (zero.clone(), zero.enclosure.clone());
                let span = |(v, axis)| span_of(index, axis, cell[v], |knot| zero.side(v, &knot.into(), budget));
                let piece = Piece::new(&g.body, axes.iter().enumerate().map(span).collect::<Result<_>>()?, cell);
                let system = piece.exact(budget)?;
                (zero.sign(&system.weight, budget)?, system.equations.iter().map(|p| zero.sign(p, budget)).collect())
            }
            _ => return self.signs_by_enclosure(index, g, budget),
        };
        over_weight(index, weight, signs)
    }

    pub(crate) fn representation(&self, index: usize, budget: &Budget) -> Result<(Function, Self)> {
        let Point { family, mut parameter, .. } = self.algebraic(index, budget)?.as_point(budget)?.clone();
        let sparse = |p: &Dense| Sparse::from_tensor(&[p.degree()], p.coefficients().iter().cloned());
        let components = [&family.polynomial, &family.denominator].into_iter().chain(&family.numerators);
        let function = Function::new(vec!["t".into()], Body::Polynomial(components.map(sparse).collect()));
        let mut t = Self::none();
        t.push(parameter.round(budget)?, Exact::Root(parameter.into()), 1, Kind::Unique);
        Ok((function, t))
    }
}

/// An enclosure may end on its zero, but bounds that differ must not.
fn with_margin(side: &Interval<Dyadic>) -> Interval<Dyadic> {
    if side.lo == side.hi {
        return side.clone();
    }
    let margin = Dyadic::power_of_two((&side.hi - &side.lo).top() - 4);
    Interval { lo: &side.lo - &margin, hi: &side.hi + &margin }
}

fn axes(g: &Function) -> &[Axis] {
    if let Body::Spline(spline) = &*g.body { &spline.axes } else { &[] }
}

fn over_weight(index: usize, weight: Ordering, signs: Result<Vec<Ordering>>) -> Result<Vec<Ordering>> {
    require!(weight.is_ne(), "the function is undefined at root {index}: its weight is zero there");
    Ok(signs?.into_iter().map(|sign| if weight.is_lt() { sign.reverse() } else { sign }).collect())
}

/// How a number compares with a double, given the doubles next to it or equal to it.
fn beside(near: Interval, x: f64) -> Ordering {
    match (near.hi <= x, x <= near.lo) {
        (true, true) => Ordering::Equal,
        (true, false) => Ordering::Less,
        _ => Ordering::Greater,
    }
}

/// The span that holds a number, which `compare` compares with any knot in its enclosure.
fn span_of(
    index: usize,
    axis: &Axis,
    near: Interval,
    mut compare: impl FnMut(f64) -> Result<Ordering>,
) -> Result<usize> {
    let mut side = |knot: f64| if near.holds(knot) { compare(knot) } else { Ok(near.lo.total_cmp(&knot)) };
    let is_inside = axis.extends || side(axis.domain().lo)?.is_ge() && side(axis.domain().hi)?.is_le();
    require!(is_inside, "root {index} lies outside the B-spline's domain");
    let spans = axis.spans_touching(near);
    for &span in spans[1..].iter().rev() {
        if side(axis.knots[span])?.is_ge() {
            return Ok(span);
        }
    }
    Ok(spans[0])
}

fn check_digits(digits: usize) -> Result<()> {
    require!(digits > 0, "the number of digits must be at least 1");
    if digits > MAX_DIGITS {
        return Err(Error::Limit(format!("{digits} digits are more than the limit of {MAX_DIGITS}")));
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn bounds_that_differ_reach_beyond_the_enclosure() {
        let (side, point) = (Long::between(1.0, 1.5), Long::number(1.0));
        let found = with_margin(&side);
        assert!(found.lo < side.lo && side.hi < found.hi && with_margin(&point) == point);
    }
}
