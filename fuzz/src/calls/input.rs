//! Sizes, numbers and texts from the fuzzer's bytes. Most are tame, so that calls get past their checks.

use std::hash::{DefaultHasher, Hash, Hasher};

const SIZES: [usize; 16] = {
    const MAX: usize = usize::MAX;
    [0, 0, 7, 13, 31, 32, 49, 200, 3000, 100_000, 1_000_001, 1 << 32, MAX / 8 + 1, MAX / 2 + 1, MAX - 1, MAX]
};
const EXTREMES: [f64; 12] = [
    f64::NAN,
    f64::INFINITY,
    f64::INFINITY,
    f64::MAX,
    f64::MIN_POSITIVE,
    5e-324,
    1e-310,
    0.0,
    1e300,
    1e-160,
    1e45,
    9e15,
];
const FUNCTIONS: [&str; 13] =
    ["sin", "cos", "exp", "log", "sqrt", "abs", "tan", "atan", "asin", "acos", "sinh", "cosh", "tanh"];

pub struct Input<'a> {
    bytes: &'a [u8],
    /// Finishes the step in which the bytes run out.
    filler: DefaultHasher,
}

impl<'a> Input<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        let mut filler = DefaultHasher::new();
        bytes.hash(&mut filler);
        Self { bytes, filler }
    }

    pub fn is_empty(&self) -> bool {
        self.bytes.is_empty()
    }

    pub fn byte(&mut self) -> u8 {
        self.bytes.split_off_first().copied().unwrap_or_else(|| {
            self.filler.write_u8(0);
            self.filler.finish() as u8
        })
    }

    pub fn below(&mut self, bound: usize) -> usize {
        usize::from(self.byte()) % bound
    }

    pub fn one_in(&mut self, odds: usize) -> bool {
        self.below(odds) == odds - 1
    }

    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }

    /// Now and then a wild size instead of the usual one.
    pub fn size(&mut self, usual: usize) -> usize {
        if self.one_in(32) { self.pick(&SIZES) } else { usual }
    }

    pub fn size_below(&mut self, bound: usize) -> usize {
        let usual = self.below(bound);
        self.size(usual)
    }

    fn small(&mut self) -> f64 {
        self.pick(&[0.0, 1.0, -1.0, 2.0, -2.0, 0.5, 3.0, -0.25])
    }

    fn power_of_two(&mut self) -> f64 {
        (f64::from(self.byte()) * 8.22 - 1074.0).round().exp2()
    }

    pub fn wild(&mut self) -> f64 {
        match self.below(4) {
            0 => self.pick(&EXTREMES) * self.pick(&[1.0, -1.0]),
            1 => self.small() * self.power_of_two(),
            2 => self.small().next_up(),
            _ => f64::from_le_bytes(std::array::from_fn(|_| self.byte())),
        }
    }

    /// Now and then a wild number instead of the usual one.
    pub fn double(&mut self, usual: f64) -> f64 {
        if self.one_in(8) { self.wild() } else { usual }
    }

    /// Numbers of one mood, so that a long array need not hold a NaN. Small ones make for degenerate problems.
    pub fn doubles(&mut self, count: usize) -> Vec<f64> {
        let (mood, scale) = (self.below(8), self.power_of_two());
        let draw = |_| match mood {
            0..3 => self.small(),
            3 | 4 => f64::from(self.byte() as i8) / 100.0,
            5 => self.small() * scale,
            6 if !self.one_in(8) => self.small(),
            _ => self.wild(),
        };
        (0..count.min(4096)).map(draw).collect()
    }

    /// The corners of a box.
    pub fn corners(&mut self, count: usize) -> [Vec<f64>; 2] {
        let (mood, count) = (self.below(8), count.min(4096));
        let side = |_| match mood {
            0..3 => [0.0, 1.0],
            3 => [-2.0, 2.0],
            4 => [self.double(0.0), self.double(1.0)],
            5 => [-1.0, 1.0].map(|sign| sign * self.wild().abs()),
            6 => [self.small(), self.wild()],
            _ => [self.small(); 2].map(|x| if self.one_in(2) { x.next_up() } else { x }),
        };
        let sort = |[a, b]: [f64; 2]| if a > b && mood != 4 { (b, a) } else { (a, b) };
        <(Vec<f64>, Vec<f64>)>::from_iter((0..count).map(side).map(sort)).into()
    }

    /// For `count` control points, with the domain [0, 1] unless they are wild.
    pub fn knots(&mut self, degree: usize, count: usize) -> Vec<f64> {
        let (mood, length) = (self.below(8), count.saturating_add(degree).saturating_add(1).min(4096));
        let even = (0..length).map(|k| (k as f64 - degree as f64) / (count as f64 - degree as f64));
        let mut knots = match mood {
            0..4 => even.map(|t| t.clamp(0.0, 1.0)).collect(),
            4 => even.collect(),
            5 => even.map(|t| (2.0 * t).round() / 2.0).collect(),
            _ => self.doubles(length),
        };
        if !self.one_in(32) {
            knots.sort_by(f64::total_cmp);
        }
        knots
    }

    pub fn number_text(&mut self) -> String {
        match self.below(16) {
            0 => format!("{:e}", self.wild()),
            1 => format!("1e{}", i32::from(self.byte() as i8) * self.pick(&[1, 3, 100])),
            2 | 3 => format!("{}/{}", self.byte() as i8, self.byte()),
            _ => self.small().to_string(),
        }
    }

    pub fn raw_text(&mut self) -> Vec<u8> {
        (0..self.below(24)).map(|_| self.byte()).collect()
    }

    /// A polynomial in the variables x0, x1, ...; or with `is_expression`, any expression.
    pub fn formula(&mut self, variables: usize, is_expression: bool, depth: usize) -> String {
        let kind = if depth == 0 { self.below(3) } else { 2 + self.below(if is_expression { 13 } else { 8 }) };
        let mut part = || self.formula(variables, is_expression, depth - 1);
        match kind {
            0 => format!("({})", self.number_text()),
            1 | 2 => format!("x{}", self.below(variables)),
            3 | 4 => format!("({} + {})", part(), part()),
            5 | 6 => format!("({} - {})", part(), part()),
            7 | 8 => format!("({} * {})", part(), part()),
            9 => format!("({})^{}", part(), self.pick(&[2, 2, 3, 4]).max(self.size(0))),
            10..13 => format!("{1}({0})", part(), self.pick(&FUNCTIONS)),
            13 => format!("({} / {})", part(), part()),
            _ => match (part(), part(), self.below(5)) {
                (a, b, 0) => format!("({a})^({b})"),
                (a, b, 1) => format!("min({a}, {b})"),
                (a, b, 2) => format!("({a} + i * {b})"),
                (a, b, _) => format!("({a} - pi * {b})"),
            },
        }
    }
}
