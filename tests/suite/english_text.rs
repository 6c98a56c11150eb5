//! Running English, from the text as people write it to full CoNLL-U.

use crate::common::*;

const ARTICLE: &str = "The dog barked. The cats didn't  run.\n\nMice were sleeping.\n";
const WRAPPED: &str = "The old dog chased the\ncat around the garden.\n";

/// One column of the words' rows, counted from 0, with a `/` after each sentence.
fn column(conllu: &str, index: usize) -> String {
    let cell = |line| {
        let row = Vec::from_iter(str::split(line, '\t'));
        if row == [""] { Some("/") } else { row[0].parse::<u32>().ok().map(|_| row[index]) }
    };
    Vec::from_iter(conllu.lines().filter_map(cell)).join(" ")
}

fn words(script: &str, input: &str) -> String {
    column(&Folder::new().quietly(script, input), 1)
}

#[test]
fn an_article_becomes_full_conllu() {
    let parsed = Folder::new().quietly("comp-parse", ARTICLE);
    assert_eq!(column(&parsed, 2), "the dog bark . / the cat do not run . / mouse be sleep . /");
    assert_eq!(
        column(&parsed, 7),
        "det nsubj root punct / det nsubj aux advmod root punct / nsubj aux root punct /"
    );
    for part in [
        "# newpar\n# sent_id = 1\n# text = The dog barked.\n",
        "\n\n# sent_id = 1-16\n# text = The cats didn't run.\n",
        "\n\n# newpar\n# sent_id = 3\n",
        "2\tcats\tcat\tNOUN\tNNS\tNumber=Plur\t5\tnsubj\t5:nsubj\tLine=1|TokenRange=20:24\n",
        "3-4\tdidn't\t_\t_\t_\t_\t_\t_\t_\tLine=1|SpacesAfter=\\s\\s|TokenRange=25:31\n",
    ] {
        assert!(parsed.contains(part), "{part} in {parsed}");
    }
}

#[test]
fn every_route_gives_the_same_parse() {
    let input = ARTICLE.repeat(700);
    let expected = text("comp-parse -j1", &input);
    for script in [PARSE, "comp-parse -j3", "tokenize --to stream | comp-parse"] {
        assert!(text(script, &input) == expected, "{script}");
    }
    assert_eq!(column(&text("tokenize | comp-parse", &input), 6), column(&expected, 6));
}

#[test]
fn wrapped_text_gets_one_hint_and_a_flag_joins_it() {
    let outcome = run(PARSE, WRAPPED.repeat(3));
    assert_warns(&outcome, "`--sentences wrapped`");
    assert_eq!(
        words("comp-parse --sentences wrapped", WRAPPED),
        "The old dog chased the cat around the garden . /"
    );
    assert_eq!(
        words("comp-parse --sentences line", "It rains. We stay."),
        "It rains . We stay . /"
    );
}

#[test]
fn seq_tag_keeps_its_defaults_and_gains_sentences_and_morphology() {
    let input = "Geese flew. We watched.\n";
    assert_eq!(column(&text("seq-tag", input), 2), "_ _ _ _ _ _ /");
    let tagged = text("seq-tag --sentences split --morphology", input);
    assert_eq!(column(&tagged, 1), "Geese flew . / We watched . /");
    assert!(column(&tagged, 2).ends_with(" fly . / we watch . /"));
    assert!(tagged.contains("\tVBD\tMood=Ind|Number=Plur|Person=1|Tense=Past|VerbForm=Fin\t"));
}

#[test]
fn a_users_own_tokens_are_kept() {
    let tokens = "We saw Bo 's well-known dog .";
    assert_eq!(words("comp-parse --from horizontal", tokens), format!("{tokens} /"));
    assert_eq!(
        words("comp-parse --from vertical", "New York\ncan't\n.\n\nDogs\nbark\n"),
        "New York can't . / Dogs bark /"
    );
}

#[test]
fn addresses_abbreviations_clitics_and_invisible_characters() {
    for (input, expected) in [
        (
            "Read https://example.org/wiki/Cat_(animal) today.",
            "Read https://example.org/wiki/Cat_(animal) today . /",
        ),
        ("See it (at www.example.org/a).", "See it ( at www.example.org/a ) . /"),
        ("Lee et al. wrote No. 7.", "Lee et al. wrote No. 7 . /"),
        ("You shouldn't've gone.", "You should n't 've gone . /"),
        (
            "They work in co\u{ad}operation with us\u{200b} today.",
            "They work in cooperation with us today . /",
        ),
    ] {
        assert_eq!(words("tokenize", input), expected);
    }
}

#[test]
fn words_that_the_treebank_lacks_are_known_from_the_lexicon() {
    let tagged = text("seq-tag --morphology", "Cats purr.\nThe kettle whistles.\n");
    assert_eq!(column(&tagged, 3), "NOUN VERB PUNCT / DET NOUN VERB PUNCT /");
    assert_eq!(column(&tagged, 2), "cat purr . / the kettle whistle . /");
}

#[test]
fn no_link_passes_over_the_root() {
    for tree in
        json_lines(&text("comp-parse --to jsonl", "Ann Lee left Oslo\nBill if Books Tools\n"))
    {
        let heads = Vec::from_iter(
            tree["units"].as_array().unwrap().iter().map(|unit| unit["head"].as_u64()),
        );
        let root = heads.iter().position(Option::is_none).unwrap() as u64;
        for (word, head) in (0..).zip(heads).filter_map(|(word, head)| Some((word, head?))) {
            assert!(!(head.min(word) + 1..head.max(word)).contains(&root), "{tree}");
        }
    }
}

#[test]
fn a_text_with_no_line_breaks_loses_no_word() {
    let input = "The dog barked at the moon. ".repeat(5000);
    let found = words("tokenize", &input);
    assert!(found == ["The dog barked at the moon . /"; 5000].join(" "));
    let endless = words("tokenize", &"and so on ".repeat(9000));
    assert_eq!(endless.split(' ').filter(|word| *word != "/").count(), 27_000);
}

#[test]
fn a_bad_sentence_loses_no_other() {
    let input = b"The dog barked. The c\xfft ran. Mice slept.\n";
    assert_fails(&run("comp-parse --encoding utf-8", input), "<stdin>:1: this line is not UTF-8");
    let skipped = text("comp-parse --encoding utf-8 --on-error skip", input);
    assert_eq!(column(&skipped, 1), "The dog barked . / Mice slept . /");
}

#[test]
fn json_lines_keep_the_text_as_it_was_written_and_its_offsets() {
    for (flags, line) in [("", "It's late.  We'd go, too.\n"), ("-m ja-ud", "雨だ。傘を 買う。\n")]
    {
        let parse = format!("comp-parse {flags} --to jsonl");
        let (first, again) = (
            json_lines(&text(&parse, line)),
            json_lines(&text(&format!("{parse} | dep-convert --to jsonl"), line)),
        );
        let written =
            String::from_iter(first.iter().map(|own| own["written"]["text"].as_str().unwrap()));
        assert_eq!(written.trim_end(), line.trim_end());
        assert!(first[1]["tokens"][0]["start"].as_u64() > Some(2));
        assert_eq!(first[1]["tokens"], again[1]["tokens"]);
    }
}

#[test]
fn another_language_is_noticed_in_its_first_paragraph() {
    for line in [
        "Der alte Hund schläft gern unter dem großen Tisch im Garten.",
        "Les enfants jouent dans le jardin pendant que leur mère travaille.",
    ] {
        assert_warns(&run("comp-parse", line), "does not look like English");
    }
}
