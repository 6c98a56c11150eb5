//! Scores chunks as conlleval does.

use std::collections::BTreeMap;

use super::tally::Tally;
use crate::sentence::chunks;

#[derive(Default)]
pub struct ChunkScores {
    pub sentences: u64,
    pub right_sentences: u64,
    pub tags: u64,
    pub right_tags: u64,
    pub chunks: Tally,
    pub by_type: BTreeMap<String, Tally>,
}

impl ChunkScores {
    /// Gives for each gold chunk whether the system has it.
    pub fn count(&mut self, gold_tags: &[&str], system_tags: &[&str]) -> Vec<bool> {
        let [gold, system] = [gold_tags, system_tags].map(|tags| chunks(tags.iter().copied()));
        let mut count = |kind: &str, field: fn(&mut Tally) -> &mut u64| {
            *field(&mut self.chunks) += 1;
            *field(self.by_type.entry(kind.into()).or_default()) += 1;
        };
        system.iter().for_each(|chunk| count(chunk.kind, |tally| &mut tally.system));
        let mut hits = Vec::new();
        for chunk in &gold {
            let same_start =
                system.binary_search_by_key(&chunk.words.start, |other| other.words.start);
            hits.push(same_start.is_ok_and(|at| system[at] == *chunk));
            count(chunk.kind, |tally| &mut tally.gold);
            if hits[hits.len() - 1] {
                count(chunk.kind, |tally| &mut tally.right);
            }
        }
        self.sentences += 1;
        self.right_sentences += u64::from(gold == system);
        self.tags += gold_tags.len() as u64;
        self.right_tags +=
            gold_tags.iter().zip(system_tags).filter(|(gold, system)| gold == system).count()
                as u64;
        hits
    }
}
