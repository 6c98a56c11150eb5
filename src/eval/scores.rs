//! Hands each pair of sentences to the scorer of their kind.

use super::bunsetsu::{BunsetsuScores, Tree};
use super::tags::{ChunkScores, tags};
use super::words::{WordScores, WordTree};
use crate::error::{Result, excerpt};
use crate::format::{plain_text, surfaces};
use crate::sentence::{Link, Sentence, Source};

#[derive(Default)]
pub struct Scores {
    pub bunsetsu: BunsetsuScores,
    pub words: WordScores,
    pub phrases: ChunkScores,
    /// For each gold arc or chunk of the last sentence, whether the system has it.
    pub last_hits: Vec<bool>,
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

    /// Scores the system's sentence, or else one `analysis` from its list.
    pub fn add(
        &mut self,
        gold: &Sentence<'_>,
        system: &Sentence<'_>,
        analysis: Option<&[Link]>,
    ) -> Result<()> {
        // A sentence that was not parsed has no tokens, so all of the gold is missed.
        let is_unparsed = system.batch.fault.is_some();
        let system_source = if is_unparsed { gold.batch.source } else { system.batch.source };
        let require = |is_met: [bool; 2], cause| match is_met {
            [false, _] => Err(gold.place().refusal(cause)),
            [_, false] => Err(system.place().refusal(cause)),
            _ => Ok(()),
        };
        let is_same_text = match (gold.batch.source, system_source) {
            (Source::Conll, Source::Conll) => {
                let (gold, system) = (WordTree::new(gold, None), WordTree::new(system, analysis));
                self.last_hits = self.words.count(&gold, &system);
                gold.text == system.text
            }
            (Source::Columns, Source::Columns) => {
                let sides = [tags(gold, None), tags(system, analysis)];
                require(sides.each_ref().map(|tags| !tags.contains(&"")), UNTAGGED)?;
                self.last_hits = self.phrases.count(&sides[0], &sides[1]);
                surfaces(gold).eq(surfaces(system))
            }
            (first, second) if first.is_japanese() && second.is_japanese() => {
                let is_chunked =
                    |side: &Sentence<'_>| !side.units().is_empty() || side.tokens().is_empty();
                require([is_chunked(gold), is_chunked(system)], UNCHUNKED)?;
                let gold = Tree::new(gold, gold.links());
                let system = Tree::new(system, analysis.unwrap_or(system.links()));
                self.last_hits = self.bunsetsu.count(&gold, &system);
                gold.text == system.text
            }
            _ => return Err(system.place().refusal(UNLIKE)),
        };
        if is_same_text || is_unparsed {
            return Ok(());
        }
        Err(system.place().refusal(format!(
            "this sentence, {}, is not the one at {}, {}; both must hold the same ones in order",
            excerpt(&plain_text(system)),
            gold.place(),
            excerpt(&plain_text(gold))
        )))
    }
}
