//! Named entities: finding, writing, reading, learning and scoring them.

use crate::common::*;

const TEXT: &str = "山田さんは昨日、京都市で三千円を払った。\n";
const MARKED: &str = "<PERSON>山田</PERSON>さんは<DATE>昨日</DATE>、<LOCATION>京都市</LOCATION>で<MONEY>三千円</MONEY>を払った。\n";
const SHOW: &str = "dep-convert --entities --to mecab | dep-convert --entities --to text";
const NEWS: &str = "-DOCSTART- -X- -X- O\n\nAnn NNP B-NP B-PER\nLee NNP I-NP I-PER\nleft VBD B-VP O\nOslo NNP B-NP B-LOC\n\n\
                    Oslo NNP B-NP B-LOC\nslept VBD B-VP O\n\n";

#[test]
fn they_are_found_in_raw_text_and_among_each_dictionarys_tokens() {
    assert_eq!(text("seq-tag --entities --to text", TEXT), MARKED);
    for mecab in ["ipadic", "unidic", "juman"].into_iter().filter_map(mecab_with) {
        assert_eq!(text(&format!("{mecab} | seq-tag --entities --to text"), TEXT), MARKED);
    }
}

#[test]
fn a_finished_parse_gains_a_third_column_and_nothing_else() {
    let input = TEXT.repeat(900);
    let marked = text("comp-parse | seq-tag --entities -j2", &input);
    assert!(marked.contains("市\t接尾辞,名詞性特殊接尾辞,*,*,市,し,*\tI-LOCATION\nで\t"));
    assert!(text("cut -f 1,2", &marked) == text("comp-parse", &input));
    for script in [
        "comp-parse --entities",
        "seq-tag --entities --to stream | sr-parse | comp-parse",
        "comp-parse --to jsonl | seq-tag --entities --to jsonl | dep-convert",
        "comp-parse --entities | sed 's/O$/B-PERSON/' | seq-tag --entities",
    ] {
        assert!(text(script, &input) == marked, "{script}");
    }
}

#[test]
fn each_format_has_its_own_place_for_them() {
    for (format, part) in [
        ("cabocha-strict", "やまだ,*\tB-PERSON\n"),
        ("xml", " ne=\"I-LOCATION\">市</tok>"),
        (
            "knp",
            "D <NE:LOCATION:京都市>\n京都 きょうと 京都 名詞 6 地名 4 * 0 * 0 NIL <NE:LOCATION:head>\n",
        ),
        ("conllu", "TokenRange=0:2|NE=B-PERSON\n"),
        ("jsonl", r#"{"text":"京都市","label":"LOCATION","start":5,"end":7}"#),
        ("html", ">LOCATION:京都市</text>"),
        ("tree", "<PERSON>山田</PERSON>さんは-"),
    ] {
        let written = text(&format!("comp-parse --entities --to {format}"), TEXT);
        assert!(written.contains(part), "{part} in {written}");
    }
    for format in ["knp", "juman", "cabocha", "jsonl", "stream"] {
        assert_eq!(text(&format!("comp-parse --entities --to {format} | {SHOW}"), TEXT), MARKED);
    }
}

#[test]
fn knps_tags_are_read_from_basic_phrases_and_replaced() {
    let tagged = text("comp-parse --entities --to knp", TEXT);
    let phrases_only = text(r"sed -E 's/ <NE:[A-Z]+:[a-z]+>//'", &tagged);
    assert_eq!(text(SHOW, &phrases_only), MARKED);
    let wrong = phrases_only.replace("PERSON", "OPTIONAL").replace("DATE", "TIME");
    assert!(text(SHOW, &wrong).starts_with("山田さんは<TIME>"));
    assert_eq!(text("seq-tag --entities", wrong), tagged);
}

#[test]
fn they_are_scored_and_aligned_across_other_tokens_and_sentences() {
    let folder = Folder::new().with("gold", text("comp-parse --entities --to knp", TEXT.repeat(2)));
    let counts = |script: &str| {
        let scores =
            folder.text(&format!("{script} | dep-eval --entities --json gold"), TEXT.repeat(2));
        ["right", "gold", "system"]
            .map(|key| json_lines(&scores)[0]["entities"][key].as_u64().unwrap())
    };
    assert_eq!(
        counts("tr -d '\\n' | comp-parse --entities --sentences line --to conllu"),
        [8, 8, 8]
    );
    assert_eq!(counts("seq-tag --entities | sed 's/I-LOCATION/O/; s/B-DATE/O/'"), [4, 8, 6]);
    assert_eq!(
        counts("tokenize --user-words <(echo 京都市) | align --entities --tokens - gold"),
        [8, 8, 8]
    );
    assert_eq!(
        counts("tokenize --user-words <(echo 山田さん) | align --entities --tokens - gold"),
        [6, 8, 6]
    );
    assert_fails(
        &folder.run("seq-tag --entities | dep-eval --entities gold", TEXT),
        "one side ends",
    );
    assert_fails(
        &folder.run("seq-tag --entities | dep-eval --entities gold", "猫だ。"),
        "the same text",
    );
}

#[test]
fn kinds_of_your_own_are_learned_from_a_lattice() {
    let corpus = text("comp-parse --entities | sed 's/-MONEY/-PRICE/'", TEXT);
    let folder = Folder::new().with("train", corpus.repeat(20));
    let outcome = folder.run("train-stream --task entities --dev train -o m train", "");
    assert!(outcome.stderr.ends_with("dev entity F 100.00\n"), "{}", outcome.stderr);
    folder.bytes("train-stream --average m m -o mean", "");
    assert_eq!(folder.text("comp-parse --entities -m mean", TEXT), corpus);
    assert_fails(&run("train-stream --task entities", MECAB), "no entities to learn from");
}

#[test]
fn a_list_tells_the_kind_of_a_name_that_the_corpus_lacks() {
    let names = |first: char| ('ァ'..='ヶ').map(move |last| format!("{first}ラ{last}"));
    let sentence = |name: &str, kind: &str| {
        format!("{name}\t名詞,普通名詞,*,*,*,*,*\tB-{kind}\nだ\t判定詞,*,*,*,だ,だ,*\tO\nEOS\n")
    };
    let (mut list, mut corpus) = ("ネネ\tSURNAME\nノノ\tLOCATION\n".to_owned(), String::new());
    for (name, number) in ['カ', 'サ', 'タ', 'ナ'].into_iter().flat_map(names).zip(0..) {
        // No letter tells the kind.
        let kinds = [("SURNAME", "PERSON"), ("LOCATION", "LOCATION")];
        let (listed, kind) = kinds[(number + number / 86) % 2];
        list += &format!("{name}\t{listed}\n");
        corpus += &sentence(&name, kind);
    }
    let folder = Folder::new().with("list", list).with("bad", "ネネ\tNICKNAME\n");
    folder.bytes("train-stream --task entities -o m --lexicon list", &corpus);
    let unseen = sentence("ネネ", "PERSON") + &sentence("ノノ", "LOCATION");
    assert_eq!(folder.text("cut -f 1,2 | seq-tag --entities -m m", &unseen), unseen);
    assert_fails(
        &folder.run("train-stream --task entities --lexicon bad", &corpus),
        "a kind of name",
    );
}

#[test]
fn conll_2003_trains_a_model_for_its_columns_and_for_raw_english() {
    let folder = Folder::new().with("train", NEWS.repeat(30)).with("gold", NEWS);
    folder.bytes("train-stream --task entities -o m train", "");
    assert_eq!(folder.text("sed 's/[BI]-[PL][EO].*/O/' | seq-tag --entities -m m", NEWS), NEWS);
    let (_, sentences) = NEWS.split_once("\n\n").unwrap();
    assert_eq!(folder.text("cut -d ' ' -f 1-3 | seq-tag --entities -m m", sentences), sentences);
    let parsed = folder.text("comp-parse --entities -m m --to text", "Ann Lee left Oslo");
    assert!(parsed.starts_with("1:<PER>Ann→") && parsed.contains("Lee</PER>"), "{parsed}");
    let scores = folder.text("seq-tag --entities -m m gold | dep-eval --entities --json gold", "");
    assert_eq!(json_lines(&scores)[0]["by_type"]["LOC"]["right"], 2);
}

#[test]
fn times_dates_and_prices_in_digits_and_signs_are_found() {
    let marked = "開店は<TIME>９：３０</TIME>で、値段は<MONEY>¥2,480</MONEY>です。\n\
                  <DATE>2031.12.5</DATE>に<MONEY>$5.99</MONEY>で買った。\n\
                  <TIME>午後三時半</TIME>に<MONEY>八百円</MONEY>の品が<PERCENT>15%</PERCENT>下がった。\n\
                  比率は3:2で、番号は12:34:56:78です。\n";
    let plain = text("sed 's/<[A-Z/]*>//g'", marked);
    let mecabs = ["ipadic", "unidic", "juman"].into_iter().filter_map(mecab_with);
    for tokenizer in mecabs.chain(["cat".into()]) {
        let found = text(&format!("{tokenizer} | seq-tag --entities --to text"), &plain);
        assert_eq!(
            Vec::from_iter(found.lines().take(3)),
            Vec::from_iter(marked.lines().take(3)),
            "{tokenizer}"
        );
        assert!(!found.contains("<TIME>3:2") && !found.contains("<TIME>12:34:56<"), "{found}");
    }
}

#[test]
fn a_place_that_only_unmarked_corpora_name_often_is_still_a_place() {
    let marked = text("seq-tag --entities --to text", "来週、京都へ行く。\n");
    assert!(marked.contains("<LOCATION>京都</LOCATION>"), "{marked}");
}

#[test]
fn a_title_is_no_part_of_a_persons_name() {
    for title in ["農林水産大臣", "文部科学副大臣", "総務部長"] {
        let marked = text("seq-tag --entities --to text", format!("鈴木{title}が答えた。"));
        assert!(marked.starts_with("<PERSON>鈴木</PERSON>"), "{marked}");
    }
}
