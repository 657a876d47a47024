//! The zeros of expressions, from those of their factors.
//!
//! Each choice of one factor per equation is a system of its own: of polynomials for the exact solver, or else for the
//! [`ladder`](super::ladder). A zero that several share is listed once, and its multiplicities add up.

use std::cmp::Ordering;
use std::sync::Arc;

use super::clusters::{in_doubles, touch};
use super::ladder::{Candidate, climb};
use super::models::System;
use super::site::{Place, Site};
use super::{Region, finish, is_sharp, middle, simplest};
use crate::budget::Budget;
use crate::error::{Result, require};
use crate::function::expression::factor::{Factor, add_orders};
use crate::function::expression::graph::{Graph, Id};
use crate::function::expression::{Guard, Need};
use crate::function::{Body, Function};
use crate::number::enclosure::Doubles;
use crate::number::interval::Interval;
use crate::number::ladder::RUNGS;
use crate::poly::advance;
use crate::solve::Settings;
use crate::solve::roots::{Entry, Exact, Kind, Roots};
use crate::solve::system::candidates::overlaps;
use crate::univariate::kernel::Scratch;

/// With more choices than this, the factors of an equation stay together.
const MOST_SYSTEMS: usize = 64;
const WORTH_EXPANDING: usize = 500_000_000;
const LEAST_EFFORT: f64 = 1.0 / 64.0;

/// A zero of one choice, in the box and in the domain.
struct Found {
    site: Site,
    multiplicity: usize,
    /// From the exact solver.
    entry: Option<Entry>,
    choices: Vec<usize>,
}

struct Collector<'a> {
    graph: &'a mut Graph,
    guards: &'a [Guard],
    cell: &'a [Interval],
    /// The equations of each choice so far.
    choices: Vec<Vec<Id>>,
    found: Vec<Option<Found>>,
    /// Each with its choice.
    regions: Vec<(Region, usize)>,
    budget: &'a Budget<'a>,
}

fn options(graph: &mut Graph, components: &[Id], budget: &Budget) -> Result<Vec<Vec<Factor>>> {
    let mut options: Vec<Vec<Factor>> = components.iter().map(|&x| graph.factors(x, budget)).collect::<Result<_>>()?;
    let count = |options: &[Vec<Factor>]| options.iter().fold(1usize, |count, own| count.saturating_mul(own.len()));
    while options.len() > 1 && count(&options) > MOST_SYSTEMS {
        let longest = options.iter_mut().max_by_key(|own| own.len()).expect("an equation");
        let node = graph.product(&longest.iter().map(|factor| (factor.node, 1)).collect::<Vec<_>>(), budget)?;
        let is_uniform = longest.iter().all(|factor| factor.order == longest[0].order);
        *longest = vec![Factor { node, order: if is_uniform { longest[0].order } else { 0 } }];
    }
    Ok(options)
}

/// The graph gains the nodes that the result's exact numbers name.
pub(crate) fn zeros(
    graph: &mut Graph,
    (components, guards): (&[Id], &[Guard]),
    cell: &[Interval],
    mut settings: Settings,
    scratch: &mut Scratch,
    budget: &Budget,
) -> Result<Roots> {
    let (options, n, least) = (options(graph, components, budget)?, cell.len(), settings.effort * LEAST_EFFORT);
    let (count, mut index) = (options.iter().map(Vec::len).product(), vec![0; options.len()]);
    let mut collector =
        Collector { graph, guards, cell, choices: Vec::new(), found: Vec::new(), regions: Vec::new(), budget };
    for k in 0..count {
        let chosen = Vec::from_iter(options.iter().zip(&index).map(|(own, &i)| own[i]));
        // With more equations than variables, the orders of the factors do not give a multiplicity.
        let order = chosen.iter().fold(1usize, |order, factor| order.saturating_mul(factor.order));
        let order = if chosen.len() == n || order == 1 { order } else { 0 };
        collector.choices.push(chosen.iter().map(|factor| factor.node).collect());
        let before = collector.regions.len();
        budget.within(k, count, || collector.solve_last(order, settings, scratch))?;
        // The whole call must end in seconds, however many choices stay undecided.
        if collector.regions[before..].iter().any(|(region, _)| region.kind == Kind::Undecided) {
            settings.effort = (settings.effort / 4.0).max(least);
        }
        advance(&mut index, |i| options[i].len());
    }
    collector.merge(components.len() == n)?;
    let Collector { found, regions, .. } = collector;
    let entry = |Found { site, multiplicity, entry, .. }| match entry {
        Some(entry) => Entry { multiplicity, ..entry },
        None => {
            let enclosure: Vec<Interval> =
                in_doubles(&site.enclosure).iter().zip(cell).map(|(x, side)| x.meet(*side)).collect();
            let point = enclosure.iter().map(simplest).collect();
            Entry { point, enclosure, multiplicity, kind: Kind::Unique, exact: Exact::Site(Box::new(site)) }
        }
    };
    finish(
        cell,
        found.into_iter().flatten().map(entry).collect(),
        regions.into_iter().map(|(region, _)| region),
        budget,
    )
}

impl Collector<'_> {
    fn leave(&mut self, sides: Vec<Interval>, kind: Kind, choice: usize) {
        let sides: Vec<Interval> = sides.iter().zip(self.cell).map(|(x, side)| x.meet(*side)).collect();
        self.regions.push((Region { point: sides.iter().map(middle).collect(), sides, kind }, choice));
    }

    fn solve_last(&mut self, order: usize, settings: Settings, scratch: &mut Scratch) -> Result<()> {
        let (budget, choice) = (self.budget, self.choices.len() - 1);
        let (equations, n) = (self.choices[choice].clone(), self.cell.len());
        let expand = || equations.iter().map(|&x| self.graph.to_polynomial(x, budget)).collect();
        if equations.iter().all(|&x| self.graph.is_polynomial(x))
            && let Some(polynomials) = budget.attempt(WORTH_EXPANDING, expand)?
        {
            let f = Function::unnamed(n, Body::Polynomial(polynomials));
            let roots = crate::solve::algebraic_zeros(&f, self.cell.to_vec(), settings, scratch, budget)?;
            return roots.into_entries().into_iter().try_for_each(|entry| self.take_exact(entry, order));
        }
        require!(
            self.cell.iter().all(|side| side.is_bounded()),
            "the zeros of this expression need a finite box: give lo and hi"
        );
        let system = System::new(self.graph, &equations, self.guards, n, budget)?;
        let outcome = climb(self.graph, &system, self.cell, settings.effort, budget)?;
        self.regions.extend(outcome.regions.into_iter().map(|region| (region, choice)));
        for Candidate { mut site, multiplicity } in outcome.candidates {
            let mut verdict = site.place(self.graph, self.cell, budget)?.map(|place| place != Place::Outside);
            let both = |a: Option<bool>, b: Option<bool>| if b == Some(false) { b } else { a.and(b) };
            if verdict != Some(false) {
                verdict = both(verdict, site.meets(self.graph, self.guards, budget)?);
            }
            if verdict != Some(false) {
                verdict = both(verdict, site.solves(self.graph, &equations, budget)?);
            }
            for bits in RUNGS.into_iter().filter(|_| verdict == Some(true)) {
                if !is_sharp(&in_doubles(&site.enclosure)) {
                    site.refine(self.graph, bits, budget)?;
                }
            }
            match (verdict, in_doubles(&site.enclosure)) {
                (Some(true), sides) if !is_sharp(&sides) => self.leave(sides, Kind::Exists, choice),
                (Some(true), _) => {
                    let multiplicity = multiplicity.saturating_mul(order);
                    self.found.push(Some(Found { site, multiplicity, entry: None, choices: vec![choice] }));
                }
                (Some(false), _) => {}
                (None, sides) => self.leave(sides, Kind::Undecided, choice),
            }
        }
        Ok(())
    }

    /// Whether guards hold on all of a box, or nowhere in it.
    fn are_met_on(&self, guards: &[Guard], sides: &[Interval]) -> Result<Option<bool>> {
        let mut verdict = Some(true);
        for guard in guards {
            let range = self.graph.enclose(guard.node, sides, Doubles(self.budget), self.budget)?.0;
            match guard.need.is_met_by::<Doubles>(&range) {
                Some(false) => return Ok(Some(false)),
                known => verdict = verdict.and(known),
            }
        }
        Ok(verdict)
    }

    fn take_exact(&mut self, entry: Entry, order: usize) -> Result<()> {
        let (budget, choice) = (self.budget, self.choices.len() - 1);
        if let Some(zero) = entry.exact.to_zero(budget)? {
            let mut site = Site::algebraic(zero, self.choices[choice].clone());
            match site.meets(self.graph, self.guards, budget)? {
                Some(true) => {
                    let multiplicity = entry.multiplicity.saturating_mul(order);
                    self.found.push(Some(Found { site, multiplicity, entry: Some(entry), choices: vec![choice] }));
                }
                Some(false) => {}
                None => self.leave(entry.enclosure, Kind::Undecided, choice),
            }
        } else if self.are_met_on(self.guards, &entry.enclosure)? != Some(false) {
            // A continuum stays one if the function is defined around a point of it. If it is the whole box, any will
            // do.
            let mut points = vec![entry.point.clone()];
            if self.choices[choice].iter().all(|&x| x == Id::ZERO) {
                let within = |side: &Interval, t: f64| {
                    if side.is_bounded() { side.lo * (1.0 - t) + side.hi * t } else { middle(side) + t - 0.5 }
                };
                let point = |t: f64| self.cell.iter().map(|side| within(side, t).clamp(side.lo, side.hi)).collect();
                points.extend([0.53, 0.27, 0.77, 0.011, 0.987].map(point));
            }
            let mut region = Region { sides: entry.enclosure, point: entry.point, kind: Kind::Undecided };
            // Where a closed condition may fail, points of it may be left isolated.
            let mut closed = self.guards.to_vec();
            closed.retain(|guard| guard.need == Need::NotNegative);
            let is_whole = entry.kind == Kind::Continuum && self.are_met_on(&closed, &region.sides)? == Some(true);
            for point in points.into_iter().rev().filter(|_| is_whole) {
                // The true point of the continuum was rounded to this one, so it lies between its neighbours.
                let around = Vec::from_iter(point.iter().map(|x| Interval::new(x.next_down(), x.next_up())));
                if self.are_met_on(self.guards, &around)? == Some(true) {
                    (region.point, region.kind) = (point, Kind::Continuum);
                }
            }
            self.regions.push((region, choice));
        }
        Ok(())
    }

    fn merge(&mut self, is_square: bool) -> Result<()> {
        let budget = self.budget;
        let boxes: Vec<Vec<Interval>> =
            self.found.iter().flatten().map(|found| in_doubles(&found.site.enclosure)).collect();
        for (k, earlier) in
            overlaps(&boxes.iter().map(|sides| &sides[..]).collect::<Vec<_>>(), budget)?.into_iter().enumerate()
        {
            for j in earlier {
                let (before, rest) = self.found.split_at_mut(k);
                let (Some(first), Some(own)) = (&mut before[j], &mut rest[0]) else { continue };
                let is_repeat = first.choices.contains(&own.choices[0]);
                if is_repeat && own.entry.is_some() || !touch(&first.site.enclosure, &own.site.enclosure) {
                    continue;
                }
                match first.site.compare(&mut own.site, self.graph, budget)? {
                    Some(Ordering::Equal) => {
                        if !is_repeat {
                            first.multiplicity =
                                if is_square { add_orders(first.multiplicity, own.multiplicity) } else { 0 };
                            first.choices.push(own.choices[0]);
                        }
                        first.entry = first.entry.take().or(own.entry.take());
                        rest[0] = None;
                    }
                    None if touch(&first.site.enclosure, &own.site.enclosure) => {
                        let (choice, sides) = (own.choices[0], boxes[j].iter().zip(&boxes[k]).map(|(a, b)| a.hull(*b)));
                        (before[j], rest[0]) = (None, None);
                        self.leave(sides.collect(), Kind::Exists, choice);
                    }
                    _ => {}
                }
            }
        }
        // A zero in another choice's region may be a zero of that too, with another multiplicity or with no
        // neighbourhood.
        for (slot, sides) in self.found.iter_mut().zip(&boxes) {
            budget.spend(10 * self.regions.len())?;
            for (region, choice) in self.regions.iter_mut().filter(|(region, _)| touch(&region.sides, sides)) {
                let Some(found) = slot.as_mut().filter(|found| !found.choices.contains(choice)) else { continue };
                let belongs = found.site.solves(self.graph, &self.choices[*choice], budget)?;
                if belongs != Some(false) {
                    region
                        .sides
                        .iter_mut()
                        .zip(sides)
                        .zip(self.cell)
                        .for_each(|((own, x), side)| *own = own.hull(x.meet(*side)));
                    if region.kind != Kind::Continuum || belongs.is_none() {
                        region.kind = Kind::Exists;
                    }
                    *slot = None;
                }
            }
        }
        Ok(())
    }
}

/// With the graph that later questions need.
pub(crate) fn of_expression(
    f: &Function,
    cell: &[Interval],
    settings: Settings,
    scratch: &mut Scratch,
    budget: &Budget,
) -> Result<Roots> {
    let Body::Expression(expression) = &*f.body else { unreachable!("the caller has checked") };
    let mut graph = expression.graph.copy(budget)?;
    let mut roots = zeros(&mut graph, (&expression.components, &expression.guards), cell, settings, scratch, budget)?;
    roots.graph = Some(Arc::new(graph));
    Ok(roots)
}
