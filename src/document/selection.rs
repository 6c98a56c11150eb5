//! What the user has said about documents. Whatever is not said is guessed.

/// The field that every document has: its file's name.
pub const FILE: &str = "file";

/// How a table's cell holds a separator, a line break or a quote.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Quotes {
    Doubled,
    Backslash,
    None,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum FieldMarkup {
    Html,
    None,
}

#[derive(Clone, Debug, Default)]
pub struct Selection {
    /// Those that have the text.
    pub fields: Vec<String>,
    pub keep: Vec<String>,
    pub sheet: Option<String>,
    pub header_rows: Option<usize>,
    pub quotes: Option<Quotes>,
    pub markup: Option<FieldMarkup>,
}

impl Selection {
    /// Whether it names a field that plain text cannot have.
    pub fn needs_records(&self) -> bool {
        !self.fields.is_empty() || self.keep.iter().any(|name| name != FILE)
    }
}
