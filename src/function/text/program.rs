//! One equation as a postfix program, by Dijkstra's shunting yard, and that program's polynomial.

use num_integer::Integer;
use num_traits::{Signed, ToPrimitive};

use super::lexer::{Kind, Token};
use super::names::{Builtin, Meaning, Names};
use super::source::Source;
use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::number::rational::Rational;
use crate::poly::check_degree;
use crate::poly::expansion::Expansion;
use crate::poly::sparse::{Monomial, Sparse};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Step<'t> {
    Number(&'t Rational),
    Variable(u32),
    Negate,
    /// One of `+ - * / ^`.
    Binary(char),
}

/// Each step with its position in the text.
pub(super) type Program<'t> = Vec<(Step<'t>, usize)>;

#[derive(Clone, Copy)]
enum Pending {
    /// As in [`Kind::Operator`], or `n` for a minus sign in front.
    Operator(char),
    /// The function whose arguments it holds, and the commas seen in it.
    Bracket(Option<Builtin>, usize),
}

fn precedence(operator: char) -> u8 {
    match operator {
        '=' => 1,
        '+' | '-' => 2,
        '*' | '/' => 3,
        'r' => 4,
        'n' => 5,
        _ => 6,
    }
}

struct Compiler<'t> {
    program: Program<'t>,
    pending: Vec<(Pending, usize)>,
    /// The last token completed an operand.
    has_operand: bool,
}

impl<'t> Compiler<'t> {
    /// Emits the pending operators that bind at least so tightly, down to the nearest bracket.
    fn reduce(&mut self, least: u8) {
        while let Some(&(Pending::Operator(operator), at)) =
            self.pending.last().filter(|(top, _)| matches!(top, Pending::Operator(o) if precedence(*o) >= least))
        {
            self.pending.pop();
            let step = match operator {
                'n' => Step::Negate,
                '=' => Step::Binary('-'),
                'r' => Step::Binary('/'),
                other => Step::Binary(other),
            };
            self.program.push((step, at));
        }
    }

    fn binary(&mut self, operator: char, at: usize) {
        self.reduce(precedence(operator) + u8::from(operator == '^'));
        self.pending.push((Pending::Operator(operator), at));
        self.has_operand = false;
    }

    fn is_in_exponent(&self) -> bool {
        let mut operators = self.pending.iter().rev().filter(|(pending, _)| !matches!(pending, Pending::Operator('n')));
        matches!(operators.next(), Some((Pending::Operator('^'), _)))
    }

    /// An operand that follows another multiplies it.
    fn start_operand(&mut self, at: usize) {
        if self.has_operand {
            self.binary('*', at);
        }
    }

    fn operand(&mut self, step: Step<'t>, at: usize) {
        self.start_operand(at);
        self.program.push((step, at));
        self.has_operand = true;
    }

    fn open(&mut self, function: Option<Builtin>, at: usize) {
        self.start_operand(at);
        self.pending.push((Pending::Bracket(function, 0), at));
    }
}

fn stray_comma(source: &Source, at: usize) -> Error {
    if at > 0 && source.at(at - 1).is_ascii_digit() && source.at(at + 1).is_ascii_digit() {
        source.error(
            at,
            "ambiguous: this may be a decimal comma or group thousands; write a decimal point, and no separators",
        )
    } else {
        source.error(at, "unexpected comma: equations are separated by `;` or by line breaks")
    }
}

pub(super) fn compile<'t>(
    source: &Source,
    tokens: &[&'t Token],
    names: &Names,
    budget: &Budget,
) -> Result<Program<'t>> {
    let _memory = budget.charge_each(tokens.len(), 4 * size_of::<(Step, usize)>())?;
    let mut compiler = Compiler { program: Vec::new(), pending: Vec::new(), has_operand: false };
    let (mut index, mut depth, mut is_equation) = (0, 0, false);
    while let Some(&&Token { ref kind, start: at, end }) = tokens.get(index) {
        budget.spend(100)?;
        let unexpected = |wanted: &str| {
            Err(source.error(
                at,
                format!("expected {wanted}, found `{}`", source.text(at, end.max(at + 1).min(source.chars.len()))),
            ))
        };
        match kind {
            Kind::Number(literal) => {
                match tokens[..index].last().map(|before| &before.kind) {
                    Some(Kind::Number(_)) => {
                        return Err(source.error(at, "ambiguous: two numbers in a row; write one number without spaces, or an operator between them"));
                    }
                    Some(Kind::Name(_)) => return unexpected("an operator between a name and a number"),
                    _ => compiler.operand(Step::Number(&literal.value), at),
                }
            }
            Kind::Name(_) => match names.meaning(source, tokens, index, budget)? {
                Meaning::Variables(factors, extra) => {
                    factors.into_iter().for_each(|variable| compiler.operand(Step::Variable(variable), at));
                    index += extra;
                }
                Meaning::Function(builtin) => {
                    compiler.open(Some(builtin), at);
                    (index, depth) = (index + 1, depth + 1);
                }
                Meaning::Suffix => {}
            },
            Kind::Open => {
                compiler.open(None, at);
                depth += 1;
            }
            Kind::Operator('+') if !compiler.has_operand => {}
            Kind::Operator('-') if !compiler.has_operand => compiler.pending.push((Pending::Operator('n'), at)),
            _ if !compiler.has_operand => return unexpected("a number, a variable or a bracket"),
            Kind::Operator('=') if depth > 0 || std::mem::replace(&mut is_equation, true) => {
                return Err(source.error(at, "unexpected `=`: an equation has one, outside brackets"));
            }
            Kind::Operator('^') if source.at(at - 1) == '.' && compiler.is_in_exponent() => {
                return Err(source.error(
                    at,
                    "ambiguous: MATLAB groups a chain of powers from the left, others from the right; write brackets",
                ));
            }
            &Kind::Operator(operator) => compiler.binary(operator, at),
            Kind::Comma => {
                compiler.reduce(0);
                match compiler.pending.last_mut() {
                    Some((Pending::Bracket(Some(_), commas @ 0), _)) => *commas += 1,
                    _ => return Err(stray_comma(source, at)),
                }
                compiler.has_operand = false;
            }
            Kind::Close => {
                compiler.reduce(0);
                depth -= 1;
                match compiler.pending.pop() {
                    Some((Pending::Bracket(Some(_), 0), _)) => return unexpected("a second argument"),
                    Some((Pending::Bracket(Some(builtin), _), at)) => {
                        compiler.program.push((Step::Binary(if builtin == Builtin::Power { '^' } else { '/' }), at));
                    }
                    _ => {}
                }
            }
            Kind::Mark(_) | Kind::Semicolon | Kind::Break => return unexpected("an operator"),
        }
        index += 1;
    }
    if !compiler.has_operand {
        return Err(source
            .error(tokens[tokens.len() - 1].end, "expected a number, a variable or a bracket, but the equation ends"));
    }
    compiler.reduce(0);
    Ok(compiler.program)
}

/// Refuses a tower such as `((x + 1)^2 + 1)^2…` at once, where expanding its lower floors would take hours. The total
/// degree is counted as if nothing cancelled, and as if an exponent that is not a plain number were 1.
pub(super) fn check_total_degree(program: &Program, variables: usize) -> Result<()> {
    let mut stack: Vec<(u64, u64)> = Vec::new();
    for (step, _) in program {
        let mut pop = || stack.pop().expect("the compiler counts operands");
        let (degree, as_exponent) = match *step {
            Step::Number(value) => (0, value.as_integer().and_then(ToPrimitive::to_u64).unwrap_or(1)),
            Step::Variable(_) => (1, 1),
            Step::Negate => (pop().0, 1),
            Step::Binary(operator) => match (operator, pop(), pop()) {
                ('^', right, left) => (left.0.saturating_mul(right.1), 1),
                ('*', right, left) => (left.0 + right.0, 1),
                (_, right, left) => (left.0.max(right.0), 1),
            },
        };
        check_degree(usize::try_from(degree.div_ceil(variables as u64)).unwrap_or(usize::MAX))?;
        stack.push((degree, as_exponent));
    }
    Ok(())
}

pub(super) fn expand(source: &Source, program: &Program, budget: &Budget) -> Result<Sparse> {
    let mut stack: Vec<Expansion> = Vec::new();
    for &(step, at) in program {
        let mut pop = || stack.pop().expect("the compiler counts operands");
        let inverse = |value: &mut Expansion, otherwise: &str| match value.as_constant()? {
            Some(constant) if constant.is_zero() => Err(source.error(at, "division by zero")),
            Some(constant) => Expansion::term(Monomial::new(), constant.reciprocal(), budget),
            None => Err(source.error(at, format!("{otherwise} is not supported: the text must be a polynomial"))),
        };
        let value = match step {
            Step::Number(value) => Expansion::term(Monomial::new(), value.clone(), budget)?,
            Step::Variable(variable) => Expansion::term([(variable, 1)].into_iter().collect(), 1.into(), budget)?,
            Step::Negate => pop().negate()?,
            Step::Binary(operator) => match (operator, pop(), pop()) {
                ('+', right, left) => left.add(right),
                ('-', right, left) => left.add(right.negate()?),
                ('*', right, left) => left.mul(right)?,
                ('/', mut right, left) => left.mul(inverse(&mut right, "division by a variable")?)?,
                (_, mut right, mut left) => {
                    let constant = right.as_constant()?;
                    let Some(exponent) = constant.as_ref().and_then(Rational::as_integer) else {
                        return Err(source.error(
                            at,
                            "an exponent that is no whole number is not supported: the text must be a polynomial",
                        ));
                    };
                    let base = if exponent.is_negative() {
                        inverse(&mut left, "a negative power of a variable")?
                    } else {
                        left
                    };
                    // Only 0 and ±1 survive a longer exponent, and for them its parity is all that matters.
                    base.pow(exponent.magnitude().to_u64().unwrap_or(u64::MAX - u64::from(exponent.is_even())))?
                }
            },
        };
        stack.push(value);
    }
    stack.pop().expect("a program leaves one value").finish()
}
