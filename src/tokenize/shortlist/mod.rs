//! Tells from its letters alone that a stretch of raw text cannot have a word that a search needs, so that
//! it need not be parsed. It errs only by keeping too much.

mod english;
mod japanese;

use std::ops::Range;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use memchr::{memchr, memrchr};
use regex::Regex;

use super::lines::is_blank_bytes;
use super::words::{Division, WordText};
use super::{Passage, Sentences, Text, TextKind, Tokenizers};

/// A value that some node must have.
#[derive(Clone, Debug, PartialEq)]
pub enum Wanted {
    Form(String),
    Lemma(String),
}

/// For each request that `or` joins, some lists, of each of which a match has one.
pub type Required = Vec<Vec<Vec<Wanted>>>;

/// What makes a bad sentence, which must be reported as it always is.
const FAULTS: &str = r"[\x00-\x09\x0b\x0c\x0e-\x1f]|\r[^\n]";

/// Finds the places that may hold a wanted word.
struct Finder {
    pattern: Regex,
    /// English words that a hit must be, if it is in a plain word.
    whole_forms: Option<english::Forms>,
}

impl Finder {
    /// The first list of each request whose words can all be told by some letters decides.
    fn parts<T>(
        required: &Required,
        mut of: impl FnMut(&Wanted) -> Option<Vec<T>>,
    ) -> Option<Vec<T>> {
        let mut of_list = |list: &Vec<Wanted>| list.iter().map(&mut of).collect::<Option<Vec<_>>>();
        let lists = required.iter().map(|lists| lists.iter().find_map(&mut of_list));
        Some(lists.collect::<Option<Vec<_>>>()?.into_iter().flatten().flatten().collect())
    }

    fn new(patterns: &[String], whole_forms: Option<english::Forms>) -> Option<Self> {
        Some(Self {
            pattern: Regex::new(&format!("{FAULTS}|{}", patterns.join("|"))).ok()?,
            whole_forms,
        })
    }

    fn find(&self, text: &str, mut from: usize) -> Option<usize> {
        loop {
            let hit = self.pattern.find_at(text, from)?.range();
            match self.whole_forms.as_ref().and_then(|forms| forms.end_of_other_word(text, &hit)) {
                Some(end) => from = end,
                None => return Some(hit.start),
            }
        }
    }
}

pub struct Shortlist {
    pub required: Required,
    /// Each is made when its language is first met, and is `None` if nothing can be skipped in it.
    finders: [OnceLock<Option<Finder>>; 2],
    is_in_use: AtomicBool,
}

impl Shortlist {
    /// It skips nothing until it is put to use.
    pub fn new(required: Required) -> Self {
        Self { required, finders: Default::default(), is_in_use: false.into() }
    }

    pub fn put_to_use(&self) {
        self.is_in_use.store(true, Relaxed);
    }

    pub fn is_in_use(&self) -> bool {
        self.is_in_use.load(Relaxed)
    }

    /// A word of wrapped text may be spread over lines.
    fn finder(&self, kind: TextKind, tokenizers: Tokenizers<'_>) -> Option<&Finder> {
        match kind {
            TextKind::Japanese { sentences: Sentences::Split | Sentences::Line, .. } => {
                self.finders[0].get_or_init(|| japanese::finder(&self.required, tokenizers))
            }
            TextKind::Words(WordText {
                sentences: Sentences::Split | Sentences::Line,
                division: Division::Ours,
                ..
            }) => self.finders[1].get_or_init(|| english::finder(&self.required, tokenizers)),
            _ => &None,
        }
        .as_ref()
    }

    /// Whether a sentence is to be parsed.
    pub fn has(&self, sentence: &[u8], kind: TextKind, tokenizers: Tokenizers<'_>) -> bool {
        let finder = self.finder(kind, tokenizers).zip(simdutf8::basic::from_utf8(sentence).ok());
        finder.is_none_or(|(finder, text)| finder.find(text, 0).is_some())
    }

    /// The lines of some passages that are to be parsed, as passages of their own.
    pub fn lines_of(&self, text: &Text, tokenizers: Tokenizers<'_>) -> Vec<Passage> {
        let mut kept = Vec::new();
        for whole in &text.passages {
            let (first, bytes) = (whole.bytes.start, &text.bytes[whole.bytes.clone()]);
            let finder = self.finder(whole.kind, tokenizers).filter(|_| whole.fault.is_none());
            let Some((finder, own)) = finder.zip(simdutf8::basic::from_utf8(bytes).ok()) else {
                kept.push(whole.clone());
                continue;
            };
            let (mut walker, mut end) = (None, 0);
            while let Some(hit) = finder.find(own, end) {
                let start = memrchr(b'\n', &bytes[..hit]).map_or(0, |newline| newline + 1);
                end = memchr(b'\n', &bytes[hit..]).map_or(bytes.len(), |length| hit + length + 1);
                let position =
                    walker.get_or_insert_with(|| text.walker(whole)).position_of(first + start);
                kept.push(Passage { start: position, ..part_of(whole, bytes, start..end) });
            }
        }
        kept
    }
}

fn part_of(whole: &Passage, bytes: &[u8], Range { start, end }: Range<usize>) -> Passage {
    let mut part =
        Passage { bytes: whole.bytes.start + start..whole.bytes.start + end, ..whole.clone() };
    if end < bytes.len() {
        part.lookahead = 0;
    }
    if let Some(document) = &mut part.document {
        document.is_first = document.is_first && is_blank_bytes(&bytes[..start]);
    }
    if let TextKind::Words(kind) = &mut part.kind {
        kind.continues &= start == 0;
    }
    part
}
