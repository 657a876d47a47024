//! A program in one variable that is kept, to be read later as a function of a complex number.

use super::names::Builtin;
use super::program::{Program, Step};
use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::function::analytic::{Formula, I, Node, PI, Term, Z};
use crate::function::expression::graph::Operation;
use crate::number::rational::Rational;

#[derive(Debug)]
enum Owned {
    Number(Rational),
    Other(Step<'static>),
}

#[derive(Debug)]
pub(crate) struct Recipe(Vec<Owned>);

/// Whether the variable is under a function, in a divisor, or in a power that may not be whole. If not, a real
/// polynomial that the program simplifies to is also its complex value.
pub(super) fn bends(program: &Program) -> bool {
    let mut varies: Vec<bool> = Vec::new();
    program.iter().enumerate().any(|(k, (step, _))| {
        let operands = varies.split_off(varies.len() - step.operands());
        varies.push(matches!(step, Step::Variable(_)) || operands.contains(&true));
        match step {
            Step::Binary('/') => operands[1],
            Step::Binary('^') if matches!(program[k - 1].0, Step::Number(k) if k.as_integer().is_some() && k.sign().is_ge()) => false,
            Step::Binary('^') | Step::Call(_) => operands.contains(&true),
            _ => false,
        }
    })
}

impl Recipe {
    pub(super) fn new(program: &Program, budget: &Budget) -> Result<Self> {
        let own = |&(step, _): &(Step, usize)| {
            budget.spend(50)?;
            budget.keep(
                size_of::<Owned>() + if let Step::Number(value) = step { 64 + value.bits() as usize / 4 } else { 0 },
            )?;
            Ok(Owned::Other(match step {
                Step::Number(value) => return Ok(Owned::Number(value.clone())),
                Step::Variable(v) => Step::Variable(v),
                Step::Negate => Step::Negate,
                Step::Binary(operator) => Step::Binary(operator),
                Step::Pi => Step::Pi,
                Step::E => Step::E,
                Step::I => Step::I,
                Step::Call(builtin) => Step::Call(builtin),
            }))
        };
        program.iter().map(own).collect::<Result<_>>().map(Self)
    }

    fn steps(&self) -> impl Iterator<Item = Step<'_>> {
        self.0.iter().map(|step| match step {
            Owned::Number(value) => Step::Number(value),
            &Owned::Other(step) => step,
        })
    }

    pub(super) fn print(&self, names: &[String], budget: &Budget) -> Result<String> {
        super::formula::print(&self.steps().map(|step| (step, 0)).collect(), names, budget)
    }

    /// The formula, and its value. A sum stays open while terms are added to it.
    pub fn read(&self, budget: &Budget) -> Result<(Formula, Term)> {
        let (mut formula, mut stack) = (Formula::default(), Vec::<Vec<Term>>::new());
        let negative = |term: Term| term.times(&Term::number(-1), budget);
        for step in self.steps() {
            budget.keep(100)?;
            let mut pop =
                |formula: &mut Formula| formula.sum(stack.pop().expect("the compiler counts operands"), budget);
            let last = if step.operands() > 0 { pop(&mut formula)? } else { Term::number(1) };
            let value = match step {
                Step::Number(value) => Term::number(value.clone()),
                Step::Variable(_) => Term::node(Z),
                Step::I => Term::node(I),
                Step::Pi => Term::node(PI),
                Step::E => formula.apply(Node::Exp, last, budget)?,
                Step::Negate => negative(last)?,
                Step::Binary(sign @ ('+' | '-')) => {
                    stack.last_mut().expect("an operand").push(if sign == '+' { last } else { negative(last)? });
                    continue;
                }
                Step::Binary('*') => pop(&mut formula)?.times(&last, budget)?,
                Step::Binary('/') => pop(&mut formula)?.times(&formula.whole_power(&last, -1, budget)?, budget)?,
                Step::Binary(_) => {
                    let base = pop(&mut formula)?;
                    match base == formula.apply(Node::Exp, Term::number(1), budget)? {
                        true => formula.apply(Node::Exp, last, budget)?,
                        false => formula.power(base, &last, budget)?,
                    }
                }
                Step::Call(builtin) => call(builtin, last, &mut formula, budget)?,
            };
            stack.push(vec![value]);
        }
        let value = formula.sum(stack.pop().expect("a program leaves one value"), budget)?;
        Ok((formula, value))
    }
}

fn call(builtin: Builtin, x: Term, formula: &mut Formula, budget: &Budget) -> Result<Term> {
    use Operation::*;
    let (one, i) = (Term::number(1), |factor: f64| Term(factor.into(), vec![(I, 1)]));
    let of = |formula: &mut Formula, operation, x: Term| call(Builtin::Plain(operation), x, formula, budget);
    match builtin {
        Builtin::Plain(Exp) => formula.apply(Node::Exp, x, budget),
        Builtin::Plain(Log) => formula.apply(Node::Log, x, budget),
        Builtin::Plain(Sqrt) => formula.power(x, &Term::number(0.5), budget),
        Builtin::Plain(wave @ (Sin | Cos | Sinh | Cosh)) => {
            let (is_cosine, is_hyperbolic) = (matches!(wave, Cos | Cosh), matches!(wave, Sinh | Cosh));
            formula.apply(|of| Node::Wave { of, is_cosine, is_hyperbolic }, x, budget)
        }
        Builtin::Plain(Tanh) => call(Builtin::Ratio(Some(Sinh), Cosh), x, formula, budget),
        // `−i·log(ix + √(1 − x²))`
        Builtin::Plain(Asin) => {
            let square = formula.sum(vec![one, x.times(&x, budget)?.times(&Term::number(-1), budget)?], budget)?;
            let terms = vec![x.times(&i(1.0), budget)?, of(formula, Sqrt, square)?];
            formula.sum(terms, budget).and_then(|sum| of(formula, Log, sum))?.times(&i(-1.0), budget)
        }
        Builtin::Plain(Acos) => {
            let terms = vec![Term(0.5.into(), vec![(PI, 1)]), of(formula, Asin, x)?.times(&Term::number(-1), budget)?];
            formula.sum(terms, budget)
        }
        // `(log(1 − ix) − log(1 + ix))·i/2`
        Builtin::Plain(Atan) => {
            let [first, second] = [-1.0, 1.0].map(|sign| {
                let sum = formula.sum(vec![one.clone(), x.times(&i(sign), budget)?], budget)?;
                of(formula, Log, sum)?.times(&i(-sign / 2.0), budget)
            });
            formula.sum(vec![first?, second?], budget)
        }
        Builtin::Ratio(above, below) => {
            let below = of(formula, below, x.clone())?;
            above
                .map_or(Ok(one), |above| of(formula, above, x))?
                .times(&formula.whole_power(&below, -1, budget)?, budget)
        }
        Builtin::Log(base) => {
            let below = of(formula, Log, Term::number(base))?;
            of(formula, Log, x)?.times(&formula.whole_power(&below, -1, budget)?, budget)
        }
        _ => {
            Err(Error::Argument(format!("`{}` is not analytic, and has no complex roots to count", builtin.name(&[]))))
        }
    }
}
