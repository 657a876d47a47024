//! The enclosures of surfaces and of their heights, against exact arithmetic.

use fearless_simd::Level;
use num_rational::BigRational;
use num_traits::Signed;

use super::controls;
use super::exact::{Algebra, Fixed, with};
use super::gap::Gap;
use super::quad::{along, middle};
use super::surface::{Cell, Surface};
use crate::budget::Budget;
use crate::function::Body;
use crate::number::interval::Interval;
use crate::number::power_of_two;
use crate::poly::multi::Multi;
use crate::solve::Settings;
use crate::testing::{Random, encloses, exact, seeded};
use crate::topology::tests::value;
use crate::{Bounds, Context, Function};

/// Many cells or few, with weights or without, near the origin or far from it.
fn any_spline(random: &mut Random) -> Function {
    let (degrees, offset) = ([0, 1].map(|_| 1 + random.below(4)), [0.0, 0.0, 1e7][random.below(3)]);
    let knots = degrees.map(|degree| {
        let (count, start) = (2 * degree + 2 + random.below(8), [0.0, 1e5][random.below(2)]);
        Vec::from_iter((0..count).map(|k| start + (k as f64 + 0.4 * random.uniform()) / 3.0))
    });
    let count = (0..2).map(|v| knots[v].len() - degrees[v] - 1).product::<usize>();
    // Flat ones leave nothing but rounding errors.
    let roughness = [1.0, 0.0][random.below(2)];
    let points = Vec::from_iter((0..3 * count).map(|_| offset + 0.1 + roughness * random.uniform()));
    let weights = (random.below(2) == 0).then(|| Vec::from_iter((0..count).map(|_| 1.0 + 0.7 * random.uniform())));
    Function::from_bspline(&mut Context::new(), &degrees, 3, &[&knots[0], &knots[1]], &points, weights.as_deref())
        .unwrap()
}

fn any_part(random: &mut Random, side: Interval) -> Interval {
    let width = side.width() * [1.0, 0.3, 0.01, 1e-9, 0.0][random.below(5)];
    let lo = side.lo + (side.width() - width) * [0.0, 1.0, random.uniform().abs()][random.below(3)];
    Interval::new(lo.min(side.hi), (lo + width).min(side.hi))
}

fn any_point(random: &mut Random, side: Interval) -> f64 {
    [side.lo, side.hi, side.lo + side.width() * random.uniform().abs()][random.below(3)].clamp(side.lo, side.hi)
}

/// A coordinate, its two derivatives, and its three second ones.
fn derivatives(surface: &Surface, cell: Cell, c: usize, point: [f64; 2]) -> [BigRational; 6] {
    let (budget, channels) = (Budget::unlimited(), surface.exact(cell).unwrap().channels);
    let of = |p: &Multi| {
        let by = |axes: &[usize]| axes.iter().fold(p.clone(), |p, &v| p.derivative(v, &budget).unwrap());
        [&[][..], &[0], &[1], &[0, 0], &[0, 1], &[1, 1]].map(|axes| value(&by(axes), &point.map(exact)))
    };
    let (q, w) = (of(&channels[c]), of(&channels[3]));
    let x = &q[0] / &w[0];
    let first = [1, 2].map(|k| (&q[k] - &x * &w[k]) / &w[0]);
    let second = |i: usize, j: usize| {
        (&q[3 + i + j] - &x * &w[3 + i + j] - &first[i] * &w[1 + j] - &first[j] * &w[1 + i]) / &w[0]
    };
    [x.clone(), first[0].clone(), first[1].clone(), second(0, 0), second(0, 1), second(1, 1)]
}

#[test]
fn a_surface_stays_in_its_enclosures() {
    let (budget, mut bounded) = (Budget::unlimited(), 0);
    seeded(60, |random| {
        let f = any_spline(random);
        let bounds = [0, 1].map(|v| Interval::new(f.domain()[v][0], f.domain()[v][1]));
        let mut surface = Surface::new(&f, "f", bounds, &budget).unwrap();
        let sides = surface.wide.map(|side| any_part(random, side));
        let (local, centre) = (surface.enclose(sides).unwrap(), sides.map(middle));
        let (cell, part) = surface.parts(sides).swap_remove(0);
        let (c, point) = (random.below(3), part.map(|side| any_point(random, side)));
        let [x, u, v, uu, uv, vv] = derivatives(&surface, cell, c, point);
        assert!(encloses(local.range[c], &x) && encloses(local.slopes[0][c], &u) && encloses(local.slopes[1][c], &v));
        let linear = |v: usize| exact(local.tangents[v][c]) * (exact(point[v]) - exact(centre[v]));
        assert!(encloses(local.rest[c], &(&x - linear(0) - linear(1))));
        let own = surface.cells(centre.map(Interval::point)).next().unwrap();
        assert!(encloses(local.value[c], &derivatives(&surface, own, c, centre)[0]));
        let patch = surface.patch(cell).unwrap();
        assert!(patch.curvature(part).iter().zip([uu, uv, vv]).all(|(space, x)| encloses(space[c], &x)));
        let ball = patch.precise(point)[c];
        assert!((exact(ball.mid.head) + exact(ball.mid.tail) - x).abs() <= exact(ball.radius) && ball.radius < 1e-20);
        bounded += usize::from(local.is_bounded());
    });
    assert!(bounded > 0);
}

#[test]
fn a_box_along_a_direction_holds_its_corners() {
    seeded(500, |random| {
        let scale = [1.0, power_of_two(-530), power_of_two(510)][random.below(3)];
        let [direction, corner] = [(); 2].map(|()| [(); 3].map(|()| scale * random.uniform() / 3.0));
        let sides = corner.map(|x| Interval::point(x).hull(Interval::point(x * [1.0, -0.5][random.below(2)])));
        assert!(encloses(along(direction, &sides), &(0..3).map(|c| exact(direction[c]) * exact(corner[c])).sum()));
    });
}

/// The foot of `(u, v)` on the second surface is `(u − v²/8, v)`, so the height is a polynomial.
#[test]
fn a_height_stays_in_its_enclosures() {
    let (budget, ctx, mut known) = (Budget::unlimited(), &mut Context::new(), 0);
    seeded(60, |random| {
        let mut cubic = |scale: &str| {
            let term = |k: usize| format!("({})*{scale}*S^{}*v^{}", random.between(-9, 9), k % 3, k / 3);
            Vec::from_iter((0..9).map(term)).join(" + ")
        };
        let (sheet, gap) = (cubic("1/99"), cubic("1e-7").replace('S', "u"));
        let texts = [
            format!("u; v; {} + {gap}", sheet.replace('S', "(u - v^2/8)")),
            format!("u + v^2/8; v; {}", sheet.replace('S', "u")),
            gap,
        ];
        let [a, b, h] = texts.map(|text| Function::parse(ctx, &text, Some("u,v")).unwrap());
        let Body::Polynomial(h) = &*h.body else { panic!("a polynomial") };
        let (scale, h) = (BigRational::from(h[0].denominator.clone()), Multi::from_sparse(&h[0], 2, &budget).unwrap());
        let surfaces = [&a, &b].map(|f| Surface::new(f, "f", [Interval::new(-1.0, 1.0); 2], &budget).unwrap());
        let mut gap = Gap::new(surfaces, Algebra::new(Settings { threads: 1, effort: 1.0 }, Level::new()), &budget);
        let [u, v] = [0, 1]
            .map(|_| Interval::point(random.uniform() / 2.0))
            .map(|x| x + any_part(random, Interval::new(0.0, 0.05)));
        let (cell, point) = ([u, v, u, v], [u, v].map(|side| exact(any_point(random, side))));
        let Some(found) = gap.grazing(&cell).unwrap() else { return };
        assert!(encloses(found.range, &(value(&h, &point) / &scale)));
        assert!(
            (0..2).all(|k| encloses(found.gradient[k], &(value(&h.derivative(k, &budget).unwrap(), &point) / &scale)))
        );
        let view = gap.view(1, &cell).unwrap();
        let foot = gap.fitted_height(view, &mut { cell }).unwrap().unwrap().foot;
        assert!(encloses(foot[0], &(&point[0] - point[1].pow(2) / exact(8.0))) && encloses(foot[1], &point[1]));
        // From a point of the box that is not the foot.
        let (centre, sides) = (cell.map(|side| Interval::point(middle(side))), [0, 1]);
        let [p, q] = sides.map(|k| gap.local(k, &centre).unwrap().value);
        let mixed = (0..3).fold(Interval::point(0.0), |sum, c| sum + found.normal[c] * (p[c] + -q[c]));
        assert!(encloses(mixed, &(value(&h, &[u, v].map(|side| exact(middle(side)))) / &scale)));
        known += 1;
    });
    assert!(known > 0);
}

/// A B-spline whose coordinates are all the same, on its domain.
fn with_heights(degree: usize, knots: [&[f64]; 2], heights: &[f64], check: impl FnOnce(&Function, &mut Surface)) {
    let points = Vec::from_iter(heights.iter().flat_map(|&x| [x; 3]));
    let f = Function::from_bspline(&mut Context::new(), &[degree, 1], 3, &knots, &points, None).unwrap();
    let (budget, bounds) = (Budget::unlimited(), [0, 1].map(|v| Interval::new(f.domain()[v][0], f.domain()[v][1])));
    check(&f, &mut Surface::new(&f, "f", bounds, &budget).unwrap());
}

/// On a plane, the bounds from control points have no room but that for rounding, and for the margin.
#[test]
fn a_plane_of_many_cells_stays_in_its_enclosures_at_any_scale() {
    seeded(30, |random| {
        let inner = [(); 2].map(|()| [0.0, 1.0, 2.0, 3.0].map(|k| k + 0.3 * random.uniform()));
        let [us, vs] = inner.map(|own| [0, 0, 1, 2, 3, 3].map(|k| own[k]));
        let ([a, b], scale) = ([(); 2].map(|()| random.uniform()), [1.0, 1.0, power_of_two(-1060)][random.below(3)]);
        let heights = Vec::from_iter(inner[1].iter().flat_map(|v| inner[0].map(|u| scale * (a * u + b * v))));
        with_heights(1, [&us, &vs], &heights, |_, surface| {
            for sides in [surface.bounds, surface.wide, surface.sides([1, 1]).map(|side| any_part(random, side))] {
                let local = surface.enclose(sides).unwrap();
                for (cell, part) in surface.parts(sides).into_iter().step_by(4) {
                    let point = [0, 1].map(|v| if cell[v] == 0 { part[v].lo } else { part[v].hi });
                    let [x, u, v, ..] = derivatives(surface, cell, 0, point);
                    let linear = |v: usize| exact(local.tangents[v][0]) * (exact(point[v]) - exact(middle(sides[v])));
                    assert!(encloses(local.range[0], &x) && encloses(local.rest[0], &(&x - linear(0) - linear(1))));
                    assert!(encloses(local.slopes[0][0], &u) && encloses(local.slopes[1][0], &v));
                }
            }
        });
    });
}

/// The control values are linear in the means of the knots as those round, but not in the true ones.
#[test]
fn the_means_of_subnormal_knots_are_rounded() {
    let knots = [0.0, 0.0, 0.0, 1.0, 3.0, 4.0, 6.0, 6.0, 6.0].map(|k| k * power_of_two(-1074));
    let heights = [-3.0, -2.0, -1.0, 0.0, 2.0, 3.0].map(|x| x * power_of_two(-60)).repeat(2);
    with_heights(2, [&knots, &[0.0, 0.0, 1.0, 1.0]], &heights, |f, surface| {
        let Body::Spline(spline) = &*f.body else { panic!("a spline") };
        let local = controls::enclose(spline, [[2, 5], [1, 1]], surface.bounds);
        let linear = exact(local.tangents[0][0]) * exact(knots[3] - knots[4]);
        assert!(encloses(local.rest[0], &(&derivatives(surface, [0, 0], 0, [knots[3], 0.5])[0] - linear)));
    });
}

/// A crossing and a flat contact along a parabola, which is straight in the parameters; and a flat contact along a
/// circle that is far larger in space.
#[test]
fn a_drawing_keeps_a_tolerance_in_space_that_the_parameters_do_not_show() {
    let parabola: fn([f64; 3]) -> f64 = |[x, _, z]| (z - x * x) / (2.0 * x).hypot(1.0);
    let circle: fn([f64; 3]) -> f64 = |[x, y, _]| x.hypot(y) - 50.0;
    for (texts, tolerance, off) in [
        (["u; v; u^2", "u; v; u^2 + v"], 1e-3, parabola),
        (["u; v; u^2", "u; v; u^2 + v^4"], 1e-3, parabola),
        (["100u; 100v; 0", "100u; 100v; (u^2 + v^2 - 1/4)^2"], 1e-2, circle),
    ] {
        let ctx = &mut Context::new();
        ctx.set_mesh_tolerance(Some(tolerance)).unwrap();
        let [a, b] = texts.map(|text| Function::parse(ctx, text, Some("u,v")).unwrap());
        let mesh = crate::intersect_surfaces(ctx, &a, &b, Bounds::new(&[-1.0; 4], &[1.0; 4])).unwrap();
        assert!(mesh.is_proven() && mesh.component_count() == 1);
        for [p, q] in mesh.edges().iter().map(|edge| edge.map(|k| &mesh.points().unwrap()[3 * k as usize..])) {
            assert!(off([0, 1, 2].map(|c| p[c].midpoint(q[c]))).abs() <= tolerance, "{texts:?}");
        }
    }
}

/// The second line crosses `v = 0` in the first slice that is tried.
#[test]
fn an_arc_does_not_lie_in_a_face_for_one_point_there() {
    let (budget, ctx, side) = (Budget::unlimited(), &mut Context::new(), Interval::new(-1.0, 1.0));
    for (text, lies_in) in [("u; v; v", true), ("u; v; v + u - 1/16", false)] {
        let pair = ["u; v; 0", text].map(|text| Function::parse(ctx, text, Some("u,v")).unwrap());
        let surfaces = pair.each_ref().map(|f| Surface::new(f, "f", [side; 2], &budget).unwrap());
        let mut gap = Gap::new(surfaces, Algebra::new(Settings { threads: 1, effort: 1.0 }, Level::new()), &budget);
        let (face, range) = (with(&Fixed::default(), &[(1, 0.0)]), (0, Interval::new(0.0, 1.0)));
        assert_eq!(gap.has_arc([[0; 2]; 2], None, &face, range, &|_| [side; 4]).unwrap(), lies_in);
    }
}
