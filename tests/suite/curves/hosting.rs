//! Bad input, limits, and files.

use std::time::Duration;

use zeroset::{BlackBox, Bounds, Context, Error, Function};

use super::*;
use crate::limits::{assert_limit, peak};

#[test]
fn what_is_no_curve_is_refused() {
    let (ctx, [lo, hi]) = (&mut Context::new(), crate::cube(2, 1.0));
    let callback = Function::from_callback(BlackBox::new(2, 1, |_, _| true)).unwrap();
    for (f, bounds, cause) in [
        (function("x; y", 2), Bounds::DOMAIN, "one equation fewer"),
        (function("x", 1), Bounds::DOMAIN, "one equation fewer"),
        (function("x; y", 3), Bounds::DOMAIN, "give lo and hi"),
        (function("sin(x) - y", 2), Bounds::DOMAIN, "give lo and hi"),
        (function("x", 2), Bounds::new(&hi, &lo), "reversed"),
        (callback, Bounds::new(&lo, &hi), "callback"),
    ] {
        assert!(
            matches!(zeroset::curve(ctx, &f, bounds), Err(Error::Argument(found)) if found.contains(cause)),
            "{cause}"
        );
    }
    assert_limit(zeroset::curve(ctx, &crate::parse("a; b; c; d; f; g; h; k - m"), Bounds::DOMAIN), "variables");
}

#[test]
fn every_rung_keeps_the_limits() {
    let ctx = &mut Context::new();
    ctx.set_mesh_tolerance(Some(1e-300)).unwrap();
    for (text, n) in [("x^2 + y^2 - 1", 2), ("y^2 - x^3", 2), ("y - sin(x)", 2), ("y^2 - x^3; z - x y", 3)] {
        let (f, [lo, hi]) = (function(text, n), crate::cube(n, 2.0));
        ctx.set_time_limit(Some(Duration::from_millis(20)));
        assert_limit(zeroset::curve(ctx, &f, Bounds::new(&lo, &hi)), "time");
        ctx.set_time_limit(None);
        ctx.set_memory_limit(Some(1 << 20));
        assert!(peak(|| assert_limit(zeroset::curve(ctx, &f, Bounds::new(&lo, &hi)), "memory")) < 3 << 20, "{text}");
        ctx.set_memory_limit(None);
    }
    ctx.set_mesh_tolerance(None).unwrap();
    assert_eq!(zeroset::curve(ctx, &function("x y", 2), Bounds::DOMAIN).unwrap().component_count(), 1);
}

#[test]
fn a_picture_has_a_colour_for_each_component_and_escapes_its_title() {
    let (ctx, mesh) = (&mut Context::new(), in_cube("(cos(x) + cos(y) - 1)", 2, 8.0));
    let svg = mesh.svg(ctx, "a < b & \"c\"\u{1}</title><script>").unwrap();
    assert!(
        svg.contains("<title>a &lt; b &amp; &quot;c&quot; &lt;/title&gt;&lt;script&gt;</title>")
            && !svg.contains("<script")
    );
    let colours = BTreeSet::from_iter(svg.split("<polyline stroke=").skip(1).map(|rest| &rest[..9]));
    assert_eq!(colours.len(), 9);
    for (lo, hi) in [([0.0; 2], [0.0; 2]), ([f64::MIN; 2], [f64::MAX; 2]), ([1.0, 0.0], [1f64.next_up(), 5e-324])] {
        let svg = curve("x - y", &lo, &hi).svg(ctx, "").unwrap();
        assert!(!svg.contains("NaN") && !svg.contains("inf"), "{svg}");
    }
    assert!(matches!(in_cube("x; y", 3, 1.0).svg(ctx, ""), Err(Error::Argument(_))));
}

#[test]
fn an_obj_file_has_every_vertex_edge_and_lone_point() {
    let mesh = in_cube("z; (x^2 + y^2)(x^2 + y^2 - 1)", 3, 2.0);
    let obj = mesh.obj(&mut Context::new(), "a\nv 1 2 3\\").unwrap();
    let rows = |kind: &'static str| obj.lines().filter_map(move |line| line.strip_prefix(kind));
    let numbers = |row: &str| Vec::from_iter(row.split(' ').map(|word| word.parse::<f64>().unwrap()));
    assert!(obj.starts_with("# a v 1 2 3\nv "));
    assert_eq!(Vec::from_iter(rows("v ").flat_map(numbers)), mesh.vertices());
    assert!(rows("l ").flat_map(numbers).eq(mesh.polylines().flatten().map(|&k| f64::from(k + 1))));
    assert_eq!(point(&mesh, rows("p ").flat_map(numbers).sum::<f64>() as usize - 1), [0.0; 3]);
}

#[test]
fn a_ply_file_has_every_vertex_and_edge_under_a_short_ascii_header() {
    let (mesh, ctx) = (in_cube("(x^2 + y^2)(x^2 + y^2 - 1)", 2, 2.0), &mut Context::new());
    let ply = mesh.ply(ctx, "θ's\nend_header\\").unwrap();
    assert!(
        ply.starts_with("ply\nformat ascii 1.0\ncomment \\u{3b8}'s\\nend\\u{5f}header\\\\\nelement vertex "),
        "{ply}"
    );
    let numbers = |row: &str| Vec::from_iter(row.split(' ').map(|word| word.parse::<f64>().unwrap()));
    let mut rows = ply.split_once("end_header\n").unwrap().1.lines().map(numbers);
    for (k, xy) in mesh.vertices().chunks(2).enumerate() {
        let (flags, component) = (mesh.vertex_flags()[k], mesh.vertex_components()[k]);
        assert_eq!(rows.next().unwrap(), [xy[0], xy[1], 0.0, flags.into(), component.into()]);
    }
    assert!(rows.eq(mesh.edges().iter().map(|edge| edge.map(f64::from))));
    let long = mesh.ply(ctx, &"θ".repeat(1000)).unwrap();
    assert!(long.lines().all(|line| line.len() < 500) && long.contains("}...\n"));
    assert!(matches!(in_cube("x; y; z", 4, 1.0).ply(ctx, ""), Err(Error::Argument(_))));
}
