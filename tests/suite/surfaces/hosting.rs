//! Bad input, limits, threads and files.

use std::sync::{Arc, Mutex};
use std::time::Duration;

use zeroset::{BlackBox, Error};

use super::*;
use crate::limits::{assert_limit, peak};

/// One for each rung.
const RUNGS: [&str; 4] = [TORUS, "x^2 + y^2 - z^2/2", "x^2 - y^2 z", "z - sin(x y)"];

#[test]
fn what_is_no_surface_is_refused() {
    let (ctx, [lo, hi]) = (&mut Context::new(), crate::cube(3, 1.0));
    let callback = Function::from_callback(BlackBox::new(3, 1, |_, _| true)).unwrap();
    for (f, bounds, cause) in [
        (function("x; y"), Bounds::new(&lo, &hi), "one equation in three variables"),
        (crate::parse("x - y"), Bounds::DOMAIN, "one equation in three variables"),
        (function(SPHERE), Bounds::DOMAIN, "give lo and hi"),
        (function(SPHERE), Bounds::new(&hi, &lo), "reversed"),
        (callback, Bounds::new(&lo, &hi), "callback"),
    ] {
        assert!(
            matches!(zeroset::surface(ctx, &f, bounds), Err(Error::Argument(found)) if found.contains(cause)),
            "{cause}"
        );
    }
    assert_limit(zeroset::surface(ctx, &function(SPHERE), Bounds::new(&[f64::MIN; 3], &[f64::MAX; 3])), "box");
}

#[test]
fn every_rung_keeps_the_limits() {
    let (ctx, [lo, hi]) = (&mut Context::new(), crate::cube(3, 2.0));
    ctx.set_mesh_tolerance(Some(1e-7)).unwrap();
    for text in RUNGS {
        let surface = |ctx: &mut Context| zeroset::surface(ctx, &function(text), Bounds::new(&lo, &hi));
        ctx.set_time_limit(Some(Duration::from_millis(30)));
        assert_limit(surface(ctx), "time");
        ctx.set_time_limit(None);
        ctx.set_memory_limit(Some(1 << 20));
        assert!(peak(|| assert_limit(surface(ctx), "memory")) < 3 << 20, "{text}");
        ctx.set_memory_limit(None);
    }
    ctx.set_mesh_tolerance(None).unwrap();
    assert_eq!(zeroset::surface(ctx, &function("x"), Bounds::new(&lo, &hi)).unwrap().component_count(), 1);
}

#[test]
fn any_number_of_threads_gives_the_same_bits() {
    let (ctx, [lo, hi]) = (&mut Context::new(), crate::cube(3, 2.0));
    ctx.set_mesh_tolerance(Some(0.03)).unwrap();
    for text in RUNGS {
        let [one, three] = [1, 3].map(|threads| {
            ctx.set_threads(threads);
            format!("{:?}", zeroset::surface(ctx, &function(text), Bounds::new(&lo, &hi)).unwrap())
        });
        assert!(one == three, "{text}");
    }
}

#[test]
fn progress_rises_and_can_cancel() {
    let (ctx, [lo, hi], heard) = (&mut Context::new(), crate::cube(3, 2.0), Arc::new(Mutex::new(Vec::new())));
    let own = heard.clone();
    ctx.set_mesh_tolerance(Some(1e-3)).unwrap();
    ctx.set_progress(Some(Box::new(move |fraction| (own.lock().unwrap().push(fraction), fraction < 0.02).1)));
    assert!(matches!(zeroset::surface(ctx, &function(TORUS), Bounds::new(&lo, &hi)), Err(Error::Cancelled)));
    assert!(heard.lock().unwrap().is_sorted());
}

#[test]
fn files_hold_the_curves_and_lone_points_too() {
    let (ctx, mesh) = (&mut Context::new(), in_cube("(x^2 - y^2 z)((x - 1/2)^2 + y^2 + (z + 1/2)^2)", 1.0));
    let (obj, ply) = (mesh.obj(ctx, "").unwrap(), mesh.ply(ctx, "").unwrap());
    let count = |kind: &str| obj.lines().filter(|line| line.starts_with(kind)).count();
    assert_eq!(["v ", "f ", "l ", "p "].map(count), [mesh.vertex_count(), mesh.triangles().len(), 1, 1]);
    assert!(ply.contains(&format!("element edge {}\n", mesh.edges().len())));
    let rows = ply.split("end_header\n").nth(1).unwrap().lines().count();
    assert_eq!(rows, mesh.vertex_count() + mesh.triangles().len() + mesh.edges().len());
}
