//! The error bounds of the fields, charts and fibres, against exact arithmetic; and which rung a curve ends on.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive, Zero};

use super::field::expression::Expressions;
use super::field::polynomial::Polynomials;
use super::field::{Field, centre};
use super::regular::chart::Chart;
use super::regular::trace;
use super::sweep::fibre::Sections;
use super::tolerance::Tolerance;
use crate::budget::Budget;
use crate::function::expression::graph::Graph;
use crate::number::dyadic::Dyadic;
use crate::number::interval::Interval;
use crate::number::power_of_two;
use crate::number::rational::Rational;
use crate::poly::multi::Multi;
use crate::testing::{Random, encloses, exact, exact_dyadic, seeded};

pub(super) fn value(p: &Multi, point: &[BigRational]) -> BigRational {
    let term = |(power, a): &(crate::poly::multi::Power, BigInt)| {
        power.factors().fold(BigRational::from(a.clone()), |term, (v, e)| term * point[v].pow(e as i32))
    };
    p.terms().iter().map(term).sum()
}

fn exactly(point: &[f64]) -> Vec<BigRational> {
    point.iter().map(|&x| exact(x)).collect()
}

/// A polynomial that vanishes at a point to this order, so that its terms cancel there.
fn vanishing(random: &mut Random, point: &[Rational], order: usize, budget: &Budget) -> Multi {
    let (n, bits) = (point.len(), 1 + random.below(70) as u64);
    (0..order).fold(random.multi(n, 1, bits), |p, _| {
        let term = |sum: Multi, v: usize| {
            sum.add_scaled(&random.integer(8), &Multi::difference(v, &point[v], n), budget).unwrap()
        };
        p.mul(&(0..n).fold(Multi::constant(0.into(), n), term), budget).unwrap()
    })
}

/// The power of two by which a field scales its first function.
fn scale_of(field: &mut dyn Field, p: &Multi, point: &[f64]) -> BigRational {
    let ratio = exact(field.precise(0, point).unwrap().hi) / value(p, &exactly(point));
    let order = ratio.numer().bits() as i32 - ratio.denom().bits() as i32;
    let rest = (ratio * exact(2.0).pow(-order)).to_f64().unwrap();
    exact(2.0).pow(order + rest.log2().round() as i32)
}

#[test]
fn fields_enclose_exact_values_and_gradients() {
    seeded(150, |random| {
        let (budget, n, size) = (&Budget::unlimited(), 2 + random.below(2), power_of_two(random.between(-30, 30)));
        let middle = Vec::from_iter((0..n).map(|_| size * random.uniform()));
        let order = 1 + random.below(6 - n);
        let p = vanishing(random, &Vec::from_iter(middle.iter().map(|&x| x.into())), order, budget);
        let reach = size * [1.0, 0.01][random.below(2)];
        let whole = Vec::from_iter(middle.iter().map(|x| Interval::new(x - reach, x + 1.3 * reach)));
        let (equations, mut graph) = (vec![p.clone(); n - 1], Graph::default());
        let nodes = vec![graph.polynomial(&p.to_sparse(), budget).unwrap(); n - 1];
        let mut polynomials = Polynomials::new(&equations, &whole, budget).unwrap().unwrap();
        let mut expressions = Expressions::new(graph, &nodes, &[], budget).unwrap();
        for field in [&mut polynomials as &mut dyn Field, &mut expressions] {
            let scale = scale_of(field, &p, &Vec::from_iter(whole.iter().map(|side| side.hi)));
            let width = reach * power_of_two(-random.between(-30, 45).max(0));
            let mut cell =
                Vec::from_iter(middle.iter().map(|x| Interval::new(x - width * random.uniform().abs(), x + width)));
            let fixed = Some(random.below(2 * n)).filter(|&v| v < n).inspect(|&v| cell[v].lo = cell[v].hi);
            let jet = field.enclose(0, &cell, fixed).unwrap();
            assert!(encloses(jet.value, &(value(&p, &exactly(&centre(&cell))) * &scale)));
            for _ in 0..2 {
                let point = Vec::from_iter(cell.iter().map(|side| [side.lo, side.hi][random.below(2)]));
                let wanted = value(&p, &exactly(&point)) * &scale;
                let found = [jet.range, field.estimate(0, &point).unwrap().0, field.precise(0, &point).unwrap()];
                assert!(found.iter().all(|&found| encloses(found, &wanted)), "{found:?}");
                for (v, &slope) in jet.gradient.iter().enumerate() {
                    assert!(encloses(slope, &(value(&p.derivative(v, budget).unwrap(), &exactly(&point)) * &scale)));
                }
            }
        }
    });
}

#[test]
fn a_chart_encloses_a_planted_zero_and_its_slopes() {
    let mut charts = 0;
    seeded(200, |random| {
        let (budget, n) = (&Budget::unlimited(), 2 + random.below(2));
        let axis = random.below(n);
        let thirds = |v: usize| (random.between(-90, 90), if v == axis { 64 } else { 63 });
        let fractions = Vec::from_iter((0..n).map(thirds));
        let zero = Vec::from_iter(fractions.iter().map(|&(a, b)| Rational::new(a.into(), b.into(), budget).unwrap()));
        let wanted = Vec::from_iter(fractions.iter().map(|&(a, b)| BigRational::new(a.into(), b.into())));
        let equations = Vec::from_iter((1..n).map(|_| vanishing(random, &zero, 1, budget)));
        let width = power_of_two(-random.between(2, 12));
        let mut point = Vec::from_iter(fractions.iter().map(|&(a, b)| a as f64 / f64::from(b)));
        let cell = Vec::from_iter(point.iter().map(|x| Interval::new(x - width, x + width)));
        let field = &mut Polynomials::new(&equations, &cell, budget).unwrap().unwrap();
        let jets = Vec::from_iter((0..n - 1).map(|k| field.enclose(k, &cell, None).unwrap()));
        let Some(chart) = Chart::new(&jets, &cell, axis) else { return };
        charts += 1;
        (0..n).filter(|&v| v != axis).for_each(|v| point[v] += width * random.uniform());
        let values = Vec::from_iter((0..n - 1).map(|k| field.precise(k, &point).unwrap()));
        let (spot, is_sharp) = chart.polish(field, point[..].into(), &cell, Tolerance::new(Some(1.0), &cell)).unwrap();
        assert!(is_sharp && spot.near.iter().all(|side| side.width() < 1e-12));
        for near in [chart.step(&point, &values), spot.near] {
            assert!(near.iter().zip(&wanted).all(|(&side, x)| encloses(side, x)));
        }
        let slope = |k: usize, v: usize| value(&equations[k].derivative(v % n, budget).unwrap(), &wanted);
        let tangent = |v: usize| match n {
            2 => slope(0, v + 1) * exact([1.0, -1.0][v]),
            _ => slope(0, v + 1) * slope(1, v + 2) - slope(0, v + 2) * slope(1, v + 1),
        };
        assert!(
            chart.slopes(&jets).iter().enumerate().all(|(v, &slope)| encloses(slope, &(tangent(v) / tangent(axis))))
        );
    });
    assert!(charts > 0);
}

#[test]
fn the_intervals_of_a_fibre_hold_a_change_of_sign_for_every_x_of_its_range() {
    let mut proven = 0;
    seeded(300, |random| {
        let (budget, point) = (&Budget::unlimited(), [random.uniform(), random.uniform()]);
        let order = 1 + random.below(3);
        let p = vanishing(random, &point.map(Rational::from), order, budget);
        let lo = &Dyadic::from(point[0]) + &Dyadic::new(random.integer(60), -60 - random.between(20, 70));
        let hi = &lo + &Dyadic::power_of_two(-random.between(40, 120));
        let (sections, whole) = (Sections::new(&p, 1, budget).unwrap(), [Interval::new(-2.0, 2.0); 2]);
        let guess = [(point[1] + 1e-7, whole[1])].into_iter();
        for found in sections.near((&lo, &hi), guess, Tolerance::new(None, &whole), budget).unwrap().unwrap_or_default()
        {
            proven += 1;
            for x in [&lo, &hi] {
                let [below, above] = [found.near.lo, found.near.hi].map(|y| value(&p, &[exact_dyadic(x), exact(y)]));
                assert!(!below.is_zero() && below.signum() == -above.signum());
            }
        }
    });
    assert!(proven > 0);
}

#[test]
fn ordinary_curves_are_proven_in_doubles() {
    seeded(12, |random| {
        let (budget, n) = (&Budget::unlimited(), 2 + random.below(3));
        let equations = Vec::from_iter((1..n).map(|_| random.multi(n, [10, 3, 2][n - 2], 30)));
        let cell = vec![Interval::new(-1.5, 2.0); n];
        let field = &mut Polynomials::new(&equations, &cell, budget).unwrap().unwrap();
        assert!(trace(field, &cell, (2_000_000_000, false), Tolerance::new(None, &cell), budget).unwrap().is_some());
    });
}
