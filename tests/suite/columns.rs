//! Rows of words whose columns are not CoNLL-U's.

use crate::common::*;

const CONLL_2009: &str = "1\tDogs\tdog\tdog\tNNS\tNNS\t_\t_\t2\t2\tSBJ\tSBJ\t_\t_\tA0\n\
                          2\tbark\tbark\tbark\tVBP\tVBP\t_\t_\t0\t0\tROOT\tROOT\tY\tbark.01\t_\n\n";

fn samples() -> Folder {
    tools()
        .with("2009", CONLL_2009)
        .with("2009-predicted", "1\tDogs\t_\tdog\t_\tNNS\t_\t_\t_\t_\t_\t_\t_\t_\n2\tbark\t_\tbark\t_\tVBP\t_\t_\t_\t_\t_\t_\t_\t_\n\n")
        .with("x6", "1\tDogs\tdog\tNNS\tNNS\t_\n2\tbark\tbark\tVBP\tVBP\t_\n\n")
        .with("x8", "1\tDogs\tdog\tNOUN\tNNS\t_\t2\tSBJ\n2\tbark\tbark\tVERB\tVBP\t_\t0\tROOT\n\n")
        .with("corenlp-open", "1\tDogs\tdog\tNNS\tO\t_\t_\n2\tbark\tbark\tVBP\tO\t_\t_\n\n")
        .with("malt2", "Dogs\tNNS\nbark\tVBP\n\n")
        .with("plus", "# global.columns = NOTE UPOS FORM\na|b\\p\tNOUN\tDogs\n_\tVERB\tbark\n\n")
        .with("2003", "Dogs NNS B-NP O\nbark VBP B-VP O\n\n")
        .with("2002", "Dogs O\nbark O\n\n")
}

#[test]
fn each_layout_is_read_by_every_stage_and_copied_whole() {
    let folder = samples();
    let files = "2009 2009-predicted x6 x8 corenlp-open corenlp7.conll malt2 malttab.tab plus plus10.conllup 2003 comment-dashes.conllu";
    for file in files.split(' ') {
        for route in [
            "cat",
            "featurize | sr-parse",
            "featurize --to jsonl",
            "comp-parse",
            "comp-parse --to jsonl",
        ] {
            let script = format!("< {file} {route} | comp-parse --to text");
            assert_eq!(folder.quietly(&script, ""), "1:Dogs→2:nsubj 2:bark→0:root\n", "{script}");
        }
        let words = folder.quietly(&format!("seq-tag {file} --to conllx | cut -f 2"), "");
        assert_eq!(words, "Dogs\nbark\n\n", "{file}");
        folder.quietly(&format!("dep-convert {file} | cmp - {file}"), "");
        folder.quietly(&format!("dep-convert --to jsonl {file} | dep-convert | cmp - {file}"), "");
    }
    assert_eq!(folder.quietly("seq-tag 2002 | cut -f 2,10", ""), "Dogs\tNE=O\nbark\tNE=O\n\n");
}

#[test]
fn a_parse_goes_into_the_inputs_own_columns_if_they_have_room() {
    let folder = samples();
    let parsed =
        |file: &str| folder.quietly(&format!("featurize {file} | sr-parse | comp-parse"), "");
    assert_eq!(
        parsed("2009"),
        CONLL_2009.replace("2\tSBJ", "2\tnsubj").replace("0\tROOT", "0\troot")
    );
    assert_eq!(parsed("malttab.tab"), "Dogs\tNNS\t2\tnsubj\nbark\tVBP\t0\troot\n\n");
    assert_eq!(parsed("plus10.conllup"), folder.text("cat plus10.conllup", ""));
    assert_eq!(
        parsed("conll2003.txt").lines().next(),
        Some("1\tAnn\t_\t_\tNNP\t_\t2\tnsubj\t_\tCHUNK=B-NP|NE=B-PER")
    );
    assert!(
        folder
            .quietly("seq-tag conll2003.txt", "")
            .starts_with("-DOCSTART- -X- -X- O\n\nAnn NNP B-NP B-PER\n")
    );
}

#[test]
fn a_chunker_learns_from_the_columns_of_names() {
    let folder = samples();
    for file in ["conll2003.txt", "2002"] {
        let tagged =
            folder.text(&format!("train-stream --task chunk {file} > m; seq-tag -m m {file}"), "");
        assert_eq!(tagged, folder.text(&format!("cat {file}"), ""));
    }
}

#[test]
fn what_is_not_read_is_named() {
    for stage in ["seq-tag", "comp-parse", "tokenize"] {
        assert_fails(
            &run(stage, conll("a b").replace('\t', " ")),
            "CoNLL with spaces between its columns",
        );
        assert_fails(&run(stage, "Dogs NNS 2 SBJ\nbark VBP 0 ROOT\n"), "MaltTab with spaces");
        assert_fails(&run(stage, "1\tDogs\tNNS\t2\tSBJ\n"), "has 5; name other columns");
        assert_fails(&run(stage, "# global.columns = ID UPOS\n1\tX\n"), "has no FORM");
    }
    let outcome = samples().run("cat malttab.tab - | comp-parse", "cats\tNNS\n");
    assert_fails(&outcome, ":4: the rows of this MaltTab file have 4 columns");
    assert_fails(
        &samples().run("cat plus10.conllup plus | comp-parse", ""),
        ":6: these columns differ",
    );
}

#[test]
fn penn_tags_alone_are_enough() {
    let tree = tools().quietly("comp-parse --to text penn-cpostag.conll", "");
    assert_eq!(
        tree,
        "1:The→2:det 2:dog→3:nsubj 3:chased→0:root 4:a→5:det 5:cat→3:obj 6:.→3:punct\n"
    );
}

#[test]
fn kept_links_keep_their_enhanced_graph() {
    let folder = tools();
    folder.quietly("comp-parse --keep-links enhanced.conllu | cmp - enhanced.conllu", "");
    let opened = folder.quietly(
        "sed 's/4\\tcase\\t4:case/_\\t_\\t_/' enhanced.conllu | comp-parse --keep-links",
        "",
    );
    assert!(opened.contains("\t4:case\t") && opened.contains("\t2:obl:on\t"), "{opened}");
    assert!(!folder.quietly("comp-parse enhanced.conllu", "").contains("obl:on"));
}
