//! Scores as a table for people, and as JSON for programs.

use std::fmt;

use serde_json::{Map, Value, json};
use unicode_width::UnicodeWidthStr;

use super::bunsetsu::DISTANCES;
use super::cases::CaseScores;
use super::scores::Scores;
use super::significance::{Comparison, LEVEL};
use super::tally::{Tally, percent};
use crate::sentence::{Case, LinkType};

pub struct Report {
    pub scores: Scores,
    /// Of the best analysis of each n-best list.
    pub oracle: Option<Scores>,
    pub(super) comparison: Option<Comparison>,
}

/// Rows of tallies under one heading: its key in JSON, and the word before each name in the table.
struct Breakdown {
    key: &'static str,
    prefix: &'static str,
    rows: Vec<(String, Tally)>,
}

impl Breakdown {
    fn new(
        key: &'static str,
        prefix: &'static str,
        names: impl IntoIterator<Item: ToString>,
        tallies: &[Tally],
    ) -> Self {
        let rows = names.into_iter().map(|name| name.to_string()).zip(tallies.iter().copied());
        Self { key, prefix, rows: rows.collect() }
    }
}

/// A percentage with what it is made of.
struct Ratio {
    name: &'static str,
    part: u64,
    whole: u64,
}

impl Scores {
    fn is_of_words(&self) -> bool {
        self.words.sentences > 0
    }

    fn ratios(&self) -> Vec<Ratio> {
        let Self { bunsetsu, words, phrases, .. } = self;
        let typed = bunsetsu.by_type.iter().map(|tally| tally.right).sum();
        let ratios: &[_] = if phrases.sentences > 0 {
            &[
                ("tag accuracy", phrases.right_tags, phrases.tags),
                ("sentence accuracy", phrases.right_sentences, phrases.sentences),
            ]
        } else if self.is_of_words() {
            &[
                ("sentence accuracy", words.right_sentences, words.sentences),
                ("coverage", words.decided, words.words.system),
                ("decided precision", words.unlabelled.right, words.decided),
            ]
        } else {
            &[
                ("dependency accuracy", bunsetsu.arcs.right, bunsetsu.arcs.gold),
                ("typed accuracy", typed, bunsetsu.arcs.gold),
                ("sentence accuracy", bunsetsu.right_sentences, bunsetsu.sentences),
                ("coverage", bunsetsu.decided, bunsetsu.arcs.system),
                ("decided precision", bunsetsu.arcs.right, bunsetsu.decided),
            ]
        };
        ratios.iter().map(|&(name, part, whole)| Ratio { name, part, whole }).collect()
    }

    /// Each total, with its breakdowns.
    fn totals(&self) -> Vec<(&'static str, Tally, Vec<Breakdown>)> {
        let (words, bunsetsu, cases) = (&self.words, &self.bunsetsu, &self.bunsetsu.cases);
        if self.phrases.sentences > 0 {
            let by_type = &self.phrases.by_type;
            let types = Breakdown::new(
                "by_type",
                "type ",
                by_type.keys(),
                &Vec::from_iter(by_type.values().copied()),
            );
            return vec![("chunks", self.phrases.chunks, vec![types])];
        } else if self.is_of_words() {
            let totals = [
                ("words", words.words),
                ("UPOS", words.upos),
                ("XPOS", words.xpos),
                ("UAS", words.unlabelled),
                ("LAS", words.labelled),
            ];
            let more = [("lemmas", words.lemmas), ("FEATS", words.feats)];
            let totals =
                totals.into_iter().chain(more.into_iter().filter(|_| self.shows_morphology));
            return totals.map(|(name, tally)| (name, tally, Vec::new())).collect();
        }
        let types = LinkType::ALL.map(|kind| char::from(kind.letter()));
        let of_arcs = vec![
            Breakdown::new(
                "by_distance",
                "distance ",
                DISTANCES.map(|class| class.0),
                &bunsetsu.by_distance,
            ),
            Breakdown::new("by_type", "type ", types, &bunsetsu.by_type),
        ];
        let mut totals =
            vec![("chunks", bunsetsu.chunks, Vec::new()), ("arcs", bunsetsu.arcs, of_arcs)];
        if cases.are_comparable() {
            let of_cases = vec![
                Breakdown::new("by_case_group", "", CaseScores::GROUPS, &cases.by_group),
                Breakdown::new("by_case", "case ", Case::NAMES, &cases.by_case),
            ];
            totals.push(("cases", cases.all, of_cases));
        }
        totals
    }

    pub fn to_json(&self) -> Value {
        let entry = |(name, counts)| (name, tally_json(counts));
        let mut report = json!({"sentences": self.sentence_count()});
        for (name, counts, breakdowns) in self.totals() {
            report[name.to_lowercase()] = tally_json(counts);
            for Breakdown { key, rows, .. } in breakdowns {
                report[key] = rows.into_iter().map(entry).collect::<Map<_, _>>().into();
            }
        }
        for Ratio { name, part, whole } in self.ratios() {
            report[name.replace(' ', "_")] = percent(part, whole).into();
        }
        report
    }
}

impl fmt::Display for Scores {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for Ratio { name, part, whole } in self.ratios() {
            writeln!(f, "{name:<20}{:>7.2}  {part}/{whole}", percent(part, whole))?;
        }
        writeln!(f)?;
        write_heading(f)?;
        let mut rows = Vec::new();
        for (name, tally, breakdowns) in self.totals() {
            rows.push((name.to_owned(), tally));
            for Breakdown { prefix, rows: parts, .. } in breakdowns {
                rows.extend(
                    parts.into_iter().map(|(name, tally)| (format!("  {prefix}{name}"), tally)),
                );
            }
        }
        rows.into_iter().try_for_each(|(name, tally)| write_row(f, &name, tally))
    }
}

pub(super) fn tally_json(tally: Tally) -> Value {
    let Tally { right, gold, system } = tally;
    let (precision, recall, f) = (tally.precision(), tally.recall(), tally.f());
    json!({"precision": precision, "recall": recall, "f": f, "right": right, "gold": gold, "system": system})
}

pub(super) fn write_heading(f: &mut fmt::Formatter<'_>) -> fmt::Result {
    writeln!(
        f,
        "{:<20}{:>7}{:>11}{:>8}{:>9}{:>9}",
        "", "F", "precision", "recall", "gold", "system"
    )
}

pub(super) fn write_row(f: &mut fmt::Formatter<'_>, name: &str, tally: Tally) -> fmt::Result {
    let (score, precision, recall, Tally { gold, system, .. }) =
        (tally.f(), tally.precision(), tally.recall(), tally);
    let width = 27_usize.saturating_sub(name.width());
    writeln!(f, "{name}{score:>width$.2}{precision:>11.2}{recall:>8.2}{gold:>9}{system:>9}")
}

impl Report {
    pub fn to_json(&self) -> Value {
        let mut report = self.scores.to_json();
        if let Some(oracle) = &self.oracle {
            report["oracle"] = oracle.to_json();
        }
        if let Some(comparison) = &self.comparison {
            let permutation_p = comparison.permutation_p_value();
            let mut against = json!({
                "other": comparison.other.to_json(),
                "permutation_p": permutation_p,
                "significant": permutation_p < LEVEL,
            });
            for (name, test) in [("arcs", comparison.arcs), ("sentences", comparison.sentences)] {
                against[name] = json!({
                    "only_system": test.only_system,
                    "only_other": test.only_other,
                    "p": test.p_value(),
                });
            }
            report["against"] = against;
        }
        report
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.scores.fmt(f)?;
        for (name, tally, _) in self.oracle.iter().flat_map(Scores::totals) {
            write_row(f, &format!("oracle {name}"), tally)?;
        }
        let Some(comparison) = &self.comparison else { return Ok(()) };
        writeln!(f, "\n{:<20}{:>7}{:>11}{:>12}", "right only in", "system", "other", "binomial p")?;
        for (name, test) in [("arcs", comparison.arcs), ("sentences", comparison.sentences)] {
            writeln!(
                f,
                "{name:<20}{:>7}{:>11}{:>12.4}",
                test.only_system,
                test.only_other,
                test.p_value()
            )?;
        }
        let p = comparison.permutation_p_value();
        let verdict = match () {
            () if p >= LEVEL => "the two do not differ significantly",
            () if comparison.arcs.only_system > comparison.arcs.only_other => {
                "the system is significantly better"
            }
            () => "the other is significantly better",
        };
        writeln!(f, "{verdict}: p = {p:.4}, by permuting sentences")
    }
}
