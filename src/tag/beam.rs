//! Finds the likeliest sequences of tags, left to right with a beam.

use std::ops::Range;

use rustc_hash::FxHashMap;
use wide::{CmpGt, i16x16};

use super::{START, Scheme};
use crate::classifier::ClassSums;
use crate::feature::{Salted, Spellings, hash};
use crate::model::Tagger;

/// How far behind the best a hypothesis may fall, in nats, and how many are kept.
const MARGIN: f32 = 4.0;
const WIDTH: usize = 4;
/// The same for a list, whose beam is also twice as wide as it is long.
const LIST_MARGIN: f32 = 12.0;

#[derive(Clone, Copy)]
struct Hypothesis {
    score: f32,
    /// Its last tag, and the one before.
    tags: [u16; 2],
    previous: u32,
}

/// Scratch space for one model.
#[derive(Default)]
pub struct Decoder {
    pub scheme: Scheme,
    /// A row for each previous tag, at the last word and at any other, that rules tags out.
    ceilings: Vec<Vec<i16x16>>,
    /// The same for each XPOS that a word may be given.
    by_xpos: FxHashMap<u32, Vec<i16x16>>,
    is_free: bool,
    salted: Salted,
    word_sums: ClassSums,
    history_sums: ClassSums,
    sums: Vec<i16x16>,
    /// Each word's beam, one after another.
    hypotheses: Vec<Hypothesis>,
    last_beam: Range<usize>,
    candidates: Vec<Hypothesis>,
    /// The likely tags with their log-probabilities, after each history met at this word.
    options: Vec<(u16, f32)>,
    histories: Vec<([u16; 2], Range<usize>)>,
}

impl Decoder {
    pub fn new(tagger: &Tagger) -> Self {
        let scheme = Scheme::new(tagger.task, &tagger.tags);
        let (count, is_free) = (scheme.len(), scheme.is_free());
        let row = |allows: &dyn Fn(usize) -> bool| {
            let ceiling = |tag| if tag < count && allows(tag) { i16::MAX } else { i16::MIN };
            let block =
                |block: usize| i16x16::new(std::array::from_fn(|lane| ceiling(16 * block + lane)));
            Vec::from_iter((0..count.div_ceil(16)).map(block))
        };
        let xpos_of = |tag: usize| Some(tagger.tags.get(tag)?.split_once('\t')?.1);
        let mut by_xpos = FxHashMap::default();
        for xpos in (0..count).filter_map(xpos_of).filter(|&xpos| xpos != "_") {
            by_xpos.entry(hash(xpos)).or_insert_with(|| row(&|tag| xpos_of(tag) == Some(xpos)));
        }
        let previous_tags = [START].into_iter().chain((0..count as u16).filter(|_| !is_free));
        let ceilings = previous_tags
            .flat_map(|tag| {
                [false, true].map(|is_last| row(&|next| scheme.allows(tag, next, is_last)))
            })
            .collect();
        Self { scheme, ceilings, by_xpos, is_free, ..Self::default() }
    }

    /// Appends the options after a history, less those that trail the best by more than `margin`.
    fn weigh(
        &mut self,
        tagger: &Tagger,
        words: &Spellings,
        word: usize,
        tags: [u16; 2],
        margin: f32,
    ) {
        tagger.history.templates().salt(words.history(word, tags).as_slice(), &mut self.salted);
        self.history_sums.of(&tagger.history, &self.salted, self.scheme.len());
        let previous = if self.is_free { 0 } else { usize::from(tags[0].wrapping_add(1)) };
        let ceilings = &self.ceilings[2 * previous + usize::from(word + 1 == words.words().len())];
        let given = words.sees_xpos.then(|| self.by_xpos.get(&words.words()[word].pos));
        let ceilings = given.flatten().unwrap_or(ceilings);
        let parts = self.word_sums.blocks().zip(self.history_sums.blocks()).zip(ceilings);
        self.sums.clear();
        self.sums.extend(
            parts.map(|((word, history), &ceiling)| word.saturating_add(history).min(ceiling)),
        );
        let best = self
            .sums
            .iter()
            .fold(i16x16::splat(i16::MIN), |best, &sums| best.max(sums))
            .reduce_max();

        let (scale, first) = (tagger.words.scale(), self.options.len());
        let floor = i16x16::splat(best.saturating_sub((margin / scale) as i16).saturating_sub(1));
        for (block, sums) in self.sums.iter().enumerate() {
            let mut lanes = sums.cmp_gt(floor).move_mask();
            while lanes != 0 {
                let lane = lanes.trailing_zeros() as usize;
                let lead = f32::from(sums.as_array_ref()[lane]) - f32::from(best);
                self.options.push(((16 * block + lane) as u16, lead * scale));
                lanes &= lanes - 1;
            }
        }
        if let options @ [_, _, ..] = &mut self.options[first..] {
            let total = options.iter().map(|option| option.1.exp()).sum::<f32>().ln();
            options.iter_mut().for_each(|option| option.1 -= total);
        }
        self.histories.push((tags, first..self.options.len()));
    }

    /// Searches for the best `count` sequences, and gives how many it found.
    pub fn decode(&mut self, tagger: &Tagger, words: &Spellings, count: usize) -> usize {
        let (margin, width) = if count == 1 { (MARGIN, WIDTH) } else { (LIST_MARGIN, 2 * count) };
        self.hypotheses.clear();
        self.hypotheses.push(Hypothesis { score: 0.0, tags: [START; 2], previous: 0 });
        self.last_beam = 0..1;
        let screen = tagger.screen.as_ref().filter(|_| count == 1 && self.is_free);
        for word in 0..words.words().len() {
            let easy = screen.and_then(|screen| screen.get(words.keys(word)));
            if let Some(tag) = easy.filter(|&tag| (tag as usize) < self.scheme.len()) {
                self.settle(tag as u16);
                continue;
            }
            tagger.words.templates().salt(words.atoms(word), &mut self.salted);
            self.word_sums.of(&tagger.words, &self.salted, self.scheme.len());
            self.options.clear();
            self.histories.clear();
            self.candidates.clear();
            for index in self.last_beam.clone() {
                let Hypothesis { score, tags, .. } = self.hypotheses[index];
                let known = self
                    .histories
                    .iter()
                    .position(|history| history.0 == tags)
                    .unwrap_or(self.histories.len());
                if known == self.histories.len() {
                    self.weigh(tagger, words, word, tags, margin);
                }
                let options = &self.options[self.histories[known].1.clone()];
                self.candidates.extend(options.iter().map(|&(tag, log_probability)| Hypothesis {
                    score: score + log_probability,
                    tags: [tag, tags[0]],
                    previous: index as u32,
                }));
            }
            self.keep_best(margin, width, count);
        }
        self.last_beam.len().min(count)
    }

    /// Goes on with one tag from the best hypothesis for each last tag.
    fn settle(&mut self, tag: u16) {
        let first = self.hypotheses.len();
        for index in self.last_beam.clone() {
            let Hypothesis { score, tags: [last, _], .. } = self.hypotheses[index];
            if self.hypotheses[first..].iter().all(|kept| kept.tags[1] != last) {
                self.hypotheses.push(Hypothesis {
                    score,
                    tags: [tag, last],
                    previous: index as u32,
                });
            }
        }
        self.last_beam = first..self.hypotheses.len();
    }

    /// Makes the best candidates the beam. No more than `count` with one history can be needed.
    fn keep_best(&mut self, margin: f32, width: usize, count: usize) {
        self.candidates.sort_by(|a, b| b.score.total_cmp(&a.score));
        let first = self.hypotheses.len();
        for candidate in &self.candidates {
            let beam = &self.hypotheses[first..];
            if beam.len() == width || candidate.score < self.candidates[0].score - margin {
                break;
            }
            if beam.len() < count
                || beam.iter().filter(|kept| kept.tags == candidate.tags).count() < count
            {
                self.hypotheses.push(*candidate);
            }
        }
        self.last_beam = first..self.hypotheses.len();
    }

    /// Appends the tags of the sequence of this rank, and gives its log-probability.
    pub fn sequence(&self, rank: usize, tags: &mut Vec<u32>) -> f32 {
        let (last, first) = (self.last_beam.start + rank, tags.len());
        let path = std::iter::successors(Some(last), |&index| {
            Some(self.hypotheses[index].previous as usize)
        });
        tags.extend(
            path.take_while(|&index| index != 0)
                .map(|index| u32::from(self.hypotheses[index].tags[0])),
        );
        tags[first..].reverse();
        self.hypotheses[last].score
    }
}
