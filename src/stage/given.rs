//! What the input has already, of what a search may need.

use crate::format::{entities_of, given_links};
use crate::sentence::{AnyBatch, AnySentence, Bunsetsu, Head, Sentence, each_kind};

pub fn has_tree(sentence: AnySentence<'_>) -> bool {
    match sentence {
        _ if sentence.is_empty() => true,
        AnySentence::Bunsetsu(own) => {
            let links = if own.links().is_empty() { own.gold_links() } else { own.links() };
            links.len() == 1 || links.iter().any(|link| link.head().is_some())
        }
        AnySentence::Words(own) if !own.links().is_empty() => {
            own.links().iter().any(|link| !link.is_open())
        }
        AnySentence::Words(own) => given_links(&own).iter().any(|link| link.head != Head::Unknown),
        AnySentence::Tags(_) => false,
    }
}

/// Whether anyone has looked for its cases, though perhaps without finding one.
pub fn has_cases(sentence: &Sentence<'_, Bunsetsu>) -> bool {
    let links = if sentence.links().is_empty() { sentence.gold_links() } else { sentence.links() };
    links.len() <= 1
        || links.iter().any(|link| link.case().is_some() || link.proof().is_some())
        || (sentence.batch.layout.has_basic_phrases && sentence.text().contains("<rel "))
}

pub fn lacks_cases(batch: &AnyBatch) -> bool {
    matches!(batch, AnyBatch::Bunsetsu(own) if !own.sentences().all(|own| has_cases(&own)))
}

pub fn has_entities(batch: &AnyBatch) -> bool {
    each_kind!(AnyBatch, batch, own => own.entities.is_some())
        || batch.sentences().any(|own| !entities_of(&own).is_empty())
}
