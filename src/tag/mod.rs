//! A history-based maximum-entropy tagger (Ratnaparkhi 1996), for parts of speech and for chunks.

mod beam;
pub mod entity_decoder;
pub mod figures;
pub mod morphology;
mod scheme;
pub mod titles;

pub use beam::Decoder;
pub use scheme::{Scheme, with_ends};

use crate::classifier::{MaxEnt, WordSet, softmax};
use crate::feature::Spellings;
use crate::sentence::{Sentence, Taggable};

/// Stands for the tag before a sentence's first word.
const START: u16 = u16::MAX;

/// Fills `words` with a sentence's, and with what a model's lexicon says of them.
pub fn read_spellings<K: Taggable>(
    words: &mut Spellings,
    sentence: &Sentence<'_, K>,
    classes: Option<&WordSet>,
    clusters: Option<&WordSet<8>>,
) {
    match classes {
        Some(classes) => words.read(sentence, Some(&|word| classes.flags(word))),
        None => words.read(sentence, None),
    }
    if let Some(clusters) = clusters {
        words.add_clusters(|word| clusters.flags(word));
    }
}

/// Learns each gold tag of a sentence, given the gold tags before it.
pub fn learn(
    learners: &mut [MaxEnt; 2],
    scheme: &Scheme,
    words: &Spellings,
    gold: &[u32],
    rate: f32,
) {
    let (mut history, mut scores) = ([START; 2], Vec::new());
    for (word, &tag) in gold.iter().enumerate() {
        scores.clear();
        let is_last = word + 1 == gold.len();
        scores.extend(
            (0..scheme.len())
                .map(|next| if scheme.allows(history[0], next, is_last) { 0.0 } else { f32::MIN }),
        );
        learners[0].add_scores(words.atoms(word), &mut scores);
        learners[1].add_scores(words.history(word, history).as_slice(), &mut scores);
        softmax(&mut scores);
        learners.iter_mut().for_each(|learner| learner.learn(&scores, tag as usize, rate));
        history = [tag as u16, history[0]];
    }
}
