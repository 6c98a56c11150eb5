//! A word's link as the parsers hold it, with a number for its label.

#[derive(Clone, Copy, Debug, PartialEq)]
enum Target {
    Open,
    /// Open, but with the head that the first pass was not sure of.
    Guess(u32),
    Word(u32),
    Root,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct WordLink {
    target: Target,
    /// A place in its batch's or its model's list of labels.
    label: u32,
    pub score: f32,
}

/// How the packed form tells the targets apart.
const NO_HEAD: u32 = u32::MAX;
const GUESS: u32 = 1 << 31;
const ROOT: u32 = 1 << 30;

impl WordLink {
    pub const OPEN: Self = Self { target: Target::Open, label: 0, score: 0.0 };

    pub fn to_word(head: usize, label: u32, score: f32) -> Self {
        Self { target: Target::Word(head.min(NO_HEAD as usize - 1) as u32), label, score }
    }

    pub fn root(label: u32, score: f32) -> Self {
        Self { target: Target::Root, label, score }
    }

    /// The link left open, but remembering its head for the second pass.
    pub fn as_guess(self) -> Self {
        match self.target {
            Target::Word(head) => Self { target: Target::Guess(head), ..self },
            _ => self,
        }
    }

    pub fn as_decided(self) -> Self {
        match self.target {
            Target::Guess(head) => Self { target: Target::Word(head), ..self },
            _ => self,
        }
    }

    pub fn with_label(self, label: u32) -> Self {
        Self { label, ..self }
    }

    pub fn head(self) -> Option<usize> {
        if let Target::Word(head) = self.target { Some(head as usize) } else { None }
    }

    pub fn head_or_guess(self) -> Option<usize> {
        match self.target {
            Target::Word(head) | Target::Guess(head) => Some(head as usize),
            Target::Open | Target::Root => None,
        }
    }

    pub fn is_root(self) -> bool {
        self.target == Target::Root
    }

    /// Whether the word has yet to be attached.
    pub fn is_open(self) -> bool {
        matches!(self.target, Target::Open | Target::Guess(_))
    }

    pub fn label(self) -> u32 {
        self.label
    }

    /// The link as streams store it, and as checkpoints sum it.
    pub fn pack(self) -> [u32; 3] {
        let (head, flag) = match self.target {
            Target::Open => (NO_HEAD, 0),
            Target::Guess(head) => (head, GUESS),
            Target::Word(head) => (head, 0),
            Target::Root => (NO_HEAD, ROOT),
        };
        [head, self.label | flag, self.score.to_bits()]
    }

    pub fn unpack([head, flagged, score]: [u32; 3]) -> Self {
        let target = match head {
            NO_HEAD if flagged & ROOT != 0 => Target::Root,
            NO_HEAD => Target::Open,
            _ if flagged & GUESS != 0 => Target::Guess(head),
            _ => Target::Word(head),
        };
        Self { target, label: flagged & (ROOT - 1), score: f32::from_bits(score) }
    }
}
