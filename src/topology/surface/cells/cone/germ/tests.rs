use fearless_simd::Level;
use num_rational::BigRational;
use num_traits::Signed;

use super::super::*;
use super::*;
use crate::degree::Work;
use crate::function::{Body, text};
use crate::solve::Settings;
use crate::testing::{exact, seeded};
use crate::topology::surface::cells::Job;
use crate::topology::surface::volume::tests::{inside, planted, value_at};
use crate::univariate::kernel::Scratch;

fn parse(text: &str) -> Multi {
    let function = text::parse(text.as_bytes(), None, &Budget::unlimited()).unwrap();
    let Body::Polynomial(sparse) = &*function.body else { panic!("{text} is no polynomial") };
    Multi::from_sparse(&sparse[0], 3, &Budget::unlimited()).unwrap()
}

fn cones_of(p: &Multi) -> Vec<Cone> {
    let (budget, whole) = (Budget::unlimited(), [Interval::new(-1.0, 1.0); 3]);
    let source = Polynomial::new(p, &whole, &budget).unwrap().unwrap();
    cones((p, &source), &whole, Tolerance::new(None, &whole), &budget).unwrap().unwrap()
}

#[test]
fn the_bounds_of_a_germ_hold_around_a_planted_node() {
    let (budget, mut isolated, mut count) = (Budget::unlimited(), 0, 0);
    seeded(60, |random| {
        let (node, degree) = ([0; 3].map(|_| random.between(-64, 64) as f64 / 64.0), 2 + random.below(3));
        let (p, miss) = (planted(random, [2, degree], node), 0.5f64.powi(15 + random.below(30) as i32));
        let centre = node.map(|x| x + miss * random.uniform());
        count += 1;
        let Some(germ) = Germ::new(&p, centre, &budget).unwrap() else { return };
        let Some(radius) = germ.isolating_radius(1.0) else { return };
        isolated += 1;
        let partials = gradient(&p, &budget).unwrap();
        let second = Vec::from_iter(partials.iter().flat_map(|partial| gradient(partial, &budget).unwrap()));
        let scaled = |p: &Multi, x: Point| value_at(p, x) / exact(2.0).pow(germ.order as i32);
        let slope = |x: Point| partials.iter().map(|partial| scaled(partial, x).abs()).max().unwrap();
        let distance = |x: Point| (0..3).map(|v| (exact(x[v]) - exact(node[v])).abs()).max().unwrap();
        let x = around(centre, radius, [[0.999; 2]; 3]).map(|side| inside(side, random));
        let moved: BigRational = second.iter().map(|h| (scaled(h, x) - scaled(h, centre)).abs()).sum();
        assert!(moved <= exact(germ.variation(radius)));
        assert!(second.iter().map(|h| scaled(h, centre).abs()).sum::<BigRational>() <= exact(germ.hessian));
        assert!(slope(centre) <= exact(germ.slope) && distance(centre) <= exact(radius / 1000.0));
        assert!(distance(x) * exact(1.0 - germ.contraction(radius) - f64::EPSILON) <= exact(germ.inverse) * slope(x));
        let euler: BigRational = (0..3).map(|v| (exact(x[v]) - exact(node[v])) * scaled(&partials[v], x)).sum();
        let excess = (euler - exact(2.0) * scaled(&p, x)).abs();
        assert!(excess <= exact(2.0 * germ.variation(radius)) * distance(x).pow(2));
        if degree < 4 {
            assert_eq!(germ.node(&p, &partials, radius, &budget).unwrap(), Some(Some(node)));
        }
    });
    assert!(count < 50 || 2 * isolated > count);
}

#[test]
fn a_tiny_critical_value_is_above_the_bound_and_makes_no_node() {
    seeded(12, |random| {
        let bits = 2 + random.below(60) as u64;
        let a = random.integer(bits).abs() + 2u32;
        // By least squares, the least value is `1/(1 + a² + a⁴ + a⁶)`.
        let chain = format!("({a}*x - 1)^2 + ({a}*y - x)^2 + ({a}*z - y)^2");
        let (p, value) = (parse(&format!("{chain} + z^2")), a.pow(6) + a.pow(4) + a.pow(2) + 1u32);
        assert!(value.bits() as i64 <= least_critical_value(&p));
        assert_eq!([cones_of(&p).len(), cones_of(&parse(&chain)).len()], [0, 1]);
        // Here it is about `a⁻¹⁴`.
        let chain = format!("({a}*x - 1)^2 + ({a}*y - x^2)^2 - ({a}*z - y^2)^2");
        assert_eq!([cones_of(&parse(&format!("{chain} + z^2"))).len(), cones_of(&parse(&chain)).len()], [0, 1]);
    });
}

/// What [`Germ::is_conical`] needs of any three means of the Hessian, and of any offset.
#[test]
fn a_conical_hessian_varies_less_than_it_stretches() {
    let mut verdicts = [0; 2];
    seeded(400, |random| {
        let (mut hessian, spread) = ([[Interval::EMPTY; 3]; 3], 3.0 * random.uniform().abs());
        for (i, j) in [(0, 0), (1, 1), (2, 2), (0, 1), (0, 2), (1, 2)] {
            let centre = if i == j { [1.0, -1.0, 9.0, -30.0][random.below(4)] } else { 0.1 * random.uniform() };
            hessian[i][j] = Interval::new(centre, centre + if random.below(4) == 0 { spread } else { 0.0 });
            hessian[j][i] = hessian[i][j];
        }
        let is_conical = is_conical_by(&hessian);
        verdicts[usize::from(is_conical)] += 1;
        for _ in 0..if is_conical { 8 } else { 0 } {
            let mut y = [(); 3].map(|()| exact([-1.0, 0.0, 0.0, 1.0][random.below(4)]));
            y[random.below(3)] = exact(1.0);
            let mut image =
                || hessian.map(|row| (0..3).map(|j| exact(inside(row[j], random)) * &y[j]).sum::<BigRational>());
            let [first, second, slope] = [image(), image(), image()];
            let excess: BigRational = (0..3).map(|i| (&first[i] - &second[i]) * &y[i]).sum();
            assert!(excess.abs() * exact(1.01) < exact(0.81) * slope.iter().map(Signed::abs).max().unwrap());
        }
    });
    assert!(verdicts.iter().all(|&count| count > 40), "{verdicts:?}");
    // The first entry varies by more than its least value, though by less than its middle one.
    let diagonal = [Interval::new(1.0, 2.1), Interval::point(30.0), Interval::point(30.0)];
    assert!(!is_conical_by(&[0, 1, 2].map(|i| [0, 1, 2].map(|j| if i == j {
        diagonal[i]
    } else {
        Interval::point(0.0)
    }))));
}

#[test]
fn the_triangles_at_a_node_are_within_their_error_of_its_cone() {
    let (budget, whole, p) = (&Budget::unlimited(), [Interval::new(-1.0, 1.0); 3], parse("x^2 + y^2 - z^2"));
    let (source, tolerance) =
        (Polynomial::new(&p, &whole, budget).unwrap().unwrap(), Tolerance::new(Some(0.3), &whole));
    let cones = cones((&p, &source), &whole, tolerance, budget).unwrap().unwrap();
    let work =
        Work { settings: Settings { threads: 1, effort: 1.0 }, scratch: &mut Scratch::new(Level::new()), budget };
    let job = Job { cones: &cones, ..Job::new(&source, &whole, tolerance, &work, 10_000) };
    let complex = job.run(false, budget).unwrap().unwrap();
    assert!(complex.vertices.iter().any(|vertex| vertex.at == [0.0; 3]));
    for triangle in &complex.triangles {
        let [a, b, c] = complex.points(triangle.corners);
        let [x, y, z] = [0, 1, 2].map(|v| (a[v] + b[v] + c[v]) / 3.0);
        assert!((x.hypot(y) - z.abs()).abs() / 2f64.sqrt() <= triangle.error + 1e-11);
    }
}

/// Within the radius `r`, its second derivative by `z` runs from `2 − 6r` to `2 + 6r`.
#[test]
fn a_germ_is_conical_only_while_its_hessian_varies_little() {
    let germ = Germ::new(&parse("x^2 + y^2 + z^2 + z^3"), [0.0; 3], &Budget::unlimited()).unwrap().unwrap();
    for r in (1..20).map(|k| f64::from(k) / 64.0) {
        assert!(germ.contraction(r) >= 3.0 * r && (!germ.is_conical(r) || 1.01 * 12.0 * r < 0.81 * (2.0 - 6.0 * r)));
    }
    assert!(germ.is_conical(1.0 / 64.0));
}

#[test]
fn the_box_of_a_cone_is_far_larger_than_the_doubt_about_its_node() {
    let whole = [Interval::new(-1.0, 1.0); 3];
    let tolerance = Tolerance::new(Some(0.3), &whole);
    let fitted = |miss: f64| Cone::fitted(([0.0; 3], miss), 1.0, &whole, tolerance, |_| Ok(true)).unwrap();
    assert!(fitted(1e-6).is_some() && fitted(1e-3).is_none());
}
