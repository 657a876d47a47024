//! Threads, vector paths and limits.

use std::time::Duration;

use zeroset::{Context, Error, Function};

use super::{solve_in, system};
use crate::direct::contexts;
use crate::limits::{assert_limit, peak};
use crate::parse;
use crate::random::Random;

fn katsura(n: i32) -> Function {
    let sum = |m: i32| {
        (1 - n..n)
            .filter(|k| (m - k).abs() < n)
            .map(|k| format!("x{} x{} + ", k.abs(), (m - k).abs()))
            .collect::<String>()
    };
    let linear: String = (1..n).map(|k| format!(" + 2x{k}")).collect();
    parse(&format!("{}; x0{linear} - 1", system(n as usize - 1, |m| format!("{} - x{}", sum(m as i32 - 1), m - 1))))
}

#[test]
fn threads_and_vector_paths_change_no_bit() {
    let (mut random, knots) = (Random::new(1), Vec::from_iter((0..12).map(f64::from)));
    let points: Vec<f64> = (0..128).map(|_| (3.0 * random.uniform()).round()).collect();
    let spline = Function::from_bspline(&mut Context::new(), &[3, 3], 2, &[&knots, &knots], &points, None).unwrap();
    let undecided = parse("x y; y z; z x - z^2 + z^3");
    for f in [katsura(5), undecided, parse("(x^2 - 2)^2 + y; y (x - y); z^3 - x z"), spline] {
        let mut answers = Vec::new();
        for (mut ctx, threads) in contexts().into_iter().chain([Context::new(), Context::new()]).zip([1, 2, 3, 8, 64]) {
            ctx.set_threads(threads);
            ctx.set_effort(0.02).unwrap();
            let roots = match f.domain()[0][0].is_finite() {
                true => zeroset::solve(&mut ctx, &f, zeroset::Bounds::DOMAIN).unwrap(),
                false => solve_in(&mut ctx, &f, 2.0).unwrap(),
            };
            assert!(!roots.is_empty());
            answers.push(format!(
                "{:?}",
                (roots.points(), roots.lower(), roots.upper(), roots.multiplicities(), roots.kinds())
            ));
        }
        assert!(answers.iter().all(|answer| *answer == answers[0]));
    }
}

#[test]
fn a_system_beyond_the_memory_limit_is_refused_before_it_takes_memory() {
    let (ctx, mut random) = (&mut Context::new(), Random::new(1));
    let coefficients: Vec<f64> = (0..5 * 7usize.pow(5)).map(|_| random.uniform()).collect();
    let dense = [
        Function::from_power(ctx, &[6; 5], 5, &coefficients),
        Function::from_bezier(ctx, &[6; 5], 5, &coefficients, None),
    ];
    let wide = parse(&system(3000, |k| format!("x{k}^2 - x{}", k % 3000 + 1)));
    ctx.set_memory_limit(Some(2 << 20));
    for f in dense.map(Result::unwrap).iter().chain([&wide]) {
        assert!(peak(|| assert_limit(solve_in(ctx, f, 1.0), "memory")) < 3 << 20);
    }
    assert_eq!(solve_in(ctx, &katsura(3), 1.0).unwrap().len(), 4);
}

#[test]
fn a_time_limit_or_a_cancel_ends_every_rung() {
    let many = parse(&system(16, |k| format!("(x{k}^2 - {k})(x{k}^2 - 0.5)(x{k} - 0.1)")));
    let tangent = parse("((x + 2y - 0.3)^40 + (3x - y)^37 - 2)^2; (x - 0.7y)^41 + x y - 1e-3");
    for (f, threads) in [(&many, 1), (&many, 3), (&tangent, 1)] {
        let ctx = &mut Context::new();
        ctx.set_threads(threads);
        ctx.set_time_limit(Some(Duration::from_millis(100)));
        assert_limit(solve_in(ctx, f, 5.0), "time");
        ctx.set_time_limit(None);
        let mut calls = 0;
        ctx.set_progress(Some(Box::new(move |_| (calls += 1, calls != 4).1)));
        assert_eq!(solve_in(ctx, f, 5.0).unwrap_err(), Error::Cancelled);
        assert_eq!(solve_in(ctx, &katsura(3), 1.0).unwrap().len(), 4);
    }
}
