//! The readings that the lexicon cannot give, since it has one for each word or stem.

use super::lexicon::Script;
use super::morphemes::Sources;
use super::node::{Node, Origin};
use super::numbers::Number;

/// Mends the reading of a word of the lexicon by its tag alone.
pub fn fit_to_tag(reading: &mut String, surface: &str, tag: &str) {
    if tag.starts_with("特殊,") && !surface.contains(char::is_alphanumeric) {
        surface.clone_into(reading);
    } else if surface.chars().any(|c| c == '来')
        && let Some((_, ending)) = surface.rsplit_once('来')
        && let Some((_, form)) = tag.split_once(",カ変動詞来,")
        && let Some(before) = reading.strip_suffix(ending)
        && before.ends_with(['き', 'く', 'こ'])
    {
        let stem = match ending.chars().next() {
            Some('る' | 'れ' | 'り') => "く",
            Some('い' | 'よ') => "こ",
            None if form == "未然形" => "こ",
            _ => "き",
        };
        reading.replace_range(before.len() - stem.len()..before.len(), stem);
    }
}

/// Reads the numbers of a path, and the word after each.
#[derive(Default)]
pub struct NumberReader {
    number: Number,
    lemma: String,
    counter: String,
    /// Whether `counter` is the reading of the next word.
    has_counter: bool,
}

impl NumberReader {
    /// Takes each word of a path in turn, and gives its reading if that depends on a number.
    #[inline(always)]
    pub fn reading(
        &mut self,
        sources: &Sources<'_>,
        (path, index): (&[Node], usize),
        tag: u16,
    ) -> Option<&str> {
        let first = path[index].start as usize;
        if std::mem::take(&mut self.has_counter) && index > 0 {
            Some(&self.counter)
        } else if matches!(sources.letters.scripts[first], Script::Digit | Script::Numeral)
            || sources.letters.chars[first] == '何'
        {
            self.read(sources, &path[index..], tag)
        } else {
            None
        }
    }

    #[inline(never)]
    fn read(&mut self, sources: &Sources<'_>, words: &[Node], tag: u16) -> Option<&str> {
        let is_users = |word: &Node| matches!(word.origin, Origin::User(_));
        let (letters, start, end) =
            (sources.letters, words[0].start as usize, words[0].end as usize);
        let (before, after) = (letters.chars[..start].last(), letters.chars.get(end));
        // A part of a telephone number or of a product's code is no amount.
        let is_code = after == Some(&'-')
            || before == Some(&'-') && letters.scripts.get(end) != Some(&Script::Kanji);
        if is_code
            || is_users(&words[0])
            || !sources.lexicon.tags[usize::from(tag)].starts_with("名詞,数詞")
            || !self.number.read(&letters.chars[start..end])
        {
            return None;
        }
        let is_number = || matches!(letters.scripts[end], Script::Digit | Script::Numeral);
        if let Some(next) = words.get(1).filter(|next| !is_users(next) && !is_number()) {
            let counter = sources.span(next.start, next.end).of(sources.text);
            sources.describe(next, counter, &mut self.lemma, &mut self.counter);
            self.number.count(counter, &mut self.counter, before == Some(&'月'));
            self.has_counter =
                letters.scripts[end] == Script::Kanji && matches!(next.origin, Origin::Entry(_));
        }
        Some(&self.number.said)
    }
}
