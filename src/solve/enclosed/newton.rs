//! Interval Newton steps, in any arithmetic and for any source of enclosures.
//!
//! On a box `X` with a point `c`, a continuous function lies in `f(c) + J·(X − c)`, where `J` holds its derivatives
//! almost everywhere. **Theorem** (Krawczyk): if `c − Y·f(c) + (I − Y·J)(X − c)` lies inside `X` for some matrix `Y`,
//! then `X` holds exactly one zero, and every matrix of `J` is regular.

use std::cmp::Ordering;

use crate::budget::Budget;
use crate::error::Result;
use crate::number::dyadic::Dyadic;
use crate::number::enclosure::{Arithmetic, Elementary, Range};
use crate::number::interval::Interval;

pub(crate) type Cell<A> = Vec<Range<A>>;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Verdict {
    /// Proven: the cell holds no zero.
    Empty,
    /// With whether the function is proven to be defined on all of it.
    Open(bool),
    /// A smaller cell would show no more.
    Drowned,
}

pub(super) struct Linear<A: Arithmetic> {
    pub centre: Cell<A>,
    pub values: Vec<Range<A>>,
    /// The gradient of each equation in turn.
    pub slopes: Vec<Range<A>>,
}

/// What bounds the equations on a cell.
pub(super) trait Model<A: Arithmetic> {
    fn judge(&mut self, cell: &[Range<A>]) -> Result<Verdict>;

    /// `None` unless they are proven continuous there. If `is_judged`, the last call was `judge` on this cell.
    fn linearise(&mut self, cell: &[Range<A>], is_judged: bool) -> Result<Option<Linear<A>>>;

    /// Cuts off the part of a box in which it may not be asked.
    fn confine(&self, _cell: &mut [Range<A>]) {}
}

/// Combinations of the equations whose Jacobian is nearly the identity.
pub(super) struct Combined<A: Arithmetic> {
    pub linear: Linear<A>,
    /// For each variable, the row that is left with it alone. It combines only such rows.
    pub pivots: Vec<Option<usize>>,
}

/// Some equations have exactly one zero in the region, and it lies in the enclosure.
#[derive(Clone, Debug)]
pub(super) struct Certificate {
    pub rows: Vec<usize>,
    pub region: Vec<Interval<Dyadic>>,
    pub enclosure: Vec<Interval<Dyadic>>,
}

#[derive(Clone, Copy)]
pub(super) struct Newton<'a, A> {
    pub at: A,
    /// The magnitude below which no side is split, even at the origin.
    pub floor: f64,
    pub budget: &'a Budget<'a>,
}

impl<A: Arithmetic> Linear<A> {
    pub fn offsets(&self, cell: &[Range<A>], at: A) -> Cell<A> {
        cell.iter().zip(&self.centre).map(|(side, x)| at.sub(side, x)).collect()
    }

    pub fn row(&self, i: usize) -> &[Range<A>] {
        &self.slopes[i * self.centre.len()..][..self.centre.len()]
    }

    /// How much equation `i` changes over these offsets, but for one variable.
    pub fn change(&self, i: usize, offsets: &[Range<A>], except: Option<usize>, at: A) -> Range<A> {
        let terms = self.row(i).iter().zip(offsets).enumerate().filter(|(v, _)| Some(*v) != except);
        terms.fold(A::number(0.0), |sum, (_, (slope, offset))| at.add(&sum, &at.mul(slope, offset)))
    }
}

impl<A: Arithmetic> Newton<'_, A> {
    /// The magnitude of the least width that this side can usefully have.
    pub fn grain(self, side: &Range<A>) -> f64 {
        (A::magnitude(&A::size(side)) - self.at.bits() as f64 + 4.0).max(self.floor)
    }

    pub fn span(self, side: &Range<A>) -> f64 {
        A::magnitude(&self.at.width(side))
    }

    /// Gauss and Jordan's elimination on the middle of the Jacobian, with full pivoting relative to the sides and to
    /// each equation's change. Any matrix keeps every zero, so its rounding does not matter.
    pub fn combine(self, linear: &Linear<A>, cell: &[Range<A>]) -> Result<Combined<A>> {
        let (at, n, m) = (self.at, cell.len(), linear.values.len());
        let _memory = self.budget.charge_each(m * (2 * n + m), size_of::<Range<A>>() + at.bits() as usize / 4)?;
        self.budget.spend(700 + 20 * m * n * at.cost())?;
        let middle = |x: &Range<A>| match (A::is_finite(&x.lo), A::is_finite(&x.hi)) {
            (true, true) => at.partway(x, 0.5),
            (true, false) => x.lo.clone(),
            (false, true) => x.hi.clone(),
            (false, false) => A::real(0.0),
        };
        let unit = |i: usize| (0..m).map(move |k| A::real(if k == i { 1.0 } else { 0.0 }));
        let mut rows: Vec<Vec<A::Real>> =
            (0..m).map(|i| linear.row(i).iter().map(middle).chain(unit(i)).collect()).collect();
        let spans: Vec<f64> = cell.iter().map(|side| self.span(side).max(self.grain(side))).collect();
        let change =
            |i: usize| (0..n).map(|v| A::magnitude(&A::size(&linear.row(i)[v])) + spans[v]).fold(f64::MIN, f64::max);
        let (mut scales, mut pivots) = (Vec::from_iter((0..m).map(|i| Some(change(i)))), vec![None; n]);
        for _ in 0..n {
            self.budget.spend(m * (n + m) * at.cost())?;
            let open = (0..m).flat_map(|i| (0..n).map(move |v| (i, v))).filter(|&(_, v)| pivots[v].is_none());
            let usable = open.filter(|&(i, v)| A::sign_of(&rows[i][v]).is_ne() && A::is_finite(&rows[i][v]));
            let scored = usable.filter_map(|(i, v)| Some((A::magnitude(&rows[i][v]) + spans[v] - scales[i]?, i, v)));
            let Some((_, p, v)) = scored.max_by(|a, b| a.0.total_cmp(&b.0)) else { break };
            (pivots[v], scales[p]) = (Some(p), None);
            // Rounding toward zero keeps every number finite.
            let tame = |x: [A::Real; 2]| x.into_iter().find(A::is_finite).expect("one direction is finite");
            let over = |x: &A::Real| tame([false, true].map(|up| at.quotient(x, &rows[p][v], up)));
            let pivot: Vec<A::Real> = rows[p].iter().map(over).collect();
            for (i, row) in rows.iter_mut().enumerate().filter(|(i, row)| *i != p && A::sign_of(&row[v]).is_ne()) {
                let factor = A::negative(&row[v]);
                for (x, y) in row.iter_mut().zip(&pivot).filter(|(_, y)| A::sign_of(y).is_ne()) {
                    let step = at.product(&factor, y, A::sign_of(&factor) != A::sign_of(y));
                    *x = at.sum(x, &step, A::sign_of(&step).is_lt());
                }
                scales[i] = scales[i].map(|scale| scale.max(A::magnitude(&factor) + spans[v]));
            }
            rows[p] = pivot;
        }
        let (mut values, mut slopes) = (vec![A::number(0.0); m], vec![A::number(0.0); m * n]);
        for ((row, value), slopes) in rows.iter().zip(&mut values).zip(slopes.chunks_mut(n)) {
            self.budget.spend(2 * m * n * at.cost())?;
            for (k, y) in row[n..].iter().enumerate().filter(|(_, y)| A::sign_of(y).is_ne()) {
                let y = A::point(y);
                *value = at.add(value, &at.mul(&y, &linear.values[k]));
                slopes.iter_mut().zip(linear.row(k)).for_each(|(sum, slope)| *sum = at.add(sum, &at.mul(&y, slope)));
            }
        }
        Ok(Combined { linear: Linear { centre: linear.centre.clone(), values, slopes }, pivots })
    }

    /// Krawczyk's image of a box, and the equations that it is of.
    fn image(
        self,
        model: &mut impl Model<A>,
        cell: &[Range<A>],
        rows: Option<&[usize]>,
    ) -> Result<Option<(Cell<A>, Vec<usize>)>> {
        let (at, Some(mut linear)) = (self.at, model.linearise(cell, false)?) else { return Ok(None) };
        if let Some(rows) = rows.filter(|rows| rows.len() < linear.values.len()) {
            linear.slopes = rows.iter().flat_map(|&i| linear.row(i)).cloned().collect();
            linear.values = rows.iter().map(|&i| linear.values[i].clone()).collect();
        }
        let Combined { linear, pivots } = self.combine(&linear, cell)?;
        let Some(mut pivots) = pivots.into_iter().collect::<Option<Vec<usize>>>() else { return Ok(None) };
        let offsets = linear.offsets(cell, at);
        let side = |(v, &i): (usize, &usize)| {
            let own = at.mul(&at.plus(&linear.row(i)[v], -1.0), &offsets[v]);
            let step = at.add(&at.add(&linear.values[i], &own), &linear.change(i, &offsets, Some(v), at));
            at.sub(&linear.centre[v], &step)
        };
        let image = pivots.iter().enumerate().map(side).collect();
        pivots.sort_unstable();
        Ok(Some((image, pivots)))
    }

    /// Shrinks a box around the zero of these equations that it holds, for as long as that pays.
    pub fn tighten(self, model: &mut impl Model<A>, enclosure: &mut Cell<A>, rows: &[usize]) -> Result<()> {
        let least = -1100.0 - 2.0 * self.at.bits() as f64;
        for _ in 0..4 * self.at.bits() {
            let Some((image, _)) = self.image(model, enclosure, Some(rows))? else { break };
            let mut gains = false;
            for (side, image) in enclosure.iter_mut().zip(image) {
                let (before, narrowed) = (self.span(side), A::meet(side.clone(), image));
                // Only a false statement about a black box can leave nothing.
                if narrowed.lo <= narrowed.hi {
                    *side = narrowed;
                }
                let last_bits = A::magnitude(&A::size(side)) - self.at.bits() as f64 + 2.0;
                gains |= self.span(side) < before - 0.25 && self.span(side) > last_bits.max(least);
            }
            if !gains {
                break;
            }
        }
        Ok(())
    }

    /// Proves that a box around the cell holds exactly one zero of as many equations as there are variables. It may lie
    /// beside the cell.
    pub fn certify(self, model: &mut impl Model<A>, cell: &[Range<A>]) -> Result<Option<Certificate>> {
        let (at, mut core) = (self.at, cell.to_vec());
        for _ in 0..3 {
            let inflated = |side: &Range<A>| {
                let margin =
                    at.rounded(&Dyadic::power_of_two((self.span(side) - 2.0).max(self.grain(side)) as i64), true);
                at.add(side, &Interval { lo: A::negative(&margin), hi: margin })
            };
            let mut region: Cell<A> = core.iter().map(inflated).collect();
            model.confine(&mut region);
            if !region.iter().all(A::is_bounded) {
                break;
            }
            let Some((mut image, rows)) = self.image(model, &region, None)? else { break };
            // An image that is clearly smaller also promises that tightening will converge.
            let is_inside = |(image, side): (&Range<A>, &Range<A>)| {
                side.lo < image.lo && image.hi < side.hi && self.span(image) < self.span(side) - 0.5
            };
            if image.iter().zip(&region).all(is_inside) {
                self.tighten(model, &mut image, &rows)?;
                let [region, enclosure] = [region, image].map(|sides| sides.iter().map(A::lengthened).collect());
                return Ok(Some(Certificate { rows, region, enclosure }));
            }
            if image.iter().zip(&region).all(|(image, side)| self.span(image) > self.span(side) + 3.0) {
                break;
            }
            let widened = |(side, image): (&Range<A>, Range<A>)| {
                let reach = at.times(&at.sub(&image, &image), 0.25);
                A::hull(side.clone(), at.add(&image, &reach))
            };
            core = cell.iter().zip(image).map(widened).collect();
            if !core.iter().all(A::is_bounded) {
                break;
            }
        }
        Ok(None)
    }
}

/// The sign of the determinant of every matrix with entries in these intervals, if elimination shows it.
pub(crate) fn orientation<A: Arithmetic>(
    mut matrix: Vec<Range<A>>,
    at: A,
    budget: &Budget,
) -> Result<Option<Ordering>> {
    let (n, mut sign) = (matrix.len().isqrt(), Ordering::Greater);
    for k in 0..n {
        budget.spend(2 * n * n * at.cost())?;
        let signed = (k..n).filter(|&i| !A::holds_zero(&matrix[i * n + k]));
        let size = |&i: &usize| A::magnitude(&A::abs(&matrix[i * n + k]).lo);
        let Some(best) = signed.max_by(|a, b| size(a).total_cmp(&size(b))) else { return Ok(None) };
        (k..n).for_each(|v| matrix.swap(k * n + v, best * n + v));
        if (best != k) != A::sign_of(&matrix[k * n + k].lo).is_lt() {
            sign = sign.reverse();
        }
        for i in k + 1..n {
            let factor = at.div(&matrix[i * n + k], &matrix[k * n + k]);
            for v in k + 1..n {
                matrix[i * n + v] = at.sub(&matrix[i * n + v], &at.mul(&factor, &matrix[k * n + v]));
            }
        }
    }
    Ok(Some(sign))
}
