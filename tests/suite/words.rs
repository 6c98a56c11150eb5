//! Parsing and training on CoNLL words.

use crate::common::*;

const ENGLISH: &str = include_str!("../../examples/sentences.conllu");
const WORDS: &str = include_str!("../data/words.conllu");

/// The file with some columns of its words, counted from 0, set to `_`.
fn blanked(conllu: &str, columns: &[usize]) -> String {
    let blank = |line: &str| {
        let is_word = line.split('\t').next().is_some_and(|id| id.parse::<u32>().is_ok());
        let cells = line.split('\t').enumerate();
        let cells = cells
            .map(|(column, cell)| if is_word && columns.contains(&column) { "_" } else { cell });
        cells.collect::<Vec<_>>().join("\t") + "\n"
    };
    conllu.lines().map(blank).collect()
}

fn trees(conllu: &str) -> String {
    text("dep-convert --to text", conllu)
}

#[test]
fn plain_english_gets_its_trees() {
    let outcome = run(PARSE, blanked(ENGLISH, &[6, 7]));
    assert_eq!((trees(outcome.text()), outcome.stderr.as_str()), (trees(ENGLISH), ""));
    assert_eq!(text("sr-parse --beam 4 | comp-parse --to text", ENGLISH), trees(ENGLISH));
    assert!(text("comp-parse --to tree", ENGLISH).ends_with(
        "root fragile (5)\n├─ nsubj maps (3)\n│  ├─ det The (1)\n│  └─ amod old (2)\n├─ cop are (4)\n└─ punct . (6)\n\n"
    ));
}

#[test]
fn the_parser_never_sees_gold_and_changes_only_the_tree() {
    let input = [WORDS, ENGLISH].concat();
    for to in ["conllu", "conllx", "jsonl", "tree"] {
        let script = format!("{PARSE} --to {to}");
        assert_eq!(text(&script, &input), text(&script, blanked(&input, &[6, 7, 8])), "{to}");
    }
    let parsed = text(PARSE, &input);
    assert_eq!(
        blanked(&parsed, &[6, 7, 8]),
        blanked(&input, &[6, 7, 8]).replace("4:parataxis", "4:dep")
    );
    assert!(parsed.contains("\tnsubj\t4:nsubj\t"));
}

#[test]
fn conllx_comes_out_as_conllx() {
    let conllx = text("dep-convert --to conllx", ENGLISH);
    assert_eq!(text(PARSE, blanked(&conllx, &[6, 7])), conllx);
}

#[test]
fn every_route_gives_the_same_parse() {
    let input = [WORDS, ENGLISH].concat().repeat(200);
    let expected = text(PARSE, &input);
    for script in [
        "comp-parse -j3",
        "featurize --explain | sr-parse --to jsonl | comp-parse",
        "comp-parse --to jsonl | comp-parse",
        "comp-parse --to stream | dep-convert",
    ] {
        assert!(text(script, &input) == expected, "{script}");
    }
}

#[test]
fn the_first_pass_leaves_some_words_open() {
    let partial = text("sr-parse -m en-ewt --to text", ENGLISH);
    assert!(partial.contains("1:My→2:nmod:poss") && partial.contains("3:bought→?"), "{partial}");
}

#[test]
fn kept_links_stay_even_where_the_parser_disagrees() {
    let open = blanked(ENGLISH.split_inclusive("\n\n").last().unwrap(), &[6, 7]);
    let fixed = open
        .replace("VBP\t_\t_\t_", "VBP\t_\t0\troot")
        .replace("JJ\t_\t_\t_\t_\tS", "JJ\t_\t4\tmine\t_\tS");
    let parsed = text("featurize | sr-parse | comp-parse --keep-links --to text", fixed);
    assert!(
        parsed.starts_with("1:The→3:det") && parsed.contains("4:are→0:root 5:fragile→4:mine"),
        "{parsed}"
    );
    assert_eq!(parsed.matches("→0:").count(), 1);
    for (bad, cause) in
        [("a/2/x b/1/x", "they form a cycle"), ("a/0/x b/0/x", "there is more than one root")]
    {
        assert_fails(&run("comp-parse --keep-links", conll(bad)), cause);
    }
}

#[test]
fn blank_columns_are_tolerated_but_a_linear_model_needs_some_tags() {
    for columns in [&[2, 5][..], &[2, 4], &[2, 3]] {
        assert!(
            text("comp-parse --to text", blanked(ENGLISH, columns)).contains("2:sister→3:nsubj")
        );
    }
    let untagged = blanked(ENGLISH, &[2, 3, 4]);
    assert!(text("comp-parse --to text", &untagged).contains("2:sister→3:nsubj"));
    let linear = format!("export KAKARI_MODEL=en-ewt; {PARSE}");
    let outcome = run(&linear, [WORDS, &untagged].concat());
    assert_fails(&outcome, "<stdin>:14: this sentence has no UPOS or XPOS tags");
    assert_eq!(outcome.text(), text(&linear, WORDS));
    let folder = Folder::new().with("m", bytes("train-stream", untagged.repeat(4)));
    assert_eq!(folder.text("comp-parse -m m --to text", &untagged), trees(ENGLISH));
}

#[test]
fn another_language_is_not_parsed_as_english_in_silence() {
    let german = conll("Meine Schwester kaufte gestern frisches Brot beim Bäcker");
    for input in [conll("我们 昨天 买了 面包"), german] {
        let outcome = run(PARSE, &input);
        assert_eq!(
            (outcome.status, outcome.stderr.matches("does not look like English").count()),
            (0, 1)
        );
        let folder = Folder::new().with("m", bytes("train-stream --epochs 1", ENGLISH));
        assert!(!folder.run("comp-parse -m m", input).stderr.contains("English"));
    }
}

#[test]
fn each_way_of_training_learns_its_corpus() {
    for flags in ["", "--learner perceptron", "--templates zhang-nivre", "--beam 4"] {
        let folder = Folder::new().with("dev", ENGLISH);
        let outcome = folder
            .run(&format!("featurize | train-stream --dev dev {flags} > m"), ENGLISH.repeat(4));
        assert!(
            outcome.stderr.ends_with("epoch 12: dev UAS 100.00, LAS 100.00\n"),
            "{flags}: {}",
            outcome.stderr
        );
        folder.bytes(
            "train-stream --init m --epochs 1 > more",
            conll("Go/0/top away/1/new").repeat(5),
        );
        assert_eq!(
            folder.text("comp-parse -m more --to text", conll("Go away")).matches(":new").count(),
            1
        );
    }
    assert!(
        bytes("train-stream", ENGLISH) == bytes("featurize --to jsonl | train-stream", ENGLISH)
    );
}

#[test]
fn crossing_trees_are_learned_from_and_broken_ones_skipped() {
    let crossing = conll("a/3/x b/4/y c/0/root d/3/z");
    let folder = Folder::new().with("crossing", &crossing);
    let outcome = folder.run(
        "train-stream > m",
        [crossing.repeat(3), conll("a/2/x b/1/x"), conll("a b/0/root")].concat(),
    );
    assert!(
        outcome.stderr.starts_with("sentences: 3 used, 2 skipped\n  1 with a cycle"),
        "{}",
        outcome.stderr
    );
    assert!(folder.text("comp-parse -m m --to text crossing", "").contains("3:c→0:root 4:d→3:z"));
}

#[test]
fn words_and_bunsetsu_are_not_confused() {
    let folder = Folder::new().with("en", ENGLISH).with("ja", GOLD);
    folder.bytes(
        "train-stream --epochs 1 en > en.model && train-stream --epochs 1 ja > ja.model",
        "",
    );
    assert_fails(&folder.run("comp-parse -m en.model ja", ""), "the model en.model is for CoNLL");
    assert_fails(&folder.run("comp-parse -m ja.model en", ""), "the model ja.model is for JUMAN");
    assert_fails(&folder.run("train-stream en ja", ""), "ja:1: one model cannot learn both");
    assert_fails(&folder.run("sr-parse --beam 4 ja", ""), "--beam is for CoNLL input");
    assert_fails(&folder.run("dep-eval en ja", ""), "cannot be compared");
    assert_eq!(folder.run("train-stream --beam 4 ja", "").status, 2);
}

#[test]
fn attachment_scores_ignore_subtypes_and_match_words_by_their_characters() {
    let folder = Folder::new().with("gold", conll("a/2/nsubj:pass b/0/root c/2/obj d/3/x e/2/y"));
    let scores = json_lines(
        &folder.text("dep-eval --json gold", conll("a/2/nsubj b/0/root c/2/obl de/2/y")),
    )
    .remove(0);
    let counts =
        |name: &str| ["right", "gold", "system"].map(|key| scores[name][key].as_u64().unwrap());
    assert_eq!([counts("words"), counts("uas"), counts("las")], [[3, 5, 4], [3, 5, 4], [2, 5, 4]]);
}

#[test]
fn coordination_becomes_a_chain() {
    let rewrite = |flags: &str, words: &str| {
        text(&format!("dep-convert --coordination {flags}"), conll(words))
    };
    assert_eq!(
        rewrite("", "old/3/a A/3/lconj and/5/s B/3/rconj run/0/root"),
        conll("old/2/a A/5/s and/2/coord B/3/conj run/0/root")
    );
    assert_eq!(
        rewrite("", "A/2/lconj ,/5/lconj B/2/rconj ,/5/p or/0/root C/5/rconj"),
        conll("A/0/root ,/1/coord B/2/conj ,/3/p or/3/coord C/5/conj")
    );
    assert_eq!(
        rewrite(
            "--conjunct-labels part --coord-label cc --conj-label next",
            "A/2/part and/0/top B/2/part"
        ),
        conll("A/0/top and/1/cc B/2/next")
    );
    assert_eq!(rewrite("", "But/0/root why/1/rconj"), conll("But/0/root why/1/rconj"));
    assert_fails(&run("dep-convert --coordination", GOLD), "--coordination is for CoNLL input");
}

#[test]
fn a_sentence_too_long_for_the_second_pass_is_still_one_tree() {
    let parsed = text("seq-tag | comp-parse --to jsonl", conll(&["run"; 1500].join(" ")));
    let units = json_lines(&parsed)[0]["units"].as_array().unwrap().clone();
    let head = |word: &usize| units[*word]["head"].as_u64().map(|head| head as usize);
    assert_eq!((0..1500).filter(|word| head(word).is_none()).count(), 1);
    assert!((0..1500).all(|word| std::iter::successors(Some(word), head).nth(1500).is_none()));
}

#[test]
fn an_adapted_model_keeps_no_label_that_trees_of_another_convention_lack() {
    let folder = Folder::new().with("trees", conll("Dogs/2/SBJ chase/0/root cats/2/OBJ").repeat(5));
    for start in ["en-ewt", "en --scorer network"] {
        let script = format!(
            "train-stream --epochs 1 --init {start} trees > model && comp-parse -m model | cut -s -f 8"
        );
        let labels = folder.text(&script, "When the rain stopped, we walked to the old mill.\n");
        assert!(labels.lines().all(|own| ["SBJ", "OBJ", "root", "dep"].contains(&own)), "{labels}");
    }
}

#[test]
fn screens_spare_the_weights_until_the_parser_is_trained_again() {
    let folder = Folder::new().with("trees", ENGLISH).with("many", ENGLISH.repeat(1000));
    folder.text("train-stream --task screens --init en-ewt many > screened", "");
    folder.text("train-stream --epochs 1 -C 0.001 --init screened trees > retrained", "");
    let parse = |model: &str| {
        let script = format!("comp-parse --stats -m {model} trees");
        let outcome = folder.run(&script, "");
        let calls = outcome.stderr.split_whitespace().find_map(|own| own.strip_prefix("calls="));
        (calls.unwrap().parse::<u32>().unwrap(), trees(outcome.text()))
    };
    let [plain, screened, retrained] = ["en-ewt", "screened", "retrained"].map(parse);
    assert!(2 * screened.0 < plain.0.min(retrained.0), "{screened:?} {plain:?} {retrained:?}");
    assert_eq!(screened.1, plain.1);
    let tags = |model| folder.text(&format!("seq-tag -m {model} trees"), "");
    assert_eq!(tags("screened"), tags("en-ewt"));
}

#[test]
fn screens_need_a_linear_parser_and_tagged_words() {
    let screens =
        |start: &str, input: &str| run(&format!("train-stream --task screens {start}"), input);
    for start in ["", "--init en", "--init ja-text"] {
        let outcome = screens(start, ENGLISH);
        assert_eq!(outcome.status, 2, "{}", outcome.stderr);
        assert!(outcome.stderr.contains("needs --init, with a linear parser of words"));
    }
    assert_fails(&screens("--init en-ewt", &blanked(ENGLISH, &[3, 4])), "no tagged sentence");
    assert_fails(&screens("--init ja-ud", &lattice(&[("猫", "-1D")])), "learns from CoNLL-U");
}
