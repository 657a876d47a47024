//! Questions that have no peer: degrees in dimension 10, zeros of expressions, winding numbers and exclusion.

use crate::library::Zeroset;
use crate::systems::each;
use crate::{Random, least_time};

/// For a degree in dimension 10, in seconds.
const TARGET: f64 = 2.0;

/// The curve of Gergueb, from Yakoubsohn's paper.
const GERGUEB: &str = "-7 + 9y^8 - 204y^6 + 70y^4 - 7x^8 + 28x^6 - 42x^4 + 28x^2 - 52x^2y^2 + 68x^2y^4 + 20x^2y^6 + \
                       44x^4y^2 + 6x^4y^4 - 12x^6y^2 + 20y^2";

const CIRCLE: &str = "bspline(components = 2, degrees = [2], knots = [0, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 4], \
                      points = [1, 0, 1, 1, 0, 1, -1, 1, -1, 0, -1, -1, 0, -1, 1, -1, 1, 0], \
                      weights = [1, 1, 2, 1, 1, 1, 2, 1, 1])";

fn row(name: &str, answer: impl std::fmt::Display, seconds: f64) {
    println!("{name:50} {answer:>8} {:12.4} ms", seconds * 1e3);
}

pub fn run(zs: &Zeroset, random: &mut Random) -> bool {
    let parse = |text: &str| zs.parse(text).expect("the text is valid");
    let mut linear = || (1..=10).map(|v| format!("{:+}*x{v}", (random.uniform() * 9.0) as i64)).collect::<String>();
    let squares: String = (2..=10).map(|k| format!(" - x{k}^2")).collect();
    let cosines: String = (1..=10).map(|k| format!(" - cos(x{k})")).collect();
    let maps = [
        (
            "hypercomplex square",
            each(10, |k| if k == 1 { format!("x1^2{squares}") } else { format!("2*x1*x{k}") }),
            1.0,
        ),
        ("dense linear plus cubes", each(10, |k| format!("{} + x{k}^3", linear())), 1.0),
        ("dense linear plus sines", each(10, |k| format!("{} + sin(x{k})/2", linear())), 1.0),
        ("trigonometric", each(10, |k| format!("10{cosines} + {k}*(1 - cos(x{k})) - sin(x{k})")), 0.01),
    ];
    let mut holds = true;
    for (name, text, radius) in maps {
        let (f, mut degree) = (parse(&text), None);
        let seconds = least_time(|| degree = f.degree(radius));
        row(&format!("degree in 10 variables: {name}"), degree.expect("it is proven"), seconds);
        holds &= seconds < TARGET;
    }
    for (text, radius) in [
        ("cos(x) - x", 10.0),
        ("sin(x)", 1e4),
        ("exp(x) - e*x - 1e-40", 3.0),
        ("exp(x)*cos(y) - x; exp(x)*sin(y) - y", 15.0),
    ] {
        let (f, mut count) = (parse(text), 0);
        let seconds = least_time(|| count = f.solve(radius).expect("they are proven").count());
        row(&format!("zeros of {text}"), count, seconds);
    }
    let points: Vec<[f64; 2]> = (0..1000).map(|_| [random.uniform(), random.uniform()].map(|x| 1.2 * x)).collect();
    let (circle, curve, mut answer) = (parse(CIRCLE), parse(GERGUEB), 0);
    let seconds = least_time(|| answer = points.iter().filter(|point| circle.winding_number(point) == 1).count());
    row("1,000 winding numbers of a NURBS circle", answer, seconds);
    let seconds =
        least_time(|| answer = points.iter().filter(|point| curve.exclusion_radius(&point[..]) > 0.0).count());
    row("1,000 exclusion radii of the Gergueb curve", answer, seconds);
    let seconds = least_time(|| answer = curve.cover(4.0, 1.0 / 128.0));
    row("its cover, on a grid of 1024 by 1024", answer, seconds);
    holds
}
