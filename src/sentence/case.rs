//! Case labels: which argument of which predicate a link stands for.

use std::fmt;
use std::sync::LazyLock;

/// A surface case, as the Kyoto corpora name it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Case(u8);

impl Case {
    /// Streams and models store the position: add at the end.
    pub const NAMES: [&str; 10] =
        ["ガ", "ヲ", "ニ", "ト", "デ", "カラ", "ヨリ", "ヘ", "マデ", "ガ２"];

    pub fn named(name: &str) -> Option<Self> {
        let name = if name == "ガ2" { "ガ２" } else { name };
        Self::NAMES.iter().position(|&known| known == name).map(|number| Self(number as u8))
    }

    pub fn all() -> impl Iterator<Item = Self> {
        (0..Self::NAMES.len() as u8).map(Self)
    }

    pub fn number(self) -> usize {
        self.0.into()
    }

    pub fn name(self) -> &'static str {
        Self::NAMES[self.number()]
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct CaseLabel {
    pub case: Case,
    /// The link is a relative clause's: its head fills a case of its dependent.
    pub is_relative: bool,
}

impl CaseLabel {
    /// Class 0 is a link without a label.
    pub const CLASSES: usize = 1 + 2 * Case::NAMES.len();
    const RELATIVE_PREFIX: &str = "rel:";

    pub fn class(self) -> usize {
        1 + 2 * self.case.number() + usize::from(self.is_relative)
    }

    pub fn from_class(class: usize) -> Option<Self> {
        let number = class.checked_sub(1).filter(|_| class < Self::CLASSES)?;
        Some(Self { case: Case(number as u8 / 2), is_relative: number % 2 == 1 })
    }

    /// Reads what [`fmt::Display`] writes: `ガ` or `rel:ガ`.
    pub fn named(name: &str) -> Option<Self> {
        let relative = name.strip_prefix(Self::RELATIVE_PREFIX);
        Some(Self { case: Case::named(relative.unwrap_or(name))?, is_relative: relative.is_some() })
    }

    /// What [`fmt::Display`] writes.
    pub fn name(self) -> &'static str {
        static RELATIVE: LazyLock<[String; Case::NAMES.len()]> =
            LazyLock::new(|| Case::NAMES.map(|name| [CaseLabel::RELATIVE_PREFIX, name].concat()));
        if self.is_relative { &RELATIVE[self.case.number()] } else { self.case.name() }
    }

    /// Which end of a link is the predicate, and which its argument.
    pub fn predicate_and_argument(self, dependent: usize, head: usize) -> (usize, usize) {
        if self.is_relative { (dependent, head) } else { (head, dependent) }
    }
}

impl fmt::Display for CaseLabel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

/// How the search for a sentence's best tree ended. Streams store the position: add at the end.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Proof {
    /// No tree is better.
    Optimal,
    /// The budget ran out, and this is the best tree so far, if there is any.
    Unproven,
    /// No tree meets the constraints.
    Infeasible,
}

impl Proof {
    pub const ALL: [Self; 3] = [Self::Optimal, Self::Unproven, Self::Infeasible];

    pub fn name(self) -> &'static str {
        ["optimal", "unproven", "infeasible"][self as usize]
    }

    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|proof| proof.name() == name)
    }
}
