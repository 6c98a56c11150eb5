//! A tree of bunsetsu as a tree of words, with universal tags and labels chosen by rule.

use std::borrow::Cow;
use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::characters::is_plain_word;
use crate::feature::hash_span;
use crate::sentence::{
    Bunsetsu, CaseLabel, Head, MorphemeText, NamedLink, Role, Sentence, TagSet, Token,
};

/// What follows from a token's tag alone.
struct Tag {
    role: Role,
    upos: &'static str,
    xpos: String,
    takes_suru: bool,
    is_continuative: bool,
}

impl Tag {
    fn of(tag_set: TagSet, token: &MorphemeText<'_>) -> Self {
        let role = tag_set.role(token.pos, &token.subpos, token.conjugation_type);
        Self {
            role,
            upos: upos(role, |level| {
                token.pos == level || token.subpos.split('-').any(|own| own == level)
            }),
            xpos: [token.pos, &token.subpos].join("-").trim_end_matches("-*").trim().into(),
            takes_suru: token.subpos.contains("サ変"),
            is_continuative: token.conjugation_form.contains("連用"),
        }
    }
}

/// A dictionary has fewer tags. The limit is for input whose tags are all different.
const MOST_TAGS: usize = 5000;

thread_local! {
    /// By the hash of a tag as it is written, and by whose it is.
    static TAGS: RefCell<FxHashMap<(u64, usize), Rc<Tag>>> = RefCell::default();
}

pub struct UniversalWord<'a> {
    pub surface: Cow<'a, str>,
    /// Without the gloss that UniDic adds, as in メール-mail.
    pub lemma: Cow<'a, str>,
    /// Whether neither needs to be trimmed or composed.
    pub is_plain: bool,
    tag: Rc<Tag>,
    role: Role,
    upos: &'static str,
    /// A noun that する makes a verb.
    is_verbal: bool,
}

pub fn words<'a>(sentence: &Sentence<'a, Bunsetsu>) -> Vec<UniversalWord<'a>> {
    let (layout, tag_set, values) =
        (sentence.batch.layout, sentence.batch.tag_set, sentence.batch.values());
    let mut words = Vec::with_capacity(sentence.len());
    TAGS.with_borrow_mut(|tags| {
        if tags.len() > MOST_TAGS {
            tags.clear();
        }
        for (index, token) in sentence.tokens().iter().enumerate() {
            let key = (
                hash_span(values, token.tags()),
                std::ptr::from_ref(layout).addr() + tag_set as usize,
            );
            let tag = tags
                .entry(key)
                .or_insert_with(|| Tag::of(tag_set, &sentence.morpheme(index)).into());
            let surface = (layout.unescape_surface)(token.surface.of(values));
            let is_own_lemma = token.lemma == token.surface;
            let mut lemma = if is_own_lemma {
                surface.clone()
            } else {
                (layout.unescape_word)(token.lemma.of(values))
            };
            if tag_set == TagSet::Unidic
                && let Some(gloss) = lemma.find('-').filter(|&at| at > 0 && !surface.contains('-'))
            {
                lemma.to_mut().truncate(gloss);
            }
            let is_plain = !surface.is_empty()
                && is_plain_word(&surface)
                && (is_own_lemma || is_plain_word(&lemma));
            let mark = surface
                .bytes()
                .next_back()
                .filter(|_| surface.bytes().all(|byte| byte.is_ascii_punctuation()));
            let role = mark.map_or(tag.role, |mark| tag.role.of_ascii_mark(mark.into()));
            let upos = if role == tag.role { tag.upos } else { upos(role, |_| false) };
            words.push(UniversalWord {
                surface,
                lemma,
                is_plain,
                tag: tag.clone(),
                role,
                upos,
                is_verbal: false,
            });
        }
    });
    for unit in 0..sentence.units().len() {
        for verb in sentence.tokens_of(unit).skip(1) {
            let noun = &words[verb - 1];
            if noun.tag.takes_suru
                && noun.role == Role::Noun
                && ["する", "為る", "できる", "出来る"].contains(&&*words[verb].lemma)
            {
                (words[verb - 1].is_verbal, words[verb - 1].upos) = (true, "VERB");
                (words[verb].role, words[verb].upos) = (Role::HelperVerb, "VERB");
            }
        }
    }
    words
}

/// The word that heads a bunsetsu. In 勉強する that is 勉強.
pub fn head_word(
    sentence: &Sentence<'_, Bunsetsu>,
    words: &[UniversalWord<'_>],
    unit: usize,
) -> usize {
    let head = sentence.head_word(unit);
    head - usize::from(head > 0 && words[head - 1].is_verbal)
}

/// `has` tells whether a tag has a level.
fn upos(role: Role, has: impl Fn(&str) -> bool) -> &'static str {
    match role {
        Role::Noun if has("数詞") || has("数") => "NUM",
        Role::Noun if has("代名詞") || has("指示詞") => "PRON",
        Role::Noun if ["固有名詞", "人名", "地名", "組織名"].into_iter().any(&has) => {
            "PROPN"
        }
        Role::Noun if has("形容動詞語幹") => "ADJ",
        Role::FormalNoun if has("助詞") => "SCONJ",
        Role::Noun | Role::FormalNoun | Role::Prefix | Role::NounSuffix => "NOUN",
        Role::Verb | Role::HelperVerb => "VERB",
        Role::Adjective => "ADJ",
        Role::Adverb if has("感動詞") || has("フィラー") => "INTJ",
        Role::Adverb => "ADV",
        Role::Adnominal => "DET",
        Role::Conjunction => "CCONJ",
        Role::VerbSuffix | Role::AdjectiveSuffix | Role::Copula | Role::Auxiliary => "AUX",
        Role::Particle if has("終助詞") => "PART",
        Role::Particle => "ADP",
        Role::Symbol => "SYM",
        Role::Comma | Role::Period | Role::OpenBracket | Role::CloseBracket => "PUNCT",
    }
}

impl UniversalWord<'_> {
    pub fn is_space(&self) -> bool {
        !self.is_plain && self.surface.trim().is_empty()
    }

    pub fn xpos(&self) -> &str {
        &self.tag.xpos
    }

    /// Its universal tag, given the label of its link.
    pub fn upos_as(&self, label: &str) -> &'static str {
        match (self.upos, label) {
            ("VERB", "aux") => "AUX",
            ("ADP", "mark") => "SCONJ",
            (upos, _) => upos,
        }
    }

    /// The label of its link to the head word of its own bunsetsu.
    fn inner_label(&self, follows_head: bool, follows_predicate: bool) -> &'static str {
        match self.role {
            Role::Particle | Role::FormalNoun if follows_predicate => "mark",
            Role::Particle => "case",
            Role::Copula => "cop",
            Role::HelperVerb | Role::VerbSuffix | Role::AdjectiveSuffix | Role::Auxiliary
                if follows_head =>
            {
                "aux"
            }
            role if role.is_punctuation() => "punct",
            _ if self.upos == "NUM" => "nummod",
            _ => "compound",
        }
    }
}

/// The label of the link from one bunsetsu to another.
fn outer_label(
    dependent: &[UniversalWord<'_>],
    head: &[UniversalWord<'_>],
    case: Option<CaseLabel>,
) -> &'static str {
    let is_predicate =
        |words: &[UniversalWord<'_>]| words.iter().any(|word| word.role.is_predicate());
    let Some(last) = dependent.iter().rfind(|word| !word.role.is_punctuation()) else {
        return "punct";
    };
    let particle = if last.role == Role::Particle { &*last.surface } else { "" };
    let modifies_noun =
        !head.iter().any(|word| word.role.is_predicate() && word.role != Role::Copula);
    let is_clause = is_predicate(dependent);
    match case.map(|label| (label.is_relative, label.case.name())) {
        Some((true, _)) if is_clause => return "acl",
        Some((false, _)) if is_clause || (particle == "の" && modifies_noun) => {}
        Some((false, "ガ")) => return "nsubj",
        Some((false, "ガ２")) => return "nsubj:outer",
        Some((false, "ヲ")) => return "obj",
        Some((false, _)) => return "obl",
        _ => {}
    }
    match (last.role, particle) {
        (Role::Adnominal, _) => "det",
        (Role::Conjunction, _) => "cc",
        (Role::Adverb, _) => "advmod",
        (_, "が" | "は") if !is_clause && is_predicate(head) => "nsubj",
        (_, "を") if is_predicate(head) => "obj",
        (_, "" | "の") if is_clause && modifies_noun && !last.tag.is_continuative => "acl",
        _ if is_clause => "advcl",
        _ if modifies_noun => "nmod",
        _ => "obl",
    }
}

/// A sentence's links word by word. In a bunsetsu the head word heads the others, and takes the
/// bunsetsu's link, to the head word of its head.
pub fn word_links(sentence: &Sentence<'_, Bunsetsu>) -> Vec<NamedLink<'static>> {
    links_of(sentence, &words(sentence))
}

pub fn links_of(
    sentence: &Sentence<'_, Bunsetsu>,
    words: &[UniversalWord<'_>],
) -> Vec<NamedLink<'static>> {
    let units = sentence.units();
    if units.is_empty() {
        return vec![NamedLink::UNKNOWN; words.len()];
    }
    let mut links = Vec::with_capacity(words.len());
    for (unit, link) in sentence.links().iter().enumerate() {
        let (tokens, head) = (sentence.tokens_of(unit), head_word(sentence, words, unit));
        let outward = match link.head() {
            None if unit + 1 == units.len() => NamedLink { head: Head::Root, label: "root" },
            Some(parent) if unit < parent && parent < units.len() => NamedLink {
                head: Head::Word(head_word(sentence, words, parent)),
                label: outer_label(
                    &words[tokens.clone()],
                    &words[sentence.tokens_of(parent)],
                    link.case(),
                ),
            },
            _ => NamedLink::UNKNOWN,
        };
        let mut follows_predicate = false;
        for index in tokens {
            let label = words[index].inner_label(index > head, follows_predicate);
            links.push(if index == head {
                outward
            } else {
                NamedLink { head: Head::Word(head), label }
            });
            follows_predicate |= words[index].role.is_predicate();
        }
    }
    links
}
