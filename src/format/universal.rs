//! A tree of bunsetsu as a tree of words, with universal tags and labels chosen by rule.

use super::conll::{self, push_row};
use super::markup::{doubt, push_line, sentence_id};
use super::token::Token;
use crate::sentence::{
    CaseLabel, Group, Head, Link, Role, Sentence, Source, WordLink, carry_links,
};

struct Word<'a> {
    token: Token<'a>,
    role: Role,
}

fn words<'a>(sentence: &Sentence<'a>) -> Vec<Word<'a>> {
    let tag_set = sentence.batch.source.tag_set();
    let word = |fields| {
        let token = Token::new(sentence.batch, fields);
        let role = tag_set.role(token.pos, &token.subpos, token.conjugation_type);
        let marks = token.surface.chars().map(|c| c.is_ascii_punctuation().then_some(c));
        let mark = marks.reduce(Option::and).flatten();
        Word { role: mark.map_or(role, |mark| role.of_ascii_mark(mark)), token }
    };
    sentence.fields().iter().map(word).collect()
}

impl Word<'_> {
    fn is_space(&self) -> bool {
        self.token.surface.trim().is_empty()
    }

    fn upos(&self) -> &'static str {
        let has = |level: &str| {
            self.token.pos == level || self.token.subpos.split('-').any(|l| l == level)
        };
        match self.role {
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
fn outer_label(dependent: &[Word<'_>], head: &[Word<'_>], case: Option<CaseLabel>) -> &'static str {
    let is_predicate = |words: &[Word<'_>]| words.iter().any(|word| word.role.is_predicate());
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
pub fn word_links<'a>(sentence: &Sentence<'a>) -> Vec<WordLink<'a>> {
    if sentence.batch.source == Source::Conll {
        return match sentence.units() {
            [] => conll::given_word_links(sentence),
            _ => sentence.word_links(Link::head),
        };
    }
    let (words, units) = (words(sentence), sentence.units());
    let mut links = Vec::with_capacity(words.len());
    for (unit, link) in sentence.links().iter().enumerate() {
        let (tokens, head) = (sentence.tokens_of(unit), sentence.head_word(unit));
        let outward = match link.head() {
            None if unit + 1 == units.len() => WordLink { head: Head::Root, label: "root" },
            Some(parent) if unit < parent && parent < units.len() => WordLink {
                head: Head::Word(sentence.head_word(parent)),
                label: outer_label(
                    &words[tokens.clone()],
                    &words[sentence.tokens_of(parent)],
                    link.case(),
                ),
            },
            _ => WordLink { head: Head::Unknown, label: "_" },
        };
        let mut follows_predicate = false;
        for index in tokens {
            let label = words[index].inner_label(index > head, follows_predicate);
            links.push(if index == head {
                outward
            } else {
                WordLink { head: Head::Word(head), label }
            });
            follows_predicate |= words[index].role.is_predicate();
        }
    }
    links
}

fn write_comments(out: &mut Vec<u8>, sentence: &Sentence<'_>, words: &[Word<'_>]) {
    let comments = || sentence.gap_before(0).lines().filter(|line| line.starts_with('#'));
    let id = sentence_id(sentence);
    push_line(
        out,
        &format!("# sent_id = {}", id.map_or(sentence.line().to_string(), str::to_owned)),
    );
    let text: String = words.iter().map(|word| &*word.token.surface).collect();
    push_line(out, &format!("# text = {}", text.trim().replace('\r', " ")));
    comments().for_each(|comment| push_line(out, comment));
    if let Some(doubt) = sentence.links().last().copied().and_then(doubt) {
        push_line(out, &format!("# search = {doubt}"));
    }
}

/// Writes Japanese tokens as CoNLL rows. White space cannot be a word there, so it is left to the
/// `text` comment, and a sentence of nothing else is not written.
pub fn write(out: &mut Vec<u8>, sentence: &Sentence<'_>, links: &[WordLink<'_>], is_conllu: bool) {
    let words = words(sentence);
    let kept: Vec<_> = (0..words.len()).filter(|&index| !words[index].is_space()).collect();
    if kept.is_empty() {
        return;
    }

    let group = |(to, &from): (usize, &usize)| Group { from: from..from + 1, to: to..to + 1 };
    let links = carry_links(links, &kept.iter().enumerate().map(group).collect::<Vec<_>>());
    if is_conllu {
        write_comments(out, sentence, &words);
    }
    let (units, mut last_unit) = (sentence.units(), None);
    for (number, (&index, link)) in kept.iter().zip(links).enumerate() {
        let Word { token, .. } = &words[index];
        let unit = units.partition_point(|unit| unit.start as usize <= index);
        let label = if last_unit.replace(unit) == Some(unit) {
            "BunsetuBILabel=I"
        } else {
            "BunsetuBILabel=B"
        };
        let is_spaced = token.surface.ends_with(char::is_whitespace)
            || words
                .get(index + 1)
                .is_some_and(|next| next.token.surface.starts_with(char::is_whitespace));
        let case = unit.checked_sub(1).filter(|&unit| sentence.head_word(unit) == index);
        let case = case
            .and_then(|unit| sentence.links()[unit].case())
            .map(|label| format!("CaseLabel={label}"));
        let items = [
            (!units.is_empty()).then_some(label),
            case.as_deref(),
            (!is_spaced).then_some("SpaceAfter=No"),
        ];
        let misc = items.into_iter().flatten().filter(|_| is_conllu).collect::<Vec<_>>().join("|");
        let xpos = [token.pos, &token.subpos].join("-");
        let upos = match (words[index].upos(), link.label) {
            ("VERB", "aux") => "AUX",
            ("ADP", "mark") => "SCONJ",
            (upos, _) => upos,
        };
        let id = (number + 1).to_string();
        let row = [
            &id,
            &*token.surface,
            &token.lemma,
            upos,
            xpos.trim_end_matches("-*"),
            "",
            "",
            "",
            "",
            &misc,
        ];
        push_row(
            out,
            row.map(|column| Some(column.trim()).filter(|c| !c.is_empty()).unwrap_or("_")),
            Some(link),
        );
    }
    out.push(b'\n');
}
