//! A tree of bunsetsu as a tree of words, with universal tags and labels chosen by rule.

use crate::sentence::{Bunsetsu, CaseLabel, Head, MorphemeText, NamedLink, Role, Sentence, TagSet};

pub struct UniversalWord<'a> {
    pub token: MorphemeText<'a>,
    role: Role,
    /// A noun that する makes a verb.
    is_verbal: bool,
    is_unidics: bool,
}

pub fn words<'a>(sentence: &Sentence<'a, Bunsetsu>) -> Vec<UniversalWord<'a>> {
    let word = |index| {
        let token = sentence.morpheme(index);
        let role = sentence.batch.tag_set.role(token.pos, &token.subpos, token.conjugation_type);
        let marks = token.surface.chars().map(|c| c.is_ascii_punctuation().then_some(c));
        let mark = marks.reduce(Option::and).flatten();
        let role = mark.map_or(role, |mark| role.of_ascii_mark(mark));
        UniversalWord {
            role,
            token,
            is_verbal: false,
            is_unidics: sentence.batch.tag_set == TagSet::Unidic,
        }
    };
    let mut words = Vec::from_iter((0..sentence.len()).map(word));
    for unit in 0..sentence.units().len() {
        for verb in sentence.tokens_of(unit).skip(1) {
            let is_light =
                ["する", "為る", "できる", "出来る"].contains(&&*words[verb].token.lemma);
            let noun = &words[verb - 1];
            if is_light && noun.role == Role::Noun && noun.token.subpos.contains("サ変") {
                (words[verb - 1].is_verbal, words[verb].role) = (true, Role::HelperVerb);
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

impl UniversalWord<'_> {
    pub fn is_space(&self) -> bool {
        self.token.surface.trim().is_empty()
    }

    /// Without the gloss that UniDic adds, as in メール-mail.
    pub fn lemma(&self) -> &str {
        let MorphemeText { lemma, surface, .. } = &self.token;
        let gloss =
            lemma.find('-').filter(|&at| at > 0 && self.is_unidics && !surface.contains('-'));
        &lemma[..gloss.unwrap_or(lemma.len())]
    }

    /// Its universal tag, given the label of its link.
    pub fn upos_as(&self, label: &str) -> &'static str {
        match (self.upos(), label) {
            ("VERB", "aux") => "AUX",
            ("ADP", "mark") => "SCONJ",
            (upos, _) => upos,
        }
    }

    fn upos(&self) -> &'static str {
        let has = |level: &str| {
            self.token.pos == level || self.token.subpos.split('-').any(|l| l == level)
        };
        match self.role {
            Role::Noun if self.is_verbal => "VERB",
            Role::Noun if has("数詞") || has("数") => "NUM",
            Role::Noun if has("代名詞") || has("指示詞") => "PRON",
            Role::Noun if ["固有名詞", "人名", "地名", "組織名"].into_iter().any(has) => {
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
            _ if self.upos() == "NUM" => "nummod",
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
    let particle = if last.role == Role::Particle { &*last.token.surface } else { "" };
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
        (_, "" | "の")
            if is_clause && modifies_noun && !last.token.conjugation_form.contains("連用") =>
        {
            "acl"
        }
        _ if is_clause => "advcl",
        _ if modifies_noun => "nmod",
        _ => "obl",
    }
}

/// A sentence's links word by word. In a bunsetsu the head word heads the others, and takes the
/// bunsetsu's link, to the head word of its head.
pub fn word_links(sentence: &Sentence<'_, Bunsetsu>) -> Vec<NamedLink<'static>> {
    let (words, units) = (words(sentence), sentence.units());
    if units.is_empty() {
        return vec![NamedLink::UNKNOWN; words.len()];
    }
    let mut links = Vec::with_capacity(words.len());
    for (unit, link) in sentence.links().iter().enumerate() {
        let (tokens, head) = (sentence.tokens_of(unit), head_word(sentence, &words, unit));
        let outward = match link.head() {
            None if unit + 1 == units.len() => NamedLink { head: Head::Root, label: "root" },
            Some(parent) if unit < parent && parent < units.len() => NamedLink {
                head: Head::Word(head_word(sentence, &words, parent)),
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
