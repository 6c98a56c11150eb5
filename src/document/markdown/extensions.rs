//! What the generators of sites add to Markdown, and its parser would take for prose.

use crate::document::omissions::Omission;
use crate::document::records::Records;

const LONGEST_FORMULA_LINES: usize = 100;

/// How many of a file's first lines are settings. A rule above prose looks much the same.
fn front_matter(lines: &[&str]) -> Option<usize> {
    let fence = lines.first()?.trim_end();
    let is_setting = |line: &&str| {
        let key = line.split([':', '=']).next().unwrap_or_default();
        key.len() < line.len() && !key.trim().contains(' ')
    };
    let is_end = |line: &&str| [fence, "..."].contains(&line.trim_end());
    let length = lines[1..].iter().position(is_end).filter(|_| matches!(fence, "---" | "+++"))?;
    let first =
        lines[1..=length].iter().find(|line| !line.trim().is_empty() && !line.starts_with('#'));
    first.map_or(length == 0, is_setting).then_some(length + 2)
}

/// How many lines the formula has that stands alone at the start of them.
fn formula(lines: &[&str]) -> Option<usize> {
    (lines[0].trim() == "$$").then_some(())?;
    let inside = lines[1..].iter().take(LONGEST_FORMULA_LINES);
    let last = inside.take_while(|line| !is_fence(line)).position(|line| line.contains("$$"))?;
    lines[last + 1].trim_end().ends_with("$$").then_some(last + 2)
}

fn is_fence(line: &str) -> bool {
    ["```", "~~~"].iter().any(|fence| line.trim_start().starts_with(fence))
}

/// Whether a whole line is for MDX, Hugo or Liquid.
fn is_instruction(line: &str) -> bool {
    let is_between = |(start, end)| {
        line.starts_with(start) && line.find(end) == line.len().checked_sub(str::len(end))
    };
    let ends_as_code = line.trim_end_matches(';').ends_with(['"', '\'']);
    (line.starts_with("import ") && line.contains(" from ") && ends_as_code)
        || line.starts_with("export const ")
        || [("{{", "}}"), ("{%", "%}"), ("{/*", "*/}")].into_iter().any(is_between)
}

/// A line such as `:::note Title`, with marks in place of all but its title. In MkDocs the lines below
/// are indented, as those of a list's item are.
fn box_opening(line: &str) -> Option<String> {
    let (indent, own) = line.split_at(line.len() - line.trim_start().len());
    let is_indenting = ["!!! ", "??? ", "???+ "].iter().any(|mark| own.starts_with(mark));
    (is_indenting || own.starts_with(":::")).then_some(())?;
    let name = own.trim_start_matches([':', '!', '?', '+', ' ']);
    let title = name.trim_start_matches(|c: char| c.is_ascii_alphanumeric() || c == '-');
    let title = title.trim_start_matches([' ', '[', '"']);
    let is_title = |title: &&str| !title.starts_with('{') && title.trim() != "alert";
    let text = Some(title).filter(is_title).unwrap_or("").trim_end().trim_end_matches([']', '"']);
    let (marks, width) = (if is_indenting { "-   # " } else { "# " }, own.len() - title.len());
    (marks.len() <= width).then(|| format!("{indent}{marks:width$}{text}"))
}

/// A heading without the `{#id}` or `{.class}` at its end.
fn bare_heading(line: &str) -> Option<&str> {
    let (heading, attributes) = line.trim_end().strip_suffix('}')?.rsplit_once('{')?;
    let are_attributes =
        attributes.trim_start_matches([' ', ':', '/', '*']).starts_with(['#', '.']);
    (line.starts_with('#') && are_attributes).then_some(heading)
}

/// The source with spaces in place of all those, so that each byte keeps its place.
pub fn blanked(source: &str, records: &Records) -> String {
    let lines = Vec::from_iter(source.split_inclusive('\n'));
    let (mut text, mut blank_until, mut is_in_code) =
        (String::with_capacity(source.len()), 0, false);
    for (index, line) in lines.iter().enumerate() {
        let mut leave_out = |length: Option<usize>, omission| {
            if let Some(length) = length.filter(|_| index >= blank_until && !is_in_code) {
                records.leave_out(omission);
                blank_until = index + length;
            }
        };
        leave_out((index == 0).then(|| front_matter(&lines)).flatten(), Omission::FrontMatter);
        leave_out(formula(&lines[index..]), Omission::Formula);
        leave_out(is_instruction(line.trim()).then_some(1), Omission::Directive);
        let (own, start) = (line.trim_end_matches(['\r', '\n']), text.len());
        if index >= blank_until {
            is_in_code ^= is_fence(own);
            let opening = box_opening(own).filter(|_| !is_in_code);
            opening.iter().for_each(|_| records.leave_out(Omission::Directive));
            text += opening.as_deref().or(bare_heading(own)).unwrap_or(own);
        }
        text.extend(std::iter::repeat_n(' ', start + own.len() - text.len()));
        text += &line[own.len()..];
    }
    text
}
