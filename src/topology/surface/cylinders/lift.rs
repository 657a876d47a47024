//! The distinct real roots of monic polynomials over an exact point, and which of them are equal.
//!
//! Exact algebra is asked only for the degrees of gcds. With those, each question has two sides that more bits can
//! show.

use std::cell::RefCell;
use std::cmp::Ordering;
use std::rc::Rc;

use super::pair::{Base, Enclose, Pair, Stem, derivative, horner};
use super::simple;
use crate::budget::Budget;
use crate::error::Result;
use crate::number::dyadic::{Dyadic, Rounding};
use crate::number::ladder::with_more_bits;
use crate::number::scaled::Scaled;
use crate::number::wide::{Precision, Wide};

pub(super) const FIRST_BITS: u64 = 64;

/// A polynomial of a list, and the index of one of its distinct real roots.
pub(super) type Root = (usize, usize);

/// For sums of numbers that have so many bits.
pub(super) fn working<'a>(bits: u64, budget: &'a Budget<'a>) -> Result<Precision<'a>> {
    Precision::new(bits + 64, budget)
}

/// One polynomial over one point, which each method is given again.
#[derive(Debug)]
pub(super) struct Lift {
    /// With its derivative.
    own: Rc<Pair>,
    /// The degree of their gcd.
    pub repeated: usize,
    /// The best enclosures so far, their bits, and how many more the point needed.
    known: RefCell<(Vec<Wide>, u64, u64)>,
}

impl Lift {
    pub fn new(own: &Rc<Pair>, repeated: usize) -> Self {
        Self { own: own.clone(), repeated, known: RefCell::new((Vec::new(), 0, FIRST_BITS)) }
    }

    pub fn square_free(&self, base: &[Wide], at: Precision) -> Result<Option<Vec<Wide>>> {
        self.own.divided(&self.own.first, self.repeated, base, at)
    }

    /// Ascending and disjoint, with radii of at most `2^-bits`.
    pub fn roots(&self, base: Enclose, bits: u64, budget: &Budget) -> Result<Vec<Wide>> {
        let mut known = self.known.borrow_mut();
        if known.1 < bits {
            *known = with_more_bits(known.2, |extra| {
                let (bits, at) = (bits.max(extra / 2), working(bits + extra, budget)?);
                let Some(p) = self.square_free(&base(bits + extra)?, at)? else { return Ok(None) };
                Ok(simple::real_roots(&p, bits, at)?.map(|roots| (roots, bits, extra)))
            })?;
        }
        Ok(known.0.clone())
    }

    /// The point below, and then the root.
    pub fn point(&self, base: Enclose, index: usize, bits: u64, budget: &Budget) -> Result<Vec<Wide>> {
        let root = self.roots(base, bits, budget)?.swap_remove(index);
        base(bits).map(|below| below.into_iter().chain([root]).collect())
    }

    /// The residue of `p′/p` at a root.
    pub fn multiplicity(&self, base: Enclose, index: usize, budget: &Budget) -> Result<usize> {
        if self.repeated == 0 {
            return Ok(1);
        }
        with_more_bits(FIRST_BITS, |bits| {
            let (root, at) = (self.roots(base, bits, budget)?.swap_remove(index), working(2 * bits, budget)?);
            let below = base(2 * bits)?;
            let parts =
                self.own.divided(&self.own.second, self.repeated, &below, at)?.zip(self.square_free(&below, at)?);
            let Some((numerator, denominator)) = parts else { return Ok(None) };
            let residue =
                at.div(&horner(&numerator, &root, at)?, &horner(&derivative(&denominator, at)?, &root, at)?)?;
            let residue = residue.filter(|x| x.radius.cmp_magnitude(Scaled::new(0.25, 0)).is_lt());
            Ok(residue.map(|x| x.mid.to_f64(Rounding::Nearest).round() as usize))
        })
    }

    /// The sign of another polynomial at a root, if so many bits show it.
    pub fn sign_by(
        &self,
        base: Enclose,
        index: usize,
        other: &Stem,
        bits: u64,
        budget: &Budget,
    ) -> Result<Option<Ordering>> {
        let (point, at) = (self.point(base, index, bits, budget)?, working(bits, budget)?);
        let (root, below) = point.split_last().expect("a root");
        Ok(horner(&other.over(below, at)?, root, at)?.sign())
    }

    /// The sign of the second of a pair at a root of the first, where their gcd has at least this degree.
    ///
    /// If it vanishes, the root has a lower multiplicity once the gcd is divided out, and a derivative shows that.
    pub fn sign(&self, base: Base, index: usize, (pair, least): (&Pair, usize), budget: &Budget) -> Result<Ordering> {
        if let Some(sign) = self.sign_by(base.enclose, index, &pair.second, FIRST_BITS, budget)? {
            return Ok(sign);
        }
        let common = pair.common_degree(base, least, budget)?;
        let multiplicity = if common == 0 { 0 } else { self.multiplicity(base.enclose, index, budget)? };
        with_more_bits(FIRST_BITS, |bits| {
            let (root, at) = (self.roots(base.enclose, bits, budget)?.swap_remove(index), working(2 * bits, budget)?);
            let mut rest = pair.divided(&pair.first, common, &(base.enclose)(2 * bits)?, at)?.unwrap_or_default();
            for _ in 0..multiplicity.min(rest.len()) {
                if horner(&rest, &root, at)?.sign().is_some() {
                    return Ok(Some(Ordering::Equal));
                }
                rest = derivative(&rest, at)?;
            }
            self.sign_by(base.enclose, index, &pair.second, bits, budget)
        })
    }

    /// A number between each two roots.
    pub fn separators(&self, base: Enclose, budget: &Budget) -> Result<Vec<Dyadic>> {
        let between = |pair: &[Wide]| {
            let ([_, lo], [hi, _]) = (pair[0].bounds(), pair[1].bounds());
            let (middle, slack) = (lo.midpoint(&hi), (&hi - &lo).shifted(-3));
            (&middle - &slack).simplest_below(&(&middle + &slack))
        };
        Ok(self.roots(base, FIRST_BITS, budget)?.windows(2).map(between).collect())
    }

    /// Bits for a radius around the point, within which the polynomial vanishes at none of these levels.
    pub fn clearance(&self, base: Enclose, levels: &[Dyadic], budget: &Budget) -> Result<u64> {
        with_more_bits(FIRST_BITS / 4, |bits| {
            let wider = |x: Wide| Wide { radius: Scaled::new(2.0, -(bits as i64)), ..x };
            let (around, at) = (Vec::from_iter(base(bits)?.into_iter().map(wider)), working(bits, budget)?);
            let p = self.own.first.over(&around, at)?;
            for level in levels {
                if horner(&p, &level.clone().into(), at)?.sign().is_none() {
                    return Ok(None);
                }
            }
            Ok(Some(bits))
        })
    }

    /// How many of some levels, none of which is a root, are below a root.
    pub fn slot(&self, base: Enclose, index: usize, levels: &[Dyadic], budget: &Budget) -> Result<usize> {
        with_more_bits(FIRST_BITS, |bits| {
            let [lo, hi] = self.roots(base, bits, budget)?[index].bounds();
            let below = levels.partition_point(|level| *level < lo);
            Ok(levels.get(below).is_none_or(|level| hi < *level).then_some(below))
        })
    }
}

/// Some roots in their order, with equal ones together and by their polynomials. With a root, the list has each that is
/// equal to it. `pair` gives two polynomials that may have a common root, and the least degree of their gcd.
pub(super) fn merged(
    lifts: &[Lift],
    roots: &[Root],
    base: Base,
    pair: impl Fn(usize, usize) -> Option<(Rc<Pair>, usize)>,
    budget: &Budget,
) -> Result<Vec<Vec<Root>>> {
    with_more_bits(FIRST_BITS, |bits| {
        let bounds = |&(k, index): &Root| Ok((lifts[k].roots(base.enclose, bits, budget)?[index].bounds(), (k, index)));
        let mut sorted: Vec<([Dyadic; 2], Root)> = roots.iter().map(bounds).collect::<Result<_>>()?;
        sorted.sort();
        let (mut groups, mut reached) = (Vec::<Vec<Root>>::new(), None);
        for ([lo, hi], root) in sorted {
            match groups.last_mut().filter(|_| reached.as_ref().is_some_and(|reached| lo <= *reached)) {
                Some(group) => group.push(root),
                None => groups.push(vec![root]),
            }
            reached = reached.max(Some(hi));
        }
        groups.iter_mut().for_each(|group| group.sort_unstable());
        if groups.iter().any(|group| group.windows(2).any(|pair| pair[0].0 == pair[1].0)) {
            return Ok(None);
        }
        for group in &groups {
            let (first, index) = group[0];
            for &(other, _) in &group[1..] {
                let Some((pair, least)) = pair(first, other) else { return Ok(None) };
                if lifts[first].sign(base, index, (&pair, least), budget)?.is_ne() {
                    return Ok(None);
                }
            }
        }
        Ok(Some(groups))
    })
}
