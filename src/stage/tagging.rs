//! `seq-tag` as it acts on a batch.

use super::faults::{keep_listable, refuse};
use crate::error::Result;
use crate::feature::Spellings;
use crate::format::{restore_tokens, retag};
use crate::model::Model;
use crate::sentence::{Batch, ModelId, Taggable, Token, label_number};
use crate::tag::Decoder;

#[derive(Default)]
pub struct TagWorker {
    decoder: Option<(ModelId, Decoder)>,
    words: Spellings,
    best: Vec<u32>,
    text: String,
}

impl TagWorker {
    pub fn tag<K: Taggable>(
        &mut self,
        model: &Model,
        batch: &mut Batch<K>,
        nbest: Option<usize>,
    ) -> Result<()> {
        let Some(tagger) = model.tagger.as_ref().filter(|tagger| tagger.task == K::TASK) else {
            return refuse(
                batch,
                "the model has no tagger; `train-stream --task pos --init MODEL` adds one",
            );
        };
        let outcome = keep_listable(batch, nbest.unwrap_or(1));
        restore_tokens(batch)?;
        self.decoder.take_if(|(id, _)| *id != model.id);
        let (_, decoder) = self.decoder.get_or_insert_with(|| (model.id, Decoder::new(tagger)));
        let mut lists = std::mem::take(batch.analysis.tag_lists_mut());
        lists.clear();
        self.best.clear();
        let mut sequence = Vec::new();
        for (index, sentence) in batch.sentences().enumerate() {
            self.words.read(&sentence);
            let found = decoder.decode(tagger, &self.words, nbest.unwrap_or(1));
            decoder.sequence(0, &mut self.best);
            for rank in (0..found).filter(|_| nbest.is_some()) {
                sequence.clear();
                let score = decoder.sequence(rank, &mut sequence);
                lists.sequences.push(index, score, sequence.iter().copied());
            }
        }
        if nbest.is_some() {
            lists.names.clone_from(&decoder.scheme.names);
            for token in &batch.tokens {
                lists.gold.push(label_number(&mut lists.names, token.tags().of(batch.values())));
            }
        }
        *batch.analysis.tag_lists_mut() = lists;
        retag(batch, &self.best, &decoder.scheme.names, &mut self.text);
        outcome
    }
}
