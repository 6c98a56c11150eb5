//! Learns where words and sentences end, from the text that a treebank's tokens spell.

use rustc_hash::FxHashMap;

use super::multiwords::Multiwords;
use super::trainer::{Made, Records, Trainer, refusal, store_text, take, take_text};
use super::written::Written;
use crate::characters::is_written_without_spaces;
use crate::classifier::{Features, Learner, Screen, ScreenCounts, WordSet};
use crate::error::Result;
use crate::feature::compiled::{Compiled, SentenceEnds, WordEnds};
use crate::feature::{Decision, GapAtoms, Letter, SentenceSoFar, TokenAtoms};
use crate::model::{Model, Segmenter, WordFinder};
use crate::sentence::{AnyBatch, Sentence, Span, Words};
use crate::tokenize::words::word_ends::token_hash;
use crate::tokenize::words::{english, sentence_ends, word_ends};

/// How sure a screen must be, of a gap between letters and of one between tokens.
const GAP_ODDS: u32 = 2000;
const END_ODDS: u32 = 500;
/// How many tokens ahead a decision sees.
const LOOKAHEAD: usize = 3;

/// A sentence with the one before it.
struct Example<'a> {
    text: &'a str,
    tokens: &'a [Span],
    /// The byte at which the later sentence starts.
    second: u32,
    opens_paragraph: bool,
    /// Whether the two are also learned as running text.
    runs_on: bool,
}

impl<'a> Example<'a> {
    fn load(record: &'a [u32]) -> Self {
        let (rest, [count, second, opens_paragraph, runs_on]) =
            (&mut &record[4..], [record[0], record[1], record[2], record[3]]);
        Self {
            tokens: take(rest, count),
            text: take_text(rest),
            second,
            opens_paragraph: opens_paragraph == 1,
            runs_on: runs_on == 1,
        }
    }

    /// Visits the gaps between tokens whose view ends in the later sentence, or at the end of a paragraph.
    fn for_each_end(
        &self,
        is_english: bool,
        atoms: &mut Vec<TokenAtoms>,
        mut visit: impl FnMut(&SentenceSoFar, &[TokenAtoms], bool),
    ) {
        let span = |token| Span::within(self.text, token);
        let tokens = if is_english {
            english::tokens(self.text).map(span).collect()
        } else {
            self.tokens.to_vec()
        };
        let second = tokens.partition_point(|token| token.start < self.second);
        let (first_gap, end) =
            ((second + 1).saturating_sub(LOOKAHEAD), (tokens.len() + 1).saturating_sub(LOOKAHEAD));
        sentence_ends::read_tokens(self.text, &tokens, atoms);
        if self.opens_paragraph {
            sentence_ends::for_each_answer(&atoms[..second], second, first_gap..second, &mut visit);
            sentence_ends::for_each_answer(
                &atoms[second..],
                0,
                0..end.saturating_sub(second),
                &mut visit,
            );
        }
        if self.runs_on {
            let end = if self.opens_paragraph { 0 } else { end };
            sentence_ends::for_each_answer(atoms, second, first_gap..end.max(second + 1), visit);
        }
    }

    /// The byte from which the gaps between letters are learned. The earlier sentence's last token has been learned
    /// only with nothing after it.
    fn first_gap(&self) -> u32 {
        let earlier =
            &self.tokens[..self.tokens.partition_point(|token| token.start < self.second)];
        earlier.iter().rev().take(2).next_back().map_or(self.second, |token| token.start + 1)
    }
}

pub struct SegmenterTrainer {
    is_english: bool,
    previous: Written,
    end_counts: ScreenCounts,
    gap_counts: ScreenCounts,
    /// Those of ends and of gaps, once the corpus has been read.
    screens: Option<[Screen; 2]>,
    ends: Learner,
    gaps: Learner,
    /// How often each token has come.
    tokens: FxHashMap<u32, u32>,
    spaced_tokens: u64,
    multiwords: Multiwords,
    letters: Vec<Letter>,
    atoms: Vec<TokenAtoms>,
}

impl SegmenterTrainer {
    pub fn new(is_english: bool, aggressiveness: f32) -> Self {
        let (previous, tokens, multiwords, letters, atoms) = Default::default();
        Self {
            is_english,
            previous,
            end_counts: ScreenCounts::new(END_ODDS),
            gap_counts: ScreenCounts::new(GAP_ODDS),
            screens: None,
            ends: Learner::new(
                Decision::SentenceEnd.default_templates(),
                SentenceEnds::ROW_BITS,
                aggressiveness,
            ),
            gaps: Learner::new(
                Decision::WordEnd.default_templates(),
                WordEnds::ROW_BITS,
                aggressiveness,
            ),
            tokens,
            spaced_tokens: 0,
            multiwords,
            letters,
            atoms,
        }
    }

    fn record_of(&mut self, sentence: &Sentence<'_, Words>) -> Result<Made> {
        let own = Written::of(sentence);
        // Some treebanks say of every sentence that no space follows it.
        let text = &mut self.previous.text;
        if !self.is_english
            && !text.is_empty()
            && !text.ends_with(' ')
            && !text.contains(is_written_without_spaces)
        {
            text.push(' ');
        }
        let second = text.len() as u32;
        // Others make each sentence a paragraph.
        let runs_on = second > 0
            && (!own.opens_paragraph || !self.is_english && self.previous.ends_in_stop());
        let moved = own
            .tokens
            .iter()
            .map(|token| Span { start: token.start + second, end: token.end + second });
        let tokens = Vec::from_iter(self.previous.tokens.iter().copied().chain(moved));
        let mut record = vec![
            tokens.len() as u32,
            second,
            (own.opens_paragraph || second == 0).into(),
            runs_on.into(),
        ];
        record.extend_from_slice(bytemuck::cast_slice(&tokens));
        store_text(&mut record, &[&*self.previous.text, &own.text].concat());

        let example = Example::load(&record);
        example.for_each_end(self.is_english, &mut self.atoms, |sentence, ahead, answer| {
            self.end_counts.count(sentence.key(&ahead[0]), answer)
        });
        if !self.is_english {
            word_ends::read_letters(example.text, true, &mut self.letters);
            let first = example.first_gap();
            for gap in (1..self.letters.len()).filter(|&gap| self.letters[gap].start >= first) {
                self.gap_counts.count(
                    GapAtoms::key(&self.letters, gap),
                    word_ends::is_boundary(&self.letters, gap, &tokens),
                );
            }
            for token in own.tokens.iter().map(|token| token.of(&own.text)) {
                *self.tokens.entry(token_hash(token, true)).or_default() += 1;
                self.spaced_tokens += u64::from(token.contains(' '));
            }
            self.multiwords.count(&own);
        }
        self.previous = own;
        Ok(Made::Record(record, sentence.len()))
    }
}

impl Trainer for SegmenterTrainer {
    fn record(&mut self, batch: &mut AnyBatch, records: &mut Records) -> Result<()> {
        let AnyBatch::Words(words) = &*batch else {
            return Err(refusal(
                batch,
                "this tokeniser is learning from CoNLL-U, and cannot learn other formats too",
            ));
        };
        records.make(self, words, Self::record_of)
    }

    fn needs_whole_corpus(&self) -> bool {
        true
    }

    fn end_corpus(&mut self) -> Result<()> {
        self.screens = Some([self.end_counts.screen(), self.gap_counts.screen()]);
        Ok(())
    }

    fn learn(&mut self, record: &[u32], _: u32, rng: &mut fastrand::Rng) {
        let (example, mut features) = (Example::load(record), Features::default());
        let [sure_ends, sure_gaps] = self.screens.as_ref().expect("the corpus has ended");
        example.for_each_end(self.is_english, &mut self.atoms, |sentence, ahead, answer| {
            if sure_ends.verdict(sentence.key(&ahead[0])).is_none() {
                self.ends.extract(sentence.atoms(ahead).as_slice(), 0, &mut features);
                self.ends.classify(&features, self.ends.score(&features), answer);
            }
        });
        self.ends.tick();
        if !self.is_english {
            // A word that only these sentences have counts as unknown, as a new word would be.
            let (own, elsewhere) = (
                Vec::from_iter(
                    example.tokens.iter().map(|token| token_hash(token.of(example.text), true)),
                ),
                rng.u32(1..=2),
            );
            let is_known = |word| {
                self.tokens.get(&word).is_some_and(|&count| {
                    let here = own.iter().filter(|&&own| own == word).count() as u32;
                    here == 0 || count >= here + elsewhere
                })
            };
            word_ends::read_letters(example.text, true, &mut self.letters);
            word_ends::learn(
                &mut self.gaps,
                sure_gaps,
                (&self.letters, example.tokens, example.first_gap()),
                is_known,
            );
            self.gaps.tick();
        }
    }

    fn state(&mut self) -> Vec<&mut [u8]> {
        [&mut self.ends, &mut self.gaps].into_iter().flat_map(Learner::state).collect()
    }

    fn install(&self, model: &mut Model) {
        let [sure_ends, sure_gaps] = self.screens.clone().expect("the corpus has ended");
        let all_tokens: u64 = self.tokens.values().map(|&count| u64::from(count)).sum();
        let affixes = self.multiwords.affixes();
        let words = affixes.iter().flat_map(|_| self.multiwords.words().into_keys());
        let tokens = self.tokens.keys().map(|&token| (token, WordFinder::TOKEN as u8));
        let known = WordSet::of(tokens.chain(words.map(|word| (word, WordFinder::WORD as u8))));
        let words = (!self.is_english).then(|| WordFinder {
            folds_typography: true,
            sure_gaps,
            gaps: self.gaps.classifier(),
            has_spaces_in_words: 2000 * self.spaced_tokens > all_tokens,
            known,
            multiwords: self.multiwords.table(),
            affixes,
        });
        model.segmenter =
            Some(Segmenter { sure_ends, ends: self.ends.classifier(), words, knows_print: true });
    }
}
