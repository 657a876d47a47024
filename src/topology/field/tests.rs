//! The parts of an approximant's bounds that ordinary polynomials leave to the others.

use num_bigint::BigInt;
use num_rational::BigRational;

use super::lines::Lines;
use super::net::Net;
use super::polynomial::Approximant;
use crate::budget::Budget;
use crate::number::interval::Interval;
use crate::number::power_of_two;
use crate::poly::multi::Multi;
use crate::poly::support::Support;
use crate::testing::{encloses, exact, seeded};
use crate::topology::tests::value;

fn polynomial(terms: impl Iterator<Item = ([u32; 2], BigInt)>) -> Multi {
    Multi::collect(2, terms.map(|(power, a)| Ok((power.into_iter().collect(), a))), &Budget::unlimited()).unwrap()
}

/// At the corners of a box. The box of the approximant leaves the variables as they are.
fn check(p: &Multi, cell: [Interval; 2]) {
    let (budget, scale) = (&Budget::unlimited(), exact(0.5).pow(p.bits() as i32));
    let mut approximant = Approximant::new(p, &[Interval::new(-0.99, 0.99); 2], budget).unwrap().unwrap();
    let (jet, slopes, rest) = approximant.linearised(&cell, 2, budget).unwrap();
    for x in [cell[0].lo, cell[0].hi] {
        let (point, at) = ([x, cell[1].lo], |p: &Multi| value(p, &[exact(x), exact(cell[1].lo)]) * &scale);
        let found =
            [jet.range, approximant.estimate(&point, budget).unwrap().0, approximant.precise(&point, budget).unwrap()];
        let (wanted, linear) = (at(p), exact(slopes[0]) * (exact(x) - exact(cell[0].lo.midpoint(cell[0].hi))));
        assert!(found.iter().all(|&found| encloses(found, &wanted)) && encloses(rest, &(wanted - linear)));
        assert!(encloses(jet.gradient[0], &at(&p.derivative(0, budget).unwrap())));
    }
}

#[test]
fn coefficients_that_underflow_still_count() {
    let p = polynomial((0..16).map(|k| ([k, 0], 1.into())).chain([([0, 1], BigInt::from(1) << 1075)]));
    check(&p, [Interval::new(0.875, 0.9375), Interval::point(0.0)]);
}

#[test]
fn values_that_underflow_keep_their_slopes() {
    seeded(10, |random| {
        let p = polynomial([2, 3].into_iter().map(|k| ([k, 0], random.between(1, 999).into())));
        let radius = (1.5 + random.uniform()) * power_of_two(-530);
        check(&p, [Interval::new(-radius, radius), Interval::point(0.0)]);
    });
}

/// With positive coefficients, the upper bounds are taken at the upper end.
#[test]
fn a_net_pays_for_its_own_roundings() {
    let budget = &Budget::unlimited();
    seeded(40, |random| {
        let (degree, radius) = (3 + random.below(20), 0.8 + 0.2 * random.uniform());
        let shape = polynomial((0..=degree as u32).map(|k| ([k, 0], 1.into()))).to_sparse();
        let support = Support::new(2, shape.terms.iter().map(|term| &term.0), budget).unwrap();
        let (lines, terms) = (Lines::new(&support, 1), Vec::from_iter((0..=degree).map(|_| random.uniform().abs())));
        let of = |monomial: &[(u32, u32)]| terms[monomial.first().map_or(0, |factor| factor.1 as usize)];
        let blocks = lines.filled(support.monomials.iter().map(|monomial| of(monomial)));
        let mut net = Net::new(&support, &lines).unwrap();
        let (range, gradient) = net.enclose(blocks.as_flattened(), &[radius, 0.0], terms.iter().sum());
        let term = |k: usize| exact(terms[k]) * exact(radius).pow(k as i32);
        let slope: BigRational = (1..=degree).map(|k| term(k) * exact(k as f64)).sum();
        assert!(encloses(range, &(0..=degree).map(term).sum()) && encloses(gradient[0], &(slope / exact(radius))));
    });
}
