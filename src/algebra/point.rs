//! Real points with algebraic coordinates, and the signs of polynomials at them.

use std::cmp::Ordering;
use std::sync::Arc;

use super::family::{Family, composed};
use super::resultant::resultant;
use crate::budget::Budget;
use crate::error::Result;
use crate::number::dyadic::Dyadic;
use crate::number::integer;
use crate::number::interval::Interval;
use crate::number::ladder::{FIRST_BITS, with_more_bits};
use crate::number::rational::Rational;
use crate::number::wide::{Precision, Wide};
use crate::poly::dense::Dense;
use crate::poly::multi::Multi;
use crate::univariate::algebraic::Algebraic;
use crate::univariate::real_roots;

/// A point that can be enclosed as tightly as one likes, and that knows which polynomials vanish at it.
pub(crate) trait Located {
    /// Each coordinate [has these bits](Wide::has_bits).
    fn enclose(&mut self, bits: u64, budget: &Budget) -> Result<Vec<Wide>>;

    /// Whether they all vanish. This is the costly question.
    fn vanish(&mut self, polynomials: &[Multi], budget: &Budget) -> Result<bool>;

    /// The sign of `g`, if so many bits show it.
    fn sign_by(&mut self, g: &Multi, bits: u64, budget: &Budget) -> Result<Option<Ordering>> {
        Ok(g.enclose(&self.enclose(bits, budget)?, Precision::new(bits + 32, budget)?)?.sign())
    }

    /// Whether they all vanish, asked of the enclosure first.
    fn are_zero(&mut self, polynomials: &[Multi], budget: &Budget) -> Result<bool> {
        for g in polynomials {
            if self.sign_by(g, FIRST_BITS, budget)?.is_some() {
                return Ok(false);
            }
        }
        self.vanish(polynomials, budget)
    }

    fn sign(&mut self, g: &Multi, budget: &Budget) -> Result<Ordering> {
        with_more_bits(FIRST_BITS, |bits| match self.sign_by(g, bits, budget)? {
            None if bits == FIRST_BITS && self.vanish(std::slice::from_ref(g), budget)? => Ok(Some(Ordering::Equal)),
            sign => Ok(sign),
        })
    }

    /// How a coordinate compares with a number.
    fn side(&mut self, variable: usize, x: &Rational, budget: &Budget) -> Result<Ordering> {
        let n = self.enclose(FIRST_BITS, budget)?.len();
        self.sign(&Multi::difference(variable, x, n), budget)
    }

    /// `None` outside a closed box. In it: for each axis, `Less` on its lower face, `Greater` on its upper one, and
    /// `Equal` between them.
    fn place(&mut self, cell: &[Interval], budget: &Budget) -> Result<Option<Vec<Ordering>>> {
        let near: Vec<Interval> = self.enclose(FIRST_BITS, budget)?.iter().map(Wide::interval).collect();
        if near.iter().zip(cell).any(|(x, side)| !x.meets(*side)) {
            return Ok(None);
        }
        // A point that is this near to several faces is likely on them all, and they are cheaper to ask about at once.
        let (mut faces, mut planes, point) =
            (vec![Ordering::Equal; cell.len()], Vec::new(), self.enclose(FIRST_BITS, budget)?);
        for (v, (x, side)) in point.iter().zip(cell).enumerate() {
            let [lo, hi] = x.bounds();
            for (end, face) in [(side.lo, Ordering::Less), (side.hi, Ordering::Greater)] {
                if end.is_finite() && near[v].holds(end) && (&lo..=&hi).contains(&&end.into()) {
                    faces[v] = face;
                    planes.extend((lo != hi).then(|| Multi::difference(v, &end.into(), cell.len())));
                }
            }
        }
        let is_known = planes.is_empty() || self.vanish(&planes, budget)?;
        let known = std::mem::replace(&mut faces, vec![Ordering::Equal; cell.len()]);
        for (v, (x, side)) in near.iter().zip(cell).enumerate() {
            for (end, face) in [(side.lo, Ordering::Less), (side.hi, Ordering::Greater)] {
                if is_known && known[v] != Ordering::Equal {
                    faces[v] = known[v];
                } else if end.is_finite() && x.holds(end) {
                    match self.side(v, &end.into(), budget)? {
                        Ordering::Equal => faces[v] = face,
                        beyond if beyond == face => return Ok(None),
                        _ => {}
                    }
                }
            }
        }
        Ok(Some(faces))
    }

    fn is_interior(&mut self, cell: &[Interval], budget: &Budget) -> Result<bool> {
        Ok(self.place(cell, budget)?.is_some_and(|faces| faces.iter().all(|face| face.is_eq())))
    }

    /// Which of some distinct numbers a coordinate is, given that it is one of them.
    fn identify(&mut self, variable: usize, numbers: &mut [Algebraic], budget: &Budget) -> Result<usize> {
        let mut left = Vec::from_iter(0..numbers.len());
        with_more_bits(FIRST_BITS, |bits| {
            let [lo, hi] = self.enclose(bits, budget)?[variable].bounds();
            left.retain(|&k| *numbers[k].bounds().0 <= hi && lo <= *numbers[k].bounds().1);
            if left.len() <= 1 {
                return Ok(Some(left[0]));
            }
            left.iter().try_for_each(|&k| numbers[k].refine(bits, -2 * bits as i64, budget)).map(|()| None)
        })
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Point {
    pub family: Arc<Family>,
    pub parameter: Algebraic,
    /// As a zero of the system that it came from; 0 if it is not isolated among the complex ones.
    pub multiplicity: usize,
    /// The best enclosure so far, its bits, and the working precision that gave it.
    known: Option<(Vec<Wide>, u64, u64)>,
}

/// The distinct real roots in a closed interval, ascending, of a polynomial that is not zero.
pub(crate) fn roots_of(p: Dense, interval: Interval, budget: &Budget) -> Result<Vec<Algebraic>> {
    Ok(real_roots(p, interval, None, None, budget)?.into_iter().map(|root| root.value).collect())
}

impl Point {
    /// The real points of a family. Their memory stays charged.
    pub fn all_of(family: Family, budget: &Budget) -> Result<Vec<Self>> {
        let roots = roots_of(family.polynomial.copy(budget)?, Interval::EVERYTHING, budget)?;
        if !roots.is_empty() {
            budget.keep(family.bytes())?;
        }
        let (multiplicity, family) = (family.multiplicity, Arc::new(family));
        Ok(roots
            .into_iter()
            .map(|parameter| Self { family: family.clone(), parameter, multiplicity, known: None })
            .collect())
    }

    /// The point of a family at one of its roots. The memory stays charged.
    pub(super) fn of(family: Family, parameter: Algebraic, budget: &Budget) -> Result<Self> {
        budget.keep(family.bytes())?;
        Ok(Self { multiplicity: family.multiplicity, family: Arc::new(family), parameter, known: None })
    }

    /// A point with rational coordinates but for one at most, which is `None` here and is given as a number.
    pub fn on_line(
        coordinates: &[Option<Rational>],
        other: &Algebraic,
        multiplicity: usize,
        budget: &Budget,
    ) -> Result<Self> {
        let family = Family::on_line(other.square_free_polynomial(budget)?, coordinates, multiplicity, budget)?;
        Self::of(family, other.clone(), budget)
    }

    pub fn rational(coordinates: &[Rational], multiplicity: usize, budget: &Budget) -> Result<Self> {
        let coordinates: Vec<_> = coordinates.iter().cloned().map(Some).collect();
        Self::on_line(&coordinates, &Algebraic::Exact(Dyadic::default()), multiplicity, budget)
    }

    /// The point in a space of one more dimension, where nothing is known of its multiplicity.
    pub fn with_coordinate(&self, variable: usize, x: &Rational, budget: &Budget) -> Result<Self> {
        let mut family = Family::clone(&self.family);
        family.insert(variable, family.denominator.scaled(x.numerator(), budget)?, x.denominator(), budget)?;
        budget.keep(family.bytes())?;
        Ok(Self { family: Arc::new(family), parameter: self.parameter.clone(), multiplicity: 0, known: None })
    }

    /// With `offset + slope·x` for each coordinate `x`.
    pub fn moved(&self, lines: impl Iterator<Item = [Rational; 2]>, budget: &Budget) -> Result<Self> {
        let mut family = Family::clone(&self.family);
        for (v, [offset, slope]) in lines.enumerate() {
            let common = integer::lcm(offset.denominator(), slope.denominator(), budget)?;
            let scaled = family.numerators.remove(v).scaled(&slope.over(&common, budget)?, budget)?;
            let numerator = scaled.add_scaled(&offset.over(&common, budget)?, &family.denominator, budget)?;
            family.insert(v, numerator, &common, budget)?;
        }
        Ok(Self { family: Arc::new(family), known: None, ..self.clone() })
    }

    /// The first `n` coordinates, for a family whose points differ in those.
    pub fn projected(&self, n: usize) -> Self {
        if self.family.numerators.len() == n {
            return self.clone();
        }
        let mut family = Family::clone(&self.family);
        family.numerators.truncate(n);
        Self { family: Arc::new(family), known: None, ..self.clone() }
    }

    /// Some coordinates, in any order. Without all of them, other points of the family may fall together.
    pub(super) fn selected(&self, variables: &[usize]) -> Self {
        let numerators = variables.iter().map(|&v| self.family.numerators[v].clone()).collect();
        let family = Family { numerators, is_over_first: false, ..Family::clone(&self.family) };
        Self { family: Arc::new(family), known: None, ..self.clone() }
    }

    /// The best enclosure so far.
    pub fn known(&self) -> Option<&[Wide]> {
        self.known.as_ref().map(|(known, ..)| &known[..])
    }

    /// A coordinate that the whole family shares.
    fn constant(&self, variable: usize, budget: &Budget) -> Result<Option<Rational>> {
        let (p, q) = (self.family.numerators[variable].coefficients(), self.family.denominator.coefficients());
        match (p, q) {
            ([], _) => Ok(Some(0.into())),
            ([p], [q]) => Rational::new(p.clone(), q.clone(), budget).map(Some),
            _ => Ok(None),
        }
    }

    /// A coordinate as a root of its own polynomial, which is the resultant of the family's and `denominator·x −
    /// numerator`.
    pub fn coordinate(&mut self, variable: usize, budget: &Budget) -> Result<Algebraic> {
        if let Some(x) = self.constant(variable, budget)? {
            return Algebraic::rational(&x, budget);
        }
        let Family { polynomial, numerators, denominator, .. } = &*self.family;
        let part = |p: &Dense, k: usize| p.coefficients().get(k).cloned().unwrap_or_default();
        let length = numerators[variable].degree().max(denominator.degree()) + 1;
        let line: Vec<_> =
            (0..length).map(|k| Dense::new(vec![-part(&numerators[variable], k), part(denominator, k)])).collect();
        let constants: Vec<_> = polynomial.coefficients().iter().cloned().map(Dense::constant).collect();
        let own = resultant(&constants, &line, budget)?.primitive(budget)?;
        let mut roots = roots_of(own, self.enclose(FIRST_BITS, budget)?[variable].interval(), budget)?;
        let index = self.identify(variable, &mut roots, budget)?;
        Ok(roots.swap_remove(index))
    }

    fn evaluate(&mut self, precision: u64, budget: &Budget) -> Result<Option<Vec<Wide>>> {
        let at = Precision::new(precision, budget)?;
        let _memory = budget.charge_each(self.family.numerators.len() + 8, precision as usize / 8)?;
        self.parameter.refine(precision, i64::MIN, budget)?;
        let (lo, hi) = self.parameter.bounds();
        let t = Wide::between(lo, hi);
        let denominator = at.polynomial(self.family.denominator.coefficients(), &t)?;
        let coordinate = |(v, p): (usize, &Dense)| match self.constant(v, budget)? {
            Some(x) => at.rational(&x).map(Some),
            None => at.div(&at.polynomial(p.coefficients(), &t)?, &denominator),
        };
        self.family.numerators.iter().enumerate().map(coordinate).collect()
    }
}

impl Located for Point {
    fn enclose(&mut self, bits: u64, budget: &Budget) -> Result<Vec<Wide>> {
        let mut precision = match &self.known {
            Some((known, reached, _)) if *reached >= bits => return Ok(known.clone()),
            Some((_, reached, precision)) => precision + bits - reached,
            None => bits + 64 + 2 * self.family.polynomial.degree() as u64,
        };
        loop {
            let Some(point) = self.evaluate(precision, budget)? else {
                precision *= 2;
                continue;
            };
            if point.iter().all(|x| x.has_bits(bits)) {
                return Ok(self.known.insert((point, bits, precision)).0.clone());
            }
            // The radii show how much was lost.
            let lack = |x: &Wide| {
                x.radius.exponent()
                    + if x.sign().is_some() { bits as i64 - x.size().exponent() } else { 2 * bits as i64 }
            };
            precision += point.iter().map(lack).fold(0, i64::max).min(precision as i64) as u64 + 32;
        }
    }

    fn vanish(&mut self, polynomials: &[Multi], budget: &Budget) -> Result<bool> {
        for g in polynomials {
            let Family { numerators, denominator, .. } = &*self.family;
            // Horner's rule has a short factor in each product, but takes a step for each missing term too.
            let values = if numerators.len() <= 3 && g.terms().len() > 2 * g.degree() + 2 {
                composed(std::slice::from_ref(g), numerators, denominator, budget)?.remove(0)
            } else {
                g.compose(numerators, denominator, budget)?
            };
            if budget.scope(|| self.parameter.sign_of(values, budget))?.is_ne() {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
