//! Batches of residues in Montgomery's form, in which a product needs no division and so runs in vector lanes.
//!
//! A number `a` is held as `2³²a mod p`. Everything here is inlined, to take the instructions of its caller.

use super::modular::Field;

pub(crate) const BATCH: usize = 32;

pub(crate) type Batch = [u32; BATCH];

#[derive(Clone, Copy)]
pub(crate) struct Montgomery {
    prime: u32,
    /// Of the prime, modulo `2³²`.
    inverse: u32,
    /// `2⁶⁴ mod p`.
    square: u32,
}

impl Montgomery {
    pub fn new(field: Field) -> Self {
        let prime = field.prime();
        // An odd number is its own inverse to three bits, and each of Newton's steps doubles them.
        let inverse = (0..4).fold(prime, |x, _| x.wrapping_mul(2u32.wrapping_sub(prime.wrapping_mul(x))));
        Self { prime, inverse, square: field.pow(2, 64) }
    }

    /// For residues. A negative difference wraps to more than `2³¹`, and is the larger of the two.
    #[inline(always)]
    fn difference(self, a: u32, b: u32) -> u32 {
        a.wrapping_sub(b).min(a.wrapping_sub(b).wrapping_add(self.prime))
    }

    /// `ab / 2³² mod p`, for a residue `b`: a multiple of `p` is taken off that has the same lower half.
    #[inline(always)]
    fn product(self, a: u32, b: u32) -> u32 {
        let whole = u64::from(a) * u64::from(b);
        let multiple = u64::from((whole as u32).wrapping_mul(self.inverse)) * u64::from(self.prime);
        self.difference((whole >> 32) as u32, (multiple >> 32) as u32)
    }

    /// A product with 1 leaves the form again.
    #[inline(always)]
    pub fn enter(self, a: u32) -> u32 {
        self.product(a, self.square)
    }

    #[inline(always)]
    pub fn mul(self, a: &Batch, b: &Batch) -> Batch {
        let mut result = *a;
        for k in 0..BATCH {
            result[k] = self.product(a[k], b[k]);
        }
        result
    }

    #[inline(always)]
    pub fn sub(self, a: &Batch, b: &Batch) -> Batch {
        let mut result = *a;
        for k in 0..BATCH {
            result[k] = self.difference(a[k], b[k]);
        }
        result
    }

    #[inline(always)]
    pub fn mul_add(self, a: &Batch, b: &Batch, c: u32) -> Batch {
        self.sub(&self.mul(a, b), &[self.difference(0, c); BATCH])
    }

    #[inline(always)]
    pub fn pow(self, base: &Batch, exponent: usize) -> Batch {
        let Some(top) = exponent.checked_ilog2() else { return [self.enter(1); BATCH] };
        let mut power = *base;
        for bit in (0..top).rev() {
            power = self.mul(&power, &power);
            if exponent >> bit & 1 == 1 {
                power = self.mul(&power, base);
            }
        }
        power
    }

    /// By Fermat's little theorem.
    #[inline(always)]
    pub fn inverse(self, a: &Batch) -> Batch {
        self.pow(a, self.prime as usize - 2)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::number::modular::fields;
    use crate::testing::seeded;

    #[test]
    fn batches_agree_with_plain_residues() {
        seeded(200, |random| {
            let field = fields().nth(random.below(50)).unwrap();
            let (lanes, p) = (Montgomery::new(field), field.prime());
            let mut batch = || -> Batch {
                std::array::from_fn(|k| if k < 3 { [1, p - 1, 2][k] } else { 1 + random.below(p as usize - 1) as u32 })
            };
            let (a, b) = (batch(), batch());
            let [x, y] = [a, b].map(|batch| batch.map(|c| lanes.enter(c)));
            let plain = |batch: Batch| lanes.mul(&batch, &[1; BATCH]);
            for k in 0..BATCH {
                assert_eq!(plain(lanes.mul_add(&x, &y, x[5]))[k], field.mul_add(a[k], b[k], a[5]));
                assert_eq!(plain(lanes.sub(&x, &y))[k], field.sub(a[k], b[k]));
                assert_eq!(plain(lanes.pow(&x, k))[k], field.pow(a[k], k as u64));
                assert_eq!(plain(lanes.inverse(&x))[k], field.inverse(a[k]));
            }
        });
    }
}
