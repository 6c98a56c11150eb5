//! A whole model for another language, from its treebank alone.

use crate::common::*;

/// A sentence from words such as `form/lemma/UPOS/FEATS/head/label`. A `+` before one glues it on.
fn sentence(words: &str) -> String {
    let words = Vec::from_iter(words.split(' '));
    let row = |(index, word): (usize, &&str)| {
        let [form, lemma, upos, feats, head, label] =
            Vec::from_iter(word.trim_start_matches('+').split('/'))[..]
        else {
            panic!("{word}")
        };
        let is_glued = words.get(index + 1).is_some_and(|next| next.starts_with('+'));
        let misc = if is_glued { "SpaceAfter=No" } else { "_" };
        format!("{}\t{form}\t{lemma}\t{upos}\t_\t{feats}\t{head}\t{label}\t_\t{misc}\n", index + 1)
    };
    words.iter().enumerate().map(row).collect::<String>() + "\n"
}

/// The last sentence's links cross.
fn german() -> String {
    [
        "Hunde/Hund/NOUN/Number=Plur/2/nsubj bellen/bellen/VERB/_/0/root +././PUNCT/_/2/punct",
        "Die/der/DET/_/2/det U-Bahn/U-Bahn/NOUN/Number=Sing/3/nsubj fährt/fahren/VERB/_/0/root +././PUNCT/_/3/punct",
        "Geld/Geld/NOUN/Number=Sing/4/obj hat/haben/VERB/_/0/root sie/sie/PRON/_/2/nsubj keins/kein/PRON/_/2/xcomp +././PUNCT/_/2/punct",
    ]
    .map(sentence)
    .concat()
}

const GERMAN_TEXT: &str = "Hunde bellen. Die U-Bahn fährt. Geld hat sie keins.\n";
const COLUMNS: &str = "grep -v '^#' | cut -f 1-8";

#[test]
fn one_command_learns_words_sentences_tags_lemmas_and_crossing_links() {
    let folder = Folder::new().with("train", german().repeat(30));
    let outcome = folder.run("train-stream --task all -o m train", "");
    assert!(outcome.stderr.contains("crossing links: 30"), "{}", outcome.stderr);
    for parser in ["comp-parse", PARSE] {
        assert_eq!(
            folder.quietly(&format!("export KAKARI_MODEL=m; {parser} | {COLUMNS}"), GERMAN_TEXT),
            text(COLUMNS, german())
        );
    }
}

#[test]
fn words_are_found_where_no_spaces_stand_between_them() {
    let corpus = [
        "我们/我们/PRON/_/2/nsubj +喜欢/喜欢/VERB/_/0/root +面包/面包/NOUN/_/2/obj +。/。/PUNCT/_/2/punct",
        "猫/猫/NOUN/_/2/nsubj +看见/看见/VERB/_/0/root +我们/我们/PRON/_/2/obj +。/。/PUNCT/_/2/punct",
    ];
    let folder = Folder::new().with("train", corpus.map(sentence).concat().repeat(30));
    folder.bytes("train-stream --task tokenize -o m train", "");
    let script = "tokenize -m m | grep -v '^#' | cut -f 2 | tr '\\n' ' '";
    assert_eq!(
        folder.text(script, "我们看见面包。猫喜欢我们。"),
        "我们 看见 面包 。  猫 喜欢 我们 。  "
    );
}

#[test]
fn english_rules_apply_under_another_model_only_if_it_asks_for_them() {
    let folder = Folder::new().with("train", german().repeat(30));
    folder.bytes(
        "train-stream --task pos -o tagger train && train-stream --task tokenize -o own train && \
         train-stream --task tokenize --english-words -o english train",
        "",
    );
    let splits =
        |model| folder.text(&format!("tokenize -m {model}"), "Er can't.").contains("\tn't\t");
    assert_eq!(["tagger", "own", "english"].map(splits), [false, false, true]);
}

#[test]
fn a_lexicon_tags_words_that_the_treebank_lacks() {
    let word = |number: u32| {
        String::from_iter(
            [1, 7, 49].map(|unit| char::from(b"bdfgklm"[(number / unit % 7) as usize])),
        )
    };
    let upos = |number: u32| ["NOUN", "VERB"][(number.count_ones() % 2) as usize];
    let row = |number| sentence(&format!("{0}/{0}/{1}/_/0/root", word(number), upos(number)));
    let lexicon = (0..343).map(|number| format!("{}\t{}\n", word(number), upos(number)));
    let folder = Folder::new()
        .with("train", String::from_iter((0..300).map(row)))
        .with("lexicon", String::from_iter(lexicon))
        .with("bad", "cat\tNN\n");
    folder.bytes("train-stream --task pos -o m train --lexicon lexicon", "");
    let unseen = String::from_iter((300..343).map(row));
    assert_eq!(folder.text("seq-tag -m m", unseen.replace("VERB", "NOUN")), unseen);
    assert_fails(
        &folder.run("train-stream --task pos train --lexicon bad", ""),
        "bad:1: `cat\\tNN` is not a word, a tab and a UPOS",
    );
}

#[test]
fn lemmas_and_feats_are_added_to_a_tagger_and_scored() {
    let folder = Folder::new().with("train", german().repeat(30)).with("dev", german());
    folder.bytes("train-stream --task pos -o tagger train", "");
    assert_fails(&folder.run("seq-tag --morphology -m tagger dev", ""), "--task morphology");
    let outcome =
        folder.run("train-stream --task morphology --init tagger --dev dev -o m train", "");
    assert!(outcome.stderr.ends_with("dev lemmas 100.00, FEATS 100.00\n"), "{}", outcome.stderr);
    let wrong = german().replace("\tHund\t", "\tHunde\t").replace("Number=Sing", "_");
    let scores = json_lines(&folder.text("dep-eval --morphology --json dev", wrong)).remove(0);
    assert_eq!([&scores["lemmas"]["right"], &scores["feats"]["right"]], [11, 10]);
}

/// The FORM, UPOS and FEATS of each word of a text. The tagger learns some sentences, and FEATS learn more.
fn tagged(corpus: &str, more: &str, text: &str) -> String {
    let folder = Folder::new().with("train", corpus).with("more", more);
    folder.bytes("train-stream --task pos -o tagger train && train-stream --task morphology --init tagger -o m train more", "");
    folder.text("seq-tag --morphology -m m | grep '^[0-9]' | cut -f 2,4,6", text)
}

#[test]
fn an_ending_that_was_learned_under_one_tag_serves_another() {
    let forms = |stems: &str, upos: &str, endings: [&str; 3]| {
        let forms_of = |stem| {
            let form = move |(ending, case)| {
                sentence(&format!("{stem}{ending}/{stem}/{upos}/Case={case}/0/root"))
            };
            endings.into_iter().zip(["Nom", "Ine", "Dat"]).map(form)
        };
        String::from_iter(stems.split(' ').flat_map(forms_of))
    };
    let nouns = forms("ház hajó bolt város tó vonat autó ablak", "NOUN", ["", "ban", "nak"]);
    let adjectives = forms("kék zöld szép", "ADJ", ["", "ben", "nek"]);
    assert_eq!(
        tagged(&adjectives, &nouns, "pirosban\npirosnak\n"),
        "pirosban\tADJ\tCase=Ine\npirosnak\tADJ\tCase=Dat\n"
    );
}

#[test]
fn endings_are_as_long_in_any_alphabet() {
    let stems = ["бук", "вод", "гор", "дом", "жар", "зим", "кот", "лес"];
    let word = |stem: &str, ending: &str, upos: &str| {
        sentence(&format!("{stem}{ending}/_/{upos}/_/0/root"))
    };
    // The two endings differ only in their fourth letter from the end, and so not in their last five bytes.
    let corpus = stems.map(|stem| word(stem, "ками", "NOUN") + &word(stem, "лами", "VERB"));
    assert_eq!(
        tagged(&corpus.concat(), "", "мирками\nмирлами\n"),
        "мирками\tNOUN\t_\nмирлами\tVERB\t_\n"
    );
}
