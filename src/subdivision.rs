//! The driver of every subdivision: which cell comes next, and what the waiting ones cost.
//!
//! It takes a largest cell and dives from it, depth first, for some steps. What is left of the dive then waits with the
//! cells of its depth. An endless dive is a search depth first, and a dive of one step is one breadth first.

use std::collections::VecDeque;

use crate::budget::{Budget, Charge};
use crate::error::Result;

struct Waiting<T> {
    cell: T,
    depth: usize,
    /// Its part of the whole.
    share: f64,
}

/// Each cell is taken with [`next`](Self::next), and is done with unless it is then [`split`](Self::split).
pub(crate) struct Subdivision<'a, T> {
    /// The cells of this dive, the next one last; and the others by their depth.
    stack: Vec<Waiting<T>>,
    levels: Vec<VecDeque<Waiting<T>>>,
    shallowest: usize,
    /// The steps of a dive, and those left of this one.
    dive: usize,
    steps: usize,
    /// The cells that wait, and those that may still be taken.
    count: usize,
    allowed: usize,
    /// Of the cell under way. Its share goes to its parts.
    depth: usize,
    share: f64,
    /// The part of the whole that is done with, if that is reported.
    done: Option<f64>,
    /// What one cell takes, and how many have been paid for.
    bytes: usize,
    held: usize,
    memory: Option<Charge<'a>>,
    budget: &'a Budget<'a>,
}

impl<'a, T> Subdivision<'a, T> {
    /// No hard spot starves the rest, and yet few cells wait.
    pub fn by_dives(dive: usize, roots: impl IntoIterator<Item = T>, budget: &'a Budget<'a>) -> Self {
        let mut cells = Self {
            stack: Vec::new(),
            levels: Vec::new(),
            shallowest: 0,
            dive,
            steps: dive,
            count: 0,
            allowed: usize::MAX,
            depth: 0,
            share: 1.0,
            done: None,
            // A list that grows may double.
            bytes: 2 * size_of::<Waiting<T>>(),
            held: 0,
            memory: None,
            budget,
        };
        cells.add(roots, 0);
        cells
    }

    pub fn depth_first(roots: impl IntoIterator<Item = T>, budget: &'a Budget<'a>) -> Self {
        Self::by_dives(usize::MAX, roots, budget)
    }

    pub fn breadth_first(roots: impl IntoIterator<Item = T>, budget: &'a Budget<'a>) -> Self {
        Self::by_dives(1, roots, budget)
    }

    /// For cells that each own so much more memory.
    pub fn holding(self, bytes: usize) -> Self {
        Self { bytes: self.bytes + bytes, ..self }
    }

    /// It ends after so many cells, [finished](Self::is_finished) or not.
    pub fn at_most(self, allowed: usize) -> Self {
        Self { allowed, ..self }
    }

    /// The cells that are done with count as progress.
    pub fn reporting(self) -> Self {
        Self { done: Some(0.0), ..self }
    }

    fn add(&mut self, cells: impl IntoIterator<Item = T>, depth: usize) {
        let first = self.stack.len();
        self.stack.extend(cells.into_iter().map(|cell| Waiting { cell, depth, share: 0.0 }));
        let added = &mut self.stack[first..];
        if !added.is_empty() {
            let share = std::mem::take(&mut self.share) / added.len() as f64;
            added.iter_mut().for_each(|waiting| waiting.share = share);
            added.reverse();
            self.count += added.len();
        }
    }

    /// Replaces the cell under way. Its parts are taken in this order.
    pub fn split(&mut self, parts: impl IntoIterator<Item = T>) {
        self.add(parts, self.depth + 1);
    }

    fn start_dive(&mut self) {
        for waiting in self.stack.drain(..).rev() {
            self.levels.resize_with(self.levels.len().max(waiting.depth + 1), VecDeque::new);
            self.shallowest = self.shallowest.min(waiting.depth);
            self.levels[waiting.depth].push_back(waiting);
        }
        while self.levels[self.shallowest].is_empty() {
            // Its memory is charged only once, to the level that needs it now.
            self.levels[self.shallowest] = VecDeque::new();
            self.shallowest += 1;
        }
        self.stack.extend(self.levels[self.shallowest].pop_front());
        self.steps = self.dive;
    }

    /// Polls the budget, and charges it for the cells that wait.
    pub fn next(&mut self) -> Result<Option<T>> {
        if let Some(done) = &mut self.done {
            *done += std::mem::take(&mut self.share);
            self.budget.reached(*done);
        }
        if self.count == 0 || self.allowed == 0 {
            return Ok(None);
        }
        self.budget.spend(20)?;
        if self.count > self.held {
            let more = self.budget.charge_each(self.count - self.held, self.bytes)?;
            match &mut self.memory {
                Some(memory) => memory.absorb(more),
                none => *none = Some(more),
            }
            self.held = self.count;
        }
        if self.steps == 0 || self.stack.is_empty() {
            self.start_dive();
        }
        let Waiting { cell, depth, share } = self.stack.pop().expect("a cell waits");
        (self.depth, self.share) = (depth, share);
        (self.count, self.allowed, self.steps) = (self.count - 1, self.allowed - 1, self.steps - 1);
        Ok(Some(cell))
    }

    /// The splits that have led to the cell under way.
    pub fn depth(&self) -> usize {
        self.depth
    }

    /// Its part of the whole, if it is not split yet.
    pub fn share(&self) -> f64 {
        self.share
    }

    pub fn waiting(&self) -> usize {
        self.count
    }

    pub fn is_finished(&self) -> bool {
        self.count == 0
    }

    /// The cells that still wait, the shallowest first.
    pub fn into_rest(self) -> impl Iterator<Item = T> {
        self.levels.into_iter().flatten().chain(self.stack).map(|waiting| waiting.cell)
    }
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::AtomicBool;

    use super::*;
    use crate::budget::Limits;
    use crate::error::Error;

    /// The nodes of a binary tree of three levels below its root, numbered as in a heap.
    fn visited(mut cells: Subdivision<u32>) -> (Vec<u32>, Vec<u32>) {
        let mut order = Vec::new();
        while let Some(k) = cells.next().unwrap() {
            assert_eq!(cells.depth(), k.ilog2() as usize);
            order.push(k);
            cells.split([2 * k, 2 * k + 1].into_iter().filter(|_| k < 8));
        }
        (order, cells.into_rest().collect())
    }

    #[test]
    fn each_order_takes_each_cell_once() {
        let budget = Budget::unlimited();
        assert_eq!(visited(Subdivision::breadth_first([1], &budget)).0, Vec::from_iter(1..16));
        assert_eq!(
            visited(Subdivision::depth_first([1], &budget)).0,
            [1, 2, 4, 8, 9, 5, 10, 11, 3, 6, 12, 13, 7, 14, 15]
        );
        assert_eq!(
            visited(Subdivision::by_dives(3, [1], &budget)).0,
            [1, 2, 4, 3, 6, 12, 5, 10, 11, 7, 14, 15, 8, 9, 13]
        );
        assert_eq!(visited(Subdivision::by_dives(3, [1], &budget).at_most(4)), (vec![1, 2, 4, 3], vec![5, 8, 9, 7, 6]));
    }

    #[test]
    fn an_endless_one_meets_the_limits_and_gives_its_memory_back() {
        let cancelled = AtomicBool::new(false);
        let budget = Budget::new(Limits { deadline: None, memory: 1 << 20, cancelled: &cancelled }, None);
        let run = |parts: usize| -> Result<()> {
            let mut cells = Subdivision::depth_first([()], &budget).holding(1000);
            while cells.next()?.is_some() {
                assert!(cells.waiting() < 1100);
                cells.split(vec![(); parts]);
            }
            Ok(())
        };
        assert!(matches!(run(2), Err(Error::Limit(_))) && budget.charge(1 << 20).is_ok());
        assert!(budget.attempt(1_000_000, || run(1)).unwrap().is_none());
    }
}
