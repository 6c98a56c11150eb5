//! Words fall into classes, which decide how well two neighbours go together.

use serde::{Deserialize, Serialize};

use crate::sentence::tagset::unidic;

/// The kinds of word that no lexicon has. Each has the class of its position, and so models store that.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Shape {
    /// Before the first word, and after the last.
    Edge,
    Katakana,
    Kanji,
    Hiragana,
    Latin,
    Number,
    Symbol,
    Space,
    /// An emoji, or a face made of symbols.
    Face,
    /// For the web or for mail.
    Address,
}

impl Shape {
    pub const ALL: [Self; 10] = [
        Self::Edge,
        Self::Katakana,
        Self::Kanji,
        Self::Hiragana,
        Self::Latin,
        Self::Number,
        Self::Symbol,
        Self::Space,
        Self::Face,
        Self::Address,
    ];

    /// The tag that it has, unless the tokeniser guesses a better one.
    pub fn tag(self, is_unidics: bool) -> &'static str {
        match self {
            Self::Edge | Self::Symbol | Self::Face if is_unidics => unidic::SIGN,
            Self::Space if is_unidics => unidic::SPACE,
            Self::Edge | Self::Symbol | Self::Face => "特殊,記号,*,*",
            Self::Space => "特殊,空白,*,*",
            Self::Number => "名詞,数詞,*,*",
            Self::Katakana | Self::Kanji | Self::Hiragana | Self::Latin | Self::Address => {
                if is_unidics {
                    unidic::NOUN
                } else {
                    "名詞,普通名詞,*,*"
                }
            }
        }
    }

    pub fn is_guessed(self) -> bool {
        matches!(self, Self::Katakana | Self::Kanji | Self::Hiragana | Self::Latin)
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Class {
    /// Its place in the lexicon's list.
    pub tag: u16,
    /// How a word of it looks to the word before, and to the word after.
    pub front: u16,
    pub back: u16,
}

/// What fronts and backs have in common, from which their pairs are learned. Each is a number for its
/// POS; for its POS and conjugation form; and for the form alone.
#[derive(Default)]
pub struct Sides {
    pub fronts: Vec<u32>,
    pub backs: Vec<[u32; 3]>,
}
