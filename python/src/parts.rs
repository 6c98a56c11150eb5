//! The parts of a tree. Each is a view of its sentence, and makes a Python object only of what is asked for.

use std::hash::{Hash, Hasher};
use std::ops::Range;
use std::sync::Arc;

use pyo3::prelude::*;
use pyo3::types::PyTuple;

use crate::arguments::Argument;
use crate::tree::{Sentence, Tree};

/// A part is pickled as its tree and the way to it from there.
pub fn reduce<'py>(
    py: Python<'py>,
    sentence: &Arc<Sentence>,
    path: Vec<(&str, usize)>,
) -> PyResult<Bound<'py, PyTuple>> {
    (py.import("kakari")?.getattr("_part_of")?, (Tree::of(sentence.clone()), path))
        .into_pyobject(py)
}

fn present(value: &str) -> Option<&str> {
    (!value.is_empty()).then_some(value)
}

/// A bunsetsu or a word, with the link to its head.
#[pyclass(frozen, eq, hash, module = "kakari")]
pub struct Unit {
    sentence: Arc<Sentence>,
    /// Of its analysis in the n-best list, if it is from there.
    rank: Option<usize>,
    /// Its place among the tree's units.
    #[pyo3(get)]
    index: usize,
}

fn units_of(sentence: &Sentence, rank: Option<usize>) -> &[kakari::Unit] {
    rank.map_or(&sentence.tree.units, |rank| &sentence.nbest()[rank].units)
}

impl Unit {
    pub fn all<'py>(
        py: Python<'py>,
        sentence: &Arc<Sentence>,
        rank: Option<usize>,
    ) -> PyResult<Bound<'py, PyTuple>> {
        PyTuple::new(
            py,
            (0..units_of(sentence, rank).len()).map(|index| Self {
                sentence: sentence.clone(),
                rank,
                index,
            }),
        )
    }

    pub fn at(sentence: &Arc<Sentence>, index: usize) -> Self {
        Self { sentence: sentence.clone(), rank: None, index }
    }

    fn own_term(&self) -> &kakari::Term {
        &self.sentence.terms()[self.index]
    }

    fn own(&self) -> &kakari::Unit {
        &units_of(&self.sentence, self.rank)[self.index]
    }
}

#[pymethods]
impl Unit {
    #[getter]
    fn text(&self) -> &str {
        &self.own().text
    }

    /// The index of its head among the tree's units, or None for the root.
    #[getter]
    fn head(&self) -> Option<usize> {
        self.own().head
    }

    /// A bunsetsu's link type, D, P, I or A; or a word's label, such as nsubj.
    #[getter]
    fn label(&self) -> &str {
        &self.own().label
    }

    /// About 1 or more is sure. If the parser has `probabilities`, it is that of the link being right.
    #[getter]
    fn score(&self) -> f32 {
        self.own().score
    }

    /// The case of its link, such as ガ, if the parser has `cases`.
    #[getter]
    fn case(&self) -> Option<&str> {
        self.own().case.as_deref()
    }

    /// What a person would count it as, such as 開発する for 開発した.
    #[getter]
    fn lemma(&self) -> &str {
        &self.own_term().lemma
    }

    /// A bunsetsu's lemma in one spelling for all, such as 美味しい for おいしい.
    #[getter]
    fn norm(&self) -> &str {
        &self.own_term().norm
    }

    /// The part of speech of its lemma.
    #[getter]
    fn pos(&self) -> &str {
        &self.own_term().pos
    }

    /// The particles that a bunsetsu ends in, if any.
    #[getter]
    fn particle(&self) -> Option<&str> {
        present(&self.own_term().particle)
    }

    #[getter]
    fn negated(&self) -> bool {
        self.own_term().negated
    }

    /// Its lemma with the rest of its name, compound or phrasal verb.
    #[getter]
    fn term(&self) -> &str {
        &self.own_term().whole
    }

    /// "passive", "causative", "potential" or None.
    #[getter]
    fn voice(&self) -> Option<&str> {
        present(&self.own_term().voice)
    }

    /// "past" or None.
    #[getter]
    fn tense(&self) -> Option<&str> {
        present(&self.own_term().tense)
    }

    /// Such as "wish" or "hearsay", or None for a plain statement.
    #[getter]
    fn modality(&self) -> Option<&str> {
        present(&self.own_term().modality)
    }

    /// The units that serve it as a predicate, in the tree's own analysis.
    #[getter]
    fn arguments<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyTuple>> {
        let own = self
            .sentence
            .arguments()
            .iter()
            .enumerate()
            .filter(|own| own.1.predicate == self.index);
        let argument = |(index, _)| Argument { sentence: self.sentence.clone(), index };
        PyTuple::new(py, Vec::from_iter(own.map(argument)))
    }

    /// It and all the units below it, in order.
    #[getter]
    fn subtree<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyTuple>> {
        let (units, mut found, mut next) =
            (units_of(&self.sentence, self.rank), vec![self.index], 0);
        while let Some(&head) = found.get(next).filter(|_| found.len() <= units.len()) {
            found.extend(&units[head].children);
            next += 1;
        }
        found.sort_unstable();
        PyTuple::new(
            py,
            found.into_iter().map(|index| Self { sentence: self.sentence.clone(), index, ..*self }),
        )
    }

    /// The text of its subtree in the tree's own analysis.
    #[getter]
    fn subtree_text(&self) -> String {
        self.sentence.tree.subtree_text(self.index)
    }

    /// The indices of the units whose head it is.
    #[getter]
    fn children<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyTuple>> {
        PyTuple::new(py, &self.own().children)
    }

    #[getter]
    fn tokens<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyTuple>> {
        Token::all(py, &self.sentence, self.own().tokens.clone())
    }

    /// The token that carries its meaning.
    #[getter]
    fn head_word(&self) -> Token {
        Token { sentence: self.sentence.clone(), index: self.own().head_word }
    }

    #[getter]
    fn start(&self) -> usize {
        self.sentence.place(&self.own().tokens).start
    }

    #[getter]
    fn end(&self) -> usize {
        self.sentence.place(&self.own().tokens).end
    }

    fn __repr__(&self) -> String {
        let head = self.head().map_or("None".into(), |head| head.to_string());
        format!("<Unit {} head={head} label={}>", self.text(), self.label())
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyTuple>> {
        let path = self.rank.map(|rank| ("nbest", rank)).into_iter().chain([("units", self.index)]);
        reduce(py, &self.sentence, path.collect())
    }
}

/// A word or a mark. A field that it does not have is empty.
#[pyclass(frozen, eq, hash, module = "kakari")]
pub struct Token {
    sentence: Arc<Sentence>,
    /// Its place among the tree's tokens.
    #[pyo3(get)]
    index: usize,
}

impl Token {
    pub fn all<'py>(
        py: Python<'py>,
        sentence: &Arc<Sentence>,
        indices: Range<usize>,
    ) -> PyResult<Bound<'py, PyTuple>> {
        PyTuple::new(py, indices.map(|index| Self { sentence: sentence.clone(), index }))
    }

    fn own(&self) -> &kakari::Token {
        &self.sentence.tokens()[self.index].0
    }

    fn inflection(&self, field: usize) -> Option<&str> {
        Some(&self.sentence.reading(self.index)?.inflection.as_ref()?[field])
    }
}

/// A name, a date or an amount.
#[pyclass(frozen, eq, hash, module = "kakari")]
pub struct Entity {
    pub sentence: Arc<Sentence>,
    pub index: usize,
}

impl Entity {
    fn own(&self) -> &kakari::Entity {
        &self.sentence.entities()[self.index]
    }
}

/// A noun with the modifiers before it, and without its clauses and its particles.
#[pyclass(frozen, eq, hash, module = "kakari")]
pub struct NounPhrase {
    pub sentence: Arc<Sentence>,
    pub index: usize,
}

impl NounPhrase {
    fn own(&self) -> &kakari::NounPhrase {
        &self.sentence.noun_phrases()[self.index]
    }
}

/// One way to link a sentence's units.
#[pyclass(frozen, eq, module = "kakari")]
pub struct Analysis {
    pub sentence: Arc<Sentence>,
    pub index: usize,
}

impl Analysis {
    fn own(&self) -> &kakari::Analysis {
        &self.sentence.nbest()[self.index]
    }
}

macro_rules! equal_by_content {
    ($($part:ident)*) => {$(
        impl PartialEq for $part {
            fn eq(&self, other: &Self) -> bool {
                self.own() == other.own()
            }
        }
    )*};
}

equal_by_content!(Unit Token Entity NounPhrase Analysis);

/// Parts that are equal have the same text and place, so those are enough.
macro_rules! hashed_by_place {
    ($($part:ident $place:ident)*) => {$(
        impl Hash for $part {
            fn hash<H: Hasher>(&self, state: &mut H) {
                (&self.own().text, &self.own().$place).hash(state);
            }
        }
    )*};
}

hashed_by_place!(Unit tokens Token range Entity range NounPhrase tokens);

#[pymethods]
impl NounPhrase {
    #[getter]
    fn text(&self) -> &str {
        &self.own().text
    }

    /// The unit that heads it.
    #[getter]
    fn head(&self) -> Unit {
        Unit::at(&self.sentence, self.own().head)
    }

    #[getter]
    fn tokens<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyTuple>> {
        Token::all(py, &self.sentence, self.own().tokens.clone())
    }

    #[getter]
    fn start(&self) -> usize {
        self.sentence.place(&self.own().tokens).start
    }

    #[getter]
    fn end(&self) -> usize {
        self.sentence.place(&self.own().tokens).end
    }

    fn __repr__(&self) -> String {
        format!("<NounPhrase {}>", self.text())
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyTuple>> {
        reduce(py, &self.sentence, vec![("noun_phrases", self.index)])
    }
}

#[pymethods]
impl Token {
    #[getter]
    fn text(&self) -> &str {
        &self.own().text
    }

    /// Its form in a dictionary.
    #[getter]
    fn lemma(&self) -> &str {
        &self.own().lemma
    }

    /// How a Japanese word is read, in kana.
    #[getter]
    fn reading(&self) -> &str {
        self.sentence.reading(self.index).map_or(&self.own().reading, |own| &own.kana)
    }

    /// The first level of a Japanese part of speech, such as 名詞, or a UPOS, such as NOUN.
    #[getter]
    fn pos(&self) -> &str {
        &self.own().pos
    }

    /// The further levels, such as 普通名詞, or an XPOS, such as NNS.
    #[getter]
    fn subpos(&self) -> &str {
        &self.own().subpos
    }

    /// Its universal part of speech, such as NOUN, in any language.
    #[getter]
    fn upos(&self) -> &str {
        &self.sentence.universal_tags()[self.index].0
    }

    /// Its whole tag, such as NNS or 名詞-普通名詞-一般.
    #[getter]
    fn xpos(&self) -> &str {
        &self.sentence.universal_tags()[self.index].1
    }

    #[getter]
    fn conjugation_type(&self) -> &str {
        self.inflection(0).unwrap_or(&self.own().conjugation_type)
    }

    #[getter]
    fn conjugation_form(&self) -> &str {
        self.inflection(1).unwrap_or(&self.own().conjugation_form)
    }

    /// The FEATS of CoNLL-U, such as Number=Plur.
    #[getter]
    fn features(&self) -> &str {
        &self.own().features
    }

    #[getter]
    fn start(&self) -> usize {
        self.sentence.tokens()[self.index].1.start
    }

    #[getter]
    fn end(&self) -> usize {
        self.sentence.tokens()[self.index].1.end
    }

    fn __repr__(&self) -> String {
        format!("<Token {} pos={} lemma={}>", self.text(), self.pos(), self.lemma())
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyTuple>> {
        reduce(py, &self.sentence, vec![("tokens", self.index)])
    }
}

#[pymethods]
impl Entity {
    #[getter]
    fn text(&self) -> &str {
        &self.own().text
    }

    /// Its kind, such as PERSON or LOCATION.
    #[getter]
    fn label(&self) -> &str {
        &self.own().label
    }

    #[getter]
    fn tokens<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyTuple>> {
        Token::all(py, &self.sentence, self.own().tokens.clone())
    }

    #[getter]
    fn start(&self) -> usize {
        self.sentence.place(&self.own().tokens).start
    }

    #[getter]
    fn end(&self) -> usize {
        self.sentence.place(&self.own().tokens).end
    }

    fn __repr__(&self) -> String {
        format!("<Entity {} label={}>", self.text(), self.label())
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyTuple>> {
        reduce(py, &self.sentence, vec![("entities", self.index)])
    }
}

#[pymethods]
impl Analysis {
    /// Its log-probability.
    #[getter]
    fn score(&self) -> f32 {
        self.own().score
    }

    #[getter]
    fn units<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyTuple>> {
        Unit::all(py, &self.sentence, Some(self.index))
    }

    fn __repr__(&self) -> String {
        format!("<Analysis score={:.3}>", self.score())
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyTuple>> {
        reduce(py, &self.sentence, vec![("nbest", self.index)])
    }
}
