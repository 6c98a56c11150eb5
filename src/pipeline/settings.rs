//! How an input is read, besides its format and its encoding.

use std::sync::{Arc, Once};

use crate::document::{self, Omissions, Progress, Records, Selection};
use crate::error::Place;
use crate::message::warn_once;
use crate::model::ModelChoice;
use crate::sentence::{Counting, Position, TagSet};
use crate::tokenize::japanese::UserWords;
use crate::tokenize::shortlist::Shortlist;
use crate::tokenize::{Language, Sentences, Tokenizers};

/// What a command takes for prose without being told to, and how it divides that.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Prose {
    /// Nothing. Text that the user calls text has one sentence a line.
    #[default]
    OnRequest,
    /// Whatever is in no format, as English with one sentence a line. This is for `seq-tag`.
    EnglishLines,
    /// Japanese, which is split into sentences, and English with one sentence a line.
    JapaneseAndEnglishLines,
    /// Both languages, split into sentences.
    Any,
}

/// What is said about the input on standard error.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Warnings {
    None,
    #[default]
    Usual,
    /// Also that tokens which get one tree seem to be several sentences.
    ForParsing,
}

/// What columns with tags such as `B-PERSON` are read as.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Columns {
    #[default]
    Chunks,
    /// Words to tag or to parse.
    Words,
}

/// What becomes of the text of a featurized stream.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum StreamText {
    #[default]
    Unpacked,
    /// For a stage that only hands it on.
    LeftPacked,
}

/// The languages of a file that the user has called text.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum NamedText {
    #[default]
    HasOneLanguage,
    /// For the library, where each tree can be of any language, and a warning would not be seen.
    MayMixLanguages,
}

#[derive(Clone, Default)]
pub struct ReadSettings {
    pub prose: Prose,
    /// What the user said, if anything.
    pub language: Option<Language>,
    pub sentences: Option<Sentences>,
    pub tag_set: Option<TagSet>,
    /// That of text, where it has been detected already. Unlike `language`, it lets a line differ.
    pub usual_language: Option<Language>,
    pub models: ModelChoice,
    pub user_words: Arc<UserWords>,
    pub warnings: Warnings,
    pub columns: Columns,
    pub stream_text: StreamText,
    pub selection: Arc<Selection>,
    pub omissions: Arc<Omissions>,
    pub named_text: NamedText,
    /// Raw text that it rules out is not parsed.
    pub shortlist: Option<Arc<Shortlist>>,
}

impl Prose {
    pub fn takes(self, language: Language) -> bool {
        match self {
            Self::OnRequest => false,
            Self::EnglishLines => language == Language::OfWords,
            Self::JapaneseAndEnglishLines | Self::Any => true,
        }
    }
}

impl ReadSettings {
    pub fn is_for_tagging(&self) -> bool {
        self.prose == Prose::EnglishLines
    }

    /// Whether it reads this language as prose without `--from`.
    pub fn takes(&self, language: Language) -> bool {
        self.prose.takes(language)
            || self.language == Some(language)
            || (self.is_for_tagging() && self.models.has_japanese_words())
    }

    pub fn has_own_segmenter(&self) -> bool {
        self.models.of_words().is_some_and(|model| model.segmenter.is_some())
    }

    pub fn warn_once(&self, said: &Once, place: &Place, cause: &str) {
        if self.warnings != Warnings::None {
            warn_once(said, place, cause);
        }
    }

    /// For the documents of one file.
    pub fn records(&self, origin: &Arc<str>, progress: Progress) -> Records {
        let mut records = Records::new(origin.clone(), self.selection.clone(), progress);
        records.omissions = self.omissions.clone();
        records.is_quiet = self.warnings == Warnings::None;
        records.are_wrapped = self.sentences == Some(Sentences::Wrapped);
        records
    }

    /// Mends the lines of a text, if the user has called it wrapped.
    pub fn unwrap(
        &self,
        bytes: &[u8],
        start: Position,
        counting: Counting,
    ) -> Option<document::Prose> {
        let is_word = |word: &str| self.tokenizers().word_rules().knows(word);
        (self.sentences == Some(Sentences::Wrapped))
            .then(|| document::unwrapped(bytes, start, counting, &is_word))
    }

    pub fn sentences_of(&self, language: Language) -> Sentences {
        self.sentences.unwrap_or(match (self.prose, language) {
            (Prose::OnRequest, _) => Sentences::Line,
            (Prose::Any, _) | (_, Language::Japanese) => Sentences::Split,
            (_, Language::OfWords) => Sentences::Line,
        })
    }

    pub fn tokenizers(&self) -> Tokenizers<'_> {
        Tokenizers {
            models: &self.models,
            user_words: &self.user_words,
            language: self.language,
            shortlist: None,
        }
    }
}
