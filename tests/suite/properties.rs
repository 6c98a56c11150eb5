//! Seeded random inputs through the real binaries.

use crate::common::*;
use fastrand::Rng;
use unicode_normalization::UnicodeNormalization;

/// Sentences of the example's tokens in random order, enough for many batches.
fn word_salad(rng: &mut Rng, sentences: usize) -> String {
    let tokens: Vec<_> = MECAB.split_inclusive('\n').filter(|line| *line != "EOS\n").collect();
    let mut sentence = |_| {
        let length = rng.usize(..60);
        (0..length).map(|_| tokens[rng.usize(..tokens.len())]).collect::<String>() + "EOS\n"
    };
    (0..sentences).map(&mut sentence).collect()
}

#[test]
fn any_number_of_jobs_gives_the_same_bytes() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..3 {
        let input = word_salad(&mut rng, 1000);
        let (stream, parsed) = (bytes("featurize -j1", &input), bytes("comp-parse -j1", &input));
        for _ in 0..3 {
            let [a, b, c] = [(); 3].map(|()| rng.usize(1..9));
            assert!(bytes(&format!("featurize -j{a}"), &input) == stream, "-j{a}");
            let script = format!("cat | featurize -j{a} | sr-parse -j{b} | comp-parse -j{c}");
            assert!(bytes(&script, &input) == parsed, "{script}");
        }
    }
}

/// Pieces of text that are hard to divide, in random order.
fn hard_text(rng: &mut Rng, pieces: usize) -> String {
    let choices = Vec::from_iter(
        "雨が|降った|。|。|！？|．|.|「|」|（|)|\"|、|\n|\r\n|\n\n| |　|\t|ｶﾞ|ﾞ|は\u{309a}|\u{3099}|1,200|３．１４|\
         Blue Note|http://example.jp/a?b|a@example.jp|👨‍👩‍👧|🇯🇵|\u{fe0f}|(^_^)|𠮷|\u{200b}|\u{ad}|\u{2028}|\
         EOS|#|*|\\|,|ー|々|食べ|られ|ない|コーヒー|モーニング娘。"
            .split('|'),
    );
    (0..pieces).map(|_| *rng.choice(&choices).unwrap()).collect()
}

#[test]
fn tokens_give_back_the_text_and_their_offsets_find_them_in_it() {
    let mut rng = Rng::with_seed(2);
    let printed = |text: &str| text.replace(|c: char| c.is_whitespace(), "");
    for mode in ["split", "line", "wrapped"] {
        let input = hard_text(&mut rng, 30_000);
        let chars = Vec::from_iter(input.chars());
        let line_starts =
            Vec::from_iter((0..=chars.len()).filter(|&at| at == 0 || chars[at - 1] == '\n'));
        let flags = format!("--from text --lang ja --sentences {mode}");
        let parsed = text(&format!("featurize {flags} | sr-parse | comp-parse --to jsonl"), &input);
        let (lines, mut joined, mut end) = (json_lines(&parsed), String::new(), 0);
        for token in lines.iter().flat_map(|line| line["tokens"].as_array().unwrap()) {
            let [line, from, to] =
                ["line", "start", "end"].map(|key| token[key].as_u64().unwrap() as usize);
            let place = line_starts[line - 1] + from..line_starts[line - 1] + to;
            assert!(std::mem::replace(&mut end, place.end) <= place.start, "{token}");
            let surface = token["surface"].as_str().unwrap();
            assert_eq!(printed(surface), printed(&String::from_iter(&chars[place])), "{token}");
            joined.push_str(surface);
        }
        assert!(printed(&joined) == printed(&input), "{mode}");
        assert!(mode != "line" || lines.len() == input.lines().count());
        assert!(text("dep-convert --to jsonl", &parsed) == parsed, "{mode}");
        let alone = format!("dd bs=997 status=none | comp-parse {flags} -j3 --to jsonl");
        assert!(text(&alone, &input) == parsed, "{mode}");
    }
}

#[test]
fn each_token_format_reads_back_the_tokens_of_hard_text() {
    let input = hard_text(&mut Rng::with_seed(3), 5000);
    let surfaces = |command: &str| {
        let script = format!("comp-parse --from text --lang ja {command} | dep-convert --to jsonl");
        let texts = json_lines(&text(&script, &input)).into_iter().map(|line| line["text"].clone());
        // Reading tokens composes their kana.
        Vec::from_iter(texts.map(|text| String::from_iter(text.as_str().unwrap().nfc())))
    };
    let expected = surfaces("--to stream");
    for format in ["cabocha", "mecab", "knp", "kyoto"] {
        let found = surfaces(&format!("--to {format}"));
        assert_eq!(found.len(), expected.len(), "{format}");
        found.iter().zip(&expected).for_each(|pair| assert_eq!(pair.0, pair.1, "{format}"));
    }
}
