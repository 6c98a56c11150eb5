//! What a system has given beyond the gold sentences so far, where the two divide their text differently.

use super::attachment::WordTree;
use super::bunsetsu::Tree;
use super::scores::Scores;
use crate::sentence::AnySentence;

/// The trees of a stretch of text.
pub enum Stretch {
    Bunsetsu(Tree),
    Words(WordTree),
}

impl Stretch {
    pub fn of(sentence: &AnySentence<'_>) -> Option<Self> {
        match sentence {
            AnySentence::Bunsetsu(own) => Some(Self::Bunsetsu(Tree::new(own, None))),
            AnySentence::Words(own) => Some(Self::Words(WordTree::new(own, None))),
            AnySentence::Tags(_) => None,
        }
    }

    pub fn text(&self) -> &str {
        match self {
            Self::Bunsetsu(tree) => &tree.text,
            Self::Words(tree) => &tree.text,
        }
    }

    /// Says whether the sentence is of its kind.
    pub fn append(&mut self, sentence: &AnySentence<'_>) -> bool {
        match (self, Self::of(sentence)) {
            (Self::Bunsetsu(tree), Some(Self::Bunsetsu(next))) => tree.append(next),
            (Self::Words(tree), Some(Self::Words(next))) => tree.append(next),
            _ => return false,
        }
        true
    }

    /// Scores its start against a gold sentence, and removes that. Says whether it had the sentence's text.
    pub fn score_start(&mut self, gold: &Self, scores: &mut Scores) -> bool {
        let (has_text, bytes) = (self.text().starts_with(gold.text()), gold.text().len());
        scores.last_hits = match (self, gold) {
            (Self::Bunsetsu(tree), Self::Bunsetsu(gold)) if has_text => {
                scores.bunsetsu.count(gold, &tree.take_start(bytes))
            }
            (Self::Words(tree), Self::Words(gold)) if has_text => {
                scores.words.count(gold, &tree.take_start(bytes))
            }
            _ => return false,
        };
        true
    }
}
