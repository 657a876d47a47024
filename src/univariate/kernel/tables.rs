//! The kernel's matrices, which are forms of Pascal's triangle. Every binomial up to the highest degree is a double.

use super::MAX_LENGTH;
use crate::number::power_of_two;

/// One coefficient per lane, aligned for the widest vector.
#[derive(Clone, Copy)]
#[repr(align(64))]
pub(super) struct Row(pub [f64; MAX_LENGTH]);

impl Row {
    pub const ZERO: Self = Self([0.0; MAX_LENGTH]);
}

pub(super) type Table = [Row; MAX_LENGTH];

const fn binomial(n: usize, k: usize) -> f64 {
    let (mut value, mut j) = (if k > n { 0 } else { 1 }, 0);
    while j < k && value != 0 {
        value = value * (n - j) as u64 / (j + 1) as u64;
        j += 1;
    }
    value as f64
}

macro_rules! table {
    (|$row:ident, $column:ident| $entry:expr) => {{
        let (mut table, mut k) = ([Row::ZERO; MAX_LENGTH], 0);
        while k < MAX_LENGTH * MAX_LENGTH {
            let ($row, $column) = (k / MAX_LENGTH, k % MAX_LENGTH);
            table[$row].0[$column] = $entry;
            k += 1;
        }
        table
    }};
}

/// A product with it loads a partial vector.
pub(super) static IDENTITY: Table = table!(|j, i| if i == j { 1.0 } else { 0.0 });

/// `C(i, j)` at `[j][i]`. Bernstein coefficient `i` of `Σ C(n, j) sⱼ tʲ` is `Σ C(i, j) sⱼ`.
pub(super) static PASCAL: Table = table!(|j, i| binomial(i, j));

/// `C(i, j) / 2ⁱ` at `[j][i]`. De Casteljau's algorithm gives the first half the coefficients `Σ C(i, j) bⱼ / 2ⁱ`.
pub(super) static HALVING: Table = table!(|j, i| binomial(i, j) * power_of_two(-(i as i64)));

/// `1 / C(n, j)`, rounded, at `[n][j]`.
pub(super) static RECIPROCALS: Table = table!(|n, j| if j <= n { 1.0 / binomial(n, j) } else { 0.0 });
