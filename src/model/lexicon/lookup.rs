//! A lexicon as a model holds it, ready to use. Words that conjugate alike share one list of endings,
//! a paradigm, so that only their stems are stored.

use std::borrow::Cow;
use std::ops::Range;

use super::classes::{Class, Shape};
use super::notes::Notes;
use super::trie::{NO_LABEL, Node};
use crate::cpu::prefetch::prefetch;

/// An entry's kind from this up is a stem's, and names its paradigm. Any other is a class.
pub const FIRST_PARADIGM: u16 = 1 << 15;

/// Stands before each reading of an entry that has several, the usual one first.
pub const OR: char = '\u{1f}';
pub const MOST_READINGS: usize = 8;

/// The arrays hold little-endian numbers. No damage to them can cause more than wrong words.
#[derive(Clone)]
pub struct Lexicon {
    /// Each is a POS, a sub-POS, a conjugation type and a form, between commas.
    pub tags: Vec<String>,
    pub classes: Vec<Class>,
    /// The base of the trie of words and stems, and then that of each paradigm's endings.
    pub roots: Vec<u32>,
    /// A label, of two bytes, for each character up to the last that a word has.
    pub alphabet: Cow<'static, [u8]>,
    pub nodes: Cow<'static, [u8]>,
    /// For each entry, two bytes for its kind and two for its score.
    pub entries: Cow<'static, [u8]>,
    /// For each entry, four bytes that tell where its note ends.
    pub note_ends: Cow<'static, [u8]>,
    /// An entry's readings, unless its kana tell them; then a tab and its lemma, unless that is its surface.
    pub notes: Notes,
}

impl Lexicon {
    pub fn is_sound(&self, fronts: usize, backs: usize) -> bool {
        let fits = |class: &Class| {
            usize::from(class.tag) < self.tags.len()
                && usize::from(class.front) < fronts
                && usize::from(class.back) < backs
        };
        self.classes.len() >= Shape::ALL.len()
            && self.classes.iter().all(fits)
            && self.tags.iter().all(|tag| is_tag(tag))
    }

    #[inline]
    pub fn label(&self, c: char) -> u16 {
        self.alphabet
            .as_chunks()
            .0
            .get(c as usize)
            .map_or(NO_LABEL, |&label| u16::from_le_bytes(label))
    }

    #[inline]
    pub fn root(&self, index: usize) -> Node {
        Node::with_base(self.roots.get(index).copied().unwrap_or(0))
    }

    /// These two fetch an entry's note ahead of time, one after the other.
    #[inline]
    pub fn prefetch_note_end(&self, entry: u32) {
        prefetch(self.note_ends.as_chunks::<4>().0, (entry as usize).min(self.note_ends.len() / 4));
    }

    #[inline]
    pub fn prefetch_note(&self, entry: u32) {
        let ends = self.note_ends.as_chunks().0;
        let end =
            ends.get((entry as usize).min(ends.len().wrapping_sub(1))).copied().unwrap_or_default();
        prefetch(self.notes.as_bytes(), (u32::from_le_bytes(end) as usize).saturating_sub(1));
    }

    /// Whether its tags are UniDic's, and not JUMAN's.
    pub fn is_unidics(&self) -> bool {
        let edge = self.classes[Shape::Edge as usize];
        self.tags[usize::from(edge.tag)] == Shape::Edge.tag(true)
    }

    /// For each tag, the class that most entries with it have.
    pub fn usual_classes(&self) -> Vec<Option<u16>> {
        let mut counts = vec![0_u32; self.classes.len()];
        for &[low, high, ..] in self.entries.as_chunks::<4>().0 {
            counts
                .get_mut(usize::from(u16::from_le_bytes([low, high])))
                .into_iter()
                .for_each(|count| *count += 1);
        }
        let mut usual = vec![None; self.tags.len()];
        for (class, number) in self.classes.iter().zip(0..=u16::MAX) {
            let best: &mut Option<u16> = &mut usual[usize::from(class.tag)];
            if best.is_none_or(|best| counts[usize::from(best)] < counts[usize::from(number)]) {
                *best = Some(number);
            }
        }
        usual
    }

    #[inline(always)]
    fn note_range(&self, entry: u32) -> Range<usize> {
        let end_of = |entry: u32| {
            let end = self.note_ends.as_chunks().0.get(entry as usize);
            end.map_or(0, |&end| u32::from_le_bytes(end) as usize)
        };
        end_of(entry.wrapping_sub(1))..end_of(entry)
    }

    #[inline(always)]
    pub fn has_several_readings(&self, entry: u32) -> bool {
        let range = self.note_range(entry);
        (self.notes.as_bytes().get(range.start) == Some(&(OR as u8))) & !range.is_empty()
    }

    /// Those of an entry that has several.
    #[inline(always)]
    pub fn readings(&self, entry: u32) -> impl Iterator<Item = &str> {
        let mut rest = self.notes.get(self.note_range(entry)).unwrap_or_default();
        std::iter::from_fn(move || {
            let text = rest.strip_prefix(OR)?;
            let reading;
            (reading, rest) =
                text.split_at(text.bytes().position(|byte| byte < b' ').unwrap_or(text.len()));
            Some(reading)
        })
    }

    /// An entry's reading with this number and its lemma, where they are not what its surface tells.
    pub fn note(&self, entry: u32, number: u8) -> (Option<&str>, Option<&str>) {
        let note = self.notes.get(self.note_range(entry)).unwrap_or_default();
        let tab = note.bytes().position(|byte| byte == b'\t');
        let (reading, lemma) = tab.map_or((note, None), |tab| (&note[..tab], note.get(tab + 1..)));
        if reading.starts_with(OR) {
            return (self.readings(entry).nth(number.into()), lemma);
        }
        (Some(reading).filter(|reading| !reading.is_empty()), lemma)
    }
}

/// Whether it is four fields that every format can write as they are.
pub fn is_tag(tag: &str) -> bool {
    let is_field = |field: &str| {
        !field.is_empty()
            && !field.contains(|c: char| c.is_whitespace() || c.is_control() || c == '"')
    };
    tag.split(',').count() == 4 && tag.split(',').all(is_field)
}
