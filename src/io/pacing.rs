//! Reads in bulk from a pipe whose writer sends many small pieces.
//!
//! MeCab writes each sentence by itself. A reader that waits on the pipe is woken for each one, and so
//! is every later stage; on one core they take turns so often that none keeps its tables in the
//! cache. Sleeping briefly lets the sentences pile up. But a program that waits for each answer sends
//! nothing more during a sleep, so a sleep that brings little is the last for a long while.

use std::io::{self, Read};
use std::time::Duration;

use super::bursts::{Bursts, Watched};
use super::pipe;

/// What a sleep aims to gather.
const GOAL_BYTES: usize = pipe::LARGE_BYTES / 2;
/// If a writer always sends at least this much at once, the reader never sleeps.
const SMALL_BYTES: usize = 8 << 10;
/// In microseconds.
const FIRST_SLEEP: usize = 4_000;
const LONGEST_SLEEP: usize = 32_000;
/// A sleep pays if it gathers this many bytes for each microsecond.
const LEAST_RATE: usize = 4;
/// How many small pieces come before a sleep is tried: at first, and after sleeps that did not pay.
const LEAST_PATIENCE: usize = 64;
const MOST_PATIENCE: usize = 16_384;
/// After so many sleeps, the writer must show again that it sends small pieces.
const MOST_SLEEPS: usize = 64;

#[derive(Default)]
struct Pace {
    small_pieces: usize,
    failures: u32,
    sleeps: usize,
    /// The last sleep, or 0 if it is not sleeping, and the bytes read since.
    sleep: usize,
    gathered: usize,
}

impl Pace {
    /// Notes a read, and gives the microseconds to sleep before the next.
    fn after_read(&mut self, bytes: usize, has_emptied_pipe: bool) -> usize {
        self.gathered += bytes;
        if !has_emptied_pipe {
            return 0;
        }
        let gathered = std::mem::take(&mut self.gathered);
        self.sleep = if self.sleep == 0 {
            self.small_pieces += usize::from(gathered < SMALL_BYTES);
            let patience = MOST_PATIENCE.min(LEAST_PATIENCE << (2 * self.failures.min(8)));
            if self.small_pieces < patience { 0 } else { FIRST_SLEEP }
        } else if gathered < LEAST_RATE * self.sleep {
            (self.small_pieces, self.failures) = (0, self.failures.saturating_add(1));
            0
        } else {
            (self.small_pieces, self.sleeps) = (0, self.sleeps + 1);
            if self.sleeps.is_multiple_of(MOST_SLEEPS) {
                self.failures = 0;
                0
            } else {
                LONGEST_SLEEP
                    .min((self.sleep as u64 * GOAL_BYTES as u64 / gathered as u64) as usize)
            }
        };
        self.sleep
    }
}

struct Paced {
    pipe: Watched<io::Stdin>,
    pace: Pace,
    next_sleep: usize,
}

impl Read for Paced {
    fn read(&mut self, bytes: &mut [u8]) -> io::Result<usize> {
        // Only a large pipe lets its writer go on meanwhile.
        if self.next_sleep > 0 && pipe::enlarge(&self.pipe.reader) {
            if let Some(bursts) = &self.pipe.bursts {
                bursts.release();
            }
            std::thread::sleep(Duration::from_micros(self.next_sleep as u64));
        }
        let count = self.pipe.read(bytes)?;
        self.next_sleep = self.pace.after_read(count, count < bytes.len());
        Ok(count)
    }
}

pub fn stdin(bursts: Option<Bursts>) -> Box<dyn Read> {
    let pipe = Watched { reader: io::stdin(), bursts };
    Box::new(Paced { pipe, pace: Pace::default(), next_sleep: 0 })
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The sleeps between reads, where a read gets what `writer` makes of the sleep before it.
    fn sleeps(reads: usize, writer: impl Fn(usize) -> usize) -> Vec<usize> {
        let (mut pace, mut sleep) = (Pace::default(), 0);
        let read = |_| {
            sleep = pace.after_read(writer(sleep).min(pipe::LARGE_BYTES), true);
            sleep
        };
        (0..reads).map(read).filter(|&sleep| sleep > 0).collect()
    }

    #[test]
    fn a_program_that_waits_for_its_answers_is_seldom_slept_on() {
        assert_eq!(sleeps(63, |_| 800), [0; 0]);
        assert_eq!(sleeps(20_000, |_| 800), [FIRST_SLEEP; 4]);
        assert_eq!(sleeps(20_000, |_| 50_000), [0; 0]);
    }

    #[test]
    fn a_steady_writer_is_left_to_fill_half_the_pipe() {
        for bytes_a_microsecond in [32, 256] {
            let sleeps = sleeps(80, |sleep| (bytes_a_microsecond * sleep).max(800));
            assert_eq!(sleeps[5..], [GOAL_BYTES / bytes_a_microsecond; 12]);
        }
    }
}
