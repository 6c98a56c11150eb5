//! `--entities` as it acts on a batch.

use crate::classifier::WordSet;
use crate::cpu::prefetch::warm;
use crate::error::Result;
use crate::feature::{DescribedToken, Names, Spellings, WordMaker};
use crate::format::{entities_of, restore_any_tokens};
use crate::model::Model;
use crate::sentence::{AnyBatch, AnySentence, Chunk, Entities, each_kind};
use crate::tag::entity_decoder::EntityFinder;
use crate::tag::read_spellings;

/// Makes the atoms of a sentence of any kind.
#[derive(Default)]
pub struct NameReader {
    maker: WordMaker,
    words: Vec<DescribedToken>,
    spellings: Spellings,
    names: Names,
}

impl NameReader {
    /// The sentence's batch needs its tokens.
    pub fn read(&mut self, sentence: &AnySentence<'_>, classes: Option<&WordSet>) -> &Names {
        match sentence {
            AnySentence::Bunsetsu(sentence) => {
                self.maker.fill(sentence, &mut self.words);
                let surfaces = sentence.tokens().iter().map(|token| sentence.value(token.surface));
                self.names.read_japanese(&self.words, surfaces);
            }
            AnySentence::Words(sentence) => {
                read_spellings(&mut self.spellings, sentence, classes);
                self.names.read_words(sentence, &self.spellings);
            }
            AnySentence::Tags(sentence) => {
                read_spellings(&mut self.spellings, sentence, classes);
                self.names.read_words(sentence, &self.spellings);
            }
        }
        &self.names
    }
}

#[derive(Default)]
pub struct EntityWorker {
    reader: NameReader,
    finder: EntityFinder,
}

fn first_token(sentence: &AnySentence<'_>) -> usize {
    each_kind!(AnySentence, sentence, sentence => sentence.token_range().start)
}

impl EntityWorker {
    pub fn find(&mut self, model: &Model, batch: &mut AnyBatch) -> Result<()> {
        let Some(tagger) = &model.entities else { return Ok(()) };
        restore_any_tokens(batch)?;
        warm(tagger.weights.weights(), batch.len());
        let mut found = Entities::default();
        for sentence in batch.sentences() {
            let names = self.reader.read(&sentence, tagger.classes.as_ref());
            for (words, kind) in self.finder.find(tagger, names) {
                found.push(
                    first_token(&sentence),
                    Chunk { words: words.clone(), kind: &tagger.kinds[*kind] },
                );
            }
        }
        each_kind!(AnyBatch, batch, batch => batch.entities = Some(found));
        Ok(())
    }
}

/// Makes the entities that a batch's lines came with its own, so that any format can write them.
pub fn adopt_given_entities(batch: &mut AnyBatch) -> Result<()> {
    restore_any_tokens(batch)?;
    let mut given = Entities::default();
    for sentence in batch.sentences() {
        entities_of(&sentence)
            .into_iter()
            .for_each(|entity| given.push(first_token(&sentence), entity));
    }
    each_kind!(AnyBatch, batch, batch => batch.entities = Some(given));
    Ok(())
}
