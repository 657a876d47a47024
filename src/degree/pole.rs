//! One step of the recursion over faces, finished by solving (Sakkalis and Ligatsikas, theorem 2.1).
//!
//! Choose a component `f_k`, and put `g_i = f_i − c_i·f_k` for the others; that changes no degree. On the face where
//! variable `v` is fixed, each zero of `g` at which `f_k > 0` counts `±(−1)^(v + k)` times the sign of its Jacobian,
//! with `+` on the upper face. These are the points that the Gauss map takes to one pole. By Sard's theorem, for almost
//! every `c` they are simple and lie inside their faces, so no cube needs to be "good": another `c` is tried instead.

use std::cmp::Ordering;

use fearless_simd::Level;
use num_bigint::BigInt;

use super::chains::faces;
use crate::algebra::minors::gradient;
use crate::algebra::point::Located;
use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::function::{Body, Function};
use crate::number::enclosure::{Arithmetic, Doubles, Long};
use crate::number::interval::Interval;
use crate::number::ladder::FIRST_BITS;
use crate::number::scaled::Scaled;
use crate::number::wide::Precision;
use crate::poly::advance;
use crate::poly::multi::Multi;
use crate::poly::sparse::Sparse;
use crate::poly::spline::Spline;
use crate::solve::enclosed::newton::orientation;
use crate::solve::roots::{Exact, Kind};
use crate::solve::system::ordinary_zeros;
use crate::solve::system::piece::Piece;
use crate::solve::system::zero::Zero;
use crate::solve::{Settings, algebraic_zeros};
use crate::univariate::kernel::Scratch;

/// A numerator of `c_i`, over `2^TILT_BITS` and for components of equal size. Each attempt has other ones.
pub(super) fn tilt(attempt: usize, i: usize) -> i64 {
    let word = ((attempt as u64) << 32 | (i as u64 + 1)).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    let word = (word ^ word >> 29).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    (word as i64 >> 63 | 1) * (1025 + 2 * (word >> 40 & 1023) as i64)
}
pub(super) const TILT_BITS: i64 = 14;

/// Part of a face, on which the map is one polynomial.
struct Patch {
    axis: usize,
    at: f64,
    orientation: i32,
    /// Without the fixed variable.
    cell: Vec<Interval>,
    /// For a spline.
    spans: Vec<usize>,
    /// No zero lies on it.
    is_clear: bool,
}

pub(super) struct Faces<'a> {
    f: &'a Function,
    whole: &'a [Interval],
    patches: Vec<Patch>,
    pivot: usize,
    /// Roughly `log₂` of each component's size.
    sizes: Vec<i64>,
    attempt: usize,
    budget: &'a Budget<'a>,
}

/// The sign of the Jacobian of as many polynomials as variables, at a simple zero.
pub(super) fn sign_of_jacobian(equations: &[Sparse], zero: &mut Zero, budget: &Budget) -> Result<i32> {
    let n = equations.len();
    let slopes = equations.iter().flat_map(|p| (0..n).map(move |v| p.derivative(v, budget)));
    let rough = slopes.map(|slope| slope?.enclose(&zero.enclosure, budget)).collect::<Result<_>>()?;
    let (mut sign, mut bits) = (orientation(rough, Doubles(budget), budget)?, FIRST_BITS);
    loop {
        if let Some(sign) = sign {
            return Ok(sign as i32);
        }
        let (point, at, mut matrix) = (zero.enclose(bits, budget)?, Precision::new(bits + 32, budget)?, Vec::new());
        for p in equations {
            for slope in gradient(&Multi::from_sparse(p, n, budget)?, budget)? {
                let [lo, hi] = slope.enclose(&point, at)?.bounds();
                matrix.push(Interval { lo, hi });
            }
        }
        (sign, bits) = (orientation(matrix, Long::new(bits + 32, budget), budget)?, 2 * bits);
    }
}

fn size_of_polynomial(p: &Sparse, whole: &[Interval]) -> i64 {
    let reach = |v: u32| Scaled::new(whole[v as usize].size().max(f64::MIN_POSITIVE), 0);
    let terms = p.terms.iter().map(|(monomial, a)| {
        monomial.iter().fold(Scaled::from(a).abs(), |size, &(v, e)| size * reach(v).pow(e as usize))
    });
    terms.reduce(|a, b| a + b).map_or(0, |sum| (sum / Scaled::from(&p.denominator)).exponent())
}

fn spline_patches(spline: &Spline, whole: &[Interval], budget: &Budget) -> Result<Vec<Patch>> {
    let mut patches = Vec::new();
    for (axis, at, orientation) in faces(whole) {
        let mut touched: Vec<Vec<usize>> =
            spline.axes.iter().zip(whole).map(|(axis, &side)| axis.spans_overlapping(side)).collect();
        touched[axis] = vec![touched[axis][if at == whole[axis].lo { 0 } else { touched[axis].len() - 1 }]];
        let mut index = vec![0; whole.len()];
        loop {
            budget.spend(200).and_then(|()| budget.keep(200 + 64 * whole.len()))?;
            let spans: Vec<usize> = touched.iter().zip(&index).map(|(spans, &i)| spans[i]).collect();
            let cell =
                (0..whole.len()).filter(|&v| v != axis).map(|v| spline.axes[v].clip(spans[v], whole[v])).collect();
            patches.push(Patch { axis, at, orientation, cell, spans, is_clear: false });
            if !advance(&mut index, |v| touched[v].len()) {
                break;
            }
        }
    }
    Ok(patches)
}

impl<'a> Faces<'a> {
    /// For a polynomial or spline map in three or more variables, continuous on a finite box with `lo < hi`.
    pub fn new(f: &'a Function, whole: &'a [Interval], budget: &'a Budget<'a>) -> Result<Self> {
        budget.keep(whole.len().saturating_mul(200 + 2 * size_of_val(whole)))?;
        let (patches, pivot, sizes) = match &*f.body {
            Body::Polynomial(components) => {
                let patch = |(axis, at, orientation): (usize, f64, i32)| {
                    let cell = [&whole[..axis], &whole[axis + 1..]].concat();
                    Patch { axis, at, orientation, cell, spans: Vec::new(), is_clear: false }
                };
                // The sparsest component adds the fewest terms to the others.
                let pivot = (0..components.len()).min_by_key(|&c| components[c].terms.len()).expect("a component");
                (
                    faces(whole).map(patch).collect(),
                    pivot,
                    components.iter().map(|p| size_of_polynomial(p, whole)).collect(),
                )
            }
            Body::Spline(spline) => {
                let size =
                    |range: &Interval| if range.size() > 0.0 { Doubles::magnitude(&range.size()) as i64 } else { 0 };
                (spline_patches(spline, whole, budget)?, 0, spline.enclose(whole, budget)?.iter().map(size).collect())
            }
            Body::Expression(_) | Body::BlackBox(_) | Body::Complex => unreachable!("the caller has checked"),
        };
        Ok(Self { f, whole, patches, pivot, sizes, attempt: 0, budget })
    }

    /// `c_i` as a mantissa and an exponent. No size is trusted so far that the integers would get very long.
    fn slope(&self, i: usize) -> (i64, i64) {
        (tilt(self.attempt, i), (self.sizes[i] - self.sizes[self.pivot]).clamp(-4096, 4096) - TILT_BITS)
    }

    /// The `g_i`, and then `f_k`.
    fn tilted(&self, components: &[Sparse]) -> Result<Vec<Sparse>> {
        let pivot = &components[self.pivot];
        let mut tilted = Vec::new();
        for (i, p) in components.iter().enumerate().filter(|(i, _)| *i != self.pivot) {
            let (mantissa, exponent) = self.slope(i);
            let factors = [&pivot.denominator << (-exponent).max(0), (&p.denominator * -mantissa) << exponent.max(0)];
            tilted.push(Sparse::combination([(p, &factors[0]), (pivot, &factors[1])], self.budget)?);
        }
        tilted.push(Sparse { terms: pivot.terms.clone(), denominator: BigInt::from(1) });
        Ok(tilted)
    }

    /// Whether the control net of a spline's patch shows that no point of it goes to the pole, or to the origin.
    fn misses_pole(&self, patch: &Patch) -> Result<bool> {
        let (Body::Spline(spline), at) = (&*self.f.body, Doubles(self.budget)) else { return Ok(false) };
        let part = [&patch.cell[..patch.axis], &[Interval::point(patch.at)], &patch.cell[patch.axis..]].concat();
        let ranges = spline.enclose_part(&patch.spans, &part, self.budget)?;
        let is_apart = |i: usize| {
            let (mantissa, exponent) = self.slope(i);
            let c = at.shortened(&Long::point(&crate::number::dyadic::Dyadic::new(mantissa.into(), exponent)));
            i != self.pivot && !at.sub(&ranges[i], &at.mul(&c, &ranges[self.pivot])).holds(0.0)
        };
        Ok(ranges[self.pivot].hi < 0.0 || (0..ranges.len()).any(is_apart))
    }

    /// The tilted equations on a patch; for a polynomial they are made once, and given here. Beyond a Bezier's domain
    /// the weight may be negative, and the map is then a positive multiple of minus its numerators.
    fn on_patch(&self, patch: &Patch, global: Option<&[Sparse]>) -> Result<Vec<Sparse>> {
        let fix = |all: &[Sparse]| all.iter().map(|p| p.fixed(patch.axis, patch.at, self.budget)).collect();
        if let Some(global) = global {
            return fix(global);
        }
        let piece = Piece::new(&self.f.body, patch.spans.clone(), self.whole.to_vec());
        let mut tilted = self.tilted(piece.numerators(self.budget)?)?;
        if piece.has_poles() {
            let corner = Vec::from_iter(self.whole.iter().map(|side| side.lo.into()));
            let mut corner = crate::algebra::point::Point::rational(&corner, 1, self.budget)?;
            if corner.sign(&piece.exact(self.budget)?.weight, self.budget)?.is_lt() {
                tilted.iter_mut().flat_map(|p| &mut p.terms).for_each(|term| term.1 = -&term.1);
            }
        }
        fix(&tilted)
    }

    fn on_boundary(patch: &Patch, point: &[f64]) -> Error {
        Error::ZeroOnBoundary { point: [&point[..patch.axis], &[patch.at], &point[patch.axis..]].concat() }
    }

    /// The sum over these zeros of `g`; `None` if one that counts is multiple, or lies on the patch's rim.
    fn sum(&self, patch: &Patch, g: &[Sparse], pivot: &Sparse, zeros: Vec<Zero>) -> Result<Option<i32>> {
        let (budget, mut total) = (self.budget, Some(0));
        for mut zero in zeros {
            let sign = match Doubles::sign(&pivot.enclose(&zero.enclosure, budget)?) {
                Some(sign) => sign,
                None => zero.sign(&Multi::from_sparse(pivot, g.len(), budget)?, budget)?,
            };
            let is_inside = zero.enclosure.iter().zip(&patch.cell).all(|(x, side)| side.lo < x.lo && x.hi < side.hi);
            match sign {
                Ordering::Equal => return Err(Self::on_boundary(patch, &zero.point)),
                Ordering::Less => {}
                _ if zero.multiplicity != 1 || !(is_inside || zero.is_interior(&patch.cell, budget)?) => total = None,
                _ => total = total.map(|total| Ok(total + sign_of_jacobian(g, &mut zero, budget)?)).transpose()?,
            }
        }
        Ok(total.map(|total| total * patch.orientation * if self.pivot.is_multiple_of(2) { 1 } else { -1 }))
    }

    /// Looks for a zero of the map on a patch, and returns whether it is proven to have none.
    fn clear(&self, patch: &Patch, all: Vec<Sparse>, settings: Settings, scratch: &mut Scratch) -> Result<bool> {
        let f = Function::unnamed(patch.cell.len(), Body::Polynomial(all));
        let found = algebraic_zeros(&f, patch.cell.clone(), settings, scratch, self.budget)?;
        match found.kinds().iter().position(|&kind| kind != Kind::Undecided) {
            Some(k) => Err(Self::on_boundary(patch, found.point(k))),
            None => Ok(found.is_empty()),
        }
    }

    fn global(&self) -> Result<Option<Vec<Sparse>>> {
        if let Body::Polynomial(components) = &*self.f.body { self.tilted(components).map(Some) } else { Ok(None) }
    }

    /// The degree, if subdivision alone finds it on every face.
    pub fn briefly(&mut self, level: Level) -> Result<Option<i32>> {
        let (global, count, mut total) = (self.global()?, self.patches.len(), 0);
        for k in 0..count {
            self.budget.reached(k as f64 / count as f64);
            let patch = &self.patches[k];
            if !self.misses_pole(patch)? {
                let found = self.budget.unreported(|| {
                    self.budget.scope(|| {
                        let mut g = self.on_patch(patch, global.as_deref())?;
                        let (pivot, g) = (g.pop().expect("the pivot"), Function::unnamed(g.len(), Body::Polynomial(g)));
                        let (zeros, Body::Polynomial(g)) =
                            (ordinary_zeros(&g, &patch.cell, level, self.budget)?, &*g.body)
                        else {
                            unreachable!("it has just been made")
                        };
                        zeros.map_or(Ok(None), |zeros| self.sum(patch, g, &pivot, zeros))
                    })
                })?;
                let Some(found) = found else { return Ok(None) };
                total += found;
            }
            self.patches[k].is_clear = true;
        }
        Ok(Some(total))
    }

    /// Fails on a zero of the boundary. Gives a face on which that could not be decided, if there is one. All faces are
    /// tried with little effort first, since one witness is enough.
    pub fn search_boundary(&mut self, settings: Settings, scratch: &mut Scratch) -> Result<Option<(usize, f64)>> {
        let global = self.global()?;
        for mut effort in [settings.effort.min(1.0) / 64.0, settings.effort] {
            let least = effort / 64.0;
            for k in 0..self.patches.len() {
                let patch = &self.patches[k];
                if !patch.is_clear && !self.misses_pole(patch)? {
                    let all = self.on_patch(patch, global.as_deref())?;
                    if !self.budget.unreported(|| {
                        self.budget.scope(|| self.clear(patch, all, Settings { effort, ..settings }, scratch))
                    })? {
                        effort = (effort / 4.0).max(least);
                        continue;
                    }
                }
                self.patches[k].is_clear = true;
            }
        }
        Ok(self.patches.iter().find(|patch| !patch.is_clear).map(|patch| (patch.axis, patch.at)))
    }

    /// With the whole ladder on each face, for a boundary without zeros. `None` if a face stays undecided.
    pub fn thoroughly(&mut self, settings: Settings, scratch: &mut Scratch) -> Result<Option<i32>> {
        'attempts: loop {
            self.attempt += 1;
            let (global, mut total) = (self.global()?, 0);
            for patch in &self.patches {
                if self.misses_pole(patch)? {
                    continue;
                }
                let mut g = self.on_patch(patch, global.as_deref())?;
                let pivot = g.pop().expect("the pivot");
                let system = Function::unnamed(g.len(), Body::Polynomial(g.clone()));
                let found = self
                    .budget
                    .unreported(|| algebraic_zeros(&system, patch.cell.clone(), settings, scratch, self.budget))?;
                if !found.is_proven() {
                    return Ok(None);
                }
                let zeros =
                    found.exact.into_iter().map(|exact| if let Exact::Zero(zero) = exact { Some(*zero) } else { None });
                match zeros
                    .collect::<Option<_>>()
                    .map(|zeros| self.sum(patch, &g, &pivot, zeros))
                    .transpose()?
                    .flatten()
                {
                    Some(found) => total += found,
                    None => continue 'attempts,
                }
            }
            return Ok(Some(total));
        }
    }
}
