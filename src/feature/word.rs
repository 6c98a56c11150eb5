//! The atoms of one word. This is the last place where features look at a string.

use std::hint::select_unpredictable;

use bytemuck::{Pod, Zeroable};
use unicode_normalization::UnicodeNormalization;

use super::hash::{
    combine, hash, hash_span, is_short_and_plain, may_have_lookalike, may_need_normalizing,
    normalize,
};
use crate::characters::{fold_lookalike, kanji_for_radical};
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
pub struct DescribedToken {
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
    pub fn fill(&mut self, sentence: &Sentence<'_, Bunsetsu>, words: &mut Vec<DescribedToken>) {
        let text = sentence.batch.values();
        let tag_set = sentence.batch.tag_set;
        words.clear();
        // Lines are composed as they are read, but raw text is kept as it came.
        let is_mark = |pair: &[u8]| (pair[0] == 0x82) & (pair[1].wrapping_sub(0x99) < 2);
        let is_decomposed = !sentence.batch.layout.has_lines()
            && sentence.text().as_bytes().windows(2).fold(false, |any, pair| any | is_mark(pair));
        words.extend(sentence.tokens().iter().map(|token| {
            let tag = self.tag(text, token, tag_set);
            let is_plain = |span| is_short_and_plain(text, span);
            if is_plain(token.surface)
                & is_plain(token.lemma)
                & !is_decomposed
                & !token.surface.is_empty()
            {
                plain_word(text, token, tag)
            } else if is_decomposed
                || (self.folds_lookalikes && may_have_lookalike(text, token.surface))
            {
                self.odd_word(text, token, tag)
            } else {
                self.word(text, [token.surface, token.lemma], tag)
            }
        }));
    }

    #[cold]
    fn odd_word(&mut self, text: &str, token: &Morpheme, tag: Tag) -> DescribedToken {
        let folds = self.folds_lookalikes;
        let (surface, lemma) = (token.surface.of(text), token.lemma.of(text));
        // A radical counts as its kanji where the tokeniser took it for that.
        let kanji = |c| kanji_for_radical(c).filter(|&kanji| lemma.contains(kanji));
        let fold = |c| if folds { kanji(c).unwrap_or(fold_lookalike(c)) } else { c };
        let mut both: String = match surface.contains(['\u{3099}', '\u{309a}']) {
            true => surface.nfc().map(fold).collect(),
            false => surface.chars().map(fold).collect(),
        };
        let surface = Span::new(0, both.len());
        both.extend(lemma.chars().map(fold));
        self.word(&both, [surface, Span::new(surface.len(), both.len())], tag)
    }

    #[inline(never)]
    fn word(&mut self, text: &str, [surface, lemma]: [Span; 2], mut tag: Tag) -> DescribedToken {
        let (spelled, span) = self.spell(text, surface);
        let surface = hash_span(spelled, span) as u32;
        let mut chars = span.of(spelled).chars();
        let first = chars.next().unwrap_or_default();
        let last = chars.next_back().unwrap_or(first);
        if first.is_ascii_punctuation() && last.is_ascii_punctuation() {
            tag.role = tag.role.of_ascii_mark(last);
        }
        let length = span.len();
        let (spelled, span) = self.spell(text, lemma);
        tag.word([surface, hash_span(spelled, span) as u32], [first, last].map(u32::from), length)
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

/// The same as [`WordMaker::word`], for a token whose surface and lemma are short and plain.
#[inline(always)]
fn plain_word(text: &str, token: &Morpheme, tag: Tag) -> DescribedToken {
    let Span { start, end } = token.surface;
    let letter = |at: u32| {
        let &[a, b, c] = text.as_bytes()[at as usize..].first_chunk().unwrap_or(&[0; 3]);
        u32::from(a & 0xf) << 12 | u32::from(b & 0x3f) << 6 | u32::from(c & 0x3f)
    };
    let hashes = [hash_span(text, token.surface) as u32, hash_span(text, token.lemma) as u32];
    tag.word(hashes, [letter(start), letter(end - 3)], token.surface.len())
}

impl Tag {
    /// Takes the hashes of a word's surface and lemma, its first and last characters, and its bytes.
    #[inline(always)]
    fn word(self, [surface, lemma]: [u32; 2], ends: [u32; 2], length: usize) -> DescribedToken {
        let (Self { tag, inflection, form, role, .. }, [first_char, last_char]) = (self, ends);
        let shape =
            script(first_char) << 8 | script(last_char) << 4 | length.div_ceil(3).min(5) as u32;
        let atoms =
            WordAtoms { surface, lemma, tag, inflection, form, first_char, last_char, shape };
        DescribedToken { atoms, role }
    }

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
fn script(c: u32) -> u32 {
    const KANA_PAGE: u32 = 0x30;
    /// Those of Latin-1, and then of the page that holds the kana.
    static SCRIPTS: [u8; 512] = {
        let (mut scripts, mut index) = ([0; 512], 0);
        while index < scripts.len() {
            scripts[index] =
                match char::from_u32(index as u32 % 256 + index as u32 / 256 * 256 * KANA_PAGE) {
                    Some('ぁ'..='ゟ') => 1,
                    Some('ァ'..='ヺ' | 'ー') => 2,
                    Some('々') => 3,
                    Some('0'..='9') => 4,
                    Some('a'..='z' | 'A'..='Z') => 5,
                    _ => 0,
                };
            index += 1;
        }
        scripts
    };
    let listed = select_unpredictable(c >> 8 == KANA_PAGE, 256 + c % 256, c.min(255));
    u32::from(SCRIPTS[listed as usize]) + 3 * u32::from(('一' as u32..='鿿' as u32).contains(&c))
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(crate::testing::seeded(2000))]

        #[test]
        fn a_plain_word_gets_the_same_atoms_either_way(word in "[あ〜−‖一鿿ー々、Ａｶa1¥é𠮷]{1,6}|[ぁ-ヿ一-怜]{1,6}") {
            let (text, span) = (format!("{word}あいうえおか"), Span::new(0, word.len()));
            let token = Morpheme { surface: span, lemma: span, ..Morpheme::default() };
            if is_short_and_plain(&text, span) {
                let slow = WordMaker::default().odd_word(&text, &token, Tag::default());
                prop_assume!(!word.contains(['\u{3099}', '\u{309a}']));
                prop_assert_eq!(plain_word(&text, &token, Tag::default()).atoms, slow.atoms);
            } else {
                prop_assert!(word.len() > 15 || word.contains(|c| !('ぁ'..='鿿').contains(&c)));
            }
        }
    }
}
