//! Whose rules divide a text: a model's, English's, or those that Unicode has for any language.

use std::sync::Arc;

use crate::feature::Spellings;
use crate::model::{Model, ModelChoice, TagColumn};
use crate::sentence::Span;
use crate::tag::Decoder;

/// The model whose segmenter is used, or none for Unicode's rules.
#[derive(Clone)]
pub struct Rules(pub(super) Option<Arc<Model>>);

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

impl Rules {
    /// `is_called_english` says that the user named the language.
    pub fn of(models: &ModelChoice, is_called_english: bool) -> Self {
        let english = ModelChoice::english();
        Self(match models.of_words() {
            Some(own) if own.segmenter.is_some() => Some(own.clone()),
            Some(own) if !is_called_english && !is_english(own, &english) => None,
            _ => Some(english),
        })
    }
}
