//! One line of a user's list of words, in whichever layout it has.

use super::conjugation::{Conjugation, with_copulas};
use super::sudachi;
use crate::error::excerpt;
use crate::format::csv_values;
use crate::sentence::tagset::juman_grammar;
use crate::tokenize::japanese::lexicon::{ADJECTIVE_STEM, Row, are_mecabs, given, row};

/// One that takes な.
const ADJECTIVE: &str = "形容詞,*";

/// JUMAN's POS and sub-POS for the name of either, or for the levels of IPADIC's or UniDic's.
fn juman_pos(levels: &[&str]) -> Option<String> {
    let has = |names: &[&str]| levels.iter().any(|level| names.contains(level));
    let subpos = match levels {
        [pos, subpos, ..]
            if *subpos != "固有名詞" && *subpos != "*" && juman_grammar::has_pos(pos, subpos) =>
        {
            return Some(format!("{pos},{subpos}"));
        }
        [pos @ ("副詞" | "連体詞" | "接続詞" | "感動詞"), ..] => {
            return Some(format!("{pos},*"));
        }
        ["記号" | "補助記号" | "特殊", ..] => return Some("特殊,記号".into()),
        ["フィラー", ..] => return Some("感動詞,*".into()),
        ["接頭詞" | "接頭辞", ..] => return Some("接頭辞,名詞接頭辞".into()),
        // A suffix's lower levels say what it follows, such as 人名, and not what it is.
        _ if has(&["接尾", "接尾辞"]) && !has(&["動詞", "形容詞", "動詞的", "形容詞的"]) =>
        {
            let subpos = match () {
                _ if has(&["助数詞"]) => "名詞性名詞助数辞",
                _ if has(&["地域"]) => "名詞性特殊接尾辞",
                _ => "名詞性名詞接尾辞",
            };
            return Some(format!("接尾辞,{subpos}"));
        }
        _ if has(&["形状詞", "形容動詞", "形容動詞語幹"]) => {
            return Some(ADJECTIVE.into());
        }
        _ if has(&["人名"]) => "人名",
        _ if has(&["地名", "地域"]) => "地名",
        _ if has(&["組織名", "組織"]) => "組織名",
        _ if has(&["固有名詞"]) => "固有名詞",
        _ if has(&["サ変名詞", "サ変接続", "サ変可能"]) => "サ変名詞",
        [subpos] if juman_grammar::has_pos("名詞", subpos) => subpos,
        ["姓" | "名" | "姓名"] => "人名",
        ["さ変名詞" | "名詞サ変"] => "サ変名詞",
        [] | ["名詞" | "カスタム名詞" | "代名詞" | "短縮よみ" | "顔文字", ..] => {
            "普通名詞"
        }
        [name] => return pos_of_input_method(name),
        _ => return None,
    };
    Some(format!("名詞,{subpos}"))
}

/// Input methods join their levels into one name, as in 固有人姓, 地名その他 and 名詞形動.
fn pos_of_input_method(name: &str) -> Option<String> {
    let known = [
        ("接尾 人名接尾 地名接尾 姓名接尾", "接尾辞"),
        ("助数詞", "接尾辞-助数詞"),
        ("接頭 地名接頭 姓名接頭", "接頭辞"),
        ("名詞形動 形動 形容動詞 形容動サ 名サ形動", "形状詞"),
        ("さ変 ざ変 名詞サ変 名詞ザ変", "サ変名詞"),
        ("固有人", "人名"),
        ("固有地名 地名", "地名"),
        ("固有組織 社名", "組織名"),
        ("固有商品 固有一般", "固有名詞"),
        ("副詞的名詞 短縮 独立語 慣用句 単漢字 サジェスト アルファベット 品詞なし", "名詞"),
    ];
    let is_it =
        |(starts, _): &&(&str, &str)| starts.split(' ').any(|start| name.starts_with(start));
    match name.strip_suffix(['*', '$']) {
        Some(bare) => juman_pos(&[bare]),
        None => juman_pos(&Vec::from_iter(known.iter().find(is_it)?.1.split('-'))),
    }
}

fn is_pos(field: &str) -> bool {
    !field.trim().is_empty() && juman_pos(&Vec::from_iter(field.trim().split('-'))).is_some()
}

fn is_kana(field: &str) -> bool {
    field.chars().all(|c| matches!(c, 'ぁ'..='ヿ'))
}

fn fields_of(line: &str) -> Vec<String> {
    // A name may hold a semicolon or a wide comma too, so they separate only before a POS.
    let separator =
        match [';', '，', '、'].into_iter().find(|&mark| line.split(mark).skip(1).any(is_pos)) {
            _ if line.contains('\t') => '\t',
            Some(mark) => mark,
            None => ',',
        };
    // The reader of CSV takes a separator of one byte.
    let mut fields = if separator.is_ascii() {
        csv_values(line, separator)
    } else {
        line.split(separator).map(String::from).collect()
    };
    fields.iter_mut().for_each(|field| *field = field.trim().into());
    while fields.len() > 1 && fields.pop_if(|field| field.is_empty()).is_some() {}
    fields
}

/// Kuromoji's layout has the word, its parts, their readings and a POS of any name.
fn are_kuromojis(fields: &[String]) -> bool {
    fields.len() == 4
        && !is_pos(&fields[1])
        && fields[0].replace(' ', "") == fields[1].replace(' ', "")
}

pub fn is_kuromojis(line: &str) -> bool {
    are_kuromojis(&fields_of(line))
}

/// Reads a user's word: `word[,POS[,reading[,lemma]]]`, a line for MeCab with any of the common
/// dictionaries, or one for Sudachi, Kuromoji or an input method. Gives a row for each of its forms.
pub fn rows_of(line: &str) -> Result<Vec<Row>, String> {
    let fields = fields_of(line);
    let field = |index| given(fields.get(index));
    let is_sudachis = fields.len() >= 12
        && are_mecabs(&fields)
        && field(4).is_some_and(|word| {
            sudachi::spells(word, &fields[0]) || !is_pos(word) && field(5).is_some_and(is_pos)
        });
    if !is_sudachis {
        return read(&fields, line);
    }
    let rows = sudachi::as_ipadic(&fields).into_iter().map(|mut own| {
        // Sudachi lets a user make up a POS.
        if Conjugation::named(&own[8]).is_none() && !is_pos(&own[4]) {
            own[4] = "名詞".into();
        }
        read(&own, line)
    });
    Ok(rows.collect::<Result<Vec<_>, _>>()?.into_iter().flatten().collect())
}

fn read(fields: &[String], line: &str) -> Result<Vec<Row>, String> {
    let field = |index| given(fields.get(index));
    let cost =
        field(3).filter(|_| are_mecabs(fields)).and_then(|cost| cost.parse().ok()).unwrap_or(0);
    let levels_in = |index| Vec::from_iter(field(index).into_iter().flat_map(|pos| pos.split('-')));
    let has_pos_at = |index| field(index).is_some_and(is_pos);
    let joined = |index| field(index).map(|parts| parts.replace(' ', ""));
    let (mut surface, parts_reading) = (&fields[0][..], joined(2));
    let (levels, lemma, reading) = match fields.len() {
        // The word is kept whole.
        _ if are_kuromojis(fields) => {
            (if has_pos_at(3) { levels_in(3) } else { Vec::new() }, None, parts_reading.as_deref())
        }
        // An input method's: the reading, the word, its POS and a comment.
        3..=4
            if !has_pos_at(1)
                && (has_pos_at(2) || field(2).and_then(Conjugation::named).is_some())
                && is_kana(surface) =>
        {
            surface = &fields[1];
            (levels_in(2), None, field(0))
        }
        ..=4 => (levels_in(1), field(3), field(2)),
        _ if !are_mecabs(fields) => {
            return Err(format!(
                "{} is neither `word,POS,reading,lemma` nor a line of a MeCab dictionary",
                excerpt(line)
            ));
        }
        10..=11 if field(8).is_some() && juman_grammar::has_pos(&fields[4], &fields[5]) => {
            return row(surface, fields[4..8].join(","), field(8), field(9), cost)
                .map(with_copulas);
        }
        // UniDic has the reading before the lemma, and IPADIC after it. Either may have more columns.
        17.. if field(10).is_some_and(is_kana)
            && (field(10) != Some(surface) || field(12) == Some(surface)) =>
        {
            ((4..8).filter_map(field).collect(), field(11), field(10))
        }
        _ => ((4..8).filter_map(field).collect(), field(10), field(11)),
    };
    let is_inflected = matches!(field(4), Some("動詞" | "形容詞")) && fields.len() > 9;
    let named = Conjugation::named(&if is_inflected { fields[8].clone() } else { levels.concat() });
    if let Some(conjugation) = named.filter(|_| is_inflected || juman_pos(&levels).is_none()) {
        let word = row(surface, "名詞,普通名詞,*,*".into(), lemma, reading, cost)?;
        let is_plain = !is_inflected
            || field(9).is_none_or(|form| form.starts_with("終止形") || form == "基本形");
        return Ok(conjugation.forms(&word, is_plain));
    }
    let pos = juman_pos(&levels).ok_or_else(|| {
        format!(
            "{} is not a part of speech that a user's word can have here; give one such as 普通名詞, 人名, 地名, \
             組織名, サ変名詞 or 副詞, or a conjugation such as 五段-ラ行, 一段 or 形容詞",
            excerpt(&levels.join("-"))
        )
    })?;
    if pos == ADJECTIVE {
        let lemma = format!("{}だ", lemma.unwrap_or(surface).trim_end_matches('だ'));
        return row(surface, ADJECTIVE_STEM.into(), Some(&lemma), reading, cost).map(with_copulas);
    }
    row(surface, pos + ",*,*", lemma, reading, cost).map(|row| vec![row])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_users_word_may_be_in_any_common_layout() {
        for (line, expected) in [
            ("推し活", "推し活 名詞,普通名詞,*,* 推し活 推し活"),
            ("星野川, 地名 ,ホシノガワ,,,", "星野川 名詞,地名,*,* 星野川 ほしのがわ"),
            ("ワンチャン\t副詞\t\tワンチャンス", "ワンチャン 副詞,*,*,* ワンチャンス わんちゃん"),
            ("\"A,\"\"B\"\"\",名詞-組織名", "A,\"B\" 名詞,組織名,*,* A,\"B\" A,\"B\""),
            (
                "月見沢,,,10,名詞,固有名詞,人名,姓,*,*,月見沢,ツキミザワ,ツキミザワ",
                "月見沢 名詞,人名,*,* 月見沢 つきみざわ",
            ),
            (
                "月見沢,1,1,10,名詞,固有名詞,*,*,月見沢,つきみざわ,*",
                "月見沢 名詞,固有名詞,*,* 月見沢 つきみざわ",
            ),
            (
                "バズった,1,1,10,動詞,*,子音動詞ラ行,タ形,バズる,ばずった,*",
                "バズった 動詞,*,子音動詞ラ行,タ形 バズる ばずった",
            ),
            (
                "月見沢,1,1,10,月見沢,名詞,固有名詞,地名,一般,*,*,ツキミザワ,月見澤,*,A,*,*,*",
                "月見沢 名詞,地名,*,* 月見澤 つきみざわ",
            ),
            (
                "朝活,1,1,10,名詞,一般,*,*,*,*,朝活,アサカツ,アサカツ,a,b,c,d",
                "朝活 名詞,普通名詞,*,* 朝活 あさかつ",
            ),
            (
                "サ活,1,1,10,名詞,普通名詞,一般,*,*,*,サカツ,サウナ活,サ活,サカツ,サ活,サカツ,混",
                "サ活 名詞,普通名詞,*,* サウナ活 さかつ",
            ),
            ("氏,1,1,10,名詞,接尾,人名,*,*,*,氏,シ,シ", "氏 接尾辞,名詞性名詞接尾辞,*,* 氏 し"),
            (
                "連,1,1,10,名詞,接尾,助数詞,*,*,*,連,レン,レン",
                "連 接尾辞,名詞性名詞助数辞,*,* 連 れん",
            ),
            ("えっとぉ,フィラー", "えっとぉ 感動詞,*,*,* えっとぉ えっとぉ"),
            ("激,接頭詞,げき", "激 接頭辞,名詞接頭辞,*,* 激 げき"),
            ("ワイ,代名詞", "ワイ 名詞,普通名詞,*,* ワイ わい"),
            ("チル,形状詞", "チル 形容詞,*,ナ形容詞,語幹 チルだ ちる"),
            ("星野川，地名，ほしのがわ", "星野川 名詞,地名,*,* 星野川 ほしのがわ"),
            ("雨，のち晴れ", "雨，のち晴れ 名詞,普通名詞,*,* 雨，のち晴れ 雨，のち晴れ"),
            (
                "星野川駅,星野川 駅,ホシノガワ エキ,駅の名",
                "星野川駅 名詞,普通名詞,*,* 星野川駅 ほしのがわえき",
            ),
            ("つきみざわ\t月見沢\t姓\t友人", "月見沢 名詞,人名,*,* 月見沢 つきみざわ"),
        ] {
            let Row { surface, tag, lemma, reading, .. } = rows_of(line).unwrap().pop().unwrap();
            assert_eq!([surface, tag, lemma, reading].join(" "), expected);
        }
        for line in ["バズる,動詞", ",人名", "a,b,c,d,e"] {
            assert!(rows_of(line).is_err(), "{line}");
        }
    }
}
