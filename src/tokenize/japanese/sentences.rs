//! Finds where a Japanese sentence ends. The answer depends only on the text from the sentence's start,
//! and on a bounded stretch of that, so a document of any size can be cut anywhere between sentences.

use unicode_segmentation::UnicodeSegmentation;

use super::speakers::label_bytes;
use super::symbols::face_length;
use crate::characters::{fold, is_emoji, is_hiragana, is_katakana};
use crate::tokenize::address;

/// Text with no stop is cut at a comma or a space within so many bytes.
const LONGEST_SENTENCE: usize = 3000;
/// A bracket that does not close within so many bytes is taken for a stray one.
const LONGEST_QUOTE: usize = 1200;
/// How far past a sentence's start the text can matter.
pub const LOOKAHEAD: usize = 12 << 10;

const BRACKETS: [(char, char); 12] = [
    ('「', '」'),
    ('『', '』'),
    ('(', ')'),
    ('[', ']'),
    ('【', '】'),
    ('〈', '〉'),
    ('《', '》'),
    ('〔', '〕'),
    ('{', '}'),
    ('“', '”'),
    ('｢', '｣'),
    ('"', '"'),
];

/// The folded letters of a text, without its line breaks.
fn letters(text: &str) -> impl DoubleEndedIterator<Item = char> + Clone {
    text.chars().filter(|c| !matches!(c, '\r' | '\n')).map(fold)
}

fn is_stop(c: char) -> bool {
    matches!(c, '。' | '｡' | '!' | '?' | '‼' | '⁉' | '.')
}

/// The bytes of what `find` finds at the start of a text.
fn bytes_of(text: &str, most_letters: usize, find: fn(&[char]) -> Option<usize>) -> Option<usize> {
    let letters = Vec::from_iter(
        text.chars().take(most_letters).map(fold).take_while(|c| !c.is_whitespace()),
    );
    Some(text.chars().take(find(&letters)?).map(char::len_utf8).sum())
}

/// The bytes of the bracketed stretch that a text starts with, if its bracket closes.
fn quote_bytes(text: &str, opener: char) -> Option<usize> {
    let (closer, mut depth) = (BRACKETS.iter().find(|pair| pair.0 == opener)?.1, 1);
    // Otherwise each of a long row of stray brackets would be followed letter by letter.
    let wide =
        char::from_u32(closer as u32 + 0xfee0).filter(|_| closer.is_ascii()).unwrap_or(closer);
    let [last, wide_last] =
        [closer, wide].map(|c| c.encode_utf8(&mut [0; 4]).as_bytes()[c.len_utf8() - 1]);
    memchr::memchr2(last, wide_last, &text.as_bytes()[..text.len().min(LONGEST_QUOTE + 4)])?;
    let mut inside = text.char_indices().skip(1).take_while(|&(at, _)| at < LONGEST_QUOTE);
    let (at, last) = inside.find(|&(_, c)| {
        depth += if fold(c) == closer { -1 } else { i32::from(fold(c) == opener) };
        depth == 0
    })?;
    Some(at + last.len_utf8())
}

/// Whether a text must continue the sentence before it, as after a quotation or a name with a stop.
fn continues(text: &str) -> bool {
    let start = String::from_iter(letters(text).take(7));
    let starts_with_any = |words: &[&str]| words.iter().any(|word| start.starts_with(word));
    let mut rest = start.chars();
    match (rest.next(), rest.next()) {
        _ if starts_with_any(&[
            "というわけ",
            "ということで",
            "というのも",
            "というか",
            "とはいえ",
            "といっても",
            "ってこと",
            "っていうか",
            "とかく",
            "と言うわけ",
            "と言っても",
            "と同時",
        ]) =>
        {
            false
        }
        _ if starts_with_any(&[
            "を",
            "、",
            ",",
            "という",
            "といっ",
            "って",
            "とか",
            "との",
            "とは",
            "など",
            "なんて",
        ]) =>
        {
            true
        }
        (Some('は' | 'の' | 'に'), Some('、')) => true,
        // A particle is a word by itself; the same kana before more kana may start any word.
        (Some('は' | 'が' | 'の' | 'に' | 'も' | 'と' | 'で' | 'や' | 'へ'), Some(next)) => {
            next.is_alphanumeric() && !is_hiragana(next) && next != 'ー' || next == '「'
        }
        _ => false,
    }
}

/// Whether a stop, between these two texts of its sentence, is part of a number, an abbreviation or a name.
fn is_within_word(before: &str, stop: char, after: &str) -> bool {
    let (previous, next) =
        (letters(before).next_back().unwrap_or(' '), letters(after).next().unwrap_or(' '));
    let word_length = letters(before).rev().take_while(char::is_ascii_alphanumeric).count();
    match fold(stop) {
        '.' if previous == '.' || next == '.' => true,
        '.' if previous.is_ascii_digit() => {
            next.is_ascii_alphanumeric() || word_length == letters(before.trim_start()).count()
        }
        '.' if previous.is_ascii_alphabetic() => next.is_ascii_alphanumeric() || word_length <= 3,
        '.' => {
            stop == '.' && next.is_ascii_alphanumeric()
                || "〇一二三四五六七八九十".contains(previous)
                    && "〇一二三四五六七八九".contains(next)
        }
        '!' | '?' => {
            previous.is_ascii_alphabetic()
                && (next.is_ascii_alphanumeric()
                    || is_katakana(next)
                    || stop == '!' && next.is_alphabetic() && !is_hiragana(next))
        }
        _ => false,
    }
}

/// The bytes after a stop that still belong to its sentence: more stops, closing brackets, emoji,
/// laughter, a footnote's number and white space, up to the end of the line.
fn tail_bytes(text: &str) -> usize {
    let mut end = 0;
    while let Some(c) = text[end..].chars().next().filter(|_| end < LONGEST_QUOTE) {
        let (rest, letter) = (&text[end..], fold(c));
        let is_aside = |&length: &usize| {
            let inside = String::from_iter(letters(&rest[..length]).skip(1));
            ["笑)", "泣)", "汗)", "爆)", "涙)", "苦笑)"].contains(&&inside[..])
                || letter == '[' && inside.trim_start_matches(|c: char| c.is_ascii_digit()) == "]"
        };
        end += match letter {
            '\n' => return end + 1,
            '(' | '[' | '\\' => match bytes_of(rest, 16, face_length)
                .or_else(|| quote_bytes(rest, letter).filter(is_aside))
            {
                Some(length) => length,
                None => break,
            },
            'w' if letters(rest).find(|&c| c != 'w').is_none_or(|c| !c.is_ascii_graphic()) => {
                c.len_utf8()
            }
            '…'
            | '‥'
            | '♪'
            | '♡'
            | '♥'
            | '~'
            | '\u{200d}'
            | '\u{fe0f}'
            | '\u{20e3}'
            | '\u{e0020}'..='\u{e007f}' => c.len_utf8(),
            _ if is_stop(letter) || letter.is_whitespace() || is_emoji(letter) => c.len_utf8(),
            _ if letter != '"' && BRACKETS.iter().any(|pair| pair.1 == letter) => c.len_utf8(),
            _ => break,
        };
    }
    end
}

/// Where to cut a text that has no stop within the longest sentence.
fn forced_end(text: &str) -> usize {
    let most = text
        .grapheme_indices(true)
        .map(|(at, _)| at)
        .take_while(|&at| at <= LONGEST_SENTENCE)
        .last()
        .filter(|&at| at > 0);
    let start = &text[..most.unwrap_or(text.floor_char_boundary(LONGEST_SENTENCE))];
    let pause = start
        .char_indices()
        .rev()
        .find(|&(at, c)| at > LONGEST_SENTENCE / 4 && matches!(c, '、' | '，' | ' ' | '　' | '\n'));
    pause.map_or(start.len(), |(at, c)| at + c.len_utf8())
}

/// The bytes of the kana and kanji that a text starts with, told by their UTF-8 alone.
fn plain_bytes(text: &[u8]) -> usize {
    let is_plain = |&&[first, second, _]: &&[u8; 3]| {
        (0xe381..0xea00).contains(&u16::from_be_bytes([first, second]))
    };
    3 * text.as_chunks().0.iter().take_while(is_plain).count()
}

/// The bytes of the emoji or face that `rest` starts with, if it stands for a stop after a finished predicate.
fn picture_bytes(before: &str, rest: &str) -> Option<usize> {
    const FINAL: [&str; 11] =
        ["です", "ます", "でした", "ました", "ません", "ょう", "ださい", "だ", "ね", "よ", "かな"];
    const OPENERS: &str = "もう もっと もし でも だから だけど とても とりあえず ところで やっと やっぱ はやく がんば";
    let first = rest.chars().next()?;
    let length = match fold(first) {
        '(' | '\\' => bytes_of(rest, 16, face_length)?,
        c => (is_emoji(c) || matches!(c, '♪' | '♡' | '♥')).then_some(first.len_utf8())?,
    };
    let word = before.trim_end_matches(['ー', '〜', '～', 'ぁ', 'ぇ', 'っ', '…']);
    // After a plain form, the picture may be a noun that it describes, as in 美味しい🍣があった.
    let after = &rest[length + tail_bytes(&rest[length..])..];
    let is_particle = after.starts_with(['が', 'は', 'の', 'に', 'も', 'で', 'と', 'だ', 'や'])
        && !OPENERS.split(' ').any(|opener| after.starts_with(opener));
    let is_plain_end = word.ends_with(['た', 'る', 'い', 'う']) && !is_particle;
    (is_plain_end || FINAL.iter().any(|ending| word.ends_with(ending))).then_some(length)
}

/// What decides where sentences end, besides the text.
#[derive(Clone, Copy, Default)]
pub struct Stops<'a> {
    /// No sentence ends within one of these.
    pub names: &'a [String],
    /// Whether an emoji or a face can be a stop.
    pub has_pictures: bool,
}

/// The bytes of the first sentence of a text that is not empty.
pub fn first_sentence_bytes(text: &str, Stops { names, has_pictures }: Stops<'_>) -> usize {
    let text = &text[..text.floor_char_boundary(LOOKAHEAD)];
    if let Some(length) = label_bytes(text) {
        return length;
    }
    let (mut at, mut previous) = (0, ' ');
    // So many bytes at the start are known to hold no word.
    let mut wordless = 0;
    loop {
        let plain = plain_bytes(&text.as_bytes()[at..]);
        if plain > 0 {
            // One that starts past the longest sentence is left for the check below.
            at += plain.min(LONGEST_SENTENCE.saturating_sub(at).next_multiple_of(3));
            previous = ' ';
        }
        let Some(c) = text[at..].chars().next() else { break };
        if at >= LONGEST_SENTENCE {
            return forced_end(text);
        }
        let (letter, mut end) = (fold(c), at + c.len_utf8());
        let may_end = match letter {
            'ぁ'..='鿿' | '、' => false,
            _ if letter.is_ascii_alphanumeric() => {
                let is_scheme = matches!(letter, 'h' | 'H' | 'w' | 'W' | 'f')
                    && !previous.is_ascii_alphanumeric();
                let is_address =
                    is_scheme && letters(&text[at..]).take(6).any(|c| c == ':' || c == '.');
                end = is_address
                    .then(|| bytes_of(&text[at..], 2000, address::in_japanese))
                    .flatten()
                    .map_or(end, |length| at + length);
                false
            }
            _ if is_stop(letter) => {
                let is_in_name = |name: &String| {
                    name.match_indices(c).any(|(place, _)| {
                        at.checked_sub(place)
                            .and_then(|start| text.get(start..))
                            .is_some_and(|text| text.starts_with(name))
                    })
                };
                let has_word = letters(&text[wordless..at]).any(char::is_alphanumeric);
                wordless = if has_word { wordless } else { at };
                has_word
                    && !is_within_word(&text[..at], c, &text[end..])
                    && !names.iter().any(is_in_name)
            }
            _ if has_pictures
                && picture_bytes(&text[..at], &text[at..])
                    .inspect(|length| end = at + length)
                    .is_some() =>
            {
                true
            }
            // A quotation is a sentence by itself only if it is whole, and nothing stands before it.
            _ => quote_bytes(&text[at..], letter).is_some_and(|length| {
                end = at + length;
                let is_followed = letters(&text[end..]).next().is_some_and(|next| {
                    is_hiragana(next) && "とっはがのにもでやへな".contains(next)
                });
                text[..at].trim().is_empty()
                    && letters(&text[..end]).nth_back(1).is_some_and(is_stop)
                    && !is_followed
            }),
        };
        if may_end {
            end += tail_bytes(&text[end..]);
            if letters(&text[..end]).next_back().is_some_and(char::is_whitespace)
                || !continues(&text[end..])
            {
                return end;
            }
        }
        (at, previous) = (end, letter);
    }
    text.len()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[track_caller]
    fn assert_splits(marked: &str) {
        let (text, names) = (marked.replace('|', ""), ["君の名は。".to_owned()]);
        let (mut rest, mut sentences) = (&text[..], Vec::new());
        while !rest.is_empty() {
            let (sentence, after) = rest
                .split_at(first_sentence_bytes(rest, Stops { names: &names, has_pictures: true }));
            sentences.push(sentence);
            rest = after;
        }
        assert_eq!(sentences.join("|"), marked);
    }

    #[test]
    fn a_sentence_ends_at_its_stop_with_what_trails_it() {
        [
            "雨が降った。|しかし彼は来た。",
            "本当？！　|うそだ!|まさか｡|終わり",
            "結果を示す．|次に考察する. |最後にまとめる.",
            "着いたよ！😀👍🏽|また明日。(^_^)|おやすみ。（笑）|じゃあね！ww|以上。[12]|完",
            "届いた。|はい、そうです。|とても良い。|では帰る。|というわけで終わる。",
            "「行くの？」|「行くよ。」|父は答えた。|（たぶん嘘だ。）|だが信じた。",
        ]
        .into_iter()
        .for_each(assert_splits);
    }

    #[test]
    fn it_does_not_end_within_quotes_numbers_addresses_or_names() {
        [
            "彼は「疲れた。もう寝る。」と言った。|「帰るの？」と聞いた。",
            "この町（人口は少ない。『村？』とも）は静かだ。",
            "円周率は３．１４で、値は2.5だった。|１．はじめに",
            "詳細は https://example.jp/a?q=1.x!y を見て。|連絡は a.b@example.jp へ。",
            "Yahoo!ニュースとＰ．Ｓ．欄とNo.1を読む。|えっと．．．それだけ。",
            "モーニング娘。の新曲を聞く。|すごい！と思った。|なぜ？って聞かれた。",
            "君の名は。をみた。|君の名は。いいね。",
        ]
        .into_iter()
        .for_each(assert_splits);
    }

    #[test]
    fn a_picture_after_a_finished_predicate_is_a_stop() {
        [
            "昨日は楽しかったです😊|また遊びましょう✨",
            "着いたよー🚃💨 |でも雨だ(T_T)|傘を買った♪|もう帰る",
            "美味しい🍣があった。|甘い🍰を食べる。|今日は☀️晴れ。|嬉しくて😭泣いた。",
            "「行くね😊またね」と言った。|すごい😳って思った。",
        ]
        .into_iter()
        .for_each(assert_splits);
    }

    #[test]
    fn a_stray_bracket_or_a_missing_stop_does_not_swallow_the_text() {
        assert_splits("彼は「もう帰る。|雨が降った。|1) 傘を買う。");
        assert_splits(&format!("「{}」", ["雨が降った。"; 100].join("|")).replacen("|」", "」", 1));
        let clause = "雨が降って、";
        assert_splits(&format!("{}|{}", clause.repeat(166), clause.repeat(30)));
    }
}
