//! Finds out as much about a batch as a request needs, and keeps whatever the batch came with.

use super::featurize::{Featurizer, adopt_gold_cases};
use super::passes::Goal;
use super::semantic::Semantics;
use super::worker::Worker;
use crate::error::Result;
use crate::format::{entities_of, given_links, restore_any_tokens};
use crate::model::ModelChoice;
use crate::parse::optimum::Search;
use crate::query::Needs;
use crate::sentence::{AnyBatch, AnySentence, Batch, Bunsetsu, Head, Sentence, Stage, each_kind};

#[derive(Default)]
pub struct SearchWorker {
    worker: Worker,
    featurizer: Featurizer,
}

fn has_tree(sentence: AnySentence<'_>) -> bool {
    match sentence {
        _ if sentence.is_empty() => true,
        AnySentence::Bunsetsu(own) => {
            let links = if own.links().is_empty() { own.gold_links() } else { own.links() };
            links.len() == 1 || links.iter().any(|link| link.head().is_some())
        }
        AnySentence::Words(own) if !own.links().is_empty() => {
            own.links().iter().any(|link| !link.is_open())
        }
        AnySentence::Words(own) => given_links(&own).iter().any(|link| link.head != Head::Unknown),
        AnySentence::Tags(_) => false,
    }
}

/// Whether anyone has looked for its cases, though perhaps without finding one.
fn has_cases(sentence: &Sentence<'_, Bunsetsu>) -> bool {
    sentence.links().len() <= 1
        || sentence.links().iter().any(|link| link.case().is_some() || link.proof().is_some())
        || (sentence.batch.layout.has_basic_phrases && sentence.text().contains("<rel "))
}

impl SearchWorker {
    /// After an error, nothing in the batch is of use.
    pub fn prepare(
        &mut self,
        models: &ModelChoice,
        batch: &mut AnyBatch,
        needs: Needs,
    ) -> Result<()> {
        restore_any_tokens(batch)?;
        let is_given = batch.stage() == Stage::Read
            && batch.layout().has_lines()
            && batch.sentences().all(has_tree);
        if is_given {
            if let AnyBatch::Bunsetsu(_) = batch {
                self.featurizer.adopt_gold_if_unparsed(batch)?;
                adopt_gold_cases(batch);
            }
        } else if batch.stage() < Stage::Complete {
            self.parse(models, batch, needs)?;
        }
        if let (true, AnyBatch::Bunsetsu(own)) = (needs.cases, &*batch)
            && !own.sentences().all(|sentence| has_cases(&sentence))
        {
            self.add_cases(models, batch)?;
        }
        let has_entities = || {
            each_kind!(AnyBatch, &*batch, own => own.entities.is_some())
                || batch.sentences().any(|own| !entities_of(&own).is_empty())
        };
        let can_find =
            || !batch.layout().has_lines() || super::entity_model(models, batch).is_some();
        if needs.entities && !has_entities() && can_find() {
            self.worker.find_entities(models, batch)?;
        }
        Ok(())
    }

    fn parse(&mut self, models: &ModelChoice, batch: &mut AnyBatch, needs: Needs) -> Result<()> {
        let model = models.for_batch(batch)?;
        let keeps_links = batch.stage() == Stage::Read
            && batch.sentences().any(|own| !own.is_empty() && has_tree(own));
        match batch {
            AnyBatch::Bunsetsu(_) if needs.cases && !keeps_links => self.worker.label_cases(
                &model,
                batch,
                &Semantics { search: Search::USUAL, rules: None, keeps_links },
            )?,
            _ if keeps_links => self.worker.parse(&model, batch, Goal::TreesKeepingLinks)?,
            _ if needs.links => self.worker.parse(&model, batch, Goal::Trees)?,
            AnyBatch::Bunsetsu(_) => {
                self.worker.parse(&model, batch, Goal::Features { rechunk: false })?
            }
            _ if batch.layout().has_lines() => self.worker.parse(&model, batch, Goal::Trees)?,
            _ => self.worker.annotate(&model, batch)?,
        }
        restore_any_tokens(batch)
    }

    /// Labels the links of the sentences that have no cases, and changes no head.
    fn add_cases(&mut self, models: &ModelChoice, any: &mut AnyBatch) -> Result<()> {
        let (model, AnyBatch::Bunsetsu(batch)) = (models.for_batch(any)?, any) else {
            return Ok(());
        };
        let mut copy = Batch { stage: Stage::Read, ..batch.clone() };
        copy.analysis.gold = copy.analysis.trees.clone();
        let mut copy = AnyBatch::Bunsetsu(copy);
        self.worker.label_cases(
            &model,
            &mut copy,
            &Semantics { search: Search::USUAL, rules: None, keeps_links: true },
        )?;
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
