//! Faces, which are runs of symbols in Japanese text that are no punctuation.

use crate::characters::{is_hiragana, is_kanji, is_katakana};

/// The length of the face that some folded letters start with, such as `(^_^;)` or `\(^o^)/`.
pub fn face_length(letters: &[char]) -> Option<usize> {
    const FEATURES: &str = "^_;*´`ω∀▽Д゜ﾟ°><≧≦◕‿ﾉε∇◇￣";
    const MOST_INSIDE: usize = 12;
    let arm = usize::from(letters.first().is_some_and(|c| "\\¥＼".contains(*c)));
    let inside = letters[arm..].strip_prefix(&['('])?;
    let inside = &inside[..inside.iter().take(MOST_INSIDE + 1).position(|&c| c == ')')?];
    let is_text = |&&c: &&char| {
        is_hiragana(c) || is_katakana(c) || is_kanji(c) || c == '(' || c.is_ascii_alphanumeric()
    };
    let is_face = inside.len() >= 2
        && inside.iter().any(|&c| FEATURES.contains(c))
        && (inside.iter().filter(is_text).count() <= (inside.len() - 1) / 2
            || inside == ['T', '_', 'T']);
    let end = arm + inside.len() + 2;
    is_face.then(|| end + usize::from(letters.get(end) == Some(&'/')))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn found(find: fn(&[char]) -> Option<usize>, text: &str) -> Option<String> {
        let letters = Vec::from_iter(text.chars());
        find(&letters).map(|length| letters[..length].iter().collect())
    }

    #[test]
    fn an_address_ends_before_the_sentences_marks() {
        for (text, address) in [
            ("https://example.jp/a?b=1&c=(2)を見る", Some("https://example.jp/a?b=1&c=(2)")),
            ("www.example.jp/).", Some("www.example.jp/")),
            ("a.b+c@example.co.jp.まで", Some("a.b+c@example.co.jp")),
            ("3@100円", None),
            ("httpの話", None),
        ] {
            assert_eq!(found(crate::tokenize::address::in_japanese, text).as_deref(), address);
        }
    }

    #[test]
    fn a_face_is_told_from_words_in_brackets() {
        for face in ["(^_^;)", "\\(^o^)/", "(´・ω・`)", "(T_T)", "(>_<)"] {
            assert_eq!(found(face_length, &format!("{face}です")).as_deref(), Some(face));
        }
        for text in ["(笑)", "(a_b)", "(1*2)", "(*)", "(^_^", "(>5)"] {
            assert_eq!(found(face_length, text), None, "{text}");
        }
    }
}
