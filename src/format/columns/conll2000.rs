//! CoNLL-2000: a word, its POS and perhaps its chunk tag on each line, between spaces. CoNLL-2002 and
//! CoNLL-2003 are its kin, which tag names.

use super::dialects::{self, DOCUMENT_START, is_penn_tag};
use crate::format::definition::{Claim, Format, Reader, Reads, Writer};
use crate::format::entities::mark_last_column;
use crate::format::unparsed;
use crate::sentence::{ColumnToken, Layout, Span, Split, TagSet, is_chunk_tag};

const HELP: &str = "CoNLL-2000: words with their POS and chunk tags";

pub static CONLL2000: Format = Format {
    name: "conll2000",
    reader: Some(Reader {
        claim: Claim::Weak(starts_as_columns),
        ..Reader::new(HELP, Reads::Tokens(&LAYOUTS))
    }),
    writer: Some(Writer {
        tags: Some(|out, sentence, _| out.extend_from_slice(sentence.text().as_bytes())),
        copies_lines: |batch| LAYOUTS.contains(&batch.layout()),
        own_layouts: &LAYOUTS,
        entities: Some(mark_last_column),
        ..Writer::new(HELP, |out, sentence| unparsed::write_above(out, sentence, "_ _\n"))
    }),
};

static LAYOUT: Layout = Layout {
    shape: "a word, its POS and perhaps a chunk tag such as B-NP or O, between spaces",
    ..Layout::new("conll2000", "CoNLL-2000", TagSet::Columns, Split::Columns(token_fields))
};

/// Its fourth column, for names, is only kept.
static WITH_NAMES: Layout = Layout {
    shape: "a word, its POS, its chunk tag and the tag of its name, between spaces",
    document_mark: Some(DOCUMENT_START),
    ..Layout::new(
        "conll2003",
        "CoNLL-2003",
        TagSet::Columns,
        Split::Columns(|text, line| {
            let [word, pos, chunk, name, more] = fields(text, line);
            let fits = is_chunk_tag(chunk.of(text)) && !name.is_empty() && more.is_empty();
            (fits || word.of(text) == DOCUMENT_START).then_some(ColumnToken { word, pos, chunk })
        }),
    )
};

/// Its entity tags are read as its chunk tags.
static NAMES_ALONE: Layout = Layout {
    shape: "a word and a tag such as B-PER or O, between spaces",
    document_mark: Some(DOCUMENT_START),
    ..Layout::new(
        "conll2002",
        "CoNLL-2002",
        TagSet::Columns,
        Split::Columns(|text, line| {
            let [word, chunk, more, ..] = fields(text, line);
            let fits = is_chunk_tag(chunk.of(text)) && more.is_empty();
            (fits || word.of(text) == DOCUMENT_START).then_some(ColumnToken {
                word,
                pos: word.at_end(),
                chunk,
            })
        }),
    )
};

pub static LAYOUTS: [&Layout; 3] = [&LAYOUT, &WITH_NAMES, &NAMES_ALONE];

/// The layout of the columns that `text` starts with. For a stage that `wants_words` it is one of
/// words, unless they are CoNLL-2000's own.
pub fn detect(text: &str, wants_words: bool) -> Result<&'static Layout, String> {
    let (rows, has_tabs) = dialects::first_rows(text);
    let has_names = rows
        .iter()
        .flatten()
        .any(|tag| ["-PER", "-LOC", "-ORG", "-MISC"].iter().any(|kind| tag.ends_with(kind)));
    let layout = match (dialects::names_in(&rows), rows.first().map_or(0, Vec::len)) {
        (Some(_), 2) => &NAMES_ALONE,
        (Some(_), 4) => &WITH_NAMES,
        (Some(_), 3) if has_names && wants_words => return dialects::detect(text),
        (None, 2) if has_tabs && wants_words => return dialects::detect(text),
        _ => return Ok(&LAYOUT),
    };
    if wants_words { dialects::detect(text) } else { Ok(layout) }
}

fn fields(text: &str, line: Span) -> [Span; 5] {
    let (bytes, end, mut at) = (text.as_bytes(), line.end as usize, line.start as usize);
    [(); 5].map(|()| {
        let run = |from: usize, is_space| {
            bytes[from..end]
                .iter()
                .take_while(|byte| byte.is_ascii_whitespace() == is_space)
                .count()
        };
        let start = at + run(at, true);
        at = start + run(start, false);
        Span::new(start, at)
    })
}

fn token_fields(text: &str, line: Span) -> Option<ColumnToken> {
    let [word, pos, chunk, more, _] = fields(text, line);
    let fits =
        !pos.is_empty() && more.is_empty() && (chunk.is_empty() || is_chunk_tag(chunk.of(text)));
    fits.then_some(ColumnToken { word, pos, chunk })
}

/// Whether a file's first line is in columns, rather than a short sentence of plain text.
pub fn starts_as_columns(line: &[u8]) -> bool {
    let line = String::from_utf8_lossy(line.trim_ascii_end());
    let columns = Vec::from_iter(line.split_ascii_whitespace());
    let is_of_names = match columns[..] {
        [DOCUMENT_START, ..] => true,
        [word, name] => {
            word != "#"
                && is_chunk_tag(name)
                && (name.len() > 4 || line.ends_with(" O") || line.ends_with("\tO"))
        }
        [_, pos, "O"] => {
            !pos.contains(char::is_lowercase)
                || ["Art", "Prep", "Adj", "Adv", "Pron", "Conj", "Num", "Punc"].contains(&pos)
        }
        [_, _, chunk, name] => is_chunk_tag(chunk) && is_chunk_tag(name),
        _ => false,
    };
    let Some(token) = token_fields(&line, Span::new(0, line.len())).filter(|_| !is_of_names) else {
        return is_of_names;
    };
    let (word, pos, chunk) = (token.word.of(&line), token.pos.of(&line), token.chunk.of(&line));
    let is_mark = |text: &str| text.chars().all(|c| c.is_ascii_punctuation());
    // A comment may be a rule of dashes.
    let are_marks = is_mark(word) && is_mark(pos) && (word != "#" || pos == "#");
    chunk.len() > 1 || is_penn_tag(pos) || are_marks
}
