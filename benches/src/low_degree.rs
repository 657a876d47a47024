//! Roots in `[0, 1]` beside polycool, Cem Yuksel's solver, which proves nothing. It is inlined and built for this
//! processor, and asked for an accuracy of 1e-12; we give the nearest double. One thread each.

use std::hint::black_box;

use polycool::{Poly, PolyDyn};

use crate::library::{Basis, Zeroset};
use crate::{Random, best_of, chart};

const POLYNOMIALS: usize = 20_000;
const PEER_ACCURACY: f64 = 1e-12;

/// Bernstein coefficients to those of ascending powers, rounded.
pub fn to_power<const N: usize>(mut b: [f64; N]) -> [f64; N] {
    let mut binomial = 1.0;
    std::array::from_fn(|k| {
        let coefficient = binomial * b[0];
        (1..N - k).for_each(|i| b[i - 1] = b[i] - b[i - 1]);
        binomial = binomial * (N - 1 - k) as f64 / (k + 1) as f64;
        coefficient
    })
}

/// The targets are the speed-ups of one call and of a batch, on AVX-512.
fn row<const N: usize>(zs: &Zeroset, random: &mut Random, targets: [f64; 2], peer: impl Fn([f64; N]) -> usize) -> bool {
    let bezier: Vec<[f64; N]> = (0..POLYNOMIALS).map(|_| std::array::from_fn(|_| random.uniform())).collect();
    let power: Vec<[f64; N]> = bezier.iter().copied().map(to_power).collect();
    let (mut roots, mut counts) = (vec![0.0; POLYNOMIALS * N], vec![0; POLYNOMIALS]);
    let mut measure = |work: &dyn Fn(&mut [f64], &mut [usize])| {
        (best_of(15, || work(&mut roots, &mut counts)) * 1e9 / POLYNOMIALS as f64, counts.iter().sum::<usize>())
    };
    let theirs = measure(&|_, counts| power.iter().zip(counts).for_each(|(a, count)| *count = peer(*black_box(a))));
    let [(one, batch), (bezier_one, bezier_batch)] =
        [(Basis::Power, &power), (Basis::Bezier, &bezier)].map(|(basis, a)| {
            let one = measure(&|roots, counts| zs.each(basis, N - 1, a.as_flattened(), roots, counts));
            let batch = measure(&|roots, counts| zs.batch(basis, N - 1, a.as_flattened(), roots, counts));
            assert!(one.1 == batch.1 && one.1.abs_diff(theirs.1) <= one.1 / 1000, "the numbers of roots differ");
            (one.0, batch.0)
        });
    let gains = [theirs.0 / one, theirs.0 / batch];
    chart::record("low degree, one call: polycool", &gains[..1]);
    chart::record("low degree, batch: polycool", &gains[1..]);
    println!(
        "degree {:2}: polycool {:6.0} ns | one call {one:5.0} ns, {:4.1}x (target {:4}) | batch {batch:5.1} ns, {:4.1}x (target {:3}) \
         | Bezier {bezier_one:5.0} ns, batch {bezier_batch:5.1} ns",
        N - 1,
        theirs.0,
        gains[0],
        targets[0],
        gains[1],
        targets[1],
    );
    zs.path() != "avx512" || gains[0] >= targets[0] && gains[1] >= targets[1]
}

pub fn run(zs: &Zeroset, random: &mut Random) -> bool {
    macro_rules! peer {
        ($polynomial:ident) => {
            |a| black_box($polynomial::new(a).roots_between(0.0, 1.0, PEER_ACCURACY)).len()
        };
    }
    row::<4>(zs, random, [1.0, 3.5], peer!(Poly))
        & row::<6>(zs, random, [2.5, 7.0], peer!(Poly))
        & row::<10>(zs, random, [6.0, 15.0], peer!(Poly))
        & row::<21>(zs, random, [16.0, 40.0], peer!(PolyDyn))
}
