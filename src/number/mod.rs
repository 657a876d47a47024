//! Numbers: exact ones, and approximate ones whose error is known.

pub(crate) mod ball;
pub(crate) mod complex;
pub(crate) mod decimal;
pub(crate) mod double_double;
pub(crate) mod dyadic;
pub(crate) mod enclosure;
pub(crate) mod integer;
pub(crate) mod interval;
pub(crate) mod ladder;
pub(crate) mod lanes;
pub(crate) mod modular;
pub(crate) mod montgomery;
pub(crate) mod rational;
pub(crate) mod scaled;
pub(crate) mod wide;

/// The unit roundoff `u = 2⁻⁵³`: the largest relative error of one rounded operation, barring underflow.
pub(crate) const UNIT_ROUNDOFF: f64 = f64::EPSILON / 2.0;

#[inline]
pub(crate) fn cross(a: [f64; 3], b: [f64; 3]) -> [f64; 3] {
    [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]]
}

/// `2ᵉ`, for `-1074 ≤ e ≤ 1023`.
pub(crate) const fn power_of_two(e: i64) -> f64 {
    if e >= -1022 { f64::from_bits(((e + 1023) as u64) << 52) } else { f64::from_bits(1 << (e + 1074)) }
}

/// The number of binary digits of `n`, so that `n < 2^bit_length(n)`.
pub(crate) fn bit_length(n: usize) -> u64 {
    u64::from(usize::BITS - n.leading_zeros())
}

/// An odd or zero `m`, and `e`, with `x = m·2ᵉ`. Infinity reads as `2¹⁰²⁴`.
pub(crate) fn decompose(x: f64) -> (i64, i64) {
    let (biased, fraction) = ((x.to_bits() >> 52 & 0x7ff) as i64, (x.to_bits() & ((1 << 52) - 1)) as i64);
    let (m, e) = if biased == 0 { (fraction, -1074) } else { (fraction | 1 << 52, biased - 1075) };
    if m == 0 {
        return (0, 0);
    }
    let zeros = m.trailing_zeros();
    (if x < 0.0 { -(m >> zeros) } else { m >> zeros }, e + i64::from(zeros))
}
