//! The numbers that Juman++ and KNP print beside each tag. A name's number is its place in its
//! list, from 1; `*` and unknown names have 0.

const PARTS_OF_SPEECH: [(&str, &[&str]); 15] = [
    ("特殊", &["句点", "読点", "括弧始", "括弧終", "記号", "空白"]),
    ("動詞", &[]),
    ("形容詞", &[]),
    ("判定詞", &[]),
    ("助動詞", &[]),
    (
        "名詞",
        &[
            "普通名詞",
            "サ変名詞",
            "固有名詞",
            "地名",
            "人名",
            "組織名",
            "数詞",
            "形式名詞",
            "副詞的名詞",
            "時相名詞",
        ],
    ),
    ("指示詞", &["名詞形態指示詞", "連体詞形態指示詞", "副詞形態指示詞"]),
    ("副詞", &[]),
    ("助詞", &["格助詞", "副助詞", "接続助詞", "終助詞"]),
    ("接続詞", &[]),
    ("連体詞", &[]),
    ("感動詞", &[]),
    ("接頭辞", &["名詞接頭辞", "動詞接頭辞", "イ形容詞接頭辞", "ナ形容詞接頭辞"]),
    (
        "接尾辞",
        &[
            "名詞性述語接尾辞",
            "名詞性名詞接尾辞",
            "名詞性名詞助数辞",
            "名詞性特殊接尾辞",
            "形容詞性述語接尾辞",
            "形容詞性名詞接尾辞",
            "動詞性接尾辞",
        ],
    ),
    ("未定義語", &["その他", "カタカナ", "アルファベット", "未対応表現"]),
];

const VERB: &str = "未然形 意志形 省略意志形 命令形 基本条件形 基本連用形 タ接連用形 タ形 タ系推量形 \
    タ系省略推量形 タ系条件形 タ系連用テ形 タ系連用タリ形 タ系連用チャ形 音便条件形";
const I_ADJECTIVE: &str = "命令形 基本推量形 基本省略推量形 基本条件形 基本連用形 タ形 タ系推量形 \
    タ系省略推量形 タ系条件形 タ系連用テ形 タ系連用タリ形 タ系連用チャ形 タ系連用チャ形２ 音便条件形 \
    音便条件形２ 文語基本形 文語未然形 文語連用形 文語連体形 文語命令形 エ基本形";
const DA_ATTRIBUTIVES: &str = "ダ列基本連体形 ダ列特殊連体形";
const DA_PRESENT: &str = "ダ列基本推量形 ダ列基本省略推量形 ダ列基本条件形";
const DA_PAST: &str = "ダ列タ形 ダ列タ系推量形 ダ列タ系省略推量形 ダ列タ系条件形 ダ列タ系連用テ形 \
    ダ列タ系連用タリ形 ダ列タ系連用ジャ形";
const DA_LITERARY: &str = "ダ列文語連体形 ダ列文語条件形";
const DEARU_DESU_YA: &str = "デアル列基本形 デアル列命令形 デアル列基本推量形 デアル列基本省略推量形 \
    デアル列基本条件形 デアル列基本連用形 デアル列タ形 デアル列タ系推量形 デアル列タ系省略推量形 \
    デアル列タ系条件形 デアル列タ系連用テ形 デアル列タ系連用タリ形 \
    デス列基本形 デス列音便基本形 デス列基本推量形 デス列音便基本推量形 デス列基本省略推量形 \
    デス列音便基本省略推量形 デス列タ形 デス列タ系推量形 デス列タ系省略推量形 デス列タ系条件形 \
    デス列タ系連用テ形 デス列タ系連用タリ形 \
    ヤ列基本形 ヤ列基本推量形 ヤ列基本省略推量形 ヤ列タ形 ヤ列タ系推量形 ヤ列タ系省略推量形 \
    ヤ列タ系条件形 ヤ列タ系連用タリ形";

/// Types, and the forms that each has after 語幹 and 基本形.
#[rustfmt::skip]
const CONJUGATIONS: [(&str, &[&str]); 16] = [
    ("母音動詞", &[VERB, "文語命令形"]),
    ("子音動詞カ行 子音動詞カ行促音便形 子音動詞ガ行 子音動詞サ行 子音動詞タ行 子音動詞ナ行 子音動詞バ行 \
      子音動詞マ行 子音動詞ラ行 子音動詞ラ行イ形 子音動詞ワ行 子音動詞ワ行文語音便形 カ変動詞 カ変動詞来",
     &[VERB]),
    ("サ変動詞 ザ変動詞", &[VERB, "文語基本形 文語未然形 文語命令形"]),
    ("イ形容詞アウオ段 イ形容詞イ段 イ形容詞イ段特殊", &[I_ADJECTIVE]),
    ("ナ形容詞", &["ダ列基本連体形", DA_PRESENT, "ダ列基本連用形", DA_PAST, DA_LITERARY, DEARU_DESU_YA]),
    ("ナノ形容詞", &[DA_ATTRIBUTIVES, DA_PRESENT, "ダ列基本連用形", DA_PAST, DA_LITERARY, DEARU_DESU_YA]),
    ("ナ形容詞特殊",
     &[DA_ATTRIBUTIVES, DA_PRESENT, "ダ列基本連用形 ダ列特殊連用形", DA_PAST, DA_LITERARY, DEARU_DESU_YA]),
    ("タル形容詞", &["基本連用形"]),
    ("判定詞", &[DA_ATTRIBUTIVES, DA_PRESENT, DA_PAST, DEARU_DESU_YA]),
    ("無活用型", &[]),
    ("助動詞ぬ型", &["基本条件形 基本連用形 基本推量形 基本省略推量形 タ形 タ系条件形 タ系連用テ形 タ系推量形 \
      タ系省略推量形 音便基本形 音便推量形 音便省略推量形 文語連体形 文語条件形 文語音便条件形"]),
    ("助動詞だろう型", &["ダ列基本省略推量形 ダ列基本条件形 デアル列基本推量形 デアル列基本省略推量形 \
      デス列基本推量形 デス列基本省略推量形 ヤ列基本推量形 ヤ列基本省略推量形"]),
    ("助動詞そうだ型", &["ダ列タ系連用テ形 デアル列基本形 デス列基本形"]),
    ("助動詞く型", &["基本連用形 文語連体形"]),
    ("動詞性接尾辞ます型", &["未然形 意志形 省略意志形 命令形 タ形 タ系条件形 タ系連用テ形 タ系連用タリ形"]),
    ("動詞性接尾辞うる型", &["基本条件形"]),
];

fn number_in<'a>(mut names: impl Iterator<Item = &'a str>, name: &str) -> usize {
    names.position(|listed| listed == name).map_or(0, |index| index + 1)
}

pub fn pos_ids(pos: &str, subpos: &str) -> (usize, usize) {
    match number_in(PARTS_OF_SPEECH.iter().map(|entry| entry.0), pos) {
        0 => (0, 0),
        id => (id, number_in(PARTS_OF_SPEECH[id - 1].1.iter().copied(), subpos)),
    }
}

pub fn has_pos(pos: &str, subpos: &str) -> bool {
    let (pos_id, subpos_id) = pos_ids(pos, subpos);
    pos_id != 0 && (subpos_id != 0 || subpos == "*")
}

pub fn conjugation_ids(conjugation_type: &str, form: &str) -> (usize, usize) {
    if conjugation_type == "*" {
        return (0, 0);
    }
    let types =
        CONJUGATIONS.iter().flat_map(|&(types, forms)| types.split(' ').map(move |t| (t, forms)));
    let found = types.enumerate().find(|(_, (name, _))| *name == conjugation_type);
    found.map_or((0, 0), |(index, (_, forms))| {
        let forms = ["語幹 基本形"].iter().chain(forms).flat_map(|group| group.split(' '));
        (index + 1, number_in(forms, form))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_those_that_juman_prints() {
        assert_eq!(pos_ids("名詞", "時相名詞"), (6, 10));
        assert_eq!(pos_ids("動詞", "*"), (2, 0));
        assert_eq!(pos_ids("記号", "一般"), (0, 0));
        assert_eq!(conjugation_ids("子音動詞カ行促音便形", "タ形"), (3, 10));
        assert_eq!(conjugation_ids("判定詞", "デス列タ形"), (25, 33));
        assert_eq!(conjugation_ids("ナ形容詞", "ヤ列基本形"), (21, 41));
        assert_eq!(conjugation_ids("動詞性接尾辞ます型", "タ形"), (31, 7));
        assert_eq!(conjugation_ids("*", "*"), (0, 0));
    }
}
