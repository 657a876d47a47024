//! Square-free and irreducible factors in a few variables, from those on a line.
//!
//! **Theorem.** Let `p` keep its total degree on a line. Then so does each of its factors, and none becomes constant.
//! So factors whose images there are square-free, coprime or irreducible are so themselves.
//!
//! Conversely, on all lines outside a proper subvariety the square-free factors stay so, and on most lines the
//! irreducible ones do (Hilbert). What does not lift from one line is left for the next.

mod section;
mod zassenhaus;

use self::section::Section;
use crate::budget::Budget;
use crate::error::Result;
use crate::number::integer;
use crate::poly::dense::Dense;
use crate::poly::multi::Multi;
use crate::univariate;

/// The work allowed for splitting one square-free factor.
const EFFORT: usize = 2_000_000_000;
/// The lines on which that is tried.
const LINES: usize = 4;

/// The factors of a polynomial that is not zero, each with its multiplicity. They are not constant, and are
/// [primitive](Multi::primitive), square-free and coprime, and `p` is an integer times the product of their powers.
///
/// They are irreducible over the rationals unless that takes too much work, which is counted and not timed.
pub(crate) fn factors(p: &Multi, budget: &Budget) -> Result<Vec<(Multi, usize)>> {
    let mut all = Vec::new();
    for (part, multiplicity) in square_free_factors(p, budget)? {
        let mut parting = Parting::new(&part, budget)?;
        let _memory = budget.charge(2 * p.bytes())?;
        budget.attempt(EFFORT, || (0..LINES).try_for_each(|turn| parting.advance(turn, zassenhaus::split, budget)))?;
        all.extend(parting.finish(budget)?.into_iter().map(|(factor, _)| (factor, multiplicity)));
    }
    Ok(all)
}

/// As [`factors`], but with one factor for each multiplicity, ascending. If `p` is square-free, its image on one line
/// nearly always shows that modulo one prime.
pub(crate) fn square_free_factors(p: &Multi, budget: &Budget) -> Result<Vec<(Multi, usize)>> {
    let _memory = budget.charge(2 * p.bytes())?;
    let (mut parting, mut turn) = (Parting::new(p, budget)?, 0);
    while parting.rest.degree() > 0 {
        parting.advance(turn, |part, _| Ok(vec![part]), budget)?;
        turn += 1;
    }
    // An unlucky line may have given only some of the factors of one multiplicity.
    let mut merged: Vec<(Multi, usize)> = Vec::new();
    for (factor, multiplicity) in parting.finish(budget)? {
        match merged.last_mut() {
            Some(last) if last.1 == multiplicity => last.0 = last.0.mul(&factor, budget)?,
            _ => merged.push((factor, multiplicity)),
        }
    }
    Ok(merged)
}

/// A polynomial, in the variables that occur in it, as a product of powers of square-free factors and a rest. All are
/// primitive and coprime, also after an error.
struct Parting {
    found: Vec<(Multi, usize)>,
    rest: Multi,
    /// What has become of each original variable.
    sources: Vec<Option<usize>>,
}

impl Parting {
    fn new(p: &Multi, budget: &Budget) -> Result<Self> {
        crate::poly::check_degree(p.degree())?;
        let used = Vec::from_iter((0..p.variables()).filter(|&v| p.degree_in(v) > 0).map(Some));
        let sources = (0..p.variables()).map(|v| used.iter().position(|&u| u == Some(v))).collect();
        Ok(Self { found: Vec::new(), rest: p.renamed(&used, budget)?.primitive(budget)?, sources })
    }

    /// Splits the square-free factors of the rest's image on a line into pieces, and divides out those that lift.
    fn advance(&mut self, turn: usize, split: fn(Dense, &Budget) -> Result<Vec<Dense>>, budget: &Budget) -> Result<()> {
        let section = Section::new(self.rest.variables(), turn);
        let image = section.image(&self.rest, budget)?;
        if image.degree() < self.rest.degree().max(1) {
            return Ok(());
        }
        let _memory = budget.charge(3 * image.bytes())?;
        let (content, image) = (integer::content(image.coefficients(), budget)?, image.primitive(budget)?);
        let mut pieces = Vec::new();
        for (part, m) in univariate::gcd::square_free_factors(&image, budget)?.unwrap_or(vec![(image, 1)]) {
            pieces.extend(split(part, budget)?.into_iter().map(|piece| (piece, m)));
        }
        // The largest simple piece comes last, when it is all that is left and needs no lifting.
        pieces.sort_by_key(|(piece, m)| (*m == 1, piece.degree()));
        for (piece, m) in pieces {
            let parts = if piece.degree() == self.rest.degree() {
                Some((self.rest.clone(), Multi::constant(1.into(), self.rest.variables())))
            } else {
                section.divide_out(&self.rest, (&piece, m), &content, budget)?
            };
            if let Some((factor, rest)) = parts {
                self.found.push((factor, m));
                self.rest = rest;
            }
        }
        Ok(())
    }

    /// The factors and the rest in the original variables, by multiplicity and then by degree. Variables that do not
    /// occur have no say in which term leads.
    fn finish(mut self, budget: &Budget) -> Result<Vec<(Multi, usize)>> {
        self.found.extend((self.rest.degree() > 0).then_some((self.rest, 1)));
        self.found.sort_by_key(|(factor, m)| (*m, factor.degree()));
        self.found.iter().map(|(factor, m)| Ok((factor.renamed(&self.sources, budget)?, *m))).collect()
    }
}

#[cfg(test)]
mod tests {
    use num_bigint::BigInt;

    use super::*;
    use crate::testing::{Random, seeded};

    fn multi(terms: &[(i64, [u32; 3])]) -> Multi {
        let terms = terms.iter().map(|&(a, exponents)| Ok((exponents.into_iter().collect(), a.into())));
        Multi::collect(3, terms, &Budget::unlimited()).unwrap()
    }

    fn product(factors: &[(Multi, usize)]) -> Multi {
        let powers = factors.iter().flat_map(|(factor, m)| std::iter::repeat_n(factor, *m));
        let scale = Multi::constant((-6).into(), factors[0].0.variables());
        powers.fold(scale, |product, factor| product.mul(factor, &Budget::unlimited()).unwrap())
    }

    /// For distinct irreducible factors.
    fn check(planted: &[(Multi, usize)]) {
        let (budget, p) = (&Budget::unlimited(), product(planted));
        let found = factors(&p, budget).unwrap();
        assert_eq!(found.len(), planted.len());
        assert!(planted.iter().all(|(factor, m)| found.contains(&(factor.clone().primitive(budget).unwrap(), *m))));
        let parts = square_free_factors(&p, budget).unwrap();
        assert!(parts.is_sorted_by(|a, b| a.1 < b.1));
        assert_eq!(product(&parts), product(&found));
    }

    /// `T₆(x) + T₆(y) + c`.
    fn chebyshev(c: i64) -> Multi {
        let terms = [(32, 6), (-48, 4), (18, 2), (-1, 0)].map(|(a, e)| [(a, [e, 0, 0]), (a, [0, e, 0])]);
        multi(&[terms.as_flattened(), &[(c, [0; 3])]].concat())
    }

    #[test]
    fn planted_factors_are_found() {
        seeded(100, |random| {
            let (n, bits) = (1 + random.below(3), 30 + random.below(40) as u64);
            let planted = (0..1 + random.below(4)).map(|_| {
                let (own, degree, turn) = (1 + random.below(n), 1 + random.below(3), random.below(n));
                let sources = Vec::from_iter((0..n).map(|v| Some((v + turn) % n).filter(|&v| v < own)));
                let factor = random.multi(own, degree, bits).renamed(&sources, &Budget::unlimited()).unwrap();
                (factor, 1 + random.below(5) / 3)
            });
            check(&Vec::from_iter(planted));
        });
    }

    #[test]
    fn monomials_and_factors_that_split_modulo_every_prime_are_found() {
        let [x, y, z] = [[1, 0, 0], [0, 1, 0], [0, 0, 1]].map(|power| multi(&[(1, power)]));
        let [squares, fourths] = [2, 4].map(|e| multi(&[(1, [e, 0, 0]), (1, [0, e, 0])]));
        check(&[(x.clone(), 1), (y.clone(), 1), (z.clone(), 1)]);
        check(&[(y.clone(), 7)]);
        check(&[(x, 3), (y, 1), (z, 3), (squares, 2), (fourths, 1)]);
        check(&[
            (multi(&[(1, [0, 0, 4]), (-10, [0, 0, 2]), (1, [0; 3])]), 1),
            (multi(&[(1, [0, 0, 8]), (1, [0; 3])]), 1),
        ]);
        check(&[(chebyshev(3), 2), (chebyshev(5), 1), (chebyshev(-7), 1)]);
        let budget = &Budget::unlimited();
        assert_eq!(Vec::from_iter(factors(&chebyshev(0), budget).unwrap().iter().map(|f| f.0.degree())), [2, 4]);
        assert_eq!(factors(&multi(&[(-5, [0; 3])]), budget).unwrap(), []);
    }

    #[test]
    fn unlucky_lines_and_primes_are_passed_over() {
        let budget = &Budget::unlimited();
        let [x, y, one] = [[1, 0, 0], [0, 1, 0], [0; 3]].map(|power| multi(&[(1, power)]));
        let plus = |a: &Multi, c: i64, b: &Multi| a.clone().add_scaled(&c.into(), b, budget).unwrap();
        let image = Section::new(2, 0).image(&y.renamed(&[Some(0), Some(1)], budget).unwrap(), budget).unwrap();
        // This vanishes on the first line. There the degree falls, two factors meet, or a parabola splits.
        let t = plus(&y, -1, &Multi::from_dense(&image, 0, 3));
        check(&[(t.clone(), 2), (x.clone(), 1)]);
        check(&[(plus(&x, 1, &t), 1), (x.clone(), 1), (plus(&x, 1, &one), 1), (y.clone(), 2)]);
        check(&[(plus(&multi(&[(1, [2, 0, 0]), (-1, [0; 3])]), 1, &t), 1), (y.clone(), 1)]);
        let prime = (1 << 31) - 1;
        check(&[(plus(&one, prime, &x), 2), (y.clone(), 1), (plus(&y, prime, &one), 1)]);
    }

    #[test]
    fn too_many_subsets_are_given_up() {
        // Swinnerton-Dyer's polynomial of degree 64 has 32 factors or more modulo every prime.
        let budget = &Budget::unlimited();
        let mut p = multi(&[(1, [1, 0, 0])]);
        for prime in [2, 3, 5, 7, 11, 13] {
            let moved =
                |sign| p.substitute(0, &multi(&[(1, [1, 0, 0]), (sign, [0, 1, 0])]), &1.into(), budget).unwrap();
            let norm = moved(1).mul(&moved(-1), budget).unwrap();
            let parts = norm.coefficients_in(1, budget).unwrap().into_iter().step_by(2).zip(0..);
            p = parts.fold(multi(&[]), |sum, (c, e)| sum.add_scaled(&BigInt::from(prime).pow(e), &c, budget).unwrap());
        }
        check(&[(p, 1), (multi(&[(1, [2, 0, 0]), (-17, [0; 3])]), 1)]);
    }

    #[test]
    fn large_products_take_little_work() {
        let (mut random, budget) = (Random::new(1), &Budget::unlimited());
        let curve = [(random.multi(2, 2, 40), 6), (random.multi(2, 18, 300), 1)];
        for planted in [curve.to_vec(), Vec::from_iter((0..8).map(|_| (random.multi(3, 2, 50), 1)))] {
            let found = budget.attempt(200_000_000, || factors(&product(&planted), budget)).unwrap();
            assert_eq!(found.map(|found| found.len()), Some(planted.len()));
        }
    }
}
