//! Whose rules divide a text: a model's, English's, or those that Unicode has for any language.

use std::sync::Arc;

use super::WholeWords;
use crate::feature::Spellings;
use crate::model::{Model, ModelChoice, Segmenter, TagColumn, WordFinder};
use crate::sentence::Span;
use crate::tag::Decoder;

#[derive(Clone)]
pub struct Rules {
    /// The one whose segmenter is used, or none for Unicode's rules.
    model: Option<Arc<Model>>,
    pub(super) user_words: Arc<WholeWords>,
}

/// Whether a model is of English, as far as its tags show, or else what its tagger makes of some English.
fn is_english(model: &Model, english: &Model) -> bool {
    const PHRASE: [(&str, &str); 7] = [
        ("the", "DET"),
        ("cat", ""),
        ("and", "CCONJ"),
        ("the", "DET"),
        ("dog", ""),
        ("of", "ADP"),
        ("mine", ""),
    ];
    let Some(tagger) = model.tagger.as_ref().filter(|_| !model.known_tags.has(TagColumn::Xpos))
    else {
        return !model.known_tags.is_foreign_to(&english.known_tags);
    };
    let (mut words, mut decoder, mut tags) =
        (Spellings::default(), Decoder::new(tagger), Vec::new());
    let spans = PHRASE
        .iter()
        .scan(0, |end, (word, _)| Some(Span::new(std::mem::replace(end, *end + word.len()), *end)));
    words.read_spans(&PHRASE.map(|word| word.0).concat(), spans.map(|span| (span, None)), None);
    decoder.decode(tagger, &words, 1);
    decoder.sequence(0, &mut tags);
    PHRASE.iter().zip(tags).all(|(word, tag)| tagger.tags[tag as usize].starts_with(word.1))
}

/// Whether words are taken for English: the user has named no model of another language.
pub fn has_english_words(models: &ModelChoice) -> bool {
    models
        .of_words()
        .is_none_or(|own| !own.is_of_japanese_words() && is_english(own, &ModelChoice::english()))
}

impl Rules {
    /// `is_called_english` says that the user named the language.
    pub fn of(models: &ModelChoice, is_called_english: bool, user_words: Arc<WholeWords>) -> Self {
        let english = ModelChoice::english();
        let model = match models.of_words() {
            Some(own) if own.segmenter.is_some() => Some(own.clone()),
            Some(own) if !is_called_english && !is_english(own, &english) => None,
            _ => Some(english),
        };
        Self { model, user_words }
    }

    pub(super) fn segmenter(&self) -> Option<&Segmenter> {
        self.model.as_ref()?.segmenter.as_ref()
    }

    pub(super) fn word_finder(&self) -> Option<&WordFinder> {
        self.segmenter()?.words.as_ref()
    }

    pub(super) fn are_english(&self) -> bool {
        self.model.is_some() && self.word_finder().is_none()
    }

    /// Whether tokens keep all their invisible characters, as a treebank's do.
    pub(super) fn keep_invisibles(&self) -> bool {
        self.segmenter().is_some_and(|own| own.knows_print && own.words.is_some())
    }
}
