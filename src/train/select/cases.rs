//! A corpus as yes-or-no decisions, held in memory and divided into folds.

use crate::error::Result;
use crate::feature::{Boundaries, Decision, Pairs};
use crate::parse::chunk;
use crate::pipeline::{Batches, Input};
use crate::sentence::LinkType;
use crate::train::bunsetsu::Example;
use crate::train::{BunsetsuTrainer, Lists, Sieve};

pub const FOLDS: u8 = 4;
/// Sentences go to a fold in runs, which keeps most documents within one.
const RUN: usize = 100;

#[derive(Default)]
pub struct Cases {
    pub width: usize,
    atoms: Vec<u32>,
    pub answers: Vec<bool>,
    pub folds: Vec<u8>,
}

impl Cases {
    pub fn read(input: Input, decision: Decision) -> Result<Self> {
        let mut cases = Self { width: decision.inventory().names.len(), ..Self::default() };
        let mut sentences = 0;
        let (mut sieve, mut trainer) =
            (Sieve::default(), BunsetsuTrainer::new(&Default::default(), Lists::Current, 1.0));
        for batch in Batches::new(input) {
            sieve.sift(&mut batch?, &mut trainer, |_, record| {
                match decision {
                    Decision::Chunk => cases.add_gaps(&Example::load(record)),
                    _ => cases.add_pairs(&Example::load(record), decision),
                }
                cases.folds.resize(cases.len(), (sentences / RUN % usize::from(FOLDS)) as u8);
                sentences += 1;
                Ok(())
            })?;
        }
        Ok(cases)
    }

    pub fn len(&self) -> usize {
        self.answers.len()
    }

    pub fn atoms(&self, case: usize) -> &[u32] {
        &self.atoms[case * self.width..][..self.width]
    }

    fn add(&mut self, atoms: &[u32], answer: bool) {
        self.atoms.extend_from_slice(atoms);
        self.answers.push(answer);
    }

    fn add_gaps(&mut self, example: &Example<'_>) {
        let mut gaps = Boundaries::default();
        gaps.load(example.words.iter().copied());
        for (gap, answer) in chunk::answers(&gaps, example.units) {
            self.add(gaps.atoms(gap), answer);
        }
    }

    /// The pairs that a faultless shift-reduce pass would meet.
    fn add_pairs(&mut self, example: &Example<'_>, decision: Decision) {
        let (mut pairs, mut stack) = (Pairs::default(), Vec::new());
        pairs.load(example.atoms);
        for head in 1..example.links.len() {
            stack.push(head - 1);
            while let Some(&dependent) = stack.last() {
                let (gold, pair) = (example.links[dependent], pairs.atoms(dependent, head));
                let is_linked = gold.head() == Some(head);
                if decision == Decision::Link && dependent + 2 < example.links.len() {
                    self.add(pair.as_slice(), is_linked);
                } else if decision == Decision::Type && is_linked {
                    self.add(pair.as_slice(), gold.kind() != LinkType::Dependency);
                }
                if !is_linked {
                    break;
                }
                pairs.attach(dependent, gold);
                stack.pop();
            }
        }
    }
}
