//! Attachment scores of words, as the CoNLL 2018 shared task defines them: words are matched by
//! their characters, and a label's subtype does not count.

use std::ops::Range;

use super::tally::Tally;
use crate::format::{multiword_tokens, named_links};
use crate::sentence::{Head, NamedLink, Sentence, WordLink, Words};

#[derive(Default)]
pub struct WordScores {
    pub sentences: u64,
    pub right_sentences: u64,
    pub words: Tally,
    pub upos: Tally,
    pub xpos: Tally,
    pub lemmas: Tally,
    pub feats: Tally,
    pub unlabelled: Tally,
    pub labelled: Tally,
    /// The system's words whose link is not open.
    pub decided: u64,
}

struct ScoredWord {
    /// Its token's bytes in the sentence's text, white space aside.
    span: Range<usize>,
    is_in_multiword: bool,
    form: String,
}

#[derive(Default)]
pub struct WordTree<'a> {
    pub text: String,
    words: Vec<ScoredWord>,
    links: Vec<NamedLink<'a>>,
    /// UPOS and XPOS.
    tags: Vec<(&'a str, &'a str)>,
    /// LEMMA and FEATS.
    morphology: Vec<[&'a str; 2]>,
}

impl<'a> WordTree<'a> {
    /// The sentence's own analysis, or the one with this rank in its list.
    pub fn new(sentence: &Sentence<'a, Words>, rank: Option<usize>) -> Self {
        let (multiwords, mut text) = (multiword_tokens(sentence), String::new());
        let mut words: Vec<ScoredWord> = Vec::new();
        for (index, form) in sentence.surfaces().enumerate() {
            let multiword = multiwords.iter().find(|(range, _)| range.contains(&index));
            let span = match (multiword, words.last()) {
                (Some((range, _)), Some(previous)) if index > range.start => previous.span.clone(),
                _ => {
                    let start = text.len();
                    text.extend(multiword.map_or(&*form, |token| token.1).split_whitespace());
                    start..text.len()
                }
            };
            words.push(ScoredWord {
                span,
                is_in_multiword: multiword.is_some(),
                form: form.to_lowercase(),
            });
        }
        let lists = &sentence.batch.analysis.lists;
        let links = match rank.filter(|_| !lists.is_empty()) {
            Some(rank) => sentence.named_links(lists.ranked(sentence.index, rank), WordLink::head),
            None => named_links(sentence),
        };
        let tags =
            sentence.tags(rank).into_iter().map(|tag| tag.split_once('\t').unwrap_or((tag, "_")));
        Self {
            text,
            words,
            links,
            tags: tags.collect(),
            morphology: sentence
                .tokens()
                .iter()
                .map(|word| [word.lemma, word.feats].map(|field| sentence.value(field)))
                .collect(),
        }
    }
}

/// Pairs words with the same forms, as many as keep their order.
fn match_forms(gold: &[ScoredWord], system: &[ScoredWord], mut pair: impl FnMut(usize, usize)) {
    let mut lengths = vec![vec![0; system.len() + 1]; gold.len() + 1];
    for (g, s) in (0..gold.len()).rev().flat_map(|g| (0..system.len()).rev().map(move |s| (g, s))) {
        let paired = if gold[g].form == system[s].form { 1 + lengths[g + 1][s + 1] } else { 0 };
        lengths[g][s] = lengths[g + 1][s].max(lengths[g][s + 1]).max(paired);
    }
    let (mut g, mut s) = (0, 0);
    while g < gold.len() && s < system.len() {
        if gold[g].form == system[s].form {
            pair(g, s);
            (g, s) = (g + 1, s + 1);
        } else if lengths[g][s] == lengths[g + 1][s] {
            g += 1;
        } else {
            s += 1;
        }
    }
}

/// For each system word, the gold word that it is. Around a multiword token, forms decide.
fn match_words(gold: &[ScoredWord], system: &[ScoredWord]) -> Vec<Option<usize>> {
    let mut gold_of = vec![None; system.len()];
    let (mut g, mut s) = (0, 0);
    while let (Some(a), Some(b)) = (gold.get(g), system.get(s)) {
        if !a.is_in_multiword && !b.is_in_multiword {
            if a.span == b.span {
                (gold_of[s], g, s) = (Some(g), g + 1, s + 1);
            } else if a.span.start <= b.span.start {
                g += 1;
            } else {
                s += 1;
            }
            continue;
        }
        let (multiword, other, other_index) =
            if a.is_in_multiword { (a, b, &mut s) } else { (b, a, &mut g) };
        *other_index +=
            usize::from(!other.is_in_multiword && other.span.start < multiword.span.start);
        let (first_g, first_s, mut end) = (g, s, multiword.span.end);
        let is_within = |word: Option<&ScoredWord>, end| {
            word.is_some_and(|word| {
                if word.is_in_multiword { word.span.start < end } else { word.span.end <= end }
            })
        };
        while is_within(gold.get(g), end) || is_within(system.get(s), end) {
            let takes_gold = gold
                .get(g)
                .is_some_and(|a| system.get(s).is_none_or(|b| a.span.start <= b.span.start));
            let (word, index) = if takes_gold { (&gold[g], &mut g) } else { (&system[s], &mut s) };
            *index += 1;
            end = if word.is_in_multiword { end.max(word.span.end) } else { end };
        }
        match_forms(&gold[first_g..g], &system[first_s..s], |a, b| {
            gold_of[first_s + b] = Some(first_g + a)
        });
        // A multiword token of nothing but spaces spans nothing.
        g += usize::from((g, s) == (first_g, first_s));
    }
    gold_of
}

impl WordScores {
    /// Gives for each gold word whether the system has its head.
    pub fn count(&mut self, gold: &WordTree<'_>, system: &WordTree<'_>) -> Vec<bool> {
        let mut hits = vec![false; gold.words.len()];
        let gold_of = match_words(&gold.words, &system.words);
        let (mut upos, mut xpos) = (0, 0);
        let (mut matched, mut unlabelled, mut labelled) = (0, 0, 0);
        for ((link, tag), word) in system.links.iter().zip(&system.tags).zip(&gold_of) {
            if let Some(gold) = word.map(|word| gold.tags[word]) {
                (upos, xpos) =
                    (upos + u64::from(gold.0 == tag.0), xpos + u64::from(gold.1 == tag.1));
            }
            self.decided += u64::from(link.head != Head::Unknown);
            let Some((word, gold)) = word.map(|word| (word, gold.links[word])) else { continue };
            let is_attached = match link.head {
                Head::Word(head) => {
                    gold_of.get(head).copied().flatten().map(Head::Word) == Some(gold.head)
                }
                Head::Root => gold.head == Head::Root,
                Head::Unknown => false,
            };
            matched += 1;
            hits[word] = is_attached;
            unlabelled += u64::from(is_attached);
            labelled += u64::from(
                is_attached && link.label.split(':').next() == gold.label.split(':').next(),
            );
        }
        let pairs = || {
            gold_of
                .iter()
                .zip(&system.morphology)
                .filter_map(|(word, found)| Some((gold.morphology[(*word)?], *found)))
        };
        let lemmas =
            pairs().filter(|([gold, _], [found, _])| gold == found || *gold == "_").count() as u64;
        let feats = pairs().filter(|([_, gold], [_, found])| gold == found).count() as u64;
        for (tally, right) in [
            (&mut self.lemmas, lemmas),
            (&mut self.feats, feats),
            (&mut self.words, matched),
            (&mut self.upos, upos),
            (&mut self.xpos, xpos),
            (&mut self.unlabelled, unlabelled),
            (&mut self.labelled, labelled),
        ] {
            tally.right += right;
            tally.gold += gold.words.len() as u64;
            tally.system += system.words.len() as u64;
        }
        self.sentences += 1;
        self.right_sentences +=
            u64::from([gold.words.len(), system.words.len()] == [unlabelled as usize; 2]);
        hits
    }
}
