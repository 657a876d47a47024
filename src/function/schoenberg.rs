//! Schoenberg's spline of a function: its control points are the function's values at the Greville abscissae.
//!
//! The basis is a probability on the abscissae `ξ`, whose mean is `x`, since the spline reproduces lines. With knots at
//! most `h` apart, the variance is at most `σ² = h²/4` in degree 1 and `(d + 1)h²/12` in degree `d ≥ 2`: it is the mean
//! of `ξ²` minus the blossom of `x²`, which is the variance of `d` neighbouring knots over `d − 1`. So along one axis
//! the spline errs by at most `Mσ²/2` if `|f″| ≤ M`, and by `Kσ` for a Lipschitz constant `K`. The operator has norm 1,
//! so the errors of the axes add up. The order is 2 in every degree; theorem 3.7 of Mourrain, Vrahatis and Yakoubsohn
//! claims more, and is wrong. Without any such bound, the
//! spline still errs by no more than the function differs from a control point on that point's support.

use super::data::{Layout, array_length};
use super::expression::Expression;
use super::expression::graph::{Graph, Id};
use super::expression::tape::{Regularity, Tape};
use super::sampler::{Sampler, centre};
use super::{Body, Function};
use crate::budget::Budget;
use crate::error::{Error, Result, format_point, require};
use crate::number::enclosure::{Arithmetic, Doubles, Elementary};
use crate::number::interval::{Interval, halves};
use crate::poly::{advance, check_degree};
use crate::subdivision::Subdivision;

/// An expression's derivatives are bounded on `2^SPLITS` cells.
const SPLITS: usize = 8;

struct Grid {
    knots: Vec<f64>,
    abscissae: Vec<Interval>,
    variance: Interval,
}

/// Bounds on one component: on its slope and on its second derivative, along each axis.
#[derive(Clone)]
struct Smoothness(Vec<[f64; 2]>);

impl Grid {
    /// Clamped, with nearly equal spans.
    fn new(side: Interval, degree: usize, spans: usize, budget: &Budget) -> Result<Self> {
        let (at, count) = (Doubles(budget), spans.saturating_add(degree));
        budget.keep(count.saturating_mul(64))?;
        let knot = |k: usize| match k.saturating_sub(degree) {
            0 => side.lo,
            k if k >= spans => side.hi,
            k => at.partway(&side, k as f64 / spans as f64),
        };
        let knots: Vec<f64> =
            (0..=count + degree).map(|k| budget.spend(30).map(|()| knot(k))).collect::<Result<_>>()?;
        require!(
            knots[degree..=count].is_sorted_by(|a, b| a < b),
            "{spans} spans are too many for the doubles in the box"
        );
        let mean = |knots: &[f64]| {
            let share = |&x: &f64| at.div(&Interval::point(x), &Interval::point(degree as f64));
            let mean = knots.iter().map(share).fold(Interval::point(0.0), |sum, x| at.add(&sum, &x));
            budget.spend(30 * degree).map(|()| mean.meet(Interval::new(knots[0], knots[degree - 1])))
        };
        let abscissae = knots[1..count + degree].windows(degree).map(mean).collect::<Result<_>>()?;
        let gap = knots.windows(2).map(|pair| at.width(&Interval::new(pair[0], pair[1]))).fold(0.0, f64::max);
        let share = at.div(&Interval::point((degree + 1).max(3) as f64), &Interval::point(12.0));
        Ok(Self { knots, abscissae, variance: at.mul(&at.powi(&Interval::new(0.0, gap), 2), &share) })
    }

    /// From the sample before this one to the sample after it.
    fn neighbours(&self, index: usize) -> Interval {
        let ends =
            centre(&[index.saturating_sub(1), (index + 1).min(self.abscissae.len() - 1)].map(|k| self.abscissae[k]));
        Interval::new(ends[0], ends[1])
    }
}

/// The nodes of a polynomial or expression.
fn as_nodes(f: &Function, budget: &Budget) -> Result<(Graph, Vec<Id>)> {
    match &*f.body {
        Body::Expression(Expression { graph, components, .. }) => Ok((graph.copy(budget)?, components.clone())),
        Body::Polynomial(components) => {
            let mut graph = Graph::default();
            let nodes = components.iter().map(|p| graph.polynomial(p, budget)).collect::<Result<_>>()?;
            Ok((graph, nodes))
        }
        _ => Err(Error::Argument("the function is a spline already".into())),
    }
}

/// For a node that is continuous on the box. A slope that may jump leaves the second derivative unbounded.
fn smoothness(graph: &mut Graph, node: Id, whole: &[Interval], budget: &Budget) -> Result<Smoothness> {
    let along = |v: usize| {
        let first = graph.derivatives(&[node], v, budget)?;
        let second = graph.derivatives(&first, v, budget)?;
        let mut tape = Tape::new(graph, &[&first, &second], Doubles(budget), budget)?;
        let (mut bounds, mut cells) = ([0f64; 2], Subdivision::depth_first([whole.to_vec()], budget));
        while let Some(cell) = cells.next()? {
            if cells.depth() < SPLITS {
                cells.split(halves(cell, cells.depth() % whole.len(), 0.5));
                continue;
            }
            for (order, bound) in bounds.iter_mut().enumerate() {
                tape.run(order, &cell)?;
                let may_jump = order == 1 && tape.regularity(0) == Regularity::Partial;
                *bound = tape
                    .outputs(order)
                    .fold(if may_jump { f64::INFINITY } else { *bound }, |most, x| x.size().max(most));
            }
        }
        Ok(bounds)
    };
    (0..whole.len()).map(along).collect::<Result<_>>().map(Smoothness)
}

/// For a function that is continuous on the box. Gives the spline, and for each component a bound on their distance,
/// which is infinite if too little is known.
pub(crate) fn approximate(
    f: &Function,
    whole: &[Interval],
    degree: usize,
    spans: &[usize],
    budget: &Budget,
) -> Result<(Function, Vec<f64>)> {
    let (n, m, at) = (whole.len(), f.components(), Doubles(budget));
    require!(spans.len() == n, "{} numbers of spans were given for {}", spans.len(), f.shape());
    require!(degree > 0 && !spans.contains(&0), "the degree and the numbers of spans must be at least 1");
    check_degree(degree)?;
    let length = array_length(spans.iter().map(|spans| spans.checked_add(degree)).chain([Some(m)]))?;
    let _memory = budget.charge_each(length, size_of::<f64>())?;
    let grids: Vec<Grid> =
        whole.iter().zip(spans).map(|(&side, &spans)| Grid::new(side, degree, spans, budget)).collect::<Result<_>>()?;
    let mut sampler =
        if let Body::BlackBox(source) = &*f.body { Some(Sampler::new(source, whole, budget)?) } else { None };
    let (mut tape, known) = match (&*f.body, &mut sampler) {
        (Body::BlackBox(source), Some(sampler)) => {
            let slopes = sampler.slopes(whole)?;
            let of = |c: usize| {
                let [lipschitz, curvature] =
                    [source.lipschitz_of(c), source.curvature_of(c)].map(|x| x.unwrap_or(f64::INFINITY));
                Smoothness(slopes[c * n..][..n].iter().map(|slope| [slope.size().min(lipschitz), curvature]).collect())
            };
            (None, (0..m).map(of).collect())
        }
        _ => {
            let (mut graph, nodes) = as_nodes(f, budget)?;
            let known: Vec<_> =
                nodes.iter().map(|&x| smoothness(&mut graph, x, whole, budget)).collect::<Result<_>>()?;
            (Some(Tape::new(&graph, &[&nodes], at, budget)?), known)
        }
    };
    let (mut points, mut index) = (Vec::with_capacity(length), vec![0; n]);
    let [mut noise, mut spread] = [(); 2].map(|()| vec![0f64; m]);
    loop {
        budget.reached(points.len() as f64 / length as f64);
        let cell: Vec<Interval> = grids.iter().zip(&index).map(|(grid, &i)| grid.abscissae[i]).collect();
        let point = centre(&cell);
        // An enclosure of the value at the true abscissa, and the value that is used.
        let (ranges, values): (Vec<Interval>, Vec<f64>) = match (&mut tape, &mut sampler) {
            (Some(tape), _) => {
                tape.run(0, &cell)?;
                (tape.outputs(0).copied().collect(), centre(&Vec::from_iter(tape.outputs(0).copied())))
            }
            (_, Some(sampler)) => {
                let moved = |(value, known): (Interval, &Smoothness)| {
                    let steps = known
                        .0
                        .iter()
                        .zip(&cell)
                        .map(|(&[slope, _], side)| at.mul(&Interval::new(-slope, slope), &at.sub(side, side)));
                    steps.fold(value, |sum, step| at.add(&sum, &step))
                };
                sampler.check_bend(
                    &point,
                    &grids.iter().zip(&index).map(|(grid, &i)| grid.neighbours(i)).collect::<Vec<_>>(),
                )?;
                (sampler.at_point(&point)?.into_iter().zip(&known).map(moved).collect(), sampler.as_written(&point)?)
            }
            _ => unreachable!("one of them has been made"),
        };
        require!(values.iter().all(|x| x.is_finite()), "the value at {} is beyond doubles", format_point(&point));
        for ((most, range), x) in noise.iter_mut().zip(&ranges).zip(&values) {
            *most = most.max(at.plus(range, -x).size());
        }
        let support = Vec::from_iter(
            grids.iter().zip(&index).map(|(grid, &i)| Interval::new(grid.knots[i], grid.knots[i + degree + 1])),
        );
        let ranges = match (&mut tape, &*f.body) {
            (Some(tape), _) => tape.run(0, &support).map(|()| tape.outputs(0).copied().collect())?,
            (_, Body::BlackBox(source)) => source.enclosures(&support, budget)?,
            _ => unreachable!("one of them has been made"),
        };
        for ((most, range), x) in spread.iter_mut().zip(&ranges).zip(&values) {
            *most = most.max(at.plus(range, -x).size());
        }
        points.extend(values);
        if !advance(&mut index, |v| grids[v].abscissae.len()) {
            break;
        }
    }
    let error = |(known, noise): (&Smoothness, f64)| {
        known.0.iter().zip(&grids).fold(noise, |sum, (&[slope, curvature], Grid { variance, .. })| {
            let by_slope = at.product(&slope, &at.sqrt(variance).hi, true);
            at.sum(&sum, &by_slope.min(at.product(&curvature, &at.times(variance, 0.5).hi, true)), true)
        })
    };
    let knots: Vec<&[f64]> = grids.iter().map(|grid| &grid.knots[..]).collect();
    let spline =
        Layout { degrees: &vec![degree; n], knots: Some(&knots), components: m }.with_points(&points, None, budget)?;
    Ok((
        Function::new(f.names.clone(), spline.body),
        known.iter().zip(noise).map(error).zip(spread).map(|(error, spread)| error.min(spread)).collect(),
    ))
}
