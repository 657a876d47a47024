//! Second tries for a polynomial that the kernel declined, still without allocation: divide out rational roots exactly,
//! then take double-doubles, on charts that are moved so that the trouble is no longer at the end of a cell.

use super::deflate::{Fraction, Short};
use super::{Basis, Block, MAX_LENGTH, Plan, Scratch, precise, solve};

/// The roots found so far, ascending.
struct Found<'a> {
    roots: &'a mut [f64],
    multiplicities: &'a mut [i32],
    count: usize,
}

impl Found<'_> {
    /// Fails if two roots round to one double, because their order is then unknown.
    fn insert(&mut self, root: f64, multiplicity: i32) -> Option<()> {
        let mut at = self.count;
        while at > 0 && self.roots[at - 1] >= root {
            if self.roots[at - 1] == root {
                return None;
            }
            (self.roots[at], self.multiplicities[at]) = (self.roots[at - 1], self.multiplicities[at - 1]);
            at -= 1;
        }
        (self.roots[at], self.multiplicities[at]) = (root, multiplicity);
        self.count += 1;
        Some(())
    }
}

/// What is left of the polynomial, in the power basis.
struct Rest {
    degree: usize,
    heads: [f64; MAX_LENGTH],
    tails: [f64; MAX_LENGTH],
    exact: Option<Short>,
}

impl Rest {
    /// Divides by a root as often as it is one, and lists it. Returns whether it was one.
    fn remove(&mut self, root: Option<Fraction>, [lo, hi]: [f64; 2], found: &mut Found) -> Option<bool> {
        let (Some(exact), Some(root)) = (&mut self.exact, root) else { return Some(false) };
        let mut multiplicity = 0;
        loop {
            match exact.divide(root) {
                Some(true) => multiplicity += 1,
                // Overflow after a division would leave the multiplicity unknown.
                None if multiplicity > 0 => return None,
                _ => break,
            }
        }
        if multiplicity > 0 {
            self.degree = exact.degree;
            exact.split(&mut self.heads, &mut self.tails)?;
            if root.is_within(lo, hi) {
                found.insert(root.nearest(), multiplicity)?;
            }
        }
        Some(multiplicity > 0)
    }

    /// Newton's method on a derivative, of which a root of one higher multiplicity is a simple root.
    fn root_of_derivative(&self, order: usize, mut x: f64) -> f64 {
        let mut derived = self.heads;
        for level in 0..order {
            (level + 1..=self.degree).for_each(|k| derived[k] *= (k - level) as f64);
        }
        for _ in 0..3 {
            let horner = |(value, slope): (f64, f64), a: &f64| (value * x + a, slope * x + value);
            let (value, slope) = derived[order..=self.degree].iter().rev().fold((0.0, 0.0), horner);
            x -= if slope == 0.0 { 0.0 } else { value / slope };
        }
        x
    }

    fn remove_near(&mut self, x: f64, interval: [f64; 2], found: &mut Found) -> Option<bool> {
        if self.remove(Fraction::exactly(x), interval, found)? {
            return Some(true);
        }
        for order in (1..self.degree.min(6)).chain([0]) {
            if self.exact.is_some()
                && self.remove(Fraction::near(self.root_of_derivative(order, x)), interval, found)?
            {
                return Some(true);
            }
        }
        Some(false)
    }
}

/// The number of distinct roots in `[lo, hi]`, which are written with their multiplicities; or `None` to decline again.
/// The coefficients are finite and not all zero.
#[cold]
pub(crate) fn rescue(
    scratch: &mut Scratch,
    basis: Basis,
    a: &[f64],
    interval @ [lo, hi]: [f64; 2],
    roots: &mut [f64],
    multiplicities: &mut [i32],
) -> Option<usize> {
    let mut found = Found { roots, multiplicities, count: 0 };
    let mut rest = Rest { degree: 0, heads: [0.0; MAX_LENGTH], tails: [0.0; MAX_LENGTH], exact: None };
    if basis == Basis::Bezier {
        let exact = rest.exact.insert(Short::new(basis, a)?);
        exact.split(&mut rest.heads, &mut rest.tails)?;
        rest.degree = exact.degree;
    } else {
        let (first, last) = (a.iter().position(|&a| a != 0.0)?, a.iter().rposition(|&a| a != 0.0)?);
        if first > 0 && lo <= 0.0 && 0.0 <= hi {
            found.insert(0.0, first as i32)?;
        }
        rest.degree = last - first;
        rest.exact = Short::new(basis, &a[first..=last]);
        // As integers, huge and subnormal coefficients have ordinary sizes.
        if rest.exact.as_ref().and_then(|exact| exact.split(&mut rest.heads, &mut rest.tails)).is_none() {
            rest.heads[..=rest.degree].copy_from_slice(&a[first..=last]);
            rest.tails.fill(0.0);
        }
    }
    for point in [scratch.arena.trouble, lo, hi] {
        rest.remove(Fraction::exactly(point), interval, &mut found)?;
    }
    let charts = [Plan::widened(lo, hi), Some(Plan::half_lines(lo, hi))];
    let plain = Plan::new(Basis::Power, lo, hi);
    // Unless something has been divided out, the plain plan has just failed.
    let is_new = rest.degree < a.len() - 1 || rest.remove_near(scratch.arena.trouble, interval, &mut found)?;
    let tries = is_new.then_some((&plain, false)).into_iter().chain(charts.iter().flatten().map(|plan| (plan, true)));
    for (plan, is_precise) in tries {
        loop {
            let (degree, mut simple) = (rest.degree, [0.0; MAX_LENGTH]);
            let block = &Block { degree, coefficients: &rest.heads[..=degree], tails: &rest.tails[..=degree], plan };
            let count = match degree {
                0 => Some(0),
                _ if is_precise => precise::solve(scratch, block, &mut simple),
                _ => solve(scratch, block, &mut simple),
            };
            if let Some(count) = count {
                simple[..count].iter().try_for_each(|&root| found.insert(root, 1))?;
                return Some(found.count);
            }
            if !rest.remove_near(scratch.arena.trouble, interval, &mut found)? {
                break;
            }
        }
    }
    None
}
