//! The one error type, and the places in the input that it points to.

use std::fmt;
use std::io;
use std::sync::Arc;

/// Where a piece of input came from.
#[derive(Clone, Debug)]
pub struct Place {
    /// A file name, or `<stdin>`.
    pub origin: Arc<str>,
    /// Counted from 1; absent where the whole file is at fault.
    pub line: Option<u64>,
}

impl Place {
    pub fn file(origin: &Arc<str>) -> Self {
        Self { origin: origin.clone(), line: None }
    }

    pub fn line(origin: &Arc<str>, line: u64) -> Self {
        Self { origin: origin.clone(), line: Some(line) }
    }

    pub fn error(self, cause: impl Into<Cause>) -> Error {
        Error::Data { place: self, cause: cause.into() }
    }

    /// An error that the next sentence would meet too, so that `--on-error` cannot pass it over.
    pub fn refusal(self, cause: impl Into<String>) -> Error {
        Error::Refusal { place: self, cause: cause.into() }
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.line {
            Some(line) => write!(f, "{}:{line}", self.origin),
            None => f.write_str(&self.origin),
        }
    }
}

/// How often something happened, and where it first did.
#[derive(Default)]
pub struct Occurrences {
    pub count: u64,
    pub first: Option<Place>,
}

impl Occurrences {
    pub fn note(&mut self, place: Place) {
        self.count += 1;
        self.first.get_or_insert(place);
    }
}

/// What is wrong with one sentence or one record.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum Cause {
    #[error("this line is {NOT_UTF8}")]
    Encoding,
    #[error("{0}")]
    Other(String),
}

pub const NOT_UTF8: &str = "not UTF-8, or not in the encoding of the lines before it; name the \
                            file's encoding with --encoding";

impl<Text: Into<String>> From<Text> for Cause {
    fn from(text: Text) -> Self {
        Self::Other(text.into())
    }
}

#[derive(Debug, thiserror::Error)]
pub enum Error {
    /// One sentence is bad.
    #[error("{place}: {cause}")]
    Data { place: Place, cause: Cause },
    /// The input is unusable, so every later sentence would fail too.
    #[error("{place}: {cause}")]
    Refusal { place: Place, cause: String },
    #[error("{what}: {source}")]
    Io { what: String, source: io::Error },
    /// The input was readable, but the job cannot be done with it.
    #[error("{0}")]
    Unusable(String),
    #[error("{0}")]
    Usage(String),
    /// Whoever read our output has gone, as `head` does.
    #[error("the output was closed")]
    ClosedPipe,
}

impl Error {
    /// The same as an error that `--on-error` cannot pass over.
    pub fn into_refusal(self) -> Self {
        if let Self::Data { place, cause } = self { place.refusal(cause.to_string()) } else { self }
    }

    /// For `map_err`: names what was being read or written.
    pub fn io(what: impl fmt::Display) -> impl FnOnce(io::Error) -> Self {
        move |source| match source.kind() {
            io::ErrorKind::BrokenPipe => Self::ClosedPipe,
            _ => Self::Io { what: what.to_string(), source },
        }
    }
}

pub type Result<T> = std::result::Result<T, Error>;

/// The start of `text`, short enough to quote in a message.
pub fn excerpt(text: &str) -> String {
    const MOST_CHARS: usize = 40;
    let mut quoted = String::from("`");
    for c in text.chars().take(MOST_CHARS) {
        if c.is_control() {
            quoted.extend(c.escape_default());
        } else {
            quoted.push(c);
        }
    }
    if text.chars().nth(MOST_CHARS).is_some() {
        quoted.push('…');
    }
    quoted + "`"
}

/// Some names between commas, each ready for a message.
pub fn quoted_list(names: impl IntoIterator<Item: AsRef<str>>) -> String {
    const MOST_NAMES: usize = 40;
    let mut names = names.into_iter().map(|name| excerpt(name.as_ref()));
    let listed = Vec::from_iter(names.by_ref().take(MOST_NAMES)).join(", ");
    if names.next().is_some() { listed + ", …" } else { listed }
}
