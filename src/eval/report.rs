//! Scores as a table for people, and as JSON for programs.

use std::fmt;

use serde_json::{Map, Value, json};

use super::scores::{DISTANCES, Scores, Tally, percent};
use crate::sentence::LinkType;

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
        let typed = self.by_type.iter().map(|tally| tally.right).sum();
        let words = &self.words;
        let ratios: &[_] = if self.is_of_words() {
            &[
                ("sentence accuracy", words.right_sentences, words.sentences),
                ("coverage", words.decided, words.words.system),
                ("decided precision", words.unlabelled.right, words.decided),
            ]
        } else {
            &[
                ("dependency accuracy", self.arcs.right, self.arcs.gold),
                ("typed accuracy", typed, self.arcs.gold),
                ("sentence accuracy", self.right_sentences, self.sentences),
                ("coverage", self.decided, self.arcs.system),
                ("decided precision", self.arcs.right, self.decided),
            ]
        };
        ratios.iter().map(|&(name, part, whole)| Ratio { name, part, whole }).collect()
    }

    fn totals(&self) -> Vec<(String, Tally)> {
        let words = &self.words;
        let totals: &[_] = if self.is_of_words() {
            &[("words", words.words), ("UAS", words.unlabelled), ("LAS", words.labelled)]
        } else {
            &[("chunks", self.chunks), ("arcs", self.arcs)]
        };
        totals.iter().map(|&(name, tally)| (name.to_owned(), tally)).collect()
    }

    fn distances(&self) -> impl Iterator<Item = (String, Tally)> {
        DISTANCES.iter().map(|class| class.0.to_owned()).zip(self.by_distance)
    }

    fn types(&self) -> impl Iterator<Item = (String, Tally)> {
        LinkType::ALL.iter().map(|kind| char::from(kind.letter()).to_string()).zip(self.by_type)
    }

    pub fn to_json(&self) -> Value {
        fn tally(tally: Tally) -> Value {
            let Tally { right, gold, system } = tally;
            let (precision, recall, f) = (tally.precision(), tally.recall(), tally.f());
            json!({"precision": precision, "recall": recall, "f": f, "right": right, "gold": gold, "system": system})
        }
        let entry = |(name, counts)| (name, tally(counts));
        let mut report = json!({"sentences": self.sentences + self.words.sentences});
        for (name, counts) in self.totals() {
            report[name.to_lowercase()] = tally(counts);
        }
        if !self.is_of_words() {
            report["by_distance"] = self.distances().map(entry).collect::<Map<_, _>>().into();
            report["by_type"] = self.types().map(entry).collect::<Map<_, _>>().into();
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
        writeln!(
            f,
            "\n{:<20}{:>7}{:>11}{:>8}{:>9}{:>9}",
            "", "F", "precision", "recall", "gold", "system"
        )?;
        let mut rows = self.totals();
        if !self.is_of_words() {
            rows.extend(
                self.distances().map(|(name, tally)| (format!("  distance {name}"), tally)),
            );
            rows.extend(self.types().map(|(name, tally)| (format!("  type {name}"), tally)));
        }
        for (name, tally) in rows {
            let (precision, recall, Tally { gold, system, .. }) =
                (tally.precision(), tally.recall(), tally);
            writeln!(
                f,
                "{name:<20}{:>7.2}{precision:>11.2}{recall:>8.2}{gold:>9}{system:>9}",
                tally.f()
            )?;
        }
        Ok(())
    }
}
