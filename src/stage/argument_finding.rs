//! Gives a batch of trees its arguments: those that it came with, or else by a model or by rules.

use super::featurize::Featurizer;
use super::semantic::{Rules, Verdicts};
use crate::classifier::WordSet;
use crate::cpu::prefetch::warm;
use crate::error::Result;
use crate::feature::{Party, UnitAtoms, hash};
use crate::format::{given_graph, given_links, named_links, restore_any_tokens, tagged_arguments};
use crate::model::ArgumentFinder;
use crate::parse::arguments::{ArgumentChooser, DECISIVE, Sums};
use crate::sentence::{
    AnyBatch, AnySentence, Argument, Arguments, Bunsetsu, Case, Sentence, Stage,
};
use crate::term::{PARTS_OF_SPEECH, Terms, WordTree};

/// Which of the things that a sentence has already have a say.
#[derive(Clone, Default)]
pub struct Heeded {
    /// The arguments in its lines, if its tree is still theirs.
    pub given: bool,
    /// The labels of its links, which are then among its arguments.
    pub labels: bool,
    pub rules: Option<std::sync::Arc<Rules>>,
}

/// The arguments in a sentence's lines, if its units and its heads are theirs. Its batch needs its tokens.
pub fn given_arguments<'a>(sentence: &AnySentence<'a>) -> Option<Vec<Argument<'a>>> {
    match sentence {
        AnySentence::Bunsetsu(own) => own.has_gold_units().then(|| tagged_arguments(own))?,
        AnySentence::Words(own) => {
            given_graph(own).filter(|_| named_links(own) == given_links(own))
        }
        AnySentence::Tags(_) => None,
    }
}

/// Makes the arguments in a batch's lines its own, so that any format can write them.
pub fn adopt_given_arguments(batch: &mut AnyBatch) -> Result<()> {
    restore_any_tokens(batch)?;
    if matches!(batch, AnyBatch::Bunsetsu(_))
        && batch.stage() == Stage::Read
        && batch.layout().has_basic_phrases
    {
        let mut all = Arguments::default();
        for (index, sentence) in batch.sentences().enumerate() {
            all.push(index, given_arguments(&sentence).unwrap_or_default());
        }
        batch.set_arguments(Some(all));
    }
    Ok(())
}

/// Refills `parties` for a sentence whose batch has its tokens and its atoms.
pub fn describe_parties(
    sentence: &Sentence<'_, Bunsetsu>,
    frames: &WordSet<8>,
    parties: &mut Vec<Party>,
) {
    Party::fill(UnitAtoms::of(sentence), sentence.links(), parties);
    let terms = Terms::new(*sentence);
    for (unit, party) in parties.iter_mut().enumerate().filter(|own| own.1.may_be_predicate()) {
        let (term, own) = (terms.get(unit), &mut party.atoms);
        let traits = term.traits();
        own.predicate =
            1 + PARTS_OF_SPEECH.iter().position(|&pos| pos == term.pos()).unwrap_or(0) as u32;
        own.term = hash(&term.lemma());
        own.voice =
            2 * traits.voice.map_or(0, |voice| 1 + voice as u32) + u32::from(traits.is_favour);
        own.modality =
            2 * traits.modality.map_or(0, |kind| 1 + kind as u32) + u32::from(traits.is_past);
        party.set_frame(frames.flags(party.atoms.term));
    }
}

#[derive(Default)]
pub struct ArgumentWorker {
    parties: Vec<Party>,
    chooser: ArgumentChooser,
    sums: Sums,
}

impl ArgumentWorker {
    fn of_bunsetsu(
        &mut self,
        finder: &ArgumentFinder,
        heeded: &Heeded,
        sentence: &Sentence<'_, Bunsetsu>,
    ) -> Vec<Argument<'static>> {
        describe_parties(sentence, &finder.frames, &mut self.parties);
        let mut labelled = if heeded.labels { sentence.labelled_arguments() } else { Vec::new() };
        labelled.sort_by_key(|own| own.predicate);
        for own in &labelled {
            let kind = &mut self.parties[own.predicate].atoms.predicate;
            *kind = 1.max(*kind);
        }
        let verdicts = heeded.rules.as_deref().map(|rules| Verdicts::new(rules, sentence));
        let bonus = |predicate: usize, case: Case, unit: Option<usize>| {
            let mut own = crate::sentence::of_predicate(&labelled, predicate).iter();
            match own.find(|own| unit.is_some() && own.unit() == unit) {
                Some(own) if own.label == case.name() => DECISIVE,
                Some(_) => -DECISIVE,
                None => verdicts.as_ref().map_or(0.0, |own| {
                    own.weight(predicate, case, unit).clamp(-DECISIVE, DECISIVE / 2.0)
                }),
            }
        };
        let has_say = verdicts.is_some() || !labelled.is_empty();
        let scorer = &mut (&finder.weights, &mut self.sums);
        self.chooser.find(scorer, &self.parties, has_say.then_some(&bonus));
        let argument = |&(predicate, case, filler): &(usize, Case, _)| Argument {
            predicate,
            label: case.name().into(),
            filler,
        };
        self.chooser.found.iter().map(argument).collect()
    }

    pub fn find(
        &mut self,
        (finder, featurizer): (Option<&ArgumentFinder>, &mut Featurizer),
        heeded: &Heeded,
        batch: &mut AnyBatch,
    ) -> Result<()> {
        if batch.has_arguments() {
            return Ok(());
        }
        restore_any_tokens(batch)?;
        if let (AnyBatch::Bunsetsu(batch), Some(finder)) = (&mut *batch, finder) {
            featurizer.restore_atoms(batch)?;
            warm(finder.weights.weights(), batch.len() / 4);
        }
        let mut all = Arguments::default();
        for (index, sentence) in batch.sentences().enumerate() {
            let given = heeded.given.then(|| given_arguments(&sentence)).flatten();
            let found = given.unwrap_or_else(|| match (sentence, finder) {
                (AnySentence::Bunsetsu(own), Some(finder)) => {
                    self.of_bunsetsu(finder, heeded, &own)
                }
                (AnySentence::Words(own), _) => WordTree::new(own, named_links(&own)).enhanced(),
                _ => Vec::new(),
            });
            all.push(index, found);
        }
        batch.set_arguments(Some(all));
        Ok(())
    }
}
