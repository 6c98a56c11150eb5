//! Turns an analysis into a labelled ordered tree: the two encodings of the paper's figure 5, and
//! one for dependency trees.

use std::collections::HashMap;
use std::ops::Range;
use std::sync::LazyLock;

use super::forest::{Forest, NodeId};
use crate::feature::{Decision, Pairs, UnitAtoms, combine, hash};
use crate::sentence::{
    AnySentence, Bunsetsu, Kind, Link, OUTSIDE, Sentence, Tags, Task, WordLink, Words, chunks,
};

/// A model keeps three bytes of a label.
const LABEL_BITS: u32 = 0xff_ffff;

#[derive(Default)]
pub struct Encoder {
    pub forest: Forest,
    /// What each label says, where someone will ask.
    pub names: Option<HashMap<u32, String>>,
    /// Each token in lower case.
    words: Vec<String>,
    pairs: Pairs,
}

impl Encoder {
    /// Adds a tree for each of a sentence's analyses. Its batch needs its tokens, and its atoms if
    /// it is of bunsetsu.
    pub fn add_list(&mut self, task: Task, any: &AnySentence<'_>) {
        match any {
            AnySentence::Bunsetsu(sentence) => self.pairs.load(UnitAtoms::of(sentence)),
            AnySentence::Words(sentence) => self.load_words(sentence),
            AnySentence::Tags(sentence) => self.load_words(sentence),
        }
        for rank in 0..any.listed_scores().len() {
            match any {
                AnySentence::Bunsetsu(sentence) => self.add_bunsetsu(
                    sentence,
                    sentence.batch.analysis.lists.ranked(sentence.index, rank),
                ),
                AnySentence::Words(sentence) if task == Task::Parse => self.add_words(
                    sentence,
                    sentence.batch.analysis.lists.ranked(sentence.index, rank),
                ),
                AnySentence::Words(sentence) => self.add_tags(&sentence.tags(Some(rank))),
                AnySentence::Tags(sentence) => {
                    self.add_chunks(sentence, &sentence.tags(Some(rank)))
                }
            }
            self.forest.end_tree();
        }
    }

    fn load_words<K: Kind>(&mut self, sentence: &Sentence<'_, K>) {
        self.words.clear();
        self.words.extend(sentence.surfaces().map(|surface| surface.to_lowercase()));
    }

    fn node(&mut self, kind: &str, value: u32, show: impl FnOnce() -> String) -> NodeId {
        self.node_of_kind((kind, hash(kind)), value, show)
    }

    /// The same, given the kind's hash too.
    #[inline]
    fn node_of_kind(
        &mut self,
        (kind, key): (&str, u32),
        value: u32,
        show: impl FnOnce() -> String,
    ) -> NodeId {
        let label = combine(key, value) & LABEL_BITS;
        if let Some(names) = &mut self.names {
            names.entry(label).or_insert_with(|| format!("{kind}{}", show()));
        }
        self.forest.node(label)
    }

    fn named(&mut self, kind: &str, name: &str) -> NodeId {
        self.node(kind, hash(name), || name.replace('\t', "/"))
    }

    fn leaf(&mut self, parent: NodeId, kind: &str, name: &str) {
        let leaf = self.named(kind, name);
        self.forest.adopt(parent, leaf);
    }

    fn word_leaf(&mut self, parent: NodeId, word: usize) {
        let form = std::mem::take(&mut self.words[word]);
        self.leaf(parent, "word=", &form);
        self.words[word] = form;
    }

    /// Each tag heads the one before it, and its word.
    fn add_tags(&mut self, tags: &[&str]) {
        let mut previous = self.named("", "BOS");
        for (word, &tag) in tags.iter().enumerate() {
            let node = self.named("", tag);
            self.forest.adopt(node, previous);
            self.word_leaf(node, word);
            previous = node;
        }
        let end = self.named("", "EOS");
        self.forest.adopt(end, previous);
    }

    /// Each phrase heads the one before it, and the POS of its head word, which heads the other
    /// words' POS. A word outside any chunk is a phrase of its own.
    fn add_chunks(&mut self, sentence: &Sentence<'_, Tags>, tags: &[&str]) {
        let mut chunks = chunks(tags.iter().copied()).into_iter().peekable();
        let (mut previous, mut start) = (self.named("", "BOS"), 0);
        while start < tags.len() {
            let chunk = chunks.next_if(|chunk| chunk.words.start == start);
            let (words, kind) =
                chunk.map_or((start..start + 1, OUTSIDE), |chunk| (chunk.words, chunk.kind));
            let phrase = self.named("", kind);
            self.forest.adopt(phrase, previous);
            (previous, start) = (phrase, words.end);
            self.add_phrase(sentence, phrase, kind, words);
        }
        let end = self.named("", "EOS");
        self.forest.adopt(end, previous);
    }

    fn add_phrase(
        &mut self,
        sentence: &Sentence<'_, Tags>,
        phrase: NodeId,
        kind: &str,
        words: Range<usize>,
    ) {
        let pos = |word: usize| sentence.value(sentence.tokens()[word].pos);
        let head_tags: &[_] = match kind {
            "NP" => &["NN", "PRP", "CD", "JJ"],
            "VP" => &["VB", "MD"],
            "ADJP" => &["JJ", "VB"],
            "ADVP" => &["RB"],
            _ => &["IN", "TO"],
        };
        let rightmost = |tag: &&str| words.clone().rfind(|&word| pos(word).starts_with(tag));
        let head = head_tags.iter().find_map(rightmost).unwrap_or(words.end - 1);
        let head_node = self.named("pos=", pos(head));
        self.forest.adopt(phrase, head_node);
        for word in words.clone() {
            let node = if word == head { head_node } else { self.named("pos=", pos(word)) };
            if word != head {
                self.forest.adopt(head_node, node);
                self.leaf(node, "", if word < head { "left" } else { "right" });
            }
            self.word_leaf(node, word);
            for (_, mark) in [(word == words.start, "first"), (word + 1 == words.end, "last")]
                .into_iter()
                .filter(|edge| edge.0)
            {
                self.leaf(node, "", mark);
            }
        }
    }

    /// Each word's tag heads its dependents' in their order, and among them its label and its form.
    fn add_words(&mut self, sentence: &Sentence<'_, Words>, links: &[WordLink]) {
        let nodes: Vec<_> =
            sentence.tags(None).into_iter().map(|tag| self.named("", tag)).collect();
        for (word, &link) in links.iter().enumerate() {
            let side = if link.head().is_some_and(|head| head < word) { "→" } else { "←" };
            self.leaf(nodes[word], side, sentence.label(link));
            self.word_leaf(nodes[word], word);
            link.head().inspect(|&head| self.forest.adopt(nodes[head], nodes[word]));
        }
    }

    /// Each bunsetsu's signature heads its dependents', and then what is known of its own link.
    fn add_bunsetsu(&mut self, sentence: &Sentence<'_, Bunsetsu>, links: &[Link]) {
        let units = UnitAtoms::of(sentence);
        let mut nodes = Vec::new();
        for (unit, atoms) in units.iter().enumerate() {
            nodes.push(
                self.node("", atoms.signature, || {
                    show("signature", sentence, unit, atoms.signature)
                }),
            );
        }
        for (unit, link) in links.iter().enumerate() {
            link.head().inspect(|&head| self.forest.adopt(nodes[head], nodes[unit]));
        }
        self.pairs.forget_links();
        for (unit, &link) in links.iter().enumerate().rev() {
            let Some(head) = link.head().filter(|&head| head > unit) else { continue };
            let pair = self.pairs.atoms(unit, head);
            for (name, key, slot) in LINK_FACTS.iter() {
                let (value, about) =
                    (pair.as_slice()[*slot], if name.starts_with("head.") { head } else { unit });
                let leaf =
                    self.node_of_kind((name, *key), value, || show(name, sentence, about, value));
                self.forest.adopt(nodes[unit], leaf);
            }
            self.pairs.attach(unit, link);
        }
    }
}

/// The atoms of a link that its tree shows, each with the hash of its name and its place among a pair's.
static LINK_FACTS: LazyLock<Vec<(String, u32, usize)>> = LazyLock::new(|| {
    let names = "head.lemma head.tag head.signature head.stem dep.lemma dep.tag dep.last_char distance \
                 likeness twin between_commas after_predicates sibling_cases";
    let inventory = Decision::Link.inventory();
    let fact = |name| {
        let kind = format!("{name}=");
        let key = hash(&kind);
        (kind, key, inventory.slot(name).expect("the atoms exist").into())
    };
    names.split(' ').map(fact).collect()
});

/// An atom for a person: the words that it was made from, or else its value.
fn show(name: &str, sentence: &Sentence<'_, Bunsetsu>, unit: usize, value: u32) -> String {
    let token = |index: usize| sentence.morpheme(index);
    let (head, tokens) = (token(sentence.head_word(unit)), sentence.tokens_of(unit));
    match name.trim_end_matches('=').rsplit('.').next() {
        Some("signature") => {
            let function = token(sentence.function_word(unit));
            let comma = if token(tokens.end - 1).subpos.contains("読点") { "、" } else { "" };
            let form = [function.conjugation_form, &function.subpos, function.pos]
                .into_iter()
                .find(|&tag| tag != "*");
            format!(
                "{}{comma}",
                if function.pos == "助詞" { &function.surface } else { form.unwrap_or("*") }
            )
        }
        Some("lemma" | "stem") => head.lemma.into(),
        Some("tag") => {
            if head.subpos == "*" {
                head.pos.into()
            } else {
                head.subpos.into()
            }
        }
        Some("last_char") => char::from_u32(value).map(String::from).unwrap_or_default(),
        _ => value.to_string(),
    }
}
