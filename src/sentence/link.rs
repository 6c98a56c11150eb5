//! Links between units, and what makes a set of them a tree.

use bytemuck::{Pod, Zeroable};
use serde::{Deserialize, Serialize};

use super::{CaseLabel, Proof};

/// The link types of the Kyoto corpora.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub enum LinkType {
    #[default]
    #[serde(rename = "D")]
    Dependency,
    #[serde(rename = "P")]
    Coordination,
    #[serde(rename = "I")]
    IncompleteCoordination,
    #[serde(rename = "A")]
    Apposition,
}

impl LinkType {
    pub const ALL: [Self; 4] =
        [Self::Dependency, Self::Coordination, Self::IncompleteCoordination, Self::Apposition];

    pub fn letter(self) -> u8 {
        b"DPIA"[self as usize]
    }

    pub fn from_letter(letter: u8) -> Option<Self> {
        Self::ALL.into_iter().find(|kind| kind.letter() == letter)
    }
}

/// A unit's link to its head. The root and a unit that is still open have no head.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Pod, Zeroable)]
pub struct Link {
    head: u32,
    /// A bunsetsu's type and case, a byte each, then the root's proof; or a word's label and flags.
    kind: u32,
    pub score: f32,
}

impl Link {
    const NO_HEAD: u32 = u32::MAX;
    const GUESS: u32 = 1 << 31;
    const ROOT: u32 = 1 << 30;
    const LABEL: u32 = Self::ROOT - 1;
    pub const OPEN: Self = Self { head: Self::NO_HEAD, kind: 0, score: 0.0 };

    pub fn new(head: Option<usize>, kind: LinkType, score: f32) -> Self {
        Self { head: head.map_or(Self::NO_HEAD, |head| head as u32), kind: kind as u32, score }
    }

    /// A word's link, whose label is a number in its batch's or its model's list.
    pub fn to_word(head: usize, label: u32, score: f32) -> Self {
        Self { head: head.min(Self::NO_HEAD as usize - 1) as u32, kind: label, score }
    }

    /// The root of a tree of words, which unlike that of bunsetsu must be told from an open word.
    pub fn root(label: u32, score: f32) -> Self {
        Self { head: Self::NO_HEAD, kind: label | Self::ROOT, score }
    }

    /// A word's tag in an n-best list.
    pub fn tag(label: u32) -> Self {
        Self::OPEN.with_label(label & Self::LABEL)
    }

    /// The link left open, but remembering its head for the second pass.
    pub fn as_guess(self) -> Self {
        Self { kind: self.kind | self.head().map_or(0, |_| Self::GUESS), ..self }
    }

    pub fn with_label(self, label: u32) -> Self {
        Self { kind: self.kind & !Self::LABEL | label, ..self }
    }

    pub fn head(self) -> Option<usize> {
        self.head_or_guess().filter(|_| self.kind & Self::GUESS == 0)
    }

    pub fn head_or_guess(self) -> Option<usize> {
        (self.head != Self::NO_HEAD).then_some(self.head as usize)
    }

    pub fn is_root(self) -> bool {
        self.head == Self::NO_HEAD && self.kind & Self::ROOT != 0
    }

    /// Whether a word has yet to be attached.
    pub fn is_open(self) -> bool {
        self.head().is_none() && !self.is_root()
    }

    pub fn label(self) -> u32 {
        self.kind & Self::LABEL
    }

    pub fn kind(self) -> LinkType {
        LinkType::ALL.get(self.byte(0)).copied().unwrap_or_default()
    }

    pub fn case(self) -> Option<CaseLabel> {
        CaseLabel::from_class(self.byte(1))
    }

    pub fn with_case(self, case: Option<CaseLabel>) -> Self {
        self.with_byte(1, case.map_or(0, CaseLabel::class))
    }

    /// The link of a sentence's last bunsetsu tells how the search for its tree ended, if any did.
    pub fn proof(self) -> Option<Proof> {
        Proof::ALL.get(self.byte(2).checked_sub(1)?).copied()
    }

    pub fn with_proof(self, proof: Option<Proof>) -> Self {
        self.with_byte(2, proof.map_or(0, |proof| proof as usize + 1))
    }

    fn byte(self, index: usize) -> usize {
        self.kind.to_le_bytes()[index].into()
    }

    fn with_byte(self, index: usize, value: usize) -> Self {
        let mut bytes = self.kind.to_le_bytes();
        bytes[index] = value as u8;
        Self { kind: u32::from_le_bytes(bytes), ..self }
    }
}

/// Why a sentence's links are not a tree of rightward, non-crossing links.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
pub enum TreeFault {
    #[error("bunsetsu {0} has no head")]
    Open(usize),
    #[error("the head of bunsetsu {0} is not a later bunsetsu of its sentence")]
    BadHead(usize),
    #[error("the link of bunsetsu {0} crosses another")]
    Crossing(usize),
}

/// Checks that the links present can be completed to a tree.
pub fn check_partial_tree(links: &[Link]) -> Result<(), TreeFault> {
    let heads = || links.iter().enumerate().filter_map(|(unit, link)| Some((unit, link.head()?)));
    if let Some((unit, _)) = heads().find(|&(unit, head)| head <= unit || head >= links.len()) {
        return Err(TreeFault::BadHead(unit));
    }
    let mut enclosing_heads = Vec::new();
    for (unit, head) in heads() {
        while enclosing_heads.pop_if(|end| *end <= unit).is_some() {}
        if enclosing_heads.last().is_some_and(|&end| head > end) {
            return Err(TreeFault::Crossing(unit));
        }
        enclosing_heads.push(head);
    }
    Ok(())
}

/// Checks that the links are one tree whose root is the last unit.
pub fn check_tree(links: &[Link]) -> Result<(), TreeFault> {
    let dependents = &links[..links.len().saturating_sub(1)];
    match dependents.iter().position(|link| link.head().is_none()) {
        Some(unit) => Err(TreeFault::Open(unit)),
        None => check_partial_tree(links),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn links(heads: &[i32]) -> Vec<Link> {
        let link = |&head| Link::new(usize::try_from(head).ok(), LinkType::Dependency, 0.0);
        heads.iter().map(link).collect()
    }

    #[test]
    fn each_fault_is_told_apart() {
        assert_eq!(check_tree(&links(&[])), Ok(()));
        assert_eq!(check_tree(&links(&[3, 2, 3, -1])), Ok(()));
        assert_eq!(check_tree(&links(&[3, -1, 3, -1])), Err(TreeFault::Open(1)));
        assert_eq!(check_partial_tree(&links(&[3, -1, 3, -1])), Ok(()));
        assert_eq!(check_tree(&links(&[2, 3, 3, -1])), Err(TreeFault::Crossing(1)));
        assert_eq!(check_tree(&links(&[1, 0, -1])), Err(TreeFault::BadHead(1)));
        assert_eq!(check_tree(&links(&[0, -1])), Err(TreeFault::BadHead(0)));
        assert_eq!(check_tree(&links(&[2, -1])), Err(TreeFault::BadHead(0)));
        assert_eq!(check_tree(&links(&[1, 1])), Err(TreeFault::BadHead(1)));
    }
}
