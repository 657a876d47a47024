//! The bounds on distances and on their derivatives, against exact arithmetic.

use std::array::from_fn;
use std::rc::Rc;

use num_rational::BigRational;
use num_traits::Signed;

use super::closest::conclude;
use super::convex::{fall, inward, modulus};
use super::find::Proof;
use super::level::Level;
use super::net::Net;
use super::part::{Part, box_gap, box_reach};
use super::round::Rounds;
use super::sample::{Sides, centre, descend, joined, place};
use super::search::Search;
use super::shape::{Piece, Shape, scaled};
use super::tensor::Tensor;
use super::track::{Rough, Track};
use crate::budget::Budget;
use crate::function::{Body, Bounds, Function};
use crate::model::tests::{random_spline, segment, value};
use crate::number::ball::Ball;
use crate::number::double_double::DoubleDouble;
use crate::number::interval::Interval;
use crate::number::power_of_two;
use crate::poly::spline::Spline;
use crate::testing::{Random, encloses, exact, exact_dyadic, seeded};

/// A part of each of two random shapes.
struct Case<'a> {
    splines: &'a [Spline; 2],
    shapes: [Shape<'a>; 2],
    pieces: [Piece; 2],
    parts: [Rc<Part>; 2],
    sides: Sides,
}

/// With `is_copy`, the first is a curve and the second nearly the same.
fn with_case(random: &mut Random, is_copy: bool, check: impl FnOnce(&Case, &mut Random)) {
    let mut splines = [random_spline(random), random_spline(random)];
    while is_copy && splines[0].axes.len() == 2 {
        splines[0] = random_spline(random);
    }
    if is_copy {
        splines[1] = splines[0].clone();
        splines[1].points.iter_mut().for_each(|x| *x += 1e-6 * random.uniform());
    }
    let functions = splines.clone().map(|spline| Function::unnamed(spline.axes.len(), Body::Spline(spline)));
    let budget = Budget::unlimited();
    let shapes = super::shapes(functions.each_ref(), Bounds::DOMAIN, 0.0, &budget).unwrap();
    let (start, part) = (0.1 + 0.5 * random.uniform().abs(), [0.3, 0.01, 1e-7][random.below(3)]);
    let pieces = [0, 1].map(|side| {
        let room = if is_copy && side == 1 { part / 8.0 } else { 0.0 };
        let within =
            |x: Interval| Interval::new(x.lo + (start - room) * x.width(), x.lo + (start + part + room) * x.width());
        Piece { sides: shapes[side].bounds.map(within), ..shapes[side].root() }
    });
    let (parts, sides) =
        (from_fn(|side| shapes[side].part(&pieces[side]).unwrap()), joined(pieces.map(|piece| piece.sides)));
    check(&Case { splines: &splines, shapes, pieces, parts, sides }, random);
}

impl Case<'_> {
    fn any(&self, random: &mut Random) -> [f64; 4] {
        self.sides.map(|side| [side.lo, side.hi, side.lo.midpoint(side.hi)][random.below(3)])
    }

    fn point(&self, side: usize, at: &[BigRational]) -> [BigRational; 3] {
        value(&self.splines[side], at).map(|x| x / exact(2.0).pow(self.shapes[0].exponent as i32))
    }

    fn square(&self, at: [f64; 4]) -> BigRational {
        let [a, b] = [0, 1].map(|side| self.point(side, &at.map(exact)[2 * side..]));
        (0..3).map(|c| (&a[c] - &b[c]).pow(2)).sum()
    }
}

fn number(ball: Ball) -> BigRational {
    exact(ball.mid.head) + exact(ball.mid.tail)
}

#[test]
fn levels_and_their_roots_are_on_the_safe_side() {
    seeded(300, |random| {
        let (head, x) = (random.uniform().abs() * power_of_two(-(random.below(900) as i64)), random.wide_double());
        let mid = DoubleDouble::sum(head, head * 1e-17 * random.uniform());
        let ball = Ball { mid, radius: head * [0.0, 1e-31, 1e-3][random.below(3)] };
        let (below, above) = (Level::below(ball), Level::above(ball));
        assert!(
            exact(below.root_below()).pow(2) <= number(below.ball())
                && number(below.ball()) <= number(ball) - exact(ball.radius)
        );
        assert!(
            exact(above.root_above()).pow(2) >= number(above.ball())
                && number(above.ball()) >= number(ball) + exact(ball.radius)
        );
        assert!(number(Level::of_gap(head).ball()) <= exact(head).pow(2));
        let shift = random.between(-1100, 1100);
        assert!(encloses(scaled(Interval::point(x), shift), &(exact(x) * exact(2.0).pow(shift as i32))));
    });
}

#[test]
fn hulls_tensors_and_samples_hold_the_exact_distance() {
    seeded(24, |random| {
        let is_copy = random.below(3) == 0;
        with_case(random, is_copy, |case, random| {
            let ([a, b], budget, at) = (&case.parts, case.shapes[0].budget, case.any(random));
            let (square, nets) = (case.square(at), [&a.net, &b.net]);
            for gap in [a.gap(b), box_gap(&a.hull, &b.hull)] {
                assert!(gap <= 0.0 || exact(gap).pow(2) <= square);
            }
            assert!(exact(box_reach(&a.hull, &b.hull)).pow(2) >= square);
            assert!(exact(a.reach(b)).pow(2) >= case.square([at[0], at[1], case.sides[2].lo, case.sides[3].lo]));
            let sample = descend(nets, &at.map(Interval::point), place(at), budget).unwrap();
            assert!((number(sample.value) - &square).abs() <= exact(sample.value.radius));
            assert!(sample.value.radius < 1e-18);
            let (level, spans) = (sample.upper(), case.pieces.map(|piece| piece.spans));
            let (tensor, other) = (Tensor::new([a, b], level, budget).unwrap(), case.any(random));
            assert!(encloses(tensor.excess, &(case.square(other) - number(level.ball()))) && tensor.error < 1e-12);
            let best = descend(nets, &case.sides, place(at), budget).unwrap();
            let round =
                Rounds::new(&case.shapes, spans, &best).unwrap().bound(&case.shapes, &case.pieces, best.upper());
            assert!(number(round.unwrap().ball()) <= square);
        });
    });
}

/// A quotient of differences is a derivative somewhere between.
#[test]
fn derivatives_hold_the_exact_differences() {
    seeded(12, |random| {
        with_case(random, false, |case, random| {
            let ([a, b], v) = (&case.parts, random.below(case.shapes[0].variables));
            let (at, side, step) = (case.any(random), case.sides[v], power_of_two(-3));
            let along = |k: f64| {
                let mut at = at.map(exact);
                at[v] = exact(side.lo) + exact(k * step) * (exact(side.hi) - exact(side.lo));
                case.point(0, &at)
            };
            let ([p, q, r], jet) = ([0.0, 1.0, 2.0].map(along), a.net.moved(a.origin).enclosures());
            for c in 0..3 {
                assert!(encloses(jet.first[v][c], &((&q[c] - &p[c]) / exact(step))));
                assert!(encloses(jet.second[2 * v][c], &((&r[c] - &q[c] - &q[c] + &p[c]) / exact(step * step))));
            }
            let tensor = Tensor::new([a, b], Level::ZERO, case.shapes[0].budget).unwrap();
            let [from, to] = [side.lo, side.hi].map(|end| case.square(from_fn(|i| if i == v { end } else { at[i] })));
            assert!(encloses(tensor.slope(&[v], tensor.excess) * tensor.denominator.reciprocal(), &(to - from)));
        });
    });
}

#[test]
fn a_convex_quadratic_falls_no_farther_than_the_lemma_says() {
    let mut proven = 0;
    seeded(200, |random| {
        let rows: [[f64; 4]; 5] = from_fn(|_| from_fn(|_| random.between(-9, 9) as f64));
        let h: [[f64; 4]; 4] = from_fn(|i| from_fn(|j| rows.iter().map(|row| row[i] * row[j]).sum()));
        let Some(lambda) = modulus(&h.map(|row| row.map(|x| Interval::new(x - 0.125, x + 0.125))), [true; 4]) else {
            return;
        };
        // The least value is at `x`, and the lemma looks from the origin.
        let x: [f64; 4] = from_fn(|_| random.between(-9, 9) as f64);
        let gradient = h.map(|row| -(0..4).map(|j| row[j] * x[j]).sum::<f64>());
        let (drop, radii) = fall(gradient.map(|g| inward(Interval::point(g), false, false)), lambda, [true; 4]);
        assert!((0..4).map(|i| -gradient[i] * x[i] / 2.0).sum::<f64>() <= drop);
        assert!((0..4).all(|i| 2.0 * x[i].abs() <= radii[i]));
        proven += 1;
    });
    assert!(proven > 100);
}

#[test]
fn a_track_holds_the_distance_to_the_feet_and_its_slope() {
    let mut sharp = 0;
    seeded(24, |random| {
        with_case(random, true, |case, _| {
            let ([a, b], budget, side) = (&case.parts, case.shapes[0].budget, case.sides[0]);
            let foot = |s: f64| {
                let sides = from_fn(|i| if i == 0 { Interval::point(s) } else { case.sides[i] });
                descend([&a.net, &b.net], &sides, centre(&sides), budget).unwrap()
            };
            let (feet, rough) = ([foot(side.lo), foot(side.hi)], Rough::new(a, b, budget).unwrap());
            let track = Track::new([a, b], &feet, budget).unwrap();
            let Some(bounds) = track.bounds(&rough).unwrap() else { return };
            let middle = foot(side.lo.midpoint(side.hi));
            let square = case.square(middle.point());
            assert!(exact(bounds.lower) <= square && number(middle.value) <= exact(track.upper()));
            assert!(bounds.feet[0].holds(middle.point()[2]));
            let change = (number(feet[1].value) - number(feet[0].value)) / exact(2.0);
            assert!(encloses(bounds.slope, &change) && encloses(rough.slope, &change));
            let far =
                descend([&a.net, &b.net], &from_fn(|i| Interval::point(case.sides[i].lo)), middle.at, budget).unwrap();
            assert!(
                number(far.value) - exact(rough.drop_at(&far, case.pieces[1].sides))
                    <= case.square(feet[0].point()) + exact(far.value.radius)
            );
            sharp += usize::from(bounds.lower > 0.5 * track.upper());
        });
    });
    assert!(sharp > 6);
}

#[test]
fn two_points_are_between_the_gap_and_the_reach_of_their_boxes() {
    seeded(200, |random| {
        let size = [1.0, power_of_two(-530)][random.below(2)];
        let [a, b] = [(); 2].map(|()| [(); 3].map(|()| Interval::point(size * random.uniform() / 3.0)));
        let square: BigRational = (0..3).map(|c| (exact(a[c].lo) - exact(b[c].lo)).pow(2)).sum();
        assert!(exact(box_gap(&a, &b).max(0.0)).pow(2) <= square && square <= exact(box_reach(&a, &b)).pow(2));
    });
}

/// A segment and a point leave the bounds no room. Their true coordinates or weights may be on the rims of wide balls.
#[test]
fn parts_and_tensors_carry_the_radii_of_their_nets() {
    let budget = Budget::unlimited();
    seeded(150, |random| {
        let radii = [(); 2].map(|()| [0.0, power_of_two(-20)][random.below(2)]);
        let mut blocks =
            [(); 3].map(|()| from_fn(|c| if c < 3 { random.uniform() / 3.0 } else { 1.0 + random.uniform() / 3.0 }));
        if random.below(2) == 0 {
            blocks[1] = blocks[0];
        }
        let balls = blocks.map(|block: [f64; 4]| from_fn(|c| Ball { radius: radii[c / 3], ..block[c].into() }));
        let mut on_rim = |ball: Ball| number(ball) + exact(ball.radius * [-1.0, 1.0][random.below(2)]);
        let [p, next, q] = balls.map(|block: [Ball; 4]| block.map(&mut on_rim));
        let part = |points: &[[Ball; 4]]| {
            let sides = [Interval::new(0.0, points.len() as f64 - 1.0), Interval::point(0.0)];
            Part::new(Net { counts: [points.len(), 1], sides, points: points.into() })
        };
        let (a, b, gap) =
            (part(&balls[..2]), part(&balls[2..]), |p: &[BigRational; 4], c: usize| &p[c] * &q[3] - &q[c] * &p[3]);
        let denominator = (&p[3] * &q[3]).pow(2);
        let square = (0..3).map(|c| gap(&p, c).pow(2)).sum::<BigRational>() / &denominator;
        assert!((0..3).all(|c| encloses(a.hull[c], &(&next[c] / &next[3])) && encloses(b.hull[c], &(&q[c] / &q[3]))));
        assert!(exact(a.gap(&b).max(0.0)).pow(2) <= square && square <= exact(a.reach(&b)).pow(2));
        let tensor = Tensor::new([&a, &b], Level::ZERO, &budget).unwrap();
        assert!(encloses(tensor.excess, &square) && encloses(tensor.denominator, &denominator));
        let slope: BigRational = (0..3).map(|c| gap(&p, c) * (gap(&next, c) - gap(&p, c))).sum();
        assert!(encloses(tensor.slope(&[0], Interval::point(0.0)), &(slope * exact(2.0))));
        assert!(encloses(tensor.denominator_slope(0), &(denominator * (&next[3] / &p[3] - exact(1.0)) * exact(2.0))));
    });
}

/// Two skew segments, whose nearest pair is rational.
#[test]
fn a_convex_find_holds_the_exact_pair_and_its_distance() {
    let budget = &Budget::unlimited();
    seeded(20, |random| {
        let mut near = |x: [f64; 3]| x.map(|x| x + random.between(-99, 99) as f64 / 1024.0);
        let ends =
            [[[-1.0, 0.0, 0.0], [1.0, 0.0, 0.0]], [[0.0, -1.0, 0.5], [0.0, 1.0, 0.5]]].map(|own| own.map(&mut near));
        let functions = ends.map(|own| Function::unnamed(1, Body::Spline(segment(own, 3, Interval::new(0.0, 1.0)))));
        let shapes = super::shapes(functions.each_ref(), Bounds::DOMAIN, 0.0, budget).unwrap();
        let gap = |a: [f64; 3], b: [f64; 3]| [0, 1, 2].map(|c| exact(b[c] - a[c]));
        let dot = |a: &[BigRational; 3], b: &[BigRational; 3]| (0..3).map(|c| &a[c] * &b[c]).sum::<BigRational>();
        let ([p, q], d) = (ends.map(|[from, to]| gap(from, to)), gap(ends[0][0], ends[1][0]));
        let s =
            (dot(&d, &p) * dot(&q, &q) - dot(&d, &q) * dot(&p, &q)) / (dot(&p, &p) * dot(&q, &q) - dot(&p, &q).pow(2));
        let t = (&s * dot(&p, &q) - dot(&d, &q)) / dot(&q, &q);
        let square: BigRational = (0..3).map(|c| (&d[c] + &t * &q[c] - &s * &p[c]).pow(2)).sum();
        let mut search = Search::new(&shapes, 1.0).unwrap();
        search.run(1.0, false).unwrap();
        let find = search.finish().unwrap().0.remove(0);
        let Proof::Convex { at, .. } = find.proof else { panic!("it is convex") };
        assert!([(at[0], s), (at[2], t)].iter().all(|(ball, x)| (number(*ball) - x).abs() <= exact(ball.radius)));
        let [mut lower, _] = find.range(&shapes).unwrap();
        lower.refine(400, i64::MIN, budget).unwrap();
        assert!(exact_dyadic(lower.bounds().0) <= square);
        let distance = conclude(&shapes, Search::new(&shapes, 1.0).unwrap(), 1.0).unwrap().0;
        assert!(exact(distance.lo).pow(2) <= square && square <= exact(distance.hi).pow(2));
    });
}

#[test]
fn the_root_of_an_exact_square_is_rounded_outward() {
    let budget = &Budget::unlimited();
    seeded(10, |random| {
        let ends = [[0, 0], [1, random.between(1, 99)]].map(|[y, z]| [0.0, 1.0].map(|x| [x, y as f64, z as f64]));
        let functions = ends.map(|own| Function::unnamed(1, Body::Spline(segment(own, 3, Interval::new(0.0, 1.0)))));
        let shapes = super::shapes(functions.each_ref(), Bounds::DOMAIN, 0.0, budget).unwrap();
        let distance = conclude(&shapes, Search::new(&shapes, 1.0).unwrap(), 1.0).unwrap().0;
        let square = exact(1.0 + ends[1][0][2].powi(2));
        assert!(exact(distance.lo).pow(2) <= square && square <= exact(distance.hi).pow(2));
    });
}
