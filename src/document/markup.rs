//! The text among the tags of HTML, in a page or within another kind of document. No tree is built, so
//! depth costs nothing.

use std::ops::Range;

use html5gum::{DefaultEmitter, StartTag, State, StringReader, Token, Tokenizer};

use super::omissions::Omission;
use super::prose::{Prose, ProseBuilder};
use super::records::Records;
use super::references::keep_unescaped;
use super::selection::FieldMarkup;
use crate::sentence::{Counting, Position};

/// Each of these stands between paragraphs.
const BLOCKS: &str = "address article aside blockquote body br button caption center dd details \
    dialog div dl dt fieldset figcaption figure footer form h1 h2 h3 h4 h5 h6 head header hgroup hr \
    html iframe legend li main menu nav noscript ol optgroup option p pre section select summary \
    table tbody td textarea tfoot th thead title tr ul";
const INLINE: &str = "a abbr audio b bdi bdo big cite code data del dfn em font i img input ins \
    kbd label link mark math meta nobr picture q rb rp rt ruby s samp script small source span \
    strike strong style sub sup svg template time tt u var video wbr";

fn is_among(names: &str, name: &[u8]) -> bool {
    names.as_bytes().split(|&byte| byte == b' ').any(|known| known == name)
}

fn is_known(name: &[u8]) -> bool {
    is_among(BLOCKS, name) || is_among(INLINE, name)
}

pub fn tokenizer(bytes: &[u8]) -> Tokenizer<StringReader<'_>, DefaultEmitter<usize>> {
    Tokenizer::new_with_emitter(bytes, DefaultEmitter::new_with_span())
}

/// Where the markup stands.
#[derive(Clone, Copy, PartialEq)]
pub enum Host {
    Page,
    Markdown,
    Cue,
    /// A string or a cell, where whatever is not surely markup is text.
    Field {
        joins_lines: bool,
    },
}

/// Follows tags from one piece of a source to the next.
pub struct Markup {
    host: Host,
    /// The element whose content is being left out, and how many of its name are open.
    hidden: Option<(Vec<u8>, usize)>,
    /// Elements that are known to have no end tag further on.
    unended: Vec<Vec<u8>>,
    is_raised: bool,
    is_preformatted: bool,
}

fn raised(byte: &u8) -> Option<char> {
    "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻".chars().nth(b"0123456789+-".iter().position(|own| own == byte)?)
}

fn starts_with(bytes: &[u8], prefix: &[u8]) -> bool {
    bytes.get(..prefix.len()).is_some_and(|start| start.eq_ignore_ascii_case(prefix))
}

impl Markup {
    pub fn new(host: Host) -> Self {
        Self { host, hidden: None, unended: Vec::new(), is_raised: false, is_preformatted: false }
    }

    pub fn is_hiding(&self) -> bool {
        self.hidden.is_some()
    }

    /// No element is left open past a block of Markdown.
    pub fn end_block(&mut self) {
        *self = Self { unended: std::mem::take(&mut self.unended), ..Self::new(self.host) };
    }

    /// Keeps text that has no references. An exponent stays raised, or 10³ would be 103.
    pub fn keep_plain(&self, builder: &mut ProseBuilder<'_>, range: Range<usize>) {
        match self.exponent(&builder.source[range.clone()]) {
            Some(text) => builder.replace(range, text.as_bytes()),
            None => builder.keep(range),
        }
    }

    fn exponent(&self, text: &[u8]) -> Option<String> {
        self.is_raised.then(|| text.iter().map(raised).collect())?
    }

    fn keep_lines(&self, builder: &mut ProseBuilder<'_>, range: Range<usize>) {
        let source = &builder.source[..range.end];
        if self.is_hiding() {
            return;
        } else if self.exponent(&source[range.clone()]).is_some() {
            return self.keep_plain(builder, range);
        }
        let keeps_lines = self.is_preformatted || self.host == Host::Field { joins_lines: false };
        let mut at = range.start;
        while at < range.end {
            let line = memchr::memchr2(b'\n', b'\r', &source[at..]).filter(|_| !keeps_lines);
            let end = line.map_or(range.end, |length| at + length);
            keep_unescaped(builder, at..end, self.host == Host::Page);
            if line.is_some() {
                builder.join_line();
            }
            at = range.end - source[end..].trim_ascii_start().len();
        }
    }

    /// What an element holds, if that is not prose. `rest` follows its start tag.
    fn content_of(&mut self, tag: &StartTag<usize>, rest: &[u8]) -> Option<Omission> {
        let is_footnote = || {
            let class = tag.attributes.get(&b"class"[..]).map_or(&[][..], |class| &class.value);
            [&b"ref"[..], b"note"].iter().any(|part| memchr::memmem::find(class, part).is_some())
        };
        let content = match &tag.name[..] {
            _ if tag.self_closing => return None,
            b"rt" | b"rp" => return Some(Omission::Ruby),
            // A page that is cut off within one has no more prose.
            b"script" | b"style" if self.host == Host::Page => return Some(Omission::Script),
            b"script" | b"style" | b"template" => Omission::Script,
            b"svg" => Omission::Picture,
            b"math" => Omission::Formula,
            b"sup" if is_footnote() => Omission::Note,
            b"pre"
                if self.host == Host::Markdown
                    || starts_with(rest.trim_ascii_start(), b"<code") =>
            {
                Omission::Code
            }
            _ => return None,
        };
        let ends_it = |at: usize| starts_with(&rest[at + 2..], &tag.name);
        if self.unended.contains(&tag.name.0) {
            return None;
        } else if !memchr::memmem::find_iter(rest, b"</").any(ends_it) {
            self.unended.push(tag.name.0.clone());
            return None;
        }
        Some(content)
    }

    /// Whether a tag is itself within what is left out.
    fn hides(&mut self, name: &[u8], opens: bool) -> bool {
        let Some((hidden, open)) = &mut self.hidden else { return false };
        // The end tags of ruby may be left out.
        if is_among("rt rp", hidden) && (is_among("ruby rb rt rp", name) || is_among(BLOCKS, name))
        {
            self.hidden = None;
            return false;
        } else if hidden == name {
            *open = if opens { *open + 1 } else { *open - 1 };
            self.hidden.take_if(|hidden| hidden.1 == 0);
        }
        true
    }

    fn end_line(
        &self,
        builder: &mut ProseBuilder<'_>,
        tag: Range<usize>,
        is_br: bool,
        records: &mut Records,
    ) {
        match self.host {
            Host::Field { .. } if builder.is_empty() => {}
            Host::Field { .. } => builder.replace(tag, if is_br { b"\n" } else { b"\n\n" }),
            Host::Cue => builder.join_line(),
            _ if is_br && records.are_wrapped => builder.join_line(),
            _ => records.push(builder.end_paragraph()),
        }
    }

    /// Keeps the text among some bytes, and hands each paragraph that ends to `records`.
    pub fn keep_text(
        &mut self,
        builder: &mut ProseBuilder<'_>,
        range: Range<usize>,
        records: &mut Records,
    ) {
        let (source, mut kept) = (builder.source, range.start);
        let (mut tokens, is_field) =
            (tokenizer(&source[range.clone()]), matches!(self.host, Host::Field { .. }));
        while let Some(Ok(token)) = tokens.next() {
            let (span, name) = match &token {
                Token::StartTag(tag) => (tag.span, Some(&tag.name[..])),
                Token::EndTag(tag) => (tag.span, Some(&tag.name[..])),
                Token::Comment(comment) => (comment.span, None),
                Token::Doctype(doctype) => (doctype.span, None),
                Token::ProcessingInstruction(instruction) => (instruction.span, None),
                Token::String(_) | Token::Error(_) => continue,
            };
            let end = (range.start + span.end).clamp(kept, range.end);
            let start = (range.start + span.start).clamp(kept, end);
            if is_field && !self.is_hiding() && !is_surely_markup(&token, &source[start..end]) {
                continue;
            }
            self.keep_lines(builder, std::mem::replace(&mut kept, end)..start);
            let Some(name) = name else {
                records.leave_out(if matches!(token, Token::Comment(_)) {
                    Omission::Comment
                } else {
                    Omission::Tag
                });
                continue;
            };
            let opens = matches!(token, Token::StartTag(_));
            if self.hides(name, opens) {
                continue;
            }
            let content = match &token {
                Token::StartTag(tag) => self.content_of(tag, &source[end..]),
                _ => None,
            };
            records.leave_out(content.unwrap_or(if name == b"img" {
                Omission::Picture
            } else {
                Omission::Tag
            }));
            match name {
                b"script" | b"style" if content.is_some() => tokens.set_state(State::RawText),
                _ if content.is_some() => {}
                b"sup" => self.is_raised = opens,
                b"pre" => self.is_preformatted = opens,
                _ => {}
            }
            self.hidden = content.map(|_| (name.into(), 1));
            if is_among(BLOCKS, name) {
                self.is_raised = false;
                self.end_line(builder, start..end, name == b"br", records);
            }
        }
        self.keep_lines(builder, kept..range.end);
    }
}

/// Prose has `<` too, as in `List<String>` and `a <b and c> d`.
fn is_surely_markup(token: &Token<usize>, written: &[u8]) -> bool {
    match token {
        Token::StartTag(tag) => {
            let has_values = written.contains(&b'=');
            (is_known(&tag.name) || memchr::memmem::find(written, b"=\"").is_some())
                && (tag.attributes.is_empty() || has_values)
        }
        Token::EndTag(tag) => is_known(&tag.name),
        Token::Comment(_) => written.starts_with(b"<!--") && written.ends_with(b"-->"),
        _ => written.ends_with(b">"),
    }
}

/// How a field is to be read, if it has an end tag or an empty element of HTML's.
fn host_of(text: &[u8]) -> Option<Host> {
    memchr::memchr(b'<', text)?;
    let mut host = None;
    for token in tokenizer(text).flatten() {
        let shows_html = match &token {
            Token::EndTag(tag) if is_among("p div li body", &tag.name) => {
                return Some(Host::Field { joins_lines: true });
            }
            Token::EndTag(tag) => is_known(&tag.name),
            Token::StartTag(tag) => {
                is_among("br hr p", &tag.name) || *tag.name == b"img" && !tag.attributes.is_empty()
            }
            _ => false,
        };
        host = host.or(shows_html.then_some(Host::Field { joins_lines: false }));
    }
    host
}

pub fn text_of_field(text: Vec<u8>, line: u64, records: &mut Records) -> Prose {
    let markup = records.selection.markup;
    if markup == Some(FieldMarkup::None) || memchr::memchr2(b'<', b'&', &text).is_none() {
        return Prose::whole(text, Position { line, offset: 0 });
    }
    let mut builder = ProseBuilder::new(&text, line, Counting::FromStart);
    match host_of(&text).or(markup.map(|_| Host::Field { joins_lines: false })) {
        Some(host) => Markup::new(host).keep_text(&mut builder, 0..text.len(), records),
        None => keep_unescaped(&mut builder, 0..text.len(), false),
    }
    builder.end_paragraph()
}
