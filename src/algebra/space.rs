//! The curve of two polynomials in three variables without a common factor: its projections and its singular points.

use num_bigint::BigInt;

use super::eliminate::resultant_in_last;
use super::gcd::{common_factor, square_free_part};
use super::minors::{gradient, maximal_minors};
use super::point::{Located, Point};
use super::variety::{inside, keep_if};
use super::{families, real_zeros};
use crate::budget::Budget;
use crate::error::Result;
use crate::number::interval::Interval;
use crate::number::rational::Rational;
use crate::poly::multi::Multi;
use crate::univariate::gcd::square_free_factors;

fn variable(v: usize) -> Multi {
    Multi::difference(v, &0.into(), 3)
}

fn linear(weights: [i64; 3], budget: &Budget) -> Result<Multi> {
    let zero = Multi::constant(BigInt::ZERO, 3);
    (0..3)
        .filter(|&v| weights[v] != 0)
        .try_fold(zero, |sum, v| sum.add_scaled(&weights[v].into(), &variable(v), budget))
}

fn eliminant(pair: &[Multi; 2], budget: &Budget) -> Result<Multi> {
    square_free_part(&resultant_in_last(pair, budget)?, budget)
}

/// The equations with a linear form in the place of one variable, whose weight in it is not zero.
fn over_form(equations: &[Multi; 2], mut weights: [i64; 3], v: usize, budget: &Budget) -> Result<[Multi; 2]> {
    let own = std::mem::replace(&mut weights[v], -1);
    let numerator = linear(weights.map(|weight| -weight), budget)?;
    let moved = |p: &Multi| p.substitute(v, &numerator, &own.into(), budget);
    Ok([moved(&equations[0])?, moved(&equations[1])?])
}

pub(crate) struct SpaceCurve {
    pub equations: [Multi; 2],
    /// Those of a linear form that is constant on no component, and on whose level planes no equation loses degree.
    pub weights: [i64; 3],
    /// For each variable, a square-free polynomial in the form and that variable which vanishes on the curve. None has
    /// a factor in the form alone.
    pub shadows: Vec<Multi>,
}

impl SpaceCurve {
    /// Neither equation is constant.
    pub fn new(equations: &[Multi], budget: &Budget) -> Result<Self> {
        let equations = [square_free_part(&equations[0], budget)?, square_free_part(&equations[1], budget)?];
        // A component rules out the weights in one plane at most, which few of these are in.
        'weights: for weights in (2..).map(|k| [1, k, 1 - k * k]) {
            let level = over_form(&equations, weights, 0, budget)?;
            for (p, moved) in equations.iter().zip(&level) {
                if moved.at(0, &0.into(), budget)?.degree() < p.degree() {
                    continue 'weights;
                }
            }
            let mut shadows = Vec::new();
            for v in 0..3 {
                let order = [(v + 1) % 3, v, (v + 2) % 3].map(Some);
                let [f, g] = over_form(&equations, weights, (v + 1) % 3, budget)?;
                let pair = [f.renamed(&order, budget)?, g.renamed(&order, budget)?];
                // Two polynomials in one variable without a common factor have no common zero.
                let is_empty = pair.iter().all(|p| p.degree_in(2) == 0);
                shadows.push(if is_empty { Multi::constant(1.into(), 2) } else { eliminant(&pair, budget)? });
                if common_factor(&shadows[v].coefficients_in(1, budget)?, budget)?.degree() > 0 {
                    continue 'weights;
                }
            }
            return Ok(Self { equations, weights, shadows });
        }
        unreachable!("the sequence has no end")
    }

    pub fn form(&self, budget: &Budget) -> Result<Multi> {
        linear(self.weights, budget)
    }

    fn level(&self, x: &Rational, budget: &Budget) -> Result<Vec<Multi>> {
        let form = Multi::constant(-x.numerator(), 3).add_scaled(x.denominator(), &self.form(budget)?, budget)?;
        Ok(self.equations.iter().cloned().chain([form]).collect())
    }

    /// The real points at which the form has this value.
    pub fn fibre(&self, x: &Rational, budget: &Budget) -> Result<Vec<Point>> {
        Ok(real_zeros(self.level(x, budget)?, 3, budget)?.expect("the form is constant on no component"))
    }

    /// The number of complex points in a general fibre. Beside a value at which each shadow has all its roots, and all
    /// simple, the curve is some graphs that do not meet.
    fn sheets(&self, budget: &Budget) -> Result<usize> {
        'values: for x in (1..).map(Rational::from) {
            for shadow in self.shadows.iter().filter(|shadow| shadow.degree() > 0) {
                let section = shadow.at(0, &x, budget)?.to_dense(budget)?.primitive(budget)?;
                if section.degree() < shadow.degree_in(1) || square_free_factors(&section, budget)?.is_some() {
                    continue 'values;
                }
            }
            let found = families(self.level(&x, budget)?, 3, budget)?.expect("the form is constant on no component");
            return Ok(found.iter().map(|family| family.polynomial.degree()).sum());
        }
        unreachable!("the sequence has no end")
    }

    /// The gradient, as polynomials in space, of the curve's image under the form and `y + slope·z`. `None` unless that
    /// map is finite, and is one-to-one on a general fibre.
    fn image_gradient(&self, slope: i64, sheets: usize, budget: &Budget) -> Result<Option<Vec<Multi>>> {
        let second = [0, 1, slope];
        let pair = over_form(&over_form(&self.equations, self.weights, 0, budget)?, second, 1, budget)?;
        if pair[0].degree_in(2) < pair[0].degree() {
            return Ok(None);
        }
        let image = eliminant(&pair, budget)?;
        let (one, forms) = (BigInt::from(1), [linear(self.weights, budget)?, linear(second, budget)?]);
        let in_space = |p: &Multi| {
            let p = p.renamed(&[Some(0), Some(1), None], budget)?;
            p.substitute(1, &forms[1], &one, budget)?.substitute(0, &forms[0], &one, budget)
        };
        (image.degree_in(1) == sheets).then(|| gradient(&image, budget)?.iter().map(in_space).collect()).transpose()
    }

    /// The real points of a box at which the reduced curve is singular.
    ///
    /// If the Jacobian loses rank at finitely many points, the equations generate a radical ideal, and those are the
    /// points. Otherwise the surfaces touch along a curve, and images in planes decide. A singular point is singular
    /// in each. A smooth one is so only if it is projected along its tangent, or onto another point of its fibre: for
    /// no more slopes than there are sheets.
    pub fn singular_points(&self, cell: &[Interval], budget: &Budget) -> Result<Vec<Point>> {
        let zeros_with = |more: Vec<Multi>| -> Result<Option<Vec<Point>>> {
            let Some(all) = real_zeros([&self.equations[..], &more].concat(), 3, budget)? else { return Ok(None) };
            inside(all, cell, budget).map(Some)
        };
        let rows = [gradient(&self.equations[0], budget)?, gradient(&self.equations[1], budget)?];
        if let Some(points) = zeros_with(maximal_minors(&rows, budget)?.into_values().collect())? {
            return Ok(points);
        }
        let (sheets, mut points) = (self.sheets(budget)?, None);
        let gradients = (0..).filter_map(|slope| self.image_gradient(slope, sheets, budget).transpose());
        for gradient in gradients.take(sheets + 1) {
            let (gradient, before) = (gradient?, points.take());
            let left = match before {
                Some(points) => keep_if(points, |point| point.are_zero(&gradient, budget))?,
                None => zeros_with(gradient)?.expect("a square-free image has few singular points"),
            };
            if points.insert(left).is_empty() {
                break;
            }
        }
        Ok(points.unwrap_or_default())
    }
}
