//! `zs_real_roots` on the whole line, for the classic families. These rows have no target.

use crate::library::Zeroset;
use crate::{Random, best_of};

pub fn dense(random: &mut Random, degree: usize) -> String {
    (0..=degree).map(|k| format!("{:+}*x^{k}", (random.uniform() * 1024.0) as i32 | 1)).collect()
}

/// `±Tₙ` for an even `n`, in nested form: the ratio of two neighbouring coefficients is a short fraction.
fn chebyshev(n: usize) -> String {
    let factor = |k: usize| format!("1 - {}/{}*x^2*(", (n - k) * (n + k), (k + 1) * (k + 2));
    (0..n).step_by(2).map(factor).collect::<String>() + "1" + &")".repeat(n / 2)
}

pub fn run(zs: &Zeroset, random: &mut Random) -> bool {
    let families = [
        ("random, degree 100", dense(random, 100)),
        ("random, degree 1,000", dense(random, 1000)),
        ("random, degree 100,000", dense(random, 100_000)),
        ("x^100000 - 3x + 1", "x^100000 - 3x + 1".into()),
        ("Chebyshev, degree 200", chebyshev(200)),
        ("Wilkinson, degree 200", (1..=200).map(|k| format!("(x - {k})")).collect()),
        ("Mignotte, degree 101", "x^101 - 2(255x - 1)^2".into()),
        (
            "multiple roots, degree 500",
            format!("({})({})^2({})^3", dense(random, 250), dense(random, 50), chebyshev(50)),
        ),
    ];
    for (name, text) in families {
        let (f, mut count) = (zs.parse(&text).expect("the text is valid"), 0);
        let seconds = best_of(3, || count = f.real_roots().expect("the roots are found").count());
        println!("{name:28} {count:4} roots {:10.3} ms", seconds * 1e3);
    }
    true
}
