//! Nodes as a list of steps that encloses them on a box.

use std::collections::HashMap;

use super::graph::{Graph, Id, Node, Operation};
use crate::budget::Budget;
use crate::error::Result;
use crate::number::enclosure::{Arithmetic, Elementary, Range};

/// What is proven of some nodes on a whole box.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd, Eq, Ord)]
pub(crate) enum Regularity {
    /// They may be undefined somewhere. Their enclosures hold where they are not.
    Partial,
    /// They may meet a kink, or the edge of a root's domain.
    Continuous,
    Analytic,
}

/// Its operands are places in a list of values.
pub(super) enum Step<A: Arithmetic> {
    Variable(usize),
    Constant(Range<A>),
    /// A coefficient of `None` is 1.
    Sum(Vec<(usize, Option<Range<A>>)>),
    /// With the factors `uᵏ` and `log u`, if it has such a pair.
    Product(Vec<(usize, i32)>, Option<[usize; 2]>),
    Apply(Operation, usize),
    Max(usize, usize),
    Power(usize, usize),
}

/// For an argument that must not be negative.
fn above_zero<A: Arithmetic>(x: &Range<A>) -> Regularity {
    [Regularity::Partial, Regularity::Continuous, Regularity::Analytic][(A::sign_of(&x.lo) as i32 + 1) as usize]
}

/// `uᵏ·log u` beside zero, where the product of their ranges is unbounded. It falls from 0 until `u = e^(−1/k) > 1/4`.
fn damped_log<A: Arithmetic>(u: &Range<A>, k: i32, at: A) -> Result<Option<Range<A>>> {
    let is_beside_zero = A::sign_of(&u.lo).is_le() && A::sign_of(&u.hi).is_gt() && u.hi <= A::real(0.25);
    let end = || Ok(A::hull(A::number(0.0), at.mul(&at.powi(&A::point(&u.hi), k), &at.log(&A::point(&u.hi))?)));
    is_beside_zero.then(end).transpose()
}

impl<A: Arithmetic> Step<A> {
    pub fn new(node: &Node, graph: &Graph, at: A, place: impl Fn(Id) -> usize) -> Result<Self> {
        Ok(match *node {
            Node::One => Self::Constant(A::number(1.0)),
            Node::Pi => Self::Constant(at.pi()?),
            Node::Variable(v) => Self::Variable(v as usize),
            Node::Sum(ref terms) => {
                Self::Sum(terms.iter().map(|(x, a)| (place(*x), (!a.is_one()).then(|| at.rational(a)))).collect())
            }
            Node::Product(ref factors) => {
                let pair = |(j, &(x, k)): (usize, &(Id, i32))| match *graph.node(x) {
                    Node::Apply(Operation::Log, u) if k == 1 => Some([
                        factors.binary_search_by_key(&u, |factor| factor.0).ok().filter(|&i| factors[i].1 > 0)?,
                        j,
                    ]),
                    _ => None,
                };
                Self::Product(
                    factors.iter().map(|&(x, k)| (place(x), k)).collect(),
                    factors.iter().enumerate().find_map(pair),
                )
            }
            Node::Apply(operation, x) => Self::Apply(operation, place(x)),
            Node::Max(a, b) => Self::Max(place(a), place(b)),
            Node::Power(a, b) => Self::Power(place(a), place(b)),
        })
    }

    /// In operations on intervals.
    fn cost(&self) -> usize {
        match self {
            Self::Sum(terms) => 2 * terms.len(),
            Self::Product(factors, _) => 2 * factors.len(),
            Self::Apply(Operation::Abs | Operation::Step | Operation::Impulse, _) | Self::Max(..) => 1,
            Self::Apply(..) => 12,
            Self::Power(..) => 32,
            Self::Variable(_) | Self::Constant(_) => 1,
        }
    }

    /// For any step but a variable.
    #[inline]
    pub fn run<'v>(&self, at: A, value: impl Fn(usize) -> &'v Range<A>) -> Result<(Range<A>, Regularity)>
    where
        A::Real: 'v,
    {
        use Regularity::*;
        let unless_zero = |x: &Range<A>, otherwise| if A::holds_zero(x) { otherwise } else { Analytic };
        Ok(match *self {
            Self::Variable(_) => unreachable!("the tape knows the box"),
            Self::Constant(ref x) => (x.clone(), Analytic),
            Self::Sum(ref terms) => {
                let terms =
                    terms.iter().map(|(k, a)| a.as_ref().map_or_else(|| value(*k).clone(), |a| at.mul(a, value(*k))));
                (terms.reduce(|sum, term| at.add(&sum, &term)).unwrap_or_else(|| A::number(0.0)), Analytic)
            }
            Self::Product(ref factors, pair) => {
                let has_pole = factors.iter().any(|&(x, k)| k < 0 && A::holds_zero(value(x)));
                let damped =
                    pair.map(|[i, _]| damped_log(value(factors[i].0), factors[i].1, at)).transpose()?.flatten();
                let is_plain = |j: &usize| damped.is_none() || pair.is_none_or(|pair| !pair.contains(j));
                let powers = (0..factors.len()).filter(is_plain).map(|j| match factors[j] {
                    (x, 1) => value(x).clone(),
                    (x, k) => at.powi(value(x), k),
                });
                let product = powers.chain(damped.clone()).reduce(|a, b| at.mul(&a, &b));
                (product.expect("a factor"), if has_pole { Partial } else { Analytic })
            }
            Self::Max(a, b) => (A::max(value(a), value(b)), unless_zero(&at.sub(value(a), value(b)), Continuous)),
            Self::Power(a, b) => {
                let (edge, is_rising) = (above_zero::<A>(value(a)), A::sign_of(&value(b).lo).is_gt());
                let damped = if a == b { damped_log(value(a), 1, at)? } else { None };
                (
                    damped.map_or_else(|| at.pow(value(a), value(b)), |log| at.exp(&log))?,
                    if edge == Continuous && !is_rising { Partial } else { edge },
                )
            }
            Self::Apply(operation, x) => {
                let x = value(x);
                let within_one = || above_zero::<A>(&at.plus(&A::neg(&A::abs(x)), 1.0));
                match operation {
                    Operation::Sqrt => (at.sqrt(x), above_zero::<A>(x)),
                    Operation::Exp => (at.exp(x)?, Analytic),
                    Operation::Log => (at.log(x)?, if A::sign_of(&x.lo).is_gt() { Analytic } else { Partial }),
                    Operation::Sin | Operation::Cos => (at.wave(x, operation == Operation::Cos)?, Analytic),
                    Operation::Asin => (at.asin(x)?, within_one()),
                    Operation::Acos => (at.acos(x)?, within_one()),
                    Operation::Atan => (at.atan(x)?, Analytic),
                    Operation::Sinh => (at.sinh(x)?, Analytic),
                    Operation::Cosh => (at.cosh(x)?, Analytic),
                    Operation::Tanh => (at.tanh(x)?, Analytic),
                    Operation::Abs => (A::abs(x), unless_zero(x, Continuous)),
                    Operation::Step => {
                        let (lo, hi) = (A::sign_of(&x.lo).is_gt(), A::sign_of(&x.hi).is_ge());
                        (A::between(u8::from(lo).into(), u8::from(hi).into()), unless_zero(x, Partial))
                    }
                    Operation::Impulse if A::holds_zero(x) => (A::everything(), Partial),
                    Operation::Impulse => (A::number(0.0), Analytic),
                }
            }
        })
    }
}

/// Nodes that are enclosed together.
struct Group<A: Arithmetic> {
    /// Each with the place of its value. Constants have been computed already.
    steps: Vec<(usize, Step<A>)>,
    outputs: Vec<usize>,
    cost: usize,
}

pub(crate) struct Tape<'a, A: Arithmetic> {
    at: A,
    budget: &'a Budget<'a>,
    groups: Vec<Group<A>>,
    /// The regularity is that of the node and all that it is made of.
    values: Vec<(Range<A>, Regularity)>,
    operands: Vec<Vec<usize>>,
}

impl<'a, A: Arithmetic> Tape<'a, A> {
    /// A group reads what the earlier ones have left, so they must have run on the same box.
    pub fn new(graph: &Graph, groups: &[&[Id]], at: A, budget: &'a Budget<'a>) -> Result<Self> {
        let mut tape = Self { at, budget, groups: Vec::new(), values: Vec::new(), operands: Vec::new() };
        let (mut places, mut memory) = (HashMap::new(), budget.charge(0)?);
        for roots in groups {
            let (mut steps, mut cost) = (Vec::new(), 0);
            for x in graph.below(roots, |x| places.contains_key(&x), budget)? {
                let (place, operands) = (tape.values.len(), graph.node(x).operands());
                memory.absorb(budget.charge_each(1 + operands.len(), 100 + at.bits() as usize / 4)?);
                budget.spend(100 + (1 + operands.len()) * (200 + at.cost()))?;
                let step = Step::new(graph.node(x), graph, at, |x| places[&x])?;
                tape.operands.push(operands.iter().map(|x| places[x]).collect());
                places.insert(x, place);
                if graph.is_constant(x) {
                    let value = run(at, &step, &tape.operands[place], &tape.values)?;
                    tape.values.push(value);
                } else {
                    tape.values.push((A::everything(), Regularity::Partial));
                    cost += step.cost() * at.cost();
                    steps.push((place, step));
                }
            }
            tape.groups.push(Group { steps, outputs: roots.iter().map(|x| places[x]).collect(), cost });
        }
        Ok(tape)
    }

    pub fn run(&mut self, group: usize, cell: &[Range<A>]) -> Result<()> {
        let Group { steps, cost, .. } = &self.groups[group];
        for part in steps.chunks(64) {
            self.budget.spend(cost / steps.len() * part.len())?;
            for (place, step) in part {
                self.values[*place] = match step {
                    Step::Variable(v) => (cell[*v].clone(), Regularity::Analytic),
                    _ => run(self.at, step, &self.operands[*place], &self.values)?,
                };
            }
        }
        Ok(())
    }

    pub fn outputs(&self, group: usize) -> impl Iterator<Item = &Range<A>> {
        self.groups[group].outputs.iter().map(|&place| &self.values[place].0)
    }

    /// That of the least regular output.
    pub fn regularity(&self, group: usize) -> Regularity {
        self.groups[group].outputs.iter().map(|&place| self.values[place].1).min().unwrap_or(Regularity::Analytic)
    }
}

#[inline]
fn run<A: Arithmetic>(
    at: A,
    step: &Step<A>,
    operands: &[usize],
    values: &[(Range<A>, Regularity)],
) -> Result<(Range<A>, Regularity)> {
    let (range, own) = step.run(at, |k| &values[k].0)?;
    Ok((range, operands.iter().fold(own, |least, &k| least.min(values[k].1))))
}

impl Graph {
    /// One node on one box.
    pub fn enclose<A: Arithmetic>(
        &self,
        x: Id,
        cell: &[Range<A>],
        at: A,
        budget: &Budget,
    ) -> Result<(Range<A>, Regularity)> {
        let mut tape = Tape::new(self, &[&[x]], at, budget)?;
        tape.run(0, cell)?;
        Ok(tape.values.swap_remove(tape.groups[0].outputs[0]))
    }
}
