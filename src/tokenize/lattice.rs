//! Finds the best row of words through a sentence, by Viterbi's algorithm. A row scores the sum of
//! its cuts, its words among their neighbouring letters, and the classes of each two neighbours.

use std::ops::Range;

use super::features::Context;
use super::shapes::{find_fixed, find_unknown, shape_of};
use super::word::{Origin, Word};
use crate::lexicon::{Class, Letters, Lexicon, Script, Shape, Walk};

/// What scores a row of words: a model, or one that is being learned.
pub trait Weights {
    fn feature(&self, hash: u32) -> i32;
    /// How well a word with this back goes before one with this front.
    fn pair(&self, back: u16, front: u16) -> i32;
    /// What a word scores wherever it stands, or `None` if it is not to be used.
    fn word(&self, word: &Word) -> Option<i32>;
    /// No word ends at a cut that scores less.
    fn least_cut(&self) -> i32;
    /// No word passes over a cut that scores more.
    fn sure_cut(&self) -> i32;
}

/// How many rows are kept at each cut. A fixed number spares the branches that no processor can predict.
const BEAM: usize = 4;

/// The best row that ends with some word.
#[derive(Clone, Copy)]
struct Row {
    word: Word,
    back: u16,
    /// The number of the row before that word. Row 0 has no words.
    previous: u32,
}

/// A row's score and its number, so that one comparison ranks it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Ranked(i64);

impl Ranked {
    /// Far below any row, yet safe to add to.
    const NONE: Self = Self::new(-3 << 29, 0);

    const fn new(score: i32, row: u32) -> Self {
        Self((score as i64) << 32 | row as i64)
    }

    fn score(self) -> i32 {
        (self.0 >> 32) as i32
    }

    fn row(self) -> u32 {
        self.0 as u32
    }
}

/// The rows that end at one cut, each with the back of its last word.
struct Beam([(Ranked, u16); BEAM]);

impl Beam {
    /// The best of them to go before a word with this front, and its score with that.
    #[inline(always)]
    fn best(&self, weights: &impl Weights, front: u16) -> Ranked {
        let with_pair = |(row, back): (Ranked, u16)| {
            Ranked(row.0 + (i64::from(weights.pair(back, front)) << 32))
        };
        self.0.into_iter().map(with_pair).fold(Ranked(i64::MIN), Ord::max)
    }
}

/// The score of a cut at which no word can end.
const BARRED: i32 = i32::MIN;

/// A sentence, ready to be searched. Its buffers serve sentence after sentence.
#[derive(Default)]
pub struct Lattice {
    pub letters: Letters,
    pub context: Context,
    labels: Vec<u16>,
    pub fixed: Vec<Word>,
    /// Words that are offered besides the lexicon's, in the order of their starts.
    pub offered: Vec<Word>,
    /// The score of the cut before each letter, and at the end.
    cuts: Vec<i32>,
    rows: Vec<Row>,
    /// For each cut, the best rows that end there, the best first.
    ends: Vec<[Ranked; BEAM]>,
    /// For each letter, the furthest cut that a word from there can reach.
    limits: Vec<u32>,
    /// The letters at which a word can start.
    starts: Vec<u32>,
    walks: Vec<Walk>,
    words: Vec<Word>,
}

impl Lattice {
    pub fn load(&mut self, lexicon: &Lexicon, text: &str) {
        self.letters.load(text);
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
        self.starts.resize(scripts.len(), 0);
        let mut count = 0;
        for (letter, &cut) in cuts[..scripts.len()].iter().enumerate() {
            self.starts[count] = letter as u32;
            count += usize::from(cut != BARRED);
        }
        self.starts.truncate(count);
        self.cuts = cuts;
    }

    /// Has the cache fetch the start of each word that the search may look up.
    pub fn start_looking_ahead(&mut self, lexicon: &Lexicon) {
        self.walks.clear();
        self.walks.extend(self.starts.iter().map(|&start| lexicon.start_walk(&self.labels, start)));
    }

    /// The same for one more letter of each.
    pub fn look_ahead(&mut self, lexicon: &Lexicon) {
        self.walks.iter_mut().for_each(|walk| *walk = walk.after_step(lexicon, &self.labels));
    }

    /// Visits the words of the lexicon and the unknown ones that lie within some letters, start at the
    /// first, and end where `may_end` allows.
    #[inline(always)]
    pub fn find_words(
        &self,
        lexicon: &Lexicon,
        letters: Range<usize>,
        may_end: impl Fn(usize) -> bool,
        mut visit: impl FnMut(Word),
    ) {
        let start = letters.start;
        lexicon.find(
            &self.labels[letters.clone()],
            |length| may_end(start + length as usize),
            #[inline(always)]
            |found| visit(Word::known(start, found)),
        );
        find_unknown(
            &self.letters,
            letters.clone(),
            #[inline(always)]
            |end, shape| {
                if end <= letters.end && may_end(end) {
                    visit(Word::unknown(start, end, shape));
                }
            },
        );
    }

    fn beam_at(&self, cut: usize) -> Beam {
        Beam(self.ends[cut].map(|ranked| (ranked, self.rows[ranked.row() as usize].back)))
    }

    /// Says whether the word could be used.
    #[inline(always)]
    fn extend(
        &mut self,
        beam: &Beam,
        weights: &impl Weights,
        classes: &[Class],
        word: Word,
    ) -> bool {
        let (Some(&class), Some(mut score)) =
            (classes.get(usize::from(word.class)), weights.word(&word))
        else {
            return false;
        };
        self.context.of_word(
            &word,
            class,
            #[inline(always)]
            |hash| score += weights.feature(hash),
        );
        let before = beam.best(weights, class.front);
        let score =
            (before.score() + score + self.cuts[word.end as usize]).clamp(-1 << 30, 1 << 30);
        let mut ranked = Ranked::new(score, self.rows.len() as u32);
        self.rows.push(Row { word, back: class.back, previous: before.row() });
        for kept in &mut self.ends[word.end as usize] {
            (*kept, ranked) = (ranked.max(*kept), ranked.min(*kept));
        }
        true
    }

    /// Refills `best` with the words of the best row.
    pub fn search(&mut self, lexicon: &Lexicon, weights: &impl Weights, best: &mut Vec<Word>) {
        let (length, classes) = (self.letters.len(), &lexicon.classes[..]);
        let edge = classes[Shape::Edge as usize];
        self.rows.clear();
        self.rows.push(Row {
            word: Word::unknown(0, 0, Shape::Edge),
            back: edge.back,
            previous: 0,
        });
        self.ends.clear();
        self.ends.resize(length + 1, [Ranked::NONE; BEAM]);
        self.ends[0][0] = Ranked::new(0, 0);
        let (mut words, mut fixed, mut offered) = (std::mem::take(&mut self.words), 0, 0);
        for index in 0..self.starts.len() {
            let start = self.starts[index] as usize;
            if self.ends[start][0] == Ranked::NONE {
                continue;
            }
            words.clear();
            fixed +=
                self.fixed[fixed..].iter().take_while(|word| (word.start as usize) < start).count();
            let next_fixed = self.fixed.get(fixed).map_or(length, |word| word.start as usize);
            if start == next_fixed {
                words.push(self.fixed[fixed]);
            } else {
                let (letters, mut known_end) =
                    (start..next_fixed.min(self.limits[start] as usize), 0);
                self.find_words(
                    lexicon,
                    letters,
                    |end| self.cuts[end] != BARRED,
                    #[inline(always)]
                    |word| {
                        // An unknown word is worth a score only if it is longer than every known one.
                        if word.origin != Origin::Unknown && weights.word(&word).is_some() {
                            known_end = known_end.max(word.end);
                        } else if word.end <= known_end {
                            return;
                        }
                        words.push(word);
                    },
                );
            }
            while let Some(&word) =
                self.offered.get(offered).filter(|word| word.start as usize <= start)
            {
                words.extend((word.start as usize == start).then_some(word));
                offered += 1;
            }
            let beam = self.beam_at(start);
            if !words
                .iter()
                .fold(false, |has_any, &word| has_any | self.extend(&beam, weights, classes, word))
            {
                let end = (start + 1..next_fixed)
                    .find(|&end| self.cuts[end] != BARRED)
                    .unwrap_or(next_fixed);
                self.extend(
                    &beam,
                    weights,
                    classes,
                    Word::unknown(start, end, shape_of(self.letters.scripts[start])),
                );
            }
        }
        self.words = words;

        let mut row = self.beam_at(length).best(weights, edge.front).row();
        best.clear();
        while row != 0 {
            best.push(self.rows[row as usize].word);
            row = self.rows[row as usize].previous;
        }
        best.reverse();
    }
}
