//! The forms without which English cannot have a word. A lemma is always what one of a model's rules makes
//! of a form, so the rules are run backwards.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::{Finder, Required, Wanted};
use crate::model::{LemmaRule, catalogue};
use crate::tokenize::Tokenizers;
use crate::tokenize::words::english::{divisions, tokens};

/// What can hide within a word, or stand for its letters: accents, invisible marks, ligatures, and capitals
/// whose lower case is ASCII.
const LIKE_LETTERS: &str = r"[\p{M}\p{Cf}\ufb00-\ufb06\u0130\u212a]";

/// In lower case.
pub struct Forms(FxHashSet<String>);

impl Forms {
    /// Where the word around a hit ends, if it is one plain token, and is none of the forms.
    pub fn end_of_other_word(&self, text: &str, hit: &Range<usize>) -> Option<usize> {
        let is_letter = |c: char| c.is_ascii_alphabetic();
        let (before, after) = (
            text[..hit.start].trim_end_matches(is_letter),
            text[hit.end..].trim_start_matches(is_letter),
        );
        let (word, mut cuts) = (&text[before.len()..text.len() - after.len()], Vec::new());
        let is_edge = |c: Option<char>| c.is_none_or(|c| " \r\n,;:!?()\"“”".contains(c));
        let is_ended = is_edge(after.strip_prefix('.').unwrap_or(after).chars().next());
        (word.chars().all(is_letter) && is_edge(before.chars().next_back()) && is_ended)
            .then_some(())?;
        let lower = word.to_ascii_lowercase();
        (!(self.0.contains(&lower) || after.starts_with('.') && self.0.contains(&(lower + "."))))
            .then_some(())?;
        divisions(word, &mut cuts);
        (cuts.is_empty() && tokens(word).count() == 1).then_some(text.len() - after.len())
    }
}

fn forms_of<'a>(
    wanted: &Wanted,
    rules: impl Iterator<Item = &'a LemmaRule>,
) -> Option<Vec<String>> {
    let (Wanted::Form(word) | Wanted::Lemma(word)) = wanted;
    let word =
        word.bytes().all(|byte| byte.is_ascii_alphabetic()).then(|| word.to_ascii_lowercase())?;
    let undone = |rule: &LemmaRule| {
        Some([&rule.start, word.strip_suffix(&rule.added.to_lowercase())?, &rule.ending].concat())
    };
    let mut forms =
        Vec::from_iter(rules.filter(|_| matches!(wanted, Wanted::Lemma(_))).filter_map(undone));
    forms.retain(|form| !form.is_empty());
    forms.push(word);
    // Marks have several spellings, so only a form's letters are looked for.
    forms.iter().all(|form| form.contains(|c: char| c.is_ascii_alphabetic())).then_some(forms)
}

pub fn finder(required: &Required, tokenizers: Tokenizers<'_>) -> Option<Finder> {
    // Another language's tokeniser may change the letters of a word, as French does those of `du`.
    (tokenizers.word_rules().are_english() && tokenizers.user_words.is_empty()).then_some(())?;
    let built_in = [&catalogue::EN, &catalogue::EN_EWT].map(|own| own.model());
    let morphologies =
        built_in.into_iter().chain(tokenizers.models.own()).flat_map(|model| &model.morphology);
    let rules = morphologies.flat_map(|own| &own.paradigms).flat_map(|paradigm| &paradigm.rules);
    let forms =
        FxHashSet::from_iter(Finder::parts(required, |wanted| forms_of(wanted, rules.clone()))?);
    let longest_run = |form: &String| {
        let runs = form.split(|c: char| !c.is_ascii_alphabetic());
        runs.max_by_key(|run| run.len()).unwrap_or_default().to_owned()
    };
    let mut runs = Vec::from_iter(forms.iter().map(longest_run));
    runs.sort_by_key(String::len);
    let mut shortest: Vec<String> = Vec::new();
    for run in runs {
        shortest.extend((!shortest.iter().any(|own| run.contains(own))).then_some(run));
    }
    Finder::new(
        &[format!("(?i-u:{})", shortest.join("|")), LIKE_LETTERS.into()],
        Some(Forms(forms)),
    )
}
