//! Markdown: its prose, without code blocks, comments, link targets and marks.

use std::ops::Range;

use pulldown_cmark::{Event, Options, Parser, Tag, TagEnd};

use super::kind::Kind;
use super::prose::ProseBuilder;
use super::records::Records;
use super::tags::Tags;
use crate::sentence::Counting;
use crate::tokenize::lines::readable;

/// A link may be defined anywhere in the file, so it is read whole.
const MOST_BYTES: usize = 16 << 20;

const OPTIONS: Options = Options::ENABLE_TABLES
    .union(Options::ENABLE_FOOTNOTES)
    .union(Options::ENABLE_STRIKETHROUGH)
    .union(Options::ENABLE_TASKLISTS)
    .union(Options::ENABLE_HEADING_ATTRIBUTES)
    .union(Options::ENABLE_YAML_STYLE_METADATA_BLOCKS)
    .union(Options::ENABLE_PLUSES_DELIMITED_METADATA_BLOCKS)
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

#[derive(Default)]
pub struct Markdown(Vec<u8>);

impl Kind for Markdown {
    fn read_line(&mut self, line: &[u8], _: u64, _: &mut Records) -> Result<(), String> {
        self.0.extend_from_slice(line);
        if self.0.len() > MOST_BYTES {
            return Err(format!(
                "this Markdown is larger than {} MB; give each page as a file of its own",
                MOST_BYTES >> 20
            ));
        }
        Ok(())
    }

    fn finish(&mut self, records: &mut Records) -> Result<(), String> {
        let source = readable(&self.0);
        let (mut builder, mut tags) =
            (ProseBuilder::new(&self.0, 1, Counting::ByLine), Tags::default());
        records.open_file(&[]);
        let mut end_paragraph =
            |builder: &mut ProseBuilder<'_>| records.push(builder.end_paragraph());
        let mut is_in_block = false;
        for (event, range) in Parser::new_ext(&source, OPTIONS).into_offset_iter() {
            match event {
                Event::Start(Tag::CodeBlock(_) | Tag::MetadataBlock(_) | Tag::HtmlBlock) => {
                    end_paragraph(&mut builder);
                    if event == Event::Start(Tag::HtmlBlock) {
                        tags.keep_text(&mut builder, range, &mut end_paragraph);
                    }
                    is_in_block = true;
                }
                Event::End(TagEnd::CodeBlock | TagEnd::MetadataBlock(_) | TagEnd::HtmlBlock) => {
                    end_paragraph(&mut builder);
                    (is_in_block, tags) = (false, Tags::default());
                }
                _ if is_in_block => {}
                Event::InlineHtml(_) => tags.keep_text(&mut builder, range, &mut end_paragraph),
                Event::Text(_) | Event::Code(_) if tags.is_hiding() => {}
                Event::Text(_) if is_failed_emphasis(&source, &range) => {}
                Event::Text(text) if *text == source[range.clone()] => builder.keep(range),
                Event::Text(text) => builder.replace(range, text.as_bytes()),
                Event::Code(code) => match source[range.clone()].find(&*code) {
                    Some(at) => builder.keep(range.start + at..range.start + at + code.len()),
                    None => builder.replace(range, code.as_bytes()),
                },
                Event::SoftBreak | Event::HardBreak => builder.join_line(),
                Event::Start(
                    Tag::Emphasis | Tag::Strong | Tag::Strikethrough | Tag::Link { .. },
                )
                | Event::End(
                    TagEnd::Emphasis | TagEnd::Strong | TagEnd::Strikethrough | TagEnd::Link,
                )
                | Event::FootnoteReference(_)
                | Event::TaskListMarker(_) => {}
                _ => {
                    end_paragraph(&mut builder);
                    tags = Tags::default();
                }
            }
        }
        Ok(())
    }
}
