//! Tells the kind of an input from its first lines.

use crate::format::{
    JAPANESE_LAYOUTS, Reads, format_of_line, starts_as_columns, starts_as_japanese,
};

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

/// What fits nothing is read as Japanese, whose reader then says what it seems to be.
pub fn sniff(start: &[u8], may_be_plain: bool) -> Reads {
    let mut lines = content_lines(start, may_be_plain).take(PATIENCE).peekable();
    let first = lines.peek().copied().unwrap_or_default();
    let found = match may_be_plain {
        true if !starts_as_japanese(first.trim_ascii_end()) => {
            format_of_line(first).or(Some(Reads::Text))
        }
        _ => lines.find_map(format_of_line),
    };
    found.unwrap_or(Reads::Tokens(&JAPANESE_LAYOUTS))
}
