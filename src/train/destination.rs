//! Where a finished model goes.

use std::io::Write;
use std::path::Path;

use crate::error::Result;
use crate::io::AtomicFile;
use crate::model::Model;
use crate::pipeline::{Output, OutputFormat};

pub struct Destination(Option<AtomicFile>);

impl Destination {
    /// Without a path, it is standard output. If that is a terminal, the user gets the `advice`.
    pub fn open(path: Option<&Path>, advice: &str) -> Result<Self> {
        if path.is_none() {
            Output::refuse_terminal("a model", advice)?;
        }
        path.map(AtomicFile::create).transpose().map(Self)
    }

    /// Removes the checkpoint once the model is safe.
    pub fn write(self, model: &Model, checkpoint: Option<&Path>) -> Result<()> {
        match self.0 {
            Some(file) => file.finish(|file| file.write_all(&model.to_bytes()))?,
            None => Output::open(OutputFormat::Own)?.write(&model.to_bytes())?,
        }
        // A short run has made none.
        let _ = checkpoint.map(std::fs::remove_file);
        Ok(())
    }
}
