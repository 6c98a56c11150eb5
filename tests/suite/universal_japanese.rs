//! The model `ja-ud`, and the training of models like it.

use crate::common::*;

const TEXT: &str = "山田さんは駅前の新しい店でパンを買った。雨は降らなかった。\n";

/// Some columns of each word, with a space after each word.
fn columns(command: &str, numbers: &str, input: &str) -> String {
    text(&format!("{command} | cut -s -f {numbers} | tr '\\t\\n' '/ '"), input)
}

#[test]
fn raw_text_gets_uds_words_tags_and_labels() {
    let parse = "comp-parse -m ja-ud";
    assert_eq!(
        columns(parse, "2-4,7,8", "猫が魚を食べた。"),
        "猫/猫/NOUN/5/nsubj が/が/ADP/1/case 魚/魚/NOUN/5/obj を/を/ADP/3/case \
         食べ/食べる/VERB/0/root た/た/AUX/5/aux 。/。/PUNCT/5/punct "
    );
    let parsed = text(parse, TEXT);
    assert!(parsed.contains("\t名詞-固有名詞-人名-姓\t") && parsed.contains("\tPolarity=Neg\t"));
    assert!(
        parsed.contains("\tBunsetuBILabel=B|Line=1|SpaceAfter=No|TokenRange=20:21\n"),
        "{parsed}"
    );
    let labels = text("grep -o 'BILabel=.' | cut -c 9 | tr -d '\\n'", &parsed);
    assert_eq!(labels, "BIIBIBBIBIBIIBIBIII");
}

#[test]
fn every_way_through_the_stages_gives_the_same() {
    let input = TEXT.repeat(700);
    let expected = text("comp-parse -m ja-ud", &input);
    for script in [
        "featurize | sr-parse | comp-parse",
        "comp-parse -j2",
        "tokenize --to stream | comp-parse",
        "comp-parse --to jsonl | dep-convert",
    ] {
        let script = format!("export KAKARI_MODEL=ja-ud; {script}");
        assert!(Folder::new().quietly(&script, &input) == expected, "{script}");
    }
    let tags = |command| columns(&format!("{command} -m ja-ud"), "2-6", TEXT);
    for command in ["tokenize", "seq-tag", "seq-tag --morphology"] {
        assert_eq!(tags(command), tags("comp-parse"), "{command}");
    }
}

#[test]
fn sentences_end_where_the_default_models_do() {
    let input = "「雨だ。帰ろう。」と言った。着きました😊また明日！ Yahoo!で調べた\n\n　\n次だ。\n";
    let texts = |flags| text(&format!("comp-parse --to conllu {flags} | grep '^# [ts]e'"), input);
    assert_eq!(texts("-m ja-ud"), texts(""));
    assert_eq!(texts("-m ja-ud --sentences line"), texts("--sentences line"));
}

#[test]
fn widths_and_decomposed_kana_change_no_link() {
    let links = |input| columns("comp-parse -m ja-ud", "4,7,8", input);
    assert_eq!(links("ｶﾞｽが３日間出ない。"), links("ガスが3日間出ない。"));
    assert_eq!(
        columns("comp-parse -m ja-ud", "2,3", "カ\u{3099}スか\u{3099}出た"),
        "ガス/ガス が/が 出/出る た/た "
    );
}

#[test]
fn wrapped_text_has_no_spaces_and_other_text_keeps_its_own() {
    let texts = "comp-parse -m ja-ud --sentences wrapped --entities --keys text,entities";
    let line = &json_lines(&text(texts, "山田\n太郎がNew Yorkへ行く。\n"))[0];
    assert_eq!(line["text"], "山田太郎がNew Yorkへ行く。");
    assert_eq!(line["entities"][0]["text"], "山田太郎");
}

#[test]
fn a_users_word_stays_whole_and_gets_unidics_tag() {
    let folder = Folder::new().with("words", "青葉第三公園,地名\nチルい感じ,形状詞\n");
    let script = "comp-parse -m ja-ud --user-words words | cut -s -f 2-5";
    let words = folder.text(script, "青葉第三公園はチルい感じだ。");
    assert!(
        words.starts_with("青葉第三公園\t青葉第三公園\tPROPN\t名詞-固有名詞-地名-一般\n"),
        "{words}"
    );
    assert!(words.contains("\nチルい感じ\tチルい感じ\tADJ\t形状詞-一般\n"), "{words}");
}

#[test]
fn documents_keep_their_ids_and_a_bad_sentence_costs_only_itself() {
    let script = "comp-parse -m ja-ud --on-error skip --keys doc,text";
    let records = "{\"id\":\"a\",\"text\":\"猫だ。\\n\\n犬だ。\"}\n{\"id\":\"b\"}\n{\"id\":\"c\",\"text\":\"鳥だ。\"}\n";
    let found = json_lines(run(script, records).text());
    let found =
        Vec::from_iter(found.iter().map(|line| format!("{} {}", line["doc"]["id"], line["text"])));
    assert_eq!(found, [r#""a" "猫だ。""#, r#""a" "犬だ。""#, r#""c" "鳥だ。""#]);
    let outcome = run(&format!("{script} --sentences line"), "猫だ。\n\n\n犬\0だ。\n鳥だ。\n");
    assert_eq!(outcome.text(), "{\"text\":\"猫だ。\"}\n{\"text\":\"鳥だ。\"}\n");
}

#[test]
fn given_words_are_parsed_and_their_links_are_not_seen() {
    let links = |command: &str, input: &str| columns(command, "2-4,7,8", input);
    let (parse, parsed) = ("comp-parse -m ja-ud", text("comp-parse -m ja-ud", TEXT));
    for blanked in ["$7 = 0; $8 = \"dep\"", "$4 = $7 = $8 = \"_\""] {
        let script = format!("awk -F '\\t' -v OFS='\\t' 'NF == 10 {{ {blanked} }} 1' | {parse}");
        assert_eq!(links(&script, &parsed), links(parse, TEXT), "{blanked}");
    }
    let sentence = "妹が宿題をしている。\n\n";
    for mecab in mecab_with("unidic").iter().flat_map(|own| [own.clone(), format!("{own} -O ''")]) {
        assert_eq!(links(&format!("{mecab} | {parse}"), sentence), links(parse, sentence));
    }
    assert_fails(&run(parse, IPADIC), "UniDic's tokens");
}

#[test]
fn entities_have_the_treebanks_kinds() {
    assert_eq!(
        text(
            "seq-tag --entities -m ja-ud --keys entities | grep -o '\"text[^}]*label[^,]*'",
            "田中さんは2020年に大阪府で3,000円を払った。"
        ),
        "\"text\":\"田中\",\"label\":\"PERSON\"\n\"text\":\"2020年\",\"label\":\"DATE\"\n\
         \"text\":\"大阪府\",\"label\":\"GPE\"\n\"text\":\"3,000円\",\"label\":\"MONEY\"\n"
    );
}

#[test]
fn presets_count_whole_compounds_and_see_negation() {
    let input = "母は駅前の新しい店で冷凍食品を注文した。駐車場は広くありません。部屋は静かではなかった。お湯が出ない。\
                 本を読んだ人がいるかもしれない。\n";
    for (preset, expected) in [
        ("pairs", "冷凍食品 注文する|本 読む|"),
        ("triples", "母 注文する 冷凍食品|人 読む 本|"),
        ("noun-phrases", "母|駅前の新しい店|冷凍食品|駐車場|部屋|お湯|本|人|"),
        ("opinions", "店 新しい |駐車場 広い yes|部屋 静か yes|お湯 出る yes|"),
    ] {
        assert_eq!(
            text(&format!("dep-grep -m ja-ud --preset {preset} | tr '\\t\\n' ' |'"), input),
            expected
        );
    }
}

#[test]
fn a_file_comes_before_a_built_in_model_of_its_name() {
    assert_eq!(text("comp-parse -m ja-text", TEXT), text("comp-parse", TEXT));
    assert_fails(
        &Folder::new().with("ja-ud", "no model").run("comp-parse -m ja-ud", TEXT),
        "ja-ud",
    );
}

#[test]
fn a_model_like_it_is_trained_from_conllu_and_unidics_lines() {
    let lexicon = "傘,0,0,100,名詞,普通名詞,一般,*,*,*,カサ,傘,傘,カサ,傘\n";
    let corpus = text("comp-parse -m ja-ud --entities", TEXT.repeat(20));
    let folder =
        Folder::new().with("train", &corpus).with("lex.csv", lexicon).with("bad.csv", "傘\tNOUN\n");
    let outcome =
        folder.run("train-stream train --task tokenize --dev train -o 1 --lexicon lex.csv", "");
    assert!(outcome.stderr.ends_with("dev tokens F 100.00\n"), "{}", outcome.stderr);
    folder.bytes("train-stream train --task all --init 1 | train-stream train --task entities --init /dev/stdin -o 2", "");
    assert_eq!(folder.text("comp-parse --entities -m 2", TEXT.repeat(20)), corpus);
    assert_fails(
        &folder.run("train-stream train --task tokenize --lexicon bad.csv", ""),
        "not a line of UniDic",
    );
}

#[test]
fn readings_and_conjugations_are_written_only_if_asked_for() {
    let read = |flag: &str| {
        let script =
            format!("comp-parse -m ja-ud {flag} | grep -o 'Reading=[^|]*\\|Inf=[^|,]*' || true");
        text(&script, "猫が鳴いた").replace('\n', " ")
    };
    assert_eq!(read(""), "");
    assert_eq!(
        read("--readings"),
        "Reading=ネコ Reading=ガ Inf=五段-カ行 Reading=ナイ Inf=助動詞-タ Reading=タ "
    );
}
