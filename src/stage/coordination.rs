//! Rewrites coordination that is headed by its conjunction into a chain from left to right, which
//! a left-to-right parser finds easier: `A → and → B` in place of `A ← and → B`.

use super::faults::keep_until_fault;
use crate::error::Result;
use crate::format::named_links;
use crate::sentence::{AnyBatch, Head, NamedLink, Stage, depths, each_kind, is_forest};

#[derive(Clone)]
pub struct Coordination {
    pub conjunct_labels: Vec<String>,
    pub coord_label: String,
    pub conj_label: String,
}

impl Coordination {
    /// The batch has its links.
    pub fn apply(&self, batch: &mut AnyBatch) -> Result<()> {
        let AnyBatch::Words(batch) = batch else {
            let cause = "--coordination is for CoNLL input";
            return each_kind!(AnyBatch, batch, batch => keep_until_fault(batch, |_| Some(cause.into())));
        };
        let outcome = keep_until_fault(batch, |sentence| {
            (!is_forest(&named_links(sentence))).then(|| {
                "this sentence's links form a cycle, or a head is not one of its words".into()
            })
        });
        let (mut labels, mut links) = (Vec::new(), Vec::new());
        for sentence in batch.sentences() {
            let mut words = named_links(&sentence);
            self.rewrite(&mut words);
            links.extend(words.iter().map(|link| link.numbered(&mut labels)));
        }
        (batch.analysis.labels, batch.analysis.links, batch.stage) =
            (labels, links, Stage::Complete);
        outcome
    }

    fn rewrite<'a>(&'a self, links: &mut [NamedLink<'a>]) {
        let mut is_conjunct: Vec<_> =
            links.iter().map(|link| self.conjunct_labels.iter().any(|l| l == link.label)).collect();
        // The last link of the chain that starts at each word. Inner coordinations go first, so
        // that `A , B and C` becomes one chain.
        let mut tails = Vec::from_iter(0..links.len());
        let depths = depths(links).expect("the links are a forest");
        let mut conjunctions: Vec<_> = (0..links.len())
            .filter(|&word| is_conjunct[word])
            .filter_map(|word| links[word].word())
            .collect();
        conjunctions.sort_by_key(|&word| (std::cmp::Reverse(depths[word]), word));
        conjunctions.dedup();
        for conjunction in conjunctions {
            let children: Vec<_> =
                (0..links.len()).filter(|&word| links[word].word() == Some(conjunction)).collect();
            let mut chain: Vec<_> = children
                .iter()
                .copied()
                .filter(|&word| is_conjunct[word])
                .chain([conjunction])
                .collect();
            chain.sort_unstable();
            let (first, last) = (chain[0], chain[chain.len() - 1]);
            if first == conjunction {
                continue;
            }
            // Shared modifiers go to the first conjunct; marks within the chain, to the link before.
            for child in children.into_iter().filter(|&word| !is_conjunct[word]) {
                let before = chain.iter().rfind(|&&member| member < child && child < last);
                links[child].head = Head::Word(before.map_or(first, |&member| tails[member]));
            }
            (links[first], is_conjunct[first]) = (links[conjunction], is_conjunct[conjunction]);
            for pair in chain.windows(2) {
                let label =
                    if pair[1] == conjunction { &self.coord_label } else { &self.conj_label };
                (links[pair[1]], is_conjunct[pair[1]]) =
                    (NamedLink { head: Head::Word(tails[pair[0]]), label }, false);
            }
            tails[first] = tails[last];
        }
    }
}
