//! A word with the dependents that it has been given so far.

/// Stands for no word: it indexes past any sentence, where words are blank.
pub const NO_WORD: usize = u32::MAX as usize;

#[derive(Clone, Copy)]
pub struct Child {
    word: u32,
    /// The label's number plus one; 0 for no child.
    pub label: u32,
}

impl Child {
    pub fn word(self) -> usize {
        self.word as usize
    }
}

/// The dependents on one side of a word.
#[derive(Clone, Copy)]
pub struct Side {
    pub outermost: Child,
    pub second: Child,
    pub count: u32,
    /// The set of their labels, hashed to bits.
    pub labels: u32,
}

impl Default for Side {
    fn default() -> Self {
        let none = Child { word: NO_WORD as u32, label: 0 };
        Self { outermost: none, second: none, count: 0, labels: 0 }
    }
}

impl Side {
    /// Dependents are added from the inside out.
    pub fn add(&mut self, word: usize, label: u32) {
        self.second =
            std::mem::replace(&mut self.outermost, Child { word: word as u32, label: label + 1 });
        self.count += 1;
        let spread = (label + 1).wrapping_mul(0x9e37_79b1);
        self.labels |= 1 << ((spread >> 27) % 31) | 1 << ((spread >> 16) % 31);
    }
}

#[derive(Clone, Copy)]
pub struct Subtree {
    pub word: usize,
    /// Of its own link, plus one; 0 while it has no head.
    pub label: u32,
    pub left: Side,
    pub right: Side,
}

impl Subtree {
    pub fn leaf(word: usize) -> Self {
        Self { word, label: 0, left: Side::default(), right: Side::default() }
    }

    pub fn has_head(&self) -> bool {
        self.label != 0
    }
}
