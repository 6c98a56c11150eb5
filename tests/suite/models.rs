//! What models say of themselves, and the one plan that runs them.

use crate::common::*;
use kakari::{Model, Parser, Query};

const ENGLISH: &str = include_str!("../../examples/sentences.conllu");
const JAPANESE_TEXT: &str = "山田さんは京都で本を買った。雨が降った。\n";
const ENGLISH_TEXT: &str = "Ann Lee bought a house in Paris. It rained.\n";

#[test]
fn each_built_in_model_has_a_row() {
    let rows = text("kakari models", "");
    for file in std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/models")).unwrap().flatten()
    {
        let Some(name) =
            file.file_name().to_str().unwrap().strip_suffix(".model").map(String::from)
        else {
            continue;
        };
        let row = rows.lines().find(|row| row.starts_with(&format!("{name}\t"))).unwrap();
        assert!(row.ends_with(&format!("\t{}", file.metadata().unwrap().len())), "{row}");
    }
    assert_eq!(
        text("kakari models ja-ud ja-ipadic entities-english | cut -f 1-4", ""),
        "ja-ud\tja\twords\ttokens,tags,lemmas,links,entities\n\
         ja-ipadic\tja\tbunsetsu\tlinks,cases,reranking\nentities-english\ten\t-\tentities\n"
    );
    assert_fails(&run("kakari models missing", ""), "cannot read the model missing");
}

#[test]
fn a_user_names_a_models_language_and_it_then_borrows_nothing_from_english() {
    let folder = Folder::new().with("train", ENGLISH).with("gold", GOLD);
    folder.bytes(
        "train-stream train > plain; train-stream --lang fr train > named; \
         kakari models --set-lang pt-BR plain > renamed; train-stream --init named train > later",
        "",
    );
    let languages = folder.text("kakari models plain named renamed later | cut -f 2", "");
    assert_eq!(languages, "en\nfr\npt-BR\nfr\n");
    let trees = |model| folder.text(&format!("comp-parse -m {model} train"), "");
    assert_eq!(trees("renamed"), trees("plain"));
    assert!(folder.text("comp-parse --entities -m plain", ENGLISH_TEXT).contains("B-PERSON"));
    assert_fails(&folder.run("seq-tag -m named", ENGLISH_TEXT), "the model has no tagger");
    assert_fails(
        &folder.run("comp-parse --entities -m named train", ""),
        "only for Japanese and English",
    );
    for script in ["train-stream --lang fr gold", "train-stream --lang French train"] {
        assert_eq!(folder.run(script, "").status, 2, "{script}");
    }
    assert_fails(&folder.run("kakari models --set-lang fr ja-text", ""), "its language is ja");
}

/// python/tests/test_queries.py asks the same of the other library.
#[test]
fn the_commands_and_the_library_give_the_same_answers() {
    let folder = Folder::new().with("train", ENGLISH).with("gold", GOLD);
    folder.bytes(
        "train-stream --task all --lang en train > words; train-stream gold > bunsetsu; \
         train-stream --task all --lang fr train > foreign",
        "",
    );
    let rows = text("tokenize", ENGLISH_TEXT);
    let cases = [
        ("", JAPANESE_TEXT),
        ("", ENGLISH_TEXT),
        ("", MECAB),
        ("", IPADIC),
        ("", &rows),
        ("ja-ud", JAPANESE_TEXT),
        ("en-ewt", ENGLISH_TEXT),
        ("entities-english", ENGLISH_TEXT),
        ("words", ENGLISH_TEXT),
        ("foreign", &rows),
        ("bunsetsu", MECAB),
        ("bunsetsu", JAPANESE_TEXT),
    ];
    for (name, input) in cases {
        let model = match name {
            "" => Model::built_in(),
            _ => Model::open(name)
                .or_else(|_| Model::from_bytes(&folder.bytes(&format!("cat {name}"), "")))
                .unwrap(),
        };
        let trees = Parser::builder().model(model).build().unwrap().parse(input).unwrap();
        let command = |command: &str| folder.text(&format!("KAKARI_MODEL={name} {command}"), input);
        let written = String::from_iter(trees.iter().map(|tree| tree.to("conllu").unwrap()));
        assert_eq!(written, command("comp-parse --to conllu"), "{name}: {input}");
        for (request, columns) in [
            ("pattern { X [entity=PERSON] }", "X.form"),
            ("pattern { e: V -> X }", "V.lemma,e.label,X.subtree,X.negated,X.entity"),
        ] {
            let query = Query::new(request).unwrap();
            let rows = trees.iter().flat_map(|tree| query.rows(tree, columns).unwrap());
            let rows = String::from_iter(rows.map(|row| row.join("\t") + "\n"));
            let found = command(&format!("dep-grep '{request}' --print {columns}"));
            assert_eq!(rows, found, "{name}: {request}: {input}");
            let has_names = [JAPANESE_TEXT, ENGLISH_TEXT].contains(&input) && name.is_empty();
            assert!(!has_names || !rows.is_empty(), "{name}: {request}: {input}");
        }
    }
}
