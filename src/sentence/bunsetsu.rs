//! The analysis of Japanese: bunsetsu, and the links between them.

use std::ops::Range;

use bytemuck::{Pod, Zeroable};

use super::any::AnySentence;
use super::arguments::Argument;
use super::batch::{Batch, Kind, Sentence};
use super::layout::{MorphemeText, Split};
use super::link::Link;
use super::lists::{Listed, Lists};
use super::span::Span;
use super::stage::Stage;
use super::token::Morpheme;

/// One bunsetsu.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default, PartialEq, Pod, Zeroable)]
pub struct Unit {
    /// Its first token in the sentence. It runs to the next unit's first.
    pub start: u32,
    /// Offsets from `start`, as a CaboCha lattice prints them.
    pub head_word: u32,
    pub function_word: u32,
}

impl Unit {
    pub fn starting_at(token: usize) -> Self {
        Self { start: token as u32, ..Self::default() }
    }
}

/// The tokens of `units[index]`, in a sentence of `token_count` tokens.
pub fn tokens_of(units: &[Unit], index: usize, token_count: usize) -> Range<usize> {
    let end = units.get(index + 1).map_or(token_count, |next| next.start as usize);
    units[index].start as usize..end
}

/// The bunsetsu of each sentence of a batch, each with its link. A sentence may have none.
#[derive(Clone, Default)]
pub struct Trees {
    /// Where each sentence's units end.
    pub ends: Vec<u32>,
    pub units: Vec<Unit>,
    pub links: Vec<Link>,
}

impl Trees {
    pub fn of_one(units: &[Unit], links: &[Link]) -> Self {
        Self { ends: vec![units.len() as u32], units: units.into(), links: links.into() }
    }

    #[inline]
    fn start_of(&self, sentence: usize) -> usize {
        sentence.checked_sub(1).map_or(0, |before| self.ends[before] as usize)
    }

    #[inline]
    pub fn range_of(&self, sentence: usize) -> Range<usize> {
        self.start_of(sentence)..self.ends[sentence] as usize
    }

    /// The units that have been added since the last sentence ended.
    pub fn pending(&self) -> &[Unit] {
        &self.units[self.start_of(self.ends.len())..]
    }

    pub fn end_sentence(&mut self) {
        self.ends.push(self.units.len() as u32);
    }

    pub fn truncate(&mut self, sentences: usize) {
        self.ends.truncate(sentences);
        self.units.truncate(self.start_of(sentences));
        self.links.truncate(self.units.len());
    }

    fn is_of(&self, sentences: usize) -> bool {
        self.ends.len() == sentences
            && self.ends.is_sorted()
            && [self.units.len(), self.links.len()] == [self.start_of(sentences); 2]
    }
}

#[derive(Clone, Default)]
pub struct Bunsetsu {
    pub trees: Trees,
    /// A fixed number for each unit of `trees`; empty where they have not been made.
    pub atoms: Vec<u32>,
    /// The bunsetsu and links that the input came with. No parser reads these links.
    pub gold: Trees,
    /// The input's own bunsetsu were set aside.
    pub rechunked: bool,
    pub lists: Lists<Link>,
}

impl Bunsetsu {
    fn atoms_per_unit(&self) -> usize {
        self.atoms.len().checked_div(self.trees.units.len()).unwrap_or(0)
    }
}

impl Kind for Bunsetsu {
    type Token = Morpheme;
    const SEPARATOR: &'static str = "";

    fn any<'a>(sentence: Sentence<'a, Self>) -> AnySentence<'a> {
        AnySentence::Bunsetsu(sentence)
    }

    #[inline]
    fn split(split: Split, text: &str, line: Span) -> Option<Morpheme> {
        if let Split::Morphemes(split) = split { split(text, line) } else { None }
    }

    fn end_sentence(&mut self) {
        self.trees.end_sentence();
        self.gold.end_sentence();
    }

    fn truncate(&mut self, sentences: usize, _: usize) {
        let atoms_per_unit = self.atoms_per_unit();
        self.trees.truncate(sentences);
        self.atoms.truncate(self.trees.units.len() * atoms_per_unit);
        self.gold.truncate(sentences);
        self.rechunked &= sentences > 0;
        self.lists.truncate(sentences);
    }

    fn of_sentence(sentence: &Sentence<'_, Self>) -> Self {
        let (whole, units) = (&sentence.batch.analysis, sentence.unit_range());
        let width = whole.atoms_per_unit();
        Self {
            trees: Trees::of_one(sentence.units(), sentence.links()),
            atoms: whole.atoms[units.start * width..units.end * width].into(),
            gold: Trees::of_one(sentence.gold_units(), sentence.gold_links()),
            rechunked: whole.rechunked,
            lists: whole.lists.of_sentence(sentence.index),
        }
    }

    fn fits(batch: &Batch<Self>) -> bool {
        let Self { trees, gold, lists, .. } = &batch.analysis;
        trees.is_of(batch.len())
            && gold.is_of(batch.len())
            && lists.are_within(batch.len())
            && batch
                .sentences()
                .all(|sentence| sentence.has_fitting_units() && sentence.has_fitting_list())
    }
}

impl<'a> Sentence<'a, Bunsetsu> {
    #[inline]
    pub fn unit_range(&self) -> Range<usize> {
        self.batch.analysis.trees.range_of(self.index)
    }

    #[inline]
    pub fn units(&self) -> &'a [Unit] {
        &self.batch.analysis.trees.units[self.unit_range()]
    }

    #[inline]
    pub fn links(&self) -> &'a [Link] {
        &self.batch.analysis.trees.links[self.unit_range()]
    }

    pub fn gold_units(&self) -> &'a [Unit] {
        let gold = &self.batch.analysis.gold;
        &gold.units[gold.range_of(self.index)]
    }

    pub fn gold_links(&self) -> &'a [Link] {
        let gold = &self.batch.analysis.gold;
        &gold.links[gold.range_of(self.index)]
    }

    /// Those that the labels of its links stand for, in the order of the links.
    pub fn labelled_arguments(&self) -> Vec<Argument<'static>> {
        let argument = |(unit, link): (usize, &Link)| {
            let (label, head) =
                (link.case()?, link.head().filter(|&own| own < self.links().len())?);
            let (predicate, argument) = label.predicate_and_argument(unit, head);
            Some(Argument::new(predicate, label.case.name(), argument))
        };
        self.links().iter().enumerate().filter_map(argument).collect()
    }

    pub fn list(&self) -> impl ExactSizeIterator<Item = Listed<'a, Link>> + use<'a> {
        self.batch.analysis.lists.of(self.index)
    }

    /// Whether its units are the bunsetsu that the input came with.
    pub fn has_gold_units(&self) -> bool {
        let start = |unit: &Unit| unit.start;
        self.units().iter().map(start).eq(self.gold_units().iter().map(start))
    }

    /// Whether it has tokens, and no bunsetsu for them.
    pub fn lacks_units(&self) -> bool {
        self.units().is_empty() && !self.is_empty()
    }

    pub fn morpheme(&self, token: usize) -> MorphemeText<'a> {
        self.batch.layout.unescape(self.batch.values(), &self.tokens()[token])
    }

    /// The tokens of one of its units.
    #[inline]
    pub fn tokens_of(&self, unit: usize) -> Range<usize> {
        tokens_of(self.units(), unit, self.len())
    }

    pub fn unit_texts(&self) -> Vec<String> {
        let mut surfaces = self.surfaces();
        let text_of = |unit| {
            let tokens = &self.tokens()[self.tokens_of(unit)];
            let mut text =
                String::with_capacity(tokens.iter().map(|token| token.surface.len()).sum());
            text.extend(surfaces.by_ref().take(tokens.len()));
            text
        };
        (0..self.units().len()).map(text_of).collect()
    }

    /// The token that heads one of its units.
    pub fn head_word(&self, unit: usize) -> usize {
        self.token_within(unit, self.units()[unit].head_word)
    }

    pub fn function_word(&self, unit: usize) -> usize {
        self.token_within(unit, self.units()[unit].function_word)
    }

    fn token_within(&self, unit: usize, offset: u32) -> usize {
        let tokens = self.tokens_of(unit);
        (tokens.start + offset as usize).min(tokens.end - 1)
    }

    /// Whether its units divide its tokens, and are there if its batch has been featurized.
    pub fn has_fitting_units(&self) -> bool {
        let divides = |units: &[Unit]| {
            units.first().is_none_or(|first| first.start == 0)
                && units.last().is_none_or(|last| (last.start as usize) < self.len())
                && units.is_sorted_by(|a, b| a.start < b.start)
        };
        divides(self.units())
            && divides(self.gold_units())
            && (self.batch.stage == Stage::Read || !self.lacks_units())
    }

    pub fn has_fitting_list(&self) -> bool {
        self.batch.analysis.lists.fit_sentence(self.index, self.units().len(), Link::head)
    }
}
