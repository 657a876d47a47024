//! One system of expressions, from doubles up. Cells that resist are gathered into clusters. Each is tried at an exact
//! point, and then explored again with twice the bits, until the precision or the work runs out.

use std::cmp::Ordering;

use super::clusters::{clusters, holds, in_doubles, touch};
use super::explore::{Findings, Sides, explore};
use super::models::{System, Taped};
use super::newton::Model;
use super::sides::{Line, Side};
use super::site::{Site, guesses};
use super::{Region, middle};
use crate::budget::Budget;
use crate::error::Result;
use crate::function::expression::Need;
use crate::function::expression::graph::{Graph, Id};
use crate::function::expression::tape::{Regularity, Tape};
use crate::number::enclosure::{Arithmetic, Doubles, Long};
use crate::number::interval::Interval;
use crate::number::ladder::FIRST_BITS;
use crate::solve::roots::Kind;
use crate::solve::system::candidates::overlaps;

/// The limits at an effort of 1, in rough nanoseconds: on doubles, on doubles without a new zero, on more bits that
/// decide nothing, and on one try with them.
pub(super) const MOST_IN_DOUBLES: f64 = 1e10;
pub(super) const PATIENCE: f64 = 1.5e9;
const MOST_WASTED: f64 = 1e9;
const MOST_FOR_A_CLUSTER: f64 = 4e8;
/// In one variable, higher derivatives are used after this work without a zero.
const MOST_AT_FIRST_ORDER: usize = 3_000_000;
const MOST_BESIDE_A_POINT: usize = 100_000_000;
const MOST_BITS: f64 = 1024.0;
const DERIVATIVES: usize = 5;

/// A zero of some of the equations. It may lie outside the box, or where the function is undefined.
pub(crate) struct Candidate {
    pub site: Site,
    pub multiplicity: usize,
}

/// Every zero is a candidate, or lies in a region.
#[derive(Default)]
pub(crate) struct Outcome {
    pub candidates: Vec<Candidate>,
    pub regions: Vec<Region>,
    /// Two candidates may still be one zero.
    pub is_crowded: bool,
}

struct Ladder<'a> {
    graph: &'a mut Graph,
    system: System,
    cell: &'a [Interval],
    outcome: Outcome,
    budget: &'a Budget<'a>,
}

/// For a bounded box.
pub(crate) fn climb(
    graph: &mut Graph,
    system: &System,
    cell: &[Interval],
    effort: f64,
    budget: &Budget,
) -> Result<Outcome> {
    let mut ladder = Ladder { graph, system: system.clone(), cell, outcome: Outcome::default(), budget };
    let (found, scaled) = (ladder.in_doubles(effort)?, |work: f64| (work * effort) as usize);
    let (mut clusters, mut bits, mut spare) = (ladder.take(found)?, FIRST_BITS, scaled(MOST_WASTED));
    let most_bits = ((MOST_BITS * effort) as u64).clamp(2 * FIRST_BITS, Long::MOST_BITS / 4);
    while !clusters.is_empty() {
        let mut next = Vec::new();
        for (cluster, is_unfinished) in clusters {
            let sides = in_doubles(&cluster);
            let mut region = Region { point: sides.iter().map(middle).collect(), sides, kind: Kind::Undecided };
            if budget.attempt(MOST_BESIDE_A_POINT, || ladder.try_exactly(&cluster, &mut region))? == Some(true) {
                continue;
            }
            // More bits would only narrow a region that is proven to hold a zero, and is as narrow as is promised.
            let is_sharp = region.kind == Kind::Exists && super::is_sharp(&region.sides);
            if bits > most_bits || spare == 0 || is_sharp || is_unfinished && bits > FIRST_BITS {
                ladder.outcome.regions.push(region);
                continue;
            }
            let (at, allowance, start) =
                (Long::new(bits, budget), spare.min(scaled(MOST_FOR_A_CLUSTER)), budget.spent());
            let found = explore(
                &mut Taped::new(ladder.graph, &ladder.system, at, budget)?,
                cluster,
                [allowance; 2],
                at,
                budget,
            )?;
            let (work, before) = (budget.spent() - start, next.len());
            next.extend(ladder.take(found)?);
            spare = spare.saturating_sub(if next.len() > before { work } else { 0 });
        }
        (clusters, bits) = (next, 2 * bits);
    }
    ladder.without_repeats()
}

impl Ladder<'_> {
    fn in_doubles(&mut self, effort: f64) -> Result<Findings> {
        let (budget, at, is_plain, start) =
            (self.budget, Doubles(self.budget), self.cell.len() > 1, self.budget.spent());
        let mut model = Taped::new(self.graph, &self.system, at, budget)?;
        // Beside a singular point there may be no end of zeros.
        let is_regular = model.linearise(self.cell, false)?.is_some();
        let [most, patience] =
            [if is_regular { MOST_IN_DOUBLES } else { PATIENCE }, PATIENCE].map(|work| (work * effort) as usize);
        let limits = [most, if is_plain { patience } else { MOST_AT_FIRST_ORDER.min(patience) }];
        let mut found = explore(&mut model, self.cell.to_vec(), limits, at, budget)?;
        if !(is_plain || found.left.is_empty() && found.resisting.is_empty()) {
            self.system.add_derivatives(self.graph, DERIVATIVES, budget)?;
            let (mut model, left) =
                (Taped::new(self.graph, &self.system, at, budget)?, std::mem::take(&mut found.left));
            let limits = [most.saturating_sub(budget.spent() - start), patience].map(|work| work / left.len().max(1));
            for sides in left {
                found.absorb(explore(&mut model, in_doubles(&sides), limits, at, budget)?);
            }
        }
        Ok(found)
    }

    /// Keeps what is decided, and gives the clusters of the rest, each with whether work ran out in it.
    fn take(&mut self, Findings { certified, mut resisting, flat, left }: Findings) -> Result<Vec<(Sides, bool)>> {
        let budget = self.budget;
        for found in certified {
            let equations = found.rows.iter().map(|&row| self.system.equations()[row]).collect();
            self.outcome
                .candidates
                .push(Candidate { site: Site::new(equations, found.region, found.enclosure), multiplicity: 1 });
        }
        for sides in flat {
            let point: Vec<f64> = in_doubles(&sides).iter().map(middle).collect();
            let is_inside = holds(&sides, &Vec::from_iter(point.iter().map(|&x| Long::number(x))));
            let exact = self.graph.exact_point(&point, budget)?;
            match if is_inside { self.vanishes_at(&exact)? } else { None } {
                Some(true) => {
                    self.outcome.regions.push(Region { sides: in_doubles(&sides), point, kind: Kind::Continuum })
                }
                Some(false) => {}
                None => resisting.push(sides),
            }
        }
        let open = resisting.into_iter().map(|sides| (sides, false)).chain(left.into_iter().map(|sides| (sides, true)));
        clusters(open.collect(), self.cell, |a, b| a || b, budget)
    }

    /// For a point at which the equations are defined.
    fn vanishes_at(&mut self, point: &[Option<Id>]) -> Result<Option<bool>> {
        let mut verdict = Some(true);
        for value in self.graph.at(self.system.equations(), point, self.budget)? {
            match self.graph.sign(value, self.budget)? {
                Some(Ordering::Equal) => {}
                Some(_) => return Ok(Some(false)),
                None => verdict = None,
            }
        }
        Ok(verdict)
    }

    /// Whether an equation or a guard is exactly zero at a point.
    fn is_special(&mut self, point: &[Option<Id>]) -> Result<bool> {
        Ok(self.graph.at(&self.nodes(), point, self.budget)?.contains(&Id::ZERO))
    }

    fn nodes(&self) -> Vec<Id> {
        self.system.guards.iter().map(|guard| guard.node).chain(self.system.equations().iter().copied()).collect()
    }

    /// Returns whether an exact point in a cluster decides it. If it only is a zero, the region says so.
    fn try_exactly(&mut self, cluster: &Sides, region: &mut Region) -> Result<bool> {
        let (budget, nodes) = (self.budget, self.nodes());
        let options = cluster.iter().enumerate().map(|(v, side)| guesses(self.graph, v, side, &nodes, budget));
        let options: Vec<Vec<Id>> = options.collect::<Result<_>>()?;
        // Each coordinate's likeliest guess, and then each other guess in turn.
        let first: Vec<Option<Id>> = options.iter().map(|guesses| guesses.first().copied()).collect();
        let others = options.iter().enumerate().flat_map(|(v, guesses)| guesses.iter().skip(1).map(move |&x| (v, x)));
        for change in [None].into_iter().chain(others.map(Some)).filter(|_| !first.contains(&None)) {
            let mut point = first.clone();
            change.inspect(|&(v, x)| point[v] = Some(x));
            if !self.is_special(&point)? || !self.lies_in(&point, &region.sides)? {
                continue;
            }
            let is_zero = match self.graph.is_defined_at(&self.system.guards, &point, budget)? {
                Some(true) => self.vanishes_at(&point)?,
                otherwise => otherwise,
            };
            let Some(is_zero) = is_zero else { continue };
            if is_zero {
                let nearest = |x: &Option<Id>| middle(&self.graph.range(x.expect("every coordinate is exact")));
                region.point =
                    point.iter().zip(&region.sides).map(|(x, side)| nearest(x).clamp(side.lo, side.hi)).collect();
                region.kind = Kind::Exists;
            }
            if self.system.equations().len() == point.len() && self.settle_beside(&point, is_zero, &region.sides)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn lies_in(&mut self, point: &[Option<Id>], sides: &[Interval]) -> Result<bool> {
        for (x, side) in point.iter().flatten().zip(sides) {
            for (end, sign) in [(side.lo, 1), (side.hi, -1)] {
                let end = self.graph.number(&end.into(), self.budget)?;
                let inward = self.graph.linear(&[(*x, sign), (end, -sign)], self.budget)?;
                if !self.graph.sign(inward, self.budget)?.is_some_and(|sign| Need::NotNegative.is_met_by_sign(sign)) {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }

    /// Both sides are given some room, to see whether the point is the end of a continuum.
    fn settle_beside(&mut self, point: &[Option<Id>], is_zero: bool, sides: &[Interval]) -> Result<bool> {
        let budget = self.budget;
        let room = |(x, side): (&Interval, &Interval)| Interval::new(x.lo.next_down(), x.hi.next_up()).meet(*side);
        let around: Vec<Interval> = sides.iter().zip(self.cell).map(room).collect();
        let Some(line) = Line::new(self.graph, &self.system, budget)? else { return Ok(false) };
        let (x, side) = (point[line.variable].expect("every coordinate is exact"), around[line.variable]);
        let mut found = Vec::new();
        for end in [side.lo, side.hi] {
            match line.side(self.graph, x, end, budget)? {
                Some(own) if own != Side::Vanishes || point.len() == 1 => found.push((own, end)),
                _ => return Ok(false),
            }
        }
        // The zero over `x` must be the point itself, which has been examined.
        if !line.passes_through(self.graph, point, budget)? {
            return Ok(false);
        }
        let near = self.graph.range(x).meet(side);
        let vanishing = found.iter().filter(|(side, _)| *side == Side::Vanishes);
        let continua: Vec<Region> = vanishing
            .map(|&(_, end)| Region {
                sides: vec![near.hull(Interval::point(end))],
                point: vec![end],
                kind: Kind::Continuum,
            })
            .collect();
        if is_zero && continua.is_empty() {
            let (equations, region) = (self.system.equations(), around.iter().map(Doubles::lengthened).collect());
            let site = Site::exact(self.graph, equations, point, region, budget)?;
            let mut tape = Tape::new(self.graph, &[equations], Long::new(FIRST_BITS, budget), budget)?;
            tape.run(0, &site.enclosure)?;
            let order = found.iter().map(|(side, _)| if let Side::Clear(order) = side { *order } else { 0 }).max();
            let multiplicity = order.filter(|_| tape.regularity(0) == Regularity::Analytic).unwrap_or(0);
            self.outcome.candidates.push(Candidate { site, multiplicity });
        }
        self.outcome.regions.extend(continua);
        Ok(true)
    }

    /// A zero beside a cut is certified from both sides. One certificate stands for another whose enclosure its region
    /// holds, whichever equations they are of: if the other is a zero of them all, it is this one.
    fn without_repeats(mut self) -> Result<Outcome> {
        let budget = self.budget;
        let boxes: Vec<Vec<Interval>> =
            self.outcome.candidates.iter().map(|found| in_doubles(&found.site.enclosure)).collect();
        let earlier = overlaps(&boxes.iter().map(|sides| &sides[..]).collect::<Vec<_>>(), budget)?;
        let mut kept: Vec<Option<Candidate>> = Vec::new();
        for (candidate, earlier) in self.outcome.candidates.drain(..).zip(earlier) {
            let covers =
                |a: &Candidate, b: &Candidate| a.site.region.as_ref().is_some_and(|own| holds(own, &b.site.enclosure));
            let is_known = earlier.iter().filter_map(|&k| kept[k].as_ref()).any(|known| covers(known, &candidate));
            for &k in earlier.iter().filter(|_| !is_known) {
                kept[k].take_if(|known| covers(&candidate, known));
            }
            let mut others = earlier.iter().filter_map(|&k| kept[k].as_ref());
            self.outcome.is_crowded |=
                !is_known && others.any(|known| touch(&known.site.enclosure, &candidate.site.enclosure));
            kept.push((!is_known).then_some(candidate));
        }
        let mut candidates = Vec::from_iter(kept.into_iter().flatten());
        // Beside an exact point the equations may vanish again where a guard fails, and another function is defined.
        for Candidate { site, .. } in candidates.iter_mut().filter(|_| !self.system.guards.is_empty()) {
            site.region.take_if(|_| !site.pins.contains(&None));
        }
        Ok(Outcome { candidates, ..self.outcome })
    }
}
