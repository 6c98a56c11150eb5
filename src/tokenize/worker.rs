//! One thread's tokeniser, which adds sentences of raw text to a batch.

use super::lattice::Lattice;
use super::morphemes::{MorphemeMaker, Sources};
use super::user_words::UserWords;
use super::weights::Trained;
use super::word::Word;
use crate::model::Tokenizer;
use crate::sentence::{Batch, Builder, Bunsetsu, Span};

#[derive(Default)]
pub struct TokenWorker {
    lattice: Lattice,
    row: Vec<Word>,
    maker: MorphemeMaker,
}

impl TokenWorker {
    /// Adds a sentence that starts `offset` characters into `line`. A failure leaves the batch as it was.
    pub fn add_sentence(
        &mut self,
        (tokenizer, user_words): (&Tokenizer, &UserWords),
        batch: &mut Batch<Bunsetsu>,
        text: &str,
        (line, offset): (u64, u64),
    ) -> Result<(), String> {
        let (Self { lattice, row, maker }, lexicon, weights) =
            (self, &tokenizer.lexicon, Trained::new(tokenizer));
        lattice.load(lexicon, text);
        lattice.search(lexicon, &weights, row);
        user_words.offer(tokenizer, &lattice.letters, row, &mut lattice.offered);
        if !lattice.offered.is_empty() {
            lattice.search(lexicon, &weights, row);
        }

        lexicon.prefetch_notes(row.iter().map(Word::identity));
        if batch.len() == 0 {
            maker.start_batch(lexicon);
        }
        let (mut builder, sources) =
            (Builder::new(batch), Sources { text, letters: &lattice.letters, lexicon, user_words });
        let start = builder.add_text(text) as u32;
        let added = row.iter().enumerate().try_for_each(|(index, word)| {
            let token =
                maker.make(&mut builder, &sources, word, weights.tag(&lattice.context, row, index));
            let span = sources.span(word.start, word.end);
            builder.add_token(Span { start: start + span.start, end: start + span.end }, token)
        });
        match added {
            Ok(()) => builder.end_sentence(line, offset, start as usize + text.len()),
            Err(_) => batch.truncate(batch.len()),
        }
        added
    }
}
