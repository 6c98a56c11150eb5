//! Where output goes, unbuffered: its callers write in bulk, and a waiting reader must see each write at once.

use std::fs::File;
use std::io::{self, Write};
use std::sync::Arc;

use crate::error::{Error, Result};

/// A file, or where that cannot stand for it, standard output.
#[derive(Clone)]
pub struct Sink(Option<Arc<File>>);

impl Sink {
    /// Goes round the line buffer, which would cut a frame at its last newline byte.
    #[cfg(unix)]
    pub fn stdout() -> Result<Self> {
        use std::os::fd::AsFd;
        let descriptor = io::stdout().as_fd().try_clone_to_owned();
        let descriptor = descriptor.map_err(Error::io("cannot open standard output"))?;
        Ok(Self::file(Arc::new(descriptor.into())))
    }

    #[cfg(not(unix))]
    pub fn stdout() -> Result<Self> {
        Ok(Self(None))
    }

    pub fn file(file: Arc<File>) -> Self {
        Self(Some(file))
    }

    pub fn write(&mut self, bytes: &[u8]) -> Result<()> {
        let written = match &mut self.0 {
            Some(file) => file.write_all(bytes),
            None => io::stdout().write_all(bytes).and_then(|()| io::stdout().flush()),
        };
        written.map_err(Error::io("cannot write the output"))
    }
}
