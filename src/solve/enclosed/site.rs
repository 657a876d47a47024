//! An isolated zero of an expression: more bits of it, and the signs of other expressions there.
//!
//! No precision shows that a value is zero. That is proven in three ways: it has a factor that is one of the equations;
//! it has a polynomial factor that vanishes at an algebraic zero; or the zero has exact coordinates, and they give a
//! special value.

use std::cmp::Ordering;

use super::clusters::{holds, in_doubles, touch};
use super::explore::Sides;
use super::models::{System, Taped};
use super::newton::{Newton, orientation};
use crate::algebra::point::Located;
use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::function::expression::Guard;
use crate::function::expression::graph::{Graph, Id, Node, Operation};
use crate::function::expression::tape::Tape;
use crate::number::decimal::Decimal;
use crate::number::dyadic::Dyadic;
use crate::number::enclosure::{Arithmetic, Doubles, Elementary, Long};
use crate::number::interval::Interval;
use crate::number::ladder::RUNGS;
use crate::number::rational::Rational;
use crate::poly::multi::Multi;
use crate::solve::system::zero::Zero;
use crate::univariate::algebraic::bits_for;

/// The work that a polynomial, or an exact value, may take to make.
const WORTH_EXPANDING: usize = 100_000_000;
const SIMPLE_BITS: u64 = 24;

#[derive(Clone, Debug)]
pub(crate) struct Site {
    pub enclosure: Sides,
    /// The coordinates that are known to be these constants.
    pub pins: Vec<Option<Id>>,
    /// These vanish at it. Unless it is pinned or algebraic, they are as many as the variables and it is simple.
    pub(super) equations: Vec<Id>,
    /// They have no other zero here, whatever the guards say; `None` if no such box is known.
    pub(super) region: Option<Sides>,
    pub(super) algebraic: Option<Box<Zero>>,
    bits: u64,
    has_guessed: bool,
}

/// Constants that may lie in a narrow interval of variable `v`: simple fractions, their multiples of π, roots,
/// logarithms and exponentials, doubles, and the zeros of what is linear in the variable among these nodes.
pub(crate) fn guesses(
    graph: &mut Graph,
    v: usize,
    side: &Interval<Dyadic>,
    nodes: &[Id],
    budget: &Budget,
) -> Result<Vec<Id>> {
    let (near, at, variable) = (Long::in_doubles(side), Doubles(budget), graph.variable(v, budget)?);
    let mut found = Vec::new();
    for x in graph.below(nodes, |x| graph.is_constant(x), budget)? {
        if matches!(graph.node(x), Node::Sum(terms) if terms.iter().all(|term| term.0 == variable || graph.is_constant(term.0)))
        {
            found.extend(graph.solved_for(x, variable, budget)?);
        }
    }
    found.push(graph.number(&Rational::simplest_in(near, budget)?, budget)?);
    found.push(graph.scaled(Id::PI, &Rational::simplest_in(at.div(&near, &at.pi()?), budget)?, budget)?);
    let images = [
        (Operation::Sqrt, at.powi(&near, 2)),
        (Operation::Log, at.exp(&near)?),
        (Operation::Exp, at.log(&Doubles::abs(&near))?),
    ];
    for (operation, image) in images.into_iter().filter(|(_, image)| !near.holds(0.0) && image.is_bounded()) {
        let argument = Rational::simplest_in(image, budget)?;
        if argument.bits() <= SIMPLE_BITS && (operation == Operation::Exp || argument.sign().is_gt()) {
            let argument = graph.number(&argument, budget)?;
            let value = graph.apply(operation, argument, budget)?;
            found.push(
                graph.linear(&[(value, if operation != Operation::Log && near.hi < 0.0 { -1 } else { 1 })], budget)?,
            );
        }
    }
    for end in [near.lo, near.lo.midpoint(near.hi), near.hi] {
        found.push(graph.number(&end.into(), budget)?);
    }
    let mut inside = Vec::new();
    for x in found {
        if !inside.contains(&x) && graph.range(x).meets(near) {
            let value = graph.enclose(x, &[], Long::new(RUNGS[1], budget), budget)?.0;
            inside.extend(touch(&[value], std::slice::from_ref(side)).then_some(x));
        }
    }
    Ok(inside)
}

/// Without ends so near to zero that exact arithmetic on them would not fit in memory.
fn tamed(side: &Interval<Dyadic>) -> Interval<Dyadic> {
    const LEAST: i64 = -(1 << 20);
    let end = |x: &Dyadic, outward: Ordering| match x.sign() {
        _ if x.top() > LEAST => x.clone(),
        sign if sign == outward => Dyadic { mantissa: (sign as i32).into(), exponent: LEAST },
        _ => Dyadic::default(),
    };
    Interval { lo: end(&side.lo, Ordering::Less), hi: end(&side.hi, Ordering::Greater) }
}

pub(crate) fn seems_zero(what: &str) -> Error {
    Error::Undecided(format!("{what} seems to be zero, but that is no special value, and no precision proves it"))
}

impl Site {
    pub fn new(equations: Vec<Id>, region: Sides, enclosure: Sides) -> Self {
        let (pins, enclosure) = (vec![None; enclosure.len()], enclosure.iter().map(tamed).collect());
        Self { enclosure, pins, equations, region: Some(region), algebraic: None, bits: 0, has_guessed: false }
    }

    /// The one zero of some equations in a region.
    pub fn exact(
        graph: &mut Graph,
        equations: &[Id],
        point: &[Option<Id>],
        region: Sides,
        budget: &Budget,
    ) -> Result<Self> {
        let mut site =
            Self { pins: point.to_vec(), has_guessed: true, ..Self::new(equations.to_vec(), region.clone(), region) };
        site.refine(graph, RUNGS[0], budget).map(|()| site)
    }

    pub fn algebraic(zero: Zero, equations: Vec<Id>) -> Self {
        let enclosure = zero.enclosure.iter().map(Doubles::lengthened).collect();
        Self { region: None, algebraic: Some(Box::new(zero)), ..Self::new(equations, Vec::new(), enclosure) }
    }

    /// Works with about so many bits. Where terms cancel, the enclosure gets fewer.
    pub fn refine(&mut self, graph: &mut Graph, bits: u64, budget: &Budget) -> Result<()> {
        if bits <= self.bits {
            return Ok(());
        }
        if let Some(zero) = &mut self.algebraic {
            let bounds = zero.enclose(bits, budget)?.into_iter().map(|x| x.bounds());
            self.enclosure = bounds.map(|[lo, hi]| Interval { lo, hi }).collect();
        } else if self.pins.contains(&None) {
            let (n, rows) = (self.pins.len(), Vec::from_iter(0..self.pins.len()));
            let system = System::new(graph, &self.equations, &[], n, budget)?;
            for working in (0..(bits / self.bits.max(64)).ilog2().max(1)).rev().map(|k| bits >> k) {
                let newton = Newton { at: Long::new(working + 32, budget), floor: f64::MIN, budget };
                newton.tighten(&mut Taped::new(graph, &system, newton.at, budget)?, &mut self.enclosure, &rows)?;
            }
        }
        self.bits = bits;
        self.take_pins(graph, budget)
    }

    fn take_pins(&mut self, graph: &Graph, budget: &Budget) -> Result<()> {
        for (side, pin) in self.enclosure.iter_mut().zip(&self.pins) {
            let Some(pin) = *pin else { continue };
            *side = Long::meet(side.clone(), graph.enclose(pin, &[], Long::new(self.bits + 32, budget), budget)?.0);
        }
        self.enclosure = self.enclosure.iter().map(tamed).collect();
        Ok(())
    }

    /// Looks for exact coordinates. For a simple zero: if they make as many equations vanish, and the others still have
    /// a zero in the region, then that is this one.
    pub fn guess(&mut self, graph: &mut Graph, hints: &[Id], budget: &Budget) -> Result<()> {
        if std::mem::replace(&mut self.has_guessed, true) {
            return Ok(());
        }
        self.refine(graph, RUNGS[0], budget)?;
        let (n, nodes) = (self.pins.len(), [&self.equations, hints].concat());
        let first = |v: usize| Ok(guesses(graph, v, &self.enclosure[v], &nodes, budget)?.first().copied());
        let mut pins: Vec<Option<Id>> = (0..n).map(first).collect::<Result<_>>()?;
        if let Some(zero) = &mut self.algebraic {
            for (v, pin) in pins.iter_mut().enumerate() {
                // A guess lies so near that it is the coordinate if their squares agree.
                let Some(x) = *pin else { continue };
                let variable = graph.variable(v, budget)?;
                let [own, square] = [variable, x].map(|y| graph.product(&[(y, 2)], budget));
                let gap = graph.linear(&[(own?, 1), (square?, -1)], budget)?;
                let has_sign = Long::sign(&self.enclosure[v]).is_some() || x == Id::ZERO;
                let is_it = has_sign
                    && graph.is_polynomial(gap)
                    && zero.are_zero(&[Multi::from_sparse(&graph.to_polynomial(gap, budget)?, n, budget)?], budget)?;
                *pin = pin.filter(|_| is_it);
            }
        } else {
            let Some(mut equations) = budget.attempt(WORTH_EXPANDING, || graph.at(&self.equations, &pins, budget))?
            else {
                return Ok(());
            };
            equations.retain(|&x| x != Id::ZERO);
            for (v, pin) in pins.iter().enumerate().filter_map(|(v, pin)| Some((v, (*pin)?))) {
                let variable = graph.variable(v, budget)?;
                equations.push(graph.linear(&[(variable, 1), (pin, -1)], budget)?);
            }
            if equations.len() != n || pins.iter().all(Option::is_none) {
                return Ok(());
            }
            let system = System::new(graph, &equations, &[], n, budget)?;
            let newton = Newton { at: Long::new(RUNGS[1], budget), floor: -1500.0, budget };
            let found = newton.certify(&mut Taped::new(graph, &system, newton.at, budget)?, &self.enclosure)?;
            if !found.zip(self.region.as_ref()).is_some_and(|(found, region)| holds(region, &found.enclosure)) {
                return Ok(());
            }
        }
        self.pins = pins;
        self.take_pins(graph, budget)
    }

    fn has_vanishing_factor(&mut self, graph: &mut Graph, g: Id, budget: &Budget) -> Result<bool> {
        for factor in graph.factors(g, budget)? {
            if factor.node == Id::ZERO || self.equations.contains(&factor.node) {
                return Ok(true);
            }
            if let Some(zero) = self.algebraic.as_mut().filter(|_| graph.is_polynomial(factor.node)) {
                let expand = || Multi::from_sparse(&graph.to_polynomial(factor.node, budget)?, self.pins.len(), budget);
                if let Some(p) = budget.attempt(WORTH_EXPANDING, expand)?
                    && zero.are_zero(&[p], budget)?
                {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }

    /// Of an expression, if it is defined at the zero. `None` if it seems to vanish, but that is not proven.
    pub fn sign(&mut self, graph: &mut Graph, g: Id, budget: &Budget) -> Result<Option<Ordering>> {
        if let sign @ Some(_) =
            Doubles::sign(&graph.enclose(g, &in_doubles(&self.enclosure), Doubles(budget), budget)?.0)
        {
            return Ok(sign);
        }
        if self.has_vanishing_factor(graph, g, budget)? {
            return Ok(Some(Ordering::Equal));
        }
        for bits in RUNGS {
            self.refine(graph, bits, budget)?;
            if let sign @ Some(_) =
                Long::sign(&graph.enclose(g, &self.enclosure, Long::new(bits + 32, budget), budget)?.0)
            {
                return Ok(sign);
            }
            self.guess(graph, &[g], budget)?;
            let pinned =
                budget.attempt(WORTH_EXPANDING, || graph.at(&[g], &self.pins, budget))?.map_or(g, |found| found[0]);
            if graph.is_constant(pinned) {
                return graph.sign(pinned, budget);
            }
        }
        Ok(None)
    }

    pub fn meets(&mut self, graph: &mut Graph, guards: &[Guard], budget: &Budget) -> Result<Option<bool>> {
        let mut verdict = Some(true);
        for guard in guards {
            match self.sign(graph, guard.node, budget)? {
                Some(sign) if !guard.need.is_met_by_sign(sign) => return Ok(Some(false)),
                None => verdict = None,
                _ => {}
            }
        }
        Ok(verdict)
    }

    /// Whether all these vanish.
    pub fn solves(&mut self, graph: &mut Graph, equations: &[Id], budget: &Budget) -> Result<Option<bool>> {
        let mut verdict = Some(true);
        for &g in equations {
            match if self.equations.contains(&g) { Some(Ordering::Equal) } else { self.sign(graph, g, budget)? } {
                Some(Ordering::Equal) => {}
                Some(_) => return Ok(Some(false)),
                None => verdict = None,
            }
        }
        Ok(verdict)
    }

    /// How a coordinate compares with a number.
    pub fn side(&mut self, graph: &mut Graph, v: usize, x: &Rational, budget: &Budget) -> Result<Option<Ordering>> {
        let variable = graph.variable(v, budget)?;
        let difference = graph.sum(&[(variable, 1.into()), (Id::ONE, Rational::from(0).sub(x, budget)?)], budget)?;
        self.sign(graph, difference, budget)
    }

    /// Whether it lies in a closed box, and if so, whether on its boundary.
    pub fn place(&mut self, graph: &mut Graph, cell: &[Interval], budget: &Budget) -> Result<Option<Place>> {
        let mut place = Some(Place::Inside);
        for (v, side) in cell.iter().enumerate() {
            for (end, beyond) in [(side.lo, Ordering::Less), (side.hi, Ordering::Greater)] {
                let near = Long::in_doubles(&self.enclosure[v]);
                match if near.holds(end) {
                    self.side(graph, v, &end.into(), budget)?
                } else {
                    near.lo.partial_cmp(&end)
                } {
                    Some(order) if order == beyond => return Ok(Some(Place::Outside)),
                    Some(Ordering::Equal) => {
                        (self.enclosure[v], place) = (Long::number(end), place.and(Some(Place::Boundary)));
                    }
                    Some(_) => {}
                    None => place = None,
                }
            }
        }
        Ok(place)
    }

    /// Whether the other's equations vanish here, within the region where they do so only once.
    fn is_found_by(&mut self, other: &Self, graph: &mut Graph, budget: &Budget) -> Result<bool> {
        Ok(other.region.as_ref().is_some_and(|region| holds(region, &self.enclosure))
            && self.solves(graph, &other.equations, budget)? == Some(true))
    }

    /// The lexicographic order.
    pub fn compare(&mut self, other: &mut Self, graph: &mut Graph, budget: &Budget) -> Result<Option<Ordering>> {
        if let (Some(a), Some(b)) = (&mut self.algebraic, &mut other.algebraic) {
            return a.compare(b, budget).map(Some);
        }
        for bits in [0].into_iter().chain(RUNGS) {
            for site in [&mut *self, &mut *other].into_iter().filter(|_| bits > 0) {
                site.refine(graph, bits, budget)?;
                site.guess(graph, &[], budget)?;
            }
            let (own, theirs) = (&self.enclosure, &other.enclosure);
            let is_equal = |&v: &usize| {
                self.pins[v].is_some() && self.pins[v] == other.pins[v] || own[v].lo == own[v].hi && own[v] == theirs[v]
            };
            let Some(v) = (0..own.len()).find(|v| !is_equal(v)) else { return Ok(Some(Ordering::Equal)) };
            if !touch(&own[v..=v], &theirs[v..=v]) {
                return Ok(Some(own[v].lo.cmp(&theirs[v].lo)));
            }
            if touch(own, theirs)
                && (self.is_found_by(other, graph, budget)? || other.is_found_by(self, graph, budget)?)
            {
                return Ok(Some(Ordering::Equal));
            }
        }
        Ok(None)
    }

    /// Narrows a coordinate until its width is below `2^-bits` times its size, and so to a point if it is zero.
    pub fn narrow(&mut self, graph: &mut Graph, v: usize, bits: u64, budget: &Budget) -> Result<()> {
        if self.side(graph, v, &0.into(), budget)?.ok_or_else(|| seems_zero("a coordinate"))?.is_eq() {
            self.enclosure[v] = Long::number(0.0);
        }
        let mut working = bits + 16;
        while (&self.enclosure[v].hi - &self.enclosure[v].lo).top() >= self.enclosure[v].lo.top() - bits as i64
            && self.enclosure[v].lo < self.enclosure[v].hi
        {
            if working > Long::MOST_BITS {
                return Err(Error::Limit(format!(
                    "a zero of an expression needs more than the limit of {} bits",
                    Long::MOST_BITS
                )));
            }
            self.refine(graph, working, budget)?;
            working += working / 2;
        }
        Ok(())
    }

    pub fn decimal(&mut self, graph: &mut Graph, v: usize, digits: usize, budget: &Budget) -> Result<Decimal> {
        self.narrow(graph, v, bits_for(digits) + 12, budget)?;
        let Interval { lo, hi } = self.enclosure[v].clone();
        let beside =
            |tie: &Rational| self.side(graph, v, tie, budget)?.ok_or_else(|| seems_zero("the distance to a tie"));
        Decimal::nearest_between(&lo, &hi, digits, beside, budget)
    }

    /// The same zero in another graph.
    pub fn imported(mut self, own: &Graph, graph: &mut Graph, budget: &Budget) -> Result<Self> {
        for x in self.equations.iter_mut().chain(self.pins.iter_mut().flatten()) {
            *x = graph.import(own, &[*x], budget)?[0];
        }
        Ok(self)
    }

    /// The sign of the determinant of these gradients, if it is not zero.
    pub fn orientation(&mut self, graph: &mut Graph, gradients: &[Id], budget: &Budget) -> Result<Option<Ordering>> {
        for bits in RUNGS {
            let at = Long::new(bits + 32, budget);
            let mut tape = Tape::new(graph, &[gradients], at, budget)?;
            tape.run(0, &self.enclosure)?;
            if let sign @ Some(_) = orientation(tape.outputs(0).cloned().collect(), at, budget)? {
                return Ok(sign);
            }
            self.refine(graph, bits, budget)?;
        }
        Ok(None)
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Place {
    Inside,
    Boundary,
    Outside,
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_end_too_near_to_zero_moves_outward() {
        let [tiny, one] = [-(1 << 21), 0].map(Dyadic::power_of_two);
        for side in [Interval { lo: -&tiny, hi: tiny.clone() }, Interval { lo: tiny, hi: one }] {
            let found = tamed(&side);
            assert!(found != side && holds(&[found], &[side]));
        }
    }
}
