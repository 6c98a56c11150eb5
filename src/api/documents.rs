//! The documents of a file, each with its whole text, for the Python package.

use std::fs::File;
use std::path::Path;
use std::sync::Arc;

use super::{Document, Error};
use crate::document::{Progress, Reader, Record, Selection, blank_controls};
use crate::error::{self, Cause, Place};
use crate::format::{DocumentKind, FORMATS, Reads};
use crate::io::{Buffer, decoded, encoding_named};
use crate::pipeline::{Prose, ReadSettings, Warnings, read_start, sniff};
use crate::sentence::Counting;

/// Gives each text with its document.
pub struct Documents {
    buffer: Buffer<'static>,
    reader: Reader,
    /// The first of the next document.
    next: Option<Record>,
    has_ended: bool,
}

fn kind_of(reads: Reads) -> Option<DocumentKind> {
    match reads {
        Reads::Documents(kind) => Some(kind),
        Reads::Text => Some(DocumentKind::Lines),
        _ => None,
    }
}

impl Documents {
    /// The arguments are those of the flags `--from`, `--encoding`, `--field` and `--keep`.
    pub fn open(
        path: &Path,
        format: Option<&str>,
        encoding: Option<&str>,
        field: Option<String>,
        keep: Vec<String>,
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
        let (kind, selection) =
            (format.map(named).transpose()?, Arc::new(Selection { field, keep }));
        let name: Arc<str> = path.display().to_string().into();
        let failure = || error::Error::io(format!("cannot read {name}"));
        let open = || {
            let file = File::open(path).and_then(|file| decoded(Box::new(file), &name, encoding));
            let mut buffer = Buffer::new(file.map_err(failure())?);
            let settings = ReadSettings {
                prose: Prose::Any,
                warnings: Warnings::None,
                selection: selection.clone(),
                ..ReadSettings::default()
            };
            read_start(&mut buffer, None, &settings).map_err(failure())?;
            let kind = match kind {
                None if !buffer.pending().trim_ascii().is_empty() => {
                    kind_of(sniff(buffer.pending(), &Place::line(&name, 1), &settings)?)
                }
                kind => kind.or(Some(DocumentKind::Lines)),
            };
            let kind = kind.ok_or_else(|| {
                Place::file(&name).refusal("this holds tokens or trees, and not documents")
            })?;
            let reader = Reader::new(kind, &name, selection.clone(), Progress::default())?;
            Ok(Self { buffer, reader, next: None, has_ended: false })
        };
        open().map_err(Error::new)
    }

    fn read(&mut self) -> error::Result<Option<(String, Document)>> {
        let first = self
            .next
            .take()
            .map_or_else(|| self.reader.next(&mut self.buffer), |next| Ok(Some(next)));
        let Some(Record { document, mut prose, fault, .. }) = first? else {
            self.has_ended = true;
            let records = &self.reader.records;
            let missing = records.progress.missing_field(&records.selection);
            return missing
                .map_or(Ok(None), |cause| Err(Place::file(&records.origin).refusal(cause)));
        };
        while document.counting == Counting::ByLine
            && let Some(more) = self.reader.next(&mut self.buffer)?
        {
            if more.opens_document {
                self.next = Some(more);
                break;
            }
            prose.text.extend(b"\n\n".iter().chain(&more.prose.text));
        }
        let bad = |cause| {
            document
                .name_in(Place::line(&self.reader.records.origin, prose.start.line).error(cause))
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
        let next = (!self.has_ended).then(|| self.read())?.transpose()?;
        self.has_ended |=
            next.as_ref().is_err_and(|error| !matches!(error, error::Error::Data { .. }));
        Some(next.map_err(Error::new))
    }
}
