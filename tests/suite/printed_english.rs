//! English as books and newspapers print it: its sentences, words, trees and names.

use crate::common::*;

/// The given columns of each word, counted from 1 and joined by `/`.
fn cells(command: &str, columns: &str, input: &str) -> String {
    let script = format!("{command} | grep -P '^\\d+\\t' | cut -f {columns} --output-delimiter /");
    Vec::from_iter(text(&script, input).lines()).join(" ")
}

/// Takes a line with a bar between its sentences.
#[track_caller]
fn assert_divided(lines: &[&str]) {
    let input = lines.join("\n").replace(" | ", " ");
    let found = text("tokenize --lang en | sed -n 's/^# text = //p'", input);
    let expected = Vec::from_iter(lines.iter().flat_map(|line| line.split(" | ")));
    assert_eq!(Vec::from_iter(found.lines()), expected);
}

#[test]
fn closing_marks_and_speakers_stay_with_their_sentence() {
    assert_divided(&[
        "‘Come down!’ cried the porter. | ‘Why should I?’ | Nobody knew.",
        "'It is gone.' | She shut the lid.",
        "\"Is it far?\" Mrs. Dunn asked. | It was.",
        "The dam failed in 1911.[12] | A new one stands there.[13][14] | It leaks.",
        "You sold it?! | I can't believe that.",
        "He paused ... and went on.",
    ]);
}

#[test]
fn an_abbreviation_ends_a_sentence_only_before_a_new_one() {
    assert_divided(&[
        "Melt 2 tbsp. lard in a pan.",
        "Take a tool, i.e. Occam's razor.",
        "See Fig. 3 and pp. 10-12 for J. R. Hale's map.",
        "They flew to the U.K. | We took the boat.",
        "The U.S. Navy bought it from Acme Inc. in May.",
        "He left Yahoo! in the spring.",
        "1. Boil the rice. | 2. Drain it.",
    ]);
}

#[test]
fn marks_that_belong_to_a_word_stay_in_it() {
    let words =
        cells("tokenize --lang en", "2", "The U.K.'s .NET team canʼt stop 'em for .5 days.");
    assert_eq!(words, "The U.K. 's .NET team ca nʼt stop 'em for .5 days .");
    assert!(cells("comp-parse", "2,4", "They chose .NET for the shop.").contains(".NET/PROPN"));
}

#[test]
fn a_direction_mark_is_kept_and_adds_no_space() {
    let sentence = "They crossed the river\u{200e}.";
    assert!(text("comp-parse", sentence).contains(&format!("# text = {sentence}\n")));
    assert_eq!(cells("comp-parse", "3", sentence), "they cross the river .");
}

/// Each sentence has a word of it, a slash and that word's lemma.
fn assert_lemmas(cases: &[(&str, &str)]) {
    for (sentence, word) in cases {
        let lemmas = cells("comp-parse", "2,3", sentence);
        assert!(lemmas.split(' ').any(|own| own == *word), "{lemmas}");
    }
}

#[test]
fn lemmas_fit_their_context_and_are_real_words() {
    assert_lemmas(&[
        ("He's been away.", "'s/have"),
        ("He's a baker.", "'s/be"),
        ("They were vaping there.", "vaping/vape"),
        ("She was blogging daily.", "blogging/blog"),
    ]);
}

#[test]
fn a_numbers_lemma_has_its_own_digits() {
    let sentence = "We sold 1,500 cups, 20,584 plates and 2,768,400 spoons.";
    let expected = "we sell 1500 cup , 20584 plate and 2768400 spoon .";
    for model in ["en", "en-ewt"] {
        assert_eq!(cells(&format!("comp-parse -m {model}"), "3", sentence), expected);
    }
}

#[test]
fn a_plural_has_its_singular_in_a_name_and_when_it_is_irregular() {
    assert_lemmas(&[
        ("She runs the Boston Public Libraries.", "Libraries/Library"),
        ("He joined the Council of Churches.", "Churches/Church"),
        ("We fed the geese.", "geese/goose"),
        ("These gases are heavy.", "gases/gas"),
    ]);
}

#[test]
fn an_accent_serves_as_an_apostrophe_and_a_footnote_ends_a_sentence() {
    let words = cells("tokenize --lang en", "2", "We can´t stay, and it`s late; they´ve gone.");
    assert_eq!(words, "We ca n´t stay , and it `s late ; they ´ve gone .");
    assert_divided(&[
        "The herd shrank.12 | Wolves followed it.3,4 | Few survived.",
        "Use version 2.4 Beta.",
    ]);
}

#[test]
fn a_new_tokeniser_takes_curly_marks_for_straight_ones() {
    let nouns = ["eau", "air", "or", "ami"];
    let folder = trained_on((0..32).map(|at| format!("vois l' {}", nouns[at % 4])));
    folder.bytes("sed -i \"/^# text/s/' /'/; /\tl'\t/s/_$/SpaceAfter=No/\" treebank; train-stream --task all treebank > model", "");
    let words = folder.text("tokenize -m model | grep -P '^\\d+\\t' | cut -f 2", "vois l’eau.");
    assert_eq!(words, "vois\nl’\neau\n.\n");
}

#[test]
fn a_speaker_after_the_verb_is_its_subject() {
    for sentence in [
        "\"We are lost,\" said the sailor.",
        "“Who is there?” whispered the old sailor.",
        "‘Bring a rope,’ answered the sailor.",
    ] {
        let labels = cells("comp-parse", "2,8", sentence);
        assert!(labels.contains("sailor/nsubj "), "{labels}");
    }
}

#[test]
fn a_footnote_is_not_the_root() {
    let labels = cells("comp-parse", "2,8", "The bridge fell in 1907.[2]");
    assert!(labels.contains("fell/root"), "{labels}");
}

#[test]
fn no_word_has_two_subjects_or_objects_and_marks_head_nothing() {
    let labels = cells("comp-parse", "2,8", "The trouble is that nobody called.");
    assert!(labels.contains("trouble/nsubj:outer") && labels.contains("nobody/nsubj "), "{labels}");
    let words = ["he", "she", "it", "saw", "gave", "dogs", "is", "will", ",", "the", "cats", "--"];
    let mut rng = fastrand::Rng::with_seed(1);
    let mut jumble =
        || Vec::from_iter((0..9).map(|_| words[rng.usize(..words.len())])).join(" ") + "\n";
    let jumbles = String::from_iter((0..400).map(|_| jumble()));
    for sentence in text("comp-parse --from horizontal", jumbles).split_terminator("\n\n") {
        let rows = sentence.lines().filter(|line| !line.starts_with('#'));
        let rows = Vec::from_iter(rows.map(|row| Vec::from_iter(row.split('\t'))));
        for head in &rows {
            let labels =
                Vec::from_iter(rows.iter().filter(|row| row[6] == head[0]).map(|row| row[7]));
            let count =
                |names: &[&str]| labels.iter().filter(|label| names.contains(label)).count();
            assert!(
                count(&["nsubj", "nsubj:pass", "csubj"]) < 2 && count(&["obj"]) < 2,
                "{sentence}"
            );
            if ["punct", "aux", "cop"].contains(&head[7]) {
                assert_eq!(
                    count(&["punct", "conj", "cc", "fixed", "reparandum", "goeswith"]),
                    labels.len(),
                    "{sentence}"
                );
            }
        }
    }
}

#[test]
fn a_users_words_stay_whole_and_end_no_sentence() {
    let folder = Folder::new().with("words", "Qty.\nwell-to-do\nC++\n");
    let script = "tokenize --user-words words | cut -f 2 | grep -v '^#' | paste -sd ' '";
    let words = folder.quietly(script, "Well-to-do firms use C++ for Qty. The rest don't.");
    assert_eq!(words, "Well-to-do firms use C++ for Qty. The rest don't do n't . \n");
}

#[test]
fn a_no_break_space_matches_a_plain_one_in_a_users_word() {
    for (listed, printed) in [(" ", "\u{a0}"), ("\u{a0}", " ")] {
        let folder = Folder::new().with("words", format!("ad{listed}hoc\n"));
        let script = "tokenize --user-words words | grep '^2' | cut -f 2";
        let word = folder.quietly(script, format!("An ad{printed}hoc plan is all that we have."));
        assert_eq!(word, "ad hoc\n");
    }
}

/// Trains on sentences that are each a paragraph, in which `~` joins the words of one token.
fn trained_on(sentences: impl Iterator<Item = String>) -> Folder {
    let mut treebank = String::new();
    for sentence in sentences {
        treebank += &format!("# newpar\n# text = {}.\n", sentence.replace('~', ""));
        let mut id = 0;
        for token in sentence.split(' ').chain(["."]) {
            if token.contains('~') {
                let form = token.replace('~', "");
                treebank += &format!("{}-{}\t{form}\t_\t_\t_\t_\t_\t_\t_\t_\n", id + 1, id + 2);
            }
            for word in token.split('~') {
                let link = if id == 0 { "0\troot" } else { "1\tdep" };
                id += 1;
                treebank += &format!("{id}\t{word}\t{word}\tX\t_\t_\t{link}\t_\t_\n");
            }
        }
        treebank += "\n";
    }
    let folder = Folder::new().with("treebank", treebank);
    folder.bytes("train-stream --task all treebank > model", "");
    folder
}

#[test]
fn a_trained_tokeniser_ends_sentences_that_it_saw_only_apart() {
    let (names, verbs) = (["ana", "beto", "kiri", "lomu"], ["sings", "hops", "naps", "wins"]);
    let folder = trained_on((0..32).map(|at| format!("{} {}", names[at % 4], verbs[at / 4 % 4])));
    let found =
        folder.text("tokenize -m model | grep '^# text'", "kiri naps. ana wins. lomu hops.");
    assert_eq!(found, "# text = kiri naps.\n# text = ana wins.\n# text = lomu hops.\n");
}

#[test]
fn a_trained_tokeniser_divides_new_tokens_by_their_endings() {
    let verbs = ["mirar", "tomar", "vender", "abrir", "llevar", "dejar", "romper", "subir"];
    let sentence = |at: usize| format!("Debo {}~{}", verbs[at % 8], ["la", "los"][at / 8 % 2]);
    let folder = trained_on((0..32).map(sentence));
    let words = folder.text("tokenize -m model | grep -P '^\\d+\\t' | cut -f 2", "Debo cerrarla.");
    assert_eq!(words, "Debo\ncerrar\nla\n.\n");
}

fn entities(sentence: &str) -> String {
    let line = &json_lines(&text("comp-parse --entities --to jsonl", sentence))[0];
    let entity =
        |own: &serde_json::Value| format!("{}={}", own["label"], own["text"]).replace('"', "");
    Vec::from_iter(line["entities"].as_array().unwrap().iter().map(entity)).join("; ")
}

#[test]
fn english_names_are_found() {
    assert_eq!(
        entities("Maria Olsen left the Red Cross and moved to New Zealand."),
        "PERSON=Maria Olsen; ORGANIZATION=Red Cross; LOCATION=New Zealand"
    );
}

#[test]
fn english_figures_are_found_as_they_are_written() {
    assert_eq!(
        entities("On March 4, 2019, at 9:15 a.m. it rose 2.5% to $1.2 billion."),
        "DATE=March 4, 2019; TIME=9:15 a.m.; PERCENT=2.5%; MONEY=$1.2 billion"
    );
    assert_eq!(
        entities("It cost €40 in 1998, and ten per cent more by Friday."),
        "MONEY=€40; DATE=1998; PERCENT=ten per cent; DATE=Friday"
    );
    assert_eq!(
        entities("Rents fell in the second quarter, says a 2011 survey."),
        "DATE=second quarter; DATE=2011"
    );
    assert_eq!(entities("You may march up to 2000 people there."), "");
}
