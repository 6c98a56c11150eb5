//! Notices input that a model was not made for: another language, or other tags.

use std::sync::Once;

use crate::feature::hash;
use crate::message::say;
use crate::model::{Model, Parser, TagColumn, catalogue, for_each_tag};
use crate::sentence::tagset::dictionaries::has_tag;
use crate::sentence::{AnyBatch, Batch, Words};
use crate::tokenize::is_function_word;

/// How many tokens of a batch are looked at, first and if those leave a doubt.
const GLANCE: usize = 16;
const SAMPLE: usize = 300;

/// Some of the tags that the model does not know, if they are most of a column's.
fn unknown_tags(model: &Model, batch: &AnyBatch, most: usize) -> Option<Vec<String>> {
    let mut columns: [(usize, Vec<String>); 3] = Default::default();
    let mut token = 0;
    for_each_tag(batch, most, |column, tag| {
        let is_unknown = match batch {
            AnyBatch::Bunsetsu(batch) if model.known_tags.is_empty() => {
                !has_tag(batch.tag_set, batch.values(), &batch.tokens[token])
            }
            _ => model.known_tags.lacks(column, tag),
        };
        let (count, unknown) = &mut columns[column as usize];
        (*count, token) = (*count + 1, token + 1);
        unknown.extend(is_unknown.then(|| tag.into()));
    });
    // The built-in parser makes up for a UPOS from the XPOS beside it.
    if model.has_english_parser && columns[TagColumn::Xpos as usize].0 > 0 {
        columns[TagColumn::Upos as usize] = Default::default();
    }
    let share = if most == GLANCE { 4 } else { 2 };
    let (_, mut unknown) = columns
        .into_iter()
        .find(|(count, unknown)| *count > 1 && share * unknown.len() > *count)?;
    unknown.sort();
    unknown.dedup();
    unknown.truncate(3);
    Some(unknown)
}

/// Whether neither WordNet nor the list of common words has a word, even without an ending.
fn is_stranger(form: &str) -> bool {
    let (english, small) = (catalogue::EN_EWT.model(), form.to_lowercase().replace('’', "'"));
    let clusters = english.tagger.iter().flat_map(|tagger| &tagger.clusters);
    let is_listed = |stem: &str| {
        stem.len() > 3
            && english.word_classes.as_ref().is_some_and(|own| own.flags(hash(stem)) != 0)
    };
    let mut stems =
        ["", "s", "es", "ed", "ing"].into_iter().filter_map(|own| small.strip_suffix(own));
    !small.contains('\'')
        && !stems.any(is_listed)
        && clusters.into_iter().all(|own| own.flags(hash(form)) | own.flags(hash(&small)) == 0)
}

/// Whether most of the batch's words are unknown to the English model. A few names prove nothing,
/// unless their tags are unknown too.
fn seems_foreign(batch: &Batch<Words>, most: usize, has_strange_tags: bool) -> bool {
    const ENOUGH: usize = 5;
    // Neighbours are too much alike: a list of names or a signature would be all of the sample.
    let words = batch.tokens.iter().step_by(batch.tokens.len().div_ceil(most).max(1));
    let words = words.map(|word| word.form.of(batch.values()));
    let words = Vec::from_iter(words.filter(|form| form.contains(char::is_alphabetic)));
    let strangers = words.iter().filter(|form| is_stranger(form)).count();
    let is_telling =
        words.len() >= ENOUGH || has_strange_tags || words.iter().all(|form| !form.is_ascii());
    is_telling && (if most == GLANCE || has_strange_tags { 4 } else { 2 }) * strangers > words.len()
}

/// Whether the first words in small letters have many strangers, and hardly any of the function words
/// that are a third of English. That tells its neighbours, which share many words with it.
fn starts_foreign(batch: &Batch<Words>) -> bool {
    const OPENING: usize = 60;
    const ENOUGH: usize = 6;
    let words = batch.tokens.iter().take(OPENING).map(|word| word.form.of(batch.values()));
    let words =
        Vec::from_iter(words.filter(|form| form.len() > 1 && form.chars().all(char::is_lowercase)));
    let count = |test: fn(&str) -> bool| words.iter().filter(|form| test(form)).count();
    words.len() >= ENOUGH
        && 7 * count(is_function_word) < words.len()
        && 4 * count(is_stranger) > words.len()
}

/// Warns once if an earlier stage had another model.
pub fn warn_of_other_model(model: &Model, batch: &AnyBatch) {
    static SAID: Once = Once::new();
    if let Some(earlier) = batch.model().filter(|&earlier| earlier != model.id) {
        SAID.call_once(|| {
            say(format_args!(
                "warning: an earlier stage ran with a different model ({earlier}) from this one \
                 ({}); give every stage the same -m, or set KAKARI_MODEL",
                model.id
            ))
        });
    }
}

/// What to warn of in a batch that has its tokens. A stage that `retags` does not read the tags.
pub fn mismatch(model: &Model, batch: &AnyBatch, retags: bool) -> Option<String> {
    let is_tagged_again =
        matches!(batch, AnyBatch::Words(_)) && matches!(model.parser, Some(Parser::Bunsetsu(_)));
    if is_tagged_again || (batch.layout().is_japanese() && !batch.layout().has_lines()) {
        return None;
    }
    let unknown =
        unknown_tags(model, batch, GLANCE).and_then(|_| unknown_tags(model, batch, SAMPLE));
    let is_english = if retags { model.has_english_tagger } else { model.has_english_parser };
    if let (true, AnyBatch::Words(words)) = (is_english, batch)
        && (starts_foreign(words)
            || [GLANCE, SAMPLE]
                .into_iter()
                .all(|most| seems_foreign(words, most, unknown.is_some())))
    {
        let verb = if retags { "tagging" } else { "parsing" };
        return Some(format!(
            "this does not look like English, but the built-in English model is {verb} it; get its \
             language's treebank from universaldependencies.org, make a model with `train-stream \
             --task all`, and give that as the model (-m)"
        ));
    }
    let (outcome, advice) = match batch {
        AnyBatch::Bunsetsu(_) => {
            ("so its trees will be poor", "name their dictionary with --tagset")
        }
        AnyBatch::Words(_) if retags => {
            ("and replaces them with its own", "leave out seq-tag to keep them")
        }
        AnyBatch::Words(_) => ("so its trees may be poor", "replace them with `seq-tag`"),
        AnyBatch::Tags(_) => ("so its chunks will be poor", "use the tags that it learned"),
    };
    Some(format!(
        "the model does not know most of these tags, such as {}, {outcome}; {advice}, or train a model on such tags",
        unknown?.join(", ")
    ))
}
