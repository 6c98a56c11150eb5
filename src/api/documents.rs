//! The documents of a file or a folder, each with its whole text, for the Python package.

use std::fs::File;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::{Document, Error};
use crate::document::{Progress, Reader, Record, Selection, blank_controls};
use crate::error::{self, Cause, Place};
use crate::format::{DocumentKind, FORMATS, Reads};
use crate::io::{Buffer, decoded, encoding_named, files_in};
use crate::pipeline::{Prose, ReadSettings, Warnings, read_start, sniff};
use crate::sentence::Counting;

/// Gives each text with its document.
pub struct Documents {
    paths: std::vec::IntoIter<PathBuf>,
    kind: Option<DocumentKind>,
    encoding: Option<&'static encoding_rs::Encoding>,
    settings: ReadSettings,
    /// `None` after the last.
    file: Option<(Reader, Buffer<'static>)>,
    /// The first of the next document.
    next: Option<Record>,
}

fn kind_of(reads: Reads) -> Option<DocumentKind> {
    match reads {
        Reads::Documents(kind) => Some(kind),
        Reads::Text => Some(DocumentKind::Lines),
        _ => None,
    }
}

impl Documents {
    /// The arguments are those of the flags `--from` and `--encoding`, and of those for documents.
    pub fn open(
        path: &Path,
        format: Option<&str>,
        encoding: Option<&str>,
        selection: Selection,
    ) -> Result<Self, Error> {
        let kinds = || {
            FORMATS
                .iter()
                .filter_map(|format| Some((format.name, kind_of(format.reader.as_ref()?.reads)?)))
        };
        let named = |name| {
            kinds().find(|kind| kind.0 == name).map(|kind| kind.1).ok_or_else(|| {
                let names = error::quoted_list(kinds().map(|kind| kind.0));
                Error::usage(format!("no kind of document is named `{name}`; there are {names}"))
            })
        };
        let encoding = encoding.map(encoding_named).transpose().map_err(Error::usage)?;
        let (kind, paths) = (
            format.map(named).transpose()?,
            match path.is_dir() {
                true => files_in(path).map_err(Error::new)?,
                false => vec![path.into()],
            },
        );
        let settings = ReadSettings {
            prose: Prose::Any,
            warnings: Warnings::None,
            selection: selection.into(),
            ..ReadSettings::default()
        };
        let mut documents =
            Self { paths: paths.into_iter(), kind, encoding, settings, file: None, next: None };
        documents.open_next(Progress::default()).map_err(Error::new)?;
        Ok(documents)
    }

    fn open_next(&mut self, progress: Progress) -> error::Result<()> {
        let Some(path) = self.paths.next() else { return Ok(()) };
        let (name, settings): (Arc<str>, _) = (path.display().to_string().into(), &self.settings);
        let failure = || error::Error::io(format!("cannot read {name}"));
        let file = File::open(path).and_then(|file| decoded(Box::new(file), &name, self.encoding));
        let mut buffer = Buffer::new(file.map_err(failure())?);
        read_start(&mut buffer, None, settings).map_err(failure())?;
        let kind = match self.kind {
            None if !buffer.pending().trim_ascii().is_empty() => {
                kind_of(sniff(buffer.pending(), &Place::line(&name, 1), settings)?)
            }
            kind => kind.or(Some(DocumentKind::Lines)),
        };
        let kind = kind.ok_or_else(|| {
            Place::file(&name).refusal("this holds tokens or trees, and not documents")
        })?;
        let reader = Reader::new(kind, buffer.pending(), settings.records(&name, progress))?;
        self.file = Some((reader, buffer));
        Ok(())
    }

    /// The next of any file.
    fn next_record(&mut self) -> error::Result<Option<Record>> {
        while let Some((reader, buffer)) = &mut self.file {
            if let Some(record) =
                self.next.take().map_or_else(|| reader.next(buffer), |next| Ok(Some(next)))?
            {
                return Ok(Some(record));
            }
            let (mut progress, place) =
                (std::mem::take(&mut reader.records.progress), Place::file(&reader.records.origin));
            progress.end_file();
            self.file = None;
            match progress.earlier.missing_field(&self.settings.selection) {
                Some(cause) if self.paths.len() == 0 => return Err(place.refusal(cause)),
                _ => self.open_next(progress)?,
            }
        }
        Ok(None)
    }

    fn read(&mut self) -> error::Result<Option<(String, Document)>> {
        let (Some(Record { document, mut prose, fault, .. }), Some((reader, buffer))) =
            (self.next_record()?, &mut self.file)
        else {
            return Ok(None);
        };
        while document.counting == Counting::ByLine
            && let Some(more) = reader.next(buffer)?
        {
            if more.document != document {
                self.next = Some(more);
                break;
            }
            prose.text.extend(b"\n\n".iter().chain(&more.prose.text));
        }
        let bad = |cause| {
            document.name_in(Place::line(&reader.records.origin, prose.start.line).error(cause))
        };
        if let Some(cause) = fault {
            return Err(bad(cause));
        }
        blank_controls(&mut prose.text);
        let text = String::from_utf8(prose.text).map_err(|_| bad(Cause::Encoding))?;
        Ok(Some((text, Document::of(&document))))
    }
}

/// After the error of one broken record it goes on, and after any other it ends.
impl Iterator for Documents {
    type Item = Result<(String, Document), Error>;

    fn next(&mut self) -> Option<Self::Item> {
        let next = self.read().transpose()?;
        if next.as_ref().is_err_and(|error| !matches!(error, error::Error::Data { .. })) {
            self.file = None;
        }
        Some(next.map_err(Error::new))
    }
}
