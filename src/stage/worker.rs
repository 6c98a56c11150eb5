//! One thread's buffers. Here a batch is matched to the part of a model that suits its kind.

use super::bunsetsu::BunsetsuWorker;
use super::entity_finding::{EntityWorker, entity_model};
use super::faults::{refuse, refuse_any};
use super::japanese_words::JapaneseWords;
use super::passes::{Goal, Parsing};
use super::reranking::RerankWorker;
use super::semantic::{SemanticWorker, Semantics};
use super::stats::Stats;
use super::tagging::TagWorker;
use super::word_passes::{WordWorker, ensure_atoms};
use crate::error::Result;
use crate::model::{Algorithm, BunsetsuParts, Model, ModelChoice, Parser};
use crate::parse::combine::Combination;
use crate::sentence::{AnyBatch, ModelId, Stage, Token};

const NO_PARSER: &str = "the model has no parser; `train-stream --init MODEL` adds one, or leave out -m and KAKARI_MODEL";
const NO_ENTITIES: &str = "entities are bundled only for Japanese and English; make a model with `train-stream --task entities`, and give it with -m";
const NO_JAPANESE_ROWS: &str = "entities are not found in Japanese CoNLL; find them in the text or in its lattice, and add --to conllu there";

/// Whether it is English in a corpus that may have Japanese too, so that what only Japanese has is
/// left out and not refused.
fn is_among_others(batch: &AnyBatch) -> bool {
    matches!(batch, AnyBatch::Words(words) if words.is_foreign || !words.documents.is_empty())
}

/// It holds no model, so any number of workers can share one. The model given to it must suit the batch.
#[derive(Default)]
pub struct Worker {
    bunsetsu: BunsetsuWorker,
    words: WordWorker,
    japanese_words: Option<Box<JapaneseWords>>,
    semantic: SemanticWorker,
    tagging: TagWorker,
    entities: EntityWorker,
    pub reranking: RerankWorker,
    pub stats: Stats,
    counts_links: bool,
}

impl Worker {
    pub fn counting(counts_links: bool) -> Self {
        Self { counts_links, ..Self::default() }
    }

    fn parsing_bunsetsu<'a>(
        &'a mut self,
        model: ModelId,
        parts: &'a BunsetsuParts,
    ) -> Parsing<'a, BunsetsuWorker> {
        self.bunsetsu.featurizer.fold_lookalikes(parts.folds_lookalikes);
        Parsing {
            passes: &mut self.bunsetsu,
            parts,
            model,
            stats: self.counts_links.then_some(&mut self.stats),
        }
    }

    pub fn parse(&mut self, model: &Model, batch: &mut AnyBatch, goal: Goal) -> Result<()> {
        self.annotate(model, batch)?;
        match (&model.parser, batch) {
            (Some(Parser::Bunsetsu(parts)), AnyBatch::Bunsetsu(batch)) => {
                self.parsing_bunsetsu(model.id, parts).reach(goal, batch)
            }
            (Some(Parser::Words(parts)), AnyBatch::Words(batch)) => {
                self.words.lexicographer.sees_phrases = parts.sees_phrases;
                // Atoms that an earlier stage made without this model are of another kind.
                if parts.sees_phrases && batch.model != Some(model.id) {
                    batch.analysis.atoms.clear();
                }
                // `featurize` leaves the tags as they are, since any model may come after it.
                if model.has_bundled_parser && !matches!(goal, Goal::Features { .. }) {
                    ensure_atoms(&mut self.words.lexicographer, batch)?;
                    self.tagging.complete_tags(model, batch)?;
                }
                let stats = self.counts_links.then_some(&mut self.stats);
                Parsing { passes: &mut self.words, parts, model: model.id, stats }
                    .reach(goal, batch)
            }
            (Some(Parser::Bunsetsu(parts)), AnyBatch::Words(batch)) => {
                let tokenizer =
                    model.tokenizer.as_ref().unwrap_or_else(|| ModelChoice::bundled_tokenizer());
                let mut worker = self.japanese_words.take().unwrap_or_default();
                let outcome = worker.reach(goal, batch, tokenizer, |raw, goal| {
                    self.parsing_bunsetsu(model.id, parts).reach(goal, raw)
                });
                self.japanese_words = Some(worker);
                outcome
            }
            (_, batch) => refuse_any(batch, NO_PARSER),
        }
    }

    /// Keeps an earlier stage's short links, and takes the rest from a relative model.
    pub fn combine(
        &mut self,
        model: &Model,
        batch: &mut AnyBatch,
        combination: Combination,
    ) -> Result<()> {
        match (&model.parser, batch) {
            (_, batch) if batch.stage() < Stage::Partial => {
                refuse_any(batch, "--combine needs another parser's links; put sr-parse in front")
            }
            (Some(Parser::Bunsetsu(parts)), AnyBatch::Bunsetsu(batch))
                if parts.algorithm == Algorithm::Relative =>
            {
                self.parsing_bunsetsu(model.id, parts)
                    .run(batch, |passes, parts, batch| passes.combine(parts, batch, combination))
            }
            (_, batch) if batch.is_foreign() => self.parse(model, batch, Goal::Trees),
            (_, batch) => refuse_any(
                batch,
                "--combine needs a model from `train-stream --algorithm relative`; give it with -m",
            ),
        }
    }

    /// Makes each sentence the best tree with case labels.
    pub fn label_cases(
        &mut self,
        model: &Model,
        batch: &mut AnyBatch,
        settings: &Semantics,
    ) -> Result<()> {
        match (&model.parser, batch) {
            (Some(Parser::Bunsetsu(parts)), AnyBatch::Bunsetsu(batch)) => {
                if parts.cases.is_none() {
                    return refuse(
                        batch,
                        "the model knows no cases; train it on a corpus that has <rel> tags or case labels",
                    );
                }
                let goal = if settings.keeps_links { Goal::TreesKeepingLinks } else { Goal::Trees };
                let parsed = self.parsing_bunsetsu(model.id, parts).reach(goal, batch);
                self.semantic.label(parts, settings, batch, &mut self.stats).and(parsed)
            }
            (Some(_), batch) if is_among_others(batch) => self.parse(model, batch, Goal::Trees),
            (Some(_), batch) => refuse_any(
                batch,
                "sem-parse labels Japanese bunsetsu; comp-parse labels CoNLL words",
            ),
            (None, batch) => refuse_any(batch, NO_PARSER),
        }
    }

    /// Gives words that were found in running text whatever the model has of tags, lemmas and FEATS.
    pub fn annotate(&mut self, model: &Model, any: &mut AnyBatch) -> Result<()> {
        let AnyBatch::Words(batch) = any else { return Ok(()) };
        let is_untagged = batch.stage == Stage::Read
            && batch.tokens.first().is_some_and(|word| match model.is_of_japanese_words() {
                true => word.upos.of(batch.values()) == "_",
                false => !batch.layout.has_lines() && word.tags().of(batch.values()) == "_\t_",
            });
        if is_untagged && model.tagger.is_some() {
            self.tagging.tag(model, batch, None)?;
            if model.morphology.is_some() {
                self.tagging.inflect(model, batch)?;
            }
        }
        Ok(())
    }

    /// Finds named entities with the model that suits the batch. Words of running text must have been tagged.
    pub fn find_entities(&mut self, models: &ModelChoice, batch: &mut AnyBatch) -> Result<()> {
        match (entity_model(models, batch), batch.tag_set().is_japanese()) {
            (Some(model), _) => self.entities.find(&model, batch),
            (None, true) => refuse_any(batch, NO_JAPANESE_ROWS),
            (None, false) if is_among_others(batch) => Ok(()),
            (None, false) => refuse_any(batch, NO_ENTITIES),
        }
    }

    /// Gives tagged words their lemmas and FEATS.
    pub fn inflect(&mut self, model: &Model, batch: &mut AnyBatch) -> Result<()> {
        match batch {
            AnyBatch::Words(words) if model.is_of_japanese_words() && !words.layout.has_lines() => {
                Ok(())
            }
            AnyBatch::Words(batch) => self.tagging.inflect(model, batch),
            batch => refuse_any(batch, "--morphology is for words in CoNLL-U or in plain text"),
        }
    }

    /// Gives each token its best tag. With `nbest`, also lists that many sequences.
    pub fn tag(&mut self, model: &Model, batch: &mut AnyBatch, nbest: Option<usize>) -> Result<()> {
        match batch {
            AnyBatch::Bunsetsu(batch) => refuse(
                batch,
                "seq-tag does not tag Japanese, which has its tags from its tokeniser already",
            ),
            AnyBatch::Words(batch) => self.tagging.tag(model, batch, nbest),
            AnyBatch::Tags(batch) => self.tagging.tag(model, batch, nbest),
        }
    }
}
