//! Japanese words as a parser sees them. A word's link is decided by the particles that end its phrase, which may be
//! several words ahead, so each word carries a description of its whole phrase.

use super::conll::{Counts, Entry, LexicalAtoms, WordView, WordViews};
use super::hash::{combine, hash, hash_span, normalize};
use crate::characters::is_hiragana;
use crate::sentence::WordToken;
use crate::sentence::tagset::unidic::without_conjugation;

// What a word can be in a phrase. It is kept in the atom `shape`, and models depend on the numbers.
const NOUN: u32 = 0;
const NUMBER: u32 = 1;
/// A noun that する or だ makes a predicate. It can end a compound.
const ACTING_NOUN: u32 = 2;
const PREDICATE: u32 = 3;
/// A verb that can follow another, or て, as an auxiliary.
const HELPER: u32 = 4;
/// A verb that makes a particle of the に or と before it, as in について.
const PARTICLE_VERB: u32 = 5;
/// An adverb, a conjunction or the like, which is a phrase by itself.
const LONER: u32 = 6;
/// A prefix or an opening bracket.
const OPENER: u32 = 7;
const PARTICLE: u32 = 8;
const TE: u32 = 9;
const NI_OR_TO: u32 = 10;
const TOPIC: u32 = 11;
const AUXILIARY: u32 = 12;
const COMMA: u32 = 13;
const MARK: u32 = 14;

fn role(form: &str, upos: &str, xpos: &str) -> u32 {
    match (upos, form) {
        ("NOUN", _) if xpos == "接頭辞" => OPENER,
        ("ADP", "は") => TOPIC,
        ("ADP", "に" | "と") => NI_OR_TO,
        ("SCONJ", "て" | "で") => TE,
        ("ADP" | "SCONJ" | "PART", _) => PARTICLE,
        ("AUX", _) => AUXILIARY,
        ("PUNCT", _) if xpos.ends_with('開') => OPENER,
        ("PUNCT", "、" | ",") => COMMA,
        ("PUNCT", _) => MARK,
        ("NUM", _) => NUMBER,
        ("VERB" | "ADJ", _) if xpos.starts_with("名詞") => ACTING_NOUN,
        (
            "VERB",
            "つい" | "よる" | "よっ" | "より" | "おい" | "おけ" | "とっ" | "いう" | "いっ",
        )
        | ("VERB", "対し" | "対する" | "関し" | "関する") => PARTICLE_VERB,
        ("VERB", _) if xpos.ends_with('能') => HELPER,
        ("VERB" | "ADJ", _) => PREDICATE,
        ("ADV" | "DET" | "CCONJ" | "INTJ", _) => LONER,
        _ => NOUN,
    }
}

/// They are the same for either width, and for a vowel that is drawn out. `folded` is any buffer.
pub(super) fn atoms(text: &str, word: &WordToken, folded: &mut String) -> LexicalAtoms {
    let mut form = word.form.of(text);
    if form.starts_with(is_hiragana) {
        form = form.trim_end_matches(['ー', '〜', '～']);
    } else if form.bytes().any(|byte| byte.is_ascii_digit() || byte == 0xef) {
        normalize(form, folded);
        form = folded;
    }
    let xpos = without_conjugation(word.xpos.of(text));
    let (shape, lemma) = (role(form, word.upos.of(text), xpos), word.lemma.of(text));
    let inflects = matches!(shape, PREDICATE | HELPER | PARTICLE_VERB | AUXILIARY);
    let ending = form.chars().next_back().filter(|_| inflects);
    let form = hash(form);
    LexicalAtoms {
        form,
        lemma: if inflects && lemma != "_" { hash(lemma) } else { form },
        upos: hash_span(text, word.upos) as u32,
        xpos: hash(xpos),
        feats: 0,
        suffix: ending.map_or(0, |kana| if is_hiragana(kana) { kana.into() } else { 1 }),
        shape,
    }
}

/// The last content word of the phrase that some words start with, and where that phrase ends.
fn first_phrase(words: &[LexicalAtoms]) -> (usize, usize) {
    let role = |word: usize| words.get(word).map(|word| word.shape);
    let mut end = 1;
    while matches!(
        (words[end - 1].shape, role(end)),
        (OPENER, Some(_))
            | (NOUN | NUMBER, Some(NOUN | NUMBER | ACTING_NOUN))
            | (PREDICATE | HELPER, Some(HELPER))
    ) || (role(end + 1) == Some(NUMBER)
        && words[end - 1].shape == NUMBER
        && role(end) >= Some(COMMA))
    {
        end += if role(end) >= Some(COMMA) && words[end - 1].shape == NUMBER { 2 } else { 1 };
    }
    let head = end - 1;
    while matches!(
        (words[end - 1].shape, role(end)),
        (_, Some(PARTICLE..)) | (TE, Some(HELPER)) | (NI_OR_TO, Some(PARTICLE_VERB))
    ) {
        end += 1;
    }
    (head, end)
}

impl WordViews {
    /// Japanese has little use for `feats`, `suffix` and `shape`. Here they tell a word's place in its phrase, and
    /// in turn the phrase's whole ending, its last word, and its kind.
    pub fn load_phrases(&mut self, atoms: &[LexicalAtoms]) {
        self.entries.clear();
        let (mut rest, mut before) = (atoms, Counts::default());
        while !rest.is_empty() {
            let (start, (head, end)) = (self.entries.len(), first_phrase(rest));
            let (own, tail) = (&rest[head], &rest[head + 1..end]);
            let has = |role| tail.iter().any(|word| word.shape == role);
            let mut last_words = tail.iter().rev().filter(|word| word.shape < COMMA);
            let last = last_words.next().map_or(combine(own.xpos, own.suffix), |word| word.form);
            let second = last_words.next().map_or(0, |word| word.form);
            let is_predicate = (ACTING_NOUN..LONER).contains(&own.shape) || has(AUXILIARY);
            let pause = u32::from(has(COMMA)) | u32::from(end == rest.len()) << 1;
            let kind = combine(own.upos, pause << 2 | u32::from(is_predicate) << 1);
            for (index, word) in rest[..end].iter().enumerate() {
                let LexicalAtoms { form, lemma, upos, xpos, shape: role, .. } = *word;
                let place = (index.cmp(&head) as i32 + 1) as u32;
                let (tag, suffix) = (combine(upos, xpos), combine(last, place));
                let feats = combine(combine(suffix, second), pause);
                let (word, shape) = (combine(tag, form), combine(kind, place));
                let view = WordView { form, lemma, upos, tag, feats, word, suffix, shape };
                // Until the next loop, these two hold the phrase's own head.
                let next_verb = if is_predicate { start + head } else { atoms.len() };
                self.entries.push(Entry { view, before, next_verb, next_landmark: start + head });
                before.verbs += u32::from(is_predicate && index == head);
                before.marks += u32::from(role == COMMA && index > head);
                before.conjunctions += u32::from(role == TOPIC);
            }
            rest = &rest[end..];
        }
        let end = atoms.len();
        let (mut later, mut own) = ([end; 2], [end; 2]);
        for entry in self.entries.iter_mut().rev() {
            if entry.next_landmark != own[1] {
                (later, own) = (own, [entry.next_verb.min(own[0]), entry.next_landmark]);
            }
            [entry.next_verb, entry.next_landmark] = later;
        }
        self.entries.push(Entry { before, next_verb: end, next_landmark: end, ..Entry::default() });
    }
}
