//! Which words a model has met, as one bit for each hash: enough to tell its language from another.

use std::borrow::Cow;

const BYTES: usize = 1 << 15;

#[derive(Clone)]
pub struct Vocabulary(Cow<'static, [u8]>);

impl Default for Vocabulary {
    fn default() -> Self {
        Self(vec![0; BYTES].into())
    }
}

fn place(word: u32) -> (usize, u8) {
    ((word >> 3) as usize % BYTES, 1 << (word & 7))
}

impl Vocabulary {
    pub fn new(bits: Cow<'static, [u8]>) -> Option<Self> {
        (bits.len() == BYTES).then_some(Self(bits))
    }

    pub fn bits(&self) -> &[u8] {
        &self.0
    }

    pub fn insert(&mut self, word: u32) {
        let (byte, bit) = place(word);
        self.0.to_mut()[byte] |= bit;
    }

    pub fn add(&mut self, other: &Self) {
        self.0.to_mut().iter_mut().zip(other.0.iter()).for_each(|(own, other)| *own |= other);
    }

    pub fn contains(&self, word: u32) -> bool {
        let (byte, bit) = place(word);
        self.0[byte] & bit != 0
    }
}
