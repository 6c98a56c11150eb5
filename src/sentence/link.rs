//! Links between bunsetsu, and what makes a set of them a tree.

use serde::{Deserialize, Serialize};

use super::case::{CaseLabel, Proof};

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

/// A bunsetsu's link to its head. The root and a bunsetsu that is still open have no head.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Link {
    head: Option<u32>,
    kind: LinkType,
    case: Option<CaseLabel>,
    /// The link of a sentence's last bunsetsu tells how the search for its tree ended, if any did.
    proof: Option<Proof>,
    pub score: f32,
}

impl Link {
    pub const OPEN: Self =
        Self { head: None, kind: LinkType::Dependency, case: None, proof: None, score: 0.0 };

    pub fn new(head: Option<usize>, kind: LinkType, score: f32) -> Self {
        Self { head: head.map(|head| head as u32), kind, score, ..Self::OPEN }
    }

    pub fn head(self) -> Option<usize> {
        self.head.map(|head| head as usize)
    }

    pub fn kind(self) -> LinkType {
        self.kind
    }

    pub fn case(self) -> Option<CaseLabel> {
        self.case
    }

    pub fn with_case(self, case: Option<CaseLabel>) -> Self {
        Self { case, ..self }
    }

    pub fn proof(self) -> Option<Proof> {
        self.proof
    }

    pub fn with_proof(self, proof: Option<Proof>) -> Self {
        Self { proof, ..self }
    }

    /// The link as streams store it, and as checkpoints sum it.
    #[inline]
    pub fn pack(self) -> [u32; 3] {
        let (case, proof) =
            (self.case.map_or(0, CaseLabel::class), self.proof.map_or(0, |proof| proof as u8 + 1));
        let labels = u32::from_le_bytes([self.kind as u8, case as u8, proof, 0]);
        [self.head.unwrap_or(u32::MAX), labels, self.score.to_bits()]
    }

    #[inline]
    pub fn unpack([head, labels, score]: [u32; 3]) -> Self {
        let [kind, case, proof, _] = labels.to_le_bytes().map(usize::from);
        Self {
            head: (head != u32::MAX).then_some(head),
            kind: LinkType::ALL.get(kind).copied().unwrap_or_default(),
            case: CaseLabel::from_class(case),
            proof: Proof::ALL.get(proof.wrapping_sub(1)).copied(),
            score: f32::from_bits(score),
        }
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
