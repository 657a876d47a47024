//! The subdivision of one box at one precision: discard, narrow by Gauss and Seidel, certify, or split.

use super::newton::{Cell, Certificate, Combined, Linear, Model, Newton, Verdict};
use crate::budget::Budget;
use crate::error::Result;
use crate::number::dyadic::Dyadic;
use crate::number::enclosure::Arithmetic;
use crate::number::interval::Interval;
use crate::number::power_of_two;
use crate::subdivision::Subdivision;

/// Where a side is split: not in the middle, where zeros are often put.
const CUT: f64 = 0.4877;
/// The largest cell that is left is followed depth first for so many steps, so that no hard spot starves the rest.
const DIVE: usize = 64;
/// A side is small if it is so many bits shorter than the box's.
const SMALL: f64 = 16.0;

pub(super) type Sides = Vec<Interval<Dyadic>>;

/// Every zero of the box is in one of these.
#[derive(Default)]
pub(super) struct Findings {
    /// They may lie just outside the box, and come more than once.
    pub certified: Vec<Certificate>,
    /// This precision shows no more of them.
    pub resisting: Vec<Sides>,
    /// The function is defined and constant on each.
    pub flat: Vec<Sides>,
    /// Boxes around the cells for which no work was left.
    pub left: Vec<Sides>,
}

impl Findings {
    pub fn absorb(&mut self, other: Self) {
        self.certified.extend(other.certified);
        self.resisting.extend(other.resisting);
        self.flat.extend(other.flat);
        self.left.extend(other.left);
    }
}

enum Outcome<R> {
    Done,
    Resists,
    Flat,
    Narrowed,
    Split(usize, R),
}

struct Explorer<'a, A: Arithmetic, M> {
    newton: Newton<'a, A>,
    model: &'a mut M,
    /// The magnitude of each side of the whole box.
    whole: Vec<f64>,
    findings: Findings,
}

/// For a bounded box. It ends after so much work in all, or so much since the last zero.
pub(super) fn explore<A: Arithmetic>(
    model: &mut impl Model<A>,
    cell: Cell<A>,
    [allowance, patience]: [usize; 2],
    at: A,
    budget: &Budget,
) -> Result<Findings> {
    let (n, before) = (cell.len(), budget.spent());
    let whole: Vec<f64> = cell.iter().map(|side| A::magnitude(&at.width(side))).collect();
    let widest = whole.iter().copied().fold(f64::MIN, f64::max);
    let floor = if widest < -1e9 { 0.0 } else { widest.min(0.0) } - 4.0 * at.bits() as f64;
    let newton = Newton { at, floor: if at.bits() <= 53 { floor.max(-1060.0) } else { floor }, budget };
    let mut explorer = Explorer { newton, model, whole, findings: Findings::default() };
    let (bytes, mut last_success) = (100 + n * (100 + at.bits() as usize / 4), before);
    let cell_bytes = 16 + n * (size_of::<A::Real>() + at.bits() as usize / 8) * 2;
    let mut cells = Subdivision::by_dives(DIVE, [cell], budget).holding(cell_bytes);
    // However little work is allowed, there is one dive.
    for count in 0.. {
        let is_spent = budget.spent() - before >= allowance || budget.spent() - last_success >= patience;
        let Some(mut cell) = (if is_spent && count >= DIVE { None } else { cells.next()? }) else { break };
        let zeros = explorer.findings.certified.len();
        match explorer.step(&mut cell)? {
            Outcome::Done if explorer.findings.certified.len() > zeros => last_success = budget.spent(),
            Outcome::Done => {}
            Outcome::Narrowed => cells.split([cell]),
            Outcome::Split(axis, cut) => {
                let mut upper = cell.clone();
                (upper[axis].lo, cell[axis].hi) = (cut.clone(), cut);
                cells.split([cell, upper]);
            }
            kept => {
                budget.keep(bytes).and_then(|()| budget.spend(3000 * n))?;
                let Findings { flat, resisting, .. } = &mut explorer.findings;
                if matches!(kept, Outcome::Flat) { flat } else { resisting }
                    .push(cell.iter().map(A::lengthened).collect());
            }
        }
    }
    let mut findings = explorer.findings;
    findings.left = super::clusters::few::<A>(cells.into_rest(), budget)?;
    Ok(findings)
}

impl<A: Arithmetic, M: Model<A>> Explorer<'_, A, M> {
    fn step(&mut self, cell: &mut Cell<A>) -> Result<Outcome<A::Real>> {
        let (Newton { at, budget, .. }, n) = (self.newton, cell.len());
        budget.spend(100 + 4 * n * at.cost())?;
        let verdict = self.model.judge(cell)?;
        if verdict == Verdict::Empty {
            return Ok(Outcome::Done);
        }
        let Some(linear) = self.model.linearise(cell, true)? else {
            let open = (0..n).filter(|&v| verdict != Verdict::Drowned && !self.is_fine(&cell[v]));
            let part = |&v: &usize| self.newton.span(&cell[v]) - self.whole[v];
            return Ok(open
                .max_by(|a, b| part(a).total_cmp(&part(b)))
                .map_or(Outcome::Resists, |v| Outcome::Split(v, self.shortest_cut(&cell[v]))));
        };
        let (m, offsets) = (linear.values.len(), linear.offsets(cell, at));
        budget.spend(600 + (20 + 10 * m * n) * at.cost())?;
        if (0..m).any(|i| !A::holds_zero(&at.add(&linear.values[i], &linear.change(i, &offsets, None, at)))) {
            return Ok(Outcome::Done);
        }
        let is_flat = linear.slopes.iter().all(|slope| A::sign(slope).is_some_and(|sign| sign.is_eq()));
        if is_flat && verdict == Verdict::Open(true) && cell.iter().any(|side| side.lo < side.hi) {
            return Ok(Outcome::Flat);
        }
        let combined = self.newton.combine(&linear, cell)?;
        let Some(gains) = self.narrow(&combined, cell) else { return Ok(Outcome::Done) };
        // A combination has drowned when it changes less over the cell than its value is uncertain.
        let has_drowned = |i: usize| {
            let value = &combined.linear.values[i];
            A::holds_zero(value) && at.width(&combined.linear.change(i, &offsets, None, at)) <= at.width(value)
        };

        let is_lost = verdict == Verdict::Drowned || (0..m).all(has_drowned);
        let are_rest_lost = (0..m).all(|i| combined.pivots.contains(&Some(i)) || has_drowned(i));
        let is_spent = |v: usize| match combined.pivots[v] {
            _ if is_lost || self.is_fine(&cell[v]) => true,
            Some(i) => has_drowned(i),
            None => are_rest_lost && self.newton.span(&cell[v]) < self.whole[v] - SMALL,
        };
        // Nor does it pay to split a side that moves each combination less than noise and the spent sides blur it.
        let blur = Vec::from_iter((0..n).map(|v| if is_spent(v) { offsets[v].clone() } else { A::number(0.0) }));
        let blurs = (0..m).map(|i| at.add(&combined.linear.values[i], &combined.linear.change(i, &blur, None, at)));
        let blurs = Vec::from_iter(blurs.map(|rest| A::is_bounded(&rest).then(|| self.newton.span(&rest))));
        let moves = |v: usize, i: usize| {
            blurs[i].is_none_or(|blur| self.newton.span(&at.mul(&combined.linear.row(i)[v], &offsets[v])) > blur - 1.0)
        };
        let open = Vec::from_iter((0..n).filter(|&v| !is_spent(v) && (0..m).any(|i| moves(v, i))));
        let axis = self.steepest(&linear, cell, &open);
        let is_converging = axis.is_none() || open.iter().all(|&v| gains[v] > 1.5);
        if is_converging && let Some(certificate) = self.newton.certify(self.model, cell)? {
            budget.keep(400 + n * (400 + at.bits() as usize))?;
            budget.spend(3000 * n)?;
            self.findings.certified.push(certificate);
            return Ok(Outcome::Done);
        }
        Ok(match axis {
            Some(_) if open.iter().map(|&v| gains[v]).sum::<f64>() > 1.0 => Outcome::Narrowed,
            Some(axis) => Outcome::Split(axis, at.partway(&cell[axis], CUT)),
            None => Outcome::Resists,
        })
    }

    /// A short number near the middle. A cut right on a pole leaves cells on which a quotient has a sign.
    fn shortest_cut(&self, side: &Interval<A::Real>) -> A::Real {
        let at = self.newton.at;
        let [lo, hi] = [0.3, 0.7].map(|part| A::long(&at.partway(side, part)));
        if lo < hi { at.rounded(&lo.simplest_below(&hi), false) } else { at.partway(side, 0.5) }
    }

    fn is_fine(&self, side: &Interval<A::Real>) -> bool {
        self.newton.span(side) <= self.newton.grain(side)
    }

    /// One sweep of Gauss and Seidel. Gives the bits that each side has gained, or `None` if no zero is left.
    fn narrow(&self, Combined { linear, pivots }: &Combined<A>, cell: &mut Cell<A>) -> Option<Vec<f64>> {
        let (at, mut offsets) = (self.newton.at, linear.offsets(cell, self.newton.at));
        let mut gains = vec![0.0; cell.len()];
        for (v, &pivot) in pivots.iter().enumerate() {
            let Some(i) = pivot.filter(|&i| !A::holds_zero(&linear.row(i)[v])) else { continue };
            let rest = at.add(&linear.values[i], &linear.change(i, &offsets, Some(v), at));
            let side = A::meet(cell[v].clone(), at.sub(&linear.centre[v], &at.div(&rest, &linear.row(i)[v])));
            if side.lo > side.hi {
                return None;
            }
            gains[v] = self.newton.span(&cell[v]) - self.newton.span(&side);
            (offsets[v], cell[v]) = (at.sub(&side, &linear.centre[v]), side);
        }
        let may_vanish = |i: usize| A::holds_zero(&at.add(&linear.values[i], &linear.change(i, &offsets, None, at)));
        (0..linear.values.len()).all(may_vanish).then_some(gains)
    }

    /// The side that has the greatest share in the equations' changes, if any has one. An unbounded slope says nothing
    /// of where to split, so in its equation the sides count by their part of the whole box.
    fn steepest(&self, linear: &Linear<A>, cell: &Cell<A>, open: &[usize]) -> Option<usize> {
        let mut shares = vec![0.0; cell.len()];
        for row in linear.slopes.chunks(cell.len()) {
            let is_bounded = row.iter().all(A::is_bounded);
            let smear = |v: usize| {
                let slope = if is_bounded { A::magnitude(&A::size(&row[v])) } else { -self.whole[v] };
                A::sign_of(&A::size(&row[v])).is_ne().then(|| slope + self.newton.span(&cell[v]))
            };
            let most = open.iter().filter_map(|&v| smear(v)).fold(f64::MIN, f64::max);
            for &v in open {
                let Some(below) = smear(v).map(|own| (own - most).max(-1000.0)) else { continue };
                shares[v] += power_of_two(below.floor() as i64) * (1.0 + below - below.floor());
            }
        }
        open.iter().copied().filter(|&v| shares[v] > 0.0).max_by(|&a, &b| shares[a].total_cmp(&shares[b]))
    }
}
