//! `zs_curve`, with its drawing: in the whole plane beside CGAL, and other curves by themselves.

use crate::library::Zeroset;
use crate::systems::{dense, sum};
use crate::{Random, cgal, least_time, peers, summarise};

/// Speed-ups: in the geometric mean, and on every curve.
const TARGETS: [f64; 2] = [20.0, 1.0];
/// The seconds for any other curve.
const MOST_SECONDS: f64 = 2.0;

fn with_bits(degree: usize, bits: i32, random: &mut Random) -> String {
    sum(2, degree, bits, random, |e| (e[0] + e[1] <= degree).then(|| format!("*x1^{}*x2^{}", e[0], e[1])))
}

fn chebyshev(degree: usize, name: &str) -> String {
    let next = |(before, last): (String, String), _| (last.clone(), format!("(2*{name}*{last} - {before})"));
    (0..degree).fold(("1".to_owned(), name.to_owned()), next).0
}

pub fn run(zs: &Zeroset, random: &mut Random) -> bool {
    let mut curves = Vec::new();
    for (d, bits) in [(8, 10), (10, 50), (12, 10), (16, 10), (20, 10)] {
        curves.push((format!("random, degree {d}, {bits} bits"), with_bits(d, bits, random)));
    }
    curves.extend(
        [8, 12, 16].map(|d| (format!("Chebyshev, degree {d}"), chebyshev(d, "x1") + " - " + &chebyshev(d - 1, "x2"))),
    );
    for d in [8, 12] {
        let [f, g] = [(); 2].map(|()| dense(2, d / 2, random));
        curves.push((format!("two curves, degree {d}"), format!("({f})*({g})")));
    }
    for d in [6, 12] {
        let [f, g] = [2, 3].map(|power| with_bits(d / power, 6, random));
        curves.push((format!("cusps, degree {d}"), format!("({f})^2 - ({g})^3")));
    }
    let mut ratios = Vec::new();
    for (name, text) in curves {
        let (f, mut found) = (zs.parse(&text).expect("the text is valid"), None);
        let (theirs, seconds) = (cgal::analyse(&f.text()), least_time(|| found = f.curve(f64::INFINITY)));
        let ([_, singular], bound) = (found.expect("it is proven"), if theirs.is_none() { '>' } else { ' ' });
        let theirs = theirs.unwrap_or(peers::CAP);
        println!(
            "{name:28} {singular:3} singular {:8.2} ms, CGAL {bound}{:8.1} ms {:7.1}x",
            seconds * 1e3,
            theirs * 1e3,
            theirs / seconds
        );
        ratios.push(theirs / seconds);
    }
    summarise("plane curves: CGAL", &ratios, TARGETS)
}

pub fn run_others(zs: &Zeroset, random: &mut Random) -> bool {
    let torus = "(x^2 + y^2 + z^2 + 16)^2 - 100(x^2 + y^2)";
    let curves = [
        ("a circle", "x^2 + y^2 - 1".to_owned(), 2.0),
        ("two ovals 1e-12 apart", "(x^2 + y^2 - 1)^2 - 1e-24".into(), 2.0),
        ("a rose with 16 half-branches", "(x^2 + y^2)^5 - (x^4 - 6x^2 y^2 + y^4)^2".into(), 2.0),
        ("an expression with 25 ovals", "cos(x) + cos(y) - 1".into(), 15.0),
        ("two random quartic surfaces", format!("{}; {}", dense(3, 4, random), dense(3, 4, random)), 2.0),
        ("two tori", format!("{torus}; (x^2 + y^2 + z^2 + 24)^2 - 100(x^2 + z^2)"), 9.0),
        ("Viviani's curve, with a node", "x^2 + y^2 + z^2 - 4; (x - 1)^2 + y^2 - 1".into(), 3.0),
        ("Villarceau's circles", format!("{torus}; 4z - 3x"), 9.0),
        ("a sphere that touches a torus all round", format!("{torus}; x^2 + y^2 + z^2 - 4"), 9.0),
        ("two tori that touch at four points", format!("{torus}; (x^2 + y^2 + z^2 + 16)^2 - 100(x^2 + z^2)"), 9.0),
    ];
    let timed = |(name, text, radius): &(&str, String, f64)| {
        let (f, mut found) = (zs.parse(text).expect("the text is valid"), None);
        let seconds = least_time(|| found = f.curve(*radius));
        println!("{name:40} {:9.2} ms, vertices and singular ones: {found:?}", seconds * 1e3);
        found.is_some() && seconds < MOST_SECONDS
    };
    curves.iter().filter(|curve| !timed(curve)).count() == 0
}
