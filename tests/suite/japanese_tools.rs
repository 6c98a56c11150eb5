//! What other Japanese tools write, and what their readers expect.

use crate::common::*;

fn lemmas(folder: &Folder, input: &str) -> String {
    let line = &json_lines(&folder.quietly("comp-parse --to jsonl", input))[0];
    let tokens = line["tokens"].as_array().unwrap().iter();
    let lemmas = Vec::from_iter(tokens.map(|token| token["lemma"].as_str().unwrap()));
    format!("{} {}", line["format"].as_str().unwrap(), lemmas.join("/"))
}

#[test]
fn each_tools_sample_is_parsed_alike_on_every_route_and_copied_whole() {
    let folder = tools();
    for (file, tree) in [
        ("ginzame.mecab", "0:彼は→2D 1:パンを→2D 2:ご用意した。"),
        ("sudachi.txt", "0:猫が→1D 1:鳴いた。"),
        ("ginza-negative.cabocha", "0:猫が→1D 1:鳴く"),
        ("ext-type.cabocha", "0:猫が→1D 1:鳴く"),
        ("ext-segment.cabocha", "0:猫が→1D 1:鳴く"),
        ("jdepp-prob.cabocha", "0:猫が→1D 1:鳴く"),
        ("chasen.txt", "0:猫が→1D 1:鳴く"),
        ("user13.mecab", "0:私は→2D 1:鬼滅の刃を→2D 2:見た。"),
        ("ja.conllu", "1:猫→3:nsubj 2:が→1:case 3:鳴く→0:root 4:。→3:punct"),
    ] {
        for route in ["cat", "featurize", "featurize --to jsonl", "featurize | sr-parse"] {
            let script = format!("< {file} {route} | comp-parse --to text");
            assert_eq!(folder.quietly(&script, "").trim_end(), tree, "{script}");
        }
        folder.quietly(&format!("dep-convert {file} | diff -B - {file}"), "");
    }
    assert_eq!(
        folder.quietly("dep-convert --to text quoted.mecab emoticon.juman", ""),
        "私刃\n猫(o o)\n"
    );
    assert!(folder.quietly("comp-parse ext-segment.cabocha", "").ends_with("\"YES\"\nEOS\n"));
    assert_fails(&folder.run("comp-parse cabocha-f3.xml", ""), "run CaboCha with -f1");
}

#[test]
fn a_dictionary_is_known_by_its_tags_however_many_fields_it_has() {
    let folder = Folder::new();
    for (tokens, expected) in [
        // Sudachi with -a, and a word that is a space or a comma.
        (
            "し\t動詞,非自立可能,*,*,サ行変格,連用形-一般\t為る\tする\tシ\t0\t[1,2,3,4,5,6,7,8,9]\n \t空白,*,*,*,*,*\t \n",
            "cabocha-unidic 為る/ ",
        ),
        (
            "1,000\t名詞,数詞,*,*,*,*,1,000,セン,*\n,\t補助記号,読点,*,*,*,*,,,,,*\n見\t動詞,非自立可能,*,*,上一段-マ行,連用形-一般,見る,ミ,*\tO\n",
            "cabocha-unidic 1,000/,/見る",
        ),
        ("見\t動詞,非自立可能,*,*,上一段-マ行,連用形-一般,ミル,見る\n", "cabocha-unidic 見る"),
        // Jagger's unknown word, and J.DepP's third column.
        (
            "ヌペ\t名詞,普通名詞,*,*\n見\t動詞,*,母音動詞,基本連用形,見る,み,*\tB@0.9\n",
            "cabocha ヌペ/見る",
        ),
        // A user's word comes first, with its own tag or with another dictionary's width.
        (
            "刃\t作品,題,*,*,*,*,刃,ハ,ハ,a,b,c,d\nを\t助詞,格助詞,一般,*,*,*,を,ヲ,ヲ\n見\t動詞,自立,*,*,一段,連用形,見る\n",
            "cabocha-ipadic 刃/を/見る",
        ),
        (
            "ヌペ\t\t\t未知語\t\t\n見\tミ\t見る\t動詞-自立\t一段\t連用形\n",
            "cabocha-chasen ヌペ/見る",
        ),
    ] {
        assert_eq!(lemmas(&folder, &format!("{tokens}EOS\n")), expected);
    }
    assert_fails(
        &run("comp-parse", format!("{IPADIC}猫\t名詞,一般\nEOS\n")),
        "is not a MeCab (IPADIC) token",
    );
    assert_fails(
        &run("comp-parse --from mecab", "猫 名詞,一般,*,*,*,*,猫,ネコ,ネコ\nEOS\n"),
        "where a tab is due",
    );
}

#[test]
fn tags_keep_their_dictionary_in_another_layout() {
    let expected = text("comp-parse --to text", IPADIC);
    for route in
        ["--to juman", "--to juman | dep-convert --to mecab", "--to juman | featurize --to jsonl"]
    {
        assert_eq!(
            Folder::new().quietly(&format!("dep-convert {route} | comp-parse --to text"), IPADIC),
            expected
        );
    }
}

#[test]
fn tags_that_the_model_does_not_know_get_one_warning() {
    let folder = tools();
    for script in ["sem-parse --tagset ipadic", "featurize --tagset ipadic | sr-parse | comp-parse"]
    {
        assert_warns(
            &folder.run(&format!("< ginzame.mecab {script}"), ""),
            "does not know most of these tags",
        );
    }
    folder.bytes("train-stream -o my.model", conll("a/2/x b/0/root"));
    assert_warns(
        &folder.run("comp-parse -m my.model enhanced.conllu", ""),
        "such as ADP, NOUN, VERB",
    );
    assert_warns(&folder.run("seq-tag german.conllu", ""), "does not look like English");
}

#[test]
fn jumanpps_and_kwjas_own_lines_are_read() {
    let cat = "猫 ねこ 猫 名詞 6 普通名詞 1 * 0 * 0 NIL\n";
    let documents =
        format!("{cat}\\t \\t \\t 特殊 1 空白 6 * 0 * 0 NIL\nEOS\nEOD\n{cat}EOS\nEOD\n");
    assert_eq!(text("dep-convert", &documents), documents);
    assert_eq!(text("dep-convert --to text", &documents), "猫\t\n猫\n");
    let parsed = text(PARSE, &documents);
    assert!(parsed.ends_with("NIL\nEOS\nEOD\n") && parsed.matches("EOS").count() == 2, "{parsed}");
    assert_warns(
        &run("comp-parse", format!("# ERROR\nEOS\n{cat}EOS\n")),
        "<stdin>:1: the tokeniser reports an error",
    );
    assert_fails(
        &run("comp-parse", format!("{cat}EOS\n;; Too many mrphs\nEOS\n")),
        "KNP could not analyse",
    );
}

#[test]
fn what_went_wrong_in_mecab_is_named() {
    let Some(mecab) = mecab_with("ipadic") else { return };
    let script = format!("{mecab} 2> /dev/null | comp-parse");
    assert_warns(&run(&script, "店て\u{3099}ハ\u{309a}ンを買う。\n"), "normalise the text first");
    assert_fails(&run(&script, "猫が".repeat(2000) + "\n"), "mecab -b");
    assert_warns(&run(&script, format!("a{}\n", "猫が".repeat(2000))), "mecab -b");
    for tagger in [mecab.clone(), "mecab".into()] {
        let script = format!("'{}/examples/coprocess.py' \"{tagger}\"", env!("CARGO_MANIFEST_DIR"));
        let answers = text(&script, format!("a{}\n犬が走る\n", "猫が".repeat(2000)));
        assert_eq!(answers.lines().nth(1), Some("犬が→走る"));
    }
}

#[test]
fn strict_cabocha_has_its_types_and_its_offsets_and_no_comments() {
    let heads = |script: &str, input: &str| {
        text(&format!("{script} | grep -v '\t' | cut -d ' ' -f 1-4"), input)
    };
    let input = "# a comment\n* 0 1P\n田中\t名詞,固有名詞,人名,姓,*,*,田中,タナカ,タナカ\tB-PERSON\nさん\t名詞,接尾,人名,*,*,*,さん,サン,サン\tO\n\
                 * 1 -1D\n見\t動詞,自立,*,*,一段,連用形,見る,ミ,ミ\nてる\t動詞,非自立,*,*,一段,基本形,てる,テル,テル\n!\t名詞,サ変接続,*,*,*,*,*\nEOS\n";
    assert_eq!(heads("dep-convert --to cabocha-strict", input), "* 0 1D 1/1\n* 1 -1D 2/2\nEOS\n");
    assert_eq!(
        heads("sem-parse --to cabocha-strict", "猫たちが鳴いている。\n"),
        "* 0 1D 0/2\n* 1 -1D 0/1\nEOS\n"
    );
    assert_eq!(text("comp-parse --on-error pass --to cabocha-strict", "猫\t名詞\nEOS\n"), "EOS\n");
    let xml = text("dep-convert --to xml", input.replace('!', "<&\x01"));
    assert!(xml.starts_with("<sentence>\n <chunk id=\"0\" link=\"1\" rel=\"D\" score=\"0.000000\" head=\"1\" func=\"1\">\n  <tok id=\"0\" feature=\"名詞,固有名詞,人名,姓,*,*,田中,タナカ,タナカ\" ne=\"B-PERSON\">田中</tok>\n"), "{xml}");
    assert!(
        xml.contains("head=\"4\" func=\"4\"")
            && xml.ends_with(">&lt;&amp;\u{fffd}</tok>\n </chunk>\n</sentence>\n"),
        "{xml}"
    );
}

#[test]
fn no_two_sentences_of_a_job_get_one_id() {
    let folder = tools().with("a.txt", "猫が鳴く。犬も走る。\n").with("b.txt", "Cats purr.\n");
    for (script, ids) in [
        (
            "sem-parse --to knp rel-sid.mecab | grep -o 'S-ID:.*\\|sid=\"[^\"]*\"'",
            "S-ID:1 sid=\"1\" S-ID:6 sid=\"6\"",
        ),
        (
            "featurize a.txt a.txt | sr-parse | comp-parse --to conllu | sed -n 's/# sent_id = //p'",
            "1 1-5 f2-1 f2-1-5",
        ),
        (
            "{ featurize a.txt; featurize a.txt; } | comp-parse --to conllu | sed -n 's/# sent_id = //p'",
            "1 1-5 f2-1 f2-1-5",
        ),
        ("seq-tag b.txt b.txt | sed -n 's/# sent_id = //p'", "1 f2-1"),
    ] {
        assert_eq!(folder.quietly(script, "").trim_end().replace('\n', " "), ids);
    }
}

#[test]
fn conllu_has_plain_lemmas_and_verbal_nouns() {
    let columns = |input: &str| {
        text("comp-parse --to conllu | grep '^[0-9]' | cut -f 3,4,7,8", input).replace('\t', " ")
    };
    assert_eq!(
        columns("メール\tメール\tメール\tメール-mail\t名詞-普通名詞-サ変可能\t\t\t0\nEOS\n"),
        "メール NOUN 0 root\n"
    );
    assert_eq!(
        columns("家で勉強した\n"),
        "家 NOUN 3 obl\nで ADP 1 case\n勉強 VERB 0 root\nする AUX 3 aux\n"
    );
}

#[test]
fn japanese_conll_keeps_its_words_and_needs_no_tags() {
    let rows = conll("友達 と 映画 を 見 まし た").replace("\tX\t", "\t_\t");
    let heads =
        |script: &str, rows: &str| text(&format!("{script} | cut -f 7 | tr '\\n' ' '"), rows);
    assert_eq!(heads("comp-parse", &rows), "5 1 5 3 0 5 5  ");
    assert_eq!(
        heads("comp-parse --keep-links", &conll("友達/3/nmod と 映画 を 見 まし た")),
        "3 1 5 3 0 5 5  "
    );
    assert_fails(&run("seq-tag", &rows), "these words are Japanese");
    // A model of words learns and parses them as any others.
    let gold = conll("猫/0/root が/1/a 鳴く/2/b");
    assert_eq!(
        Folder::new().with("gold", &gold).text("train-stream gold > m; comp-parse -m m gold", ""),
        gold
    );
}

#[test]
fn characters_that_decoders_map_differently_parse_alike() {
    let folder = tools();
    let links = |source: &str| folder.quietly(&format!("{source} | comp-parse | grep '^\\* '"), "");
    for source in ["cat wave.EUC-JP", "iconv -t SJIS wave.mecab"] {
        assert_eq!(links(source), links("cat wave.mecab"));
    }
    assert_eq!(links("echo '朝〜夜は−5度‖£3の店—だ'"), links("echo '朝～夜は－5度∥￡3の店―だ'"));
    assert_eq!(links("{ gzip < wave.mecab; head -c 999 /dev/zero; }"), links("cat wave.mecab"));
}
