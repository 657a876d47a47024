//! What each name means: a variable, a product of variables, a function or a constant.

use std::collections::{BTreeMap, BTreeSet};

use super::lexer::{self, Kind, Token};
use super::source::Source;
use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::function::expression::graph::Operation;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Builtin {
    Power,
    Rational,
    Min,
    Max,
    Plain(Operation),
    /// One function, or 1, over another.
    Ratio(Option<Operation>, Operation),
    /// To this base.
    Log(i64),
}

/// The first of each function's names is the one that is printed.
const FUNCTIONS: [(Builtin, &str); 22] = {
    use Builtin::*;
    use Operation::{Abs, Acos, Asin, Atan, Cos, Cosh, Exp, Sin, Sinh, Sqrt, Tanh};
    [
        (Power, "pow power powf powl"),
        (Rational, "rational fraction"),
        (Min, "min fmin minimum dmin1 amin1"),
        (Max, "max fmax maximum dmax1 amax1"),
        (Plain(Sqrt), "sqrt sqrtf dsqrt"),
        (Plain(Exp), "exp expf dexp"),
        (Plain(Operation::Log), "log ln logf dlog alog"),
        (Plain(Sin), "sin sinf dsin"),
        (Plain(Cos), "cos cosf dcos"),
        (Ratio(Some(Sin), Cos), "tan tanf dtan"),
        (Ratio(Some(Cos), Sin), "cot"),
        (Ratio(None, Cos), "sec"),
        (Ratio(None, Sin), "csc"),
        (Plain(Asin), "asin arcsin asinf dasin"),
        (Plain(Acos), "acos arccos acosf dacos"),
        (Plain(Atan), "atan arctan atanf datan"),
        (Plain(Sinh), "sinh sinhf dsinh"),
        (Plain(Cosh), "cosh coshf dcosh"),
        (Plain(Tanh), "tanh tanhf dtanh"),
        (Plain(Abs), "abs fabs fabsf dabs"),
        (Log(2), "log2"),
        (Log(10), "log10 dlog10 alog10"),
    ]
};

impl Builtin {
    /// A spelling that is none of the variables.
    pub fn name(self, variables: &[String]) -> String {
        let (_, names) = FUNCTIONS.iter().find(|known| known.0 == self).expect("every function has a name");
        let upper = names.to_ascii_uppercase();
        let mut spellings = names.split(' ').chain(upper.split(' '));
        spellings.find(|name| !variables.iter().any(|variable| key(variable) == *name)).unwrap_or(names).into()
    }

    pub fn is_unary(self) -> bool {
        matches!(self, Self::Plain(_) | Self::Ratio(..) | Self::Log(_))
    }
}

pub(super) fn function(name: &str) -> Option<Builtin> {
    FUNCTIONS
        .iter()
        .find(|(_, names)| names.split(' ').any(|known| known.eq_ignore_ascii_case(name)))
        .map(|known| known.0)
}

pub(super) fn is_constant(name: &str) -> bool {
    matches!(name, "e" | "ℯ" | "M_E" | "pi" | "Pi" | "PI" | "π" | "M_PI" | "i" | "im")
}

/// A name such as `sinx` or `pix`, which is no variable unless it is named as one.
fn is_run_together(name: &str) -> bool {
    let stem = &name[..name.char_indices().last().map_or(0, |(at, _)| at)];
    name.ends_with(char::is_alphabetic) && (stem == "pi" || function(stem).is_some_and(Builtin::is_unary))
}

/// Words of a programming language, which are no variables unless they are named as such.
fn is_reserved(name: &str) -> bool {
    matches!(name.to_ascii_lowercase().as_str(), "return" | "double" | "float" | "int" | "inf" | "infinity" | "nan")
}

/// The name without the underscore before its index, so that `x_1` is `x1`.
fn key(name: &str) -> String {
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
    match stem.strip_suffix('_') {
        Some(letters) if stem.len() < name.len() && letters.ends_with(char::is_alphabetic) => {
            format!("{letters}{}", &name[stem.len()..])
        }
        _ => name.to_owned(),
    }
}

/// A key that sorts alphabetically, with digits compared as numbers.
pub(super) fn natural_key(name: &str) -> (Vec<(usize, Vec<u8>)>, String) {
    let run = |run: &[u8]| {
        let digits = &run[run.iter().take_while(|&&digit| digit == b'0').count()..];
        if run[0].is_ascii_digit() { (digits.len(), digits.to_vec()) } else { (usize::MAX, run.to_ascii_lowercase()) }
    };
    (key(name).as_bytes().chunk_by(|x, y| x.is_ascii_digit() == y.is_ascii_digit()).map(run).collect(), name.to_owned())
}

fn list(source: &Source, tokens: &[Token]) -> Result<Vec<String>> {
    let (mut names, mut keys, mut after_name) = (Vec::new(), BTreeSet::new(), false);
    for token in tokens.iter().filter(|token| token.kind != Kind::Break) {
        match &token.kind {
            Kind::Name(name) if keys.insert(key(name)) => names.push(name.clone()),
            Kind::Name(name) => return Err(source.error(token.start, format!("the variable `{name}` is named twice"))),
            Kind::Comma if after_name => {}
            _ => return Err(source.error(token.start, "expected the name of a variable")),
        }
        after_name = token.kind != Kind::Comma;
    }
    Ok(names)
}

/// The caller's list of variables.
pub(super) fn argument(text: &[u8], budget: &Budget) -> Result<Vec<String>> {
    let source = Source::new(text, budget)?;
    lexer::tokens(&source, budget).and_then(|tokens| list(&source, &tokens)).map_err(|error| match error {
        Error::Parse { column, cause, .. } => {
            Error::Argument(format!("in the list of variables, column {column}: {cause}"))
        }
        other => other,
    })
}

/// The list of a first line `variables: x, y`, and the tokens after it.
pub(super) fn directive<'t>(source: &Source, tokens: &'t [Token]) -> Result<(Option<Vec<String>>, &'t [Token])> {
    match &tokens[tokens.iter().take_while(|token| token.kind == Kind::Break).count()..] {
        [word, colon, rest @ ..] if word.kind.name() == Some("variables") && colon.kind == Kind::Mark(':') => {
            let (line, rest) = rest
                .split_at(rest.iter().take_while(|token| !matches!(token.kind, Kind::Break | Kind::Semicolon)).count());
            let names = list(source, line)?;
            if names.is_empty() {
                return Err(source.error(colon.end, "expected the name of a variable"));
            }
            Ok((Some(names), rest))
        }
        _ => Ok((None, tokens)),
    }
}

/// Letters that name functions more often than variables; `S` is SymPy's.
const FUNCTION_LETTERS: [char; 4] = ['f', 'g', 'h', 'S'];

pub(super) enum Meaning {
    /// The product of these variables, and how many more tokens belong to the name.
    Variables(Vec<u32>, usize),
    Function(Builtin),
    Pi,
    E,
    I,
    /// The `f` of C's `1.5f`.
    Suffix,
}

pub(super) struct Names {
    pub variables: Vec<String>,
    indices: BTreeMap<String, u32>,
}

/// The name `x1` of a token that starts `x(1)`.
fn subscripted(tokens: &[&Token]) -> Option<String> {
    let [name, open, index, close, ..] = tokens else { return None };
    match (&name.kind, &open.kind, &index.kind, &close.kind) {
        (Kind::Name(name), Kind::Open, Kind::Number(index), Kind::Close)
            if !index.is_float && index.value.bits() < 32 =>
        {
            Some(format!("{name}{}", index.value.as_integer()?))
        }
        _ => None,
    }
}

fn may_be_suffix(tokens: &[&Token], at: usize) -> bool {
    let after_float = at > 0
        && tokens[at - 1].end == tokens[at].start
        && matches!(&tokens[at - 1].kind, Kind::Number(n) if n.is_float);
    after_float && matches!(tokens[at].kind.name(), Some("f" | "F" | "l" | "L"))
}

fn is_called(tokens: &[&Token], at: usize) -> bool {
    tokens.get(at + 1).is_some_and(|next| next.kind == Kind::Open)
}

impl Names {
    pub fn new(
        source: &Source,
        equations: &[Vec<&Token>],
        declared: Option<Vec<String>>,
        budget: &Budget,
    ) -> Result<Self> {
        let variables = declared.map_or_else(|| Self::infer(equations, budget), Ok)?;
        let names = Self { indices: variables.iter().map(|name| key(name)).zip(0..).collect(), variables };
        for token in equations.iter().flatten() {
            if let Kind::Number(literal) = &token.kind
                && let Some(letter) = literal.other_reading.as_ref().filter(|name| names.indices.contains_key(*name))
            {
                let cause = format!(
                    "ambiguous: `{letter}` is a variable, and may also mark an exponent here; write `*{letter}` or `*10^`"
                );
                return Err(source.error(token.start, cause));
            }
        }
        Ok(names)
    }

    /// The variables that the text uses, in natural order; `x` if it uses none.
    fn infer(equations: &[Vec<&Token>], budget: &Budget) -> Result<Vec<String>> {
        let (mut used, mut subscripts) = (BTreeMap::new(), BTreeMap::new());
        for (tokens, at) in equations.iter().flat_map(|tokens| (0..tokens.len()).map(move |at| (tokens, at))) {
            let Some(name) = tokens[at].kind.name() else { continue };
            budget.spend(300)?;
            if is_constant(name)
                || is_reserved(name)
                || is_run_together(name)
                || function(name).is_some()
                || may_be_suffix(tokens, at)
            {
                continue;
            }
            let is_one_letter = key(name).trim_end_matches(|c: char| c.is_ascii_digit()).chars().count() == 1;
            match subscripted(&tokens[at..]) {
                Some(whole) if is_one_letter && !name.starts_with(FUNCTION_LETTERS) => {
                    subscripts.extend([(whole, name)])
                }
                // Before a bracket, a word or one of the usual names of functions must be a variable elsewhere.
                _ if is_called(tokens, at) && (!is_one_letter || name.starts_with(FUNCTION_LETTERS)) => {}
                _ => drop(used.entry(key(name)).or_insert_with(|| name.to_owned())),
            }
        }
        subscripts.retain(|_, stem| !used.contains_key(*stem));
        used.extend(subscripts.into_keys().map(|whole| (key(&whole), whole)));
        super::check_dimensions(used.len().max(1), 1)?;
        let mut candidates: Vec<(String, String)> = used.into_iter().collect();
        candidates.sort_by_key(|(key, _)| key.len());
        let mut atoms = Self { variables: Vec::new(), indices: BTreeMap::new() };
        for (key, name) in candidates {
            budget.spend(100 * key.len() * key.len())?;
            // `xy` is a product of the variables `x` and `y`, but `tt` is not the square of `t`.
            let is_product =
                atoms.factors(&name).0.is_some_and(|all| all.iter().collect::<BTreeSet<_>>().len() == all.len());
            if !is_product {
                atoms.indices.insert(key, atoms.variables.len() as u32);
                atoms.variables.push(name);
            }
        }
        let mut sorted = BTreeSet::new();
        for name in atoms.variables {
            budget.spend(1000)?;
            sorted.insert(natural_key(&name));
        }
        Ok(if sorted.is_empty() { vec!["x".into()] } else { sorted.into_iter().map(|(_, name)| name).collect() })
    }

    /// A way to spell the name as variables in a row, and whether there is another.
    fn factors(&self, name: &str) -> (Option<Vec<u32>>, bool) {
        let mut ways: Vec<(usize, Vec<u32>, bool)> = vec![(0, Vec::new(), false)];
        for end in (1..=name.len()).filter(|&end| name.is_char_boundary(end)) {
            let mut found = ways.iter().filter_map(|(start, before, doubt)| {
                Some(([&before[..], &[*self.indices.get(&key(&name[*start..end]))?]].concat(), *doubt))
            });
            if let Some((way, doubt)) = found.next() {
                let doubt = doubt || found.next().is_some();
                ways.push((end, way, doubt));
            }
        }
        ways.pop().filter(|way| way.0 == name.len()).map_or((None, false), |(_, way, doubt)| (Some(way), doubt))
    }

    /// The meaning of the name at `tokens[at]`.
    pub fn meaning(&self, source: &Source, tokens: &[&Token], at: usize, budget: &Budget) -> Result<Meaning> {
        let name = tokens[at].kind.name().expect("a name");
        let error = |cause: String| Err(source.error(tokens[at].start, cause));
        if let Some(&index) = self.indices.get(&key(name)) {
            return Ok(Meaning::Variables(vec![index], 0));
        }
        if let Some(&index) = subscripted(&tokens[at..]).and_then(|whole| self.indices.get(&key(&whole))) {
            return Ok(Meaning::Variables(vec![index], 3));
        }
        budget.spend(100 * name.len() * name.len())?;
        match (function(name), self.factors(name)) {
            (Some(builtin), _) if builtin.is_unary() || is_called(tokens, at) => Ok(Meaning::Function(builtin)),
            (Some(_), _) => error(format!("expected the arguments of `{name}`")),
            _ if matches!(name, "i" | "im") && self.variables.len() == 1 => Ok(Meaning::I),
            _ if matches!(name, "i" | "im") => error(format!(
                "the constant `{name}` needs a text in one variable; if it is a variable, name the variables"
            )),
            // Mathematica's `E` is a variable wherever the variables are not named.
            _ if matches!(name, "e" | "ℯ" | "M_E" | "E") => Ok(Meaning::E),
            _ if is_constant(name) => Ok(Meaning::Pi),
            _ if is_reserved(name) => {
                error(format!("`{name}` is not supported: expected a finite number or a variable"))
            }
            _ if may_be_suffix(tokens, at) => Ok(Meaning::Suffix),
            (_, (Some(factors), false)) => Ok(Meaning::Variables(factors, 0)),
            (_, (Some(_), true)) => {
                error(format!("ambiguous: `{name}` spells several products of the variables; write `*` between them"))
            }
            _ if is_called(tokens, at) => error(format!("unknown function `{name}`; for a product, write `*`")),
            _ if is_run_together(name) => {
                error(format!("ambiguous: `{name}` may be two names; write brackets or `*`, or name the variables"))
            }
            _ => error(format!(
                "unknown name `{name}`: expected one of the variables {}",
                self.variables[..self.variables.len().min(8)].join(", ")
            )),
        }
    }
}
