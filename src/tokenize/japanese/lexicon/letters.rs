//! Text as a tokeniser sees it: a row of letters in one width, each with its place in the text as it
//! came. A letter is what a reader takes for one, such as `ｶﾞ` or a whole emoji sequence.

use std::ops::Range;

use unicode_normalization::UnicodeNormalization;
use unicode_segmentation::UnicodeSegmentation;

use crate::characters::{fold, is_emoji};

/// Features hold the position: add at the end.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Script {
    Symbol,
    Hiragana,
    Katakana,
    Kanji,
    Digit,
    /// Any alphabet.
    Latin,
    Space,
    Emoji,
    /// 一, 十, 万 and the like.
    Numeral,
}

impl Script {
    pub fn of(c: char) -> Self {
        Self::of_common(c).unwrap_or_else(|| Self::of_rare(c))
    }

    /// The script of a common character that is a letter by itself, and needs no folding. Kana and kanji
    /// alternate in no order that a processor can predict, so they are looked up.
    #[inline(always)]
    fn looked_up(c: char) -> Option<Self> {
        const FIRST: usize = 0x3000;
        static COMMON: [Option<Script>; 0xa000 - FIRST] = {
            let (mut scripts, mut index) = ([None; _], 0);
            while index < scripts.len() {
                let c = char::from_u32((FIRST + index) as u32).unwrap();
                scripts[index] = if is_plain(c) { Script::of_common(c) } else { None };
                index += 1;
            }
            scripts
        };
        COMMON.get((c as usize).wrapping_sub(FIRST)).copied().flatten()
    }

    const fn of_common(c: char) -> Option<Self> {
        Some(match c {
            'ぁ'..='ゟ' => Self::Hiragana,
            'ァ'..='ヺ' | 'ー'..='ヾ' => Self::Katakana,
            '〇' | '一' | '二' | '三' | '四' | '五' | '六' | '七' | '八' | '九' | '十' | '百'
            | '千' | '万' | '億' | '兆' => Self::Numeral,
            '一'..='鿿' | '々' | '〆' => Self::Kanji,
            '、' | '。' => Self::Symbol,
            _ => return None,
        })
    }

    fn of_rare(c: char) -> Self {
        match c {
            '0'..='9' => Self::Digit,
            '\u{3400}'..='\u{4dbf}' | '\u{f900}'..='\u{faff}' | '\u{20000}'..='\u{3ffff}' => {
                Self::Kanji
            }
            _ if is_emoji(c) => Self::Emoji,
            '\u{200b}' | '\u{feff}' => Self::Space,
            _ if c.is_whitespace() => Self::Space,
            _ if c.is_alphabetic() => Self::Latin,
            _ => Self::Symbol,
        }
    }

    pub fn is_kanji(self) -> bool {
        matches!(self, Self::Kanji | Self::Numeral)
    }
}

/// Whether a character is a letter by itself, and joins no other.
const fn is_plain(c: char) -> bool {
    let is_kana_or_kanji = matches!(c, '一'..='鿿' | 'ぁ'..='ゖ' | '゛'..='ヿ');
    is_kana_or_kanji || matches!(c, '　'..='〠' | ' '..='~' | '！'..='～' | '‐'..='‧' | '←'..='◿')
}

#[derive(Default)]
pub struct Letters {
    pub chars: Vec<char>,
    pub scripts: Vec<Script>,
    /// Where each starts in the text, and then where the text ends.
    pub starts: Vec<u32>,
    /// Whether each letter is one character, and no line break was dropped.
    pub are_plain: bool,
    /// Those that stand for other kana or kanji than were typed, in order.
    pub changed: Vec<u32>,
}

impl Letters {
    /// A line break is no letter, but between two words in an alphabet it stands for a space.
    pub fn load(&mut self, text: &str) {
        self.clear();
        self.are_plain = text.char_indices().all(|(start, c)| {
            let common = Script::looked_up(c);
            let is_plain = common.is_some() || is_plain(c);
            match common {
                Some(script) => self.push_with(c, script, start),
                None => self.push(fold(c), start),
            }
            is_plain
        });
        if !self.are_plain {
            self.clear();
            text.grapheme_indices(true)
                .for_each(|(start, cluster)| self.push_cluster(cluster, start, text));
        }
        self.starts.push(text.len() as u32);
    }

    fn clear(&mut self) {
        self.chars.clear();
        self.scripts.clear();
        self.starts.clear();
        self.changed.clear();
    }

    fn push(&mut self, c: char, start: usize) {
        self.push_with(c, Script::of(c), start);
    }

    #[inline(always)]
    fn push_with(&mut self, c: char, script: Script, start: usize) {
        self.chars.push(c);
        self.scripts.push(script);
        self.starts.push(start as u32);
    }

    fn push_cluster(&mut self, cluster: &str, start: usize, text: &str) {
        let first = cluster.chars().next().unwrap_or_default();
        if cluster.ends_with('\n') {
            let is_word = |c: char| c.is_ascii_alphanumeric();
            if text[..start].ends_with(is_word)
                && text[start + cluster.len()..].starts_with(is_word)
            {
                self.push(' ', start);
            }
        } else if cluster.contains(['\u{fe0f}', '\u{20e3}']) && !first.is_alphabetic() {
            // A digit or a symbol that is shown as an emoji.
            self.push('😀', start);
        } else {
            let is_narrow_kana = ('｡'..='ﾟ').contains(&first);
            let composed =
                if is_narrow_kana { cluster.nfkc().next() } else { cluster.nfc().next() };
            self.push(fold(composed.unwrap_or(first)), start);
        }
    }

    pub fn len(&self) -> usize {
        self.chars.len()
    }

    /// Some letters, if they spell a word better than its text does.
    pub fn respelled(&self, Range { start, end }: Range<u32>) -> Option<&[char]> {
        let next = self.changed.get(self.changed.partition_point(|&letter| letter < start))?;
        (*next < end).then(|| &self.chars[start as usize..end as usize])
    }

    /// Where the run of letters from `start` that pass a test ends.
    #[inline]
    pub fn end_of_run(&self, start: usize, belongs: impl Fn(Script) -> bool) -> usize {
        start + self.scripts[start..].iter().take_while(|&&script| belongs(script)).count()
    }
}

/// A word as the lexicon spells it.
pub fn folded(word: &str) -> String {
    if word.chars().all(is_plain) {
        return word.chars().map(fold).collect();
    }
    let mut letters = Letters::default();
    letters.load(word);
    letters.chars.into_iter().collect()
}

/// The reading of a word that has none of its own: its katakana in hiragana, and the rest as it is.
pub fn hiragana(word: &str) -> impl Iterator<Item = char> {
    word.chars().map(|c| match c {
        'ァ'..='ヶ' => char::from_u32(c as u32 - 0x60).unwrap_or(c),
        _ => c,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn widths_marks_and_line_breaks_are_folded() {
        assert_eq!(folded("ｶﾞｽとは\u{309a}んとＡ１\u{3000}"), "ガスとぱんとA1 ");
        assert_eq!(folded("食\r\nべるBlue\nNote"), "食べるBlue Note");
        assert_eq!(folded("葛\u{e0100}城"), "葛城");
    }

    #[test]
    fn an_emoji_sequence_is_one_letter() {
        let mut letters = Letters::default();
        letters.load("👨‍👩‍👧🇯🇵👍🏽1️⃣あ");
        assert_eq!(
            letters.scripts,
            [Script::Emoji, Script::Emoji, Script::Emoji, Script::Emoji, Script::Hiragana]
        );
        assert_eq!(letters.starts, [0, 18, 26, 34, 41, 44]);
    }
}
