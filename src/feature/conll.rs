//! The atoms of a CoNLL word: what `featurize` sends down the pipe for a tree of words.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use bytemuck::{Pod, Zeroable};

use super::hash::{combine, hash, hash_span};
use crate::characters::as_seen;
use crate::sentence::{Batch, Sentence, Span, WordToken, Words};

atom_struct! {
    pub struct LexicalAtoms {
        /// In lower case, with 0 for each digit.
        form,
        /// The form where the column is blank.
        lemma,
        upos,
        xpos,
        feats,
        /// The last three bytes of the form.
        suffix,
        /// The bits of `Shape`.
        shape,
    }
}

struct Shape;

impl Shape {
    const LETTER: u32 = 1;
    const NOT_ASCII: u32 = 1 << 1;
    const CAPITALISED: u32 = 1 << 2;
    const LOWER_CASE: u32 = 1 << 3;
    const DIGIT: u32 = 1 << 4;
}

/// The atom of a column that holds `_`.
pub static BLANK: LazyLock<u32> = LazyLock::new(|| hash("_"));

/// Makes the atoms of words. It holds a buffer.
#[derive(Default)]
pub struct Lexicographer {
    folded: String,
    /// Whether the atoms are for a parser that sees Japanese phrases.
    pub sees_phrases: bool,
}

impl Lexicographer {
    /// Folds a word into the buffer, and gives its hash and shape.
    fn fold(&mut self, word: &str) -> (u32, u32) {
        self.folded.clear();
        if !word.is_empty() && word.bytes().all(|byte| byte.is_ascii_lowercase()) {
            self.folded.push_str(word);
            return (hash(word), Shape::LETTER | Shape::LOWER_CASE);
        }
        let word = as_seen(word);
        let mut shape = u32::from(word.starts_with(char::is_uppercase)) * Shape::CAPITALISED;
        for c in word.chars() {
            shape |= (u32::from(c.is_alphabetic()) * Shape::LETTER)
                | (u32::from(c.is_lowercase()) * Shape::LOWER_CASE);
            match c {
                '0'..='9' => {
                    shape |= Shape::DIGIT;
                    self.folded.push('0');
                }
                '\0'..='\x7f' => self.folded.push(c.to_ascii_lowercase()),
                '’' => self.folded.push('\''),
                '“' | '”' => self.folded.push('"'),
                _ => {
                    shape |= Shape::NOT_ASCII;
                    self.folded.extend(c.to_lowercase());
                }
            }
        }
        (hash(&self.folded), shape)
    }

    pub fn atoms(&mut self, text: &str, word: &WordToken) -> LexicalAtoms {
        if self.sees_phrases {
            return super::phrases::atoms(text, word, &mut self.folded);
        }
        let (form, shape) = self.fold(word.form.of(text));
        let last_bytes = self.folded.bytes().rev().take(3);
        let suffix = combine(last_bytes.fold(0, |bytes, byte| bytes << 8 | u32::from(byte)), 0);
        let lemma = match word.lemma.of(text) {
            lemma if lemma == "_" || lemma == word.form.of(text) => form,
            lemma => self.fold(lemma).0,
        };
        let column = |span: Span| hash_span(text, span) as u32;
        let (upos, xpos, feats) = (column(word.upos), column(word.xpos), column(word.feats));
        LexicalAtoms { form, lemma, upos, xpos, feats, suffix, shape }
    }
}

impl LexicalAtoms {
    /// The atoms of a sentence whose batch has them.
    pub fn of<'a>(sentence: &Sentence<'a, Words>) -> &'a [Self] {
        &bytemuck::cast_slice(&sentence.batch.analysis.atoms)[sentence.token_range()]
    }

    /// Whether the batch holds this feature set's atoms for all its words.
    pub fn are_in(batch: &Batch<Words>) -> bool {
        batch.analysis.atoms.len() == batch.token_count() * Self::NAMES.len()
    }

    /// Whether it has one of UD's tags for its UPOS, and some XPOS.
    pub fn is_fully_tagged(&self) -> bool {
        static UNIVERSAL: LazyLock<[u32; 17]> = LazyLock::new(|| {
            let mut names =
                "NOUN PUNCT VERB PRON ADP DET ADJ AUX PROPN ADV CCONJ PART NUM SCONJ SYM INTJ X"
                    .split(' ');
            [(); 17].map(|()| hash(names.next().unwrap_or_default()))
        });
        self.xpos != *BLANK
            && UNIVERSAL.iter().fold(false, |is_any, &tag| is_any | (tag == self.upos))
    }

    pub fn are_fully_tagged(batch: &Batch<Words>) -> bool {
        bytemuck::cast_slice(&batch.analysis.atoms).iter().all(Self::is_fully_tagged)
    }

    pub fn has_tag(&self) -> bool {
        self.upos != *BLANK || self.xpos != *BLANK
    }
}

atom_struct! {
    /// A word as the parsers' templates see it.
    pub struct WordView {
        form,
        lemma,
        upos,
        /// UPOS and XPOS.
        tag,
        /// The tag and FEATS.
        feats,
        /// The form and the tag.
        word,
        suffix,
        shape,
    }
}

/// Counts of words before a point in the sentence.
#[derive(Clone, Copy, Default)]
pub(super) struct Counts {
    pub verbs: u32,
    pub marks: u32,
    pub conjunctions: u32,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Entry {
    pub view: WordView,
    pub before: Counts,
    /// The first verb or auxiliary after this word, and the first word that is no modifier.
    pub next_verb: usize,
    pub next_landmark: usize,
}

/// A sentence of words, ready to be asked about any position. Beyond its ends words are blank.
#[derive(Default)]
pub struct WordViews {
    /// One more than the words.
    pub(super) entries: Vec<Entry>,
}

static VERBS: LazyLock<[u32; 2]> = LazyLock::new(|| ["VERB", "AUX"].map(hash));
static BREAKS: LazyLock<[u32; 2]> = LazyLock::new(|| ["PUNCT", "CCONJ"].map(hash));
static NOMINAL: LazyLock<[u32; 6]> =
    LazyLock::new(|| ["DET", "ADJ", "NUM", "NOUN", "PROPN", "ADV"].map(hash));

/// For each FEATS that a treebank without XPOS has, the part of it that stands in for one.
pub type Inflections = BTreeMap<u32, u32>;

/// The features that say the most of a word's links, if it has any.
pub fn inflection(feats: &str) -> Option<u32> {
    let is_telling =
        |item: &&str| ["Case=", "VerbForm=", "PronType="].iter().any(|name| item.starts_with(name));
    feats.split('|').filter(is_telling).map(hash).reduce(combine)
}

impl WordViews {
    pub fn load(&mut self, atoms: &[LexicalAtoms], inflections: &Inflections) {
        let (verbs, [mark, conjunction], nominal) = (&*VERBS, *BREAKS, &*NOMINAL);
        self.entries.clear();
        let mut before = Counts::default();
        for &LexicalAtoms { form, lemma, upos, xpos, feats, suffix, shape } in atoms {
            let inflection = inflections.get(&feats).filter(|_| xpos == *BLANK);
            let tag = combine(upos, *inflection.unwrap_or(&xpos));
            let (feats, word) = (combine(tag, feats), combine(tag, form));
            let view = WordView { form, lemma, upos, tag, feats, word, suffix, shape };
            self.entries.push(Entry { view, before, ..Entry::default() });
            before.verbs += u32::from(verbs.contains(&upos));
            before.marks += u32::from(upos == mark);
            before.conjunctions += u32::from(upos == conjunction);
        }
        self.entries.push(Entry { before, ..Entry::default() });
        let (mut next_verb, mut next_landmark) = (atoms.len(), atoms.len());
        for (index, entry) in self.entries.iter_mut().enumerate().rev() {
            (entry.next_verb, entry.next_landmark) = (next_verb, next_landmark);
            if verbs.contains(&entry.view.upos) {
                next_verb = index;
            }
            if !nominal.contains(&entry.view.upos) {
                next_landmark = index;
            }
        }
    }

    pub fn len(&self) -> usize {
        self.entries.len() - 1
    }

    fn entry(&self, word: usize) -> &Entry {
        &self.entries[word.min(self.len())]
    }

    /// Any index past the end, such as one that wrapped below 0, gives the blank word.
    #[inline]
    pub fn view(&self, word: usize) -> WordView {
        self.entry(word).view
    }

    #[inline]
    pub fn views<const N: usize>(&self, words: [usize; N]) -> [WordView; N] {
        let mut views = [WordView::default(); N];
        for (view, word) in views.iter_mut().zip(words) {
            *view = self.view(word);
        }
        views
    }

    pub fn next_verb(&self, word: usize) -> usize {
        self.entry(word).next_verb
    }

    /// The first word after `word` that could not be part of a simple noun phrase.
    pub fn next_landmark(&self, word: usize) -> usize {
        self.entry(word).next_landmark
    }

    /// One atom for the kinds of two words, how near they are, and a label.
    #[inline]
    pub fn kinds(&self, first: usize, second: usize, label: u32) -> u32 {
        let (a, b) = (self.entry(first), self.entry(second));
        let nearness = u32::from(first.abs_diff(second) == 1)
            | u32::from(a.next_landmark == b.next_landmark) << 1
            | u32::from(a.next_landmark == second) << 2
            | u32::from(first < second) << 3;
        let kind = |own: &Entry| own.view.tag ^ own.view.shape;
        combine(combine(kind(a), kind(b)), label << 4 | nearness)
    }

    /// How many verbs, marks and conjunctions lie strictly between two words, each up to 2.
    pub fn between(&self, left: usize, right: usize) -> [u32; 3] {
        let (from, to) = (self.entry(left.saturating_add(1)).before, self.entry(right).before);
        let counts =
            [(from.verbs, to.verbs), (from.marks, to.marks), (from.conjunctions, to.conjunctions)];
        counts.map(|(from, to)| to.saturating_sub(from).min(2))
    }
}

pub fn distance_bucket(distance: usize) -> u32 {
    [0, 1, 2, 3, 4, 5, 6, 6, 6, 6, 7][distance.min(10)]
}
