//! A rational curve in space: its implicit equations on a rational surface, and the parameters at which it is singular.
//!
//! The variables are `u`, `v` and `t`. The curve is `c = C(t)/w(t)`, and the surface `S = P(u, v)/W(u, v)`.

use num_bigint::BigInt;

use super::clear::is_clear;
use super::eliminate::{first_subresultant, resultant_in, resultant_in_last};
use super::fibre::Fibre;
use super::gcd::{cofactor, common_factor, square_free_part};
use super::point::{Located, Point};
use super::variety::{Continuum, RealPoints};
use crate::budget::Budget;
use crate::error::Result;
use crate::number::integer;
use crate::number::interval::Interval;
use crate::poly::multi::Multi;

pub(super) const T: usize = 2;

/// `a·d − b·c`.
fn cross([a, b]: [&Multi; 2], [c, d]: [&Multi; 2], budget: &Budget) -> Result<Multi> {
    a.mul(d, budget)?.add_scaled(&(-1).into(), &b.mul(c, budget)?, budget)
}

/// The same linear form in the channels of the curve and in those of the surface.
#[derive(Clone)]
pub(super) struct Channel {
    pub curve: Multi,
    pub surface: Multi,
}

impl Channel {
    /// `a·self + b·other`.
    fn combined(&self, a: &BigInt, b: &BigInt, other: &Self, budget: &Budget) -> Result<Self> {
        let sum = |p, q| Multi::constant(0.into(), 3).add_scaled(a, p, budget)?.add_scaled(b, q, budget);
        Ok(Self { curve: sum(&self.curve, &other.curve)?, surface: sum(&self.surface, &other.surface)? })
    }
}

/// The two shapes, in coordinates of which as many as possible vanish on the curve.
pub(crate) struct Shapes<'a> {
    pub(super) weight: Channel,
    /// The coordinates that vary along the curve, the one of the highest degree first. With the weight, they are
    /// linearly independent there, and have no common root.
    varying: Vec<Channel>,
    /// The others on the surface, unless they vanish there too.
    planes: Vec<Multi>,
    /// In the box, they generate the ideal of `c − S`. If they are fewer than three, no zero is isolated among the
    /// complex ones (Krull).
    pub(super) equations: Vec<Multi>,
    pub(super) cell: Vec<Interval>,
    /// For each of the caller's variables, which of ours it is.
    pub(super) order: [usize; 3],
    budget: &'a Budget<'a>,
}

impl<'a> Shapes<'a> {
    /// From the channels of the two, in either order, with the weights last. `None` if there may be a pole in the box.
    pub fn new([a, b]: &[Vec<Multi>; 2], cell: &[Interval], budget: &'a Budget<'a>) -> Result<Option<Self>> {
        let (curve, surface, order) = if a[0].variables() == 1 { (a, b, [T, 0, 1]) } else { (b, a, [0, 1, T]) };
        let mut cell = cell.to_vec();
        cell.rotate_left(usize::from(order[0] == T));
        if !is_clear(&curve[3..], &cell[T..], budget)? || !is_clear(&surface[3..], &cell[..T], budget)? {
            return Ok(None);
        }
        let lowest = |channels: &[Multi], sources: [Option<usize>; 3]| {
            let common = common_factor(channels, budget)?;
            channels.iter().map(|p| cofactor(p, &common, budget)?.renamed(&sources, budget)).collect::<Result<Vec<_>>>()
        };
        let (curve, surface) = (lowest(curve, [None, None, Some(0)])?, lowest(surface, [Some(0), Some(1), None])?);
        let mut channels =
            Vec::from_iter(curve.into_iter().zip(surface).map(|(curve, surface)| Channel { curve, surface }));
        let weight = channels.pop().expect("a weight");
        channels.sort_by_key(|channel| std::cmp::Reverse(channel.curve.degree()));
        let (mut pivots, mut varying, mut planes) = (vec![weight.clone()], Vec::new(), Vec::new());
        for channel in channels {
            let mut rest = channel.clone();
            while let Some((power, a)) = rest.curve.terms().first()
                && let Some(pivot) = pivots.iter().find(|pivot| pivot.curve.terms()[0].0 == *power)
            {
                rest = rest.combined(&pivot.curve.terms()[0].1, &-a, pivot, budget)?;
            }
            if rest.curve.is_zero() {
                planes.push(rest.surface.primitive(budget)?);
            } else {
                pivots.push(rest);
                varying.push(channel);
            }
        }
        planes.retain(|p| !p.is_zero());
        planes.dedup();
        let difference =
            |x: &Channel| cross([&x.curve, &x.surface], [&weight.curve, &weight.surface], budget)?.primitive(budget);
        let equations: Vec<Multi> =
            varying.iter().map(difference).chain(planes.iter().cloned().map(Ok)).collect::<Result<_>>()?;
        budget.keep(3 * equations.iter().map(Multi::bytes).sum::<usize>())?;
        Ok(Some(Self { weight, varying, planes, equations, cell, order, budget }))
    }

    pub fn is_point(&self) -> bool {
        self.varying.is_empty()
    }

    pub(super) fn is_plane_curve(&self) -> bool {
        self.varying.len() < 3
    }

    /// In the caller's variables, and with the hull inside the box.
    pub(super) fn arranged(&self, RealPoints { isolated, continuum }: RealPoints) -> RealPoints {
        let moved = |Continuum { hull, witness }| Continuum {
            hull: self.order.map(|v| hull[v].meet(self.cell[v])).to_vec(),
            witness: witness.selected(&self.order),
        };
        let isolated = isolated.iter().map(|point| point.selected(&self.order)).collect();
        RealPoints { isolated, continuum: continuum.map(moved) }
    }

    /// `x·w − C` for two coordinates, which take the places of `u` and `v`.
    fn levels(&self, first: &Channel, second: &Channel) -> Result<[Multi; 2]> {
        let level = |v: usize, x: &Channel| {
            let scaled = Multi::difference(v, &0.into(), 3).mul(&self.weight.curve, self.budget)?;
            scaled.add_scaled(&(-1).into(), &x.curve, self.budget)
        };
        Ok([level(0, first)?, level(1, second)?])
    }

    /// A polynomial in two coordinates on the surface, times `W` to a degree that is at least its own.
    fn on_surface(&self, p: &Multi, degree: usize, first: &Channel, second: &Channel) -> Result<Multi> {
        let (budget, zero) = (self.budget, Multi::constant(0.into(), 3));
        let (mut powers, mut memory) = (vec![Multi::constant(1.into(), 3)], budget.charge(0)?);
        for k in 0..degree {
            powers.push(powers[k].mul(&self.weight.surface, budget)?);
            memory.absorb(budget.charge(4 * powers[k + 1].bytes())?);
        }
        // Horner's rule in both coordinates.
        let mut sum = zero.clone();
        for (i, row) in p.rows(0, budget)?.iter().enumerate().rev() {
            let mut inner = zero.clone();
            for (j, a) in row.coefficients().iter().enumerate().rev() {
                inner = inner.mul(&second.surface, budget)?.add_scaled(a, &powers[degree - i - j], budget)?;
            }
            sum = sum.mul(&first.surface, budget)?.add_scaled(&1.into(), &inner, budget)?;
        }
        Ok(sum)
    }

    /// The equation of the curve's image under two coordinates, on the surface; zero if they share a root with `w`.
    fn cylinder(&self, first: &Channel, second: &Channel) -> Result<Multi> {
        let image = resultant_in_last(&self.levels(first, second)?, self.budget)?;
        let image = if image.is_zero() { image } else { square_free_part(&image, self.budget)? };
        self.on_surface(&image, image.degree(), first, second)?.primitive(self.budget)
    }

    /// For a plane curve, `D·t − N`, with `D` and `N` in `u` and `v`. Where the eliminants vanish and `D` does not, its
    /// root is the one `t` with `c(t) = S`: the first subresultant is the gcd there, and no root is infinite.
    pub(super) fn inversion(&self) -> Result<Option<Multi>> {
        let (budget, [x, y]) = match &self.varying[..] {
            [_] => return Ok(Some(self.equations[0].clone()).filter(|p| p.degree_in(T) == 1)),
            [x, y] => (self.budget, [x, y]),
            _ => return Ok(None),
        };
        let parts = first_subresultant(&self.levels(x, y)?, budget)?;
        let part = |k: usize| self.on_surface(&parts[k], parts[0].degree().max(parts[1].degree()), x, y);
        part(1)?.mul(&Multi::difference(T, &0.into(), 3), budget)?.add_scaled(&1.into(), &part(0)?, budget).map(Some)
    }

    /// Polynomials in `u` and `v`, none of them zero, that all vanish off the poles just where `S = c(t)` for some
    /// complex or infinite `t`. Each is made when it is asked for. For a curve that is no point.
    ///
    /// In space they are the cylinders over `x` and `y + λz`, for more values of `λ` than the curve's degree. Two of
    /// these then meet the same root of `C₁ − x·w`, which gives `y` and `z` too.
    pub(super) fn eliminants(&self) -> impl Iterator<Item = Result<Multi>> {
        let (pairs, more) = match &self.varying[..] {
            [x, y] => (vec![[x, y]], 0),
            [x, y, z] => (vec![[y, z], [x, z]], x.curve.degree().max(self.weight.curve.degree()) + 1),
            _ => (Vec::new(), 0),
        };
        let slanted = |k: usize| {
            self.cylinder(
                &self.varying[0],
                &self.varying[1].combined(&1.into(), &k.into(), &self.varying[2], self.budget)?,
            )
        };
        let upright = pairs.into_iter().map(|[x, y]| self.cylinder(x, y));
        // A value of `λ` is lost for each common root of `C₁` and `w` at most, and the count goes down with those.
        let all = self.planes.iter().cloned().map(Ok).chain(upright).chain((0..more).map(slanted));
        all.filter(|p| !p.as_ref().is_ok_and(Multi::is_zero))
    }

    /// Whether `g` is seen to be a line with a constant `u` or `v` on which all the eliminants vanish. There they have
    /// one variable, and cost little.
    pub(super) fn has_line(&self, g: &Multi) -> Result<bool> {
        let Some(v) = (0..T).find(|&v| g.degree() == 1 && g.degree_in(1 - v) == 0) else { return Ok(false) };
        let (budget, slope) = (self.budget, -&g.terms()[0].1);
        let (offset, channels) = (g.at(v, &0.into(), budget)?, self.varying.iter().chain([&self.weight]));
        let degree = channels.map(|x| x.surface.degree_in(v)).max().expect("a weight");
        let restricted = |x: &Channel| {
            let scale = integer::pow(&slope, (degree - x.surface.degree_in(v)) as u64, budget)?;
            let surface = x.surface.substitute(v, &offset, &slope, budget)?.mul(&Multi::constant(scale, 3), budget)?;
            Ok(Channel { curve: x.curve.clone(), surface })
        };
        let line = Self {
            weight: restricted(&self.weight)?,
            varying: self.varying.iter().map(restricted).collect::<Result<_>>()?,
            planes: self.planes.iter().map(|p| p.substitute(v, &offset, &slope, budget)).collect::<Result<_>>()?,
            equations: Vec::new(),
            cell: Vec::new(),
            ..*self
        };
        Ok(line.eliminants().next().transpose()?.is_none())
    }

    /// The derivative of each coordinate of one shape, times the square of its weight.
    fn velocity(&self, v: usize) -> Result<Vec<Multi>> {
        let part = |x: &Channel| if v == T { x.curve.clone() } else { x.surface.clone() };
        let (w, budget) = (part(&self.weight), self.budget);
        let all = self.varying.iter().map(part).chain(self.planes.iter().filter(|_| v != T).cloned());
        all.map(|x| cross([&x.derivative(v, budget)?, &w.derivative(v, budget)?], [&x, &w], budget)).collect()
    }

    /// It vanishes where the curve stands still.
    pub(super) fn cusps(&self) -> Result<Multi> {
        common_factor(&self.velocity(T)?, self.budget)
    }

    /// They all vanish where the surface is singular.
    pub(super) fn normal(&self) -> Result<Vec<Multi>> {
        let (a, b) = (self.velocity(0)?, self.velocity(1)?);
        let pairs = (0..a.len()).flat_map(|i| (0..i).map(move |j| (i, j)));
        pairs.map(|(i, j)| cross([&a[i], &a[j]], [&b[i], &b[j]], self.budget)).collect()
    }

    pub(super) fn nodes(&self) -> Result<Nodes> {
        let (budget, w) = (self.budget, &self.weight.curve);
        let at_s = |p: &Multi| p.renamed(&[Some(T), None, None], budget);
        let difference = |x: &Channel| cross([&x.curve, &at_s(&x.curve)?], [w, &at_s(w)?], budget);
        let differences: Vec<Multi> = self.varying.iter().map(difference).collect::<Result<_>>()?;
        let repeats = common_factor(&differences, budget)?;
        let rest: Vec<Multi> = differences.iter().map(|p| cofactor(p, &repeats, budget)).collect::<Result<_>>()?;
        let mut resultants = Vec::new();
        if rest.iter().any(|p| p.degree() == 0) {
            resultants.push(Multi::constant(1.into(), 3));
        } else {
            for (i, j) in (0..rest.len()).flat_map(|i| (0..i).map(move |j| (i, j))) {
                resultants.push(resultant_in(0, &rest[i], &rest[j], budget)?);
            }
        }
        Ok(Nodes { parameters: common_factor(&resultants, budget)?, repeats, rest })
    }
}

/// The pairs with `c(s) = c(t)`, where `s` has the place of `u`. They are a curve, which is the diagonal unless `c`
/// covers its image more than once, and finitely many others: the nodes.
pub(super) struct Nodes {
    /// It vanishes at the `t` of each node. It is zero if the resultants tell nothing.
    pub parameters: Multi,
    repeats: Multi,
    rest: Vec<Multi>,
}

impl Nodes {
    /// False if the point's `t` is that of no node, even with a complex or infinite `s`.
    pub fn may_hold(&self, point: &mut Point, budget: &Budget) -> Result<bool> {
        if point.sign(&self.parameters, budget)?.is_ne() {
            return Ok(false);
        }
        let leading = |p: &Multi| Ok(p.coefficients_in(0, budget)?.pop().expect("a coefficient"));
        if point.are_zero(&self.rest.iter().map(leading).collect::<Result<Vec<_>>>()?, budget)? {
            return Ok(true);
        }
        let flat = |p: &Multi| p.renamed(&[Some(T), Some(0)], budget);
        let mut system: Vec<Multi> = self.rest.iter().map(flat).collect::<Result<_>>()?;
        let mut fibre = Fibre::over(point.selected(&[T]), budget)?;
        let Some(count) = fibre.count(&system)? else { return Ok(true) };
        system.push(flat(&(1..count).try_fold(self.repeats.clone(), |p, _| p.mul(&self.repeats, budget))?)?);
        Ok(fibre.count(&system)? != Some(count))
    }
}
