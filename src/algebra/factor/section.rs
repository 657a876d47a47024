//! A polynomial on a line, and the way back from a factor there to a factor in all variables.
//!
//! The line is `yᵥ = aᵥx + bᵥ`, where `x` is the first variable and the `yᵥ` are the others. If a polynomial keeps its
//! total degree on it, so does each factor, and in the coordinates `x` and `tᵥ = yᵥ − aᵥx − bᵥ` they all have constant
//! leading coefficients in `x`. Hensel's lemma then gives a factor as a power series in the `tᵥ`, modulo one prime
//! after another. Nothing rests on that: a candidate counts once it has divided the polynomial.

use num_bigint::BigInt;

use crate::algebra::packing::Places;
use crate::algebra::ring::{Residues, Ring};
use crate::budget::Budget;
use crate::error::Result;
use crate::number::integer;
use crate::number::modular::{Remainders, fields};
use crate::poly::dense::{Dense, Line};
use crate::poly::multi::Multi;
use crate::univariate::residues::reduce;

/// `p / gᵐ` for a primitive `g`, if there is no remainder; for a short `g`, far faster than [`Multi::divide`]. Packing
/// respects products, and is one to one up to the degree of `p`, which `gᵐ` times the quotient must have.
fn quotient(p: &Multi, g: &Multi, m: usize, places: Places, budget: &Budget) -> Result<Option<Multi>> {
    let (mut rest, divisor) = (places.pack(p, budget)?, places.pack(g, budget)?);
    for _ in 0..m {
        let Some(quotient) = rest.divide(&divisor, budget)? else { return Ok(None) };
        rest = quotient;
    }
    let quotient = places.unpack(rest.coefficients().iter().enumerate(), budget)?;
    Ok((quotient.degree() + m * g.degree() == p.degree()).then_some(quotient))
}

/// `[bᵥ, aᵥ]` for each variable but the first.
pub(super) struct Section(Vec<[u32; 2]>);

impl Section {
    /// One of a fixed sequence of lines. Their numbers are short at first, which is cheap, and then grow, which makes
    /// an accident ever less likely.
    pub fn new(variables: usize, turn: usize) -> Self {
        let field = fields().next().expect("a prime");
        let number =
            |k: usize| field.pow(48_271, (2 * variables * turn + k) as u64) >> 21usize.saturating_sub(4 * turn);
        Self((1..variables).map(|v| [number(2 * v), number(2 * v + 1)]).collect())
    }

    /// The polynomial on the line.
    pub fn image(&self, p: &Multi, budget: &Budget) -> Result<Dense> {
        let Some(v) = (1..p.variables()).rfind(|&v| p.degree_in(v) > 0) else { return p.to_dense(budget) };
        let [offset, slope] = self.0[v - 1].map(|c| BigInt::from(c).into());
        let parts = p.coefficients_in(v, budget)?.into_iter().enumerate().rev().filter(|(_, part)| !part.is_zero());
        let parts = parts.map(|(e, part)| Ok((e, self.image(&part, budget)?))).collect::<Result<_>>()?;
        Line::new(&offset, &slope, budget)?.substitute(parts, p.degree_in(v), budget)
    }

    /// The primitive `g` whose image is a multiple of `piece`, and `p / gᵐ`; `None` if there is no such factor.
    ///
    /// `p` keeps its degree on the line, and the content of its image divides `content`. The piece is primitive, and
    /// its roots are simple, and are roots of that image of multiplicity `m`.
    pub fn divide_out(
        &self,
        p: &Multi,
        (piece, m): (&Dense, usize),
        content: &BigInt,
        budget: &Budget,
    ) -> Result<Option<(Multi, Multi)>> {
        let places = Places { variables: p.variables(), base: p.degree() + 1 };
        let _memory = (budget.charge_each(places.count(), 4 * size_of::<BigInt>())?, budget.charge(4 * p.bytes())?);
        let mut wanted = Vec::new();
        for place in 0..places.count() {
            budget.spend(100)?;
            wanted.extend((places.power(place).degree() <= piece.degree()).then_some(place));
        }
        // The content of the image of `g` divides `content`, so a multiple of `g` has `content · piece` for its image.
        // Its size has Mignotte's bound, which leaves room for the margin that a candidate needs.
        let most = content.bits() + p.bits() + (2 * places.variables * places.base) as u64 + 64;
        let _candidate = budget.charge_each(wanted.len(), 3 * integer::bytes(most))?;
        let (target, mut known) = (piece.scaled(content, budget)?, Remainders::new(wanted.len()));
        for field in fields() {
            let (ring, start) = (Ring { field, budget }, reduce(&target, field, budget)?);
            let mut rows = self.rows(p, places, ring)?;
            if rows[0].last() == Some(&0) || start.last() == Some(&0) {
                continue;
            }
            // A factor of multiplicity `m` is a simple one of this derivative (Wang and Trager).
            for _ in 1..m {
                budget.spend(5 * places.count())?;
                rows.iter_mut().for_each(|row| *row = ring.derivative(row));
            }
            let cofactor = ring.div_rem(rows[0].clone(), &start)?.0;
            let Some(inverse) = ring.inverse_mod(cofactor.clone(), &start)? else { continue };
            let Some(mut factor) = series(rows, [start, cofactor], &inverse, places, ring)? else { break };
            self.shift(&mut factor, 1, places, ring)?;
            let residue = |k: &usize| factor[k / places.base].get(k % places.base).copied().unwrap_or(0);
            known.include(field, &Vec::from_iter(wanted.iter().map(residue)), budget)?;
            if known.values.iter().all(|a| a.bits() + 16 < known.modulus.bits()) {
                let g = places.unpack(wanted.iter().copied().zip(&known.values), budget)?;
                if self.image(&g, budget)? == target {
                    let g = g.primitive(budget)?;
                    if let Some(quotient) = quotient(p, &g, m, places, budget)? {
                        return Ok(Some((g, quotient)));
                    }
                }
            }
            if known.modulus.bits() > most {
                break;
            }
        }
        Ok(None)
    }

    /// The coefficient of each monomial in the `tᵥ`, as a polynomial in `x`.
    fn rows(&self, p: &Multi, places: Places, ring: Ring) -> Result<Vec<Residues>> {
        ring.budget.spend(p.bytes())?;
        let mut rows = vec![Vec::new(); places.count() / places.base];
        for (power, a) in p.terms() {
            let place = places.of(power);
            let (row, e) = (&mut rows[place / places.base], place % places.base);
            row.resize(row.len().max(e + 1), 0);
            row[e] = ring.field.reduce(a);
        }
        self.shift(&mut rows, ring.field.sub(0, 1), places, ring)?;
        Ok(rows)
    }

    /// Puts `yᵥ − sign·(aᵥx + bᵥ)` for each `yᵥ`, by Horner's rule.
    fn shift(&self, rows: &mut [Residues], sign: u32, places: Places, ring: Ring) -> Result<()> {
        for (v, line) in self.0.iter().enumerate() {
            let (line, stride) = (ring.scaled(line, sign), places.base.pow(v as u32));
            for done in 0..places.base {
                ring.budget.spend(rows.len())?;
                for k in (stride..rows.len()).rev() {
                    if !rows[k].is_empty() && k / stride % places.base > done {
                        let (lower, upper) = rows.split_at_mut(k);
                        ring.sub_product(&mut lower[k - stride], &line, &upper[0])?;
                    }
                }
            }
        }
        Ok(())
    }
}

/// The rows of `g` in `f = g·h`, from `g₀`, `h₀` and the inverse of `h₀` modulo `g₀`: each row of `f` gives the next
/// `gₖh₀ + g₀hₖ`. `None` if, up to one order more than a factor needs, a term exceeds the degree of `g₀`.
fn series(
    f: Vec<Residues>,
    start: [Residues; 2],
    inverse: &[u32],
    places: Places,
    ring: Ring,
) -> Result<Option<Vec<Residues>>> {
    let orders = Vec::from_iter((0..f.len()).map(|k| places.power(k).degree()));
    let [mut g, mut h] = start.map(|first| [vec![first], vec![Vec::new(); f.len() - 1]].concat());
    let length = g[0].len();
    for (k, mut rest) in f.into_iter().enumerate().skip(1).filter(|&(k, _)| orders[k] <= length.min(places.base - 1)) {
        ring.budget.spend(k)?;
        // Where the orders do not add up, a digit has carried.
        for i in (1..k).filter(|&i| orders[i] + orders[k - i] == orders[k]) {
            ring.sub_product(&mut rest, &g[i], &h[k - i])?;
        }
        g[k] = ring.mul_mod(&rest, inverse, &g[0])?;
        if g[k].len() + orders[k] > length {
            return Ok(None);
        }
        ring.sub_product(&mut rest, &g[k], &h[0])?;
        h[k] = ring.div_rem(rest, &g[0])?.0;
    }
    Ok(Some(g))
}
