//! Runs a network over a batch of words. It reads each sentence once: the words' states go down the
//! pipe, and the later passes start from those.

use super::faults::keep_until_fault;
use super::passes::Passes;
use super::tagging::TagChooser;
use super::word_passes::{WordWorker, open_all, unusable};
use crate::error::Result;
use crate::feature::hash;
use crate::format::{given_links, restore_words};
use crate::model::{Model, Network};
use crate::network::encoder::Encoder;
use crate::network::linker::Linker;
use crate::network::tags::Output;
use crate::parse::probability;
use crate::parse::words::attach::{defer_unsure, descends_from};
use crate::parse::words::conform::Conformer;
use crate::sentence::{Batch, Head, Lists, ModelId, Sentence, Stage, WordLink, Words};

/// Scratch space for one network.
pub struct NetworkWorker {
    pub model: ModelId,
    encoder: Encoder,
    tags: Output,
    linker: Linker,
    conformer: Conformer,
    calls: u64,
}

impl NetworkWorker {
    pub fn new(model: ModelId, network: &Network) -> Self {
        let (encoder, linker) = (Encoder::new(network), Linker::new(network));
        let tags = Output::new(network, &network.layers.to_tags);
        Self { model, encoder, tags, linker, conformer: Conformer::default(), calls: 0 }
    }

    /// Makes the words' states, unless this network's came down the pipe.
    fn ensure_states(&mut self, network: &Network, batch: &mut Batch<Words>) -> Result<()> {
        let (width, own) = (2 * network.layers.width, &batch.analysis.states);
        if (own.model, own.width, own.bytes.len())
            != (self.model, width, width * batch.token_count())
        {
            restore_words(batch)?;
            let mut states = std::mem::take(&mut batch.analysis.states);
            self.encoder.encode(network, batch, &mut states.bytes);
            (states.model, states.width) = (self.model, width);
            batch.analysis.states = states;
        }
        Ok(())
    }

    /// Runs `parse` on each sentence, with a copy of its links that then replaces them.
    fn each_sentence(
        &mut self,
        network: &Network,
        batch: &mut Batch<Words>,
        mut parse: impl FnMut(&mut Self, &Sentence<'_, Words>, &mut [WordLink]),
    ) -> Result<()> {
        self.ensure_states(network, batch)?;
        batch.analysis.renumber_labels(network.layers.label_set.names());
        let mut links = batch.analysis.links.clone();
        for sentence in batch.sentences().filter(|own| !own.is_empty()) {
            parse(self, &sentence, &mut links[sentence.token_range()]);
        }
        batch.analysis.links = links;
        Ok(())
    }

    /// Gives the open words the links of the best tree around the others, which are a forest.
    fn attach_open(&mut self, network: &Network, states: &[u8], links: &mut [WordLink]) {
        let mut parsed = links.to_vec();
        let wanted = |word: usize| match links[word].head() {
            Some(head) => Head::Word(head),
            None if links[word].is_root() => Head::Root,
            None => Head::Unknown,
        };
        self.linker.parse(&network.layers, states, wanted, &mut parsed);
        self.calls += links.len() as u64;
        let mut root = links.iter().position(|link| link.is_root());
        // That tree lacks any given links that cross, so one of its own may close a cycle with them.
        for (word, &link) in
            parsed.iter().enumerate().filter(|own| own.1.is_root()).chain(parsed.iter().enumerate())
        {
            let fits = match link.head() {
                _ if !links[word].is_open() => continue,
                Some(head) => !descends_from(|own| links[own].head(), head, word),
                None => *root.get_or_insert(word) == word,
            };
            links[word] = if fits { link } else { WordLink::OPEN };
        }
        for (word, link) in links.iter_mut().enumerate() {
            if link.is_open() {
                let head = Some(*root.get_or_insert(word)).filter(|&root| root != word);
                *link = self.linker.labelled(&network.layers, states, word, head, 0.0);
            }
        }
    }

    /// Makes a tree obey the guidelines, with the tags that its words have.
    fn conform(
        &mut self,
        network: &Network,
        sentence: &Sentence<'_, Words>,
        links: &mut [WordLink],
        keeps: impl Fn(usize) -> bool,
    ) {
        let layers = &network.layers;
        if layers.obeys_guidelines {
            let tags = sentence.tokens().iter().map(|word| hash(sentence.value(word.upos)));
            let ranked = |links: &[WordLink], word: usize| {
                self.linker.ranked_labels(layers, sentence.states(), word, links[word].head())
            };
            self.conformer.mend((layers.label_set.names(), tags), links, &keeps, ranked);
            self.conformer.find_speakers(links, keeps);
        }
    }
}

impl TagChooser<Words> for NetworkWorker {
    fn choose<'a>(
        &'a mut self,
        model: &'a Model,
        batch: &mut Batch<Words>,
        best: &mut Vec<u32>,
        lists: Option<(usize, &mut Lists<u32>)>,
    ) -> Result<&'a [String]> {
        let Some(network) = model.network() else { return Ok(&[]) };
        self.ensure_states(network, batch)?;
        self.tags.add_best(&batch.analysis.states.bytes, best);
        if let Some((count, lists)) = lists {
            for sentence in batch.sentences() {
                let sequences = self.tags.sequences(sentence.states(), count).into_iter();
                sequences.for_each(|(score, tags)| lists.push(sentence.index, score, tags));
            }
        }
        Ok(&network.layers.tags)
    }
}

impl Passes for NetworkWorker {
    type Kind = Words;
    type Parts = Network;

    fn featurize(&mut self, _: &Network, batch: &mut Batch<Words>, _: bool) -> Result<bool> {
        open_all(batch);
        Ok(false)
    }

    /// It weighs every head at once, so there is no beam to widen.
    fn first_pass(
        &mut self,
        network: &Network,
        batch: &mut Batch<Words>,
        _: Option<u16>,
    ) -> Result<()> {
        self.each_sentence(network, batch, |worker, sentence, links| {
            worker.linker.parse(&network.layers, sentence.states(), |_| Head::Unknown, links);
            worker.calls += links.len() as u64;
            defer_unsure(links, 1.0);
            let unsure_root = links.iter_mut().filter(|link| link.is_root() && link.score < 1.0);
            unsure_root.for_each(|link| *link = WordLink::OPEN);
        })?;
        batch.stage = Stage::Partial;
        Ok(())
    }

    fn second_pass(&mut self, network: &Network, batch: &mut Batch<Words>) -> Result<()> {
        restore_words(batch)?;
        let outcome = keep_until_fault(batch, |sentence| {
            unusable(&sentence.named_links(sentence.links(), WordLink::head_or_guess))
        });
        let is_finished = batch.stage == Stage::Complete;
        self.each_sentence(network, batch, |worker, sentence, links| {
            let has_guess = |link: &WordLink| link.is_root() || link.head_or_guess().is_some();
            if links.iter().all(has_guess) {
                links.iter_mut().for_each(|link| *link = link.as_decided());
            } else {
                worker.attach_open(network, sentence.states(), links);
            }
            let stays = |word: usize| is_finished && !sentence.links()[word].is_open();
            worker.conform(network, sentence, links, stays);
        })?;
        batch.stage = Stage::Complete;
        outcome
    }

    fn second_pass_with_probabilities(
        &mut self,
        network: &Network,
        batch: &mut Batch<Words>,
    ) -> Result<()> {
        let outcome = self.second_pass(network, batch);
        probability::of_leads(&mut batch.analysis.links);
        outcome
    }

    fn both_passes_keeping_links(
        &mut self,
        network: &Network,
        batch: &mut Batch<Words>,
    ) -> Result<()> {
        restore_words(batch)?;
        let outcome = keep_until_fault(batch, |sentence| unusable(&given_links(sentence)));
        let mut labels = network.layers.label_set.names().to_vec();
        self.each_sentence(network, batch, |worker, sentence, links| {
            let given = given_links(sentence);
            for (word, (link, own)) in links.iter_mut().zip(&given).enumerate() {
                *link = own.numbered(&mut labels);
                if own.head != Head::Unknown && own.label == "_" {
                    *link = worker.linker.labelled(
                        &network.layers,
                        sentence.states(),
                        word,
                        own.word(),
                        link.score,
                    );
                }
            }
            worker.attach_open(network, sentence.states(), links);
            worker.conform(network, sentence, links, |word| given[word].head != Head::Unknown);
        })?;
        (batch.analysis.labels, batch.stage) = (labels, Stage::Complete);
        outcome
    }

    fn list(&mut self, network: &Network, batch: &mut Batch<Words>, count: usize) {
        let mut lists = std::mem::take(&mut batch.analysis.lists);
        for sentence in batch.sentences() {
            let (own, mut trees) = (sentence.links(), Vec::<Vec<WordLink>>::new());
            if own.is_empty() {
                lists.push(sentence.index, 0.0, []);
                continue;
            }
            // Some trees become the same once they obey the guidelines.
            for (score, mut links) in
                self.linker.best_trees(&network.layers, sentence.states(), 2 * count)
            {
                if trees.len() == count {
                    break;
                }
                links.extend(&own[links.len()..]);
                match trees.is_empty() {
                    true => links.copy_from_slice(own),
                    false => self.conform(network, &sentence, &mut links, |_| false),
                }
                let is_same = |tree: &Vec<WordLink>| {
                    tree.iter().zip(&links).all(|(a, b)| a.head() == b.head())
                };
                if !trees.iter().any(is_same) {
                    lists.push(sentence.index, score, links.iter().copied());
                    trees.push(links);
                }
            }
        }
        batch.analysis.lists = lists;
    }

    fn clear_lists(batch: &mut Batch<Words>) {
        WordWorker::clear_lists(batch);
    }

    fn open_links(batch: &Batch<Words>) -> usize {
        WordWorker::open_links(batch)
    }

    fn take_calls(&mut self) -> u64 {
        std::mem::take(&mut self.calls)
    }
}
