//! The columns from which a spaCy `Doc` is made. Its tokens and their spaces spell the whole text.

use rustc_hash::FxHashMap;
use std::ops::Range;

use kakari::internal::{Word, language_of_tree, universal_words};
use pyo3::prelude::*;
use pyo3::types::{PyList, PyString};

use crate::tree::{Sentence, Tree};

/// A token, of which `bytes` are in the whole text, and `head` is among all the tokens.
struct Token<'a> {
    word: Word<'a>,
    has_space: bool,
}

struct Tokens<'a> {
    text: &'a str,
    all: Vec<Token<'a>>,
    /// How much of the text they spell.
    end: usize,
    space_tag: &'static str,
    /// Each one's label and characters.
    entities: Vec<(&'a str, usize, usize)>,
}

impl<'a> Tokens<'a> {
    /// Text that is no word hangs on the token before it, as white space does in spaCy.
    fn fill_gap(&mut self, end: usize) {
        if let Some(last) =
            self.all.last_mut().filter(|_| self.text[self.end..end].starts_with(' '))
        {
            (last.has_space, self.end) = (true, self.end + 1);
        }
        if self.end < end {
            let gap = &self.text[self.end..end];
            let (upos, xpos) =
                if gap.trim().is_empty() { ("SPACE", self.space_tag) } else { ("X", "") };
            let word = Word {
                bytes: std::mem::replace(&mut self.end, end)..end,
                lemma: gap.into(),
                norm: gap.into(),
                upos,
                xpos: xpos.into(),
                features: "".into(),
                head: self.all.len().checked_sub(1),
                label: "dep",
                starts_bunsetsu: self.all.is_empty(),
            };
            self.all.push(Token { word, has_space: false });
        }
    }

    /// `start` is the byte at which the sentence does.
    fn add(&mut self, sentence: &'a Sentence, start: usize, has_entities: bool) {
        let (words, first) = (universal_words(&sentence.tree), self.all.len());
        let heads = Vec::from_iter(words.iter().map(|word| word.head));
        // For each word its token, if it has letters of its own.
        let mut tokens = Vec::with_capacity(words.len());
        for mut word in words {
            word.bytes = start + word.bytes.start..start + word.bytes.end;
            let is_token = !self.text[word.bytes.clone()].trim().is_empty();
            if is_token {
                self.fill_gap(word.bytes.start);
                self.end = word.bytes.end;
                self.all.push(Token { word, has_space: false });
            }
            tokens.push(is_token.then(|| self.all.len() - 1));
        }
        let mut root = None;
        for (word, token) in
            tokens.iter().enumerate().filter_map(|(word, token)| Some((word, (*token)?)))
        {
            let above =
                std::iter::successors(heads[word], |&head| *heads.get(head)?).take(heads.len());
            let head =
                above.filter_map(|head| *tokens.get(head)?).next().filter(|&head| head != token);
            self.all[token].word.head =
                head.or_else(|| Some(*root.get_or_insert(token)).filter(|&root| root != token));
        }
        if first == 0 && self.all.len() > 1 && !tokens.contains(&Some(0)) {
            (self.all[0].word.head, self.all[1].word.starts_bunsetsu) = (Some(1), false);
        }
        for entity in if has_entities { sentence.entities() } else { &[] } {
            let Range { start: from, end } = entity.range;
            self.entities.push((&entity.label, start + from, start + end));
        }
    }
}

/// The text, and the byte at which each tree starts. Trees that are not in the given text are joined.
fn placed(sentences: &[&Sentence], text: Option<&str>) -> (String, Vec<usize>) {
    let find = |text: &str| {
        let (mut end, mut starts) = (0, Vec::new());
        for sentence in sentences {
            let (own, near) = (sentence.tree.text(), sentence.tree.offset().unwrap_or(0).max(end));
            starts.push(near + text.get(near..)?.find(&*own)?);
            end = starts[starts.len() - 1] + own.len();
        }
        Some((text.to_owned(), starts))
    };
    text.and_then(find).unwrap_or_else(|| {
        let (mut text, mut starts) = (String::new(), Vec::new());
        for sentence in sentences {
            text.extend(
                (!text.is_empty() && language_of_tree(&sentence.tree) != "ja").then_some(' '),
            );
            starts.push(text.len());
            text += &sentence.tree.text();
        }
        (text, starts)
    })
}

#[derive(IntoPyObject)]
pub struct Columns<'py> {
    language: Option<String>,
    words: Bound<'py, PyList>,
    spaces: Vec<bool>,
    /// Each string that the other fields have.
    strings: Bound<'py, PyList>,
    /// For each token, as 32-bit integers: the places of its lemma, norm, POS, tag, label and features among
    /// those, and the distance to its head.
    numbers: Vec<u8>,
    bunsetsu_labels: Vec<Bound<'py, PyString>>,
    /// Each one's label, and its first character and the one after its last.
    entities: Vec<(String, usize, usize)>,
}

#[pyfunction]
pub fn doc_columns<'py>(
    py: Python<'py>,
    trees: Vec<PyRef<'py, Tree>>,
    text: Option<&str>,
    has_entities: bool,
) -> PyResult<Columns<'py>> {
    let sentences = Vec::from_iter(trees.iter().map(|tree| &*tree.sentence));
    let (text, starts) = placed(&sentences, text);
    let language = sentences.first().map(|first| language_of_tree(&first.tree));
    let is_japanese = language == Some("ja");
    let space_tag = if is_japanese { "空白" } else { "_SP" };
    let mut tokens =
        Tokens { text: &text, all: Vec::new(), end: 0, space_tag, entities: Vec::new() };
    sentences
        .iter()
        .zip(starts)
        .for_each(|(sentence, start)| tokens.add(sentence, start, has_entities));
    tokens.fill_gap(text.len());
    let (mut places, mut strings, mut numbers) = (FxHashMap::default(), Vec::new(), Vec::new());
    for (index, Token { word, .. }) in tokens.all.iter().enumerate() {
        let label = if word.head.is_some() { word.label } else { "ROOT" };
        for field in [&*word.lemma, &word.norm, word.upos, &word.xpos, label, &word.features] {
            let place = *places.entry(field).or_insert_with(|| {
                strings.push(field);
                strings.len() as i32 - 1
            });
            numbers.extend(place.to_ne_bytes());
        }
        numbers.extend((word.head.unwrap_or(index) as i32 - index as i32).to_ne_bytes());
    }
    let (mut passed, mut chars) = (0, 0);
    let mut reach = |byte: usize| {
        chars += text[std::mem::replace(&mut passed, byte)..byte].chars().count();
        chars
    };
    let label = |own: &Token<'_>| {
        if own.word.starts_bunsetsu { pyo3::intern!(py, "B") } else { pyo3::intern!(py, "I") }
            .clone()
    };
    Ok(Columns {
        language: language.map(String::from),
        words: PyList::new(py, tokens.all.iter().map(|own| &text[own.word.bytes.clone()]))?,
        spaces: tokens.all.iter().map(|own| own.has_space).collect(),
        strings: PyList::new(py, strings)?,
        numbers,
        bunsetsu_labels: tokens.all.iter().take_while(|_| is_japanese).map(label).collect(),
        entities: tokens
            .entities
            .iter()
            .map(|&(label, start, end)| (label.into(), reach(start), reach(end)))
            .collect(),
    })
}
