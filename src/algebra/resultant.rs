//! Subresultants of polynomials in `y` whose coefficients are polynomials in `x`, from their values modulo primes.
//!
//! For degrees `a ≥ b > k` in `y`, each coefficient of the `k`-th subresultant is a determinant with `b − k` rows of
//! coefficients of `A` and `a − k` rows of those of `B`. That bounds its degree in `x`, and bounds its integers by
//! `‖A‖₁^(b − k)·‖B‖₁^(a − k)`. A determinant commutes with evaluation and reduction, so no prime or point is unlucky:
//! enough of them give the proven result. Those at which a leading coefficient vanishes are left out.

use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::number::lanes::{VectorPath, on_path};
use crate::number::modular::{Field, Remainders, fields};
use crate::number::montgomery::{BATCH, Batch, Montgomery};
use crate::number::{bit_length, integer};
use crate::poly::check_degree;
use crate::poly::dense::Dense;
use crate::univariate::residues::reduce;

/// The resultant, up to its sign, of two polynomials that are not zero and not both constant in `y`.
pub(crate) fn resultant(a: &[Dense], b: &[Dense], budget: &Budget) -> Result<Dense> {
    let (a, b) = if a.len() >= b.len() { (a, b) } else { (b, a) };
    if let [only] = b {
        return (1..a.len()).try_fold(Dense::constant(1.into()), |power, _| power.mul(only, budget));
    }
    Ok(subresultant(a, b, 0, budget)?.remove(0))
}

/// The `k + 1` coefficients of the `k`-th subresultant, where `a` has the greater or equal degree. For `k` equal to the
/// degree of `b`, that is `b`.
pub(crate) fn subresultant(a: &[Dense], b: &[Dense], k: usize, budget: &Budget) -> Result<Vec<Dense>> {
    if k + 1 == b.len() {
        return Ok(b.to_vec());
    }
    let by_rows = |size: &dyn Fn(&[Dense]) -> usize| (b.len() - 1 - k) * size(a) + (a.len() - 1 - k) * size(b);
    let width = |p: &[Dense]| p.iter().map(Dense::degree).max().unwrap_or(0);
    let total = |p: &[Dense]| {
        p.iter().enumerate().filter(|(_, c)| !c.is_zero()).map(|(j, c)| j + c.degree()).fold(0, usize::max)
    };
    let norm = |p: &[Dense]| p.iter().map(Dense::bits).max().unwrap_or(0) + bit_length(p.len() * (width(p) + 1));
    // If `y` has the weight of `x`, the coefficient of `yʲ` in `A` has a degree of at most `total(A) − j`. Summing that
    // over any choice of one entry from each row and column gives the second bound.
    let weighted = by_rows(&total) + k - (a.len() - 1 - k) * (b.len() - 1 - k) - k * (a.len() + b.len() - 2 - 2 * k);
    let (degree, bits) = (by_rows(&width).min(weighted), by_rows(&|p| norm(p) as usize) as u64 + 1);
    check_degree(degree)?;
    integer::check_bits(bits)?;
    let _memory = budget.charge_each((k + 1) * (degree + 1), integer::bytes(bits))?;
    let mut known = Remainders::new((k + 1) * (degree + 1));
    for field in fields() {
        if known.modulus.bits() > bits {
            break;
        }
        if let Some(image) = image(a, b, k, degree + 1, field, budget)? {
            known.include(field, &image, budget)?;
        }
    }
    Ok(known.values.chunks(degree + 1).map(|part| Dense::new(part.to_vec())).collect())
}

/// The coefficients modulo one prime, from so many consecutive points. `None` if the degrees of the remainders are not
/// the same at all points of a batch, as where a leading coefficient vanishes.
fn image(a: &[Dense], b: &[Dense], k: usize, points: usize, field: Field, budget: &Budget) -> Result<Option<Vec<u32>>> {
    let lanes = Montgomery::new(field);
    let residues = |p: &[Dense]| {
        let row = |c: &Dense| Ok(reduce(c, field, budget)?.into_iter().map(|c| lanes.enter(c)).collect());
        p.iter().map(row).collect::<Result<Vec<Vec<u32>>>>()
    };
    let (a, b) = (residues(a)?, residues(b)?);
    // The points move with the prime, so that no root of a leading coefficient is in the way of them all.
    let first = field.pow(3, 1 << 20) / 2;
    let (mut values, mut x, mut y) = (vec![0; (k + 1) * points], Vec::new(), Vec::new());
    let is_regular = on_path!(VectorPath::widest().1, _simd => {
        for start in (0..points).step_by(BATCH) {
            let at: Batch = std::array::from_fn(|i| lanes.enter(first + (start + i) as u32));
            for (p, value) in [(&a, &mut x), (&b, &mut y)] {
                value.clear();
                for row in p {
                    budget.spend(20 * row.len())?;
                    let mut sum = [0; BATCH];
                    for &c in row.iter().rev() {
                        sum = lanes.mul_add(&sum, &at, c);
                    }
                    value.push(sum);
                }
            }
            let Some(scale) = euclid(&mut x, &mut y, k, lanes, budget)? else { return Ok(false) };
            for (c, values) in y.iter().zip(values.chunks_mut(points)) {
                let (plain, count) = (lanes.mul(&lanes.mul(c, &scale), &[1; BATCH]), BATCH.min(points - start));
                values[start..][..count].copy_from_slice(&plain[..count]);
            }
        }
        Ok::<_, Error>(true)
    })?;
    if is_regular {
        values.chunks_mut(points).try_for_each(|values| interpolate(values, first, field, budget))?;
    }
    Ok(is_regular.then_some(values))
}

/// Leaves a polynomial in `b` that gives the subresultant when it is multiplied by the result, in each lane.
///
/// Row operations turn the rows of `A` into those of its remainder `R`, read with the degree `r = max(deg R, k)`. So
/// `Sₖ(A, B) = (−1)^((a − k)(b − k))·lc(B)^(a − r)·Sₖ(B, R)`, and for `r = k`, `Sₖ(B, R) = Rₖ^(b − k − 1)·R`. To spare
/// divisions, `R` is taken times `lc(B)^(a − b + 1)`, and that is in each of its `b − k` rows.
#[inline(always)]
fn euclid(
    a: &mut Vec<Batch>,
    b: &mut Vec<Batch>,
    k: usize,
    lanes: Montgomery,
    budget: &Budget,
) -> Result<Option<Batch>> {
    let (mut above, mut below) = ([lanes.enter(1); BATCH], [lanes.enter(1); BATCH]);
    while b.len() > k + 1 {
        let (m, n) = (a.len() - 1, b.len() - 1);
        if a[m].contains(&0) || b[n].contains(&0) {
            return Ok(None);
        }
        while a.len() > n {
            budget.spend(30 * a.len())?;
            let (top, start) = (a.pop().unwrap_or_default(), a.len() - n);
            for c in &mut a[..start] {
                *c = lanes.mul(c, &b[n]);
            }
            for (c, other) in a[start..].iter_mut().zip(&*b) {
                *c = lanes.sub(&lanes.mul(c, &b[n]), &lanes.mul(other, &top));
            }
        }
        a.truncate(a.iter().rposition(|c| *c != [0; BATCH]).unwrap_or(0).max(k) + 1);
        budget.spend(200)?;
        above = lanes.mul(&above, &lanes.pow(&b[n], m + 1 - a.len()));
        below = lanes.mul(&below, &lanes.pow(&b[n], (m + 1 - n) * (n - k)));
        if (m - k) * (n - k) % 2 == 1 {
            above = lanes.sub(&[0; BATCH], &above);
        }
        std::mem::swap(a, b);
    }
    budget.spend(1000)?;
    Ok(Some(lanes.mul(&lanes.mul(&above, &lanes.inverse(&below)), &lanes.pow(&b[k], a.len() - k - 2))))
}

/// Values at consecutive points become ascending coefficients, by Newton's forward differences.
fn interpolate(values: &mut [u32], first: u32, field: Field, budget: &Budget) -> Result<()> {
    let (n, mut factorial) = (values.len(), 1);
    let (mut row, mut next, mut differences) = (values.to_vec(), values.to_vec(), Vec::with_capacity(values.len()));
    on_path!(VectorPath::widest().1, _simd => {
        for k in 0..n {
            budget.spend(20 + (n - k) / 4)?;
            differences.push(row[0]);
            next.iter_mut().zip(row.iter().zip(&row[1..n - k])).for_each(|(d, (&a, &b))| *d = field.sub(b, a));
            std::mem::swap(&mut row, &mut next);
            factorial = field.mul(factorial, k.max(1) as u32);
        }
        // The partial sum of Horner's rule is `values[k..]`, so that a factor `x` moves nothing.
        let mut inverse = field.inverse(factorial);
        for k in (0..n).rev() {
            budget.spend(20 + (n - k) / 2)?;
            row[k + 1..].copy_from_slice(&values[k + 1..]);
            values[k] = field.mul(differences[k], inverse);
            field.sub_scaled(&mut values[k..], first + k as u32, &row[k + 1..]);
            inverse = field.mul(inverse, k as u32);
        }
        Ok(())
    })
}

#[cfg(test)]
mod tests {
    use num_rational::BigRational;
    use num_traits::Zero;

    use super::*;
    use crate::testing::{exact, exact_value, seeded};

    fn determinant(mut rows: Vec<Vec<BigRational>>) -> BigRational {
        let mut product = exact(1.0);
        for k in 0..rows.len() {
            let Some(i) = (k..rows.len()).find(|&i| !rows[i][k].is_zero()) else { return exact(0.0) };
            rows.swap(i, k);
            let pivot = rows[k].clone();
            product *= if i == k { pivot[k].clone() } else { -&pivot[k] };
            for row in &mut rows[k + 1..] {
                let factor = &row[k] / &pivot[k];
                row.iter_mut().zip(&pivot).for_each(|(a, b)| *a -= &factor * b);
            }
        }
        product
    }

    #[test]
    fn subresultants_are_their_determinants() {
        seeded(300, |random| {
            let n = 1 + random.below(4);
            let (m, k, is_triangular) = (n + random.below(3), random.below(n), random.below(2) == 0);
            // Missing coefficients make remainders skip degrees.
            let [a, b] = [m, n].map(|degree| {
                let coefficient = |j| {
                    let width = if is_triangular { degree - j } else { random.below(4) };
                    if j < degree && random.below(2) == 0 { Dense::default() } else { random.dense(width, 40) }
                };
                (0..=degree).map(coefficient).collect::<Vec<_>>()
            });
            let x = exact(random.between(-9, 9) as f64);
            for (j, got) in subresultant(&a, &b, k, &Budget::unlimited()).unwrap().iter().enumerate() {
                let row = |p: &[Dense], shift: usize| {
                    let entry = |e: usize| e.checked_sub(shift).and_then(|e| p.get(e)).map(|c| exact_value(c, &x));
                    (k + 1..m + n - k).rev().chain([j]).map(|e| entry(e).unwrap_or_default()).collect()
                };
                let rows = (0..n - k).rev().map(|i| row(&a, i)).chain((0..m - k).rev().map(|i| row(&b, i)));
                assert_eq!(exact_value(got, &x), determinant(rows.collect()));
            }
        });
    }

    #[test]
    fn long_sums_of_the_largest_coefficients_stay_within_the_bound() {
        let budget = &Budget::unlimited();
        for bits in 1..32 {
            let c = Dense::new(vec![((1u32 << bits) - 1).into(); 40]);
            let (opposite, square) = (c.scaled(&(-1).into(), budget).unwrap(), c.mul(&c, budget).unwrap());
            let found = resultant(&[opposite, c.clone()], &[c.clone(), c], budget).unwrap();
            assert_eq!(found, square.scaled(&2.into(), budget).unwrap());
        }
    }
}
