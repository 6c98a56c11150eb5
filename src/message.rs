//! Standard error: messages, and progress, which only a terminal sees.

use std::fmt::Display;
use std::io::{IsTerminal, Write};
use std::sync::{Once, OnceLock};

use indicatif::{ProgressBar, ProgressStyle};

/// The running command's name.
pub static PROGRAM_NAME: OnceLock<&str> = OnceLock::new();
static BAR: OnceLock<ProgressBar> = OnceLock::new();

/// One write, so that the lines of several stages do not mingle. A closed standard error is no
/// reason to lose a run.
pub fn print(text: impl Display) {
    let write = || _ = std::io::stderr().write_all(format!("{text}\n").as_bytes());
    BAR.get().map_or_else(write, |bar| bar.suspend(write));
}

/// Prints a message after the command's name.
pub fn say(message: impl Display) {
    let name = PROGRAM_NAME.get().unwrap_or(&"kakari");
    // The name of a file can hold anything.
    let mut text = format!("{name}: ");
    for c in message.to_string().chars() {
        if c.is_control() && c != '\n' { text.extend(c.escape_default()) } else { text.push(c) }
    }
    print(text);
}

/// Warns of a place in the input, unless that has been `said`.
pub fn warn_once(said: &Once, place: &impl Display, cause: impl Display) {
    said.call_once(|| say(format_args!("warning: {place}: {cause}")));
}

/// The process's one progress bar. Until it is started, these do nothing.
pub mod progress {
    use std::io::Read;
    use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

    use super::*;

    static COUNTS_BYTES: AtomicBool = AtomicBool::new(false);

    fn style(template: &str) -> ProgressStyle {
        ProgressStyle::with_template(template).expect("the template is valid")
    }

    pub fn start() {
        if std::io::stderr().is_terminal() {
            BAR.get_or_init(|| {
                ProgressBar::no_length()
                    .with_style(style("{spinner} {human_pos} sentences in {elapsed}"))
            });
        }
    }

    pub fn start_epoch(epoch: u32, epochs: u32, sentences: u64) {
        if let Some(bar) = BAR.get() {
            bar.set_style(style("{prefix} {wide_bar} {human_pos}/{human_len} sentences"));
            bar.set_prefix(format!("epoch {epoch}/{epochs}"));
            bar.set_length(sentences);
            bar.set_position(0);
        }
    }

    /// From now on the bar shows files and bytes, and not sentences.
    pub fn start_files(bytes: u64) {
        start();
        COUNTS_BYTES.store(true, Relaxed);
        if let Some(bar) = BAR.get() {
            bar.set_style(style("{prefix} {wide_bar} {bytes}/{total_bytes} in {elapsed}"));
            bar.set_length(bytes);
        }
    }

    pub fn show_files(done: usize, all: usize, bytes_done: u64) {
        if let Some(bar) = BAR.get() {
            bar.set_prefix(format!("{done}/{all} files"));
            bar.set_position(bytes_done);
        }
    }

    pub fn advance(sentences: usize) {
        BAR.get().filter(|_| !COUNTS_BYTES.load(Relaxed)).inspect(|bar| bar.inc(sentences as u64));
    }

    /// A reader whose bytes move the bar, if that shows bytes.
    pub fn counting<'a>(reader: impl Read + 'a) -> Box<dyn Read + 'a> {
        match BAR.get().filter(|_| COUNTS_BYTES.load(Relaxed)) {
            Some(bar) => Box::new(bar.wrap_read(reader)),
            None => Box::new(reader),
        }
    }

    pub fn finish() {
        BAR.get().inspect(|bar| bar.finish_and_clear());
    }
}
