//! How an input is read, besides its format and its encoding.

use std::sync::Arc;

use crate::model::ModelChoice;
use crate::sentence::TagSet;
use crate::tokenize::japanese::UserWords;
use crate::tokenize::words::Rules;

#[derive(Clone, Copy, PartialEq)]
pub enum Language {
    Japanese,
    /// Or the language of a model of words.
    English,
}

/// How sentences lie on the lines of a text.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Sentences {
    /// A line may hold several, and none runs over its end.
    Split,
    #[default]
    Line,
    /// Lines are joined up to a blank one, and then split.
    Wrapped,
}

#[derive(Clone, Default)]
pub struct ReadSettings {
    /// The languages in which what fits no format is taken for prose.
    pub prose: &'static [Language],
    /// What the user said, if anything.
    pub language: Option<Language>,
    pub sentences: Option<Sentences>,
    pub tag_set: Option<TagSet>,
    /// For raw Japanese, where the user said nothing.
    pub default_sentences: Sentences,
    /// Whether text of words is split into sentences, and not taken a line at a time, where the user said nothing.
    pub splits_words: bool,
    /// Whose tokeniser reads raw Japanese.
    pub models: ModelChoice,
    pub user_words: Arc<UserWords>,
    /// Whether to keep hints about the input from standard error.
    pub is_quiet: bool,
    /// Whether to warn of tokens that seem to be several sentences.
    pub warns_of_joined: bool,
    /// Whether columns of names are read as words to tag or to parse, and not as chunks.
    pub wants_words: bool,
    /// Whether the stage only hands on the text of a featurized stream.
    pub hands_text_on: bool,
}

impl ReadSettings {
    /// `seq-tag` takes no Japanese, and takes whatever is in no format for prose.
    pub fn is_for_tagging(&self) -> bool {
        self.prose == [Language::English]
    }

    pub fn word_rules(&self) -> Rules {
        Rules::of(&self.models, self.language == Some(Language::English))
    }
}
