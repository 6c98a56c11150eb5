//! CoNLL-U and CoNLL-X: ten columns a word, and a blank line after each sentence.

use std::ops::Range;

use super::markup::{is_number, lines, number, push_line, push_number};
use super::split::{self, Positions};
use super::{Format, universal};
use crate::error::excerpt;
use crate::sentence::{Fields, Head, Sentence, Source, Span, WordLink};

const COLUMNS: usize = 10;
const HEAD: usize = 6;
const DEPREL: usize = 7;
const DEPS: usize = 8;
const MISC: usize = 9;

pub type Row<'a> = [&'a str; COLUMNS];

#[inline(always)]
fn columns(text: &str, line: Span) -> Option<[Span; COLUMNS]> {
    let (columns, rest) = split::fields::<COLUMNS>(text, line, b'\t')?;
    text.as_bytes()[rest.range()].trim_ascii().is_empty().then_some(columns)
}

fn row(line: &str) -> Option<Row<'_>> {
    Some(columns(line, Span::new(0, line.len()))?.map(|column| column.of(line)))
}

fn head(column: &str) -> Option<Head> {
    match column {
        "_" => Some(Head::Unknown),
        _ => Some(number(column)?.checked_sub(1).map_or(Head::Root, Head::Word)),
    }
}

/// Checks a line that follows `words` words of its sentence, and gives its fields if it is the
/// next word, rather than a comment, a multiword token or an empty node.
pub fn read_row(text: &str, span: Span, words: usize) -> Result<Option<Fields>, String> {
    let line = span.of(text);
    if line.starts_with('#') && words == 0 {
        return Ok(None);
    } else if line.starts_with('#') {
        return Err(format!(
            "the comment {} stands inside a sentence; is a blank line missing above?",
            excerpt(line)
        ));
    }
    let Some(row) = columns(text, span) else {
        let count = line.split('\t').count();
        return Err(format!(
            "a CoNLL row has {COLUMNS} columns between tabs, and {} has {count}",
            excerpt(line)
        ));
    };
    if let Some(column) = row.iter().position(|column| column.is_empty()) {
        return Err(format!("column {} is empty; write `_` for no value", column + 1));
    }
    let (id, given_head) = (row[0].of(text), row[HEAD].of(text));
    if number(id) != Some(words + 1) {
        let is_no_word =
            id.split_once(['-', '.']).is_some_and(|(a, b)| number(a).and(number(b)).is_some());
        is_no_word.then_some(None).ok_or_else(|| {
            format!(
                "the ID {} stands where {} was due; is a blank line or a word missing above?",
                excerpt(id),
                words + 1
            )
        })
    } else if head(given_head).is_none() {
        Err(format!("the HEAD {} is not a word's number, 0 or `_`", excerpt(given_head)))
    } else {
        Ok(Some(fields_of(row)))
    }
}

/// The POS is UPOS, and the sub-POS is XPOS.
fn fields_of([_, surface, lemma, pos, subpos, feats, ..]: [Span; COLUMNS]) -> Fields {
    let none = Span { start: subpos.end, end: subpos.end };
    Fields {
        surface,
        reading: none,
        lemma,
        pos,
        subpos,
        conjugation_type: none,
        conjugation_form: feats,
        rest: none,
    }
}

pub fn token_fields(text: &str, line: Span) -> Option<Fields> {
    columns(text, line).map(fields_of)
}

fn rows<'a>(sentence: &Sentence<'a>) -> impl Iterator<Item = Row<'a>> + use<'a> {
    let text = &sentence.batch.text;
    sentence.tokens().iter().map(|line| row(line.of(text)).unwrap_or(["_"; COLUMNS]))
}

/// The links that a CoNLL sentence came with.
pub fn given_word_links<'a>(sentence: &Sentence<'a>) -> Vec<WordLink<'a>> {
    let link = |row: Row<'a>| WordLink {
        head: head(row[HEAD]).unwrap_or(Head::Unknown),
        label: row[DEPREL],
    };
    rows(sentence).map(link).collect()
}

/// The words of each multiword token, and its form.
pub fn multiword_tokens<'a>(sentence: &Sentence<'a>) -> Vec<(Range<usize>, &'a str)> {
    let multiword = |row: Row<'a>| {
        let (first, last) = row[0].split_once('-')?;
        Some((number(first)?.checked_sub(1)?..number(last)?, row[1]))
    };
    lines(sentence.span().of(&sentence.batch.text)).filter_map(row).filter_map(multiword).collect()
}

/// The words at which MISC says that a bunsetsu starts, as in UD Japanese and GiNZA's output.
/// The first word starts one whatever its label. `None` if no word has a label.
pub fn bunsetsu_starts(sentence: &Sentence<'_>) -> Option<Vec<usize>> {
    let label = |row: Row<'_>| {
        row[MISC]
            .split('|')
            .find_map(|item| item.strip_prefix("BunsetuBILabel=").map(|label| label == "B"))
    };
    let labels: Vec<_> = rows(sentence).map(label).collect();
    let starts = (0..labels.len()).filter(|&word| word == 0 || labels[word] == Some(true));
    labels.iter().any(Option::is_some).then(|| starts.collect())
}

fn push_link(out: &mut Vec<u8>, link: WordLink<'_>, separator: u8) {
    match link.head {
        Head::Word(word) => push_number(out, word + 1),
        Head::Root => out.push(b'0'),
        Head::Unknown => out.push(b'_'),
    }
    out.push(separator);
    out.extend_from_slice(link.label.as_bytes());
}

/// Ends a row that has its first six columns. `link` stands in for the HEAD and DEPREL of
/// the other four, and `enhanced` for its DEPS, if they are given.
#[inline(always)]
fn push_links(
    out: &mut Vec<u8>,
    [head, label, deps, misc]: [&[u8]; 4],
    link: Option<WordLink<'_>>,
    enhanced: Option<WordLink<'_>>,
) {
    match link {
        Some(link) => push_link(out, link, b'\t'),
        None => out.extend([head, b"\t", label].into_iter().flatten()),
    }
    out.push(b'\t');
    match enhanced {
        Some(link) => push_link(out, link, b':'),
        None => out.extend_from_slice(deps),
    }
    out.push(b'\t');
    out.extend_from_slice(misc);
    out.push(b'\n');
}

/// Writes a row, with `link` for its HEAD and DEPREL if it is given.
pub fn push_row(out: &mut Vec<u8>, row: Row<'_>, link: Option<WordLink<'_>>) {
    for column in &row[..HEAD] {
        out.extend_from_slice(column.as_bytes());
        out.push(b'\t');
    }
    push_links(out, [HEAD, DEPREL, DEPS, MISC].map(|column| row[column].as_bytes()), link, None);
}

/// Writes a sentence of any source as `Conllu` or `Conllx`. A Japanese one needs `links`; a CoNLL
/// one keeps its own without them.
pub fn write_conll(
    out: &mut Vec<u8>,
    sentence: &Sentence<'_>,
    links: Option<&[WordLink<'_>]>,
    format: Format,
) {
    let is_conllu = format != Format::Conllx;
    if sentence.batch.source != Source::Conll {
        return universal::write(out, sentence, links.unwrap_or_default(), is_conllu);
    }
    let (text, mut start) = (&sentence.batch.text, sentence.span().start as usize);
    let bytes = |span: Span| &text.as_bytes()[span.range()];
    // The old enhanced graph would contradict a new tree, and a file with empty nodes must have one
    // throughout. So DEPS repeats the new tree, where a comment shows that the file is CoNLL-U.
    let root = links.and_then(|links| links.iter().position(|link| link.head == Head::Root));
    let is_whole = links.is_some_and(|links| links.iter().all(|link| link.head != Head::Unknown));
    let root = root.filter(|_| {
        is_conllu && is_whole && bytes(sentence.span()).trim_ascii_start().starts_with(b"#")
    });
    let mut new_links = links.unwrap_or_default().iter().copied();
    for end in Positions::new(text, sentence.span(), b'\n') {
        let line = Span::new(std::mem::replace(&mut start, end + 1), end);
        if bytes(line).starts_with(b"#") {
            if is_conllu {
                push_line(out, line.of(text));
            }
            continue;
        }
        let line = Span { end: line.start + bytes(line).trim_ascii_end().len() as u32, ..line };
        let Some(row) = columns(text, line) else { continue };
        let is_word = is_number(bytes(row[0]));
        if !is_word && !is_conllu {
            continue;
        }
        let (mut deps, mut misc) = (bytes(row[DEPS]), bytes(row[MISC]));
        // CoNLL-X has a projective head and its label where CoNLL-U has DEPS and MISC.
        let has_projective_head = is_number(deps);
        if links.is_some() || has_projective_head == is_conllu {
            deps = b"_";
            if has_projective_head || !is_conllu {
                misc = b"_";
            }
        }
        let link = if is_word { new_links.next() } else { None };
        let on_root = |root| {
            bytes(row[0])
                .contains(&b'.')
                .then_some(WordLink { head: Head::Word(root), label: "dep" })
        };
        let enhanced = root.and_then(|root| link.or_else(|| on_root(root)));
        out.extend_from_slice(bytes(Span { end: row[HEAD].start, ..line }));
        push_links(out, [bytes(row[HEAD]), bytes(row[DEPREL]), deps, misc], link, enhanced);
    }
    out.push(b'\n');
}
