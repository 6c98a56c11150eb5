//! How the words of UD Japanese are read and inflected. A word keeps neither, and its model's lexicon has no
//! readings, so two tokenisers go over the sentence again when they are wanted.

use std::ops::Range;
use std::sync::Arc;

use crate::characters::{is_kana, is_kanji, katakana};
use crate::format::running_text::JAPANESE;
use crate::model::catalogue::{self, BuiltIn};
use crate::sentence::{Batch, Bunsetsu, Position, Sentence, Words};
use crate::tokenize::japanese::{TokenWorker, UserWords, Written};

#[derive(Default)]
pub struct Reading {
    /// In katakana. It is empty if a kanji of the word is unknown.
    pub kana: String,
    /// The type and the form of its conjugation, if it has one.
    pub inflection: Option<[String; 2]>,
}

/// One tokeniser's tokens of the last text.
struct Tokens {
    model: &'static BuiltIn,
    worker: TokenWorker,
    batch: Batch<Bunsetsu>,
}

impl Tokens {
    fn new(model: &'static BuiltIn) -> Self {
        Self { model, worker: TokenWorker::default(), batch: Batch::new(&Arc::from(""), &JAPANESE) }
    }

    fn of(&mut self, text: &str) -> Option<Sentence<'_, Bunsetsu>> {
        let (tokenizer, origin) =
            (self.model.model().tokenizer.as_ref()?, self.batch.origin.clone());
        self.batch.reset(&origin, &JAPANESE);
        let written = [Written { text, start: Position::START }];
        self.worker
            .add_sentences(tokenizer, &UserWords::default(), &mut self.batch, &written)
            .ok()?;
        Some(self.batch.sentence(0))
    }
}

/// The reading of some bytes of a token, if all its other letters are kana.
fn part_of(written: &str, reading: &str, part: Range<usize>) -> Option<String> {
    let [before, own, after] =
        [&written[..part.start], &written[part.clone()], &written[part.end..]].map(katakana);
    if own.chars().all(is_kana) {
        return Some(own);
    }
    Some(katakana(reading).strip_prefix(&before)?.strip_suffix(&after)?.into())
}

/// The reading of some bytes of a text, unless they end or start among the kanji of one token.
fn reading_of(tokens: &Sentence<'_, Bunsetsu>, bytes: &Range<usize>) -> Option<String> {
    let first = tokens.spans().partition_point(|span| span.end as usize <= bytes.start);
    let within =
        (first..tokens.len()).take_while(|&at| (tokens.spans()[at].start as usize) < bytes.end);
    let part = |at: usize| {
        let own = tokens.spans()[at].range();
        let part = bytes.start.max(own.start) - own.start..bytes.end.min(own.end) - own.start;
        part_of(&tokens.text()[own], &tokens.morpheme(at).reading, part)
    };
    within.map(part).collect()
}

pub struct ReadingFinder {
    read: Tokens,
    inflected: Tokens,
}

impl Default for ReadingFinder {
    fn default() -> Self {
        Self { read: Tokens::new(&catalogue::JA_TEXT), inflected: Tokens::new(&catalogue::JA_UD) }
    }
}

impl ReadingFinder {
    /// One for each word.
    pub fn find(&mut self, sentence: &Sentence<'_, Words>, user_words: &UserWords) -> Vec<Reading> {
        let (mut text, mut places) = (String::new(), Vec::new());
        for form in sentence.surfaces() {
            let is_latin = |c: char| c.is_ascii_alphabetic();
            text.extend((text.ends_with(is_latin) && form.starts_with(is_latin)).then_some(' '));
            places.push(text.len()..text.len() + form.len());
            text += &form;
        }
        let (read, inflected) = (self.read.of(&text), self.inflected.of(&text));
        let in_context =
            Vec::from_iter(places.iter().map(|bytes| reading_of(read.as_ref()?, bytes)));
        let reading = |(bytes, kana): (&Range<usize>, Option<String>)| {
            let (form, users) = (&text[bytes.clone()], user_words.unidic_row(&text[bytes.clone()]));
            let alone = || reading_of(&self.read.of(form)?, &(0..form.len()));
            let kana = users
                .map(|row| katakana(&row.reading))
                .filter(|own| !own.contains(is_kanji))
                .or(kana)
                .or_else(alone);
            let tag = match users {
                Some(row) => row
                    .tag
                    .split(',')
                    .nth(2)
                    .zip(row.tag.split(',').nth(3))
                    .filter(|_| row.is_for_unidic.is_some()),
                None => inflected.and_then(|own| {
                    let token = own.morpheme(
                        own.spans()
                            .binary_search_by_key(&bytes.end, |span| span.end as usize)
                            .ok()?,
                    );
                    Some((token.conjugation_type, token.conjugation_form))
                }),
            };
            Reading {
                kana: kana.filter(|own| !own.contains(is_kanji)).unwrap_or_default(),
                inflection: tag.filter(|tag| tag.0 != "*").map(|tag| [tag.0.into(), tag.1.into()]),
            }
        };
        places.iter().zip(in_context).map(reading).collect()
    }

    /// A batch's CoNLL-U with `Inf` and `Reading` in each word's MISC, as GiNZA writes them.
    pub fn mark(&mut self, conllu: &[u8], batch: &Batch<Words>, user_words: &UserWords) -> Vec<u8> {
        let mut readings = batch.sentences().flat_map(|sentence| self.find(&sentence, user_words));
        let mut marked = String::new();
        for line in String::from_utf8_lossy(conllu).split_terminator('\n') {
            let is_word = line.split_once('\t').is_some_and(|(id, _)| id.parse::<u32>().is_ok());
            match line
                .rsplit_once('\t')
                .filter(|_| is_word)
                .and_then(|row| Some((row, readings.next()?)))
            {
                Some(((row, misc), Reading { kana, inflection })) => {
                    let is_kept = |item: &&str| {
                        *item != "_" && !item.starts_with("Inf=") && !item.starts_with("Reading=")
                    };
                    let mut items =
                        Vec::from_iter(misc.split('|').filter(is_kept).map(String::from));
                    items.extend(inflection.map(|own| format!("Inf={}", own.join(","))));
                    items.extend(
                        (!kana.is_empty() && !kana.contains('|'))
                            .then(|| format!("Reading={kana}")),
                    );
                    marked.extend([
                        row,
                        "\t",
                        &if items.is_empty() { "_".into() } else { items.join("|") },
                    ]);
                }
                None => marked += line,
            }
            marked.push('\n');
        }
        marked.into()
    }
}
