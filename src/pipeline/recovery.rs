//! What becomes of a bad sentence: `--on-error`.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::sync::{Arc, Mutex, PoisonError};

use crate::error::{Cause, Error, Result};
use crate::message::say;
use crate::sentence::InDocument;

/// How many bad sentences are described, before the rest are only counted.
const MOST_MESSAGES: u64 = 10;

#[derive(Clone, Copy, Default, PartialEq)]
pub enum OnError {
    /// Write the sentences before it, and fail
    #[default]
    Stop,
    /// Leave it out
    Skip,
    /// Keep it in its place, unparsed and marked
    Pass,
}

/// Its copies share one count.
#[derive(Clone, Default)]
pub struct Recovery {
    pub on_error: OnError,
    count: Arc<AtomicU64>,
    has_good: Arc<AtomicBool>,
    has_undecoded: Arc<AtomicBool>,
    /// Where the last error waits for a caller that wants it, in place of a warning.
    kept: Option<Arc<Mutex<Option<Error>>>>,
}

impl Recovery {
    pub fn new(on_error: OnError) -> Self {
        Self { on_error, ..Self::default() }
    }

    pub fn keeping_errors() -> Self {
        Self { kept: Some(Arc::default()), ..Self::new(OnError::Pass) }
    }

    pub fn take_error(&self) -> Option<Error> {
        self.kept.as_ref()?.lock().unwrap_or_else(PoisonError::into_inner).take()
    }

    /// Gives the message of an error in one sentence if the job goes on, and otherwise the error.
    pub fn absorb(&self, error: Error) -> Result<String> {
        self.absorb_in(None, error)
    }

    /// The same for a sentence that may be of a document, which the message then names.
    pub fn absorb_in(&self, document: Option<&InDocument>, mut error: Error) -> Result<String> {
        let is_undecoded = matches!(error, Error::Data { cause: Cause::Encoding, .. });
        self.has_undecoded.fetch_or(is_undecoded, Ordering::Relaxed);
        if let Some(own) = document {
            error = own.document.name_in(error);
        }
        if !matches!(error, Error::Data { .. }) || self.on_error == OnError::Stop {
            return Err(error);
        }
        let message = error.to_string();
        if let Some(kept) = &self.kept {
            *kept.lock().unwrap_or_else(PoisonError::into_inner) = Some(error);
        } else if self.count.load(Ordering::Relaxed) < MOST_MESSAGES {
            say(format_args!("warning: {message}"));
        }
        Ok(message)
    }

    pub fn note_good(&self) {
        self.has_good.store(true, Ordering::Relaxed);
    }

    /// A job has failed if it skipped all of an input that is no text. A shard may well have only bad sentences.
    pub fn check_any_was_read(&self) -> Result<()> {
        let is_no_text =
            self.has_undecoded.load(Ordering::Relaxed) && !self.has_good.load(Ordering::Relaxed);
        if self.on_error == OnError::Skip && is_no_text {
            return Err(Error::Unusable(
                "no sentence at all could be read; name the input's encoding with --encoding, or convert it to text".into(),
            ));
        }
        Ok(())
    }

    pub fn count_bad(&self) {
        self.count.fetch_add(1, Ordering::Relaxed);
    }

    /// Says how many sentences were bad, if any were, and what became of those that were not
    /// skipped.
    pub fn report(&self, fate: &str) {
        let fate = if self.on_error == OnError::Skip { "skipped" } else { fate };
        match self.count.load(Ordering::Relaxed) {
            0 => {}
            count => say(format_args!("bad sentences {fate}: {count}")),
        }
    }
}
