//! The error of a star, on surfaces whose points are known.

use fearless_simd::Level;

use super::*;
use crate::budget::Budget;
use crate::function::{Body, text};
use crate::poly::multi::Multi;
use crate::solve::Settings;
use crate::testing::seeded;
use crate::topology::graph::Graph;
use crate::topology::surface::geometry::{distance, minus};
use crate::topology::surface::volume::Source;
use crate::topology::surface::volume::expression::Formula;
use crate::topology::surface::volume::footprint::rise;
use crate::topology::surface::volume::polynomial::Polynomial;
use crate::univariate::kernel::Scratch;

const CELL: Cell = [Interval::new(-1.0, 1.0), Interval::new(-1.0, 1.0), Interval::new(0.0, 1.0)];
const STEPS: i32 = 32;

/// The simplices of the cell as one star, each with three corners; and their error.
fn star_of(text: &str, tolerance: f64) -> Option<(Vec<[Point; 3]>, f64)> {
    let budget = &Budget::unlimited();
    let (function, p) = (text::parse(text.as_bytes(), Some(b"x,y,z"), budget).unwrap(), &mut None);
    let source: Box<dyn Source> = match &*function.body {
        Body::Polynomial(sparse) => {
            let p = p.insert(Multi::from_sparse(&sparse[0], 3, budget).unwrap());
            Box::new(Polynomial::new(p, &CELL, budget).unwrap().unwrap())
        }
        Body::Expression(own) => Box::new(Formula::new(own.graph.clone(), own.components[0], &[], budget).unwrap()),
        _ => unreachable!("it is a text"),
    };
    let (scratch, volume) = (&mut Scratch::new(Level::new()), &mut *source.open(budget).unwrap());
    let work = &mut Work { settings: Settings { threads: 1, effort: 1.0 }, scratch, budget };
    let job = Job::new(&*source, &CELL, Tolerance::new(Some(tolerance), &CELL), work, 0);
    let stand = Stand::new(&job, &CELL, volume).unwrap().filter(|stand| stand.floor.across == 2)?;
    let Contact::Star(star) = stand.examine(&job, &CELL, volume, work).unwrap() else { return None };
    let link = star.link(&Vec::from_iter(0..star.crossings.len() as u32), &star.crossings, volume).unwrap()?;
    let sides = link.segments.iter().map(|segment| segment.0).chain(link.bare.iter().map(|&end| [end; 2]));
    let at = |index: u32| star.crossings[index as usize].at;
    Some((sides.map(|[a, b]| [star.apex, at(a), at(b)]).collect(), star.error))
}

/// It is a graph that touches the floor along a parabola, or along two that cross.
#[test]
fn a_star_and_its_surface_are_within_its_error_of_each_other() {
    let mut stars = [0; 2];
    seeded(120, |random| {
        let (is_warped, height) =
            (random.below(2) == 0, [-1.0, 1.0][random.below(2)] / [16.0, 1024.0][random.below(2)]);
        let mut parabola =
            || [random.between(-1, 1), random.between(-3, 3), random.between(-6, 6)].map(|a| a as f64 / 16.0);
        let curves = match [parabola(), parabola()] {
            [[_, b, c], _] if b > 0.0 => [[0.0, 0.5, c / 8.0], [0.0, -0.5, c / 4.0]],
            [first, _] => [first; 2],
        };
        let warped = |y: &str| if is_warped { format!("(({y})/16 + sinh(({y})/16))") } else { format!("({y})/8") };
        let [p, q] =
            curves.map(|[a, b, c]| format!("({} - {})", warped("y"), warped(&format!("{a} + ({b}) x + ({c}) x^2"))));
        let text = format!("z - 64 ({height}) {p} {q}");
        let Some((simplices, error)) = star_of(&text, 0.03 * 2f64.powf(6.0 * random.uniform().abs())) else { return };
        stars[usize::from(is_warped)] += 1;
        let (on, warp) = (
            |[a, b, c]: [f64; 3], x: f64| a + x * (b + x * c),
            |y: f64| if is_warped { y / 16.0 + (y / 16.0).sinh() } else { y / 8.0 },
        );
        let point = |x: f64, y: f64| {
            [x, y, 64.0 * height * curves.map(|own| warp(y) - warp(on(own, x))).iter().product::<f64>()]
        };
        let steps = || (-STEPS..=STEPS).map(|k| f64::from(k) / f64::from(STEPS));
        let all = steps().flat_map(|x| steps().chain(curves.map(|own| on(own, x))).map(move |y| point(x, y)));
        let zeros = Vec::from_iter(all.filter(|x| x[2] >= 0.0));
        for &x in &zeros {
            assert!(simplices.iter().any(|&own| distance(own, x) <= error + 1e-11), "{text}: {x:?}");
        }
        for [a, b, c] in simplices {
            let x = [0, 1, 2].map(|v| a[v].midpoint(b[v].midpoint(c[v])));
            assert!(zeros.iter().any(|&zero| norm(minus(x, zero)) <= error + 1.0 / f64::from(STEPS)), "{text}: {x:?}");
        }
    });
    assert!(stars.iter().all(|&count| count > 5), "{stars:?}");
}

/// It has no spokes, so all of its error is its thickness.
#[test]
fn a_star_in_a_bowl_is_as_thick_as_the_bowl_bends() {
    let (simplices, error) = star_of("4z - x^2 - y^2", 1.0).unwrap();
    let gap = simplices.iter().map(|&own| distance(own, [0.5, 0.0, 0.0625])).fold(f64::INFINITY, f64::min);
    assert!(0.05 < gap && gap <= error);
}

/// A staircase is as far from the diagonal on one side as the new vertex is on the other.
#[test]
fn a_split_edge_may_be_farther_from_its_arc_than_the_whole() {
    let (budget, mut graph) = (&Budget::unlimited(), Graph::new(&CELL[..2]));
    let ends = [-1.0, 1.0].map(|x| graph.vertex([x, x], 0, budget).unwrap());
    graph.edge(ends, rise(None), budget).unwrap();
    let mut footprint = Footprint { graph, error: 0.1 };
    footprint.split([0.0, 0.14], false, budget).unwrap();
    let at = |vertex: usize| [footprint.point(vertex)[0], footprint.point(vertex)[1], 0.0];
    let gaps =
        footprint.graph.edges.iter().map(|edge| distance([0, 1, 1].map(|k| at(edge.ends[k])), [0.28, 0.14, 0.0]));
    assert!((0.15..=footprint.error).contains(&gaps.fold(f64::INFINITY, f64::min)));
}
