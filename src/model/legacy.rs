//! Works out the language of a model whose file names none. Nothing else guesses at what a model is.

use super::manifest::{ENGLISH, JAPANESE};
use super::{Model, TagColumn, Units, catalogue};
use crate::feature::Spellings;
use crate::sentence::Span;
use crate::tag::Decoder;

pub fn language_of(model: &Model) -> Option<&'static str> {
    match model.manifest.units {
        Units::Bunsetsu => Some(JAPANESE),
        Units::Words if model.manifest.has_lexicon => Some(JAPANESE),
        Units::Words | Units::Chunks => is_english(model).then_some(ENGLISH),
    }
}

/// As far as its tags show, or else by what its tagger makes of some English. A released model
/// divides text by this answer, so it must stay as it is.
fn is_english(model: &Model) -> bool {
    const WORDS: [&str; 7] = ["the", "cat", "and", "the", "dog", "of", "mine"];
    const TAGS: [&str; 7] = ["DET", "", "CCONJ", "DET", "", "ADP", ""];
    let Some(tagger) = model.tagger.as_ref().filter(|_| !model.known_tags.has(TagColumn::Xpos))
    else {
        return !model.known_tags.is_foreign_to(&catalogue::EN_EWT.model().known_tags);
    };
    let (mut words, mut decoder, mut tags) =
        (Spellings::default(), Decoder::new(tagger), Vec::new());
    let spans = WORDS
        .iter()
        .scan(0, |end, word| Some(Span::new(std::mem::replace(end, *end + word.len()), *end)));
    words.read_spans(&WORDS.concat(), spans.map(|span| (span, None)), None);
    decoder.decode(tagger, &words, 1);
    decoder.sequence(0, &mut tags);
    TAGS.iter().zip(tags).all(|(name, tag)| tagger.tags[tag as usize].starts_with(name))
}
