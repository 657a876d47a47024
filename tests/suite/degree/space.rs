//! The degree in any dimension: against planted zeros, and against the laws that it obeys.

use zeroset::{BlackBox, Bounds, Context, Error, Function};

use crate::random::{Random, seeded};
use crate::{cube, parse};

fn names(n: usize) -> Vec<String> {
    (1..=n).map(|k| format!("x{k}")).collect()
}

fn map(components: &[String]) -> Function {
    let (text, names) = (components.join("; "), names(components.len()).join(","));
    Function::parse(&mut Context::new(), &text, Some(&names)).unwrap_or_else(|error| panic!("{text}: {error}"))
}

fn degree(f: &Function, [lo, hi]: &[Vec<f64>; 2]) -> zeroset::Result<i32> {
    zeroset::degree(&mut Context::new(), f, Bounds::new(lo, hi))
}

/// Adds multiples of components to others, and swaps and negates some. Gives the determinant of that.
fn mix(components: &mut [String], random: &mut Random) -> i32 {
    let (n, mut determinant) = (components.len(), 1);
    for _ in 0..n {
        let (i, j) = (random.below(n), random.below(n));
        match random.below(3) {
            _ if i == j => (components[i], determinant) = (format!("-({})", components[i]), -determinant),
            0 => (components.swap(i, j), determinant = -determinant).1,
            _ => components[i] = format!("({}) + ({}/2)({})", components[i], random.between(-3, 3), components[j]),
        }
    }
    determinant
}

/// A map whose only zero is the origin, of these arguments, and its degree there.
fn germ(arguments: &[String], random: &mut Random) -> (Vec<String>, i32) {
    let mut components: Vec<String> = arguments.iter().map(|x| format!("({x})")).collect();
    let (sign, [a, b]) = (mix(&mut components, random), [0, 1].map(|k| format!("({})", components[k])));
    let (first, second, own) = match random.below(4) {
        0 => (format!("{a}^2 - {b}^2"), format!("2{a}{b}"), 2),
        1 => (format!("{a}^3"), b, 1),
        2 => (format!("{a}^2"), b, 0),
        _ => (format!("{a}{b}"), format!("{a}^2 - {b}^2"), -2),
    };
    (components[0], components[1]) = (first, second);
    let degree = sign * own * mix(&mut components, random);
    (components, degree)
}

fn dense(n: usize, random: &mut Random) -> Vec<String> {
    let names = names(n);
    let mut term = |k: usize| {
        format!(
            "({}){}",
            random.between(-9, 9),
            (0..k % 4).map(|_| format!("*{}", names[random.below(n)])).collect::<String>()
        )
    };
    (0..n).map(|_| (0..12).map(&mut term).collect::<Vec<_>>().join(" + ")).collect()
}

/// The same zeros and signs, from functions that are no polynomials.
fn disguised(components: &[String]) -> Vec<String> {
    let forms = ["atan(#)/(x1 - 5)^2", "exp(#) - 1", "(#) + abs(#)/2", "(#)/(2 + sin(x2))"];
    components.iter().zip(forms.iter().cycle()).map(|(component, form)| form.replace('#', component)).collect()
}

/// The same map through its enclosures alone, which leaves only the recursion by signs.
fn hidden(f: &Function) -> Function {
    let (n, values, ranges) = (f.components(), f.clone(), f.clone());
    let source = BlackBox::new(n, n, move |x, out| {
        values.eval(&mut Context::new(), x).map(|found| out.copy_from_slice(&found)).is_ok()
    });
    let enclose = move |[lo, hi]: [&[f64]; 2], [lower, upper]: [&mut [f64]; 2]| {
        let found = ranges.range(&mut Context::new(), Bounds::new(lo, hi)).unwrap();
        found.iter().enumerate().for_each(|(c, range)| [lower[c], upper[c]] = *range);
        true
    };
    Function::from_callback(source.with_enclosure(enclose)).unwrap()
}

#[test]
fn the_degree_is_the_sum_of_the_jacobians_signs_and_picards_extension_counts_them() {
    let mut zeros_seen = 0;
    seeded(40, |random| {
        let (ctx, n) = (&mut Context::new(), 2 + random.below(3));
        let components = dense(n, random);
        let (f, corners) = (map(&components), [-1.01, 1.03].map(|x| vec![x; n]));
        let bounds = Bounds::new(&corners[0], &corners[1]);
        let zeros = zeroset::solve(ctx, &f, bounds).unwrap();
        let local: Vec<i32> = (0..zeros.len()).map(|k| zeros.local_degree(ctx, k).unwrap()).collect();
        for (point, &local) in zeros
            .points()
            .chunks(n)
            .zip(&local)
            .zip(zeros.multiplicities())
            .filter(|(_, m)| **m == 1)
            .map(|(zero, _)| zero)
        {
            assert_eq!(determinant(f.gradient(ctx, point).unwrap(), n).signum(), f64::from(local));
            zeros_seen += 1;
        }
        let sum = local.iter().sum();
        assert_eq!(degree(&f, &corners), Ok(sum));
        assert_eq!(degree(&map(&disguised(&components)), &corners), Ok(sum));
        if zeros.multiplicities().iter().all(|&m| m == 1) {
            assert_eq!(zeroset::count_zeros(ctx, &f, bounds), Ok(zeros.len()));
        }
    });
    assert!(zeros_seen > 0);
}

fn determinant(matrix: Vec<f64>, n: usize) -> f64 {
    let minor = |v: usize| matrix[n..].iter().enumerate().filter(|(k, _)| k % n != v).map(|(_, &x)| x).collect();
    if n == 1 { matrix[0] } else { (0..n).map(|v| [1.0, -1.0][v % 2] * matrix[v] * determinant(minor(v), n - 1)).sum() }
}

#[test]
fn a_count_is_the_degree_of_the_extension_written_out() {
    seeded(30, |random| {
        let [a, b, c] = [(); 3].map(|()| random.between(-9, 9) as f64 / 7.0 + 0.01);
        let mut components = vec![format!("x1^3 - x2 - ({a})x1"), format!("x2^2 + ({b})x1 - ({c})")];
        let [lo, hi] = cube(2, 2.0);
        let count = zeroset::count_zeros(&mut Context::new(), &map(&components), Bounds::new(&lo, &hi));
        components.push(format!("x3 ((3x1^2 - ({a})) 2x2 + ({b}))"));
        assert_eq!(count.map(|count| count as i32), degree(&map(&components), &cube(3, 2.0)));
    });
}

#[test]
fn the_degree_is_additive_over_a_split_box() {
    seeded(30, |random| {
        let n = 2 + random.below(3);
        let (components, axis, cut) = (dense(n, random), random.below(n), random.uniform());
        let whole = [-1.01, 1.03].map(|x| vec![x; n]);
        let (mut lower, mut upper) = (whole.clone(), whole.clone());
        (lower[1][axis], upper[0][axis]) = (cut, cut);
        let f = map(&if random.below(2) == 0 { components } else { disguised(&components) });
        assert_eq!(degree(&f, &lower).unwrap() + degree(&f, &upper).unwrap(), degree(&f, &whole).unwrap());
    });
}

#[test]
fn the_degree_multiplies_under_composition_and_is_the_local_one() {
    seeded(40, |random| {
        let (ctx, n) = (&mut Context::new(), 2 + random.below(2));
        let (inner, first) = germ(&names(n), random);
        let (composed, second) = germ(&inner, random);
        let corners = [-1.0, 0.75].map(|x| vec![x; n]);
        assert_eq!(degree(&map(&inner), &corners), Ok(first));
        assert_eq!(degree(&map(&composed), &corners), Ok(first * second));
        let zeros = zeroset::solve(ctx, &map(&inner), Bounds::new(&vec![0.0; n], &corners[1])).unwrap();
        assert_eq!((zeros.len(), zeros.local_degree(ctx, 0)), (1, Ok(first)));
    });
}

#[test]
fn signs_alone_give_the_same_degree() {
    seeded(30, |random| {
        let n = 2 + random.below(3);
        let (components, wanted) = match n {
            4 => (names(n), 1),
            _ => germ(&names(n), random),
        };
        let mut components: Vec<String> = components.iter().map(|x| format!("({x})")).collect();
        let wanted = wanted * if n == 4 { mix(&mut components, random) } else { 1 };
        assert_eq!(degree(&hidden(&map(&components)), &[-1.0, 0.75].map(|x| vec![x; n])), Ok(wanted));
    });
}

#[test]
fn simple_maps_have_their_degree_in_dimension_ten() {
    let (x, corners) = (names(10), cube(10, 1.0));
    let squares: String = x[1..].iter().map(|x| format!(" - {x}^2")).collect();
    let square: Vec<String> =
        [format!("x1^2{squares}")].into_iter().chain(x[1..].iter().map(|x| format!("2 x1 {x}"))).collect();
    assert_eq!(degree(&map(&square), &corners), Ok(2));
    let coupled: Vec<String> = (0..10).map(|k| format!("sin({}) + {}^2/4", x[(k + 1) % 10], x[k])).collect();
    assert_eq!(degree(&map(&coupled), &corners), Ok(-1));
    seeded(3, |random| {
        let mut linear = names(10);
        let wanted = mix(&mut linear, random) * mix(&mut linear, random) * mix(&mut linear, random);
        assert_eq!(degree(&map(&linear), &corners), Ok(wanted));
    });
}

#[test]
fn a_zero_on_the_boundary_is_proven_and_one_beside_it_is_counted() {
    let on_face = |text: &str, n: usize| match degree(&parse(text), &cube(n, 1.0)) {
        Err(Error::ZeroOnBoundary { point }) => point,
        other => panic!("{text}: {other:?}"),
    };
    assert_eq!(on_face("(2x^2 - 1)^2 + 1 - z; (3y - 1)^2; (z - 1) x", 3)[1..], [1.0 / 3.0, 1.0]);
    let on_circle = on_face("x^2 + y^2 - 1/3; (z + 1) x; z + 1", 3);
    assert!((on_circle[0].hypot(on_circle[1]).powi(2) - 1.0 / 3.0).abs() < 1e-12 && on_circle[2] == -1.0);
    assert_eq!(on_face("x^2 + y^2 + z^2 - 1/2; (w - 1) y; w - 1; (w - 1)^2", 4)[0], 1.0);
    assert_eq!(on_face("sin(pi x); exp(y) - 2; x z - 1/4", 3)[0].abs(), 1.0);
    for (offset, wanted) in [("- 1e-40", 0), ("+ 1e-40", 1)] {
        let near = format!("x - 1 {offset} + (exp(y) - 2)/8; exp(y) - 2");
        assert_eq!(degree(&parse(&near), &cube(2, 1.0)), Ok(wanted));
        assert_eq!(degree(&parse(&format!("{near}; z - y/3")), &cube(3, 1.0)), Ok(wanted));
        let triangle = [[1.0, -1.0], [1.0, 1.0], [-1.0, 0.5]];
        assert_eq!(zeroset::degree_polygon(&mut Context::new(), &parse(&near), &triangle), Ok(wanted));
    }
}

#[test]
fn a_zero_that_ends_a_continuum_beyond_the_box_has_no_local_degree() {
    let ctx = &mut Context::new();
    let zeros = zeroset::solve(ctx, &parse("x + y; 2x + 2y"), Bounds::new(&[0.0; 2], &[1.0; 2])).unwrap();
    assert!(matches!(zeros.local_degree(ctx, 0), Err(Error::Undecided(_))));
}

#[test]
fn an_expression_must_be_defined_on_the_region_alone() {
    let refused = |text: &str| matches!(degree(&parse(text), &cube(2, 1.0)), Err(Error::Argument(cause)) if cause.contains("undefined"));
    assert!(
        ["1/(3x - 1); y", "tan(2x); y", "sqrt(x + 0.9); y", "x/(x^2 + y^2); y", "log(1 + x); y"]
            .into_iter()
            .all(refused)
    );
    assert_eq!(degree(&parse("sqrt(1 - x^2) + 2x; asin(y)"), &cube(2, 1.0)), Ok(1));
    assert_eq!(degree(&parse("asin(x/3)"), &cube(1, 3.0)), Ok(1));
    let (ctx, f) = (&mut Context::new(), parse("(x - 1.5)/(x^2 + y^2); y"));
    let notched = [[-1.0, -2.0], [2.0, -2.0], [2.0, 2.0], [-1.0, 2.0], [1.0, 0.0]];
    assert_eq!(zeroset::degree_polygon(ctx, &f, &notched), Ok(1));
    assert!(matches!(zeroset::degree_polygon(ctx, &f, &notched[..4]), Err(Error::Argument(_))));
    let partition = zeroset::degree_polygon_partition(ctx, &f, &notched).unwrap();
    assert_eq!((partition.degree(), partition.points().len()), (1, 4));
    for (point, signs) in partition.points().iter().zip(partition.signs()) {
        assert_eq!(f.eval(ctx, point).unwrap().iter().map(|x| x.signum() as i32).collect::<Vec<_>>(), signs);
    }
}

#[test]
fn a_spline_map_of_space_has_the_sum_of_its_local_degrees() {
    seeded(12, |random| {
        let ctx = &mut Context::new();
        let knots: [&[f64]; 3] =
            [&[0.0, 0.0, 0.0, 0.4, 1.0, 1.0, 1.0], &[0.0, 0.0, 0.5, 1.0, 1.0], &[-1.0, 0.0, 1.0, 2.0]];
        let points: Vec<f64> = (0..3 * 24).map(|_| random.uniform()).collect();
        let weights: Vec<f64> = (0..24).map(|_| 1.5 + random.uniform()).collect();
        let f =
            Function::from_bspline(ctx, &[2, 1, 1], 3, &knots, &points, (random.below(2) == 0).then_some(&weights[..]))
                .unwrap();
        let corners = [vec![0.0, 0.1, 0.0], vec![0.9, 1.0, 1.0]];
        let zeros = zeroset::solve(ctx, &f, Bounds::new(&corners[0], &corners[1])).unwrap();
        assert_eq!(degree(&f, &corners), (0..zeros.len()).map(|k| zeros.local_degree(ctx, k)).sum());
    });
}

#[test]
fn a_divisor_that_only_seems_to_vanish_is_not_called_a_pole() {
    let f = parse("1/(x + sin(1)^2 + cos(1)^2 - 1 + exp(-100000))");
    assert!(matches!(degree(&f, &[vec![0.0], vec![1.0]]), Err(Error::Undecided(_))));
}

#[test]
fn the_tilted_pole_is_found_on_a_patch_where_no_component_vanishes() {
    let (ctx, knots) = (&mut Context::new(), [-1.0, -1.0, -0.001, 0.001, 1.0, 1.0]);
    let points = Vec::from_iter((0..64).flat_map(|k| [k % 4, k / 4 % 4, k / 16].map(|i| knots[i + 1])));
    let identity = Function::from_bspline(ctx, &[1; 3], 3, &[&knots[..]; 3], &points, None).unwrap();
    assert_eq!(degree(&identity, &cube(3, 1.0)), Ok(1));
}
