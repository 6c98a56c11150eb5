//! A place in the user's text.

use memchr::{memchr_iter, memrchr};

#[derive(Clone, Copy, Debug, PartialEq)]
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
                line: self.line + memchr_iter(b'\n', bytes).count() as u64,
                offset: count_characters(&bytes[last + 1..]),
            },
            None => Self { offset: self.offset + count_characters(bytes), ..self },
        }
    }
}
