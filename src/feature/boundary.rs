//! The atoms of the gap between two words, from which the chunker finds bunsetsu.

use std::ops::Range;

use super::hash::combine;
use super::template::{Group, at_positions};
use super::word::WordAtoms;

/// The words before the gap, then those after it.
const POSITIONS: [&str; 6] = ["left3", "left2", "left1", "right1", "right2", "right3"];
const REACH: usize = POSITIONS.len() / 2;

pub const GROUPS: [Group; POSITIONS.len()] = at_positions(&POSITIONS, WordAtoms::NAMES, ("", &[]));

/// A sentence's words, with blank ones beyond each end. A gap is named by the word after it.
#[derive(Default)]
pub struct Boundaries {
    padded: Vec<WordAtoms>,
}

impl Boundaries {
    pub fn load(&mut self, words: impl Iterator<Item = WordAtoms>) {
        self.padded.clear();
        self.padded.extend([WordAtoms::default(); REACH]);
        self.padded.extend(words);
        self.padded.extend([WordAtoms::default(); REACH]);
    }

    pub fn gaps(&self) -> Range<usize> {
        1..self.padded.len() - 2 * REACH
    }

    pub fn atoms(&self, gap: usize) -> &[u32] {
        bytemuck::cast_slice(&self.padded[gap..][..POSITIONS.len()])
    }

    /// The tags on either side, which alone settle most gaps.
    pub fn key(&self, gap: usize) -> u32 {
        combine(self.padded[gap + REACH - 1].tag, self.padded[gap + REACH].tag)
    }
}
