//! The analysis of words: a labelled link for each.

use serde::{Deserialize, Serialize};

use super::any::AnySentence;
use super::batch::{Batch, Kind, Sentence};
use super::layout::Split;
use super::lists::{Listed, Lists, Task};
use super::named_links::{Head, NamedLink, label_number};
use super::span::Span;
use super::stage::{ModelId, Stage};
use super::tags::{TagLists, Taggable};
use super::tagset::TagSet;
use super::token::WordToken;
use super::word_link::WordLink;

/// The links that the input came with are not here: they stay in its lines, where no parser looks.
#[derive(Clone, Default)]
pub struct Words {
    /// One for each token, or none at all.
    pub links: Vec<WordLink>,
    pub labels: Vec<String>,
    /// A fixed number for each token; empty where they have not been made.
    pub atoms: Vec<u32>,
    pub states: States,
    /// A batch has lists of trees or lists of tags, never both.
    pub lists: Lists<WordLink>,
    pub tag_lists: TagLists,
    /// The sentences of running text that open a paragraph, in order.
    pub paragraphs: Vec<u32>,
}

/// What a network has made of each word in its sentence. They depend on nothing but the words' forms.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct States {
    pub model: ModelId,
    /// How many bytes each word has.
    pub width: usize,
    #[serde(with = "serde_bytes")]
    pub bytes: Vec<u8>,
}

impl Words {
    /// Numbers the links' labels as `names` does, with any others after those.
    pub fn renumber_labels(&mut self, names: &[String]) {
        if self.labels != names {
            let old = std::mem::replace(&mut self.labels, names.to_vec());
            let numbers: Vec<_> =
                old.iter().map(|name| label_number(&mut self.labels, name)).collect();
            for link in &mut self.links {
                *link = link.with_label(numbers.get(link.label() as usize).copied().unwrap_or(0));
            }
        }
    }

    pub fn clear_lists(&mut self) {
        self.lists.clear();
        self.tag_lists.clear();
    }

    fn atoms_per_word(&self) -> usize {
        self.atoms.len().checked_div(self.links.len()).unwrap_or(0)
    }
}

impl Kind for Words {
    type Token = WordToken;
    const SEPARATOR: &'static str = " ";

    fn any<'a>(sentence: Sentence<'a, Self>) -> AnySentence<'a> {
        AnySentence::Words(sentence)
    }

    #[inline]
    fn split(split: Split, text: &str, line: Span) -> Option<WordToken> {
        if let Split::Words(split) = split { split(text, line) } else { None }
    }

    fn truncate(&mut self, sentences: usize, tokens: usize) {
        self.atoms.truncate(tokens * self.atoms_per_word());
        self.states.bytes.truncate(tokens.saturating_mul(self.states.width));
        self.links.truncate(tokens);
        self.lists.truncate(sentences);
        self.paragraphs.retain(|&sentence| (sentence as usize) < sentences);
        self.tag_lists.truncate(sentences, tokens);
        if sentences == 0 {
            self.labels.clear();
        }
    }

    fn of_sentence(sentence: &Sentence<'_, Self>) -> Self {
        let (whole, words) = (&sentence.batch.analysis, sentence.token_range());
        let width = whole.atoms_per_word();
        Self {
            links: sentence.links().into(),
            labels: whole.labels.clone(),
            atoms: whole.atoms[words.start * width..words.end * width].into(),
            states: States::default(),
            lists: whole.lists.of_sentence(sentence.index),
            tag_lists: sentence.own_tag_lists(),
            paragraphs: Vec::from_iter(sentence.opens_paragraph().then_some(0)),
        }
    }

    fn fits(batch: &Batch<Self>) -> bool {
        let Self { links, lists, tag_lists, .. } = &batch.analysis;
        (links.len() == batch.token_count() || (links.is_empty() && batch.stage == Stage::Read))
            && (lists.is_empty() || tag_lists.sequences.is_empty())
            && lists.are_within(batch.len())
            && batch.sentences().all(|sentence| sentence.has_fitting_list())
            && batch.has_fitting_tag_lists()
    }
}

impl Taggable for Words {
    const TASK: Task = Task::Pos;

    fn tag_lists(&self) -> &TagLists {
        &self.tag_lists
    }

    fn tag_lists_mut(&mut self) -> &mut TagLists {
        &mut self.tag_lists
    }

    fn visible_pos(_: &WordToken) -> Option<Span> {
        None
    }

    fn xpos(word: &WordToken) -> Option<Span> {
        Some(word.xpos)
    }

    fn part_of_speech(word: &WordToken, values: &str) -> Span {
        if word.xpos.of(values) == "_" { word.upos } else { word.xpos }
    }

    fn set_tag(token: &mut WordToken, name: &str, span: Span) {
        let tab = span.start + name.bytes().take_while(|&byte| byte != b'\t').count() as u32;
        (token.upos, token.xpos) =
            (Span { end: tab, ..span }, Span { start: span.end.min(tab + 1), ..span });
    }

    fn forget_parse(&mut self) {
        self.links.clear();
        self.atoms.clear();
        self.lists.clear();
    }
}

impl<'a> Sentence<'a, Words> {
    /// Empty until its words have been featurized, or given the links that they came with.
    pub fn links(&self) -> &'a [WordLink] {
        self.batch.analysis.links.get(self.token_range()).unwrap_or_default()
    }

    /// Its batch needs them.
    pub fn states(&self) -> &'a [u8] {
        let (States { width, bytes, .. }, words) =
            (&self.batch.analysis.states, self.token_range());
        &bytes[words.start * width..words.end * width]
    }

    pub fn opens_paragraph(&self) -> bool {
        self.batch.analysis.paragraphs.binary_search(&(self.index as u32)).is_ok()
    }

    /// The white space after a word of running text. Japanese is wrapped without any.
    pub fn space_after(&self, word: usize) -> &'a str {
        let gap = self.gap_before(word + 1);
        if self.batch.tag_set == TagSet::Unidic { self.separator(word) } else { gap }
    }

    pub fn list(&self) -> impl ExactSizeIterator<Item = Listed<'a, WordLink>> + use<'a> {
        self.batch.analysis.lists.of(self.index)
    }

    pub fn label(&self, link: WordLink) -> &'a str {
        self.batch.analysis.labels.get(link.label() as usize).map_or("_", String::as_str)
    }

    /// Links for its words, each with its label's name and the head that `head_of` finds.
    pub fn named_links(
        &self,
        links: &[WordLink],
        head_of: impl Fn(WordLink) -> Option<usize>,
    ) -> Vec<NamedLink<'a>> {
        let named = |&link: &WordLink| {
            let label = self.label(link);
            match head_of(link) {
                Some(head) => NamedLink { head: Head::Word(head), label },
                None if link.is_root() => NamedLink { head: Head::Root, label },
                None => NamedLink::UNKNOWN,
            }
        };
        links.iter().map(named).collect()
    }

    pub fn has_fitting_list(&self) -> bool {
        self.batch.analysis.lists.fit_sentence(
            self.index,
            self.links().len(),
            WordLink::head_or_guess,
        )
    }
}
