//! Counts what is right. A bunsetsu is its span of characters, white space aside, so the two
//! sides may be tokenised and chunked differently. An arc is right when both its spans are.

use super::cases::{CaseScores, Labelled};
use super::tags::ChunkScores;
use super::words::{WordScores, WordTree};
use crate::error::{Result, excerpt};
use crate::feature::normalize;
use crate::format::{plain_text, surfaces, tag_span};
use crate::sentence::{Link, LinkType, Sentence, Source, Task};

/// The names of the distance classes, and the least distance in each.
pub const DISTANCES: [(&str, usize); 4] = [("1", 0), ("2-5", 2), ("6-9", 6), ("10+", 10)];

pub fn percent(part: u64, whole: u64) -> f64 {
    100.0 * part as f64 / whole.max(1) as f64
}

#[derive(Clone, Copy, Default)]
pub struct Tally {
    pub right: u64,
    pub gold: u64,
    pub system: u64,
}

impl Tally {
    pub fn precision(self) -> f64 {
        percent(self.right, self.system)
    }

    pub fn recall(self) -> f64 {
        percent(self.right, self.gold)
    }

    pub fn f(self) -> f64 {
        percent(2 * self.right, self.gold + self.system)
    }
}

#[derive(Default)]
pub struct Scores {
    pub sentences: u64,
    pub right_sentences: u64,
    pub chunks: Tally,
    /// Each bunsetsu but a sentence's last counts as an arc of the system's, even if it is open.
    pub arcs: Tally,
    /// The system's arcs that are not open.
    pub decided: u64,
    pub by_distance: [Tally; DISTANCES.len()],
    /// An arc is right here only with its type.
    pub by_type: [Tally; LinkType::ALL.len()],
    pub cases: CaseScores,
    /// For each gold arc of the last sentence, whether the system has it.
    pub last_hits: Vec<bool>,
    /// For CoNLL, in place of all the above.
    pub words: WordScores,
    /// For CoNLL-2000, likewise.
    pub phrases: ChunkScores,
}

type CharSpan = (usize, usize);

struct Arc {
    spans: (CharSpan, CharSpan),
    distance_class: usize,
    kind: LinkType,
    case: Option<Labelled>,
    /// Its place among its sentence's arcs.
    index: usize,
}

/// A sentence as the scorer sees it.
struct Tree {
    /// With widths folded, to compare the two sides.
    text: String,
    spans: Vec<CharSpan>,
    arcs: Vec<Arc>,
}

impl Tree {
    fn new(sentence: &Sentence<'_>, links: &[Link]) -> Self {
        let (mut text, mut folded) = (String::new(), String::new());
        let (mut offsets, mut bytes, mut length) = (vec![0], vec![0], 0);
        for surface in surfaces(sentence) {
            normalize(&surface, &mut folded);
            let before = text.len();
            text.extend(folded.chars().filter(|c| !c.is_whitespace()));
            length += text[before..].chars().count();
            offsets.push(length);
            bytes.push(text.len());
        }
        let span_of = |unit| {
            let tokens = sentence.tokens_of(unit);
            (offsets[tokens.start], offsets[tokens.end])
        };
        let spans: Vec<_> = (0..sentence.units().len()).map(span_of).collect();
        let arc = |(unit, link): (usize, &Link)| {
            let head = link.head()?;
            let distance_class =
                DISTANCES.iter().rposition(|class| unit.abs_diff(head) >= class.1)?;
            let is_hidden = || {
                text[..bytes[sentence.tokens_of(unit).end]]
                    .trim_end_matches(|c: char| !c.is_alphanumeric())
                    .ends_with(['は', 'も'])
            };
            let case = link.case().map(|label| Labelled { label, is_hidden: is_hidden() });
            Some(Arc {
                spans: (spans[unit], *spans.get(head)?),
                distance_class,
                kind: link.kind(),
                case,
                index: 0,
            })
        };
        let dependents = links.iter().take(spans.len().saturating_sub(1));
        let arcs = dependents
            .enumerate()
            .filter_map(arc)
            .enumerate()
            .map(|(index, arc)| Arc { index, ..arc })
            .collect();
        Self { text, spans, arcs }
    }
}

/// Each word's tag: its own, or that of an analysis from its list.
pub fn tags<'a>(sentence: &Sentence<'a>, analysis: Option<&[Link]>) -> Vec<&'a str> {
    let batch = sentence.batch;
    match analysis.filter(|_| batch.lists.task != Some(Task::Parse)) {
        Some(tags) => tags.iter().map(|&tag| sentence.label(tag)).collect(),
        None => sentence
            .fields()
            .iter()
            .map(|fields| tag_span(batch.source, fields).of(&batch.text))
            .collect(),
    }
}

/// Pairs the items of two lists that have the same key. Both are sorted by it.
fn matches<'a, T, K: Ord>(
    gold: &'a [T],
    system: &'a [T],
    key: impl Fn(&T) -> K,
) -> impl Iterator<Item = (&'a T, &'a T)> {
    let mut gold = gold.iter().peekable();
    system.iter().filter_map(move |item| {
        while gold.next_if(|other| key(other) < key(item)).is_some() {}
        Some((gold.next_if(|other| key(other) == key(item))?, item))
    })
}

impl Scores {
    pub fn sentence_count(&self) -> u64 {
        self.sentences + self.words.sentences + self.phrases.sentences
    }

    pub fn wrong_sentences(&self) -> u64 {
        self.sentence_count()
            - self.right_sentences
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
        let is_same_text = match (gold.batch.source, if is_unparsed { gold } else { system }.batch.source) {
            (Source::Conll, Source::Conll) => {
                let (gold, system) = (WordTree::new(gold, None), WordTree::new(system, analysis));
                self.last_hits = self.words.count(&gold, &system);
                gold.text == system.text
            }
            (Source::Columns, Source::Columns) => {
                let (gold_tags, system_tags) = (tags(gold, None), tags(system, analysis));
                if let Some((side, _)) = [(gold, &gold_tags), (system, &system_tags)].into_iter().find(|side| side.1.contains(&"")) {
                    return Err(side.place().refusal("a word of this sentence has no chunk tag, so it cannot be scored"));
                }
                self.last_hits = self.phrases.count(&gold_tags, &system_tags);
                surfaces(gold).eq(surfaces(system))
            }
            (first, second) if first.is_japanese() && second.is_japanese() => {
                if let Some(side) = [gold, system].into_iter().find(|side| side.units().is_empty() && !side.tokens().is_empty()) {
                    return Err(side.place().refusal("this sentence has no bunsetsu, so it cannot be scored"));
                }
                let (gold, system) = (Tree::new(gold, gold.links()), Tree::new(system, analysis.unwrap_or(system.links())));
                self.count(&gold, &system);
                gold.text == system.text
            }
            _ => return Err(system.place().refusal("bunsetsu, CoNLL words and CoNLL-2000 columns cannot be compared; convert with --to conllu")),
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

    fn count(&mut self, gold: &Tree, system: &Tree) {
        let right_chunks = matches(&gold.spans, &system.spans, |span| *span).count();
        self.chunks.right += right_chunks as u64;
        self.chunks.gold += gold.spans.len() as u64;
        self.chunks.system += system.spans.len() as u64;

        for arc in &gold.arcs {
            self.by_distance[arc.distance_class].gold += 1;
            self.by_type[arc.kind as usize].gold += 1;
            arc.case.inspect(|&case| self.cases.count(case, |tally| &mut tally.gold));
        }
        let mut right_arcs = 0;
        self.last_hits = vec![false; gold.arcs.len()];
        for arc in &system.arcs {
            self.by_distance[arc.distance_class].system += 1;
            self.by_type[arc.kind as usize].system += 1;
            arc.case.inspect(|&case| self.cases.count(case, |tally| &mut tally.system));
        }
        for (gold, system) in matches(&gold.arcs, &system.arcs, |arc| arc.spans) {
            right_arcs += 1;
            self.last_hits[gold.index] = true;
            if let Some(case) =
                gold.case.filter(|case| system.case.is_some_and(|other| other.label == case.label))
            {
                self.cases.count(case, |tally| &mut tally.right);
            }
            // Other bunsetsu between the two can put a right arc in another class than gold's.
            self.by_distance[system.distance_class].system -= 1;
            self.by_distance[gold.distance_class].system += 1;
            self.by_distance[gold.distance_class].right += 1;
            self.by_type[gold.kind as usize].right += u64::from(gold.kind == system.kind);
        }
        self.arcs.right += right_arcs as u64;
        self.arcs.gold += gold.arcs.len() as u64;
        self.arcs.system += system.spans.len().saturating_sub(1) as u64;
        self.decided += system.arcs.len() as u64;

        if !gold.spans.is_empty() {
            self.sentences += 1;
            self.right_sentences +=
                u64::from(gold.spans == system.spans && right_arcs == gold.arcs.len());
        }
    }
}
