//! Characteristic bisection on maps with one known zero.

use zeroset::{BlackBox, Bounds, Context, Function};

use crate::cube;
use crate::random::{Random, seeded};

#[test]
fn a_rough_and_noisy_map_gives_a_small_box_around_its_zero() {
    seeded(60, |random| {
        let (n, noise) = (1 + random.below(4), [0.0, 1e-7][random.below(2)]);
        let zero: Vec<f64> = (0..n).map(|_| 0.9 * random.uniform()).collect();
        // The diagonal outweighs the rest, even after each variable has been bent. Each row then takes in the one
        // before.
        let matrix: Vec<f64> = (0..n * n)
            .map(|k| if k % (n + 1) == 0 { random.uniform().signum() } else { random.uniform() / n as f64 })
            .collect();
        let (shear, centre) = (random.uniform(), zero.clone());
        let evaluate = move |x: &[f64], f: &mut [f64]| {
            let bent: Vec<f64> = x.iter().zip(&centre).map(|(x, zero)| x - zero + (x - zero).abs() / 2.0).collect();
            for (c, row) in matrix.chunks(n).enumerate() {
                f[c] =
                    row.iter().zip(&bent).map(|(a, x)| a * x).sum::<f64>() + if c > 0 { shear * f[c - 1] } else { 0.0 };
            }
            f.iter_mut().for_each(|f| *f += noise * Random::new(f.to_bits()).uniform());
            true
        };
        let stated =
            BlackBox::new(n, n, evaluate.clone()).with_lipschitz(&Vec::from_iter((1..=n).map(|c| 3.0 * c as f64)));
        let [stated, unknown] = [stated.with_errors(&vec![noise + 1e-15; n]), BlackBox::new(n, n, evaluate)]
            .map(|source| Function::from_callback(source).unwrap());
        let ([lo, hi], ctx) = (cube(n, 1.0), &mut Context::new());
        let found = zeroset::bisect(ctx, &stated, Bounds::new(&lo, &hi), 1e-6).unwrap();
        assert!(found.is_proven);
        for (v, zero) in zero.iter().enumerate() {
            assert!(
                (found.lower[v]..=found.upper[v]).contains(zero) && found.upper[v] - found.lower[v] < 1e-4,
                "{zero} {found:?}"
            );
            assert!((found.point[v] - zero).abs() < 1e-5);
        }
        let guess = zeroset::bisect(ctx, &unknown, Bounds::new(&lo, &hi), 1e-6).unwrap();
        assert!(!guess.is_proven && guess.point.iter().zip(&zero).all(|(x, zero)| (x - zero).abs() < 1e-5));
    });
}

#[test]
fn thin_cones_corners_and_wide_boxes_have_their_zero() {
    let skew = "-3a + 4b - 4c - d + 0.4; -4a + 2b + 2c + 2d - 0.2; 5a + b - 2c - 4d; 2a - 5b + c + d + 0.1";
    for (text, lo, hi, zero) in [
        (skew, -1.0, 1.0, 0.1),
        ("x; y", 0.0, 1.0, 0.0),
        ("sqrt(x) - 0.01", -1.0, 4.0, 1e-4),
        ("x - 0.3", -1e30, 1e30, 0.3),
    ] {
        let f = crate::parse(text);
        let [lo, hi] = [lo, hi].map(|x| vec![x; f.components()]);
        let found = zeroset::bisect(&mut Context::new(), &f, Bounds::new(&lo, &hi), 0.0).unwrap();
        assert!(found.is_proven && found.point.iter().all(|x| (x - zero).abs() < 1e-13), "{text}: {found:?}");
    }
}

#[test]
fn a_jump_across_zero_is_no_proof() {
    let found =
        zeroset::bisect(&mut Context::new(), &crate::parse("1/(3x - 1)"), Bounds::new(&[-1.0], &[1.0]), 0.0).unwrap();
    assert!(!found.is_proven && (found.point[0] - 1.0 / 3.0).abs() < 1e-15);
}

#[test]
fn a_tolerance_of_the_least_double_ends() {
    let (f, least) = (crate::parse("2^1000 x - 5.5 * 2^-74"), f64::from_bits(1));
    let found = zeroset::bisect(&mut Context::new(), &f, Bounds::new(&[0.0], &[1e-310]), least).unwrap();
    assert!(found.is_proven && found.lower[0] <= 5.0 * least && 6.0 * least <= found.upper[0]);
}
