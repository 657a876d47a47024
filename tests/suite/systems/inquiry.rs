//! Digits, bounds, signs, comparisons and the rational univariate representation of a system's zeros.

use std::cmp::Ordering::{Equal, Greater, Less};

use num_rational::BigRational;
use num_traits::Signed;
use zeroset::{Bounds, Context, Function, Roots};

use super::planted::Planted;
use super::zeros_of;
use crate::parse;
use crate::random::{exact, seeded};

fn bounds(ctx: &mut Context, roots: &Roots, index: usize, coordinate: usize) -> [BigRational; 2] {
    roots.exact_bounds(ctx, index, coordinate).unwrap().map(|text| text.parse().unwrap())
}

#[test]
fn refined_bounds_and_the_representation_give_the_planted_zeros() {
    let ctx = &mut Context::new();
    seeded(40, |random| {
        let planted = Planted::new(random);
        let (mut roots, n) = (super::solve_in(ctx, &planted.function, 100.0).unwrap(), planted.zeros[0].0.len());
        let (k, names) = (random.below(roots.len()), planted.function.variable_names());
        let (rur, t) = roots.rur(ctx, k).unwrap();
        roots.refine(ctx, 40).unwrap();
        let sides: Vec<_> = (0..n).map(|v| bounds(ctx, &roots, k, v)).collect();
        assert!(sides.iter().all(|[lo, hi]| (hi - lo) * exact(10.0).pow(40) <= lo.abs()));
        let holds = |x: &[BigRational]| sides.iter().zip(x).all(|([lo, hi], x)| lo < x && x < hi || lo == x && x == hi);
        let inside: Vec<_> = planted.zeros.iter().filter(|(x, _)| holds(x)).collect();
        assert!(inside.len() == 1 && inside[0].1 == roots.multiplicities()[k]);
        assert!(roots.sign(ctx, k, &planted.function).unwrap().iter().all(|sign| sign.is_eq()));

        // Each numerator over the denominator is within the bounds at `t`, and the polynomial vanishes there.
        let parts: Vec<String> = rur.to_text(ctx).unwrap().split(';').map(|part| format!("({part})")).collect();
        assert_eq!((parts.len(), t.sign(ctx, 0, &rur).unwrap()[0]), (names.len() + 2, Equal));
        for (numerator, [lo, hi]) in parts[2..].iter().zip(&sides) {
            let text = format!("({numerator} - ({lo})*{0})*(({hi})*{0} - {numerator}); {0}", parts[1]);
            let signs = Function::parse(ctx, text, Some("t")).and_then(|g| t.sign(ctx, 0, &g)).unwrap();
            assert!(signs[0].is_ge() && signs[1].is_ne());
        }
    });
}

#[test]
fn digits_are_correctly_rounded_ties_and_zeros_included() {
    let (ctx, roots) = (&mut Context::new(), zeros_of("x^2 + y - 2.25; 4y + z - 1; z (z^2 + x)", 1.5));
    let k = roots.len() - 1;
    let root = crate::roots_of("x^2 - 2");
    assert_eq!(roots.decimal(ctx, k, 0, 2000), root.decimal(ctx, 1, 0, 2000));
    assert_eq!([roots.decimal(ctx, k, 1, 1), roots.decimal(ctx, k, 2, 9)].map(Result::unwrap), ["0.2", "0"]);
    assert!(roots.decimal(ctx, k, 3, 9).unwrap_err().to_string().contains("the dimension is 3"));
}

#[test]
fn signs_are_exact_beside_a_continuum_and_on_a_knot() {
    let ctx = &mut Context::new();
    let g = parse("x^4 - 4y^4 + 0z; x^2 - 2 + 1e-90; 1e-90 y - x^2 + 2; -x");
    // Simple zeros, which doubles prove, of ideals that also have a complex surface or curve.
    for text in ["(z - 5)(x^2 - 2); (z - 5)(y - 1); (z - 5) z", "(z - 5)(x^2 - 2); (x + y - 9)(y - 1); (z - 5) z"] {
        let roots = zeros_of(text, 2.0);
        assert_eq!(roots.sign(ctx, 1, &g).unwrap(), [Equal, Greater, Greater, Less], "{text}");
    }
    let knots = [0.0, 0.0, 1.0, 1.0, 2.0, 2.0];
    let jump = Function::from_bspline(ctx, &[1, 0], 1, &[&knots, &[-2.0, 2.0]], &[-1.0, -1.0, 1.0, 1.0], None).unwrap();
    let roots = zeros_of("(x - 1)(x - 1 + 1e-30)(x + 1); y^2 - 2", 2.0);
    let signs: Vec<_> = (0..6).map(|k| roots.sign(ctx, k, &jump).ok().map(|signs| signs[0])).collect();
    assert_eq!(signs, [None, None, Some(Less), Some(Greater), Some(Less), Some(Greater)]);
}

#[test]
fn zeros_of_different_systems_are_compared_exactly() {
    let ctx = &mut Context::new();
    let (a, b) = (zeros_of("x^2 - 2; y^2 - 3", 2.0), zeros_of("x^2 y^2 - 6; (x^2 - 2)(y^2 - 3 - 1e-200)", 2.0));
    let c = zeroset::solve(ctx, &parse("x^2 - 2; y^2 - 3 - 1e-200"), Bounds::new(&[0.0; 2], &[2.0; 2])).unwrap();
    let orders: Vec<_> = (0..b.len()).map(|k| a.compare(ctx, 3, &b, k).unwrap()).collect();
    assert!(orders.iter().filter(|order| order.is_eq()).count() == 1 && !orders.contains(&Less) && b.len() == 8);
    assert_eq!([a.compare(ctx, 3, &c, 0), c.compare(ctx, 0, &a, 2)].map(Result::unwrap), [Less, Greater]);
}

/// Exact algebra on these equations would take minutes.
#[test]
fn a_zero_of_the_same_equations_is_recognised_without_algebra() {
    let equations = ["x^9 + y^8 z + 3x y - 1", "y^9 - 2z^7 x + 5y - z^2 - 1", "z^9 + x^5 y^3 + 7z - x + 2"];
    let whole = zeros_of(&equations.join("; "), 1.0);
    let again = zeros_of(&format!("2({}); {}; -({})", equations[0], equations[2], equations[1]), 0.999);
    let ctx = &mut Context::new();
    assert!(!whole.is_empty() && whole.len() == again.len());
    for (i, j) in (0..whole.len()).flat_map(|i| (0..again.len()).map(move |j| (i, j))) {
        assert_eq!(whole.compare(ctx, i, &again, j).unwrap(), i.cmp(&j));
    }
}
