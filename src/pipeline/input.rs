//! The files that a stage was given, or standard input, read one after another.

use std::fs::File;
use std::io::Cursor;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Once};

use encoding_rs::Encoding;

use super::block::Block;
use super::open_file::{Found, OpenFile};
use super::recovery::{OnError, Recovery};
use super::settings::ReadSettings;
use crate::error::{Error, Place, Result};
use crate::format::Reads;
use crate::io::bursts::{Bursts, Watched};
use crate::io::{Reader, decoded};

#[derive(Default)]
pub struct Input {
    paths: std::vec::IntoIter<PathBuf>,
    /// Text that is read before any file.
    text: Option<Vec<u8>>,
    /// Each file's own is detected where these are `None`.
    pub format: Option<Reads>,
    pub encoding: Option<&'static Encoding>,
    pub settings: ReadSettings,
    pub recovery: Recovery,
}

/// An input that is being read.
pub struct Blocks<'a> {
    pub input: Input,
    /// What is read before any file.
    first: Option<Reader<'a>>,
    current: Option<OpenFile<'a>>,
    /// Output that must not be held while this waits for input.
    pub(super) bursts: Option<Bursts>,
}

impl Input {
    /// No paths, or the path `-`, mean standard input.
    pub fn new(mut paths: Vec<PathBuf>) -> Self {
        if paths.is_empty() {
            paths.push("-".into());
        }
        Self { paths: paths.into_iter(), ..Self::default() }
    }

    pub fn of_bytes(bytes: &[u8]) -> Self {
        Self { text: Some(bytes.into()), ..Self::default() }
    }

    /// Another file of the same job, whose bad sentences are dealt with alike.
    pub fn companion(&self, path: &Path) -> Self {
        Self { recovery: Recovery::new(self.recovery.on_error), ..Self::new(vec![path.into()]) }
    }

    pub fn blocks(mut self) -> Blocks<'static> {
        let first = self.text.take().map(|text| Box::new(Cursor::new(text)) as Reader<'_>);
        Blocks { input: self, first, current: None, bursts: None }
    }

    /// The blocks of a reader, in place of any files.
    pub fn blocks_of(self, reader: Reader<'_>) -> Blocks<'_> {
        Blocks { input: self, first: Some(reader), current: None, bursts: None }
    }
}

impl<'a> Blocks<'a> {
    fn open_next(&mut self) -> Result<Option<OpenFile<'a>>> {
        // Opening a named pipe can wait too.
        if let Some(bursts) = &self.bursts {
            bursts.release();
        }
        let Input { paths, format, encoding, settings, .. } = &mut self.input;
        let (name, reader): (Arc<str>, Reader<'a>) = match (self.first.take(), paths.next()) {
            (Some(first), _) => ("<text>".into(), first),
            (None, None) => return self.finish().map(|()| None),
            (None, Some(path)) if path == Path::new("-") => {
                ("<stdin>".into(), crate::io::pacing::stdin(self.bursts.clone()))
            }
            (None, Some(path)) => {
                let file = File::open(&path)
                    .map_err(Error::io(format!("cannot open {}", path.display())))?;
                (
                    path.display().to_string().into(),
                    Box::new(Watched { reader: file, bursts: self.bursts.clone() }),
                )
            }
        };
        let reader =
            decoded(reader, &name, *encoding).map_err(Error::io(format!("cannot read {name}")))?;
        let parts = self.current.as_ref().map_or(0, |file| file.parts);
        let progress = self.current.as_mut().map(OpenFile::take_progress).unwrap_or_default();
        OpenFile::new(name, reader, *format, Arc::new(settings.clone()), parts, progress).map(Some)
    }

    /// Only the end of the last file shows that no record has a field, or any text.
    fn finish(&mut self) -> Result<()> {
        let Some(mut last) = self.current.take() else { return Ok(()) };
        let (progress, settings) = (last.take_progress(), &self.input.settings);
        if let Some(cause) = progress.missing_field(&settings.selection) {
            return Err(Place::file(&last.name).refusal(cause));
        } else if progress.has_only_empty_documents() {
            settings.warn_once(&Once::new(), &Place::file(&last.name), "no document has any text");
        }
        Ok(())
    }

    pub fn next_block(&mut self) -> Result<Option<Block<'_>>> {
        let found = loop {
            if let Some(found) =
                self.current.as_mut().map(OpenFile::find_block).transpose()?.flatten()
            {
                break found;
            }
            self.current = self.open_next()?;
            if self.current.is_none() {
                return Ok(None);
            }
        };
        let goes_on = self.input.recovery.on_error != OnError::Stop;
        let file = self.current.as_mut().expect("a block was found in it");
        Ok(Some(match found {
            Found::Text(block) => Block::Text(block),
            Found::Tokens(content, length) => Block::Tokens(file.take_block(content, length)),
            Found::Overlong(content) => Block::Tokens(file.take_overlong(content, goes_on)?),
        }))
    }
}
