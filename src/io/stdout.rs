//! Standard output, unbuffered: its callers write in bulk, and a waiting reader must see each write at once.

use std::io::{self, Write};

use crate::error::{Error, Result};

pub struct Stdout(Box<dyn Write>);

impl Stdout {
    /// Goes round the line buffer, which would cut a frame at its last newline byte.
    #[cfg(unix)]
    pub fn open() -> Result<Self> {
        use std::os::fd::AsFd;
        let descriptor = io::stdout().as_fd().try_clone_to_owned();
        let descriptor = descriptor.map_err(Error::io("cannot open standard output"))?;
        Ok(Self(Box::new(std::fs::File::from(descriptor))))
    }

    #[cfg(not(unix))]
    pub fn open() -> Result<Self> {
        Ok(Self(Box::new(io::stdout())))
    }

    pub fn write(&mut self, bytes: &[u8]) -> Result<()> {
        let written = self.0.write_all(bytes).and_then(|()| self.0.flush());
        written.map_err(Error::io("cannot write the output"))
    }
}
