//! The script that gets the corpora, against local stand-ins for their repositories.

mod common;

use common::*;

const MAKE_REPOSITORIES: &str = r#"
    set -e
    commit() {
        git -C "$1" init -q && git -C "$1" add .
        git -C "$1" -c user.name=test -c user.email=test@example.invalid commit -qm corpus
    }
    make_repository() {
        mkdir -p "$1/$2" "$1"/knp/{x,y}
        for document in x/a x/b y/c; do echo "${1#*/} $document" > "$1/knp/$document.knp"; done
        printf 'c\na' > "$1/$2/train.id"; echo b > "$1/$2/dev.id"; echo a > "$1/$2/test.id"
        commit "$1"
    }
    make_repository ku-nlp/WikipediaAnnotatedCorpus id
    make_repository ku-nlp/KWDLC id/split_for_pas
    ewt=UniversalDependencies/UD_English-EWT
    mkdir -p $ewt
    for split in train dev test; do echo "EWT $split" > $ewt/en_ewt-ud-$split.conllu; done
    commit $ewt
    export KAKARI_CORPUS_HOST="file://$PWD" KAKARI_CORPUS_REVISION=HEAD
"#;

#[test]
fn documents_are_joined_in_the_order_of_their_ids() {
    let fetch = concat!(env!("CARGO_MANIFEST_DIR"), "/scripts/fetch-corpora");
    let show = "gzip -dc out/{wac-dev.knp,kwdlc-train.knp,ewt-test.conllu}.gz";
    let joined = text(&format!("{MAKE_REPOSITORIES} '{fetch}' out; {show}"), "");
    assert_eq!(joined, "WikipediaAnnotatedCorpus x/b\nKWDLC y/c\nKWDLC x/a\nEWT test\n");
}
