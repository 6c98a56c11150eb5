//! English figures, which are matched in the words with a space after each.

use std::sync::LazyLock;

use regex::{Regex, RegexBuilder};

/// One for each kind of entity. Each starts at a space, and what it matches outside its group is only context.
static PATTERNS: LazyLock<[Regex; 4]> = LazyLock::new(|| {
    let small = "(?i:one|two|three|four|five|six|seven|eight|nine|ten|eleven|twelve)";
    let spelled = format!(
        "(?i:{small}|(?:thir|four|fif|six|seven|eigh|nine)teen|(?:twen|thir|for|fif|six|seven|eigh|nine)ty)"
    );
    let (digits, scale) =
        (r"(?:\d+(?:,\d{3})*(?:\.\d+)?|\.\d+)", "(?:hundred|thousand|(?:m|b|tr)illion)");
    let number =
        format!("(?:(?:{digits}|{spelled})(?: (?:- )?{spelled}| {scale}(?: and)?)*|[Aa] {scale})");
    let ordinal = "(?i:(?:(?:twenty|thirty) (?:- )?)?(?:first|second|third|(?:four|fif|six|seven|eigh|nin)th)|[a-z]+teenth|tenth|eleventh|twelfth|twentieth|thirtieth)";
    let sure_month = r"(?:January|February|July|September|October|November|December|(?:Feb|Aug|Sept?|Oct|Nov|Dec)\.?)";
    let month = format!(r"(?:{sure_month}|March|April|May|June|August|(?:Jan|Mar|Apr|Jun|Jul)\.?)");
    let (day, year) = (r"(?:3[01]|[12]\d|0?[1-9])(?:st|nd|rd|th)?", r"(?:1\d|20)\d\d");
    let (days, weekday) =
        (format!("{day}(?: (?:-|–) {day})?"), "(?i:mon|tues|wednes|thurs|fri|satur|sun)day");
    let dated = format!(
        "(?:{month} (?:the )?(?:{days}|{ordinal})|(?:{days}(?: of)?|{ordinal} of) {month})(?: (?:, )?{year})?"
    );
    let when = "(?i:in|since|until|till|by|from|to|of|before|after|during|between|and|or|through|around|circa|early|late|mid|spring|summer|autumn|fall|winter|year)";
    // A word that is no plural and no unit, so that the number before it is no count.
    let noun = "(?:[A-Z][a-z]+|[a-z]{3,}[a-rt-z])";
    let owner = "(?i:an?|its|his|her|their|our|my|your|this|that|'s|’s|'|’)";
    let date = [
        format!(
            "((?:{weekday} (?:, )?)?{dated}|{month} (?:, |of )?{year}|(?i:last|next|this) (?:{month}|{weekday}|week|weekend|month|year))"
        ),
        format!(
            r"({year}-\d\d-\d\d|{year}/\d\d?/\d\d?|\d\d?/\d\d?/(?:\d\d|{year})|\d\d?-\d\d?-{year}|\d\d?\.\d\d?\.{year})"
        ),
        format!(
            r"({sure_month}|{weekday}|(?i:today|tomorrow|yesterday)|(?:mid-)?(?:1\d|20|'|’)\d0(?:'|’)?s|(?:{day}|{ordinal}) (?:- )?(?i:century))"
        ),
        format!(
            r"({number} (?:day|week|month|year|decade)s? ago|\d+ (?:BCE?|AD|CE|B\.C\.?|A\.D\.?)|AD \d+)"
        ),
        format!(
            r"((?i:first|second|third|fourth|final|last|next|this|1st|2nd|3rd|4th) (?:- )?(?i:fiscal )?quarter(?: (?:of )?{year})?|(?i:first|second) half of {year}|(?:[QH][1-4]|(?i:fiscal)(?: year)?|FY) {year}|Q[1-4]|FY{year})"
        ),
        format!("(?:{when}|{owner}|[(,-]|–|the) ({year}(?: (?:-|–) (?:{year}|\\d\\d))?)"),
        format!("((?:1[89]|20)\\d[1-9]) {noun}"),
        format!("{when} ({month})"),
    ];
    let (half, zone) = (r"(?i:[ap]\.?m\.?)", "(?: (?:[ECMP][SD]?T|GMT|UTC|BST|CET|JST))?");
    let time = format!(
        r"((?:(?:(?:1[0-2]|0?[1-9])(?:[:.][0-5]\d)? ?|{small} ){half}|[012]?\d(?::[0-5]\d){{1,2}}|(?:\d\d?|{small}) o(?:'|’)clock){zone}|(?:half|quarter) past {small}|(?i:noon|midnight|tonight|this (?:morning|afternoon|evening)|last night))"
    );
    let (sign, code) =
        (r"(?:(?:US|A|C|HK|NZ) )?(?:\$|£|€|¥|₹|₩)", "(?:USD|EUR|GBP|JPY|CAD|AUD|CHF|CNY|INR)");
    let money = format!(
        r"((?:{sign}|{code}) {digits}(?: ?(?i:k|m|bn)| {scale})?|{number} (?:(?:US )?(?i:dollars?|cents?|euros?|yen|yuan|rupees|francs|pesos|pence|bucks|pounds sterling)|{code}|€))"
    );
    let percent = format!("({number} (?:%|percent|per cent|percentage points?))");
    [date.join("|"), time, money, percent].map(|pattern| {
        RegexBuilder::new(&format!(" (?:{pattern}) "))
            .unicode(false)
            .build()
            .expect("the pattern is valid")
    })
});

/// Whether a bare number is a count, as far as the next word shows: `to 2000 people`.
fn is_count(figure: &str, next: &str) -> bool {
    let is_plural = next.len() > 3
        && next.ends_with('s')
        && next.starts_with(char::is_lowercase)
        && next != "was";
    figure.ends_with('0')
        && figure.len() == 4
        && (is_plural || matches!(next, "people" | "men" | "feet" | "m" | "km" | "kg"))
}

/// The tokens of each figure in a sentence, with its kind. Of two that overlap, the later is the better.
pub fn find<'a>(surfaces: impl Iterator<Item = &'a str>) -> Vec<super::Figure> {
    let (mut text, mut starts, mut found) = (String::from(" "), vec![1], Vec::new());
    for surface in surfaces {
        text.extend([surface, " "]);
        starts.push(text.len());
    }
    for (pattern, kind) in PATTERNS.iter().zip(super::KINDS) {
        let mut from = 0;
        while let Some(figure) =
            pattern.captures_at(&text, from).and_then(|groups| groups.iter().flatten().last())
        {
            from = figure.end();
            let next = text[from + 1..].split(' ').next().unwrap_or_default();
            if let (Ok(first), Ok(end)) =
                (starts.binary_search(&figure.start()), starts.binary_search(&(from + 1)))
                && !is_count(figure.as_str(), next)
            {
                found.push((first..end, kind));
            }
        }
    }
    found
}
