//! Runs the two passes over a batch of words.

use super::faults::keep_until_fault;
use super::passes::Passes;
use crate::error::Result;
use crate::feature::{LexicalAtoms, Lexicographer, WordViews};
use crate::format::{given_links, restore_tokens};
use crate::model::WordParts;
use crate::parse::probability;
use crate::parse::words::attach::{Attacher, defer_unsure, descends_from};
use crate::parse::words::beam::Beam;
use crate::parse::words::greedy::Greedy;
use crate::sentence::{Batch, Head, NamedLink, Sentence, Stage, WordLink, Words, is_forest};

#[derive(Default)]
pub struct WordWorker {
    pub(super) lexicographer: Lexicographer,
    words: WordViews,
    greedy: Greedy,
    beam: Beam,
    attacher: Attacher,
}

/// Gives each word the link that it came with.
pub fn adopt_given_links(batch: &mut Batch<Words>) {
    let mut labels = Vec::new();
    let given = batch.sentences().flat_map(|sentence| given_links(&sentence));
    batch.analysis.links = given.map(|link| link.numbered(&mut labels)).collect();
    batch.analysis.labels = labels;
    batch.analysis.clear_lists();
}

/// Makes the words' atoms, unless they came down the pipe.
pub fn ensure_atoms(lexicographer: &mut Lexicographer, batch: &mut Batch<Words>) -> Result<()> {
    if !LexicalAtoms::are_in(batch) {
        restore_tokens(batch)?;
        let mut atoms = std::mem::take(&mut batch.analysis.atoms);
        atoms.clear();
        for word in &batch.tokens {
            atoms.extend_from_slice(bytemuck::cast_slice(&[
                lexicographer.atoms(batch.values(), word)
            ]));
        }
        batch.analysis.atoms = atoms;
    }
    Ok(())
}

pub(super) fn open_all(batch: &mut Batch<Words>) {
    let count = batch.token_count();
    batch.analysis.links.clear();
    batch.analysis.links.resize(count, WordLink::OPEN);
    batch.stage = Stage::Featurized;
}

fn lacks_tags(sentence: &Sentence<'_, Words>) -> Option<String> {
    let atoms = LexicalAtoms::of(sentence);
    (!atoms.is_empty() && !atoms.iter().any(LexicalAtoms::has_tag)).then(|| {
        "this sentence has no UPOS or XPOS tags, and the model needs them; put `seq-tag` in front"
            .into()
    })
}

pub(super) fn unusable(links: &[NamedLink<'_>]) -> Option<String> {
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

/// The given links, and for the other words the parsed ones, except those that would close a cycle.
pub(super) fn given_over_parsed(
    given: &[NamedLink<'_>],
    parsed: &[WordLink],
    labels: &mut Vec<String>,
) -> Vec<WordLink> {
    let mut links: Vec<_> = given.iter().map(|link| link.numbered(labels)).collect();
    for (word, &parsed) in parsed.iter().enumerate() {
        let closes_cycle = |head| descends_from(|word| links[word].head_or_guess(), head, word);
        if given[word].head == Head::Unknown && !parsed.head_or_guess().is_some_and(closes_cycle) {
            links[word] = parsed;
        }
    }
    links
}

impl WordWorker {
    /// Runs `parse` on each sentence's words and links, and tells it the place of the first in the batch.
    fn each_sentence(
        &mut self,
        parts: &WordParts,
        batch: &mut Batch<Words>,
        mut parse: impl FnMut(&mut Self, &mut [WordLink], usize),
    ) {
        for index in 0..batch.len() {
            let sentence = batch.sentence(index);
            let range = sentence.token_range();
            if !range.is_empty() {
                parts.load(&mut self.words, LexicalAtoms::of(&sentence));
                parse(self, &mut batch.analysis.links[range.clone()], range.start);
            }
        }
    }
}

/// The beam for a list of `count` trees. Completing each takes up to the square of the `words`.
fn list_width(count: usize, words: usize) -> usize {
    const MOST_WORK: usize = 40_000_000;
    (2 * count).min(MOST_WORK / words / words).max(8)
}

impl Passes for WordWorker {
    type Kind = Words;
    type Parts = WordParts;

    fn featurize(&mut self, _: &WordParts, batch: &mut Batch<Words>, _: bool) -> Result<bool> {
        ensure_atoms(&mut self.lexicographer, batch)?;
        open_all(batch);
        Ok(false)
    }

    fn first_pass(
        &mut self,
        parts: &WordParts,
        batch: &mut Batch<Words>,
        beam: Option<u16>,
    ) -> Result<()> {
        let outcome = if parts.needs_tags { keep_until_fault(batch, lacks_tags) } else { Ok(()) };
        let width = usize::from(beam.unwrap_or(parts.beam));
        self.each_sentence(parts, batch, |worker, links, _| {
            match width {
                1 => worker.greedy.parse(parts, &worker.words, links, |_, _| {}),
                _ => worker.beam.parse(parts, &worker.words, width, links),
            }
            defer_unsure(links, parts.sure_score);
        });
        parts.label_set.names().clone_into(&mut batch.analysis.labels);
        batch.stage = Stage::Partial;
        outcome
    }

    fn second_pass(&mut self, parts: &WordParts, batch: &mut Batch<Words>) -> Result<()> {
        ensure_atoms(&mut self.lexicographer, batch)?;
        let outcome = keep_until_fault(batch, |sentence| {
            unusable(&sentence.named_links(sentence.links(), WordLink::head_or_guess))
        });
        batch.analysis.renumber_labels(parts.label_set.names());
        let is_labelled = batch.stage == Stage::Complete;
        let was_open: Vec<bool> = batch.analysis.links.iter().map(|link| link.is_open()).collect();
        self.each_sentence(parts, batch, |worker, links, first| {
            let stays = |word: usize| is_labelled && !was_open[first + word];
            worker.attacher.complete(parts, &worker.words, links, stays, stays);
        });
        batch.stage = Stage::Complete;
        outcome
    }

    fn second_pass_with_probabilities(
        &mut self,
        parts: &WordParts,
        batch: &mut Batch<Words>,
    ) -> Result<()> {
        let first_links = batch.analysis.links.clone();
        let outcome = self.second_pass(parts, batch);
        probability::of_words(&first_links, &mut batch.analysis.links);
        outcome
    }

    /// Parses freely, lays the input's own links over the result, and completes that.
    fn both_passes_keeping_links(
        &mut self,
        parts: &WordParts,
        batch: &mut Batch<Words>,
    ) -> Result<()> {
        let parsed = self.first_pass(parts, batch, None);
        let outcome =
            keep_until_fault(batch, |sentence| unusable(&given_links(sentence))).and(parsed);
        let (mut labels, mut kept) = (batch.analysis.labels.clone(), Vec::<(bool, bool)>::new());
        for index in 0..batch.len() {
            let sentence = batch.sentence(index);
            let given = given_links(&sentence);
            kept.extend(given.iter().map(|link| {
                (link.head != Head::Unknown, link.head != Head::Unknown && link.label != "_")
            }));
            let links = given_over_parsed(&given, sentence.links(), &mut labels);
            let range = sentence.token_range();
            batch.analysis.links[range].copy_from_slice(&links);
        }
        self.each_sentence(parts, batch, |worker, links, first| {
            worker.attacher.complete(
                parts,
                &worker.words,
                links,
                |word| kept[first + word].0,
                |word| kept[first + word].1,
            );
        });
        (batch.analysis.labels, batch.stage) = (labels, Stage::Complete);
        outcome
    }

    /// Completes each tree that a beam ends with. Several paths can give one tree, so the beam is
    /// wider than the list.
    fn list(&mut self, parts: &WordParts, batch: &mut Batch<Words>, count: usize) {
        let mut lists = std::mem::take(&mut batch.analysis.lists);
        for sentence in batch.sentences() {
            let mut links = sentence.links().to_vec();
            let mut trees: Vec<(f32, Vec<WordLink>)> = Vec::new();
            if links.is_empty() {
                lists.push(sentence.index, 0.0, []);
                continue;
            }
            parts.load(&mut self.words, LexicalAtoms::of(&sentence));
            self.beam.parse(parts, &self.words, list_width(count, links.len()), &mut links);
            for (score, mut links) in self.beam.finalists(parts, links.len()) {
                if trees.len() == count {
                    break;
                }
                self.attacher.complete(parts, &self.words, &mut links, |_| false, |_| false);
                if !trees.iter().any(|tree| {
                    tree.1.iter().map(|link| link.head()).eq(links.iter().map(|link| link.head()))
                }) {
                    trees.push((score, links));
                }
            }
            trees.into_iter().for_each(|(score, links)| lists.push(sentence.index, score, links));
        }
        batch.analysis.links = lists.chosen(std::iter::repeat_n(0, batch.len()));
        batch.analysis.lists = lists;
    }

    fn clear_lists(batch: &mut Batch<Words>) {
        batch.analysis.clear_lists();
    }

    fn open_links(batch: &Batch<Words>) -> usize {
        batch.analysis.links.iter().filter(|link| link.is_open()).count()
    }

    fn take_calls(&mut self) -> u64 {
        [&mut self.greedy.calls, &mut self.beam.calls, &mut self.attacher.calls]
            .map(std::mem::take)
            .iter()
            .sum()
    }
}
