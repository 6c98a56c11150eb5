//! A file that appears whole or not at all.

use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};

use tempfile::{Builder, NamedTempFile};

use crate::error::{Error, Result};

pub struct AtomicFile {
    path: PathBuf,
}

impl AtomicFile {
    /// Fails now if the file could not be written, before any work is spent on it.
    pub fn create(path: &Path) -> Result<Self> {
        // A link stays a link, and what it points to is replaced.
        let file = Self { path: path.canonicalize().unwrap_or_else(|_| path.into()) };
        let outcome = if file.is_special() {
            File::options().write(true).open(path).map(drop)
        } else {
            file.draft().map(drop)
        };
        outcome.map_err(file.failure())?;
        Ok(file)
    }

    /// A device or a pipe must be written to, not replaced.
    fn is_special(&self) -> bool {
        self.path.metadata().is_ok_and(|metadata| !metadata.is_file())
    }

    fn failure(&self) -> impl FnOnce(io::Error) -> Error + use<> {
        Error::io(format!("cannot write {}", self.path.display()))
    }

    fn draft(&self) -> io::Result<NamedTempFile> {
        let folder = self.path.parent().filter(|folder| !folder.as_os_str().is_empty());
        Builder::new()
            .prefix(".kakari-")
            .make_in(folder.unwrap_or(Path::new(".")), |path| File::create_new(path))
    }

    pub fn finish(self, write: impl FnOnce(&mut File) -> io::Result<()>) -> Result<()> {
        let outcome = if self.is_special() {
            File::create(&self.path).and_then(|mut file| write(&mut file))
        } else {
            self.draft().and_then(|mut draft| {
                write(draft.as_file_mut())?;
                draft.as_file().sync_all()?;
                draft.persist(&self.path)?;
                Ok(())
            })
        };
        outcome.map_err(self.failure())
    }
}
