//! An expression, enclosed on its tapes and by Taylor's theorem: to second order where it is smooth, else to first.

mod nodes;
mod trace;

use std::collections::BTreeMap;

use self::trace::Trace;
use super::footprint::{Floor, Footprint, Plane, cached};
use super::{MOST_NOISE, Model, Source, Volume};
use crate::budget::Budget;
use crate::degree::Work;
use crate::error::Result;
use crate::function::expression::Guard;
use crate::function::expression::graph::{Graph, Id, Node, Operation};
use crate::function::expression::tape::{Regularity, Tape};
use crate::number::dyadic::Dyadic;
use crate::number::enclosure::{Arithmetic, Doubles, Long, Range};
use crate::number::interval::Interval;
use crate::number::ladder::RUNGS;
use crate::number::power_of_two;
use crate::poly::multi::Multi;
use crate::topology::surface::geometry::{Cell, Point, middle};
use crate::topology::tolerance::Tolerance;

/// Beyond so many binary orders from 1, a function is computed in long numbers, and scaled.
const WIDEST_SCALE: i64 = 700;
/// Of the maxima that switch within a box, so many have their two branches taken apart.
const MOST_SWITCHES: usize = 4;
/// The axes of each second derivative.
const PAIRS: [[usize; 2]; 6] = [[0, 0], [1, 1], [2, 2], [0, 1], [0, 2], [1, 2]];

/// The groups of the main tape. Each reads what the earlier ones have left.
const VALUE: usize = 0;
const GRADIENT: usize = 1;
const GUARDS: usize = 2;
const HESSIAN: usize = 3;

pub(in crate::topology::surface) struct Formula {
    graph: Graph,
    node: Id,
    guards: Vec<Guard>,
    gradient: Vec<Id>,
    hessian: Vec<Id>,
    /// For each maximum, the step that is 1 where its first branch counts.
    switches: Vec<Id>,
    /// The gradient, with a further variable for each switch.
    branched: Vec<Id>,
}

impl Formula {
    /// The node must be defined wherever the guards hold. The memory stays charged.
    pub fn new(mut graph: Graph, node: Id, guards: &[Guard], budget: &Budget) -> Result<Self> {
        let gradient = graph.jacobian(&[node], 3, budget)?;
        let second = graph.jacobian(&gradient, 3, budget)?;
        let (mut switches, mut pairs) = (Vec::new(), Vec::new());
        for x in graph.below(&[node], |x| graph.is_constant(x), budget)? {
            let Node::Max(a, b) = *graph.node(x) else { continue };
            let [first, second] = [1, -1].map(|sign| {
                let lead = graph.linear(&[(a, sign), (b, -sign)], budget)?;
                graph.apply(Operation::Step, lead, budget)
            });
            let (first, second, variable) = (first?, second?, graph.variable(3 + switches.len(), budget)?);
            if !graph.is_constant(first) && !graph.is_constant(second) {
                pairs.extend([(first, variable), (second, graph.linear(&[(Id::ONE, 1), (variable, -1)], budget)?)]);
                switches.push(first);
            }
        }
        let (branched, hessian) = (graph.substitute(&gradient, &pairs, budget)?, PAIRS.map(|[i, j]| second[3 * i + j]));
        Ok(Self { graph, node, guards: guards.to_vec(), gradient, hessian: hessian.into(), switches, branched })
    }

    /// For any degree and any box. The memory stays charged.
    pub fn of_polynomial(p: &Multi, budget: &Budget) -> Result<Self> {
        let mut graph = Graph::default();
        let node = graph.polynomial(&p.to_sparse(), budget)?;
        Self::new(graph, node, &[], budget)
    }

    pub fn graph(&self) -> &Graph {
        &self.graph
    }
}

impl Source for Formula {
    fn open<'a>(&'a self, budget: &'a Budget<'a>) -> Result<Box<dyn Volume + 'a>> {
        let doubles = Tapes::new(self, Doubles(budget), budget)?;
        Ok(Box::new(Enclosures { doubles, long: None, traces: BTreeMap::new(), budget }))
    }
}

struct Tapes<'a, A: Arithmetic> {
    formula: &'a Formula,
    at: A,
    main: Tape<'a, A>,
    switches: Tape<'a, A>,
    branched: Tape<'a, A>,
}

/// The value and the gradient, on a box or at a point.
type Jet<R = f64> = [Interval<R>; 4];

fn is_tame(size: f64) -> bool {
    size == 0.0 || (power_of_two(-WIDEST_SCALE)..power_of_two(WIDEST_SCALE)).contains(&size)
}

fn largest(numbers: &[Interval]) -> f64 {
    numbers.iter().map(|x| x.size()).fold(0.0, f64::max)
}

fn guess(x: Interval) -> f64 {
    if x.is_bounded() { x.lo.midpoint(x.hi) } else { 0.0 }
}

impl<'a, A: Arithmetic> Tapes<'a, A> {
    fn new(formula: &'a Formula, at: A, budget: &'a Budget<'a>) -> Result<Self> {
        let Formula { graph, node, guards, gradient, hessian, switches, branched } = formula;
        let guarded = Vec::from_iter(guards.iter().map(|guard| guard.node));
        let branched = if switches.is_empty() { &[] } else { &branched[..] };
        Ok(Self {
            formula,
            at,
            main: Tape::new(graph, &[&[*node], gradient, &guarded, hessian], at, budget)?,
            switches: Tape::new(graph, &[switches], at, budget)?,
            branched: Tape::new(graph, &[branched], at, budget)?,
        })
    }

    fn run<const N: usize>(&mut self, group: usize, cell: &[Range<A>]) -> Result<[Range<A>; N]> {
        self.main.run(group, cell)?;
        let mut outputs = self.main.outputs(group);
        Ok(std::array::from_fn(|_| outputs.next().expect("an output").clone()))
    }

    fn jet(&mut self, point: &Point) -> Result<Jet<A::Real>> {
        let cell = point.map(A::number);
        let ([value], [x, y, z]) = (self.run(VALUE, &cell)?, self.run(GRADIENT, &cell)?);
        Ok([value, x, y, z])
    }

    /// A way into doubles. For long numbers beyond them, it divides by a power of two near the largest of these.
    fn scaling(&self, numbers: &[Range<A>]) -> impl Fn(&Range<A>) -> Interval + use<A> {
        let sizes = numbers.iter().filter(|x| A::is_bounded(x)).map(A::size).filter(|x| A::sign_of(x).is_gt());
        let order = sizes.map(|x| A::magnitude(&x) as i64).max().filter(|order| order.abs() >= WIDEST_SCALE);
        let (at, is_long) = (self.at, self.at.bits() == RUNGS[0]);
        let factor = order.filter(|_| is_long).map(|order| A::point(&at.rounded(&Dyadic::power_of_two(-order), true)));
        move |x| factor.as_ref().map_or_else(|| A::in_doubles(x), |factor| A::in_doubles(&at.mul(x, factor)))
    }

    /// The hull of the gradients of the branches. Along a line, the derivative of a maximum is that of one branch or
    /// the other; two independent steps would let it be zero too, and so never show the function to be monotone.
    fn across_switches(&mut self, cell: &[Range<A>]) -> Result<Option<[Range<A>; 3]>> {
        self.switches.run(0, cell)?;
        let mut all = Vec::from_iter(cell.iter().chain(self.switches.outputs(0)).cloned());
        let open = Vec::from_iter((3..all.len()).filter(|&k| all[k].lo < all[k].hi).take(MOST_SWITCHES));
        let mut hull: Option<[Range<A>; 3]> = None;
        for choice in 0..if open.is_empty() { 0 } else { 1 << open.len() } {
            open.iter().enumerate().for_each(|(bit, &k)| all[k] = A::number(f64::from(choice >> bit & 1)));
            self.branched.run(0, &all)?;
            let mut own = self.branched.outputs(0).cloned();
            hull = Some([0, 1, 2].map(|v| {
                let own = own.next().expect("a derivative");
                hull.as_ref().map_or(own.clone(), |hull| A::hull(hull[v].clone(), own))
            }));
        }
        Ok(hull)
    }

    /// With whether it needs long numbers.
    fn model(&mut self, cell: &Cell) -> Result<(Model, bool)> {
        let sides = cell.map(|side| A::between(side.lo, side.hi));
        let [range] = self.run(VALUE, &sides)?;
        let rough = self.scaling(std::slice::from_ref(&range))(&range);
        if !A::holds_zero(&range) {
            return Ok((Model::of_range(rough), false));
        }
        let mut gradient: [_; 3] = self.run(GRADIENT, &sides)?;
        self.main.run(GUARDS, &sides)?;
        let mut regularity = self.main.regularity(VALUE);
        for (guard, range) in self.formula.guards.iter().zip(self.main.outputs(GUARDS)) {
            match guard.need.is_met_by::<A>(range) {
                Some(false) => return Ok((Model::NO_ZERO, false)),
                None => regularity = Regularity::Partial,
                Some(true) => {}
            }
        }
        let hessian = match regularity {
            Regularity::Partial => return Ok((Model::of_range(rough), false)),
            Regularity::Continuous => {
                if let Some(hull) = self.across_switches(&sides)? {
                    gradient = [0, 1, 2].map(|v| A::meet(gradient[v].clone(), hull[v].clone()));
                }
                None
            }
            Regularity::Analytic => Some(self.run::<6>(HESSIAN, &sides)?),
        };
        let is_smooth = [GRADIENT, HESSIAN].iter().all(|&group| self.main.regularity(group) == Regularity::Analytic);
        let ([x, y, z], centre) = (gradient, self.jet(&middle(cell))?);
        let whole = [range, x, y, z];
        let scaled = self.scaling(&whole[1..]);
        let hessian = hessian.filter(|_| is_smooth).map(|hessian| hessian.each_ref().map(&scaled));
        let (whole, centre) = (whole.each_ref().map(&scaled), centre.each_ref().map(&scaled));
        let model = taylor(cell, whole, centre, hessian);
        let is_wild = !centre[0].is_bounded() || hessian.is_some() && !is_tame(largest(&whole[1..]));
        Ok((model, model.range.holds(0.0) && (is_wild || centre[0].width() > MOST_NOISE * model.range.width())))
    }
}

/// The model of a continuous function, from its jets on a box and at its middle `c`. All rounding is outward.
///
/// With `d = x − c` and any slopes `s`, the rest `f(x) − s·d` lies in `f(c) + (∇f(box) − s)·d`, by steps along the
/// axes. With a Hessian, it also lies in `f(c) + (∇f(c) − s)·d + d·H(box)·d / 2`, and `∇f(x)` in `∇f(c) + H(box)·d`.
fn taylor(cell: &Cell, whole: Jet, centre: Jet, hessian: Option<[Interval; 6]>) -> Model {
    let (c, zero, is_flat) = (middle(cell), Interval::point(0.0), |v: usize| cell[v].lo == cell[v].hi);
    let d = [0, 1, 2].map(|v| if is_flat(v) { zero } else { cell[v] + Interval::point(-c[v]) });
    let along = |rate: &dyn Fn(usize) -> Interval| (0..3).fold(zero, |sum, v| sum + rate(v) * d[v]);
    let ([mut range, mut gradient @ ..], [value, own @ ..]) = (whole, centre);
    let basis = if hessian.is_some() { own } else { gradient };
    let slopes = [0, 1, 2].map(|v| if is_flat(v) { 0.0 } else { guess(basis[v]) });
    let mut rest = Interval::EVERYTHING;
    if let Some(hessian) = hessian {
        let mut moved = own;
        rest = value + along(&|v| own[v] + Interval::point(-slopes[v]));
        for ([i, j], h) in PAIRS.into_iter().zip(hessian) {
            moved[i] = moved[i] + h * d[j];
            if i == j {
                // A square has one sign. It is not formed first, since it might underflow.
                let reach = Interval::new(0.0, d[i].size());
                rest = rest + h * reach * reach * Interval::point(0.5);
            } else {
                (moved[j], rest) = (moved[j] + h * d[i], rest + h * d[i] * d[j]);
            }
        }
        gradient = [0, 1, 2].map(|v| gradient[v].meet(moved[v]));
    }
    let linear = along(&|v| Interval::point(slopes[v]));
    rest = rest.meet(value + along(&|v| gradient[v] + Interval::point(-slopes[v]))).meet(range + -linear);
    range = range.meet(rest + linear);
    let gradient = [0, 1, 2].map(|v| if is_flat(v) { Interval::EVERYTHING } else { gradient[v] });
    Model { range, gradient, slopes, rest }
}

struct Enclosures<'a> {
    doubles: Tapes<'a, Doubles<'a>>,
    long: Option<Tapes<'a, Long<'a>>>,
    traces: BTreeMap<Plane, Trace>,
    budget: &'a Budget<'a>,
}

impl<'a> Enclosures<'a> {
    fn long(&mut self) -> Result<&mut Tapes<'a, Long<'a>>> {
        match &mut self.long {
            Some(tapes) => Ok(tapes),
            none => Ok(none.insert(Tapes::new(self.doubles.formula, Long::new(RUNGS[0], self.budget), self.budget)?)),
        }
    }

    /// With whether it comes from long numbers, and so may be scaled.
    fn jet(&mut self, point: &Point) -> Result<(Jet, bool)> {
        let jet = self.doubles.jet(point)?;
        if jet[0].is_bounded() && is_tame(largest(&jet[1..])) {
            return Ok((jet, false));
        }
        let long = self.long()?;
        let jet = long.jet(point)?;
        Ok((jet.each_ref().map(long.scaling(&jet[1..])), true))
    }
}

impl Volume for Enclosures<'_> {
    fn model(&mut self, cell: &Cell) -> Result<Model> {
        match self.doubles.model(cell)? {
            (model, false) => Ok(model),
            _ => Ok(self.long()?.model(cell)?.0),
        }
    }

    fn estimate(&mut self, point: &Point) -> Result<(Interval, Point)> {
        self.jet(point).map(|([value, gradient @ ..], _)| (value, gradient.map(guess)))
    }

    fn precise(&mut self, point: &Point) -> Result<Interval> {
        match self.jet(point)? {
            (jet, true) => Ok(jet[0]),
            _ => self.long()?.run(VALUE, &point.map(Long::number)).map(|[value]| Long::in_doubles(&value)),
        }
    }

    fn is_zero(&mut self, point: &Point) -> Result<bool> {
        let (Formula { graph, node, guards, .. }, budget) = (self.doubles.formula, self.budget);
        budget.scope(|| {
            let mut graph = graph.copy(budget)?;
            let point = graph.exact_point(point, budget)?;
            Ok(graph.is_defined_at(guards, &point, budget)? == Some(true)
                && graph.at(&[*node], &point, budget)? == [Id::ZERO])
        })
    }

    fn gradient(&mut self, cell: &Cell) -> Result<[Interval; 3]> {
        let tapes = &mut self.doubles;
        tapes.main.run(VALUE, cell)?;
        let gradient = tapes.run(GRADIENT, cell)?;
        tapes.main.run(GUARDS, cell)?;
        let mut guards = tapes.formula.guards.iter().zip(tapes.main.outputs(GUARDS));
        let is_defined = guards.all(|(guard, range)| guard.need.is_met_by::<Doubles>(range) == Some(true));
        Ok(if is_defined && tapes.main.regularity(VALUE) != Regularity::Partial {
            gradient
        } else {
            [Interval::EVERYTHING; 3]
        })
    }

    fn footprint(&mut self, floor: &Floor, tolerance: Tolerance, work: &mut Work) -> Result<Option<Footprint>> {
        let (Formula { graph, node, .. }, budget) = (self.doubles.formula, self.budget);
        let trace = cached(&mut self.traces, floor.plane(), || Trace::new(graph, *node, floor, budget))?;
        budget.scope(|| trace.footprint(&floor.sides, tolerance, work))
    }
}
