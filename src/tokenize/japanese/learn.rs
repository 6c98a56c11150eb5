//! Learns a tokeniser by the averaged structured perceptron, with a margin.

use bytemuck::{bytes_of_mut, cast_slice_mut};

use super::averaged::Averaged;
use super::choice::Choice;
use super::lattice::{Lattice, Search};
use super::lexicon::{Built, EntryFacts, Finder};
use super::node::{Node, Origin};
use super::scoring::Weights;
use super::shapes::shape_of;
use super::weights::{PAIR_SCALE, feature_index, guess_indices};
use crate::feature::{combine, hash};
use crate::model::Tokenizer;
use crate::model::lexicon::Shape;

const FEATURES: usize = 1 << Tokenizer::FEATURE_BITS;
const GUESSES: usize = 1 << Tokenizer::GUESS_BITS;
const READINGS: usize = 1 << Tokenizer::READING_BITS;
const FIRST_READING: usize = FEATURES + GUESSES;
const FIRST_SHARED: usize = FIRST_READING + READINGS;
/// The features of entries and of pairs are only for learning: a model holds their sums.
const SHARED_BITS: u32 = 22;

/// By how much the right answer must win, in steps of the perceptron: against a word with another span,
/// against one with another tag, at a cut by itself, in a guess and in a reading. These were chosen on dev.
const SPAN_MARGIN: i32 = 25;
const TAG_MARGIN: i32 = 15;
const CUT_MARGIN: i32 = 10;
const GUESS_MARGIN: i32 = 20;
const READING_MARGIN: i32 = 30;
/// The scores below which a cut is barred, and above which it is sure. Learning is stricter, which
/// makes it faster and no worse.
const LEARNING_CUTS: (i32, i32) = (-10, 30);
const FINISHED_CUTS: (i32, i32) = (-25, 32);
/// Many features share each weight of the small table. Halving the weights after so many sentences, and dropping some
/// features from each, keeps the learner from leaning on what they share by chance.
const HALF_LIFE: i64 = 40_000;
const DROPPED_ONE_IN: u32 = 6;
/// What a step is worth in a model's bytes.
const SCALE: f32 = 1.6;

/// One token of the corpus.
pub struct GoldWord {
    /// In letters.
    pub end: u32,
    pub tag: u16,
    /// The hash of its reading.
    pub reading: u32,
}

fn shared_index(template: u32, a: u32, b: u32) -> usize {
    FIRST_SHARED + (combine(a << 5 | template, b) >> (u32::BITS - SHARED_BITS)) as usize
}

fn magnitude(count: u32) -> u32 {
    (count * count.min(1 << 8) + count.min(1)).checked_ilog2().unwrap_or(0).min(16)
}

/// The weights that add up to an entry's score. The counts leave out a fold, if one is given.
fn entry_indices(
    entry: u32,
    facts: &EntryFacts,
    fold: Option<usize>,
) -> impl Iterator<Item = usize> {
    let [count, of_surface] = [facts.counts, facts.surface_counts]
        .map(|counts| counts.total() - fold.map_or(0, |fold| counts.0[fold]));
    let (cost, frequency) =
        (facts.cost.map_or(0, |cost| 1 + (cost.clamp(0, 60_000) / 1000) as u32), magnitude(count));
    let share =
        (8 * u64::from(count)).checked_div(of_surface.into()).map_or(9, |share| share as u32);
    let is_listed = u32::from(facts.cost.is_some());
    let features = [
        (entry, 0),
        (facts.pos, facts.spelling << 1 | u32::from(facts.is_ending)),
        (facts.spelling, frequency.min(3) << 1 | is_listed),
        (facts.pos, cost),
        (facts.pos, frequency),
        (frequency, is_listed),
        (facts.spelling, cost << 1 | frequency.min(1)),
        (share, magnitude(of_surface).min(8)),
    ];
    let count = if facts.is_ending { 2 } else { features.len() };
    features.into_iter().take(count).zip(0..).map(|((a, b), template)| shared_index(template, a, b))
}

fn pair_indices(built: &Built, back: u16, front: u16) -> [usize; 7] {
    let ([pos, inflection, form], next_pos) =
        (built.sides.backs[usize::from(back)], built.sides.fronts[usize::from(front)]);
    let (back, front) = (back.into(), front.into());
    let mut template = 8;
    [
        (pos, next_pos),
        (inflection, next_pos),
        (form, next_pos),
        (back, next_pos),
        (inflection, front),
        (form, front),
        (back, front),
    ]
    .map(|(a, b)| {
        template += 1;
        shared_index(template, a, b)
    })
}

fn entries_of(word: &Node) -> impl Iterator<Item = u32> {
    match word.origin {
        Origin::Entry(entry) => [Some(entry), None],
        Origin::Inflected { stem, ending, .. } => [Some(stem), Some(ending)],
        Origin::Unknown | Origin::User(_) => [None; 2],
    }
    .into_iter()
    .flatten()
}

/// The weights as one sentence sees them.
struct Lesson<'a> {
    built: &'a Built,
    weights: &'a [i32],
    fold: usize,
    /// Chooses the features that are dropped.
    seed: u32,
    /// For each letter, the gold word that starts there.
    gold: &'a [Option<Node>],
}

/// Whether only this fold of the corpus has the word, and the dictionary does not.
fn is_hidden(built: &Built, word: &Node, fold: usize) -> bool {
    let is_only_here =
        |facts: &EntryFacts| facts.cost.is_none() && facts.counts.total() == facts.counts.0[fold];
    matches!(word.origin, Origin::Entry(entry) if is_only_here(&built.facts[entry as usize]))
}

impl Weights for Lesson<'_> {
    fn feature(&self, hash: u32) -> i32 {
        let is_dropped = (hash ^ self.seed).wrapping_mul(0x9e37_79b1) < u32::MAX / DROPPED_ONE_IN;
        if is_dropped { 0 } else { self.weights[feature_index(hash)] }
    }

    fn back(&self, back: u16) -> u32 {
        back.into()
    }

    fn pair(&self, back: u32, front: u16) -> i32 {
        pair_indices(self.built, back as u16, front).iter().map(|&index| self.weights[index]).sum()
    }

    /// A wrong word gets a bonus, so that the right one has to win by a margin.
    fn word(&self, word: &Node) -> Option<i32> {
        let gold = self.gold[word.start as usize].filter(|gold| gold.end == word.end);
        if gold != Some(*word) && is_hidden(self.built, word, self.fold) {
            return None;
        }
        let indices = entries_of(word).flat_map(|entry| {
            entry_indices(entry, &self.built.facts[entry as usize], Some(self.fold))
        });
        let margin = gold.map_or(SPAN_MARGIN, |gold| if gold == *word { 0 } else { TAG_MARGIN });
        Some(margin + indices.map(|index| self.weights[index]).sum::<i32>())
    }

    fn least_cut(&self) -> i32 {
        LEARNING_CUTS.0
    }

    fn sure_cut(&self) -> i32 {
        LEARNING_CUTS.1
    }
}

pub struct TokenizerLearner {
    built: Built,
    weights: Averaged,
    guessed_tags: Vec<u16>,
    lattice: Lattice,
    search: Search,
    gold: Vec<Node>,
    gold_by_start: Vec<Option<Node>>,
    found: Vec<Node>,
}

impl TokenizerLearner {
    pub fn new(built: Built) -> Self {
        let size = FIRST_SHARED + (1 << SHARED_BITS);
        let names = [
            "名詞,普通名詞",
            "名詞,サ変名詞",
            "名詞,人名",
            "名詞,地名",
            "名詞,組織名",
            "名詞,固有名詞",
            "副詞,*",
            "感動詞,*",
            // The rest are UniDic's.
            "名詞,普通名詞-一般",
            "名詞,固有名詞-一般",
            "名詞,固有名詞-人名-一般",
            "名詞,固有名詞-人名-姓",
            "名詞,固有名詞-人名-名",
            "名詞,固有名詞-地名-一般",
            "記号,文字",
        ];
        let place = |name| built.lexicon.tags.iter().position(|tag| *tag == format!("{name},*,*"));
        let guessed_tags = names
            .into_iter()
            .filter_map(place)
            .map(|tag| tag as u16)
            .take(Tokenizer::MOST_GUESSED_TAGS)
            .collect();
        let weights = Averaged { now: vec![0; size], late_changes: vec![0; size], sentences: 0 };
        let (lattice, search, gold, gold_by_start, found) = Default::default();
        Self { built, weights, guessed_tags, lattice, search, gold, gold_by_start, found }
    }

    /// The word of the lattice that stands for a token: the lexicon's, unless that is hidden and the
    /// token could be found as an unknown word.
    fn word_for(&self, start: usize, token: &GoldWord, fold: usize, finder: &mut Finder) -> Node {
        let (lexicon, end, lattice) = (&self.built.lexicon, token.end as usize, &self.lattice);
        if let Some(&fixed) =
            lattice.fixed.iter().find(|word| (word.start as usize, word.end) == (start, token.end))
        {
            return fixed;
        }
        let mut best = (0, Node::unknown(start, end, shape_of(lattice.letters.scripts[start])));
        for word in lattice.words_of(lexicon, start..end, finder) {
            let has_tag = lexicon.classes[usize::from(word.class)].tag == token.tag;
            let merit = match word.shape() {
                Some(shape)
                    if has_tag
                        || (shape.is_guessed() && self.guessed_tags.contains(&token.tag)) =>
                {
                    3
                }
                Some(_) => 1,
                None if !has_tag => 0,
                None if is_hidden(&self.built, &word, fold) => 2,
                None => 4,
            };
            if merit > 0 && merit >= best.0 {
                best = (merit, word);
            }
        }
        best.1
    }

    /// Moves the weights of all that a path has and `other` has not.
    fn reward(&mut self, path: &[Node], other: &[Node], fold: usize, change: i32) {
        let (Self { built, weights, lattice, .. }, edge) = (self, Node::unknown(0, 0, Shape::Edge));
        let class = |word: &Node| built.lexicon.classes[usize::from(word.class)];
        let is_shared = |word: &Node| {
            other
                .binary_search_by_key(&word.start, |word| word.start)
                .is_ok_and(|at| other[at] == *word)
        };
        for index in 0..=path.len() {
            let (before, word) = (path.get(index.wrapping_sub(1)), path.get(index));
            if before.is_none_or(is_shared) && word.is_none_or(is_shared) {
                continue;
            }
            let [back, front] = [before, word].map(|word| class(word.unwrap_or(&edge)));
            pair_indices(built, back.back, front.front)
                .into_iter()
                .for_each(|index| weights.add(index, change));
            let Some(word) = word.filter(|word| !is_shared(word)) else { continue };
            for entry in entries_of(word) {
                entry_indices(entry, &built.facts[entry as usize], Some(fold))
                    .for_each(|index| weights.add(index, change));
            }
            lattice
                .context
                .of_word(word, class(word), |hash| weights.add(feature_index(hash), change));
            if index + 1 < path.len() {
                lattice
                    .context
                    .of_cut(word.end as usize, |hash| weights.add(feature_index(hash), change));
            }
        }
    }

    /// The cuts also learn by themselves, so that a low score can rule one out before any word is looked up.
    fn learn_cuts(&mut self) {
        for cut in 1..self.lattice.letters.len() {
            let (sign, mut score) = (if self.gold_by_start[cut].is_some() { 1 } else { -1 }, 0);
            self.lattice.context.of_cut(cut, |hash| score += self.weights.now[feature_index(hash)]);
            if sign * score < CUT_MARGIN {
                self.lattice
                    .context
                    .of_cut(cut, |hash| self.weights.add(feature_index(hash), sign));
            }
        }
    }

    fn learn_guesses(&mut self, tokens: &[GoldWord]) {
        for (index, (word, token)) in self.gold.iter().zip(tokens).enumerate() {
            let right = self.guessed_tags.iter().position(|&tag| tag == token.tag);
            let Some(right) = right.filter(|_| word.shape().is_some_and(Shape::is_guessed)) else {
                continue;
            };
            let starts = guess_indices(&self.lattice.context, &self.gold, index)
                .map(|start| FEATURES + start);
            let score = |place: &usize| {
                starts.clone().map(|start| self.weights.now[start + place]).sum::<i32>()
            };
            let rival =
                (0..self.guessed_tags.len()).filter(|&place| place != right).max_by_key(score);
            if let Some(rival) = rival.filter(|rival| score(&right) - score(rival) < GUESS_MARGIN) {
                for start in starts {
                    self.weights.add(start + right, 1);
                    self.weights.add(start + rival, -1);
                }
            }
        }
    }

    fn learn_readings(&mut self, tokens: &[GoldWord]) {
        let Self { built: Built { lexicon, .. }, lattice, gold, weights, .. } = self;
        for (index, (word, token)) in gold.iter().zip(tokens).enumerate() {
            let Some(choice) = Choice::of(lexicon, lattice, gold, index) else { continue };
            let ending = match word.origin {
                Origin::Inflected { stem_length, .. } => word.start + stem_length..word.end,
                _ => word.end..word.end,
            };
            let ending =
                String::from_iter(ending.map(|letter| lattice.letters.chars[letter as usize]));
            let right = lexicon
                .readings(word.identity())
                .position(|reading| hash(&format!("{reading}{ending}")) == token.reading);
            let Some(right) = right else { continue };
            let weight = |place| weights.now[FIRST_READING + place];
            let found = choice.best(weight, Some((right, READING_MARGIN)));
            for (reading, change) in
                [(right, 1), (found, -1)].into_iter().filter(|_| found != right)
            {
                choice
                    .indices(reading)
                    .for_each(|place| weights.add(FIRST_READING + place, change));
            }
        }
    }

    /// Learns a sentence from one fold of the corpus. Its tokens cover the letters of `text`.
    pub fn learn(&mut self, text: &str, tokens: &[GoldWord], fold: usize) {
        self.lattice.letters.load(text);
        self.lattice.prepare(&self.built.lexicon);
        let (mut gold, mut found, mut start) =
            (std::mem::take(&mut self.gold), std::mem::take(&mut self.found), 0);
        gold.clear();
        let mut finder = Finder::default();
        gold.extend(tokens.iter().map(|token| {
            self.word_for(
                std::mem::replace(&mut start, token.end as usize),
                token,
                fold,
                &mut finder,
            )
        }));
        self.gold_by_start.clear();
        self.gold_by_start.resize(self.lattice.letters.len(), None);
        gold.iter().for_each(|word| self.gold_by_start[word.start as usize] = Some(*word));
        // With every gold word on offer, the right path can always win.
        self.lattice.offered.clone_from(&gold);
        let lesson = Lesson {
            built: &self.built,
            weights: &self.weights.now,
            fold,
            gold: &self.gold_by_start,
            seed: combine(self.weights.sentences as u32, 1),
        };
        self.lattice.score_cuts(&lesson);
        self.lattice.search((&self.built.lexicon, &lesson), &mut self.search, &mut found);
        self.reward(&gold, &found, fold, 1);
        self.reward(&found, &gold, fold, -1);
        (self.gold, self.found) = (gold, found);
        self.learn_cuts();
        self.learn_guesses(tokens);
        self.learn_readings(tokens);
        self.weights.sentences += 1;
        if self.weights.sentences % HALF_LIFE == 0 {
            self.weights.halve((0..FIRST_READING).chain(FIRST_SHARED..self.weights.now.len()));
        }
    }

    /// All that learning changes.
    pub fn state(&mut self) -> [&mut [u8]; 3] {
        let Averaged { now, late_changes, sentences } = &mut self.weights;
        [cast_slice_mut(now), cast_slice_mut(late_changes), bytes_of_mut(sentences)]
    }

    /// The averaged weights, rounded.
    pub fn tokenizer(&self) -> Tokenizer {
        let (Self { built, weights, .. }, scale) = (self, SCALE);
        let byte = |sum: f32| (sum * scale).round() as i8 as u8;
        let bytes = |indices: std::ops::Range<usize>| {
            indices.map(|index| byte(weights.mean(index))).collect()
        };
        let mut lexicon = built.lexicon.clone();
        for ((entry, facts), stored) in
            (0..).zip(&built.facts).zip(lexicon.entries.to_mut().as_chunks_mut::<4>().0)
        {
            let score: f32 =
                entry_indices(entry, facts, None).map(|index| weights.mean(index)).sum();
            stored[2..].copy_from_slice(&((score * scale).round() as i16).to_le_bytes());
        }
        let (backs, fronts) = (built.sides.backs.len() as u16, built.sides.fronts.len() as u16);
        let pair = |back, front| {
            byte(
                pair_indices(built, back, front)
                    .iter()
                    .map(|&index| weights.mean(index))
                    .sum::<f32>()
                    / PAIR_SCALE as f32,
            )
        };
        Tokenizer {
            lexicon,
            fronts: fronts.into(),
            pairs: (0..backs)
                .flat_map(|back| (0..fronts).map(move |front| pair(back, front)))
                .collect(),
            features: bytes(0..FEATURES),
            guesses: bytes(FEATURES..FEATURES + GUESSES),
            guessed_tags: self.guessed_tags.clone(),
            least_cut: (FINISHED_CUTS.0 as f32 * scale) as i32,
            sure_cut: (FINISHED_CUTS.1 as f32 * scale) as i32,
            margin: (SPAN_MARGIN as f32 * scale) as i32,
            readings: Some(bytes(FIRST_READING..FIRST_SHARED)),
            reads_loosely: true,
        }
    }
}
