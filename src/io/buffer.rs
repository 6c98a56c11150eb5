//! A read buffer that lends out slices, and never waits for more than it was asked for.

use std::io::{self, Read};

use super::Reader;

/// How much one read asks for, and so the usual size of a batch.
const READ_BYTES: usize = 128 << 10;

/// Pending bytes start on a page boundary, as the kernel's do. A few bytes past one, which is
/// where large allocations start, AMD's block copy runs several times slower.
const PAGE: usize = 4096;

pub struct Buffer<'a> {
    reader: Reader<'a>,
    bytes: Vec<u8>,
    start: usize,
    end: usize,
    is_exhausted: bool,
}

impl<'a> Buffer<'a> {
    pub fn new(reader: Reader<'a>) -> Self {
        Self { reader, bytes: Vec::new(), start: 0, end: 0, is_exhausted: false }
    }

    /// What has been read and not yet taken.
    pub fn pending(&self) -> &[u8] {
        &self.bytes[self.start..self.end]
    }

    pub fn take(&mut self, count: usize) -> &[u8] {
        self.take_and_see(count, 0)
    }

    /// Takes `count` bytes, and lends `lookahead` more that stay pending.
    pub fn take_and_see(&mut self, count: usize, lookahead: usize) -> &[u8] {
        self.start += count;
        &self.bytes[self.start - count..self.start + lookahead]
    }

    pub fn append(&mut self, more: &[u8]) {
        self.bytes.truncate(self.end);
        self.bytes.extend_from_slice(more);
        self.end = self.bytes.len();
    }

    /// Adds what one read gives. `false` at the end of the input.
    pub fn read_more(&mut self) -> io::Result<bool> {
        self.read_at_most(READ_BYTES)
    }

    /// Reads until `count` bytes are pending. `false` if the input ends first.
    pub fn read_until(&mut self, count: usize) -> io::Result<bool> {
        // Reading little past the goal leaves little to move to the front afterwards.
        const SLACK: usize = 64;
        while let Some(missing @ 1..) = count.checked_sub(self.pending().len()) {
            if !self.read_at_most((missing + SLACK).min(16 * READ_BYTES))? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    pub fn read_at_most(&mut self, count: usize) -> io::Result<bool> {
        let pending = self.end - self.start;
        if self.bytes.len() < PAGE + pending + count {
            self.bytes.resize(PAGE + pending + count, 0);
        }
        let front = self.bytes.as_ptr().align_offset(PAGE).min(PAGE);
        if self.start != front {
            self.bytes.copy_within(self.start..self.end, front);
            (self.start, self.end) = (front, front + pending);
        }
        while !self.is_exhausted {
            match self.reader.read(&mut self.bytes[self.end..][..count]) {
                Ok(0) => self.is_exhausted = true,
                Ok(read) => {
                    self.end += read;
                    return Ok(true);
                }
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
        Ok(false)
    }
}
