//! Limits of size, memory and time; cancelling; progress.

use std::sync::{Arc, Mutex};
use std::time::Duration;

use zeroset::{Bounds, Context, Error, Function, Result};

pub use crate::allocator::peak;
use crate::parse;

pub fn assert_limit<T: std::fmt::Debug>(result: Result<T>, name: &str) {
    assert!(
        matches!(&result, Err(Error::Limit(cause)) if cause.contains("limit") && cause.contains(name)),
        "{:.200}",
        format!("{result:?}")
    );
}

#[test]
fn explosive_text_is_refused_before_it_takes_memory() {
    let nested = "(".repeat(200_000) + "x" + &")".repeat(200_000);
    let tower = "(".repeat(40) + "x" + &"+1)^2".repeat(40);
    let cases = [
        (&tower[..], "degree"),
        ("(x+1)^1000000000", "degree"),
        ("9^9^9^9", "bits"),
        ("1e999999999999", "bits"),
        ("x - 1e-99999999999999999999999", "bits"),
        (&nested[..], "nested"),
        ("(x+y+z)^100000", "memory"),
        ("(x+1)^999999", "memory"),
        ("x^600000 x^600000", "degree"),
        ("0x1p99999999999", "bits"),
    ];
    let ctx = &mut Context::new();
    for (text, name) in cases {
        assert!(peak(|| assert_limit(Function::parse(ctx, text, None), name)) < 30 << 20, "{text:.40}");
    }
}

#[test]
fn a_product_of_too_many_terms_is_refused() {
    let factors: String = (0..40).map(|k| format!("(x{k} + 1)")).collect();
    assert_limit(Function::parse(&mut Context::new(), factors, None), "terms");
}

#[test]
fn limits_sit_above_real_use() {
    let (ctx, degree) = (&mut Context::new(), 100_000);
    let long: String = (0..=degree).map(|k| format!(" + 1.25*x^{k}")).collect();
    assert!(long.len() > 1 << 20);
    assert_eq!(parse(&long).eval(ctx, &[-1.0]).unwrap(), [1.25]);
    assert_eq!(parse(&("1 + x(".repeat(2000) + "1" + &")".repeat(2000))).degrees().unwrap(), [2000]);
    assert_eq!(parse(&("-".repeat(300_000) + "x" + &"^1".repeat(300_000))).to_text(ctx).unwrap(), "x");
    assert_eq!(parse("(x + 1)^5000").eval(ctx, &[-2.0]).unwrap(), [1.0]);
    assert_eq!(parse(&format!("x - 0.{}", "3".repeat(100_000))).eval(ctx, &[0.0]).unwrap(), [-1.0 / 3.0]);
}

/// Far longer than any test waits.
fn slow(ctx: &mut Context) -> Result<zeroset::Roots> {
    zeroset::real_roots(ctx, &parse("(x + 1)^9000 - 3x^4000 (x - 2)^5000 + x^9000 (1 - 1e-9x)"), Bounds::DOMAIN)
}

fn assert_usable(ctx: &mut Context) {
    assert_eq!(zeroset::real_roots(ctx, &parse("x - 2"), Bounds::DOMAIN).unwrap().points(), [2.0]);
}

#[test]
fn time_and_memory_limits_end_a_call_and_leave_the_context_usable() {
    let ctx = &mut Context::new();
    ctx.set_time_limit(Some(Duration::from_millis(30)));
    assert_limit(slow(ctx), "time");
    ctx.set_time_limit(None);
    ctx.set_memory_limit(Some(1 << 20));
    assert_limit(slow(ctx), "memory");
    assert!(peak(|| assert_limit(Function::parse(ctx, "(a + b + 1)^40 (c + d + 1)^40", None), "memory")) < 4 << 20);
    assert_usable(ctx);
}

#[test]
fn a_cancel_from_another_thread_lasts_until_it_is_resumed() {
    let ctx = &mut Context::new();
    let (canceller, (started, start)) = (ctx.canceller(), std::sync::mpsc::channel());
    ctx.set_progress(Some(Box::new(move |_| started.send(()).is_ok() | true)));
    let other = std::thread::spawn(move || start.recv().map(|()| canceller.cancel()));
    assert_eq!(slow(ctx).unwrap_err(), Error::Cancelled);
    other.join().unwrap().unwrap();
    assert_eq!(zeroset::power_roots(ctx, &[-1.0, 2.0], 0.0, 1.0, &mut [0.0], None), Err(Error::Cancelled));
    ctx.canceller().resume();
    assert_usable(ctx);
}

#[test]
fn progress_never_falls_and_can_end_one_call() {
    let (ctx, heard) = (&mut Context::new(), Arc::new(Mutex::new(Vec::new())));
    let list = heard.clone();
    ctx.set_progress(Some(Box::new(move |fraction| {
        let mut list = list.lock().unwrap();
        list.push(fraction);
        list.len() != 4
    })));
    assert_eq!(slow(ctx).unwrap_err(), Error::Cancelled);
    let fractions = heard.lock().unwrap().clone();
    assert!(
        fractions.len() == 4
            && fractions.is_sorted()
            && fractions.iter().all(|fraction| (0.0..=1.0).contains(fraction))
    );
    assert_usable(ctx);
}

#[test]
fn every_question_about_an_expression_or_a_callback_keeps_its_limits() {
    let (ctx, [lo, hi]) = (&mut Context::new(), crate::cube(3, 1e4));
    let waves = |x: &[f64], f: &mut [f64]| (f.iter_mut().zip(x).for_each(|(f, x)| *f = 1e-3 * x.sin() + 2e-3), true).1;
    let callback = Function::from_callback(zeroset::BlackBox::new(3, 3, waves).with_lipschitz(&[1.0; 3])).unwrap();
    let expression = parse("sin(x y) + cos(z); sin(y z) - cos(x); sin(x z) + cos(y)/2");
    let bounds = Bounds::new(&lo, &hi);
    for f in [&expression, &callback] {
        type Question<'a> = &'a dyn Fn(&mut Context) -> Result<()>;
        let questions: [Question; 5] = [
            &|ctx| zeroset::solve(ctx, f, bounds).map(drop),
            &|ctx| zeroset::degree(ctx, f, bounds).map(drop),
            &|ctx| zeroset::count_zeros(ctx, f, bounds).map(drop),
            &|ctx| zeroset::cover(ctx, f, bounds, 1.0).map(drop),
            &|ctx| f.approximate(ctx, bounds, 3, &[300; 3]).map(drop),
        ];
        for question in questions {
            ctx.set_time_limit(Some(Duration::from_millis(20)));
            assert_limit(question(ctx), "time");
        }
    }
    ctx.set_time_limit(None);
    ctx.set_memory_limit(Some(1 << 20));
    assert!(peak(|| assert_limit(zeroset::cover(ctx, &expression, bounds, 1.0), "memory")) < 3 << 20);
    assert!(peak(|| assert_limit(zeroset::solve(ctx, &expression, bounds), "memory")) < 3 << 20);
    assert!(peak(|| assert_limit(zeroset::degree(ctx, &callback, bounds), "memory")) < 4 << 20);
    assert_usable(ctx);
}

#[test]
fn a_long_product_counts_against_the_memory_limit() {
    let ctx = &mut Context::new();
    ctx.set_memory_limit(Some(64 << 10));
    assert!(peak(|| assert_limit(Function::parse(ctx, "7^900000 x", None), "memory")) < 192 << 10);
}

#[test]
fn room_for_the_likely_roots_of_a_spline_stays_within_the_memory_limit() {
    let (ctx, mut random) = (&mut Context::new(), crate::random::Random::new(1));
    let (knots, points) =
        (Vec::from_iter((0..60_004).map(f64::from)), Vec::from_iter((0..60_000).map(|_| random.uniform())));
    let f = Function::from_bspline(ctx, &[3], 1, &[&knots], &points, None).unwrap();
    ctx.set_memory_limit(Some(64 << 10));
    assert!(peak(|| assert_limit(zeroset::real_roots(ctx, &f, Bounds::DOMAIN), "memory")) < 192 << 10);
}

#[test]
fn remembered_samples_give_way_to_the_memory_limit() {
    let line = zeroset::BlackBox::new(1, 1, |x, f| (f[0] = x[0], true).1).with_lipschitz(&[1e4]);
    let (ctx, f) = (&mut Context::new(), Function::from_callback(line).unwrap());
    ctx.set_memory_limit(Some(64 << 10));
    let cover = || assert!(zeroset::cover(ctx, &f, Bounds::new(&[1.0], &[2.0]), 1e-9).unwrap().is_empty());
    assert!(peak(cover) < 192 << 10);
}
