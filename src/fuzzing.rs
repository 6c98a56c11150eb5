//! Feeds arbitrary bytes to each reader and decoder, and what they accept to each stage and writer.
//! cargo-fuzz drives these from `.fuzz/`, and the tests below with seeded mutations.

use std::sync::{Arc, LazyLock};

use crate::eval::Scores;
use crate::format::{Format, restore_fields};
use crate::learn::Classifier;
use crate::model::{self, Model, ModelChoice, Parser};
use crate::parse::optimum::Search;
use crate::sentence::{Batch, Source, TagSet};
use crate::stage::{
    Featurizer, Reranking, Rules, Semantics, Stats, Worker, adopt_gold_cases, ready_graph,
};
use crate::stream::{Batches, Input, InputFormat, OnError, OutputFormat, Recovery, frame};

const SEARCH: Search = Search { budget: 50, plain_search: false };
const JAPANESE: &str = include_str!("../tests/data/gold.knp");
const ENGLISH: &str = include_str!("../tests/data/words.conllu");
const COLUMNS: &str = include_str!("../tests/data/chunks.txt");

static BUNDLED: LazyLock<ModelChoice> = LazyLock::new(|| ModelChoice::Bundled(Default::default()));

fn batches(bytes: &[u8], format: Option<InputFormat>) -> impl Iterator<Item = Batch> {
    let mut input = Input::of_bytes(bytes);
    (input.format, input.takes_plain_text, input.recovery) =
        (format, true, Recovery::new(OnError::Pass));
    Batches::with_unparsed(input).map_while(Result::ok)
}

/// Each stage's result, whether or not it got to the end.
fn results(model: &Model, batch: &Batch, rules: Option<Arc<Rules>>) -> Vec<Batch> {
    let (mut worker, mut results) = (Worker::default(), vec![batch.clone(); 8]);
    let reranking = Reranking { alpha: None, explains: batch.len().is_multiple_of(2) };
    let _ = worker.shift_reduce(model, &mut results[0], None);
    let _ = worker.complete_with_probabilities(model, &mut results[1]);
    let _ = worker.complete_keeping_links(model, &mut results[2]);
    let _ = worker.label_cases(
        model,
        &mut results[3],
        &Semantics { search: SEARCH, rules, keeps_links: false },
    );
    let _ = worker.list(model, &mut results[4], 3);
    let _ = worker.tagging.tag(model, &mut results[5], Some(3));
    let _ = worker.reranking.rerank(model, &mut results[6], reranking);
    let _ = worker.complete(model, &mut results[7]);
    for listed in [4, 5] {
        results.push(results[listed].clone());
        let _ =
            worker.reranking.rerank(model, results.last_mut().expect("one was added"), reranking);
    }
    results
}

fn exercise(mut batch: Batch, models: &ModelChoice, rules: Option<Arc<Rules>>) {
    use Format::*;
    let model = models.for_batch(&batch).ok().filter(|_| batch.fault.is_none());
    let mut all = model.map(|model| results(&model, &batch, rules)).unwrap_or_default();
    if Featurizer::default().adopt_gold_if_unparsed(&mut batch).is_ok() {
        adopt_gold_cases(&mut batch);
        all.push(batch.clone());
    }
    let formats = [
        Knp,
        Kyoto,
        Cabocha,
        Juman,
        Mecab,
        Conllu,
        Conllx,
        Columns,
        Text,
        Dot,
        Html,
        Tree { colours: true },
        Jsonl { atom_names: None },
    ];
    for mut result in all {
        for format in formats
            .map(OutputFormat::Sentences)
            .into_iter()
            .chain([OutputFormat::Own, OutputFormat::Stream])
        {
            let _ = format.render(&mut result.clone(), &mut Vec::new());
        }
        if restore_fields(&mut result).and(restore_fields(&mut batch)).is_ok() {
            batch
                .sentences()
                .zip(result.sentences())
                .for_each(|(gold, system)| _ = Scores::default().add(&gold, &system, None));
        }
    }
}

fn read(bytes: &[u8], format: Option<InputFormat>) {
    batches(bytes, format).for_each(|batch| exercise(batch, &BUNDLED, None));
}

/// Detection, gzip and the encodings.
pub fn any_file(bytes: &[u8]) {
    read(bytes, None);
}

pub fn japanese(bytes: &[u8]) {
    read(bytes, Some(InputFormat::Text(&Source::JAPANESE)));
}

pub fn conll(bytes: &[u8]) {
    read(bytes, Some(InputFormat::Text(&[Source::Conll])));
    read(bytes, Some(InputFormat::Text(&[Source::Columns])));
}

pub fn plain_text(bytes: &[u8]) {
    read(bytes, Some(InputFormat::Plain));
}

pub fn json_lines(bytes: &[u8]) {
    read(bytes, Some(InputFormat::JsonLines));
}

/// The body of a frame. It gets its right checksum, which no mutation would.
pub fn stream(body: &[u8]) {
    let prefix = [body.len() as u32, crc32fast::hash(body)].map(u32::to_le_bytes);
    read(&[&frame::header(), prefix.as_flattened(), body, &frame::END_MARK].concat(), None);
}

/// The body of a model, likewise.
pub fn model(body: &[u8]) {
    let Ok(model) = Model::from_bytes(&model::wrap(body).0) else { return };
    let choice = ModelChoice::Named { name: String::new(), model: model.into() };
    for text in [JAPANESE, ENGLISH, COLUMNS] {
        batches(text.as_bytes(), None).for_each(|batch| exercise(batch, &choice, None));
    }
}

/// What `sem-parse` alone reads.
pub fn rules_and_graphs(bytes: &[u8]) {
    let _ = ready_graph::solve(SEARCH, bytes, &mut Vec::new(), &mut Stats::default());
    if let Ok(rules) = Rules::read(bytes, &"rules".into()).map(Arc::new) {
        batches(JAPANESE.as_bytes(), None)
            .for_each(|batch| exercise(batch, &BUNDLED, Some(rules.clone())));
    }
}

/// A bundled model with tiny tables, so that mutations reach the rest of it.
fn small_model(tag_set: TagSet) -> Vec<u8> {
    fn shrink<const N: usize>(table: &mut Classifier<N>) {
        *table = Classifier::new(
            table.templates().clone(),
            table.weights()[..1024].to_vec().into(),
            table.scale(),
        )
        .expect("a power of two");
    }
    let mut model = Model::bundled(tag_set).expect("it is bundled");
    match &mut model.parser {
        Some(Parser::Bunsetsu(parts)) => {
            [&mut parts.chunks, &mut parts.links]
                .into_iter()
                .chain(&mut parts.arbiter)
                .chain(&mut parts.cases)
                .for_each(shrink);
            shrink(&mut parts.types);
        }
        Some(Parser::Words(parts)) => {
            [&mut parts.actions, &mut parts.action_labels, &mut parts.heads, &mut parts.labels]
                .into_iter()
                .for_each(shrink)
        }
        None => {}
    }
    model
        .tagger
        .iter_mut()
        .flat_map(|tagger| [&mut tagger.words, &mut tagger.history])
        .for_each(shrink);
    model.rerankers.iter_mut().for_each(|reranker| reranker.subtrees.to_mut().truncate(1000));
    model.to_bytes().split_off(model::wrap(&[]).0.len())
}

pub struct Target {
    pub name: &'static str,
    pub run: fn(&[u8]),
    /// Valid inputs to start from.
    pub seeds: Vec<Vec<u8>>,
}

pub fn targets() -> Vec<Target> {
    let of = |texts: &[&str]| Vec::from_iter(texts.iter().map(|text| text.as_bytes().to_vec()));
    let rendered = |format: OutputFormat, skipped: usize| {
        let first_sentences =
            [JAPANESE.split_inclusive("EOS\n").next().unwrap_or_default(), ENGLISH, COLUMNS];
        let mut seeds = Vec::new();
        for batch in first_sentences.into_iter().flat_map(|text| batches(text.as_bytes(), None)) {
            let results = BUNDLED
                .for_batch(&batch)
                .map(|model| results(&model, &batch, None))
                .unwrap_or_default();
            for mut result in
                results.into_iter().take(6).chain([batch]).filter(|result| !result.is_empty())
            {
                let mut out = Vec::new();
                seeds.extend(
                    format.render(&mut result, &mut out).ok().map(|()| out.split_off(skipped)),
                );
            }
        }
        seeds
    };
    let lattices = [
        include_str!("../tests/data/sentence.ipadic"),
        include_str!("../tests/data/sentence.unidic"),
        include_str!("../tests/data/sentence.unidic-columns"),
    ];
    let mut tokens =
        of(&[&[JAPANESE, include_str!("../tests/data/traps.knp")], &lattices[..]].concat());
    tokens.extend(
        [Format::Kyoto, Format::Cabocha]
            .into_iter()
            .flat_map(|format| rendered(OutputFormat::Sentences(format), 0)),
    );
    let mut files = of(&[JAPANESE, ENGLISH, COLUMNS]);
    files.extend(
        [encoding_rs::EUC_JP, encoding_rs::SHIFT_JIS]
            .map(|encoding| encoding.encode(JAPANESE).0.into()),
    );
    files.push(JAPANESE.encode_utf16().flat_map(u16::to_le_bytes).collect());
    let mut gzipped = Vec::new();
    let _ = std::io::copy(
        &mut flate2::read::GzEncoder::new(ENGLISH.as_bytes(), Default::default()),
        &mut gzipped,
    );
    files.push(gzipped);
    let rules = "frame 買う ガ ヲ\nweight -2.5 particle=は|も case=rel:ガ distance=2-\nforbid head-pos=名詞 # no\n";
    let target = |name, run: fn(&[u8]), seeds| Target { name, run, seeds };
    vec![
        target("any_file", any_file, files),
        target("japanese", japanese, tokens),
        target("conll", conll, of(&[ENGLISH, COLUMNS])),
        target(
            "plain_text",
            plain_text,
            of(&["Dr. Lee can't pay $1,200 (20%) at a.b@c.org, e-mail 'us'!\ngonna go...\n"]),
        ),
        target(
            "json_lines",
            json_lines,
            rendered(OutputFormat::Sentences(Format::Jsonl { atom_names: None }), 0),
        ),
        target("stream", stream, rendered(OutputFormat::Stream, frame::PREFIX_BYTES)),
        target("model", model, [TagSet::Juman, TagSet::Conll].map(small_model).into()),
        target(
            "rules_and_graphs",
            rules_and_graphs,
            of(&[rules, include_str!("../examples/graph.jsonl")]),
        ),
    ]
}

#[cfg(test)]
mod tests {
    #[test]
    fn no_mutation_of_a_valid_input_panics() {
        let mut rng = fastrand::Rng::with_seed(1);
        for target in super::targets() {
            for round in 0..100 {
                let mut bytes = target.seeds[round % target.seeds.len()].clone();
                for _ in 0..rng.usize(1..4) {
                    let at = rng.usize(..bytes.len());
                    match rng.u8(..4) {
                        0 => bytes[at] = rng.u8(..),
                        1 => bytes[at] = *rng.choice(b"\0\x01\xff \t\n,\"#*-0_").unwrap(),
                        2 => bytes.insert(at, bytes[rng.usize(..bytes.len())]),
                        _ => drop(bytes.remove(at)),
                    }
                }
                let outcome = std::panic::catch_unwind(|| (target.run)(&bytes));
                assert!(outcome.is_ok(), "{}: {}", target.name, bytes.escape_ascii());
            }
        }
    }
}
