//! Scores a model in training on held-out gold.

use super::rerank;
use super::settings::Subject;
use super::written::Written;
use crate::error::{Error, Result};
use crate::eval::{ArgumentScores, EntityScores, Scores, Tally, TokenScores};
use crate::format::restore_any_tokens;
use crate::format::running_text::JAPANESE;
use crate::model::{Model, ModelChoice, Tokenizer};
use crate::pipeline::{Batches, Columns, Input};
use crate::sentence::{AnyBatch, AnySentence, Batch, Position, Span};
use crate::stage::{Featurizer, Goal, Tagging, Wants, Worker};
use crate::tokenize::japanese::{self, TokenWorker, UserWords};
use crate::tokenize::words::{Rules, SegmentWorker};

/// The dev file is read once and kept, since it may be a pipe.
pub struct Dev {
    task: Subject,
    batches: Vec<AnyBatch>,
}

impl Dev {
    pub fn read(mut input: Input, task: Subject) -> Result<Self> {
        if task == Subject::Entities {
            input.settings.columns = Columns::Words;
        }
        let mut featurizer = Featurizer::default();
        let mut batches: Vec<AnyBatch> = Batches::new(input).collect::<Result<_>>()?;
        if task == Subject::Arguments {
            batches.iter_mut().try_for_each(|batch| featurizer.adopt_gold_if_unparsed(batch))?;
        } else if task != Subject::Rerank {
            batches.iter_mut().try_for_each(|batch| featurizer.adopt_gold(batch))?;
        }
        let has_links = batches.iter().any(|batch| match batch {
            AnyBatch::Bunsetsu(batch) => {
                batch.analysis.trees.links.iter().any(|link| link.head().is_some())
            }
            AnyBatch::Words(batch) => batch.analysis.links.iter().any(|link| link.head().is_some()),
            AnyBatch::Tags(_) => false,
        });
        if batches.is_empty() || (task == Subject::Parse && !has_links) {
            return Err(Error::Unusable(
                "the --dev file has no gold links or tags to score against".into(),
            ));
        }
        Ok(Self { task, batches })
    }

    fn score_tokenizer(&self, tokenizer: &Tokenizer) -> Result<String> {
        let (mut worker, mut scores, user_words) =
            (TokenWorker::default(), TokenScores::default(), UserWords::default());
        let mut found = Batch::new(&"dev".into(), &JAPANESE);
        for gold in self.batches.iter().flat_map(AnyBatch::sentences) {
            found.reset(&gold.place().origin, &JAPANESE);
            let added = worker.add_sentences(
                tokenizer,
                &user_words,
                &mut found,
                &[japanese::Written {
                    text: &gold.joined_surfaces(),
                    start: Position { line: gold.line(), offset: 0 },
                }],
            );
            added.map_err(|(_, cause)| gold.place().error(cause))?;
            scores.add_gold(&gold)?;
            scores.add_system(&AnySentence::Bunsetsu(found.sentence(0)))?;
        }
        Ok(format!(
            "dev segmentation F {:.2}, with POS {:.2}",
            scores.tallies[0].f(),
            scores.tallies[1].f()
        ))
    }

    /// Each sentence's tokens are found by themselves.
    fn score_words(&self, mut find: impl FnMut(&str) -> Vec<Span>) -> String {
        let mut tally = Tally::default();
        for sentence in self.batches.iter().flat_map(AnyBatch::sentences) {
            if let AnySentence::Words(sentence) = sentence {
                let gold = Written::of(&sentence);
                let found = find(&gold.text);
                tally.right +=
                    found.iter().filter(|token| gold.tokens.contains(token)).count() as u64;
                (tally.gold, tally.system) =
                    (tally.gold + gold.tokens.len() as u64, tally.system + found.len() as u64);
            }
        }
        format!("dev tokens F {:.2}", tally.f())
    }

    fn score_japanese_words(&self, tokenizer: &Tokenizer) -> String {
        let mut worker = TokenWorker::default();
        self.score_words(|text| {
            let mut found = Batch::new(&"dev".into(), &JAPANESE);
            let written = japanese::Written { text, start: Position { line: 1, offset: 0 } };
            let _ = worker.add_sentences(tokenizer, &UserWords::default(), &mut found, &[written]);
            found.spans.into_iter().filter(|span| !span.of(text).trim().is_empty()).collect()
        })
    }

    pub fn score(&self, model: Model) -> Result<String> {
        if self.task == Subject::Rerank {
            return rerank::score_dev(&model, self.batches.clone());
        }
        if let (Subject::Tokenize, Some(tokenizer)) = (self.task, &model.tokenizer) {
            return match model.manifest.has_japanese_words() {
                true => Ok(self.score_japanese_words(tokenizer)),
                false => self.score_tokenizer(tokenizer),
            };
        }
        let choice = ModelChoice::named("in training".into(), model);
        if self.task == Subject::Tokenize {
            let mut worker = SegmentWorker::new(Rules::of(&choice, false, Default::default()));
            return Ok(self.score_words(|text| worker.find_tokens(text).into()));
        }
        let mut worker = Worker::default();
        if self.task == Subject::Entities {
            let mut scores = EntityScores::default();
            for gold in &self.batches {
                let mut found = gold.clone();
                worker.run(&choice, &Wants { entities: true, ..Wants::default() }, &mut found)?;
                gold.sentences()
                    .zip(found.sentences())
                    .try_for_each(|(gold, found)| scores.add_pair(&gold, &found))?;
            }
            return Ok(format!("dev entity F {:.2}", scores.all.f()));
        }
        if self.task == Subject::Arguments {
            let mut scores = ArgumentScores::default();
            for gold in &self.batches {
                let mut found = gold.clone();
                found.set_arguments(None);
                if let AnyBatch::Bunsetsu(own) = &mut found {
                    own.analysis
                        .trees
                        .links
                        .iter_mut()
                        .for_each(|link| *link = link.with_case(None));
                }
                worker.run(&choice, &Wants { arguments: true, ..Wants::default() }, &mut found)?;
                gold.sentences()
                    .zip(found.sentences())
                    .try_for_each(|(gold, found)| scores.add(&gold, Some(&found)))?;
            }
            return Ok(format!("dev argument F {:.2}", scores.all.f()));
        }
        let mut score = |rechunk| {
            let mut scores = Scores::default();
            for gold in &self.batches {
                let mut found = gold.clone();
                let wants = match self.task {
                    Subject::Parse => {
                        worker.run(&choice, &Wants::of(Goal::Features { rechunk }), &mut found)?;
                        Wants::of(Goal::Trees)
                    }
                    Subject::Morphology => Wants::tags(Tagging::Inflected),
                    _ => Wants::tags(Tagging::Replaced { nbest: None, inflects: false }),
                };
                worker.run(&choice, &wants, &mut found)?;
                restore_any_tokens(&mut found)?;
                gold.sentences()
                    .zip(found.sentences())
                    .try_for_each(|(gold, found)| scores.add(&gold, &found, None))?;
            }
            Ok::<_, Error>(scores)
        };
        let given = score(false)?;
        let words = &given.words;
        Ok(match self.task {
            Subject::Pos => format!("dev UPOS {:.2}, XPOS {:.2}", words.upos.f(), words.xpos.f()),
            Subject::Morphology => {
                format!("dev lemmas {:.2}, FEATS {:.2}", words.lemmas.f(), words.feats.f())
            }
            Subject::Chunk => format!("dev chunk F {:.2}", given.phrases.chunks.f()),
            _ if words.sentences > 0 => {
                format!("dev UAS {:.2}, LAS {:.2}", words.unlabelled.f(), words.labelled.f())
            }
            _ => {
                let found = score(true)?;
                format!(
                    "dev accuracy {:.2}; with its own bunsetsu, chunk F {:.2} and arc F {:.2}",
                    given.bunsetsu.arcs.recall(),
                    found.bunsetsu.chunks.f(),
                    found.bunsetsu.arcs.f()
                )
            }
        })
    }
}
