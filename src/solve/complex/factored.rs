//! The complex roots of a text: those of its factors, less those of its divisors, and each only once.

use std::sync::Arc;

use super::formula::{Located, Search};
use super::{algebraic, allowance, continuum, without_common_roots};
use crate::budget::Budget;
use crate::error::{Error, Result, require};
use crate::function::analytic::Formula;
use crate::function::analytic::series::{Complex, Evaluator};
use crate::function::expression::graph::Graph;
use crate::function::text::Recipe;
use crate::number::enclosure::{Arithmetic, Doubles, Long};
use crate::number::interval::Interval;
use crate::poly::dense::Dense;
use crate::poly::gaussian::Gaussian;
use crate::solve::enclosed::simplest;
use crate::solve::enclosed::site::{Place, Site};
use crate::solve::roots::{Entry, Exact, Kind, Roots};

struct Gathering<'a> {
    formula: &'a Formula,
    cell: [Interval; 2],
    graph: Graph,
    /// Each with the number of its factor.
    entries: Vec<(Entry, usize)>,
    budget: &'a Budget<'a>,
}

/// A region with so many roots, if that is known.
fn region(enclosure: Vec<Interval>, count: Option<usize>) -> Entry {
    let (kind, exact) =
        count.map_or((Kind::Undecided, Exact::None), |count| (Kind::Exists, Exact::Degree(count as i32)));
    Entry { point: enclosure.iter().map(simplest).collect(), enclosure, multiplicity: count.unwrap_or(0), kind, exact }
}

impl Gathering<'_> {
    fn site(&self, entry: &Entry) -> Result<Option<Site>> {
        match &entry.exact {
            Exact::Site(site) => Ok(Some((**site).clone())),
            exact => Ok(exact.to_zero(self.budget)?.map(|zero| Site::algebraic(zero, Vec::new()))),
        }
    }

    /// `None` for a root beyond the box.
    fn place(&mut self, located: Located) -> Result<Option<Entry>> {
        let cell = self.cell;
        let doubles = |sides: &[_]| Vec::from_iter(sides.iter().map(Long::in_doubles));
        let confined =
            |sides: &[_]| doubles(sides).into_iter().zip(cell).map(|(side, limit)| side.meet(limit)).collect();
        Ok(match located {
            Located::Region(bounds, count) => {
                let is_inside = doubles(&bounds).into_iter().zip(cell).all(|(side, limit)| limit.contains(side));
                Some(region(confined(&bounds), count.filter(|_| is_inside)))
            }
            Located::One(mut site, multiplicity) => match site.place(&mut self.graph, &cell, self.budget)? {
                Some(Place::Outside) => None,
                None => Some(region(confined(&site.enclosure), None)),
                Some(_) => {
                    let found = region(confined(&site.enclosure), Some(multiplicity));
                    Some(Entry { kind: Kind::Unique, exact: Exact::Site(site), ..found })
                }
            },
        })
    }

    /// Drops the roots at which a divisor vanishes.
    fn divide(&mut self, divisor: usize) -> Result<()> {
        let budget = self.budget;
        let mut evaluator = Evaluator::new(self.formula, &[divisor], Doubles(budget), budget)?;
        for (entry, factor) in std::mem::take(&mut self.entries) {
            let is_clear = evaluator.run(&[entry.enclosure[0], entry.enclosure[1]], 0)?.is_none()
                && !Doubles::may_vanish(&evaluator.coefficient(divisor, 0));
            let vanishes = match if is_clear { None } else { self.site(&entry)? } {
                Some(mut site) => {
                    let parts = self.formula.in_plane(divisor, &mut self.graph, budget)?;
                    site.solves(&mut self.graph, &parts, budget)?
                }
                None => is_clear.then_some(false),
            };
            match vanishes {
                Some(true) => {}
                Some(false) => self.entries.push((entry, factor)),
                None => self.entries.push((region(entry.enclosure, None), factor)),
            }
        }
        Ok(())
    }

    /// Adds up the multiplicities of a root that several factors have, and merges what cannot be told apart.
    fn merge(&mut self) -> Result<()> {
        let (mut pending, budget) = (std::mem::take(&mut self.entries), self.budget);
        'pending: while let Some((mut entry, factor)) = pending.pop() {
            budget.spend(5 * self.entries.len())?;
            for k in 0..self.entries.len() {
                let (other, its) = &self.entries[k];
                if factor == *its && factor != usize::MAX
                    || !(0..2).all(|v| entry.enclosure[v].meets(other.enclosure[v]))
                {
                    continue;
                }
                let order = match self.site(&entry)?.zip(self.site(other)?) {
                    Some((mut a, mut b)) => a.compare(&mut b, &mut self.graph, budget)?,
                    None => None,
                };
                if order.is_some_and(|order| order.is_ne()) {
                    continue;
                }
                let other = self.entries.swap_remove(k).0;
                entry.multiplicity += other.multiplicity;
                if order.is_none() {
                    let is_counted = entry.kind != Kind::Undecided && other.kind != Kind::Undecided;
                    let hull = (0..2).map(|v| entry.enclosure[v].hull(other.enclosure[v])).collect();
                    entry = region(hull, is_counted.then_some(entry.multiplicity));
                }
                pending.push((entry, usize::MAX));
                continue 'pending;
            }
            self.entries.push((entry, factor));
        }
        Ok(())
    }
}

pub(super) fn roots(recipe: &Recipe, cell: [Interval; 2], effort: f64, budget: &Budget) -> Result<Roots> {
    let (formula, value) = recipe.read(budget)?;
    let mut divisors = Vec::from_iter(formula.divisors.iter().copied().filter(|&x| !formula.never_vanishes(x)));
    divisors.sort_unstable();
    divisors.dedup();
    let is_wanted =
        |&&(x, k): &&(usize, i32)| k > 0 && !formula.never_vanishes(x) && divisors.binary_search(&x).is_err();
    let (algebra, others): (Vec<(usize, i32)>, Vec<_>) =
        value.1.iter().filter(is_wanted).partition(|power| formula.is_polynomial[power.0]);
    let is_constant = |x: &usize| formula.is_constant[*x];
    let is_bounded = cell.iter().all(|side| side.is_bounded());
    require!(
        is_bounded || others.iter().map(|power| &power.0).chain(&formula.hazards()).all(is_constant),
        "an expression needs a finite box: give lo and hi"
    );
    // What is constant is the same in any box.
    let bounded = if is_bounded { cell } else { [Interval::new(-1.0, 1.0); 2] };
    let search = Search::new(&formula, bounded, allowance(effort), budget)?;
    let mut p = Gaussian::from(Dense::constant(i32::from(!value.0.is_zero()).into()));
    for (x, k) in algebra {
        p = p.mul(&formula.expand(x, budget)?.pow(k as usize, budget)?, budget)?;
    }
    let mut left = Vec::new();
    for &x in &divisors {
        let q = formula.is_polynomial[x].then(|| formula.expand(x, budget)).transpose()?;
        require!(q.as_ref().is_none_or(|q| !q.is_zero()), "the text divides by zero");
        match q.filter(|q| q.is_real() && p.is_real() && !p.is_zero()) {
            Some(q) => p = without_common_roots(std::mem::take(&mut p.0[0]), &q.0[0], budget)?.into(),
            None => left.push(x),
        }
    }
    let mut all = Gathering { formula: &formula, cell, graph: Graph::default(), entries: Vec::new(), budget };
    let mut is_zero = p.is_zero();
    for &(x, _) in others.iter().filter(|power| is_constant(&power.0)) {
        let parts = formula.in_plane(x, &mut all.graph, budget)?;
        match [all.graph.sign(parts[0], budget)?, all.graph.sign(parts[1], budget)?] {
            signs if signs.iter().flatten().any(|sign| sign.is_ne()) => {}
            [Some(_), Some(_)] => is_zero = true,
            _ => return Err(Error::Undecided("a constant factor seems to be zero, but no precision proves it".into())),
        }
    }
    if is_zero {
        let is_defined = |point: [f64; 2]| {
            let mut evaluator = Evaluator::new(&formula, &divisors, Doubles(budget), budget)?;
            let is_analytic = evaluator.run(&point.map(Interval::point), 0)?.is_none();
            Ok(is_analytic && divisors.iter().all(|&x| !Doubles::may_vanish(&evaluator.coefficient(x, 0))))
        };
        return continuum(cell, is_defined, budget);
    }
    for (k, &(x, order)) in others.iter().enumerate().filter(|(_, power)| !is_constant(&power.0)) {
        for located in budget.within(k, others.len(), || search.roots(x, cell, &mut all.graph))? {
            let Some(mut entry) = all.place(located)? else { continue };
            entry.multiplicity *= order as usize;
            all.entries.push((entry, x));
        }
    }
    // The real divisors have been taken out of the polynomial already.
    divisors.iter().filter(|x| !left.contains(x)).try_for_each(|&x| all.divide(x))?;
    all.entries.extend(algebraic::in_box(p, cell, budget)?.into_iter().map(|entry| (entry, 0)));
    left.into_iter().try_for_each(|x| all.divide(x))?;
    if !others.is_empty() {
        all.merge()?;
    }
    let mut roots = Roots::sorted(2, all.entries.into_iter().map(|entry| entry.0).collect());
    roots.graph = Some(Arc::new(all.graph));
    Ok(roots)
}
