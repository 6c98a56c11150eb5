//! The lines of a dictionary's CSV files, and of a user's list of words.

use super::letters::hiragana;
use crate::error::excerpt;
use crate::format::csv_values;
use crate::model::lexicon::is_tag;
use crate::sentence::tagset::juman_grammar;

pub struct Row {
    pub surface: String,
    /// POS, sub-POS, conjugation type and form, between commas.
    pub tag: String,
    pub lemma: String,
    pub reading: String,
    /// MeCab's: the lower, the more likely.
    pub cost: i32,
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
        _ if has(&["人名"]) => "人名",
        _ if has(&["地名", "地域"]) => "地名",
        _ if has(&["組織名", "組織"]) => "組織名",
        _ if has(&["固有名詞"]) => "固有名詞",
        _ if has(&["サ変名詞", "サ変接続", "サ変可能"]) => "サ変名詞",
        [subpos] if juman_grammar::has_pos("名詞", subpos) => subpos,
        [] | ["名詞" | "カスタム名詞", ..] => "普通名詞",
        _ => return None,
    };
    Some(format!("名詞,{subpos}"))
}

/// Reads a user's word: `word[,POS[,reading[,lemma]]]`, or a line for MeCab with any of the common dictionaries.
pub fn read_user_row(line: &str) -> Result<Row, String> {
    // Some spreadsheets save with semicolons, but a name may hold one too.
    let has_semicolons =
        line.split(';').nth(1).is_some_and(|pos| juman_pos(&[pos.trim()]).is_some());
    let separator = if line.contains('\t') {
        '\t'
    } else if has_semicolons {
        ';'
    } else {
        ','
    };
    let mut fields = csv_values(line, separator);
    fields.iter_mut().for_each(|field| *field = field.trim().into());
    while fields.len() > 1 && fields.pop_if(|field| field.is_empty()).is_some() {}
    let field = |index| given(fields.get(index));
    let (levels, lemma, reading): (Vec<&str>, _, _) = match fields.len() {
        ..=4 => (field(1).into_iter().flat_map(|pos| pos.split('-')).collect(), field(3), field(2)),
        _ if !are_mecabs(&fields) => {
            return Err(format!(
                "{} is neither `word,POS,reading,lemma` nor a line of a MeCab dictionary",
                excerpt(line)
            ));
        }
        10..=11 if field(8).is_some() && juman_grammar::has_pos(&fields[4], &fields[5]) => {
            return row(&fields[0], fields[4..8].join(","), field(8), field(9), 0);
        }
        // UniDic has the reading before the lemma, and IPADIC after it.
        17.. => ((4..8).filter_map(field).collect(), field(11), field(10)),
        _ => ((4..8).filter_map(field).collect(), field(10), field(11)),
    };
    let pos = juman_pos(&levels).ok_or_else(|| {
        format!(
            "{} is not a part of speech that a user's word can have here; give one such as 普通名詞, 人名, 地名, \
             組織名, サ変名詞 or 副詞, or give each form of a verb or an adjective as MeCab's JUMAN dictionary does",
            excerpt(&levels.join("-"))
        )
    })?;
    row(&fields[0], pos + ",*,*", lemma, reading, 0)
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
        ] {
            let Row { surface, tag, lemma, reading, .. } = read_user_row(line).unwrap();
            assert_eq!([surface, tag, lemma, reading].join(" "), expected);
        }
        for line in ["バズる,動詞", ",人名", "a,b,c,d,e"] {
            assert!(read_user_row(line).is_err(), "{line}");
        }
    }
}
