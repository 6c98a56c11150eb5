//! The script that gets the corpora, against local stand-ins for their repositories.

mod common;

use common::*;

const MAKE_REPOSITORIES: &str = r#"
    set -e
    make_repository() {
        mkdir -p "$1/$2" "$1"/knp/{x,y}
        for document in x/a x/b y/c; do echo "$1 $document" > "$1/knp/$document.knp"; done
        printf 'c\na' > "$1/$2/train.id"; echo b > "$1/$2/dev.id"; echo a > "$1/$2/test.id"
        git -C "$1" init -q && git -C "$1" add .
        git -C "$1" -c user.name=test -c user.email=test@example.invalid commit -qm corpus
    }
    make_repository WikipediaAnnotatedCorpus id
    make_repository KWDLC id/split_for_pas
    export KAKARI_CORPUS_HOST="file://$PWD" KAKARI_WAC_COMMIT=HEAD KAKARI_KWDLC_COMMIT=HEAD
"#;

#[test]
fn documents_are_joined_in_the_order_of_their_ids() {
    let fetch = concat!(env!("CARGO_MANIFEST_DIR"), "/scripts/fetch-corpora");
    let script = format!(
        "{MAKE_REPOSITORIES} '{fetch}' out >&2; gzip -dc out/{{wac-dev,kwdlc-train}}.knp.gz"
    );
    assert_eq!(text(&script, ""), "WikipediaAnnotatedCorpus x/b\nKWDLC y/c\nKWDLC x/a\n");
}
