//! The order of the steps. The commands and both libraries run a plan, and none orders steps itself.

use std::sync::Arc;

use super::argument_finding::Heeded;
use super::given::{has_entities, has_tree, lacks_cases};
use super::reranking::Reranking;
use super::semantic::Semantics;
use super::wants::{Given, Goal, Tagging, Wants};
use crate::error::Result;
use crate::model::{Model, ModelChoice, Parser};
use crate::parse::combine::Combination;
use crate::sentence::{AnyBatch, Stage, Token};

const NO_PARSER: &str = "the model has no parser; `train-stream --init MODEL` adds one, or leave out -m and KAKARI_MODEL";
const NO_CASES: &str =
    "the model knows no cases; train it on a corpus that has <rel> tags or case labels";
const NO_ENTITIES: &str = "entities are built in only for Japanese and English; make a model with `train-stream --task entities`, and give it with -m";
const NO_JAPANESE_ROWS: &str = "entities are not found in Japanese CoNLL; find them in the text or in its lattice, and add --to conllu there";
const NO_LINKS: &str = "--combine needs another parser's links; put sr-parse in front";

/// One pass of a parser over a batch.
#[derive(Clone, Copy)]
pub enum Pass {
    Features {
        rechunk: bool,
    },
    First {
        beam: Option<u16>,
    },
    Second,
    SecondWithProbabilities,
    BothKeepingLinks,
    /// Stops at a sentence that is too long for such a list.
    Listable(usize),
    List(usize),
    Combine(Combination),
}

pub enum Step {
    Adopt {
        with_cases: bool,
    },
    Tag {
        nbest: Option<usize>,
    },
    Inflect,
    /// Gives words the atoms of a linear parser, and may make up in those for the tags that they lack.
    Atoms {
        completes_tags: bool,
    },
    Parse(Pass),
    /// Japanese rows are parsed as their text would be.
    ParseAsText(Goal),
    Cases(Semantics),
    /// Labels the links of the sentences that have no cases, and changes no head.
    MissingCases,
    /// Has the model for bunsetsu.
    Arguments(Option<Arc<Model>>, Heeded),
    Rerank(Reranking),
    Entities(Arc<Model>),
    Refuse(&'static str),
}

#[derive(Default)]
pub struct Plan {
    /// Absent if no step but that for entities needs one.
    pub model: Option<Arc<Model>>,
    pub steps: Vec<Step>,
    /// Whether the model only tags.
    pub only_tags: bool,
}

/// `links` is the stage that the same model has brought them to.
pub fn passes(goal: Goal, links: Stage) -> Vec<Pass> {
    let features = Pass::Features { rechunk: false };
    // The second pass is trained on what its own model's first pass leaves open.
    let first =
        |is_done| if is_done { vec![] } else { passes(Goal::SureLinks { beam: None }, links) };
    match goal {
        Goal::Features { rechunk } => vec![Pass::Features { rechunk }],
        Goal::SureLinks { beam } => vec![features, Pass::First { beam }],
        Goal::Trees => [first(links >= Stage::Partial), vec![Pass::Second]].concat(),
        Goal::Probabilities => {
            [first(links == Stage::Partial), vec![Pass::SecondWithProbabilities]].concat()
        }
        Goal::TreesKeepingLinks => vec![features, Pass::BothKeepingLinks],
        Goal::Lists(count) => {
            [vec![Pass::Listable(count)], passes(Goal::Trees, links), vec![Pass::List(count)]]
                .concat()
        }
        Goal::Combined(combination) => vec![Pass::Combine(combination)],
    }
}

/// Whether it is English in a corpus that may have Japanese too, so that what only Japanese has is
/// left out and not refused.
fn is_among_others(batch: &AnyBatch) -> bool {
    matches!(batch, AnyBatch::Words(words) if words.is_foreign || !words.documents.is_empty())
}

/// How far a search must take a batch that lacks some of its trees.
fn goal_of_search(wants: &Wants, batch: &AnyBatch) -> Option<Goal> {
    let is_bunsetsu = matches!(batch, AnyBatch::Bunsetsu(_));
    let has_some = || batch.sentences().any(|own| !own.is_empty() && has_tree(own));
    match wants.links {
        _ if batch.stage() == Stage::Read && has_some() => Some(Goal::TreesKeepingLinks),
        None if is_bunsetsu && wants.cases.is_none() => Some(Goal::Features { rechunk: false }),
        None if !is_bunsetsu && !batch.layout().has_lines() => None,
        _ => Some(Goal::Trees),
    }
}

impl Plan {
    /// The batch is not empty. It needs its tokens if no stage has been at it.
    pub fn new(models: &ModelChoice, wants: &Wants, batch: &AnyBatch) -> Result<Self> {
        if wants.arguments && wants.cases.is_none() && models.has_only_labels() {
            let cases =
                Some(Semantics::USUAL).filter(|_| !matches!(wants.links, Some(Goal::Lists(_))));
            if cases.is_some() {
                return Self::new(models, &Wants { cases, ..wants.clone() }, batch);
            }
        }
        let (mut plan, has_lines) = (Self::default(), batch.layout().has_lines());
        if wants.given == Given::Searched {
            plan.add_search(models, wants, batch)?;
        } else if wants.links.is_some() || wants.reranking.is_some() {
            let model = models.for_batch(batch)?;
            match wants.links {
                Some(goal) => plan.add_parse(&model, wants, goal, batch),
                None => plan.steps.extend(wants.reranking.map(Step::Rerank)),
            }
            plan.model = Some(model);
        } else if wants.tagging != Tagging::OnlyText || !has_lines && !batch.layout().is_japanese()
        {
            let model = models.for_tagging(batch)?;
            plan.add_tagging(&model, wants.tagging, batch);
            (plan.model, plan.only_tags) = (Some(model), true);
        } else if has_lines && wants.given == Given::Adopted {
            plan.steps.push(Step::Adopt { with_cases: false });
        }
        if wants.arguments {
            plan.add_arguments(models, wants, batch);
        }
        let is_searched = wants.given == Given::Searched;
        if wants.entities && !(is_searched && has_entities(batch)) {
            plan.steps.extend(match models.for_entities(batch) {
                Some(model) => Some(Step::Entities(model.clone())),
                None if wants.is_lenient || is_searched && has_lines => None,
                None if batch.tag_set().is_japanese() => Some(Step::Refuse(NO_JAPANESE_ROWS)),
                None => (!is_among_others(batch)).then_some(Step::Refuse(NO_ENTITIES)),
            });
        }
        Ok(plan)
    }

    fn add_arguments(&mut self, models: &ModelChoice, wants: &Wants, batch: &AnyBatch) {
        let is_bunsetsu = matches!(batch, AnyBatch::Bunsetsu(_));
        let rules = wants.cases.as_ref().and_then(|own| own.rules.clone());
        let keeps_links = matches!(wants.links, Some(Goal::TreesKeepingLinks));
        // The labels that a built-in model has just given are less often right than its arguments.
        let is_labelling =
            self.steps.iter().any(|own| matches!(own, Step::Cases(_) | Step::MissingCases));
        let heeded = Heeded {
            given: wants.given == Given::Searched && batch.stage() == Stage::Read
                || keeps_links && !is_bunsetsu,
            labels: !is_labelling || rules.is_some() || models.has_only_labels(),
            rules,
        };
        self.steps
            .push(Step::Arguments(is_bunsetsu.then(|| models.for_arguments().clone()), heeded));
    }

    fn add_search(&mut self, models: &ModelChoice, wants: &Wants, batch: &AnyBatch) -> Result<()> {
        let is_bunsetsu = matches!(batch, AnyBatch::Bunsetsu(_));
        let is_given = batch.stage() == Stage::Read
            && batch.layout().has_lines()
            && batch.sentences().all(has_tree);
        let mut cases = wants.cases.clone().filter(|_| is_bunsetsu);
        if is_given {
            self.steps.extend(is_bunsetsu.then_some(Step::Adopt { with_cases: true }));
        } else if batch.stage() < Stage::Complete {
            let model = models.for_batch(batch)?;
            match goal_of_search(wants, batch) {
                None => self.add_tagging(&model, wants.tagging, batch),
                Some(goal) => {
                    let cases = cases.take_if(|_| matches!(goal, Goal::Trees));
                    self.add_parse(&model, &Wants { cases, ..wants.clone() }, goal, batch);
                }
            }
            self.model = Some(model);
        }
        if cases.is_some() && (self.model.is_some() || lacks_cases(batch)) {
            self.model = Some(models.for_batch(batch)?);
            self.steps.push(Step::MissingCases);
        }
        Ok(())
    }

    fn add_tagging(&mut self, model: &Model, tagging: Tagging, batch: &AnyBatch) {
        let (is_japanese, has_lines) =
            (model.manifest.has_japanese_words(), batch.layout().has_lines());
        let words = if let AnyBatch::Words(words) = batch { Some(words) } else { None };
        let words = words.filter(|_| model.tagging_task().is_some());
        let is_untagged_text = words.is_some_and(|words| {
            words.stage == Stage::Read
                && words.tokens.first().is_some_and(|word| match is_japanese {
                    true => word.upos.of(words.values()) == "_",
                    false => !has_lines && word.tags().of(words.values()) == "_\t_",
                })
        });
        let has_no_tags = || {
            words.is_some_and(|own| own.tokens.iter().all(|w| w.tags().of(own.values()) == "_\t_"))
        };
        let has_lemmas = model.morphology.is_some();
        let (nbest, inflects) = match tagging {
            Tagging::Inflected => return self.steps.push(Step::Inflect),
            // Its tokeniser has given the lemmas.
            Tagging::Replaced { nbest, .. } if is_japanese && !has_lines => (nbest, false),
            Tagging::Replaced { nbest, inflects } => (nbest, inflects),
            Tagging::UntaggedRows { borrows_lemmas } if has_no_tags() => {
                (None, has_lemmas && borrows_lemmas)
            }
            _ if is_untagged_text => (None, has_lemmas),
            _ => return,
        };
        self.steps.push(Step::Tag { nbest });
        self.steps.extend(inflects.then_some(Step::Inflect));
    }

    fn add_parse(&mut self, model: &Model, wants: &Wants, mut goal: Goal, batch: &AnyBatch) {
        let is_bunsetsu = matches!(batch, AnyBatch::Bunsetsu(_));
        let cases = wants.cases.as_ref().filter(|_| is_bunsetsu);
        if let Goal::Combined(_) = goal {
            if batch.stage() < Stage::Partial {
                return self.steps.push(Step::Refuse(NO_LINKS));
            } else if !is_bunsetsu && batch.is_foreign() {
                goal = Goal::Trees;
            }
        }
        let is_combined = matches!(goal, Goal::Combined(_));
        let refusal = match (&model.parser, batch) {
            (None, _) | (Some(_), AnyBatch::Tags(_)) => Some(NO_PARSER),
            (Some(Parser::Bunsetsu(parts)), _) if cases.is_some() && parts.cases.is_none() => {
                Some(NO_CASES)
            }
            _ => None,
        };
        if let Some(cause) = refusal {
            return self.steps.push(Step::Refuse(cause));
        }
        self.add_tagging(model, wants.tagging, batch);
        if !is_bunsetsu && !is_combined && matches!(model.parser, Some(Parser::Bunsetsu(_))) {
            return self.steps.push(Step::ParseAsText(goal));
        }
        // `featurize` leaves the tags as they are, since any model may come after it.
        let (is_features, is_linear) =
            (matches!(goal, Goal::Features { .. }), model.network().is_none());
        if !is_bunsetsu
            && if is_linear { model.has_english_parser && !is_features } else { is_features }
        {
            self.steps.push(Step::Atoms { completes_tags: is_linear });
        }
        let is_own = batch.model() == Some(model.id) && !self.retags();
        let links = if is_own { batch.stage() } else { Stage::Read };
        let weighs_cases = cases.is_some() && matches!(goal, Goal::Probabilities);
        let goal = if weighs_cases { Goal::Trees } else { goal };
        self.steps.extend(passes(goal, links).into_iter().map(Step::Parse));
        self.steps.extend(cases.cloned().map(Step::Cases));
        // That pass finds no link open, and only weighs them.
        self.steps.extend(weighs_cases.then_some(Step::Parse(Pass::SecondWithProbabilities)));
    }

    fn retags(&self) -> bool {
        self.steps.iter().any(|step| matches!(step, Step::Tag { .. }))
    }
}
