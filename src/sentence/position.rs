//! Places in the user's text, of which marks may have been left out.

use memchr::{memchr_iter, memrchr};
use serde::{Deserialize, Serialize};
use wide::u8x16;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Position {
    /// Counted from 1.
    pub line: u64,
    /// How many characters of that line stand before it.
    pub offset: u64,
}

pub fn count_characters(bytes: &[u8]) -> u64 {
    bytes.iter().filter(|&&byte| byte & 0xc0 != 0x80).count() as u64
}

impl Position {
    pub const START: Self = Self { line: 1, offset: 0 };

    pub fn after(self, bytes: &[u8]) -> Self {
        match memrchr(b'\n', bytes) {
            Some(last) => Self {
                line: self.line.saturating_add(memchr_iter(b'\n', bytes).count() as u64),
                offset: count_characters(&bytes[last + 1..]),
            },
            None => Counting::FromStart.after(self, bytes),
        }
    }
}

/// Where offsets count from. Streams store the position: add at the end.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub enum Counting {
    /// The start of each line of the file.
    #[default]
    ByLine,
    /// The start of a record's text. The line is that on which the record starts.
    FromStart,
}

impl Counting {
    pub fn after(self, position: Position, bytes: &[u8]) -> Position {
        match self {
            Self::ByLine => position.after(bytes),
            Self::FromStart => Position {
                offset: position.offset.saturating_add(count_characters(bytes)),
                ..position
            },
        }
    }
}

/// Where the user's text had characters, such as ruby, that have been left out.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Jump {
    /// The byte that they stood before.
    pub at: u32,
    pub skipped: u64,
    /// Where that byte is in the user's text.
    pub to: Position,
    /// They belong to the character before, as `amp;` does to `&`.
    pub trails: bool,
}

/// The jumps of a text that lie after the first of some of its bytes, and not past their end.
fn jumps_within(jumps: &[Jump], bytes: std::ops::Range<usize>) -> &[Jump] {
    let jumps = &jumps[jumps.partition_point(|jump| jump.at as usize <= bytes.start)..];
    &jumps[..jumps.partition_point(|jump| jump.at as usize <= bytes.end)]
}

/// Those jumps, once the bytes have been moved to `start`.
pub fn moved_jumps(
    jumps: &[Jump],
    bytes: std::ops::Range<usize>,
    start: usize,
) -> impl Iterator<Item = Jump> {
    let moved =
        move |jump: &Jump| Jump { at: (jump.at as usize - bytes.start + start) as u32, ..*jump };
    jumps_within(jumps, bytes.clone()).iter().map(moved)
}

/// Goes forward through a text, and tells where it is in the user's.
pub struct Walker<'a> {
    text: &'a [u8],
    jumps: &'a [Jump],
    counting: Counting,
    byte: usize,
    position: Position,
}

impl<'a> Walker<'a> {
    /// Starts at a byte whose position is known.
    pub fn new(
        text: &'a [u8],
        jumps: &'a [Jump],
        counting: Counting,
        byte: usize,
        position: Position,
    ) -> Self {
        Self { text, jumps: jumps_within(jumps, byte..text.len()), counting, byte, position }
    }

    #[inline(always)]
    fn pass(&mut self, byte: usize) -> u64 {
        let passed = self.text.get(self.byte..byte).unwrap_or_default();
        if passed.is_empty() {
            return 0;
        }
        let (characters, has_newline) = match self.text[self.byte..].first_chunk() {
            // Reading past a token spares the branches on its length.
            Some(&block) if passed.len() <= 16 => {
                let (block, own) = (u8x16::from(block), (1 << passed.len()) - 1);
                let of = |block: u8x16, byte| block.cmp_eq(u8x16::splat(byte)).move_mask() & own;
                let starts = own & !of(block & u8x16::splat(0xc0), 0x80);
                (starts.count_ones().into(), of(block, b'\n') != 0)
            }
            _ => (count_characters(passed), passed.contains(&b'\n')),
        };
        self.byte = byte;
        if has_newline && self.counting == Counting::ByLine {
            self.position = self.position.after(passed);
        } else {
            self.position.offset = self.position.offset.saturating_add(characters);
        }
        characters
    }

    /// Gives how many of the user's characters it has passed.
    #[inline(always)]
    fn go(&mut self, byte: usize, takes_jump_at_byte: impl Fn(&Jump) -> bool) -> u64 {
        let mut passed = 0_u64;
        while let [jump, later @ ..] = self.jumps
            && ((jump.at as usize) < byte || (jump.at as usize == byte && takes_jump_at_byte(jump)))
        {
            passed =
                passed.saturating_add(self.pass(jump.at as usize)).saturating_add(jump.skipped);
            (self.position, self.jumps) = (jump.to, later);
        }
        passed.saturating_add(self.pass(byte))
    }

    #[inline]
    pub fn position_of(&mut self, byte: usize) -> Position {
        self.go(byte, |_| true);
        self.position
    }

    /// The line of some bytes, and their characters. Their end is counted on from their start.
    #[inline]
    pub fn place_of(&mut self, bytes: std::ops::Range<usize>) -> (u64, std::ops::Range<u64>) {
        let Position { line, offset } = self.position_of(bytes.start);
        (line, offset..offset.saturating_add(self.go(bytes.end, |jump| jump.trails)))
    }
}
