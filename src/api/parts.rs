//! What a tree is made of.

use std::borrow::Cow;
use std::ops::Range;

use crate::sentence::{self, AnySentence, Bunsetsu, Link, Sentence, WordLink, Words};

/// A bunsetsu or a word, with the link to its head. A bunsetsu is a Japanese word with the particles
/// that follow it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Unit {
    /// Its surface.
    pub text: String,
    /// The index of its head among the tree's units, or `None` for the root.
    pub head: Option<usize>,
    /// A bunsetsu's link type, `D`, `P`, `I` or `A`; or a word's label, such as `nsubj`.
    pub label: String,
    /// The model's margin: about 1 or more is sure, and below 0 is doubtful. If
    /// [probabilities](super::Builder::probabilities) were asked for, it is that of the link being right.
    pub score: f32,
    /// Its indices among the tree's [tokens](super::Tree::tokens).
    pub tokens: Range<usize>,
    /// The index of the token that carries its meaning.
    pub head_word: usize,
    /// The units whose head it is, in order.
    pub children: Vec<usize>,
    /// The case of its link, such as `ガ` or `rel:ヲ`, if [cases](super::Builder::cases) were asked for.
    pub case: Option<String>,
}

macro_rules! tokens {
    ($($(#[$doc:meta])* $field:ident,)*) => {
        /// A word or a mark, lent by its tree. A field that it does not have is empty.
        #[derive(Clone, Debug, Default, PartialEq, Eq)]
        #[non_exhaustive]
        pub struct TokenRef<'a> {
            $($(#[$doc])* pub $field: Cow<'a, str>,)*
            /// Its bytes in the tree's [text](super::Tree::text).
            pub range: Range<usize>,
        }

        /// A copy of a [`TokenRef`], which outlives its tree.
        #[derive(Clone, Debug, Default, PartialEq, Eq)]
        #[non_exhaustive]
        pub struct Token {
            $($(#[$doc])* pub $field: String,)*
            /// Its bytes in the tree's [text](super::Tree::text).
            pub range: Range<usize>,
        }

        impl From<TokenRef<'_>> for Token {
            fn from(own: TokenRef<'_>) -> Self {
                Self { $($field: own.$field.into(),)* range: own.range }
            }
        }
    };
}

tokens! {
    /// Its surface.
    text,
    /// Its form in a dictionary.
    lemma,
    /// How a Japanese word is read, in kana.
    reading,
    /// Its part of speech: the first level of a Japanese one, such as `名詞`, or a UPOS, such as `NOUN`.
    pos,
    /// The further levels between hyphens, such as `普通名詞`, or an XPOS, such as `NNS`.
    subpos,
    /// How a Japanese word conjugates.
    conjugation_type,
    /// The form that it is conjugated to.
    conjugation_form,
    /// The FEATS of CoNLL-U, such as `Number=Plur`.
    features,
}

impl<'a> TokenRef<'a> {
    pub(super) fn of(sentence: AnySentence<'a>, index: usize, range: Range<usize>) -> Self {
        let given = |field: Cow<'a, str>, blank| if field == blank { Cow::from("") } else { field };
        let mut token = Self { range, ..Self::default() };
        if let AnySentence::Bunsetsu(sentence) = sentence {
            let own = sentence.morpheme(index);
            (token.text, token.lemma) = (own.surface, own.lemma);
            [token.reading, token.pos, token.subpos] =
                [own.reading, own.pos.into(), own.subpos].map(|field| given(field, "*"));
            [token.conjugation_type, token.conjugation_form] =
                [own.conjugation_type, own.conjugation_form].map(|field| given(field.into(), "*"));
        } else if let AnySentence::Words(sentence) = sentence {
            let own = sentence.tokens()[index];
            token.text = sentence.value(own.form).into();
            [token.lemma, token.pos, token.subpos, token.features] =
                [own.lemma, own.upos, own.xpos, own.feats]
                    .map(|field| given(sentence.value(field).into(), "_"));
        }
        token
    }
}

/// A name, a date, or an amount.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Entity {
    /// As it is written.
    pub text: String,
    /// Its kind, such as `PERSON` or `LOCATION`.
    pub label: String,
    /// Its indices among the tree's [tokens](super::Tree::tokens).
    pub tokens: Range<usize>,
    /// Its bytes in the tree's [text](super::Tree::text).
    pub range: Range<usize>,
}

/// The record of a corpus, or the file, that a tree is from.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Document {
    /// Counted from 1.
    pub number: u64,
    /// As it is written, even if that is a number.
    pub id: Option<String>,
    /// Those that were [asked for](super::Builder::keep), each after its name.
    pub fields: Vec<(String, String)>,
}

impl Document {
    pub(super) fn of(own: &sentence::Document) -> Self {
        Self { number: own.number, id: own.id.clone(), fields: own.fields.clone() }
    }
}

/// One way to link a sentence's units.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Analysis {
    /// Its log-probability.
    pub score: f32,
    /// The units, with its links.
    pub units: Vec<Unit>,
}

fn with_children(mut units: Vec<Unit>) -> Vec<Unit> {
    for child in 0..units.len() {
        if let Some(head) = units[child].head.and_then(|head| units.get_mut(head)) {
            head.children.push(child);
        }
    }
    units
}

pub(super) fn bunsetsu(sentence: &Sentence<'_, Bunsetsu>, links: &[Link]) -> Vec<Unit> {
    let unit = |(index, (text, link)): (usize, (String, &Link))| Unit {
        text,
        head: link.head(),
        label: char::from(link.kind().letter()).into(),
        score: link.score,
        tokens: sentence.tokens_of(index),
        head_word: sentence.head_word(index),
        children: Vec::new(),
        case: link.case().map(|label| label.to_string()),
    };
    with_children(sentence.unit_texts().into_iter().zip(links).enumerate().map(unit).collect())
}

pub(super) fn words(sentence: &Sentence<'_, Words>, links: &[WordLink]) -> Vec<Unit> {
    let words = sentence.surfaces().zip(links).enumerate().map(|(index, (text, &link))| Unit {
        text: text.into(),
        head: link.head(),
        label: sentence.label(link).into(),
        score: link.score,
        tokens: index..index + 1,
        head_word: index,
        children: Vec::new(),
        case: None,
    });
    with_children(words.collect())
}
