//! The subdivision of one cell, depth first, for a given amount of work.

use super::equations::{Equations, Frame, Purpose};
use super::form::{self, Form, Verdict};
use super::krawczyk::{Certificate, certify};
use super::precondition::Preconditioner;
use crate::budget::Budget;
use crate::error::Result;
use crate::number::interval::Interval;
use crate::number::{UNIT_ROUNDOFF, power_of_two};

/// Where a side is split: not in the middle, where zeros are often put.
const CUT: f64 = 0.4877;
/// A side is left as it is, rather than cut to more than this part of it.
const WORTH_CUTTING: f64 = 0.9;
/// A cell that has shrunk to this part of its volume is narrowed again, and not split.
const GOOD_GAIN: f64 = 0.5;
/// Sides that shrink to this part, in the geometric mean, are closing in on a simple zero.
const CONVERGING: f64 = 1.0 / 12.0;
/// No side is made shorter than this part of its coordinates' size.
const GRAIN: f64 = power_of_two(-48);
/// A cell is small if its sides are below this part of the largest coordinate.
const SMALL: f64 = power_of_two(-10);

/// A box, and its share of all the work.
#[derive(Clone, Debug)]
pub(crate) struct Cell {
    pub sides: Vec<Interval>,
    pub share: f64,
}

/// What the caller knows of the coordinates and of the zeros.
pub(crate) trait Surroundings {
    /// What is added to the size of a coordinate, to find the distance below which it has no meaning.
    fn offset(&self, axis: usize) -> f64;

    /// Whether the cell's zeros are known already, or of no interest.
    fn is_settled(&self, cell: &[Interval]) -> bool;

    /// Whether the proof is of use to the caller.
    fn accepts(&self, certificate: &Certificate) -> bool;
}

/// Every zero of the cell is certified, or is in a cell that is left or resists.
#[derive(Default)]
pub(crate) struct Findings {
    /// They may lie just outside the cell, and come more than once.
    pub certified: Vec<Certificate>,
    pub left: Vec<Cell>,
    /// Too small to split.
    pub resisting: Vec<Cell>,
    /// In rough nanoseconds. It is counted and not timed, so that it is the same on every run.
    pub work: usize,
    /// The splits of small cells, of which an ordinary system needs few.
    pub small_splits: usize,
}

#[derive(Clone, Copy)]
struct Level {
    share: f64,
    /// Steps since the state was expanded from the equations.
    age: usize,
    /// The age at which a drowned state is expanded anew. It doubles each time that does not help.
    patience: usize,
}

struct Explorer<'a> {
    equations: &'a Equations,
    around: &'a dyn Surroundings,
    form: Box<dyn Form + 'a>,
    matrix: Preconditioner,
    /// A stack of cells, with the one under way on top. The buffers keep their greatest length.
    levels: Vec<Level>,
    sides: Vec<Interval>,
    /// One buffer each, because a single one could take too long to move when it grows.
    states: Vec<Vec<f64>>,
    /// For the cell under way: its sides after narrowing, as fractions and as they are, and what steers the split.
    keep: Vec<Interval>,
    narrowed: Vec<Interval>,
    grains: Vec<f64>,
    offsets: Vec<f64>,
    scores: Vec<f64>,
    findings: Findings,
    budget: &'a Budget<'a>,
}

/// Stops after about so much work, or at the first cell that resists. The sides are finite and longer than a point.
pub(crate) fn explore(
    equations: &Equations,
    cell: Cell,
    quantum: usize,
    around: &dyn Surroundings,
    budget: &Budget,
) -> Result<Findings> {
    budget.scope(|| {
        let (n, form) = (cell.sides.len(), form::new(equations.support.method, equations, budget)?);
        budget.keep(form.state_length().saturating_mul(size_of::<f64>()))?;
        let mut explorer = Explorer {
            equations,
            around,
            matrix: Preconditioner::new(n, equations.rows.len(), budget)?,
            levels: vec![Level { share: cell.share, age: 0, patience: 2 * n }],
            states: vec![vec![0.0; form.state_length()]],
            keep: cell.sides.clone(),
            narrowed: cell.sides.clone(),
            sides: cell.sides,
            grains: vec![0.0; n],
            offsets: (0..n).map(|axis| around.offset(axis)).collect(),
            scores: vec![0.0; n],
            findings: Findings::default(),
            form,
            budget,
        };
        explorer.run(quantum).map(|()| explorer.findings)
    })
}

/// The part of a side between two fractions, rounded outward, and no shorter than about a grain. The distance from an
/// end has three roundings, and one step covers that of the sum.
fn part_of(side: Interval, keep: Interval, grain: f64) -> Interval {
    let inward = |fraction: f64| side.width() * (fraction * (1.0 - 8.0 * UNIT_ROUNDOFF));
    let part = Interval::new((side.lo + inward(keep.lo)).next_down(), (side.hi - inward(1.0 - keep.hi)).next_up());
    let padding = if part.width() < grain / 2.0 { grain / 4.0 } else { 0.0 };
    Interval::new(part.lo - padding, part.hi + padding).meet(side)
}

impl Explorer<'_> {
    fn run(&mut self, quantum: usize) -> Result<()> {
        let n = self.keep.len();
        self.refresh(Purpose::Start)?;
        // Most of the work goes into steps, however much an expansion costs.
        let quantum = quantum.max(8 * self.findings.work);
        while !self.levels.is_empty() && self.findings.work < quantum && self.findings.resisting.is_empty() {
            self.budget.spend(100 + 20 * n)?;
            if self.step()? {
                self.levels.pop();
            }
            self.findings.work += self.form.cost();
        }
        let cells = self.sides.chunks(n).zip(&self.levels);
        self.findings.left = cells.map(|(sides, level)| Cell { sides: sides.to_vec(), share: level.share }).collect();
        Ok(())
    }

    /// The sides and the state of a cell in the stack, and the form.
    fn at(&mut self, depth: usize) -> (&mut [Interval], &mut [f64], &mut dyn Form) {
        let n = self.keep.len();
        (&mut self.sides[depth * n..][..n], &mut self.states[depth], &mut *self.form)
    }

    /// Expands the equations anew on the cell under way.
    fn refresh(&mut self, purpose: Purpose) -> Result<()> {
        let (top, equations, budget, mut work) = (self.levels.len() - 1, self.equations, self.budget, 0);
        let (sides, state, form) = self.at(top);
        if !state.is_empty() {
            let frame = |side: &Interval| Frame { centre: [side.lo, side.hi], radius: [side.hi, -side.lo] };
            form.load(
                state,
                &equations.expand(&sides.iter().map(frame).collect::<Vec<_>>(), purpose, &mut work, budget)?,
            )?;
            self.findings.work += work + equations.expansion_cost();
        }
        self.levels[top].age = 0;
        Ok(())
    }

    fn restrict(&mut self, depth: usize, axis: usize, part: Interval) -> Result<()> {
        let (sides, state, form) = self.at(depth);
        let side = std::mem::replace(&mut sides[axis], part);
        let fraction = |x: f64| ((x - side.lo) / side.width()).min(1.0);
        form.restrict(state, axis, Interval::new(fraction(part.lo), fraction(part.hi)))
    }

    fn certify(&mut self, is_thorough: bool) -> Result<bool> {
        let Self { equations, matrix, findings, narrowed, grains, .. } = self;
        let found = certify(equations, (narrowed, grains), is_thorough, matrix, &mut findings.work, self.budget)?;
        let Some(certificate) = found.filter(|found| found.is_refuted || self.around.accepts(found)) else {
            return Ok(false);
        };
        self.budget.keep(200 + 64 * narrowed.len())?;
        findings.certified.extend((!certificate.is_refuted).then_some(certificate));
        Ok(true)
    }

    /// Returns whether the cell under way is done with.
    fn step(&mut self) -> Result<bool> {
        let (n, top) = (self.keep.len(), self.levels.len() - 1);
        let (sides, state) = (&self.sides[top * n..][..n], &mut self.states[top]);
        self.keep.fill(Interval::new(0.0, 1.0));
        if self.around.is_settled(sides) {
            return Ok(true);
        }
        let verdict = self.form.narrow(state, sides, &mut self.keep)?;
        if verdict == Verdict::Empty {
            return Ok(true);
        }
        let (mut gain, mut convergence) = (1.0, 1.0f64);
        for (axis, &side) in sides.iter().enumerate() {
            let grain = GRAIN * (side.size() + self.offsets[axis]);
            let (keep, is_cut) = (self.keep[axis], self.keep[axis].width() < WORTH_CUTTING && side.width() > grain);
            let part = if is_cut { part_of(side, keep, grain) } else { side };
            let ratio = if is_cut { part.width() / side.width() } else { 1.0 };
            (self.narrowed[axis], self.grains[axis]) = (part, grain);
            (gain, convergence) = (gain * ratio, convergence * (ratio * (1.0 / CONVERGING)));
        }
        let level = &mut self.levels[top];
        if level.age == 0 {
            level.patience = if verdict == Verdict::Drowned { level.patience.saturating_mul(2) } else { 2 * n };
        }
        level.age += 1;
        let is_stale = verdict == Verdict::Drowned && level.age > level.patience;
        if convergence < 1.0 && self.certify(false)? || is_stale && self.certify(true)? {
            return Ok(true);
        }
        let axis = if gain < GOOD_GAIN || is_stale { None } else { Some(self.choose_axis()) };
        for other in (0..n).filter(|&other| axis != Some(Some(other))) {
            if self.narrowed[other] != self.sides[top * n + other] {
                self.restrict(top, other, self.narrowed[other])?;
            }
        }
        match axis {
            Some(Some(axis)) => self.split(axis)?,
            // One more look, with errors as small as they can be, comes before giving up.
            Some(None) if self.levels[top].age > 1 => self.refresh(Purpose::Rescue)?,
            Some(None) => {
                if !self.certify(true)? {
                    self.findings.resisting.push(Cell { sides: self.narrowed.clone(), share: self.levels[top].share });
                }
                return Ok(true);
            }
            None if is_stale => self.refresh(Purpose::Rescue)?,
            None => {}
        }
        Ok(false)
    }

    /// `None` if the sides that matter are too short to split.
    fn choose_axis(&mut self) -> Option<usize> {
        let (n, top) = (self.keep.len(), self.levels.len() - 1);
        self.form.scores(&self.states[top], &mut self.scores);
        for ((score, part), side) in self.scores.iter_mut().zip(&self.narrowed).zip(&self.sides[top * n..]) {
            *score *= part.width() / side.width();
        }
        let least = self.scores.iter().fold(0.0, |best, score| score.max(best)) / 256.0;
        let open = (0..n).filter(|&axis| self.narrowed[axis].width() > self.grains[axis] && self.scores[axis] >= least);
        open.max_by(|&a, &b| self.scores[a].total_cmp(&self.scores[b]))
    }

    fn split(&mut self, axis: usize) -> Result<()> {
        let (n, top, length) = (self.keep.len(), self.levels.len() - 1, self.form.state_length());
        if self.sides.len() == (top + 1) * n {
            // A list that grows may double.
            self.budget.keep(length * size_of::<f64>() + 2 * (size_of::<Vec<f64>>() + n * size_of::<Interval>()))?;
            self.budget.spend(length)?;
            self.sides.resize((top + 2) * n, Interval::EMPTY);
            self.states.push(Vec::with_capacity(length));
        }
        self.sides.copy_within(top * n..(top + 1) * n, (top + 1) * n);
        let (below, above) = self.states.split_at_mut(top + 1);
        above[0].clone_from(&below[top]);
        self.levels[top].share /= 2.0;
        self.levels.push(self.levels[top]);
        let scale = (0..n).fold(0.0, |scale, axis| (self.narrowed[axis].size() + self.offsets[axis]).max(scale));
        self.findings.small_splits += usize::from(self.narrowed.iter().all(|side| side.width() < SMALL * scale));
        let side = self.narrowed[axis];
        let cut = side.lo + CUT * side.width();
        self.restrict(top, axis, Interval::new(cut, side.hi))?;
        self.restrict(top + 1, axis, Interval::new(side.lo, cut))
    }
}
