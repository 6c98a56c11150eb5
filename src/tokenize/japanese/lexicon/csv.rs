//! The lines of a dictionary's CSV files.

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
    /// A form of a user's verb or adjective suits one kind of lexicon, and this says whether that is UniDic's.
    pub is_for_unidic: Option<bool>,
}

pub const ADJECTIVE_STEM: &str = "形容詞,*,ナ形容詞,語幹";

impl Row {
    /// The tag of a user's word, among those of a lexicon.
    pub fn tag_in(&self, lexicon: &Lexicon) -> &str {
        let is_jumans = lexicon.is_unidics() && self.is_for_unidic.is_none();
        if is_jumans { unidic::for_users_tag(&self.tag) } else { &self.tag }
    }

    /// Whether a lexicon has such words. To UniDic, the ending of 静かな is a word of its own.
    pub fn suits(&self, lexicon: &Lexicon) -> bool {
        let has_ending = self.tag != ADJECTIVE_STEM && self.tag.starts_with("形容詞,*,ナ形容詞,");
        let is_for_unidic = self.is_for_unidic.or(has_ending.then_some(false));
        is_for_unidic.is_none_or(|own| own == lexicon.is_unidics())
    }

    /// The same of its lemma. UniDic's adjectives have no だ.
    pub fn lemma_in(&self, lexicon: &Lexicon) -> &str {
        let has_copula = lexicon.is_unidics() && self.tag == ADJECTIVE_STEM;
        self.lemma.strip_suffix('だ').filter(|_| has_copula).unwrap_or(&self.lemma)
    }
}

pub fn given(field: Option<&String>) -> Option<&str> {
    field.map(String::as_str).filter(|field| !matches!(*field, "" | "*"))
}

pub fn row(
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
        Ok(Row {
            surface: surface.into(),
            tag,
            lemma: lemma.into(),
            reading,
            cost,
            is_for_unidic: None,
        })
    }
}

/// Whether the fields are MeCab's: a word, two context ids and a cost, any of which may be left out, and a tag.
pub fn are_mecabs(fields: &[String]) -> bool {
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
