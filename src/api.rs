//! The library's public face: a parser, and the trees that it gives.

use std::fmt;
use std::path::Path;

use crate::error;
use crate::format::restore_any_tokens;
use crate::model::ModelChoice;
use crate::sentence::{AnyBatch, AnySentence, Token};
use crate::stage::{Goal, Worker};
use crate::stream::{Batches, Input, Language, Sentences};

/// Why a model could not be opened, or a text could not be parsed. Its message names the line.
#[derive(Debug)]
pub struct Error(error::Error);

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl std::error::Error for Error {}

/// One sentence's analysis.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Tree {
    /// Its bunsetsu if it is Japanese, and otherwise its words.
    pub units: Vec<Unit>,
}

/// A bunsetsu or a word, with the link to its head.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Unit {
    /// Its surface.
    pub text: String,
    /// The index of its head among the tree's units, or `None` for the root.
    pub head: Option<usize>,
    /// A bunsetsu's link type, `D`, `P`, `I` or `A`; or a word's label, such as `nsubj`.
    pub label: String,
    /// The model's margin: about 1 or more is sure, and below 0 is doubtful.
    pub score: f32,
}

/// Parses text in one thread. It keeps its buffers between calls; make one for each thread.
pub struct Parser {
    models: ModelChoice,
    worker: Worker,
}

impl Default for Parser {
    fn default() -> Self {
        Self::new()
    }
}

impl Parser {
    /// A parser that takes the bundled model for each input.
    pub fn new() -> Self {
        Self { models: ModelChoice::BUNDLED, worker: Worker::default() }
    }

    /// A parser with a model that `train-stream` wrote.
    pub fn with_model(path: impl AsRef<Path>) -> Result<Self, Error> {
        Ok(Self { models: ModelChoice::new(Some(path.as_ref())).map_err(Error)?, ..Self::new() })
    }

    /// Parses each sentence of raw Japanese, of MeCab's, Juman++'s or KNP's output, or of CoNLL; or
    /// each line of plain English. Words without tags are tagged first.
    pub fn parse(&mut self, text: &str) -> Result<Vec<Tree>, Error> {
        let (mut input, mut trees) = (Input::of_bytes(text.as_bytes()), Vec::new());
        input.settings.wants_words = true;
        input.settings.prose = &[Language::Japanese, Language::English];
        (input.settings.default_sentences, input.settings.models) =
            (Sentences::Split, self.models.clone());
        let mut batches = Batches::new(input);
        while let Some(next) = batches.next_or_unparsed() {
            let batch = next.and_then(|next| next.map_err(|bad| bad.place.error(bad.cause)));
            let batch = batch.and_then(|batch| self.parse_batch(batch)).map_err(Error)?;
            trees.extend(batch.sentences().map(tree));
        }
        Ok(trees)
    }

    fn parse_batch(&mut self, mut batch: AnyBatch) -> error::Result<AnyBatch> {
        let model = self.models.for_batch(&batch)?;
        if let AnyBatch::Words(words) = &batch
            && model.tagger.is_some()
            && words.tokens.iter().all(|word| word.tags().of(words.values()) == "_\t_")
        {
            self.worker.tag(&model, &mut batch, None)?;
            if model.morphology.is_some() {
                self.worker.inflect(&model, &mut batch)?;
            }
        }
        self.worker.parse(&model, &mut batch, Goal::Trees)?;
        restore_any_tokens(&mut batch)?;
        Ok(batch)
    }
}

fn tree(sentence: AnySentence<'_>) -> Tree {
    let units = match sentence {
        AnySentence::Bunsetsu(sentence) => {
            let units = sentence.unit_texts().into_iter().zip(sentence.links());
            units
                .map(|(text, link)| Unit {
                    text,
                    head: link.head(),
                    label: char::from(link.kind().letter()).into(),
                    score: link.score,
                })
                .collect()
        }
        AnySentence::Words(sentence) => {
            let words = sentence.surfaces().zip(sentence.links());
            words
                .map(|(text, &link)| Unit {
                    text: text.into(),
                    head: link.head(),
                    label: sentence.label(link).into(),
                    score: link.score,
                })
                .collect()
        }
        AnySentence::Tags(_) => Vec::new(),
    };
    Tree { units }
}
