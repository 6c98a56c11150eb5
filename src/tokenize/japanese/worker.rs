//! One thread's tokeniser, which adds sentences of raw text to a batch.

use super::lattice::{Lattice, Search};
use super::morphemes::{MorphemeMaker, Sources};
use super::node::Node;
use super::readings::NumberReader;
use super::respelling::Respeller;
use super::user_words::UserWords;
use super::weights::Trained;
use crate::cpu::prefetch::warm;
use crate::model::Tokenizer;
use crate::sentence::{Batch, Builder, Bunsetsu, Position, Span};

/// So many sentences take each step together. The lexicon is larger than the cache, and what one
/// sentence will read of it is fetched while the others are worked on.
const GROUP: usize = 4;

/// A sentence, and where it starts.
pub struct Written<'a> {
    pub text: &'a str,
    pub start: Position,
}

#[derive(Default)]
pub struct TokenWorker {
    /// Each with the best path of words through it.
    lattices: [(Lattice, Vec<Node>); GROUP],
    respeller: Respeller,
    search: Search,
    maker: MorphemeMaker,
    numbers: NumberReader,
}

impl TokenWorker {
    /// After a failure the batch has the sentences before the bad one, whose line the error tells.
    pub fn add_sentences(
        &mut self,
        tokenizer: &Tokenizer,
        user_words: &UserWords,
        batch: &mut Batch<Bunsetsu>,
        sentences: &[Written<'_>],
    ) -> Result<(), (u64, String)> {
        let (lexicon, weights) = (&tokenizer.lexicon, Trained::new(tokenizer));
        if batch.len() == 0 {
            self.maker.start_batch(lexicon);
        }
        warm(&tokenizer.features, sentences.len());
        warm(&tokenizer.pairs, sentences.len());
        for group in sentences.chunks(GROUP) {
            let lattices = &mut self.lattices[..group.len()];
            for ((lattice, path), Written { text, .. }) in lattices.iter_mut().zip(group) {
                lattice.letters.load(text);
                if tokenizer.reads_loosely {
                    self.respeller.respell(&mut lattice.letters, lexicon, user_words);
                }
                lattice.prepare(lexicon);
                lattice.score_cuts(&weights);
                lattice.search((lexicon, &weights), &mut self.search, path);
                user_words.offer(tokenizer, &lattice.letters, path, &mut lattice.offered);
                if !lattice.offered.is_empty() {
                    lattice.score_cuts(&weights);
                    lattice.search((lexicon, &weights), &mut self.search, path);
                }
                path.iter().for_each(|word| lexicon.prefetch_note_end(word.identity()));
            }
            for word in lattices.iter().flat_map(|(_, path)| path) {
                lexicon.prefetch_note(word.identity());
            }
            lattices.iter_mut().for_each(|(lattice, path)| weights.choose_readings(lattice, path));
            for ((lattice, path), &Written { text, start: Position { line, offset } }) in
                lattices.iter().zip(group)
            {
                let (mut builder, sources) = (
                    Builder::new(batch),
                    Sources { text, letters: &lattice.letters, lexicon, user_words },
                );
                let start = builder.add_text(text) as u32;
                let added = path.iter().enumerate().try_for_each(|(index, word)| {
                    let (span, tag) = (
                        sources.span(word.start, word.end),
                        weights.tag(&lattice.context, path, index),
                    );
                    let span = Span { start: start + span.start, end: start + span.end };
                    match self.numbers.reading(&sources, (path, index), tag) {
                        Some(reading) => self.maker.add_read(
                            &mut builder,
                            &sources,
                            (word, span),
                            (tag, reading),
                        ),
                        None => self.maker.add(&mut builder, &sources, (word, span), tag),
                    }
                });
                if let Err(cause) = added {
                    batch.truncate(batch.len());
                    return Err((line, cause));
                }
                builder.end_sentence(line, offset, start as usize + text.len());
            }
        }
        Ok(())
    }
}
