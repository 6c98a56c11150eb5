//! What a tree's units come to: their terms, their subtrees and the noun phrases.

use std::ops::Range;

use super::Tree;
use crate::query::{Feature, Nodes};

/// What a person would count a unit as. A field that it does not have is empty.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Term {
    /// Such as 開発する for 開発した, or 駐車場 for 駐車場で. For a word, its lemma.
    pub lemma: String,
    /// The lemma of a bunsetsu in one spelling for all, such as 美味しい for おいしい.
    pub norm: String,
    /// The part of speech of that lemma, such as `動詞`. For a word, its UPOS.
    pub pos: String,
    /// The particles that a bunsetsu ends in, such as には.
    pub particle: String,
    /// Whether it is negated, as 広くありません is and 行かなければならない is not.
    pub negated: bool,
    /// Its lemma with the rest of its name, compound or phrasal verb.
    pub whole: String,
    /// `passive`, `causative` or `potential`.
    pub voice: String,
    /// `past`.
    pub tense: String,
    /// Such as `wish`, `condition` or `hearsay`.
    pub modality: String,
}

/// A noun with the modifiers before it, and without its clauses and its particles.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct NounPhrase {
    /// As it is written.
    pub text: String,
    /// The index of the unit that heads it.
    pub head: usize,
    /// Its indices among the tree's [tokens](Tree::tokens).
    pub tokens: Range<usize>,
}

impl Tree {
    fn nodes(&self) -> Nodes<'_> {
        Nodes::new(self.batch.sentence(0))
    }

    /// One for each of its units. They are made anew by each call.
    ///
    /// ```
    /// let terms = kakari::Parser::built_in().parse("駐車場は広くありません。")?[0].terms();
    /// assert_eq!((&*terms[0].lemma, &*terms[0].particle), ("駐車場", "は"));
    /// assert_eq!((&*terms[1].lemma, terms[1].negated), ("広い", true));
    /// # Ok::<(), kakari::Error>(())
    /// ```
    pub fn terms(&self) -> Vec<Term> {
        let nodes = self.nodes();
        let term = |unit| {
            let value = |feature| nodes.value(unit, &feature).map(String::from);
            let [lemma, norm] =
                [Feature::Lemma, Feature::Norm].map(|feature| value(feature).unwrap_or_default());
            let particle =
                nodes.term(unit).and_then(|own| own.particle()).unwrap_or_default().into();
            let pos = value(Feature::Pos).or_else(|| value(Feature::Upos)).unwrap_or_default();
            let [voice, tense, modality] =
                nodes.traits(unit).named().map(|own| own.1.unwrap_or_default().into());
            let (negated, whole) =
                (value(Feature::Negated).is_some(), value(Feature::Term).unwrap_or_default());
            Term { lemma, norm, pos, particle, negated, whole, voice, tense, modality }
        };
        (0..nodes.len()).map(term).collect()
    }

    /// The indices of a unit and of all below it, in order. There are none if it is no unit.
    pub fn subtree(&self, unit: usize) -> Vec<usize> {
        Some(self.nodes())
            .filter(|nodes| unit < nodes.len())
            .map(|nodes| nodes.subtree(unit))
            .unwrap_or_default()
    }

    /// The text of those units.
    ///
    /// ```
    /// let tree = &kakari::Parser::built_in().parse("駅前の新しい店で買った。")?[0];
    /// assert_eq!(tree.subtree_text(2), "駅前の新しい店で");
    /// assert_eq!(tree.noun_phrases()[0].text, "駅前の新しい店");
    /// # Ok::<(), kakari::Error>(())
    /// ```
    pub fn subtree_text(&self, unit: usize) -> String {
        let nodes = Some(self.nodes()).filter(|nodes| unit < nodes.len());
        nodes.and_then(|nodes| nodes.value(unit, &Feature::Subtree)).unwrap_or_default().into()
    }

    /// In order.
    pub fn noun_phrases(&self) -> Vec<NounPhrase> {
        let nodes = self.nodes();
        let phrase = |head| {
            nodes.noun_phrase(head).map(|tokens| NounPhrase {
                text: nodes.text(tokens.clone()),
                head,
                tokens,
            })
        };
        (0..nodes.len()).filter_map(phrase).collect()
    }
}
