//! The rules that turn a form into its lemma.

use crate::model::{Casing, LemmaRule};

/// One character for each, so that places in a word and in its lower case agree.
pub fn push_lower_case(out: &mut String, word: &str) {
    let lower = |c: char| if c == '’' { '\'' } else { c.to_lowercase().next().unwrap_or(c) };
    out.extend(word.chars().map(|c| if c.is_ascii() { c.to_ascii_lowercase() } else { lower(c) }));
}

/// Whether a word is a number with commas between its thousands, such as `12,500.25`.
fn is_grouped_number(word: &str) -> bool {
    let is_digits = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    let Some((first, rest)) = word.split_once(',') else { return false };
    let (groups, fraction) = rest.split_once('.').unwrap_or((rest, "0"));
    let is_group = |group: &str| group.len() == 3 && is_digits(group);
    let is_first = first.len() <= 3 && is_digits(first) && !first.starts_with('0');
    is_first && groups.split(',').all(is_group) && is_digits(fraction)
}

impl Casing {
    fn apply(self, form: &str, lower_case: &str) -> Vec<char> {
        match self {
            Self::Lower => lower_case.chars().collect(),
            Self::Kept => form.chars().collect(),
            Self::Capitalised => {
                let first = form.chars().next().and_then(|first| first.to_uppercase().next());
                first.into_iter().chain(lower_case.chars().skip(1)).collect()
            }
            Self::Ungrouped if is_grouped_number(form) => form.replace(',', "").chars().collect(),
            Self::Ungrouped => Vec::new(),
        }
    }
}

impl LemmaRule {
    /// The rule that keeps the most of the form. A prefix, as in German `ge-`, may have up to four letters.
    pub fn between(form: &str, lemma: &str) -> Self {
        let (mut lower_case, target) = (String::new(), Vec::from_iter(lemma.chars()));
        push_lower_case(&mut lower_case, form);
        if !target.is_empty() && Casing::Ungrouped.apply(form, &lower_case) == target {
            let (ending, start, added) = Default::default();
            return Self { ending, start, casing: Casing::Ungrouped, added };
        }
        let mut best = (0, 0, Casing::Lower);
        for casing in [Casing::Lower, Casing::Kept, Casing::Capitalised] {
            let cased = casing.apply(form, &lower_case);
            for skipped in 0..cased.len().min(5) {
                let kept = cased[skipped..].iter().zip(&target).take_while(|(a, b)| a == b).count();
                if kept > best.0 && (skipped == 0 || kept >= 3) {
                    best = (kept, skipped, casing);
                }
            }
        }
        let (kept, skipped, casing) = best;
        Self {
            ending: lower_case.chars().skip(skipped + kept).collect(),
            start: lower_case.chars().take(skipped).collect(),
            casing,
            added: target[kept..].iter().collect(),
        }
    }

    /// Refills `lemma` for a form that has the rule's ending, and says whether the rule fits it.
    pub fn apply(&self, form: &str, lower_case: &str, lemma: &mut String) -> bool {
        let Some(stem) =
            lower_case[..lower_case.len() - self.ending.len()].strip_prefix(&self.start)
        else {
            return false;
        };
        lemma.clear();
        match self.casing {
            Casing::Lower => lemma.push_str(stem),
            casing => lemma.extend(
                casing
                    .apply(form, lower_case)
                    .iter()
                    .skip(self.start.chars().count())
                    .take(stem.chars().count()),
            ),
        }
        lemma.push_str(&self.added);
        !lemma.is_empty()
    }
}

/// The rules whose ending a form has.
pub fn fitting<'a>(
    rules: &'a [LemmaRule],
    lower_case: &'a str,
) -> impl Iterator<Item = &'a LemmaRule> {
    const LONGEST_ENDING: usize = 30;
    let starts = lower_case.char_indices().map(|(start, _)| start).chain([lower_case.len()]);
    starts.rev().take(LONGEST_ENDING).flat_map(move |start| {
        let ending = &lower_case[start..];
        let first = rules.partition_point(|rule| rule.ending.as_str() < ending);
        rules[first..].iter().take_while(move |rule| rule.ending == ending)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_rule_from_one_word_serves_its_like() {
        for [form, lemma, other, expected] in [
            ["Tried", "try", "cried", "cry"],
            ["gesagt", "sagen", "Gefragt", "fragen"],
            ["GOOGLE", "Google", "PARIS", "Paris"],
            ["Émiles", "Émile", "McCoys", "McCoy"],
            ["went", "go", "underwent", "undergo"],
            ["5,000", "5000", "31,274,608.5", "31274608.5"],
        ] {
            let (rules, mut lower_case, mut found) =
                ([LemmaRule::between(form, lemma)], String::new(), String::new());
            push_lower_case(&mut lower_case, other);
            assert!(fitting(&rules, &lower_case).all(|rule| rule.apply(
                other,
                &lower_case,
                &mut found
            )));
            assert_eq!(found, expected);
        }
    }

    #[test]
    fn only_a_comma_between_thousands_is_dropped() {
        let rule = LemmaRule::between("5,000", "5000");
        for word in ["3,40", "0,125", "1999,200", "1,200,", "1,200.", "a,bcd", ",", "12"] {
            assert!(!rule.apply(word, word, &mut String::new()), "{word}");
        }
    }
}
