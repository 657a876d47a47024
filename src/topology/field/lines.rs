//! A polynomial's coefficients, laid out so that work along one variable runs in vector lanes.
//!
//! A line is the monomials that differ only in that variable. Lines of about equal length share a column of blocks,
//! with one line in each lane.

use std::cmp::Reverse;

use super::MOST_VARIABLES;
use crate::poly::support::Support;

const LANES: usize = 4;

pub(super) type Block = [f64; LANES];

#[derive(Clone)]
pub(super) struct Lines {
    /// The monomials of each line by ascending exponent. The line of the constant is first.
    pub monomials: Vec<Vec<usize>>,
    heights: Vec<usize>,
    /// For each monomial, its place among the doubles of the blocks.
    pub places: Vec<u32>,
    blocks: usize,
}

impl Lines {
    /// For a support that is closed under division.
    pub fn new(support: &Support, variable: usize) -> Self {
        let (count, edges) = (support.monomials.len(), &support.edges[variable]);
        let (mut above, mut is_foot) = (vec![None; count], vec![true; count]);
        for edge in edges {
            (above[edge.lower as usize], is_foot[edge.upper as usize]) = (Some(edge.upper as usize), false);
        }
        let line = |foot: usize| Vec::from_iter(std::iter::successors(Some(foot), |&k| above[k]));
        let mut monomials = Vec::from_iter((0..count).filter(|&k| is_foot[k]).map(line));
        monomials.sort_by_key(|line| Reverse(line.len()));
        let (mut places, mut heights, mut blocks) = (vec![0; count], Vec::new(), 0);
        for column in monomials.chunks(LANES) {
            for (lane, line) in column.iter().enumerate() {
                line.iter().enumerate().for_each(|(e, &k)| places[k] = ((blocks + e) * LANES + lane) as u32);
            }
            heights.push(column[0].len());
            blocks += column[0].len();
        }
        Self { monomials, heights, places, blocks }
    }

    pub fn filled(&self, coefficients: impl Iterator<Item = f64>) -> Vec<Block> {
        let mut blocks = vec![[0.0; LANES]; self.blocks];
        self.places.iter().zip(coefficients).for_each(|(&place, a)| blocks.as_flattened_mut()[place as usize] = a);
        blocks
    }

    /// The steps of a whole shift, in blocks.
    pub fn shift_work(&self) -> usize {
        self.heights.iter().map(|height| height * height / 2).sum()
    }

    /// Replaces the variable `t` by `t + x`, by repeated synthetic division. Only so many of the lowest powers come out
    /// right.
    pub fn shift(&self, mut blocks: &mut [Block], x: f64, powers: usize) {
        for &height in &self.heights {
            let column = blocks.split_off_mut(..height).expect("a column");
            let (top, rest) = column.split_last_mut().expect("a block");
            for pass in 0..rest.len().min(powers) {
                let mut sum = *top;
                for block in rest[pass..].iter_mut().rev() {
                    for k in 0..LANES {
                        sum[k] = sum[k] * x + block[k];
                    }
                    *block = sum;
                }
            }
        }
    }
}

/// Values and gradients of polynomials that are laid out along their last variable.
#[derive(Clone)]
pub(super) struct Summation {
    /// A line, one that is listed before it or is the first, and the variable by which they differ.
    pub ladder: Vec<[u32; 3]>,
    values: Vec<Block>,
    slopes: Vec<Block>,
    powers: Vec<f64>,
}

impl Summation {
    pub fn new(support: &Support, lines: &Lines) -> Self {
        let mut line_of = vec![None; support.monomials.len()];
        lines.monomials.iter().enumerate().for_each(|(k, line)| line_of[line[0]] = Some(k as u32));
        let mut ladder = Vec::new();
        // A monomial is made from its last variable, and so after every one that it needs.
        for (v, edges) in support.edges.iter().enumerate() {
            for edge in edges.iter().rev() {
                let is_last = support.monomials[edge.upper as usize].last().is_some_and(|last| last.0 as usize == v);
                let pair = line_of[edge.upper as usize].zip(line_of[edge.lower as usize]).filter(|_| is_last);
                ladder.extend(pair.map(|(upper, lower)| [upper, lower, v as u32]));
            }
        }
        let columns = vec![[0.0; LANES]; lines.heights.len()];
        Self { ladder, values: columns.clone(), slopes: columns, powers: vec![1.0; lines.monomials.len()] }
    }

    /// By Horner's rule along each line and then down the ladder, with each coefficient read through `read`. A term of
    /// degree `d` meets at most `(n + 1)(d + 1)` roundings in the value, and one more for each line in a derivative.
    #[inline(always)]
    pub fn at(
        &mut self,
        lines: &Lines,
        mut blocks: &[Block],
        point: &[f64],
        read: impl Fn(f64) -> f64,
    ) -> (f64, [f64; MOST_VARIABLES]) {
        let (last, mut gradient) = (point.len() - 1, [0.0; MOST_VARIABLES]);
        for ((&height, value), slope) in lines.heights.iter().zip(&mut self.values).zip(&mut self.slopes) {
            let (mut sum, mut derivative) = ([0.0; LANES], [0.0; LANES]);
            for block in blocks.split_off(..height).expect("a column").iter().rev() {
                for k in 0..LANES {
                    derivative[k] = derivative[k] * point[last] + sum[k];
                    sum[k] = sum[k] * point[last] + read(block[k]);
                }
            }
            (*value, *slope) = (sum, derivative);
        }
        let (values, slopes, sums) = (self.values.as_flattened_mut(), self.slopes.as_flattened(), &mut gradient[..]);
        for &[upper, lower, v] in &self.ladder {
            self.powers[upper as usize] = self.powers[lower as usize] * point[v as usize];
        }
        sums[last] = slopes.iter().zip(&self.powers).map(|(slope, power)| slope * power).sum();
        for &[upper, lower, v] in self.ladder.iter().rev() {
            let above = values[upper as usize];
            values[lower as usize] += above * point[v as usize];
            sums[v as usize] += above * self.powers[lower as usize];
        }
        (values[0], gradient)
    }
}
