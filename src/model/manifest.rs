//! What a model says of itself.

use super::{Model, Parser, legacy};
use crate::sentence::{TagSet, Task};

pub const ENGLISH: &str = "en";
pub const JAPANESE: &str = "ja";

/// What the nodes of a model's analyses are.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Units {
    #[default]
    Bunsetsu,
    Words,
    Chunks,
}

#[derive(Clone, Default)]
pub struct Manifest {
    /// A code such as `fr`, if the language is known.
    pub language: Option<String>,
    /// Whether its file names the language.
    pub is_stated: bool,
    pub units: Units,
    /// Whether its tokeniser finds words by a Japanese lexicon, which gives each its lemma and its XPOS.
    pub has_lexicon: bool,
}

impl Manifest {
    /// The language stays as it is.
    pub(super) fn of(model: &Model) -> Self {
        let units = match model.tag_sets[..] {
            [TagSet::Conll] => Units::Words,
            [TagSet::Columns] => Units::Chunks,
            _ => Units::Bunsetsu,
        };
        Self { units, has_lexicon: model.tokenizer.is_some(), ..model.manifest.clone() }
    }

    pub fn is_english(&self) -> bool {
        self.language.as_deref() == Some(ENGLISH)
    }

    /// Whether it finds and links the words of UD Japanese.
    pub fn has_japanese_words(&self) -> bool {
        self.units == Units::Words && self.has_lexicon
    }
}

/// Whether some text is written as the codes of BCP 47 are, such as `fr` and `pt-BR`.
pub fn is_language_code(text: &str) -> bool {
    let (first, rest) = text.split_once('-').unwrap_or((text, "x"));
    let is_part = |part: &str| {
        (1..=8).contains(&part.len()) && part.bytes().all(|byte| byte.is_ascii_alphanumeric())
    };
    (2..=3).contains(&first.len())
        && first.bytes().all(|byte| byte.is_ascii_lowercase())
        && rest.split('-').all(is_part)
}

/// For a model of bunsetsu, or with a Japanese lexicon.
pub fn check_japanese(code: &str) -> Result<(), String> {
    let cause = || format!("this model is of Japanese, so its language is ja, not {code}");
    (code == JAPANESE).then_some(()).ok_or_else(cause)
}

impl Model {
    /// Brings the manifest up to date with the parts.
    pub(super) fn described(mut self) -> Self {
        self.manifest = Manifest::of(&self);
        if !self.manifest.is_stated {
            self.manifest.language = legacy::language_of(&self).map(String::from);
        }
        self
    }

    /// Fails if the model's parts could not be of that language.
    pub fn with_language(mut self, code: &str) -> Result<Self, String> {
        if self.manifest.units == Units::Bunsetsu || self.manifest.has_lexicon {
            check_japanese(code)?;
        }
        (self.manifest.language, self.manifest.is_stated) = (Some(code.into()), true);
        Ok(self.with_new_id())
    }

    pub fn tagging_task(&self) -> Option<Task> {
        let of_network =
            self.network().filter(|own| !own.layers.tags.is_empty()).map(|_| Task::Pos);
        self.tagger.as_ref().map(|tagger| tagger.task).or(of_network)
    }

    /// What it finds by its own parts, in the order of the steps.
    pub fn provides(&self) -> Vec<&'static str> {
        let tags = self.tagging_task();
        [
            ("tokens", self.tokenizer.is_some() || self.segmenter.is_some()),
            ("tags", tags == Some(Task::Pos)),
            ("chunks", tags == Some(Task::Chunk)),
            ("lemmas", self.morphology.is_some() || self.tokenizer.is_some()),
            ("links", self.parser.is_some()),
            ("cases", matches!(&self.parser, Some(Parser::Bunsetsu(own)) if own.cases.is_some())),
            ("arguments", self.arguments.is_some()),
            ("entities", self.entities.is_some()),
            ("reranking", !self.rerankers.is_empty()),
        ]
        .into_iter()
        .filter_map(|(name, is_there)| is_there.then_some(name))
        .collect()
    }
}
