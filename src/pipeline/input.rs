//! The files that a stage was given, or standard input, read one after another.

use std::collections::VecDeque;
use std::fs::File;
use std::io::Cursor;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Once};

use encoding_rs::Encoding;

use super::block::Block;
use super::open_file::{Found, OpenFile};
use super::recovery::{OnError, Recovery};
use super::settings::ReadSettings;
use crate::document::Progress;
use crate::error::{Error, Place, Result};
use crate::format::Reads;
use crate::io::bursts::{Bursts, Watched};
use crate::io::{Reader, decoded, files_in};
use crate::message::progress;

#[derive(Default)]
pub struct Input {
    pub paths: VecDeque<PathBuf>,
    /// Text that is read before any file.
    text: Option<Vec<u8>>,
    /// Each file's own is detected where these are `None`.
    pub format: Option<Reads>,
    pub encoding: Option<&'static Encoding>,
    pub settings: ReadSettings,
    pub recovery: Recovery,
    /// The job has other files, which may have the kept fields that these lack.
    is_part: bool,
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
        Self { paths: paths.into(), ..Self::default() }
    }

    pub fn of_bytes(bytes: &[u8]) -> Self {
        Self { text: Some(bytes.into()), ..Self::default() }
    }

    /// Another file of the same job, whose bad sentences are dealt with alike.
    pub fn companion(&self, path: &Path) -> Self {
        Self { recovery: Recovery::new(self.recovery.on_error), ..Self::new(vec![path.into()]) }
    }

    /// One of its files, to be read as if it were the only one.
    pub fn part(&self, path: &Path) -> Self {
        let Self { format, encoding, .. } = *self;
        Self {
            format,
            encoding,
            settings: self.settings.clone(),
            is_part: true,
            ..self.companion(path)
        }
    }

    /// Puts its files in place of a folder that is to be read next.
    fn open_folder(&mut self) -> Result<()> {
        while let Some(folder) =
            self.paths.front().filter(|path| *path != Path::new("-") && path.is_dir())
        {
            let files = files_in(folder)?;
            if files.is_empty() {
                self.settings.warn_once(
                    &Once::new(),
                    &Place::file(&folder.display().to_string().into()),
                    "this folder has no files",
                );
            }
            self.paths.pop_front();
            files.into_iter().rev().for_each(|file| self.paths.push_front(file));
        }
        Ok(())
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
        self.input.open_folder()?;
        let parts = self.current.as_ref().map_or(0, |file| file.parts);
        let progress = self.end_file()?;
        let Input { paths, format, encoding, settings, .. } = &mut self.input;
        let (name, reader): (Arc<str>, Reader<'a>) = match (self.first.take(), paths.pop_front()) {
            (Some(first), _) => ("<text>".into(), first),
            (None, None) => return Ok(None),
            (None, Some(path)) if path == Path::new("-") => {
                ("<stdin>".into(), crate::io::pacing::stdin(self.bursts.clone()))
            }
            (None, Some(path)) => {
                let file = File::open(&path)
                    .map_err(Error::io(format!("cannot open {}", path.display())))?;
                (
                    path.display().to_string().into(),
                    progress::counting(Watched { reader: file, bursts: self.bursts.clone() }),
                )
            }
        };
        let reader =
            decoded(reader, &name, *encoding).map_err(Error::io(format!("cannot read {name}")))?;
        OpenFile::new(name, reader, *format, Arc::new(settings.clone()), parts, progress).map(Some)
    }

    /// Names a file that has given no sentence. Only the end of the last shows that no record has a field.
    fn end_file(&mut self) -> Result<Progress> {
        let Some(mut file) = self.current.take() else { return Ok(Progress::default()) };
        let Input { paths, settings, is_part, .. } = &self.input;
        let (mut progress, place, selection) =
            (file.take_progress(), Place::file(&file.name), &*settings.selection);
        let warn = |cause: &str| settings.warn_once(&Once::new(), &place, cause);
        let (lacked, has_documents) =
            (progress.in_file.missing_text(selection), progress.in_file.has_documents());
        progress.end_file();
        match progress.earlier.missing_field(selection).filter(|_| paths.is_empty()) {
            Some(cause) if *is_part && (file.has_content || lacked.is_none()) => warn(&cause),
            Some(cause) => return Err(place.refusal(cause)),
            None if file.has_content => {}
            None if has_documents => warn(lacked.as_deref().unwrap_or("no document has any text")),
            // Nothing at all on a pipe is an ordinary answer of the command before.
            None if file.name.starts_with('<') => {}
            None => warn("this file has no sentence"),
        }
        Ok(progress)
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
