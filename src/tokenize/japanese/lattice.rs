//! Finds and scores the words that may stand in a sentence. A path of them scores the sum of its cuts, its
//! words among their neighbouring letters, and the classes of each two neighbours.

use std::ops::Range;

use super::features::Context;
use super::lexicon::{Cut, Finder, Letters, Script};
use super::node::Node;
use super::scoring::Weights;
use super::shapes::{find_fixed, find_unknown, may_go_on, shape_of};
use super::viterbi::{Candidate, Viterbi};
use crate::cpu::branchless_vec::BranchlessVec;
use crate::model::lexicon::{Class, Lexicon, Shape};

/// The score of a cut at which no word can end.
const BARRED: i32 = i32::MIN;

/// A sentence, ready to be searched. Its buffers serve sentence after sentence.
#[derive(Default)]
pub struct Lattice {
    pub letters: Letters,
    pub context: Context,
    labels: Vec<u16>,
    pub fixed: Vec<Node>,
    /// Words that are offered besides the lexicon's, in the order of their starts.
    pub offered: Vec<Node>,
    /// The score of the cut before each letter, and at the end.
    cuts: Vec<i32>,
    /// For each letter, the furthest cut that a word from there can reach.
    limits: Vec<u32>,
    /// The same, and where words may end, as the lexicon's finder wants it.
    rules: Vec<Cut>,
    /// The letters at which a word can start.
    starts: BranchlessVec<u32>,
}

/// Scratch space for finding the best path through a lattice.
#[derive(Default)]
pub struct Search {
    finder: Finder,
    scored: Scored,
    /// The letters at which an unknown word may start.
    doubtful: BranchlessVec<u32>,
    viterbi: Viterbi,
}

#[derive(Default)]
struct Scored {
    /// Those of the finder's endings, of its plain words, and then of the `others`.
    candidates: Vec<Candidate>,
    others: Vec<Node>,
    /// For each letter, where the longest word from there ends. That is the letter itself if there is none.
    longest: Vec<u32>,
}

impl Lattice {
    /// Comes once its `letters` are loaded.
    pub fn prepare(&mut self, lexicon: &Lexicon) {
        self.context.load(&self.letters);
        self.labels.clear();
        self.labels.extend(self.letters.chars.iter().map(|&c| lexicon.label(c)));
        find_fixed(&self.letters, &mut self.fixed);
        self.offered.clear();
    }

    pub fn cut_score(&self, weights: &impl Weights, cut: usize) -> i32 {
        let mut score = 0;
        self.context.of_cut(
            cut,
            #[inline(always)]
            |hash| score += weights.feature(hash),
        );
        score
    }

    /// Comes after any words are offered, and before the search.
    pub fn score_cuts(&mut self, weights: &impl Weights) {
        let (scripts, least) = (&self.letters.scripts, weights.least_cut());
        let mut cuts = std::mem::take(&mut self.cuts);
        cuts.clear();
        cuts.push(0);
        cuts.extend((1..scripts.len()).map(|cut| {
            let score = self.cut_score(weights, cut);
            let is_within_word = (scripts[cut - 1] == scripts[cut])
                & matches!(scripts[cut], Script::Latin | Script::Digit);
            if is_within_word | (score < least) { BARRED } else { score }
        }));
        cuts.push(0);
        for cut in self
            .fixed
            .iter()
            .chain(&self.offered)
            .flat_map(|word| [word.start, word.end])
            .map(|cut| cut as usize)
        {
            if cuts[cut] == BARRED {
                cuts[cut] = self.cut_score(weights, cut);
            }
        }
        let (mut limit, sure) = (scripts.len() as u32, weights.sure_cut());
        self.limits.resize(scripts.len(), 0);
        for (letter, own_limit) in self.limits.iter_mut().enumerate().rev() {
            *own_limit = limit;
            limit = if cuts[letter] > sure { letter as u32 } else { limit };
        }
        let mut first = 0;
        for word in &self.fixed {
            let before = &mut self.limits[first..=word.start as usize];
            before.iter_mut().for_each(|limit| *limit = word.start.min(*limit));
            first = word.start as usize + 1;
        }
        let mut starts = self.starts.clear().filler(scripts.len());
        for (&cut, letter) in cuts[..scripts.len()].iter().zip(0..) {
            starts.push_if(letter, cut != BARRED);
        }
        drop(starts);
        self.rules.clear();
        self.rules.resize(scripts.len() + 1, Cut { onward: Cut::UNPASSABLE, may_end: true });
        for ((rule, &cut), &label) in self.rules.iter_mut().zip(&cuts).zip(&self.labels) {
            let onward = if cut > sure { Cut::UNPASSABLE } else { label };
            *rule = Cut { onward, may_end: cut != BARRED };
        }
        for word in &self.fixed {
            self.rules[word.start as usize].onward = Cut::UNPASSABLE;
            self.labels[word.start as usize] = Cut::UNPASSABLE;
        }
        self.cuts = cuts;
    }

    /// The words of the lexicon and the unknown ones that have just these letters.
    pub fn words_of(
        &self,
        lexicon: &Lexicon,
        letters: Range<usize>,
        finder: &mut Finder,
    ) -> Vec<Node> {
        let labels = &self.labels[letters.clone()];
        let mut rules = Vec::from_iter(labels.iter().map(|&onward| Cut { onward, may_end: false }));
        rules.push(Cut { onward: Cut::UNPASSABLE, may_end: true });
        finder.find(lexicon, (labels, &rules), &[0]);
        let (start, end) = (letters.start as u32, letters.end as u32);
        let inflected = finder.endings.iter().map(|&ending| Node::inflected(&finder.stems, ending));
        let known = inflected.chain(finder.plain.iter().copied().map(Node::plain));
        let mut words = Vec::from_iter(known.map(|word| Node { start, end, ..word }));
        find_unknown(&self.letters, letters.clone(), |end, shape| {
            words.extend((end == letters.end).then(|| Node::unknown(letters.start, end, shape)));
        });
        words
    }

    /// A word that is not to be used gets a candidate of no letters, which no path takes.
    #[inline(always)]
    fn score(&self, (classes, weights): (&[Class], &impl Weights), word: Node) -> Candidate {
        let (Some(&class), Some(mut score)) =
            (classes.get(usize::from(word.class)), weights.word(&word))
        else {
            return Candidate::default();
        };
        self.context.of_word(
            &word,
            class,
            #[inline(always)]
            |hash| score += weights.feature(hash),
        );
        let (Node { start, end, .. }, Class { front, back, .. }) = (word, class);
        Candidate { start, end, score: score + self.cuts[end as usize], front, back }
    }

    #[inline(never)]
    fn add_known(&self, search: &mut Search, model: (&[Class], &impl Weights)) {
        let Search { finder, scored: Scored { candidates, others, longest }, .. } = search;
        let inflected = finder.endings.iter().map(|&ending| Node::inflected(&finder.stems, ending));
        others.clear();
        candidates.clear();
        candidates.extend(inflected.map(|word| self.score(model, word)));
        candidates.extend(finder.plain.iter().map(|&found| self.score(model, Node::plain(found))));
        longest.clear();
        longest.extend(0..self.letters.len() as u32);
        for &Candidate { start, end, .. } in &*candidates {
            let longest = &mut longest[start as usize];
            *longest = end.max(*longest);
        }
    }

    #[inline(never)]
    fn add_other(&self, scored: &mut Scored, model: (&[Class], &impl Weights), word: Node) {
        let candidate = self.score(model, word);
        let longest = &mut scored.longest[candidate.start as usize];
        *longest = candidate.end.max(*longest);
        scored.candidates.push(candidate);
        scored.others.push(word);
    }

    /// An unknown word is worth a score only if it is longer than every known one.
    fn add_unknown(&self, search: &mut Search, model: (&[Class], &impl Weights)) {
        let (Search { scored, doubtful, .. }, scripts) = (search, &self.letters.scripts[..]);
        let mut filler = doubtful.clear().filler(self.starts.len());
        for &start in self.starts.iter() {
            let known_end = scored.longest[start as usize];
            let next = scripts[(scripts.len() - 1).min(known_end as usize)];
            let has_room = known_end < self.limits[start as usize];
            filler.push_if(start, has_room & may_go_on(scripts[start as usize], next));
        }
        drop(filler);
        for start in doubtful.iter().map(|&start| start as usize) {
            let ends = scored.longest[start] as usize + 1..=self.limits[start] as usize;
            find_unknown(&self.letters, start..*ends.end(), |end, shape| {
                if ends.contains(&end) && self.cuts[end] != BARRED {
                    self.add_other(scored, model, Node::unknown(start, end, shape));
                }
            });
        }
    }

    /// Gives each start that has no word one up to the next cut, so that every path can go on.
    fn add_last_resorts(&self, scored: &mut Scored, model: (&[Class], &impl Weights)) {
        for (index, &start) in self.starts.iter().enumerate() {
            if scored.longest[start as usize] == start {
                let end =
                    self.starts.get(index + 1).map_or(self.letters.len(), |&end| end as usize);
                let shape = shape_of(self.letters.scripts[start as usize]);
                self.add_other(scored, model, Node::unknown(start as usize, end, shape));
            }
        }
    }

    /// Refills `best` with the words of the best path.
    pub fn search(
        &self,
        (lexicon, weights): (&Lexicon, &impl Weights),
        search: &mut Search,
        best: &mut Vec<Node>,
    ) {
        let model = (&lexicon.classes[..], weights);
        search.finder.find(lexicon, (&self.labels, &self.rules), &self.starts);
        self.add_known(search, model);
        self.add_unknown(search, model);
        let Search { finder, scored, viterbi, .. } = search;
        self.fixed
            .iter()
            .chain(&self.offered)
            .for_each(|&word| self.add_other(scored, model, word));
        self.add_last_resorts(scored, model);

        let edge = lexicon.classes[Shape::Edge as usize];
        let (endings, plain) = (&finder.endings[..], &finder.plain[..]);
        let word = |number: usize| match number.checked_sub(endings.len()) {
            None => Node::inflected(&finder.stems, endings[number]),
            Some(number) if number < plain.len() => Node::plain(plain[number]),
            Some(number) => scored.others[number - plain.len()],
        };
        best.clear();
        best.extend(
            viterbi.best_row(&scored.candidates, (self.letters.len(), edge), weights).map(word),
        );
        best.reverse();
    }
}
