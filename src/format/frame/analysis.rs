//! Each kind of analysis in the columns of a frame.

use bytemuck::Pod;

use super::atoms;
use super::columns::{Body, items, push_column, push_items, push_numbers, push_record, refill};
use crate::feature::{LexicalAtoms, UnitAtoms};
use crate::sentence::{
    AnyBatch, Batch, Bunsetsu, Kind, Link, Lists, TagLists, Tags, Trees, WordLink, Words,
};

pub trait Packed: Kind {
    fn pack(&self, out: &mut Vec<u8>);
    /// Fills an empty analysis. `None` if the frame is damaged.
    fn unpack(&mut self, body: &mut Body<'_>) -> Option<()>;

    /// The atoms are apart from the rest, since a stage may hand them on as they are.
    fn pack_atoms(&self, _: &mut Vec<u8>) {}

    fn has_atoms(_: &Batch<Self>) -> bool {
        false
    }

    fn unpack_atoms(&mut self, _: &mut Body<'_>) -> Option<()> {
        Some(())
    }
}

/// About what a batch's n-best lists take.
pub fn listed_bytes(batch: &AnyBatch) -> usize {
    size_of::<[u32; 3]>()
        * match batch {
            AnyBatch::Bunsetsu(batch) => batch.analysis.lists.items().len(),
            AnyBatch::Words(batch) => {
                batch.analysis.lists.items().len()
                    + batch.analysis.tag_lists.sequences.items().len()
            }
            AnyBatch::Tags(batch) => batch.analysis.lists.sequences.items().len(),
        }
}

fn pack_lists<T: Copy, P: Pod>(out: &mut Vec<u8>, lists: &Lists<T>, pack: fn(T) -> P) {
    push_record(out, lists.has_lost_gold);
    let ends = lists.all().scan(0, |end, (sentence, listed)| {
        *end += listed.items.len() as u32;
        Some([sentence as u32, *end, listed.score.to_bits()])
    });
    push_column(out, &Vec::from_iter(ends));
    push_items(out, lists.items(), |&item| pack(item));
}

/// Each of the `entries` is an analysis's sentence, where its items end, and its score.
pub fn fill_lists<T: Copy, P: Pod>(
    lists: &mut Lists<T>,
    [entries, packed]: [&[u8]; 2],
    unpack: fn(P) -> T,
) -> Option<()> {
    let (mut packed, mut start) = (items::<P>(packed)?, 0);
    for [sentence, end, score] in items::<[u32; 3]>(entries)? {
        let length = end.checked_sub(std::mem::replace(&mut start, end))? as usize;
        (length <= packed.len()).then_some(())?;
        lists.push(
            sentence as usize,
            f32::from_bits(score),
            packed.by_ref().take(length).map(unpack),
        );
    }
    Some(())
}

fn unpack_lists<T: Copy, P: Pod>(
    body: &mut Body<'_>,
    lists: &mut Lists<T>,
    unpack: fn(P) -> T,
) -> Option<()> {
    lists.has_lost_gold = body.record()?;
    fill_lists(lists, [body.column()?, body.column()?], unpack)
}

/// Links that are all open are left out.
fn pack_trees(out: &mut Vec<u8>, trees: &Trees) {
    push_numbers(out, &trees.ends);
    push_numbers(out, bytemuck::cast_slice(&trees.units));
    let is_needed = trees.links.iter().any(|link| link.pack() != Link::OPEN.pack());
    push_items(out, if is_needed { &trees.links[..] } else { &[] }, |link| link.pack());
}

fn unpack_trees(body: &mut Body<'_>, trees: &mut Trees) -> Option<()> {
    trees.ends = body.numbers()?;
    trees.units.extend_from_slice(bytemuck::try_cast_slice(&body.numbers()?).ok()?);
    trees.links.extend(items(body.column()?)?.map(Link::unpack));
    if trees.links.is_empty() {
        trees.links.resize(trees.units.len(), Link::OPEN);
    }
    Some(())
}

impl Packed for Bunsetsu {
    fn pack(&self, out: &mut Vec<u8>) {
        push_record(out, self.rechunked);
        pack_trees(out, &self.trees);
        pack_trees(out, &self.gold);
        pack_lists(out, &self.lists, Link::pack);
    }

    fn unpack(&mut self, body: &mut Body<'_>) -> Option<()> {
        self.rechunked = body.record()?;
        unpack_trees(body, &mut self.trees)?;
        unpack_trees(body, &mut self.gold)?;
        unpack_lists(body, &mut self.lists, Link::unpack)
    }

    fn pack_atoms(&self, out: &mut Vec<u8>) {
        atoms::pack(out, &self.atoms);
    }

    fn has_atoms(batch: &Batch<Self>) -> bool {
        UnitAtoms::are_in(batch)
    }

    fn unpack_atoms(&mut self, body: &mut Body<'_>) -> Option<()> {
        atoms::unpack(body, self.trees.units.len(), &mut self.atoms)
    }
}

fn pack_tag_lists(out: &mut Vec<u8>, lists: &TagLists) {
    push_record(out, &lists.names);
    pack_lists(out, &lists.sequences, |tag| tag);
    push_column(out, &lists.gold);
}

fn unpack_tag_lists(body: &mut Body<'_>, lists: &mut TagLists) -> Option<()> {
    lists.names = body.record()?;
    unpack_lists(body, &mut lists.sequences, |tag| tag)?;
    refill(&mut lists.gold, body.column()?)
}

impl Packed for Words {
    fn pack(&self, out: &mut Vec<u8>) {
        push_record(out, &self.labels);
        push_items(out, &self.links, |link| link.pack());
        pack_lists(out, &self.lists, WordLink::pack);
        pack_tag_lists(out, &self.tag_lists);
        push_column(out, &self.paragraphs);
    }

    fn unpack(&mut self, body: &mut Body<'_>) -> Option<()> {
        self.labels = body.record()?;
        self.links.extend(items(body.column()?)?.map(WordLink::unpack));
        unpack_lists(body, &mut self.lists, WordLink::unpack)?;
        unpack_tag_lists(body, &mut self.tag_lists)?;
        refill(&mut self.paragraphs, body.column()?)
    }

    fn pack_atoms(&self, out: &mut Vec<u8>) {
        push_column(out, &self.atoms);
    }

    fn has_atoms(batch: &Batch<Self>) -> bool {
        // A missing tag is made up for from the words.
        LexicalAtoms::are_in(batch) && LexicalAtoms::are_fully_tagged(batch)
    }

    fn unpack_atoms(&mut self, body: &mut Body<'_>) -> Option<()> {
        refill(&mut self.atoms, body.column()?)?;
        self.atoms.truncate(self.links.len() * LexicalAtoms::NAMES.len());
        Some(())
    }
}

impl Packed for Tags {
    fn pack(&self, out: &mut Vec<u8>) {
        pack_tag_lists(out, &self.lists);
    }

    fn unpack(&mut self, body: &mut Body<'_>) -> Option<()> {
        unpack_tag_lists(body, &mut self.lists)
    }
}
