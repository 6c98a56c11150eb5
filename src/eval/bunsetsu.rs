//! Scores trees of bunsetsu. A bunsetsu is its span of characters, white space aside, so the two
//! sides may be tokenised and chunked differently. An arc is right when both its spans are.

use super::cases::{CaseScores, Labelled};
use super::tally::Tally;
use crate::feature::normalize;
use crate::sentence::{Bunsetsu, Link, LinkType, Sentence};

/// The names of the distance classes, and the least distance in each.
pub const DISTANCES: [(&str, usize); 4] = [("1", 0), ("2-5", 2), ("6-9", 6), ("10+", 10)];

#[derive(Default)]
pub struct BunsetsuScores {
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
}

/// It may start before the text in hand, if the two sides end their sentences in different places.
type CharSpan = (isize, isize);

struct Arc {
    spans: (CharSpan, CharSpan),
    distance_class: usize,
    kind: LinkType,
    case: Option<Labelled>,
    /// Its place among its sentence's arcs.
    index: usize,
}

/// A sentence as the scorer sees it.
#[derive(Default)]
pub struct Tree {
    /// With widths folded, to compare the two sides.
    pub text: String,
    spans: Vec<CharSpan>,
    arcs: Vec<Arc>,
    /// Where each bunsetsu starts that is not the last of its sentence, and so ought to have an arc.
    dependents: Vec<isize>,
}

impl Tree {
    /// The sentence's own tree, or the one with this rank in its list.
    pub fn new(sentence: &Sentence<'_, Bunsetsu>, rank: Option<usize>) -> Self {
        let links = rank.map_or(sentence.links(), |rank| {
            sentence.batch.analysis.lists.ranked(sentence.index, rank)
        });
        let (mut text, mut folded) = (String::new(), String::new());
        let (mut offsets, mut bytes, mut length) = (vec![0], vec![0], 0);
        for surface in sentence.surfaces() {
            normalize(&surface, &mut folded);
            let before = text.len();
            text.extend(folded.chars().filter(|c| !c.is_whitespace()));
            length += text[before..].chars().count() as isize;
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
        let dependents = spans.iter().rev().skip(1).rev().map(|span| span.0).collect();
        Self { text, spans, arcs, dependents }
    }

    fn shift(&mut self, by: isize) {
        let ends = self
            .spans
            .iter_mut()
            .chain(self.arcs.iter_mut().flat_map(|arc| [&mut arc.spans.0, &mut arc.spans.1]));
        ends.flat_map(|span| [&mut span.0, &mut span.1])
            .chain(&mut self.dependents)
            .for_each(|offset| *offset += by);
    }

    /// Adds the next sentence.
    pub fn append(&mut self, mut next: Self) {
        next.shift(self.text.chars().count() as isize);
        self.text += &next.text;
        self.spans.extend(next.spans);
        self.arcs.extend(next.arcs);
        self.dependents.extend(next.dependents);
    }

    /// Takes away the start of its text, with the bunsetsu that start there and their arcs.
    pub fn take_start(&mut self, bytes: usize) -> Self {
        let text: String = self.text.drain(..bytes).collect();
        let length = text.chars().count() as isize;
        let is_taken = |start: isize| start < length || self.text.is_empty();
        let spans = self.spans.extract_if(.., |span| is_taken(span.0)).collect();
        let arcs = self.arcs.extract_if(.., |arc| is_taken(arc.spans.0.0)).collect();
        let dependents = self.dependents.extract_if(.., |start| is_taken(*start)).collect();
        self.shift(-length);
        Self { text, spans, arcs, dependents }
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

impl BunsetsuScores {
    /// Gives for each gold arc whether the system has it.
    pub fn count(&mut self, gold: &Tree, system: &Tree) -> Vec<bool> {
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
        let mut hits = vec![false; gold.arcs.len()];
        for arc in &system.arcs {
            self.by_distance[arc.distance_class].system += 1;
            self.by_type[arc.kind as usize].system += 1;
            arc.case.inspect(|&case| self.cases.count(case, |tally| &mut tally.system));
        }
        for (gold, system) in matches(&gold.arcs, &system.arcs, |arc| arc.spans) {
            right_arcs += 1;
            hits[gold.index] = true;
            if let Some(case) =
                gold.case.filter(|case| system.case.is_some_and(|other| other.label == case.label))
            {
                self.cases.count(case, |tally| &mut tally.right);
            }
            // A right arc can differ in length from the gold one, if the bunsetsu between its ends
            // differ.
            self.by_distance[system.distance_class].system -= 1;
            self.by_distance[gold.distance_class].system += 1;
            self.by_distance[gold.distance_class].right += 1;
            self.by_type[gold.kind as usize].right += u64::from(gold.kind == system.kind);
        }
        self.arcs.right += right_arcs as u64;
        self.arcs.gold += gold.arcs.len() as u64;
        self.arcs.system += system.dependents.len() as u64;
        self.decided += system.arcs.len() as u64;

        if !gold.spans.is_empty() {
            self.sentences += 1;
            self.right_sentences +=
                u64::from(gold.spans == system.spans && right_arcs == gold.arcs.len());
        }
        hits
    }
}
