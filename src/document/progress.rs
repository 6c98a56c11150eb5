//! What a job has seen of documents, in all its files.

use std::collections::BTreeSet;

use super::selection::Selection;
use crate::error::{excerpt, quoted_list};
use crate::tokenize::Language;

/// Which fields some records have had.
#[derive(Default)]
pub struct Seen {
    pub(super) documents: u64,
    /// The text has been looked for where it is, whatever `--field` calls that.
    pub(super) has_text_field: bool,
    /// Those that `--field` names.
    pub(super) texts: BTreeSet<String>,
    pub(super) kept: BTreeSet<String>,
    /// Those of the first records, to suggest in a message.
    pub(super) fields: BTreeSet<String>,
}

impl Seen {
    pub fn has_documents(&self) -> bool {
        self.documents > 0
    }

    fn complaint(&self, lacked: String) -> Option<String> {
        let known = if self.fields.is_empty() { "none".into() } else { quoted_list(&self.fields) };
        (self.documents > 0)
            .then(|| format!("no record has the field {lacked}. The fields are {known}"))
    }

    /// The error, if no record has had a field for the text.
    pub fn missing_text(&self, selection: &Selection) -> Option<String> {
        self.complaint(match selection.fields.iter().find(|name| !self.texts.contains(*name)) {
            _ if self.has_text_field => return None,
            Some(field) => format!("{}, which --field names", excerpt(field)),
            None if selection.fields.is_empty() => {
                "`text` or `content`; name the one with the text by --field".into()
            }
            None => return None,
        })
    }

    /// The same for any field that is needed.
    pub fn missing_field(&self, selection: &Selection) -> Option<String> {
        self.missing_text(selection).or_else(|| {
            let name = selection.keep.iter().find(|name| !self.kept.contains(*name))?;
            self.complaint(format!("{}, which --keep names", excerpt(name)))
        })
    }
}

#[derive(Default)]
pub struct Progress {
    /// That of the first documents, which decides the output's format.
    pub language: Option<Language>,
    /// In the files that have ended.
    pub earlier: Seen,
    pub in_file: Seen,
}

impl Progress {
    /// Gives the number of the next document.
    pub(super) fn count_document(&mut self) -> u64 {
        self.in_file.documents += 1;
        self.earlier.documents + self.in_file.documents
    }

    pub fn end_file(&mut self) {
        let (all, own) = (&mut self.earlier, std::mem::take(&mut self.in_file));
        if all.fields.is_empty() {
            all.fields = own.fields;
        }
        all.documents += own.documents;
        all.has_text_field |= own.has_text_field;
        all.texts.extend(own.texts);
        all.kept.extend(own.kept);
    }
}
