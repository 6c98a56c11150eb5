//! Rows whose columns are not CoNLL-U's: how their layout is recognised, and what it is called.

use std::sync::{Mutex, PoisonError};

use super::conll_rows::LAYOUT;
use crate::error::excerpt;
use crate::format::bytes::numbers::number;
use crate::format::bytes::split::lines;
use crate::sentence::{Layout, is_chunk_tag};

pub const STANDARD: [&str; 10] =
    ["ID", "FORM", "LEMMA", "UPOS", "XPOS", "FEATS", "HEAD", "DEPREL", "DEPS", "MISC"];
pub const DECLARATION: &str = "# global.columns =";
pub const DOCUMENT_START: &str = "-DOCSTART-";
/// As the last column's name: it holds all that remain.
pub const REST: &str = "REST";

/// Each name starts those of its layouts, which go on to list their columns.
const KINDS: [(&str, &str, char); 8] = [
    ("conllu-plus", "CoNLL-U Plus", '\t'),
    ("conllx", "CoNLL-X", '\t'),
    ("conll2009", "CoNLL-2009", '\t'),
    ("corenlp", "CoreNLP", '\t'),
    ("malttab", "MaltTab", '\t'),
    ("conll2002", "CoNLL-2002", ' '),
    ("conll2003", "CoNLL-2003", ' '),
    ("conll2003-tabs", "CoNLL-2003", '\t'),
];

/// The layout with a name such as `malttab FORM XPOS`. It is made once, and lasts for the process.
pub fn named(name: &str) -> Option<&'static Layout> {
    /// So that no input can take all the memory.
    const MOST: usize = 1000;
    static MADE: Mutex<Vec<&'static Layout>> = Mutex::new(Vec::new());
    let (kind, columns) = name.split_once(' ').filter(|_| name.len() < MOST)?;
    let &(_, title, separator) = KINDS.iter().find(|known| known.0 == kind)?;
    columns.split(' ').find(|&column| column == "FORM")?;
    let mut made = MADE.lock().unwrap_or_else(PoisonError::into_inner);
    if made.len() < MOST && made.iter().all(|layout| layout.name != name) {
        let name: &str = String::leak(name.into());
        made.push(Box::leak(Box::new(Layout {
            name,
            title,
            columns: Some((Vec::from_iter(name.split(' ').skip(1)).leak(), separator)),
            document_mark: Some(DOCUMENT_START),
            ..LAYOUT
        })));
    }
    made.iter().copied().find(|layout| layout.name == name)
}

fn is_head(column: &str) -> bool {
    column == "_" || number(column).is_some()
}

/// Whether a line is a row that starts with its word, as MaltTab's do, or with spaces for its tabs.
pub fn is_unnumbered_row(line: &str) -> bool {
    let columns = Vec::from_iter(line.split_ascii_whitespace());
    let is_tag =
        |tag: &str| tag.len() < 12 && !tag.contains(char::is_lowercase) && number(tag).is_none();
    match columns[..] {
        [_, tag, head] | [_, tag, head, _] if number(head).is_some() => {
            is_penn_tag(tag) && columns.len() == 4 || is_tag(tag) && line.matches('\t').count() >= 2
        }
        ["1", _, ..] => {
            columns.len() >= 7
                && !line.contains('\t')
                && columns[2..].iter().any(|&column| column == "_" || is_penn_tag(column))
                && columns[5..].iter().any(|&column| is_head(column))
        }
        _ => false,
    }
}

/// Whether the rows are those of a corpus of names, whose last column has tags such as `B-PER`.
pub fn names_in(rows: &[Vec<&str>]) -> Option<&'static str> {
    let is_tagged = |row: &Vec<&str>| row.last().is_some_and(|tag| is_chunk_tag(tag));
    let words = || rows.iter().filter(|row| row.first() != Some(&DOCUMENT_START));
    match words().next().or(rows.first())?.len() {
        _ if !words().all(is_tagged) => None,
        2 => Some("FORM NE"),
        3 => Some("FORM XPOS NE"),
        4 => Some("FORM XPOS CHUNK NE"),
        _ => None,
    }
}

/// The name of the layout of rows that start with their numbers, unless it is CoNLL-U's or none.
fn numbered(rows: &[Vec<&str>]) -> Option<String> {
    let all = |column: usize, test: fn(&str) -> bool| {
        rows.iter().all(|row| row.get(column).is_some_and(|value| test(value)))
    };
    let is_blank = |column| all(column, |value| value == "_");
    let width = rows[0].len();
    if width >= 12 && all(8, is_head) && all(9, is_head) && (is_blank(6) || !all(6, is_head)) {
        // Each value has a gold column and a predicted one. The first that is filled is used.
        let pair = |column, name: &str, gold: &str, predicted: &str| match is_blank(column)
            && !is_blank(column + 1)
        {
            true => format!("{gold} {name}"),
            false => format!("{name} {predicted}"),
        };
        let pairs = [
            (2, "LEMMA", "GLEMMA", "PLEMMA"),
            (4, "XPOS", "GPOS", "PPOS"),
            (6, "FEATS", "GFEAT", "PFEAT"),
            (8, "HEAD", "GHEAD", "PHEAD"),
            (10, "DEPREL", "GDEPREL", "PDEPREL"),
        ];
        let pairs =
            pairs.map(|(column, name, gold, predicted)| pair(column, name, gold, predicted));
        return Some(format!(
            "conll2009 ID FORM {}{}",
            pairs.join(" "),
            if width > 12 { " REST" } else { "" }
        ));
    }
    let has_tags = |columns: std::ops::Range<usize>| {
        !columns.into_iter().any(|column| all(column, |tag| number(tag).is_some()))
    };
    if width >= 10 || rows.iter().any(|row| row.len() != width) || !has_tags(3..5) {
        return None;
    }
    let may_be_name = |tag: &str| tag == "_" || tag == "O" || (tag.len() > 3 && !is_penn_tag(tag));
    if width == 7
        && all(5, is_head)
        && (!is_blank(5)
            || is_blank(6) && all(4, may_be_name) && rows.iter().any(|row| is_penn_tag(row[3])))
    {
        return Some("corenlp ID FORM LEMMA XPOS NE HEAD DEPREL".into());
    }
    (width >= 4 && has_tags(5..6) && (width < 7 || all(6, is_head)))
        .then(|| format!("conllx {}", STANDARD[..width].join(" ")))
}

/// The first sentences' rows, each as its columns, and whether tabs stand between those.
pub fn first_rows(text: &str) -> (Vec<Vec<&str>>, bool) {
    let is_comment =
        |line: &str| line.starts_with('#') && !line.starts_with("#\t") && !line.starts_with("# # ");
    let sentences = text.lines().map(str::trim_ascii_end).filter(|line| !is_comment(line));
    let is_opening = |line: &&str| line.is_empty() || line.starts_with(DOCUMENT_START);
    let mut rows = Vec::from_iter(
        sentences.clone().skip_while(is_opening).take_while(|line| !line.is_empty()),
    );
    if rows.is_empty() {
        rows.extend(sentences.filter(|line| !line.is_empty()).take(1));
    }
    let has_tabs = rows.first().is_none_or(|row| row.contains('\t'));
    let split = |row| {
        Vec::from_iter(
            str::split(row, if has_tabs { &['\t'][..] } else { &[' ', '\t'] })
                .filter(|column| has_tabs || !column.is_empty()),
        )
    };
    (rows.into_iter().map(split).collect(), has_tabs)
}

/// The layout of the rows of words that `text` starts with. What fits none is left to CoNLL-U's
/// reader, which says what is wrong.
pub fn detect(text: &str) -> Result<&'static Layout, String> {
    let mut comments = lines(text).take_while(|line| line.starts_with('#'));
    if let Some(names) = comments.find_map(|line| line.strip_prefix(DECLARATION)) {
        let names = Vec::from_iter(names.split_ascii_whitespace());
        let layout = if names == STANDARD {
            Some(&LAYOUT)
        } else {
            named(&format!("conllu-plus {}", names.join(" ")))
        };
        return layout.ok_or_else(|| {
            format!(
                "this CoNLL-U Plus has no FORM among its columns, {}",
                excerpt(&names.join(" "))
            )
        });
    }
    let (rows, has_tabs) = first_rows(text);
    let Some(first) = rows.first() else { return Ok(&LAYOUT) };
    let is_malt = first.len() <= 4
        && rows.iter().all(|row| row.get(2).map_or(row.len() == 2, |head| number(head).is_some()));
    let name = match names_in(&rows) {
        Some(columns) if has_tabs => Some(format!("conll2003-tabs {columns}")),
        Some(columns) => Some(format!("conll200{} {columns}", 2 + first.len() / 4)),
        None if !has_tabs && is_unnumbered_row(&first.join(" ")) => {
            let format = if is_malt { "MaltTab" } else { "CoNLL" };
            return Err(format!(
                "this looks like {format} with spaces between its columns, where tabs are due; `sed -E '/^#/!s/ +/\\t/g'` puts them in"
            ));
        }
        None if !has_tabs => None,
        None if is_malt => {
            Some(format!("malttab {}", ["FORM", "XPOS", "HEAD", "DEPREL"][..first.len()].join(" ")))
        }
        None => numbered(&rows),
    };
    Ok(name.and_then(|name| named(&name)).unwrap_or(&LAYOUT))
}

const PENN_TAGS: &str = "CC CD DT EX FW IN JJ JJR JJS LS MD NN NNS NNP NNPS PDT POS PRP PRP$ RB RBR RBS RP \
                         SYM TO UH VB VBD VBG VBN VBP VBZ WDT WP WP$ WRB -LRB- -RRB- -X-";

pub fn is_penn_tag(tag: &str) -> bool {
    PENN_TAGS.split(' ').any(|known| known == tag)
}
