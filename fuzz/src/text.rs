//! Any text is refused, or gives a function that its own text gives again. A list of variables may follow a NUL.

#![no_main]

use std::time::Duration;

use zeroset::{Bounds, Context, Error, Function, Result};
use zeroset_fuzz::Limits;

const LIMITS: Limits = Limits { seconds: 0.03, bytes: 8 << 20 };
const COORDINATES: [f64; 7] = [0.0, 0.5, -3.0, 1.0, 0.1, 1e300, -5e-324];

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let ctx = &mut Context::new();
    ctx.set_time_limit(Some(Duration::from_secs_f64(LIMITS.seconds)));
    ctx.set_memory_limit(Some(LIMITS.bytes));
    let mut parts = input.splitn(2, |&byte| byte == 0);
    let (text, variables) = (parts.next().unwrap_or_default(), parts.next());
    let Ok(variables) = variables.map(std::str::from_utf8).transpose() else { return };
    if let Ok(f) = LIMITS.watch("parse", || Function::parse(ctx, text, variables)) {
        examine(ctx, &f, input.len());
    }
});

/// Nothing can be compared once a limit is met.
fn within_limits<T>(outcome: Result<T>) -> Option<Result<T>> {
    (!matches!(outcome, Err(Error::Limit(_)))).then_some(outcome)
}

fn examine(ctx: &mut Context, f: &Function, shift: usize) -> Option<()> {
    let text = within_limits(LIMITS.watch("to_text", || f.to_text(ctx)))?.expect("a text has a text");
    let copy = within_limits(LIMITS.watch("parse", || Function::parse(ctx, &text, None)))?
        .unwrap_or_else(|error| panic!("its own text is refused: {text:.300}: {error}"));
    assert_eq!(f.variable_names(), copy.variable_names(), "other variables: {text:.300}");
    assert_eq!((f.components(), f.domain(), f.degrees()), (copy.components(), copy.domain(), copy.degrees()));
    assert_eq!(within_limits(copy.to_text(ctx))?.as_ref(), Ok(&text), "another text");

    let coordinate = |(k, [lo, hi]): (usize, [f64; 2])| COORDINATES[(shift + k) % COORDINATES.len()].clamp(lo, hi);
    let point = Vec::from_iter(f.domain().into_iter().enumerate().map(coordinate));
    let values = within_limits(LIMITS.watch("eval", || f.eval(ctx, &point)))?.ok();
    assert_eq!(within_limits(copy.eval(ctx, &point))?.ok(), values, "other values at {point:?}: {text:.300}");
    let ranges = within_limits(LIMITS.watch("range", || f.range(ctx, Bounds::new(&point, &point))))?.ok();
    for (value, [lower, upper]) in values.into_iter().flatten().zip(ranges.into_iter().flatten()) {
        assert!(lower <= value && value <= upper, "{value} at {point:?} is not in [{lower}, {upper}]: {text:.300}");
    }
    LIMITS.watch("gradient", || f.gradient(ctx, &point)).ok().map(drop)
}
