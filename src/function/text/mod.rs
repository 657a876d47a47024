//! Functions to and from text, as `docs/text.md` describes it.
//!
//! Bytes become characters ([`source`]), then tokens ([`lexer`], [`literal`]), which are cut into [`equations`]. Their
//! [`names`] are resolved, and each becomes a postfix [`program`] that is expanded as a [`polynomial`] or
//! kept as a [`formula`]. Nothing recurses, so the depth of
//! the text does not touch the stack.

mod equations;
mod formula;
mod lexer;
mod literal;
mod names;
mod polynomial;
mod print;
mod program;
mod recipe;
mod source;
mod spline;

pub(crate) use print::print;
pub(crate) use recipe::Recipe;

use self::lexer::{Kind, Token};
use self::names::Names;
use self::program::{Program, Step};
use self::source::Source;
use super::data::check_dimensions;
use super::expression::{Builder, Expression};
use super::{Body, Function};
use crate::budget::Budget;
use crate::error::{Result, require};
use crate::number::rational::Rational;
use crate::poly::sparse::Sparse;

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
    let is_named = declared.is_some();
    let names = Names::new(&source, &equations, declared, budget)?;
    check_dimensions(names.variables.len(), equations.len())?;
    let programs: Vec<Program> =
        equations.iter().map(|tokens| program::compile(&source, tokens, &names, budget)).collect::<Result<_>>()?;
    if let Some(components) = polynomials(&source, &programs, names.variables.len(), budget)? {
        return Ok(Function::new(names.variables, Body::Polynomial(components)));
    }
    // In `i^2 - 4`, the `i` was likely meant as the variable.
    let has_variable = |program: &&Program| is_named || program.iter().any(|step| matches!(step.0, Step::Variable(_)));
    let single = programs.first().filter(|_| programs.len() == 1 && names.variables.len() == 1).filter(has_variable);
    let body = match single.is_some_and(|program| program.iter().any(|step| step.0 == Step::I)) {
        true => Body::Complex,
        false => expression(&source, &programs, &names.variables, budget)?,
    };
    let mut function = Function::new(names.variables, body);
    if let Some(program) = single.filter(|program| !function.is_algebraic() || recipe::bends(program)) {
        function.recipe = Some(Recipe::new(program, budget)?.into());
    }
    Ok(function)
}

fn polynomials(
    source: &Source,
    programs: &[Program],
    variables: usize,
    budget: &Budget,
) -> Result<Option<Vec<Sparse>>> {
    if !programs.iter().all(polynomial::may_be_one) {
        return Ok(None);
    }
    let expand = |program| {
        polynomial::check_total_degree(program, variables)?;
        polynomial::expand(source, program, budget)
    };
    programs.iter().map(|program| expand(program).transpose()).collect::<Option<_>>().transpose()
}

/// A text such as `sqrt(4) x` is a polynomial after all.
fn expression(source: &Source, programs: &[Program], names: &[String], budget: &Budget) -> Result<Body> {
    let mut builder = Builder::default();
    let components: Vec<_> =
        programs.iter().map(|program| formula::build(source, program, &mut builder, budget)).collect::<Result<_>>()?;
    let Builder { graph, guards, .. } = builder;
    if guards.is_empty() && components.iter().all(|&x| graph.is_polynomial(x)) {
        return components.iter().map(|&x| graph.to_polynomial(x, budget)).collect::<Result<_>>().map(Body::Polynomial);
    }
    let equations: Vec<_> =
        programs.iter().map(|program| formula::print(program, names, budget)).collect::<Result<_>>()?;
    Ok(Body::Expression(Expression { graph, components, guards, text: equations.join("; ") }))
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
