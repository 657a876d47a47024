//! The polynomial systems whose zeros are the parameters at which two shapes meet.

use std::sync::Arc;

use num_bigint::BigInt;

use super::field::Path;
use super::piece::Piece;
use super::simple::Simple;
use super::zero::Zero;
use crate::budget::Budget;
use crate::error::Result;
use crate::function::Body;
use crate::number::dyadic::Dyadic;
use crate::number::integer;
use crate::number::interval::Interval;
use crate::number::rational::Rational;
use crate::poly::multi::Multi;
use crate::poly::sparse::Sparse;

/// One cell of a curve or surface, exactly.
#[derive(Clone)]
pub(crate) struct Parametric {
    /// The coordinates times the weight, and then the weight.
    pub channels: Vec<Multi>,
    cell: Vec<Interval>,
    has_poles: bool,
}

impl Parametric {
    /// Spans beyond its variables are ignored, and a polynomial has none.
    pub fn new(body: &Body, spans: &[usize], bounds: &[Interval], budget: &Budget) -> Result<Self> {
        let n = bounds.len();
        let exact = |p: &Sparse| Multi::from_sparse(p, n, budget);
        match body {
            Body::Spline(spline) => {
                let channels =
                    spline.patch_over(&spans[..n], &vec![[Dyadic::default(), 1.0.into()]; n], budget)?.to_power()?;
                Ok(Self {
                    channels: channels.iter().map(exact).collect::<Result<_>>()?,
                    cell: (0..n).map(|v| spline.axes[v].clip(spans[v], bounds[v])).collect(),
                    has_poles: spline.is_rational() && spline.is_extrapolated(bounds),
                })
            }
            Body::Polynomial(components) => {
                let common =
                    components.iter().try_fold(BigInt::from(1), |all, p| integer::lcm(&all, &p.denominator, budget))?;
                let scaled = |p: &Sparse| {
                    exact(p)?.mul(&Multi::constant(integer::div(&common, &p.denominator, budget)?, n), budget)
                };
                let channels = components.iter().map(scaled).chain([Ok(Multi::constant(common.clone(), n))]);
                Ok(Self { channels: channels.collect::<Result<_>>()?, cell: bounds.to_vec(), has_poles: false })
            }
            _ => unreachable!("a shape is algebraic"),
        }
    }

    /// The same within other bounds.
    pub fn within(self, cell: Vec<Interval>) -> Self {
        Self { cell, ..self }
    }

    /// The curve of a surface on which one parameter has a value.
    pub fn line(mut self, v: usize, x: &Rational, budget: &Budget) -> Result<Self> {
        let degree = self.channels.iter().map(|p| p.degree_in(v)).max().unwrap_or(0);
        for p in &mut self.channels {
            let scale = Multi::constant(integer::pow(x.denominator(), (degree - p.degree_in(v)) as u64, budget)?, 1);
            *p = p.at(v, x, budget)?.renamed(&[Some(1 - v)], budget)?.mul(&scale, budget)?;
        }
        self.cell.remove(v);
        Ok(self)
    }

    /// The numerators of the differences of the coordinates, in the parameters of both; and the weight, if it may
    /// vanish.
    pub fn differences(&self, other: &Self, budget: &Budget) -> Result<(Vec<Multi>, Option<Multi>)> {
        let (own, n) = (self.cell.len(), self.cell.len() + other.cell.len());
        let spread = |shape: &Self, first: usize| {
            let sources = Vec::from_iter((0..n).map(|v| v.checked_sub(first).filter(|&v| v < shape.cell.len())));
            shape.channels.iter().map(|p| p.renamed(&sources, budget)).collect::<Result<Vec<_>>>()
        };
        let (a, b) = (spread(self, 0)?, spread(other, own)?);
        let d = a.len() - 1;
        let difference =
            |c: usize| a[c].mul(&b[d], budget)?.add_scaled(&(-1).into(), &b[c].mul(&a[d], budget)?, budget);
        let weight = (self.has_poles || other.has_poles).then(|| a[d].mul(&b[d], budget)).transpose()?;
        Ok(((0..d).map(difference).collect::<Result<_>>()?, weight))
    }

    pub fn meeting(self, other: Self, budget: &Budget) -> Result<Arc<Piece>> {
        let (equations, weight) = self.differences(&other, budget)?;
        let cell = [self.cell, other.cell].concat();
        let shapes = (cell.len() == 3 && equations.len() == 3).then_some([self.channels, other.channels]);
        Piece::of_shapes(equations, weight, shapes, cell, budget)
    }

    /// For a curve. The differences are divided by that of the parameters, so of the diagonal only cusps are left.
    pub fn meeting_itself(self, budget: &Budget) -> Result<Arc<Piece>> {
        let ([s, t], (equations, weight)) =
            ([0, 1].map(|v| Multi::difference(v, &0.into(), 2)), self.differences(&self, budget)?);
        let diagonal = s.add_scaled(&(-1).into(), &t, budget)?;
        let divided = equations.iter().map(|p| Ok(p.divide(&diagonal, budget)?.expect("it vanishes on the diagonal")));
        Piece::of_polynomials(divided.collect::<Result<_>>()?, weight, self.cell.repeat(2), budget)
    }

    /// For a curve.
    pub fn into_path(self, budget: &Budget) -> Result<Path> {
        let mut coordinates = self.channels.iter().map(|p| p.to_dense(budget)).collect::<Result<Vec<_>>>()?;
        Ok(Path { weight: coordinates.pop().expect("a weight"), coordinates, range: self.cell[0] })
    }

    /// Where the shape satisfies equations in its coordinates.
    pub fn on(mut self, equations: &[Multi], budget: &Budget) -> Result<Arc<Piece>> {
        let equations = equations.iter().map(|p| p.on(&self.channels, budget)).collect::<Result<_>>()?;
        Piece::of_polynomials(equations, self.channels.pop().filter(|_| self.has_poles), self.cell, budget)
    }

    /// The same for numerators, where their denominator does not vanish.
    pub fn on_quotients(self, numerators: &[Multi], denominator: &Multi, budget: &Budget) -> Result<Arc<Piece>> {
        let (n, own) = (self.cell.len(), &self.channels[self.channels.len() - 1]);
        let weight = denominator.on(&self.channels, budget)?.mul(own, budget)?;
        if weight.is_zero() {
            return Piece::of_polynomials(vec![Multi::constant(1.into(), n); n], None, self.cell, budget);
        }
        let equations = numerators.iter().map(|p| p.on(&self.channels, budget)).collect::<Result<_>>()?;
        Piece::of_polynomials(equations, Some(weight), self.cell, budget)
    }
}

/// The simple zero of two splines that is the only one in a box, which meets no knot and has it strictly inside.
pub(crate) fn crossing(bodies: &[Arc<Body>; 2], point: &[f64], near: &[Interval], budget: &Budget) -> Result<Zero> {
    let mut rest = near;
    let [a, b] = bodies.each_ref().map(|body| {
        let Body::Spline(spline) = &**body else { unreachable!("the kernel takes splines") };
        let own = rest.split_off(..spline.axes.len()).expect("its parameters");
        Parametric::new(
            body,
            &Vec::from_iter(spline.axes.iter().zip(own).map(|(axis, side)| axis.span_at(side.lo))),
            own,
            budget,
        )
    });
    let (piece, rows) = (a?.meeting(b?, budget)?, (0..near.len()).collect());
    Ok(Zero::simple(Simple { piece, rows, isolating: near.to_vec(), start: point.to_vec(), known: None }))
}
