//! `zs_real_roots` on the whole line and `zs_complex_roots` in the whole plane, for the classic families, beside the
//! faster of PARI and MPSolve.

use crate::library::{Owned, Zeroset};
use crate::{Random, least_time, peers, summarise};

/// Speed-ups: in the geometric mean, and on every polynomial.
const REAL_TARGETS: [f64; 2] = [5.0, 0.5];
const COMPLEX_TARGETS: [f64; 2] = [8.0, 0.5];

pub fn dense(random: &mut Random, degree: usize) -> String {
    (0..=degree).map(|k| format!("{:+}*x^{k}", (random.uniform() * 1024.0) as i32 | 1)).collect()
}

/// `±Tₙ` for an even `n`, in nested form: the ratio of two neighbouring coefficients is a short fraction.
pub fn chebyshev(n: usize) -> String {
    let factor = |k: usize| format!("1 - {}/{}*x^2*(", (n - k) * (n + k), (k + 1) * (k + 2));
    (0..n).step_by(2).map(factor).collect::<String>() + "1" + &")".repeat(n / 2)
}

fn families(random: &mut Random, sizes: [usize; 2]) -> Vec<(String, String)> {
    let mut all = Vec::new();
    for n in sizes {
        let multiple = format!("({})({})^2({})^3", dense(random, n / 2), dense(random, n / 10), chebyshev(n / 10));
        let own = [
            ("random", dense(random, n)),
            ("Chebyshev", chebyshev(n)),
            ("Wilkinson", (1..=n).map(|k| format!("(x - {k})")).collect()),
            ("multiple roots", multiple),
        ];
        all.extend(own.map(|(name, text)| (format!("{name}, degree {n}"), text)));
    }
    all.push(("Mignotte, degree 101".into(), "x^101 - 2(255x - 1)^2".into()));
    all
}

fn race<'a>(
    zs: &'a Zeroset,
    question: &str,
    families: Vec<(String, String)>,
    solve: impl Fn(&Owned<'a>) -> Option<Owned<'a>>,
    targets: [f64; 2],
) -> bool {
    let (mut ratios, mut agree) = (Vec::new(), true);
    for (name, text) in families {
        let (f, mut count) = (zs.parse(&text).expect("the text is valid"), 0);
        let seconds = least_time(|| count = solve(&f).expect("the roots are found").count());
        let (peer, theirs, wanted) = peers::fastest(question, &f.text());
        let remark = if wanted.is_none_or(|wanted| wanted == count) { "" } else { "  THE COUNTS DIFFER" };
        let ratio = theirs / seconds;
        println!(
            "{name:28} {count:4} roots {:9.3} ms, {peer:7} {:8.1} ms {ratio:7.1}x{remark}",
            seconds * 1e3,
            theirs * 1e3
        );
        ratios.push(ratio);
        agree &= remark.is_empty();
    }
    let race = if question == "real" { "real roots: PARI, MPSolve" } else { "complex roots: PARI, MPSolve" };
    summarise(race, &ratios, targets) && agree
}

pub fn run(zs: &Zeroset, random: &mut Random) -> bool {
    race(zs, "real", families(random, [200, 500]), Owned::real_roots, REAL_TARGETS)
}

pub fn run_complex(zs: &Zeroset, random: &mut Random) -> bool {
    let mut all = families(random, [100, 200]);
    all.push(("Mandelbrot, degree 127".into(), (0..7).fold("1".into(), |p, _| format!("x*({p})^2 + 1"))));
    race(zs, "complex", all, |f| f.complex_roots(f64::INFINITY), COMPLEX_TARGETS)
}
