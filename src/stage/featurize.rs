//! Gives each sentence its bunsetsu, and each bunsetsu its atoms.

use super::raw_units;
use super::word_passes::adopt_given_links;
use crate::cpu::prefetch::warm;
use crate::error::Result;
use crate::feature::{Boundaries, DescribedToken, UnitAtoms, WordMaker, describe};
use crate::format::{labelled_gold_links, restore_tokens};
use crate::model::BunsetsuParts;
use crate::parse::chunk::Chunker;
use crate::sentence::{
    AnyBatch, Batch, Bunsetsu, Link, Sentence, Stage, Trees, Unit, each_kind, tokens_of,
};

/// The bunsetsu that a sentence keeps.
type Given = for<'a> fn(&Sentence<'a, Bunsetsu>) -> &'a [Unit];

#[derive(Default)]
pub struct Featurizer {
    maker: WordMaker,
    words: Vec<DescribedToken>,
    gaps: Boundaries,
    chunker: Chunker,
    /// The next batch's units and their ends. The links are not used.
    found: Trees,
}

impl Featurizer {
    /// From now on, spells words as a model that does or does not fold lookalikes learned them.
    pub fn fold_lookalikes(&mut self, folds: bool) {
        self.maker.folds_lookalikes = folds;
    }

    pub fn folds_lookalikes(&self) -> bool {
        self.maker.folds_lookalikes
    }

    /// The sentence's words. Its batch needs its tokens.
    pub fn words(&mut self, sentence: &Sentence<'_, Bunsetsu>) -> &[DescribedToken] {
        self.maker.fill(sentence, &mut self.words);
        &self.words
    }

    /// Replaces the batch's units and atoms. Where a sentence is `given` none, the chunker finds some.
    /// Says whether the chunker was used.
    fn describe_units(
        &mut self,
        batch: &mut Batch<Bunsetsu>,
        model: Option<&BunsetsuParts>,
        given: Given,
    ) -> Result<bool> {
        restore_tokens(batch)?;
        let (mut atoms, mut has_chunked) = (std::mem::take(&mut batch.analysis.atoms), false);
        let is_raw = !batch.layout.has_lines();
        atoms.clear();
        model.inspect(|model| warm(model.chunks.weights(), batch.len()));
        self.found.truncate(0);
        for sentence in batch.sentences() {
            self.maker.fill(&sentence, &mut self.words);
            let first = self.found.units.len();
            let seen =
                if is_raw { raw_units::without_margins(&self.words) } else { 0..self.words.len() };
            match (given(&sentence), model) {
                ([], Some(model)) if !self.words.is_empty() => {
                    self.gaps.load(self.words[seen.clone()].iter().map(|word| word.atoms));
                    self.chunker.find_units(model, &self.gaps, &mut self.found.units);
                    if is_raw {
                        raw_units::adjust(&self.words, seen.start, &mut self.found.units, first);
                    }
                    has_chunked = true;
                }
                (units, _) => self.found.units.extend_from_slice(units),
            }
            let units = &mut self.found.units[first..];
            for index in 0..units.len() {
                let all = tokens_of(units, index, self.words.len());
                let words = Some(all.start.max(seen.start)..all.end.min(seen.end))
                    .filter(|words| !words.is_empty())
                    .unwrap_or(all.clone());
                let (unit, indent) = (&mut units[index], (words.start - all.start) as u32);
                atoms
                    .extend_from_slice(bytemuck::cast_slice(&[describe(&self.words[words], unit)]));
                (unit.head_word, unit.function_word) =
                    (unit.head_word + indent, unit.function_word + indent);
            }
            self.found.end_sentence();
        }
        std::mem::swap(&mut batch.analysis.trees.units, &mut self.found.units);
        std::mem::swap(&mut batch.analysis.trees.ends, &mut self.found.ends);
        batch.analysis.atoms = atoms;
        Ok(has_chunked)
    }

    /// Finds the head word and the function word of each of the batch's units, and makes its atoms.
    pub fn describe(&mut self, batch: &mut Batch<Bunsetsu>) -> Result<()> {
        self.describe_units(batch, None, |sentence| sentence.units()).map(drop)
    }

    /// Makes the atoms again where they were not sent along, as in JSON lines.
    pub fn restore_atoms(&mut self, batch: &mut Batch<Bunsetsu>) -> Result<()> {
        if UnitAtoms::are_in(batch) { Ok(()) } else { self.describe(batch) }
    }

    /// Leaves every sentence with units, atoms and open links, and says whether the chunker was
    /// used. The input's own bunsetsu are kept unless `rechunk` is set; so are an earlier stage's.
    pub fn featurize(
        &mut self,
        parts: &BunsetsuParts,
        batch: &mut Batch<Bunsetsu>,
        rechunk: bool,
    ) -> Result<bool> {
        let mut has_chunked = false;
        if rechunk || batch.stage == Stage::Read {
            let given: Given = if rechunk { |_| &[] } else { |sentence| sentence.gold_units() };
            has_chunked = self.describe_units(batch, Some(parts), given)?;
            batch.analysis.rechunked = rechunk;
        } else {
            self.restore_atoms(batch)?;
        }
        let trees = &mut batch.analysis.trees;
        trees.links.clear();
        trees.links.resize(trees.units.len(), Link::OPEN);
        batch.stage = Stage::Featurized;
        Ok(has_chunked)
    }

    /// Makes the input's own bunsetsu and links the batch's.
    pub fn adopt_gold_bunsetsu(&mut self, batch: &mut Batch<Bunsetsu>) -> Result<()> {
        self.describe_units(batch, None, |sentence| sentence.gold_units())?;
        let Bunsetsu { trees, gold, rechunked, lists, .. } = &mut batch.analysis;
        trees.links.clone_from(&gold.links);
        *rechunked = false;
        lists.clear();
        Ok(())
    }

    /// Gives a batch of any kind the analysis that it came with, as if nothing had been decided.
    pub fn adopt_gold(&mut self, any: &mut AnyBatch) -> Result<()> {
        match any {
            AnyBatch::Bunsetsu(batch) => self.adopt_gold_bunsetsu(batch)?,
            AnyBatch::Words(batch) => adopt_given_links(batch),
            AnyBatch::Tags(batch) => batch.analysis.lists.clear(),
        }
        each_kind!(AnyBatch, any, batch => (batch.stage, batch.model, batch.arguments) = (Stage::Read, None, None));
        Ok(())
    }

    /// Does so where no stage has been at the batch, and its links are not set from JSON lines.
    pub fn adopt_gold_if_unparsed(&mut self, batch: &mut AnyBatch) -> Result<()> {
        let has_links = match batch {
            AnyBatch::Bunsetsu(batch) => !batch.analysis.trees.links.is_empty(),
            AnyBatch::Words(batch) => !batch.analysis.links.is_empty(),
            AnyBatch::Tags(_) => false,
        };
        let is_unparsed = batch.stage() == Stage::Read && !has_links && batch.listed().is_none();
        if is_unparsed { self.adopt_gold(batch) } else { Ok(()) }
    }
}

/// Gives the input's own links the labels of its `<rel>` tags, where they are the batch's links.
pub fn adopt_gold_cases(batch: &mut AnyBatch) {
    if let AnyBatch::Bunsetsu(batch) = batch
        && batch.stage == Stage::Read
        && batch.analysis.trees.links == batch.analysis.gold.links
    {
        batch.analysis.trees.links =
            batch.sentences().flat_map(|sentence| labelled_gold_links(&sentence)).collect();
    }
}
