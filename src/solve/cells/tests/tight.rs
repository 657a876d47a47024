//! Input on which one error bound stands alone: exact coefficients, zeros in corners, cancellation and underflow.

use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive};

use super::super::equations::{Equations, Frame, Purpose};
use super::super::explore::{Cell, Surroundings, explore};
use super::super::form::{self, LANES, Verdict};
use super::super::jet::{Jet, Slope};
use super::super::krawczyk::{Certificate, Operator, certify};
use super::super::precondition::Preconditioner;
use super::{Planted, scale};
use crate::budget::Budget;
use crate::number::ball::Ball;
use crate::number::dyadic::Dyadic;
use crate::number::interval::Interval;
use crate::number::power_of_two;
use crate::poly::sparse::Monomial;
use crate::poly::support::Method;
use crate::testing::{Random, encloses, exact, exact_dyadic, seeded};

/// With all 53 bits.
fn any(random: &mut Random) -> f64 {
    random.uniform() / 1.1
}

/// With so many bits after the point.
fn short(random: &mut Random, bits: i64) -> f64 {
    (random.uniform() * power_of_two(bits)).round() * power_of_two(-bits)
}

/// A double that is about `offset` from a number, and the least bound on its distance.
fn blurred(x: &BigRational, offset: f64) -> (f64, f64) {
    let near = x.to_f64().unwrap() + offset;
    let distance = (x - exact(near)).abs();
    let error = distance.to_f64().unwrap();
    (near, if exact(error) < distance { error.next_up() } else { error })
}

/// So many equations with the constant, and each variable's powers up to a degree.
fn powers(n: usize, m: usize, degree: u32, mut coefficient: impl FnMut() -> Dyadic) -> Planted {
    let powers = (0..n as u32).flat_map(|v| (1..=degree).map(move |e| Monomial::from_slice(&[(v, e)])));
    let monomials = Vec::from_iter([Monomial::new()].into_iter().chain(powers));
    let rows = (0..m).map(|_| monomials.iter().map(|monomial| (monomial.clone(), coefficient())).collect()).collect();
    Planted { rows, zero: Vec::new(), near: vec![0.0; n] }
}

/// Only their support is of use.
fn shape(n: usize, m: usize, degree: u32) -> Equations {
    powers(n, m, degree, || 1.0.into()).equations()
}

fn value(equations: &Equations, row: &[BigRational], t: &[BigRational]) -> BigRational {
    let term = |(monomial, a): (&Monomial, &BigRational)| {
        monomial.iter().fold(a.clone(), |term, &(v, e)| term * t[v as usize].pow(e as i32))
    };
    equations.support.monomials.iter().zip(row).map(term).sum()
}

#[test]
fn a_state_accounts_for_its_own_rounding_and_underflow() {
    let budget = &Budget::unlimited();
    seeded(200, |random| {
        let (method, unit) =
            ([Method::Bernstein, Method::Taylor][random.below(2)], [1.0, power_of_two(-1060)][random.below(2)]);
        let (is_exact, blur) = (random.below(2) == 0, [0.0, 1e-6 * unit][random.below(2)]);
        let equations = shape(1, 1, if is_exact { 2 } else { 6 });
        let end = equations.support.monomials.len();
        // A short quadratic is loaded exactly, so only what follows has an error.
        let mut coefficient = || if is_exact { short(random, 4) * unit } else { any(random) * unit };
        let truth = Vec::from_iter((0..end).map(|_| exact(coefficient())));
        let row = truth.iter().map(|a| blurred(a, if is_exact { 0.0 } else { blur })).collect();
        let mut form = form::new(method, &equations, budget).unwrap();
        let mut state = vec![0.0; form.state_length()];
        form.load(&mut state, &vec![row]).unwrap();
        let (first, error) = if method == Method::Taylor { (0, (end + 1) * LANES) } else { (LANES, state.len() - 2) };
        state[error] *= f64::from(!is_exact);
        let mut side = Interval::new(-1.0, 1.0);
        for _ in 0..3 {
            let t = (exact(side.lo) + exact(if method == Method::Taylor { side.hi } else { side.lo })) / exact(2.0);
            assert!((value(&equations, &truth, &[t]) - exact(state[first])).abs() <= exact(state[error]));
            let [a, b] = [(); 2].map(|()| any(random).abs() / 2.0);
            let part = Interval::new(side.lo + a * side.width(), side.hi - b * side.width());
            let [lo, hi] = [part.lo, part.hi].map(|x| (x - side.lo) / side.width());
            form.restrict(&mut state, 0, Interval::new(lo, hi)).unwrap();
            side = part;
        }
    });
}

#[test]
fn an_error_far_above_the_coefficients_is_not_rounded_down() {
    let (budget, equations) = (&Budget::unlimited(), shape(1, 1, 6));
    seeded(40, |random| {
        let method = [Method::Bernstein, Method::Taylor][random.below(2)];
        let row = Vec::from_iter((0..7).map(|_| (1e-30 * any(random), any(random).abs())));
        let mut form = form::new(method, &equations, budget).unwrap();
        let mut state = vec![0.0; form.state_length()];
        let error = if method == Method::Taylor { 8 * LANES } else { state.len() - 2 };
        form.load(&mut state, &vec![row.clone()]).unwrap();
        let before = state[error];
        assert!(exact(before) >= row.iter().map(|&(_, own)| exact(own)).sum());
        // The coefficients are rounded again, so all of the old error and more must be allowed for.
        form.restrict(&mut state, 0, Interval::new(0.3, 0.7)).unwrap();
        assert!(state[error] > before);
    });
}

#[test]
fn narrowing_keeps_a_zero_in_a_corner_and_one_of_nearly_equal_equations() {
    let budget = &Budget::unlimited();
    seeded(1500, |random| {
        let (method, n) = ([Method::Bernstein, Method::Taylor][random.below(2)], 1 + random.below(4));
        let (equations, is_corner) = (shape(n, n, 1 + random.below(4) as u32 / 3), random.below(2) == 0);
        let (end, unit) = (equations.support.monomials.len(), power_of_two([0, 0, -600, -1060][random.below(4)]));
        let (blur, gap) = ([0.0, 0.0, 1e-6 * unit][random.below(3)], [1.0, power_of_two(-25)][random.below(2)]);
        let zero = Vec::from_iter((0..n).map(|_| exact(if is_corner { -1.0 } else { short(random, 3) })));
        let shared = Vec::from_iter((0..end).map(|_| short(random, 15)));
        let row = |_| {
            let factor = short(random, 4);
            let own = |a: &f64| if is_corner { any(random).abs() } else { factor * a + gap * short(random, 20) };
            let mut truth = Vec::from_iter(shared.iter().map(own).map(|a| exact(a * unit)));
            truth[0] = &truth[0] - value(&equations, &truth, &zero);
            truth.iter().enumerate().map(|(k, a)| blurred(a, if k == 0 { blur } else { 0.0 })).collect()
        };
        let mut form = form::new(method, &equations, budget).unwrap();
        let (mut state, mut keep) = (vec![0.0; form.state_length()], vec![Interval::new(0.0, 1.0); n]);
        form.load(&mut state, &(0..n).map(row).collect()).unwrap();
        if method == Method::Bernstein && !is_corner && end == n + 1 && blur == 0.0 && unit == 1.0 {
            // These sums are exact.
            state.chunks_exact_mut(form.state_length() / n).for_each(|row| row[row.len() - 2] = 0.0);
        }
        assert_ne!(form.narrow(&mut state, &[], &mut keep).unwrap(), Verdict::Empty);
        assert!(keep.iter().zip(&zero).all(|(keep, t)| encloses(*keep, &((t + exact(1.0)) / exact(2.0)))));
    });
}

#[test]
fn exact_bernstein_coefficients_keep_the_root_of_their_line() {
    let (budget, equations) = (&Budget::unlimited(), shape(1, 1, 1));
    seeded(200, |random| {
        let mut form = form::new(Method::Bernstein, &equations, budget).unwrap();
        let (mut state, mut keep) = (vec![0.0; form.state_length()], [Interval::new(0.0, 1.0)]);
        let [a, b] = [(); 2].map(|()| any(random).abs() * power_of_two(random.between(-10, 0)));
        (state[LANES], state[LANES + 1]) = (a, -b);
        assert_ne!(form.narrow(&mut state, &[], &mut keep).unwrap(), Verdict::Empty);
        assert!(encloses(keep[0], &(exact(a) / (exact(a) + exact(b)))));
    });
}

#[test]
fn terms_keep_a_zero_that_is_far_smaller_than_its_cell() {
    let budget = &Budget::unlimited();
    seeded(50, |random| {
        let (zero, cell) = (1e-20 * any(random), [Interval::new(-any(random).abs(), any(random).abs())]);
        let mut coefficients = [-zero, 1.0].into_iter();
        let equations = powers(1, 1, 1, || coefficients.next().unwrap().into()).equations();
        let (mut form, mut keep) = (form::new(Method::Terms, &equations, budget).unwrap(), [Interval::new(0.0, 1.0)]);
        assert_ne!(form.narrow(&mut [], &cell, &mut keep).unwrap(), Verdict::Empty);
        assert!(encloses(keep[0], &((exact(zero) - exact(cell[0].lo)) / (exact(cell[0].hi) - exact(cell[0].lo)))));
    });
}

#[test]
fn an_expansion_holds_every_coefficient_at_any_scale() {
    seeded(60, |random| {
        let planted = powers(2, 1, 2, || any(random).into());
        let radii = [(); 2].map(|()| any(random).abs() * power_of_two([0, 400, -400, 600][random.below(4)]));
        let (equations, frames) = (planted.equations(), radii.map(|r| Frame { centre: [0.0; 2], radius: [r; 2] }));
        let row = equations.expand(&frames, Purpose::Proof, &mut 0, &Budget::unlimited()).unwrap().remove(0);
        let term = |(monomial, a): &(Monomial, Dyadic)| {
            monomial.iter().fold(exact_dyadic(a), |a, &(v, e)| a * exact(radii[v as usize]).pow(e as i32))
        };
        let truth = Vec::from_iter(planted.rows[0].iter().map(term));
        let k = (0..truth.len()).max_by_key(|&k| truth[k].abs()).unwrap();
        let rough = exact(2.0).pow(truth[k].denom().bits() as i32 - truth[k].numer().bits() as i32);
        let factor = scale(row[k].0, &(&truth[k] * &rough)) * rough;
        assert!(row.iter().zip(&truth).all(|(&(a, error), x)| (x * &factor - exact(a)).abs() <= exact(error)));
    });
}

#[test]
fn a_jet_accounts_for_underflow_and_for_the_doubt_in_its_coefficients() {
    let budget = &Budget::unlimited();
    seeded(100, |random| {
        let size = |random: &mut Random| any(random).abs() * power_of_two([0, 0, -600, 500][random.below(4)]);
        let ([a, x, r], blur) = ([(); 3].map(|()| size(random)), [0.0, 1e-6][random.below(2)]);
        let mut planted = powers(1, 1, 0, Dyadic::default);
        planted.rows[0] = vec![(Monomial::from_slice(&[(0, 3)]), a.into())];
        let mut equations = planted.equations();
        equations.rows[0][0].1 = Ball { radius: 2.0 * blur * a, ..(a * (1.0 + blur)).into() };
        let Slope { value, noise, .. } = equations.jet(&[x], &[r], budget).unwrap().slopes[0];
        let truth = planted.at(0, &[exact(x)], Some(0)) * exact(r);
        assert!(!(value + noise).is_finite() || (truth - exact(value)).abs() <= exact(noise));
    });
}

#[test]
fn a_power_that_underflows_still_counts_beside_a_large_factor() {
    let mut planted = powers(2, 1, 0, Dyadic::default);
    planted.rows[0] = vec![(Monomial::from_slice(&[(0, 2), (1, 1)]), 1.0.into())];
    let (x, r) = (power_of_two(-600), power_of_two(500));
    let slope = planted.equations().jet(&[x, 0.0], &[x, r], &Budget::unlimited()).unwrap().slopes[1];
    assert!((exact(x).pow(2) * exact(r) - exact(slope.value)).abs() <= exact(slope.noise));
}

#[test]
fn an_expanded_jet_reaches_the_corner_where_all_terms_agree() {
    seeded(40, |random| {
        // The terms of higher degree are exact, or else so small that only their errors stand for them.
        let (is_hidden, mut k) = (random.below(2) == 0, 0);
        let size = |k: usize| if is_hidden && k > 2 { power_of_two(-52) } else { 1.0 };
        let planted = powers(1, 1, 6, || (any(random).abs() * size((k += 1, k).1)).into());
        let mut equations = planted.equations();
        for (_, a) in equations.rows[0].iter_mut().skip(2).filter(|_| is_hidden) {
            *a = Ball { radius: a.mid.head, ..Ball::default() };
        }
        let slope = equations.expanded_jet(&[0.0], &[1.0], &mut 0, &Budget::unlimited()).unwrap().slopes[0];
        let factor = scale(slope.value, &planted.at(0, &[exact(0.0)], Some(0)));
        let change = planted.at(0, &[exact(1.0)], Some(0)) * factor - exact(slope.value);
        assert!(change.abs() <= exact(slope.noise) + exact(slope.drift));
    });
}

#[test]
fn the_operator_holds_the_zero_of_every_linear_map_of_its_jet() {
    let budget = &Budget::unlimited();
    seeded(600, |random| {
        let (n, [doubt, noise, drift]) =
            (1 + random.below(4), [(); 3].map(|()| [0.0, 0.0, 0.0, 1e-6][random.below(4)]));
        let (is_sparse, unit) = (random.below(2) == 0, [1.0, 1.0, 1e-320][random.below(3)]);
        let mut matrix =
            Vec::from_iter((0..n * n).map(|_| any(random) * f64::from(!is_sparse || random.below(2) == 0)));
        let (axis, is_on_axis) = (random.below(n), random.below(2) == 0);
        let mut t = Vec::from_iter((0..n).map(|v| if is_on_axis { f64::from(v == axis) } else { any(random) } * unit));
        if n == 2 && !is_sparse {
            // Both rows nearly vanish on the zero.
            (matrix[2], matrix[3]) = (matrix[0] + 1e-8 * any(random), matrix[1]);
            t = vec![matrix[1] * unit, -matrix[0] * unit];
        }
        let value = |row: &[f64]| {
            let terms = row.iter().zip(&t).map(|(&a, &t)| (exact(a) + exact(noise) + exact(drift)) * exact(-t));
            blurred(&terms.sum(), doubt * unit)
        };
        let slopes = matrix.iter().map(|&value| Slope { value, noise, drift }).collect();
        let (jet, room) =
            (Jet { values: matrix.chunks(n).map(value).collect(), slopes }, Preconditioner::new(n, n, budget));
        let Some(operator) = Operator::new(&jet, &shape(n, n, 1), &mut room.unwrap(), budget).unwrap() else { return };
        let sizes = Vec::from_iter(t.iter().map(|t| t.abs()));
        for ((spread, &step), &t) in operator.spread(1.0, &sizes).zip(&operator.step).zip(&t) {
            assert!((exact(t) + exact(step)).abs() <= exact(spread));
        }
    });
}

#[test]
fn the_error_of_a_further_equation_refutes_no_zero() {
    let (budget, mut coefficients) = (&Budget::unlimited(), [-0.5, 1.0, -0.25, 0.5].into_iter());
    let mut equations = powers(1, 2, 1, || coefficients.next().unwrap().into()).equations();
    equations.rows[1][0].1 = Ball { radius: 2e-6, ..(-0.25 + 1e-6).into() };
    let (cell, matrix) = ([Interval::new(0.25, 0.75)], &mut Preconditioner::new(1, 2, budget).unwrap());
    let found = certify(&equations, (&cell, &[1e-14]), false, matrix, &mut 0, budget).unwrap().unwrap();
    assert!(found.rows == [0] && !found.is_refuted);
}

struct Nothing;

impl Surroundings for Nothing {
    fn offset(&self, _: usize) -> f64 {
        0.0
    }

    fn is_settled(&self, _: &[Interval]) -> bool {
        false
    }

    fn accepts(&self, _: &Certificate) -> bool {
        false
    }
}

#[test]
fn a_cell_of_few_doubles_keeps_the_end_of_a_line_of_zeros() {
    seeded(40, |random| {
        let (width, budget) = (power_of_two(-40), &Budget::unlimited());
        let offset = width * (0.5 + any(random) / 4.0);
        let mut coefficients = [-offset, 1.0, -1.0, -offset, 1.0, -1.0].into_iter();
        let equations = powers(2, 2, 1, || coefficients.next().unwrap().into()).equations();
        let cell = Cell { sides: vec![Interval::new(1.0, 1.0 + width); 2], share: 1.0 };
        let found = explore(&equations, cell, 1, &Nothing, budget).unwrap();
        let end = [exact(1.0) + exact(offset), exact(1.0)];
        let holds = |cell: &Cell| cell.sides.iter().zip(&end).all(|(side, x)| encloses(*side, x));
        assert!(found.left.iter().chain(&found.resisting).any(holds));
    });
}
