//! The atoms from which running text is divided: into words at the gaps between its letters, and
//! into sentences at the gaps between its tokens.

use bytemuck::{Pod, Zeroable};

use super::hash::{affixes, combine, hash};
use crate::characters::straight;

/// A character that is no white space, with any marks that combine with it.
#[derive(Clone, Copy, Default)]
pub struct Letter {
    /// In lower case, with 0 for any digit.
    pub folded: u32,
    /// Its case or its script, or for a mark, itself.
    pub kind: u32,
    pub follows_space: bool,
    pub start: u32,
    pub end: u32,
}

fn kind(c: char) -> u32 {
    match c {
        _ if c.is_lowercase() => 1,
        _ if c.is_uppercase() => 2,
        _ if c.is_numeric() => 3,
        'ぁ'..='ゟ' => 4,
        '゠'..='ヿ' => 5,
        '一'..='鿿' => 6,
        _ if c.is_alphabetic() => 7,
        _ => c.into(),
    }
}

fn fold(c: char) -> char {
    if c.is_ascii_digit() { '0' } else { c.to_lowercase().next().unwrap_or(c) }
}

impl Letter {
    pub fn new(c: char, start: usize, follows_space: bool) -> Self {
        let (start, end) = (start as u32, (start + c.len_utf8()) as u32);
        Self { folded: fold(c).into(), kind: kind(c), follows_space, start, end }
    }

    fn spaced(&self, value: u32) -> u32 {
        value << 1 | u32::from(self.follows_space)
    }
}

pub fn letters_hash(letters: &[Letter]) -> u32 {
    letters.iter().fold(0, |word, letter| combine(word, letter.folded))
}

atom_struct! {
    pub struct GapAtoms {
        left3,
        left2,
        left1,
        right1,
        right2,
        right3,
        /// Of one letter on each side, which alone settles most gaps, and of two.
        kinds,
        wider_kinds,
        /// The letters since the last word ended.
        word,
        length,
        word_is_known,
        previous_word,
        /// The letters ahead that are of one kind.
        next_run,
        /// The length of the longest known word that ends here, starts here or passes over.
        known_before,
        known_after,
        known_across,
        /// Which of the nearest letters are the same.
        repeats,
    }
}

/// The word that is being read, up to a gap.
#[derive(Clone, Copy, Default)]
pub struct WordSoFar {
    hash: u32,
    length: u32,
    previous: u32,
}

impl WordSoFar {
    pub fn add(&mut self, letter: &Letter) {
        (self.hash, self.length) = (combine(self.hash, letter.folded), self.length + 1);
    }

    pub fn end(&mut self) {
        *self = Self { previous: self.hash, ..Self::default() };
    }
}

impl GapAtoms {
    /// How long a word is looked for among the known ones.
    const REACH: usize = 4;

    /// A gap is named by the letter after it.
    #[inline]
    pub fn key(letters: &[Letter], gap: usize) -> u32 {
        combine(letters[gap - 1].kind, letters[gap].spaced(letters[gap].kind))
    }

    pub fn new(
        letters: &[Letter],
        gap: usize,
        word: WordSoFar,
        is_known: impl Fn(u32) -> bool,
    ) -> Self {
        let near: [Letter; 6] = std::array::from_fn(|at| {
            letters.get((gap + at).wrapping_sub(3)).copied().unwrap_or_default()
        });
        let [left3, left2, left1, right1, right2, right3] =
            near.map(|letter| letter.spaced(letter.folded));
        let (mut known_before, mut known_after, mut known_across) = (0, 0, 0);
        for start in gap.saturating_sub(Self::REACH)..=gap {
            let mut letters_so_far = 0;
            for (end, letter) in (start + 1..).zip(letters[start..].iter().take(Self::REACH)) {
                letters_so_far = combine(letters_so_far, letter.folded);
                if end >= gap && is_known(letters_so_far) {
                    let longest = if start == gap {
                        &mut known_after
                    } else if end == gap {
                        &mut known_before
                    } else {
                        &mut known_across
                    };
                    *longest = (*longest).max((end - start) as u32);
                }
            }
        }
        let is_in_run = |next: &&Letter| next.kind <= 2 && near[3].kind <= 2 && !next.follows_space;
        let run = 1 + letters[gap + 1..].iter().take(12).take_while(is_in_run).count();
        let kinds = Self::key(letters, gap);
        let is_same = |a: usize, b: usize| u32::from(near[a].folded == near[b].folded);
        Self {
            left3,
            left2,
            left1,
            right1,
            right2,
            right3,
            kinds,
            wider_kinds: combine(
                combine(kinds, near[2].spaced(near[1].kind)),
                near[4].spaced(near[4].kind),
            ),
            word: word.hash,
            length: word.length.min(6),
            word_is_known: is_known(word.hash).into(),
            previous_word: word.previous,
            next_run: letters_hash(&letters[gap..gap + run]),
            known_before,
            known_after,
            known_across,
            repeats: is_same(2, 3)
                | is_same(1, 3) << 1
                | is_same(2, 4) << 2
                | is_same(1, 2) << 3
                | is_same(3, 4) << 4,
        }
    }
}

#[derive(Clone, Copy, Default)]
pub struct TokenAtoms {
    form: u32,
    /// The kinds of its first, second and last characters, and whether a space stands before it.
    shape: u32,
    suffix: u32,
    first: char,
    is_abbreviation: bool,
}

impl TokenAtoms {
    /// Whether the next token surely goes on with its sentence, as `wrote` does after `al.`.
    pub fn runs_into(&self, next: &Self) -> bool {
        self.is_abbreviation && next.first.is_lowercase()
    }

    pub fn may_be_stop(&self) -> bool {
        matches!(self.first, '.' | '!' | '?' | '…')
    }

    /// `folded` is any buffer.
    pub fn new(token: &str, follows_space: bool, folded: &mut String) -> Self {
        folded.clear();
        folded.extend(token.chars().map(|c| {
            if c.is_ascii_alphabetic() { c.to_ascii_lowercase() } else { fold(straight(c)) }
        }));
        let mut chars = token.chars().map(straight);
        let first = chars.next().unwrap_or_default();
        let [last, second] = [chars.next_back(), chars.next()].map(|c| c.map_or(0, kind));
        let suffix = folded.chars().rev().take(3).fold(0, |suffix, c| combine(suffix, c.into()));
        let shape =
            combine(combine(kind(first), last), second.min(8) << 1 | u32::from(follows_space));
        let is_abbreviation = first.is_alphabetic() && token.ends_with('.');
        Self { form: hash(folded), shape, suffix, first, is_abbreviation }
    }
}

atom_struct! {
    pub struct EndAtoms {
        left3,
        left2,
        left1,
        right1,
        right2,
        right3,
        left3_shape,
        left2_shape,
        left1_shape,
        right1_shape,
        right2_shape,
        right3_shape,
        left2_suffix,
        left1_suffix,
        right1_suffix,
        /// Of the sentence so far: its tokens, the first of them, its open brackets and quotes,
        /// and how many of its words start in each case.
        length,
        first,
        first_shape,
        opened,
        casing,
    }
}

/// The sentence that is being read, up to a gap. Nothing before its start is seen, so that text is
/// divided alike wherever a block of it begins.
#[derive(Clone, Copy, Default)]
pub struct SentenceSoFar {
    pub length: u32,
    first: TokenAtoms,
    last: [TokenAtoms; 3],
    brackets: u32,
    is_quoting: bool,
    small: u32,
    capitalised: u32,
}

impl SentenceSoFar {
    pub fn add(&mut self, mut token: TokenAtoms) {
        if self.length == 0 {
            token.shape = kind(token.first);
            self.first = token;
        }
        self.length += 1;
        self.last = [self.last[1], self.last[2], token];
        match token.first {
            '(' | '[' | '（' | '「' | '《' | '«' => self.brackets += 1,
            ')' | ']' | '）' | '」' | '》' | '»' => {
                self.brackets = self.brackets.saturating_sub(1)
            }
            '"' => self.is_quoting ^= true,
            c => {
                (self.small, self.capitalised) = (
                    self.small + u32::from(c.is_lowercase()),
                    self.capitalised + u32::from(c.is_uppercase()),
                )
            }
        }
    }

    /// The shapes on either side, which alone settle most gaps.
    pub fn key(&self, next: &TokenAtoms) -> u32 {
        combine(self.last[2].shape, next.shape)
    }

    pub fn atoms(&self, ahead: &[TokenAtoms]) -> EndAtoms {
        let [left3, left2, left1] = self.last;
        let [right1, right2, right3] =
            [0, 1, 2].map(|at| ahead.get(at).copied().unwrap_or_default());
        EndAtoms {
            left3: left3.form,
            left2: left2.form,
            left1: left1.form,
            right1: right1.form,
            right2: right2.form,
            right3: right3.form,
            left3_shape: left3.shape,
            left2_shape: left2.shape,
            left1_shape: left1.shape,
            right1_shape: right1.shape,
            right2_shape: right2.shape,
            right3_shape: right3.shape,
            left2_suffix: left2.suffix,
            left1_suffix: left1.suffix,
            right1_suffix: right1.suffix,
            length: if self.length < 4 { self.length } else { 2 + self.length.ilog2() },
            first: self.first.form,
            first_shape: self.first.shape,
            opened: self.brackets.min(1) | u32::from(self.is_quoting) << 1,
            casing: self.small.min(3) | self.capitalised.min(2) << 2,
        }
    }
}

atom_struct! {
    /// A rule that could divide a token into words. The host is the word that has the token's stem.
    pub struct AffixAtoms {
        rule,
        /// Whether it takes something off the start, off the end, or both.
        side,
        first1,
        first2,
        last1,
        last2,
        last3,
        last4,
        length,
        host_is_known,
        is_capitalised,
    }
}

impl AffixAtoms {
    pub fn new(rule: [&str; 4], host: &str, host_is_known: bool, is_capitalised: bool) -> Self {
        let ([first1, first2], [last1, last2, last3, last4]) =
            (affixes(host.chars()), affixes(host.chars().rev()));
        Self {
            rule: rule.into_iter().map(hash).fold(0, combine),
            side: u32::from(rule[0].is_empty()) << 1 | u32::from(rule[1].is_empty()),
            first1,
            first2,
            last1,
            last2,
            last3,
            last4,
            length: host.chars().count().min(7) as u32,
            host_is_known: host_is_known.into(),
            is_capitalised: is_capitalised.into(),
        }
    }
}
