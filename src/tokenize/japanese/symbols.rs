//! Runs of symbols in Japanese text that are no punctuation: addresses and faces.

/// How far an address or a face is looked for.
const MOST_LETTERS: usize = 2000;

fn starts_with(letters: &[char], prefix: &str) -> bool {
    letters.len() >= prefix.len()
        && prefix.chars().zip(letters).all(|(a, b)| a.eq_ignore_ascii_case(b))
}

fn run_length(letters: &[char], belongs: impl Fn(char) -> bool) -> usize {
    letters.iter().take(MOST_LETTERS).take_while(|&&c| belongs(c)).count()
}

/// The length of the web or mail address that some folded letters start with. A closing bracket belongs to
/// it only if it opened one, and the marks at its end belong to the sentence.
pub fn address_length(letters: &[char]) -> Option<usize> {
    let length = if ["http://", "https://", "ftp://", "www."]
        .iter()
        .any(|scheme| starts_with(letters, scheme))
    {
        let mut depth = 0;
        let belongs = |&&c: &&char| {
            depth += i32::from(matches!(c, '(' | '[')) - i32::from(matches!(c, ')' | ']'));
            c.is_ascii_graphic() && !matches!(c, '<' | '>' | '"') && depth >= 0
        };
        letters.iter().take(MOST_LETTERS).take_while(belongs).count()
    } else {
        const MOST_NAME: usize = 64;
        let name = run_length(&letters[..letters.len().min(MOST_NAME)], |c| {
            c.is_ascii_alphanumeric() || "._%+-".contains(c)
        });
        let host = letters[name..].strip_prefix(&['@'])?;
        let host = &host[..run_length(host, |c| c.is_ascii_alphanumeric() || ".-".contains(c))];
        host.windows(2)
            .any(|pair| pair[0] == '.' && pair[1].is_ascii_alphabetic())
            .then_some(name + 1 + host.len())?
    };
    letters[..length].iter().rposition(|c| !".,:;!?'([".contains(*c)).map(|last| last + 1)
}

/// The length of the face that some folded letters start with, such as `(^_^;)` or `\(^o^)/`.
pub fn face_length(letters: &[char]) -> Option<usize> {
    const FEATURES: &str = "^_;*´`ω∀▽Д゜ﾟ°><≧≦◕‿ﾉε∇◇￣";
    const MOST_INSIDE: usize = 12;
    let arm = usize::from(letters.first().is_some_and(|c| "\\¥＼".contains(*c)));
    let inside = letters[arm..].strip_prefix(&['('])?;
    let inside = &inside[..inside.iter().take(MOST_INSIDE + 1).position(|&c| c == ')')?];
    let is_text = |c: &&char| {
        matches!(c, 'ぁ'..='ゖ' | 'ァ'..='ヺ' | '一'..='鿿' | '(') || c.is_ascii_alphanumeric()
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
            assert_eq!(found(address_length, text).as_deref(), address);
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
