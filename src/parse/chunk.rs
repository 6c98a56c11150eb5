//! Finds bunsetsu: one yes-or-no decision at each gap between words.

use crate::classifier::{Features, Learner, ScreenCounts};
use crate::cpu::branchless_vec::BranchlessVec;
use crate::feature::compiled::Chunks;
use crate::feature::{Boundaries, Salted};
use crate::model::BunsetsuParts;
use crate::sentence::Unit;

/// Scratch space for finding units.
#[derive(Default)]
pub struct Chunker {
    salted: Salted,
    starts_unit: Vec<bool>,
    unsure: BranchlessVec<usize>,
}

impl Chunker {
    /// Appends the units of a sentence that has at least one word. Lists are filled without
    /// branching on the answers, which no processor can predict.
    pub fn find_units(&mut self, parts: &BunsetsuParts, words: &Boundaries, units: &mut Vec<Unit>) {
        let word_count = words.gaps().end;
        self.starts_unit.clear();
        self.starts_unit.resize(word_count, true);
        let mut unsure = self.unsure.clear().filler(word_count);
        for gap in words.gaps() {
            let verdict = parts.sure_gaps.verdict(words.key(gap));
            self.starts_unit[gap] = verdict == Some(true);
            unsure.push_if(gap, verdict.is_none());
        }
        drop(unsure);
        for &gap in self.unsure.iter() {
            parts.chunks.templates().salt(words.atoms(gap), &mut self.salted);
            self.starts_unit[gap] = parts.chunks.score::<Chunks>(&self.salted) > 0.0;
        }
        let mut end = units.len();
        units.resize(end + word_count, Unit::default());
        for (word, &starts_unit) in self.starts_unit.iter().enumerate() {
            units[end] = Unit::starting_at(word);
            end += usize::from(starts_unit);
        }
        units.truncate(end);
    }
}

/// Each gap, and whether a gold bunsetsu starts there.
pub fn answers(words: &Boundaries, gold: &[Unit]) -> impl Iterator<Item = (usize, bool)> {
    let mut starts = gold.iter().skip(1).map(|unit| unit.start as usize).peekable();
    words.gaps().map(move |gap| (gap, starts.next_if_eq(&gap).is_some()))
}

/// Counts a sentence into the screen. This is done once, however many epochs there are.
pub fn count(screen: &mut ScreenCounts, words: &Boundaries, gold: &[Unit]) {
    answers(words, gold).for_each(|(gap, answer)| screen.count(words.key(gap), answer));
}

/// Learns every gap, sure ones too: they teach what the words around an unsure gap mean.
pub fn learn(learner: &mut Learner, words: &Boundaries, gold: &[Unit], features: &mut Features) {
    for (gap, answer) in answers(words, gold) {
        learner.extract(words.atoms(gap), 0, features);
        learner.classify(features, learner.score(features), answer);
    }
}
