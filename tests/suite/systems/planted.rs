//! Systems built from planted zeros. In coordinates `u`, equation `i` is a product of factors in `uᵢ` alone, so the
//! zeros are a grid and their multiplicities are products. An invertible change of coordinates, and adding multiples of
//! some equations to others, hide that and change no multiplicity.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive};
use zeroset::{Bounds, Context, Function, Kind};

use super::{entries, system, zeros_of};
use crate::random::{Random, exact, seeded};

pub struct Planted {
    pub function: Function,
    pub text: String,
    /// Exact, but for √2, which has 800 bits and enters linearly.
    pub zeros: Vec<(Vec<BigRational>, i32)>,
}

/// Factors in `u` with distinct roots, up to a total degree, and those roots.
fn factors(random: &mut Random, u: &str, mut room: i32, may_be_irrational: bool) -> (String, Vec<(BigRational, i32)>) {
    let (mut text, mut roots) = ("1".to_owned(), Vec::<(BigRational, i32)>::new());
    while room > 0 {
        let order = [1, 1, 1, 2, 2, 3][random.below(6)].min(room);
        let root = match random.below(8) {
            0 if may_be_irrational && room >= 2 * order => {
                BigRational::new((BigInt::from(2) << 1600u32).sqrt(), BigInt::from(1) << 800)
            }
            1 => BigRational::new(random.between(-9, 9).into(), 7.into()),
            2 if roots.first().is_some_and(|(first, _)| first.denom().bits() < 100) => {
                &roots[0].0 + exact(10.0).pow(-[6, 13, 25][random.below(3)])
            }
            _ => exact(random.between(-4, 4) as f64 / 2.0),
        };
        if roots.iter().all(|(other, _)| *other != root) {
            let is_irrational = root.denom().bits() > 150;
            text +=
                &if is_irrational { format!("*(({u})^2 - 2)^{order}") } else { format!("*({u} - ({root}))^{order}") };
            roots.extend(is_irrational.then(|| (-&root, order)).into_iter().chain([(root, order)]));
            room -= order * (1 + i32::from(is_irrational));
        }
    }
    (text, roots)
}

impl Planted {
    pub fn new(random: &mut Random) -> Self {
        let (n, is_curved) = ([1, 2, 2, 2, 3, 3, 4, 6][random.below(8)], random.below(3) == 0);
        let (mut equations, mut zeros) = (Vec::<String>::new(), vec![(Vec::<BigRational>::new(), 1)]);
        for i in 0..n {
            // `uᵢ` is `xᵢ` plus a polynomial in the variables before it.
            let slopes: Vec<i64> = (0..i).map(|_| random.between(-1, 1)).collect();
            let bend = i64::from(is_curved && i == 1);
            let u: String = slopes.iter().enumerate().map(|(j, a)| format!(" + ({a})*x{j}")).collect();
            let room = 1 + random.below([0, 5, 4, 3, 2, 2, 2][n]) as i32;
            let (product, roots) = factors(random, &format!("x{i}{u} + {bend}*x0^2"), room, !is_curved);
            let extend = |(x, m): &(Vec<BigRational>, i32), (root, order): &(BigRational, i32)| {
                let linear: BigRational = x.iter().zip(&slopes).map(|(x, &a)| x * exact(a as f64)).sum();
                let square = x.first().map_or(exact(0.0), |x| x * x * exact(bend as f64));
                ([&x[..], &[root - linear - square]].concat(), m * order)
            };
            zeros = zeros.iter().flat_map(|zero| roots.iter().map(move |root| extend(zero, root))).collect();
            equations.push(product);
        }
        equations.extend((0..random.below(2).max(usize::from(n == 1))).map(|_| "0".into()));
        for i in (0..equations.len()).rev().chain([0]) {
            let j = (i + 1 + random.below(equations.len() - 1)) % equations.len();
            let factor =
                if random.below(3) == 0 { format!("x{}", random.below(n)) } else { random.between(-2, 2).to_string() };
            equations[i] = format!("{} + ({factor})*({})", equations[i], equations[j]);
        }
        // The variables come in a turned order, so that the first is not always the simplest.
        let turn = random.below(n);
        zeros.iter_mut().for_each(|(x, _)| x.rotate_left(turn));
        let names: Vec<String> = (0..n).map(|v| format!("x{}", (v + turn) % n)).collect();
        let text = equations.join("; ");
        let function = Function::parse(&mut Context::new(), &text, Some(&names.join(","))).unwrap();
        Self { function, text, zeros }
    }

    /// Corners that put zeros on faces, a rounding away from them, and on the first planes that the box is split by.
    fn corners(&self, random: &mut Random) -> (Vec<f64>, Vec<f64>) {
        let side = |v: usize| {
            let [a, b] = [(); 2].map(|()| self.zeros[random.below(self.zeros.len())].0[v].to_f64().unwrap());
            match random.below(10) {
                0 => (f64::NEG_INFINITY, f64::INFINITY),
                1 => (a, f64::INFINITY),
                2 => (a.min(b), a.max(b)),
                3 => (a - 4.0, a),
                4 => (a - 2.0, a + 2.0),
                5 => (a - 4.0 * 0.4877, a + 4.0 * (1.0 - 0.4877)),
                6 => (-1e30, 1e6),
                _ => (-16.0, 16.0),
            }
        };
        (0..self.function.variables()).map(side).unzip()
    }
}

fn is_within(lo: f64, x: &BigRational, hi: f64) -> bool {
    (lo.is_infinite() || exact(lo) <= *x) && (hi.is_infinite() || *x <= exact(hi))
}

#[test]
fn planted_zeros_are_found_once_with_their_multiplicities() {
    let ctx = &mut Context::new();
    seeded(250, |random| {
        let planted = Planted::new(random);
        let (lo, hi) = planted.corners(random);
        let roots = zeroset::solve(ctx, &planted.function, Bounds::new(&lo, &hi)).unwrap();
        let (n, got) = (lo.len(), entries(&roots, Kind::Unique));
        let case = format!("{} in {lo:?} to {hi:?} gave {got:?}", planted.text);
        assert!(got.len() == roots.len() && got.is_sorted_by(|a, b| a.0 <= b.0), "{case}");
        let mut left: Vec<usize> = (0..got.len()).collect();
        for (x, m) in planted.zeros.iter().filter(|(x, _)| (0..n).all(|v| is_within(lo[v], &x[v], hi[v]))) {
            let holds = |k: usize, v: usize| {
                let (lower, upper) = (roots.lower()[k * n + v], roots.upper()[k * n + v]);
                let is_tight = upper - lower <= 1e-12 * got[k].0[v].abs().max(1.0) && lo[v] <= lower && upper <= hi[v];
                is_within(lower, &x[v], upper) && (lower..=upper).contains(&got[k].0[v]) && is_tight
            };
            let distance = |k: usize| (0..n).map(|v| (exact(got[k].0[v]) - &x[v]).abs()).sum::<BigRational>();
            // Of two entries with the same doubles, the exact zero takes the one whose box is a point.
            let open_sides =
                |k: usize| (k * n..(k + 1) * n).filter(|&at| roots.lower()[at] < roots.upper()[at]).count();
            let matches = (0..left.len()).filter(|&at| got[left[at]].1 == *m && (0..n).all(|v| holds(left[at], v)));
            let at = matches
                .min_by_key(|&at| (distance(left[at]), open_sides(left[at])))
                .unwrap_or_else(|| panic!("a zero is missing: {case}"));
            left.remove(at);
        }
        assert!(left.is_empty(), "{case}");
    });
}

#[test]
fn singular_zeros_from_the_literature_have_their_multiplicities() {
    let kss = system(5, |k| format!("x{k}^2 + x1 + x2 + x3 + x4 + x5 - 2x{k} - 4"));
    let cases = [
        ("x^3 - y z; y^3 - x z; z^3 - x y", 11),
        ("x^2 + y - 3; x + y^2/8 - 3/2", 3),
        ("x^2; x y; y^2", 3),
        ("(x^2 - 2)^2; (x^2 - 2)(y - x); (y - x)^2", 3),
        ("(x^2 - 2)^2 + z; (y - x)^3 + z; z + (x^2 - 2)^3", 6),
        (&kss, 16),
    ];
    for (text, wanted) in cases {
        let roots = zeros_of(text, f64::INFINITY);
        assert!(roots.is_proven() && roots.multiplicities().iter().max() == Some(&wanted), "{text}");
    }
}

#[test]
fn sparse_systems_beyond_any_tensor_are_solved() {
    let cases = [
        (system(30, |k| format!("(3 - 2x{k})x{k} + 1 - x{} - 2x{}", (k + 28) % 30 + 1, k % 30 + 1)), 2),
        (system(8, |k| format!("x{k}^21 + x{k} - x{}/2 - 1/3", k % 8 + 1)), 1),
        (system(3, |k| format!("x{k}^100001 + x{k} - x{}/2 - 1/3", k % 3 + 1)), 1),
        (system(20, |k| format!("x{k}^2 - x{}", k % 20 + 1)), 2),
        (
            system(12, |k| {
                format!("x{k}^3 + x{k} - {}", if k == 1 { "x1^3 - x1 + x1^2".into() } else { format!("x{}", k - 1) })
            }),
            1,
        ),
    ];
    for (text, count) in cases {
        let roots = zeros_of(&text, 1.0);
        assert!(roots.is_proven() && roots.len() == count, "{text}: {:?}", roots.points());
    }
}

/// Brown's system. Subdivision cannot cope, but all its equations but one are linear.
#[test]
fn linear_equations_are_used_up_before_they_fill_in_the_others() {
    let (ctx, names) = (&mut Context::new(), Vec::from_iter((1..=20).map(|k| format!("x{k}"))));
    ctx.set_effort(0.05).unwrap();
    let text = format!("{}; {} - 1", system(19, |k| format!("x{k} + {} - 21", names.join(" + "))), names.join("*"));
    let roots = super::solve_in(ctx, &crate::parse(&text), 2.0).unwrap();
    assert!(roots.is_proven() && roots.len() == 2 && roots.points()[20..] == [1.0; 20]);
}

#[test]
fn scale_loses_no_zero() {
    for (size, radius) in [("1e300", f64::MAX), ("1e300", f64::INFINITY), ("1e-300", 1.0), ("1e-320", 1e-310)] {
        let (x, roots): (f64, _) =
            (size.parse().unwrap(), zeros_of(&format!("x^2 + y^2 = 2({size})^2; x = y"), radius));
        assert_eq!(entries(&roots, Kind::Unique), [(vec![-x, -x], 1), (vec![x, x], 1)]);
    }
    let beyond = super::solve_in(&mut Context::new(), &crate::parse("x - 1e400; y"), f64::INFINITY);
    assert!(beyond.unwrap_err().to_string().contains("largest double"));
}

/// It has 512 complex zeros, which is beyond exact algebra at this effort.
#[test]
fn zeros_closer_than_a_double_come_apart_in_a_large_system() {
    let ctx = &mut Context::new();
    ctx.set_effort(0.1).unwrap();
    for (gap, count) in [("- 2e-80", 2), ("+ 2e-80", 0)] {
        let rest = system(8, |k| format!("x{k} - x{} + (x{k} - x{})^2/9", k - 1, k - 1));
        let f = crate::parse(&format!("(x0 - 1/3)^2 {gap} + x8 - x0; {rest}"));
        let mut roots = super::solve_in(ctx, &f, 1.0).unwrap();
        assert_eq!(entries(&roots, Kind::Unique), vec![(vec![1.0 / 3.0; 9], 1); count]);
        assert!(roots.is_proven());
        roots.refine(ctx, 60).unwrap();
        let side = crate::parse(&format!(
            "3x8 - 1; (x3 - 1/3)^2 - 2e-80; {}",
            (0..9).map(|k| format!("0*x{k}")).collect::<Vec<_>>().join("+")
        ));
        for (k, (digits, sign)) in [("319", -1), ("347", 1)].into_iter().enumerate().take(count) {
            assert!(roots.decimal(ctx, k, 4, 41).unwrap().ends_with(digits));
            assert_eq!(roots.sign(ctx, k, &side).unwrap()[0] as i32, sign);
        }
    }
}

#[test]
fn equations_that_are_nearly_proportional_are_told_apart() {
    let (circle, conic) = ("x^2 + y^2 - 1/2", "x^2 - 3x y + y - 1/5");
    let wanted = entries(&zeros_of(&format!("{circle}; {conic}"), 1.0), Kind::Unique);
    for digits in [20, 60, 3000] {
        let roots = zeros_of(&format!("{circle}; 3({circle}) + ({conic})/10^{digits}"), 1.0);
        assert!(wanted.len() == 4 && entries(&roots, Kind::Unique) == wanted, "{digits}");
    }
}
