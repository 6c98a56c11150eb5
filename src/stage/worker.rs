//! One thread's buffers, with which it carries out a plan.

use std::sync::Once;

use super::argument_finding::ArgumentWorker;
use super::bunsetsu::BunsetsuWorker;
use super::entity_finding::EntityWorker;
use super::faults::refuse_any;
use super::featurize::adopt_gold_cases;
use super::given::{has_cases, lacks_cases};
use super::japanese_words::JapaneseWords;
use super::mismatch::{mismatch, warn_of_other_model};
use super::network_passes::NetworkWorker;
use super::passes::{NOT_RELATIVE, Passes};
use super::plan::{Pass, Plan, Step, passes};
use super::reranking::RerankWorker;
use super::semantic::{SemanticWorker, Semantics};
use super::stats::Stats;
use super::tagging::{LinearTags, TagWorker};
use super::wants::{Given, Goal, Tagging, Wants};
use super::word_passes::{WordWorker, ensure_atoms};
use crate::error::{Error, Place, Result};
use crate::format::restore_any_tokens;
use crate::message::warn_once;
use crate::model::{Model, ModelChoice, Network, Parser};
use crate::sentence::{AnyBatch, Batch, ModelId, Stage, each_kind};

const NO_JAPANESE_TAGS: &str =
    "seq-tag does not tag Japanese, which has its tags from its tokeniser already";

/// It holds no model, so any number of workers can share one.
#[derive(Default)]
pub struct Worker {
    bunsetsu: BunsetsuWorker,
    words: WordWorker,
    network: Option<Box<NetworkWorker>>,
    japanese_words: JapaneseWords,
    semantic: SemanticWorker,
    arguments: ArgumentWorker,
    tags: LinearTags,
    tagging: TagWorker,
    entities: EntityWorker,
    reranking: RerankWorker,
    pub stats: Stats,
    counts_links: bool,
    /// What a step has to say in place of the batch.
    pub report: Option<String>,
    /// The first input that its model was not made for, until someone takes it.
    pub warning: Option<(Place, String)>,
    has_warned: bool,
}

fn worker_for<'a>(
    slot: &'a mut Option<Box<NetworkWorker>>,
    model: ModelId,
    network: &Network,
) -> &'a mut NetworkWorker {
    slot.take_if(|worker| worker.model != model);
    slot.get_or_insert_with(|| NetworkWorker::new(model, network).into())
}

impl Worker {
    pub fn counting(counts_links: bool) -> Self {
        Self { counts_links, ..Self::default() }
    }

    /// Makes the plan for a batch, and runs it. After an error, the batch holds the finished
    /// sentences before the bad one.
    pub fn run(&mut self, models: &ModelChoice, wants: &Wants, batch: &mut AnyBatch) -> Result<()> {
        let is_searched = wants.given == Given::Searched;
        if batch.stage() == Stage::Read || is_searched || wants.tagging != Tagging::OnlyText {
            restore_any_tokens(batch)?;
        }
        let plan = Plan::new(models, wants, batch).inspect_err(|_| batch.truncate(0))?;
        if let Some(model) = plan.model.as_ref().filter(|_| wants.warns) {
            if wants.shares_model() && !wants.is_lenient {
                warn_of_other_model(model, batch);
            }
            self.note_mismatch(model, batch, plan.only_tags);
        }
        let mut outcome = Ok(());
        for step in &plan.steps {
            // A later step's error is of an earlier sentence.
            outcome = self.step(models, plan.model.as_deref(), step, batch).and(outcome);
            if matches!(outcome, Err(Error::Refusal { .. })) {
                break;
            }
        }
        if let Some(model) = plan.model.filter(|_| models.own().is_some() && wants.shares_model()) {
            each_kind!(AnyBatch, &mut *batch, batch => batch.model = Some(model.id));
        }
        self.stats.sentences += batch.len() as u64;
        outcome
    }

    fn note_mismatch(&mut self, model: &Model, batch: &AnyBatch, only_tags: bool) {
        let is_new = batch.stage() == Stage::Read && !self.has_warned;
        if let Some(first) = batch.first_with_tokens().filter(|_| is_new) {
            self.warning = mismatch(model, batch, only_tags).map(|cause| (first.place(), cause));
            self.has_warned = self.warning.is_some();
        }
    }

    /// Prints the warning, unless some worker has printed one.
    pub fn warn(&mut self) {
        static SAID: Once = Once::new();
        self.warning.take().inspect(|(place, cause)| warn_once(&SAID, place, cause));
    }

    fn step(
        &mut self,
        models: &ModelChoice,
        model: Option<&Model>,
        step: &Step,
        batch: &mut AnyBatch,
    ) -> Result<()> {
        let model = || model.expect("a plan has the model that its steps need");
        if matches!(
            step,
            Step::Tag { .. } | Step::Parse(_) | Step::ParseAsText(_) | Step::Rerank(_)
        ) {
            batch.set_arguments(None);
        }
        match (step, batch) {
            (Step::Refuse(cause), batch) => refuse_any(batch, cause),
            (Step::Adopt { with_cases }, batch) => {
                self.bunsetsu.featurizer.adopt_gold_if_unparsed(batch)?;
                with_cases.then(|| adopt_gold_cases(batch));
                Ok(())
            }
            (Step::Tag { nbest }, AnyBatch::Words(own)) => match model().network() {
                Some(network) if model().tagger.is_none() => {
                    let chooser = worker_for(&mut self.network, model().id, network);
                    self.tagging.tag((chooser, model()), own, *nbest)
                }
                _ => self.tagging.tag((&mut self.tags, model()), own, *nbest),
            },
            (Step::Tag { nbest }, AnyBatch::Tags(own)) => {
                self.tagging.tag((&mut self.tags, model()), own, *nbest)
            }
            (Step::Tag { .. }, batch) => refuse_any(batch, NO_JAPANESE_TAGS),
            (Step::Inflect, AnyBatch::Words(batch)) => self.tagging.inflect(model(), batch),
            (Step::Inflect, batch) => {
                refuse_any(batch, "--morphology is for words in CoNLL-U or in plain text")
            }
            (Step::Atoms { completes_tags }, batch) => {
                let AnyBatch::Words(batch) = batch else { return Ok(()) };
                self.words.lexicographer.sees_phrases = false;
                ensure_atoms(&mut self.words.lexicographer, batch)?;
                if *completes_tags { self.tags.complete_tags(model(), batch) } else { Ok(()) }
            }
            (Step::Parse(pass), batch) => self.pass(model(), *pass, batch),
            (Step::ParseAsText(goal), batch) => self.parse_as_text(models, model(), *goal, batch),
            (Step::Cases(settings), batch) => self.label_cases(model(), batch, settings),
            (Step::MissingCases, batch) => self.add_cases(models, batch),
            (Step::Arguments(model, heeded), batch) => {
                let finder = model.as_ref().and_then(|own| own.arguments.as_ref());
                self.arguments.find((finder, &mut self.bunsetsu.featurizer), heeded, batch)
            }
            (Step::Rerank(settings), batch) => {
                self.report = self.reranking.rerank(model(), batch, *settings)?.explanation;
                Ok(())
            }
            (Step::Entities(model), batch) => self.entities.find(model, batch),
        }
    }

    fn pass(&mut self, model: &Model, pass: Pass, batch: &mut AnyBatch) -> Result<()> {
        let stats = self.counts_links.then_some(&mut self.stats);
        match (&model.parser, batch) {
            (Some(Parser::Bunsetsu(parts)), AnyBatch::Bunsetsu(batch)) => {
                self.bunsetsu.featurizer.fold_lookalikes(parts.folds_lookalikes);
                self.bunsetsu.run((model, parts), pass, batch, stats)
            }
            (Some(Parser::Words(parts)), AnyBatch::Words(batch)) => {
                self.words.lexicographer.sees_phrases = parts.sees_phrases;
                // Atoms that an earlier stage made without this model are of another kind.
                let is_first = matches!(pass, Pass::Features { .. });
                if is_first && parts.sees_phrases && batch.model != Some(model.id) {
                    batch.analysis.atoms.clear();
                }
                self.words.run((model, parts), pass, batch, stats)
            }
            (Some(Parser::Network(network)), AnyBatch::Words(batch)) => worker_for(
                &mut self.network,
                model.id,
                network,
            )
            .run((model, network), pass, batch, stats),
            (_, batch) => refuse_any(batch, NOT_RELATIVE),
        }
    }

    fn parse_as_text(
        &mut self,
        models: &ModelChoice,
        model: &Model,
        goal: Goal,
        batch: &mut AnyBatch,
    ) -> Result<()> {
        let (Some(Parser::Bunsetsu(parts)), AnyBatch::Words(batch)) = (&model.parser, batch) else {
            return Ok(());
        };
        self.bunsetsu.featurizer.fold_lookalikes(parts.folds_lookalikes);
        self.japanese_words.reach(goal, batch, models.tokenizer(), |raw, goal| {
            passes(goal, Stage::Read).into_iter().try_for_each(|pass| {
                let stats = self.counts_links.then_some(&mut self.stats);
                self.bunsetsu.run((model, parts), pass, raw, stats)
            })
        })
    }

    fn label_cases(&mut self, model: &Model, any: &mut AnyBatch, how: &Semantics) -> Result<()> {
        match (&model.parser, any) {
            (Some(Parser::Bunsetsu(parts)), AnyBatch::Bunsetsu(batch)) => {
                self.semantic.label(parts, how, batch, &mut self.stats)
            }
            _ => Ok(()),
        }
    }

    fn add_cases(&mut self, models: &ModelChoice, any: &mut AnyBatch) -> Result<()> {
        let (true, AnyBatch::Bunsetsu(batch)) = (lacks_cases(any), any) else { return Ok(()) };
        let mut copy = Batch { stage: Stage::Read, ..batch.clone() };
        copy.analysis.gold = copy.analysis.trees.clone();
        let mut copy = AnyBatch::Bunsetsu(copy);
        let cases = Some(Semantics { keeps_links: true, ..Semantics::USUAL });
        self.run(models, &Wants { cases, ..Wants::of(Goal::TreesKeepingLinks) }, &mut copy)?;
        let AnyBatch::Bunsetsu(labelled) = copy else { return Ok(()) };
        for index in 0..batch.len() {
            let (sentence, links) = (batch.sentence(index), labelled.sentence(index).links());
            if !has_cases(&sentence) {
                let own = sentence.unit_range();
                for (link, labelled) in batch.analysis.trees.links[own].iter_mut().zip(links) {
                    *link =
                        link.with_case(labelled.case().filter(|_| labelled.head() == link.head()));
                }
            }
        }
        Ok(())
    }
}
