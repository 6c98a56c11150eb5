//! The name of a speaker before what is said, as minutes and interviews write it.

use crate::characters::{is_kana, is_kanji};

const LONGEST_LABEL: usize = 120;
/// Without the circle of minutes, only a title tells a speaker from a heading.
const TITLES: [&str; 12] =
    ["委員", "議員", "長", "大臣", "知事", "参考人", "氏", "さん", "君", "先生", "事務局", "司会"];

fn has_title(name: &str) -> bool {
    let name = name.split(['（', '(']).next().unwrap_or(name);
    TITLES.iter().any(|title| name.ends_with(title))
        && name.chars().count() > 1
        && !name.ends_with("成長")
}

/// The bytes of `○山田委員　`, `山田さん：` or `【議長】` at the start of a text, if more follows.
pub fn label_bytes(text: &str) -> Option<usize> {
    let rest = text.strip_prefix(['○', '◯', '〇', '◎', '◆', '【']).unwrap_or(text);
    let is_part = |c: char| {
        is_kanji(c)
            || is_kana(c) && !matches!(c, 'は' | 'が' | 'を' | 'の' | 'に')
            || "（）()".contains(c)
    };
    let (length, end) = rest.char_indices().find(|&(at, c)| at > LONGEST_LABEL || !is_part(c))?;
    let is_label = match (&text[..text.len() - rest.len()], end) {
        ("【", '】') | ("", '：' | ':') => has_title(&rest[..length]),
        ("", '　') => has_title(&rest[..length]) && !rest[..length].ends_with('長'),
        ("【" | "", _) => false,
        (_, '　' | '：') => length > 0,
        _ => false,
    };
    let said = is_label.then(|| rest[length + end.len_utf8()..].trim_start())?;
    let goes_on = said.starts_with(['は', 'が', 'を', 'の', 'に', 'と'])
        && said.chars().nth(1).is_some_and(|c| !is_kana(c));
    (!said.is_empty() && !goes_on).then_some(text.len() - said.len())
}
