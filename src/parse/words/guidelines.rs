//! What the guidelines of Universal Dependencies forbid in a tree, whatever its language.

use std::sync::LazyLock;

use crate::feature::hash;

const RELATIONS: &str = "acl advcl advmod amod appos aux case cc ccomp clf compound conj cop csubj dep det discourse \
    dislocated expl fixed flat goeswith iobj list mark nmod nsubj nummod obj obl orphan parataxis punct reparandum root \
    vocative xcomp";
const TAGS: &str = "NOUN PROPN PRON VERB AUX ADJ ADV DET NUM ADP SCONJ CCONJ PART INTJ SYM X PUNCT";

/// The tags that a relation's word may have.
const TAGS_OF: [(&str, &str); 11] = [
    ("det", "DET PRON"),
    ("nummod", "NUM NOUN SYM"),
    ("advmod", "ADV ADJ CCONJ DET PART SYM"),
    ("expl", "PRON DET PART"),
    ("aux", "AUX"),
    ("cop", "AUX PRON DET SYM"),
    ("case", "NOUN VERB ADV ADP SCONJ CCONJ PART INTJ SYM X"),
    ("mark", "VERB ADV ADP SCONJ CCONJ PART SYM X"),
    ("cc", "ADV ADP SCONJ CCONJ PART SYM X"),
    ("goeswith", "X"),
    ("punct", "PUNCT"),
];

/// The dependents that a function word may have.
const DEPENDENTS_OF: [(&str, &str); 7] = [
    ("case mark clf", "advmod obl goeswith fixed reparandum conj cc punct"),
    ("aux cop", "goeswith fixed reparandum conj cc punct"),
    (
        "det",
        "det case advmod obl clf goeswith fixed flat compound reparandum discourse parataxis conj cc punct",
    ),
    ("cc", "goeswith fixed reparandum conj punct"),
    ("fixed", "goeswith reparandum conj punct"),
    ("goeswith", ""),
    ("punct", "punct"),
];

/// The bits of some names, by their places in a list.
fn bits(list: &str, names: &str) -> u64 {
    let is_named = |own| names.split(' ').any(|name| name == own);
    list.split(' ').enumerate().map(|(bit, own)| u64::from(is_named(own)) << bit).sum()
}

/// A word's UPOS. One that UD lacks suits every label.
#[derive(Clone, Copy)]
pub struct Tag(u64);

impl Tag {
    pub fn of(upos: u32) -> Self {
        static HASHES: LazyLock<Vec<u32>> = LazyLock::new(|| TAGS.split(' ').map(hash).collect());
        Self(HASHES.iter().position(|&own| own == upos).map_or(0, |bit| 1 << bit))
    }

    fn is_nominal(self) -> bool {
        self.0 & 0b111 != 0
    }
}

/// A head has at most one dependent of each.
#[derive(Clone, Copy, PartialEq)]
pub enum Slot {
    Subject,
    Object,
}

/// What the guidelines say of one label.
#[derive(Clone, Copy)]
pub struct Relation {
    bit: u64,
    tags: u64,
    dependents: u64,
    /// Those that it may not have if its word is a noun or a pronoun.
    unless_nominal: u64,
    pub slot: Option<Slot>,
    pub is_copula: bool,
    pub is_fixed: bool,
    pub is_complement: bool,
    pub is_outer_subject: bool,
}

impl Relation {
    pub fn of(label: &str) -> Self {
        let name = label.split(':').next().unwrap_or(label);
        let is_among = |names: &str| names.split(' ').any(|own| own == name);
        let listed = |table: &[(&str, &'static str)]| {
            table.iter().find(|row| is_among(row.0)).map(|row| row.1)
        };
        let is_outer_subject = label.ends_with("subj:outer");
        let is_argument = is_among("nsubj obj iobj obl vocative dislocated expl nmod");
        let any_tag = if name == "root" { !0 } else { !bits(TAGS, "PUNCT") };
        Self {
            bit: bits(RELATIONS, name),
            tags: listed(&TAGS_OF).map_or(any_tag, |tags| bits(TAGS, tags)),
            dependents: listed(&DEPENDENTS_OF).map_or(!0, |names| bits(RELATIONS, names)),
            unless_nominal: if is_argument { bits(RELATIONS, "obl") } else { 0 },
            slot: match name {
                "nsubj" | "csubj" if !is_outer_subject => Some(Slot::Subject),
                "obj" => Some(Slot::Object),
                _ => None,
            },
            is_copula: name == "cop",
            is_fixed: name == "fixed",
            is_complement: name == "ccomp",
            is_outer_subject,
        }
    }

    pub fn is_universal(self) -> bool {
        self.bit != 0
    }

    pub fn suits(self, tag: Tag) -> bool {
        tag.0 & !self.tags == 0
    }

    /// Whether a function word could have such a dependent. Any other word could.
    pub fn may_head(self, dependent: Self) -> bool {
        dependent.bit & !self.dependents == 0
    }

    /// Whether a dependent would have to be `nmod`, and not `obl`.
    pub fn is_too_nominal_for(self, tag: Tag, dependent: Self) -> bool {
        tag.is_nominal() && dependent.bit & self.unless_nominal != 0
    }
}

/// Counts how often a treebank breaks the rules about dependents. Its tags may be a tagger's, so they are not judged.
#[derive(Default)]
pub struct Obedience {
    words: u64,
    faults: u64,
}

impl Obedience {
    pub fn count(&mut self, heads: &[Option<usize>], relations: &[Relation]) {
        let mut filled = vec![[false; 2]; heads.len()];
        for (&head, &own) in heads.iter().zip(relations) {
            let is_fault = head.is_some_and(|head| {
                let is_taken = |slot| std::mem::replace(&mut filled[head][slot as usize], true);
                !relations[head].may_head(own) || own.slot.is_some_and(is_taken)
            });
            self.faults += u64::from(is_fault || !own.is_universal());
        }
        self.words += heads.len() as u64;
    }

    /// The guidelines allow a few exceptions.
    pub fn is_shown(&self) -> bool {
        500 * self.faults < self.words
    }
}
