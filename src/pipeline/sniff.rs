//! Tells the kind of an input from its first lines.

use std::io;
use std::sync::Once;

use super::settings::ReadSettings;
use crate::document;
use crate::error::{Place, Result};
use crate::format::jsonl::is_own_line;
use crate::format::not_prose::{self, Verdict};
use crate::format::{
    CONLL_LAYOUTS, DECLARATION, DocumentKind, END_OF_SENTENCE, JAPANESE_LAYOUTS, Reads,
    format_of_line, is_japanese_token, starts_as_columns, starts_as_japanese,
};
use crate::io::{Buffer, WARC, ZIP};
use crate::tokenize::{Evidence, Language, evidence};

const BYTE_ORDER_MARK: &[u8] = b"\xef\xbb\xbf";
/// How many lines may be bad before the format shows.
const PATIENCE: usize = 100;

/// The lines that are neither blank nor comments, each with its newline if it has one yet. A comment
/// is `#` and no tab, for `#` is a word too; where the input may be plain text, it is `#` and a space.
fn content_lines(bytes: &[u8], may_be_plain: bool) -> impl Iterator<Item = &[u8]> {
    let comment: &[u8] = if may_be_plain { b"# " } else { b"#" };
    let is_comment = move |line: &[u8]| {
        line.starts_with(comment) && !line.starts_with(b"#\t") && !starts_as_columns(line)
    };
    bytes
        .split_inclusive(|&byte| byte == b'\n')
        .filter(move |line| !line.trim_ascii().is_empty() && !is_comment(line))
}

fn starts_with_quoted_cells(bytes: &[u8]) -> bool {
    bytes.starts_with(b"\"") && bytes.split(|&byte| byte == b'"').nth(2) == Some(b",")
}

/// Reads far enough to tell what an input holds, and drops its byte-order mark.
pub fn read_start(
    buffer: &mut Buffer<'_>,
    format: Option<Reads>,
    settings: &ReadSettings,
) -> io::Result<()> {
    const ENOUGH: usize = 1 << 20;
    let is_text = format == Some(Reads::Text);
    let has_enough = |pending: &[u8]| match (is_text, settings.language) {
        _ if matches!(format, Some(Reads::Horizontal | Reads::Vertical | Reads::Documents(_))) => {
            pending.contains(&b'\n')
        }
        (true, Some(_)) => pending.contains(&b'\n'),
        (true, None) => pending.trim_ascii_start().contains(&b'\n'),
        // The names of a table's columns may hold line breaks, and only its second row shows what it is.
        _ if starts_with_quoted_cells(pending) => {
            let unquoted = pending.split(|&byte| byte == b'"').step_by(2).flatten();
            unquoted.filter(|&&byte| byte == b'\n').nth(1).is_some()
        }
        _ => content_lines(pending, settings.is_for_tagging()).any(|line| line.ends_with(b"\n")),
    };
    while buffer.pending().len() < ENOUGH && !has_enough(buffer.pending()) && buffer.read_more()? {
        if buffer.pending().starts_with(BYTE_ORDER_MARK) {
            buffer.take(BYTE_ORDER_MARK.len());
        }
    }
    Ok(())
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

/// The language of a text by its first lines, unless the user has named it. A command that does not
/// look for raw Japanese takes any text for English.
pub fn language(start: &[u8], settings: &ReadSettings) -> Language {
    let of_model = settings.models.has_japanese_words().then_some(Language::Japanese);
    settings.language.or(settings.usual_language).or(of_model).unwrap_or_else(|| {
        let lines = sample(start);
        // Addresses are left out, since their many Latin letters would suggest English.
        let words = lines
            .iter()
            .flat_map(|line| line.split_inclusive(|c: char| !c.is_ascii_graphic()))
            .map(|word| match word.contains("://") || word.contains('@') {
                true => word.trim_start_matches(|c: char| c.is_ascii()),
                false => word,
            });
        let shows = |language| lines.iter().any(|line| evidence(line) == Evidence::Of(language));
        let is_japanese = settings.prose.takes(Language::Japanese)
            && !settings.has_own_segmenter()
            && (starts_as_japanese(String::from_iter(words).as_bytes())
                || (shows(Language::Japanese) && !shows(Language::OfWords)));
        if is_japanese { Language::Japanese } else { Language::OfWords }
    })
}

/// The kind of document that a file's name tells, even if it is compressed.
fn kind_by_name(name: &str) -> Option<DocumentKind> {
    let name = name.to_ascii_lowercase();
    let ending =
        name.rsplit('.').find(|ending| !["gz", "zst", "zstd", "xz", "bz2"].contains(ending));
    Some(match ending.filter(|_| name.contains('.'))? {
        "jsonl" | "ndjson" | "json" => DocumentKind::Json,
        "csv" => DocumentKind::Csv,
        "tsv" => DocumentKind::Tsv,
        "md" | "markdown" | "mdx" => DocumentKind::Markdown,
        "html" | "htm" | "xhtml" => DocumentKind::Html,
        "srt" | "vtt" | "ass" | "ssa" => DocumentKind::Subtitles,
        _ => return None,
    })
}

/// The kind of document that the name, the first line or `--field` shows.
fn plain_kind(
    first: &[u8],
    sample: &[String],
    name: &str,
    settings: &ReadSettings,
) -> Option<DocumentKind> {
    let (named, claim) = (kind_by_name(name), format_of_line(first));
    let is_our_output =
        sample.iter().any(|line| line == END_OF_SENTENCE || line.starts_with("# doc_number"));
    let has_field = !settings.selection.fields.is_empty();
    match named {
        _ if document::is_wiki(first) => Some(DocumentKind::Wiki),
        _ if first.starts_with(WARC) => Some(DocumentKind::Wet),
        Some(DocumentKind::Markdown | DocumentKind::Html | DocumentKind::Subtitles) => named,
        _ if claim == Some(Reads::JsonLines) || not_prose::is_json(sample.first()?) => {
            Some(DocumentKind::Json)
        }
        _ if document::is_subtitles(sample) => Some(DocumentKind::Subtitles),
        _ if has_field && !is_our_output => named.or(Some(DocumentKind::Csv)),
        _ => named.filter(|_| claim.is_none()),
    }
}

/// What an input holds. What fits nothing, and is not prose that the command takes, is read as Japanese
/// tokens, whose reader then says what it seems to be.
pub fn sniff(start: &[u8], place: &Place, settings: &ReadSettings) -> Result<Reads> {
    let mut above = start.split(|&byte| byte == b'\n').take_while(|line| line.starts_with(b"#"));
    if above.any(|line| line.starts_with(DECLARATION.as_bytes())) {
        return Ok(Reads::Tokens(CONLL_LAYOUTS));
    } else if start.starts_with(ZIP) {
        return Ok(Reads::Documents(DocumentKind::Xlsx));
    }
    let lines = Vec::from_iter(content_lines(start, settings.is_for_tagging()).take(PATIENCE));
    let (first, sample) = (lines.first().copied().unwrap_or_default(), sample(start));
    let takes_prose = settings.takes(Language::Japanese) || settings.takes(Language::OfWords);
    if first.trim_ascii_start().starts_with(b"{") && lines.iter().any(|line| is_own_line(line)) {
        return Ok(Reads::JsonLines);
    } else if let Some(kind) = plain_kind(first, &sample, &place.origin, settings)
        .filter(|_| takes_prose || !settings.selection.fields.is_empty())
    {
        return Ok(Reads::Documents(kind));
    }
    let language = language(start, settings);
    let takes_it = match language {
        Language::OfWords
            if !settings.has_own_segmenter() && starts_as_japanese(first.trim_ascii_end()) =>
        {
            settings.takes(Language::Japanese)
        }
        language => settings.takes(language),
    };
    let is_only_comments =
        lines.is_empty() && sample.iter().all(|line| line.contains("S-ID") || line.contains('='));
    let is_called_japanese = settings.language == Some(Language::Japanese);
    if !takes_it || (is_only_comments && !is_called_japanese && !settings.is_for_tagging()) {
        return Ok(lines
            .into_iter()
            .find_map(format_of_line)
            .unwrap_or(Reads::Tokens(&JAPANESE_LAYOUTS)));
    } else if settings.is_for_tagging() && language == Language::OfWords {
        return Ok(format_of_line(first).unwrap_or(Reads::Text));
    }
    // Prose can pass for many a line of markup, so after the first line only a whole token or row counts.
    let is_token = |line: &&[u8]| {
        is_japanese_token(String::from_utf8_lossy(line).trim_end())
            || line.trim_ascii_end() == END_OF_SENTENCE.as_bytes()
            || line.split(|&byte| byte == b'\t').count() >= 10
            || is_own_line(line)
    };
    match format_of_line(first)
        .or_else(|| lines.into_iter().filter(is_token).find_map(format_of_line))
    {
        Some(found) => Ok(found),
        None => sniff_prose(&sample, place, settings),
    }
}

fn sniff_prose(sample: &[String], place: &Place, settings: &ReadSettings) -> Result<Reads> {
    if document::is_aozora(sample) {
        return Ok(Reads::Documents(DocumentKind::Aozora));
    } else if document::is_markdown(sample) {
        return Ok(Reads::Documents(DocumentKind::Markdown));
    }
    let guess = match not_prose::verdict(&Vec::from_iter(sample.iter().map(String::as_str))) {
        Some(Verdict::Documents(kind)) => return Ok(Reads::Documents(kind)),
        Some(Verdict::Sure(name)) => {
            let cause = format!(
                "this looks like {name}. To parse it as prose all the same, add `--from text`"
            );
            return Err(place.clone().refusal(cause));
        }
        _ if document::may_be_markdown(sample) => {
            Some("Markdown; `--from markdown` leaves out its marks")
        }
        // Other languages may put no space after a comma.
        Some(Verdict::Guess(name)) if !settings.has_own_segmenter() => Some(name),
        _ => None,
    };
    if let Some(name) = guess {
        static SAID: Once = Once::new();
        settings.warn_once(
            &SAID,
            place,
            &format!(
                "this is parsed as prose, but it may be {name}. `--from text` says that it is prose"
            ),
        );
    }
    Ok(Reads::Text)
}
