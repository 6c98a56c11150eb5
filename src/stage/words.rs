//! The stages as they act on CoNLL words, each of which is a unit.

use super::keep_until_fault;
use crate::error::Result;
use crate::feature::{LexicalAtoms, Lexicographer, Shape, Words};
use crate::format::{given_word_links, restore_fields};
use crate::model::WordParts;
use crate::parse::words::attach::{Attacher, defer_unsure, descends_from};
use crate::parse::words::{beam::Beam, greedy::Greedy};
use crate::sentence::{Batch, Head, Link, Sentence, Stage, Unit, WordLink, is_forest};

#[derive(Default)]
pub struct WordWorker {
    lexicographer: Lexicographer,
    words: Words,
    greedy: Greedy,
    beam: Beam,
    attacher: Attacher,
}

pub fn atoms_of<'a>(sentence: &Sentence<'a>) -> &'a [LexicalAtoms] {
    &bytemuck::cast_slice(&sentence.batch.atoms)[sentence.token_range()]
}

/// Makes each word a unit, whose link is open.
pub fn open_units(batch: &mut Batch) {
    batch.units.clear();
    for extent in &mut batch.extents {
        batch
            .units
            .extend((0..extent.tokens_end as usize - batch.units.len()).map(Unit::starting_at));
        extent.units_end = extent.tokens_end;
    }
    batch.links.clear();
    batch.links.resize(batch.units.len(), Link::OPEN);
}

/// Makes each word a unit, with the link that it came with.
pub fn adopt_given_links(batch: &mut Batch) {
    open_units(batch);
    let mut labels = Vec::new();
    let given = batch.sentences().flat_map(|sentence| given_word_links(&sentence));
    batch.links = given.map(|link| link.numbered(&mut labels)).collect();
    batch.labels = labels;
}

/// Makes the words' atoms, unless they came down the pipe.
pub fn ensure_atoms(lexicographer: &mut Lexicographer, batch: &mut Batch) -> Result<()> {
    if batch.atoms.len() != batch.tokens.len() * LexicalAtoms::NAMES.len() {
        restore_fields(batch)?;
        batch.atoms.clear();
        for fields in &batch.fields {
            batch.atoms.extend_from_slice(bytemuck::cast_slice(&[
                lexicographer.atoms(&batch.text, fields)
            ]));
        }
    }
    Ok(())
}

/// Whether most of the batch's words are strangers to the model. A few names prove nothing.
pub fn seems_foreign(parts: &WordParts, batch: &Batch) -> bool {
    const ENOUGH: usize = 5;
    let atoms: &[LexicalAtoms] = bytemuck::cast_slice(&batch.atoms);
    let words = || atoms.iter().filter(|word| word.shape & Shape::LETTER != 0);
    let strangers = words().filter(|word| !parts.vocabulary.contains(word.form)).count();
    let is_telling =
        words().count() >= ENOUGH || words().all(|word| word.shape & Shape::NOT_ASCII != 0);
    is_telling && 2 * strangers > words().count()
}

fn lacks_tags(sentence: &Sentence<'_>) -> Option<String> {
    let atoms = atoms_of(sentence);
    (!atoms.is_empty() && !atoms.iter().any(LexicalAtoms::has_tag)).then(|| {
        "this sentence has no UPOS or XPOS tags, and the model needs them; put `seq-tag` in front"
            .into()
    })
}

fn unusable(links: &[WordLink<'_>]) -> Option<String> {
    let roots = links.iter().filter(|link| link.head == Head::Root).count();
    let fault = match () {
        () if !is_forest(links) => "they form a cycle, or a head is not a word of the sentence",
        () if roots > 1 => "there is more than one root",
        () => return None,
    };
    Some(format!(
        "the links of this sentence cannot be kept: {fault}; correct a head, or write `_`"
    ))
}

impl WordWorker {
    pub fn take_calls(&mut self) -> u64 {
        [&mut self.greedy.calls, &mut self.beam.calls, &mut self.attacher.calls]
            .map(std::mem::take)
            .iter()
            .sum()
    }
    pub fn featurize(&mut self, batch: &mut Batch) -> Result<()> {
        ensure_atoms(&mut self.lexicographer, batch)?;
        open_units(batch);
        batch.stage = Stage::Featurized;
        Ok(())
    }

    /// Runs `parse` on each sentence's words and links.
    fn each_sentence(
        &mut self,
        batch: &mut Batch,
        mut parse: impl FnMut(&mut Self, &mut [Link], usize),
    ) {
        for index in 0..batch.len() {
            let sentence = batch.sentence(index);
            let range = sentence.unit_range();
            if !range.is_empty() {
                self.words.load(atoms_of(&sentence));
                parse(self, &mut batch.links[range.clone()], range.start);
            }
        }
    }

    /// `width` is the beam's; the model's own where it is `None`.
    pub fn shift_reduce(
        &mut self,
        parts: &WordParts,
        width: Option<u16>,
        batch: &mut Batch,
    ) -> Result<()> {
        let outcome = if parts.needs_tags { keep_until_fault(batch, lacks_tags) } else { Ok(()) };
        let width = usize::from(width.unwrap_or(parts.beam));
        self.each_sentence(batch, |worker, links, _| {
            match width {
                1 => worker.greedy.parse(parts, &worker.words, links),
                _ => worker.beam.parse(parts, &worker.words, width, links),
            }
            defer_unsure(links, parts.sure_score);
        });
        parts.label_set.names().clone_into(&mut batch.labels);
        batch.stage = Stage::Partial;
        outcome
    }

    /// Completes what the first pass of the same model left.
    pub fn complete(&mut self, parts: &WordParts, batch: &mut Batch) -> Result<()> {
        ensure_atoms(&mut self.lexicographer, batch)?;
        let outcome =
            keep_until_fault(batch, |sentence| unusable(&sentence.word_links(Link::head_or_guess)));
        batch.renumber_labels(parts.label_set.names());
        let is_labelled = batch.stage == Stage::Complete;
        let was_open: Vec<bool> = batch.links.iter().map(|link| link.is_open()).collect();
        self.each_sentence(batch, |worker, links, first| {
            worker.attacher.complete(parts, &worker.words, links, |word| {
                is_labelled && !was_open[first + word]
            });
        });
        batch.stage = Stage::Complete;
        outcome
    }

    /// Completes each tree that a beam ends with. Several paths can give one tree, so the beam is
    /// wider than the list.
    pub fn list(&mut self, parts: &WordParts, batch: &mut Batch, count: usize) {
        let mut lists = std::mem::take(&mut batch.lists);
        for sentence in batch.sentences() {
            let mut links = sentence.links().to_vec();
            let mut trees: Vec<(f32, Vec<Link>)> = Vec::new();
            if links.is_empty() {
                lists.push(sentence.index, 0.0, []);
                continue;
            }
            self.words.load(atoms_of(&sentence));
            self.beam.parse(parts, &self.words, (2 * count).max(8), &mut links);
            for (score, mut links) in self.beam.finalists(parts, links.len()) {
                if trees.len() == count {
                    break;
                }
                self.attacher.complete(parts, &self.words, &mut links, |_| false);
                if !trees.iter().any(|tree| {
                    tree.1.iter().map(|link| link.head()).eq(links.iter().map(|link| link.head()))
                }) {
                    trees.push((score, links));
                }
            }
            trees.into_iter().for_each(|(score, links)| lists.push(sentence.index, score, links));
        }
        batch.lists = lists;
    }

    /// Parses freely, lays the input's own links over the result, and completes that.
    pub fn complete_keeping_links(&mut self, parts: &WordParts, batch: &mut Batch) -> Result<()> {
        let parsed = self.shift_reduce(parts, None, batch);
        let outcome =
            keep_until_fault(batch, |sentence| unusable(&given_word_links(sentence))).and(parsed);
        let (mut labels, mut keeps_label) = (batch.labels.clone(), Vec::new());
        for index in 0..batch.len() {
            let sentence = batch.sentence(index);
            let given = given_word_links(&sentence);
            keeps_label
                .extend(given.iter().map(|link| link.head != Head::Unknown && link.label != "_"));
            let mut links: Vec<_> = given.iter().map(|link| link.numbered(&mut labels)).collect();
            for (word, &parsed) in sentence.links().iter().enumerate() {
                let closes_cycle =
                    |head| descends_from(|word| links[word].head_or_guess(), head, word);
                if given[word].head == Head::Unknown
                    && !parsed.head_or_guess().is_some_and(closes_cycle)
                {
                    links[word] = parsed;
                }
            }
            let range = sentence.unit_range();
            batch.links[range].copy_from_slice(&links);
        }
        self.each_sentence(batch, |worker, links, first| {
            worker.attacher.complete(parts, &worker.words, links, |word| keeps_label[first + word]);
        });
        (batch.labels, batch.stage) = (labels, Stage::Complete);
        outcome
    }
}
