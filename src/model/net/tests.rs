//! The errors of single steps, which the room of a whole net's error would hide.

use num_rational::BigRational;
use num_traits::Signed;

use super::*;
use crate::model::tests::{random_spline, segment, value};
use crate::poly::spline::{Axis, Spline, Weights};
use crate::testing::{encloses, exact, seeded};

#[test]
fn weights_have_their_error_and_halving_adds_what_it_claims() {
    seeded(40, |random| {
        let (spline, room) = (random_spline(random), &mut Vec::new());
        let (degrees, mut nets) = (spline.degrees(), Nets::<false>::new(room));
        let sides = Vec::from_iter(spline.axes.iter().map(|axis| axis.domain()));
        let net = nets.make(&spline, [degrees[0], degrees.get(1).copied().unwrap_or(0)], &sides, [0.0; 3]).unwrap();
        if let Weights::Separate(weights) | Weights::Premultiplied(weights) = &spline.weights {
            let points = weights.iter().flat_map(|&w| [w; 3]).collect();
            let corner = Vec::from_iter(sides.iter().map(|side| exact(side.lo)));
            let [weight, ..] = value(&Spline { points, weights: Weights::None, ..spline.clone() }, &corner);
            assert!((exact(nets.points[net.start][3]) - weight).abs() <= exact(net.weight_error));
        }
        let mut line = Vec::from_iter(nets.points[net.start..][..net.counts[0]].iter().map(|block| block.map(exact)));
        while line.len() > 1 {
            line = line.windows(2).map(|pair| [0, 1, 2, 3].map(|c| (&pair[0][c] + &pair[1][c]) / exact(2.0))).collect();
        }
        let [_, half] = nets.halves(&net, 0);
        let (found, wanted) = (nets.points[half.start].map(exact), &line[0]);
        let x = |block: &[BigRational; 4]| if net.is_rational { &block[0] / &block[3] } else { block[0].clone() };
        assert!((x(&found) - x(wanted)).abs() <= exact(half.error) - exact(net.error));
        assert!((&found[3] - &wanted[3]).abs() <= exact(half.weight_error) - exact(net.weight_error));
    });
}

#[test]
fn a_segment_does_not_advance_across_itself() {
    seeded(40, |random| {
        let ends = [(); 2].map(|()| random.between(-999, 999) as f64).map(|t| [3.0 * t + 1.0, -5.0 * t, 0.5]);
        let (spline, room) = (segment(ends, 3, Interval::new(0.0, 1.0)), &mut Vec::new());
        let (mut nets, side) = (Nets::<false>::new(room), Interval::new(0.3 * random.uniform().abs(), 0.7));
        let net = nets.make(&spline, [1, 0], &[side], [0.0; 3]).unwrap();
        assert!(!nets.advances(&net, [5.0, 3.0, 0.0]));
    });
}

#[test]
fn the_error_of_a_line_grows_with_its_parameter() {
    seeded(20, |random| {
        let ends = [1.0, 1.001].map(|x| [x + random.uniform() / 4096.0, 0.0, 0.0]);
        let (mut spline, room) = (segment(ends, 3, Interval::new(0.0, 1.0)), &mut Vec::new());
        spline.axes[0].extends = true;
        let side = Interval::new(-1e6 / 3.0, 1e6 / 7.0);
        let net = Nets::<false>::new(room).make(&spline, [1, 0], &[side], [0.0; 3]).unwrap();
        assert!([side.lo, side.hi].iter().all(|&t| encloses(net.hull[0], &value(&spline, &[exact(t)])[0])));
    });
}

/// The shares of each round add up to 1, but for rounding.
#[test]
fn a_constant_of_the_highest_degree_stays_within_the_error_of_a_part() {
    seeded(300, |random| {
        let (x, knots) = (1.0 + random.uniform().abs(), [[0.0; MOST_DEGREE + 1], [3.0; MOST_DEGREE + 1]].concat());
        let axes = vec![Axis { degree: MOST_DEGREE, knots, extends: false }];
        let spline = Spline { axes, components: 2, points: vec![x; 2 * MOST_DEGREE + 2], weights: Weights::None };
        let (side, room) = (Interval::new(0.5 * random.uniform().abs(), 2.5 + 0.4 * random.uniform()), &mut Vec::new());
        let mut nets = Nets::<false>::new(room);
        let net = nets.make(&spline, [MOST_DEGREE, 0], &[side], [0.0; 3]).unwrap();
        assert!(nets.points.iter().all(|block| (block[0] - x).abs() <= net.error));
    });
}
