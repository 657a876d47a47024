//! Where a rational curve `c(t)` meets a rational surface `S(u, v)`, even along arcs, without Groebner bases in space.
//!
//! The curve's implicit equations on the surface are polynomials in `u` and `v`. Their common factor is the *shadow*.
//! Along any complex curve of zeros `u` or `v` varies, so it lies over the shadow. A zero off the shadow is therefore
//! isolated, and lies over one of the finitely many common zeros of the cofactors.
//!
//! **Theorem.** A zero `(u, v, t)` over the shadow is on a complex curve of zeros, unless `t` is that of a
//! [node](Nodes). For along a branch of the shadow through `(u, v)`, either `S` is constant, and `t` can stay; or it is
//! `c(s)`, where `s` has a limit with `c(s) = c(t)`. If that pair is no node, `t` can follow `s`.
//!
//! **Theorem.** Inside the box, a real zero on a complex curve is on a real arc, unless `S` is singular there, and the
//! shadow or `c` is too. For where `S` is regular, two equations give `u` and `v` as real analytic functions of `t`,
//! and that graph is the curve. Where the other two are, `t` is such a function on the shadow.

use super::arcs::{Arcs, on_facets};
use super::clear::{is_clear, is_clear_along, suspects};
use super::eliminate::resultant_in;
use super::fibre::Fibre;
use super::gcd::{cofactor, common_factor, gcd, square_free_part, without_factors_of};
use super::minors::{gradient, maximal_minors};
use super::parametrised::{Nodes, Shapes, T};
use super::plane::uncounted_families;
use super::point::{Located, Point, roots_of};
use super::variety::{RealPoints, inside, keep_if, on_facet};
use super::{real_zeros, tangents};
use crate::budget::Budget;
use crate::error::Result;
use crate::number::interval::Interval;
use crate::number::ladder::FIRST_BITS;
use crate::poly::multi::Multi;

pub(crate) struct Contact<'a> {
    shapes: &'a Shapes<'a>,
    equations: &'a [Multi],
    cell: &'a [Interval],
    /// Square-free. `None` if it misses the box.
    shadow: Option<Multi>,
    /// They have no common factor, and vanish at every zero off the shadow.
    rest: Vec<Multi>,
    budget: &'a Budget<'a>,
}

impl<'a> Contact<'a> {
    /// For a curve that is no point. `None` if the whole surface lies on it.
    pub fn new(shapes: &'a Shapes<'a>, budget: &'a Budget<'a>) -> Result<Option<Self>> {
        let Shapes { equations, cell, .. } = shapes;
        let (mut common, mut rest) = (Multi::constant(0.into(), 3), Vec::new());
        let shadow_of = |common| without_factors_of(square_free_part(&common, budget)?, &shapes.weight.surface, budget);
        for p in shapes.eliminants() {
            let p = p?;
            if rest.len() < 3 || p.divide(&common, budget)?.is_none() {
                budget.keep(2 * p.bytes())?;
                common = gcd(&common, &p, budget)?;
                rest.push(p);
                // The others could only take factors from the shadow.
                if rest.len() >= 3 {
                    let shadow = shadow_of(common.clone())?;
                    if shapes.has_line(&shadow)? || is_clear(&[shadow], cell, budget)? {
                        break;
                    }
                }
            }
        }
        if rest.is_empty() {
            return Ok(None);
        }
        let stripped = |p: &Multi| without_factors_of(cofactor(p, &common, budget)?, &common, budget);
        let (rest, shadow) = (rest.iter().map(stripped).collect::<Result<_>>()?, shadow_of(common)?);
        let shadow = (!is_clear(std::slice::from_ref(&shadow), cell, budget)?).then_some(shadow);
        Ok(Some(Self { shapes, equations, cell, shadow, rest, budget }))
    }

    /// Boxes that do not meet, and hold all zeros off the shadow. `None` if there is no shadow to keep away from, or
    /// the surface is unbounded.
    pub fn columns(&self, halvings: usize) -> Result<Option<Vec<Vec<Interval>>>> {
        if self.shadow.is_none() || !self.cell[..T].iter().all(|side| side.is_bounded()) {
            return Ok(None);
        }
        let floors = suspects(&self.flat(&self.rest)?, &self.cell[..T], halvings, self.budget)?;
        let column =
            |floor: &Vec<Interval>| self.shapes.order.map(|v| if v == T { self.cell[T] } else { floor[v] }).to_vec();
        Ok(Some(floors.iter().map(column).collect()))
    }

    fn flat(&self, polynomials: &[Multi]) -> Result<Vec<Multi>> {
        polynomials.iter().filter(|p| !p.is_zero()).map(|p| p.renamed(&[Some(0), Some(1)], self.budget)).collect()
    }

    /// The zeros in the box over the wanted common zeros of polynomials in `u` and `v` without a common factor. Each
    /// has the multiplicity of the zero under it, if the polynomials are two. An [inversion](Shapes::inversion) may be
    /// given if the eliminants vanish at those.
    fn over(
        &self,
        floor: &[Multi],
        inversion: Option<Multi>,
        mut is_wanted: impl FnMut(&mut Point) -> Result<bool>,
    ) -> Result<Vec<Point>> {
        let (budget, floor, mut found) = (self.budget, self.flat(floor)?, Vec::new());
        if is_clear(&floor, &self.cell[..T], budget)? {
            return Ok(found);
        }
        let is_plain = floor.iter().all(|p| p.degree() > 1);
        let below = match is_plain.then(|| uncounted_families(&floor, budget)).transpose()?.flatten() {
            Some(all) => all.into_iter().map(|all| Point::all_of(all, budget)).collect::<Result<Vec<_>>>()?.concat(),
            None => real_zeros(floor, 2, budget)?.expect("they have no common factor"),
        };
        let slope = self.flat(inversion.as_ref().map(|p| p.derivative(T, budget)).transpose()?.as_slice())?;
        for mut point in inside(below, &self.cell[..T], budget)? {
            let near = point.enclose(FIRST_BITS, budget)?;
            let column = [near[0].interval(), near[1].interval(), self.cell[T]];
            if !is_clear_along(self.equations, &column, T, budget)? && is_wanted(&mut point)? {
                let multiplicity = point.multiplicity;
                let is_inverted =
                    slope.iter().try_fold(false, |_, p| Ok(point.sign_by(p, FIRST_BITS, budget)?.is_some()))?;
                let system = if is_inverted { inversion.as_slice() } else { self.equations };
                let above = Fibre::over(point, budget)?.points(system, &self.shapes.weight.surface)?;
                for mut point in inside(above, self.cell, budget)? {
                    point.multiplicity = multiplicity;
                    found.push(point);
                }
            }
        }
        Ok(found)
    }

    /// The zeros off the shadow and outside some [columns](Self::columns), with their multiplicities. `None` if the
    /// Jacobian has the rank 1 at one of them, and the curve is singular there or lies in no plane.
    ///
    /// Away from its nodes and cusps, the two implicit equations of a plane curve generate its ideal, and `t` is an
    /// analytic function on it. So the multiplicity is theirs.
    pub fn off_shadow(&self, columns: &[Vec<Interval>]) -> Result<Option<Vec<Point>>> {
        let (budget, shadow) = (self.budget, self.flat(self.shadow.as_slice())?);
        let first = usize::from(self.shapes.order[0] == T);
        let is_wanted = |point: &mut Point| {
            for column in columns {
                if point.place(&column[first..first + 2], budget)?.is_some() {
                    return Ok(false);
                }
            }
            Ok(shadow.is_empty() || !point.are_zero(&shadow, budget)?)
        };
        let mut found = self.over(&self.rest, self.shapes.inversion()?, is_wanted)?;
        let is_plane = self.shapes.is_plane_curve() && !found.is_empty();
        let singular = if is_plane { Some((self.shapes.nodes()?, self.shapes.cusps()?)) } else { None };
        for point in &mut found {
            if let Some((nodes, cusps)) = &singular
                && point.sign(cusps, budget)?.is_ne()
                && !nodes.may_hold(point, budget)?
            {
                continue;
            }
            let Some(multiplicity) = self.multiplicity(point)? else { return Ok(None) };
            point.multiplicity = multiplicity;
        }
        Ok(Some(self.shapes.arranged(RealPoints { isolated: found, continuum: None }).isolated))
    }

    /// For a zero that is isolated among the complex ones. Where two equations define a smooth curve, it is the order
    /// to which the third vanishes on that. A derivative along the curve is a determinant of gradients.
    fn multiplicity(&self, point: &mut Point) -> Result<Option<usize>> {
        let budget = self.budget;
        let Some(pair) = regular_pair(self.equations, point, budget)? else { return Ok(None) };
        let mut rows: Vec<_> = pair.iter().map(|&k| gradient(&self.equations[k], budget)).collect::<Result<_>>()?;
        let (mut derivative, mut order) = (self.equations[3 - pair[0] - pair[1]].clone(), 1);
        loop {
            rows.truncate(2);
            rows.push(gradient(&derivative, budget)?);
            derivative = maximal_minors(&rows, budget)?.pop_first().expect("the order is finite").1;
            if point.sign(&derivative, budget)?.is_ne() {
                return Ok(Some(order));
            }
            order += 1;
        }
    }

    /// Polynomials in `u` and `v` that vanish wherever a zero has a root of `p` as its `t`, if that can be in the box.
    fn at_roots(&self, p: &Multi) -> Result<Option<Vec<Multi>>> {
        let budget = self.budget;
        if roots_of(p.to_dense(budget)?, self.cell[T], budget)?.is_empty() {
            return Ok(None);
        }
        // A root at which `w` vanishes is outside the box, and could make a resultant zero.
        let p = without_factors_of(square_free_part(p, budget)?, &self.shapes.weight.curve, budget)?;
        let level = |e: &Multi| if e.degree_in(T) == 0 { Ok(e.clone()) } else { resultant_in(T, e, &p, budget) };
        self.equations.iter().map(level).collect::<Result<_>>().map(Some)
    }

    /// Distinct zeros over the shadow and strictly inside the box, among which are all such that are isolated.
    ///
    /// A factor that is common to one of these systems is a part of the shadow with a constant `t`, or is without
    /// zeros. A point of it can be isolated only where the shadow is singular.
    fn inner_candidates(&self, shadow: &Multi, nodes: Option<&Nodes>) -> Result<Vec<Point>> {
        let (budget, normal) = (self.budget, self.shapes.normal()?);
        let mut systems = Vec::new();
        if !is_clear(&self.flat(&normal)?, &self.cell[..T], budget)? {
            systems.push([gradient(shadow, budget)?, normal.clone()].concat());
            systems.extend(self.at_roots(&self.shapes.cusps()?)?.map(|system| [system, normal].concat()));
        }
        systems.extend(nodes.map(|nodes| self.at_roots(&nodes.parameters)).transpose()?.flatten());
        let (mut found, mut earlier) = (Vec::new(), Vec::<Vec<Multi>>::new());
        for mut system in systems {
            system.retain(|p| !p.is_zero());
            system.insert(0, shadow.clone());
            system[0] = cofactor(shadow, &common_factor(&system, budget)?, budget)?;
            let is_new = |point: &mut Point| {
                earlier.iter().try_fold(true, |is_new, other| Ok(is_new && !point.are_zero(other, budget)?))
            };
            found.extend(self.over(&system, None, is_new)?);
            earlier.push(self.flat(&system)?);
        }
        keep_if(found, |point| point.is_interior(self.cell, budget))
    }

    /// The zeros over the shadow. `None` if one at a node is isolated and not simple.
    pub fn over_shadow(&self) -> Result<Option<RealPoints>> {
        let (budget, cell, one) = (self.budget, self.cell, Multi::constant(1.into(), 3));
        let Some(shadow) = &self.shadow else { return Ok(Some(RealPoints::default())) };
        let nodes = (self.equations.len() == 3).then(|| self.shapes.nodes()).transpose()?;
        if nodes.as_ref().is_some_and(|nodes| nodes.parameters.is_zero()) {
            return Ok(None);
        }
        let system = Vec::from_iter(self.equations.iter().chain(nodes.as_ref().map(|_| shadow)).cloned());
        let (mut found, arcs) = if let Some(v) = (0..3).find(|&v| cell[v].lo == cell[v].hi) {
            (on_facet(&system, &one, cell, (v, cell[v].lo), budget)?.expect("it is a plane"), None)
        } else {
            let mut isolated = self.inner_candidates(shadow, nodes.as_ref())?;
            isolated.extend(on_facets(&system, cell, budget)?.isolated);
            let Some(arcs) = Arcs::new(&system, shadow, cell, isolated.clone(), budget)? else { return Ok(None) };
            (RealPoints { isolated, continuum: arcs.continuum()? }, Some(arcs))
        };
        let arcs = arcs.filter(|_| found.continuum.is_some());
        for mut point in std::mem::take(&mut found.isolated) {
            let is_node = nodes.as_ref().map_or(Ok(false), |nodes| nodes.may_hold(&mut point, budget))?;
            let is_simple = is_node && self.is_simple(&mut point)?;
            if !is_simple && let Some(arcs) = &arcs {
                let quick = if is_node { None } else { by_tangent(&system, &mut point, cell, budget)? };
                if !quick.map_or_else(|| arcs.is_isolated(&point), Ok)? {
                    continue;
                }
            }
            if is_node && !is_simple {
                return Ok(None);
            }
            point.multiplicity = is_simple.into();
            found.isolated.push(point);
        }
        Ok(Some(self.shapes.arranged(found)))
    }

    fn is_simple(&self, point: &mut Point) -> Result<bool> {
        let rows: Vec<_> = self.equations.iter().map(|p| gradient(p, self.budget)).collect::<Result<_>>()?;
        Ok(!point.are_zero(&Vec::from_iter(maximal_minors(&rows, self.budget)?.into_values()), self.budget)?)
    }
}

/// Two equations whose gradients are seen to be independent at a point. Later ones are preferred.
fn regular_pair(equations: &[Multi], point: &mut Point, budget: &Budget) -> Result<Option<[usize; 2]>> {
    for (i, j) in (0..equations.len()).rev().flat_map(|i| (0..i).rev().map(move |j| (i, j))) {
        let rows = [gradient(&equations[i], budget)?, gradient(&equations[j], budget)?];
        for minor in maximal_minors(&rows, budget)?.values() {
            if point.sign_by(minor, 2 * FIRST_BITS, budget)?.is_some() {
                return Ok(Some([i, j]));
            }
        }
    }
    Ok(None)
}

/// Whether a point on a complex curve of zeros is isolated in the box, if derivatives tell. Beside the point, that
/// curve is the whole zero set of any two equations that are regular there.
fn by_tangent(equations: &[Multi], point: &mut Point, cell: &[Interval], budget: &Budget) -> Result<Option<bool>> {
    let Some([i, j]) = regular_pair(equations, point, budget)? else { return Ok(None) };
    let rows = [gradient(&equations[i], budget)?, gradient(&equations[j], budget)?];
    tangents::is_isolated(point, &maximal_minors(&rows, budget)?, cell, budget)
}
