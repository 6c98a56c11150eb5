//! A lexicon as a model holds it, ready to use. Words that conjugate alike share one list of endings,
//! a paradigm, so that only their stems are stored.

use std::borrow::Cow;

use super::classes::{Class, Shape};
use super::trie::{NO_LABEL, Node};
use crate::prefetch::prefetch;

/// An entry's kind from this up is a stem's, and names its paradigm. Any other is a class.
pub(super) const FIRST_PARADIGM: u16 = 1 << 15;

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
    /// An entry's reading, unless its kana tell it; then a tab and its lemma, unless that is its surface.
    pub notes: Cow<'static, str>,
}

/// A word that the lexicon has at some place in a text.
#[derive(Clone, Copy)]
pub struct Match {
    /// In letters.
    pub length: u32,
    pub class: u16,
    pub score: i16,
    pub entry: u32,
    /// If the entry is a stem, its length and the entry of the ending.
    pub ending: Option<(u32, u32)>,
}

/// Goes through the trie ahead of [`Lexicon::find`], only to have the cache fetch what that will read.
#[derive(Clone, Copy)]
pub struct Walk {
    node: Node,
    /// The letter that it takes next.
    next: usize,
}

impl Walk {
    #[inline(always)]
    pub fn after_step(self, lexicon: &Lexicon, labels: &[u16]) -> Self {
        let (nodes, label) =
            (lexicon.nodes.as_chunks().0, |letter: usize| labels[letter.min(labels.len() - 1)]);
        let node = self.node.child_or_leaf(nodes, label(self.next));
        prefetch(nodes, node.slot_of(label(self.next + 1)));
        prefetch(lexicon.entries.as_chunks::<4>().0, node.entries().start as usize);
        Self { node, next: self.next + 1 }
    }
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

    /// Visits each node on the way that `labels` lead from `node`, with its depth.
    #[inline(always)]
    fn walk(&self, mut node: Node, labels: &[u16], mut visit: impl FnMut(Node, u32)) {
        let nodes = self.nodes.as_chunks().0;
        for (&label, length) in labels.iter().zip(1..) {
            let Some(child) = node.child(nodes, label) else { return };
            node = child;
            visit(node, length);
        }
    }

    /// The kind and the score of each of a node's entries, and its number.
    #[inline(always)]
    fn entries_of(&self, node: Node) -> impl Iterator<Item = (u16, i16, u32)> {
        let numbers = node.entries();
        let entries = self
            .entries
            .as_chunks()
            .0
            .get(numbers.start as usize..numbers.end as usize)
            .unwrap_or_default();
        entries.iter().zip(numbers).map(|(&[a, b, c, d], entry)| {
            (u16::from_le_bytes([a, b]), i16::from_le_bytes([c, d]), entry)
        })
    }

    fn root(&self, index: usize) -> Node {
        Node::with_base(self.roots.get(index).copied().unwrap_or(0))
    }

    /// A walk from a letter of a sentence, which has taken its first step.
    #[inline]
    pub fn start_walk(&self, labels: &[u16], start: u32) -> Walk {
        Walk { node: self.root(0), next: start as usize }.after_step(self, labels)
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

    /// Visits each word that `labels` start with, and whose length `may_end` allows.
    #[inline(always)]
    pub fn find(
        &self,
        labels: &[u16],
        may_end: impl Fn(u32) -> bool,
        mut visit: impl FnMut(Match),
    ) {
        self.walk(
            self.root(0),
            labels,
            #[inline(always)]
            |node, length| {
                for (kind, score, entry) in self.entries_of(node) {
                    let Some(paradigm) = kind.checked_sub(FIRST_PARADIGM) else {
                        if may_end(length) {
                            visit(Match { length, class: kind, score, entry, ending: None });
                        }
                        continue;
                    };
                    let mut visit_endings = |node, more: u32| {
                        for (class, ending_score, ending) in
                            self.entries_of(node).filter(|_| may_end(length + more))
                        {
                            let score = score.saturating_add(ending_score);
                            visit(Match {
                                length: length + more,
                                class,
                                score,
                                entry,
                                ending: Some((length, ending)),
                            });
                        }
                    };
                    let root = self.root(1 + usize::from(paradigm));
                    root.child(self.nodes.as_chunks().0, 0).inspect(|&bare| visit_endings(bare, 0));
                    self.walk(root, &labels[length as usize..], visit_endings);
                }
            },
        );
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

    /// An entry's reading and its lemma, where they are not what its surface tells.
    pub fn note(&self, entry: u32) -> (Option<&str>, Option<&str>) {
        let end_of = |entry: u32| {
            Some(u32::from_le_bytes(*self.note_ends.as_chunks().0.get(entry as usize)?) as usize)
        };
        let (start, end) =
            (entry.checked_sub(1).and_then(end_of).unwrap_or(0), end_of(entry).unwrap_or(0));
        let note = self.notes.get(start..end).unwrap_or_default();
        let tab = note.bytes().position(|byte| byte == b'\t');
        let (reading, lemma) = tab.map_or((note, None), |tab| (&note[..tab], note.get(tab + 1..)));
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
