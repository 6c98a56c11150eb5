//! Reads the frames of the first release, in which one batch served every kind of analysis.

use bytemuck::{Pod, Zeroable};
use serde::Deserialize;
use serde_bytes::Bytes;

use super::analysis::fill_lists;
use super::columns::{config, items, refill};
use crate::error::Place;
use crate::format::{given_links, layout_named};
use crate::sentence::{
    AnyBatch, Batch, Bunsetsu, Extent, Kind, Link, ModelId, Stage, TagLists, Task, Unparsed,
    WordLink, Words, each_kind,
};

/// By the numbers that it gave them.
const LAYOUTS: [&str; 8] = [
    "knp",
    "kyoto",
    "cabocha",
    "cabocha-ipadic",
    "cabocha-unidic",
    "cabocha-unidic-columns",
    "conll",
    "conll2000",
];

#[derive(Deserialize)]
struct Frame<'a> {
    origin: &'a str,
    layout: u32,
    stage: Stage,
    model: Option<ModelId>,
    rechunked: bool,
    /// Of links, or of the tags in lists.
    labels: Vec<String>,
    listed: Option<Task>,
    has_lost_gold: bool,
    fault: Option<&'a str>,
    text: &'a str,
    ends: &'a Bytes,
    lines: &'a Bytes,
    units: &'a Bytes,
    links: &'a Bytes,
    atoms: &'a Bytes,
    gold_units: &'a Bytes,
    gold_links: &'a Bytes,
    entries: &'a Bytes,
    listed_links: &'a Bytes,
    gold_tags: &'a Bytes,
}

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
struct Ends {
    line: u64,
    text: u32,
    tokens: u32,
    units: u32,
    gold: u32,
}

impl Frame<'_> {
    fn ends(&self) -> Option<impl Iterator<Item = Ends>> {
        items(self.ends)
    }

    fn fill_text<K: Kind>(&self, batch: &mut Batch<K>) -> Option<()> {
        (batch.stage, batch.model) = (self.stage, self.model);
        batch.text.push_str(self.text);
        refill(&mut batch.spans, self.lines)?;
        let extent = |ends: Ends| Extent {
            line: ends.line,
            offset: 0,
            text_end: ends.text,
            tokens_end: ends.tokens,
        };
        batch.extents.extend(self.ends()?.map(extent));

        let (mut cuts, mut first) = (vec![0], 0);
        for extent in &batch.extents {
            let lines = batch
                .spans
                .get(std::mem::replace(&mut first, extent.tokens_end as usize)..first)?;
            cuts.extend(
                lines.iter().flat_map(|line| [line.start, line.end]).chain([extent.text_end]),
            );
        }
        let are_in_order =
            cuts.is_sorted() && cuts.iter().all(|&cut| self.text.is_char_boundary(cut as usize));
        (are_in_order
            && first == batch.spans.len()
            && cuts.last() == Some(&(self.text.len() as u32)))
        .then_some(())
    }

    fn fill_bunsetsu(&self, analysis: &mut Bunsetsu) -> Option<()> {
        let Bunsetsu { trees, atoms, gold, rechunked, lists } = analysis;
        (*rechunked, lists.has_lost_gold) = (self.rechunked, self.has_lost_gold);
        (trees.ends, gold.ends) = self.ends()?.map(|ends| (ends.units, ends.gold)).unzip();
        for (trees, units, links) in
            [(trees, self.units, self.links), (gold, self.gold_units, self.gold_links)]
        {
            refill(&mut trees.units, units)?;
            trees.links.extend(items(links)?.map(Link::unpack));
        }
        refill(atoms, self.atoms)?;
        fill_lists(lists, [self.entries, self.listed_links], Link::unpack)
    }

    /// A tag was the label of a link with no head.
    fn fill_tag_lists(&self, lists: &mut TagLists) -> Option<()> {
        (lists.names, lists.sequences.has_lost_gold) = (self.labels.clone(), self.has_lost_gold);
        refill(&mut lists.gold, self.gold_tags)?;
        fill_lists(&mut lists.sequences, [self.entries, self.listed_links], |link| {
            WordLink::unpack(link).label()
        })
    }

    fn fill_words(&self, batch: &mut Batch<Words>) -> Option<()> {
        let (mut labels, mut links) = (self.labels.clone(), Vec::new());
        let (mut stored, mut end) = (items(self.links)?.map(WordLink::unpack), 0);
        // JSON lines could give links to only some sentences. The others keep those that they came with.
        for (sentence, ends) in
            batch.sentences().zip(self.ends()?).filter(|_| !self.links.is_empty())
        {
            if std::mem::replace(&mut end, ends.units) == ends.units {
                links.extend(given_links(&sentence).iter().map(|link| link.numbered(&mut labels)));
            } else {
                links.extend(stored.by_ref().take(sentence.len()));
            }
        }
        let analysis = &mut batch.analysis;
        (analysis.labels, analysis.links) = (labels, links);
        refill(&mut analysis.atoms, self.atoms)?;
        if self.listed != Some(Task::Parse) {
            return self.fill_tag_lists(&mut analysis.tag_lists);
        }
        analysis.lists.has_lost_gold = self.has_lost_gold;
        fill_lists(&mut analysis.lists, [self.entries, self.listed_links], WordLink::unpack)
    }
}

/// `None` if the frame is damaged.
pub fn decode(body: &[u8], slot: &mut Option<AnyBatch>) -> Option<Option<Unparsed>> {
    let (frame, _): (Frame<'_>, _) =
        bincode::serde::borrow_decode_from_slice(body, config()).ok()?;
    let (origin, layout) =
        (frame.origin.into(), layout_named(LAYOUTS.get(frame.layout as usize)?)?);
    if let Some(cause) = frame.fault {
        let place = Place::line(&origin, frame.ends()?.next()?.line);
        return Some(Some(Unparsed {
            document: None,
            place,
            layout,
            text: frame.text.into(),
            cause: cause.into(),
        }));
    }
    let any = AnyBatch::renew(slot, &origin, layout);
    each_kind!(AnyBatch, &mut *any, batch => frame.fill_text(batch))?;
    match any {
        AnyBatch::Bunsetsu(batch) => frame.fill_bunsetsu(&mut batch.analysis),
        AnyBatch::Words(batch) => frame.fill_words(batch),
        AnyBatch::Tags(batch) => frame.fill_tag_lists(&mut batch.analysis.lists),
    }?;
    each_kind!(AnyBatch, any, batch => batch.is_consistent()).then_some(None)
}
