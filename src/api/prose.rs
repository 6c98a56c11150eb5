//! Where trees stand in a string, and what the Python package needs besides the public API.

use std::path::Path;

use memchr::{memchr, memchr_iter};

use super::reading::Parsed;
use super::tree::written;
use super::{Entity, Error, ErrorKind, Parser, Tree, Trees};
use crate::characters::is_hiragana;
use crate::error;
use crate::format::{Reads, html};
use crate::model::{ModelChoice, Units, catalogue};
use crate::pipeline::{Batches, Input, ReadSettings, language};
use crate::sentence::{AnyBatch, AnySentence, Counting, each_kind};
use crate::stage::Wants;
use crate::tokenize::japanese::add_user_file;
use crate::tokenize::{Language, Sentences};

const BYTE_ORDER_MARK: char = '\u{feff}';

/// How much of a text stands before a place in it.
#[derive(Clone, Copy, Default)]
pub struct Offset {
    pub(super) bytes: usize,
    pub(super) chars: usize,
}

/// Finds the trees of a text in it, one after another.
pub(super) struct Locator<'a> {
    text: &'a str,
    line: u64,
    column: u64,
    offset: Offset,
}

impl<'a> Locator<'a> {
    pub fn new(text: &'a str) -> Self {
        let mut locator = Self { text, line: 1, column: 0, offset: Offset::default() };
        locator.pass(text.len() - text.strip_prefix(BYTE_ORDER_MARK).unwrap_or(text).len());
        locator
    }

    fn rest(&self) -> &'a str {
        &self.text[self.offset.bytes..]
    }

    fn pass(&mut self, bytes: usize) {
        self.offset.chars += self.rest()[..bytes].chars().count();
        self.offset.bytes += bytes;
    }

    /// Where a sentence on this line of the text starts, if it is of raw text.
    pub fn find(&mut self, sentence: AnySentence<'_>, line: u64) -> Option<Offset> {
        let (column, text) = each_kind!(AnySentence, sentence, own => {
            let is_in_record = own.in_document().is_some_and(|own| own.document.counting == Counting::FromStart);
            (!own.batch.layout.has_lines() && !is_in_record).then(|| (own.offset(), written(&own)))
        })?;
        while self.line < line
            && let Some(newline) = memchr(b'\n', self.rest().as_bytes())
        {
            self.pass(newline + 1);
            (self.line, self.column) = (self.line + 1, 0);
        }
        let skipped = column.saturating_sub(std::mem::replace(&mut self.column, column));
        self.pass(
            self.rest()
                .char_indices()
                .nth(skipped as usize)
                .map_or(self.rest().len(), |(at, _)| at),
        );
        // JSON lines give offsets into the text that they were made from, and not into themselves.
        self.rest().starts_with(&*text).then_some(self.offset)
    }

    pub fn locate(&mut self, tree: Tree) -> Tree {
        Tree { offset: self.find(tree.batch.sentence(0), tree.line()), ..tree }
    }
}

/// One result for each sentence of a text.
pub type Results = Vec<Result<Tree, Error>>;

/// The sentences of one text, before they are made into trees.
pub struct ParsedText {
    pub(super) sentences: Vec<Result<Parsed, Error>>,
    /// The lines of other texts that were parsed together with it.
    pub(super) lines_before: u64,
}

impl ParsedText {
    fn has_ended_early(&self) -> bool {
        let mut errors = self.sentences.iter().filter_map(|result| result.as_ref().err());
        errors.any(|error| error.kind() != ErrorKind::Sentence)
    }

    /// Takes the text that was parsed.
    pub fn trees(self, text: &str) -> Results {
        let mut locator = Locator::new(text);
        let located = |result: Result<Parsed, Error>| {
            let mut tree = result?.tree();
            each_kind!(AnyBatch, &mut *tree.batch, batch => batch.extents[0].line -= self.lines_before);
            Ok(locator.locate(tree))
        };
        self.sentences.into_iter().map(located).collect()
    }
}

fn sentences_of(
    mut trees: Trees<'_>,
    goes_on: &mut impl FnMut() -> bool,
) -> impl Iterator<Item = Result<Parsed, Error>> {
    std::iter::from_fn(move || trees.next_parsed()).take_while(|_| goes_on())
}

fn languages_of(texts: &[&str], settings: &ReadSettings) -> Vec<Language> {
    let detect = |text: &str| match (settings.language, settings.models.has_units(Units::Bunsetsu))
    {
        (None, true) => Language::Japanese,
        _ => language(text.as_bytes(), settings),
    };
    // Most Japanese is plain at a glance, and detection would take a twentieth of its time.
    let of_kana = detect("かな");
    let is_plain = |text: &str| {
        !text.bytes().any(|byte| byte.is_ascii_alphabetic()) && text.contains(is_hiragana)
    };
    texts.iter().map(|text| if is_plain(text) { of_kana } else { detect(text) }).collect()
}

/// Parses texts of one language together, since starting a reader costs more than parsing a short
/// sentence.
fn parse_together(
    parser: &mut Parser,
    texts: &[&str],
    language: Language,
    goes_on: &mut impl FnMut() -> bool,
) -> Vec<ParsedText> {
    // The blank line keeps the first text from being checked for a file's magic bytes.
    let (mut joined, mut all, mut lines) = (String::from("\n"), Vec::new(), 1);
    for text in texts {
        let start = joined.len();
        joined += text.strip_prefix(BYTE_ORDER_MARK).unwrap_or(text);
        joined += if joined.ends_with('\n') { "" } else { "\n" };
        joined += if parser.settings.sentences == Some(Sentences::Wrapped) { "\n" } else { "" };
        all.push(ParsedText { sentences: Vec::new(), lines_before: lines });
        lines += memchr_iter(b'\n', &joined.as_bytes()[start..]).count() as u64;
    }
    let mut input = parser.input();
    (input.settings.usual_language, input.encoding) = (Some(language), Some(encoding_rs::UTF_8));
    for mut result in sentences_of(Trees::new(parser, input, joined.as_bytes()), goes_on) {
        let mut line = result.as_ref().map_or(u64::MAX, Parsed::line);
        let line = match &mut result {
            Err(Error {
                inner: error::Error::Data { place, .. } | error::Error::Refusal { place, .. },
                ..
            }) => place.line.as_mut().unwrap_or(&mut line),
            _ => &mut line,
        };
        if let Some(index) = all.partition_point(|text| text.lines_before < *line).checked_sub(1) {
            *line -= all[index].lines_before;
            all[index].sentences.push(result);
        }
    }
    all
}

/// Parses each text by itself. `goes_on` is asked after each sentence.
pub fn parse_each(
    parser: &mut Parser,
    texts: &[&str],
    mut goes_on: impl FnMut() -> bool,
) -> Vec<ParsedText> {
    if parser.format != Some(Reads::Text) {
        let parse = |text: &&str| ParsedText {
            sentences: sentences_of(parser.read(text.as_bytes()), &mut goes_on).collect(),
            lines_before: 0,
        };
        return texts.iter().map(parse).collect();
    }
    let languages = languages_of(texts, &parser.settings);
    let mut all = Vec::new();
    for run in languages.chunk_by(PartialEq::eq) {
        let texts = &texts[all.len()..][..run.len()];
        let together = parse_together(parser, texts, run[0], &mut goes_on);
        if together.iter().any(ParsedText::has_ended_early) {
            all.extend(
                texts.iter().flat_map(|text| parse_together(parser, &[text], run[0], &mut goes_on)),
            );
        } else {
            all.extend(together);
        }
    }
    all
}

/// How many characters of its text stand before a tree.
pub fn char_offset(tree: &Tree) -> Option<usize> {
    tree.offset.map(|offset| offset.chars)
}

/// The tree that was written as a stream.
pub fn tree_of_stream(bytes: &[u8]) -> Option<Tree> {
    Batches::new(Input::of_bytes(bytes))
        .next()?
        .ok()
        .filter(|batch| batch.len() == 1)
        .map(|batch| Tree::new(batch, ModelChoice::BUILT_IN))
}

/// The lines of a file of the user's words, once they have been checked.
pub fn lines_of_words(path: &Path) -> Result<Vec<String>, Error> {
    add_user_file(&mut Vec::new(), path).map_err(Error::new)
}

/// Whether a built-in model has this name.
pub fn is_built_in_model(name: &str) -> bool {
    catalogue::named(name).is_some()
}

/// Whether a parser's model is the user's, and finds entities.
pub fn has_own_entities(parser: &Parser) -> bool {
    parser.settings.models.own().is_some_and(|own| own.entities.is_some())
}

/// The code of the language of a parser's model, if the user has chosen one that says it.
pub fn language_of(parser: &Parser) -> Option<String> {
    parser.settings.models.manifest()?.language.clone()
}

/// Whether any model finds entities in a tree's language.
pub fn may_have_entities(tree: &Tree) -> bool {
    tree.models.for_entities(&tree.batch).is_some()
}

/// The entities of a tree that was parsed without them.
pub fn later_entities(tree: &Tree) -> Vec<Entity> {
    let wants = Wants { entities: true, is_lenient: true, ..Wants::default() };
    let found = tree.with(&wants).map(|batch| Tree::new(batch, ModelChoice::BUILT_IN));
    found.map(|tree| tree.entities()).unwrap_or_default()
}

/// The same error, of an input with another name.
pub fn error_in(name: &str, mut error: Error) -> Error {
    if let error::Error::Data { place, .. } | error::Error::Refusal { place, .. } = &mut error.inner
    {
        place.origin = name.into();
    }
    error
}

/// A tree's arcs as HTML that can stand within another page.
pub fn figure(tree: &Tree) -> String {
    html::figure(&tree.batch.sentence(0))
}
