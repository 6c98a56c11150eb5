//! Classes of characters, and their spellings.

use std::borrow::Cow;

use unicode_normalization::UnicodeNormalization;

/// One spelling for the characters that come in two widths, or that legacy encodings map apart.
#[inline]
pub fn fold(c: char) -> char {
    match c {
        '！'..='～' => char::from((c as u32 - 0xfee0) as u8),
        '　' | '\t' | '\u{a0}' => ' ',
        '\u{a2}'..='〜' if fold_lookalike(c) != c => fold(fold_lookalike(c)),
        _ => c,
    }
}

/// Unix and Windows decode some characters of EUC-JP and Shift_JIS differently. This gives both one form.
pub fn fold_lookalike(c: char) -> char {
    match c {
        '〜' => '～',
        '−' => '－',
        '‖' => '∥',
        '—' => '―',
        '¢' => '￠',
        '£' => '￡',
        '¬' => '￢',
        '¥' => '￥',
        '‾' => '￣',
        _ => c,
    }
}

/// A word's text as a token has it: without line breaks, and with a space for any control character,
/// since no format could write those in a token. A line break alone stands for a space.
pub fn surface_of(written: &str) -> Cow<'_, str> {
    let is_unwritable = |c: char| c.is_control() || matches!(c, '\u{2028}' | '\u{2029}');
    if !written.contains(is_unwritable) {
        return written.into();
    }
    let kept = written.replace(['\r', '\n'], "").replace(is_unwritable, " ");
    if kept.is_empty() { " ".into() } else { kept.into() }
}

/// White space, and the invisible characters that may stand between words.
#[inline]
pub fn separates_words(c: char) -> bool {
    c.is_whitespace()
        || matches!(c, '\u{7f}'..='\u{9f}' | '\u{200b}' | '\u{feff}')
        || is_direction_mark(c)
}

/// Those that say whether text runs to the left or to the right.
#[inline]
pub fn is_direction_mark(c: char) -> bool {
    matches!(c, '\u{200e}' | '\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// A word as taggers and parsers see it: without marks of direction, and with a plain apostrophe in an English clitic.
/// Other languages have that apostrophe as a letter.
#[inline]
pub fn as_seen(word: &str) -> &str {
    const CLITICS: [&str; 7] = ["n't", "'s", "'m", "'d", "'re", "'ve", "'ll"];
    if word.is_ascii() && (word.len() > 3 || !word.contains('`')) {
        return word;
    }
    let seen =
        Some(word.trim_matches(is_direction_mark)).filter(|own| !own.is_empty()).unwrap_or(word);
    // The features fold the usual curly one themselves.
    let plain =
        || seen.chars().map(|c| if c != '’' && looks_like_apostrophe(c) { '\'' } else { c });
    CLITICS.into_iter().find(|clitic| seen.len() <= 5 && plain().eq(clitic.chars())).unwrap_or(seen)
}

/// All that people type for one.
pub fn looks_like_apostrophe(c: char) -> bool {
    matches!(c, '\'' | '’' | 'ʼ' | '´' | '`' | '‘' | '′' | '＇')
}

/// The mark of a typewriter for that of a printer.
#[inline]
pub fn straight(c: char) -> char {
    match c {
        '“' | '”' => '"',
        '‘' | '’' => '\'',
        _ => c,
    }
}

/// The soft hyphen and the word joiner, which only say how a line may be broken.
#[inline]
pub fn is_hidden_in_words(c: char) -> bool {
    matches!(c, '\u{ad}' | '\u{2060}')
}

/// Letters, digits and the accents that may follow them.
pub fn is_word_char(c: char) -> bool {
    c.is_alphanumeric() && c != 'ʼ' || ('\u{300}'..='\u{36f}').contains(&c) || is_hidden_in_words(c)
}

/// Chinese, Japanese, Thai, Lao, Tibetan, Burmese and Khmer.
pub fn is_written_without_spaces(c: char) -> bool {
    matches!(c, '\u{3000}'..='\u{9fff}' | '\u{e00}'..='\u{109f}' | '\u{1780}'..='\u{17ff}')
}

pub fn is_emoji(c: char) -> bool {
    // Stars, suits and notes are older than emoji, and the corpora have them as symbols.
    matches!(c, '\u{1f000}'..='\u{1faff}' | '\u{2600}'..='\u{27bf}' | '⭐' | '⭕' | '⌚' | '⏰')
        && !matches!(c, '★' | '☆' | '♀' | '♂' | '♠'..='♯')
}

#[inline(always)]
pub fn is_hiragana(c: char) -> bool {
    ('ぁ'..='ゖ').contains(&c)
}

#[inline(always)]
pub fn katakana(text: &str) -> String {
    let wide = |c: char| char::from_u32(c as u32 + 0x60).filter(|_| ('ぁ'..='ゖ').contains(&c));
    text.chars().map(|c| wide(c).unwrap_or(c)).collect()
}

pub fn is_katakana(c: char) -> bool {
    ('ァ'..='ヺ').contains(&c)
}

/// Of either kind, and of either width.
pub fn is_kana(c: char) -> bool {
    matches!(c, 'ぁ'..='ヺ' | 'ｦ'..='ﾝ')
}

#[inline(always)]
pub fn is_kanji(c: char) -> bool {
    ('一'..='鿿').contains(&c)
}

/// The kana and kanji of ordinary words, none of which has another width or a composed form.
#[inline(always)]
pub fn is_plain_letter(c: char) -> bool {
    matches!(c, 'ぁ'..='ゖ' | 'ァ'..='ー' | '一'..='鿿')
}

/// Text from a PDF often has the radical that looks like a kanji in its place.
pub fn kanji_for_radical(c: char) -> Option<char> {
    // Unicode has no mapping for the first ones, and maps the others to forms that Japanese no longer uses.
    const PAIRS: &str =
        "⺟母⺠民⻁虎⻄西⻆角⻑長⻘青⻝食⻣骨⻤鬼⻨麦⻩黄⻫斉⻭歯⻯竜⻱龜⻲亀⼾戸⾭青⿈黄⿊黒";
    if !matches!(c, '\u{2e80}'..='\u{2fd5}') {
        return None;
    }
    PAIRS
        .chars()
        .skip_while(|&radical| radical != c)
        .nth(1)
        .or(c.nfkc().next().filter(|&kanji| kanji != c))
}

/// Whether text is surely in Unicode's composed form and without white space, as nearly all words are.
#[inline]
pub fn is_plain_word(text: &str) -> bool {
    text.chars().all(|c| is_plain_letter(c) || matches!(c, '!'..='~' | '、'..='〕'))
}
