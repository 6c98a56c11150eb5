//! The script that gets the corpora, against local stand-ins for their repositories.

use crate::common::*;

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
    mkdir -p knbc/corpus1/KN015_Kyoto_1 nltk/nltk_data/packages/corpora
    cp blog knbc/corpus1/KN015_Kyoto_1/KN015_Kyoto_1-1-1-01
    python3 -m zipfile -c nltk/nltk_data/packages/corpora/knbc.zip knbc
    commit nltk/nltk_data
    export KAKARI_CORPUS_HOST="file://$PWD" KAKARI_CORPUS_REVISION=HEAD
"#;

/// Its heads count basic phrases, of which the first bunsetsu has two.
const BLOG: &str = "# S-ID:KN015_Kyoto_1-1-1-01 KNP:2008/01/01
* 1D <文頭>
嵐山 あらしやま 嵐山 名詞 6 地名 4 * 0 * 0 NIL <文頭>
+ 2D
駅 えき 駅 名詞 6 普通名詞 1 * 0 * 0 NIL
* -1D <C用;【駅】;ニ;0;1;9.999:1タグ><C用;【私】;ガ;2;0;9.999:0タグ>
到着 とうちゃく 到着 名詞 6 サ変名詞 2 * 0 * 0 NIL
EOS
";

fn after_fetching(show: &str) -> String {
    let fetch = concat!(env!("CARGO_MANIFEST_DIR"), "/scripts/fetch-corpora");
    let folder = Folder::new().with("blog", encoding_rs::EUC_JP.encode(BLOG).0);
    folder.text(&format!("{MAKE_REPOSITORIES} '{fetch}' out; {show}"), "")
}

#[test]
fn documents_are_joined_in_the_order_of_their_ids() {
    let joined = after_fetching("gzip -dc out/{wac-dev.knp,kwdlc-train.knp,ewt-test.conllu}.gz");
    assert_eq!(joined, "WikipediaAnnotatedCorpus x/b\nKWDLC y/c\nKWDLC x/a\nEWT test\n");
}

#[test]
fn the_blogs_are_split_by_writer_and_read_with_their_heads_and_cases() {
    let tree = after_fetching("dep-convert --cases --to text out/knb-dev.knp.gz");
    assert_eq!(tree, "0:嵐山駅→1D:ニ 1:到着\n");
}
