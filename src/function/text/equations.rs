//! Cuts tokens into equations, and drops what only introduces one: `f(x) =`, `@(x)`, `lambda x:` or `x ->`.

use std::collections::BTreeSet;

use super::lexer::{Kind, Token};
use super::names;
use super::source::Source;
use crate::budget::Budget;
use crate::error::Result;

pub(super) fn split<'t>(
    source: &Source,
    tokens: &'t [Token],
    declared: Option<&[String]>,
    budget: &Budget,
) -> Result<Vec<Vec<&'t Token>>> {
    let has_semicolon = tokens.iter().any(|token| token.kind == Kind::Semicolon);
    let (mut equations, mut current, mut after_break) = (Vec::new(), Vec::<&Token>::new(), false);
    let mut depth = 0;
    for token in tokens {
        budget.spend(10)?;
        if token.kind == Kind::Break {
            after_break = current.last().is_some_and(|last| last.kind.ends_operand());
            continue;
        }
        let ends = match token.kind {
            Kind::Semicolon => true,
            _ if !after_break => false,
            Kind::Operator('+' | '-') if !has_semicolon => {
                return Err(source.error(
                    token.start,
                    "ambiguous: a line that starts with a sign may go on with the equation above or start another; \
                     end the line above with the sign, or end each equation with `;`",
                ));
            }
            Kind::Operator(_) | Kind::Comma => false,
            _ if has_semicolon => {
                return Err(source.error(token.start, "expected `;` or an operator before this line: where a text has `;`, line breaks do not end equations"));
            }
            _ => true,
        };
        if ends && depth > 0 {
            return Err(source.error(token.start, "an equation cannot end inside brackets: close them first"));
        }
        depth += i32::from(token.kind == Kind::Open) - i32::from(token.kind == Kind::Close);
        if ends && !current.is_empty() {
            budget.keep(64)?;
            equations.push(std::mem::take(&mut current));
        }
        current.extend((token.kind != Kind::Semicolon).then_some(token));
        after_break = false;
    }
    equations.extend((!current.is_empty()).then_some(current));
    if equations.is_empty() {
        return Err(source.error(source.chars.len(), "expected an equation, but the text is empty"));
    }
    // A name that stands without a bracket after it is a variable, which cannot also name the function.
    let mut variables: BTreeSet<&str> = declared.into_iter().flatten().map(String::as_str).collect();
    for pair in equations.iter().flat_map(|tokens| tokens.iter().zip(tokens.iter().skip(1).map(Some).chain([None]))) {
        budget.spend(50)?;
        variables.extend(pair.0.kind.name().filter(|_| pair.1.is_none_or(|next| next.kind != Kind::Open)));
    }
    for tokens in &mut equations {
        let length = introduction(tokens).unwrap_or(0);
        if let Some(name) =
            tokens[0].kind.name().filter(|name| length > 2 && tokens[1].kind == Kind::Open && variables.contains(name))
        {
            let cause = format!(
                "ambiguous: `{name}` is a variable, and may also name the function; write `*` for a product, or another name"
            );
            return Err(source.error(tokens[0].start, cause));
        }
        if length == tokens.len() {
            return Err(source.error(tokens[length - 1].end, "expected an expression"));
        }
        tokens.drain(..length);
    }
    Ok(equations)
}

/// How many tokens introduce the equation.
fn introduction(tokens: &[&Token]) -> Option<usize> {
    let kind = |at: usize| tokens.get(at).map(|token| &token.kind);
    let expect = |at: usize, wanted: Kind| (kind(at) == Some(&wanted)).then_some(at + 1);
    let list = |mut at: usize| {
        while kind(at)?.name().is_some() && kind(at + 1) == Some(&Kind::Comma) {
            at += 2;
        }
        kind(at)?.name().map(|_| at + 1)
    };
    let bracketed = |at: usize| expect(list(expect(at, Kind::Open)?)?, Kind::Close);
    let anonymous = |at: usize| match kind(at)? {
        Kind::Mark('@') => bracketed(at + 1),
        Kind::Name(word) if word == "lambda" => expect(list(at + 1)?, Kind::Mark(':')),
        Kind::Name(word) if word == "return" && at == 0 => Some(1),
        Kind::Name(_) => expect(at + 1, Kind::Mark('>')),
        _ => expect(bracketed(at)?, Kind::Mark('>')),
    };
    let defined = || {
        let name = kind(0)?.name()?;
        if kind(1) == Some(&Kind::Operator('=')) {
            return anonymous(2);
        }
        let is_free = names::function(name).is_none() && !names::is_constant(name);
        expect(bracketed(1)?, Kind::Operator('=')).filter(|_| is_free)
    };
    anonymous(0).or_else(defined)
}
