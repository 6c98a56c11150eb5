//! Markdown: its prose, without code blocks, comments, link targets and marks.

mod extensions;

use std::ops::Range;

use pulldown_cmark::{Event, Options, Parser, Tag, TagEnd};

use super::kind::{Kind, gather};
use super::markup::{Host, Markup};
use super::omissions::Omission;
use super::prose::ProseBuilder;
use super::records::Records;
use crate::sentence::Counting;
use crate::tokenize::lines::readable;

/// A link may be defined anywhere in the file, so it is read whole.
const MOST_BYTES: usize = 16 << 20;

const OPTIONS: Options = Options::ENABLE_TABLES
    .union(Options::ENABLE_FOOTNOTES)
    .union(Options::ENABLE_STRIKETHROUGH)
    .union(Options::ENABLE_TASKLISTS)
    .union(Options::ENABLE_MATH)
    .union(Options::ENABLE_GFM);

/// Whether some lines have a heading, a block of code or a comment, and a link.
fn signs(lines: &[String]) -> [bool; 3] {
    let is_heading =
        |line: &str| line.starts_with('#') && line.trim_start_matches('#').starts_with(' ');
    let is_block = |line: &str| line.starts_with("```") || line.starts_with("<!--");
    let has_link = |line: &str| {
        line.split_once("](")
            .is_some_and(|(text, target)| text.contains('[') && target.contains(')'))
    };
    [is_heading, is_block, has_link]
        .map(|sign: fn(&str) -> bool| lines.iter().any(|line| sign(line)))
}

pub fn is_markdown(lines: &[String]) -> bool {
    matches!(signs(lines), [true, true, _])
}

pub fn may_be_markdown(lines: &[String]) -> bool {
    let has_image = lines.iter().any(|line| line.starts_with("![") && line.contains("]("));
    has_image || signs(lines).into_iter().filter(|&sign| sign).count() >= 2
}

/// Beside Japanese brackets and stops, CommonMark does not take `**` for emphasis, though its writers do.
fn is_failed_emphasis(source: &str, range: &Range<usize>) -> bool {
    let is_stars = |text: &str| text.bytes().all(|byte| byte == b'*');
    let (before, after) = (&source[..range.start], &source[range.end..]);
    let stars =
        range.len() + usize::from(before.ends_with('*')) + usize::from(after.starts_with('*'));
    let beside = [
        before.chars().rev().take(4).find(|&c| c != '*'),
        after.chars().take(4).find(|&c| c != '*'),
    ];
    is_stars(&source[range.clone()])
        && stars > 1
        && beside.into_iter().flatten().any(|c| !c.is_ascii())
}

/// Where the text between two dollars is, unless it is a formula. Prices have dollars too, and a letter
/// alone reads as a word.
fn text_of_math(source: &str, range: Range<usize>) -> Option<Range<usize>> {
    let inside = range.start + 1..range.end - 1;
    let math = source.get(inside.clone())?;
    if math.contains(['\\', '^', '_', '{', '=']) {
        None
    } else if source[range.end..].starts_with(|c: char| c.is_ascii_digit()) || !math.is_ascii() {
        Some(range)
    } else {
        Some(inside)
    }
}

#[derive(Default)]
pub struct Markdown(Vec<u8>);

impl Kind for Markdown {
    fn read_line(&mut self, line: &[u8], _: u64, _: &mut Records) -> Result<(), String> {
        gather(&mut self.0, line, MOST_BYTES, "Markdown")
    }

    fn finish(&mut self, records: &mut Records) -> Result<(), String> {
        let source = extensions::blanked(&readable(&self.0), records);
        let mut builder = ProseBuilder::new(&self.0, 1, Counting::ByLine);
        let (mut markup, mut is_in_block) = (Markup::new(Host::Markdown), false);
        records.open_file(&[]);
        for (event, range) in Parser::new_ext(&source, OPTIONS).into_offset_iter() {
            match event {
                Event::Start(Tag::CodeBlock(_)) => {
                    records.push(builder.end_paragraph());
                    records.leave_out(Omission::Code);
                    is_in_block = true;
                }
                Event::Start(Tag::HtmlBlock) => {
                    records.push(builder.end_paragraph());
                    markup.keep_text(&mut builder, range, records);
                    is_in_block = true;
                }
                Event::End(TagEnd::CodeBlock | TagEnd::HtmlBlock) => {
                    records.push(builder.end_paragraph());
                    markup.end_block();
                    is_in_block = false;
                }
                _ if is_in_block => {}
                Event::InlineHtml(_) => markup.keep_text(&mut builder, range, records),
                Event::Text(_) | Event::Code(_) | Event::InlineMath(_) if markup.is_hiding() => {}
                Event::Text(_) if is_failed_emphasis(&source, &range) => {}
                Event::Text(text) if *text == source[range.clone()] => {
                    markup.keep_plain(&mut builder, range);
                }
                Event::Text(text) => builder.replace(range, text.as_bytes()),
                Event::Code(code) => match source[range.clone()].find(&*code) {
                    Some(at) => builder.keep(range.start + at..range.start + at + code.len()),
                    None => builder.replace(range, code.as_bytes()),
                },
                Event::InlineMath(_) => match text_of_math(&source, range) {
                    Some(text) => builder.keep(text),
                    None => records.leave_out(Omission::Formula),
                },
                Event::DisplayMath(_) => records.leave_out(Omission::Formula),
                Event::SoftBreak
                | Event::HardBreak
                | Event::Start(Tag::Image { .. })
                | Event::End(TagEnd::Image) => builder.join_line(),
                Event::Start(
                    Tag::Emphasis | Tag::Strong | Tag::Strikethrough | Tag::Link { .. },
                )
                | Event::End(
                    TagEnd::Emphasis | TagEnd::Strong | TagEnd::Strikethrough | TagEnd::Link,
                )
                | Event::FootnoteReference(_)
                | Event::TaskListMarker(_) => {}
                _ => {
                    records.push(builder.end_paragraph());
                    markup.end_block();
                }
            }
        }
        Ok(())
    }
}
