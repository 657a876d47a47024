//! The transversal intersections of two cells, by subdivision in doubles.
//!
//! Two nets are seen along the normals of their chords. If they are apart along one, they do not meet. If the matrix of
//! their slopes along those is diagonally dominant, they meet once at most, and Newton's method shows where. A pair of
//! cells for which any step is in doubt, or with a zero on its boundary, is *declined*: nothing is claimed of it.

use super::descent::{Shape, Spans};
use super::net::{Block, FLOOR, MARGIN, Net, Nets, Projection, Vector, dot, minus, norm};
use crate::number::cross;
use crate::number::interval::Interval;
use crate::number::power_of_two;
use crate::poly::spline::Spline;
use crate::solve::roots::Crossing;

/// A side that is this part of its cell is not halved: its sagitta is below its rounding errors.
const FINEST: f64 = power_of_two(-30);
/// The pairs of nets that are tried, for each control point of the two cells. Exact algebra takes about as long.
const PAIRS_PER_POINT: usize = 600;
const MOST_CONTRACTION: f64 = 0.9;
const MOST_STEPS: usize = 10;
/// The widest that a box may be, relative to its coordinate where that exceeds 1: below the promised 1e-12.
const WIDEST: f64 = power_of_two(-40);
/// Covers the roundings in a bound that is made of fewer than a thousand.
const UP: f64 = 1.0 + power_of_two(-42);

/// Let the map be the difference of two nets along some directions. On their box and its margin, each entry of its
/// Jacobian's diagonal has at least a size, and the rest of that row is at most the contraction times that, with a
/// weight for each parameter. So the map is one-to-one, and a zero lies within [`Self::radii`] of any point if that
/// fits in.
struct Chart {
    directions: [Vector; 3],
    diagonal: [f64; 3],
    weights: [f64; 3],
    contraction: f64,
}

impl Chart {
    #[inline(always)]
    fn new(directions: [Vector; 3], slopes: &[[Interval; 3]]) -> Option<Self> {
        let (n, mut diagonal, mut rest) = (slopes.len(), [0.0; 3], [[0.0; 3]; 3]);
        for (i, row) in slopes.iter().enumerate() {
            diagonal[i] = Some(row[i].lo.max(-row[i].hi) / UP).filter(|least| *least > 0.0)?;
            (0..n).filter(|&j| j != i).for_each(|j| rest[i][j] = row[j].size() / diagonal[i]);
        }
        // Most pairs that are not dominant show it in these two entries.
        if rest[0][1] * rest[1][0] > 1.0 {
            return None;
        }
        let mut weights = [1.0; 3];
        for _ in 0..3 {
            weights = rest.map(|row| 1.0 + 1.5 * dot(row, weights));
        }
        let ratios = [0, 1, 2].map(|i| UP * dot(rest[i], weights) / weights[i]);
        let contraction = ratios[0].max(ratios[1]).max(ratios[2]);
        ratios.iter().all(|ratio| *ratio <= MOST_CONTRACTION).then_some(Self {
            directions,
            diagonal,
            weights,
            contraction,
        })
    }

    /// For a point at which the nets differ by this gap, each coordinate of which has this error. The error must cover
    /// the rounding of a product with a direction.
    fn radii(&self, n: usize, gap: Vector, error: f64) -> [f64; 3] {
        let size = |i: usize| dot(self.directions[i], gap).abs() + norm(self.directions[i]) * error + FLOOR;
        let norm = (0..n).map(|i| size(i) / self.diagonal[i] / self.weights[i]).fold(0.0, f64::max);
        self.weights.map(|weight| UP * weight * norm / (1.0 - self.contraction))
    }
}

/// A zero, and a box that holds no other.
struct Found {
    crossing: Crossing,
    alone: [Interval; 3],
}

struct Kernel<'a, const CUBIC: bool> {
    nets: Nets<'a, CUBIC>,
    /// The first is a curve.
    splines: [&'a Spline; 2],
    spans: [Spans; 2],
    /// The curve's parameter, then the other's.
    sides: [Interval; 3],
    parameters: usize,
    pairs_left: usize,
    found: Vec<Found>,
}

/// The zeros of two cells, each simple and strictly inside their box, and the work that they took. With `is_one`, they
/// are spans of one curve, the earlier first, and only zeros with two different parameters count.
pub(super) fn crossings(
    shapes: [Shape; 2],
    spans: [Spans; 2],
    is_one: bool,
    room: &mut Vec<Block>,
) -> (Option<Vec<Crossing>>, usize) {
    let is_cubic =
        |Shape { spline, .. }: &Shape| spline.components == 2 && spline.axes[0].degree == 3 && !spline.is_rational();
    if shapes.iter().all(is_cubic) {
        Kernel::<true>::run(Nets::new(room), shapes, spans, is_one)
    } else {
        Kernel::<false>::run(Nets::new(room), shapes, spans, is_one)
    }
}

impl<'a, const CUBIC: bool> Kernel<'a, CUBIC> {
    fn run(
        mut nets: Nets<'a, CUBIC>,
        shapes: [Shape<'a>; 2],
        spans: [Spans; 2],
        is_one: bool,
    ) -> (Option<Vec<Crossing>>, usize) {
        let origin = shapes[1].origin(spans[1]);
        let (Some(a), Some(b)) =
            (shapes[0].net(&mut nets, spans[0], origin), shapes[1].net(&mut nets, spans[1], origin))
        else {
            return (None, 100);
        };
        let ([s, _], [u, v]) = (shapes[0].sides(spans[0]), shapes[1].sides(spans[1]));
        let (points, parameters) = (a.counts[0] + b.counts[0] * b.counts[1], 1 + shapes[1].bounds.len());
        let (splines, most) = (shapes.map(|shape| shape.spline), PAIRS_PER_POINT * points.min(32));
        let mut kernel =
            Self { nets, splines, spans, sides: [s, u, v], parameters, pairs_left: most, found: Vec::new() };
        let is_decided = match () {
            () if is_one && spans[0] == spans[1] => kernel.alone(&a),
            () if is_one && s.hi == u.lo && splines[0].axes[0].is_continuous_at(s.hi) => kernel.joined(&a, &b),
            () => kernel.pair(&a, &b),
        };
        let work = 200 + 20 * points * (most - kernel.pairs_left);
        (is_decided.then(|| kernel.found.into_iter().map(|found| found.crossing).collect()), work)
    }

    /// The parameters, and the coordinates.
    #[inline(always)]
    fn counts(&self) -> (usize, usize) {
        if CUBIC { (2, 2) } else { (self.parameters, self.splines[0].components) }
    }

    /// Runs `work` on the halves of a net, unless it is too small or the work has run out.
    #[inline(always)]
    fn halved(&mut self, net: &Net, work: impl FnOnce(&mut Self, &[Net; 2]) -> bool) -> bool {
        let (height, axis) =
            (self.nets.height(), if !CUBIC && net.counts[1] > 1 { self.nets.longer_axis(net) } else { 0 });
        if net.widths[axis] <= FINEST || self.pairs_left < 2 {
            return false;
        }
        self.pairs_left -= 2;
        let halves = self.nets.halves(net, axis);
        (work(self, &halves), self.nets.release(height)).0
    }

    /// A part of a curve with itself.
    fn alone(&mut self, net: &Net) -> bool {
        self.nets.advances(net, self.nets.chord(net, 0))
            || self.halved(net, |own, [a, b]| own.alone(a) && own.alone(b) && own.joined(a, b))
    }

    /// A part of a curve with the one that starts at its end.
    fn joined(&mut self, a: &Net, b: &Net) -> bool {
        let [first, second] = [a, b].map(|net| self.nets.chord(net, 0));
        let direction = [0, 1, 2].map(|c| first[c] * dot(second, second).sqrt() + second[c] * dot(first, first).sqrt());
        self.nets.advances(a, direction) && self.nets.advances(b, direction)
            || self.halved(a, |own, [far, near]| {
                own.halved(b, |own, [next, last]| {
                    own.pair(far, next) && own.pair(far, last) && own.pair(near, last) && own.joined(near, next)
                })
            })
    }

    /// Each is normal to the chords of all parameters but one. For two curves in space, the last is normal to both.
    #[inline(always)]
    fn directions(&self, [along, first, second]: [Vector; 3]) -> [Vector; 3] {
        let third = match self.counts() {
            (3, _) => second,
            (_, 2) => return [[first[1], -first[0], 0.0], [-along[1], along[0], 0.0], [0.0; 3]],
            _ => cross(along, first).map(|x| x / (norm(along) + norm(first) + FLOOR)),
        };
        [cross(first, third), cross(third, along), cross(along, first)]
    }

    #[inline(always)]
    fn pair(&mut self, a: &Net, b: &Net) -> bool {
        !a.meets(b) || self.near_pair(a, b)
    }

    fn near_pair(&mut self, a: &Net, b: &Net) -> bool {
        let (d, across) = (self.counts().1, if self.counts().0 == 3 { self.nets.chord(b, 1) } else { [0.0; 3] });
        let directions = self.directions([self.nets.chord(a, 0), self.nets.chord(b, 0), across]);
        let mut slopes = [[Interval::EMPTY; 3]; 3];
        for i in (0..d).rev() {
            let Projection { range, slopes: own } = self.nets.project(a, directions[i]);
            let other = self.nets.project(b, directions[i]);
            if !range.meets(other.range) {
                return true;
            }
            slopes[i] = [own[0], other.slopes[0], other.slopes[1]];
        }
        if d == self.counts().0
            && let Some(chart) = Chart::new(directions, &slopes[..d])
            && let Some(found) = self.zero(a, b, &chart)
        {
            return self.add(found);
        }
        // Cubics are cheaper to halve than to test. The normals of a line tell all that its halves could.
        if CUBIC && a.extent() < 2.0 * b.extent() && b.extent() < 2.0 * a.extent() {
            self.halved(a, |own, first| {
                own.halved(b, |own, second| (0..4).all(|k| own.pair(&first[k / 2], &second[k % 2])))
            })
        } else if b.is_straight() && !a.is_straight() || !a.is_straight() && a.extent() > b.extent() {
            self.halved(a, |own, [lower, upper]| own.pair(lower, b) && own.pair(upper, b))
        } else {
            !(a.is_straight() && b.is_straight() && b.widths[0] < 1.0 / 1024.0)
                && self.halved(b, |own, [lower, upper]| own.pair(a, lower) && own.pair(a, upper))
        }
    }

    /// False if the zero may be on the boundary, or cannot be told from another.
    fn add(&mut self, found: Found) -> bool {
        let (n, near) = (self.counts().0, found.crossing.enclosure);
        let holds = |outer: &[Interval; 3], inner: &[Interval; 3]| (0..n).all(|k| outer[k].contains(inner[k]));
        if let Some(other) = self.found.iter().find(|other| (0..n).all(|k| other.crossing.enclosure[k].meets(near[k])))
        {
            return holds(&other.alone, &near) || holds(&found.alone, &other.crossing.enclosure);
        }
        let is_inside = (0..n).all(|k| self.sides[k].lo < near[k].lo && near[k].hi < self.sides[k].hi);
        if is_inside {
            self.found.push(found);
        }
        is_inside || (0..n).any(|k| !self.sides[k].meets(near[k]))
    }

    /// The gap between the nets at a point, whether it has their errors, and Newton's matrix: its rows over a number.
    #[inline(always)]
    fn linearised(&mut self, a: &Net, b: &Net, x: Vector) -> (Vector, bool, [Vector; 3], f64) {
        let ((p, [along, _], is_sure), (q, [first, second], is_certain)) =
            (self.nets.at(a, [x[0], 0.0]), self.nets.at(b, [x[1], x[2]]));
        let rows = self.directions([along, first.map(|x| -x), second.map(|x| -x)]);
        (minus(p, q), is_sure && is_certain, rows, dot(rows[0], along))
    }

    /// The zero in the nets' box or its margin, if Newton's method finds one.
    #[inline(never)]
    fn zero(&mut self, a: &Net, b: &Net, chart: &Chart) -> Option<Found> {
        let (n, mut x, mut misses) = (self.counts().0, [0.5; 3], 0);
        let mut last = f64::INFINITY;
        let (gap, is_sure) = (0..MOST_STEPS).find_map(|_| {
            let (gap, is_sure, rows, determinant) = self.linearised(a, b, x);
            let step = rows.map(|row| dot(row, gap) / determinant);
            if last <= 1e-8 || norm(step) <= 1e-15 || norm(gap) <= (a.error + b.error) / 16.0 {
                return Some(Some((gap, is_sure)));
            }
            let next = minus(x, step);
            x = next.map(|x| x.clamp(-MARGIN, 1.0 + MARGIN));
            (misses, last) = (misses + usize::from(x != next), norm(step));
            (misses > 1 || last.is_nan()).then_some(None)
        })??;
        // A parameter is its start plus its local one times its width.
        let parts = [(a.corner[0], a.widths[0]), (b.corner[0], b.widths[0]), (b.corner[1], b.widths[1])];
        let (mut point, mut alone, mut widths, mut slack) = ([0.0; 3], [Interval::EMPTY; 3], [0.0; 3], [0.0; 3]);
        for k in 0..n {
            let (side, (corner, width)) = (self.sides[k], parts[k]);
            let global = |x: f64| side.lo + (corner + x * width) * side.width();
            // Its four roundings, and those of a box around it, are each below `2u` of the larger end.
            slack[k] = 8.0 * f64::EPSILON * side.size() + FLOOR;
            (point[k], widths[k]) = (global(x[k]), width * side.width());
            alone[k] = Interval::new(global(-MARGIN) + slack[k], global(1.0 + MARGIN) - slack[k]);
        }
        let boxed = |point: Vector, radii: Vector, slack: Vector| {
            let radius = |k: usize| UP * radii[k] * widths[k] + slack[k];
            let enclosure = [0, 1, 2].map(|k| Interval::new(point[k] - radius(k), point[k] + radius(k)));
            let is_good =
                |k: usize| alone[k].contains(enclosure[k]) && enclosure[k].width() <= WIDEST * point[k].abs().max(1.0);
            (0..n).all(is_good).then_some(Found { crossing: Crossing { point, enclosure }, alone })
        };
        if is_sure && let Some(found) = boxed(point, chart.radii(n, gap, a.error + b.error), slack) {
            return Some(found);
        }
        for _ in 0..MOST_STEPS / 2 {
            let [p, q] = [0, 1].map(|side| {
                let own = if side == 0 { &point[..1] } else { &point[1..n] };
                self.splines[side].ball_at(&self.spans[side][..own.len()], own)
            });
            let parts = [0, 1, 2].map(|c| (p[c] - q[c]).rounded());
            let gap = parts.map(|part| part.0);
            let error = UP * parts.iter().map(|part| part.1).fold(0.0, f64::max) + 2.0 * f64::EPSILON * norm(gap);
            let ulps = point.map(|x| 2.0 * f64::EPSILON * x.abs() + FLOOR);
            if let found @ Some(_) = boxed(point, chart.radii(n, gap, error), ulps) {
                return found;
            }
            let (_, _, rows, determinant) = self.linearised(a, b, x);
            let step = rows.map(|row| dot(row, gap) / determinant);
            (x, point) = (minus(x, step), minus(point, [0, 1, 2].map(|k| step[k] * widths[k])));
            if !(0..n).all(|k| alone[k].holds(point[k])) {
                break;
            }
        }
        None
    }
}
