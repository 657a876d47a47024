//! A closed box on which a function is one polynomial map: all of a polynomial's box, or one cell of a spline.

use std::sync::{Arc, Mutex, OnceLock};

use crate::algebra::groebner::essential;
use crate::algebra::point::Point;
use crate::budget::Budget;
use crate::error::Result;
use crate::function::Body;
use crate::number::dyadic::Dyadic;
use crate::number::interval::Interval;
use crate::poly::multi::Multi;
use crate::poly::sparse::Sparse;
use crate::poly::spline::Spline;
use crate::workers::lock;

/// Its exact forms are made when they are first needed, which for an ordinary system is never.
#[derive(Debug)]
pub(crate) struct Piece {
    pub body: Arc<Body>,
    /// For a spline, one span of each axis.
    pub spans: Vec<usize>,
    pub cell: Vec<Interval>,
    /// For polynomials that are numerators, a denominator that may vanish.
    weight: Option<Multi>,
    /// For the differences of a curve and a surface, the channels of the two, in the order of their parameters.
    pub shapes: Option<[Vec<Multi>; 2]>,
    channels: OnceLock<Vec<Sparse>>,
    exact: OnceLock<System>,
    essential: OnceLock<Vec<usize>>,
    /// The last few systems that were solved for one zero, since its neighbours ask the same.
    solved: Mutex<Vec<Solved>>,
}

type Solved = (Vec<Multi>, Option<Arc<[Point]>>);

/// Each component is a positive multiple of its equation over the weight.
#[derive(Debug)]
pub(crate) struct System {
    pub equations: Vec<Multi>,
    /// Just 1 where the control points show it to be positive.
    pub weight: Multi,
}

fn cached<T>(slot: &OnceLock<T>, make: impl FnOnce() -> Result<T>) -> Result<&T> {
    match slot.get() {
        Some(known) => Ok(known),
        None => make().map(|made| slot.get_or_init(|| made)),
    }
}

impl Piece {
    pub fn new(body: &Arc<Body>, spans: Vec<usize>, cell: Vec<Interval>) -> Arc<Self> {
        Arc::new(Self::with_weight(body.clone(), spans, cell, None))
    }

    /// The memory stays charged.
    pub fn of_polynomials(
        equations: Vec<Multi>,
        weight: Option<Multi>,
        cell: Vec<Interval>,
        budget: &Budget,
    ) -> Result<Arc<Self>> {
        Self::of_shapes(equations, weight, None, cell, budget)
    }

    pub(super) fn of_shapes(
        equations: Vec<Multi>,
        weight: Option<Multi>,
        shapes: Option<[Vec<Multi>; 2]>,
        cell: Vec<Interval>,
        budget: &Budget,
    ) -> Result<Arc<Self>> {
        let all = equations.iter().chain(&weight).chain(shapes.iter().flatten().flatten());
        budget.keep(400 + 2 * all.map(Multi::bytes).sum::<usize>())?;
        let components = equations.into_iter().map(|p| Ok(p.without_content(budget)?.to_sparse()));
        let body = Body::Polynomial(components.collect::<Result<_>>()?).into();
        Ok(Arc::new(Self { shapes, ..Self::with_weight(body, Vec::new(), cell, weight) }))
    }

    fn with_weight(body: Arc<Body>, spans: Vec<usize>, cell: Vec<Interval>, weight: Option<Multi>) -> Self {
        Self {
            body,
            spans,
            cell,
            weight,
            shapes: None,
            channels: OnceLock::new(),
            exact: OnceLock::new(),
            essential: OnceLock::new(),
            solved: Mutex::default(),
        }
    }

    pub fn variables(&self) -> usize {
        self.cell.len()
    }

    pub fn components(&self) -> usize {
        match &*self.body {
            Body::Polynomial(components) => components.len(),
            Body::Spline(spline) => spline.components,
            Body::Expression(_) | Body::BlackBox(_) | Body::Complex => {
                unreachable!("only algebraic functions have pieces")
            }
        }
    }

    /// Whether a zero of the equations may be a pole.
    pub fn has_poles(&self) -> bool {
        self.weight.is_some()
            || matches!(&*self.body, Body::Spline(spline) if spline.is_rational() && spline.is_extrapolated(&self.cell))
    }

    /// The cell's polynomials in the spline's own variables, with the weight last.
    fn channels(&self, spline: &Spline, budget: &Budget) -> Result<&[Sparse]> {
        let unit_box = vec![[Dyadic::default(), 1.0.into()]; self.variables()];
        Ok(cached(&self.channels, || spline.patch_over(&self.spans, &unit_box, budget)?.to_power())?)
    }

    /// A positive multiple of each component's numerator.
    pub fn numerators(&self, budget: &Budget) -> Result<&[Sparse]> {
        match &*self.body {
            Body::Polynomial(components) => Ok(components),
            Body::Spline(spline) => Ok(&self.channels(spline, budget)?[..spline.components]),
            Body::Expression(_) | Body::BlackBox(_) | Body::Complex => {
                unreachable!("only algebraic functions have pieces")
            }
        }
    }

    #[cfg(test)]
    pub fn has_exact_form(&self) -> bool {
        self.channels.get().is_some() || self.exact.get().is_some()
    }

    /// Some equations from which the others follow.
    pub fn essential(&self, budget: &Budget) -> Result<&[usize]> {
        Ok(cached(&self.essential, || essential(&self.exact(budget)?.equations, budget))?)
    }

    /// What `solve` gives for a system, now or earlier.
    pub fn solved(
        &self,
        system: &[Multi],
        solve: impl FnOnce() -> Result<Option<Vec<Point>>>,
    ) -> Result<Option<Arc<[Point]>>> {
        if let Some((_, points)) = lock(&self.solved).iter().find(|(known, _)| known == system) {
            return Ok(points.clone());
        }
        let (points, mut solved) = (solve()?.map(Arc::from), lock(&self.solved));
        // There is room for the system itself and for each face.
        solved.truncate(2 * self.variables());
        solved.insert(0, (system.to_vec(), points.clone()));
        Ok(points)
    }

    pub fn exact(&self, budget: &Budget) -> Result<&System> {
        cached(&self.exact, || {
            let (n, mut memory) = (self.variables(), budget.charge(0)?);
            let mut convert = |p: &Sparse| {
                let exact = Multi::from_sparse(p, n, budget)?;
                memory.absorb(budget.charge(exact.bytes())?);
                exact.without_content(budget)
            };
            let weight = match &*self.body {
                Body::Spline(spline) if self.has_poles() => {
                    convert(&self.channels(spline, budget)?[spline.components])?
                }
                _ => self.weight.clone().unwrap_or_else(|| Multi::constant(1.into(), n)),
            };
            Ok(System { equations: self.numerators(budget)?.iter().map(convert).collect::<Result<_>>()?, weight })
        })
    }
}
