//! `seq-tag` as it acts on a batch.

use super::{keep_listable, refuse};
use crate::error::Result;
use crate::feature::Spellings;
use crate::format::{restore_fields, retag, tag_span};
use crate::model::Model;
use crate::sentence::{Batch, Link, ModelId, Task, label_number};
use crate::tag::Decoder;

#[derive(Default)]
pub struct TagWorker {
    decoder: Option<(ModelId, Decoder)>,
    words: Spellings,
    best: Vec<u32>,
    text: String,
}

impl TagWorker {
    /// Writes each word's best tag into the text. With `nbest`, also lists that many sequences.
    pub fn tag(&mut self, model: &Model, batch: &mut Batch, nbest: Option<usize>) -> Result<()> {
        let Some(task) = Task::of_tagging(batch.source) else {
            return refuse(
                batch,
                "seq-tag does not tag Japanese, which has its tags from MeCab already",
            );
        };
        let Some(tagger) = model.tagger.as_ref().filter(|tagger| tagger.task == task) else {
            return refuse(
                batch,
                "the model has no tagger; `train-stream --task pos --init MODEL` adds one",
            );
        };
        let outcome = keep_listable(batch, nbest.unwrap_or(1));
        restore_fields(batch)?;
        self.decoder.take_if(|(id, _)| *id != model.id);
        let (_, decoder) = self.decoder.get_or_insert_with(|| (model.id, Decoder::new(tagger)));
        let mut lists = std::mem::take(&mut batch.lists);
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
                lists.push(index, score, sequence.iter().map(|&tag| Link::tag(tag)));
            }
        }
        if nbest.is_some() {
            lists.task = Some(task);
            batch.labels.clone_from(&decoder.scheme.names);
            for fields in &batch.fields {
                lists.gold_tags.push(label_number(
                    &mut batch.labels,
                    tag_span(batch.source, fields).of(&batch.text),
                ));
            }
        }
        batch.lists = lists;
        retag(batch, |token| &decoder.scheme.names[self.best[token] as usize], &mut self.text);
        outcome
    }
}
