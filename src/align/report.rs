//! What `align` tells about its work: the summary, the rejects and `--show`.

use std::fmt;

use serde_json::{Value, json};
use unicode_width::UnicodeWidthStr;

use crate::error::Occurrences;
use crate::format::source_lines;
use crate::sentence::{AnySentence, Group};

/// Why a sentence was left out.
#[derive(Clone, Copy, PartialEq)]
pub enum Reason {
    ManyToMany,
    NotATree,
    SplitDifferently,
    OnlyInRules,
    OnlyInTokens,
}

impl Reason {
    const DESCRIPTIONS: [&str; 5] = [
        "a many-to-many match",
        "the rule parser's links are not a tree",
        "split into sentences differently",
        "only in the rule parser's output",
        "only in the tagger's output",
    ];

    pub fn description(self) -> &'static str {
        Self::DESCRIPTIONS[self as usize]
    }
}

/// The kinds of match, rule tokens first.
const MATCHES: [&str; 6] = ["1:1", "1:N", "N:1", "N:M", "1:0", "0:1"];
const MANY_TO_MANY: usize = 3;

fn kind(group: &Group) -> usize {
    match (group.from.len(), group.to.len()) {
        (_, 0) => 4,
        (0, _) => 5,
        (from, to) => 2 * usize::from(from > 1) + usize::from(to > 1),
    }
}

pub fn is_many_to_many(group: &Group) -> bool {
    kind(group) == MANY_TO_MANY
}

#[derive(Default)]
pub struct Summary {
    pub written: u64,
    pub respelled: Occurrences,
    pub merged: Occurrences,
    pub left_out: [Occurrences; Reason::DESCRIPTIONS.len()],
    matches: [u64; MATCHES.len()],
}

impl Summary {
    pub fn count_matches(&mut self, groups: &[Group]) {
        groups.iter().for_each(|group| self.matches[kind(group)] += 1);
    }
}

impl fmt::Display for Summary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let detail = |f: &mut fmt::Formatter<'_>, times: &Occurrences, what: &str| {
            let Occurrences { count, first: Some(first) } = times else { return Ok(()) };
            writeln!(f, "  {count}: {what}, the first at {first}")
        };
        writeln!(f, "sentences aligned: {}", self.written)?;
        detail(f, &self.respelled, "the text differs")?;
        detail(f, &self.merged, "bunsetsu were merged")?;
        writeln!(
            f,
            "sentences left out: {}",
            self.left_out.iter().map(|reason| reason.count).sum::<u64>()
        )?;
        for (occurrences, reason) in self.left_out.iter().zip(Reason::DESCRIPTIONS) {
            detail(f, occurrences, reason)?;
        }
        write!(f, "token matches (rule:tagger):")?;
        MATCHES.iter().zip(self.matches).try_for_each(|(kind, count)| write!(f, " {kind}={count}"))
    }
}

/// One line of the rejects file.
pub fn reject(
    reason: Reason,
    rule: Option<AnySentence<'_>>,
    tokens: Option<AnySentence<'_>>,
) -> Value {
    let side = |sentence: AnySentence<'_>| {
        let source = source_lines(&sentence).0;
        json!({"file": &*sentence.place().origin, "line": sentence.line(), "source": source})
    };
    json!({"reason": reason.description(), "rule": rule.map(side), "tokens": tokens.map(side)})
}

/// A heading that names the sentences, then a line for each group.
pub fn show(
    rule: Option<AnySentence<'_>>,
    tokens: Option<AnySentence<'_>>,
    groups: &[Group],
    reason: Option<Reason>,
) -> String {
    let places: Vec<_> =
        [rule, tokens].iter().flatten().map(|side| side.place().to_string()).collect();
    let verdict =
        reason.map_or(String::new(), |reason| format!(" left out: {}", reason.description()));
    let mut shown = format!("# {}{verdict}\n", places.join(" "));
    let [rule, tokens] =
        [rule, tokens].map(|side| side.iter().flat_map(AnySentence::surfaces).collect::<Vec<_>>());
    if groups.is_empty() {
        shown += &[&rule[..], &tokens[..]].concat().join(" ");
        return shown + "\n\n";
    }
    let left = |group: &Group| rule[group.from.clone()].join(" ");
    let width = groups.iter().map(|group| left(group).width()).max().unwrap_or(0);
    for group in groups {
        let (left, right) = (left(group), tokens[group.to.clone()].join(" "));
        let padding = " ".repeat(width - left.width());
        shown += format!("{left}{padding}  {}:{}  {right}", group.from.len(), group.to.len())
            .trim_end_matches(' ');
        shown.push('\n');
    }
    shown + "\n"
}
