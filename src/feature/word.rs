//! The atoms of one word. This is the last place where features look at a string.

use bytemuck::{Pod, Zeroable};
use unicode_normalization::UnicodeNormalization;

use super::hash::{combine, hash, hash_span, may_have_lookalike, may_need_normalizing, normalize};

use crate::language::marks::fold_lookalike;
use crate::sentence::{Bunsetsu, Morpheme, Role, Sentence, Span, TagSet, Token, levels};

atom_struct! {
    pub struct WordAtoms {
        surface,
        lemma,
        /// POS and sub-POS.
        tag,
        /// The tag and the conjugation form.
        inflection,
        form,
        first_char,
        last_char,
        /// The scripts of its first and last characters, and its length.
        shape,
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Word {
    pub atoms: WordAtoms,
    pub role: Role,
}

#[derive(Clone, Copy, Default)]
struct Tag {
    key: u64,
    tag: u32,
    inflection: u32,
    form: u32,
    role: Role,
}

/// Makes words from tokens. Tags are few, so each is worked out once and remembered.
pub struct WordMaker {
    tags: Box<[Tag; Self::TAG_SLOTS]>,
    normalized: String,
    /// The first release's models treat 〜 and ～, and other such lookalikes, as different
    /// characters.
    pub folds_lookalikes: bool,
}

impl Default for WordMaker {
    fn default() -> Self {
        Self {
            tags: Box::new([Tag::default(); Self::TAG_SLOTS]),
            normalized: String::new(),
            folds_lookalikes: true,
        }
    }
}

impl WordMaker {
    const TAG_SLOTS: usize = 2048;

    /// Refills `words` with the sentence's.
    pub fn fill(&mut self, sentence: &Sentence<'_, Bunsetsu>, words: &mut Vec<Word>) {
        let text = sentence.batch.values();
        let tag_set = sentence.batch.tag_set;
        words.clear();
        // Lines are composed as they are read, but raw text is kept as it came.
        let is_mark = |pair: &[u8]| (pair[0] == 0x82) & (pair[1].wrapping_sub(0x99) < 2);
        let is_decomposed = !sentence.batch.source.has_lines()
            && sentence.text().as_bytes().windows(2).fold(false, |any, pair| any | is_mark(pair));
        words.extend(sentence.tokens().iter().map(|token| {
            let tag = self.tag(text, token, tag_set);
            if is_decomposed || (self.folds_lookalikes && may_have_lookalike(text, token.surface)) {
                self.odd_word(text, token, tag)
            } else {
                self.word(text, [token.surface, token.lemma], tag)
            }
        }));
    }

    #[cold]
    fn odd_word(&mut self, text: &str, token: &Morpheme, tag: Tag) -> Word {
        let folds = self.folds_lookalikes;
        let fold = |c| if folds { fold_lookalike(c) } else { c };
        let surface = token.surface.of(text);
        let mut both: String = match surface.contains(['\u{3099}', '\u{309a}']) {
            true => surface.nfc().map(fold).collect(),
            false => surface.chars().map(fold).collect(),
        };
        let surface = Span::new(0, both.len());
        both.extend(token.lemma.of(text).chars().map(fold));
        self.word(&both, [surface, Span::new(surface.len(), both.len())], tag)
    }

    #[inline(always)]
    fn word(&mut self, text: &str, [surface, lemma]: [Span; 2], tag: Tag) -> Word {
        let Tag { tag, inflection, form, mut role, .. } = tag;
        let (spelled, span) = self.spell(text, surface);
        let surface = hash_span(spelled, span) as u32;
        let mut chars = span.of(spelled).chars();
        let first = chars.next().unwrap_or_default();
        let last = chars.next_back().unwrap_or(first);
        if first.is_ascii_punctuation() && last.is_ascii_punctuation() {
            role = role.of_ascii_mark(last);
        }
        let shape = script(first) << 8 | script(last) << 4 | span.len().div_ceil(3).min(5) as u32;
        let (spelled, span) = self.spell(text, lemma);
        let lemma = hash_span(spelled, span) as u32;
        let (first_char, last_char) = (first.into(), last.into());
        let atoms =
            WordAtoms { surface, lemma, tag, inflection, form, first_char, last_char, shape };
        Word { atoms, role }
    }

    #[inline(always)]
    fn spell<'a>(&'a mut self, text: &'a str, span: Span) -> (&'a str, Span) {
        if !may_need_normalizing(text, span) {
            return (text, span);
        }
        self.respell(text, span)
    }

    #[inline(never)]
    fn respell<'a>(&'a mut self, text: &str, span: Span) -> (&'a str, Span) {
        // Each format has its own way to write a space, and to quote a comma.
        let word = match span.of(text) {
            " " | "\\ " | "\\␣" | "\t" | "\\t" => "　",
            quoted if quoted.len() > 2 => {
                quoted.strip_prefix('"').and_then(|word| word.strip_suffix('"')).unwrap_or(quoted)
            }
            word => word,
        };
        normalize(word, &mut self.normalized);
        (&self.normalized, Span::new(0, self.normalized.len()))
    }

    #[inline]
    fn tag(&mut self, text: &str, token: &Morpheme, tag_set: TagSet) -> Tag {
        let key = hash_span(text, token.tags()) ^ tag_set as u64;
        let slot = &mut self.tags[key as usize % Self::TAG_SLOTS];
        if slot.key != key {
            *slot = Tag::new(key, text, token, tag_set);
        }
        *slot
    }
}

impl Tag {
    #[cold]
    fn new(key: u64, text: &str, token: &Morpheme, tag_set: TagSet) -> Self {
        let (pos, subpos) = (token.pos.of(text), token.subpos.of(text));
        let conjugation_type = token.conjugation_type.of(text);
        let role = tag_set.role(pos, subpos, conjugation_type);
        // Auxiliaries have no sub-POS; it is their conjugation that tells た from ない.
        let detail = if pos == "助動詞" { conjugation_type } else { subpos };
        let hash_levels = |start, field| levels(field).map(hash).fold(start, combine);
        let tag = hash_levels(combine(tag_set as u32, hash(pos)), detail);
        let form = hash_levels(0, token.conjugation_form.of(text));
        Self { key, tag, inflection: combine(tag, form), form, role }
    }
}

/// A number for each of: other, hiragana, katakana, kanji, digit, Latin letter.
#[inline]
fn script(c: char) -> u32 {
    u32::from(('ぁ'..='ゟ').contains(&c))
        + 2 * u32::from(('ァ'..='ヺ').contains(&c) | (c == 'ー'))
        + 3 * u32::from(('一'..='鿿').contains(&c) | (c == '々'))
        + 4 * u32::from(c.is_ascii_digit())
        + 5 * u32::from(c.is_ascii_alphabetic())
}
