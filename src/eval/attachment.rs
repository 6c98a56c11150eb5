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
    /// Its token's bytes in the text, white space aside.
    span: Range<usize>,
    is_in_multiword: bool,
    form: String,
    head: Head,
    /// Without its subtype.
    label: String,
    /// UPOS, XPOS, LEMMA and FEATS.
    fields: [String; 4],
}

/// The words of one sentence, or of a stretch of several.
#[derive(Default)]
pub struct WordTree {
    pub text: String,
    words: Vec<ScoredWord>,
}

impl WordTree {
    /// The sentence's own analysis, or the one with this rank in its list.
    pub fn new(sentence: &Sentence<'_, Words>, rank: Option<usize>) -> Self {
        let lists = &sentence.batch.analysis.lists;
        let links = match rank.filter(|_| !lists.is_empty()) {
            Some(rank) => sentence.named_links(lists.ranked(sentence.index, rank), WordLink::head),
            None => named_links(sentence),
        };
        let (multiwords, tags) = (multiword_tokens(sentence), sentence.tags(rank));
        let Self { mut text, mut words } = Self::default();
        for (index, (form, word)) in sentence.surfaces().zip(sentence.tokens()).enumerate() {
            let multiword = multiwords.iter().find(|(range, _)| range.contains(&index));
            let span = match (multiword, words.last()) {
                (Some((range, _)), Some(previous)) if index > range.start => previous.span.clone(),
                _ => {
                    let start = text.len();
                    text.extend(multiword.map_or(&*form, |token| token.1).split_whitespace());
                    start..text.len()
                }
            };
            let link = links.get(index).unwrap_or(&NamedLink::UNKNOWN);
            let (upos, xpos) = tags[index].split_once('\t').unwrap_or((tags[index], "_"));
            words.push(ScoredWord {
                span,
                is_in_multiword: multiword.is_some(),
                form: form.to_lowercase(),
                head: link.head,
                label: link.label.split(':').next().unwrap_or_default().into(),
                fields: [upos, xpos, sentence.value(word.lemma), sentence.value(word.feats)]
                    .map(String::from),
            });
        }
        Self { text, words }
    }

    /// Changes the places of its words, and of their heads. A head that is left behind can match none.
    fn shift(&mut self, byte: impl Fn(usize) -> usize, word: impl Fn(usize) -> Option<usize>) {
        for ScoredWord { span, head, .. } in &mut self.words {
            *span = byte(span.start)..byte(span.end);
            if let Head::Word(own) = head {
                *own = word(*own).unwrap_or(usize::MAX);
            }
        }
    }

    pub fn append(&mut self, mut next: Self) {
        next.shift(|byte| byte + self.text.len(), |word| word.checked_add(self.words.len()));
        self.text += &next.text;
        self.words.extend(next.words);
    }

    /// Removes and gives the words that start within so many bytes.
    pub fn take_start(&mut self, bytes: usize) -> Self {
        let count = self.words.partition_point(|word| word.span.start < bytes);
        let start = Self {
            text: self.text.drain(..bytes).collect(),
            words: self.words.drain(..count).collect(),
        };
        self.shift(|byte| byte - bytes, |word| word.checked_sub(count));
        start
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
    pub fn count(&mut self, gold: &WordTree, system: &WordTree) -> Vec<bool> {
        let mut hits = vec![false; gold.words.len()];
        let gold_of = match_words(&gold.words, &system.words);
        let (mut matched, mut unlabelled, mut labelled, mut fields) = (0, 0, 0, [0; 4]);
        for (found, word) in system.words.iter().zip(&gold_of) {
            self.decided += u64::from(found.head != Head::Unknown);
            let Some((word, gold)) = word.map(|word| (word, &gold.words[word])) else { continue };
            let is_attached = match found.head {
                Head::Word(head) => {
                    gold_of.get(head).copied().flatten().map(Head::Word) == Some(gold.head)
                }
                Head::Root => gold.head == Head::Root,
                Head::Unknown => false,
            };
            matched += 1;
            hits[word] = is_attached;
            unlabelled += u64::from(is_attached);
            labelled += u64::from(is_attached && found.label == gold.label);
            for (index, (gold, found)) in gold.fields.iter().zip(&found.fields).enumerate() {
                const LEMMA: usize = 2;
                fields[index] += u64::from(gold == found || index == LEMMA && gold == "_");
            }
        }
        let [upos, xpos, lemmas, feats] = fields;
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
