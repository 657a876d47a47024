//! The subdivision of a whole piece, in rounds that threads share.
//!
//! Which cells a round takes, and how far each is explored, depends on counted work alone, and findings are merged in a
//! fixed order. So the number of threads changes no bit. The largest cells go first: around a continuum they are the
//! ones that can still be cleared.

use std::sync::Mutex;

use super::bezout::Count;
use super::chart::{Axis, Chart};
use crate::budget::Budget;
use crate::error::Result;
use crate::number::interval::Interval;
use crate::number::interval::contains;
use crate::number::interval::meet;
use crate::number::power_of_two;
use crate::solve::cells::equations::Equations;
use crate::solve::cells::explore::{Cell, Findings, Surroundings, explore};
use crate::solve::cells::krawczyk::Certificate;
use crate::workers::{self, lock};

/// The work on one cell before it hands back what is left of it.
const QUANTUM: usize = 500_000;
const MOST_CELLS: usize = 64;

/// A simple zero of `n` of the equations, which may lie just outside the piece.
pub(super) struct Candidate {
    /// Nearly always the nearest doubles.
    pub point: Vec<f64>,
    /// The zero lies strictly inside, and no other does in the closed box.
    pub enclosure: Vec<Interval>,
    chart: usize,
    pub certificate: Certificate,
}

pub(super) struct Search<'a> {
    cell: &'a [Interval],
    charts: Vec<(Chart, Equations)>,
    /// With their charts, by ascending share.
    frontier: Vec<(usize, Cell)>,
    resisting: Vec<(usize, Cell)>,
    /// Boxes whose zeros the caller knows.
    settled: Vec<Vec<Interval>>,
    pub candidates: Vec<Candidate>,
    pub work: usize,
    /// The work at which the last zero was found.
    pub last_success: usize,
    small_splits: usize,
    /// A count of all complex zeros that is still to be tried.
    count: Option<Count>,
}

struct View<'a> {
    chart: &'a Chart,
    cell: &'a [Interval],
    settled: &'a [Vec<Interval>],
}

/// Widens a box, which may be missing, to hold another.
pub(super) fn widen(hull: &mut Option<Vec<Interval>>, other: &[Interval]) {
    hull.get_or_insert_with(|| other.to_vec()).iter_mut().zip(other).for_each(|(side, x)| *side = side.hull(*x));
}

fn enclosure(chart: &Chart, certificate: &Certificate) -> Vec<Interval> {
    chart.to_global(&certificate.zero).into_iter().map(|x| x.interval()).collect()
}

impl Surroundings for View<'_> {
    /// Even at the origin, cells stop far above underflow.
    fn offset(&self, axis: usize) -> f64 {
        let floor = (power_of_two(-20) * self.chart.cells[0][axis].width().min(1.0)).max(power_of_two(-960));
        if let Axis::Shifted { origin, scale } = self.chart.axes[axis] { floor + origin.abs() / scale } else { floor }
    }

    fn is_settled(&self, cell: &[Interval]) -> bool {
        (self.chart.is_projective() || !self.settled.is_empty()) && {
            let image = self.chart.to_global(cell);
            !meet(&image, self.cell) || self.settled.iter().any(|settled| contains(settled, &image))
        }
    }

    fn accepts(&self, certificate: &Certificate) -> bool {
        let enclosure = enclosure(self.chart, certificate);
        enclosure.iter().all(|x| x.is_bounded()) && contains(&certificate.region, &self.chart.to_local(&enclosure))
    }
}

impl<'a> Search<'a> {
    pub fn new(cell: &'a [Interval], charts: Vec<(Chart, Equations)>) -> Self {
        let share = 1.0 / charts.iter().map(|(chart, _)| chart.cells.len()).sum::<usize>() as f64;
        let cells =
            charts.iter().enumerate().rev().flat_map(|(k, (chart, _))| chart.cells.iter().map(move |sides| (k, sides)));
        let frontier = cells.map(|(k, sides)| (k, Cell { sides: sides.clone(), share })).collect();
        let (resisting, settled, candidates, count) = Default::default();
        Self {
            cell,
            charts,
            frontier,
            resisting,
            settled,
            candidates,
            count,
            work: 0,
            last_success: 0,
            small_splits: 0,
        }
    }

    fn view(&self, chart: usize) -> View<'_> {
        View { chart: &self.charts[chart].0, cell: self.cell, settled: &self.settled }
    }

    pub fn has_cells(&self) -> bool {
        !self.frontier.is_empty()
    }

    /// Whether some cell has become too small to split.
    pub fn resists(&self) -> bool {
        !self.resisting.is_empty()
    }

    /// Whether the system has shown that it is not an ordinary one.
    pub fn is_troubled(&self) -> bool {
        self.resists()
            || self.charts[0].1.are_too_few()
            || self.small_splits > 64 * self.cell.len() * (1 + self.candidates.len() + self.settled.len())
    }

    /// Explores the largest cells, and more of them the more work has been done. Until a cell resists, the smallest is
    /// explored too: if there is trouble, that is the way to it.
    pub fn round(&mut self, threads: usize, budget: &Budget) -> Result<()> {
        if self.ends_by_count(budget)? {
            return Ok(());
        }
        let is_first = self.work == 0;
        let count = (1 + self.work / QUANTUM).min(MOST_CELLS).min(self.frontier.len());
        let mut cells = self.frontier.split_off(self.frontier.len() - count);
        if self.has_cells() && !self.resists() {
            cells.push(self.frontier.remove(0));
        }
        let results: Vec<Mutex<Findings>> = cells.iter().map(|_| Mutex::default()).collect();
        let work = |(): &mut (), (&(chart, ref cell), result): (&(usize, Cell), _), budget: &Budget| {
            *lock(result) = explore(&self.charts[chart].1, cell.clone(), QUANTUM, &self.view(chart), budget)?;
            Ok(())
        };
        budget.unreported(|| workers::for_each(threads, budget, cells.iter().zip(&results), || (), work))?;
        let before = self.frontier.len() + self.resisting.len();
        for (&(chart, _), result) in cells.iter().zip(&results) {
            let findings = std::mem::take(&mut *lock(result));
            (self.work, self.small_splits) = (self.work + findings.work, self.small_splits + findings.small_splits);
            for certificate in findings.certified {
                self.record(chart, certificate, budget)?;
            }
            self.frontier.extend(findings.left.into_iter().map(|cell| (chart, cell)));
            self.resisting.extend(findings.resisting.into_iter().map(|cell| (chart, cell)));
        }
        let added = (self.frontier.len() + self.resisting.len()).saturating_sub(before + cells.len());
        budget.keep(added * (100 + 16 * self.cell.len()))?;
        budget.spend(10 * self.frontier.len())?;
        self.frontier.sort_by(|a, b| a.1.share.total_cmp(&b.1.share));
        budget.reached(0.9 * (1.0 - self.share_left()));
        if is_first && self.has_cells() {
            self.count = Count::new(&self.charts[0].1, budget)?;
        }
        Ok(())
    }

    fn share_left(&self) -> f64 {
        self.frontier.iter().map(|(_, cell)| cell.share).sum()
    }

    fn record(&mut self, chart: usize, certificate: Certificate, budget: &Budget) -> Result<()> {
        budget.keep(300 + 100 * self.cell.len())?;
        let zero = self.charts[chart].0.to_global(&certificate.zero);
        let enclosure: Vec<Interval> = zero.iter().map(|x| x.interval()).collect();
        let point =
            zero.iter().zip(&enclosure).map(|(x, near)| if near.holds(0.0) { 0.0 } else { x.mid.head }).collect();
        self.candidates.push(Candidate { point, enclosure, chart, certificate });
        self.last_success = self.work;
        Ok(())
    }

    /// Tries the count once, when subdivision has taken several times its cost or looks as if it will. The first chart
    /// is affine, so the zeros of its equations in the whole space are those of all charts.
    fn ends_by_count(&mut self, budget: &Budget) -> Result<bool> {
        let (work, left) = (self.work as f64, self.share_left());
        let is_due = |count: &mut Count| {
            let cost = count.cost as f64;
            let looks_long = 4.0 * work > cost && work * left > 3.0 * cost * (1.0 - left);
            self.work >= QUANTUM && (work > 8.0 * cost || looks_long)
        };
        let is_ordinary = !self.resists() && self.settled.is_empty();
        let Some(count) = self.count.take_if(is_due).filter(|_| is_ordinary) else { return Ok(false) };
        let allowance = count.cost.saturating_mul(32);
        let zeros = budget.attempt(allowance, || count.real_zeros(&self.charts[0].1, budget))?.flatten();
        let Some(zeros) = zeros.filter(|zeros| zeros.iter().all(|zero| self.view(0).accepts(zero))) else {
            return Ok(false);
        };
        (self.frontier, self.candidates) = Default::default();
        zeros.into_iter().try_for_each(|zero| self.record(0, zero, budget)).map(|()| true)
    }

    fn image(&self, (chart, cell): &(usize, Cell)) -> Vec<Interval> {
        self.charts[*chart].0.to_global(&cell.sides)
    }

    /// Boxes beside which a multiple zero is likeliest: those that resisted last, and the smallest that is left.
    pub fn suspects(&self) -> Vec<Vec<Interval>> {
        self.resisting.iter().rev().take(4).chain(self.frontier.first()).map(|cell| self.image(cell)).collect()
    }

    /// The last cell that was too small to split.
    pub fn last_resisting(&self) -> Option<Vec<Interval>> {
        self.resisting.last().map(|cell| self.image(cell))
    }

    pub fn settle(&mut self, region: Vec<Interval>, has_zeros: bool) {
        self.settled.push(region);
        let mut resisting = std::mem::take(&mut self.resisting);
        resisting.retain(|(chart, cell)| !self.view(*chart).is_settled(&cell.sides));
        (self.resisting, self.last_success) = (resisting, if has_zeros { self.work } else { self.last_success });
    }

    /// A box around all that is neither certified nor settled, if anything is.
    pub fn unresolved(&self, budget: &Budget) -> Result<Option<Vec<Interval>>> {
        let mut hull = None;
        for cell in self.frontier.iter().chain(&self.resisting) {
            budget.spend(50 * self.cell.len())?;
            let image = self.image(cell);
            if meet(&image, self.cell) {
                widen(&mut hull, &image);
            }
        }
        Ok(hull)
    }

    /// Whether the candidate's equations have no other zero in a box.
    pub fn isolates(&self, candidate: &Candidate, other: &[Interval]) -> bool {
        contains(&candidate.certificate.region, &self.charts[candidate.chart].0.to_local(other))
    }
}
