//! `zs_degree` in a cube. No other program finds a degree, so the peer solves the system, and the sum of the Jacobian's
//! signs at its zeros costs it nothing.

use crate::library::Zeroset;
use crate::systems::{bernstein, dense, each};
use crate::{Random, least_time, msolve, summarise};

/// Speed-ups: in the geometric mean, and on every map.
const TARGETS: [f64; 2] = [100.0, 3.0];

/// The real and imaginary parts of a random complex polynomial, by Horner's rule.
fn holomorphic(zs: &Zeroset, degree: usize, random: &mut Random) -> String {
    (0..=degree).fold("0*x1; 0*x2".to_owned(), |text, _| {
        let ((re, im), [a, b]) =
            (text.split_once(';').expect("two parts"), [(); 2].map(|()| (random.uniform() * 1024.0) as i64));
        let next = format!("({re})*x1 - ({im})*x2 + {a}; ({re})*x2 + ({im})*x1 + {b}");
        let text = zs.parse(&next).expect("the text is valid").text();
        text.lines().last().expect("the equations").to_owned()
    })
}

/// By Gauss's elimination.
fn sign_of_determinant(mut matrix: Vec<f64>, n: usize) -> i32 {
    let mut sign = 1.0;
    for k in 0..n {
        let best = (k..n).max_by(|&a, &b| matrix[a * n + k].abs().total_cmp(&matrix[b * n + k].abs())).expect("a row");
        (0..n).for_each(|v| matrix.swap(k * n + v, best * n + v));
        sign *= matrix[k * n + k].signum() * if best == k { 1.0 } else { -1.0 };
        for i in k + 1..n {
            let factor = matrix[i * n + k] / matrix[k * n + k];
            (k..n).for_each(|v| matrix[i * n + v] -= factor * matrix[k * n + v]);
        }
    }
    sign as i32
}

pub fn run(zs: &Zeroset, random: &mut Random) -> bool {
    let mut maps = Vec::from([10, 20].map(|d| (format!("holomorphic, degree {d}"), holomorphic(zs, d, random), 2)));
    for (n, d) in [(2, 8), (3, 2), (3, 3), (4, 1), (5, 1)] {
        maps.push((format!("Bernstein, {n} variables, degree {d}"), each(n, |_| bernstein(n, d, random)), n));
    }
    for (n, d) in [(2, 12), (3, 4), (4, 3), (5, 2)] {
        maps.push((format!("dense, {n} variables, degree {d}"), each(n, |_| dense(n, d, random)), n));
    }
    let (mut ratios, mut agree) = (Vec::new(), true);
    for (name, text, n) in maps {
        let (f, mut degree) = (zs.parse(&text).expect("the text is valid"), None);
        let ((theirs, zeros), seconds) = (msolve::solve(&f.text(), n, 1.0), least_time(|| degree = f.degree(1.0)));
        let wanted = zeros.iter().map(|zero| sign_of_determinant(f.gradient(zero), n)).sum();
        let (ratio, remark) = (theirs / seconds, if degree == Some(wanted) { "" } else { "  THE DEGREES DIFFER" });
        println!(
            "{name:36} degree {wanted:3} {:9.3} ms, msolve {:8.1} ms {ratio:7.1}x{remark}",
            seconds * 1e3,
            theirs * 1e3
        );
        ratios.push(ratio);
        agree &= degree == Some(wanted);
    }
    summarise("degree: msolve", &ratios, TARGETS) && agree
}
