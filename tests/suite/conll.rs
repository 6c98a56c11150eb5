//! Reading and writing CoNLL-U and CoNLL-X.

use crate::common::*;

const WORDS: &str = include_str!("../data/words.conllu");

#[test]
fn conllu_comes_back_whole() {
    let input =
        WORDS.repeat(1000) + &conll("New\u{a0}York/0/root _/1/dep #/_/_").replace('\u{a0}', " ");
    for route in ["", "dep-convert --to jsonl |", "dep-convert --to stream -j3 |"] {
        assert!(text(&format!("{route} dep-convert"), &input) == input, "{route}");
    }
}

#[test]
fn conllx_has_words_alone_and_keeps_its_own_last_columns() {
    let conllx = text("dep-convert --to conllx", WORDS);
    assert_eq!(conllx.lines().count(), 9);
    assert_eq!(conllx.lines().nth(3), Some("4\tswim\tswim\tVERB\tVB\t_\t0\troot\t_\t_"));

    let projective = "1\tGo\tgo\tV\tVB\t_\t0\tROOT\t0\tROOT\n\n";
    assert_eq!(text("dep-convert", projective), projective);
    assert_eq!(text("dep-convert --to conllx", projective), projective);
    assert_eq!(
        text("dep-convert --to conllu", projective),
        projective.replace("\t0\tROOT\n", "\t_\t_\n")
    );
}

#[test]
fn untidy_conll_is_read_as_clean() {
    let clean = WORDS.repeat(2);
    for untidy in [
        format!("\u{feff}\n{clean}\n\n"),
        clean.replace('\n', "\r\n"),
        clean.replace("\n\n", "\n \n\n"),
        clean.replace("# text", "\n# text"),
        clean.trim_end().to_owned(),
    ] {
        assert_eq!(text("dep-convert --to conllu", untidy), clean);
    }
}

#[test]
fn a_bad_row_is_named() {
    for (old, new, message) in [
        ("\tPRP\t", "\t", ":16: a CoNLL row has 10 columns between tabs"),
        ("\tPRP\t", "\t\t", ":16: column 5 is empty"),
        ("\t4\tnsubj", "\tx\tnsubj", ":16: the HEAD `x` is not"),
        ("4\tswim", "5\tswim", ":20: the ID `5` stands where 4 was due"),
        ("4\tswim", "# c\n4\tswim", ":20: the comment `# c` stands inside a sentence"),
    ] {
        let outcome = run("dep-convert", WORDS.to_owned() + &WORDS.replacen(old, new, 1));
        assert_fails(&outcome, message);
        assert_eq!(outcome.text(), WORDS);
    }
    assert_fails(&run("dep-convert --to knp", WORDS), "CoNLL can be written only as");
}

#[test]
fn bunsetsu_become_a_tree_of_words() {
    let conllu = text("dep-convert --to conllu", GOLD);
    assert!(
        conllu.starts_with(
            "# sent_id = test-1\n# text = 花子は赤い旅行鞄を買った。\n# S-ID:test-1 MEMO: \n\
         1\t花子\t花子\tPROPN\t名詞-人名\t_\t7\tnsubj\t_\tBunsetuBILabel=B|SpaceAfter=No\n\
         2\tは\tは\tADP\t助詞-副助詞\t_\t1\tcase\t_\tBunsetuBILabel=I|SpaceAfter=No\n\
         3\t赤い\t赤い\tADJ\t形容詞\t_\t5\tacl\t_\tBunsetuBILabel=B|SpaceAfter=No\n\
         4\t旅行\t旅行\tNOUN\t名詞-サ変名詞\t_\t5\tcompound\t_\tBunsetuBILabel=B|SpaceAfter=No\n\
         5\t鞄\t鞄\tNOUN\t名詞-普通名詞\t_\t7\tobj\t_\tBunsetuBILabel=I|SpaceAfter=No\n\
         6\tを\tを\tADP\t助詞-格助詞\t_\t5\tcase\t_\tBunsetuBILabel=I|SpaceAfter=No\n\
         7\t買った\t買う\tVERB\t動詞\t_\t0\troot\t_\tBunsetuBILabel=B|SpaceAfter=No\n\
         8\t。\t。\tPUNCT\t特殊-句点\t_\t7\tpunct\t_\tBunsetuBILabel=I|SpaceAfter=No\n\n"
        ),
        "{conllu}"
    );
}

#[test]
fn white_space_is_no_word() {
    let conllu = text(
        "dep-convert --to conllu",
        lattice(&[("山", "1D"), ("　", "2D"), ("川", "-1D")]) + "EOS\n",
    );
    assert_eq!(
        conllu,
        "# sent_id = 1\n# text = 山　川\n\
         1\t山\t山\tNOUN\t名詞-普通名詞\t_\t2\tnmod\t_\tBunsetuBILabel=B\n\
         2\t川\t川\tNOUN\t名詞-普通名詞\t_\t0\troot\t_\tBunsetuBILabel=B|SpaceAfter=No\n\n"
    );
}
