//! A progress bar on standard error, if that is a terminal and the work takes long.

use std::time::Duration;

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

const DELAY: Duration = Duration::from_millis(400);
const STEPS: u64 = 1000;

/// It clears itself when it is dropped.
pub struct Bar(Option<ProgressBar>);

impl Bar {
    pub fn new() -> Self {
        Self(None)
    }

    pub fn show(&mut self, fraction: f64, elapsed: Duration) {
        if elapsed >= DELAY {
            let bar = self.0.get_or_insert_with(|| {
                let style = ProgressStyle::with_template("{spinner} [{bar:40}] {percent:>3}% {elapsed}");
                let style = style.expect("the template is valid").progress_chars("=> ").tick_chars("|/-\\ ");
                ProgressBar::new(STEPS).with_style(style).with_elapsed(elapsed).with_finish(ProgressFinish::AndClear)
            });
            bar.set_position((fraction * STEPS as f64) as u64);
        }
    }
}
