//! One sentence's analysis.

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use kakari::internal::{
    Reading, Word, char_offset, figure, later_entities, may_have_entities, readings_of,
    tree_of_stream, universal_words,
};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyBytes, PyTuple};

use crate::errors::exception;
use crate::parts::{Analysis, Entity, NounPhrase, Token, Unit};

/// What a tree and its parts share. They do not point to each other, so they make no cycles.
pub struct Sentence {
    pub tree: kakari::Tree,
    /// Where it starts in the parsed string, in characters.
    start: Option<usize>,
    defers_entities: bool,
    /// Each token, with its characters in that string.
    tokens: OnceLock<Vec<(kakari::Token, Range<usize>)>>,
    entities: OnceLock<Vec<kakari::Entity>>,
    nbest: OnceLock<Vec<kakari::Analysis>>,
    arguments: OnceLock<Vec<kakari::Argument>>,
    terms: OnceLock<Vec<kakari::Term>>,
    noun_phrases: OnceLock<Vec<kakari::NounPhrase>>,
    readings: OnceLock<Vec<Reading>>,
    universal_tags: OnceLock<Vec<(String, String)>>,
}

impl Sentence {
    pub fn tokens(&self) -> &[(kakari::Token, Range<usize>)] {
        self.tokens.get_or_init(|| {
            let (text, mut passed, mut chars) = (self.tree.text(), 0, self.start.unwrap_or(0));
            let mut reach = |byte: usize| {
                chars += text[std::mem::replace(&mut passed, byte)..byte].chars().count();
                chars
            };
            let placed = |token: kakari::Token| {
                let place = reach(token.range.start)..reach(token.range.end);
                (token, place)
            };
            self.tree.tokens().into_iter().map(placed).collect()
        })
    }

    /// The characters of some tokens, of which there is at least one.
    pub fn place(&self, tokens: &Range<usize>) -> Range<usize> {
        self.tokens()[tokens.start].1.start..self.tokens()[tokens.end - 1].1.end
    }

    pub fn entities(&self) -> &[kakari::Entity] {
        self.entities.get_or_init(|| {
            if self.defers_entities { later_entities(&self.tree) } else { self.tree.entities() }
        })
    }

    pub fn arguments(&self) -> &[kakari::Argument] {
        self.arguments.get_or_init(|| self.tree.arguments())
    }

    pub fn terms(&self) -> &[kakari::Term] {
        self.terms.get_or_init(|| self.tree.terms())
    }

    pub fn noun_phrases(&self) -> &[kakari::NounPhrase] {
        self.noun_phrases.get_or_init(|| self.tree.noun_phrases())
    }

    /// Only the words of UD Japanese have these.
    pub fn reading(&self, token: usize) -> Option<&Reading> {
        self.readings.get_or_init(|| readings_of(&self.tree)).get(token)
    }

    /// Each token's UPOS and XPOS.
    pub fn universal_tags(&self) -> &[(String, String)] {
        let tags = |word: Word<'_>| (word.upos.into(), word.xpos.into());
        self.universal_tags
            .get_or_init(|| universal_words(&self.tree).into_iter().map(tags).collect())
    }

    pub fn nbest(&self) -> &[kakari::Analysis] {
        self.nbest.get_or_init(|| self.tree.nbest())
    }
}

/// One sentence's analysis.
#[pyclass(frozen, eq, module = "kakari")]
pub struct Tree {
    pub sentence: Arc<Sentence>,
    /// Kept, since a loop over the units usually looks up their heads among them.
    units: PyOnceLock<Py<PyTuple>>,
    tokens: PyOnceLock<Py<PyTuple>>,
}

impl PartialEq for Tree {
    fn eq(&self, other: &Self) -> bool {
        self.sentence.tree == other.sentence.tree
    }
}

impl Tree {
    pub fn new(tree: kakari::Tree, defers_entities: bool) -> Self {
        let start = char_offset(&tree);
        Self::starting_at(tree, start, defers_entities)
    }

    fn starting_at(tree: kakari::Tree, start: Option<usize>, defers_entities: bool) -> Self {
        let (tokens, entities, nbest, arguments, terms, noun_phrases) = Default::default();
        Self::of(Arc::new(Sentence {
            tree,
            start,
            defers_entities,
            tokens,
            entities,
            nbest,
            arguments,
            terms,
            noun_phrases,
            readings: OnceLock::new(),
            universal_tags: OnceLock::new(),
        }))
    }

    pub fn of(sentence: Arc<Sentence>) -> Self {
        Self { sentence, units: PyOnceLock::new(), tokens: PyOnceLock::new() }
    }
}

#[pymethods]
impl Tree {
    /// Its bunsetsu if it is Japanese, and otherwise its words.
    #[getter]
    fn units(&self, py: Python<'_>) -> PyResult<&Py<PyTuple>> {
        self.units.get_or_try_init(py, || Ok(Unit::all(py, &self.sentence, None)?.unbind()))
    }

    /// Its words and marks.
    #[getter]
    fn tokens(&self, py: Python<'_>) -> PyResult<&Py<PyTuple>> {
        self.tokens.get_or_try_init(py, || {
            Ok(Token::all(py, &self.sentence, 0..self.sentence.tokens().len())?.unbind())
        })
    }

    /// Its names, dates and amounts.
    #[getter]
    fn entities<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyTuple>> {
        let entity = |index| Entity { sentence: self.sentence.clone(), index };
        PyTuple::new(py, (0..self.sentence.entities().len()).map(entity))
    }

    /// Each noun with the modifiers before it.
    #[getter]
    fn noun_phrases<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyTuple>> {
        let phrase = |index| NounPhrase { sentence: self.sentence.clone(), index };
        PyTuple::new(py, (0..self.sentence.noun_phrases().len()).map(phrase))
    }

    /// A spaCy `Doc` of its words, with their tags, links and entities.
    #[pyo3(signature = (vocab = None))]
    fn to_spacy<'py>(
        own: &Bound<'py, Self>,
        vocab: Option<Bound<'py, PyAny>>,
    ) -> PyResult<Bound<'py, PyAny>> {
        own.py()
            .import("kakari.spacy._doc")?
            .call_method1("to_doc", ([own], own.py().None(), vocab))
    }

    /// The sentence's best analyses, if the parser has `nbest`.
    #[getter]
    fn nbest<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyTuple>> {
        let analysis = |index| Analysis { sentence: self.sentence.clone(), index };
        PyTuple::new(py, (0..self.sentence.nbest().len()).map(analysis))
    }

    /// The sentence as it was written.
    #[getter]
    fn text(&self) -> String {
        self.sentence.tree.text().into()
    }

    #[getter]
    fn start(&self) -> usize {
        self.sentence.start.unwrap_or(0)
    }

    #[getter]
    fn end(&self) -> usize {
        self.start() + self.sentence.tree.text().chars().count()
    }

    /// The line on which it starts, counted from 1.
    #[getter]
    fn line(&self) -> u64 {
        self.sentence.tree.line()
    }

    /// The parse in a format such as "conllu", "cabocha", "knp", "jsonl" or "tree".
    fn to(&self, format: &str) -> PyResult<String> {
        self.sentence.tree.to(format).map_err(|error| PyValueError::new_err(error.to_string()))
    }

    fn _repr_html_(&self) -> String {
        figure(&self.sentence.tree)
    }

    fn __repr__(&self) -> PyResult<String> {
        Ok(format!("<Tree {}>", self.to("text")?.trim_end()))
    }

    #[staticmethod]
    fn _restore(stream: &[u8], start: Option<usize>, defers_entities: bool) -> PyResult<Self> {
        let tree = tree_of_stream(stream).ok_or_else(|| {
            PyValueError::new_err("the pickled tree is damaged, or is from a later kakari")
        })?;
        Ok(Self::starting_at(tree, start, defers_entities))
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyTuple>> {
        let (Sentence { tree, start, defers_entities, .. }, mut stream) =
            (&*self.sentence, Vec::new());
        tree.write("stream", &mut stream).map_err(exception)?;
        (
            py.get_type::<Self>().getattr("_restore")?,
            (PyBytes::new(py, &stream), start, *defers_entities && may_have_entities(tree)),
        )
            .into_pyobject(py)
    }
}
