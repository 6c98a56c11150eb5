//! Japanese figures, which are matched in the text since tokenisers divide them differently.

use std::ops::Range;
use std::sync::LazyLock;

use regex::Regex;

use crate::characters::fold;

const NUMERALS: &str = "〇一二三四五六七八九十百千万億兆";

/// Each group is named for its kind of entity.
static FIGURE: LazyLock<Regex> = LazyLock::new(|| {
    let (month, day) = ("(?:1[0-2]|0?[1-9])", "(?:3[01]|[12][0-9]|0?[1-9])");
    let digits = r"[0-9]+(?:,[0-9]{3})*(?:\.[0-9]+)?";
    let number = format!("[数何]?(?:{digits}|[{NUMERALS}])+");
    let hour = "(?:[012]?[0-9]|二?十[一二三四五六七八九]?|[零二三四五六七八九])時";
    let pattern = [
        format!(r"(?<DATE>(?:19|20)[0-9]{{2}}(?:-{month}-|/{month}/|\.{month}\.){day})"),
        format!("(?<TIME>[012]?[0-9](?::[0-5][0-9]){{1,2}}|(?:午[前後]一時|(?:午[前後])?{hour})(?:半|{number}分)?)"),
        format!("(?<MONEY>(?:US)?[￥$€￡₩]{digits}[万億兆]?|{number}(?:円|ドル|ユーロ|ウォン))"),
        format!("(?<PERCENT>{number}(?:%|パーセント|割))"),
    ]
    .join("|");
    Regex::new(&pattern).expect("the pattern is valid")
});

/// The tokens of each figure in a sentence, with its kind.
pub fn find<'a>(mut surfaces: impl Iterator<Item = &'a str> + Clone) -> Vec<super::Figure> {
    let is_unit = |surface: &str| {
        surface.ends_with(['%', '％', '円', '割', '時'])
            || matches!(surface, "ドル" | "ユーロ" | "ウォン" | "パーセント")
    };
    let may_be_figure =
        |surface: &str| surface.starts_with(|c| fold(c).is_ascii_digit()) || is_unit(surface);
    if !surfaces.clone().any(may_be_figure) {
        return Vec::new();
    }
    let (mut text, mut cuts) = (String::new(), vec![0]);
    for surface in surfaces.clone() {
        text.extend(surface.chars().map(fold));
        cuts.push(text.len());
    }
    if !text.contains(['-', '/', '.', '￥', '$', '€', '￡', '₩'])
        && !surfaces.any(is_unit)
        && !text.contains(':')
    {
        return Vec::new();
    }
    // Whether the figure is only a part of a longer row of digits, such as a serial number.
    let goes_on = |letters: &mut dyn Iterator<Item = char>| match letters.next() {
        Some(':' | '.' | '/') => letters.next().is_some_and(|c| c.is_ascii_digit()),
        next => next.is_some_and(|c| c.is_ascii_digit()),
    };
    let figures = FIGURE.captures_iter(&text).filter_map(|groups| {
        let kind = super::KINDS.into_iter().find(|kind| groups.name(kind).is_some())?;
        let Range { start, end } = groups.name(kind)?.range();
        let is_part = goes_on(&mut text[end..].chars())
            || kind != "MONEY" && goes_on(&mut text[..start].chars().rev());
        let tokens = cuts.binary_search(&start).ok()?..cuts.binary_search(&end).ok()?;
        // 一円 is also "the whole area".
        (!is_part && &text[start..end] != "一円").then_some((tokens, kind))
    });
    figures.collect()
}
