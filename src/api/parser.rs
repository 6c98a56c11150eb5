//! One thread's parser.

use std::fmt;
use std::io::Read;
use std::path::Path;
use std::sync::Arc;

use super::prose::Locator;
use super::{Builder, Error, Model, Tree, Trees};
use crate::format::Reads;
use crate::pipeline::{Columns, Input, NamedText, Prose, ReadSettings, Scratch, Warnings};
use crate::stage::{Goal, Tagging, Wants, Worker};
use crate::tokenize::shortlist::Shortlist;

/// Parses text in one thread. It keeps its buffers between calls; make one for each thread. A clone
/// shares the model and the settings, and is cheap to make.
pub struct Parser {
    pub(super) settings: ReadSettings,
    pub(super) format: Option<Reads>,
    pub(super) wants: Wants,
    pub(super) worker: Worker,
    pub(super) scratch: Scratch,
    /// That of the last table.
    pub(super) shortlist: Option<Arc<Shortlist>>,
}

impl Default for Parser {
    fn default() -> Self {
        Self::new()
    }
}

impl Clone for Parser {
    fn clone(&self) -> Self {
        Self::with_settings(self.settings.clone(), self.format, self.wants.clone())
    }
}

impl fmt::Debug for Parser {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Parser").finish_non_exhaustive()
    }
}

impl Parser {
    /// A parser with the built-in models, and the defaults of the [`builder`](Self::builder) and of
    /// the commands.
    pub fn built_in() -> Self {
        Self::builder().build().expect("the defaults go together")
    }

    /// The first release's parser, which takes each line of English for one sentence. Prefer
    /// [`built_in`](Self::built_in).
    pub fn new() -> Self {
        Self::by_lines(Model::built_in())
    }

    /// The same with a model that `train-stream` wrote. Prefer the [`builder`](Self::builder).
    pub fn with_model(path: impl AsRef<Path>) -> Result<Self, Error> {
        Model::open(path).map(Self::by_lines)
    }

    fn by_lines(model: Model) -> Self {
        let borrows_lemmas = model.0.of_words().is_none_or(|own| own.morphology.is_some());
        let tagging = Tagging::UntaggedRows { borrows_lemmas };
        let wants = Wants { tagging, ..Wants::of(Goal::Trees) };
        Self::with_settings(Self::settings_for(model), None, wants)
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

    pub(super) fn with_settings(
        settings: ReadSettings,
        format: Option<Reads>,
        wants: Wants,
    ) -> Self {
        Self {
            settings,
            format,
            wants,
            worker: Worker::default(),
            scratch: Scratch::default(),
            shortlist: None,
        }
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
    /// let mut parser = kakari::Parser::built_in();
    /// let results = Vec::from_iter(parser.read("猫が鳴く。犬が\0走る。鳥が飛ぶ。".as_bytes()));
    /// assert!(matches!(results[..], [Ok(_), Err(_), Ok(_)]));
    /// # Ok::<(), kakari::Error>(())
    /// ```
    pub fn read<'a>(&'a mut self, reader: impl Read + 'a) -> Trees<'a> {
        let input = self.input();
        Trees::new(self, input, reader)
    }

    /// Takes the warning, if it has met input that its model was not made for, such as French
    /// under the English model. A parser gives one at most.
    ///
    /// ```
    /// let mut parser = kakari::Parser::built_in();
    /// parser.parse("Nous avons quitté la maison avant que la pluie ne commence.")?;
    /// assert!(parser.take_warning().unwrap().contains("does not look like English"));
    /// # Ok::<(), kakari::Error>(())
    /// ```
    pub fn take_warning(&mut self) -> Option<String> {
        self.worker.warning.take().map(|(_, cause)| cause)
    }

    pub(super) fn input(&self) -> Input {
        let mut input = Input::default();
        (input.settings, input.format) = (self.settings.clone(), self.format);
        input
    }
}
