//! Each error bound of the decomposition against exact arithmetic.

use std::rc::Rc;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Signed, Zero};

use super::draw::quick_turn;
use super::fence::Fence;
use super::lift::{Lift, working};
use super::pair::{Base, Coefficient, Pair, Stem};
use super::simple::{quick_roots, real_roots};
use super::{FLATNESS, Factored, decompose};
use crate::budget::Budget;
use crate::number::ball::Ball;
use crate::number::dyadic::{Dyadic, Rounding};
use crate::number::interval::Interval;
use crate::number::lanes::VectorPath;
use crate::number::power_of_two;
use crate::number::scaled::Scaled;
use crate::number::wide::{Precision, Wide};
use crate::poly::multi::Multi;
use crate::testing::{Random, exact, exact_dyadic, seeded};
use crate::topology::surface::complex::Complex;
use crate::topology::surface::geometry::{Point, distance, minus, moved, unit};
use crate::topology::tolerance::Tolerance;
use crate::univariate::kernel::Scratch;

fn scratch() -> Scratch {
    Scratch::new(VectorPath::widest().1)
}

fn constant(a: i64) -> Multi {
    Multi::constant(a.into(), 3)
}

/// A positive multiple of a variable less a number.
fn less(variable: usize, x: f64) -> Multi {
    Multi::difference(variable, &x.into(), 3)
}

fn times(a: &Multi, b: &Multi) -> Multi {
    a.mul(b, &Budget::unlimited()).unwrap()
}

fn plus(a: Multi, b: Multi) -> Multi {
    a.add_scaled(&1.into(), &b, &Budget::unlimited()).unwrap()
}

fn value(p: &Multi, point: &[BigRational]) -> BigRational {
    let terms = p.terms().iter().map(|(power, a)| {
        power.factors().fold(BigRational::from(a.clone()), |term, (v, e)| term * point[v].pow(e as i32))
    });
    terms.sum()
}

/// A zero at a corner is the hardest for the bound: one Bernstein coefficient is nothing but rounding.
#[test]
fn no_patch_with_a_zero_is_clear() {
    let (budget, mut clear) = (Budget::unlimited(), 0);
    seeded(150, |random| {
        let (zero, degree) = ([(); 3].map(|()| random.uniform()), random.below(5));
        let simple = (0..3).map(|v| times(&less(v, zero[v]), &random.multi(3, degree, 20))).reduce(plus).unwrap();
        let p = if degree < 3 && random.below(2) == 0 { times(&simple, &simple) } else { simple };
        let mut fence = Fence::new(&p, &budget).unwrap();
        for _ in 0..20 {
            let (size, corner) = (power_of_two(-random.between(0, 54)), random.below(4));
            let mut patch =
                zero.map(|x| [0, 1, 2, 3].map(|k| if k == corner { x } else { x + size * random.uniform() }));
            patch[0] = [0, 1, 2, 3].map(|k| patch[0][k & 2 | corner & 1]);
            assert!(!fence.is_clear(patch).unwrap());
            // It also moves the origin, which later patches must survive.
            patch[2] = patch[2].map(|w| w + 64.0 * size);
            clear += usize::from(fence.is_clear(patch).unwrap());
        }
    });
    assert!(clear > 1500, "{clear}");
}

#[test]
fn no_patch_with_a_zero_is_clear_among_subnormal_values() {
    let budget = Budget::unlimited();
    seeded(60, |random| {
        let [a, b, c, d] = [(); 4].map(|()| (1.5 + random.uniform()) * power_of_two(-530));
        let p = plus(times(&less(0, a), &less(0, -b)), times(&less(1, c), &less(1, -d)));
        let patch = [[a, a, 2.0 * a, 2.0 * a], [c, 2.0 * c, c, 2.0 * c], [0.0; 4]];
        assert!(!Fence::new(&p, &budget).unwrap().is_clear(patch).unwrap());
    });
}

#[test]
fn no_patch_with_a_zero_inside_is_clear() {
    let budget = Budget::unlimited();
    seeded(300, |random| {
        // They are short, so that the point is exact.
        let mut short = || random.between(-64, 64) as f64 / 64.0;
        let mut patch = [(); 3].map(|()| short()).map(|x| [(); 4].map(|()| x + short() / 16.0));
        patch[0] = [0, 0, 2, 2].map(|k| patch[0][k]);
        let [s, t] = [(); 2].map(|()| short().abs());
        let zero = patch.map(|[a, b, c, d]| (1.0 - s) * (a + t * (b - a)) + s * (c + t * (d - c)));
        let squares = (0..3).map(|v| times(&less(v, zero[v]), &less(v, zero[v]))).reduce(plus).unwrap();
        let degree = random.below(4);
        let p = times(&squares, &random.multi(3, degree, 10));
        assert!(!Fence::new(&p, &budget).unwrap().is_clear(patch).unwrap());
    });
}

/// Ascending coefficients of at most 1, and the real roots. Some cluster, and some others are nearly real.
fn planted(random: &mut Random) -> (Vec<Dyadic>, Vec<f64>) {
    let (budget, mut roots) = (Budget::unlimited(), vec![random.uniform() * random.below(4) as f64]);
    for _ in 0..random.below(5) {
        let other = match random.below(6) {
            0 => roots[0] + power_of_two(-random.between(1, 50)),
            1 => random.uniform() * power_of_two(random.between(-300, 300)),
            _ => random.uniform(),
        };
        roots.push(other);
    }
    roots.sort_by(f64::total_cmp);
    roots.dedup();
    let mut p = roots.iter().fold(constant(1), |p, &x| times(&p, &less(0, x)));
    if random.below(3) == 0 {
        let (line, bits) = (less(0, random.uniform()), random.below(120));
        p = times(&p, &plus(times(&line, &line), Multi::constant(BigInt::from(1) << bits, 3)));
    }
    let shift = -(p.bits() as i64);
    (p.to_dense(&budget).unwrap().coefficients().iter().map(|a| Dyadic::new(a.clone(), shift)).collect(), roots)
}

/// With the true one at its rim.
fn blurred(a: &Dyadic, unit: i64, random: &mut Random) -> Wide {
    let step = Dyadic::new([-1, 1][random.below(2)].into(), unit);
    Wide { mid: a + &step, radius: Scaled::new(1.0, unit) }
}

#[test]
fn enclosed_coefficients_give_all_roots_or_none() {
    let (budget, mut answered) = (Budget::unlimited(), 0);
    seeded(400, |random| {
        let ((p, roots), bits, precision) = (planted(random), random.between(4, 100), random.between(20, 400));
        let p = Vec::from_iter(p.iter().map(|a| blurred(a, -precision, random)));
        let at = Precision::new(random.between(20, 400) as u64, &budget).unwrap();
        let Some(found) = real_roots(&p, bits as u64, at).unwrap() else { return };
        assert_eq!(found.len(), roots.len());
        for (x, root) in found.iter().zip(roots) {
            let radius = exact_dyadic(&x.radius.to_dyadic());
            assert!((exact_dyadic(&x.mid) - exact(root)).abs() <= radius && radius <= exact(power_of_two(-bits)));
        }
        answered += 1;
    });
    assert!(answered > 100, "{answered}");
}

#[test]
fn quick_roots_are_as_accurate_as_asked() {
    let (mut scratch, mut answered) = (scratch(), 0);
    seeded(1000, |random| {
        let ((p, roots), bits, precision) = (planted(random), random.between(50, 80), random.between(50, 130));
        let ball = |a: &Dyadic| {
            let [lo, hi] = blurred(a, a.top().max(-1200) - precision, random).bounds();
            Ball::between(&lo, &hi)
        };
        let p = Vec::from_iter(p.iter().map(ball));
        let Some(found) = quick_roots(&p, roots.len(), bits as u64, &mut scratch) else { return };
        for (x, root) in found.iter().zip(roots) {
            let error = exact(x.head) + exact(x.tail) - exact(root);
            assert!(error.abs() <= exact(power_of_two(-bits) * root.abs().max(1.0)));
        }
        answered += 1;
    });
    assert!(answered > 300, "{answered}");
}

/// Over `(1/3, 2)`, it has just these roots, times a leading coefficient. Its terms below a degree in `w` are random
/// elsewhere.
fn over_a_point(roots: &[i64], leading: i64, degree: usize, random: &mut Random) -> Rc<Stem> {
    let budget = Budget::unlimited();
    let mut p = roots.iter().fold(constant(leading), |p, &root| times(&p, &less(2, root as f64)));
    let (vanishing, mut power) = ([plus(times(&constant(3), &less(0, 0.0)), constant(-1)), less(1, 2.0)], constant(1));
    for _ in 0..degree {
        let width = random.below(3);
        let other = random.multi(2, width, 8).renamed(&[Some(0), Some(1), None], &budget).unwrap();
        p = plus(p, times(&times(&vanishing[random.below(2)], &other), &power));
        power = times(&power, &less(2, 0.0));
    }
    Stem::new(p, &budget).unwrap()
}

/// The degree of the second may be less, equal or greater, and may drop there, even to nothing.
#[test]
fn subresultants_give_gcds_multiplicities_and_signs_over_a_point() {
    let (budget, point) = (&Budget::unlimited(), [exact(1.0) / exact(3.0), exact(2.0)]);
    let at_point = |c: &Coefficient| value(&c.to_multi(budget).unwrap(), &point);
    let enclose = |bits: u64| {
        let [one, two, three] = [1, 2, 3].map(|a| Wide::from(&BigInt::from(a)));
        Ok(vec![working(bits, budget)?.div(&one, &three)?.unwrap(), two])
    };
    let base = Base { enclose: &enclose, vanishes: &|c| Ok(at_point(c).is_zero()) };
    seeded(100, |random| {
        let [own, others] =
            [1, 0].map(|least| Vec::from_iter((0..least + random.below(4)).map(|_| random.between(-1, 2))));
        let (leading, degree) = (random.between(-3, 3), random.below(6));
        let first = over_a_point(&own, 1, own.len(), random);
        let pair = Pair::new(&first, &over_a_point(&others, leading, degree, random));
        let second = |w: i64| others.iter().fold(leading, |product, root| product * (w - root));
        if pair.second.degree() > 0 {
            let resultant = own.iter().map(|&w| second(w) as f64).product::<f64>();
            assert_eq!(at_point(pair.resultant(budget).unwrap()).abs(), exact(resultant.abs()));
        }
        let count = |roots: &[i64], w: i64| roots.iter().filter(|&&root| root == w).count();
        let common = (-1..=2).map(|w| count(&own, w).min(if leading == 0 { usize::MAX } else { count(&others, w) }));
        assert_eq!(pair.common_degree(base, 0, budget).unwrap(), common.sum::<usize>());
        let slope = Pair::with_derivative(&first, 2, budget).unwrap();
        let lift = Lift::new(&slope, slope.common_degree(base, 0, budget).unwrap());
        let distinct = Vec::from_iter((-1..=2).filter(|w| own.contains(w)));
        assert_eq!(lift.roots(&enclose, 64, budget).unwrap().len(), distinct.len());
        for (index, w) in distinct.into_iter().enumerate() {
            assert_eq!(lift.multiplicity(&enclose, index, budget).unwrap(), count(&own, w));
            assert_eq!(lift.sign(base, index, (&pair, 0), budget).unwrap(), second(w).cmp(&0));
        }
    });
}

#[test]
fn a_quick_turn_is_that_of_the_true_points() {
    let (budget, mut answered) = (Budget::unlimited(), 0);
    seeded(2000, |random| {
        let (size, offset) = (-100 - random.between(0, 60) * random.between(0, 1), -100 - random.between(0, 70));
        let [start, step, aside] =
            [-100, size - 2, offset - 2].map(|unit| [(); 2].map(|()| Dyadic::new(random.integer(100), unit)));
        let points = [0.0, random.uniform(), random.uniform()]
            .map(|t| [0, 1].map(|v| &start[v] + &step[v].mul(&t.into(), &budget).unwrap()));
        let [a, b, c] = points;
        let points = [a, b, [0, 1].map(|v| &c[v] + &aside[v])];
        if let Some(answer) = quick_turn(points.each_ref().map(|x| x.each_ref().map(|x| x.to_f64(Rounding::Nearest)))) {
            let [a, b, c] = points.map(|x| x.map(|x| exact_dyadic(&x)));
            let area = (&b[0] - &a[0]) * (&c[1] - &a[1]) - (&b[1] - &a[1]) * (&c[0] - &a[0]);
            assert!(!area.is_zero() && answer == area.is_positive());
            answered += 1;
        }
    });
    assert!(answered > 800, "{answered}");
}

/// The points at a distance from a point, a line or a plane: that on which some coordinates are those of a centre.
struct Tube {
    axes: Vec<usize>,
    centre: Point,
    radius: f64,
}

impl Tube {
    fn any(random: &mut Random) -> Self {
        let (first, count) = (random.below(3), [1, 2, 3, 3][random.below(4)]);
        let (centre, radius) = ([(); 3].map(|()| random.between(-1, 1) as f64), random.between(0, 2) as f64);
        Self { axes: (first..first + count).map(|v| v % 3).collect(), centre, radius }
    }

    fn polynomial(&self) -> Multi {
        let squares = self.axes.iter().map(|&v| less(v, self.centre[v])).map(|line| times(&line, &line));
        squares.fold(constant(-(self.radius * self.radius) as i64), plus)
    }

    fn is_within(&self, x: Point, distance: f64) -> bool {
        let square: BigRational = self.axes.iter().map(|&v| (exact(x[v]) - exact(self.centre[v])).pow(2)).sum();
        let [least, most] = [-distance, distance].map(|step| (exact(self.radius) + exact(step)).max(exact(0.0)).pow(2));
        least <= square && square <= most
    }

    fn nearest(&self, x: Point) -> Point {
        let across = [0, 1, 2].map(|v| if self.axes.contains(&v) { x[v] - self.centre[v] } else { 0.0 });
        moved(minus(x, across), self.radius, unit(across))
    }
}

/// The triangles, edges and vertices, each with three corners, and with its error and that of the vertices.
fn simplices(complex: &Complex, accuracy: f64) -> Vec<([Point; 3], f64)> {
    let triangles = complex.triangles.iter().map(|triangle| (triangle.corners, triangle.error));
    let edges = complex.edges.iter().map(|edge| ([0, 1, 1].map(|k| edge.corners[k]), edge.error));
    let all = triangles.chain(edges).chain((0..complex.vertices.len() as u32).map(|v| ([v; 3], 0.0)));
    all.map(|(corners, error)| (complex.points(corners), error + accuracy)).collect()
}

#[test]
fn simplices_and_zeros_are_within_their_errors_of_each_other() {
    seeded(8, |random| {
        let (budget, tubes) = (&Budget::unlimited(), [Tube::any(random), Tube::any(random)]);
        let cell = [(); 3].map(|()| Interval::new(random.between(-2, 0) as f64, random.between(1, 2) as f64));
        let (tolerance, p) = (Tolerance::new(Some(0.15), &cell), times(&tubes[0].polynomial(), &tubes[1].polynomial()));
        let surface = Factored::new(&p, &cell, budget).unwrap();
        let complex = decompose(&surface, (tolerance, 1.0), &mut scratch(), budget).unwrap().unwrap();
        let accuracy = tolerance.accuracy(2.0);
        let all = simplices(&complex, accuracy);
        assert!(all.iter().all(|(_, error)| *error <= FLATNESS * tolerance.distance() + accuracy));
        for &([a, b, c], error) in all.iter().step_by(1 + all.len() / 500) {
            let side = moved(b, random.uniform().abs(), minus(c, b));
            let x = moved(side, random.uniform().powi(2), minus(a, side));
            assert!(tubes.iter().any(|tube| tube.is_within(x, error)));
        }
        for _ in 0..100 {
            let x = tubes[random.below(2)].nearest([(); 3].map(|()| 2.0 * random.uniform()));
            let is_outside = (0..3).any(|v| !cell[v].holds(x[v]));
            assert!(is_outside || all.iter().any(|&(corners, error)| distance(corners, x) <= error));
        }
    });
}

#[test]
fn a_singular_curve_has_the_error_of_its_sheets() {
    let (budget, cell) = (&Budget::unlimited(), [Interval::new(-2.0, 2.0); 3]);
    let sphere = Tube { axes: vec![0, 1, 2], centre: [0.0; 3], radius: 1.0 };
    let surface = Factored::new(&times(&sphere.polynomial(), &less(2, 0.0)), &cell, budget).unwrap();
    let limits = (Tolerance::new(Some(0.3), &cell), 1.0);
    let complex = decompose(&surface, limits, &mut scratch(), budget).unwrap().unwrap();
    assert!(!complex.edges.is_empty());
    for edge in &complex.edges {
        let [a, b] = complex.points(edge.corners);
        assert!(sphere.is_within(moved(a, 0.5, minus(b, a)), edge.error));
    }
}

#[test]
fn a_level_bare_curve_has_the_error_of_its_shadow() {
    let (budget, cell) = (&Budget::unlimited(), [Interval::new(-2.0, 2.0); 3]);
    let tube = Tube { axes: vec![0, 1], centre: [0.0; 3], radius: 1.0 };
    let p = plus(times(&tube.polynomial(), &tube.polynomial()), times(&less(2, 0.0), &less(2, 0.0)));
    let (surface, limits) = (Factored::new(&p, &cell, budget).unwrap(), (Tolerance::new(Some(0.1), &cell), 1.0));
    let complex = decompose(&surface, limits, &mut scratch(), budget).unwrap().unwrap();
    assert!(!complex.edges.is_empty());
    for edge in &complex.edges {
        let [a, b] = complex.points(edge.corners);
        assert!(tube.is_within(moved(a, 0.5, minus(b, a)), edge.error));
    }
}

/// The root `w = u` reaches the level at that distance from the origin.
#[test]
fn no_root_reaches_a_level_within_the_clearance() {
    let budget = &Budget::unlimited();
    let stem = Stem::new(plus(less(2, 0.0), times(&constant(-1), &less(0, 0.0))), budget).unwrap();
    let lift = Lift::new(&Pair::with_derivative(&stem, 2, budget).unwrap(), 0);
    let origin = |_| Ok(vec![Wide::from(&BigInt::ZERO); 2]);
    assert!(lift.clearance(&origin, &[Dyadic::power_of_two(-40)], budget).unwrap() > 40);
}
