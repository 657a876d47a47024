//! One cell of a surface in doubles, enclosed with its derivatives by its Taylor expansion at the centre of each box.

use smallvec::SmallVec;

use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::number::ball::Ball;
use crate::number::dyadic::Dyadic;
use crate::number::interval::Interval;
use crate::number::scaled::Scaled;
use crate::number::{UNIT_ROUNDOFF, power_of_two};
use crate::poly::multi::Multi;

const MOST_DEGREE: usize = 40;
/// Coordinates and widths of cells within so many binary orders of 1 keep every product here in range.
const WIDEST_SCALE: i64 = 150;
/// Far above what underflow loses, and what [`Ball::from_integer`] does.
const FLOOR: f64 = power_of_two(-600);

/// A box in space, or of vectors.
pub(super) type Space = [Interval; 3];
/// Three coordinates times the weight, and the weight.
type Block = [f64; 4];
type Line = SmallVec<[f64; 8]>;

/// A surface on a box. What is not known is unbounded.
#[derive(Clone, Copy, Debug)]
pub(super) struct Local {
    pub range: Space,
    /// At the centre of the box.
    pub value: Space,
    pub slopes: [Space; 2],
    /// Each point is these times the offsets of its parameters from the centre, plus a point of the rest.
    pub tangents: [[f64; 3]; 2],
    pub rest: Space,
}

impl Local {
    pub fn within(range: Space) -> Self {
        Self { range, value: range, slopes: [[Interval::EVERYTHING; 3]; 2], tangents: [[0.0; 3]; 2], rest: range }
    }

    pub fn is_bounded(&self) -> bool {
        self.slopes.as_flattened().iter().all(|slope| slope.is_bounded())
    }
}

/// The surface is `origin + q/w`, with polynomials in the variables `(x − centre)·scale`, which are at most about 1.
pub(super) struct Patch {
    counts: [usize; 2],
    centre: [f64; 2],
    scale: [f64; 2],
    origin: [f64; 3],
    /// The first variable runs fastest.
    long: Vec<[Ball; 4]>,
    short: Vec<Block>,
    /// Otherwise `w` is exactly 1.
    is_rational: bool,
}

/// The same about the centre of a box, with the point there as its origin.
struct Expansion<'a> {
    patch: &'a Patch,
    terms: SmallVec<[Block; 16]>,
    radii: [f64; 2],
    origin: Space,
    /// Of a value; a derivative has `2d` times as much, for the degree `d` in its variable.
    errors: Block,
}

fn around(value: f64, error: f64) -> Interval {
    let (lo, hi) = ((value - error).next_down(), (value + error).next_up());
    if lo <= hi { Interval::new(lo, hi) } else { Interval::EVERYTHING }
}

/// Replaces a variable `t` by `t + x`, by repeated synthetic division. `step` adds `x` times its second term to its
/// first.
fn shift<T>(terms: &mut [T], counts: [usize; 2], axis: usize, mut step: impl FnMut(&mut T, &T)) {
    let (along, across) = if axis == 0 { (1, counts[0]) } else { (counts[0], 1) };
    for pass in 1..counts[axis] {
        for i in (pass..counts[axis]).rev() {
            for upper in (0..counts[1 - axis]).map(|j| i * along + j * across) {
                let (below, rest) = terms.split_at_mut(upper);
                step(&mut below[upper - along], &rest[0]);
            }
        }
    }
}

impl Patch {
    /// From the exact coordinates times the weight, and the weight. The memory stays charged.
    pub fn new(channels: &[Multi], cell: [Interval; 2], budget: &Budget) -> Result<Self> {
        let counts = [0, 1].map(|v| 1 + channels.iter().map(|p| p.degree_in(v)).max().unwrap_or(0));
        if counts.iter().any(|&count| count > MOST_DEGREE + 1) {
            return Err(Error::Limit(format!("a surface has a degree above the limit of {MOST_DEGREE}")));
        }
        let beyond = || Error::Limit(format!("a size of a surface is beyond the limit of 2^±{WIDEST_SCALE}"));
        let (length, centre) = (counts[0] * counts[1], cell.map(|side| side.lo.midpoint(side.hi)));
        let orders = cell.map(|side| Dyadic::from(side.radius()).top());
        if orders.iter().any(|order| order.abs() > WIDEST_SCALE) {
            return Err(beyond());
        }
        budget.keep(200 + length * (size_of::<[Ball; 4]>() + size_of::<Block>()))?;
        let mut exact = Vec::new();
        for p in channels {
            let (mut terms, mut outcome) = (vec![Dyadic::default(); length], Ok(()));
            for (power, a) in p.terms() {
                terms[power.factors().map(|(v, e)| e as usize * [1, counts[0]][v]).sum::<usize>()] = a.clone().into();
            }
            for (v, x) in centre.map(Dyadic::from).iter().enumerate() {
                shift(&mut terms, counts, v, |sum, term| {
                    if outcome.is_ok() {
                        outcome = term.mul(x, budget).map(|product| *sum = &*sum + &product);
                    }
                });
            }
            outcome?;
            let order = |k: usize| orders[0] * (k % counts[0]) as i64 + orders[1] * (k / counts[0]) as i64;
            exact.push(Vec::from_iter(terms.into_iter().enumerate().map(|(k, a)| a.shifted(order(k)))));
        }
        let weight = exact.pop().expect("a weight");
        let top = weight.iter().filter(|a| !a.is_zero()).map(Dyadic::top).max().expect("it is not zero");
        let size = |a: &Dyadic| Scaled::from(a).shifted(-top).to_f64();
        let origin =
            [0, 1, 2].map(|c| Some(size(&exact[c][0]) / size(&weight[0])).filter(|x| x.is_finite()).unwrap_or(0.0));
        let (ball, is_rational) =
            (|a: &Dyadic| Ball::from_integer(&a.mantissa, a.exponent - top), channels[3].degree() > 0);
        let mut long = Vec::from_iter(weight.iter().map(|w| [ball(w); 4]));
        for (c, terms) in exact.iter().enumerate() {
            for ((a, w), block) in terms.iter().zip(&weight).zip(&mut long) {
                let moved = a - &w.mul(&origin[c].into(), budget)?;
                if size(&moved).abs().max(origin[c].abs()) > power_of_two(WIDEST_SCALE) {
                    return Err(beyond());
                }
                block[c] = if is_rational { ball(&moved) } else { ball(&moved) * ball(&weight[0]).reciprocal() };
            }
        }
        if !is_rational {
            long[0][3] = 1.0.into();
        }
        let short = long.iter().map(|block| block.map(|a| a.mid.head)).collect();
        Ok(Self { counts, centre, scale: orders.map(|order| power_of_two(-order)), origin, long, short, is_rational })
    }

    /// In rough nanoseconds.
    pub fn cost(&self) -> usize {
        (if self.is_rational { 500 } else { 200 }) + 3 * self.short.len() * (4 + self.counts[0] + self.counts[1])
    }

    /// Let `|p|` have the sizes of the coefficients, let the degrees add up to `d`, and let there be `n` terms. The
    /// centre `c` of the box is rounded once, which is as if a term had met `d` roundings. It has two of its own, meets
    /// `2d` in the shift, two as the origin moves, and `d + n + 4` in [`Expansion::derivative`]. So on a box of the
    /// radii `r` the error is at most that many `u` times `|p|(|c| + r)`, and for a derivative times that of `|p|`.
    /// Where each argument is at least ½, a derivative of `|p|` is at most `2d` times its value. The rest of `noise`
    /// pays for this bound itself.
    fn expand(&self, sides: [Interval; 2]) -> Expansion<'_> {
        let (mut terms, mut radii, mut reach) = (SmallVec::<[Block; 16]>::from_slice(&self.short), [0.0; 2], [0.0; 2]);
        for (v, side) in sides.iter().enumerate() {
            let middle = side.lo.midpoint(side.hi);
            let (x, radius) = ((middle - self.centre[v]) * self.scale[v], (side.hi - middle).max(middle - side.lo));
            radii[v] = if radius == 0.0 { 0.0 } else { (radius.next_up() * self.scale[v]).max(power_of_two(-100)) };
            reach[v] = (x.abs() + radii[v]).max(0.5);
            shift(&mut terms, self.counts, v, |sum: &mut Block, term| (0..4).for_each(|c| sum[c] += x * term[c]));
        }
        let horner = |sum: Block, term: Block, x: f64| [0, 1, 2, 3].map(|c| sum[c] * x + term[c].abs() + FLOOR);
        let along = |line: &[Block]| line.iter().rev().fold([0.0; 4], |sum, &term| horner(sum, term, reach[0]));
        let mut sizes =
            self.short.chunks(self.counts[0]).rev().fold([0.0; 4], |sum, line| horner(sum, along(line), reach[1]));
        let point = [0, 1, 2].map(|c| terms[0][c] / terms[0][3]).map(|x| if x.abs() < 1.0 / FLOOR { x } else { 0.0 });
        for c in 0..3 {
            terms.iter_mut().for_each(|term| term[c] -= point[c] * term[3]);
            sizes[c] += point[c].abs() * sizes[3];
        }
        let noise = (4 * (self.counts[0] + self.counts[1]) + terms.len() + 8) as f64 * UNIT_ROUNDOFF;
        let origin = [0, 1, 2].map(|c| Interval::point(self.origin[c]) + Interval::point(point[c]));
        Expansion { patch: self, terms, radii, origin, errors: sizes.map(|size| noise * size + FLOOR) }
    }

    /// On any box, beyond the cell too.
    pub fn enclose(&self, sides: [Interval; 2]) -> Local {
        self.expand(sides).first_order().0
    }

    /// The derivatives by the first variable twice, by both, and by the second twice. With `x = q/w`, each is what is
    /// left of Leibniz's rule for `q = xw`, over `w`.
    pub fn curvature(&self, sides: [Interval; 2]) -> [Space; 3] {
        let expansion = self.expand(sides);
        let (Local { slopes, .. }, offset, over) = expansion.first_order();
        let of_weight = [[1, 0], [0, 1]].map(|orders| expansion.derivative(orders)[3]);
        [[0, 0], [0, 1], [1, 1]].map(|[i, j]| {
            let q = expansion.derivative([2 - i - j, i + j]);
            let rest = |c: usize| of_weight[i] * slopes[j][c] + of_weight[j] * slopes[i][c] + q[3] * offset[c];
            [0, 1, 2].map(|c| (q[c] + -rest(c)) * over)
        })
    }

    /// A point, in double-doubles.
    pub fn precise(&self, point: [f64; 2]) -> [Ball; 3] {
        let [x, y] = [0, 1].map(|v| (Ball::from(point[v]) - self.centre[v].into()) * self.scale[v].into());
        let channel = |c: usize| {
            let along = |line: &[[Ball; 4]]| line.iter().rev().fold(Ball::default(), |sum, term| sum * x + term[c]);
            self.long.chunks(self.counts[0]).rev().fold(Ball::default(), |sum, line| sum * y + along(line))
        };
        let over = self.is_rational.then(|| channel(3).reciprocal());
        [0, 1, 2].map(|c| Ball::from(self.origin[c]) + over.map_or_else(|| channel(c), |over| channel(c) * over))
    }
}

impl Expansion<'_> {
    /// Of each polynomial on the box, by the surface's own parameters.
    fn derivative(&self, orders: [usize; 2]) -> [Interval; 4] {
        let Patch { counts, scale, .. } = self.patch;
        if (0..2).any(|v| orders[v] >= counts[v]) {
            return [Interval::point(0.0); 4];
        }
        // For each power, the size of its derivative.
        let [along, across] = [0, 1].map(|v| {
            let falling = |i: usize| [1, i, i * i - i][orders[v]] as f64;
            let powers = std::iter::successors(Some(1.0), |power| Some(power * self.radii[v]));
            Line::from_iter((orders[v]..counts[v]).zip(powers).map(|(i, power)| falling(i) * power))
        });
        let (first, mut spread) = (orders[0] + orders[1] * counts[0], [0.0; 4]);
        for (j, (line, y)) in self.terms[first..].chunks(counts[0]).zip(&across).enumerate() {
            for (term, x) in line.iter().zip(&along).skip(usize::from(j == 0)) {
                (0..4).for_each(|c| spread[c] += term[c].abs() * (x * y));
            }
        }
        let product =
            |of: &dyn Fn(usize) -> f64| (0..2).map(|v| [1.0, of(v), of(v) * of(v)][orders[v]]).product::<f64>();
        let (growth, unit) = (product(&|v| 2.0 * (counts[v] - 1) as f64), product(&|v| scale[v]));
        let value = |c: usize| self.terms[first][c] * along[0] * across[0];
        [0, 1, 2, 3].map(|c| around(value(c) * unit, (spread[c] + growth * self.errors[c]) * unit + FLOOR))
    }

    /// A linear part `αx + βy`, and the range of `q − (αx + βy)w`, in which even powers count on one side only. Its
    /// error is that of `q` and of `w` times the linear part; its own roundings are fewer than twice those of a value.
    fn beyond_tangents(&self) -> ([[f64; 3]; 2], Space) {
        let ([columns, rows], [x, y]) = (self.patch.counts, self.radii);
        let at = |i: usize, j: usize| if i < columns && j < rows { self.terms[i + j * columns] } else { [0.0; 4] };
        let tame = |slope: f64| if (FLOOR.sqrt()..1.0 / FLOOR.sqrt()).contains(&slope.abs()) { slope } else { 0.0 };
        let tangents = [at(1, 0), at(0, 1)].map(|term| [0, 1, 2].map(|c| tame(term[c] / at(0, 0)[3])));
        let (mut lo, mut hi, mut across) = ([0.0; 3], [0.0; 3], 1.0);
        for j in 0..=rows {
            let mut power = across;
            for i in 0..=columns {
                let (term, left, below) = (at(i, j), at(i.wrapping_sub(1), j)[3], at(i, j.wrapping_sub(1))[3]);
                for c in 0..3 {
                    let size = (term[c] - tangents[0][c] * left - tangents[1][c] * below) * power;
                    let other = if (i | j) % 2 == 0 { 0.0 } else { -size };
                    (lo[c], hi[c]) =
                        if size < other { (lo[c] + size, hi[c] + other) } else { (lo[c] + other, hi[c] + size) };
                }
                power *= x;
            }
            across *= y;
        }
        let error =
            |c: usize| 3.0 * (self.errors[c] + (tangents[0][c].abs() * x + tangents[1][c].abs() * y) * self.errors[3]);
        (tangents, [0, 1, 2].map(|c| around(lo[c], error(c)).hull(around(hi[c], error(c)))))
    }

    /// With the offset `q/w` from the origin, and `1/w`.
    fn first_order(&self) -> (Local, Space, Interval) {
        let ([q, along, across], is_rational) =
            ([[0, 0], [1, 0], [0, 1]].map(|k| self.derivative(k)), self.patch.is_rational);
        let over = if is_rational { q[3].reciprocal() } else { Interval::point(1.0) };
        if !over.is_bounded() {
            return (Local::within([Interval::EVERYTHING; 3]), [Interval::EVERYTHING; 3], over);
        }
        let divided = |x: Interval| if is_rational { x * over } else { x };
        let offset = [0, 1, 2].map(|c| divided(q[c]));
        let slope =
            |d: [Interval; 4]| [0, 1, 2].map(|c| if is_rational { (d[c] + -(d[3] * offset[c])) * over } else { d[c] });
        let mut local = Local {
            value: [0, 1, 2].map(|c| self.origin[c] + divided(around(self.terms[0][c], self.errors[c]))),
            slopes: [slope(along), slope(across)],
            ..Local::within([0, 1, 2].map(|c| self.origin[c] + offset[c]))
        };
        if self.radii != [0.0; 2] {
            let (tangents, rest) = self.beyond_tangents();
            local.tangents = [0, 1].map(|v| tangents[v].map(|x| x * self.patch.scale[v]));
            local.rest = [0, 1, 2].map(|c| self.origin[c] + divided(rest[c]));
        }
        (local, offset, over)
    }
}
