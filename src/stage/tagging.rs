//! `seq-tag` as it acts on a batch.

use super::faults::{keep_listable, refuse};
use crate::error::Result;
use crate::feature::{LexicalAtoms, Spellings, hash};
use crate::format::{restore_tokens, retag, set_morphology};
use crate::model::{Model, Units};
use crate::sentence::{Batch, Lists, ModelId, Span, Taggable, Token, Words, label_number};
use crate::tag::morphology::Analyser;
use crate::tag::{Decoder, read_spellings};

/// Whatever chooses tags, with its scratch space.
pub trait TagChooser<K: Taggable> {
    /// Appends the number of each token's best tag, and lists so many sequences for each sentence.
    /// Gives the names of those numbers. The model has such a tagger, and the batch its tokens.
    fn choose<'a>(
        &'a mut self,
        model: &'a Model,
        batch: &mut Batch<K>,
        best: &mut Vec<u32>,
        lists: Option<(usize, &mut Lists<u32>)>,
    ) -> Result<&'a [String]>;
}

/// The linear tagger.
#[derive(Default)]
pub struct LinearTags {
    decoder: Option<(ModelId, Decoder)>,
    words: Spellings,
}

impl<K: Taggable> TagChooser<K> for LinearTags {
    fn choose<'a>(
        &'a mut self,
        model: &'a Model,
        batch: &mut Batch<K>,
        best: &mut Vec<u32>,
        mut lists: Option<(usize, &mut Lists<u32>)>,
    ) -> Result<&'a [String]> {
        let Some(tagger) = &model.tagger else { return Ok(&[]) };
        self.decoder.take_if(|(id, _)| *id != model.id);
        let (_, decoder) = self.decoder.get_or_insert_with(|| (model.id, Decoder::new(tagger)));
        self.words.sees_xpos = model.manifest.has_japanese_words();
        let (classes, clusters) = (model.word_classes.as_ref(), tagger.clusters.as_ref());
        let mut sequence = Vec::new();
        for sentence in batch.sentences() {
            read_spellings(&mut self.words, &sentence, classes, clusters);
            let found = decoder.decode(tagger, &self.words, lists.as_ref().map_or(1, |own| own.0));
            decoder.sequence(0, best);
            let Some((_, lists)) = &mut lists else { continue };
            for rank in 0..found {
                let score = decoder.sequence(rank, &mut sequence);
                lists.push(sentence.index, score, sequence.drain(..));
            }
        }
        Ok(&decoder.scheme.names)
    }
}

#[derive(Default)]
pub struct TagWorker {
    analyser: Option<(ModelId, Analyser)>,
    best: Vec<u32>,
    text: String,
}

impl LinearTags {
    /// Makes the atoms of words that have one of UPOS and XPOS, or have a tag of another tag set for
    /// one, as if they had both. The tagger chooses among the pairs that agree with the known one.
    pub fn complete_tags(&mut self, model: &Model, batch: &mut Batch<Words>) -> Result<()> {
        let Some(tagger) = model.tagger.as_ref().filter(|_| !LexicalAtoms::are_fully_tagged(batch))
        else {
            return Ok(());
        };
        restore_tokens(batch)?;
        let pairs = Vec::from_iter(tagger.tags.iter().filter_map(|tag| tag.split_once('\t')));
        let hashes = Vec::from_iter(pairs.iter().map(|pair| (hash(pair.0), hash(pair.1))));
        let is_known = |word: &LexicalAtoms| {
            (
                hashes.iter().any(|pair| pair.0 == word.upos),
                hashes.iter().any(|pair| pair.1 == word.xpos),
            )
        };
        let mut best = Vec::new();
        self.choose(model, batch, &mut best, None)?;
        let words: &mut [LexicalAtoms] = bytemuck::cast_slice_mut(&mut batch.analysis.atoms);
        for (word, best) in words.iter_mut().zip(best) {
            let mut choices = hashes.get(best as usize).into_iter().chain(&hashes);
            let pair = match is_known(word) {
                _ if word.is_fully_tagged() => None,
                (true, false) => choices.find(|pair| pair.0 == word.upos),
                (false, true) => choices.find(|pair| pair.1 == word.xpos),
                (false, false) if word.has_tag() => {
                    choices.clone().find(|pair| pair.1 == word.upos).or(choices.next())
                }
                _ => None,
            };
            (word.upos, word.xpos) = pair.copied().unwrap_or((word.upos, word.xpos));
        }
        Ok(())
    }
}

impl TagWorker {
    /// Gives tagged words their lemmas and FEATS.
    pub fn inflect(&mut self, model: &Model, batch: &mut Batch<Words>) -> Result<()> {
        let Some(morphology) = &model.morphology else {
            return refuse(
                batch,
                "the model has no lemmas or FEATS; `train-stream --task morphology --init MODEL` adds them",
            );
        };
        restore_tokens(batch)?;
        self.analyser.take_if(|(id, _)| *id != model.id);
        let (_, analyser) =
            self.analyser.get_or_insert_with(|| (model.id, Analyser::new(morphology)));
        let (mut values, mut fields) = (String::new(), Vec::with_capacity(batch.tokens.len()));
        for sentence in batch.sentences() {
            let words = sentence
                .tokens()
                .iter()
                .map(|word| (sentence.value(word.form), sentence.value(word.tags())));
            analyser.analyse((morphology, model.word_classes.as_ref()), words, |lemma, feats| {
                fields.push([lemma, feats].map(|value| {
                    values.push_str(value);
                    Span::new(values.len() - value.len(), values.len())
                }));
            });
        }
        set_morphology(batch, &values, &fields, &mut self.text);
        Ok(())
    }

    pub fn tag<K: Taggable>(
        &mut self,
        (chooser, model): (&mut impl TagChooser<K>, &Model),
        batch: &mut Batch<K>,
        nbest: Option<usize>,
    ) -> Result<()> {
        if model.tagging_task() != Some(K::TASK) {
            let cause = match batch.tag_set.is_japanese() && model.manifest.units == Units::Bunsetsu
            {
                true => {
                    "these words are Japanese, which is parsed without seq-tag; leave it out, or give it a tagger of your own with -m"
                }
                false => {
                    "the model has no tagger, and the built-in one gives other tags than it knows; `train-stream --task pos --init MODEL` adds one"
                }
            };
            return refuse(batch, cause);
        }
        let outcome = keep_listable(batch, nbest.unwrap_or(1));
        restore_tokens(batch)?;
        let mut lists = std::mem::take(batch.analysis.tag_lists_mut());
        lists.clear();
        self.best.clear();
        let listed = nbest.map(|count| (count, &mut lists.sequences));
        let names = chooser.choose(model, batch, &mut self.best, listed)?;
        if nbest.is_some() {
            names.clone_into(&mut lists.names);
            for token in &batch.tokens {
                lists.gold.push(label_number(&mut lists.names, token.tags().of(batch.values())));
            }
        }
        *batch.analysis.tag_lists_mut() = lists;
        retag(batch, &self.best, names, &mut self.text);
        outcome
    }
}
