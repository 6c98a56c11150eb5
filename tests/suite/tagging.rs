//! `seq-tag`, on plain text, CoNLL-U and CoNLL-2000 columns.

use crate::common::*;

const WORDS: &str = include_str!("../data/words.conllu");
const CHUNKS: &str = include_str!("../data/chunks.txt");

fn blanked(conllu: &str) -> String {
    text(r#"awk -F'\t' -v OFS='\t' '$1 ~ /^[0-9]+$/ { $4 = $5 = "_" } 1'"#, conllu)
}

#[test]
fn plain_english_goes_down_the_whole_pipeline() {
    let outcome =
        run(&format!("seq-tag | {PARSE} --to text"), "The cat sat on the mat.\n\n#1 isn't mine\n");
    assert_eq!(outcome.stderr, "");
    let lines: Vec<_> = outcome.text().lines().collect();
    assert_eq!(
        lines[0],
        "1:The→2:det 2:cat→3:nsubj 3:sat→0:root 4:on→6:case 5:the→6:det 6:mat→3:obl 7:.→3:punct"
    );
    assert_eq!(lines.len(), 2);
    assert_eq!(
        text("seq-tag", "\nI don't.\n"),
        "# sent_id = 2\n# text = I don't.\n1\tI\t_\tPRON\tPRP\t_\t_\t_\t_\t_\n\
         2-3\tdon't\t_\t_\t_\t_\t_\t_\t_\tSpaceAfter=No\n2\tdo\t_\tAUX\tVBP\t_\t_\t_\t_\t_\n\
         3\tn't\t_\tPART\tRB\t_\t_\t_\t_\t_\n4\t.\t_\tPUNCT\t.\t_\t_\t_\t_\t_\n\n"
    );
}

#[test]
fn short_lines_are_not_taken_for_columns() {
    for line in ["Hello .", "Thank you", "#hashtag", "I AM", "* bullet"] {
        assert!(text("seq-tag", line).contains(&format!("# text = {line}\n")), "{line}");
    }
    assert_fails(&run("seq-tag", "猫が鳴く。"), "put `tokenize` in front");
    assert_fails(&run("seq-tag", "iPhoneを買う"), "put `tokenize` in front");
    assert!(text("seq-tag", "We saw 東京都庁 today.").contains("3\t東京都庁\t"));
    assert_fails(&run("seq-tag", MECAB), "seq-tag does not tag Japanese");
}

#[test]
fn only_the_tags_change_and_the_old_ones_do_not_count() {
    let tagged = text("seq-tag", blanked(WORDS));
    assert_eq!(text("seq-tag", WORDS), tagged);
    assert_eq!(blanked(&tagged), blanked(WORDS));
    assert_ne!(tagged, blanked(WORDS));
    for feed in ["featurize", "dep-convert --to jsonl"] {
        assert_eq!(text(&format!("{feed} | seq-tag -j2"), WORDS), tagged, "{feed}");
    }
}

#[test]
fn a_tagger_learns_its_corpus_and_joins_a_parser() {
    let corpus = WORDS.replace("\tPRON\t", "\tODD\t");
    let folder = Folder::new().with("g", corpus.repeat(9));
    folder.bytes("train-stream g > parser; train-stream --task pos g > tagger; train-stream --task pos --init parser g > both", "");
    assert_eq!(folder.text("seq-tag -m tagger", blanked(&corpus)), corpus);
    assert_eq!(
        folder.text("export KAKARI_MODEL=both; seq-tag | comp-parse", blanked(&corpus)),
        folder.text("comp-parse -m parser", &corpus)
    );
    assert_fails(&run("train-stream --task pos", blanked(WORDS)), "no sentence with gold tags");
    assert_fails(&run("train-stream --task pos", GOLD), "learned from CoNLL-U");
}

#[test]
fn a_chunker_fills_the_third_column() {
    let folder = Folder::new().with("m", bytes("train-stream --task chunk", CHUNKS.repeat(9)));
    assert_eq!(folder.text("cut -d' ' -f1,2 | seq-tag -m m", CHUNKS), CHUNKS);
    assert_eq!(folder.text("sed 's/[BI]-.*/O/' | seq-tag -m m", CHUNKS), CHUNKS);
    assert_eq!(
        folder.text(r"cut -d' ' -f1,2 | tr ' ' '\t' | seq-tag -m m", CHUNKS),
        CHUNKS.replace(' ', "\t")
    );
    assert!(
        text("dep-convert --to text", CHUNKS)
            .starts_with("[NP # 5] [VP buys] [NP a small loaf] .\n")
    );
    assert_eq!(text("dep-convert --to jsonl | dep-convert", CHUNKS), CHUNKS);
    assert_fails(&run("seq-tag", CHUNKS), "no model for CoNLL-2000 columns is built in");
    assert_fails(&run("train-stream", CHUNKS), "add --task chunk");
    assert_fails(
        &folder.run("seq-tag -m m", CHUNKS.replace("B-VP", "VP")),
        "<stdin>:3: `buys VBZ VP` is not a CoNLL-2000 token",
    );
}

#[test]
fn tags_and_chunks_are_scored() {
    let folder = Folder::new().with("chunks", CHUNKS).with("words", WORDS);
    let scores = &json_lines(
        &folder.text("dep-eval --json chunks", CHUNKS.replace("loaf NN I-NP", "loaf NN B-NP")),
    )[0];
    let counts = |tally: &serde_json::Value| {
        ["right", "gold", "system"].map(|key| tally[key].as_u64().unwrap())
    };
    assert_eq!(
        [counts(&scores["chunks"]), counts(&scores["by_type"]["NP"])],
        [[6, 7, 8], [3, 4, 5]]
    );
    let scores =
        &json_lines(&folder.text("dep-eval --json words", WORDS.replacen("\tVERB\t", "\tX\t", 1)))
            [0];
    let ([right, gold, _], xpos) = (counts(&scores["upos"]), counts(&scores["xpos"]));
    assert_eq!((right, xpos), (gold - 1, [gold; 3]));
}
