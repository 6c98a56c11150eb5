//! Whose rules divide a text: a model's, English's, or those that Unicode has for any language.

use std::sync::Arc;

use super::WholeWords;
use crate::feature::hash;
use crate::model::{Model, ModelChoice, Segmenter, WordFinder, catalogue};

#[derive(Clone)]
pub struct Rules {
    /// The one whose segmenter is used, or none for Unicode's rules.
    model: Option<Arc<Model>>,
    pub(super) user_words: Arc<WholeWords>,
}

impl Rules {
    /// `is_called_english` says that the user named the language.
    pub fn of(models: &ModelChoice, is_called_english: bool, user_words: Arc<WholeWords>) -> Self {
        let model = match models.of_words() {
            Some(own) if own.segmenter.is_some() => Some(own.clone()),
            Some(own) if !is_called_english && !own.manifest.is_english() => None,
            _ => Some(catalogue::EN_EWT.model().clone()),
        };
        Self { model, user_words }
    }

    /// Whether the model has met a word in lower case, or a stem of it.
    pub fn knows(&self, word: &str) -> bool {
        let Some(model) = &self.model else { return false };
        let clusters = model.tagger.as_ref().and_then(|tagger| tagger.clusters.as_ref());
        let is_listed =
            |stem: &str| model.word_classes.as_ref().is_some_and(|own| own.flags(hash(stem)) != 0);
        clusters.is_some_and(|own| own.flags(hash(word)) != 0)
            || ["", "s", "d", "ed", "ing", "ly"]
                .iter()
                .filter_map(|ending| word.strip_suffix(ending))
                .any(is_listed)
    }

    pub(super) fn segmenter(&self) -> Option<&Segmenter> {
        self.model.as_ref()?.segmenter.as_ref()
    }

    pub(super) fn word_finder(&self) -> Option<&WordFinder> {
        self.segmenter()?.words.as_ref()
    }

    pub fn are_english(&self) -> bool {
        self.model.is_some() && self.word_finder().is_none()
    }

    /// Whether tokens keep all their invisible characters, as a treebank's do.
    pub(super) fn keep_invisibles(&self) -> bool {
        self.segmenter().is_some_and(|own| own.knows_print && own.words.is_some())
    }
}
