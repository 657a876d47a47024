//! Functions to and from text, as `docs/text.md` describes it.
//!
//! Bytes become characters ([`source`]), then tokens ([`lexer`], [`literal`]), which are cut into [`equations`]. Their
//! [`names`] are resolved, and each becomes a postfix [`program`] that is expanded. Nothing recurses, so the depth of
//! the text does not touch the stack.

mod equations;
mod lexer;
mod literal;
mod names;
mod print;
mod program;
mod source;
mod spline;

pub(crate) use print::print;

use self::lexer::{Kind, Token};
use self::names::Names;
use self::source::Source;
use super::data::check_dimensions;
use super::{Body, Function};
use crate::budget::Budget;
use crate::error::{Result, require};
use crate::number::rational::Rational;

pub(crate) fn parse(text: &[u8], variables: Option<&[u8]>, budget: &Budget) -> Result<Function> {
    let source = Source::new(text, budget)?;
    let tokens = lexer::tokens(&source, budget)?;
    let (stated, tokens) = names::directive(&source, &tokens)?;
    let declared =
        variables.map(|list| names::argument(list, budget)).transpose()?.filter(|list| !list.is_empty()).or(stated);
    let equations = equations::split(&source, tokens, declared.as_deref(), budget)?;
    if let [only] = &equations[..]
        && let Some(mut function) = spline::parse(&source, only, declared.as_deref(), budget)?
    {
        if let Some(names) = declared {
            require!(
                names.len() == function.names.len(),
                "{} variables are named for {}",
                names.len(),
                function.shape()
            );
            function = Function::new(names, function.body);
        }
        return Ok(function);
    }
    let names = Names::new(&source, &equations, declared, budget)?;
    check_dimensions(names.variables.len(), equations.len())?;
    let component = |tokens: &Vec<&Token>| {
        let program = program::compile(&source, tokens, &names, budget)?;
        program::check_total_degree(&program, names.variables.len())?;
        program::expand(&source, &program, budget)
    };
    let components = equations.iter().map(component).collect::<Result<_>>()?;
    Ok(Function::new(names.variables, Body::Polynomial(components)))
}

/// An integer, a decimal or `p/q`, with an optional sign.
pub(crate) fn parse_number(text: &[u8], budget: &Budget) -> Result<Rational> {
    budget.scope(|| {
        let source = Source::new(text, budget)?;
        let tokens = lexer::tokens(&source, budget)?;
        let tokens: Vec<&Token> = tokens.iter().filter(|token| token.kind != Kind::Break).collect();
        let mut cursor = spline::Cursor::new(&source, &tokens);
        let number = cursor.number(budget)?;
        cursor.finish().map(|()| number)
    })
}
