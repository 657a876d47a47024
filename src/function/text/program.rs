//! One equation as a postfix program, by Dijkstra's shunting yard.

use super::lexer::{Kind, Token};
use super::names::{Builtin, Meaning, Names};
use super::source::Source;
use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::function::expression::graph::Operation;
use crate::number::rational::Rational;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Step<'t> {
    Number(&'t Rational),
    Variable(u32),
    Negate,
    /// One of `+ - * / ^`.
    Binary(char),
    Pi,
    E,
    I,
    /// Of one operand, or of two for the least and the greatest.
    Call(Builtin),
}

impl Step<'_> {
    pub fn operands(self) -> usize {
        match self {
            Self::Number(_) | Self::Variable(_) | Self::Pi | Self::E | Self::I => 0,
            Self::Negate => 1,
            Self::Call(builtin) if builtin.is_unary() => 1,
            Self::Binary(_) | Self::Call(_) => 2,
        }
    }
}

/// Each step with its position in the text.
pub(super) type Program<'t> = Vec<(Step<'t>, usize)>;

#[derive(Clone, Copy)]
enum Pending<'t> {
    /// As in [`Kind::Operator`], or `n` for a minus sign in front.
    Operator(char),
    /// The function whose arguments it holds, the commas seen in it, and the 2 of `sin^2(x)`.
    Bracket(Option<Builtin>, usize, Option<&'t Rational>),
}

pub(super) fn precedence(operator: char) -> u8 {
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
    pending: Vec<(Pending<'t>, usize)>,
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

    fn open(&mut self, function: Option<Builtin>, power: Option<&'t Rational>, at: usize) {
        self.start_operand(at);
        self.pending.push((Pending::Bracket(function, 0, power), at));
    }

    /// Returns false if a function lacks its second argument.
    fn close(&mut self) -> bool {
        self.reduce(0);
        let Some((Pending::Bracket(Some(builtin), commas, power), at)) = self.pending.pop() else { return true };
        let step = match builtin {
            Builtin::Power => Step::Binary('^'),
            Builtin::Rational => Step::Binary('/'),
            _ => Step::Call(builtin),
        };
        self.program.extend(std::iter::repeat_n((step, at), commas.max(1)));
        self.program.extend(power.into_iter().flat_map(|power| [(Step::Number(power), at), (Step::Binary('^'), at)]));
        builtin.is_unary() || commas > 0
    }
}

/// The exponent that stands right after a function's name, as in `sin^2`, and its number of tokens.
fn power_of_function<'t>(source: &Source, tokens: &[&'t Token]) -> Result<(Option<&'t Rational>, usize)> {
    match tokens.iter().take(4).map(|token| &token.kind).collect::<Vec<_>>()[..] {
        [Kind::Operator('^'), Kind::Number(power), ..] if power.value.sign().is_gt() => Ok((Some(&power.value), 2)),
        [Kind::Operator('^'), Kind::Open, Kind::Number(power), Kind::Close] => Ok((Some(&power.value), 4)),
        [Kind::Operator('^'), ..] => Err(source.error(
            tokens[0].start,
            "ambiguous: this may be an inverse function or a power; write the exponent after the argument",
        )),
        _ => Ok((None, 0)),
    }
}

/// The number of tokens from an opening bracket to its partner.
fn bracketed(tokens: &[&Token]) -> usize {
    let mut depth = 0;
    let closes = |token: &&Token| {
        (depth += i64::from(token.kind == Kind::Open) - i64::from(token.kind == Kind::Close), depth == 0).1
    };
    1 + tokens.iter().position(closes).expect("the lexer matches brackets")
}

/// Whether an operand follows an argument whose braces do not show in print, as in `\sin\frac{\pi}{2}x`.
fn may_go_on(source: &Source, builtin: Builtin, tokens: &[&Token]) -> bool {
    let is_unseen = matches!(source.at(tokens[0].start), '{' | '\\') && builtin != Builtin::Plain(Operation::Sqrt);
    is_unseen
        && tokens.get(bracketed(tokens)).is_some_and(|next| match &next.kind {
            Kind::Name(name) => super::names::function(name).is_none(),
            kind => matches!(kind, Kind::Number(_) | Kind::Open),
        })
}

/// The number of tokens in an argument without brackets, as in `sin 2x`: a number, a name, both or a call. `None` if
/// what follows may belong to it too.
fn bare_argument(builtin: Builtin, tokens: &[&Token]) -> Option<usize> {
    let (kind, is_root) =
        (|k: usize| tokens.get(k).map(|token| &token.kind), builtin == Builtin::Plain(Operation::Sqrt));
    let is_function = |k: usize| kind(k).and_then(Kind::name).and_then(super::names::function).is_some();
    let numbers = usize::from(matches!(kind(0), Some(Kind::Number(_))));
    let name = kind(numbers).and_then(Kind::name).filter(|_| !is_function(numbers));
    let is_call = is_function(0) && kind(1) == Some(&Kind::Open);
    let length = if is_call { 1 + bracketed(&tokens[1..]) } else { numbers + usize::from(name.is_some()) };
    let ends = match kind(length) {
        None | Some(Kind::Close | Kind::Comma | Kind::Operator('+' | '-' | '=')) => true,
        // `sin 2*x` may be the sine of `2x`.
        Some(Kind::Operator('*')) => is_root || is_call || name.is_some_and(|name| !super::names::is_constant(name)),
        Some(Kind::Operator('/')) => is_root,
        _ => is_function(length),
    };
    (ends && length > 0 && (is_call || !is_root || length == 1)).then_some(length)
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
    let (mut index, mut depth, mut is_equation, mut bare_ends) = (0, 0, false, Vec::new());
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
                    Some(Kind::Number(_)) if compiler.has_operand => {
                        return Err(source.error(at, "ambiguous: two numbers in a row; write one number without spaces, or an operator between them"));
                    }
                    Some(Kind::Name(_)) if compiler.has_operand => {
                        return unexpected("an operator between a name and a number");
                    }
                    _ => compiler.operand(Step::Number(&literal.value), at),
                }
            }
            Kind::Name(_) => match names.meaning(source, tokens, index, budget)? {
                Meaning::Variables(factors, extra) => {
                    factors.into_iter().for_each(|variable| compiler.operand(Step::Variable(variable), at));
                    index += extra;
                }
                Meaning::Function(builtin) => {
                    let (power, length) = power_of_function(source, &tokens[index + 1..])?;
                    compiler.open(Some(builtin), power, at);
                    index += length;
                    let unclear = || source.error(at, "ambiguous: expected this function's argument in round brackets");
                    let rest = &tokens[index + 1..];
                    if rest.first().is_none_or(|next| next.kind != Kind::Open) {
                        bare_ends.push(index + bare_argument(builtin, rest).ok_or_else(unclear)?);
                    } else if may_go_on(source, builtin, rest) {
                        return Err(unclear());
                    } else {
                        (index, depth) = (index + 1, depth + 1);
                    }
                    // Finding a partner may have passed over the rest.
                    budget.spend(rest.len().min(100_000))?;
                }
                Meaning::Pi => compiler.operand(Step::Pi, at),
                Meaning::E => compiler.operand(Step::E, at),
                Meaning::I => compiler.operand(Step::I, at),
                Meaning::Suffix => {}
            },
            Kind::Open => {
                compiler.open(None, None, at);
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
                    Some((Pending::Bracket(Some(Builtin::Min | Builtin::Max), commas, _), _))
                    | Some((Pending::Bracket(Some(Builtin::Power | Builtin::Rational), commas @ 0, _), _)) => {
                        *commas += 1
                    }
                    Some((Pending::Bracket(Some(builtin), ..), _)) if builtin.is_unary() => {
                        return unexpected("the end of this function's one argument");
                    }
                    _ => return Err(stray_comma(source, at)),
                }
                compiler.has_operand = false;
            }
            Kind::Close if compiler.close() => depth -= 1,
            Kind::Close => return unexpected("a second argument"),
            Kind::Mark(_) | Kind::Semicolon | Kind::Break => return unexpected("an operator"),
        }
        if bare_ends.pop_if(|end| *end == index).is_some() {
            compiler.close();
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
