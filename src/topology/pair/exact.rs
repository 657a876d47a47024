//! Exact questions about a pair of cells: its zeros with some parameters fixed, and whether a whole arc has those.

use std::collections::BTreeMap;
use std::rc::Rc;
use std::sync::Arc;

use fearless_simd::Level;

use super::gap::{Gap, Line, Pair, Quad, contains, middle, sides, widened};
use super::surface::Cell;
use crate::algebra::minors::maximal_minors;
use crate::algebra::point::Located;
use crate::budget::Budget;
use crate::error::Result;
use crate::number::dyadic::{Dyadic, Rounding};
use crate::number::interval::Interval;
use crate::number::power_of_two;
use crate::number::rational::Rational;
use crate::poly::multi::Multi;
use crate::solve::Settings;
use crate::solve::roots::Exact;
use crate::solve::system::piece::Piece;
use crate::solve::system::solve_pieces;
use crate::solve::system::zero::Zero;
use crate::topology::field::{Vector, centre, jets};
use crate::topology::regular::chart::{Chart, Spot};

/// The work on one question at an effort of 1, in rough nanoseconds.
const MOST_WORK: f64 = 4e9;
/// Each question that is left open leaves this part of the effort, so that all end within seconds.
const NEXT_EFFORT: f64 = 1.0 / 4.0;
const MOST_WIDENINGS: usize = 4;

/// A value for some of the parameters.
pub(super) type Fixed = [Option<Rational>; 4];

/// A zero, as one of the equations in the parameters that are not fixed.
#[derive(Clone)]
pub(super) struct Event {
    zero: Option<Zero>,
    fixed: Fixed,
    pub spot: Spot,
}

/// The one analytic arc of a pair's polynomials in a box, across which it is a graph over an axis.
pub(super) struct Germ {
    pub pair: Pair,
    pub cell: Quad,
    pub axis: usize,
    pub slopes: Vector<Interval>,
    /// Three of its points.
    points: Vec<Vector<Interval>>,
    /// The faces of the pair that it seems to lie in.
    pub faces: Vec<(usize, f64)>,
}

/// An arc through these points lies in the zeros with these parameters fixed, and the surfaces may touch along it.
struct Identity {
    points: Vec<Vector<Interval>>,
    fixed: Fixed,
    is_tangent: bool,
}

pub(super) struct Algebra {
    settings: Settings,
    level: Level,
    equations: BTreeMap<Pair, Rc<[Multi]>>,
    tangencies: BTreeMap<(Pair, usize), Rc<Multi>>,
    identities: BTreeMap<Pair, Vec<Identity>>,
}

impl Algebra {
    pub fn new(settings: Settings, level: Level) -> Self {
        let (equations, tangencies, identities) = Default::default();
        Self { settings: Settings { threads: 1, ..settings }, level, equations, tangencies, identities }
    }
}

fn free(fixed: &Fixed) -> Vec<usize> {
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

pub(super) fn enclosure(x: &Rational, budget: &Budget) -> Result<Interval> {
    Ok(Interval::new(x.to_f64(Rounding::Down, budget)?, x.to_f64(Rounding::Up, budget)?))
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

    /// All zeros in a box with these parameters fixed, whatever its sides there. `None` unless they are proven isolated.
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
            *side = x.as_ref().map_or(Ok(*side), |x| enclosure(x, budget))?;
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

    /// Those of the line, if there is one.
    pub fn base(&self) -> Fixed {
        [0, 1, 2, 3].map(|v| self.line.as_ref().filter(|line| line.axis == v).map(|Line { value, .. }| value.clone()))
    }

    /// In a box that holds this one. The Newton step from the middle holds the zero of every slice.
    pub fn germ(&mut self, pair: Pair, hull: &Quad, axis: usize) -> Result<Option<Germ>> {
        let (budget, accuracy, own, base) = (self.budget, self.accuracy, self.sides_of(pair), self.base());
        let roomy = |side: Interval| side + Interval::new(-4.0, 4.0) * Interval::point(accuracy.accuracy(side.size()));
        let (field, mut cell) = (&mut *self.only(pair), hull.map(|side| widened(roomy(side), 1.0 / 8.0)));
        for _ in 0..MOST_WIDENINGS {
            let Some(jets) = jets(field, &cell, None, budget)? else { break };
            let Some(chart) = Chart::new(&jets, &cell, axis) else { break };
            let run = cell[axis] + Interval::point(-middle(cell[axis]));
            let step = chart
                .step(&centre(&cell), &Vector::from_iter(jets.iter().map(|jet| jet.value + jet.gradient[axis] * run)));
            if !contains(&cell, &step) {
                (0..4).filter(|&v| v != axis).for_each(|v| cell[v] = cell[v].hull(widened(step[v], 0.25)));
                continue;
            }
            let mut points = Vec::new();
            for part in [0.0, 0.437_281_95, 1.0] {
                let mut guess = centre(&cell);
                guess[axis] = hull[axis].lo + part * hull[axis].width();
                points.push(chart.polish(field, guess, &cell, accuracy)?.0.near);
            }
            let ends =
                (0..4).filter(|&v| v != axis && base[v].is_none()).flat_map(|v| [(v, own[v].lo), (v, own[v].hi)]);
            let mut faces = Vec::from_iter(ends.filter(|&(v, x)| points.iter().all(|near| near[v].holds(x))));
            faces.dedup_by_key(|face| face.0);
            return Ok(Some(Germ { pair, cell, axis, slopes: chart.slopes(&jets), points, faces }));
        }
        Ok(None)
    }

    /// Whether a germ has these parameters throughout, and satisfies a condition of tangency.
    pub fn lies_in(&mut self, germ: &Germ, fixed: &Fixed, tangency: Option<&Multi>) -> Result<bool> {
        let known = self.algebra.identities.get(&germ.pair).map_or(&[][..], |known| known);
        self.budget.spend(20 * known.len())?;
        let is_same = |known: &Identity| {
            known.points.iter().any(|near| contains(&germ.cell, near))
                && known.fixed == *fixed
                && known.is_tangent >= tangency.is_some()
        };
        if !known.iter().rev().any(is_same)
            && !self.has_arc(germ.pair, tangency, fixed, (germ.axis, germ.cell[germ.axis]), &|_| germ.cell)?
        {
            return Ok(false);
        }
        self.budget.keep(2 * size_of::<Identity>() + 500)?;
        let identity = Identity { points: germ.points.clone(), fixed: fixed.clone(), is_tangent: tangency.is_some() };
        self.algebra.identities.entry(germ.pair).or_default().push(identity);
        Ok(true)
    }

    /// Whether the zeros with these parameters fixed hold an arc through the boxes of the slices of an interval. Those boxes
    /// must be where the zeros of the pair are a smooth curve, or are contained in one.
    ///
    /// Let `m` parameters be free, in which the equations have the degrees `dᵢ`, and with the tangency `gᵢ`. Generic sums
    /// of them, `m − 1` without the tangency and one with it, keep each such zero isolated that is so. By Bézout's theorem
    /// in a product of lines, they are at most `(m − 1)!·Σ gᵢ·Πⱼ≠ᵢ dⱼ`. If there are more, one is on a complex curve of
    /// zeros, which can only be the smooth one.
    pub fn has_arc(
        &mut self,
        pair: Pair,
        tangency: Option<&Multi>,
        fixed: &Fixed,
        (axis, range): (usize, Interval),
        slice: &dyn Fn(f64) -> Quad,
    ) -> Result<bool> {
        let found = self.affordable(|gap| {
            let (free, budget) = (free(fixed), gap.budget);
            let mut all = restricted(&gap.equations(pair)?, fixed, budget)?;
            let degrees = |all: &[Multi]| [0, 1, 2, 3].map(|v| all.iter().map(|p| p.degree_in(v)).max().unwrap_or(0));
            let own = degrees(&all);
            all.extend(restricted(&Vec::from_iter(tangency.cloned()), fixed, budget)?);
            let term =
                |&i: &usize| free.iter().map(|&j| if i == j { degrees(&all)[j] } else { own[j] }).product::<usize>();
            let most = (1..free.len()).product::<usize>() * free.iter().map(term).sum::<usize>();
            // Short numbers are cheaper.
            let step = power_of_two(Dyadic::from(range.width() / (most + 3) as f64).top().max(-1000) - 1);
            let mut last = range.lo;
            for k in 0..=most {
                let x = ((range.lo / step).floor() + (1 + k) as f64) * step;
                if x <= last || x >= range.hi {
                    return Ok(None);
                }
                let Some(events) = gap.events(&all, &slice(x), &with(fixed, &[(axis, x)]))? else { return Ok(None) };
                if events.is_empty() {
                    return Ok(Some(false));
                }
                last = x;
            }
            Ok(Some(true))
        })?;
        Ok(found == Some(true))
    }
}
