//! The roots of one node of a formula: the [contour](super::contour) search, with ever more bits for what resists.

use super::contour::{Analytic, Contour, Finding, Reading};
use crate::budget::Budget;
use crate::error::{Error, Result, format_point, require};
use crate::function::analytic::Formula;
use crate::function::analytic::series::{Complex, Evaluator, Hazard, Rectangle};
use crate::function::expression::graph::{Graph, Id};
use crate::number::dyadic::Dyadic;
use crate::number::enclosure::{Arithmetic, Doubles, Elementary, Long};
use crate::number::interval::Interval;
use crate::number::ladder::RUNGS;
use crate::number::power_of_two;
use crate::solve::enclosed::site::{Site, guesses};
use crate::solve::roots::middle;
use crate::subdivision::Subdivision;

const HIGHEST_ORDER: usize = 16;
/// The highest multiplicity that is sought at a special point.
const MOST_DERIVATIVES: i64 = 32;

pub(super) type Bounds = [Interval<Dyadic>; 2];

pub(super) enum Located {
    /// With its multiplicity.
    One(Box<Site>, usize),
    /// With the number of its roots, if that is known.
    Region(Bounds, Option<usize>),
}

struct Taylor<'a, A: Arithmetic> {
    evaluator: Evaluator<'a, A>,
    node: usize,
    at: A,
}

impl<A: Elementary> Taylor<'_, A> {
    fn coefficients(&mut self, z: &Rectangle<A>, order: usize) -> Result<Option<Vec<Rectangle<A>>>> {
        let is_analytic = self.evaluator.run(z, order)?.is_none();
        Ok(is_analytic.then(|| (0..=order).map(|k| self.evaluator.coefficient(self.node, k)).collect()))
    }
}

impl<A: Elementary> Analytic<A> for Taylor<'_, A> {
    /// Taylor's formula with Lagrange's remainder, which holds for each part along a segment. The order rises while
    /// only the remainder is to blame, as it is beside a multiple root.
    fn read(&mut self, segment: &Rectangle<A>) -> Result<Reading> {
        let at = self.at;
        let centre = segment.each_ref().map(|side| A::point(&at.partway(side, 0.5)));
        let (offset, mut order) = (at.complex_sub(segment, &centre), 2);
        let horner = |t: &[Rectangle<A>], last| {
            t.iter().rev().fold(last, |sum, t| at.complex_add(&at.complex_mul(&sum, &offset), t))
        };
        while order <= HIGHEST_ORDER {
            let near = self.coefficients(&centre, order - 1)?;
            let Some(near) = near.filter(|t| !A::may_vanish(&t[0]) && t[0].iter().all(A::is_bounded)) else {
                return Ok(Reading::Lost);
            };
            let Some(mut wide) = self.coefficients(segment, order)? else { break };
            let readings = [Reading::of::<A>(&wide[0]), Reading::of::<A>(&horner(&near, wide.swap_remove(order)))];
            if let Some(found) = readings.into_iter().find(|reading| matches!(reading, Reading::HalfPlane(_))) {
                return Ok(found);
            }
            if A::may_vanish(&horner(&near, A::constant(0.0, 0.0))) {
                break;
            }
            order *= 2;
        }
        Ok(Reading::TooLong)
    }

    fn step(&mut self, point: &Rectangle<A>, _: &Rectangle<A>) -> Result<Option<Rectangle<A>>> {
        let (at, t) = (self.at, self.coefficients(point, 1)?.filter(|t| !A::may_vanish(&t[0])));
        Ok(t.map(|t| at.complex_mul(&t[0], &at.complex_inverse(&t[1]))))
    }

    /// Interval Newton. A difference quotient is a mean of derivatives, and so lies in their rectangle. If the step
    /// maps a region into itself, Brouwer's theorem puts a root there.
    fn enclose(&mut self, point: &Rectangle<A>, cell: &Rectangle<A>) -> Result<Option<[Rectangle<A>; 2]>> {
        let at = self.at;
        let holds = |outer: &Rectangle<A>, inner: &Rectangle<A>| {
            (0..2).all(|v| outer[v].lo <= inner[v].lo && inner[v].hi <= outer[v].hi)
        };
        let Some(value) = self.coefficients(point, 0)? else { return Ok(None) };
        for part in [power_of_two(-10), power_of_two(-30)] {
            let region = [0, 1].map(|v| {
                let spread = at.mul(&A::point(&at.width(&cell[v])), &A::between(-part, part));
                A::meet(at.add(&point[v], &spread), cell[v].clone())
            });
            let Some(t) = self.coefficients(&region, 1)?.filter(|t| !A::may_vanish(&t[1])) else { continue };
            let mut image = at.complex_sub(point, &at.complex_mul(&value[0], &at.complex_inverse(&t[1])));
            let is_sharp = |side: Interval| side.width() <= power_of_two(-46) * side.size().max(1.0);
            if holds(&region, &image) && image.iter().map(A::in_doubles).all(is_sharp) {
                // The conjugate is a root too, and the cell has only one.
                if self.evaluator.is_real() && holds(cell, &[image[0].clone(), A::neg(&image[1])]) {
                    image[1] = A::number(0.0);
                }
                return Ok(Some([region, image]));
            }
        }
        Ok(None)
    }
}

/// The first hazard that subdivision cannot show to lie outside a box, and a point near it.
fn hazard(
    evaluator: &mut Evaluator<Doubles>,
    whole: [Interval; 2],
    budget: &Budget,
) -> Result<Option<(Hazard, [f64; 2])>> {
    let mut cells = Subdivision::depth_first([whole], budget);
    while let Some(cell) = cells.next()? {
        let Some(hazard) = evaluator.run(&cell, 0)? else { continue };
        let (axis, centre) = (usize::from(cell[1].width() > cell[0].width()), cell.each_ref().map(middle));
        if centre[axis] <= cell[axis].lo || centre[axis] >= cell[axis].hi {
            return Ok(Some((hazard, centre)));
        }
        let [mut lower, mut upper] = [cell; 2];
        (lower[axis].hi, upper[axis].lo) = (centre[axis], centre[axis]);
        cells.split([lower, upper]);
    }
    Ok(None)
}

pub(super) struct Search<'a> {
    pub formula: &'a Formula,
    /// Boxes that reach ever less beyond the one asked about, and on which the formula is analytic.
    covers: Vec<[Interval; 2]>,
    scale: f64,
    allowance: usize,
    budget: &'a Budget<'a>,
}

impl<'a> Search<'a> {
    pub fn new(formula: &'a Formula, cell: [Interval; 2], allowance: usize, budget: &'a Budget<'a>) -> Result<Self> {
        let mut evaluator = Evaluator::new(formula, &formula.hazards(), Doubles(budget), budget)?;
        let mut test = |cell| budget.attempt(allowance, || hazard(&mut evaluator, cell, budget));
        let refusal = |(hazard, near): (Hazard, [f64; 2])| {
            let what = match hazard {
                Hazard::Cut => "a branch cut or a branch point",
                Hazard::InnerPole => "a pole under a function, an essential singularity,",
            };
            Error::Argument(format!(
                "the box meets {what} near {}, or is within rounding of it; choose one that keeps clear",
                format_point(&near)
            ))
        };
        let constants = Vec::from_iter(formula.hazards().into_iter().filter(|&x| formula.is_constant[x]));
        require!(
            Evaluator::new(formula, &constants, Doubles(budget), budget)?.run(&cell, 0)?.is_none(),
            "a constant in the text is undefined, or within rounding of a branch cut"
        );
        match test(cell)? {
            Some(found) => found.map_or(Ok(()), |found| Err(refusal(found)))?,
            None => {
                return Err(Error::Undecided(
                    "the box could not be shown to miss every branch cut; try a smaller one".into(),
                ));
            }
        }
        // Roots on the boundary are found from within a larger box, and are placed afterwards.
        let size = cell[0].size().max(cell[1].size());
        let width = cell[0].width().max(cell[1].width()).max(size * power_of_two(-38)).min(power_of_two(1000));
        let (width, mut covers) = (if width > 0.0 { width } else { 1.0 }, Vec::new());
        for margin in [0.00313, 0.00117, 1.3e-5, 1.7e-9, 1.1e-13, 0.0].map(|part| part * width) {
            let cover = cell.map(|side| Interval::new(side.lo - margin, side.hi + margin));
            if cover.iter().all(|side| side.lo < side.hi && side.is_bounded()) && matches!(test(cover)?, Some(None)) {
                covers.push(cover);
            }
        }
        Ok(Self { formula, covers, scale: Doubles::magnitude(&width).min(0.0), allowance, budget })
    }

    /// `None` if no box has a boundary that is shown to be free of roots.
    fn within<A: Elementary>(&self, node: usize, boxes: &[Bounds], at: A) -> Result<Option<Vec<Finding<Long<'a>>>>> {
        let f = &mut Taylor { evaluator: Evaluator::new(self.formula, &[node], at, self.budget)?, node, at };
        let mut contour =
            Contour { f, at, scale: self.scale, allowance: self.allowance / boxes.len().max(1), budget: self.budget };
        let long = |z: &Rectangle<A>| z.each_ref().map(A::lengthened);
        for bounds in boxes {
            let Some(cell) = contour.cell(bounds.each_ref().map(|side| at.shortened(side)))? else { continue };
            let lengthen = |finding| match finding {
                Finding::Simple(pair) => Finding::Simple(pair.each_ref().map(long)),
                Finding::Cluster(bounds, count) => Finding::Cluster(long(&bounds), count),
            };
            contour.allowance = self.allowance;
            return Ok(Some(contour.search(cell)?.into_iter().map(lengthen).collect()));
        }
        Ok(None)
    }

    /// A simple point of a cluster at which as many derivatives vanish exactly as it has roots.
    fn special(&self, parts: [Id; 2], bounds: &Bounds, count: i64, graph: &mut Graph) -> Result<Option<Site>> {
        let budget = self.budget;
        let [xs, ys] = [0, 1].map(|v| guesses(graph, v, &bounds[v], &parts, budget));
        let (xs, ys, mut derivatives) = (xs?, ys?, vec![parts.to_vec()]);
        'points: for pins in xs.iter().flat_map(|&x| ys.iter().map(move |&y| [Some(x), Some(y)])) {
            for k in 0..count as usize {
                if k == derivatives.len() {
                    derivatives.push(graph.derivatives(&derivatives[k - 1], 0, budget)?);
                }
                if graph.at(&derivatives[k], &pins, budget)? != [Id::ZERO; 2] {
                    continue 'points;
                }
            }
            let site = Site::exact(graph, &parts, &pins, bounds.to_vec(), budget)?;
            if site.enclosure.iter().zip(bounds).all(|(own, side)| side.lo < own.lo && own.hi < side.hi) {
                return Ok(Some(site));
            }
        }
        Ok(None)
    }

    /// Every root in the box, and perhaps some just beyond it.
    pub fn roots(&self, node: usize, cell: [Interval; 2], graph: &mut Graph) -> Result<Vec<Located>> {
        let (budget, lengthened) = (self.budget, |cell: &[Interval; 2]| cell.each_ref().map(Doubles::lengthened));
        let (covers, parts) =
            (Vec::from_iter(self.covers.iter().map(lengthened)), self.formula.in_plane(node, graph, budget)?);
        let first = match self.within(node, &covers, Doubles(budget))? {
            None => self.within(node, &covers, Long::new(RUNGS[0], budget))?,
            found => found,
        };
        let Some(first) = first else { return Ok(vec![Located::Region(lengthened(&cell), None)]) };
        let (mut findings, mut found) = (Subdivision::depth_first(first, budget), Vec::new());
        while let Some(finding) = findings.next()? {
            let (bounds, count) = match finding {
                Finding::Simple([region, enclosure]) => {
                    found.push(Located::One(Site::new(parts.to_vec(), region.into(), enclosure.into()).into(), 1));
                    continue;
                }
                Finding::Cluster(bounds, count) => (bounds, count),
            };
            if bounds.iter().zip(cell).any(|(side, wanted)| !Long::in_doubles(side).meets(wanted)) {
                continue;
            }
            if count <= MOST_DERIVATIVES
                && let Some(Some(site)) =
                    budget.attempt(self.allowance / 8, || self.special(parts, &bounds, count, graph))?
            {
                found.push(Located::One(site.into(), count as usize));
                continue;
            }
            // The bounds are exact in more bits, so the findings lie within them.
            let deeper =
                |&bits| budget.unreported(|| self.within(node, std::slice::from_ref(&bounds), Long::new(bits, budget)));
            match RUNGS[..2].get(findings.depth()).map(deeper).transpose()?.flatten() {
                Some(parts) => findings.split(parts),
                None => found.push(Located::Region(bounds, Some(count as usize))),
            }
        }
        Ok(found)
    }
}
