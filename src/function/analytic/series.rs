//! Enclosures of a formula's Taylor coefficients on a rectangle, by the recurrences of truncated power series.

use super::{Formula, Node};
use crate::budget::Budget;
use crate::error::Result;
use crate::number::enclosure::{Arithmetic, Elementary, Range};

/// The range of the real part, and of the imaginary one.
pub(crate) type Rectangle<A> = [Range<A>; 2];
/// The coefficients that are left off are zero.
type Series<A> = Vec<Rectangle<A>>;

/// What a rectangle may hold, that makes a node not analytic.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Hazard {
    Cut,
    InnerPole,
}

pub(crate) trait Complex: Elementary {
    fn constant(re: f64, im: f64) -> Rectangle<Self> {
        [Self::number(re), Self::number(im)]
    }

    fn may_vanish(z: &Rectangle<Self>) -> bool {
        z.iter().all(Self::holds_zero)
    }

    fn complex_add(self, a: &Rectangle<Self>, b: &Rectangle<Self>) -> Rectangle<Self> {
        [self.add(&a[0], &b[0]), self.add(&a[1], &b[1])]
    }

    fn complex_sub(self, a: &Rectangle<Self>, b: &Rectangle<Self>) -> Rectangle<Self> {
        [self.sub(&a[0], &b[0]), self.sub(&a[1], &b[1])]
    }

    fn complex_mul(self, a: &Rectangle<Self>, b: &Rectangle<Self>) -> Rectangle<Self> {
        let of = |i: usize, j: usize| self.mul(&a[i], &b[j]);
        [self.sub(&of(0, 0), &of(1, 1)), self.add(&of(0, 1), &of(1, 0))]
    }

    fn complex_scaled(self, a: &Rectangle<Self>, factor: &Range<Self>) -> Rectangle<Self> {
        a.each_ref().map(|part| self.mul(part, factor))
    }

    fn square_norm(self, z: &Rectangle<Self>) -> Range<Self> {
        self.add(&self.powi(&z[0], 2), &self.powi(&z[1], 2))
    }

    fn complex_inverse(self, z: &Rectangle<Self>) -> Rectangle<Self> {
        self.complex_scaled(&[z[0].clone(), Self::neg(&z[1])], &self.reciprocal(&self.square_norm(z)))
    }

    /// `None` if the rectangle meets the cut. A constant may lie on it, and takes the value from above.
    fn complex_log(self, z: &Rectangle<Self>, is_constant: bool) -> Result<Option<Rectangle<Self>>> {
        use std::cmp::Ordering::*;
        let angle = match z.each_ref().map(Self::sign) {
            [Some(Greater), _] => self.atan(&self.div(&z[1], &z[0]))?,
            [_, Some(side @ (Less | Greater))] => {
                self.sub(&self.times(&self.pi()?, f64::from(side as i8) / 2.0), &self.atan(&self.div(&z[0], &z[1]))?)
            }
            [Some(Less), Some(Equal)] if is_constant => self.pi()?,
            _ => return Ok(None),
        };
        Ok(Some([self.times(&self.log(&self.square_norm(z))?, 0.5), angle]))
    }
}

impl<A: Elementary> Complex for A {}

/// Some nodes of a formula and what they are made of, with the constants computed once.
pub(crate) struct Evaluator<'a, A: Arithmetic> {
    formula: &'a Formula,
    /// Each node with the enclosures of its coefficients.
    steps: Vec<(usize, Vec<Range<A>>)>,
    values: Vec<Series<A>>,
    has_constants: bool,
    at: A,
    budget: &'a Budget<'a>,
}

impl<'a, A: Elementary> Evaluator<'a, A> {
    pub fn new(formula: &'a Formula, roots: &[usize], at: A, budget: &'a Budget<'a>) -> Result<Self> {
        let step = |x: usize| {
            let terms = if let Node::Sum(terms) = &formula.nodes[x] { &terms[..] } else { &[] };
            budget.keep((20 + terms.len()) * (100 + at.bits() as usize / 2))?;
            let coefficients = terms.iter().map(|term| budget.spend(500 + at.cost()).map(|()| at.rational(&term.0)));
            Ok((x, coefficients.collect::<Result<_>>()?))
        };
        let steps = formula.below(roots, budget)?.into_iter().map(step).collect::<Result<_>>()?;
        Ok(Self { formula, steps, values: vec![Vec::new(); formula.nodes.len()], has_constants: false, at, budget })
    }

    /// Whether, after a run, all constants are known to be real. Conjugate points then have conjugate values.
    pub fn is_real(&self) -> bool {
        let constants = self.steps.iter().filter(|step| self.formula.is_constant[step.0]);
        self.has_constants
            && constants.into_iter().all(|step| A::sign(&self.values[step.0][0][1]).is_some_and(|sign| sign.is_eq()))
    }

    /// After a run without a hazard.
    pub fn coefficient(&self, node: usize, k: usize) -> Rectangle<A> {
        self.values[node].get(k).cloned().unwrap_or_else(|| A::constant(0.0, 0.0))
    }

    /// `Σ weight(j)·aⱼ·bₖ₋ⱼ`, over the `j` from `first` for which both are there.
    fn convolve(
        &self,
        a: &[Rectangle<A>],
        b: &[Rectangle<A>],
        k: usize,
        first: usize,
        is_weighted: bool,
    ) -> Result<Rectangle<A>> {
        let (at, range) = (self.at, first.max((k + 1).saturating_sub(b.len()))..a.len().min(k + 1));
        self.budget.spend(20 + 10 * range.len() * at.cost())?;
        let term = |j: usize| match at.complex_mul(&a[j], &b[k - j]) {
            product if is_weighted => at.complex_scaled(&product, &at.div(&A::number(j as f64), &A::number(k as f64))),
            product => product,
        };
        Ok(range.map(term).reduce(|sum, term| at.complex_add(&sum, &term)).unwrap_or_else(|| A::constant(0.0, 0.0)))
    }

    fn product(&self, a: &[Rectangle<A>], b: &[Rectangle<A>], length: usize) -> Result<Series<A>> {
        (0..length.min(a.len() + b.len() - 1)).map(|k| self.convolve(a, b, k, 0, false)).collect()
    }

    fn power(&self, a: &Series<A>, k: i32, length: usize) -> Result<Series<A>> {
        let mut base = a.clone();
        if k < 0 {
            base = vec![self.at.complex_inverse(&a[0])];
            for j in 1..if a.len() > 1 { length } else { 1 } {
                let next = self.at.complex_mul(&self.convolve(a, &base, j, 1, false)?, &base[0]);
                base.push(next.each_ref().map(A::neg));
            }
        }
        (0..k.unsigned_abs().ilog2()).rev().try_fold(base.clone(), |power, bit| {
            let square = self.product(&power, &power, length)?;
            if k.unsigned_abs() >> bit & 1 == 1 { self.product(&square, &base, length) } else { Ok(square) }
        })
    }

    /// The sine and the cosine, circular or hyperbolic.
    fn waves(&self, a: &Series<A>, is_hyperbolic: bool, length: usize) -> Result<[Series<A>; 2]> {
        let (at, [round, open]) = (self.at, if is_hyperbolic { [&a[0][1], &a[0][0]] } else { [&a[0][0], &a[0][1]] });
        let (circular, hyperbolic) =
            ([at.wave(round, false)?, at.wave(round, true)?], [at.sinh(open)?, at.cosh(open)?]);
        let [x, y] = if is_hyperbolic { [hyperbolic, circular] } else { [circular, hyperbolic] };
        let signed = |part: Range<A>| if is_hyperbolic { part } else { A::neg(&part) };
        let mut sine = vec![[at.mul(&x[0], &y[1]), at.mul(&x[1], &y[0])]];
        let mut cosine = vec![[at.mul(&x[1], &y[1]), signed(at.mul(&x[0], &y[0]))]];
        for k in 1..length {
            let next = [self.convolve(a, &cosine, k, 1, true)?, self.convolve(a, &sine, k, 1, true)?.map(signed)];
            let [own, other] = next;
            sine.push(own);
            cosine.push(other);
        }
        Ok([sine, cosine])
    }

    /// Encloses the coefficients up to an order, at every point of the rectangle.
    pub fn run(&mut self, z: &Rectangle<A>, order: usize) -> Result<Option<Hazard>> {
        let at = self.at;
        for (x, coefficients) in &self.steps {
            let is_constant = self.formula.is_constant[*x];
            if is_constant && self.has_constants {
                continue;
            }
            let length = if is_constant { 1 } else { order + 1 };
            self.budget.spend(50 + 40 * at.cost())?;
            self.values[*x] = match self.formula.nodes[*x] {
                Node::Z => vec![z.clone(), A::constant(1.0, 0.0)],
                Node::I => vec![A::constant(0.0, 1.0)],
                Node::Pi => vec![[at.pi()?, A::number(0.0)]],
                Node::Sum(ref terms) => {
                    let mut sum = Series::<A>::new();
                    for (term, factor) in terms.iter().zip(coefficients) {
                        let mut product = vec![[factor.clone(), A::number(0.0)]];
                        for &(y, k) in &term.1 {
                            if k < 0 && A::may_vanish(&self.values[y][0]) {
                                return Ok(Some(Hazard::InnerPole));
                            }
                            product = self.product(&product, &self.power(&self.values[y], k, length)?, length)?;
                        }
                        sum.resize(sum.len().max(product.len()), A::constant(0.0, 0.0));
                        sum.iter_mut().zip(&product).for_each(|(sum, own)| *sum = at.complex_add(sum, own));
                    }
                    sum
                }
                Node::Exp(of) => {
                    let a = &self.values[of];
                    let mut e =
                        vec![at.complex_scaled(
                            &[at.wave(&a[0][1], true)?, at.wave(&a[0][1], false)?],
                            &at.exp(&a[0][0])?,
                        )];
                    (1..length).try_for_each(|k| self.convolve(a, &e, k, 1, true).map(|next| e.push(next)))?;
                    e
                }
                Node::Log(of) => {
                    let a = &self.values[of];
                    let Some(first) = at.complex_log(&a[0], is_constant)? else { return Ok(Some(Hazard::Cut)) };
                    let (mut log, over) = (vec![first], at.complex_inverse(&a[0]));
                    for k in 1..length {
                        let rest = at.complex_sub(&self.coefficient(of, k), &self.convolve(&log, a, k, 1, true)?);
                        log.push(at.complex_mul(&rest, &over));
                    }
                    log
                }
                Node::Wave { of, is_cosine, is_hyperbolic } => {
                    std::mem::take(&mut self.waves(&self.values[of], is_hyperbolic, length)?[usize::from(is_cosine)])
                }
            };
        }
        self.has_constants = true;
        Ok(None)
    }
}
