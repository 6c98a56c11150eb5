//! A trained tokeniser's weights, and its guess at an unknown word's tag.

use super::choice::Choice;
use super::features::Context;
use super::lattice::Lattice;
use super::node::Node;
use super::scoring::Weights;
use crate::model::Tokenizer;

/// A byte of a model's pairs is worth this many of its features'.
pub const PAIR_SCALE: i32 = 2;

pub struct Trained<'a> {
    model: &'a Tokenizer,
    features: &'a [u8; 1 << Tokenizer::FEATURE_BITS],
    pairs: &'a [u8],
}

pub fn feature_index(hash: u32) -> usize {
    (hash >> (u32::BITS - Tokenizer::FEATURE_BITS)) as usize
}

/// Where the weights of each guessed tag are, for each feature of the unknown word at `index`.
pub fn guess_indices(
    context: &Context,
    words: &[Node],
    index: usize,
) -> impl Iterator<Item = usize> + Clone {
    let neighbours = [-2, -1, 1, 2].map(|offset| words.get(index.wrapping_add_signed(offset)));
    let start = |hash: u32| {
        (hash >> (u32::BITS - Tokenizer::GUESS_BITS)) as usize & !(Tokenizer::MOST_GUESSED_TAGS - 1)
    };
    context.of_unknown(&words[index], neighbours).map(start)
}

impl<'a> Trained<'a> {
    pub fn new(model: &'a Tokenizer) -> Self {
        Self {
            model,
            features: model.features.first_chunk().expect("the model is sound"),
            pairs: &model.pairs,
        }
    }

    /// The tag of the word at `index` in a path, as its place in the lexicon's list.
    #[inline]
    pub fn tag(&self, context: &Context, words: &[Node], index: usize) -> u16 {
        let own = self.model.lexicon.classes[usize::from(words[index].class)].tag;
        let is_guessed = words[index].shape().is_some_and(|shape| shape.is_guessed());
        if is_guessed { self.guess(context, words, index).unwrap_or(own) } else { own }
    }

    pub fn choose_readings(&self, lattice: &Lattice, path: &mut [Node]) {
        let Some(weights) = self.model.readings.as_deref() else { return };
        for index in 0..path.len() {
            if let Some(choice) = Choice::of(&self.model.lexicon, lattice, path, index) {
                path[index].reading =
                    choice.best(|place| (weights[place] as i8).into(), None) as u8;
            }
        }
    }

    #[inline(never)]
    fn guess(&self, context: &Context, words: &[Node], index: usize) -> Option<u16> {
        let (Tokenizer { guesses, guessed_tags, .. }, mut scores) =
            (self.model, [0; Tokenizer::MOST_GUESSED_TAGS]);
        guess_indices(context, words, index).for_each(|start| {
            let weights = &guesses[start..start + scores.len()];
            scores
                .iter_mut()
                .zip(weights)
                .for_each(|(score, &weight)| *score += i16::from(weight as i8));
        });
        Some(guessed_tags[(0..guessed_tags.len()).rev().max_by_key(|&place| scores[place])?])
    }
}

impl Weights for Trained<'_> {
    #[inline(always)]
    fn feature(&self, hash: u32) -> i32 {
        (self.features[feature_index(hash)] as i8).into()
    }

    #[inline(always)]
    fn back(&self, back: u16) -> u32 {
        (usize::from(back) * self.model.fronts) as u32
    }

    #[inline(always)]
    fn pair(&self, back: u32, front: u16) -> i32 {
        PAIR_SCALE * i32::from(self.pairs[back as usize + usize::from(front)] as i8)
    }

    #[inline(always)]
    fn word(&self, word: &Node) -> Option<i32> {
        Some(word.score.into())
    }

    fn least_cut(&self) -> i32 {
        self.model.least_cut
    }

    fn sure_cut(&self) -> i32 {
        self.model.sure_cut
    }
}
