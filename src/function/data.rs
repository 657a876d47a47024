//! Functions from arrays of numbers, which are checked here.

use super::{Body, Function, text};
use crate::budget::Budget;
use crate::error::{Error, Result, require, require_finite};
use crate::number::rational::Rational;
use crate::poly::expansion::Expansion;
use crate::poly::sparse::monomial;
use crate::poly::spline::{Axis, Spline, Weights};
use crate::poly::{advance, check_degree};

/// The most variables, and the most components.
pub(crate) const MAX_DIMENSION: usize = 100_000;

/// The length of an array of doubles with these dimensions.
pub(crate) fn array_length(dimensions: impl IntoIterator<Item = Option<usize>>) -> Result<usize> {
    let length = dimensions.into_iter().try_fold(1, |length: usize, next| length.checked_mul(next?));
    length
        .filter(|&length| length <= isize::MAX as usize / 8)
        .ok_or_else(|| Error::Argument("the sizes overflow: no array is that long".into()))
}

pub(crate) fn check_dimensions(variables: usize, components: usize) -> Result<()> {
    require!(variables > 0 && components > 0, "a function needs at least one variable and one component");
    array_length([Some(variables), Some(components)])?;
    if variables.max(components) > MAX_DIMENSION {
        return Err(Error::Limit(format!("there are more variables or components than the limit of {MAX_DIMENSION}")));
    }
    Ok(())
}

/// The number of coefficients in a tensor of these degrees.
pub(crate) fn tensor_length(degrees: &[usize], components: usize) -> Result<usize> {
    let length = array_length(degrees.iter().map(|degree| degree.checked_add(1)).chain([Some(components)]))?;
    check_dimensions(degrees.len(), components)?;
    degrees.iter().try_for_each(|&degree| check_degree(degree))?;
    Ok(length)
}

fn require_length(name: &str, found: usize, wanted: usize) -> Result<()> {
    require!(found == wanted, "{name} has {found} entries, but the shape needs {wanted}");
    Ok(())
}

fn from_tensor(
    degrees: &[usize],
    components: usize,
    found: usize,
    entry: impl Fn(usize) -> Result<Rational>,
    budget: &Budget,
) -> Result<Function> {
    let length = tensor_length(degrees, components)?;
    require_length("coefficients", found, length)?;
    drop(budget.charge_each(length, size_of::<f64>())?);
    let component = |first: usize| {
        let (mut sum, mut index) = (Expansion::zero(budget)?, vec![0; degrees.len()]);
        for k in (first..length).step_by(components) {
            budget.spend(50 + degrees.len())?;
            sum.push(monomial(&index), entry(k)?)?;
            advance(&mut index, |axis| degrees[axis] + 1);
        }
        sum.finish()
    };
    Ok(Function::unnamed(degrees.len(), Body::Polynomial((0..components).map(component).collect::<Result<_>>()?)))
}

fn finite(coefficients: &[f64], k: usize) -> Result<Rational> {
    require!(coefficients[k].is_finite(), "coefficients[{k}] is {}; it must be finite", coefficients[k]);
    Ok(coefficients[k].into())
}

pub(crate) fn from_power(
    degrees: &[usize],
    components: usize,
    coefficients: &[f64],
    budget: &Budget,
) -> Result<Function> {
    from_tensor(degrees, components, coefficients.len(), |k| finite(coefficients, k), budget)
}

pub(crate) fn from_exact(
    degrees: &[usize],
    components: usize,
    coefficients: &[impl AsRef<[u8]>],
    budget: &Budget,
) -> Result<Function> {
    let entry = |k: usize| {
        text::parse_number(coefficients[k].as_ref(), budget).map_err(|error| match error {
            Error::Parse { line, column, cause } => {
                Error::Parse { line, column, cause: format!("{cause} (in coefficients[{k}])") }
            }
            other => other,
        })
    };
    from_tensor(degrees, components, coefficients.len(), entry, budget)
}

/// The number of terms in all components.
pub(crate) fn term_total(variables: usize, term_counts: &[usize]) -> Result<usize> {
    let total = term_counts.iter().try_fold(0, |sum: usize, &count| sum.checked_add(count));
    array_length([total, Some(variables)])?;
    check_dimensions(variables, term_counts.len())?;
    array_length([total])
}

pub(crate) fn from_terms(
    variables: usize,
    term_counts: &[usize],
    exponents: &[usize],
    coefficients: &[f64],
    budget: &Budget,
) -> Result<Function> {
    let total = term_total(variables, term_counts)?;
    require_length("coefficients", coefficients.len(), total)?;
    require_length("exponents", exponents.len(), total * variables)?;
    drop(budget.charge_each(total, size_of::<f64>())?);
    let mut terms = exponents.chunks_exact(variables).enumerate();
    let component = |&count: &usize| {
        let mut sum = Expansion::zero(budget)?;
        for (k, exponents) in terms.by_ref().take(count) {
            budget.spend(2 * variables)?;
            exponents.iter().try_for_each(|&exponent| check_degree(exponent))?;
            sum.push(monomial(exponents), finite(coefficients, k)?)?;
        }
        sum.finish()
    };
    Ok(Function::unnamed(variables, Body::Polynomial(term_counts.iter().map(component).collect::<Result<_>>()?)))
}

/// The degrees of a spline, with one full knot vector for each; without knots, a Bezier.
#[derive(Clone, Copy)]
pub(crate) struct Layout<'a> {
    pub degrees: &'a [usize],
    pub knots: Option<&'a [&'a [f64]]>,
    pub components: usize,
}

impl Layout<'_> {
    /// The number of control points along each axis.
    pub fn counts(&self) -> Result<Vec<usize>> {
        tensor_length(self.degrees, self.components)?;
        let Some(knots) = self.knots else { return Ok(self.degrees.iter().map(|degree| degree + 1).collect()) };
        require_length("the list of knot vectors", knots.len(), self.degrees.len())?;
        let count = |(k, (knots, &degree)): (usize, (&&[f64], &usize))| {
            let count = knots.len().saturating_sub(degree + 1);
            require!(
                count > degree,
                "variable {k} has {count} control points, but degree {degree} needs at least {}",
                degree + 1
            );
            Ok(count)
        };
        knots.iter().zip(self.degrees).enumerate().map(count).collect()
    }

    /// The axes, and the number of control points, whose memory is charged.
    fn axes(&self, budget: &Budget) -> Result<(Vec<Axis>, usize)> {
        let counts = self.counts()?;
        let points = array_length(counts.iter().map(|&count| Some(count)))?;
        let knots: usize =
            counts.iter().zip(self.degrees).map(|(count, degree)| count + degree + 1).fold(0, usize::saturating_add);
        budget
            .keep(array_length([Some(points), Some(self.components + 1)])?.saturating_add(knots).saturating_mul(8))?;
        let axis = |(k, &degree): (usize, &usize)| {
            let Some(knots) = self.knots.map(|all| all[k]) else { return Ok(Axis::bezier(degree)) };
            let axis = Axis { degree, knots: copy("knots", knots, budget)?, extends: false };
            let descents = || knots.iter().zip(&knots[1..]).map(|(a, b)| a > b);
            // A search that cannot end early runs in vectors.
            if let Some(i) =
                descents().fold(false, |any, own| any | own).then(|| descents().position(|own| own)).flatten()
            {
                let (a, b) = (knots[i], knots[i + 1]);
                return Err(Error::Argument(format!(
                    "the knots of variable {k} are not sorted: {a:?} at index {i} comes before {b:?}"
                )));
            }
            require!(axis.domain().lo < axis.domain().hi, "the knots of variable {k} leave an empty domain");
            Ok(axis)
        };
        Ok((self.degrees.iter().enumerate().map(axis).collect::<Result<_>>()?, points))
    }

    fn finish(&self, axes: Vec<Axis>, points: Vec<f64>, weights: Weights) -> Result<Function> {
        if let Weights::Separate(weights) | Weights::Premultiplied(weights) = &weights
            && let Some(k) = weights.iter().position(|&w| w <= 0.0)
        {
            return Err(Error::Argument(format!(
                "the weight of control point {k} is {:?}; it must be positive",
                weights[k]
            )));
        }
        Ok(Function::unnamed(axes.len(), Body::Spline(Spline { axes, components: self.components, points, weights })))
    }

    pub fn with_points(&self, points: &[f64], weights: Option<&[f64]>, budget: &Budget) -> Result<Function> {
        let (axes, count) = self.axes(budget)?;
        require_length("coefficients", points.len(), count * self.components)?;
        require_length("weights", weights.map_or(count, <[f64]>::len), count)?;
        let weights = weights.map(|weights| copy("weights", weights, budget)).transpose()?;
        self.finish(axes, copy("coefficients", points, budget)?, weights.map_or(Weights::None, Weights::Separate))
    }

    /// The distance in doubles between neighbouring homogeneous points along each axis, and the length of their array.
    pub fn strides(&self, given: Option<&[usize]>) -> Result<(Vec<usize>, usize)> {
        let (counts, mut step) = (self.counts()?, self.components + 1);
        let packed = |count: &usize| (step, step = step.saturating_mul(*count)).0;
        let strides = given.map_or_else(|| counts.iter().map(packed).collect(), <[usize]>::to_vec);
        require_length("strides", strides.len(), counts.len())?;
        let mut length = Some(self.components + 1);
        for (k, (&stride, count)) in strides.iter().zip(counts).enumerate() {
            require!(
                count == 1 || stride > self.components,
                "strides[{k}] is {stride}, less than a point and its weight"
            );
            length = length.and_then(|length| length.checked_add(stride.checked_mul(count - 1)?));
        }
        Ok((strides, array_length([length])?))
    }

    pub fn with_homogeneous(&self, data: &[f64], strides: Option<&[usize]>, budget: &Budget) -> Result<Function> {
        let (strides, length) = self.strides(strides)?;
        let (axes, count) = self.axes(budget)?;
        require!(data.len() >= length, "points has {} entries, but the shape needs {length}", data.len());
        let (mut points, mut weights) = (Vec::with_capacity(count * self.components), Vec::with_capacity(count));
        let mut index = vec![0; axes.len()];
        for _ in 0..count {
            budget.spend(10 + axes.len() + self.components)?;
            let start: usize = index.iter().zip(&strides).map(|(i, stride)| i * stride).sum();
            let point = &data[start..=start + self.components];
            require!(point.iter().all(|x| x.is_finite()), "the control point at points[{start}] is not finite");
            points.extend(&point[..self.components]);
            weights.push(point[self.components]);
            advance(&mut index, |axis| axes[axis].count());
        }
        self.finish(axes, points, Weights::Premultiplied(weights))
    }
}

fn copy(name: &str, values: &[f64], budget: &Budget) -> Result<Vec<f64>> {
    let mut copy = Vec::with_capacity(values.len());
    for chunk in values.chunks(1 << 11) {
        budget.spend(chunk.len())?;
        // Only a field of exponents that is all ones carries into the sign.
        if chunk.iter().fold(0, |any, x| any | ((x.to_bits() & 0x7ff << 52) + (1 << 52))) >> 63 == 1 {
            require_finite(name, values)?;
        }
        copy.extend(chunk);
    }
    Ok(copy)
}
