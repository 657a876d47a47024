//! The nodes of a formula as polynomials, and as pairs of real expressions.

use std::collections::HashMap;

use num_bigint::BigInt;

use super::{Formula, Node, Term, Z};
use crate::budget::Budget;
use crate::error::Result;
use crate::function::expression::graph::Operation::{Abs, Atan, Cos, Cosh, Exp, Log, Sin, Sinh, Sqrt};
use crate::function::expression::graph::{Graph, Id, Operation, Terms};
use crate::number::integer;
use crate::number::rational::Rational;
use crate::poly::check_degree;
use crate::poly::dense::Dense;
use crate::poly::gaussian::Gaussian;

impl Formula {
    /// A multiple of a node that is a polynomial. The memory stays charged.
    pub fn expand(&self, root: usize, budget: &Budget) -> Result<Gaussian> {
        let one = || Dense::constant(1.into());
        let mut known: HashMap<usize, (Gaussian, BigInt)> = HashMap::new();
        for x in self.below(&[root], budget)? {
            let Node::Sum(terms) = &self.nodes[x] else {
                let p = if x == Z {
                    Dense::new(vec![0.into(), 1.into()]).into()
                } else {
                    Gaussian([Dense::default(), one()])
                };
                known.insert(x, (p, 1.into()));
                continue;
            };
            let (mut parts, mut denominator) = (Vec::new(), BigInt::from(1));
            for Term(a, powers) in terms {
                let (mut p, mut scale, mut shift) = (Gaussian::from(one()), a.clone(), 0);
                for &(y, k) in powers {
                    if y == Z {
                        shift = k as usize;
                        continue;
                    }
                    p = p.mul(&known[&y].0.pow(k as usize, budget)?, budget)?;
                    scale = scale.div(&Rational::from(known[&y].1.clone()).pow(k as u64, budget)?, budget)?;
                }
                budget.keep(200 + 2 * (p.0[0].bytes() + p.0[1].bytes()))?;
                denominator = integer::lcm(&denominator, scale.denominator(), budget)?;
                parts.push((p, scale, shift));
            }
            let degree = parts.iter().map(|(p, _, shift)| p.degree() + shift).max().unwrap_or(0);
            check_degree(degree)?;
            budget.keep(2 * (degree + 1) * size_of::<BigInt>())?;
            let mut sums = [(); 2].map(|()| vec![BigInt::ZERO; degree + 1]);
            for (p, scale, shift) in parts {
                let factor = scale.over(&denominator, budget)?;
                budget.keep(2 * (p.degree() + 1) * integer::bytes(factor.bits()))?;
                for (sum, part) in sums.iter_mut().zip(&p.0) {
                    for (sum, a) in sum[shift..].iter_mut().zip(part.coefficients()) {
                        *sum += integer::mul(a, &factor, budget)?;
                    }
                }
            }
            known.insert(x, (Gaussian(sums.map(Dense::new)), denominator));
        }
        Ok(known.remove(&root).expect("the root is the last node").0)
    }

    /// The real and the imaginary part at `x + iy`, wherever the node is analytic.
    pub fn in_plane(&self, root: usize, graph: &mut Graph, budget: &Budget) -> Result<[Id; 2]> {
        let (mut known, mut at) = (HashMap::<usize, [Id; 2]>::new(), Plane { graph, budget });
        for x in self.below(&[root], budget)? {
            let value = match self.nodes[x] {
                Node::Z => [at.graph.variable(0, budget)?, at.graph.variable(1, budget)?],
                Node::I => [Id::ZERO, Id::ONE],
                Node::Pi => [Id::PI, Id::ZERO],
                Node::Sum(ref terms) => {
                    let mut sums = [Terms::default(), Terms::default()];
                    for Term(a, powers) in terms {
                        let product = powers.iter().try_fold([Id::ONE, Id::ZERO], |product, (y, k)| {
                            at.power(known[y], *k).and_then(|power| at.times(product, power))
                        });
                        sums.iter_mut().zip(product?).try_for_each(|(sum, part)| sum.add(at.graph, part, a, budget))?;
                    }
                    let [re, im] = sums.map(|sum| sum.finish(at.graph, budget));
                    [re?, im?]
                }
                Node::Exp(of) => [at.separated(known[&of], Exp, Cos)?, at.separated(known[&of], Exp, Sin)?],
                Node::Log(of) => at.log(known[&of])?,
                Node::Wave { of, is_cosine, is_hyperbolic } => {
                    let [own, other] =
                        if is_hyperbolic { [[Sinh, Cosh], [Sin, Cos]] } else { [[Sin, Cos], [Sinh, Cosh]] };
                    let im = at.separated(known[&of], own[usize::from(!is_cosine)], other[0])?;
                    let sign = if is_cosine && !is_hyperbolic { -1 } else { 1 };
                    [
                        at.separated(known[&of], own[usize::from(is_cosine)], other[1])?,
                        at.graph.linear(&[(im, sign)], budget)?,
                    ]
                }
            };
            known.insert(x, value);
        }
        Ok(known[&root])
    }
}

struct Plane<'a> {
    graph: &'a mut Graph,
    budget: &'a Budget<'a>,
}

impl Plane<'_> {
    /// `ab ± cd`.
    fn products(&mut self, [a, b, c, d]: [Id; 4], sign: i64) -> Result<Id> {
        let [first, second] = [[a, b], [c, d]].map(|pair| self.graph.product(&pair.map(|x| (x, 1)), self.budget));
        self.graph.linear(&[(first?, 1), (second?, sign)], self.budget)
    }

    fn times(&mut self, [a, b]: [Id; 2], [c, d]: [Id; 2]) -> Result<[Id; 2]> {
        Ok([self.products([a, c, b, d], -1)?, self.products([a, d, b, c], 1)?])
    }

    fn power(&mut self, mut base: [Id; 2], k: i32) -> Result<[Id; 2]> {
        if k < 0 {
            let norm = self.products([base[0], base[0], base[1], base[1]], 1)?;
            let over = self.graph.product(&[(norm, -1)], self.budget)?;
            let conjugate = [base[0], self.graph.linear(&[(base[1], -1)], self.budget)?];
            base = self.times(conjugate, [over, Id::ZERO])?;
        }
        (0..k.unsigned_abs().ilog2()).rev().try_fold(base, |power, bit| {
            let square = self.times(power, power)?;
            if k.unsigned_abs() >> bit & 1 == 1 { self.times(square, base) } else { Ok(square) }
        })
    }

    /// One function of the real part, times another of the imaginary part.
    fn separated(&mut self, [x, y]: [Id; 2], of_x: Operation, of_y: Operation) -> Result<Id> {
        let factors = [(self.graph.apply(of_x, x, self.budget)?, 1), (self.graph.apply(of_y, y, self.budget)?, 1)];
        self.graph.product(&factors, self.budget)
    }

    /// Off the cut, the argument is `2·atan(y / (|z| + x))`.
    fn log(&mut self, [x, y]: [Id; 2]) -> Result<[Id; 2]> {
        let budget = self.budget;
        if y == Id::ZERO
            && self.graph.is_constant(x)
            && let Some(sign) = self.graph.sign(x, budget)?
        {
            let size = self.graph.apply(Abs, x, budget)?;
            return Ok([self.graph.apply(Log, size, budget)?, if sign.is_lt() { Id::PI } else { Id::ZERO }]);
        }
        let norm = self.products([x, x, y, y], 1)?;
        let (log, size) = (self.graph.apply(Log, norm, budget)?, self.graph.apply(Sqrt, norm, budget)?);
        let below = self.graph.linear(&[(size, 1), (x, 1)], budget)?;
        let slope = self.graph.product(&[(y, 1), (below, -1)], budget)?;
        let half = self.graph.apply(Atan, slope, budget)?;
        Ok([self.graph.scaled(log, &0.5.into(), budget)?, self.graph.linear(&[(half, 2)], budget)?])
    }
}
