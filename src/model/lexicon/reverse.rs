//! From a lemma back to the letters that the lexicon has it for. No index leads that way, so this reads the whole
//! of the notes and of the trie.

use rustc_hash::FxHashMap;

use super::Lexicon;
use super::trie::Node;

impl Lexicon {
    /// The entries whose lemma is noted, and has a letter, in order.
    fn entries_of_lemmas_with(&self, letter: char) -> Vec<u32> {
        let ends = self.note_ends.as_chunks::<4>().0;
        let places = memchr::memmem::find_iter(
            self.notes.as_bytes(),
            letter.encode_utf8(&mut [0; 4]).as_bytes(),
        )
        .into_owned();
        let entries = places
            .map(|at| ends.partition_point(|&end| u32::from_le_bytes(end) as usize <= at) as u32);
        entries
            .filter(|&entry| self.note(entry, 0).1.is_some_and(|lemma| lemma.contains(letter)))
            .collect()
    }

    /// The words, stems and endings whose lemma has a letter, unless that lemma is just their surface. `None` if
    /// there are more than `most`.
    pub fn surfaces_of_lemmas_with(&self, letter: char, most: usize) -> Option<Vec<String>> {
        let entries =
            Some(self.entries_of_lemmas_with(letter)).filter(|entries| entries.len() <= most)?;
        if entries.is_empty() {
            return Some(Vec::new());
        }
        let nodes = self.nodes.as_chunks::<8>().0;
        let (mut parents, mut slots) = (vec![u32::MAX; nodes.len()], Vec::new());
        for (slot, node) in nodes.iter().map(|&bytes| Node::of(bytes)).enumerate() {
            parents
                .get_mut(node.slot_of(0))
                .filter(|_| node.has_children())
                .into_iter()
                .for_each(|own| *own = slot as u32);
            let own = node.first_entry()..node.first_entry() + node.entry_count() as u32;
            if !own.is_empty()
                && entries
                    .get(entries.partition_point(|&entry| entry < own.start))
                    .is_some_and(|entry| own.contains(entry))
            {
                slots.push(slot);
            }
        }
        let letters = (0..self.alphabet.len() as u32 / 2).filter_map(char::from_u32);
        let letters = FxHashMap::from_iter(letters.map(|c| (self.label(c), c)));
        let label = |slot: usize| Node::of(nodes[slot]).label();
        let parent = |&slot: &usize| {
            let parent = *parents.get(slot.checked_sub(label(slot).into())?)? as usize;
            (parent < nodes.len()).then_some(parent)
        };
        let surface = |slot| {
            let labels = std::iter::successors(Some(slot), parent).take(u8::MAX.into()).map(label);
            let backwards =
                Vec::from_iter(labels.filter(|&own| own != 0).filter_map(|own| letters.get(&own)));
            backwards.into_iter().rev().collect()
        };
        Some(slots.into_iter().map(surface).collect())
    }
}
