//! Positions in a text.

use std::ops::Range;

use bytemuck::{Pod, Zeroable};

/// A stretch of a text, in bytes.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default, PartialEq, Pod, Zeroable)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    pub fn new(start: usize, end: usize) -> Self {
        Self { start: start as u32, end: end as u32 }
    }

    /// Where a slice of a text stands in it.
    pub fn within(text: &str, part: &str) -> Self {
        let start = part.as_ptr().addr() - text.as_ptr().addr();
        Self::new(start, start + part.len())
    }

    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    pub fn len(self) -> usize {
        (self.end - self.start) as usize
    }

    pub fn is_empty(self) -> bool {
        self.start == self.end
    }

    /// The empty span at its end.
    pub fn at_end(self) -> Self {
        Self { start: self.end, ..self }
    }

    /// From its start to the end of a later span.
    pub fn through(self, last: Self) -> Self {
        Self { end: last.end, ..self }
    }

    pub fn of(self, text: &str) -> &str {
        &text[self.range()]
    }
}
