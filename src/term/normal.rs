//! The one spelling that stands for all of a word's, which is its 代表表記 in the JUMAN dictionary.

use std::borrow::Cow;
use std::sync::LazyLock;

use rustc_hash::FxHashMap;

/// Lines of a word, a letter for its class and its normal form, from `scripts/data/list-normal-forms`.
static LINES: &str = include_str!("../../models/normal-forms.tsv");

static FORMS: LazyLock<FxHashMap<(&str, u8), &str>> = LazyLock::new(|| {
    let entry = |line: &'static str| {
        let (word, rest) = line.split_at(line.bytes().position(|byte| byte == b'\t')?);
        Some(((word, *rest.as_bytes().get(1)?), rest.get(3..)?))
    };
    let mut forms = FxHashMap::with_capacity_and_hasher(LINES.len() / 20, Default::default());
    forms.extend(LINES.lines().filter_map(entry));
    forms
});

/// `None` if the word is normal already, or could be several.
pub fn normal_form(word: &str, class: u8) -> Option<&'static str> {
    let forms: &FxHashMap<(&str, u8), &'static str> = &FORMS;
    forms.get(&(word, class)).copied()
}

/// The same of a verb within a compound, which keeps its ending: 分かり for わかり.
pub fn normal_stem<'a>(surface: Cow<'a, str>, lemma: &str) -> Cow<'a, str> {
    let stem = |word| str::char_indices(word).next_back().map_or(word, |(at, _)| &word[..at]);
    let respelled = normal_form(lemma, b'v').zip(surface.strip_prefix(stem(lemma)));
    respelled.map(|(normal, ending)| [stem(normal), ending].concat()).map_or(surface, Cow::Owned)
}
