//! Hands each pair of sentences to the scorer of their kind.

use super::attachment::{WordScores, WordTree};
use super::bunsetsu::{BunsetsuScores, Tree};
use super::tags::ChunkScores;
use crate::error::{Error, Place, Result, excerpt};
use crate::sentence::AnySentence;

#[derive(Default)]
pub struct Scores {
    pub bunsetsu: BunsetsuScores,
    pub words: WordScores,
    pub phrases: ChunkScores,
    /// For each gold arc or chunk of the last sentence, whether the system has it.
    pub last_hits: Vec<bool>,
    /// Whether a report has rows for lemmas and FEATS.
    pub shows_morphology: bool,
}

const UNTAGGED: &str = "a word of this sentence has no chunk tag, so it cannot be scored";
const UNCHUNKED: &str = "this sentence has no bunsetsu, so it cannot be scored";
const UNLIKE: &str = "bunsetsu, CoNLL words and CoNLL-2000 columns cannot be compared; \
                      convert with --to conllu";

impl Scores {
    pub fn sentence_count(&self) -> u64 {
        self.bunsetsu.sentences + self.words.sentences + self.phrases.sentences
    }

    pub fn wrong_sentences(&self) -> u64 {
        self.sentence_count()
            - self.bunsetsu.right_sentences
            - self.words.right_sentences
            - self.phrases.right_sentences
    }

    /// Scores the analysis of the system's list that has the fewest mistakes.
    pub fn add_best_analysis(
        &mut self,
        gold: &AnySentence<'_>,
        system: &AnySentence<'_>,
    ) -> Result<()> {
        let mut best = (u64::MAX, None);
        for rank in 0..system.listed_scores().len() {
            let mut scores = Self::default();
            scores.add(gold, system, Some(rank))?;
            let words = &scores.words;
            let tallies = [
                scores.bunsetsu.arcs,
                scores.phrases.chunks,
                words.upos,
                words.xpos,
                words.unlabelled,
                words.labelled,
            ];
            let mistakes =
                tallies.iter().map(|tally| tally.gold + tally.system - 2 * tally.right).sum();
            if mistakes < best.0 {
                best = (mistakes, Some(rank));
            }
        }
        self.add(gold, system, best.1)
    }

    /// Counts a gold sentence that the system did not parse.
    pub fn add_missed(&mut self, gold: &AnySentence<'_>) -> Result<()> {
        check_scorable(gold, None)?;
        self.last_hits = match gold {
            AnySentence::Bunsetsu(gold) => {
                self.bunsetsu.count(&Tree::new(gold, None), &Tree::default())
            }
            AnySentence::Words(gold) => {
                self.words.count(&WordTree::new(gold, None), &WordTree::default())
            }
            AnySentence::Tags(gold) => self.phrases.count(&gold.tags(None), &[]),
        };
        Ok(())
    }

    /// Scores the system's sentence, or else the analysis with this rank in its list.
    pub fn add(
        &mut self,
        gold: &AnySentence<'_>,
        system: &AnySentence<'_>,
        rank: Option<usize>,
    ) -> Result<()> {
        if std::mem::discriminant(gold) == std::mem::discriminant(system) {
            check_scorable(gold, None).and(check_scorable(system, rank))?;
        }
        let is_same_text = match (gold, system) {
            (AnySentence::Bunsetsu(gold), AnySentence::Bunsetsu(system)) => {
                let (gold, system) = (Tree::new(gold, None), Tree::new(system, rank));
                self.last_hits = self.bunsetsu.count(&gold, &system);
                gold.text == system.text
            }
            (AnySentence::Words(gold), AnySentence::Words(system)) => {
                let (gold, system) = (WordTree::new(gold, None), WordTree::new(system, rank));
                self.last_hits = self.words.count(&gold, &system);
                gold.text == system.text
            }
            (AnySentence::Tags(gold), AnySentence::Tags(system)) => {
                self.last_hits = self.phrases.count(&gold.tags(None), &system.tags(rank));
                gold.surfaces().eq(system.surfaces())
            }
            _ => return Err(system.place().refusal(UNLIKE)),
        };
        if is_same_text {
            return Ok(());
        }
        Err(mismatch(gold, system.place(), &system.joined_surfaces()))
    }
}

/// The error for a system's sentence, at a place and with a text, that is not the gold one.
pub fn mismatch(gold: &AnySentence<'_>, place: Place, text: &str) -> Error {
    place.refusal(format!(
        "this sentence, {}, is not the one at {}, {}; both must hold the same ones in order",
        excerpt(text),
        gold.place(),
        excerpt(&gold.joined_surfaces())
    ))
}

pub fn check_scorable(side: &AnySentence<'_>, rank: Option<usize>) -> Result<()> {
    match side {
        AnySentence::Bunsetsu(sentence) if sentence.lacks_units() => {
            Err(side.place().refusal(UNCHUNKED))
        }
        AnySentence::Tags(sentence) if sentence.tags(rank).contains(&"") => {
            Err(side.place().refusal(UNTAGGED))
        }
        _ => Ok(()),
    }
}
