//! Text without its marks, which still knows where it stood among them.

use std::ops::Range;

use unicode_width::UnicodeWidthChar;

use crate::sentence::{Counting, Jump, Position, count_characters};
use crate::tokenize::lines::is_blank_bytes;

pub struct Prose {
    pub text: Vec<u8>,
    pub start: Position,
    pub jumps: Vec<Jump>,
}

impl Prose {
    pub fn whole(text: Vec<u8>, start: Position) -> Self {
        Self { text, start, jumps: Vec::new() }
    }

    pub fn is_blank(&self) -> bool {
        is_blank_bytes(&self.text)
    }
}

/// Cells and strings hold stray control characters, which become white space so that no offset moves.
/// A NUL is left to be reported, as it is a sign of damage.
pub fn blank_controls(text: &mut [u8]) {
    if text.iter().fold(false, |found, &byte| found | ((byte < b' ') & (byte != b'\n'))) {
        for at in 0..text.len() {
            match text[at] {
                b'\r' if text.get(at + 1) != Some(&b'\n') => text[at] = b'\n',
                1..=8 | 14..=31 => text[at] = b' ',
                _ => {}
            }
        }
    }
}

/// Makes paragraphs from the pieces of a source, which must be given in order.
pub struct ProseBuilder<'a> {
    pub source: &'a [u8],
    counting: Counting,
    /// Where the last piece ended.
    end: usize,
    position: Position,
    /// A line has ended since then.
    joins_line: bool,
    prose: Prose,
}

/// Japanese and Chinese put no space between lines that are joined.
fn is_unspaced(c: Option<char>) -> bool {
    c.is_none_or(|c| {
        c.is_whitespace()
            || (c.width() == Some(2) && !('가'..='힣').contains(&c))
            || ('｡'..='ﾟ').contains(&c)
    })
}

impl<'a> ProseBuilder<'a> {
    pub fn new(source: &'a [u8], line: u64, counting: Counting) -> Self {
        Self::starting_at(source, Position { line, offset: 0 }, counting)
    }

    pub fn starting_at(source: &'a [u8], position: Position, counting: Counting) -> Self {
        Self {
            source,
            counting,
            end: 0,
            position,
            joins_line: false,
            prose: Prose::whole(Vec::new(), position),
        }
    }

    /// Whether the paragraph has no text yet.
    pub fn is_empty(&self) -> bool {
        self.prose.text.is_empty()
    }

    pub fn text(&self) -> &[u8] {
        &self.prose.text
    }

    pub fn keep(&mut self, range: Range<usize>) {
        self.replace(range.clone(), &self.source[range]);
    }

    /// Puts `text` in place of some bytes, such as `&` for `&amp;`.
    pub fn replace(&mut self, range: Range<usize>, text: &[u8]) {
        let range = range.start.max(self.end)..range.end.max(self.end);
        if text.is_empty() {
            return;
        }
        if std::mem::take(&mut self.joins_line)
            && self.end < range.start
            && self.needs_space_before(text)
        {
            let first = self.source[self.end + 1..range.start]
                .iter()
                .take_while(|&&byte| byte & 0xc0 == 0x80);
            self.replace(self.end..self.end + 1 + first.count(), b" ");
        }
        let (gap, own) = (&self.source[self.end..range.start], &self.source[range.clone()]);
        self.position = self.counting.after(self.position, gap);
        if self.prose.text.is_empty() {
            self.prose.start = self.position;
        } else if !gap.is_empty() {
            self.jump(count_characters(gap), false);
        }
        self.prose.text.extend_from_slice(text);
        (self.end, self.position) = (range.end, self.counting.after(self.position, own));
        if own != text {
            self.jump(count_characters(own).saturating_sub(count_characters(text)), true);
        }
    }

    fn jump(&mut self, skipped: u64, trails: bool) {
        self.prose.jumps.push(Jump {
            at: self.prose.text.len() as u32,
            skipped,
            to: self.position,
            trails,
        });
    }

    fn needs_space_before(&self, text: &[u8]) -> bool {
        let before = &self.prose.text[self.prose.text.len().saturating_sub(4)..];
        let last = before.utf8_chunks().flat_map(|chunk| chunk.valid().chars()).last();
        let next = text[..text.len().min(4)]
            .utf8_chunks()
            .next()
            .and_then(|chunk| chunk.valid().chars().next());
        !is_unspaced(last) && !is_unspaced(next)
    }

    /// The next piece is from another line of the same paragraph.
    pub fn join_line(&mut self) {
        self.joins_line = true;
    }

    pub fn end_paragraph(&mut self) -> Prose {
        self.joins_line = false;
        std::mem::replace(&mut self.prose, Prose::whole(Vec::new(), self.position))
    }
}
