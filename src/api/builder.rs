//! The settings of a parser.

use std::path::PathBuf;

use super::parser::Parser;
use super::{Error, Model};
use crate::document::Selection;
use crate::error::Place;
use crate::format::{FORMATS, Reads};
use crate::pipeline::{Prose, ReadSettings};
use crate::stage::{Goal, Semantics, Tagging, Wants};
use crate::tokenize;
use crate::tokenize::japanese::{UserWords, add_user_word, read_user_words};

/// The language of raw text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Language {
    /// Its trees are of bunsetsu.
    Japanese,
    /// Its trees are of words. A model of another language needs no setting: its text is in
    /// [its own language](Model::language).
    English,
}

/// How sentences lie on the lines of raw text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Sentences {
    /// A line may hold several, and none runs over its end.
    #[default]
    Split,
    /// Each line is one.
    Line,
    /// Lines are joined up to a blank one, and then split.
    Wrapped,
}

/// Makes a [`Parser`]. Unless it is told otherwise, that has the built-in models, detects the format
/// and the language of each input, and splits raw text into sentences.
///
/// ```
/// let mut parser = kakari::Parser::builder().cases(true).entities(true).build()?;
/// let tree = &parser.parse("山田さんが本を買った。")?[0];
/// assert_eq!(tree.units[1].case.as_deref(), Some("ヲ"));
/// assert_eq!(tree.entities()[0].label, "PERSON");
/// # Ok::<(), kakari::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Builder {
    model: Model,
    format: Option<String>,
    language: Option<Language>,
    sentences: Option<Sentences>,
    user_words: Vec<String>,
    user_files: Vec<PathBuf>,
    selection: Selection,
    cases: bool,
    arguments: bool,
    entities: bool,
    probabilities: bool,
    nbest: Option<usize>,
}

impl Builder {
    /// The model to parse with.
    pub fn model(self, model: Model) -> Self {
        Self { model, ..self }
    }

    /// The input's format, by a name that the commands' `--from` takes. `"text"` takes anything for
    /// prose, even if it looks like a table or like markup.
    pub fn format(self, name: impl Into<String>) -> Self {
        Self { format: Some(name.into()), ..self }
    }

    /// The key or the column that has the text of each document, as the commands' `--field` takes it.
    ///
    /// ```
    /// let mut parser = kakari::Parser::builder().field("感想").keep(["店"]).build()?;
    /// let trees = parser.parse("id,店,感想\n7,北口店,味が良い。")?;
    /// let document = trees[0].document().unwrap();
    /// assert_eq!((document.id.as_deref(), &*document.fields[0].1), (Some("7"), "北口店"));
    /// # Ok::<(), kakari::Error>(())
    /// ```
    pub fn field(mut self, name: impl Into<String>) -> Self {
        self.selection.fields = vec![name.into()];
        self
    }

    /// Several keys or columns, whose texts are one document. Its field `field` says which a tree is from.
    pub fn fields(mut self, names: impl IntoIterator<Item: Into<String>>) -> Self {
        self.selection.fields = names.into_iter().map(Into::into).collect();
        self
    }

    /// Other fields to keep with each tree's [document](super::Tree::document).
    pub fn keep(mut self, names: impl IntoIterator<Item: Into<String>>) -> Self {
        self.selection.keep.extend(names.into_iter().map(Into::into));
        self
    }

    /// The language of raw text.
    pub fn language(self, language: Language) -> Self {
        Self { language: Some(language), ..self }
    }

    /// How sentences lie on the lines of raw text.
    ///
    /// ```
    /// let mut parser = kakari::Parser::builder().sentences(kakari::Sentences::Wrapped).build()?;
    /// assert_eq!(parser.parse("The old dog chased the\ncat. It ran.")?.len(), 2);
    /// # Ok::<(), kakari::Error>(())
    /// ```
    pub fn sentences(self, sentences: Sentences) -> Self {
        Self { sentences: Some(sentences), ..self }
    }

    /// Adds Japanese words of your own. Each is `word,POS,reading,lemma`, of which only the word is
    /// needed, or a line of a MeCab dictionary.
    ///
    /// ```
    /// let mut parser = kakari::Parser::builder().user_words(["推し活"]).build()?;
    /// assert_eq!(parser.parse("推し活が楽しい。")?[0].tokens()[0].text, "推し活");
    /// # Ok::<(), kakari::Error>(())
    /// ```
    pub fn user_words(mut self, words: impl IntoIterator<Item: Into<String>>) -> Self {
        self.user_words.extend(words.into_iter().map(Into::into));
        self
    }

    /// The same from a file that has one on each line.
    pub fn user_words_file(mut self, path: impl Into<PathBuf>) -> Self {
        self.user_files.push(path.into());
        self
    }

    /// Whether Japanese links get a [`case`](super::Unit::case), which tells who did what to whom.
    pub fn cases(mut self, are_wanted: bool) -> Self {
        self.cases = are_wanted;
        self
    }

    /// Whether trees get their [`arguments`](super::Tree::arguments) at once. That is faster than finding
    /// them later, and the formats that have a place for them then show them.
    pub fn arguments(mut self, are_wanted: bool) -> Self {
        self.arguments = are_wanted;
        self
    }

    /// Whether trees get their [`entities`](super::Tree::entities). The built-in models find those of
    /// Japanese and English.
    pub fn entities(mut self, are_wanted: bool) -> Self {
        self.entities = are_wanted;
        self
    }

    /// Whether each [`score`](super::Unit::score) is the probability that its link is right.
    ///
    /// ```
    /// let mut parser = kakari::Parser::builder().probabilities(true).build()?;
    /// let score = parser.parse("赤い花が咲いた。")?[0].units[0].score;
    /// assert!((0.5..=1.0).contains(&score));
    /// # Ok::<(), kakari::Error>(())
    /// ```
    pub fn probabilities(mut self, are_wanted: bool) -> Self {
        self.probabilities = are_wanted;
        self
    }

    /// Gives each tree a list of its sentence's [best analyses](super::Tree::nbest), from 1 to 1000 of
    /// them. That goes with neither cases nor probabilities.
    pub fn nbest(mut self, count: usize) -> Self {
        self.nbest = Some(count);
        self
    }

    fn reads(&self) -> Result<Option<Reads>, Error> {
        let readers = || {
            let all = FORMATS
                .iter()
                .filter_map(|format| Some((format.name, format.reader.as_ref()?.reads)));
            all.filter(|reader| reader.1 != Reads::Graphs)
        };
        let named = |name: &String| {
            readers().find(|reader| reader.0 == name).map(|reader| reader.1).ok_or_else(|| {
                let names = Vec::from_iter(readers().map(|reader| reader.0)).join(", ");
                Error::usage(format!("no format that is read is named `{name}`; there are {names}"))
            })
        };
        self.format.as_ref().map(named).transpose()
    }

    /// Fails if the settings do not go together, or a word of your own cannot be read.
    pub fn build(&self) -> Result<Parser, Error> {
        let Self { nbest, cases, probabilities, entities, .. } = *self;
        if nbest.is_some_and(|count| !(1..=1000).contains(&count)) {
            return Err(Error::usage("nbest is from 1 to 1000"));
        } else if nbest.is_some() && (cases || probabilities) {
            return Err(Error::usage("nbest goes with neither cases nor probabilities"));
        }
        let mut rows = read_user_words(&self.user_files).map_err(Error::new)?;
        for (word, number) in self.user_words.iter().zip(1..) {
            let refusal =
                |cause| Error::new(Place::line(&"<user words>".into(), number).refusal(cause));
            add_user_word(&mut rows, word).map_err(refusal)?;
        }
        let settings = ReadSettings {
            language: self.language.map(|language| match language {
                Language::Japanese => tokenize::Language::Japanese,
                Language::English => tokenize::Language::OfWords,
            }),
            sentences: self.sentences.map(|sentences| match sentences {
                Sentences::Split => tokenize::Sentences::Split,
                Sentences::Line => tokenize::Sentences::Line,
                Sentences::Wrapped => tokenize::Sentences::Wrapped,
            }),
            prose: Prose::Any,
            selection: self.selection.clone().into(),
            user_words: UserWords::new(rows).into(),
            ..Parser::settings_for(self.model.clone())
        };
        let goal = if probabilities { Goal::Probabilities } else { Goal::Trees };
        let wants = Wants {
            tagging: Tagging::UntaggedRows { borrows_lemmas: true },
            cases: cases.then_some(Semantics::USUAL),
            arguments: self.arguments,
            entities,
            is_lenient: true,
            warns: true,
            ..Wants::of(nbest.map_or(goal, Goal::Lists))
        };
        Ok(Parser::with_settings(settings, self.reads()?, wants))
    }
}
