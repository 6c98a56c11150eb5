//! The atoms of a predicate, of a bunsetsu that may be its argument, and of the way between them.

use bytemuck::{Pod, Zeroable};

use super::bunsetsu::{Marks, UnitAtoms};
use super::hash::combine;
use super::meaning::{group, meaning, noun_class};
use super::template::Group;
use crate::sentence::{Link, LinkType, Role};

/// Two units that are more links apart than this are no predicate and argument.
const LONGEST_PATH: usize = 6;

atom_struct! {
    /// What is known of one bunsetsu.
    pub struct PartyAtoms {
        lemma,
        tag,
        particles,
        suffix,
        signature,
        kind,
        last_char,
        /// Its class of meaning as a noun, and the group of that class.
        class,
        group,
        /// The type of its link.
        link,
        /// The particles among its dependents.
        children,
        /// 0 unless it is a predicate, and else one for each part of speech.
        predicate,
        /// The rest are a predicate's. This is its whole lemma.
        term,
        voice,
        modality,
        /// The class that the corpora give its verb.
        verb_class,
        /// Its number in the lexicon, whose digits to the bases 5, 4, 4 and 3 are the next four.
        frame,
        takes_wo,
        takes_ni,
        wants_person,
        takes_ga,
    }
}

atom_struct! {
    pub struct PathAtoms {
        /// Each link's direction and type, and whether it leads to a predicate.
        path,
        /// The same with how each unit between the two ends.
        route,
        distance,
        /// How many topics and subjects lie between the two.
        rivals,
        /// The case that it fills for the next predicate above, and the last that it has filled for any.
        fills_above,
        fills,
        /// What the subject of that predicate is.
        subject_above,
    }
}

/// `p` is the predicate, `h` its head, `a` the candidate and `g` the candidate's head.
pub(super) const GROUPS: [Group; 5] = [
    ("p", PartyAtoms::NAMES),
    ("h", PartyAtoms::NAMES),
    ("", PathAtoms::NAMES),
    ("a", PartyAtoms::NAMES),
    ("g", PartyAtoms::NAMES),
];

#[repr(C)]
#[derive(Clone, Copy, Default, Pod, Zeroable)]
pub struct ArgumentAtoms {
    pub predicate: PartyAtoms,
    pub head: PartyAtoms,
    pub path: PathAtoms,
    pub candidate: PartyAtoms,
    pub candidates_head: PartyAtoms,
}

#[repr(C)]
#[derive(Clone, Copy, Default, Pod, Zeroable)]
pub struct Party {
    pub atoms: PartyAtoms,
    /// 0 if it has no head that is a later unit.
    head: u32,
    marks: u32,
}

impl Party {
    /// Refills `parties` with a sentence's, of which none is a predicate yet.
    pub fn fill(units: &[UnitAtoms], links: &[Link], parties: &mut Vec<Self>) {
        parties.clear();
        parties.resize(units.len(), Self::default());
        for (at, (unit, link)) in units.iter().zip(links).enumerate() {
            let UnitAtoms {
                lemma, tag, particles, suffix, signature, kind, last_char, marks, ..
            } = *unit;
            let head = link.head().filter(|&head| at < head && head < units.len()).unwrap_or(0);
            let (class, link, verb_class) =
                (noun_class(lemma, last_char), link.kind() as u32, meaning(unit));
            let atoms = PartyAtoms {
                lemma,
                tag,
                particles,
                suffix,
                signature,
                kind,
                last_char,
                class,
                link,
                verb_class,
                group: group(class),
                ..parties[at].atoms
            };
            parties[at] = Self { atoms, head: head as u32, marks };
            parties[head].atoms.children |= if head > 0 { marks & Marks::CASES } else { 0 };
        }
    }

    pub fn head(&self) -> Option<usize> {
        (self.head > 0).then_some(self.head as usize)
    }

    /// Whether it is inflected, or is a noun that ends a clause, as 発売 does in 新製品を発売。
    pub fn may_be_predicate(&self) -> bool {
        let has_cases = self.atoms.children & Marks::OF_CLAUSE != 0;
        self.marks & Marks::PREDICATE != 0 || self.atoms.particles == 0 && has_cases
    }

    pub fn is_noun(&self) -> bool {
        [Role::Noun, Role::FormalNoun, Role::NounSuffix, Role::Copula]
            .iter()
            .any(|&role| self.atoms.kind >> 1 == role as u32)
    }

    /// The noun that it is listed with.
    pub fn next_conjunct(&self) -> Option<usize> {
        let is_listed = self.atoms.link == LinkType::Coordination as u32;
        self.head().filter(|_| is_listed && self.is_noun() && self.atoms.predicate == 0)
    }

    pub fn set_frame(&mut self, frame: u32) {
        let (own, digits) = (&mut self.atoms, frame.saturating_sub(1));
        let digit = |below: u32, base: u32| if frame == 0 { 9 } else { digits / below % base };
        (own.frame, own.takes_wo, own.takes_ni) = (frame, digit(1, 5), digit(5, 4));
        (own.wants_person, own.takes_ga) = (digit(20, 4), digit(80, 3));
    }
}

impl PathAtoms {
    /// `None` if the candidate is too far, or is no noun and is not linked to the predicate.
    #[inline]
    pub fn between(parties: &[Party], predicate: usize, candidate: usize) -> Option<Self> {
        let (mut ends, mut path, mut route) = ([predicate, candidate], 1, 0);
        let is_linked = parties[predicate.min(candidate)].head() == Some(predicate.max(candidate));
        (is_linked || parties[candidate].is_noun()).then_some(())?;
        let mut sides = [0; 2];
        for _ in 0..LONGEST_PATH {
            let side = usize::from(ends[1] < ends[0]);
            let (own, head) = (&parties[ends[side]], parties[ends[side]].head()?);
            let step =
                1 + 2 * own.atoms.link.min(2) + u32::from(parties[head].atoms.predicate != 0);
            sides[side] = sides[side] * 8 + step;
            ends[side] = head;
            if ends[0] == ends[1] {
                path = combine(path, combine(sides[0], sides[1]));
                let span = predicate.min(candidate) + 1..predicate.max(candidate);
                let count = |mark| parties[span.clone()].iter().any(|own| own.marks & mark != 0);
                return Some(Self {
                    path,
                    route: combine(route, path),
                    distance: 2 * (span.len() + 1).ilog2() + u32::from(candidate < predicate),
                    rivals: u32::from(count(Marks::TOPIC)) + 2 * u32::from(count(Marks::SUBJECT)),
                    ..Self::default()
                });
            } else if head != predicate && head != candidate {
                route = route.wrapping_add(combine(parties[head].atoms.signature, side as u32));
            }
        }
        None
    }
}
