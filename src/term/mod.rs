//! What a person would count a bunsetsu as: 開発する for 開発した, and 広い, negated, for 広くありません.
//! The rules read the tags of all three dictionaries.

mod content;
mod ending;
mod expressions;
mod morphemes;
mod normal;
mod traits;
mod words;

use std::borrow::Cow;
use std::cell::OnceCell;

use self::content::Content;
pub use self::content::{PARTS_OF_SPEECH, POLITE_SEEING};
use self::expressions::{MOST_HELPERS, Tail};
use self::morphemes::Morphemes;
pub use self::normal::normal_form;
pub use self::traits::{MODALITIES, Modality, TENSES, Traits, VOICES, Voice};
pub use self::words::WordTree;
use crate::sentence::{Bunsetsu, LinkType, Role, Sentence};

/// A sentence whose terms can be asked for.
pub struct Terms<'a> {
    words: Morphemes<'a>,
    /// Each unit's, once they have been worked out.
    known: Vec<(OnceCell<Content>, OnceCell<Traits>)>,
}

/// One bunsetsu. Each of its values is worked out when it is asked for.
pub struct Term<'t, 'a> {
    terms: &'t Terms<'a>,
    words: &'t Morphemes<'a>,
    unit: usize,
    content: &'t Content,
}

impl<'a> Terms<'a> {
    /// Its batch needs its tokens.
    pub fn new(sentence: Sentence<'a, Bunsetsu>) -> Self {
        Self {
            words: Morphemes::new(sentence),
            known: vec![Default::default(); sentence.units().len()],
        }
    }

    pub fn get(&self, unit: usize) -> Term<'_, 'a> {
        let content = self.known[unit].0.get_or_init(|| Content::of(&self.words, unit));
        Term { terms: self, words: &self.words, unit, content }
    }

    fn head(&self, unit: usize) -> Option<usize> {
        self.words.sentence.links()[unit]
            .head()
            .filter(|&head| unit < head && head < self.known.len())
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
        ending::particle(self.words, self.unit, self.content)
    }

    pub fn is_negated(&self) -> bool {
        let is_own = ending::is_negated(self.words, self.unit, self.content) && !self.has_only();
        // Reading its endings is slow, and a negation above can reach it only if no mark is in the way.
        let last = self.words.sentence.tokens_of(self.unit).end - 1;
        let goes_on = self.terms.head(self.unit).is_some()
            && !matches!(self.words.role(last), Role::Comma | Role::Period);
        is_own != (goes_on && self.own_traits().is_negated_above)
    }

    /// Whether it is a verb that only works as a particle, as ついて does after に.
    pub fn is_particle(&self) -> bool {
        self.content.is_particle
    }

    /// With しか, a negative says what alone there is.
    fn has_only(&self) -> bool {
        let mut near =
            (0..self.unit).rev().take(8).filter(|&own| self.terms.head(own) == Some(self.unit));
        near.any(|own| self.terms.get(own).particle().is_some_and(|own| own.ends_with("しか")))
    }

    fn own_traits(&self) -> Traits {
        *self.terms.known[self.unit].1.get_or_init(|| {
            let (words, sentence) = (self.words, self.words.sentence);
            let Some(first) = self.content.inflected_word(words, self.unit) else {
                return Traits::default();
            };
            let mut tail = Tail { text: String::with_capacity(128), ..Tail::default() };
            tail.text
                .extend((first..sentence.tokens_of(self.unit).end).map(|own| words.surface(own)));
            let heads =
                std::iter::successors(self.terms.head(self.unit), |&own| self.terms.head(own));
            for head in heads.take(MOST_HELPERS) {
                tail.phrases.push((tail.text.len(), head));
                tail.text.extend(sentence.tokens_of(head).map(|own| words.surface(own)));
            }
            tail.read(&words.lemma(first), &self.lemma(), words.is_inflected(first))
        })
    }

    /// A verb that is coordinated with a wish, a request or an obligation is a part of that.
    pub fn traits(&self) -> Traits {
        let (mut own, link) = (self.own_traits(), self.words.sentence.links()[self.unit]);
        let is_joined =
            own.modality.is_none() && link.kind() == LinkType::Coordination && self.pos() == "動詞";
        if let Some(head) =
            self.terms.head(self.unit).filter(|_| is_joined && self.particle().is_none())
        {
            let above = self.terms.get(head).own_traits().modality;
            own.modality = above.filter(|own| {
                matches!(own, Modality::Wish | Modality::Request | Modality::Obligation)
            });
        }
        own
    }
}
