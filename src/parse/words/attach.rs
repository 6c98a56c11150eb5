//! The comparing pass for words: finds the root, and gives each open word the best of the heads
//! that keep the tree well-formed. The first pass's guesses stand in for the links not yet decided.

use super::conform::Conformer;
use super::labels::Labeller;
use super::{WordLearners, crossing};
use crate::classifier::{AnswerCounts, best_with_lead};
use crate::feature::compiled::Heads;
use crate::feature::{Forest, NO_WORD, Salted, WordViews};
use crate::model::WordParts;
use crate::sentence::WordLink;

/// The lead above which a new model's first pass is sure of a link.
pub const SURE_LEAD: f32 = 0.7;
/// That of the first release.
pub const FIRST_SURE_LEAD: f32 = 0.3;
/// How far a head is looked for, in words.
const REACH: usize = 100;
/// Each head that is changed takes time in proportion to the sentence, so a longer one keeps its guesses.
const MOST_WORDS_REVISED: usize = 1000;

/// Turns the links that score below `sure_score` into guesses.
pub fn defer_unsure(links: &mut [WordLink], sure_score: f32) {
    links
        .iter_mut()
        .filter(|link| link.score < sure_score)
        .for_each(|link| *link = link.as_guess());
}

pub fn descends_from(
    head_of: impl Fn(usize) -> Option<usize>,
    word: usize,
    ancestor: usize,
) -> bool {
    std::iter::successors(Some(word), |&word| head_of(word)).any(|word| word == ancestor)
}

/// Refills `found` with the heads that `word` can take without a crossing or a cycle.
fn candidates(forest: &Forest, length: usize, word: usize, found: &mut Vec<usize>) {
    found.clear();
    for direction in [-1, 1] {
        // Positions count outwards from `word`. A head must lie beyond every arc begun on the way.
        let offset = |other: usize| (other as isize - word as isize) * direction;
        let mut covered = 0;
        let others =
            (1..=REACH as isize).map_while(|step| word.checked_add_signed(step * direction));
        for other in others.take_while(|&other| other < length) {
            if offset(other) >= covered && !descends_from(|word| forest.head(word), other, word) {
                found.push(other);
            }
            let subtree = forest.subtree(other);
            let ends = [
                forest.head(other).unwrap_or(NO_WORD),
                subtree.left.outermost.word(),
                subtree.right.outermost.word(),
            ];
            let reach = || ends.into_iter().filter(|&end| end != NO_WORD).map(offset);
            if reach().any(|end| end < 0) {
                break;
            }
            covered = reach().fold(covered, isize::max);
        }
    }
}

/// Scratch space for the pass.
#[derive(Default)]
pub struct Attacher {
    /// How often the weights have been asked.
    pub calls: u64,
    forest: Forest,
    candidates: Vec<usize>,
    open: Vec<usize>,
    salted: Salted,
    labeller: Labeller,
    conformer: Conformer,
}

impl Attacher {
    fn score(
        &mut self,
        parts: &WordParts,
        words: &WordViews,
        word: usize,
        head: Option<usize>,
    ) -> f32 {
        parts
            .heads
            .templates()
            .salt(self.forest.atoms(words, word, head).as_slice(), &mut self.salted);
        self.calls += 1;
        parts.heads.score::<Heads>(&self.salted)
    }

    /// The root that is there already, or else the best of the words that have not even a guess.
    fn find_root(&mut self, parts: &WordParts, words: &WordViews, links: &mut [WordLink]) -> usize {
        if let Some(root) = links.iter().position(|link| link.is_root()) {
            return root;
        }
        let tops = (0..links.len()).filter(|&word| links[word].head_or_guess().is_none());
        let scored = tops.map(|word| (word, self.score(parts, words, word, None)));
        let (root, score) = scored
            .reduce(|best, next| if next.1 > best.1 { next } else { best })
            .expect("a forest has a top");
        links[root] = WordLink::root(0, score);
        root
    }

    /// Makes a forest one tree, and labels each link but those that `keeps_label`. A link may
    /// then be made to cross, unless its word `keeps_head`.
    pub fn complete(
        &mut self,
        parts: &WordParts,
        words: &WordViews,
        links: &mut [WordLink],
        keeps_head: impl Fn(usize) -> bool,
        keeps_label: impl Fn(usize) -> bool,
    ) {
        self.forest.load(links);
        let root = self.find_root(parts, words, links);
        if links.len() > MOST_WORDS_REVISED {
            for link in links.iter_mut().filter(|link| link.is_open()) {
                let head = link.head_or_guess().unwrap_or(root);
                *link = WordLink::to_word(head, link.label(), link.score);
            }
            self.forest.load(links);
        }
        let mut open = std::mem::take(&mut self.open);
        open.clear();
        open.extend((0..links.len()).filter(|&word| links[word].is_open()));
        // Words with no guess go first, so that the others are judged in a whole tree.
        open.sort_by_key(|&word| links[word].head_or_guess().is_some());
        for &word in &open {
            let (guess, confidence) = (links[word].head_or_guess(), links[word].score);
            let mut heads = std::mem::take(&mut self.candidates);
            candidates(&self.forest, links.len(), word, &mut heads);
            // No link may pass over the root. The first release's models, known by their
            // `sure_score`, are exempt so that they give the same trees.
            if parts.sure_score != FIRST_SURE_LEAD {
                heads.retain(|&head| head == root || (head < root) == (word < root));
            }
            if guess.is_some_and(|guess| !heads.contains(&guess)) || heads.is_empty() {
                heads.push(guess.unwrap_or(root));
            }
            let scored = heads.iter().map(|&head| {
                // The first pass's lead counts for its guess.
                let bonus = if Some(head) == guess { confidence } else { 0.0 };
                (head, self.score(parts, words, word, Some(head)) + bonus)
            });
            let (best, lead) = match heads[..] {
                [only] => (only, 1.0),
                _ => best_with_lead(scored).expect("there is always a candidate"),
            };
            self.candidates = heads;
            links[word] = WordLink::to_word(best, links[word].label(), lead);
            if Some(best) != guess {
                self.forest.load(links);
                let label =
                    self.labeller.of_word(parts, words, &self.forest, word, &mut self.salted);
                links[word] = links[word].with_label(label);
                self.forest.load(links);
            }
        }
        self.open = open;
        for word in (0..links.len()).filter(|&word| !keeps_label(word)) {
            links[word] = links[word].with_label(self.labeller.of_word(
                parts,
                words,
                &self.forest,
                word,
                &mut self.salted,
            ));
        }
        if let Some(moves) = &parts.crossing {
            crossing::lower(moves, words, links, &mut self.salted, |word| !keeps_head(word));
        }
        if parts.obeys_guidelines {
            let tags = (0..links.len()).map(|word| words.view(word).upos);
            let rank = |links: &[WordLink], word: usize| {
                self.forest.load(links);
                self.labeller.ranked(parts, words, &self.forest, word, &mut self.salted)
            };
            self.conformer.mend((parts.label_set.names(), tags), links, keeps_head, rank);
        }
    }

    /// Counts the labels that the links have just been given.
    pub fn count_labels(&self, words: &WordViews, links: &[WordLink], counts: &mut AnswerCounts) {
        for (word, link) in links.iter().enumerate() {
            counts.count(self.forest.label_keys(words, word), Some(link.label()));
        }
    }

    /// In the tree that the first pass made, prefers each word's gold head to its best rival.
    pub fn learn(
        &mut self,
        learners: &mut WordLearners,
        words: &WordViews,
        gold: &[WordLink],
        links: &[WordLink],
    ) {
        self.forest.load(links);
        for (word, link) in gold.iter().enumerate() {
            candidates(&self.forest, gold.len(), word, &mut self.candidates);
            let rivals = self
                .candidates
                .iter()
                .copied()
                .map(Some)
                .chain([None])
                .filter(|&head| head != link.head());
            let mut score = |head| {
                learners.heads.extract(
                    self.forest.atoms(words, word, head).as_slice(),
                    0,
                    &mut learners.other,
                );
                (head, learners.heads.score(&learners.other))
            };
            if let Some((rival, _)) = rivals.map(&mut score).max_by(|a, b| a.1.total_cmp(&b.1)) {
                score(rival);
                learners.heads.extract(
                    self.forest.atoms(words, word, link.head()).as_slice(),
                    0,
                    &mut learners.features,
                );
                learners.heads.prefer(&learners.features, &learners.other);
            }
        }
        learners.learn_labels(words, &self.forest, gold);
    }
}
