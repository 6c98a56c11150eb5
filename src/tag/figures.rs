//! Times, dates and prices in digits and signs. The corpora spell these with words, so no model learns them.

use std::ops::Range;
use std::sync::LazyLock;

use regex::Regex;

use crate::characters::fold;

/// Each group is named for its kind of entity.
static FIGURE: LazyLock<Regex> = LazyLock::new(|| {
    let (month, day) = ("(?:1[0-2]|0?[1-9])", "(?:3[01]|[12][0-9]|0?[1-9])");
    let pattern = format!(
        r"(?<DATE>(?:19|20)[0-9]{{2}}(?:-{month}-|/{month}/|\.{month}\.){day})|(?<TIME>[012]?[0-9](?::[0-5][0-9]){{1,2}})|(?<MONEY>(?:US)?[￥$€￡₩][0-9]+(?:,[0-9]{{3}})*(?:\.[0-9]+)?[万億兆]?)"
    );
    Regex::new(&pattern).expect("the pattern is valid")
});

/// The tokens of each figure in a sentence, with its kind.
pub fn find<'a>(
    surfaces: impl Iterator<Item = &'a str> + Clone,
) -> Vec<(Range<usize>, &'static str)> {
    if !surfaces.clone().any(|surface| surface.starts_with(|c| fold(c).is_ascii_digit())) {
        return Vec::new();
    }
    let (mut text, mut cuts) = (String::new(), vec![0]);
    for surface in surfaces {
        text.extend(surface.chars().map(fold));
        cuts.push(text.len());
    }
    if !text.contains([':', '-', '/', '.', '￥', '$', '€', '￡', '₩']) {
        return Vec::new();
    }
    // Whether the figure is only a part of a longer row of digits, such as a serial number.
    let goes_on = |letters: &mut dyn Iterator<Item = char>| match letters.next() {
        Some(':' | '.' | '/') => letters.next().is_some_and(|c| c.is_ascii_digit()),
        next => next.is_some_and(|c| c.is_ascii_digit()),
    };
    let figures = FIGURE.captures_iter(&text).filter_map(|groups| {
        let kind =
            ["DATE", "TIME", "MONEY"].into_iter().find(|kind| groups.name(kind).is_some())?;
        let Range { start, end } = groups.name(kind)?.range();
        let is_part = goes_on(&mut text[end..].chars())
            || kind != "MONEY" && goes_on(&mut text[..start].chars().rev());
        let tokens = cuts.binary_search(&start).ok()?..cuts.binary_search(&end).ok()?;
        (!is_part).then_some((tokens, kind))
    });
    figures.collect()
}
