//! Training's messages, and its progress bar, which only a terminal sees.

use std::fmt::Display;
use std::io::Write;

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

pub struct Progress(ProgressBar);

fn style(template: &str) -> ProgressStyle {
    ProgressStyle::with_template(template).expect("the template is valid")
}

impl Progress {
    pub fn new() -> Self {
        let bar = ProgressBar::no_length().with_finish(ProgressFinish::AndClear);
        Self(bar.with_style(style("{spinner} {human_pos} sentences")))
    }

    pub fn start_epoch(&self, epoch: u32, epochs: u32, sentences: u64) {
        self.0.set_style(style("{prefix} {wide_bar} {human_pos}/{human_len} sentences"));
        self.0.set_prefix(format!("epoch {epoch}/{epochs}"));
        self.0.set_length(sentences);
        self.0.set_position(0);
    }

    pub fn advance(&self) {
        self.0.inc(1);
    }

    pub fn say(&self, message: impl Display) {
        // A closed standard error is no reason to lose a training run.
        let _ = self.0.suspend(|| writeln!(std::io::stderr(), "{message}"));
    }
}
