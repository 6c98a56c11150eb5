//! Tells the kind of an input from its first lines.

use super::settings::ReadSettings;
use crate::format::{
    CONLL_LAYOUTS, DECLARATION, END_OF_SENTENCE, JAPANESE_LAYOUTS, Reads, format_of_line,
    is_japanese_token, not_prose, starts_as_columns, starts_as_japanese,
};
use crate::tokenize::Language;

/// How many lines may be bad before the format shows.
const PATIENCE: usize = 100;

/// The lines that are neither blank nor comments, each with its newline if it has one yet. A comment
/// is `#` and no tab, for `#` is a word too; where the input may be plain text, it is `#` and a space.
pub fn content_lines(bytes: &[u8], may_be_plain: bool) -> impl Iterator<Item = &[u8]> {
    let comment: &[u8] = if may_be_plain { b"# " } else { b"#" };
    let is_comment = move |line: &[u8]| {
        line.starts_with(comment) && !line.starts_with(b"#\t") && !starts_as_columns(line)
    };
    bytes
        .split_inclusive(|&byte| byte == b'\n')
        .filter(move |line| !line.trim_ascii().is_empty() && !is_comment(line))
}

/// The first lines that are not blank, as text. Only the start of a long one is looked at.
fn sample(start: &[u8]) -> Vec<String> {
    const MOST_BYTES: usize = 4000;
    let mut lines = Vec::from_iter(
        start
            .split_inclusive(|&byte| byte == b'\n')
            .filter(|line| !line.trim_ascii().is_empty())
            .take(PATIENCE),
    );
    // The last may have been cut short by a read.
    if lines.len() > 1 {
        lines.pop_if(|line| !line.ends_with(b"\n") && start.len() > MOST_BYTES);
    }
    lines
        .into_iter()
        .map(|line| {
            String::from_utf8_lossy(line[..line.len().min(MOST_BYTES)].trim_ascii_end()).into()
        })
        .collect()
}

fn has_own_segmenter(settings: &ReadSettings) -> bool {
    settings.models.of_words().is_some_and(|model| model.segmenter.is_some())
}

/// The language of a text by its first lines, unless the user has named it. A command that does not
/// look for raw Japanese takes any text for English.
pub fn language(start: &[u8], settings: &ReadSettings) -> Language {
    settings.language.unwrap_or_else(|| {
        let lines = sample(start);
        // Addresses are left out, since their many Latin letters would suggest English.
        let words = lines
            .iter()
            .flat_map(|line| line.split_inclusive(|c: char| !c.is_ascii_graphic()))
            .map(|word| match word.contains("://") || word.contains('@') {
                true => word.trim_start_matches(|c: char| c.is_ascii()),
                false => word,
            });
        let is_japanese = settings.prose.takes(Language::Japanese)
            && !has_own_segmenter(settings)
            && starts_as_japanese(String::from_iter(words).as_bytes());
        if is_japanese { Language::Japanese } else { Language::English }
    })
}

/// Japanese hardly goes on for long without kana.
fn seems_chinese(lines: &[String]) -> bool {
    let count = |range: std::ops::RangeInclusive<char>| {
        lines.iter().flat_map(|line| line.chars()).filter(|c| range.contains(c)).count()
    };
    count('一'..='鿿') >= 40 && count('ぁ'..='ヺ') + count('ｦ'..='ﾝ') == 0
}

/// What fits nothing, and is not prose that the command takes, is read as Japanese tokens, whose reader
/// then says what it seems to be. An error names what only looks like prose.
pub fn sniff(start: &[u8], settings: &ReadSettings) -> Result<Reads, String> {
    let takes = |language| settings.prose.takes(language) || settings.language == Some(language);
    if start
        .split(|&byte| byte == b'\n')
        .take_while(|line| line.starts_with(b"#"))
        .any(|line| line.starts_with(DECLARATION.as_bytes()))
    {
        return Ok(Reads::Tokens(CONLL_LAYOUTS));
    }
    let mut lines = content_lines(start, settings.is_for_tagging()).take(PATIENCE).peekable();
    let (first, language) = (lines.peek().copied(), language(start, settings));
    let sample = sample(start);
    if takes(Language::English)
        && language == Language::English
        && (has_own_segmenter(settings)
            || !starts_as_japanese(first.unwrap_or_default().trim_ascii_end()))
    {
        return sniff_words(lines, &sample, settings);
    }
    let found = lines.find_map(format_of_line);
    let is_comment_only = first.is_none() && is_only_comments(&sample);
    let name = not_prose::name(&Vec::from_iter(sample.iter().map(String::as_str)));
    // Markup can have more letters in its tags than Japanese between them.
    let has_kana = || sample.iter().any(|line| line.contains(|c| ('ぁ'..='ヺ').contains(&c)));
    if !(language == Language::Japanese || name.is_some() && has_kana())
        || !takes(Language::Japanese)
        || (is_comment_only && settings.language.is_none())
    {
        return Ok(found.unwrap_or(Reads::Tokens(&JAPANESE_LAYOUTS)));
    }
    match (found, name) {
        // A short line of prose, such as `!! ??`, can pass for columns.
        (Some(Reads::Tokens(layouts)), _)
            if !layouts[0].is_japanese()
                && first.and_then(format_of_line).is_none()
                && name.is_none() =>
        {
            Ok(Reads::Text)
        }
        (Some(Reads::JsonLines), Some(name))
            if !sample.iter().any(|line| line.contains("\"version\"")) =>
        {
            Err(advice(name))
        }
        (Some(found), _) => Ok(found),
        (None, Some(name)) => Err(advice(name)),
        (None, None) if settings.language.is_none() && seems_chinese(&sample) => {
            Err("this text has no kana, so it may be Chinese; if it is Japanese, add `--lang ja`"
                .into())
        }
        (None, None) => Ok(Reads::Text),
    }
}

/// Prose can pass for many a line of markup, so after the first line only a whole token or row counts.
fn sniff_words<'a>(
    mut lines: impl Iterator<Item = &'a [u8]>,
    sample: &[String],
    settings: &ReadSettings,
) -> Result<Reads, String> {
    let first = lines.next();
    let (found, name) = (
        first.and_then(format_of_line),
        not_prose::name(&Vec::from_iter(sample.iter().map(String::as_str))),
    );
    let is_token = |line: &&[u8]| {
        is_japanese_token(String::from_utf8_lossy(line).trim_end())
            || line.trim_ascii_end() == END_OF_SENTENCE.as_bytes()
            || line.split(|&byte| byte == b'\t').count() >= 10
    };
    // Other languages may put no space after a comma.
    let name = name.filter(|name| {
        !name.starts_with("CSV") || (sample.len() > 1 && !has_own_segmenter(settings))
    });
    let is_ours = sample.iter().any(|line| line.contains("\"version\""));
    match (found, name) {
        _ if settings.is_for_tagging() => Ok(found.unwrap_or(Reads::Text)),
        (Some(Reads::JsonLines), Some(name)) if !is_ours => Err(advice(name)),
        (Some(found), _) => Ok(found),
        _ if first.is_none() && is_only_comments(sample) => Ok(Reads::Tokens(&JAPANESE_LAYOUTS)),
        (None, _) => match lines.find(is_token).and_then(format_of_line) {
            Some(found) => Ok(found),
            None => name.map_or(Ok(Reads::Text), |name| Err(advice(name))),
        },
    }
}

fn is_only_comments(sample: &[String]) -> bool {
    sample.iter().all(|line| line.contains("S-ID") || line.contains('='))
}

fn advice(name: &str) -> String {
    format!("this looks like {name}. To parse it as prose all the same, add `--from text`")
}
