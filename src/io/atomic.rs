//! A file that appears whole or not at all.

use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};

use tempfile::{Builder, NamedTempFile};

use crate::error::{Error, Result};

pub struct AtomicFile {
    path: PathBuf,
    /// A device or a pipe must be written to, not replaced. A pipe's reader leaves once it is closed.
    special: Option<File>,
}

impl AtomicFile {
    /// Fails now if the file could not be written, before any work is spent on it.
    pub fn create(path: &Path) -> Result<Self> {
        // A link stays a link, and what it points to is replaced.
        let mut file =
            Self { path: path.canonicalize().unwrap_or_else(|_| path.into()), special: None };
        if file.path.metadata().is_ok_and(|metadata| !metadata.is_file()) {
            file.special = Some(File::options().write(true).open(path).map_err(file.failure())?);
        } else {
            file.draft().map_err(file.failure())?;
        }
        Ok(file)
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

    pub fn finish(mut self, write: impl FnOnce(&mut File) -> io::Result<()>) -> Result<()> {
        let outcome = if let Some(file) = &mut self.special {
            write(file)
        } else {
            self.draft().and_then(|mut draft| {
                if let Ok(old) = self.path.metadata() {
                    draft.as_file().set_permissions(old.permissions())?;
                }
                write(draft.as_file_mut())?;
                draft.as_file().sync_all()?;
                draft.persist(&self.path)?;
                Ok(())
            })
        };
        outcome.map_err(self.failure())
    }
}
