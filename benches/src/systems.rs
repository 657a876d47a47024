//! `zs_solve` in a cube: ordinary systems beside msolve, and degenerate or large ones by themselves.

use crate::library::Zeroset;
use crate::{Random, least_time, msolve, summarise};

/// Speed-ups: in the geometric mean, and on every system.
const TARGETS: [f64; 2] = [10.0, 0.2];

/// Equations for `k` from 1 to `n`.
pub fn each(n: usize, equation: impl FnMut(usize) -> String) -> String {
    (1..=n).map(equation).collect::<Vec<_>>().join("; ")
}

/// A sum over all exponents up to `degree` that `factor` accepts, with random coefficients of so many bits.
pub fn sum(
    n: usize,
    degree: usize,
    bits: i32,
    random: &mut Random,
    factor: impl Fn(&[usize]) -> Option<String>,
) -> String {
    let exponents = |k: usize| Vec::from_iter((0..n).map(|v| k / (degree + 1).pow(v as u32) % (degree + 1)));
    let factors = (0..(degree + 1).pow(n as u32)).filter_map(|k| factor(&exponents(k)));
    factors.map(|factor| format!("{:+}{factor}", (random.uniform() * 2f64.powi(bits)) as i64 | 1)).collect()
}

pub fn dense(n: usize, degree: usize, random: &mut Random) -> String {
    let monomial = |e: &[usize]| e.iter().zip(1..).map(|(e, v)| format!("*x{v}^{e}")).collect();
    sum(n, degree, 10, random, |e| (e.iter().sum::<usize>() <= degree).then(|| monomial(e)))
}

/// With random Bernstein coefficients on the cube from -1 to 1.
pub fn bernstein(n: usize, degree: usize, random: &mut Random) -> String {
    let binomial = |k: usize| (0..k).fold(1, |c, i| c * (degree - i) / (i + 1));
    let basis = |(&k, v): (&usize, usize)| format!("*{}*(1 + x{v})^{k}*(1 - x{v})^{}", binomial(k), degree - k);
    sum(n, degree, 20, random, |e| Some(e.iter().zip(1..).map(basis).collect()))
}

fn katsura(n: i32) -> String {
    let product = |m: i32, k: i32| format!("x{}*x{} + ", k.abs() + 1, (m - k).abs() + 1);
    let sum = |m: i32| (1 - n..n).filter(|k| (m - k).abs() < n).map(|k| product(m, k)).collect::<String>();
    let linear: String = (2..=n).map(|k| format!(" + 2*x{k}")).collect();
    format!("{}; x1{linear} - 1", each(n as usize - 1, |m| format!("{} - x{m}", sum(m as i32 - 1))))
}

pub fn broyden(n: usize) -> String {
    let neighbour = |k: usize| if (1..=n).contains(&k) { format!("x{k}") } else { "0".into() };
    each(n, |k| format!("(3 - 2*x{k})*x{k} + 1 - {} - 2*{}", neighbour(k - 1), neighbour(k + 1)))
}

/// A double zero at `x1 = ±√(1/2)`, with the other coordinates 0.
pub fn tangent(n: usize, degree: usize, random: &mut Random) -> String {
    let vanishing = |random: &mut Random, from: usize| {
        (from..=n).map(|v| format!(" + x{v}*({})", dense(n, degree - 1, random))).collect::<String>()
    };
    each(n, |_| format!("(2*x1^2 - 1)^2*({}){}", dense(n, degree.saturating_sub(4), random), vanishing(random, 2)))
}

/// The poses (x, y, cosine, sine) of a plane platform on three legs.
const PLATFORM: &str = "(100*x1)^2 + (100*x2)^2 - 150^2; (100*x1 + 170*x3 - 159)^2 + (100*x2 + 170*x4)^2 - 154^2; \
    (100*x1 + 132*x3 - 161*x4)^2 + (100*x2 + 132*x4 + 161*x3 - 100)^2 - 120^2; x3^2 + x4^2 - 1";

/// The cosines and sines of three hinges that bring the tip of an arm to a point.
fn arm() -> String {
    let mut tip = ["0", "0", "0"].map(String::from);
    for (k, link) in [[310, -720, 150], [-480, 260, 830], [590, 410, -170]].into_iter().enumerate() {
        let ([x, y, z], cos, sin) = ([0, 1, 2].map(|v| format!("({} + {})", tip[v], link[v])), 2 * k + 1, 2 * k + 2);
        tip = [z, format!("x{cos}*{x} - x{sin}*{y}"), format!("x{sin}*{x} + x{cos}*{y}")];
    }
    let circles = each(3, |k| format!("x{}^2 + x{}^2 - 1", 2 * k - 1, 2 * k));
    format!("{} - 200; {} - 1100; {} - 900; {circles}", tip[0], tip[1], tip[2])
}

/// The time and the number of zeros.
fn ours(zs: &Zeroset, text: &str, radius: f64) -> (f64, usize) {
    let (f, mut count) = (zs.parse(text).expect("the text is valid"), 0);
    (least_time(|| count = f.solve(radius).expect("the zeros are proven").count()), count)
}

pub fn run(zs: &Zeroset, random: &mut Random) -> bool {
    let mut systems = Vec::new();
    for (n, degree) in [(2, 3), (2, 8), (2, 12), (3, 2), (3, 3), (4, 1), (5, 1)] {
        systems.push((
            format!("Bernstein, {n} variables, degree {degree}"),
            each(n, |_| bernstein(n, degree, random)),
            n,
            1.0,
        ));
    }
    for (n, degree) in [(3, 4), (4, 3), (5, 2), (6, 2)] {
        systems.push((format!("dense, {n} variables, degree {degree}"), each(n, |_| dense(n, degree, random)), n, 1.0));
    }
    systems.extend([4, 6].map(|n| (format!("Katsura, {n} variables"), katsura(n), n as usize, 1.25)));
    systems
        .extend([("plane platform".into(), PLATFORM.into(), 4, 2.0), ("arm with three hinges".into(), arm(), 6, 1.25)]);
    let (mut ratios, mut agree) = (Vec::new(), true);
    for (name, text, n, radius) in systems {
        let expanded = zs.parse(&text).expect("the text is valid").text();
        let ((theirs, wanted), (seconds, count)) = (msolve::solve(&expanded, n, radius), ours(zs, &text, radius));
        let (ratio, remark) = (theirs / seconds, if count == wanted.len() { "" } else { "  THE COUNTS DIFFER" });
        println!(
            "{name:36} {count:3} zeros {:9.3} ms, msolve {:8.1} ms {ratio:7.1}x{remark}",
            seconds * 1e3,
            theirs * 1e3
        );
        ratios.push(ratio);
        agree &= count == wanted.len();
    }
    summarise("systems: msolve", &ratios, TARGETS) && agree
}

/// These rows have no target.
pub fn run_hard(zs: &Zeroset, random: &mut Random) -> bool {
    let pinched = |n: usize, degree: usize, gap: &str, random: &mut Random| {
        let vanishing = |random: &mut Random| {
            (2..=n).map(|v| format!(" + (3*x{v} - 1)*({})", dense(n, degree - 1, random))).collect::<String>()
        };
        each(n, |k| format!("((3*x1 - 1)^2 - {gap})*{k}{}", vanishing(random)))
    };
    let systems = [
        ("two tangent circles", "x1^2 + x2^2 - 1; (5*x1 - 6)^2 + (5*x2 - 8)^2 - 25".into()),
        ("rational double zero, 3 quartics", pinched(3, 4, "0", random)),
        ("zeros 1e-30 apart, 3 quartics", pinched(3, 4, "2e-60", random)),
        ("irrational double zeros, 2 of degree 10", tangent(2, 10, random)),
        ("irrational double zeros, 3 quartics", tangent(3, 4, random)),
        ("Broyden tridiagonal, 100 variables", broyden(100)),
    ];
    for (name, text) in systems {
        let (seconds, count) = ours(zs, &text, 2.0);
        println!("{name:42} {count:3} zeros {:10.3} ms", seconds * 1e3);
    }
    true
}
