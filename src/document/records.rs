//! What the kinds of document make, with the fields that the user has asked for.

use std::collections::{BTreeSet, VecDeque};
use std::sync::Arc;

use super::markup::text_of_field;
use super::omissions::{Omission, Omissions};
use super::progress::Progress;
use super::prose::Prose;
use super::selection::{FILE, Selection};
use crate::error::{Cause, Place};
use crate::message::say;
use crate::sentence::{Counting, Document, Position};

/// How much is quoted of a broken record.
const QUOTED_BYTES: usize = 2000;
/// After so many records, a field that none has had is probably misspelt.
const PATIENCE: u64 = 10_000;
const MOST_LISTED_FIELDS: usize = 40;
/// Says which of a record's texts a sentence is from.
pub const FIELD: &str = "field";

/// A document's text, or the next paragraph of it.
pub struct Record {
    pub document: Arc<Document>,
    pub opens_document: bool,
    pub prose: Prose,
    /// Why it could not be read. Its prose is then only for quoting.
    pub fault: Option<Cause>,
}

/// The document that was started last.
struct Current {
    whole: Arc<Document>,
    /// The same with the fields that only the next text has.
    part: Arc<Document>,
    has_text: bool,
}

pub struct Records {
    pub origin: Arc<str>,
    pub selection: Arc<Selection>,
    pub progress: Progress,
    pub omissions: Arc<Omissions>,
    pub is_quiet: bool,
    /// The user has said that a line break need not end a sentence.
    pub are_wrapped: bool,
    pub(super) ready: VecDeque<Record>,
    current: Option<Current>,
    warnings: BTreeSet<&'static str>,
}

fn insert(names: &mut BTreeSet<String>, name: &str) {
    if !names.contains(name) {
        names.insert(name.into());
    }
}

impl Records {
    pub fn new(origin: Arc<str>, selection: Arc<Selection>, progress: Progress) -> Self {
        let (omissions, ready, current, warnings) = Default::default();
        let (is_quiet, are_wrapped) = (false, false);
        Self {
            origin,
            selection,
            progress,
            omissions,
            is_quiet,
            are_wrapped,
            ready,
            current,
            warnings,
        }
    }

    pub fn warn(&self, line: Option<u64>, cause: &str) {
        if !self.is_quiet {
            say(format_args!("warning: {}: {cause}", Place { origin: self.origin.clone(), line }));
        }
    }

    /// Once in a file.
    pub fn warn_once(&mut self, line: u64, cause: &'static str) {
        if self.warnings.insert(cause) {
            self.warn(Some(line), cause);
        }
    }

    pub(super) fn leave_out(&self, omission: Omission) {
        self.omissions.note(omission);
    }

    /// Says that a record has the field of the text, though perhaps an empty one.
    pub fn note_text_field(&mut self) {
        self.progress.in_file.has_text_field = true;
    }

    /// The same for one of those that `--field` names.
    pub fn note_text_in(&mut self, field: &str) {
        insert(&mut self.progress.in_file.texts, field);
    }

    pub fn note_fields<'a>(&mut self, names: impl IntoIterator<Item = &'a str>) {
        let seen = &mut self.progress.in_file;
        for name in names.into_iter().take_while(|_| seen.documents < 100) {
            if seen.fields.len() < MOST_LISTED_FIELDS {
                insert(&mut seen.fields, name);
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
        self.close();
        let mut fields = Vec::new();
        for name in &self.selection.keep {
            let value = if name == "id" { id.clone() } else { field(name) };
            let Some(value) = value.or_else(|| (name == FILE).then(|| self.origin.to_string()))
            else {
                continue;
            };
            insert(&mut self.progress.in_file.kept, name);
            let key = if name == "number" { "_number" } else { name };
            if key != "id" && !fields.iter().any(|(known, _)| known == key) {
                fields.push((key.to_owned(), value));
            }
        }
        let number = self.progress.count_document();
        if self.progress.in_file.documents == PATIENCE
            && self.progress.earlier.documents == 0
            && let Some(cause) = self.progress.in_file.missing_field(&self.selection)
        {
            self.warn(None, &format!("so far, {cause}"));
        }
        let id = id.filter(|id| !id.is_empty());
        let whole = Arc::new(Document { number, id, fields, counting });
        self.current = Some(Current { part: whole.clone(), whole, has_text: false });
    }

    /// No more text will be added to the document that was started last.
    pub(super) fn close(&mut self) {
        if self.current.take().is_some_and(|current| !current.has_text) {
            self.leave_out(Omission::Record);
        }
    }

    /// Starts a document that is a whole file, or one work in it.
    pub fn open_file(&mut self, fields: &[(&str, &str)]) {
        self.note_text_field();
        self.note_fields(fields.iter().map(|field| field.0).chain([FILE]));
        self.open(None, Counting::ByLine, |name| {
            Some(fields.iter().find(|field| field.0 == name)?.1.into())
        });
    }

    pub fn document(&mut self) -> &Arc<Document> {
        &self.current().part
    }

    fn current(&mut self) -> &mut Current {
        if self.current.is_none() {
            self.open_file(&[]);
        }
        self.current.as_mut().expect("one was opened")
    }

    /// Gives the document's next texts some fields of their own, whether or not those are kept.
    pub fn mark<'a>(&mut self, fields: impl IntoIterator<Item = (&'a str, String)>) {
        let mut part = self.current().whole.clone();
        for (name, value) in fields {
            insert(&mut self.progress.in_file.kept, name);
            let own = &mut Arc::make_mut(&mut part).fields;
            if let Some(kept) = own.iter_mut().find(|kept| kept.0 == name) {
                kept.0.insert(0, '_');
            }
            own.push((name.into(), value));
        }
        self.current().part = part;
    }

    fn add(&mut self, prose: Prose, fault: Option<Cause>) {
        let Current { part, has_text, .. } = self.current();
        let (document, opens_document) = (part.clone(), !std::mem::replace(has_text, true));
        self.ready.push_back(Record { document, opens_document, prose, fault });
    }

    /// Adds text to the document that was started last.
    pub fn push(&mut self, prose: Prose) {
        if !prose.is_blank() {
            self.add(prose, None);
        }
    }

    /// Adds a string or a cell, which may hold HTML.
    pub fn push_field(&mut self, text: Vec<u8>, line: u64) {
        let prose = text_of_field(text, line, self);
        self.push(prose);
    }

    /// Adds the bytes of a record that starts on `line`, and cannot be read.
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
        self.note_text_field();
        self.open(id, Counting::FromStart, |_| None);
        self.push_broken(line, bytes, cause);
    }
}
