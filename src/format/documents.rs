//! The formats in which documents are read, and the comments by which a sentence names its own.

use std::borrow::Cow;
use std::fmt::Write;
use std::sync::Arc;

use super::definition::{DocumentKind, Format, Reader, Reads};
use crate::sentence::{Document, InDocument, Kind, Sentence};

const fn format(name: &'static str, kind: DocumentKind, help: &'static str) -> Format {
    Format { name, reader: Some(Reader::new(help, Reads::Documents(kind))), writer: None }
}

pub static JSON: Format = format(
    "json",
    DocumentKind::Json,
    "Documents as JSON lines or a JSON array, with the text under `text`, `content` or --field",
);
pub static CSV: Format = format(
    "csv",
    DocumentKind::Csv,
    "A table with commas or semicolons, with the text in the column --field",
);
pub static TSV: Format = format("tsv", DocumentKind::Tsv, "The same with tabs");
pub static XLSX: Format =
    format("xlsx", DocumentKind::Xlsx, "The same in a sheet of an Excel workbook");
pub static WET: Format = format("wet", DocumentKind::Wet, "The pages of Common Crawl's WET");
pub static WIKI: Format =
    format("wiki", DocumentKind::Wiki, "Articles as wikiextractor writes them");
pub static AOZORA: Format =
    format("aozora", DocumentKind::Aozora, "A text of Aozora Bunko, without its ruby and notes");
pub static MARKDOWN: Format = format("markdown", DocumentKind::Markdown, "The prose of Markdown");
pub static SUBTITLES: Format =
    format("subtitles", DocumentKind::Subtitles, "The cues of SRT, WebVTT or ASS");

const PREFIX: &str = "# doc_";
const FIRST: &str = "# doc_number = ";
const START: &str = "# newdoc";
/// With more, a comment could have the shape of a token of KNP or of the Kyoto Corpus.
const MOST_SPACES: usize = 2;

/// Puts a value on one line, and keeps the spaces at its ends from being trimmed. `is_special` tells
/// other characters to escape.
fn push_escaped(out: &mut String, value: &str, is_special: impl Fn(char) -> bool) {
    if value.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"-_.:/".contains(&byte)) {
        return out.push_str(value);
    }
    for (at, c) in value.char_indices() {
        let is_at_end = at == 0 || at + c.len_utf8() == value.len();
        match c {
            '\\' | '\t' | '\n' | '\r' => out.extend(c.escape_default()),
            ' ' if is_at_end || is_special(c) => *out += "\\s",
            _ if c.is_control()
                || matches!(c, '\u{2028}' | '\u{2029}')
                || is_special(c)
                || (is_at_end && c.is_whitespace()) =>
            {
                let _ = write!(out, "\\u{:04X}", u32::from(c));
            }
            _ => out.push(c),
        }
    }
}

fn unescaped(value: &str) -> String {
    let (mut text, mut chars) = (String::new(), value.chars());
    while let Some(c) = chars.next() {
        text.extend(match (c == '\\').then(|| chars.next()).flatten() {
            Some('t') => Some('\t'),
            Some('n') => Some('\n'),
            Some('r') => Some('\r'),
            Some('s') => Some(' '),
            Some('u') => u32::from_str_radix(&String::from_iter(chars.by_ref().take(4)), 16)
                .ok()
                .and_then(char::from_u32),
            other => other.or(Some(c)),
        });
    }
    text
}

/// The comments for a sentence. Those of CoNLL-U keep their spaces, and mark where a document starts.
pub fn comments(InDocument { document, is_first }: &InDocument, is_conllu: bool) -> String {
    let mut lines = String::with_capacity(64);
    if is_conllu && *is_first {
        let id = document.id.clone().unwrap_or_else(|| document.number.to_string());
        lines += START;
        lines += " id = ";
        push_escaped(&mut lines, &id, char::is_whitespace);
        lines.push('\n');
    }
    lines.extend([FIRST, itoa::Buffer::new().format(document.number), "\n"]);
    for (name, value) in document.texts() {
        lines += PREFIX;
        push_escaped(&mut lines, name, |c| c == '=' || c.is_whitespace());
        lines += " = ";
        let hides_spaces =
            !is_conllu && value.bytes().filter(|&byte| byte == b' ').count() > MOST_SPACES;
        push_escaped(&mut lines, value, |c| c == ' ' && hides_spaces);
        lines.push('\n');
    }
    lines
}

fn leading_comments(lines: &str) -> impl Iterator<Item = &str> {
    lines.lines().skip_while(|line| line.is_empty()).take_while(|line| line.starts_with("# "))
}

pub fn is_document_comment(line: &[u8]) -> bool {
    line.starts_with(PREFIX.as_bytes()) || line.starts_with(START.as_bytes())
}

/// The document that the comments at the start of some lines name.
pub fn document_in(lines: &str) -> Option<InDocument> {
    leading_comments(lines).find(|line| line.starts_with(FIRST))?;
    let mut document = Document::default();
    for (name, value) in
        leading_comments(lines).filter_map(|line| line.strip_prefix(PREFIX)?.split_once(" ="))
    {
        document.set(&unescaped(name), unescaped(value.trim_start_matches(' ')));
    }
    let is_first = leading_comments(lines).any(|line| line.starts_with(START));
    Some(InDocument { document: Arc::new(document), is_first })
}

/// A sentence's document, whether it was read from that or names it in its comments.
pub fn document_of<'a, K: Kind>(sentence: &Sentence<'a, K>) -> Option<Cow<'a, InDocument>> {
    match sentence.in_document() {
        None if sentence.batch.layout.has_lines() => document_in(sentence.text()).map(Cow::Owned),
        own => own.map(Cow::Borrowed),
    }
}
