//! What a person would count a bunsetsu as: 開発する for 開発した, and 広い, negated, for 広くありません.
//! The rules read the tags of all three dictionaries.

mod content;
mod ending;
mod morphemes;
mod normal;

use std::borrow::Cow;

use self::content::Content;
pub use self::content::PARTS_OF_SPEECH;
use self::morphemes::Morphemes;
use crate::sentence::{Bunsetsu, Sentence};

/// A sentence whose terms can be asked for.
pub struct Terms<'a>(Morphemes<'a>);

/// One bunsetsu. Each of its values is worked out when it is asked for.
pub struct Term<'t, 'a> {
    words: &'t Morphemes<'a>,
    unit: usize,
    content: Content,
}

impl<'a> Terms<'a> {
    /// Its batch needs its tokens.
    pub fn new(sentence: Sentence<'a, Bunsetsu>) -> Self {
        Self(Morphemes::new(sentence))
    }

    pub fn get(&self, unit: usize) -> Term<'_, 'a> {
        Term { words: &self.0, unit, content: Content::of(&self.0, unit) }
    }
}

impl<'a> Term<'_, 'a> {
    pub fn lemma(&self) -> Cow<'a, str> {
        self.content.lemma(self.words)
    }

    /// The same with one spelling for each word.
    pub fn norm(&self) -> Cow<'a, str> {
        self.content.norm(self.words)
    }

    pub fn pos(&self) -> &'static str {
        self.content.pos
    }

    /// The tokens that the lemma is made of.
    pub fn tokens(&self) -> std::ops::Range<usize> {
        self.content.tokens.clone()
    }

    /// The particles that it ends in.
    pub fn particle(&self) -> Option<Cow<'a, str>> {
        ending::particle(self.words, self.unit, &self.content)
    }

    pub fn is_negated(&self) -> bool {
        ending::is_negated(self.words, self.unit, &self.content)
    }
}
