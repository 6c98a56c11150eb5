//! Tells the language of a line or of a document.

use crate::characters::{is_hiragana, is_kana, is_kanji};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Language {
    Japanese,
    /// One whose trees link words: English, or whichever the manifest of the user's model names.
    OfWords,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Evidence {
    /// It is a number, a name or an address, which any language could have.
    None,
    Of(Language),
    /// Chinese, or a script that neither language uses.
    Other,
}

const FUNCTION_WORDS: &str = "a an and are as at be but by for from had has have he i in is it my not of on or she \
                              that the they this to was we were what with you";
/// With fewer Latin words, a text that has any kana or kanji is Japanese.
const FEWEST_WORDS_TO_QUOTE: usize = 5;
/// Japanese hardly goes on for this many kanji without kana.
const MOST_KANJI_ALONE: usize = 40;
const FEWEST_CHINESE: usize = 5;

pub fn is_function_word(word: &str) -> bool {
    word.len() < 5 && FUNCTION_WORDS.split(' ').any(|known| known.eq_ignore_ascii_case(word))
}

fn is_other_script(c: char) -> bool {
    matches!(c, '\u{370}'..='\u{1cff}' | '가'..='힣') && c.is_alphabetic()
}

/// Its runs of Latin letters, apart from addresses.
fn latin_words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_ascii_graphic())
        .filter(|run| !run.contains("://") && !run.contains('@'))
        .map(|run| run.trim_matches(|c: char| !c.is_ascii_alphabetic()))
        .filter(|word| !word.is_empty())
}

/// Chinese soon has a letter that Japanese lacks, or a particle that Japanese hardly writes.
fn seems_chinese(text: &str) -> bool {
    let is_foreign = |c: &char| encoding_rs::SHIFT_JIS.encode(c.encode_utf8(&mut [0; 4])).2;
    let kanji = text.chars().filter(|&c| is_kanji(c));
    let signs = kanji.filter(|c| "們這嗎呢沒很是我".contains(*c) || is_foreign(c)).take(2).count();
    signs + usize::from(text.ends_with(['。', '？', '！'])) >= 2
}

/// Chat has no stops, but unlike a name or a command it is only plain words, in lower case after the first.
fn is_talk(text: &str) -> bool {
    let is_plain = |word: &str| {
        let word = word.trim_end_matches([',', '.', '!', '?']);
        word.starts_with(char::is_alphabetic)
            && word.chars().all(|c| c.is_alphabetic() || matches!(c, '\'' | '’'))
    };
    let words = || text.split_whitespace();
    let small = words().skip(1).filter(|word| word.starts_with(char::is_lowercase)).count();
    let (count, plain) = (words().count(), words().filter(|word| is_plain(word)).count());
    let is_written_as_prose =
        text.starts_with(char::is_uppercase) || text.contains([',', '\'', '’']) || count >= 4;
    is_written_as_prose && 2 * small >= count && 5 * plain >= 4 * count
}

pub fn evidence(text: &str) -> Evidence {
    let text = text.trim_ascii_end();
    let ends_as_japanese = text.ends_with(|c| matches!(c, '、'..='ヿ' | '！'..='ﾟ') || is_kanji(c));
    if ends_as_japanese && text.contains(is_hiragana) {
        return Evidence::Of(Language::Japanese);
    }
    let count = |test: fn(char) -> bool| {
        if text.is_ascii() { 0 } else { text.chars().filter(|&c| test(c)).count() }
    };
    let (kana, kanji, other) = (count(is_kana), count(is_kanji), count(is_other_script));
    let (words, letters) =
        latin_words(text).fold((0, 0), |(words, letters), word| (words + 1, letters + word.len()));
    let has_function_word = || latin_words(text).any(is_function_word);
    let is_chinese = || kanji >= MOST_KANJI_ALONE || kanji >= FEWEST_CHINESE && seems_chinese(text);
    if (kana == 0 && kanji >= letters && is_chinese()) || other > 4 + letters + kana + kanji {
        Evidence::Other
    } else if kana + kanji > 0 {
        let worth = if kana > 0 { 4 } else { 1 };
        let is_quoting = words >= FEWEST_WORDS_TO_QUOTE
            && letters >= worth * (kana + kanji)
            && has_function_word();
        Evidence::Of(if is_quoting { Language::OfWords } else { Language::Japanese })
    } else {
        let ends_in_stop =
            text.trim_end_matches(['"', '\'', '”', '’', ')']).ends_with(['.', '!', '?']);
        let is_sentence =
            words >= 2 && (ends_in_stop || (words >= 3 && has_function_word()) || is_talk(text));
        if is_sentence { Evidence::Of(Language::OfWords) } else { Evidence::None }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn latin_letters_beside_kana_or_kanji_are_japanese_unless_they_are_a_sentence() {
        for text in [
            "iPhone最高",
            "Windows Update失敗",
            "新型MacBook Pro",
            "The Tale of the Old Bamboo Cutterを読む",
            "ｶﾞｽ OK",
        ] {
            assert_eq!(evidence(text), Evidence::Of(Language::Japanese), "{text}");
        }
        for text in ["Cats purr.", "The word 猫 is read as neko in Japanese.", "terms of use"] {
            assert_eq!(evidence(text), Evidence::Of(Language::OfWords), "{text}");
        }
        for text in ["OK", "Windows 11", "https://example.jp/a b.", "12:30", ""] {
            assert_eq!(evidence(text), Evidence::None, "{text}");
        }
        for text in
            ["Кошка спит на окне.", "고양이가 창가에서 잔다.", &"小猫在窗台上睡觉".repeat(5)]
        {
            assert_eq!(evidence(text), Evidence::Other, "{text}");
        }
    }
}
