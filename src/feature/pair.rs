//! Makes the atoms of any pair of a sentence in constant time.

use super::bunsetsu::{Marks, UnitAtoms};
use super::hash::combine;
use super::meaning::{group, kinship, meaning};
use super::pair_atoms::{Context, History, PairAtoms};
use crate::sentence::Link;

/// How far ahead a unit looks for another with the same signature.
const LOOKAHEAD: usize = 12;

/// Counts of marks from a unit to the end of the sentence.
#[derive(Clone, Copy, Default)]
struct Counts {
    commas: u32,
    topics: u32,
    predicates: u32,
    brackets: i32,
}

/// A unit in its sentence.
#[derive(Clone, Copy, Default)]
struct Node {
    atoms: UnitAtoms,
    meaning: u32,
    from_here: Counts,
    next_predicate: usize,
    next_pause: usize,
    twin: Option<usize>,
    family: Family,
}

/// What the links decided so far say of one unit.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Family {
    head: Option<u32>,
    leftmost_child: Option<u32>,
    subtree_start: u32,
    child_count: u32,
    child_cases: u32,
}

impl Family {
    pub fn alone(unit: usize) -> Self {
        Self { subtree_start: unit as u32, ..Self::default() }
    }

    pub fn under(self, head: usize) -> Self {
        Self { head: Some(head as u32), ..self }
    }

    pub fn head(&self) -> Option<usize> {
        self.head.map(|head| head as usize)
    }
}

/// A sentence ready to be asked about its pairs. Its buffer serves sentence after sentence.
#[derive(Default)]
pub struct Pairs {
    /// The units, then two blank ones for whatever lies beyond either end. Entries after those are
    /// left over from earlier sentences.
    nodes: Vec<Node>,
    len: usize,
}

impl Pairs {
    /// Takes a sentence's atoms, with no link decided.
    pub fn load(&mut self, units: &[UnitAtoms]) {
        let len = units.len();
        self.len = len;
        if self.nodes.len() < len + 2 {
            self.nodes.resize(len + 2, Node::default());
        }
        self.nodes[len..len + 2].fill(Node::default());
        let (mut counts, mut next_predicate, mut next_pause) = (Counts::default(), len, len);
        for (index, (node, unit)) in self.nodes.iter_mut().zip(units).enumerate().rev() {
            let has = |mark| unit.marks & mark != 0;
            counts.commas += u32::from(has(Marks::COMMA));
            counts.topics += u32::from(has(Marks::TOPIC));
            counts.predicates += u32::from(has(Marks::PREDICATE));
            counts.brackets +=
                i32::from(has(Marks::OPENS_BRACKET)) - i32::from(has(Marks::CLOSES_BRACKET));
            (node.atoms, node.meaning, node.from_here) = (*unit, meaning(unit), counts);
            (node.next_predicate, node.next_pause) = (next_predicate, next_pause);
            node.family = Family::alone(index);
            if has(Marks::PREDICATE) {
                next_predicate = index;
            }
            if has(Marks::COMMA) || index + 1 == len {
                next_pause = index;
            }
            let mut ahead = units[index + 1..].iter().take(LOOKAHEAD);
            let twin = ahead.position(|other| other.signature == unit.signature);
            node.twin = twin.map(|offset| index + 1 + offset);
        }
    }

    pub fn forget_links(&mut self) {
        self.nodes[..self.len]
            .iter_mut()
            .enumerate()
            .for_each(|(unit, node)| node.family = Family::alone(unit));
    }

    /// Notes a link, unless it is open, for the history of later pairs.
    #[inline]
    pub fn attach(&mut self, dependent: usize, link: Link) {
        let Some(head) = link.head() else { return };
        self.nodes[dependent].family.head = Some(head as u32);
        self.nodes[head].family = self.with_child(self.nodes[head].family, dependent);
    }

    pub fn attach_all(&mut self, links: &[Link]) {
        links.iter().enumerate().for_each(|(dependent, &link)| self.attach(dependent, link));
    }

    /// A head's family once `child`, with the subtree that it has now, has joined it.
    #[inline]
    pub fn with_child(&self, family: Family, child: usize) -> Family {
        let (node, child) = (&self.nodes[child], child as u32);
        Family {
            head: family.head,
            leftmost_child: Some(family.leftmost_child.map_or(child, |other| other.min(child))),
            subtree_start: family.subtree_start.min(node.family.subtree_start),
            child_count: family.child_count + 1,
            child_cases: family.child_cases | node.atoms.marks & Marks::CASES,
        }
    }

    pub fn is_last(&self, unit: usize) -> bool {
        unit + 1 == self.len
    }

    /// How the two end, whether they are neighbours and whether the head is last: enough to settle
    /// many pairs.
    #[inline]
    pub fn key(&self, dependent: usize, head: usize) -> u32 {
        let (dep, atoms) = (&self.nodes[dependent].atoms, &self.nodes[head].atoms);
        let place = u32::from(dependent + 1 == head) << 1 | u32::from(self.is_last(head));
        combine(dep.signature, atoms.signature ^ (atoms.kind << 2 | place))
    }

    fn unit(&self, index: Option<u32>) -> &UnitAtoms {
        &self.nodes[index.map_or(self.len, |index| index as usize)].atoms
    }

    #[inline(always)]
    pub fn atoms(&self, dependent: usize, head: usize) -> PairAtoms {
        self.atoms_given(dependent, head, &self.nodes[head].family)
    }

    /// The atoms if the head's family were `family`, whatever has been attached to it.
    #[inline(always)]
    pub fn atoms_given(&self, dependent: usize, head: usize, family: &Family) -> PairAtoms {
        PairAtoms {
            dependent: self.nodes[dependent].atoms,
            head: self.nodes[head].atoms,
            context: self.context(dependent, head),
            history: self.history(dependent, head, family),
        }
    }

    #[inline(always)]
    fn context(&self, i: usize, j: usize) -> Context {
        let (dep, head) = (&self.nodes[i], &self.nodes[j]);
        let (dep_next, head_next) = (&self.nodes[i + 1], &self.nodes[j + 1]);
        let (dep_previous, head_previous) =
            (self.unit((i as u32).checked_sub(1)), &self.nodes[j - 1].atoms);
        let head_next2 = &self.nodes[j + 2].atoms;
        let next_predicate = &self.nodes[head.next_predicate].atoms;
        let next_pause = &self.nodes[head.next_pause].atoms;
        let last = &self.nodes[self.len - 1].atoms;
        let (from_dep, from_head, after) =
            (dep_next.from_here, head.from_here, head_next.from_here);

        Context {
            distance: bucket(j - i),
            between_commas: (from_dep.commas - from_head.commas).min(2),
            between_topics: (from_dep.topics - from_head.topics).min(1),
            between_predicates: (from_dep.predicates - from_head.predicates).min(2),
            between_brackets: ((from_dep.brackets - from_head.brackets).signum() + 1) as u32
                | ((from_head.brackets.signum() + 1) as u32) << 2,
            twin: dep.twin.map_or(0, |twin| 1 + u32::from(twin >= j) + u32::from(twin > j)),
            after_units: bucket(self.len - 1 - j),
            after_predicates: after.predicates.min(3),
            after_commas: after.commas.min(2),
            dep_previous_signature: dep_previous.signature,
            dep_next_signature: dep_next.atoms.signature,
            dep_next_tag: dep_next.atoms.tag,
            head_previous_signature: head_previous.signature,
            head_next_signature: head_next.atoms.signature,
            head_next_lemma: head_next.atoms.lemma,
            head_next_tag: head_next.atoms.tag,
            head_next_first_tag: head_next.atoms.first_tag,
            head_next2_signature: head_next2.signature,
            next_predicate_signature: next_predicate.signature,
            next_predicate_lemma: next_predicate.lemma,
            next_pause_signature: next_pause.signature,
            last_kind: last.kind,
            likeness: likeness(&dep.atoms, &head.atoms),
            parallelism: parallelism(&dep.atoms, &head.atoms),
            previous_likeness: likeness(dep_previous, head_previous) & 3
                | (parallelism(dep_previous, head_previous) & 1) << 2,
            next_likeness: likeness(&dep.atoms, &head_next.atoms),
            dep_meaning: dep.meaning,
            head_meaning: head.meaning,
            dep_group: group(dep.meaning),
            head_group: group(head.meaning),
            kinship: kinship(dep.meaning, head.meaning),
            next_kinship: kinship(dep.meaning, head_next.meaning),
            pause: u32::from(dep.atoms.punctuation != 0)
                | (dep.atoms.marks & Marks::COMMA) << 1
                | u32::from(self.is_last(j)) << 2,
        }
    }

    #[inline(always)]
    fn history(&self, i: usize, j: usize, head: &Family) -> History {
        let dep = &self.nodes[i].family;
        let (child, sibling) = (self.unit(dep.leftmost_child), self.unit(head.leftmost_child));
        let (waiting, grandparent) =
            (self.unit(dep.subtree_start.checked_sub(1)), self.unit(head.head));
        History {
            sibling_signature: sibling.signature,
            sibling_lemma: sibling.lemma,
            sibling_count: head.child_count.min(3),
            sibling_cases: head.child_cases,
            case_taken: u32::from(head.child_cases & self.nodes[i].atoms.marks != 0),
            child_signature: child.signature,
            child_cases: dep.child_cases,
            children_parallelism: u32::from(child.signature == sibling.signature)
                | u32::from(dep.child_cases & head.child_cases != 0) << 1
                | u32::from(dep.child_count == 0) << 2,
            waiting_signature: waiting.signature,
            waiting_likeness: likeness(waiting, &self.nodes[j].atoms),
            grandparent_tag: grandparent.tag,
            grandparent_signature: grandparent.signature,
        }
    }
}

fn bucket(count: usize) -> u32 {
    [0, 1, 2, 3, 4, 4, 5, 5, 5, 5, 6][count.min(10)]
}

fn likeness(a: &UnitAtoms, b: &UnitAtoms) -> u32 {
    u32::from(a.lemma == b.lemma)
        | u32::from(a.tag == b.tag) << 1
        | u32::from(a.last_char == b.last_char) << 2
        | u32::from(a.shape >> 4 == b.shape >> 4) << 3
        | u32::from(a.stem_inflection == b.stem_inflection) << 4
}

fn parallelism(a: &UnitAtoms, b: &UnitAtoms) -> u32 {
    u32::from(a.signature == b.signature)
        | u32::from(a.particles == b.particles) << 1
        | u32::from(a.first_tag == b.first_tag) << 2
        | u32::from(a.first_lemma == b.first_lemma) << 3
        | u32::from(a.brackets == b.brackets && a.brackets != 0) << 4
}
