//! Text that parses back to the same function.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::names::{is_constant, natural_key};
use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::function::variables::Variables;
use crate::function::{Body, Function};
use crate::number::decimal::format_rational;
use crate::number::rational::Rational;
use crate::poly::sparse::Sparse;
use crate::poly::spline::{Spline, Weights};

struct Printer<'a> {
    text: String,
    budget: &'a Budget<'a>,
}

pub(crate) fn print(f: &Function, budget: &Budget) -> Result<String> {
    let mut printer = Printer { text: String::new(), budget };
    if !names_are_implied(f) {
        printer.write(&format!("variables: {}\n", f.names.join(", ")))?;
    }
    match (&f.recipe, &*f.body) {
        // Over the complex numbers, a text may not be the polynomial that it is over the reals.
        (Some(recipe), _) => printer.write(&recipe.print(&f.names, budget)?)?,
        (None, Body::Complex) => unreachable!("it has a recipe"),
        (None, Body::Polynomial(components)) => {
            for (k, component) in components.iter().enumerate() {
                printer.write(if k == 0 { "" } else { "; " })?;
                printer.polynomial(component, &f.names)?;
            }
        }
        (None, Body::Spline(spline)) => printer.spline(spline)?,
        (None, Body::Expression(expression)) => printer.write(&expression.text)?,
        (None, Body::BlackBox(_)) => return Err(Error::Argument("a callback has no text".into())),
    }
    Ok(printer.text)
}

/// Whether the text alone gives the same variables in the same order.
fn names_are_implied(f: &Function) -> bool {
    if matches!(*f.body, Body::Spline(_)) {
        return *f.names == *Variables::unnamed(f.names.len());
    }
    let is_plain = |name: &String| name.chars().skip(1).all(|c| c.is_ascii_digit()) && !is_constant(name);
    f.names.iter().all(is_plain)
        && f.degrees().is_some_and(|degrees| !degrees.contains(&0))
        && f.names.is_sorted_by_key(|name| natural_key(name))
}

impl Printer<'_> {
    fn write(&mut self, text: &str) -> Result<()> {
        self.budget.keep(2 * text.len())?;
        self.text += text;
        self.budget.spend(100 + text.len())
    }

    /// By descending degree.
    fn polynomial(&mut self, p: &Sparse, names: &[String]) -> Result<()> {
        let (_memory, mut terms) = (self.budget.charge_each(p.terms.len(), 128)?, BTreeMap::new());
        for (monomial, a) in &p.terms {
            self.budget.spend(300)?;
            let degree: u64 = monomial.iter().map(|&(_, e)| u64::from(e)).sum();
            terms.insert((Reverse(degree), monomial.iter().map(|&(v, e)| (v, Reverse(e))).collect::<Vec<_>>()), a);
        }
        if terms.is_empty() {
            return self.write("0");
        }
        for (k, ((_, monomial), a)) in terms.into_iter().enumerate() {
            let mut size = Rational::new(a.clone(), p.denominator.clone(), self.budget)?;
            let is_negative = size.sign().is_lt();
            if is_negative {
                size.negate();
            }
            self.write([["", "-"], [" + ", " - "]][k.min(1)][usize::from(is_negative)])?;
            let number =
                (monomial.is_empty() || !size.is_one()).then(|| format_rational(&size, self.budget)).transpose()?;
            let power = |&(v, Reverse(e)): &(u32, Reverse<u32>)| {
                names[v as usize].clone() + &if e > 1 { format!("^{e}") } else { String::new() }
            };
            self.write(&number.into_iter().chain(monomial.iter().map(power)).collect::<Vec<_>>().join("*"))?;
        }
        Ok(())
    }

    /// The shortest digits that round to each double.
    fn doubles<'v>(&mut self, name: &str, values: impl IntoIterator<Item = &'v f64>) -> Result<()> {
        self.write(&format!(",\n  {name} = double["))?;
        values
            .into_iter()
            .enumerate()
            .try_for_each(|(k, x)| self.write(&format!("{}{x:?}", if k == 0 { "" } else { ", " })))?;
        self.write("]")
    }

    fn spline(&mut self, spline: &Spline) -> Result<()> {
        let form = if spline.axes[0].extends { "bezier" } else { "bspline" };
        self.write(&format!("{form}(components = {}, degrees = {:?}", spline.components, spline.degrees()))?;
        if !spline.axes[0].extends {
            self.write(&format!(", counts = {:?}", spline.axes.iter().map(|axis| axis.count()).collect::<Vec<_>>()))?;
            self.doubles("knots", spline.axes.iter().flat_map(|axis| &axis.knots))?;
        }
        if let Weights::Premultiplied(weights) = &spline.weights {
            let points = spline.points.chunks(spline.components).zip(weights);
            self.doubles("homogeneous", points.flat_map(|(point, weight)| point.iter().chain([weight])))?;
        } else {
            self.doubles("points", &spline.points)?;
        }
        if let Weights::Separate(weights) = &spline.weights {
            self.doubles("weights", weights)?;
        }
        self.write(")")
    }
}
