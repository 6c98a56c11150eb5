//! Gives the words of a path their fields, as tokens of a batch.

use std::borrow::Cow;

use unicode_normalization::UnicodeNormalization;

use super::lexicon::{Letters, hiragana};
use super::node::{Node, Origin};
use super::readings::fit_to_tag;
use super::user_words::UserWords;
use crate::characters::surface_of;
use crate::feature::block;
use crate::model::lexicon::Lexicon;
use crate::sentence::{Builder, Bunsetsu, Morpheme, Span};

/// A word as a lemma has it, with its kana composed and wide.
fn spelling<'a>(word: &Node, surface: &'a str, letters: &Letters) -> Cow<'a, str> {
    if letters.are_plain {
        surface.into()
    } else if let Some(letters) = letters.respelled(word.start..word.end) {
        String::from_iter(letters).into()
    } else if surface.contains(|c| ('｡'..='ﾟ').contains(&c)) {
        String::from_iter(surface.nfkc()).into()
    } else {
        String::from_iter(surface.nfc()).into()
    }
}

/// The sentence that a path is of, and where its words are described.
pub struct Sources<'a> {
    pub text: &'a str,
    pub letters: &'a Letters,
    pub lexicon: &'a Lexicon,
    pub user_words: &'a UserWords,
}

impl Sources<'_> {
    /// Where some letters are written. A line break after them is not theirs.
    #[inline]
    pub fn span(&self, start: u32, end: u32) -> Span {
        let span = Span {
            start: self.letters.starts[start as usize],
            end: self.letters.starts[end as usize],
        };
        if self.letters.are_plain {
            return span;
        }
        let length = span.of(self.text).trim_end_matches(['\r', '\n']).len() as u32;
        if length == 0 { span } else { Span { end: span.start + length, ..span } }
    }

    /// Refills `lemma` and `reading` with a word's.
    pub fn describe(&self, word: &Node, surface: &str, lemma: &mut String, reading: &mut String) {
        let spelled = spelling(word, surface, self.letters);
        let (stem, (own_reading, own_lemma), lemma_ending) = match word.origin {
            Origin::Entry(entry) => (&spelled[..], self.lexicon.note(entry, word.reading), None),
            Origin::Inflected { stem, stem_length, ending } => {
                let kana = (word.end - word.start - stem_length) as usize;
                let cut = spelled
                    .char_indices()
                    .rev()
                    .take(kana)
                    .last()
                    .map_or(spelled.len(), |(at, _)| at);
                (
                    &spelled[..cut],
                    self.lexicon.note(stem, word.reading),
                    self.lexicon.note(ending, 0).1,
                )
            }
            Origin::Unknown => (&spelled[..], (None, None), None),
            Origin::User(number) => {
                let row = self.user_words.row(number);
                (&spelled[..], (Some(&row.reading[..]), Some(row.lemma_in(self.lexicon))), None)
            }
        };
        lemma.clear();
        lemma.extend([own_lemma.unwrap_or(stem), lemma_ending.unwrap_or_default()]);
        reading.clear();
        match own_reading {
            Some(own) => reading.push_str(own),
            None => reading.extend(hiragana(stem)),
        }
        reading.push_str(&spelled[stem.len()..]);
    }
}

/// How many words are remembered at once, each in the place that its hash gives it.
const SLOTS: usize = 1 << 13;

/// What decides all the fields of a token, if it is written in so few bytes.
#[derive(Clone, Copy, Default, PartialEq)]
struct Key {
    written: [u64; 2],
    entry: u32,
    ending: u32,
    /// With the number of its reading, and that of its batch.
    tag: u32,
}

impl Key {
    const MOST_BYTES: usize = 15;
}

/// Makes the tokens of one batch. A tag or a word that the batch has had before shares its fields.
#[derive(Default)]
pub struct MorphemeMaker {
    /// Each of the lexicon's tags, if the batch has had it.
    tags: Vec<Option<Morpheme>>,
    /// For each slot, a key and the place of the batch's token that has it.
    words: Vec<(Key, u32)>,
    /// Counts batches from 1, so that the slots need seldom be emptied.
    batch: u8,
    lemma: String,
    reading: String,
}

impl MorphemeMaker {
    pub fn start_batch(&mut self, lexicon: &Lexicon) {
        self.tags.clear();
        self.tags.resize(lexicon.tags.len(), None);
        if self.batch == u8::MAX {
            self.words.clear();
        }
        self.batch = self.batch % u8::MAX + 1;
        self.words.resize(SLOTS, Default::default());
    }

    /// Adds the token for a word with this tag, which stands at `span` in the batch's text.
    #[inline(always)]
    pub fn add(
        &mut self,
        builder: &mut Builder<'_, Bunsetsu>,
        sources: &Sources<'_>,
        (word, span): (&Node, Span),
        tag: u16,
    ) -> Result<(), String> {
        let batch = &builder.batch;
        let ending = match word.origin {
            Origin::Inflected { ending, .. } | Origin::User(ending) => ending + 1,
            Origin::Entry(_) | Origin::Unknown => 0,
        };
        let written =
            bytemuck::cast(block(&batch.text.as_bytes()[span.start as usize..], span.len()));
        let key = Key {
            written,
            entry: word.identity(),
            ending,
            tag: u32::from(tag) | u32::from(word.reading) << 16 | u32::from(self.batch) << 24,
        };
        let hash =
            (written[0] ^ u64::from(key.entry ^ ending << 16)).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let slot = &mut self.words[(hash >> (u64::BITS - SLOTS.ilog2())) as usize];
        if slot.0 == key
            && let Some(&token) = batch.tokens.get(slot.1 as usize)
        {
            return builder.add_token(span, token);
        } else if span.len() <= Key::MOST_BYTES {
            *slot = (key, batch.tokens.len() as u32);
        }
        let token = self.make(builder, sources, word, tag);
        builder.add_token(span, token)
    }

    /// Adds a token whose reading comes from its neighbours, and which no other may share.
    #[inline(never)]
    pub fn add_read(
        &mut self,
        builder: &mut Builder<'_, Bunsetsu>,
        sources: &Sources<'_>,
        (word, span): (&Node, Span),
        (tag, reading): (u16, &str),
    ) -> Result<(), String> {
        let token = self.make(builder, sources, word, tag);
        let reading = builder.add_value(reading);
        builder.add_token(span, Morpheme { reading, ..token })
    }

    #[inline(never)]
    fn make(
        &mut self,
        builder: &mut Builder<'_, Bunsetsu>,
        sources: &Sources<'_>,
        word: &Node,
        tag: u16,
    ) -> Morpheme {
        let written = sources.span(word.start, word.end).of(sources.text);
        let surface = if sources.letters.are_plain { written.into() } else { surface_of(written) };
        sources.describe(word, &surface, &mut self.lemma, &mut self.reading);
        let tagged = match word.origin {
            Origin::User(number) => {
                builder.add_tag(sources.user_words.row(number).tag_in(sources.lexicon))
            }
            _ => {
                let fields = &sources.lexicon.tags[usize::from(tag)];
                fit_to_tag(&mut self.reading, &surface, fields);
                *self.tags[usize::from(tag)].get_or_insert_with(|| builder.add_tag(fields))
            }
        };
        builder.with_words(tagged, [&surface, &self.lemma, &self.reading])
    }
}
