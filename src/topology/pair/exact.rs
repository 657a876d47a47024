//! Exact questions about a pair of cells: its zeros with some parameters fixed.

use std::collections::BTreeMap;
use std::rc::Rc;
use std::sync::Arc;

use fearless_simd::Level;

use super::gap::{Gap, Pair};
use super::germ::Identity;
use super::quad::{Quad, sides};
use super::surface::Cell;
use crate::algebra::minors::maximal_minors;
use crate::algebra::point::Located;
use crate::budget::Budget;
use crate::error::Result;
use crate::number::dyadic::Dyadic;
use crate::number::interval::contains;
use crate::number::rational::Rational;
use crate::poly::multi::Multi;
use crate::solve::Settings;
use crate::solve::roots::Exact;
use crate::solve::system::piece::Piece;
use crate::solve::system::solve_pieces;
use crate::solve::system::zero::Zero;
use crate::topology::field::{Vector, centre};
use crate::topology::regular::chart::Spot;

/// The work on one question at an effort of 1, in rough nanoseconds.
const MOST_WORK: f64 = 4e9;
/// Each question that is left open leaves this part of the effort, so that all end within seconds.
const NEXT_EFFORT: f64 = 1.0 / 4.0;

/// A value for some of the parameters.
pub(super) type Fixed = [Option<Rational>; 4];

/// A zero, as one of the equations in the parameters that are not fixed.
#[derive(Clone)]
pub(super) struct Event {
    zero: Option<Zero>,
    fixed: Fixed,
    pub spot: Spot,
}

pub(super) struct Algebra {
    settings: Settings,
    level: Level,
    equations: BTreeMap<Pair, Rc<[Multi]>>,
    tangencies: BTreeMap<(Pair, usize), Rc<Multi>>,
    pub identities: BTreeMap<Pair, Vec<Identity>>,
}

impl Algebra {
    pub fn new(settings: Settings, level: Level) -> Self {
        let (equations, tangencies, identities) = Default::default();
        Self { settings: Settings { threads: 1, ..settings }, level, equations, tangencies, identities }
    }
}

pub(super) fn free(fixed: &Fixed) -> Vec<usize> {
    (0..4).filter(|&v| fixed[v].is_none()).collect()
}

pub(super) fn with(fixed: &Fixed, values: &[(usize, f64)]) -> Fixed {
    let mut fixed = fixed.clone();
    values.iter().for_each(|&(v, x)| fixed[v] = Some(x.into()));
    fixed
}

/// Still in four variables, and without those that vanish.
pub(super) fn restricted(equations: &[Multi], fixed: &Fixed, budget: &Budget) -> Result<Vec<Multi>> {
    let mut values = fixed.iter().enumerate().filter_map(|(v, x)| Some((v, x.as_ref()?)));
    let mut rest: Vec<Multi> = values
        .try_fold(equations.to_vec(), |rest, (v, x)| rest.iter().map(|p| p.at(v, x, budget)).collect::<Result<_>>())?;
    rest.retain(|p| !p.is_zero());
    Ok(rest)
}

/// In the parameters that are not fixed.
fn reduced(equations: &[Multi], fixed: &Fixed, budget: &Budget) -> Result<Vec<Multi>> {
    let sources = Vec::from_iter(free(fixed).into_iter().map(Some));
    restricted(equations, fixed, budget)?.iter().map(|p| p.renamed(&sources, budget)).collect()
}

impl Event {
    /// The index of a parameter in its zero.
    fn index(&self, v: usize) -> usize {
        self.fixed[..v].iter().filter(|x| x.is_none()).count()
    }

    /// Of a parameter that is free, or a binary fraction.
    pub fn bounds(&mut self, v: usize, bits: u64, budget: &Budget) -> Result<[Dyadic; 2]> {
        let index = self.index(v);
        match (&self.fixed[v], &mut self.zero) {
            (None, Some(zero)) => Ok(zero.enclose(bits, budget)?[index].bounds()),
            (x, _) => Ok([(); 2].map(|()| x.as_ref().and_then(Rational::as_dyadic).expect("a binary fraction"))),
        }
    }

    /// Whether it is in a closed box.
    pub fn is_in(&mut self, cell: &Quad, budget: &Budget) -> Result<bool> {
        if contains(cell, &self.spot.near) {
            return Ok(true);
        }
        if (0..4).any(|v| {
            !cell[v].meets(self.spot.near[v]) || self.fixed[v].is_some() && !cell[v].contains(self.spot.near[v])
        }) {
            return Ok(false);
        }
        let rest = Vec::from_iter(free(&self.fixed).into_iter().map(|v| cell[v]));
        self.zero.as_mut().map_or(Ok(true), |zero| Ok(zero.place(&rest, budget)?.is_some()))
    }

    pub fn satisfies(&mut self, equations: &[Multi], budget: &Budget) -> Result<bool> {
        let rest = reduced(equations, &self.fixed, budget)?;
        self.zero.as_mut().map_or(Ok(rest.is_empty()), |zero| zero.are_zero(&rest, budget))
    }
}

impl Gap<'_> {
    /// `None` if the work is too much, or `work` itself gives up.
    pub fn affordable<T>(&mut self, work: impl FnOnce(&mut Self) -> Result<Option<T>>) -> Result<Option<T>> {
        let (budget, allowance) = (self.budget, (MOST_WORK * self.algebra.settings.effort) as usize);
        let (start, found) =
            (budget.spent(), budget.unreported(|| budget.attempt(allowance, || work(self)))?.flatten());
        if found.is_none() && budget.spent() - start > allowance / 64 {
            self.algebra.settings.effort *= NEXT_EFFORT;
        }
        Ok(found)
    }

    /// The numerators of the difference.
    pub fn equations(&mut self, pair: Pair) -> Result<Rc<[Multi]>> {
        if !self.algebra.equations.contains_key(&pair) {
            let [a, b] = [self.surfaces[0].exact(pair[0])?, self.surfaces[1].exact(pair[1])?];
            let equations = a.differences(&b, self.budget)?.0.into_iter().map(|p| p.without_content(self.budget));
            let equations: Rc<[Multi]> = equations.collect::<Result<_>>()?;
            self.budget.keep(equations.iter().map(Multi::bytes).sum())?;
            self.algebra.equations.insert(pair, equations);
        }
        Ok(self.algebra.equations[&pair].clone())
    }

    /// A cell's coordinates times its weight, and that weight, in all four parameters.
    pub fn channels(&self, surface: usize, cell: Cell) -> Result<Vec<Multi>> {
        let sources = [0, 1, 2, 3].map(|v| (v / 2 == surface).then_some(v % 2));
        self.surfaces[surface].exact(cell)?.channels.iter().map(|p| p.renamed(&sources, self.budget)).collect()
    }

    /// The homogeneous coordinates of a cell's tangent plane.
    pub fn plane(&self, surface: usize, cell: Cell) -> Result<Vec<Multi>> {
        let (budget, point) = (self.budget, self.channels(surface, cell)?);
        let by = |v: usize| point.iter().map(|p| p.derivative(2 * surface + v, budget)).collect::<Result<Vec<_>>>();
        let mut plane = vec![Multi::constant(0.into(), 4); 4];
        for (columns, minor) in maximal_minors(&[by(0)?, by(1)?, point.clone()], budget)? {
            let c = (0..4).find(|c| !columns.contains(c)).expect("one column is left out");
            plane[c] = plane[c].clone().add_scaled(&[1, -1][c % 2].into(), &minor, budget)?;
        }
        Ok(plane)
    }

    /// It vanishes where a point, or with `by` its derivative, lies in the plane.
    pub fn incidence(&self, plane: &[Multi], channels: &[Multi], by: Option<usize>) -> Result<Multi> {
        let (budget, mut sum) = (self.budget, Multi::constant(0.into(), 4));
        for (factor, channel) in plane.iter().zip(channels) {
            let channel = by.map_or_else(|| Ok(channel.clone()), |v| channel.derivative(v, budget))?;
            sum = sum.add_scaled(&1.into(), &factor.mul(&channel, budget)?, budget)?;
        }
        Ok(sum)
    }

    /// It vanishes where the derivative by a parameter lies in the tangent plane of the other surface.
    pub fn tangency(&mut self, pair: Pair, axis: usize) -> Result<Rc<Multi>> {
        if !self.algebra.tangencies.contains_key(&(pair, axis)) {
            let (own, other) = (axis / 2, 1 - axis / 2);
            let p = self.incidence(&self.plane(other, pair[other])?, &self.channels(own, pair[own])?, Some(axis))?;
            self.budget.keep(p.bytes())?;
            self.algebra.tangencies.insert((pair, axis), Rc::new(p.without_content(self.budget)?));
        }
        Ok(self.algebra.tangencies[&(pair, axis)].clone())
    }

    /// All zeros in a box with these parameters fixed, whatever its sides there. `None` unless they are proven
    /// isolated.
    pub fn events(&self, equations: &[Multi], cell: &Quad, fixed: &Fixed) -> Result<Option<Vec<Event>>> {
        self.solved(equations, None, cell, fixed)
    }

    /// The same for the equations of a pair.
    pub fn events_of(&mut self, pair: Pair, cell: &Quad, fixed: &Fixed) -> Result<Option<Vec<Event>>> {
        let equations = self.equations(pair)?;
        self.solved(&equations, Some(pair), cell, fixed)
    }

    /// A line of one cell and the other cell, which have a faster algebra than their equations alone.
    fn line_and_cell(&self, pair: Pair, cell: &Quad, (v, x): (usize, &Rational)) -> Result<Arc<Piece>> {
        let [a, b] = [0, 1].map(|k| {
            let whole = self.surfaces[k].exact(pair[k])?.within(sides(cell, k).to_vec());
            if v / 2 == k { whole.line(v % 2, x, self.budget) } else { Ok(whole) }
        });
        a?.meeting(b?, self.budget)
    }

    fn solved(
        &self,
        equations: &[Multi],
        pair: Option<Pair>,
        cell: &Quad,
        fixed: &Fixed,
    ) -> Result<Option<Vec<Event>>> {
        let flat =
            Vec::from_iter((0..4).filter(|&v| fixed[v].is_none() && cell[v].lo == cell[v].hi).map(|v| (v, cell[v].lo)));
        let (budget, fixed) = (self.budget, with(fixed, &flat));
        let (free, rest, mut near) = (free(&fixed), reduced(equations, &fixed, budget)?, Vector::from_slice(cell));
        for (side, x) in near.iter_mut().zip(&fixed) {
            *side = x.as_ref().map_or(Ok(*side), |x| x.interval(budget))?;
        }
        let event = |zero: Option<Zero>| {
            let mut spot = Spot { point: centre(&near), near: near.clone(), is_turn: false };
            for (zero, (k, &v)) in zero.iter().flat_map(|zero| free.iter().enumerate().map(move |place| (zero, place)))
            {
                (spot.point[v], spot.near[v]) = (zero.point[k], zero.enclosure[k]);
            }
            Event { zero, fixed: fixed.clone(), spot }
        };
        if rest.iter().any(|p| p.degree() == 0) || free.iter().any(|&v| cell[v].lo > cell[v].hi) {
            return Ok(Some(Vec::new()));
        } else if rest.is_empty() {
            return Ok(free.is_empty().then(|| vec![event(None)]));
        }
        let roots = budget.scope(|| {
            let line = fixed.iter().enumerate().find_map(|(v, x)| Some((v, x.as_ref()?))).filter(|_| free.len() == 3);
            let piece = match pair.zip(line) {
                Some((pair, line)) => self.line_and_cell(pair, cell, line)?,
                None => Piece::of_polynomials(rest, None, free.iter().map(|&v| cell[v]).collect(), budget)?,
            };
            solve_pieces(free.len(), &[piece], None, self.algebra.settings, self.algebra.level, budget)
        })?;
        let zero = |exact: Exact| if let Exact::Zero(zero) = exact { Some(event(Some(*zero))) } else { None };
        Ok(roots.exact.into_iter().map(zero).collect())
    }
}
