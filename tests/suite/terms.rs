//! What a bunsetsu counts as, with the tags of each dictionary.

use crate::common::*;

/// A sentence, and its bunsetsu's lemmas. `+` stands before a particle, and `!` after a negated one.
const CASES: &str = "\
山田さんが新製品を開発した。 山田さん+が 新製品+を 開発する
部屋は広くありません。 部屋+は 広い!
駐車場はきれいではありませんでした。 駐車場+は きれい!
学生じゃない。 学生!
時間がない。 時間+が ある!
時間がありません。 時間+が ある!
行かなければならない。 行く
行かなくてはいけません。 行く
行かなきゃ。 行く
行かざるを得ない。 行く+を 得る
行ってはいけない。 行く!
行くな。 行く+な!
食べないわけではない。 食べる
行きませんか。 行く+か
いいじゃないですか。 いい+か
行くかもしれません。 行く
行かないかもしれません。 行く!
見たんです。 見る
見ないんです。 見る!
お待ちしております。 待つ
お願いします。 お願いする
ご利用いただけます。 利用する
確認させていただきます。 確認する
勉強できない。 勉強する!
分かりにくい。 分かりにくい
高すぎる。 高い
走り出した。 走り出す
食べてしまった。 食べる
おいしかった。 おいしい
広さにも驚いた。 広さ+にも 驚く
";

fn terms(script: &str, sentences: &str) -> Vec<String> {
    let term = |unit: &serde_json::Value| {
        let particle = unit["particle"].as_str().map_or(String::new(), |own| format!("+{own}"));
        format!(
            "{}{particle}{}",
            unit["lemma"].as_str().unwrap(),
            if unit["negated"] == true { "!" } else { "" }
        )
    };
    let lines = json_lines(&text(&format!("{script} | comp-parse --keys units"), sentences));
    lines
        .iter()
        .map(|line| Vec::from_iter(line["units"].as_array().unwrap().iter().map(term)).join(" "))
        .collect()
}

#[test]
fn a_lemma_is_what_a_person_would_count_with_any_dictionary() {
    let (sentences, expected): (Vec<_>, Vec<_>) =
        CASES.lines().filter_map(|line| line.split_once(' ')).unzip();
    for tokenizer in
        ["juman", "ipadic", "unidic"].into_iter().filter_map(mecab_with).chain(["cat".into()])
    {
        let found = terms(&tokenizer, &(sentences.join("\n") + "\n"));
        let wrong = Vec::from_iter(
            found.iter().zip(&expected).filter(|(found, expected)| found != expected),
        );
        assert_eq!((wrong, found.len()), (vec![], expected.len()), "{tokenizer}");
    }
}

#[test]
fn a_norm_unites_spellings() {
    let norms = |sentence| text("dep-grep 'pattern { X [] }' --print X.norm", sentence);
    assert_eq!(norms("子どもたちがおいしいと言う。\n"), "子供\n美味しい\n言う\n");
    assert_eq!(norms("ＵＳＢがわかった。\n"), "USB\n分かる\n");
    assert_eq!(norms("たべやすい。\n"), norms("食べやすい。\n"));
    assert_eq!(norms("かけうどんだ。\n"), "かけうどん\n");
}
