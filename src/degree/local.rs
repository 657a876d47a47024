//! The degree beside the zeros of a result: their local degrees, proofs of existence, and Picard's count.

use super::pole::sign_of_jacobian;
use super::{Work, as_proven, proper_box, require_square};
use crate::algebra::point::Located;
use crate::error::{Error, Result, format_point, require};
use crate::function::{Body, Bounds, Function};
use crate::number::dyadic::Dyadic;
use crate::number::interval::Interval;
use crate::number::ladder::{FIRST_BITS, with_more_bits};
use crate::number::power_of_two;
use crate::number::rational::Rational;
use crate::poly::multi::Multi;
use crate::solve::roots::{Exact, Kind, Roots};
use crate::solve::system::piece::Piece;
use crate::solve::system::zero::Zero;
use crate::solve::{Settings, solve};

/// The part of the context's effort that goes into one try at showing that a region holds a zero.
const EXISTENCE_EFFORT: f64 = 1.0 / 64.0;
/// With more undecided regions than this, the rest are left so.
const MOST_FAILURES: usize = 16;

/// Each side lengthened by a multiple of itself and by a margin, and by at least a few doubles.
pub(super) fn padded(sides: &[Interval], factor: f64, margin: f64, limits: &[Interval]) -> Vec<Interval> {
    let pad = |(side, limit): (&Interval, &Interval)| {
        let margin = factor * side.radius() + margin + power_of_two(-50) * side.size() + f64::MIN_POSITIVE;
        Interval::new(side.lo - margin, side.hi + margin).meet(*limit)
    };
    sides.iter().zip(limits).map(pad).collect()
}

impl Work<'_> {
    /// The degree on a small box with little effort, or a zero on its boundary. `None` if neither is found.
    fn try_degree(&mut self, f: &Function, sides: &[Interval], asked: &[Interval]) -> Result<Option<Result<i32>>> {
        if !sides.iter().all(|side| side.is_bounded() && side.lo < side.hi) {
            return Ok(None);
        }
        let (budget, settings) =
            (self.budget, Settings { effort: self.settings.effort * EXISTENCE_EFFORT, ..self.settings });
        let mut brief = Work { settings, scratch: self.scratch, budget };
        match budget.unreported(|| budget.scope(|| brief.on_box(f, sides, asked))) {
            found @ (Ok(_) | Err(Error::ZeroOnBoundary { .. })) => Ok(Some(found)),
            // A contradiction must come through, but a pole only rules out this box.
            Err(Error::Argument(_)) if !matches!(*f.body, Body::BlackBox(_)) => Ok(None),
            Err(Error::Undecided(_)) => Ok(None),
            Err(other) => Err(other),
        }
    }

    pub(super) fn holds_zero(&mut self, f: &Function, sides: &[Interval], asked: &[Interval]) -> Result<bool> {
        Ok(self.try_degree(f, sides, asked)?.is_some_and(|found| found != Ok(0)))
    }

    /// The zeros of any function. A small region that is undecided holds one if its degree is not 0.
    pub fn solve(&mut self, f: &Function, bounds: Bounds) -> Result<Roots> {
        let (mut roots, n) = (solve(f, bounds, self.settings, self.scratch, self.budget)?, f.names.len());
        if f.is_algebraic() || f.components() != n {
            return Ok(roots);
        }
        let (limits, mut failures) = (f.resolve(bounds)?, 0);
        for k in (0..roots.len()).filter(|_| f.is_stated()) {
            let own = roots.sides(k);
            if roots.kinds()[k] != Kind::Undecided || failures >= MOST_FAILURES {
                continue;
            }
            failures += 1;
            let widest = own.iter().map(|side| side.radius()).fold(0.0, f64::max);
            for factor in [0.5, 4.0] {
                let sides = padded(&own, 0.0, factor * widest, &limits);
                self.budget.spend(20 * n * roots.len())?;
                let meets = |j: usize| {
                    j != k
                        && (0..n)
                            .all(|v| roots.lower()[j * n + v] <= sides[v].hi && sides[v].lo <= roots.upper()[j * n + v])
                };
                if (0..roots.len()).any(meets) {
                    break;
                }
                if let Some(Ok(degree)) = self.try_degree(f, &sides, &limits)? {
                    if degree != 0 {
                        roots.prove_existence(k, &sides, degree);
                        failures -= 1;
                    }
                    break;
                }
            }
        }
        Ok(roots)
    }

    /// By Picard, this is the degree of `(f, y·det J)` on the box times `[−1, 1]`. With the last component as the
    /// [pole](super::pole), the points that count are the zeros of `f` on the face where `y` has the sign of `det J`,
    /// and each counts `sign(det J)² = 1`. So the determinant is never expanded. A multiple zero, or one on the box's
    /// boundary, is a zero on the boundary of the extension.
    pub fn count_zeros(&mut self, f: &Function, bounds: Bounds) -> Result<i32> {
        require_square(f, "a count")?;
        let cell = proper_box(f, bounds, "a count")?;
        let roots = self.solve(f, bounds)?;
        for k in 0..roots.len() {
            let is_on_face = |(x, side): (&Interval, &Interval)| x.lo == x.hi && (x.lo == side.lo || x.lo == side.hi);
            if roots.kinds()[k] == Kind::Unique && roots.sides(k).iter().zip(&cell).any(is_on_face) {
                return Err(Error::ZeroOnBoundary { point: roots.point(k).to_vec() });
            }
        }
        let odd = (0..roots.len()).find(|&k| roots.multiplicities()[k] != 1).filter(|_| f.is_stated());
        if let Some(k) = odd {
            let what = match (roots.kinds()[k], &*f.body) {
                (Kind::Unique, _) => "there is a zero that is not simple at",
                (Kind::Continuum, _) => "there is a continuum of zeros through",
                (_, Body::BlackBox(source)) if source.curvature.is_none() => {
                    "only a bound on second derivatives could prove a simple zero beside"
                }
                _ => "no simple zero could be proven beside",
            };
            let point = format_point(roots.point(k));
            return Err(Error::Undecided(format!(
                "Picard's extension counts simple zeros, but {what} {point}; solving lists every kind"
            )));
        }
        as_proven(f, i32::try_from(roots.len()).map_err(|_| Error::Limit("the count is beyond 32 bits".into()))?)
    }

    /// The degree on a small box that holds one entry and no other zero.
    pub fn local_degree(&mut self, roots: &Roots, index: usize) -> Result<i32> {
        roots.require_entry(index)?;
        let (budget, n) = (self.budget, roots.dimension());
        let known = match (roots.multiplicities()[index], &roots.exact[index]) {
            (count @ 1.., _) if roots.is_complex => Some(count),
            (_, &Exact::Degree(degree)) => Some(degree),
            _ => None,
        };
        if let Some(degree) = known {
            return if roots.is_guess { Err(Error::Unproven { estimate: degree }) } else { Ok(degree) };
        }
        require!(roots.kinds()[index] == Kind::Unique, "entry {index} is a region, not one zero");
        let body = roots.body.clone().ok_or_else(|| Error::Argument("the result is not that of a map".into()))?;
        let f = Function::unnamed(n, body);
        require_square(&f, "a local degree")?;
        let own = roots.sides(index);
        let domain: Vec<Interval> = f.domain().iter().map(|&[lo, hi]| Interval::new(lo, hi)).collect();
        let piece = match &*f.body {
            Body::Polynomial(_) => Some(Piece::new(&f.body, Vec::new(), own.clone())),
            Body::Spline(spline) => {
                let spans: Vec<Vec<usize>> =
                    spline.axes.iter().zip(&own).map(|(axis, &side)| axis.spans_touching(side)).collect();
                let ends =
                    own.iter().zip(&domain).any(|(x, side)| x.lo == x.hi && (x.lo == side.lo || x.lo == side.hi));
                require!(
                    spline.axes[0].extends || !ends,
                    "zero {index} lies on the end of the B-spline's domain, and has no degree"
                );
                spans.iter().all(|spans| spans.len() == 1).then(|| Piece::new(&f.body, spans.concat(), own.clone()))
            }
            _ => None,
        };
        if let Some((piece, mut zero)) = piece.zip(roots.exact(index, budget)?.to_zero(budget)?) {
            let is_flipped = zero.sign(&piece.exact(budget)?.weight, budget)?.is_lt() && n % 2 == 1;
            let degree = match roots.multiplicities()[index] {
                1 => sign_of_jacobian(piece.numerators(budget)?, &mut zero, budget)?,
                _ => self.magnified(&piece.exact(budget)?.equations, &mut zero)?,
            };
            return Ok(if is_flipped { -degree } else { degree });
        }
        if let Body::Expression(expression) = &*f.body
            && roots.multiplicities()[index] == 1
        {
            let (mut site, mut graph) = roots.site(index, budget)?;
            let gradients = graph.jacobian(&expression.components, n, budget)?;
            let is_inside = self.require_continuous(&f, &padded(&own, 1.0, 0.0, &domain), None).is_ok();
            if is_inside && let Some(sign) = site.orientation(&mut graph, &gradients, budget)? {
                return Ok(sign as i32);
            }
        }
        for bits in [6, 14, 26, 40] {
            let size = own.iter().map(|side| side.size()).fold(1.0, f64::max);
            let sides = padded(&own, 1.0, size * power_of_two(-bits), &domain);
            let (lo, hi): (Vec<f64>, Vec<f64>) = sides.iter().map(|side| (side.lo, side.hi)).unzip();
            let near = solve(&f, Bounds::new(&lo, &hi), self.settings, self.scratch, budget)?;
            if near.kinds() == [Kind::Unique] {
                match self.on_box(&f, &sides, &sides) {
                    Err(Error::Argument(_)) if bits < 40 => {}
                    found => return found,
                }
            }
        }
        Err(Error::Undecided(format!("no box around zero {index} could be proven to hold no other")))
    }

    /// Moves a zero to about the origin and magnifies, exactly, until the unit box holds no other.
    pub(crate) fn magnified(&mut self, equations: &[Multi], zero: &mut Zero) -> Result<i32> {
        let (budget, n) = (self.budget, equations.len());
        let unit = vec![Interval::new(-1.0, 1.0); n];
        with_more_bits(4, |bits| {
            let mut moved = equations.to_vec();
            for v in 0..n {
                // The centre is within a quarter of the radius, and is as short as that allows.
                let precision = (2 * bits + Dyadic::from(zero.point[v]).top().max(0) as u64 + 8).max(FIRST_BITS);
                let near = zero.enclose(precision, budget)?.swap_remove(v).mid;
                let grain = Dyadic::power_of_two(-(bits as i64) - 3);
                let centre = Rational::from_dyadic(&(&near - &grain).simplest_below(&(&near + &grain)))?;
                let radius = Rational::from_dyadic(&Dyadic::power_of_two(-(bits as i64)))?;
                moved = moved.iter().map(|p| p.along(v, &centre, &radius, budget)).collect::<Result<_>>()?;
            }
            let g = Function::unnamed(n, Body::Polynomial(moved.iter().map(Multi::to_sparse).collect()));
            let near = crate::solve::algebraic_zeros(&g, unit.clone(), self.settings, self.scratch, budget)?;
            if !near.is_proven() {
                return Err(Error::Undecided(
                    "no box around the zero could be proven to hold no other: raise the effort".into(),
                ));
            }
            if near.kinds() == [Kind::Unique] {
                return self.on_box(&g, &unit, &unit).map(Some);
            }
            if !near.is_isolated() && bits >= 128 {
                return Err(Error::Undecided(
                    "the zero has no local degree that can be proven: a continuum beyond the box reaches it, or nearly"
                        .into(),
                ));
            }
            Ok(None)
        })
    }
}
