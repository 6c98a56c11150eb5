//! Notices input that a model was not made for: another language, or other tags.

use std::sync::Once;

use crate::feature::{Lexicographer, Shape, hash};
use crate::message::{say, warn_once};
use crate::model::{Model, Parser, TagColumn, catalogue, for_each_tag};
use crate::sentence::tagset::dictionaries::has_tag;
use crate::sentence::{AnyBatch, Batch, Stage, Words};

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

/// Whether most of the batch's words are unknown to the English model. A few names prove nothing,
/// unless their tags are unknown too.
fn seems_foreign(batch: &Batch<Words>, most: usize, has_strange_tags: bool) -> bool {
    const ENOUGH: usize = 5;
    let english = catalogue::EN_EWT.model();
    let (Some(Parser::Words(parts)), mut lexicographer) =
        (&english.parser, Lexicographer::default())
    else {
        return false;
    };
    let is_listed = |form: &str| {
        let stems = ["", "s", "es", "ed", "ing"].map(|ending| form.strip_suffix(ending));
        english.word_classes.as_ref().is_some_and(|listed| {
            stems.into_iter().flatten().any(|stem| stem.len() > 3 && listed.flags(hash(stem)) != 0)
        })
    };
    // Neighbours are too much alike: a list of names or a signature would be all of the sample.
    let words = batch
        .tokens
        .iter()
        .step_by(batch.tokens.len().div_ceil(most).max(1))
        .map(|word| (lexicographer.atoms(batch.values(), word), word.form.of(batch.values())));
    let words = Vec::from_iter(words.filter(|(atoms, _)| atoms.shape & Shape::LETTER != 0));
    let strangers = words
        .iter()
        .filter(|(atoms, form)| {
            !parts.vocabulary.contains(atoms.form) && !is_listed(&form.to_lowercase())
        })
        .count();
    let is_telling = words.len() >= ENOUGH
        || has_strange_tags
        || words.iter().all(|(word, _)| word.shape & Shape::NOT_ASCII != 0);
    is_telling && (if most == GLANCE || has_strange_tags { 4 } else { 2 }) * strangers > words.len()
}

/// Warns once if an earlier stage had another model, and once if the model was not made for the input.
pub fn warn_of_model(model: &Model, batch: &AnyBatch, only_tags: bool, is_shared: bool) {
    static SAID: [Once; 2] = [const { Once::new() }; 2];
    if let Some(earlier) = batch.model().filter(|&earlier| is_shared && earlier != model.id) {
        SAID[0].call_once(|| {
            say(format_args!(
                "warning: an earlier stage ran with a different model ({earlier}) from this one \
                 ({}); give every stage the same -m, or set KAKARI_MODEL",
                model.id
            ))
        });
    }
    let is_new = batch.stage() == Stage::Read && !SAID[1].is_completed();
    if let Some(first) = batch.first_with_tokens().filter(|_| is_new)
        && let Some(cause) = mismatch(model, batch, only_tags)
    {
        warn_once(&SAID[1], &first.place(), cause);
    }
}

/// What to warn of in a batch that has its tokens. A stage that `retags` does not read the tags.
fn mismatch(model: &Model, batch: &AnyBatch, retags: bool) -> Option<String> {
    let is_tagged_again =
        matches!(batch, AnyBatch::Words(_)) && matches!(model.parser, Some(Parser::Bunsetsu(_)));
    if is_tagged_again || (batch.layout().is_japanese() && !batch.layout().has_lines()) {
        return None;
    }
    let unknown =
        unknown_tags(model, batch, GLANCE).and_then(|_| unknown_tags(model, batch, SAMPLE));
    let is_english = if retags { model.has_english_tagger } else { model.has_english_parser };
    if let (true, AnyBatch::Words(words)) = (is_english, batch)
        && [GLANCE, SAMPLE].into_iter().all(|most| seems_foreign(words, most, unknown.is_some()))
    {
        let verb = if retags { "tagging" } else { "parsing" };
        return Some(format!(
            "this does not look like English, but the built-in English model is {verb} it; make one \
             for its language with train-stream, and give it with -m"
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
