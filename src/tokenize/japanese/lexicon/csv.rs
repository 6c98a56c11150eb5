//! The lines of a dictionary's CSV files, and of a user's list of words.

use super::letters::hiragana;
use crate::error::excerpt;
use crate::format::csv_values;
use crate::model::lexicon::{Lexicon, is_tag};
use crate::sentence::tagset::{dictionaries, juman_grammar, unidic};

pub struct Row {
    pub surface: String,
    /// POS, sub-POS, conjugation type and form, between commas.
    pub tag: String,
    pub lemma: String,
    pub reading: String,
    /// MeCab's: the lower, the more likely.
    pub cost: i32,
}

impl Row {
    /// The tag of a user's word, among those of a lexicon.
    pub fn tag_in(&self, lexicon: &Lexicon) -> &str {
        if lexicon.is_unidics() { unidic::for_users_tag(&self.tag) } else { &self.tag }
    }

    /// Whether a lexicon has such words. To UniDic, the ending of 静かな is a word of its own.
    pub fn suits(&self, lexicon: &Lexicon) -> bool {
        !lexicon.is_unidics()
            || self.tag == ADJECTIVE_STEM
            || !self.tag.starts_with("形容詞,*,ナ形容詞,")
    }

    /// The same of its lemma. UniDic's adjectives have no だ.
    pub fn lemma_in(&self, lexicon: &Lexicon) -> &str {
        let has_copula = lexicon.is_unidics() && self.tag == ADJECTIVE_STEM;
        self.lemma.strip_suffix('だ').filter(|_| has_copula).unwrap_or(&self.lemma)
    }
}

fn given(field: Option<&String>) -> Option<&str> {
    field.map(String::as_str).filter(|field| !matches!(*field, "" | "*"))
}

fn row(
    surface: &str,
    tag: String,
    lemma: Option<&str>,
    reading: Option<&str>,
    cost: i32,
) -> Result<Row, String> {
    let (lemma, reading) =
        (lemma.unwrap_or(surface), hiragana(reading.unwrap_or(surface)).collect::<String>());
    if surface.is_empty() {
        Err("this line has no word in its first field".into())
    } else if !is_tag(&tag)
        || [surface, lemma, &reading].iter().any(|field| field.contains(char::is_control))
    {
        Err("a field of this line is empty, or holds a control character".into())
    } else {
        Ok(Row { surface: surface.into(), tag, lemma: lemma.into(), reading, cost })
    }
}

/// Whether the fields are MeCab's: a word, two context ids and a cost, any of which may be left out, and a tag.
fn are_mecabs(fields: &[String]) -> bool {
    fields.len() >= 5
        && fields[1..4]
            .iter()
            .all(|field| matches!(&field[..], "" | "*") || field.parse::<i32>().is_ok())
}

/// Reads a line of MeCab's JUMAN dictionary.
pub fn read_row(line: &str) -> Result<Row, String> {
    let fields = csv_values(line, ',');
    if !are_mecabs(&fields) || fields.len() < 10 || !juman_grammar::has_pos(&fields[4], &fields[5])
    {
        return Err(format!(
            "{} is not a line of MeCab's JUMAN dictionary, which has a word, two ids, a cost, POS, sub-POS, \
             conjugation type and form, lemma and reading, between commas",
            excerpt(line)
        ));
    }
    row(
        &fields[0],
        fields[4..8].join(","),
        given(fields.get(8)),
        given(fields.get(9)),
        fields[3].parse().unwrap_or(0),
    )
}

/// Reads a line of UniDic's. Its lemma is the dictionary form as it is written, and its reading is left out.
pub fn read_unidic_row(line: &str) -> Result<Row, String> {
    let fields = csv_values(line, ',');
    if !are_mecabs(&fields) || fields.len() < 15 || !dictionaries::is_pos(&fields[4]) {
        return Err(format!(
            "{} is not a line of UniDic, which has a word, two ids, a cost and at least 11 fields more; with \
             CoNLL-U, --lexicon is only for Japanese",
            excerpt(line)
        ));
    }
    let xpos = Vec::from_iter(fields[4..8].iter().filter_map(|level| given(Some(level)))).join("-");
    let (pos, levels) = unidic::fields_of(&xpos);
    let tag = [pos, levels, &fields[8], &fields[9]].join(",");
    row(&fields[0], tag, given(fields.get(14)), None, fields[3].parse().unwrap_or(0))
}

/// The only adjective that a user can give by its stem alone is one that takes な.
const ADJECTIVE: &str = "形容詞,*";
pub const ADJECTIVE_STEM: &str = "形容詞,*,ナ形容詞,語幹";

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
        _ => return None,
    };
    Some(format!("名詞,{subpos}"))
}

fn is_pos(field: &str) -> bool {
    !field.trim().is_empty() && juman_pos(&Vec::from_iter(field.trim().split('-'))).is_some()
}

fn is_kana(field: &str) -> bool {
    field.chars().all(|c| matches!(c, 'ぁ'..='ヿ'))
}

/// Reads a user's word: `word[,POS[,reading[,lemma]]]`, a line for MeCab with any of the common
/// dictionaries, or one for Sudachi, Kuromoji or an input method.
pub fn read_user_row(line: &str) -> Result<Row, String> {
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
    let field = |index| given(fields.get(index));
    let cost =
        field(3).filter(|_| are_mecabs(&fields)).and_then(|cost| cost.parse().ok()).unwrap_or(0);
    let levels_in = |index| Vec::from_iter(field(index).into_iter().flat_map(|pos| pos.split('-')));
    let has_pos_at = |index| field(index).is_some_and(is_pos);
    let joined = |index| field(index).map(|parts| parts.replace(' ', ""));
    let (mut surface, parts_reading) = (&fields[0][..], joined(2));
    let (levels, lemma, reading) = match fields.len() {
        // Kuromoji's: the word, its parts, their readings and a POS of any name. The word is kept whole.
        4 if !has_pos_at(1) && joined(1) == joined(0) => {
            (if has_pos_at(3) { levels_in(3) } else { Vec::new() }, None, parts_reading.as_deref())
        }
        // An input method's: the reading, the word, its POS and a comment.
        3..=4 if !has_pos_at(1) && has_pos_at(2) && is_kana(surface) => {
            surface = &fields[1];
            (levels_in(2), None, field(0))
        }
        ..=4 => (levels_in(1), field(3), field(2)),
        _ if !are_mecabs(&fields) => {
            return Err(format!(
                "{} is neither `word,POS,reading,lemma` nor a line of a MeCab dictionary",
                excerpt(line)
            ));
        }
        10..=11 if field(8).is_some() && juman_grammar::has_pos(&fields[4], &fields[5]) => {
            return row(surface, fields[4..8].join(","), field(8), field(9), cost);
        }
        // Sudachi's has the word again before its POS.
        13.. if field(4).is_some_and(|word| word == surface || !is_pos(word)) && has_pos_at(5) => {
            ((5..9).filter_map(field).collect(), field(12), field(11))
        }
        // UniDic has the reading before the lemma, and IPADIC after it. Either may have more columns.
        17.. if field(10).is_some_and(is_kana)
            && (field(10) != Some(surface) || field(12) == Some(surface)) =>
        {
            ((4..8).filter_map(field).collect(), field(11), field(10))
        }
        _ => ((4..8).filter_map(field).collect(), field(10), field(11)),
    };
    let pos = juman_pos(&levels).ok_or_else(|| {
        format!(
            "{} is not a part of speech that a user's word can have here; give one such as 普通名詞, 人名, 地名, \
             組織名, サ変名詞 or 副詞, or give each form of a verb or an adjective as MeCab's JUMAN dictionary does",
            excerpt(&levels.join("-"))
        )
    })?;
    if pos == ADJECTIVE {
        let lemma = format!("{}だ", lemma.unwrap_or(surface).trim_end_matches('だ'));
        return row(surface, ADJECTIVE_STEM.into(), Some(&lemma), reading, cost);
    }
    row(surface, pos + ",*,*", lemma, reading, cost)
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
            let Row { surface, tag, lemma, reading, .. } = read_user_row(line).unwrap();
            assert_eq!([surface, tag, lemma, reading].join(" "), expected);
        }
        for line in ["バズる,動詞", ",人名", "a,b,c,d,e"] {
            assert!(read_user_row(line).is_err(), "{line}");
        }
    }
}
