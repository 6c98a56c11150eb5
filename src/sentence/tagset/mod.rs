//! The tag sets of the common dictionaries, and what their parts of speech have in common.

pub mod dictionaries;
pub mod juman_grammar;
pub mod unidic;

use std::fmt;

use serde::{Deserialize, Serialize};

/// Models store the position: add at the end.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum TagSet {
    Juman,
    Ipadic,
    Unidic,
    /// Whatever a CoNLL file has.
    Conll,
    /// Whatever CoNLL-2000 columns have.
    Columns,
}

impl fmt::Display for TagSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Juman => "JUMAN",
            Self::Ipadic => "IPADIC",
            Self::Unidic => "UniDic",
            Self::Conll => "CoNLL",
            Self::Columns => "CoNLL-2000",
        })
    }
}

/// The levels of a sub-POS, whether commas or hyphens join them.
pub fn levels(subpos: &str) -> impl Iterator<Item = &str> {
    subpos.split([',', '-']).filter(|level| !matches!(*level, "" | "*"))
}

/// The part that a word plays in its bunsetsu. Atoms hold the position: add at the end of a group
/// only with a new feature set.
#[derive(Clone, Copy, Debug, Default, PartialEq, PartialOrd)]
pub enum Role {
    #[default]
    Noun,
    /// こと, の, もの: a noun that only makes a clause nominal.
    FormalNoun,
    Verb,
    /// UniDic's いる, する, くる: a main verb unless it follows another content word.
    HelperVerb,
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

    /// Whether it heads its bunsetsu only when nothing before it does.
    pub fn yields_head(self) -> bool {
        matches!(self, Self::FormalNoun | Self::HelperVerb)
    }

    pub fn is_punctuation(self) -> bool {
        self >= Self::Comma
    }

    pub fn is_predicate(self) -> bool {
        use Role::*;
        matches!(self, Verb | HelperVerb | Adjective | VerbSuffix | AdjectiveSuffix | Copula)
    }

    /// The role of a word of ASCII marks ending in `mark`, which dictionaries often take for a noun.
    pub fn of_ascii_mark(self, mark: char) -> Self {
        match (self, mark) {
            (Self::Noun | Self::Symbol, '(' | '[' | '{') => Self::OpenBracket,
            (Self::Noun | Self::Symbol, ')' | ']' | '}') => Self::CloseBracket,
            (Self::Noun, _) => Self::Symbol,
            _ => self,
        }
    }
}

impl TagSet {
    pub fn is_japanese(self) -> bool {
        self < Self::Conll
    }
    pub fn role(self, pos: &str, subpos: &str, conjugation_type: &str) -> Role {
        use Role::*;
        let mut levels = levels(subpos);
        let (first, second) = (levels.next().unwrap_or(""), levels.next().unwrap_or(""));
        match (pos, first) {
            ("名詞", "形式名詞") | ("助詞", "準体助詞") => FormalNoun,
            ("名詞", "非自立") if second == "一般" => FormalNoun,
            ("名詞", "非自立" | "接尾" | "特殊") if second == "助動詞語幹" => {
                Auxiliary
            }
            ("名詞", "接尾") if second == "形容動詞語幹" => AdjectiveSuffix,
            ("名詞", "接尾") => NounSuffix,
            ("名詞" | "形状詞", "助動詞語幹") => Auxiliary,
            ("動詞", "非自立可能") => HelperVerb,
            ("動詞", "非自立" | "接尾") | ("接尾辞", "動詞性接尾辞" | "動詞的") => {
                VerbSuffix
            }
            ("動詞", _) => Verb,
            ("形容詞", "非自立" | "接尾") => AdjectiveSuffix,
            ("形容詞" | "形状詞", _) => Adjective,
            ("副詞" | "感動詞" | "フィラー", _) | ("指示詞", "副詞形態指示詞") => {
                Adverb
            }
            ("連体詞", _) | ("指示詞", "連体詞形態指示詞") => Adnominal,
            ("接続詞", _) => Conjunction,
            ("接頭辞" | "接頭詞", _) => Prefix,
            ("接尾辞", kind) if kind.starts_with('形') => AdjectiveSuffix,
            ("接尾辞", _) => NounSuffix,
            ("判定詞", _) => Copula,
            ("助動詞", _)
                if ["・ダ", "・デス", "-ダ", "-デス"]
                    .iter()
                    .any(|end| conjugation_type.ends_with(end)) =>
            {
                Copula
            }
            ("助動詞", _) => Auxiliary,
            ("助詞", _) => Particle,
            ("記号", "アルファベット" | "文字") => Noun,
            ("記号", "一般") if self == Self::Unidic => Noun,
            ("特殊" | "記号" | "補助記号" | "空白", kind) => match kind {
                "読点" => Comma,
                "句点" => Period,
                "括弧始" | "括弧開" => OpenBracket,
                "括弧終" | "括弧閉" => CloseBracket,
                _ => Symbol,
            },
            _ => Noun,
        }
    }
}
