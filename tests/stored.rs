//! What a release stored must open in every later one. Never make these files again.

mod common;

use common::Folder;

/// The files of a format version. The models learned the `.txt` files, and the rest hold those.
fn stored(version: u32) -> Folder {
    let folder = Folder::new();
    let files = format!("{}/tests/stored/{version}", env!("CARGO_MANIFEST_DIR"));
    folder.bytes(&format!("cp '{files}'/* . && gzip -d *.gz"), "");
    folder
}

#[track_caller]
fn assert_gives_the_trees_of(language: &str, command: &str) {
    let folder = stored(1);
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
}

#[test]
fn json_lines_keep_their_trees() {
    assert_gives_the_trees_of("japanese", "cat japanese.jsonl");
    assert_gives_the_trees_of("english", "cat english.jsonl");
}

/// The arbiter's unused weights were zeroed in it, since their noise does not compress.
#[test]
fn a_checkpoint_resumes() {
    let train = "train-stream --epochs 3 --checkpoint checkpoint --checkpoint-every 5 japanese.txt";
    let folder = stored(1);
    let outcome = folder.run(&format!("{train} > resumed"), "");
    assert!(outcome.status == 0 && outcome.stderr.contains("resuming after"), "{}", outcome.stderr);
    let scores =
        folder.text("comp-parse -m resumed japanese.txt | dep-eval --json japanese.txt", "");
    assert_eq!(common::json_lines(&scores)[0]["dependency_accuracy"], 100.0);
}
