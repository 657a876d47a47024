//! The error bounds of this module, against exact arithmetic.

mod tight;

use std::sync::Arc;

use fearless_simd::Level;
use num_rational::BigRational;
use num_traits::Signed;

use super::equations::{Equations, Frame, Origin, Purpose};
use super::form::{self, LANES, Verdict};
use super::krawczyk::certify;
use super::precondition::Preconditioner;
use crate::budget::Budget;
use crate::error::Result;
use crate::number::ball::Ball;
use crate::number::dyadic::Dyadic;
use crate::number::interval::Interval;
use crate::number::lanes::VectorPath;
use crate::number::power_of_two;
use crate::poly::sparse::{Monomial, monomial};
use crate::poly::support::{Method, Support};
use crate::testing::{Random, encloses, exact, exact_dyadic, seeded};

/// Equations with a zero that is no double.
#[derive(Clone)]
struct Planted {
    rows: Vec<Vec<(Monomial, Dyadic)>>,
    zero: Vec<BigRational>,
    near: Vec<f64>,
}

impl Origin for Planted {
    fn expand(&self, _: &[(Option<Ball>, Ball)], _: Level, _: &Budget) -> Result<Option<Vec<Vec<Ball>>>> {
        Ok(None)
    }

    fn terms(&self, equation: usize, _: &Budget) -> Result<Vec<(Monomial, Dyadic)>> {
        Ok(self.rows[equation].clone())
    }

    fn line(&self, _: usize) -> [f64; 2] {
        [0.0, 1.0]
    }
}

impl Planted {
    /// If it `is_tangent`, its first two equations differ by a little.
    fn new(random: &mut Random, is_tangent: bool) -> Self {
        let (budget, n) = (&Budget::unlimited(), 2 + random.below(3));
        let near: Vec<f64> = (0..n).map(|_| random.uniform()).collect();
        let zero: Vec<Dyadic> = near.iter().map(|&x| &Dyadic::from(x) + &(random.uniform() * 1e-18).into()).collect();
        let (degree, mut rows) = (1 + random.below(4), Vec::<Vec<(Monomial, Dyadic)>>::new());
        let mut monomials: Vec<Monomial> = (0..8)
            .map(|_| monomial(&(0..n).map(|_| random.below(degree + 1)).collect::<Vec<_>>()))
            .chain((0..n as u32).map(|v| Monomial::from_slice(&[(v, 1)])))
            .filter(|monomial| !monomial.is_empty())
            .collect();
        monomials.sort();
        monomials.dedup();
        for i in 0..n + random.below(2) {
            let mut row: Vec<_> =
                monomials.iter().map(|m| (m.clone(), Dyadic::from(random.uniform() / 16.0))).collect();
            if is_tangent && i == 1 {
                let shift = random.between(-60, -10);
                row.iter_mut().zip(&rows[0]).for_each(|(own, first)| own.1 = &own.1.clone().shifted(shift) + &first.1);
            }
            let term = |(monomial, a): &(Monomial, Dyadic)| {
                let factors = monomial.iter().flat_map(|&(v, e)| std::iter::repeat_n(&zero[v as usize], e as usize));
                factors.fold(a.clone(), |term, x| term.mul(x, budget).unwrap())
            };
            row.push((Monomial::new(), row.iter().fold(Dyadic::default(), |sum, own| &sum - &term(own))));
            rows.push(row);
        }
        Self { rows, zero: zero.iter().map(exact_dyadic).collect(), near }
    }

    fn equations(&self) -> Equations {
        let monomials = self.rows.iter().flatten().map(|(monomial, _)| monomial);
        let support = Support::new(self.near.len(), monomials, &Budget::unlimited()).unwrap();
        let term =
            |(m, a): &(Monomial, Dyadic)| (support.index_of(m) as u32, Ball::from_integer(&a.mantissa, a.exponent));
        let rows = self.rows.iter().map(|row| row.iter().map(term).collect()).collect();
        Equations { support: Arc::new(support), rows, origin: Box::new(self.clone()), level: VectorPath::widest().1 }
    }

    /// The value, or the derivative by a variable.
    fn at(&self, equation: usize, x: &[BigRational], by: Option<usize>) -> BigRational {
        let term = |(monomial, a): &(Monomial, Dyadic)| {
            let factor = |&(v, e): &(u32, u32)| match by == Some(v as usize) {
                true => x[v as usize].pow(e as i32 - 1) * exact(e.into()),
                false => x[v as usize].pow(e as i32),
            };
            let occurs = by.is_none_or(|by| monomial.iter().any(|&(v, _)| v as usize == by));
            if occurs { monomial.iter().map(factor).product::<BigRational>() * exact_dyadic(a) } else { exact(0.0) }
        };
        self.rows[equation].iter().map(term).sum()
    }

    /// A box with the zero anywhere in it, a step or two from a face included.
    fn cell(&self, random: &mut Random, size: f64) -> Vec<Interval> {
        let mut reach = || if random.below(4) == 0 { 0.0 } else { size * random.uniform().abs() };
        self.near
            .iter()
            .map(|x| Interval::new((x - reach() - 2e-18).next_down(), (x + reach() + 2e-18).next_up()))
            .collect()
    }
}

fn frames(cell: &[Interval]) -> Vec<Frame> {
    cell.iter().map(|side| Frame { centre: [side.lo, side.hi], radius: [side.hi, -side.lo] }).collect()
}

/// The power of two by which an expansion has scaled an equation, from a number that both know.
fn scale(ours: f64, theirs: &BigRational) -> BigRational {
    let ratio = num_traits::ToPrimitive::to_f64(&(exact(ours) / theirs)).unwrap();
    exact(power_of_two(ratio.log2().round() as i64))
}

#[test]
fn a_state_stays_within_its_error_of_the_equation() {
    let budget = &Budget::unlimited();
    seeded(100, |random| {
        let (planted, method) = (Planted::new(random, false), [Method::Bernstein, Method::Taylor][random.below(2)]);
        let (equations, mut cell) = (planted.equations(), planted.cell(random, 2.0));
        let mut form = form::new(method, &equations, budget).unwrap();
        let (mut state, end) = (vec![0.0; form.state_length()], equations.support.monomials.len());
        let expansion = equations.expand(&frames(&cell), Purpose::Start, &mut 0, budget).unwrap();
        let centre =
            |cell: &[Interval]| Vec::from_iter(cell.iter().map(|side| (exact(side.lo) + exact(side.hi)) / exact(2.0)));
        let factor = scale(expansion[0][0].0, &planted.at(0, &centre(&cell), None));
        form.load(&mut state, &expansion).unwrap();
        for _ in 0..12 {
            let (point, value, error) = match method {
                Method::Taylor => (centre(&cell), state[0], state[(end + 1) * LANES]),
                _ => (
                    cell.iter().map(|side| exact(side.lo)).collect(),
                    state[LANES],
                    state[state.len() / planted.rows.len() - 2],
                ),
            };
            assert!((planted.at(0, &point, None) * &factor - exact(value)).abs() <= exact(error) && error < 1e-10);
            let axis = random.below(cell.len());
            let (side, [a, b]) = (cell[axis], [(); 2].map(|()| random.uniform().abs() / 2.0));
            cell[axis] = Interval::new(side.lo + a * side.width(), side.hi - b * side.width());
            if cell[axis].width() <= 0.0 {
                return;
            }
            let [lo, hi] = [cell[axis].lo, cell[axis].hi].map(|x| (x - side.lo) / side.width());
            form.restrict(&mut state, axis, Interval::new(lo, hi)).unwrap();
        }
    });
}

#[test]
fn narrowing_keeps_the_zero_and_closes_in_on_it() {
    let (budget, mut gains) = (&Budget::unlimited(), [0; 3]);
    seeded(600, |random| {
        let (is_tangent, which) = (random.below(3) == 0, random.below(3));
        let (planted, size) = (Planted::new(random, is_tangent), power_of_two(random.between(-54, 1)));
        let (equations, cell) = (planted.equations(), planted.cell(random, size));
        let mut form =
            form::new([Method::Bernstein, Method::Taylor, Method::Terms][which], &equations, budget).unwrap();
        let (mut state, mut keep) = (vec![0.0; form.state_length()], vec![Interval::new(0.0, 1.0); cell.len()]);
        let purpose = [Purpose::Start, Purpose::Rescue][random.below(2)];
        form.load(&mut state, &equations.expand(&frames(&cell), purpose, &mut 0, budget).unwrap()).unwrap();
        assert_ne!(form.narrow(&mut state, &cell, &mut keep).unwrap(), Verdict::Empty);
        for ((keep, side), x) in keep.iter().zip(&cell).zip(&planted.zero) {
            assert!(encloses(*keep, &((x - exact(side.lo)) / (exact(side.hi) - exact(side.lo)))));
        }
        gains[which] += usize::from(keep.iter().any(|keep| keep.width() < 1e-3));
    });
    assert!(std::env::var("ZEROSET_SEED").is_ok() || gains.iter().all(|&count| count > 60), "{gains:?}");
}

#[test]
fn a_jet_holds_the_values_and_the_derivatives_in_its_box() {
    let budget = &Budget::unlimited();
    seeded(150, |random| {
        let (planted, is_expanded) = (Planted::new(random, false), random.below(2) == 0);
        let (equations, n, lambda) = (planted.equations(), planted.near.len(), [1.0, 0.25, 0.0][random.below(3)]);
        let radius: Vec<f64> = (0..n).map(|_| 0.7 * power_of_two(random.between(-50, 0))).collect();
        let jet = match is_expanded {
            true => equations.expanded_jet(&planted.near, &radius, &mut 0, budget).unwrap(),
            false => equations.jet(&planted.near, &radius, budget).unwrap(),
        };
        let centre: Vec<BigRational> = planted.near.iter().map(|&x| exact(x)).collect();
        let corner = centre.iter().zip(&radius).map(|(x, r)| x + exact(r * lambda * random.uniform().signum()));
        let (corner, slope) =
            (corner.collect::<Vec<_>>(), |x: &[BigRational], v: usize| planted.at(0, x, Some(v)) * exact(radius[v]));
        let widest = (0..n).max_by(|&a, &b| radius[a].total_cmp(&radius[b])).unwrap();
        let factor = scale(jet.slopes[widest].value, &slope(&centre, widest));
        assert!((planted.at(0, &centre, None) * &factor - exact(jet.values[0].0)).abs() <= exact(jet.values[0].1));
        for (v, own) in jet.slopes[..n].iter().enumerate() {
            assert!(
                (slope(&corner, v) * &factor - exact(own.value)).abs() <= exact(own.noise) + exact(lambda * own.drift)
            );
        }
    });
}

#[test]
fn a_certificate_encloses_the_zero_of_its_cell() {
    let (budget, mut proofs, mut tries) = (&Budget::unlimited(), 0, 0);
    seeded(300, |random| {
        let (is_tangent, is_thorough) = (random.below(3) == 0, random.below(2) == 0);
        let (planted, size) = (Planted::new(random, is_tangent), power_of_two(random.between(-40, -2)));
        let (equations, cell) = (planted.equations(), planted.cell(random, size));
        let matrix = &mut Preconditioner::new(cell.len(), planted.rows.len(), budget).unwrap();
        tries += 1;
        if let Some(found) =
            certify(&equations, (&cell, &vec![1e-14; cell.len()]), is_thorough, matrix, &mut 0, budget).unwrap()
        {
            assert!(!found.is_refuted && found.region.iter().zip(&cell).all(|(region, side)| region.contains(*side)));
            for (ball, x) in found.zero.iter().zip(&planted.zero) {
                assert!((exact(ball.mid.head) + exact(ball.mid.tail) - x).abs() <= exact(ball.radius));
            }
            proofs += 1;
        }
    });
    assert!(tries == 1 || 2 * proofs > tries);
}
