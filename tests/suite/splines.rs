//! Roots of B-splines and NURBS, against Sturm on each span.

use zeroset::{Bounds, Context, Function, Kind};

use crate::oracle::{Exact, Sturm, basis, product, sum};
use crate::random::{Random, exact, seeded};

pub struct Axis {
    pub degree: usize,
    pub knots: Vec<f64>,
}

impl Axis {
    /// Clamped or not, with knots that repeat up to `most` times inside.
    pub fn new(random: &mut Random, degree: usize, most: usize) -> Self {
        let (mut knots, mut t, is_clamped) = (Vec::new(), [0.0, -1.5, 1000.0][random.below(3)], random.below(2) == 0);
        let breaks = 2 + random.below(4) + if is_clamped { 0 } else { 2 * degree };
        for k in 0..breaks {
            let is_outer = k <= degree || k + degree + 1 >= breaks;
            let repeats = if is_clamped && (k == 0 || k + 1 == breaks) {
                degree + 1
            } else if !is_clamped && is_outer {
                1
            } else {
                1 + random.below(most)
            };
            knots.extend(vec![t; repeats]);
            t += if random.below(2) == 0 { 1.0 } else { 0.6 + random.uniform() / 2.0 };
        }
        Self { degree, knots }
    }

    pub fn count(&self) -> usize {
        self.knots.len() - self.degree - 1
    }

    pub fn spans(&self) -> Vec<usize> {
        (self.degree..self.count()).filter(|&span| self.knots[span] < self.knots[span + 1]).collect()
    }

    pub fn polynomial(&self, span: usize, controls: &[Exact]) -> Exact {
        basis(self.degree, &self.knots, span)
            .iter()
            .zip(controls)
            .fold(Vec::new(), |total, (b, c)| sum(&total, &product(b, c)))
    }
}

#[test]
fn every_span_has_sturms_roots_and_a_knot_counts_once() {
    let ctx = &mut Context::new();
    seeded(400, |random| {
        let degree = random.below(5);
        let axis = Axis::new(random, degree, degree + 1);
        let points: Vec<f64> =
            (0..axis.count()).map(|_| [0.0, 1.0, -1.0, 2.0, random.uniform()][random.below(5)]).collect();
        let weights: Option<Vec<f64>> =
            (random.below(3) == 0).then(|| points.iter().map(|_| 1.5 + random.uniform()).collect());
        let f = Function::from_bspline(ctx, &[degree], 1, &[&axis.knots], &points, weights.as_deref()).unwrap();
        let roots = zeroset::real_roots(ctx, &f, Bounds::DOMAIN).unwrap();
        let controls: Vec<Exact> =
            (0..points.len()).map(|k| vec![exact(points[k]) * exact(weights.as_ref().map_or(1.0, |w| w[k]))]).collect();
        let spans: Vec<_> = axis
            .spans()
            .into_iter()
            .map(|span| (axis.knots[span], axis.knots[span + 1], Sturm::new(&axis.polynomial(span, &controls))))
            .collect();
        let entries = || (0..roots.len()).map(|k| (roots.lower()[k], roots.upper()[k], roots.kinds()[k], k));
        let is_covered = |lo: f64, hi: f64| {
            entries().any(|(lower, upper, kind, _)| kind == Kind::Continuum && lower <= lo && hi <= upper)
        };
        let mut accounted = entries().filter(|entry| entry.2 == Kind::Continuum).count();
        for (lo, hi, sturm) in &spans {
            assert_eq!(is_covered(*lo, *hi), sturm.is_none());
            let Some(sturm) = sturm else { continue };
            let at = |x: f64| sturm.multiplicities((&exact(x), true), (&exact(x), true)).pop().map(|m| (x, m));
            let inner = entries().filter(|&(lower, upper, kind, _)| kind == Kind::Unique && upper > *lo && lower < *hi);
            let inner: Vec<(f64, i32)> = inner.map(|(.., k)| (roots.points()[k], roots.multiplicities()[k])).collect();
            accounted += inner.len();
            let (xs, ms): (Vec<f64>, Vec<i32>) = at(*lo).into_iter().chain(inner).chain(at(*hi)).unzip();
            sturm.verify(*lo, *hi, &xs, &ms);
        }
        for knot in spans
            .iter()
            .map(|span| span.0)
            .chain(spans.last().map(|span| span.1))
            .filter(|&knot| !is_covered(knot, knot))
        {
            let sides = spans.iter().filter(|span| span.0 == knot || span.1 == knot).filter_map(|span| span.2.as_ref());
            let wanted = sides.flat_map(|sturm| sturm.multiplicities((&exact(knot), true), (&exact(knot), true))).min();
            let found: Vec<i32> = entries()
                .filter(|entry| entry.0 == knot && entry.1 == knot)
                .map(|(.., k)| roots.multiplicities()[k])
                .collect();
            assert_eq!(found, Vec::from_iter(wanted));
            accounted += found.len();
        }
        assert_eq!(accounted, roots.len());
    });
}

#[test]
fn a_bezier_goes_on_past_its_domain_and_a_pole_is_no_root() {
    let (ctx, line) = (&mut Context::new(), Bounds::new(&[f64::NEG_INFINITY], &[f64::INFINITY]));
    let segment = Function::from_bezier(ctx, &[1], 1, &[3.0, 2.0], None).unwrap();
    assert!(zeroset::real_roots(ctx, &segment, Bounds::DOMAIN).unwrap().is_empty());
    assert_eq!(zeroset::real_roots(ctx, &segment, line).unwrap().points(), [3.0]);
    // (t + 1)(t - 2) over 2(t + 1).
    let cancelling = Function::from_homogeneous(ctx, &[2], 1, None, &[-2.0, 2.0, -2.5, 3.0, -2.0, 4.0], None).unwrap();
    assert_eq!(zeroset::real_roots(ctx, &cancelling, line).unwrap().points(), [2.0]);
}

#[test]
fn a_zero_span_that_only_touches_the_interval_leaves_one_root() {
    let ctx = &mut Context::new();
    let f = Function::from_bspline(ctx, &[1], 1, &[&[0.0, 0.0, 1.0, 2.0, 2.0]], &[0.0, 0.0, 1.0], None).unwrap();
    let roots = zeroset::real_roots(ctx, &f, Bounds::new(&[1.0], &[2.0])).unwrap();
    assert_eq!((roots.points(), roots.multiplicities(), roots.kinds()), (&[1.0][..], &[1][..], &[Kind::Unique][..]));
}

#[test]
fn a_bezier_of_high_degree_keeps_the_root_of_its_line() {
    let (ctx, mut roots) = (&mut Context::new(), vec![0.0; 1200]);
    let elevated: Vec<f64> = (0..=1200).map(|k| f64::from(k - 400)).collect();
    assert_eq!(zeroset::bezier_roots(ctx, &elevated, &mut roots, None), Ok(Some(1)));
    assert_eq!(roots[0], 1.0 / 3.0);
}

#[test]
fn the_roots_of_many_spans_are_rounded_as_exact_arithmetic_rounds_them() {
    let ctx = &mut Context::new();
    seeded(30, |random| {
        let (degree, mut t) = (1 + random.below(9), -10.0);
        let points = Vec::from_iter((0..100).map(|_| random.uniform()));
        let knots = Vec::from_iter((0..=100 + degree).map(|_| (t += random.uniform().powi(4), t).1));
        let f = Function::from_bspline(ctx, &[degree], 1, &[&knots], &points, None).unwrap();
        let roots = zeroset::real_roots(ctx, &f, Bounds::DOMAIN).unwrap();
        assert!(roots.len() > 3 && roots.points().is_sorted());
        for k in 0..roots.len() {
            let [below, above] = [roots.lower()[k], roots.upper()[k]].map(|x| f.eval(ctx, &[x]).unwrap()[0]);
            assert!(below * above < 0.0 && roots.lower()[k].next_up() == roots.upper()[k]);
            assert_eq!(roots.decimal(ctx, k, 0, 40).unwrap().parse(), Ok(roots.points()[k]));
        }
    });
}
