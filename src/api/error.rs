//! What can go wrong.

use std::fmt;

use crate::error;

/// Why a model could not be opened, or a text could not be parsed. Its message names the line.
///
/// ```
/// let error = kakari::Parser::built_in().parse("猫が鳴く。\n犬が\0走る。").unwrap_err();
/// assert_eq!((error.kind(), error.line()), (kakari::ErrorKind::Sentence, Some(2)));
/// ```
#[derive(Debug)]
pub struct Error {
    kind: ErrorKind,
    pub(super) inner: error::Error,
}

/// What an [`Error`] is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// One sentence is bad. Those after it can still be parsed.
    Sentence,
    /// The input as a whole cannot be used, or not with this model.
    Input,
    /// A model is damaged, or is no model.
    Model,
    /// Reading or writing failed. [`source`](std::error::Error::source) gives the [`std::io::Error`].
    Io,
    /// A setting or the name of a format is wrong.
    Usage,
}

impl Error {
    pub(super) fn new(inner: error::Error) -> Self {
        let kind = match inner {
            error::Error::Data { .. } => ErrorKind::Sentence,
            error::Error::Refusal { .. } | error::Error::Unusable(_) => ErrorKind::Input,
            error::Error::Io { .. } | error::Error::ClosedPipe => ErrorKind::Io,
            error::Error::Usage(_) => ErrorKind::Usage,
        };
        Self { kind, inner }
    }

    pub(super) fn of_model(inner: error::Error) -> Self {
        let error = Self::new(inner);
        Self {
            kind: if error.kind == ErrorKind::Io { error.kind } else { ErrorKind::Model },
            ..error
        }
    }

    pub(super) fn usage(cause: impl Into<String>) -> Self {
        Self::new(error::Error::Usage(cause.into()))
    }

    /// What it is about.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The line of the input that is at fault, counted from 1, if any one is.
    pub fn line(&self) -> Option<u64> {
        match &self.inner {
            error::Error::Data { place, .. } | error::Error::Refusal { place, .. } => place.line,
            _ => None,
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.inner.fmt(f)
    }
}

impl std::error::Error for Error {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        self.inner.source()
    }
}
