//! `align`.

use crate::common::*;

fn align(flags: &str, rule: &str, tokens: &str) -> Outcome {
    Folder::new().with("tokens", tokens).run(&format!("align --tokens tokens {flags}"), rule)
}

#[track_caller]
fn aligned(flags: &str, rule: &str, tokens: &str) -> String {
    let outcome = align(flags, rule, tokens);
    assert_eq!(outcome.status, 0, "{}", outcome.stderr);
    outcome.text().to_owned()
}

fn mecab(words: &str) -> String {
    words.split(' ').map(|word| format!("{word}\t名詞,一般,*,*,*,*,*\n")).collect::<String>()
        + "EOS\n"
}

/// Each word depends on the next.
fn chain(words: &str) -> String {
    let count = words.split(' ').count();
    let link = |(index, word)| format!("{word}/{}/x", (index + 2) % (count + 1));
    conll(&words.split(' ').enumerate().map(link).collect::<Vec<_>>().join(" "))
}

#[test]
fn the_same_tokens_get_the_same_trees() {
    let tokens = text("dep-convert --to mecab", GOLD);
    let lattice = text("dep-convert --cases --to cabocha | grep -v '^#'", GOLD);
    assert_eq!(aligned("", GOLD, &tokens), lattice);
    for to in ["stream", "jsonl"] {
        let script = format!("align --tokens tokens --to {to} | train-stream");
        assert!(
            Folder::new().with("tokens", &tokens).bytes(&script, GOLD)
                == bytes("train-stream", GOLD)
        );
    }
    let parse = text("comp-parse --to jsonl", &tokens);
    assert_eq!(aligned("--to text", &parse, GOLD), text("comp-parse --to text", GOLD));
}

#[test]
fn a_straddled_boundary_merges_two_bunsetsu() {
    let rule = lattice(&[
        ("彼を", "2D"),
        ("学生と", "2D"),
        ("して", "4P"),
        ("迎え", "4I"),
        ("送る", "-1D"),
    ]);
    let outcome = align("--to text", &rule, &mecab("彼 を 学生 として 迎え 送る"));
    assert_eq!(outcome.text(), "0:彼を→1D 1:学生として→3P 2:迎え→3I 3:送る\n");
    assert_eq!(
        outcome.stderr,
        "sentences aligned: 1\n  1: bunsetsu were merged, the first at <stdin>:1\nsentences left out: 0\n\
         token matches (rule:tagger): 1:1=2 1:N=1 N:1=0 N:M=1 1:0=0 0:1=0\n"
    );
}

#[test]
fn width_and_dropped_spaces_do_not_matter() {
    let rule = lattice(&[("ＡＢ１２の", "1D"), ("　", "2D"), ("ガス", "-1D")]);
    assert_eq!(aligned("--to text", &rule, &mecab("ab 12 の ｶﾞｽ")), "0:ab12の→1D 1:ｶﾞｽ\n");
}

#[test]
fn words_follow_the_rules_of_the_slides() {
    let rule = conll("-LRB-/4/punct New/3/nn York/4/subj can't/0/top ``/6/punct win/4/obj");
    let expected = conll("(/4/punct newyork/4/subj ca/4/dep n't/0/top “/6/punct win/4/obj");
    assert_eq!(aligned("", &rule, &conll("( newyork ca n't “ win")), expected);
}

#[test]
fn the_taggers_comments_and_columns_stay_but_not_its_enhanced_graph() {
    let tokens = include_str!("../data/words.conllu");
    let output = aligned("", &chain("I can't swim ; Ann can ."), tokens);
    let lines: Vec<_> = output.lines().collect();
    assert_eq!(lines[..2], tokens.lines().take(2).collect::<Vec<_>>());
    assert_eq!(lines[3], "2-3\tcan't\t_\t_\t_\t_\t_\t_\t_\t_");
    assert_eq!(lines[6], "4\tswim\tswim\tVERB\tVB\t_\t5\tx\t5:x\tSpaceAfter=No");
    assert_eq!(lines[10], "7.1\tswim\tswim\tVERB\tVB\t_\t_\t_\t8:dep\t_");
}

#[test]
fn many_to_many_is_left_out_unless_kept() {
    let (rule, tokens) = (conll("ab/3/x c/1/y d/0/root"), conll("a bc d"));
    let folder = Folder::new().with("tokens", &tokens);
    let outcome = folder.run("align --tokens tokens --rejects rejects && cat rejects", &rule);
    assert!(outcome.stderr.contains("1: a many-to-many match, the first at <stdin>:1"));
    let rejects = json_lines(outcome.text());
    assert_eq!([&rejects[0]["rule"]["source"], &rejects[0]["tokens"]["source"]], [&rule, &tokens]);
    assert_eq!(aligned("--many keep", &rule, &tokens), conll("a/2/dep bc/3/x d/0/root"));
    assert_eq!(
        aligned("--show", &rule, &tokens),
        "# <stdin>:1 tokens:1 left out: a many-to-many match\nab c  2:2  a bc\nd     1:1  d\n\n"
    );
}

#[test]
fn fragments_are_joined_and_cycles_left_out() {
    assert_eq!(aligned("", &conll("a/0/root b/0/root"), &conll("a b")), conll("a/0/root b/1/dep"));
    for rule in [
        conll("a/2/x b/1/x"),
        conll("a/9/x b/0/x"),
        conll("a b/0/x"),
        lattice(&[("a", "0D"), ("b", "-1D")]),
    ] {
        let outcome = align("", &rule, &conll("a b"));
        assert!(
            outcome.stdout.is_empty()
                && outcome.stderr.contains("1: the rule parser's links are not a tree")
        );
    }
}

#[test]
fn words_and_bunsetsu_carry_over_to_each_other() {
    let (words, tokens) =
        (text("dep-convert --to conllu", GOLD), text("dep-convert --to mecab", GOLD));
    assert_eq!(
        aligned("--to text", &words, &tokens),
        text("dep-convert --to text", GOLD).replace("1P", "1D")
    );
    assert_eq!(aligned("--to text", GOLD, &words), text("dep-convert --to text", &words));

    let (rule, tokens) = (conll("猫が/2/nsubj 鳴く/0/root"), mecab("猫 が 鳴く"));
    assert_fails(
        &align("", &rule, &tokens),
        "no BunsetuBILabel to make bunsetsu from; add --to conllu",
    );
    let heads: Vec<_> = aligned("--to conllx", &rule, &tokens)
        .lines()
        .filter_map(|row| Some(row.split('\t').nth(6)?.to_owned()))
        .collect();
    assert_eq!(heads, ["2", "3", "0"]);
}

#[test]
fn lacking_and_split_sentences_never_shift_the_pairing() {
    // Neighbours differ in one word only, so a shifted pairing would look plausible.
    let sentence = |n: usize| format!("the colour of item {n} was noted today");
    let mut rng = fastrand::Rng::with_seed(1);
    for respelled in ["colour", "color"] {
        let (mut rule, mut tokens, mut expected) = (String::new(), String::new(), String::new());
        for n in 0..1500 {
            // The label records which sentence a tree came from.
            let tree = |words: &str| chain(words).replace("\tx\t", &format!("\ts{n}\t"));
            let words = sentence(n).replace("colour", respelled);
            match if n % 10 == 5 { rng.u8(..3) } else { 3 } {
                0 => rule += &tree(&sentence(n)),
                1 => tokens += &conll(&words),
                2 => {
                    let (first, second) = words.split_once(" was ").unwrap();
                    rule += &tree(&sentence(n));
                    tokens += &(conll(first) + &conll(&format!("was {second}")));
                }
                _ => {
                    rule += &tree(&sentence(n));
                    tokens += &conll(&words);
                    expected += &tree(&words);
                }
            }
        }
        assert!(aligned("", &rule, &tokens) == expected, "{respelled}");
    }
}

#[test]
fn the_summary_counts_each_reason() {
    let rule = ["one two", "three four five", "lost here", "six", "seven"].map(chain).concat();
    let tokens = ["one two", "three", "four five", "six", "added there", "seven", "last"]
        .map(conll)
        .concat();
    let summary = align("", &rule, &tokens).stderr;
    for line in [
        "sentences aligned: 3\n",
        "sentences left out: 6\n",
        "3: split into sentences differently, the first at <stdin>:4\n",
        "1: only in the rule parser's output, the first at <stdin>:8\n",
        "2: only in the tagger's output, the first at tokens:11\n",
    ] {
        assert!(summary.contains(line), "{summary}");
    }
}

#[test]
fn empty_sentences_pair_only_with_each_other() {
    let rule = lattice(&[("猫", "-1D")]);
    assert_eq!(
        aligned("--to text", &format!("EOS\n{rule}"), &format!("EOS\nEOS\n{}", mecab("猫"))),
        "\n0:猫\n"
    );
}

#[test]
fn unrelated_or_cut_off_input_stops_it() {
    let good = chain("we agree");
    let outcome = align(
        "",
        &(good.clone() + &chain("rain fell")),
        &(conll("we agree") + &conll("dogs bark")),
    );
    assert_fails(
        &outcome,
        "<stdin>:4: this sentence, `rain fell`, is not the one at tokens:4, `dogs bark`",
    );
    assert_eq!(outcome.text(), good);
    assert_fails(
        &align("", &good.repeat(300), &conll("we agree")),
        "<stdin>:4: the tagger's output ends before",
    );
    assert_fails(&align("", &good, ""), "<stdin>:1: the tagger's output ends before");
    assert_fails(&align("", MECAB, MECAB), "<stdin>:1: this sentence has no tree");

    let outcome = align("", &good.repeat(2), &(conll("we agree") + "1\tbroken\n"));
    assert_fails(&outcome, "tokens:4: a CoNLL row has 10 columns");
    assert_eq!(outcome.text(), good);
}

#[test]
fn a_model_of_words_is_made_and_scored_though_the_rule_parser_skips_sentences() {
    let trees = include_str!("../../examples/sentences.conllu");
    let rules = String::from_iter(trees.split_inclusive("\n\n").step_by(2));
    let folder = Folder::new().with("rules.conllu", rules.repeat(9));
    folder.bytes("sed -n 's/^# text = //p' > text", trees.repeat(9));
    let aligned = folder.run("seq-tag text | align --tokens - rules.conllu > train.conllu", "");
    assert!(
        aligned.status == 0 && aligned.stderr.contains("sentences aligned: 18\n"),
        "{}",
        aligned.stderr
    );
    let script = "train-stream -o m train.conllu && comp-parse -m m train.conllu | dep-eval --json train.conllu";
    let scores = json_lines(&folder.text(script, "")).remove(0);
    assert_eq!((&scores["sentences"], &scores["las"]["f"]), (&18.into(), &100.0.into()));
}
