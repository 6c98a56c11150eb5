//! What a release stored must open in every later one. Never make these files again.

use crate::common::{Folder, json_lines};

/// The first release's files, with the second's in the folder `2`. The models learned the `.txt` files,
/// and the rest hold those.
fn stored() -> Folder {
    let folder = Folder::new();
    let files = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/stored");
    folder.bytes(
        &format!("cp -r '{files}'/1/* '{files}'/{{2,e91afb0,7dbfeb3,network}} . && gzip -d *.gz {{2,7dbfeb3,network}}/*.gz"),
        "",
    );
    folder
}

#[track_caller]
fn assert_gives_the_trees_of(language: &str, command: &str) {
    let folder = stored();
    let trees = |command: &str| {
        let script = format!("export KAKARI_MODEL={language}.model; {command}");
        folder.text(&format!("{script} | dep-convert --to tree"), "")
    };
    let expected = trees(&format!("cat {language}.txt"));
    assert!(expected.lines().count() > 15);
    assert_eq!(trees(command), expected, "{command}");
}

#[test]
fn models_parse_and_tag_what_they_learned() {
    assert_gives_the_trees_of("japanese", "dep-convert --to mecab japanese.txt | sem-parse");
    let blank = r#"awk -F '\t' -v OFS='\t' 'NF == 10 { $4 = $5 = $7 = $8 = $9 = "_" } 1'"#;
    assert_gives_the_trees_of("english", &format!("{blank} english.txt | seq-tag | comp-parse"));
}

#[test]
fn streams_go_on_from_the_stage_that_they_reached() {
    assert_gives_the_trees_of("japanese", "sem-parse japanese.stream");
    assert_gives_the_trees_of("japanese", "rerank lists.stream | sem-parse --keep-links");
    assert_gives_the_trees_of("english", "sr-parse english.stream | comp-parse");
    assert_gives_the_trees_of("japanese", "sem-parse 2/japanese.stream");
    assert_gives_the_trees_of("english", "sr-parse 2/english.stream | comp-parse");
}

#[test]
fn a_tokenizer_finds_the_same_words() {
    stored().bytes("cd 2; tokenize -m tokenizer.model raw.txt | cmp - raw.mecab", "");
}

#[test]
fn a_tokenizer_reads_loosely_only_if_it_was_trained_to() {
    let tokens = |model| stored().text(&format!("tokenize -m 2/{model}.model"), "傘を買ったー");
    assert!(tokens("readings").contains("買ったー\t動詞,*,子音動詞ワ行,タ形,買う,かった,"));
    assert!(!tokens("tokenizer").contains("買ったー\t動詞"));
}

#[test]
fn parses_of_raw_text_keep_their_trees_and_offsets() {
    let links_and_places = "cut -f 1,2,7,10";
    let folder = stored();
    let expected = folder.text(&format!("{links_and_places} 2/raw.conllu"), "");
    assert!(expected.contains("Line=2"));
    for file in ["2/raw.stream", "2/raw.jsonl"] {
        let script = format!("dep-convert --to conllu {file} | {links_and_places}");
        assert_eq!(folder.text(&script, ""), expected, "{file}");
    }
}

#[test]
fn a_whole_model_of_another_language_finds_the_same_words_lemmas_and_crossing_links() {
    let (folder, columns) = (stored(), "grep -v '^#' | cut -f 1-8");
    let text = "Hunde bellen. Die U-Bahn fährt. Geld hat sie keins.\n";
    assert_eq!(
        folder.text(&format!("comp-parse -m 2/german.model | {columns}"), text),
        folder.text(&format!("< 2/german.conllu {columns}"), "")
    );
}

#[test]
fn a_model_that_shares_single_features_gives_the_same_feats() {
    let script = "cd 2; seq-tag --morphology -m traits.model | grep -v '^#' | cut -f 2,4,6";
    let tagged = stored().text(script, "egy pirosnak\n");
    assert!(tagged.contains("pirosnak\tADJ\tCase=Dat\n"), "{tagged}");
}

#[test]
fn entities_are_kept_and_found_again() {
    let marked = "<PERSON>山田</PERSON>さんは<DATE>昨日</DATE>、<LOCATION>京都市</LOCATION>で<MONEY>三千円</MONEY>を払った。\n";
    let folder = stored();
    for script in [
        "dep-convert --to mecab entities.stream",
        "dep-convert --to mecab entities.jsonl",
        "dep-convert --to mecab entities.jsonl | cut -f 1,2 | seq-tag --entities -m entities.model",
        "dep-convert --to mecab entities.jsonl | cut -f 1,2 | seq-tag --entities -m names.model",
    ] {
        let shown = format!("cd 2; {script} | dep-convert --entities --to text");
        assert_eq!(folder.text(&shown, ""), marked, "{script}");
    }
}

#[test]
fn json_lines_keep_their_trees() {
    assert_gives_the_trees_of("japanese", "cat japanese.jsonl");
    assert_gives_the_trees_of("english", "cat english.jsonl");
}

/// The arbiter's unused weights were zeroed in the first, since their noise does not compress.
#[test]
fn a_checkpoint_resumes() {
    assert_resumes("--checkpoint checkpoint");
    assert_resumes("--checkpoint 2/checkpoint --linear-only");
}

#[track_caller]
fn assert_resumes(flags: &str) {
    let train = format!("train-stream --epochs 3 {flags} --checkpoint-every 5 japanese.txt");
    let folder = stored();
    let outcome = folder.run(&format!("{train} > resumed"), "");
    assert!(outcome.status == 0 && outcome.stderr.contains("resuming after"), "{}", outcome.stderr);
    let scores =
        folder.text("comp-parse -m resumed japanese.txt | dep-eval --json japanese.txt", "");
    assert_eq!(json_lines(&scores)[0]["dependency_accuracy"], 100.0);
}

/// The folder has what release e91afb0 itself wrote of two raw texts.
#[test]
fn the_files_of_the_release_with_raw_text_open_whole() {
    let folder = stored();
    for name in ["japanese", "english"] {
        for kind in ["stream", "jsonl"] {
            let script =
                format!("cd e91afb0; dep-convert --to conllu {name}.{kind} | cmp - {name}.conllu");
            folder.quietly(&script, "");
        }
    }
}

#[test]
fn documents_keep_their_fields_and_offsets() {
    for kind in ["stream", "jsonl"] {
        stored().quietly(
            &format!("cd 2; dep-convert --to conllu documents.{kind} | grep -v sent_id | cmp - documents.conllu"),
            "",
        );
    }
}

/// These have the parts that only models of Japanese words, of English and of languages with affixes have.
#[test]
fn models_of_words_with_later_parts_give_the_same_trees() {
    let folder = stored();
    for (name, flags) in [("ud", ""), ("printed", "--entities"), ("affixes", "")] {
        let script =
            format!("cd 2; comp-parse {flags} -m {name}.model {name}.txt | cmp - {name}.parsed");
        folder.quietly(&script, "");
    }
}

/// The folder has what release 7dbfeb3 itself wrote, with entities and the fields of documents.
#[test]
fn the_files_of_the_release_with_documents_open_whole() {
    let folder = stored();
    for name in ["japanese", "english", "universal"] {
        for kind in ["stream", "jsonl"] {
            let columns = if kind == "stream" { "cat" } else { "cut -s -f 1-8" };
            let script = format!(
                "cd 7dbfeb3; cmp <(dep-convert --to conllu {name}.{kind} | {columns}) <({columns} {name}.conllu)"
            );
            folder.quietly(&script, "");
        }
    }
    folder.quietly(
        "cd 7dbfeb3; comp-parse --entities -m whole.model whole.txt | cmp - whole.parsed",
        "",
    );
}

/// The stream is a first pass, with the words' states.
#[test]
fn a_network_gives_the_same_trees() {
    let folder = stored();
    for input in ["words.txt", "words.stream"] {
        let script = format!("cd network; comp-parse -m words.model {input} | cmp - words.parsed");
        folder.quietly(&script, "");
    }
}

#[test]
fn arguments_are_kept_and_found_again() {
    let folder = stored();
    for script in [
        "cat arguments.stream",
        "cat arguments.jsonl",
        "grep -v '^#' arguments.knp | sed 's/<rel [^>]*>//g' | sem-parse --keep-links -m arguments.model --to jsonl",
    ] {
        let script = format!("cd network; {script} | dep-eval --arguments --json arguments.knp");
        let scores = json_lines(&folder.text(&script, ""));
        assert_eq!(scores[0]["arguments"]["f"], 100.0, "{script}");
    }
}
