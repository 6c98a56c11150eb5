//! The scripts that get the corpora, against local stand-ins for their repositories, and that keep labels.

use crate::common::*;

const MAKE_REPOSITORIES: &str = r##"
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
    put() { mkdir -p "$(dirname "$1/$2")"; echo "$3" > "$1/$2"; commit "$1"; }
    for split in train dev test; do
        put megagonlabs/UD_Japanese-GSD ja_gsd-ud-$split.ne.conllu "GSD $split"
    done
    put stockmarkteam/ner-wikipedia-dataset ner.json '[]'
    put nu-dialogue/real-persona-chat real_persona_chat/dialogues/1.json \
        '{"utterances": [{"text": "雨だ。「寒い。」と思う！"}, {"text": "雨だ。"}]}'
    put SkelterLabsInc/JaQuAD data/dev/1.json \
        '{"data": [{"paragraphs": [{"context": "川は長い。", "qas": [{"question": "何が長い?"}]}]}]}'
    for split in dev test; do put UniversalNER/UNER_English-EWT en_ewt-ud-$split.iob2 "# text = $split"; done
    put UniversalNER/UNER_English-EWT en_ewt-ud-train.iob2 $'# text = dev\n\n# text = Tea\n1\tTea\tB-OTH'
    put amir-zeldes/gum splits.md $'## dev\n* GUM_bio_a\n## test\n## train\n* GUM_news_b\n* GUM_whow_c'
    put amir-zeldes/gum dep/GUM_bio_a.conllu $'# text = A\n'
    put amir-zeldes/gum dep/GUM_news_b.conllu $'# text = A\n\n# text = B\n'
    put rajpurkar/SQuAD-explorer explore/1.1/dev/1.html '<pre>Tin &amp; lead.</pre>'
    put google-research-datasets/Disfl-QA dev.json '{"1": {"original": "Who won?"}}'
    put kushalchawla/CaSiNo data/split/1.json '[{"chat_logs": [{"text": "Hi!"}]}]'
    put nyu-mll/SQuALITY data/v1-3/txt/1.jsonl '{"document": "He\nran.\n\nShe sat."}'
    put stdlib-js/datasets-sotu data/1.txt 'We agree.'
    put UCDenver-ccp/CRAFT articles/txt/1.txt 'Mice grew [1,2].'
    put nishkalavallabhi/OneStopEnglishCorpus Texts-SeparatedByReadingLevel/Adv-Txt/1.txt 'Rain fell.'
    put MicrosoftTranslator/NTREX NTREX-128/newstest2019-src.eng.txt 'Snow fell.'
    put stanford-oval/storm FreshWiki/txt/1.txt 'Hail fell.[12]'
    put google-research-datasets/gap-coreference gap-test.tsv $'ID\tText\n1\tHe said ``no\'\'.'
    put google-research-datasets/dstc8-schema-guided-dialogue train/dialogues_1.json \
        '[{"turns": [{"utterance": "Book it."}]}]'
    printf 'A: 猫だ。\tA cat.#ID=1\nB: 猫 だ\n' | xz > examples.xz
    export KAKARI_TANAKA=$PWD/examples.xz KAKARI_CORPUS_HOST="file://$PWD" KAKARI_CORPUS_REVISION=HEAD
"##;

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

#[test]
fn text_comes_as_one_sentence_a_line() {
    let lines = after_fetching("gzip -dc out/{realpersonachat,jaquad,tanaka}.txt.gz");
    assert_eq!(lines, "雨だ。\n「寒い。」と思う！\n川は長い。\n何が長い?\n猫だ。\n");
}

#[test]
fn english_text_comes_as_it_would_be_printed() {
    let lines = after_fetching("gzip -dc out/{onestop,ntrex,freshwiki,gap,sgd}.txt.gz");
    let expected = "Rain fell.\nSnow fell.\nHail fell.\nHe said \"no\".\nBook it.\n";
    assert_eq!(lines, expected);
    let sources = "squad-dev,questions,casino,squality,craft";
    assert_eq!(
        after_fetching(&format!(
            "gzip -dc out/{{{sources}}}.txt.gz out/{{gum-train,uner-ewt-train}}.*"
        )),
        "Tin & lead.\nWho won?\nHi!\nHe ran.\nShe sat.\n\
         Mice grew.\n# text = B\n\n# text = Tea\n1\tTea\tO\n\n"
    );
}

#[test]
fn kept_english_labels_hold_no_text_and_give_the_trees_back_whatever_the_spaces() {
    let kept = concat!("python3 -B '", env!("CARGO_MANIFEST_DIR"), "/scripts/data/kept-words'");
    let folder =
        Folder::new().with("text", "Walruses can't fly (see a.b@c.org). “Why?”\nWe cannot swim.\n");
    let trees = format!("{kept} divide < text | seq-tag --morphology | comp-parse");
    let labels = folder.text(&format!("{trees} | {kept} pack | tee labels; xz labels"), "");
    assert!(!labels.contains("alrus") && !labels.contains("swim"), "{labels}");
    assert_eq!(
        folder.text(&format!("sed 's/(/( /' text | {kept} unpack labels.xz | cut -f 1,2,4-8"), ""),
        folder.text(&format!("{trees} | grep -vE '^(#|[0-9]+-)' | cut -f 1,2,4-8"), "")
    );
    assert_fails(&folder.run(&format!("{kept} unpack labels.xz"), "It rained.\n"), "0 of 3");
}

#[test]
fn kept_labels_hold_no_text_and_give_the_trees_back() {
    let kept_trees =
        concat!("python3 -B '", env!("CARGO_MANIFEST_DIR"), "/scripts/data/kept-trees'");
    let folder = Folder::new().with("text", "犬と猫が庭で走った。\n弟は青い傘を買った。\n");
    let labels = folder.text(&format!("comp-parse text | {kept_trees} pack | tee labels"), "");
    assert!(labels.is_ascii() && labels.lines().count() == 2, "{labels}");
    folder.bytes("xz labels", "");
    let unpack = format!("{kept_trees} unpack labels.xz");
    assert_eq!(
        folder.text(&format!("{unpack} < text | dep-convert --to text | sort"), ""),
        folder.text("comp-parse --to text text | sort", "")
    );
    assert_fails(&folder.run(&unpack, "雨だ。\n"), "0 of 2 sentences");
}
