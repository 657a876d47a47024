//! The text of a file, which counts against the budget as it grows.

use std::fmt::{Arguments, Write};

use crate::budget::{Budget, Charge};
use crate::error::Result;

pub(super) struct Text<'a> {
    text: String,
    memory: Charge<'a>,
    budget: &'a Budget<'a>,
}

impl<'a> Text<'a> {
    pub fn new(budget: &'a Budget<'a>) -> Result<Self> {
        Ok(Self { text: String::new(), memory: budget.charge(0)?, budget })
    }

    pub fn line(&mut self, line: Arguments) -> Result<()> {
        let before = self.text.len();
        writeln!(self.text, "{line}").expect("a string takes any text");
        self.memory.absorb(self.budget.charge(2 * (self.text.len() - before))?);
        self.budget.spend(5 * (self.text.len() - before))
    }

    pub fn finish(self) -> String {
        self.text
    }
}
