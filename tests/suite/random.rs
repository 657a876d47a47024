//! Seeded random input, for the unit tests and the integration tests alike.

use num_bigint::{BigInt, Sign};
use num_rational::BigRational;

/// SplitMix64.
pub struct Random(u64);

impl Random {
    pub fn new(seed: u64) -> Self {
        Self(seed)
    }

    pub fn word(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let z = (self.0 ^ self.0 >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let z = (z ^ z >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        z ^ z >> 31
    }

    pub fn below(&mut self, bound: usize) -> usize {
        (self.word() % bound as u64) as usize
    }

    /// Both ends included.
    pub fn between(&mut self, lo: i64, hi: i64) -> i64 {
        lo + self.below((hi - lo + 1) as usize) as i64
    }

    /// In `[-1, 1)`.
    pub fn uniform(&mut self) -> f64 {
        (self.word() >> 11) as f64 * f64::EPSILON - 1.0
    }

    /// Of any size, subnormal ones included, and not zero.
    pub fn wide_double(&mut self) -> f64 {
        f64::from_bits(self.word() & !(0x7ff << 52) | (self.between(-50, 2046).max(0) as u64) << 52 | 1)
    }

    /// Of exactly so many bits, with either sign.
    pub fn integer(&mut self, bits: u64) -> BigInt {
        let digits = (0..bits / 32 + 1).map(|_| self.word() as u32).collect();
        let size: BigInt = BigInt::new(Sign::Plus, digits) >> (32 - bits % 32) | BigInt::from(1) << bits >> 1;
        if self.below(2) == 0 { size } else { -size }
    }
}

/// Runs a property once for each seed. `ZEROSET_SOAK=10` runs ten times as many, and `ZEROSET_SEED=7` only that one.
pub fn seeded(cases: u64, mut property: impl FnMut(&mut Random)) {
    struct Report(u64);
    impl Drop for Report {
        fn drop(&mut self) {
            if std::thread::panicking() {
                eprintln!("the property fails with ZEROSET_SEED={}", self.0);
            }
        }
    }
    let setting = |name| std::env::var(name).ok().map(|value| value.parse::<u64>().expect("a whole number"));
    for seed in setting("ZEROSET_SEED").map_or(0..cases * setting("ZEROSET_SOAK").unwrap_or(1), |seed| seed..seed + 1) {
        let _report = Report(seed);
        property(&mut Random::new(seed));
    }
}

pub fn exact(x: f64) -> BigRational {
    BigRational::from_float(x).expect("a finite double")
}
