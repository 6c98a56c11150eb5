//! Trains a model on a stream of gold trees, in memory that does not grow with the corpus.

mod arguments;
mod bunsetsu;
mod checkpoint;
mod destination;
mod dev;
mod entity_tags;
mod mistakes;
mod morphology;
mod multiwords;
mod network;
mod rerank;
mod screens;
mod segmenter;
#[cfg(any(test, feature = "tuning"))]
pub mod select;
mod settings;
mod sieve;
mod spool;
mod tagger;
mod tokenizer;
mod trainer;
mod whole;
mod word_classes;
mod word_trees;
mod written;

pub use bunsetsu::{BunsetsuSettings, Conjunctions};
pub use destination::Destination;
pub use rerank::RerankSettings;
pub use settings::{Scorer, Settings, Subject};
pub use word_trees::{WordLearner, WordSettings, WordTemplates};

use crate::error::{Error, Result};
use crate::message::{print, progress};
use crate::model::{self, Model, NetworkLexicon, Parser, TrainingRun, catalogue, check_japanese};
use crate::pipeline::{Batches, Columns, Input};
use crate::sentence::Task;
use arguments::ArgumentTrainer;
use bunsetsu::BunsetsuTrainer;
use checkpoint::Checkpoints;
use dev::Dev;
use entity_tags::{EntityLanguage, EntityTrainer};
use morphology::MorphologyTrainer;
use network::NetworkTrainer;
use segmenter::SegmenterTrainer;
use settings::Lists;
use sieve::Sieve;
use spool::{SpoolWriter, permutation};
use tagger::TagTrainer;
use tokenizer::TokenizerTrainer;
use trainer::Trainer;
use word_trees::WordTrainer;

fn spool_error(source: std::io::Error) -> Error {
    let folder = std::env::temp_dir();
    let what =
        format!("cannot keep the examples in {}; set TMPDIR, or use --epochs 1", folder.display());
    Error::Io { what, source }
}

/// So many sentences have every label of their convention that matters.
const WHOLE_CORPUS: u64 = 500;

/// The parser to go on from decides the kind of parser; otherwise the input does.
fn trainer_for(
    start: &Model,
    is_japanese: bool,
    settings: &Settings,
    lists: Lists,
) -> Result<Box<dyn Trainer>> {
    let (c, has_japanese_words) = (settings.aggressiveness, start.manifest.has_japanese_words());
    // English gains nothing from what helps with long endings and many FEATS, and would be slower.
    let may_be_inflected = lists == Lists::Current && !settings.is_english();
    Ok(match (settings.task, &start.parser) {
        // The lexicon of `--task all` is its tagger's.
        (Subject::Tokenize, _)
            if is_japanese || !settings.lexicon.is_empty() && !settings.is_step =>
        {
            Box::new(TokenizerTrainer::new(&settings.lexicon, !is_japanese)?)
        }
        (Subject::Tokenize, _) => Box::new(SegmenterTrainer::new(settings.is_english(), c)),
        (Subject::Morphology, _) => {
            Box::new(MorphologyTrainer::new(start.word_classes.clone(), may_be_inflected, c))
        }
        (Subject::Pos, _) if has_japanese_words => {
            Box::new(TagTrainer::of_japanese(start.tagger.as_ref(), c))
        }
        (Subject::Pos, _) => Box::new(TagTrainer::new(
            Task::Pos,
            start.tagger.as_ref(),
            (start.word_classes.clone(), word_classes::read(&settings.lexicon)?.1),
            may_be_inflected,
            c,
        )),
        (Subject::Entities, _) => {
            let lexicon = (!settings.lexicon.is_empty())
                .then(|| word_classes::read_for_entities(&settings.lexicon));
            let language = match () {
                () if is_japanese => EntityLanguage::Japanese,
                () if has_japanese_words => EntityLanguage::JapaneseWords,
                () if settings.is_english() => EntityLanguage::English,
                () => EntityLanguage::Other,
            };
            let lexicon =
                lexicon.transpose()?.or_else(|| Some(start.entities.as_ref()?.lexicon.clone()));
            // `--task all` learns them anew, so that no kind is left that its corpus lacks.
            let start = start.entities.as_ref().filter(|_| !settings.is_step);
            Box::new(EntityTrainer::new(start, lexicon, language, c))
        }
        (Subject::Arguments, _) => Box::new(ArgumentTrainer::new(
            start.arguments.as_ref(),
            word_classes::read(&settings.lexicon)?.1,
            c,
        )),
        (Subject::Chunk, _) => {
            Box::new(TagTrainer::new(Task::Chunk, start.tagger.as_ref(), (None, None), false, c))
        }
        _ if settings.has_network() => {
            let clusters = word_classes::read(&settings.lexicon)?.1;
            let clusters =
                clusters.or_else(|| start.tagger.as_ref()?.clusters.clone()).unwrap_or_default();
            let lexicon = NetworkLexicon {
                classes: start.word_classes.clone().unwrap_or_default(),
                clusters,
            };
            Box::new(NetworkTrainer::new(start, lexicon, settings.epochs.get(), settings.seed, c))
        }
        (_, Some(Parser::Bunsetsu(parts))) => Box::new(BunsetsuTrainer::resume(parts, lists, c)),
        (_, Some(Parser::Words(parts))) => {
            Box::new(WordTrainer::new(Some(parts), settings.words, lists, c))
        }
        _ if is_japanese => Box::new(BunsetsuTrainer::new(&settings.bunsetsu, lists, c)),
        _ if has_japanese_words && settings.words.templates.is_none() => {
            Box::new(WordTrainer::of_phrases(settings.words, c))
        }
        _ => Box::new(WordTrainer::new(None, settings.words, lists, c)),
    })
}

/// Reports on standard error as it goes.
pub fn train(input: Input, settings: &Settings) -> Result<Model> {
    let mut model = settings.init.as_deref().map(catalogue::open).transpose()?.unwrap_or_default();
    // The flags for a linear parser ask for one.
    let goes_on = model.network().is_some() && settings.words == WordSettings::default();
    let goes_on = goes_on && matches!(settings.task, Subject::Parse | Subject::All);
    let scorer = settings.scorer.or(goes_on.then_some(Scorer::Network));
    let settings = &Settings { scorer, ..settings.clone() };
    if !settings.lexicon.is_empty()
        && (settings.has_network()
            || matches!(settings.task, Subject::Pos | Subject::Morphology | Subject::All))
    {
        model.word_classes = Some(word_classes::read(&settings.lexicon)?.0);
    }
    if let Some(code) = &settings.language {
        (model.manifest.language, model.manifest.is_stated) = (Some(code.clone()), true);
    }
    if settings.task == Subject::All {
        settings.check(false)?;
        return whole::train(model, input, settings);
    }
    let dev = settings.dev.as_ref().map(|path| input.companion(path));
    learn(model, input, settings, dev)
}

/// One run, which adds one part to a model.
fn learn(
    mut model: Model,
    mut input: Input,
    settings: &Settings,
    dev: Option<Input>,
) -> Result<Model> {
    let Settings { task, epochs, seed, aggressiveness, .. } = *settings;
    let dev = dev.map(|input| Dev::read(input, task)).transpose()?;
    if task != Subject::Chunk && task != Subject::Parse {
        input.settings.columns = Columns::Words;
    }
    let mut batches = Batches::new(input);
    let first = batches.next().transpose()?;
    let is_japanese = first.as_ref().is_none_or(|batch| batch.layout().is_japanese());
    if first.is_some() && !settings.is_step {
        settings.check(is_japanese)?;
    }
    if let Some(code) = settings.language.as_deref().filter(|_| first.is_some() && is_japanese) {
        check_japanese(code).map_err(Error::Usage)?;
    }
    let batches = first.map(Ok).into_iter().chain(batches);
    progress::start();
    if task == Subject::Screens {
        let sentences = screens::train(&mut model, batches)?;
        return Ok(model.after(TrainingRun { sentences, epochs: 1, seed, aggressiveness }));
    }
    if task == Subject::Rerank {
        let sentences = rerank::train(&mut model, batches, settings.rerank)?;
        let model = model.after(TrainingRun { sentences, epochs: 1, seed, aggressiveness });
        dev.map(|dev| dev.score(model.clone())).transpose()?.inspect(|scores| print(scores));
        return Ok(model);
    }

    let (mut sieve, mut rng) = (Sieve::default(), fastrand::Rng::with_seed(seed));
    let mut checkpoints = Checkpoints::open(
        settings.checkpoint.as_deref(),
        settings.checkpoint_every.get(),
        &settings.fingerprint(model.id),
    )?;
    let lists = if checkpoints.is_version_1 { Lists::FirstRelease } else { Lists::Current };
    let mut trainer = trainer_for(&model, is_japanese, settings, lists)?;
    let old_labels = trainer.seen_labels().len();
    let mut spool = (epochs.get() > 1 || trainer.needs_whole_corpus())
        .then(SpoolWriter::new)
        .transpose()
        .map_err(spool_error)?;
    for batch in batches {
        sieve.sift(&mut batch?, trainer.as_mut(), |trainer, record| {
            progress::advance(1);
            checkpoints.note_input(record);
            match &mut spool {
                Some(spool) => spool.push(record).map_err(spool_error),
                None => checkpoints.learn(trainer, record, 1, &mut rng),
            }
        })?;
    }
    if !settings.is_step {
        print(&sieve);
        if let Some(remark) = trainer.remark() {
            print(remark);
        }
    }
    if task == Subject::Parse && !sieve.has_links {
        return Err(Error::Unusable(
            "the input has no well-formed gold links to learn from; \
             give it a KNP, Kyoto Corpus, CaboCha or CoNLL file with heads"
                .into(),
        ));
    } else if sieve.sentences == 0 && task == Subject::Arguments {
        return Err(Error::Unusable(
            "the input has no arguments to learn from; give it KNP's <rel> tags, or JSON lines with `arguments`".into(),
        ));
    } else if sieve.sentences == 0 {
        return Err(Error::Unusable(
            "the input has no sentence with gold tags to learn from".into(),
        ));
    } else if !sieve.tag_sets.iter().all(|&tag_set| model.admit(tag_set)) {
        return Err(Error::Unusable("the --init model is for another kind of input".into()));
    }

    // An older parser did not record its tags, and a partial record would cause false warnings.
    if !matches!(task, Subject::Entities | Subject::Arguments)
        && (model.parser.is_none() || !model.known_tags.is_empty())
    {
        model.known_tags.add(&sieve.tags);
    }
    // A few corrections in the model's own labels show nothing about the labels that they lack.
    let seen = trainer.seen_labels();
    let is_another_convention =
        4 * (seen.len() - old_labels) > seen.iter().filter(|&&own| own).count();
    if settings.is_step || is_another_convention || sieve.sentences >= WHOLE_CORPUS {
        trainer.forget_unseen_labels();
    }
    trainer.end_corpus()?;
    let model_after = |trainer: &dyn Trainer, epochs| {
        let mut model = model.clone();
        trainer.install(&mut model);
        model.after(TrainingRun { sentences: sieve.sentences, epochs, seed, aggressiveness })
    };
    let spool = spool.map(SpoolWriter::finish).transpose().map_err(spool_error)?;
    for epoch in 1..=epochs.get() {
        if let Some(spool) = &spool {
            if !checkpoints.start_epoch(sieve.sentences, &mut rng) {
                continue;
            }
            progress::start_epoch(epoch, epochs.get(), sieve.sentences);
            let mut record = Vec::new();
            for index in permutation(sieve.sentences, &mut rng) {
                spool.read(index, &mut record).map_err(spool_error)?;
                checkpoints.learn(trainer.as_mut(), &record, epoch, &mut rng)?;
                progress::advance(1);
            }
        }
        if let Some(dev) = &dev {
            print(format_args!(
                "epoch {epoch}: {}",
                dev.score(model_after(trainer.as_ref(), epoch))?
            ));
        }
    }
    checkpoints.finish()?;
    Ok(model_after(trainer.as_ref(), epochs.get()))
}

pub fn average(paths: &[std::path::PathBuf]) -> Result<Model> {
    let models: Vec<_> = paths.iter().map(|path| Model::open(path)).collect::<Result<_>>()?;
    model::average(&models)
        .map_err(|cause| Error::Unusable(format!("these models cannot be averaged: {cause}")))
}
