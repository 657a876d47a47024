//! All real zeros of a square system, by counting its complex ones. In many variables that can be far less work than to
//! exclude the rest of a box.
//!
//! **Theorem** (Bézout's inequality). The degrees of the irreducible components of the complex zeros of `n` equations
//! add up to at most the product of the total degrees. So if that many distinct simple zeros are known, there is no
//! other, isolated or not.
//!
//! The [`paths`](super::paths) guess them, and Krawczyk's test proves each: one that is not real as a zero of the real
//! and imaginary parts. The coefficients are real, so its conjugate is a simple zero too.

use std::sync::Arc;

use fearless_simd::Level;
use num_complex::Complex64;

use super::candidates::overlaps;
use super::paths::{Homotopy, LEAST_SIZE};
use crate::budget::Budget;
use crate::error::Result;
use crate::number::ball::Ball;
use crate::number::dyadic::Dyadic;
use crate::number::interval::Interval;
use crate::number::power_of_two;
use crate::poly::advance;
use crate::poly::sparse::Monomial;
use crate::poly::support::{Method, Support};
use crate::solve::cells::equations::{Equations, Origin};
use crate::solve::cells::krawczyk::{Certificate, certify_beside};

/// Up to this total degree, a product of binomial coefficients is exact in doubles.
const MOST_DEGREE: usize = 32;
const MOST_ZEROS: usize = 1 << 14;
/// The radius of the box in which a guess is proven, relative to its size.
const REACH: f64 = power_of_two(-30);
/// For each try, the argument of `γ` and the contraction. A second one follows if a path has jumped to another, or
/// was lost after so many had ended that this was likely bad luck.
const TRIES: [(f64, f64); 2] = [(0.1789, 1.0 / 32.0), (0.6473, 1.0 / 512.0)];
const MANY_ENDS: usize = 48;

/// The origin of equations that are only evaluated.
struct Unexpanded;

impl Origin for Unexpanded {
    fn expand(&self, _: &[(Option<Ball>, Ball)], _: Level, _: &Budget) -> Result<Option<Vec<Vec<Ball>>>> {
        unreachable!("a proof beside a point needs no expansion")
    }

    fn terms(&self, _: usize, _: &Budget) -> Result<Vec<(Monomial, Dyadic)>> {
        unreachable!("a proof beside a point needs no expansion")
    }

    fn line(&self, _: usize) -> [f64; 2] {
        unreachable!("a proof beside a point needs no expansion")
    }
}

/// The real and the imaginary part of each equation, in those of each variable, by the binomial theorem.
fn in_parts(equations: &Equations, budget: &Budget) -> Result<Equations> {
    let (mut monomials, mut expansions) = (Vec::new(), Vec::new());
    for monomial in &equations.support.monomials[..equations.support.occurring] {
        let (mut taken, first) = (vec![0; monomial.len()], monomials.len());
        loop {
            budget.spend(20 + 20 * monomial.len())?;
            budget.keep(128 + 16 * monomial.len())?;
            let (mut part, mut factor) = (Monomial::new(), 1);
            for (&(v, e), k) in monomial.iter().zip(taken.iter().map(|&k| k as u32)) {
                part.extend([(2 * v, e - k), (2 * v + 1, k)].into_iter().filter(|&(_, e)| e > 0));
                factor = (0..k).fold(factor, |factor, j| factor * u64::from(e - j) / u64::from(j + 1));
            }
            let quarters: usize = taken.iter().sum();
            monomials.push((part, quarters % 2, if quarters % 4 < 2 { factor as f64 } else { -(factor as f64) }));
            if !advance(&mut taken, |place| monomial[place].1 as usize + 1) {
                break;
            }
        }
        expansions.push(first..monomials.len());
    }
    let support = Support::new(2 * equations.variables(), monomials.iter().map(|(part, ..)| part), budget)?;
    let indices = Vec::from_iter(monomials.iter().map(|(part, ..)| support.index_of(part) as u32));
    let mut rows = Vec::new();
    for row in &equations.rows {
        let mut parts = [Vec::new(), Vec::new()];
        for &(k, a) in row {
            for place in expansions[k as usize].clone() {
                budget.spend(20)?;
                budget.keep(2 * size_of::<(u32, Ball)>())?;
                parts[monomials[place].1].push((indices[place], a * monomials[place].2.into()));
            }
        }
        rows.extend(parts);
    }
    Ok(Equations { support: Arc::new(support), rows, origin: Box::new(Unexpanded), level: equations.level })
}

/// A system whose zeros can be counted.
pub(super) struct Count {
    /// The total degrees, or bounds on them.
    degrees: Vec<usize>,
    /// In rough nanoseconds.
    pub cost: usize,
}

impl Count {
    pub fn new(equations: &Equations, budget: &Budget) -> Result<Option<Self>> {
        let (n, monomials) = (equations.variables(), &equations.support.monomials);
        if n < 3 || equations.rows.len() != n || equations.support.method == Method::Terms {
            return Ok(None);
        }
        let (mut degrees, mut zeros, mut terms) = (Vec::new(), 1, 0usize);
        for row in &equations.rows {
            let mut degree = 0;
            for &(k, _) in row {
                budget.spend(10)?;
                let exponents = monomials[k as usize].iter().map(|&(_, e)| e as usize);
                degree = degree.max(exponents.clone().sum());
                terms = terms.saturating_add(exponents.fold(1usize, |count, e| count.saturating_mul(e + 1)));
            }
            zeros *= degree.min(MOST_DEGREE);
            if degree > MOST_DEGREE || !(1..=MOST_ZEROS).contains(&zeros) {
                return Ok(None);
            }
            degrees.push(degree);
        }
        let each = terms.saturating_mul(20).saturating_add(n.saturating_pow(3).saturating_mul(30));
        Ok(Some(Self { degrees, cost: each.saturating_add(5000).saturating_mul(zeros + 8) }))
    }

    /// A proof of each real zero in the whole space, if the count comes out.
    pub fn real_zeros(&self, equations: &Equations, budget: &Budget) -> Result<Option<Vec<Certificate>>> {
        let (n, count) = (self.degrees.len(), self.degrees.iter().product::<usize>());
        budget.scope(|| {
            budget.keep(count * (300 + 150 * n))?;
            let homotopy = Homotopy::new(equations, &self.degrees, budget)?;
            for (gamma, contraction) in TRIES {
                let ends = homotopy.ends(gamma, contraction, budget)?;
                if ends.len() < count.min(MANY_ENDS) {
                    break;
                }
                if ends.len() == count
                    && let Some(zeros) = self.prove(equations, &ends, budget)?
                {
                    return Ok(Some(zeros));
                }
            }
            Ok(None)
        })
    }

    /// The real zeros, if the guesses lead to as many disjoint enclosures of simple zeros as the theorem allows.
    fn prove(
        &self,
        equations: &Equations,
        guesses: &[Vec<Complex64>],
        budget: &Budget,
    ) -> Result<Option<Vec<Certificate>>> {
        let (parts, mut real, mut boxes) = (in_parts(equations, budget)?, Vec::new(), Vec::<Vec<Interval>>::new());
        for z in guesses {
            let radius = REACH * z.iter().fold(LEAST_SIZE, |size, z| z.l1_norm().max(size));
            if z.iter().all(|z| z.im.abs() < radius / 4.0) {
                let x = Vec::from_iter(z.iter().map(|z| z.re));
                let Some(proof) = certify_beside(equations, &x, radius, budget)? else { return Ok(None) };
                boxes.push(proof.zero.iter().flat_map(|x| [x.interval(), Interval::point(0.0)]).collect());
                real.push(proof);
            } else if z.iter().zip(0..).map(|(z, v)| z.im / (f64::from(v) + 1.37).sqrt()).sum::<f64>() > 0.0 {
                // That sum, which lines up with no symmetry, picks one of each conjugate pair.
                let x = Vec::from_iter(z.iter().flat_map(|z| [z.re, z.im]));
                let Some(proof) = certify_beside(&parts, &x, radius, budget)? else { return Ok(None) };
                let sides = Vec::from_iter(proof.zero.iter().map(|x| x.interval()));
                boxes.push(sides.chunks(2).flat_map(|z| [z[0], -z[1]]).collect());
                boxes.push(sides);
            }
        }
        let earlier = overlaps(&Vec::from_iter(boxes.iter().map(Vec::as_slice)), budget)?;
        Ok((boxes.len() == self.degrees.iter().product::<usize>() && earlier.iter().all(Vec::is_empty)).then_some(real))
    }
}

#[cfg(test)]
mod tests {
    use num_rational::BigRational;
    use num_traits::Signed;

    use super::super::local::charts;
    use super::super::piece::Piece;
    use super::*;
    use crate::number::lanes::VectorPath;
    use crate::testing::{exact, seeded};
    use crate::{Bounds, Context, Function};

    fn equations(text: &str) -> Equations {
        let f = Function::parse(&mut Context::new(), text, Some("x,y,z")).unwrap();
        let piece = Piece::new(&f.body, Vec::new(), vec![Interval::new(-1.0, 1.0); 3]);
        charts(&piece, None, VectorPath::widest().1, &Budget::unlimited()).unwrap().unwrap().remove(0).1
    }

    fn real_zeros(text: &str) -> Option<Vec<Certificate>> {
        let (equations, budget) = (equations(text), &Budget::unlimited());
        Count::new(&equations, budget).unwrap().unwrap().real_zeros(&equations, budget).unwrap()
    }

    /// In the coordinates `u`, `v` and `w`, the real zeros are a grid.
    #[test]
    fn the_count_gives_just_the_planted_real_zeros() {
        let mut proven = 0;
        seeded(30, |random| {
            let [a, b, c] = [(); 3].map(|()| random.between(-2, 2));
            let (forms, mut grid) = ([format!("(x+({a})*y+({b})*z)"), format!("(y+({c})*z)"), "z".into()], Vec::new());
            let [p, q, r] = forms.map(|u| {
                let roots = Vec::from_iter((0..1 + random.below(2) as i64).map(|k| 5 * k - random.between(0, 4)));
                let mut factors = Vec::from_iter(roots.iter().map(|root| format!("(3*{u}-({root}))")));
                factors.extend((random.below(2) == 0).then(|| format!("({u}^2+{u}+{})", random.between(1, 3))));
                grid.push(Vec::from_iter(roots.iter().map(|&root| exact(root as f64) / exact(3.0))));
                factors.join("*")
            });
            let Some(zeros) = real_zeros(&format!("{p}; {q}; {r}")) else { return };
            proven += 1;
            assert_eq!(zeros.len(), grid.iter().map(Vec::len).product::<usize>());
            let ([a, b, c], mut index) = ([a, b, c].map(|a| exact(a as f64)), [0; 3]);
            loop {
                let z = grid[2][index[2]].clone();
                let y = &grid[1][index[1]] - &c * &z;
                let point = [&grid[0][index[0]] - &a * &y - &b * &z, y, z];
                let holds = |(ball, x): (&Ball, &BigRational)| {
                    (exact(ball.mid.head) + exact(ball.mid.tail) - x).abs() <= exact(ball.radius)
                };
                assert_eq!(zeros.iter().filter(|proof| proof.zero.iter().zip(&point).all(holds)).count(), 1);
                if !advance(&mut index, |v| grid[v].len()) {
                    break;
                }
            }
        });
        assert!(proven > 25 || std::env::var_os("ZEROSET_SEED").is_some(), "only {proven} counts came out");
    }

    #[test]
    fn multiple_zeros_continua_and_zeros_at_infinity_spoil_the_count() {
        for text in ["x^2; y^2-1; z^2-2", "x*(y-1); x*(x+y); z^2-2", "x*y-1; x*y+x-3; z^2-2", "x^2+1e-60; y-1; z-2"] {
            assert!(real_zeros(text).is_none(), "{text}");
        }
    }

    #[test]
    fn a_missing_repeated_or_false_guess_proves_nothing() {
        let (equations, budget) = (equations("x^4-1; y-x; z-2"), &Budget::unlimited());
        let count = Count::new(&equations, budget).unwrap().unwrap();
        let prove = |xs: &[Complex64]| {
            let guesses = Vec::from_iter(xs.iter().map(|&x| vec![x, x, 2.0.into()]));
            count.prove(&equations, &guesses, budget).unwrap().map(|real| real.len())
        };
        let (one, i) = (Complex64::from(1.0), Complex64::I);
        assert_eq!(prove(&[one, -one, i, -i]), Some(2));
        for guesses in [&[one, i, -i][..], &[one, one, i, -i], &[i, i], &[one, -one, i * 2.0]] {
            assert_eq!(prove(guesses), None);
        }
    }

    /// Subdivision alone would take seconds.
    #[test]
    fn katsura_in_nine_variables_has_its_84_real_zeros() {
        let sum =
            |m: i32| Vec::from_iter((m - 8..=8).map(|k: i32| format!("u{}*u{}", k.abs(), (m - k).abs()))).join("+");
        let mut text = Vec::from_iter((0..8).map(|m| format!("{} = u{m}", sum(m))));
        text.push(Vec::from_iter((-8..=8i32).map(|k| format!("u{}", k.abs()))).join("+") + " = 1");
        let ctx = &mut Context::new();
        let f = Function::parse(ctx, text.join("; "), None).unwrap();
        let zeros = crate::solve(ctx, &f, Bounds::new(&[-1.25; 9], &[1.25; 9])).unwrap();
        assert!(zeros.is_proven() && zeros.len() == 84);
    }
}
