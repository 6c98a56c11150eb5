//! The tags of the three Japanese dictionaries, by which their tokens are told apart in any layout.

use super::juman_grammar;
use crate::sentence::{Morpheme, TagSet, levels};

/// Each part of speech, and the first levels that it can have.
type Inventory = &'static [(&'static str, &'static str)];

const IPADIC: Inventory = &[
    (
        "名詞",
        "一般 サ変接続 固有名詞 数 接尾 非自立 代名詞 副詞可能 形容動詞語幹 ナイ形容詞語幹 \
         動詞非自立的 引用文字列 接続詞的 特殊",
    ),
    (
        "助詞",
        "格助詞 連体化 係助詞 接続助詞 並立助詞 副助詞 終助詞 副詞化 特殊 副助詞／並立助詞／終助詞",
    ),
    ("記号", "読点 句点 一般 括弧開 括弧閉 空白 アルファベット"),
    ("動詞", "自立 非自立 接尾"),
    ("助動詞", "*"),
    ("形容詞", "自立 非自立 接尾"),
    ("副詞", "一般 助詞類接続"),
    ("接頭詞", "名詞接続 数接続 動詞接続 形容詞接続"),
    ("接続詞", "*"),
    ("連体詞", "*"),
    ("感動詞", "*"),
    ("フィラー", "*"),
    ("その他", "間投"),
    // ChaSen's, for a word that it does not know.
    ("未知語", "*"),
];

const UNIDIC: Inventory = &[
    ("名詞", "普通名詞 固有名詞 数詞 助動詞語幹"),
    ("助詞", "格助詞 係助詞 接続助詞 副助詞 終助詞 準体助詞"),
    ("補助記号", "読点 句点 一般 括弧開 括弧閉 ＡＡ"),
    ("動詞", "一般 非自立可能"),
    ("助動詞", "*"),
    ("接尾辞", "名詞的 動詞的 形容詞的 形状詞的"),
    ("接頭辞", "*"),
    ("副詞", "*"),
    ("形容詞", "一般 非自立可能"),
    ("形状詞", "一般 タリ 助動詞語幹"),
    ("代名詞", "*"),
    ("空白", "*"),
    ("接続詞", "*"),
    ("連体詞", "*"),
    ("記号", "一般 文字"),
    ("感動詞", "一般 フィラー"),
];

pub const DICTIONARIES: [TagSet; 3] = [TagSet::Juman, TagSet::Ipadic, TagSet::Unidic];

/// Whether any of the dictionaries has this part of speech.
pub fn is_pos(pos: &str) -> bool {
    UNIDIC.iter().chain(IPADIC).any(|known| known.0 == pos) || juman_grammar::has_pos(pos, "*")
}

/// Whether a token's tag could be a dictionary's. `text` holds its fields.
pub fn has_tag(dictionary: TagSet, text: &str, token: &Morpheme) -> bool {
    let (pos, mut levels) = (token.pos.of(text), levels(token.subpos.of(text)));
    let (first, second) = (levels.next().unwrap_or("*"), levels.next());
    let conjugation =
        Some(token.conjugation_type.of(text)).filter(|name| !matches!(*name, "" | "*"));
    let is_in = |inventory: Inventory, foreign_mark: char| {
        let inflects = matches!(pos, "動詞" | "形容詞" | "助動詞" | "接尾辞");
        inventory.iter().any(|known| known.0 == pos && known.1.split(' ').any(|own| own == first))
            && conjugation.is_none_or(|name| inflects && !name.contains(foreign_mark))
    };
    match dictionary {
        TagSet::Juman => {
            juman_grammar::has_pos(pos, first)
                && second.is_none()
                && conjugation.is_none_or(|name| juman_grammar::conjugation_ids(name, "").0 != 0)
        }
        TagSet::Ipadic => is_in(IPADIC, '-'),
        TagSet::Unidic => is_in(UNIDIC, '・'),
        TagSet::Conll | TagSet::Columns => false,
    }
}

/// The dictionary that has the most of these tokens' tags, which is the `usual` one unless another
/// has clearly more.
pub fn dictionary_of(usual: TagSet, tokens: &[(&str, Morpheme)]) -> TagSet {
    let count =
        |dictionary| tokens.iter().filter(|(text, token)| has_tag(dictionary, text, token)).count();
    let best = DICTIONARIES.into_iter().max_by_key(|&dictionary| count(dictionary));
    best.filter(|&best| 4 * count(best) > 4 * count(usual) + tokens.len()).unwrap_or(usual)
}
