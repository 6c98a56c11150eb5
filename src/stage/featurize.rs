//! Gives each sentence its units, and each unit its atoms.

use super::words::adopt_given_links;
use crate::error::Result;
use crate::feature::{Boundaries, UnitAtoms, Word, WordMaker, describe};
use crate::format::{labelled_gold_links, restore_fields};
use crate::model::BunsetsuParts;
use crate::parse::chunk::Chunker;
use crate::sentence::{Batch, Link, Sentence, Source, Stage, Unit, tokens_of};

#[derive(Default)]
pub struct Featurizer {
    maker: WordMaker,
    words: Vec<Word>,
    gaps: Boundaries,
    chunker: Chunker,
    units: Vec<Unit>,
}

impl Featurizer {
    /// The sentence's words. Its batch needs its fields.
    pub fn words(&mut self, sentence: &Sentence<'_>) -> &[Word] {
        self.maker.fill(sentence, &mut self.words);
        &self.words
    }

    /// Replaces the batch's units and atoms. A sentence keeps the units that `given` returns for
    /// it; where there are none, the chunker finds some. Says whether the chunker was used.
    fn describe_units(
        &mut self,
        batch: &mut Batch,
        model: Option<&BunsetsuParts>,
        given: for<'a> fn(&Sentence<'a>) -> &'a [Unit],
    ) -> Result<bool> {
        restore_fields(batch)?;
        let mut atoms = std::mem::take(&mut batch.atoms);
        let mut ends = Vec::with_capacity(batch.len());
        let mut has_chunked = false;
        atoms.clear();
        self.units.clear();
        for sentence in batch.sentences() {
            self.maker.fill(&sentence, &mut self.words);
            let first = self.units.len();
            match (given(&sentence), model) {
                ([], Some(model)) if !self.words.is_empty() => {
                    self.gaps.load(self.words.iter().map(|word| word.atoms));
                    self.chunker.find_units(model, &self.gaps, &mut self.units);
                    has_chunked = true;
                }
                (units, _) => self.units.extend_from_slice(units),
            }
            let units = &mut self.units[first..];
            for index in 0..units.len() {
                let words = &self.words[tokens_of(units, index, self.words.len())];
                atoms
                    .extend_from_slice(bytemuck::cast_slice(&[describe(words, &mut units[index])]));
            }
            ends.push(self.units.len() as u32);
        }
        for (extent, end) in batch.extents.iter_mut().zip(ends) {
            extent.units_end = end;
        }
        std::mem::swap(&mut batch.units, &mut self.units);
        batch.atoms = atoms;
        Ok(has_chunked)
    }

    /// Finds the head word and the function word of each of the batch's units.
    pub fn describe(&mut self, batch: &mut Batch) -> Result<()> {
        self.describe_units(batch, None, |sentence| sentence.units()).map(drop)
    }

    /// Makes the input's own bunsetsu and links the batch's, as if nothing had been decided.
    pub fn adopt_gold(&mut self, batch: &mut Batch) -> Result<()> {
        if batch.source == Source::Conll {
            restore_fields(batch)?;
            adopt_given_links(batch);
        } else if batch.source.is_japanese() {
            self.describe_units(batch, None, |sentence| sentence.gold_units())?;
            batch.links.clone_from(&batch.gold_links);
        }
        (batch.stage, batch.model, batch.rechunked) = (Stage::Read, None, false);
        batch.lists.clear();
        Ok(())
    }

    /// Does so where no stage has been at the batch, and its units are not set from JSON lines.
    pub fn adopt_gold_if_unparsed(&mut self, batch: &mut Batch) -> Result<()> {
        if batch.stage == Stage::Read && batch.units.is_empty() && batch.lists.task.is_none() {
            self.adopt_gold(batch)
        } else {
            Ok(())
        }
    }
}

/// Gives the input's own links the labels of its `<rel>` tags, where they are the batch's links.
pub fn adopt_gold_cases(batch: &mut Batch) {
    if batch.source != Source::Conll
        && batch.stage == Stage::Read
        && batch.links == batch.gold_links
    {
        batch.links =
            batch.sentences().flat_map(|sentence| labelled_gold_links(&sentence)).collect();
    }
}

/// Whether the batch holds this feature set's atoms for all its units.
pub fn has_atoms(batch: &Batch) -> bool {
    batch.atoms.len() == batch.units.len() * UnitAtoms::NAMES.len()
}

impl Featurizer {
    /// Leaves every sentence with units, atoms and open links, and says whether the chunker was
    /// used. The input's own bunsetsu are kept unless `rechunk` is set; so are an earlier stage's.
    pub fn featurize(
        &mut self,
        parts: &BunsetsuParts,
        batch: &mut Batch,
        rechunk: bool,
    ) -> Result<bool> {
        let mut has_chunked = false;
        if rechunk || batch.stage == Stage::Read {
            let given: for<'a> fn(&Sentence<'a>) -> &'a [Unit] =
                if rechunk { |_| &[] } else { |sentence| sentence.gold_units() };
            has_chunked = self.describe_units(batch, Some(parts), given)?;
            batch.rechunked = rechunk;
        } else {
            self.restore_atoms(batch)?;
        }
        batch.links.clear();
        batch.links.resize(batch.units.len(), Link::OPEN);
        batch.stage = Stage::Featurized;
        Ok(has_chunked)
    }

    /// Makes the atoms again where they were not sent along, as in JSON lines.
    pub(super) fn restore_atoms(&mut self, batch: &mut Batch) -> Result<()> {
        if has_atoms(batch) { Ok(()) } else { self.describe(batch) }
    }
}
