//! The features of a word whose embeddings are added up. They depend on nothing but its letters.

use crate::feature::{SpellingAtoms, Spellings, combine};
use crate::model::NetworkLexicon;
use crate::sentence::Span;

/// The word itself comes first.
pub type Keys = [u32; 9];

#[derive(Default)]
pub struct Speller(Spellings);

impl Speller {
    pub fn keys(&mut self, lexicon: &NetworkLexicon, text: &str, word: Span) -> Keys {
        let classes = |word| lexicon.classes.flags(word);
        self.0.read_spans(text, [(word, None)].into_iter(), Some(&classes));
        self.0.add_clusters(|word| lexicon.clusters.flags(word));
        let SpellingAtoms {
            form,
            last1,
            last2,
            last3,
            first3,
            shape,
            classes,
            stem_classes,
            cluster,
            ..
        } = self.0.words()[0];
        let atoms = [form, last1, last2, last3, first3, shape, classes, stem_classes, cluster];
        std::array::from_fn(|kind| combine(atoms[kind], kind as u32))
    }
}
