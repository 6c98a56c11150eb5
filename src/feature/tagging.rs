//! The atoms from which a word's part of speech or chunk tag is chosen.

use bytemuck::{Pod, Zeroable};

use super::hash::{affixes, combine, hash, hash_span};
use super::template::{Group, at_positions};
use crate::characters::{as_seen, is_hiragana, is_kanji, is_plain_letter};
use crate::classifier::Keys;
use crate::sentence::{Sentence, Span, Taggable, Token};

atom_struct! {
    pub struct SpellingAtoms {
        /// As it is written.
        word,
        /// In lower case, with 0 for each digit.
        form,
        /// Bytes of the form.
        prefix1,
        prefix2,
        prefix3,
        prefix4,
        suffix1,
        suffix2,
        suffix3,
        suffix4,
        suffix5,
        /// Its runs of capitals, small letters, digits and each mark: `Xx-0`.
        shape,
        /// Whether its sentence is mostly in small letters, in title case or in capitals.
        casing,
        /// The given part of speech, which only a chunker and a tagger of Japanese see.
        pos,
        /// Its parts of speech in the lexicon, and those of the word that it may be an inflection of.
        classes,
        stem_classes,
        /// The first and the last letters of the form, however many bytes they take.
        first1,
        first3,
        first4,
        last1,
        last2,
        last3,
        last4,
        last5,
        last6,
        cluster,
    }
}

/// Gives the parts of speech that a lexicon has for the hash of a word in lower case, as bits.
pub type WordClasses<'a> = Option<&'a dyn Fn(u32) -> u32>;

impl SpellingAtoms {
    /// How many of them the first release had.
    pub const FIRST_RELEASED: usize = 14;

    /// The key under which a lexicon keeps a word that loses its last vowel before an ending, as `make` does.
    pub fn stem_key(stem: &str) -> u32 {
        combine(hash(stem), 1)
    }
}

/// The shortest ending without which a word is in the lexicon, with that word's classes.
fn stem_classes(word: &str, classes_of: &dyn Fn(u32) -> u32) -> u32 {
    let cuts = word.char_indices().rev().take(4).take_while(|&(cut, _)| cut >= 2);
    let mut stems = cuts.map(|(cut, _)| word.split_at(cut));
    let found = stems.find_map(|(stem, ending)| {
        let classes = classes_of(hash(stem))
            | if ending.len() > 1 { classes_of(SpellingAtoms::stem_key(stem)) } else { 0 };
        // A doubled consonant tells nothing.
        let ending =
            ending.strip_prefix(|c| stem.ends_with(c) && ending.len() > 2).unwrap_or(ending);
        (classes != 0).then(|| combine(hash(ending), classes))
    });
    found.unwrap_or(0)
}

atom_struct! {
    /// What a hypothesis adds: its last two tags, and the few atoms that are joined with them.
    pub struct HistoryAtoms {
        tag1,
        tag2,
        previous_form,
        previous_pos,
        form,
        suffix2,
        shape,
        pos,
        next_form,
        next_pos,
        classes,
        stem_classes,
        last2,
    }
}

const POSITIONS: [&str; 7] = ["left3", "left2", "left1", "", "right1", "right2", "right3"];
const REACH: usize = POSITIONS.len() / 2;

pub const GROUPS: [Group; POSITIONS.len()] =
    at_positions(&POSITIONS, SpellingAtoms::NAMES, ("", &[]));

pub const HISTORY_GROUPS: [Group; 1] = [("", HistoryAtoms::NAMES)];

/// Spreads a small number over all the bits that salting keeps.
fn mix(bytes: u64) -> u32 {
    (bytes.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32) as u32
}

/// A sentence's words, with blank ones beyond each end.
#[derive(Default)]
pub struct Spellings {
    padded: Vec<SpellingAtoms>,
    folded: String,
    /// Whether a word's XPOS is seen, as it is where a tokeniser gives that.
    pub sees_xpos: bool,
}

impl Spellings {
    fn spell(&mut self, text: &str, span: Span, classes: WordClasses<'_>) -> SpellingAtoms {
        self.folded.clear();
        let (mut shape, mut last_class) = (0_u64, 0);
        let seen = as_seen(span.of(text));
        for c in seen.chars() {
            let (folded, class) = match c {
                'a'..='z' => (c, b'x'),
                'A'..='Z' => (c.to_ascii_lowercase(), b'X'),
                '0'..='9' => ('0', b'0'),
                '\0'..='\x7f' => (c, c as u8),
                '’' | '‘' => ('\'', b'\''),
                '“' | '”' => ('"', b'"'),
                // Unicode's tables are slow to search.
                _ if is_hiragana(c) || is_kanji(c) || matches!(c, 'ァ'..='ヺ') => (c, b'x'),
                _ if c.is_uppercase() => (c.to_lowercase().next().unwrap_or(c), b'X'),
                _ => (c, if c.is_alphabetic() { b'x' } else { b'?' }),
            };
            self.folded.push(folded);
            if class != last_class && shape >> 40 == 0 {
                shape = shape << 8 | u64::from(class);
            }
            last_class = class;
        }
        let pack = |packed: u64, byte: u8| packed >> 8 | u64::from(byte) << 56;
        let length = self.folded.len().min(5);
        let unpad = |packed: u64| packed.checked_shr(64 - 8 * length as u32).unwrap_or(0);
        let front = unpad(self.folded.bytes().take(5).fold(0, pack));
        let back = unpad(self.folded.bytes().rev().take(5).fold(0, pack));
        let cut = |packed: u64, bytes: u32| mix(packed & !(u64::MAX << (8 * bytes)));
        let [first1, _, first3, first4] = affixes(self.folded.chars());
        let [last1, last2, last3, last4, last5, last6] = affixes(self.folded.chars().rev());
        SpellingAtoms {
            word: if seen.len() == span.len() { hash_span(text, span) as u32 } else { hash(seen) },
            form: hash(&self.folded),
            prefix1: cut(front, 1),
            prefix2: cut(front, 2),
            prefix3: cut(front, 3),
            prefix4: cut(front, 4),
            suffix1: cut(back, 1),
            suffix2: cut(back, 2),
            suffix3: cut(back, 3),
            suffix4: cut(back, 4),
            suffix5: cut(back, 5),
            shape: mix(shape),
            casing: 0,
            pos: 0,
            classes: classes.map_or(0, |classes_of| classes_of(hash(&self.folded))),
            stem_classes: classes.map_or(0, |classes_of| stem_classes(&self.folded, classes_of)),
            first1,
            first3,
            first4,
            last1,
            last2,
            last3,
            last4,
            last5,
            last6,
            cluster: 0,
        }
    }

    /// The sentence's batch needs its tokens.
    pub fn read<K: Taggable>(&mut self, sentence: &Sentence<'_, K>, classes: WordClasses<'_>) {
        let sees_xpos = self.sees_xpos;
        let pos = |token| K::visible_pos(token).or(K::xpos(token).filter(|_| sees_xpos));
        let words = sentence.tokens().iter().map(|token| (token.surface(), pos(token)));
        self.read_spans(sentence.batch.values(), words, classes);
    }

    /// Takes the place in `text` of each word, and of its part of speech if that may be seen.
    pub fn read_spans(
        &mut self,
        text: &str,
        words: impl Iterator<Item = (Span, Option<Span>)>,
        classes: WordClasses<'_>,
    ) {
        self.load(&[]);
        self.padded.truncate(REACH);
        let (mut small, mut capitalised) = (0, 0);
        for (word, pos) in words {
            let mut atoms = self.spell(text, word, classes);
            if let Some(pos) = pos {
                atoms.pos = hash_span(text, pos) as u32;
            }
            small += u32::from(atoms.shape == mix(b'x'.into()));
            capitalised +=
                u32::from(word.of(text).starts_with(|c| !is_plain_letter(c) && c.is_uppercase()));
            self.padded.push(atoms);
        }
        let casing =
            1 + u32::from(capitalised > 0) + u32::from(capitalised > small) + u32::from(small == 0);
        self.padded[REACH..].iter_mut().for_each(|word| word.casing = casing);
        self.padded.extend([SpellingAtoms::default(); REACH]);
    }

    /// Gives each word the cluster of its spelling, or else of its form.
    pub fn add_clusters(&mut self, cluster_of: impl Fn(u32) -> u32) {
        let end = self.padded.len() - REACH;
        for word in &mut self.padded[REACH..end] {
            let own = cluster_of(word.word);
            word.cluster = mix(u64::from(if own == 0 { cluster_of(word.form) + 256 } else { own }));
        }
    }

    pub fn load(&mut self, words: &[SpellingAtoms]) {
        self.padded.clear();
        self.padded.extend([SpellingAtoms::default(); REACH]);
        self.padded.extend_from_slice(words);
        self.padded.extend([SpellingAtoms::default(); REACH]);
    }

    pub fn words(&self) -> &[SpellingAtoms] {
        &self.padded[REACH..self.padded.len() - REACH]
    }

    #[inline]
    pub fn atoms(&self, word: usize) -> &[u32] {
        bytemuck::cast_slice(&self.padded[word..][..POSITIONS.len()])
    }

    /// Those for a screen of easy tags.
    #[inline]
    pub fn keys(&self, word: usize) -> Keys {
        let (own, next) = (&self.padded[word + REACH], &self.padded[word + REACH + 1]);
        let known = combine(own.form, own.pos);
        [combine(own.pos, next.pos), known, combine(known, next.form)]
    }

    /// `tags` are the last one and the one before it.
    #[inline]
    pub fn history(&self, word: usize, tags: [u16; 2]) -> HistoryAtoms {
        let [previous, this, next] =
            [0, 1, 2].map(|offset| &self.padded[word + REACH - 1 + offset]);
        HistoryAtoms {
            tag1: mix(tags[0].into()),
            tag2: mix(tags[1].into()),
            previous_form: previous.form,
            previous_pos: previous.pos,
            form: this.form,
            suffix2: this.suffix2,
            shape: this.shape,
            pos: this.pos,
            next_form: next.form,
            next_pos: next.pos,
            classes: this.classes,
            stem_classes: this.stem_classes,
            last2: this.last2,
        }
    }
}
