//! Learns a reranker from n-best lists, which it holds in memory as trees.

use rustc_hash::FxHashMap;

use super::Weights;
use super::encode::Encoder;
use super::forest::Forest;
use super::likelihood::{Group, List, best_alpha, objective};
use super::mine::{Candidate, Mined, mine};
pub use super::mine::{Filters, OutOfMemory};
use super::trie::{Matcher, SubtreeId, Trie};
use crate::classifier::minimise;
use crate::model::Reranker;
use crate::sentence::{AnySentence, Task};

pub struct Lessons {
    task: Task,
    most_bytes: usize,
    encoder: Encoder,
    candidates: Vec<Candidate>,
    lists: Vec<List>,
    /// Where each list's trees end in the forest.
    ends: Vec<usize>,
}

pub struct Outcome {
    pub reranker: Reranker,
    pub mined: usize,
}

impl Lessons {
    pub fn new(task: Task, most_bytes: usize) -> Self {
        let (encoder, candidates, lists, ends) = Default::default();
        Self { task, most_bytes, encoder, candidates, lists, ends }
    }

    fn free_bytes(&self) -> Result<usize, OutOfMemory> {
        let nodes =
            Some(self.encoder.forest.len()).filter(|&nodes| nodes < 1 << 31).ok_or(OutOfMemory)?;
        self.most_bytes.checked_sub(nodes * Forest::BYTES_PER_NODE).ok_or(OutOfMemory)
    }

    /// Takes a list with each analysis's mistakes. Says whether the list is of any use for
    /// learning.
    pub fn add(
        &mut self,
        sentence: &AnySentence<'_>,
        mistakes: &[f32],
    ) -> Result<bool, OutOfMemory> {
        let fewest = mistakes.iter().copied().fold(f32::MAX, f32::min);
        let best = mistakes.iter().filter(|&&count| count == fewest).count();
        if best == mistakes.len() {
            return Ok(false);
        }
        self.encoder.add_list(self.task, sentence);
        self.ends.push(self.encoder.forest.len());
        self.candidates.extend(mistakes.iter().map(|&count| {
            let is_best = count == fewest;
            let sharers = if is_best { best } else { mistakes.len() - best };
            Candidate { list: self.lists.len() as u32, is_best, share: 1.0 / sharers as f32 }
        }));
        self.lists.push(List {
            base_scores: sentence.listed_scores(),
            losses: mistakes.iter().map(|count| count - fewest).collect(),
            groups: Vec::new(),
        });
        self.free_bytes().map(|_| true)
    }

    /// Finds in each list the features whose counts differ between its candidates.
    fn count_features(&mut self, mined: &Mined) -> Result<(), OutOfMemory> {
        let mut free_bytes =
            self.free_bytes()?.saturating_sub(mined.trie.len() * Trie::BYTES_PER_SUBTREE);
        let (mut matcher, mut forest, mut start) = (Matcher::default(), Forest::default(), 0);
        for (list, &end) in self.lists.iter_mut().zip(&self.ends) {
            forest.copy_trees(&self.encoder.forest, start..end);
            start = end;
            let (mut groups, mut counts) =
                (FxHashMap::<Box<[u8]>, Vec<SubtreeId>>::default(), vec![0_u32; list.losses.len()]);
            matcher.find(&mined.trie, &forest, |subtree, leaves| {
                counts.fill(0);
                leaves.iter().for_each(|&leaf| counts[forest.tree_of(leaf)] += 1);
                let least = counts.iter().copied().min().unwrap_or(0);
                if mined.is_feature[subtree as usize] && counts.iter().any(|&count| count > least) {
                    let excess = counts.iter().map(|count| (count - least).min(255) as u8);
                    groups.entry(excess.collect()).or_default().push(subtree);
                }
            });
            list.groups =
                groups.into_iter().map(|(counts, features)| Group { counts, features }).collect();
            list.groups.sort_unstable_by_key(|group| group.features[0]);
            let bytes = |group: &Group| {
                2 * size_of::<Group>() + group.counts.len() + 4 * group.features.capacity()
            };
            free_bytes =
                free_bytes.checked_sub(list.groups.iter().map(bytes).sum()).ok_or(OutOfMemory)?;
        }
        Ok(())
    }

    /// Drops all but some features from the lists, and numbers those from 0. `subtrees` holds what
    /// each number stands for.
    fn keep(&mut self, subtrees: &mut Vec<SubtreeId>, is_kept: impl Fn(usize) -> bool) {
        let kept: Vec<_> = (0..subtrees.len()).filter(|&feature| is_kept(feature)).collect();
        let mut numbers = vec![None; subtrees.len()];
        kept.iter().zip(0..).for_each(|(&feature, number)| numbers[feature] = Some(number));
        for list in &mut self.lists {
            for group in &mut list.groups {
                group.features.retain_mut(|feature| {
                    numbers[*feature as usize].map(|number| *feature = number).is_some()
                });
            }
            list.groups.retain(|group| !group.features.is_empty());
        }
        *subtrees = kept.into_iter().map(|feature| subtrees[feature]).collect();
    }

    /// Keeps at most `most_subtrees`, those with the largest weights.
    pub fn learn(
        mut self,
        filters: &Filters,
        deviation: f64,
        most_subtrees: usize,
    ) -> Result<Outcome, OutOfMemory> {
        let mined = mine(&self.encoder.forest, &self.candidates, filters, self.free_bytes()?)?;
        self.count_features(&mined)?;
        let mut subtrees = Vec::from_iter(0..mined.trie.len() as SubtreeId);
        self.keep(&mut subtrees, |subtree| mined.is_feature[subtree]);
        let passed = subtrees.len();
        let fit = |lists: &[&List], start| {
            minimise(start, |weights| objective(lists, weights, deviation))
        };

        // Neighbouring sentences are alike, so the fifth that chooses α is held out in runs.
        let part = |is_held_out| {
            let lists = self.lists.iter().enumerate();
            Vec::from_iter(
                lists.filter(|(index, _)| (index / 50 % 5 == 4) == is_held_out).map(|pair| pair.1),
            )
        };
        let early = fit(&part(false), vec![0.0; passed]);
        let alpha = best_alpha(&part(true), &early);
        let mut fitted = fit(&Vec::from_iter(&self.lists), early);
        if passed > most_subtrees {
            let mut sizes: Vec<_> = fitted.iter().map(|weight| weight.abs()).collect();
            let (_, &mut cut, _) =
                sizes.select_nth_unstable_by(most_subtrees, |a, b| b.total_cmp(a));
            self.keep(&mut subtrees, |feature| fitted[feature].abs() > cut);
            fitted = fit(&Vec::from_iter(&self.lists), vec![0.0; subtrees.len()]);
        }
        let mut weights = vec![0.0; mined.trie.len()];
        subtrees
            .iter()
            .zip(fitted)
            .for_each(|(&subtree, weight)| weights[subtree as usize] = weight as f32);
        Ok(Outcome {
            reranker: Weights { trie: mined.trie, weights }.pack(self.task, alpha as f32),
            mined: passed,
        })
    }
}
