//! `--task all`: every part of a model of words, in one command. The parser learns each sentence
//! as the treebank has it, and as a tagger that has not seen it tags it.

use std::fs::File;
use std::io::Write;
use std::num::NonZeroU32;
use std::path::PathBuf;

use super::settings::{Lists, Settings, Subject};
use super::sieve::Sieve;
use super::trainer::{Trainer, refusal};
use super::word_trees::{WordSettings, WordTrainer};
use super::{learn, spool_error};
use crate::error::Result;
use crate::format::{CONLL_LAYOUTS, Reads, entities_of};
use crate::message::print;
use crate::model::{Model, ModelChoice};
use crate::pipeline::{Batches, Columns, Input};
use crate::sentence::{AnyBatch, AnySentence};
use crate::stage::{Tagging, Wants, Worker};
use crate::tokenize::Language;

const FOLDS: usize = 4;
/// The most sentences in a run that goes to one fold. Runs keep most documents together.
const RUN: usize = 50;
/// A tagger and its lemmas gain nothing from more.
const TAGGER_EPOCHS: NonZeroU32 = NonZeroU32::new(7).unwrap();

fn input_of(paths: &[PathBuf]) -> Input {
    let mut input = Input::new(paths.into());
    (input.format, input.settings.language) =
        (Some(Reads::Tokens(CONLL_LAYOUTS)), Some(Language::OfWords));
    input
}

/// Writes the corpus whole, and into its folds, as CoNLL-U. It may be a pipe, and is read many times.
/// Says what the parser will make of it. Gives the number of its sentences, and whether any has an entity.
fn divide(input: Input, whole: &PathBuf, folds: &[PathBuf]) -> Result<(usize, bool)> {
    let mut files = [whole]
        .into_iter()
        .chain(folds)
        .map(File::create)
        .collect::<std::io::Result<Vec<_>>>()
        .map_err(spool_error)?;
    let (mut count, mut has_entities, mut sieve) = (0, false, Sieve::default());
    let mut parser = WordTrainer::new(None, WordSettings::default(), Lists::Current, 1.0);
    for batch in Batches::new(input) {
        let mut batch = batch?;
        let AnyBatch::Words(words) = &batch else {
            return Err(refusal(&batch, "--task all learns from CoNLL-U"));
        };
        files[0].write_all(words.text.as_bytes()).map_err(spool_error)?;
        for sentence in words.sentences() {
            // The first sentences go round one by one, so that a small corpus fills every fold.
            let fold = if count < RUN { count } else { count / RUN } % FOLDS;
            files[1 + fold].write_all(sentence.text().as_bytes()).map_err(spool_error)?;
            count += 1;
            has_entities = has_entities || !entities_of(&AnySentence::Words(sentence)).is_empty();
        }
        sieve.sift(&mut batch, &mut parser, |_, _| Ok(()))?;
    }
    print(sieve);
    if let Some(remark) = parser.remark() {
        print(remark);
    }
    Ok((count, has_entities))
}

pub fn train(mut model: Model, mut input: Input, settings: &Settings) -> Result<Model> {
    let folder = tempfile::tempdir().map_err(spool_error)?;
    let [gold, tagged] = ["corpus", "tagged corpus"].map(|name| folder.path().join(name));
    let folds = Vec::from_iter((1..=FOLDS).map(|fold| folder.path().join(format!("part {fold}"))));
    input.settings.columns = Columns::Words;
    let dev = settings.dev.as_ref().map(|path| input.companion(path));
    let (count, has_entities) = divide(input, &gold, &folds)?;
    let parser_epochs = NonZeroU32::new(settings.epochs.get() * 2 / 3).unwrap_or(settings.epochs);
    let run = |model, task, paths: &[PathBuf]| {
        let epochs = if matches!(task, Subject::Pos | Subject::Morphology) {
            settings.epochs.min(TAGGER_EPOCHS)
        } else {
            settings.epochs
        };
        learn(
            model,
            input_of(paths),
            &Settings { task, epochs, is_step: true, ..settings.clone() },
            None,
        )
    };

    // A Japanese tokeniser is kept, and it gives the lemmas.
    let has_lexicon = model.manifest.has_japanese_words();
    // A network tags by itself, and reads no tags.
    let is_linear = !settings.has_network();
    let mut copy = File::create(&tagged).map_err(spool_error)?;
    for (number, fold) in folds.iter().enumerate().filter(|_| count >= FOLDS && is_linear) {
        print(format_args!("tagging part {} of {FOLDS}, with a tagger of the others", number + 1));
        let others = Vec::from_iter(folds.iter().filter(|&other| other != fold).cloned());
        let mut tagger = Model { word_classes: model.word_classes.clone(), ..Model::default() };
        if has_lexicon {
            (tagger.tokenizer, tagger.tag_sets) = (model.tokenizer.clone(), model.tag_sets.clone());
            tagger.manifest = model.manifest.clone();
        }
        tagger = run(tagger, Subject::Pos, &others)?;
        if !has_lexicon {
            tagger = run(tagger, Subject::Morphology, &others)?;
        }
        let (mut worker, tagger) = (Worker::default(), ModelChoice::named(String::new(), tagger));
        let wants = Wants::tags(Tagging::Replaced { nbest: None, inflects: !has_lexicon });
        for batch in Batches::new(input_of(std::slice::from_ref(fold))) {
            let mut batch = batch?;
            worker.run(&tagger, &wants, &mut batch)?;
            if let AnyBatch::Words(words) = batch {
                copy.write_all(words.text.as_bytes()).map_err(spool_error)?;
            }
        }
    }
    for (task, name) in [
        (Subject::Tokenize, "the tokeniser"),
        (Subject::Pos, "the tagger"),
        (Subject::Morphology, "lemmas and FEATS"),
    ]
    .into_iter()
    .filter(|step| if step.0 == Subject::Pos { is_linear || has_lexicon } else { !has_lexicon })
    {
        print(format_args!("learning {name}"));
        model = run(model, task, std::slice::from_ref(&gold))?;
    }
    if has_entities {
        print("learning the entities");
        let (task, epochs) = (Subject::Entities, settings.epochs.min(TAGGER_EPOCHS));
        let settings =
            Settings { task, epochs, is_step: true, lexicon: Vec::new(), ..settings.clone() };
        model = learn(model, input_of(std::slice::from_ref(&gold)), &settings, None)?;
    }
    if !is_linear {
        print("learning the network");
        let settings = Settings { task: Subject::Parse, is_step: true, ..settings.clone() };
        return learn(model, input_of(&[gold]), &settings, dev);
    }
    print("learning the parser, from each sentence twice with its own tags, and once with those");
    learn(
        model,
        input_of(&[gold.clone(), gold, tagged]),
        &Settings {
            task: Subject::Parse,
            epochs: parser_epochs,
            is_step: true,
            ..settings.clone()
        },
        dev,
    )
}
