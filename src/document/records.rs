//! What the kinds of document make, and which of their fields the user has asked for.

use std::collections::{BTreeSet, VecDeque};
use std::sync::Arc;

use super::prose::Prose;
use crate::error::{Cause, Place, excerpt, quoted_list};
use crate::message::say;
use crate::sentence::{Counting, Document, Position};
use crate::tokenize::Language;

/// How much is quoted of a broken record.
const QUOTED_BYTES: usize = 2000;
/// After so many records, a field that none has had is probably misspelt.
const PATIENCE: u64 = 10_000;
const MOST_LISTED_FIELDS: usize = 40;

/// `--field` and `--keep`.
#[derive(Clone, Debug, Default)]
pub struct Selection {
    pub field: Option<String>,
    pub keep: Vec<String>,
}

/// A document's text, or the next paragraph of it.
pub struct Record {
    pub document: Arc<Document>,
    pub opens_document: bool,
    pub prose: Prose,
    /// Why it could not be read. Its prose is then only for quoting.
    pub fault: Option<Cause>,
}

/// What a job has seen of documents, in all its files.
#[derive(Default)]
pub struct Progress {
    /// That of the first documents, which decides the output's format.
    pub language: Option<Language>,
    has_files: bool,
    documents: u64,
    has_text_field: bool,
    has_text: bool,
    kept: BTreeSet<String>,
    /// Those of the first records, to suggest in a message.
    fields: BTreeSet<String>,
}

impl Progress {
    /// The error, if no record has had a field that is needed.
    pub fn missing_field(&self, selection: &Selection) -> Option<String> {
        let lacked = match &selection.field {
            _ if self.documents == 0 => return None,
            Some(field) if !self.has_text_field => {
                format!("{}, which --field names", excerpt(field))
            }
            None if !self.has_text_field => {
                "`text` or `content`; name the one with the text by --field".into()
            }
            _ => {
                let name = selection.keep.iter().find(|name| !self.kept.contains(*name))?;
                format!("{}, which --keep names", excerpt(name))
            }
        };
        let known = if self.fields.is_empty() { "none".into() } else { quoted_list(&self.fields) };
        Some(format!("no record has the field {lacked}. The fields are {known}"))
    }

    pub fn has_only_empty_documents(&self) -> bool {
        self.has_files && !self.has_text
    }
}

pub struct Records {
    pub origin: Arc<str>,
    pub selection: Arc<Selection>,
    pub progress: Progress,
    pub is_quiet: bool,
    pub(super) ready: VecDeque<Record>,
    /// With whether it has had no text yet.
    current: Option<(Arc<Document>, bool)>,
}

impl Records {
    pub fn new(origin: Arc<str>, selection: Arc<Selection>, progress: Progress) -> Self {
        let progress = Progress { has_files: true, ..progress };
        Self { origin, selection, progress, is_quiet: false, ready: VecDeque::new(), current: None }
    }

    pub fn warn(&self, line: u64, cause: &str) {
        if !self.is_quiet {
            say(format_args!("warning: {}: {cause}", Place::line(&self.origin, line)));
        }
    }

    /// Says that a record has the field of the text, though perhaps an empty one.
    pub fn note_text_field(&mut self) {
        self.progress.has_text_field = true;
    }

    pub fn note_fields<'a>(&mut self, names: impl IntoIterator<Item = &'a str>) {
        let Progress { documents, fields, .. } = &mut self.progress;
        for name in names.into_iter().take_while(|_| *documents < 100) {
            if fields.len() < MOST_LISTED_FIELDS && !fields.contains(name) {
                fields.insert(name.into());
            }
        }
    }

    /// Starts a document. `field` gives the value of a field, if the record has it.
    pub fn open(
        &mut self,
        id: Option<String>,
        counting: Counting,
        mut field: impl FnMut(&str) -> Option<String>,
    ) {
        let (progress, mut fields) = (&mut self.progress, Vec::new());
        for name in &self.selection.keep {
            let Some(value) = (if name == "id" { id.clone() } else { field(name) }) else {
                continue;
            };
            if !progress.kept.contains(name) {
                progress.kept.insert(name.clone());
            }
            let key = if name == "number" { "_number" } else { name };
            if key != "id" && !fields.iter().any(|(known, _)| known == key) {
                fields.push((key.to_owned(), value));
            }
        }
        progress.documents += 1;
        if progress.documents == PATIENCE
            && !self.is_quiet
            && let Some(cause) = progress.missing_field(&self.selection)
        {
            say(format_args!("warning: {}: so far, {cause}", self.origin));
        }
        let id = id.filter(|id| !id.is_empty());
        self.current =
            Some((Arc::new(Document { number: progress.documents, id, fields, counting }), true));
    }

    /// Starts a document that is a whole file, or one work in it.
    pub fn open_file(&mut self, fields: &[(&str, &str)]) {
        let origin = self.origin.clone();
        let fields = [&[("file", &*origin)], fields].concat();
        self.note_text_field();
        self.note_fields(fields.iter().map(|field| field.0));
        self.open(None, Counting::ByLine, |name| {
            Some(fields.iter().find(|field| field.0 == name)?.1.into())
        });
    }

    fn add(&mut self, prose: Prose, fault: Option<Cause>) {
        if self.current.is_none() {
            self.open_file(&[]);
        }
        let (document, is_new) = self.current.as_mut().expect("one was opened");
        self.progress.has_text = true;
        let (document, opens_document) = (document.clone(), std::mem::take(is_new));
        self.ready.push_back(Record { document, opens_document, prose, fault });
    }

    /// Adds text to the document that was started last.
    pub fn push(&mut self, prose: Prose) {
        if !prose.is_blank() {
            self.add(prose, None);
        }
    }

    /// Adds to it the bytes of a record that starts on `line`, and cannot be read.
    pub fn push_broken(&mut self, line: u64, bytes: &[u8], cause: impl Into<Cause>) {
        let quoted = bytes[..bytes.len().min(QUOTED_BYTES)].trim_ascii_end();
        self.add(Prose::whole(quoted.into(), Position { line, offset: 0 }), Some(cause.into()));
    }

    /// The same for one of which nothing but perhaps its id is known.
    pub fn open_broken(
        &mut self,
        id: Option<String>,
        line: u64,
        bytes: &[u8],
        cause: impl Into<Cause>,
    ) {
        self.open(id, Counting::FromStart, |_| None);
        self.push_broken(line, bytes, cause);
    }
}
