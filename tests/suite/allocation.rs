//! Ordinary and exactly degenerate input of low degree allocates nothing. This also shows that the kernel answers.

use num_traits::ToPrimitive;
use zeroset::Batch;

use crate::allocator::allocations;
use crate::direct::contexts;
use crate::oracle::from_bernstein;
use crate::random::Random;

#[test]
fn ordinary_polynomials_allocate_nothing() {
    const MEMBERS: usize = 400;
    let mut random = Random::new(1);
    for degree in [1, 2, 3, 4, 5, 9, 14, 20, 31] {
        let uniform: Vec<f64> = (0..MEMBERS * (degree + 1)).map(|_| random.uniform()).collect();
        let converted: Vec<f64> =
            uniform.chunks(degree + 1).flat_map(from_bernstein).map(|a| a.to_f64().unwrap()).collect();
        let (mut roots, mut counts) = (vec![0.0; MEMBERS * degree], vec![0; MEMBERS]);
        let intervals = [
            (0.0, 1.0),
            (-1.0, 1.0),
            (0.25, 0.75),
            (-10.0, 10.0),
            (1.0, 100.0),
            (0.0, f64::INFINITY),
            (f64::NEG_INFINITY, f64::INFINITY),
        ];
        for ctx in &mut contexts() {
            for (coefficients, (lo, hi)) in intervals
                .map(|interval| (&uniform, interval))
                .into_iter()
                .chain((degree <= 20).then_some((&converted, (0.0, 1.0))))
            {
                let count = allocations(|| {
                    for a in coefficients.chunks(degree + 1) {
                        zeroset::power_roots(ctx, a, lo, hi, &mut roots, None).unwrap();
                    }
                    let batch = Batch {
                        degree,
                        coefficients,
                        roots: &mut roots,
                        multiplicities: None,
                        counts: &mut counts,
                        outcomes: None,
                    };
                    zeroset::power_roots_batch(ctx, batch, lo, hi).unwrap();
                });
                assert_eq!(count, 0, "degree {degree} in [{lo}, {hi}]");
            }
            assert_eq!(
                allocations(|| uniform
                    .chunks(degree + 1)
                    .for_each(|b| _ = zeroset::bezier_roots(ctx, b, &mut roots, None).unwrap())),
                0
            );
        }
    }
}

#[test]
fn degenerate_cubics_allocate_nothing() {
    let cubics: [([f64; 4], &[f64]); 7] = [
        ([0.0, -0.7, 0.1, 0.3], &[0.0]),
        ([-2.0, 7.0, -7.0, 2.0], &[0.5, 1.0]),
        ([2.0, -11.0, 12.0, 9.0], &[1.0 / 3.0]),
        ([-1.0, 9.0, -27.0, 27.0], &[1.0 / 3.0]),
        ([-0.25, 0.0, 1.0, 0.0], &[0.5]),
        ([0.01, -0.2, 1.0, 0.0], &[0.09999999905023362, 0.1000000009497664]),
        ([-1.0, 1.0, 1e-20, 0.0], &[1.0]),
    ];
    for ctx in &mut contexts() {
        for (a, wanted) in cubics {
            let (mut roots, mut count) = ([0.0; 3], None);
            assert_eq!(
                allocations(|| count = zeroset::power_roots(ctx, &a, 0.0, 1.0, &mut roots, None).unwrap()),
                0,
                "{a:?}"
            );
            assert_eq!(&roots[..count.unwrap()], wanted);
        }
    }
}
