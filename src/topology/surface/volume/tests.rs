//! The models of polynomials, expressions and splines, against exact values.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Signed, Zero};

use super::expression::Formula;
use super::polynomial::Polynomial;
use super::spline::Grid;
use super::{Model, Source};
use crate::budget::Budget;
use crate::function::{Body, text};
use crate::number::dyadic::Dyadic;
use crate::number::interval::Interval;
use crate::poly::multi::Multi;
use crate::poly::spline::{Axis, Spline, Weights};
use crate::testing::{Random, encloses, exact, exact_dyadic, seeded};
use crate::topology::surface::expansion::taylor;
use crate::topology::surface::geometry::{Cell, Point, middle};

type Oracle<'a> = &'a dyn Fn(Point) -> BigRational;

/// In integers over one power of two, since each sum of fractions costs a gcd.
pub(in crate::topology::surface) fn value_at(p: &Multi, x: Point) -> BigRational {
    let x = x.map(exact);
    let unit = x.iter().map(|x| x.denom()).max().unwrap().clone();
    let x = x.map(|x| x.numer() * (&unit / x.denom()));
    let terms = p.terms().iter().map(|(power, a)| {
        let filled = a * unit.pow((p.degree() - power.degree()) as u32);
        power.factors().fold(filled, |term, (v, e)| term * x[v].pow(e))
    });
    BigRational::new(terms.sum::<BigInt>(), unit.pow(p.degree() as u32))
}

/// A polynomial that vanishes to some order at a point.
pub(in crate::topology::surface) fn planted(random: &mut Random, [order, degree]: [usize; 2], at: Point) -> Multi {
    let (budget, p) = (Budget::unlimited(), random.multi(3, degree, 8));
    let terms = p.terms().iter().filter(|(power, _)| power.degree() >= order).cloned().map(Ok);
    let p = Multi::collect(3, terms, &budget).unwrap();
    (0..3).fold(p, |p, v| p.along(v, &(-at[v]).into(), &1.into(), &budget).unwrap())
}

pub(in crate::topology::surface) fn inside(side: Interval, random: &mut Random) -> f64 {
    let between = (side.lo + side.width() * random.uniform().abs()).clamp(side.lo, side.hi);
    [side.lo, side.hi, between][random.below(3)]
}

/// A box around a zero if one is found, of any size down to a few doubles, and sometimes flat.
fn around_zero(source: &dyn Source, whole: &Cell, random: &mut Random) -> Cell {
    let budget = Budget::unlimited();
    let mut volume = source.open(&budget).unwrap();
    let mut is_positive = |x: &Point| volume.estimate(x).unwrap().0.lo > 0.0;
    let mut any = || whole.map(|side| inside(side, random));
    let mut a = any();
    let sign = is_positive(&a);
    let mut b = (0..20).map(|_| any()).find(|b| is_positive(b) != sign).unwrap_or(a);
    for _ in 0..60 {
        let between = [0, 1, 2].map(|v| a[v].midpoint(b[v]));
        *(if is_positive(&between) == sign { &mut a } else { &mut b }) = between;
    }
    let size = 0.5f64.powi([0, 1, 2, 4, 8, 25, 48][random.below(7)]);
    [0, 1, 2].map(|v| {
        let reach = if random.below(6) == 0 { 0.0 } else { size * whole[v].width() };
        Interval::new(a[v] - reach * random.uniform().abs(), a[v] + reach * random.uniform().abs()).meet(whole[v])
    })
}

/// Tells whether the model shows the function to be monotone.
fn check(source: &dyn Source, f: Oracle, cell: &Cell, random: &mut Random) -> bool {
    let budget = Budget::unlimited();
    let mut volume = source.open(&budget).unwrap();
    let Model { range, gradient, slopes, rest } = volume.model(cell).unwrap();
    for _ in 0..3 {
        let x = cell.map(|side| inside(side, random));
        let value = f(x);
        assert!(encloses(volume.estimate(&x).unwrap().0, &value) && encloses(volume.precise(&x).unwrap(), &value));
        assert_eq!(volume.is_zero(&x).unwrap(), value.is_zero());
        assert!(volume.sign(&x).unwrap().is_none_or(|sign| sign == value.cmp(&exact(0.0))));
        if range == Model::NO_ZERO.range {
            assert!(!value.is_zero());
            continue;
        }
        let linear: BigRational = (0..3).map(|v| exact(slopes[v]) * (exact(x[v]) - exact(middle(cell)[v]))).sum();
        assert!(encloses(range, &value) && encloses(rest, &(&value - linear)));
        let (mut y, v) = (x, random.below(3));
        y[v] = inside(cell[v], random);
        if y != x {
            let slope = (f(y) - value) / (exact(y[v]) - exact(x[v]));
            assert!(encloses(gradient[v], &slope) && encloses(volume.gradient(cell).unwrap()[v], &slope));
        }
    }
    gradient.iter().any(|slope| !slope.holds(0.0))
}

#[test]
fn the_model_of_an_expression_holds_its_values() {
    type Exact = fn([BigRational; 3]) -> BigRational;
    let cases: [(&str, Exact); 5] = [
        ("x*y/(3 + z) + z^3 - 1/3", |[x, y, z]| x * y / (exact(3.0) + &z) + z.pow(3) - exact(3.0).recip()),
        ("abs(x*y - z) + x^2 - 1", |[x, y, z]| (&x * y - z).abs() + x.pow(2) - exact(1.0)),
        ("max(x^2 + y - 1, min(z*x, y + z))", |[x, y, z]| (x.pow(2) + &y - exact(1.0)).max((&z * x).min(y + z))),
        ("max(x, y)*min(x, y) + abs(x - y) - z", |[x, y, z]| &x * &y + (x - y).abs() - z),
        ("sqrt((x + 2)^2*(y + 3)^2) - 5 - z^2/(x - 3)", |[x, y, z]| {
            (&x + exact(2.0)) * (y + exact(3.0)) - exact(5.0) - z.pow(2) / (x - exact(3.0))
        }),
    ];
    let (budget, mut monotone, mut count) = (Budget::unlimited(), 0, 0);
    seeded(300, |random| {
        let (text, f) = cases[random.below(cases.len())];
        let function = text::parse(text.as_bytes(), None, &budget).unwrap();
        let Body::Expression(own) = &*function.body else { panic!("{text} is a polynomial") };
        let source = Formula::new(own.graph.clone(), own.components[0], &own.guards, &budget).unwrap();
        let cell = around_zero(&source, &[Interval::new(-1.5, 1.5); 3], random);
        monotone += usize::from(check(&source, &|x| f(x.map(exact)), &cell, random));
        count += 1;
    });
    assert!(count < 100 || 2 * monotone > count);
}

#[test]
fn a_polynomial_is_an_expression_too() {
    let budget = Budget::unlimited();
    seeded(60, |random| {
        let p: Multi = random.multi(3, 4, 20);
        let source = Formula::of_polynomial(&p, &budget).unwrap();
        check(&source, &|x| value_at(&p, x), &around_zero(&source, &[Interval::new(-2.0, 2.0); 3], random), random);
    });
}

/// Whether one power of two takes each number, less its offset, into its interval.
fn holds_a_multiple(claims: &[(Interval, BigRational, BigRational)]) -> bool {
    let order = |x: &BigRational| x.numer().bits() as i32 - x.denom().bits() as i32;
    let bounded = claims.iter().filter(|(range, value, _)| range.is_bounded() && !value.is_zero());
    let most = bounded.map(|(range, value, offset)| order(&(exact(range.size()) + offset.abs())) - order(value)).min();
    let fits = |factor: BigRational| claims.iter().all(|(range, x, offset)| encloses(*range, &(x * &factor - offset)));
    (-2..40).any(|k| fits(exact(2.0).pow(most.unwrap_or(0) - k)))
}

#[test]
fn the_model_of_a_polynomial_holds_a_multiple_of_it_however_its_terms_cancel() {
    let (budget, mut sharp, mut count) = (Budget::unlimited(), 0, 0);
    seeded(100, |random| {
        let (unit, far) = (2f64.powi([0, 0, -40, 70][random.below(4)]), [0.0, 0.0, 1000.0][random.below(3)]);
        let at = [0; 3].map(|_| unit * (far + random.between(-60, 60) as f64 / 64.0));
        let degree = 2 + random.below(3);
        let order = 1 + random.below(degree);
        let p = planted(random, [order, degree], at);
        let source = Polynomial::new(&p, &[Interval::new(unit * (far - 2.0), unit * (far + 2.0)); 3], &budget);
        let source = source.unwrap().unwrap();
        let mut volume = source.open(&budget).unwrap();
        // The second box may be served by the expansion that was made for the first.
        for _ in 0..2 {
            let size = unit * 0.5f64.powi([0, 3, 20, 22, 36][random.below(5)]);
            let cell = at.map(|x| {
                let lo = x - size * random.uniform().abs();
                Interval::new(lo, if random.below(6) == 0 { lo } else { x + size * random.uniform().abs() })
            });
            let (Model { range, gradient, slopes, rest }, mut claims) = (volume.model(&cell).unwrap(), Vec::new());
            for (v, rates) in gradient.into_iter().enumerate() {
                let x = cell.map(|side| inside(side, random));
                let (value, slope) = (value_at(&p, x), value_at(&p.derivative(v, &budget).unwrap(), x));
                let linear = (0..3).map(|v| exact(slopes[v]) * (exact(x[v]) - exact(middle(&cell)[v]))).sum();
                assert!(volume.sign(&x).unwrap().is_none_or(|sign| sign == value.cmp(&exact(0.0))));
                claims.extend([(rest, value.clone(), linear), (range, value, exact(0.0))]);
                claims.push((rates, slope, exact(0.0)));
            }
            assert!(holds_a_multiple(&claims));
            claims.iter_mut().for_each(|claim| claim.1 = -&claim.1);
            (sharp, count) = (sharp + usize::from(!holds_a_multiple(&claims)), count + 1);
        }
    });
    assert!(count < 100 || 5 * sharp > count);
}

#[test]
fn a_taylor_expansion_has_the_values_of_its_polynomial() {
    seeded(30, |random| {
        let (p, mut point) = (random.multi(3, 3, 40), || [0; 3].map(|_| random.between(-9, 9) as f64 / 8.0));
        let (c, x) = (point(), point());
        let terms = taylor(&p, &c.map(Dyadic::from), &Budget::unlimited()).unwrap().into_iter().map(|(powers, a)| {
            (0..3).fold(exact_dyadic(&a), |term, v| term * exact(x[v] - c[v]).pow(powers[v] as i32))
        });
        assert_eq!(terms.sum::<BigRational>(), value_at(&p, x));
    });
}

#[test]
fn values_beyond_doubles_are_scaled() {
    let budget = Budget::unlimited();
    let function = text::parse(b"x^6 + y^6 - 2*z^6", None, &budget).unwrap();
    let Body::Polynomial(sparse) = &*function.body else { panic!("it is a polynomial") };
    let source = Formula::of_polynomial(&Multi::from_sparse(&sparse[0], 3, &budget).unwrap(), &budget).unwrap();
    for size in [1e-100, 1e100] {
        let mut volume = source.open(&budget).unwrap();
        let Model { range, gradient, slopes, rest } = volume.model(&[Interval::new(size, 1.01 * size); 3]).unwrap();
        assert!(range.holds(0.0) && gradient[0].lo > 0.0 && gradient[2].hi < 0.0);
        assert!(rest.width() < 0.001 * size * slopes[0]);
        assert_eq!(volume.sign(&[size, size, size.next_up()]).unwrap(), Some(std::cmp::Ordering::Less));
    }
}

/// By the recurrence of Cox and de Boor, on one span.
fn basis(t: &[f64], span: usize, i: usize, degree: usize, x: f64) -> BigRational {
    if degree == 0 || i > span || i + degree < span {
        return exact(f64::from(i == span));
    }
    let term = |i: usize, end: f64| match t[i] < t[i + degree] {
        true => (exact(x) - exact(end)).abs() / (exact(t[i + degree]) - exact(t[i])) * basis(t, span, i, degree - 1, x),
        false => exact(0.0),
    };
    term(i, t[i]) + term(i + 1, t[i + degree + 1])
}

/// With repeated knots, slivers and jumps, at any scale.
fn any_spline(random: &mut Random) -> Spline {
    let mut axis = |_| loop {
        let (degree, unit) = (random.below(4), [1.0, 1.0, 1.0, 1.0, 0.5f64.powi(80), 2f64.powi(80)][random.below(6)]);
        let (mut knots, repeats) = (vec![-unit], 2 + random.below(12));
        for _ in 0..2 * degree + 1 + random.below(4) {
            let last = knots[knots.len() - 1];
            let step = if random.below(repeats) == 0 { 0.0 } else { unit * random.between(1, 5) as f64 / 8.0 };
            knots.push(if random.below(20) == 0 && last != 0.0 { last.next_up() } else { last + step });
        }
        let axis = Axis { degree, knots, extends: false };
        if axis.domain().width() > 0.0 {
            return axis;
        }
    };
    let axes = Vec::from_iter((0..3).map(&mut axis));
    let (count, size) = (axes.iter().map(Axis::count).product(), [1.0, 1.0, 1.0, 1e-310, 1e308][random.below(5)]);
    let is_coarse = random.below(3) == 0;
    let mut value = |_| size * if is_coarse { random.between(-1, 1) as f64 } else { random.uniform() };
    let points = (0..count).map(&mut value).collect();
    let weights = Vec::from_iter((0..count).map(|_| 1.1 + random.uniform()));
    let weights = [Weights::None, Weights::Separate(weights.clone()), Weights::Premultiplied(weights)];
    Spline { axes, components: 1, points, weights: weights[random.below(3)].clone() }
}

#[test]
fn the_model_of_a_spline_holds_its_numerator() {
    let (budget, mut monotone, mut count) = (Budget::unlimited(), 0, 0);
    seeded(200, |random| {
        let spline = any_spline(random);
        let whole = [0, 1, 2].map(|v| spline.axes[v].domain());
        let source = Grid::new(&spline, &whole, &budget).unwrap();
        let f = |x: Point| {
            let weighted = |k: usize| match &spline.weights {
                Weights::Separate(weights) => exact(spline.points[k]) * exact(weights[k]),
                _ => exact(spline.points[k]),
            };
            let [xs, ys, zs] = [0, 1, 2].map(|v| {
                let (Axis { degree, knots, .. }, span) = (&spline.axes[v], spline.axes[v].span_at(x[v]));
                Vec::from_iter((span - degree..=span).map(|i| (i, basis(knots, span, i, *degree, x[v]))))
            });
            let sum = |row: &[(usize, BigRational)], at: &dyn Fn(usize) -> BigRational| -> BigRational {
                row.iter().map(|(i, weight)| weight * at(*i)).sum()
            };
            let [width, depth] = [0, 1].map(|v| spline.axes[v].count());
            let value = sum(&zs, &|k| sum(&ys, &|j| sum(&xs, &|i| weighted(i + width * (j + depth * k)))));
            value * exact(source.scales()[0]) * exact(source.scales()[1])
        };
        monotone += usize::from(check(&source, &f, &around_zero(&source, &whole, random), random));
        count += 1;
    });
    assert!(count < 100 || 4 * monotone > count);
}

/// Beside a huge one they underflow when they are scaled; or their products with their weights nearly cancel.
#[test]
fn the_slope_of_a_spline_outlasts_the_rounding_of_its_control_values() {
    let budget = Budget::unlimited();
    seeded(20, |random| {
        let (step, weights) = (0.5f64.powi(80), [(); 3].map(|()| 1.5 + random.uniform()));
        let (points, weights) = match random.below(2) {
            0 => ([1e300, 1e-20 * random.uniform(), 1e-20 * random.uniform()], None),
            _ => (weights.map(|w| 1.0 / w), Some(weights)),
        };
        let axis = |degree: usize, knots: &[f64]| Axis { degree, knots: knots.into(), extends: false };
        let axes = vec![axis(1, &[-1.0, -1.0, 0.0, step, step]), axis(0, &[0.0, 1.0]), axis(0, &[0.0, 1.0])];
        let separate = weights.map_or(Weights::None, |weights| Weights::Separate(weights.into()));
        let spline = Spline { axes, components: 1, points: points.into(), weights: separate };
        let cell = [Interval::new(0.0, step); 3];
        let source = Grid::new(&spline, &cell, &budget).unwrap();
        let [a, b] = [1, 2].map(|k| exact(points[k]) * exact(weights.map_or(1.0, |weights| weights[k])));
        let slope = (b - a) / exact(step) * exact(source.scales()[0]) * exact(source.scales()[1]);
        assert!(encloses(source.open(&budget).unwrap().gradient(&cell).unwrap()[0], &slope));
    });
}
