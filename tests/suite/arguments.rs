//! Who did what, and whether it is so: arguments, voice, tense and modality.

use serde_json::json;

use crate::common::*;

const TWO_ACTS: &str = "市長は道路を直し、橋を架けた。\n";

fn rows(script: &str, input: &str) -> String {
    let table = Folder::new().quietly(script, input);
    Vec::from_iter(table.lines().map(|row| row.trim_end_matches('\t').replace('\t', ",")))
        .join(" | ")
}

/// Each line has a sentence, ` => ` and its rows.
#[track_caller]
fn assert_rows(script: &str, cases: &str) {
    let cases = cases.lines().filter_map(|line| line.trim().split_once(" =>"));
    let wrong =
        cases.map(|(sentence, expected)| (sentence, expected.trim(), rows(script, sentence)));
    assert_eq!(Vec::from_iter(wrong.filter(|own| own.1 != own.2)), [], "{script}");
}

#[test]
fn events_are_in_the_active_voice_with_all_their_doers() {
    assert_rows(
        "dep-grep --preset events",
        "市長は道路を直し、橋を架けた。 => 市長,直す,道路 | 市長,架ける,橋
         兄がりんごとみかんを買った。 => 兄,買う,りんご | 兄,買う,みかん
         先生は生徒に本を読ませた。 => 生徒,読む,本
         犯人が警察に逮捕された。 => 警察,逮捕する,犯人
         会社は工場を閉じない。 => 会社,閉じる,工場,yes
         この問題は、来週から検討を進めます。 => ,進める,検討
         当社は、利益は増加しました。 => 利益,増加する
         予算について議員が質問した。 => 議員,質問する
         高齢者を対象とした調査が終わった。 => 調査,終わる
         The fence was painted by a neighbor. => neighbor,paint,fence
         Tom Reed picked up the parcel. => Tom Reed,pick up,parcel
         The woman who owns the shop smiled. => woman,own,shop | woman,smile
         The council may not close the library. => council,close,library,yes,conjecture",
    );
    assert_rows(
        "dep-grep --preset events -m en-ewt",
        "The baker kneads dough and bakes rolls and cakes. => baker,knead,dough | baker,bake,roll | baker,bake,cake",
    );
}

#[test]
fn a_noun_that_names_an_act_is_no_verb() {
    assert_rows(
        "dep-grep --preset pairs",
        "道路の整備が進んだ。 =>\n新製品を発売。 => 新製品,発売",
    );
}

#[test]
fn what_is_only_wished_for_or_denied_is_no_opinion() {
    assert_rows(
        "dep-grep --preset opinions",
        "廊下と階段が暗い。 => 廊下,暗い | 階段,暗い
         大きい窓があれば良かった。 =>
         料理が安いとは思わない。 => 料理,安い,yes
         静かな席がない。 => 席,ある,yes
         棚には水しかなかった。 =>
         時計が止まっていた。 => 時計,止まる
         待ち時間が短く感じた。 => 待ち時間,短い
         I don't think the soup is fresh. => soup,fresh,yes
         We ate a fine Greek salad. => salad,fine
         I wish the pillow were firmer. =>",
    );
}

#[test]
fn requests_are_the_writers_own() {
    assert_rows(
        "dep-grep --preset requests",
        "大きい窓があれば良かった。 => 窓,ある,,wish
         本数を増やしてほしい。 => 本数,増やす,,wish
         音楽を流さないでください。 => 音楽,流す,yes,request
         看板を直すべきだ。 => 看板,直す,,obligation
         看板を直した。 =>
         読みたい本を借りた。 =>
         Please fix the heater. => heater,fix,,request
         She wanted to sell the car. =>",
    );
    assert_rows(
        "dep-grep --preset requests --print T,P,P.modality",
        "I wish the pillow were firmer. => pillow,firmer,wish",
    );
    let letting = "1 Let let VERB VB Mood=Imp 0 root _ _\n2 the the DET DT _ 3 det _ _\n\
                   3 dough dough NOUN NN _ 1 obj _ _\n4 rest rest VERB VB VerbForm=Inf 1 xcomp _ _\n\n";
    let request = "dep-grep --preset requests --print T,P";
    assert_eq!(rows(request, &letting.replace(' ', "\t")), "dough,rest");
}

#[test]
fn a_predicate_has_the_same_traits_with_any_dictionary() {
    const CASES: &str = "読む。 =>
        読んだ。 => ,past
        読まれた。 => passive,past
        書かせる。 => causative
        泳ぐことができない。 => potential,,,yes
        帰りたい。 => ,,wish
        待ってください。 => ,,request
        行かなければならない。 => ,,obligation
        帰ろう。 => ,,intention
        降れば => ,,condition
        高かったですか。 => ,past,question
        来るかもしれない。 => ,,conjecture
        売れたそうだ。 => ,past,hearsay
        正しいとは言えない。 => ,,,yes";
    let first = "dep-grep 'pattern { X [] } without { Y << X }' --print X.voice,X.tense,X.modality,X.negated";
    for tokenizer in ["juman", "ipadic", "unidic"].into_iter().filter_map(mecab_with) {
        assert_rows(&format!("{tokenizer} | {first}"), CASES);
    }
    assert_rows(first, CASES);
    assert_rows(first, "ございませんでした。 => ,past,,yes");
    assert_rows(
        &format!("{first} -m ja-ud"),
        "読まれた。 => passive,past\n待ってください。 => ,,request",
    );
}

#[test]
fn an_argument_answers_only_to_its_own_kind_of_label() {
    let count = |link: &str| rows(&format!("dep-grep -c 'pattern {{ {link} }}'"), TWO_ACTS);
    let links = [
        "V -> S",
        "V -[ガ]-> S",
        "V -[E:ガ]-> S",
        "V -[E:ガ|P|D]-> S; V [lemma=直す]",
        "V -[/E:.*/]-> S",
        "* -[E:ガ]-> S",
        "V -[E:ヲ]-> *",
    ];
    assert_eq!(links.map(count), ["4", "1", "2", "2", "4", "1", "2"]);
    assert_rows(
        "dep-grep 'pattern { e: V -[E:ニ|/E:obl.*/]-> X }' --print V.term,e.label,X.particle,X.term",
        "弟が学校に行った。 => 行く,E:ニ,に,学校\nWe walked to the bus stop. => walk,E:obl:to,to,bus stop",
    );
    assert_rows(
        "dep-grep -m ja-ud 'pattern { V -[E:nsubj]-> S }' --print S.term,V.term",
        &TWO_ACTS.replace('\n', " => 市長,直す | 市長,架ける"),
    );
}

#[test]
fn each_format_with_a_place_for_arguments_keeps_them() {
    let line = &json_lines(&text("sem-parse --to jsonl", TWO_ACTS))[0];
    assert_eq!(
        line["units"][2]["arguments"],
        json!([{"case": "ガ", "unit": 0}, {"case": "ヲ", "unit": 1}])
    );
    let wish = &json_lines(&text("sem-parse --to jsonl", "水を飲みたいです。"))[0]["units"][1];
    assert_eq!(wish["arguments"][0], json!({"case": "ガ", "unit": null, "referent": "writer"}));
    assert_eq!(wish["modality"], "wish");
    for input in [TWO_ACTS, "Ann sang and danced.\n"] {
        let expected = text("sem-parse --keys units", input);
        for format in ["jsonl", "stream"] {
            assert_eq!(
                text(&format!("sem-parse --to {format} | dep-convert --keys units"), input),
                expected
            );
            assert!(
                !text(&format!("sem-parse --to {format} | comp-parse --keys units"), input)
                    .contains("arguments")
            );
        }
        assert_eq!(text("sem-parse --to html", input).matches("class=\"added\"").count(), 1);
    }
    let knp = text("sem-parse --to knp", TWO_ACTS).replace("type=\"ヲ\"", "type=\"デ\"");
    assert_eq!(rows("dep-grep 'pattern { V -[E:デ]-> X }' --print X.term", &knp), "道路 | 橋");
    let beyond = text("sem-parse --to jsonl", TWO_ACTS).replace("\"unit\":1", "\"unit\":9");
    assert_fails(&run("dep-convert", beyond), "<stdin>:1: each of `arguments` needs");
}

#[test]
fn words_get_the_enhanced_graph_and_a_given_one_is_used_as_it_is() {
    let deps = |sentence| rows("sem-parse | cut -s -f 9", sentence);
    assert_eq!(
        deps("Ann sang and danced."),
        "2:nsubj|4:nsubj | 0:root | 4:cc | 2:conj:and | 2:punct"
    );
    assert_eq!(
        deps("We hope to stay in Rome"),
        "2:nsubj|4:nsubj:xsubj | 0:root | 4:mark | 2:xcomp | 6:case | 4:obl:in"
    );
    assert_eq!(
        deps("I like dogs that swim"),
        "2:nsubj | 0:root | 2:obj|5:nsubj | 3:ref | 3:acl:relcl"
    );
    let odd = text("sem-parse", "Ann sang and danced.").replace("2:nsubj|4:nsubj", "2:nsubj|4:obj");
    assert_eq!(rows("dep-grep 'pattern { V -[E:obj]-> X }' --print V,X", &odd), "danced,Ann");
    assert_eq!(text("sem-parse --keep-links", &odd), odd);
    assert!(!text("sem-parse", &odd).contains("4:obj"));
    assert_eq!(
        rows("comp-parse | dep-grep -c 'pattern { V -[E:nsubj]-> X }'", "Ann sang and danced."),
        "2"
    );
}

#[test]
fn rules_have_their_say_in_arguments() {
    let arguments = |rules: &str| {
        let parsed =
            Folder::new().with("rules", rules).text("sem-parse --rules rules --to jsonl", TWO_ACTS);
        json_lines(&parsed)[0]["units"][2]["arguments"].clone()
    };
    assert_eq!(arguments("frame 直す ヲ"), json!([{"case": "ヲ", "unit": 1}]));
    assert!(
        arguments("weight 50 dependent=道路 case=デ")
            .as_array()
            .unwrap()
            .contains(&json!({"case": "デ", "unit": 1}))
    );
}

#[test]
fn arguments_are_learned_and_scored() {
    let odd = text("sem-parse --to knp", TWO_ACTS).replace("type=\"ガ\"", "type=\"カラ\"");
    let folder = Folder::new().with("gold", &odd).with("text", TWO_ACTS);
    let outcome = folder.run("train-stream --task arguments --dev gold > model", odd.repeat(5));
    assert!(outcome.stderr.ends_with("dev argument F 100.00\n"), "{}", outcome.stderr);
    let score = |parse: &str| {
        json_lines(&folder.text(&format!("{parse} | dep-eval --arguments --json gold"), ""))[0]["arguments"]["f"].clone()
    };
    let parses =
        ["sem-parse -m model --to jsonl text", "sem-parse --to knp text", "comp-parse gold"];
    assert_eq!(parses.map(score), [100.0, 50.0, 0.0]);
    assert_fails(&run("train-stream --task arguments", MECAB), "no arguments to learn from");
}

#[test]
fn other_conventions_of_words_give_rows_too() {
    let tagged = |words: &str, tags: &str| {
        tags.split(' ').fold(conll(words), |rows, tag| {
            rows.replacen("\tX\t_\t_", &format!("\t{}", tag.replace('/', "\t_\t")), 1)
        })
    };
    let french = tagged(
        "lit/4/nsubj n'/4/advmod pas/4/advmod propre/0/root",
        "NOUN/_ ADV/Polarity=Neg ADV/Polarity=Neg ADJ/_",
    );
    assert_eq!(
        rows("dep-grep 'pattern { P [negated]; P -[E:subject]-> T }' --print T,P", &french),
        "lit,propre"
    );
    let spacy = tagged("cats/2/nsubj eat/0/ROOT fish/2/dobj", "NOUN/_ VERB/_ NOUN/_");
    assert_eq!(rows("dep-grep --preset triples --print S,V,O", &spacy), "cats,eat,fish");
}

#[test]
fn a_users_lemma_merges_synonyms() {
    let folder = Folder::new().with("words", "チャリ,普通名詞,ちゃり,自転車\n");
    let script =
        "dep-grep --user-words words 'pattern { X [particle] }' --print X.lemma,X.norm,X.term";
    assert_eq!(folder.quietly(script, "チャリで行く。"), "自転車\t自転車\t自転車\n");
}
