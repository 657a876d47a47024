//! The error bounds of nets and of values in double-doubles, against exact arithmetic.

use num_rational::BigRational;
use num_traits::Signed;

use super::descent::Shape;
use super::kernel::crossings;
use super::net::{MARGIN, Nets};
use crate::number::interval::Interval;
use crate::number::power_of_two;
use crate::poly::spline::{Axis, Spline, Weights};
use crate::testing::{Random, encloses, exact, seeded};

/// One span of each axis, with knots around it that are not clamped.
pub(super) fn random_spline(random: &mut Random) -> Spline {
    let axis = |_| {
        let (degree, mut knot) = (1 + random.below(3), 100.0 * random.uniform());
        let knots = (0..2 * degree + 2).map(|_| (knot += 0.1 + random.uniform().abs(), knot).1);
        Axis { degree, knots: knots.collect(), extends: false }
    };
    let mut axes = Vec::from_iter((0..2).map(axis));
    axes.truncate(1 + random.below(2));
    let (count, offset) = (axes.iter().map(Axis::count).product(), [0.0, 1e3][random.below(2)]);
    let weights = Vec::from_iter((0..count).map(|_| 1.5 + random.uniform()));
    let weights =
        [Weights::None, Weights::Separate(weights.clone()), Weights::Premultiplied(weights)][random.below(3)].clone();
    Spline { axes, components: 3, points: (0..3 * count).map(|_| offset + random.uniform()).collect(), weights }
}

/// By de Boor's scheme.
pub(super) fn value(spline: &Spline, point: &[BigRational]) -> [BigRational; 3] {
    let channel = |c: usize| {
        let control = |k: usize| match (&spline.weights, c) {
            (Weights::None, 3) => exact(1.0),
            (Weights::Separate(w) | Weights::Premultiplied(w), 3) => exact(w[k]),
            (Weights::Separate(w), _) => exact(w[k]) * exact(spline.points[3 * k + c]),
            _ => exact(spline.points[3 * k + c]),
        };
        let mut values = Vec::from_iter((0..spline.points.len() / 3).map(control));
        for (Axis { degree: n, knots, .. }, x) in spline.axes.iter().zip(point) {
            let reduce = |line: &mut [BigRational]| {
                for (level, i) in (0..*n).flat_map(|level| (0..n - level).map(move |i| (level, i))) {
                    let (left, right) = (exact(knots[1 + i + level]), exact(knots[n + 1 + i]));
                    line[i] = &line[i] + (&line[i + 1] - &line[i]) * (x - &left) / (right - left);
                }
                line[0].clone()
            };
            values = values.chunks_mut(n + 1).map(reduce).collect();
        }
        values.remove(0)
    };
    let weight = channel(3);
    [0, 1, 2].map(|c| channel(c) / &weight)
}

#[test]
fn a_value_in_double_doubles_holds_the_exact_one() {
    seeded(40, |random| {
        let spline = random_spline(random);
        let point = Vec::from_iter(spline.axes.iter().map(|axis| axis.domain().lo + 0.1 * random.uniform().abs()));
        let wanted = value(&spline, &Vec::from_iter(point.iter().map(|&x| exact(x))));
        for (ball, wanted) in spline.ball_at(&spline.degrees(), &point).iter().zip(wanted) {
            assert!((exact(ball.mid.head) + exact(ball.mid.tail) - wanted).abs() <= exact(ball.radius));
            assert!(ball.radius < 1e-22);
        }
    });
}

#[test]
fn a_net_holds_the_exact_points_and_slopes_of_its_part() {
    seeded(40, |random| {
        let (spline, room) = (random_spline(random), &mut Vec::new());
        let (n, degrees, mut nets) = (spline.axes.len(), spline.degrees(), Nets::<false>::new(room));
        let sides = Vec::from_iter(
            spline
                .axes
                .iter()
                .map(|axis| Interval::new(axis.domain().lo + 0.05 * random.below(2) as f64, axis.domain().hi)),
        );
        let origin = spline.first_point(&degrees);
        let mut net = nets.make(&spline, [degrees[0], degrees.get(1).copied().unwrap_or(0)], &sides, origin).unwrap();
        for _ in 0..[0, 3, 30][random.below(3)] * n {
            net = nets.halves(&net, random.below(n))[random.below(2)];
        }
        let at = |local: [f64; 2]| {
            let global = |v: usize| {
                let part = exact(net.corner[v]) + exact(local[v]) * exact(net.widths[v]);
                exact(sides[v].lo) + part * (exact(sides[v].hi) - exact(sides[v].lo))
            };
            let point = value(&spline, &Vec::from_iter((0..n).map(global)));
            [0, 1, 2].map(|c| &point[c] - exact(origin[c]))
        };
        let size = [1.0, 1.0, power_of_two(-1060)][random.below(3)];
        let direction = [(); 3].map(|()| size * random.uniform());
        let along = |point: &[BigRational; 3]| (0..3).map(|c| &point[c] * exact(direction[c])).sum::<BigRational>();
        let (projection, corner) = (nets.project(&net, direction), at([(); 2].map(|()| random.below(2) as f64)));
        assert!(encloses(projection.range, &along(&corner)) && (0..3).all(|c| encloses(net.hull[c], &corner[c])));
        let (mut local, v, step) = ([-MARGIN, [-MARGIN, 0.625][random.below(2)]], random.below(n), power_of_two(-14));
        let ((found, _, is_sure), wanted) = (nets.at(&net, local), at(local));
        assert!(!is_sure || (0..3).all(|c| (exact(found[c]) - &wanted[c]).abs() <= exact(net.error)));
        // A quotient of differences is a slope somewhere between.
        let before = local[v];
        local[v] += step;
        assert!(encloses(
            projection.slopes[v],
            &((along(&at(local)) - along(&wanted)) / (exact(local[v]) - exact(before)))
        ));
    });
}

pub(super) fn segment(ends: [[f64; 3]; 2], components: usize, side: Interval) -> Spline {
    let axes = vec![Axis { degree: 1, knots: vec![side.lo, side.lo, side.hi, side.hi], extends: false }];
    let points = ends.iter().flat_map(|end| &end[..components]).copied().collect();
    Spline { axes, components, points, weights: Weights::None }
}

/// At any angle, and with parameters that are far from zero or pass it there.
#[test]
fn the_box_of_a_crossing_of_two_segments_holds_the_exact_one() {
    let mut found = 0;
    seeded(400, |random| {
        let angle = power_of_two(-[0, 6, 20, 36][random.below(4)]);
        let [along, aside] = [(); 2].map(|()| [(); 3].map(|()| random.uniform()));
        let ends =
            [0.0, angle].map(|t| [-1.0, 1.0].map(|way| [0, 1, 2].map(|c| 0.1 + way * (along[c] + t * aside[c]))));
        let sides = [(); 2].map(|()| [-0.5, 0.3, 1e6][random.below(3)]).map(|lo| Interval::new(lo, lo + 1.0));
        let splines = [0, 1].map(|k| segment(ends[k], 2, sides[k]));
        let shapes = [0, 1].map(|k| Shape { spline: &splines[k], bounds: &sides[k..=k] });
        let gap = |a: [f64; 3], b: [f64; 3]| [0, 1].map(|c| exact(b[c]) - exact(a[c]));
        let area = |a: &[BigRational; 2], b: &[BigRational; 2]| &a[0] * &b[1] - &a[1] * &b[0];
        let (chords, offset) = (ends.map(|[from, to]| gap(from, to)), gap(ends[0][0], ends[1][0]));
        for crossing in crossings(shapes, [[1, 0]; 2], false, &mut Vec::new()).0.unwrap_or_default() {
            for (k, side) in sides.iter().enumerate() {
                let part = area(&offset, &chords[1 - k]) / area(&chords[0], &chords[1]);
                assert!(encloses(crossing.enclosure[k], &(exact(side.lo) + part * (exact(side.hi) - exact(side.lo)))));
            }
            found += 1;
        }
    });
    assert!(found > 300, "{found}");
}
