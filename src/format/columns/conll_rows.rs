//! The rows of CoNLL-U and CoNLL-X: ten columns a word.

use std::ops::Range;

use crate::error::excerpt;
use crate::format::bytes::numbers::number;
use crate::format::bytes::print::push_number;
use crate::format::bytes::split::{self, lines};
use crate::sentence::{
    Builder, Head, Layout, NamedLink, Sentence, Span, Split, TagSet, WordToken, Words,
};

pub static LAYOUT: Layout = Layout {
    shape: "10 columns between tabs",
    ..Layout::new(
        "conll",
        "CoNLL",
        TagSet::Conll,
        Split::Words(|text, line| columns(text, line).map(token_of)),
    )
};

/// CoNLL-X is CoNLL-U with fewer kinds of line, and other last columns.
#[derive(Clone, Copy, PartialEq)]
pub enum Dialect {
    U,
    X,
}

const COLUMNS: usize = 10;
pub const HEAD: usize = 6;
pub const DEPREL: usize = 7;
pub const DEPS: usize = 8;
pub const MISC: usize = 9;

pub type Row<'a> = [&'a str; COLUMNS];

#[inline(always)]
pub fn columns(text: &str, line: Span) -> Option<[Span; COLUMNS]> {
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

/// Reads a line that is not blank, and so does not end its sentence.
#[inline]
pub fn read_line(builder: &mut Builder<'_, Words>, text: &str, line: Span) -> Result<bool, String> {
    if let Some(word) = read_row(text, line, builder.token_count())? {
        builder.add_token(line, word)?;
    }
    Ok(false)
}

/// Checks a line that follows `words` words of its sentence, and gives its token if it is the
/// next word, rather than a comment, a multiword token or an empty node.
fn read_row(text: &str, span: Span, words: usize) -> Result<Option<WordToken>, String> {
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
        let advice = match count {
            _ if line.split_ascii_whitespace().count() == COLUMNS => {
                "; some have spaces where a tab is due"
            }
            _ if words == 0 => {
                "; name other columns in a first line such as `# global.columns = ID FORM UPOS`"
            }
            _ => "",
        };
        return Err(format!(
            "a CoNLL row has {COLUMNS} columns between tabs, and {} has {count}{advice}",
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
        Ok(Some(token_of(row)))
    }
}

fn token_of([_, form, lemma, upos, xpos, feats, ..]: [Span; COLUMNS]) -> WordToken {
    WordToken { form, lemma, upos, xpos, feats, multiword: Span::default() }
}

/// Each word's row. That of a word of running text is blank.
pub fn rows<'a>(sentence: &Sentence<'a, Words>) -> impl Iterator<Item = Row<'a>> + use<'a> {
    let text = &sentence.batch.text;
    sentence.spans().iter().map(|line| row(line.of(text)).unwrap_or(["_"; COLUMNS]))
}

/// The links that a CoNLL sentence came with.
pub fn given_links<'a>(sentence: &Sentence<'a, Words>) -> Vec<NamedLink<'a>> {
    if !sentence.batch.layout.has_lines() {
        return vec![NamedLink::UNKNOWN; sentence.len()];
    }
    // Searching a treebank spends its time here, so only the columns after FEATS are split again.
    let (text, tokens) = (&sentence.batch.text, sentence.batch.tokens.get(sentence.token_range()));
    let Some(tokens) = tokens else {
        return rows(sentence).map(|row| link(row[HEAD], row[DEPREL])).collect();
    };
    let link_of = |(word, line): (&WordToken, &Span)| {
        let rest = Span { start: word.feats.end + 1, end: line.end };
        split::fields::<2>(text, rest, b'\t')
            .map_or(NamedLink::UNKNOWN, |([head, label], _)| link(head.of(text), label.of(text)))
    };
    tokens.iter().zip(sentence.spans()).map(link_of).collect()
}

fn link<'a>(head_column: &str, label: &'a str) -> NamedLink<'a> {
    NamedLink { head: head(head_column).unwrap_or(Head::Unknown), label }
}

/// A word's MISC, which is blank in running text.
pub fn misc_of<'a>(sentence: &Sentence<'a, Words>, word: usize) -> &'a str {
    row(sentence.spans()[word].of(&sentence.batch.text)).map_or("_", |row| row[MISC])
}

/// Whether a space stood between a word and the next.
pub fn is_spaced(words: &Sentence<'_, Words>, word: usize) -> bool {
    if !words.batch.layout.has_lines() {
        return !words.space_after(word).is_empty();
    }
    // The line of a multiword token has its words' spacing.
    let multiword = |line: &str| {
        let (first, last) = line.split('\t').next()?.split_once('-')?;
        let words = first.parse::<usize>().ok()?..=last.parse().ok()?;
        words
            .contains(&(word + 1))
            .then(|| word + 1 == *words.end() && !line.contains("SpaceAfter=No"))
    };
    let mut above = (word.saturating_sub(3)..=word).flat_map(|word| words.gap_before(word).lines());
    above
        .find_map(multiword)
        .unwrap_or_else(|| misc_of(words, word).split('|').all(|item| item != "SpaceAfter=No"))
}

/// The words of each multiword token, and its form.
pub fn multiword_tokens<'a>(sentence: &Sentence<'a, Words>) -> Vec<(Range<usize>, &'a str)> {
    if !sentence.batch.layout.has_lines() {
        let (mut found, mut first) = (Vec::new(), 0);
        for words in sentence.tokens().chunk_by(|a, b| a.multiword == b.multiword) {
            if !words[0].multiword.is_empty() {
                found.push((first..first + words.len(), sentence.value(words[0].multiword)));
            }
            first += words.len();
        }
        return found;
    }
    let multiword = |row: Row<'a>| {
        let (first, last) = row[0].split_once('-')?;
        Some((number(first)?.checked_sub(1)?..number(last)?, row[1]))
    };
    lines(sentence.text()).filter_map(row).filter_map(multiword).collect()
}

/// The words at which MISC says that a bunsetsu starts, as in UD Japanese and GiNZA's output.
/// The first word starts one whatever its label. `None` if no word has a label.
pub fn bunsetsu_starts(sentence: &Sentence<'_, Words>) -> Option<Vec<usize>> {
    let label = |row: Row<'_>| {
        row[MISC]
            .split('|')
            .find_map(|item| item.strip_prefix("BunsetuBILabel=").map(|label| label == "B"))
    };
    let labels: Vec<_> = rows(sentence).map(label).collect();
    let starts = (0..labels.len()).filter(|&word| word == 0 || labels[word] == Some(true));
    labels.iter().any(Option::is_some).then(|| starts.collect())
}

pub fn push_link(out: &mut Vec<u8>, link: NamedLink<'_>, separator: u8) {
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
pub fn push_links(
    out: &mut Vec<u8>,
    [head, label, deps, misc]: [&[u8]; 4],
    link: Option<NamedLink<'_>>,
    enhanced: Option<NamedLink<'_>>,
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

/// Writes a row, with `link` for its HEAD and DEPREL if it is given, and for DEPS if it `has_deps`.
pub fn push_row(out: &mut Vec<u8>, row: Row<'_>, link: Option<NamedLink<'_>>, has_deps: bool) {
    for column in &row[..HEAD] {
        out.extend_from_slice(column.as_bytes());
        out.push(b'\t');
    }
    push_links(
        out,
        [HEAD, DEPREL, DEPS, MISC].map(|column| row[column].as_bytes()),
        link,
        link.filter(|_| has_deps),
    );
}
