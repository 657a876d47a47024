//! Two surfaces of which one is a graph: its parameters are affine functions of its points, as on a parallelogram or on
//! `z = f(x, y)`. They meet in a plane curve in the parameters of the other, which a rational map lifts to all four.

use num_bigint::BigInt;
use num_traits::Zero;

use super::eliminate::resultant_in_last;
use super::gcd::{cofactor, gcd, primitive_in, square_free_part, without_factors_of};
use super::minors::gradient;
use super::point::{Located, Point};
use super::real_zeros;
use crate::budget::Budget;
use crate::error::Result;
use crate::number::integer;
use crate::number::interval::Interval;
use crate::number::rational::Rational;
use crate::number::wide::{Precision, Wide};
use crate::poly::multi::{Multi, Power};

type Vector = [BigInt; 3];

fn cross(a: &Vector, b: &Vector, budget: &Budget) -> Result<Vector> {
    let entry = |i: usize, j: usize| Ok(integer::mul(&a[i], &b[j], budget)? - integer::mul(&a[j], &b[i], budget)?);
    Ok([entry(1, 2)?, entry(2, 0)?, entry(0, 1)?])
}

fn combination(factors: &[BigInt], terms: &[Multi], budget: &Budget) -> Result<Multi> {
    let zero = Multi::constant(BigInt::ZERO, terms[0].variables());
    factors.iter().zip(terms).try_fold(zero, |sum, (factor, term)| sum.add_scaled(factor, term, budget))
}

/// A surface that is a graph.
pub(crate) struct Sheet {
    /// Each of its parameters, and its height, is a sum of the homogeneous coordinates of a point with these factors,
    /// over the last such sum.
    forms: [[BigInt; 4]; 4],
    /// In its parameters and its height.
    equation: Multi,
}

impl Sheet {
    /// From its coordinates times its weight, and that weight. All terms beyond the linear ones must have one
    /// direction, which is not in the plane of those; Cramer's rule then gives the forms.
    pub fn new(channels: &[Multi], budget: &Budget) -> Result<Option<Self>> {
        let [(power, weight)] = channels[3].terms() else { return Ok(None) };
        let coefficient = |power: &Power| {
            [0, 1, 2].map(|c| {
                channels[c].terms().iter().find(|term| term.0 == *power).map_or(BigInt::ZERO, |term| term.1.clone())
            })
        };
        let [origin, first, second] =
            [[0, 0], [1, 0], [0, 1]].map(|exponents| coefficient(&exponents.into_iter().collect()));
        let normal = cross(&first, &second, budget)?;
        let higher = channels.iter().filter_map(|p| p.terms().first()).find(|term| term.0.degree() > 1);
        let up = higher.map_or_else(|| normal.clone(), |term| coefficient(&term.0));
        let rows = [cross(&second, &up, budget)?, cross(&up, &first, budget)?, normal];
        let dot =
            |a: &Vector, b: &Vector| a.iter().zip(b).map(|(a, b)| integer::mul(a, b, budget)).sum::<Result<BigInt>>();
        let determinant = dot(&rows[2], &up)?;
        for row in &rows[..2] {
            if power.degree() > 0 || determinant.is_zero() || combination(row, channels, budget)?.degree() > 1 {
                return Ok(None);
            }
        }
        let mut forms: [[BigInt; 4]; 4] = Default::default();
        for (form, row) in forms.iter_mut().zip(&rows) {
            for (entry, x) in form.iter_mut().zip(row) {
                *entry = integer::mul(x, weight, budget)?;
            }
            form[3] = -dot(row, &origin)?;
        }
        let own = combination(&forms[2], channels, budget)?.renamed(&[Some(0), Some(1), None], budget)?;
        let scale = integer::mul(&determinant, weight, budget)?;
        forms[3][3] = determinant;
        Ok(Some(Self { forms, equation: own.add_scaled(&-scale, &Multi::difference(2, &0.into(), 3), budget)? }))
    }
}

pub(crate) struct LiftedCurve {
    /// Square-free, in the two parameters of the other surface.
    plane: Multi,
    /// The numerators of all four parameters, and their denominator, which does not vanish in the box.
    maps: Vec<Multi>,
    /// Those of a linear form in the four that is constant on no component.
    pub weights: [i64; 4],
    /// The index of the first parameter of the other surface.
    first: usize,
}

/// A point of the plane curve, in four parameters.
pub(crate) struct Lifted<'a> {
    point: Point,
    maps: &'a [Multi],
}

impl Located for Lifted<'_> {
    fn enclose(&mut self, bits: u64, budget: &Budget) -> Result<Vec<Wide>> {
        let mut working = bits + 64;
        loop {
            let (point, at) = (self.point.enclose(working, budget)?, Precision::new(working + 32, budget)?);
            let denominator = self.maps[4].enclose(&point, at)?;
            let lifted = self.maps[..4].iter().map(|p| at.div(&p.enclose(&point, at)?, &denominator));
            match lifted.collect::<Result<Option<Vec<Wide>>>>()? {
                Some(lifted) if lifted.iter().all(|x| x.has_bits(bits)) => return Ok(lifted),
                _ => working *= 2,
            }
        }
    }

    fn vanish(&mut self, polynomials: &[Multi], budget: &Budget) -> Result<bool> {
        self.point.vanish(&polynomials.iter().map(|p| p.on(self.maps, budget)).collect::<Result<Vec<_>>>()?, budget)
    }
}

impl LiftedCurve {
    /// For the other surface, whose parameters start at this index. `None` if it lies in the sheet.
    pub fn new(sheet: &Sheet, channels: &[Multi], first: usize, budget: &Budget) -> Result<Option<Self>> {
        let mut maps: Vec<Multi> =
            sheet.forms.iter().map(|form| combination(form, channels, budget)).collect::<Result<_>>()?;
        let whole = sheet.equation.on(&maps, budget)?;
        if whole.is_zero() {
            return Ok(None);
        }
        let plane = square_free_part(&without_factors_of(whole, &maps[3], budget)?, budget)?;
        maps.remove(2);
        for v in 0..2 {
            maps.insert(first + v, Multi::difference(v, &0.into(), 2).mul(&maps[maps.len() - 1], budget)?);
        }
        let mut curve = Self { plane, maps, weights: [0; 4], first };
        // Only the directions of its asymptotes are ruled out.
        for weight in 2.. {
            curve.weights[first..][..2].copy_from_slice(&[1, weight]);
            if curve.over_form(&curve.plane, budget)?.degree_in(2) == curve.plane.degree() {
                break;
            }
        }
        Ok(Some(curve))
    }

    pub fn is_empty(&self) -> bool {
        self.plane.degree() == 0
    }

    /// In the form, a new variable, and the second parameter.
    fn over_form(&self, p: &Multi, budget: &Budget) -> Result<Multi> {
        let [form, second] = [0, 2].map(|v| Multi::difference(v, &0.into(), 3));
        let first = form.add_scaled(&(-self.weights[self.first + 1]).into(), &second, budget)?;
        p.renamed(&[Some(0), None, Some(1)], budget)?.substitute(0, &first, &1.into(), budget)
    }

    pub fn form(&self, budget: &Budget) -> Result<Multi> {
        combination(&self.weights.map(BigInt::from), &[0, 1, 2, 3].map(|v| Multi::difference(v, &0.into(), 4)), budget)
    }

    /// A square-free polynomial in the form and one parameter which vanishes on the curve, with no factor in the form
    /// alone.
    pub fn shadow(&self, v: usize, budget: &Budget) -> Result<Multi> {
        let common = gcd(&self.maps[v], &self.maps[4], budget)?;
        let [numerator, denominator] =
            [v, 4].map(|k| self.over_form(&cofactor(&self.maps[k], &common, budget)?, budget));
        let graph = denominator?.mul(&Multi::difference(1, &0.into(), 3), budget)?.add_scaled(
            &(-1).into(),
            &numerator?,
            budget,
        )?;
        let whole = resultant_in_last(&[self.over_form(&self.plane, budget)?, graph], budget)?;
        square_free_part(&primitive_in(&whole, 1, budget)?, budget)
    }

    /// Those of finitely many points that are in a box.
    fn zeros(&self, equations: Vec<Multi>, cell: &[Interval], budget: &Budget) -> Result<Vec<Lifted<'_>>> {
        let mut inside = Vec::new();
        for mut point in real_zeros(equations, 2, budget)?.expect("they have no common factor") {
            if point.place(&cell[self.first..][..2], budget)?.is_some() {
                let mut lifted = Lifted { point, maps: &self.maps };
                inside.extend(lifted.place(cell, budget)?.map(|_| lifted));
            }
        }
        Ok(inside)
    }

    /// The points of a box at which the form has this value.
    pub fn fibre(&self, x: &Rational, cell: &[Interval], budget: &Budget) -> Result<Vec<Lifted<'_>>> {
        let second = Multi::difference(1, &0.into(), 2);
        let level = Multi::difference(0, x, 2).add_scaled(
            &(x.denominator() * self.weights[self.first + 1]),
            &second,
            budget,
        )?;
        self.zeros(vec![self.plane.clone(), level], cell, budget)
    }

    pub fn singular_points(&self, cell: &[Interval], budget: &Budget) -> Result<Vec<Lifted<'_>>> {
        self.zeros([vec![self.plane.clone()], gradient(&self.plane, budget)?].concat(), cell, budget)
    }

    /// The points on a face of the components that do not lie in it.
    pub fn on_face(&self, (v, x): (usize, f64), cell: &[Interval], budget: &Budget) -> Result<Vec<Lifted<'_>>> {
        let face = Multi::difference(v, &x.into(), 4).on(&self.maps, budget)?;
        let rest = cofactor(&self.plane, &gcd(&self.plane, &face, budget)?, budget)?;
        self.zeros(vec![rest, face], cell, budget)
    }
}
