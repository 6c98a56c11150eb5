//! A node of the lattice: a word that may stand at some place in a sentence.

use super::lexicon::Match;
use crate::model::lexicon::Shape;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Origin {
    Entry(u32),
    /// A stem of the lexicon, which has so many letters, and one of its endings.
    Inflected {
        stem: u32,
        stem_length: u32,
        ending: u32,
    },
    /// Its class is that of its shape.
    Unknown,
    /// Its place among the user's words.
    User(u32),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Node {
    /// In letters.
    pub start: u32,
    pub end: u32,
    pub class: u16,
    /// What it scores wherever it stands.
    pub score: i16,
    pub origin: Origin,
    /// Which of its entry's readings it has. That is chosen once the path is known.
    pub reading: u8,
}

impl Node {
    #[inline(always)]
    pub fn plain(Match { start, end, class, score, entry }: Match) -> Self {
        Self { start, end, class, score, origin: Origin::Entry(entry), reading: 0 }
    }

    #[inline(always)]
    pub fn inflected(stems: &[Match], ending: Match) -> Self {
        let (stem, Match { end, class, .. }) = (stems[ending.start as usize], ending);
        let stem_length = stem.end - stem.start;
        let origin = Origin::Inflected { stem: stem.entry, stem_length, ending: ending.entry };
        Self {
            start: stem.start,
            end,
            class,
            score: stem.score.saturating_add(ending.score),
            origin,
            reading: 0,
        }
    }

    #[inline(always)]
    pub fn unknown(start: usize, end: usize, shape: Shape) -> Self {
        Self {
            start: start as u32,
            end: end as u32,
            class: shape as u16,
            score: 0,
            origin: Origin::Unknown,
            reading: 0,
        }
    }

    pub fn shape(&self) -> Option<Shape> {
        Shape::ALL.get(usize::from(self.class)).copied().filter(|_| self.origin == Origin::Unknown)
    }

    /// A number for its entry, or if the lexicon has none, for its class.
    #[inline(always)]
    pub fn identity(&self) -> u32 {
        match self.origin {
            Origin::Entry(entry) | Origin::Inflected { stem: entry, .. } => entry,
            Origin::Unknown | Origin::User(_) => 1 << 24 | u32::from(self.class),
        }
    }
}
