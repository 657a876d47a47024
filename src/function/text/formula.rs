//! A program that is no polynomial, as the nodes of an expression and as text.

use smallvec::SmallVec;

use super::names::Builtin;
use super::program::{Program, Step, precedence};
use super::source::Source;
use crate::budget::Budget;
use crate::error::Result;
use crate::function::expression::Builder;
use crate::function::expression::graph::{Id, Operation, Terms};
use crate::number::decimal::format_rational;

/// A sum stays open while terms are added to it, so that a long one takes linear time.
enum Value {
    Node(Id),
    Sum(Terms),
}

impl Value {
    fn finish(self, builder: &mut Builder, budget: &Budget) -> Result<Id> {
        match self {
            Self::Node(x) => Ok(x),
            Self::Sum(terms) => terms.finish(&mut builder.graph, budget),
        }
    }
}

fn call(builtin: Builtin, x: Id, builder: &mut Builder, budget: &Budget) -> Result<Option<Id>> {
    let mut of = |operation: Option<Operation>, x: Id| match operation {
        Some(operation) => builder.apply(operation, x, budget),
        None => Ok(Some(Id::ONE)),
    };
    let (above, below) = match builtin {
        Builtin::Plain(operation) => return of(Some(operation), x),
        Builtin::Ratio(above, below) => (of(above, x)?, of(Some(below), x)?),
        Builtin::Log(base) => {
            let (above, base) = (of(Some(Operation::Log), x)?, builder.graph.number(&base.into(), budget)?);
            (above, builder.apply(Operation::Log, base, budget)?)
        }
        _ => unreachable!("it takes two arguments"),
    };
    above.zip(below).map_or(Ok(None), |(above, below)| builder.quotient(above, below, budget))
}

pub(super) fn build(source: &Source, program: &Program, builder: &mut Builder, budget: &Budget) -> Result<Id> {
    let mut stack: Vec<Value> = Vec::new();
    for &(step, at) in program {
        let mut pop = || stack.pop().expect("the compiler counts operands");
        let last = (step.operands() > 0).then(|| pop().finish(builder, budget)).transpose()?.unwrap_or(Id::ZERO);
        if let Step::Binary(sign @ ('+' | '-')) = step {
            let mut terms = Terms::default();
            match pop() {
                Value::Node(x) => terms.add(&builder.graph, x, &1.into(), budget)?,
                Value::Sum(open) => terms = open,
            }
            terms.add(&builder.graph, last, &if sign == '+' { 1 } else { -1 }.into(), budget)?;
            stack.push(Value::Sum(terms));
            continue;
        }
        let first = (step.operands() > 1).then(|| pop().finish(builder, budget)).transpose()?.unwrap_or(Id::ZERO);
        if step == Step::Binary('^') && builder.is_unclear(first, last, budget)? {
            return Err(source.error(
                at,
                "ambiguous: this exponent may be whole, and so allow a negative base; write it as a number",
            ));
        }
        let graph = &mut builder.graph;
        let value =
            match step {
                Step::Number(value) => Some(graph.number(value, budget)?),
                Step::Variable(v) => Some(graph.variable(v as usize, budget)?),
                Step::Pi => Some(Id::PI),
                Step::I => return Err(source.error(
                    at,
                    "the constant `i` needs one equation in another variable; if it is a variable, name the variables",
                )),
                Step::E => Some(graph.apply(Operation::Exp, Id::ONE, budget)?),
                Step::Negate => Some(graph.linear(&[(last, -1)], budget)?),
                Step::Binary('*') => Some(graph.product(&[(first, 1), (last, 1)], budget)?),
                Step::Binary('/') => builder.quotient(first, last, budget)?,
                Step::Binary(_) => builder.power(first, last, budget)?,
                Step::Call(Builtin::Max) => Some(graph.max(first, last, budget)?),
                Step::Call(Builtin::Min) => {
                    let [a, b] = [first, last].map(|x| graph.linear(&[(x, -1)], budget));
                    let greater = graph.max(a?, b?, budget)?;
                    Some(graph.linear(&[(greater, -1)], budget)?)
                }
                Step::Call(builtin) => call(builtin, last, builder, budget)?,
            };
        let cause = if step == Step::Binary('/') { "division by zero" } else { "this is no real number anywhere" };
        stack.push(Value::Node(value.ok_or_else(|| source.error(at, cause))?));
    }
    stack.pop().expect("a program leaves one value").finish(builder, budget)
}

/// With the brackets that keep every operand in its place. Each step's text is cut into what comes before its first
/// operand, between the two, and after the last, so that nothing is copied twice.
pub(super) fn print(program: &Program, names: &[String], budget: &Budget) -> Result<String> {
    const ATOM: u8 = u8::MAX;
    let _memory = budget.charge_each(program.len(), 200)?;
    // Each step's text, backwards, so that what opens before it can be added. For each operand, its first step and its
    // binding.
    let (mut texts, mut stack) = (vec![SmallVec::<[u8; 16]>::new(); program.len()], Vec::<(usize, u8)>::new());
    let mut open = |step: usize, text: &str| texts[step].extend(text.bytes().rev());
    for (k, &(step, _)) in program.iter().enumerate() {
        budget.spend(200)?;
        let operands = stack.split_off(stack.len() - step.operands());
        let (start, mut text) = (operands.first().map_or(k, |first| first.0), String::new());
        let binding = match step {
            Step::Number(value) if value.sign().is_lt() || value.as_integer().is_none() => {
                text = format_rational(value, budget)?;
                if value.sign().is_lt() { 0 } else { precedence('/') }
            }
            Step::Number(value) => (text = format_rational(value, budget)?, ATOM).1,
            Step::Variable(v) => (text.clone_from(&names[v as usize]), ATOM).1,
            Step::I => (text += if names.iter().any(|known| known == "i") { "im" } else { "i" }, ATOM).1,
            Step::Pi | Step::E => {
                let [name, value] = if step == Step::Pi { ["pi", "acos(-1)"] } else { ["e", "exp(1)"] };
                (text += if names.iter().any(|known| known == name) { value } else { name }, ATOM).1
            }
            Step::Negate => {
                let is_loose = operands[0].1 <= precedence('n');
                open(start, if is_loose { "-(" } else { "-" });
                (text += if is_loose { ")" } else { "" }, precedence('n')).1
            }
            Step::Call(builtin) => {
                open(start, &format!("{}(", builtin.name(names)));
                operands.get(1).inspect(|second| open(second.0, ", "));
                (text += ")", ATOM).1
            }
            Step::Binary(operator) => {
                let (own, is_power) = (precedence(operator), u8::from(operator == '^'));
                let [left, right] = [operands[0].1 < own + is_power, operands[1].1 <= own].map(usize::from);
                let space = if own == precedence('+') { " " } else { "" };
                open(start, ["", "("][left]);
                open(operands[1].0, &format!("{}{space}{operator}{space}{}", ["", ")"][left], ["", "("][right]));
                (text += ["", ")"][right], own).1
            }
        };
        budget.keep(2 * text.len())?;
        open(k, &text);
        stack.push((start, binding));
    }
    let bytes = texts.into_iter().flat_map(|text| text.into_iter().rev()).collect();
    Ok(String::from_utf8(bytes).expect("each piece has been reversed twice"))
}
