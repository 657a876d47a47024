//! Cubics that are degenerate on purpose, beside plain ones. An exact degeneracy must cost under 20 times as much.

use crate::library::{Basis, Zeroset};
use crate::low_degree::to_power;
use crate::{Random, best_of};

const CUBICS: usize = 5000;
const TARGET: f64 = 20.0;

/// `c[0]·(1 − t) + c[1]·t`.
type Factor = [f64; 2];

/// A whole number of up to so many bits, and not zero.
fn whole(random: &mut Random, bits: i32) -> f64 {
    let x = random.uniform();
    (x.abs() * 2f64.powi(bits)).ceil().max(1.0).copysign(x)
}

/// The factor that vanishes at `p / q`.
fn root_at(p: f64, q: f64) -> Factor {
    [-p, q - p]
}

/// Three times the product's Bernstein coefficients. With short factors, they and the power coefficients are exact.
fn product([a, b, c]: [Factor; 3]) -> [f64; 4] {
    let square = [a[0] * b[0], a[0] * b[1] + a[1] * b[0], a[1] * b[1]];
    [
        3.0 * square[0] * c[0],
        square[0] * c[1] + square[1] * c[0],
        square[1] * c[1] + square[2] * c[0],
        3.0 * square[2] * c[1],
    ]
}

fn any(random: &mut Random, bits: i32) -> Factor {
    [whole(random, bits), whole(random, bits)]
}

fn simple(random: &mut Random, factor: Factor) -> [f64; 4] {
    product([factor, any(random, 22), any(random, 22)])
}

fn double(random: &mut Random, p: f64, q: f64) -> [f64; 4] {
    product([root_at(p, q), root_at(p, q), any(random, 14)])
}

fn double_over(random: &mut Random, q: f64) -> [f64; 4] {
    let p = (random.uniform().abs() * q).ceil();
    double(random, p, q)
}

type Family = (&'static str, bool, fn(&mut Random) -> [f64; 4]);

/// Each with whether the target holds for it.
const FAMILIES: [Family; 10] = [
    ("plain", true, |random| [0; 4].map(|_| random.uniform())),
    ("root at 0", true, |random| simple(random, root_at(0.0, 1.0))),
    ("root at 1/2", true, |random| simple(random, root_at(1.0, 2.0))),
    ("root at 1", true, |random| simple(random, root_at(1.0, 1.0))),
    ("double root at 1/2", true, |random| double(random, 1.0, 2.0)),
    ("double root at 1/3", true, |random| double(random, 1.0, 3.0)),
    ("double root, dyadic", true, |random| double_over(random, 32_768.0)),
    ("double root, any p/q", true, |random| double_over(random, 19_683.0)),
    ("root within rounding of 1", false, |random| {
        [random.uniform(), random.uniform(), random.uniform(), random.uniform() * 1e-17]
    }),
    ("tangent within rounding", false, |random| double_over(random, 19_683.0).map(|b| b / 7.0)),
];

pub fn run(zs: &Zeroset, random: &mut Random) -> bool {
    let (mut plain, mut holds) = (None, true);
    for (name, has_target, make) in FAMILIES {
        let bezier: Vec<[f64; 4]> = (0..CUBICS).map(|_| make(random)).collect();
        let power: Vec<[f64; 4]> = bezier.iter().copied().map(to_power).collect();
        let (mut roots, mut counts) = ([0.0; 3], vec![0; CUBICS]);
        let times = [(Basis::Power, power), (Basis::Bezier, bezier)].map(|(basis, a)| {
            best_of(10, || zs.each(basis, 3, a.as_flattened(), &mut roots, &mut counts)) * 1e9 / CUBICS as f64
        });
        let plain = *plain.get_or_insert(times);
        let ratios = [times[0] / plain[0], times[1] / plain[1]];
        let target = if has_target { format!(" (target below {TARGET})") } else { String::new() };
        println!(
            "{name:26} power {:6.0} ns, {:5.1}x | Bezier {:6.0} ns, {:5.1}x{target}",
            times[0], ratios[0], times[1], ratios[1]
        );
        holds &= !has_target || ratios[0].max(ratios[1]) < TARGET;
    }
    holds
}
