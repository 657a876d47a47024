//! Splines in text: `bspline(degrees = [2], knots = double[...], points = double[...])`, with the arrays of the C
//! calls.

use std::collections::BTreeMap;

use num_traits::ToPrimitive;

use super::lexer::{Kind, Token};
use super::source::Source;
use crate::budget::Budget;
use crate::error::{Error, Result, require};
use crate::function::Function;
use crate::function::data::Layout;
use crate::number::dyadic::Rounding;
use crate::number::rational::Rational;

const FIELDS: [&str; 7] = ["components", "degrees", "counts", "knots", "points", "weights", "homogeneous"];

pub(super) struct Cursor<'a> {
    source: &'a Source,
    tokens: &'a [&'a Token],
}

impl<'a> Cursor<'a> {
    pub fn new(source: &'a Source, tokens: &'a [&'a Token]) -> Self {
        Self { source, tokens }
    }

    fn position(&self) -> usize {
        self.tokens.first().map_or(self.source.chars.len(), |token| token.start)
    }

    fn expected(&self, what: &str) -> Error {
        match self.tokens.first() {
            Some(token) if token.kind == Kind::Comma && self.source.at(token.end).is_ascii_digit() => {
                self.source.error(token.start, format!("expected {what}; a decimal comma must be a point"))
            }
            _ => self.source.error(self.position(), format!("expected {what}")),
        }
    }

    fn take<T>(&mut self, read: impl FnOnce(&'a Kind) -> Option<T>) -> Option<T> {
        let value = read(&self.tokens.first()?.kind)?;
        self.tokens = &self.tokens[1..];
        Some(value)
    }

    fn accept(&mut self, kind: Kind) -> bool {
        self.take(|next| (*next == kind).then_some(())).is_some()
    }

    fn expect(&mut self, kind: Kind, what: &str) -> Result<()> {
        if self.accept(kind) { Ok(()) } else { Err(self.expected(what)) }
    }

    pub fn finish(&self) -> Result<()> {
        if self.tokens.is_empty() { Ok(()) } else { Err(self.expected("nothing more")) }
    }

    fn signed(&mut self) -> Result<Rational> {
        let is_negative = !self.accept(Kind::Operator('+')) && self.accept(Kind::Operator('-'));
        let literal = self.take(|kind| if let Kind::Number(literal) = kind { Some(literal) } else { None });
        let mut value = literal.ok_or_else(|| self.expected("a number"))?.value.clone();
        if is_negative {
            value.negate();
        }
        Ok(value)
    }

    /// A literal, or the quotient of two.
    pub fn number(&mut self, budget: &Budget) -> Result<Rational> {
        let numerator = self.signed()?;
        if !self.accept(Kind::Operator('/')) && !self.accept(Kind::Operator('r')) {
            return Ok(numerator);
        }
        match (self.position(), self.signed()?) {
            (at, zero) if zero.is_zero() => Err(self.source.error(at, "division by zero")),
            (_, denominator) => numerator.div(&denominator, budget),
        }
    }

    /// One number, or a list. After `double` each stands for its nearest double; otherwise it must be a double.
    fn doubles(&mut self, budget: &Budget) -> Result<Vec<f64>> {
        let rounds = self.accept(Kind::Name("double".into()));
        let (is_list, mut values) = (self.accept(Kind::Open), Vec::new());
        loop {
            let (at, exact) = (self.position(), self.number(budget)?);
            let value = exact.to_f64(Rounding::Nearest, budget)?;
            if !value.is_finite() || !rounds && Rational::from(value) != exact {
                return Err(self
                    .source
                    .error(at, "this number is no double; write `double[...]` to round the numbers of a list"));
            }
            values.push(value);
            if !is_list || self.accept(Kind::Close) {
                return Ok(values);
            }
            self.expect(Kind::Comma, "`,` or the end of the list")?;
        }
    }
}

/// The spline that the tokens spell, if they start like one.
pub(super) fn parse(
    source: &Source,
    tokens: &[&Token],
    declared: Option<&[String]>,
    budget: &Budget,
) -> Result<Option<Function>> {
    let mut cursor = Cursor::new(source, tokens);
    let is_form = |name: &&str| {
        matches!(*name, "bezier" | "bspline") && !declared.into_iter().flatten().any(|variable| variable == name)
    };
    let Some(form) = cursor.take(|kind| kind.name().filter(is_form)).filter(|_| cursor.accept(Kind::Open)) else {
        return Ok(None);
    };
    let mut fields = BTreeMap::new();
    loop {
        let is_new = |name: &&str| FIELDS.contains(name) && !fields.contains_key(name);
        let field = cursor
            .take(|kind| kind.name().filter(is_new))
            .ok_or_else(|| cursor.expected(&format!("one of {}, once each", FIELDS.join(", "))))?;
        cursor.expect(Kind::Operator('='), "`=`")?;
        fields.insert(field, cursor.doubles(budget)?);
        if cursor.accept(Kind::Close) {
            break;
        }
        cursor.expect(Kind::Comma, "`,` or `)`")?;
    }
    cursor.finish()?;
    build(form == "bspline", &fields, budget).map(Some).map_err(|error| match error {
        Error::Argument(cause) => source.error(tokens[0].start, cause),
        other => other,
    })
}

fn build(has_knots: bool, fields: &BTreeMap<&str, Vec<f64>>, budget: &Budget) -> Result<Function> {
    let field = |name: &str| fields.get(name).map(Vec::as_slice);
    let sizes = |name: &str| {
        let size = |x: &f64| {
            x.to_usize()
                .filter(|&size| size as f64 == *x)
                .ok_or_else(|| Error::Argument(format!("`{name}` must hold whole numbers")))
        };
        field(name).map(|values| values.iter().map(size).collect::<Result<Vec<_>>>()).transpose()
    };
    let (degrees, components) = (sizes("degrees")?.unwrap_or_default(), sizes("components")?.unwrap_or(vec![1]));
    require!(!degrees.is_empty() && components.len() == 1, "expected `degrees`, and one number for `components`");
    require!(has_knots == fields.contains_key("knots"), "expected `knots` in a bspline, and none in a bezier");
    let mut rest = field("knots").unwrap_or_default();
    let knots: Vec<&[f64]> = match sizes("counts")? {
        None if degrees.len() == 1 || !has_knots => vec![std::mem::take(&mut rest)],
        counts => {
            let lengths = counts
                .iter()
                .flatten()
                .zip(&degrees)
                .map(|(count, degree)| count.saturating_add(*degree).saturating_add(1));
            let knots: Vec<_> = lengths.map_while(|length| rest.split_off(..length)).collect();
            require!(
                knots.len() == degrees.len() && rest.is_empty(),
                "expected `counts`, and count + degree + 1 knots for each variable"
            );
            knots
        }
    };
    let layout = Layout { degrees: &degrees, knots: has_knots.then_some(&knots), components: components[0] };
    match (field("points"), field("weights"), field("homogeneous")) {
        (Some(points), weights, None) => layout.with_points(points, weights, budget),
        (None, None, Some(data)) if data.len() == layout.strides(None)?.1 => {
            layout.with_homogeneous(data, None, budget)
        }
        _ => Err(Error::Argument(
            "expected `points` with or without `weights`, or `homogeneous` with a weight after each point".into(),
        )),
    }
}
