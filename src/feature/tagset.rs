//! What a tag set's parts of speech mean to the features.

use serde::{Deserialize, Serialize};

/// Models store the position: add at the end.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum TagSet {
    Juman,
}

/// The part that a word plays in its bunsetsu.
#[derive(Clone, Copy, Debug, Default, PartialEq, PartialOrd)]
pub enum Role {
    #[default]
    Noun,
    /// こと, の, もの: a noun that only makes a clause nominal.
    FormalNoun,
    Verb,
    Adjective,
    Adverb,
    Adnominal,
    Conjunction,
    Prefix,
    NounSuffix,
    VerbSuffix,
    AdjectiveSuffix,
    Copula,
    Auxiliary,
    Particle,
    Comma,
    Period,
    OpenBracket,
    CloseBracket,
    Symbol,
}

impl Role {
    pub fn is_content(self) -> bool {
        self <= Self::Conjunction
    }

    pub fn is_punctuation(self) -> bool {
        self >= Self::Comma
    }

    pub fn is_predicate(self) -> bool {
        matches!(
            self,
            Self::Verb | Self::Adjective | Self::VerbSuffix | Self::AdjectiveSuffix | Self::Copula
        )
    }

    pub fn of_juman(pos: &str, subpos: &str) -> Self {
        match (pos, subpos) {
            ("名詞", "形式名詞") => Self::FormalNoun,
            ("動詞", _) => Self::Verb,
            ("形容詞", _) => Self::Adjective,
            ("副詞" | "感動詞", _) | ("指示詞", "副詞形態指示詞") => Self::Adverb,
            ("連体詞", _) | ("指示詞", "連体詞形態指示詞") => Self::Adnominal,
            ("接続詞", _) => Self::Conjunction,
            ("接頭辞", _) => Self::Prefix,
            ("接尾辞", "動詞性接尾辞") => Self::VerbSuffix,
            ("接尾辞", "形容詞性述語接尾辞" | "形容詞性名詞接尾辞") => {
                Self::AdjectiveSuffix
            }
            ("接尾辞", _) => Self::NounSuffix,
            ("判定詞", _) => Self::Copula,
            ("助動詞", _) => Self::Auxiliary,
            ("助詞", _) => Self::Particle,
            ("特殊", "読点") => Self::Comma,
            ("特殊", "句点") => Self::Period,
            ("特殊", "括弧始") => Self::OpenBracket,
            ("特殊", "括弧終") => Self::CloseBracket,
            ("特殊", _) => Self::Symbol,
            _ => Self::Noun,
        }
    }
}
