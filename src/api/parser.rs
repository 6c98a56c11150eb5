//! One thread's parser.

use std::fmt;
use std::io::Read;
use std::path::Path;

use super::prose::Locator;
use super::{Builder, Error, Model, Tree, Trees};
use crate::error;
use crate::format::{Reads, restore_any_tokens};
use crate::parse::optimum::Search;
use crate::pipeline::{Columns, Input, NamedText, Prose, ReadSettings, Scratch, Warnings};
use crate::sentence::{AnyBatch, Stage, Token};
use crate::stage::{Goal, Semantics, Worker, entity_model};

/// What is wanted besides a tree.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Job {
    pub cases: bool,
    pub entities: bool,
    pub probabilities: bool,
    pub nbest: Option<usize>,
}

/// Parses text in one thread. It keeps its buffers between calls; make one for each thread. A clone
/// shares the model and the settings, and is cheap to make.
pub struct Parser {
    pub(super) settings: ReadSettings,
    pub(super) format: Option<Reads>,
    pub(super) job: Job,
    pub(super) worker: Worker,
    pub(super) scratch: Scratch,
}

impl Default for Parser {
    fn default() -> Self {
        Self::new()
    }
}

impl Clone for Parser {
    fn clone(&self) -> Self {
        Self::with_settings(self.settings.clone(), self.format, self.job)
    }
}

impl fmt::Debug for Parser {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Parser").finish_non_exhaustive()
    }
}

impl Parser {
    /// A parser that takes the bundled model for each input. It takes each line of English for one
    /// sentence, where one from the [`builder`](Self::builder) splits the lines.
    pub fn new() -> Self {
        Self::with_settings(Self::settings_for(Model::bundled()), None, Job::default())
    }

    /// The same with a model that `train-stream` wrote.
    pub fn with_model(path: impl AsRef<Path>) -> Result<Self, Error> {
        Ok(Self::with_settings(Self::settings_for(Model::open(path)?), None, Job::default()))
    }

    /// Starts a parser with settings of your own.
    pub fn builder() -> Builder {
        Builder::default()
    }

    pub(super) fn settings_for(model: Model) -> ReadSettings {
        ReadSettings {
            columns: Columns::Words,
            warnings: Warnings::None,
            named_text: NamedText::MayMixLanguages,
            prose: Prose::JapaneseAndEnglishLines,

            models: model.0,
            ..ReadSettings::default()
        }
    }

    pub(super) fn with_settings(settings: ReadSettings, format: Option<Reads>, job: Job) -> Self {
        Self { settings, format, job, worker: Worker::default(), scratch: Scratch::default() }
    }

    /// Parses each sentence of raw text, of a Japanese tokeniser's or parser's output, or of CoNLL.
    /// Words without tags are tagged first. The first bad sentence fails the whole text;
    /// [`read`](Self::read) goes on after one.
    pub fn parse(&mut self, text: &str) -> Result<Vec<Tree>, Error> {
        let mut locator = Locator::new(text);
        self.read(text.as_bytes()).map(|tree| Ok(locator.locate(tree?))).collect()
    }

    /// Parses a file, a pipe or any other reader, in memory that does not grow with it. It may be
    /// compressed, and in any encoding that the commands detect.
    ///
    /// ```
    /// let mut parser = kakari::Parser::builder().build()?;
    /// let results = Vec::from_iter(parser.read("猫が鳴く。犬が\0走る。鳥が飛ぶ。".as_bytes()));
    /// assert!(matches!(results[..], [Ok(_), Err(_), Ok(_)]));
    /// # Ok::<(), kakari::Error>(())
    /// ```
    pub fn read<'a>(&'a mut self, reader: impl Read + 'a) -> Trees<'a> {
        let input = self.input();
        Trees::new(self, input, reader)
    }

    pub(super) fn input(&self) -> Input {
        let mut input = Input::default();
        (input.settings, input.format) = (self.settings.clone(), self.format);
        input
    }
}

impl Job {
    /// After an error, the batch holds the finished sentences before the bad one.
    pub fn run(
        self,
        worker: &mut Worker,
        settings: &ReadSettings,
        batch: &mut AnyBatch,
    ) -> error::Result<()> {
        let model = settings.models.for_batch(batch).inspect_err(|_| batch.truncate(0))?;
        restore_any_tokens(batch)?;
        if let AnyBatch::Words(words) = &*batch
            && model.tagger.is_some()
            && words.tokens.iter().all(|word| word.tags().of(words.values()) == "_\t_")
        {
            worker.tag(&model, batch, None)?;
            // Lemmas from the bundled model would change the trees that a user's model gave in the
            // first release.
            let is_own = settings.models.of_words().is_none_or(|own| own.morphology.is_some());
            if model.morphology.is_some() && (is_own || settings.prose == Prose::Any) {
                worker.inflect(&model, batch)?;
            }
        }
        let labels_cases = self.cases && matches!(batch, AnyBatch::Bunsetsu(_));
        let mut outcome = Ok(());
        if labels_cases {
            let semantics = Semantics { search: Search::USUAL, rules: None, keeps_links: false };
            outcome = worker.label_cases(&model, batch, &semantics);
        }
        if let (true, true, AnyBatch::Bunsetsu(labelled)) =
            (labels_cases, self.probabilities, &mut *batch)
        {
            // The second pass finds no link open, and only weighs them.
            labelled.stage = Stage::Partial;
        }
        if self.probabilities || !labels_cases {
            let goal = if self.probabilities { Goal::Probabilities } else { Goal::Trees };
            outcome =
                worker.parse(&model, batch, self.nbest.map_or(goal, Goal::Lists)).and(outcome);
        }
        if self.entities && entity_model(&settings.models, batch).is_some() {
            outcome = worker.find_entities(&settings.models, batch).and(outcome);
        }
        outcome
    }
}
