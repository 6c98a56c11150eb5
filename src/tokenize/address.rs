//! Where a web or a mail address ends. Japanese has no space after one, so there it must be plain ASCII
//! with a dotted host. English takes all up to a space, as its treebank does. Released models divide
//! text by each rule, so neither can stand in for the other.

use crate::characters::is_word_char;

/// How far an address is looked for.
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
pub fn in_japanese(letters: &[char]) -> Option<usize> {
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

/// The length of the web or mail address at the start of `text`.
pub fn in_spaced_text(text: &str) -> Option<usize> {
    // A round bracket is part of an address if it closes there too.
    let mut depth = 0;
    let mut ends =
        text.match_indices(['<', '>', '"', '(', ')', '[', ']']).filter(|&(at, mark)| match mark {
            "(" if text[at..].contains(')') && text[..at].contains('/') => {
                depth += 1;
                false
            }
            ")" if depth > 0 => {
                depth -= 1;
                false
            }
            _ => true,
        });
    let address = &text[..ends.next().map_or(text.len(), |(at, _)| at)];
    let is_web = ["http:", "https:", "ftp:", "www.", "mailto:"]
        .iter()
        .any(|start| address.starts_with(start));
    let is_mail = address
        .split_once('@')
        .is_some_and(|(name, host)| !name.contains([':', ',']) && host.starts_with(is_word_char));
    (is_web || is_mail).then(|| {
        address
            .trim_end_matches(|c: char| {
                (c.is_ascii_punctuation() && !matches!(c, '/' | ')'))
                    || matches!(c, '”' | '’' | '…')
            })
            .len()
    })
}
