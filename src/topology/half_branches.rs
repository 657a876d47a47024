//! The half-branches of a plane curve at a point, from topological degrees.
//!
//! At an isolated critical point of `f` on its curve there are `2(1 − deg ∇f)` of them (Khimshiashvili). If `g`
//! vanishes there but on none of them, those with `g > 0` outnumber the others by `2·deg(f, J)`, where `J` is the
//! Jacobian determinant of `f` and `g`.

use crate::algebra::gcd::{cofactor, gcd, square_free_part};
use crate::algebra::minors::{gradient, maximal_minors};
use crate::algebra::point::{Located, Point};
use crate::algebra::real_zeros;
use crate::algebra::variety::keep_if;
use crate::budget::Budget;
use crate::degree::Work;
use crate::error::{Result, require};
use crate::function::{Body, Bounds, Function};
use crate::number::interval::Interval;
use crate::poly::multi::Multi;
use crate::solve::system::piece::Piece;
use crate::solve::system::zero::Zero;

/// The half-branches of a curve at a point.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct HalfBranches {
    /// All of them: 2 at a smooth point, 4 at a node, 0 at an isolated point or off the curve.
    pub total: usize,
    /// Those on which the second function is positive beside the point.
    pub positive: usize,
    /// Those on which it is negative. On the rest it vanishes.
    pub negative: usize,
}

/// A function in the box, as its numerator and its denominator.
fn polynomial(f: &Function, name: &str, bounds: Bounds, budget: &Budget) -> Result<[Multi; 2]> {
    require!(
        f.names.len() == 2 && f.components() == 1,
        "{name} must have two variables and one component, but is {}",
        f.shape()
    );
    require!(f.is_algebraic(), "half-branches are counted for polynomials and splines, and {name} is neither");
    let (cell, mut spans) = (f.resolve(bounds)?, Vec::new());
    if let Body::Spline(spline) = &*f.body {
        spans = spline.axes.iter().zip(&cell).flat_map(|(axis, &side)| axis.spans_touching(side)).collect();
        require!(spans.len() == 2, "the box meets a knot of {name}, where that is no polynomial");
    }
    let piece = Piece::new(&f.body, spans, cell);
    let system = piece.exact(budget)?;
    Ok([system.equations[0].clone(), system.weight.clone()])
}

fn singular_point(f: &Multi, cell: &[Interval], budget: &Budget) -> Result<Point> {
    let all = real_zeros([vec![f.clone()], gradient(f, budget)?].concat(), 2, budget)?;
    let mut inside = keep_if(all.expect("a square-free curve"), |point| Ok(point.place(cell, budget)?.is_some()))?;
    require!(inside.len() == 1, "the box must be a point or hold one singular point, but it holds {}", inside.len());
    Ok(inside.remove(0))
}

impl Work<'_> {
    /// The degree of a plane map around a point. A common factor does not vanish there, and in the plane its sign
    /// changes no degree.
    fn degree_at(&mut self, map: &[Multi], zero: &mut Zero) -> Result<i32> {
        let (budget, common) = (self.budget, gcd(&map[0], &map[1], self.budget)?);
        let map = [cofactor(&map[0], &common, budget)?, cofactor(&map[1], &common, budget)?];
        if zero.are_zero(&map, budget)? { self.magnified(&map, zero) } else { Ok(0) }
    }

    fn branches_at(&mut self, f: &Multi, zero: &mut Zero) -> Result<i32> {
        let budget = self.budget;
        Ok(if zero.sign(f, budget)?.is_eq() { 2 * (1 - self.degree_at(&gradient(f, budget)?, zero)?) } else { 0 })
    }

    pub(crate) fn half_branches(&mut self, f: &Function, g: Option<&Function>, bounds: Bounds) -> Result<HalfBranches> {
        let (budget, [whole, weight], cell) =
            (self.budget, polynomial(f, "f", bounds, self.budget)?, f.resolve(bounds)?);
        require!(!whole.is_zero(), "f vanishes everywhere, so it has no curve");
        let (lo, hi): (Vec<f64>, Vec<f64>) = cell.iter().map(|side| (side.lo, side.hi)).unzip();
        let g = g.map(|g| polynomial(g, "g", Bounds::new(&lo, &hi), budget)).transpose()?;
        let f = square_free_part(&whole, budget)?;
        let point = match lo == hi {
            true => Point::rational(&[lo[0].into(), lo[1].into()], 0, budget)?,
            false => singular_point(&f, &cell, budget)?,
        };
        let zero = &mut Zero::exact(point, budget)?;
        for weight in [Some(&weight), g.as_ref().map(|g| &g[1])].into_iter().flatten() {
            require!(zero.sign(weight, budget)?.is_ne(), "the point is a pole of a rational Bezier");
        }
        let g = g.map(|[g, weight]| g.mul(&weight, budget)).transpose()?;
        let total = self.branches_at(&f, zero)?;
        let (signed, excess) = match g.map(|g| zero.sign(&g, budget).map(|sign| (g, sign))).transpose()? {
            None => (0, 0),
            Some((_, sign)) if sign.is_ne() => (total, total * sign as i32),
            Some((g, _)) => {
                let off = cofactor(&f, &gcd(&f, &g, budget)?, budget)?;
                let signed = if off.degree() == f.degree() { total } else { self.branches_at(&off, zero)? };
                let jacobian = maximal_minors(&[gradient(&off, budget)?, gradient(&g, budget)?], budget)?.pop_first();
                match jacobian.filter(|_| signed > 0) {
                    Some((_, jacobian)) => (signed, 2 * self.degree_at(&[off, jacobian], zero)?),
                    None => (0, 0),
                }
            }
        };
        let [positive, negative] = [excess, -excess].map(|excess| (signed + excess) as usize / 2);
        Ok(HalfBranches { total: total as usize, positive, negative })
    }
}
