//! Finds the lexicon's words at many places of a sentence at once. Each look-up takes one step in its
//! turn, and nothing branches on what it finds, so that many of them wait for memory together.

use crate::cpu::branchless_vec::BranchlessVec;
use crate::cpu::prefetch::prefetch;
use crate::model::lexicon::trie::{NO_LABEL, Node};
use crate::model::lexicon::{FIRST_PARADIGM, Lexicon};

/// What a word can do at the place before a letter, or at the end of the text.
#[derive(Clone, Copy)]
pub struct Cut {
    /// The letter's label, or [`Self::UNPASSABLE`] if no word may go on past this place.
    pub onward: u16,
    pub may_end: bool,
}

impl Cut {
    pub const UNPASSABLE: u16 = NO_LABEL;
}

/// An entry that the lexicon has for some letters of a text.
#[derive(Clone, Copy, Default)]
pub struct Match {
    /// Its first letter. For an ending, this is the number of its stem instead.
    pub start: u32,
    pub end: u32,
    pub entry: u32,
    pub class: u16,
    pub score: i16,
}

/// A look-up that has come to a node, by the letters of a [`Match`].
#[derive(Clone, Copy, Default)]
struct Walk {
    node: Node,
    start: u32,
    end: u32,
}

#[derive(Default)]
struct Walks {
    going: BranchlessVec<Walk>,
    next: BranchlessVec<Walk>,
    /// Those at a node with entries, and how many entries they have in all.
    arrivals: BranchlessVec<Walk>,
    entry_count: usize,
    /// Each of those entries, as its walk's start and end and its own number.
    entries: BranchlessVec<[u32; 4]>,
}

impl Walks {
    /// Takes walks that have just made a step, and sorts out those that arrive and those that go on.
    #[inline(always)]
    fn sort(
        (next, arrivals): (&mut BranchlessVec<Walk>, &mut BranchlessVec<Walk>),
        (lexicon, cuts): (&Lexicon, &[Cut]),
        walks: impl ExactSizeIterator<Item = Walk>,
    ) -> usize {
        let (nodes, entries) =
            (lexicon.nodes.as_chunks::<8>().0, lexicon.entries.as_chunks::<4>().0);
        let (mut next, mut arrivals) =
            (next.clear().filler(walks.len()), arrivals.filler(walks.len()));
        let mut entry_count = 0;
        for walk in walks {
            let (node, label) = (walk.node, cuts[walk.end as usize].onward);
            prefetch(nodes, node.slot_of(label));
            prefetch(entries, node.first_entry() as usize);
            entry_count += node.entry_count();
            arrivals.push_if(walk, node.entry_count() > 0);
            next.push_if(walk, node.has_children() & (label != Cut::UNPASSABLE));
        }
        entry_count
    }

    #[inline(always)]
    fn start(&mut self, text: (&Lexicon, &[Cut]), walks: impl ExactSizeIterator<Item = Walk>) {
        self.entry_count += Self::sort((&mut self.going, &mut self.arrivals), text, walks);
    }

    /// Takes the walks to their ends, and gives the entries that they have passed.
    #[inline(never)]
    fn finish(&mut self, (lexicon, cuts): (&Lexicon, &[Cut])) -> &[[u32; 4]] {
        let nodes = lexicon.nodes.as_chunks().0;
        while !self.going.is_empty() {
            let stepped = self.going.iter().map(|&Walk { node, start, end }| Walk {
                node: node.child_or_leaf(nodes, cuts[end as usize].onward),
                start,
                end: end + 1,
            });
            self.entry_count +=
                Self::sort((&mut self.next, &mut self.arrivals), (lexicon, cuts), stepped);
            std::mem::swap(&mut self.going, &mut self.next);
        }
        // Few nodes have more, so that the loop over a node's entries seldom goes round.
        const AT_ONCE: usize = 4;
        let mut entries =
            self.entries.clear().filler(std::mem::take(&mut self.entry_count) + AT_ONCE);
        for &Walk { node, start, end } in self.arrivals.iter() {
            let (mut first, mut left) = (node.first_entry(), node.entry_count());
            while left > 0 {
                let some: [_; AT_ONCE] =
                    std::array::from_fn(|more| [start, end, first + more as u32, 0]);
                entries.push_first(some, left.min(AT_ONCE));
                (first, left) = (first + AT_ONCE as u32, left.saturating_sub(AT_ONCE));
            }
        }
        drop(entries);
        self.arrivals.clear();
        &self.entries
    }
}

#[derive(Default)]
pub struct Finder {
    walks: Walks,
    /// The words that are entries by themselves. Homographs come in the lexicon's order.
    pub plain: BranchlessVec<Match>,
    pub stems: BranchlessVec<Match>,
    /// Each makes a word with its stem.
    pub endings: BranchlessVec<Match>,
}

#[inline(always)]
fn read(entries: &[[u8; 4]], &[start, end, entry, _]: &[u32; 4]) -> Option<Match> {
    let &[a, b, c, d] = entries.get(entry as usize)?;
    let (class, score) = (u16::from_le_bytes([a, b]), i16::from_le_bytes([c, d]));
    Some(Match { start, end, entry, class, score })
}

impl Finder {
    /// Refills the lists with the words that begin at one of the `starts`, and that the `cuts` allow.
    #[inline(never)]
    pub fn find(&mut self, lexicon: &Lexicon, (labels, cuts): (&[u16], &[Cut]), starts: &[u32]) {
        let (Self { walks, plain, stems, endings }, text) = (self, (lexicon, cuts));
        let (nodes, entries) = (lexicon.nodes.as_chunks().0, lexicon.entries.as_chunks().0);
        let root = lexicon.root(0);
        let first_step = |&start: &u32| Walk {
            node: root.child_or_leaf(nodes, labels[start as usize]),
            start,
            end: start + 1,
        };
        walks.start(text, starts.iter().map(first_step));
        let passed = walks.finish(text);
        let mut fillers = (plain.clear().filler(passed.len()), stems.clear().filler(passed.len()));
        for found in passed.iter().filter_map(|entry| read(entries, entry)) {
            let is_stem = found.class >= FIRST_PARADIGM;
            fillers.0.push_if(found, !is_stem & cuts[found.end as usize].may_end);
            fillers.1.push_if(found, is_stem);
        }
        drop(fillers);

        let roots = stems.iter().enumerate().map(|(number, stem)| Walk {
            node: lexicon.root(1 + usize::from(stem.class - FIRST_PARADIGM)),
            start: number as u32,
            end: stem.end,
        });
        // A bare stem has the ending of the label 0, which takes no letter.
        walks.start(
            text,
            roots.clone().map(|walk| Walk { node: walk.node.child_or_leaf(nodes, 0), ..walk }),
        );
        walks.start(text, roots);
        let passed = walks.finish(text);
        let mut endings = endings.clear().filler(passed.len());
        for found in passed.iter().filter_map(|entry| read(entries, entry)) {
            endings.push_if(found, cuts[found.end as usize].may_end);
        }
    }
}
