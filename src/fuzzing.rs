//! Feeds arbitrary bytes to each reader and decoder, and what they accept to each stage and writer.
//! cargo-fuzz drives these from `.fuzz/`, and the tests below with seeded mutations.

use std::sync::Arc;

use crate::classifier::{Classifier, WordSet};
use crate::document::Selection;
use crate::eval::Scores;
use crate::format::{FORMATS, Format, JAPANESE_LAYOUTS, Reads, frame, restore_any_tokens};
use crate::model::{self, Model, ModelChoice, Parser, catalogue};
use crate::parse::optimum::Search;
use crate::pipeline::{Batches, Columns, Input, OnError, OutputFormat, Prose, Recovery};
use crate::query::{self, Feature, Needs, Nodes, PRESETS, Query};
use crate::sentence::{AnyBatch, each_kind};
use crate::stage::{
    Featurizer, Goal, Reranking, Rules, Semantics, Stats, Tagging, Wants, Worker,
    adopt_given_entities, adopt_gold_cases, ready_graph,
};
use crate::tokenize::japanese::UserWords;
use crate::tokenize::japanese::add_user_word;
use crate::tokenize::{Language, Sentences};

const SEARCH: Search = Search { budget: 50, plain_search: false };
const JAPANESE: &str = include_str!("../tests/data/gold.knp");
const ENGLISH: &str = include_str!("../tests/data/words.conllu");
const COLUMNS: &str = include_str!("../tests/data/chunks.txt");
const RAW: &str = "娘。,人名,むすめ\n　娘。は「ｶﾞｽだ。」と1,200円で買っ\r\nた！👍🏽(^_^) は\u{309a}ん www.example.jp\n\n終";
const PROSE: &str =
    "Cafe\u{301}s shouldn’t’ve co\u{ad}op\nclosed. “Why?”  Mice\u{200b} ran.\r\n\nEnd";

const REQUEST: &str = "pattern { e: X -[^a|/b/i]-> Y; X ->> Z; delta(X,Y) <= 3; X.lemma <> Y.form; * -> Z; Z [!Case] }\0X.subtree,e.label,Y.phrase,meta.id";

static BUILT_IN: ModelChoice = ModelChoice::BUILT_IN;

const WORKBOOK: &str = "<worksheet><sheetData><row r=\"1\"><c r=\"A1\" t=\"s\"><v>0</v></c><c t=\"str\"><v>a</v></c></row>\
    <row><c t=\"inlineStr\"><is><t>雨だ。</t></is></c><c s=\"0\"><v>45000.5</v></c></row></sheetData></worksheet>\0\
    <sst uniqueCount=\"1\"><si><t>text</t></si></sst>\0<styleSheet><cellXfs><xf numFmtId=\"22\"/></cellXfs></styleSheet>\0\
    <workbook><sheets><sheet name=\"a\" sheetId=\"1\" r:id=\"r\"/></sheets></workbook>\0\
    <Relationships><Relationship Id=\"r\" Type=\"a/worksheet\" Target=\"worksheets/sheet1.xml\"/></Relationships>\0\
    <Relationships><Relationship Id=\"r\" Type=\"a/officeDocument\" Target=\"xl/workbook.xml\"/></Relationships>";

fn named(name: &str) -> &'static Format {
    FORMATS.iter().find(|format| format.name == name).expect("the format is in the table")
}

fn input_of(bytes: &[u8], format: Option<Reads>) -> Input {
    let mut input = Input::of_bytes(bytes);
    (input.format, input.recovery) = (format, Recovery::new(OnError::Pass));
    input.settings.prose = Prose::Any;
    input.settings.sentences = [None, Some(Sentences::Split), Some(Sentences::Wrapped)]
        [bytes.len() % 3]
        .filter(|_| !bytes.is_ascii());
    input
}

fn batches(bytes: &[u8], format: Option<Reads>) -> impl Iterator<Item = AnyBatch> {
    batches_of(input_of(bytes, format))
}

fn batches_of(input: Input) -> impl Iterator<Item = AnyBatch> {
    let mut batches = Batches::new(input);
    std::iter::from_fn(move || batches.next_or_unparsed()?.ok()).filter_map(|next| {
        next.inspect_err(|bad| {
            outputs().for_each(|format| format.render_unparsed(bad, &mut Vec::new()))
        })
        .ok()
    })
}

fn outputs() -> impl Iterator<Item = OutputFormat> {
    let writable = FORMATS.iter().filter(|format| format.writer.is_some());
    writable.map(|format| OutputFormat::of(format)).chain([OutputFormat::Own])
}

fn render_every_way(batch: &AnyBatch) {
    outputs().for_each(|format| _ = format.render(&mut batch.clone(), &mut Vec::new()));
}

/// Each stage's result, whether or not it got to the end.
fn results(models: &ModelChoice, batch: &AnyBatch, rules: Option<Arc<Rules>>) -> Vec<AnyBatch> {
    let cases = Some(Semantics { search: SEARCH, rules, keeps_links: false });
    let wanted = [
        Wants::of(Goal::SureLinks { beam: None }),
        Wants::of(Goal::Probabilities),
        Wants { entities: true, arguments: true, ..Wants::of(Goal::TreesKeepingLinks) },
        Wants { cases, arguments: true, ..Wants::of(Goal::Trees) },
        Wants::of(Goal::Lists(3)),
        Wants::tags(Tagging::Replaced { nbest: Some(3), inflects: false }),
        Wants::tags(Tagging::Inflected),
        Wants::of(Goal::Trees),
    ];
    let mut worker = Worker::default();
    let mut run = |wants: &Wants, batch: &AnyBatch| {
        let mut result = batch.clone();
        let _ = (!batch.is_empty()).then(|| worker.run(models, wants, &mut result));
        result
    };
    let mut results = Vec::from_iter(wanted.iter().map(|wants| run(wants, batch)));
    let reranking = Some(Reranking { alpha: None, explains: batch.len().is_multiple_of(2) });
    for listed in [4, 5, 6] {
        results.push(run(&Wants { reranking, ..Wants::default() }, &results[listed]));
    }
    let _ = adopt_given_entities(&mut results[7]);
    results
}

fn exercise(mut batch: AnyBatch, models: &ModelChoice, rules: Option<Arc<Rules>>) {
    let mut all = results(models, &batch, rules);
    if Featurizer::default().adopt_gold_if_unparsed(&mut batch).is_ok() {
        adopt_gold_cases(&mut batch);
        all.push(batch.clone());
    }
    for mut result in all {
        render_every_way(&result);
        if restore_any_tokens(&mut result).is_ok() {
            batch
                .sentences()
                .zip(result.sentences())
                .for_each(|(gold, system)| _ = Scores::default().add(&gold, &system, None));
            for nodes in result.sentences().map(Nodes::new) {
                for feature in [
                    Feature::Phrase,
                    Feature::Subtree,
                    Feature::Negated,
                    Feature::Entity,
                    Feature::Term,
                    Feature::Trait(0),
                ] {
                    nodes.all_roles();
                    (0..nodes.len()).for_each(|node| _ = nodes.value(node, &feature));
                }
            }
        }
    }
}

fn read(bytes: &[u8], format: Option<Reads>) {
    batches(bytes, format).for_each(|batch| exercise(batch, &BUILT_IN, None));
}

fn read_as(bytes: &[u8], name: &str) {
    read(bytes, named(name).reader.as_ref().map(|reader| reader.reads));
}

/// Detection, compression and the encodings.
pub fn any_file(bytes: &[u8]) {
    read(bytes, None);
}

pub fn japanese(bytes: &[u8]) {
    read(bytes, Some(Reads::Tokens(&JAPANESE_LAYOUTS)));
}

pub fn conll(bytes: &[u8]) {
    read_as(bytes, "conllu");
    read_as(bytes, "conll2000");
}

/// Detected, as a stage that wants words reads them.
pub fn other_columns(bytes: &[u8]) {
    let mut input = input_of(bytes, None);
    input.settings.columns = Columns::Words;
    batches_of(input).for_each(|batch| exercise(batch, &BUILT_IN, None));
}

pub fn plain_text(bytes: &[u8]) {
    ["text", "horizontal", "vertical"].into_iter().for_each(|name| read_as(bytes, name));
}

/// The first line is also a user's word.
pub fn raw_japanese(bytes: &[u8]) {
    let mut rows = Vec::new();
    let _ =
        add_user_word(&mut rows, String::from_utf8_lossy(bytes).lines().next().unwrap_or_default());
    let mut input = input_of(bytes, Some(Reads::Text));
    input.settings.language = Some(Language::Japanese);
    input.settings.user_words = UserWords::new(rows).into();
    batches_of(input).for_each(|batch| exercise(batch, &BUILT_IN, None));
}

/// With and without fields. One analysis is enough here, and leaves the fuzzer's time to the reader.
fn documents(bytes: &[u8], name: &str) {
    let naming = |fields: &[&str]| Selection {
        fields: fields.iter().map(|&name| name.into()).collect(),
        ..Selection::default()
    };
    let (mut worker, wants) = (Worker::default(), Wants::of(Goal::Trees));
    for selection in [
        Selection::default(),
        Selection { keep: vec!["a".into()], ..naming(&["text"]) },
        naming(&["2", "a.*"]),
    ] {
        let mut input = input_of(bytes, named(name).reader.as_ref().map(|reader| reader.reads));
        input.settings.selection = selection.into();
        for mut batch in batches_of(input) {
            assert!(each_kind!(AnyBatch, &batch, batch => batch.is_consistent()));
            let _ = (!batch.is_empty()).then(|| worker.run(&BUILT_IN, &wants, &mut batch));
            render_every_way(&batch);
        }
    }
}

pub fn json(bytes: &[u8]) {
    documents(bytes, "json");
}

pub fn csv(bytes: &[u8]) {
    documents(bytes, "csv");
}

pub fn tsv(bytes: &[u8]) {
    documents(bytes, "tsv");
}

pub fn wiki(bytes: &[u8]) {
    documents(bytes, "wiki");
}

pub fn wet(bytes: &[u8]) {
    documents(bytes, "wet");
}

pub fn html(bytes: &[u8]) {
    documents(bytes, "html");
}

/// A checksum would stop any mutation of a zip file, so the bytes are its parts, with a NUL between each two.
pub fn xlsx(bytes: &[u8]) {
    let names = [
        "worksheets/sheet1.xml",
        "sharedStrings.xml",
        "styles.xml",
        "workbook.xml",
        "_rels/workbook.xml.rels",
        "../_rels/.rels",
    ];
    let mut archive = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    let options =
        zip::write::SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored);
    for (name, part) in names.into_iter().zip(bytes.split(|&byte| byte == 0)) {
        let name = name.strip_prefix("../").map_or_else(|| format!("xl/{name}"), String::from);
        archive.start_file(name, options).expect("the names differ");
        std::io::Write::write_all(&mut archive, part).expect("it is in memory");
    }
    documents(archive.finish().expect("it is in memory").get_ref(), "xlsx");
}

pub fn aozora(bytes: &[u8]) {
    documents(bytes, "aozora");
}

pub fn markdown(bytes: &[u8]) {
    documents(bytes, "markdown");
}

pub fn subtitles(bytes: &[u8]) {
    documents(bytes, "subtitles");
}

pub fn json_lines(bytes: &[u8]) {
    read_as(bytes, "jsonl");
}

/// The body of a frame, of each version in turn. It gets its right checksum, which no mutation would.
pub fn stream(body: &[u8]) {
    let prefix = [body.len() as u32, crc32fast::hash(body)].map(u32::to_le_bytes);
    for version in [1, 2] {
        let mut header = frame::header();
        header[frame::MAGIC.len()] = version;
        read(&[&header, prefix.as_flattened(), body, &frame::END_MARK].concat(), None);
    }
}

/// The body of a model, likewise.
pub fn model(body: &[u8]) {
    let Ok(model) = Model::from_bytes(&model::wrap(body).0) else { return };
    let choice = ModelChoice::named(String::new(), model);
    for text in [JAPANESE, ENGLISH, COLUMNS, RAW, PROSE] {
        let mut input =
            input_of(text.as_bytes(), [RAW, PROSE].contains(&text).then_some(Reads::Text));
        input.settings.models = choice.clone();
        batches_of(input).for_each(|batch| exercise(batch, &choice, None));
    }
}

/// A request, and after a NUL its columns.
pub fn request(bytes: &[u8]) {
    let text = String::from_utf8_lossy(bytes);
    let (request, columns) = text.split_once('\0').unwrap_or((&text, "meta.text"));
    let Ok(query) = Query::new(request) else { return };
    let columns = query::Columns::new(columns, &query);
    for mut batch in [JAPANESE, ENGLISH].into_iter().flat_map(|text| batches(text.as_bytes(), None))
    {
        assert!(
            Worker::default()
                .run(&BUILT_IN, &Wants::for_search(Needs::default()), &mut batch)
                .is_ok()
        );
        for nodes in batch.sentences().map(Nodes::new) {
            for (found, columns) in
                query.matches(&nodes, false).iter().flatten().zip(columns.iter().cycle())
            {
                columns.row(&nodes, found).for_each(drop);
            }
        }
    }
}

/// What `sem-parse` alone reads.
pub fn rules_and_graphs(bytes: &[u8]) {
    let _ = ready_graph::solve(SEARCH, bytes, &mut Vec::new(), &mut Stats::default());
    if let Ok(rules) = Rules::read(bytes, &"rules".into()).map(Arc::new) {
        batches(JAPANESE.as_bytes(), None)
            .for_each(|batch| exercise(batch, &BUILT_IN, Some(rules.clone())));
    }
}

/// A built-in model with tiny tables, so that mutations reach the rest of it.
fn small_model([parser, entities]: [&catalogue::BuiltIn; 2]) -> Vec<u8> {
    fn shrink<const N: usize>(table: &mut Classifier<N>) {
        *table = Classifier::new(
            table.templates().clone(),
            table.weights()[..1024].to_vec().into(),
            table.scale(),
        )
        .expect("a power of two");
    }
    let mut model = Model::clone(parser.model());
    model.entities.clone_from(&entities.model().entities);
    model.tables_mut().into_iter().for_each(shrink);
    if let Some(Parser::Bunsetsu(parts)) = &mut model.parser {
        shrink(&mut parts.types);
    }
    if let Some(Parser::Network(network)) = &mut model.parser {
        network.keys.to_mut().truncate(4 * 16);
        network.embeddings.to_mut().truncate(16 * network.layers.width);
        network.lexicon = Default::default();
    }
    model.word_classes = model.word_classes.map(|_| WordSet::of([(1, 1)]));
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
        let first_sentences = [
            JAPANESE.split_inclusive("EOS\n").next().unwrap_or_default(),
            ENGLISH,
            COLUMNS,
            "It won't rain.",
            "雨が 降った。",
            "石を拾《ひろ》った。",
            "{\"id\":1,\"text\":\"It rained.\"}",
        ];
        let mut seeds = Vec::new();
        for batch in first_sentences.into_iter().flat_map(|text| batches(text.as_bytes(), None)) {
            let results = results(&BUILT_IN, &batch, None);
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
        ["kyoto", "cabocha"]
            .into_iter()
            .flat_map(|format| rendered(OutputFormat::of(named(format)), 0)),
    );
    tokens.extend(of(&[
        include_str!("../tests/data/tools/sudachi.txt"),
        include_str!("../tests/data/tools/ginzame.mecab"),
        include_str!("../tests/data/tools/chasen.txt"),
        include_str!("../tests/data/tools/ext-segment.cabocha"),
        include_str!("../tests/data/tools/jdepp-prob.cabocha"),
        concat!(include_str!("../tests/data/tools/emoticon.juman"), "EOD\n"),
    ]));
    let columns = of(&[
        include_str!("../tests/data/tools/plus10.conllup"),
        include_str!("../tests/data/tools/conll2003.txt"),
        include_str!("../tests/data/tools/corenlp7.conll"),
        include_str!("../tests/data/tools/malttab.tab"),
        include_str!("../tests/data/tools/ja.conllu"),
        "1\tGo\t_\tgo\tVB\t_\t_\t_\t0\t_\tROOT\t_\tY\tgo.01\t_\n",
    ]);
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
    files.extend(zstd::encode_all(RAW.as_bytes(), 1));
    let mut encoders: [Box<dyn std::io::Read>; 2] = [
        Box::new(liblzma::read::XzEncoder::new(RAW.as_bytes(), 0)),
        Box::new(bzip2::read::BzEncoder::new(RAW.as_bytes(), bzip2::Compression::fast())),
    ];
    for encoder in &mut encoders {
        let mut compressed = Vec::new();
        let _ = encoder.read_to_end(&mut compressed);
        files.push(compressed);
    }
    let mut frames = rendered(OutputFormat::Stream, frame::PREFIX_BYTES);
    for stored in [
        &include_bytes!("../tests/stored/1/english.stream")[..],
        include_bytes!("../tests/stored/1/lists.stream"),
    ] {
        frames.push(
            stored
                [frame::header().len() + frame::PREFIX_BYTES..stored.len() - frame::END_MARK.len()]
                .into(),
        );
    }
    let japanese_parts = [&catalogue::JA_JUMAN, &catalogue::JAPANESE_ENTITIES];
    let english_parts = [&catalogue::EN_EWT, &catalogue::ENGLISH_ENTITIES];
    let network_parts = [&catalogue::EN, &catalogue::ENGLISH_ENTITIES];
    let mut models = Vec::from([japanese_parts, english_parts, network_parts].map(small_model));
    let mut tokenizer = Vec::new();
    let stored = &include_bytes!("../tests/stored/2/tokenizer.model.gz")[..];
    let _ = std::io::copy(&mut flate2::read::GzDecoder::new(stored), &mut tokenizer);
    models.push(tokenizer.split_off(model::wrap(&[]).0.len()));
    let rules = "frame 買う ガ ヲ\nweight -2.5 particle=は|も case=rel:ガ distance=2-\nforbid head-pos=名詞 # no\n";
    let target = |name, run: fn(&[u8]), seeds| Target { name, run, seeds };
    vec![
        target("any_file", any_file, files),
        target("japanese", japanese, tokens),
        target("other_columns", other_columns, columns),
        target("conll", conll, of(&[ENGLISH, COLUMNS])),
        target(
            "plain_text",
            plain_text,
            of(&[
                "Dr. Lee can't pay $1,200 (20%) at a.b@c.org, e-mail 'us'!\ngonna go...\n",
                PROSE,
            ]),
        ),
        target("raw_japanese", raw_japanese, of(&[RAW])),
        target(
            "json",
            json,
            of(&[
                "{\"id\":7,\"text\":\"雨だ。\\n\\ud83d Cats purr.\",\"a\":{\"b\":[1,null]}}\n{\"index\":{\"_id\":\"3\"}}\n{\"content\":\"猫\"}\n",
                "[{\"text\":[\"雨<br>だ&amp;\"],\n\"a\":[\"b\",NaN]},\n\"猫\"]",
            ]),
        ),
        target("csv", csv, of(&["id,text,a\r\n1,\"雨だ,\n\"\"傘\"\"\",x\r\n2,It rained.,\r\n"])),
        target("tsv", tsv, of(&["id\ttext\ta\n1\t\"雨だ\t\n2\t猫\ty\n"])),
        target(
            "wiki",
            wiki,
            of(&["<doc id=\"1\" url=\"u\" title=\"&quot;猫\">\n猫\n\n猫&amp;犬。\n</doc>\n"]),
        ),
        target("xlsx", xlsx, of(&[WORKBOOK])),
        target(
            "wet",
            wet,
            of(&[
                "WARC/1.0\r\nWARC-Target-URI: u\r\nContent-Length: 9\r\n\r\n雨だ。\r\n\r\nWARC/1.0\r\nWARC-Type: warcinfo\r\n\r\n",
            ]),
        ),
        target(
            "html",
            html,
            of(&[
                "<meta charset=euc-jp><title>題</title><script>a<b</script><p>2<sup>8</sup> &eacute;&amp<br><ruby>猫<rt>ねこ</ruby>\n<svg><svg/></svg><!-- -->",
            ]),
        ),
        target(
            "aozora",
            aozora,
            of(&[
                "題\n作者\n\n--------------------\n《》：ルビ\n--------------------\n｜石を拾《ひろ》う※［＃「土」、U+5F45］［＃「※［＃x］」に傍点］。※［＃1-84-77］ほと／″＼〔e'〕\n底本：「本」\n",
            ]),
        ),
        target(
            "markdown",
            markdown,
            of(&[
                "---\na: b\n---\n# 題 {#a}\n:::note 注\n$$\nx\n$$\n$a^2$\n\n<div>猫<br>犬</div>\n\n- **「猫」**が`鳴\nく`&lt;[a](b)\n  It *is*.\n\n|a|b|\n|-|-|\n|![猫](c)|[^1]|\n",
            ]),
        ),
        target(
            "subtitles",
            subtitles,
            of(&[
                "WEBVTT\n\n1\n00:01.000 --> 00:02.000\n{\\an8}<i>Cats</i>\npurr &amp; nap.\n- 猫<rt>ねこ</rt>\n\n00:02.000 --> 00:03.000\nAnn: 雨(あめ)<00:02.500>だ\n",
                "[Script Info]\nFormat: Start, End, Name, Text\nDialogue: 0:01.0,0:02.0,甲,{\\p1}m 0{\\p0}雨\\Nだ\\h。\n",
            ]),
        ),
        target("request", request, of(&[PRESETS[1].request, PRESETS[3].request, REQUEST])),
        target("json_lines", json_lines, rendered(OutputFormat::of(named("jsonl")), 0)),
        target("stream", stream, frames),
        target("model", model, models),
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
