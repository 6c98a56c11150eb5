//! What CaboCha itself writes, for programs that take nothing else: its lattice and its XML.

use std::io::Write;

use super::lattice::{LINES, push_score};
use super::mecab_tokens::has_commas;
use super::mecab_writer::{push_four_level_token, push_token};
use crate::format::definition::{Context, Format, Writer};
use crate::format::documents::document_of;
use crate::format::entities::{entity_tags, mark_last_column};
use crate::sentence::{Bunsetsu, InDocument, Sentence, TagSet, levels};

pub static STRICT: Format = Format {
    name: "cabocha-strict",
    reader: None,
    writer: Some(Writer {
        bunsetsu: Some(write_lattice),
        entities: Some(mark_last_column),
        ..Writer::new(
            "The lattice exactly as `cabocha -f1` has it: no comments, and only type D",
            |out, _| out.extend_from_slice(b"EOS\n"),
        )
    }),
};

pub static XML: Format = Format {
    name: "xml",
    reader: None,
    writer: Some(Writer {
        bunsetsu: Some(write_xml),
        ..Writer::new("The XML of `cabocha -f3`", |out, quoted| {
            let document = attributes(quoted.sentence.document.as_ref());
            let _ = writeln!(
                out,
                "<sentence unparsed=\"{}\"{document}>\n</sentence>",
                escape(&quoted.cause)
            );
        })
    }),
};

/// Whether CaboCha could take a word for its bunsetsu's head word, and for its function word.
fn roles(tag_set: TagSet, pos: &str, subpos: &str) -> (bool, bool) {
    if tag_set == TagSet::Juman {
        return (!matches!(pos, "特殊" | "助詞" | "接尾辞"), pos != "特殊");
    }
    let is_function = match (tag_set, pos, levels(subpos).next().unwrap_or_default()) {
        (_, "助詞" | "助動詞", _) => true,
        (TagSet::Ipadic, "動詞" | "形容詞", kind) => matches!(kind, "非自立" | "接尾"),
        (TagSet::Unidic, "接尾辞", kind) => matches!(kind, "形容詞的" | "形状詞的" | "動詞的"),
        _ => false,
    };
    (!is_function && !matches!(pos, "記号" | "補助記号" | "空白"), is_function)
}

/// The offsets of the last word that could be each. Only with JUMAN's tags can the second come first.
fn offsets(sentence: &Sentence<'_, Bunsetsu>, unit: usize) -> (usize, usize) {
    let (tag_set, mut head, mut function) = (sentence.batch.tag_set, 0, 0);
    for (offset, token) in sentence.tokens()[sentence.tokens_of(unit)].iter().enumerate() {
        let (is_head, is_function) =
            roles(tag_set, sentence.value(token.pos), sentence.value(token.subpos));
        head = if is_head { offset } else { head };
        function = if is_function { offset } else { function };
    }
    (head, if tag_set == TagSet::Juman { function } else { function.max(head) })
}

/// A token's line as CaboCha has it: its fields between commas, and after them at most the tag of a name.
fn push_strict_token(out: &mut Vec<u8>, sentence: &Sentence<'_, Bunsetsu>, index: usize) {
    let start = out.len();
    if has_commas(sentence.batch.layout.lined()) {
        LINES.write_token(out, sentence, index);
        let mut columns = out[start + 1..].split(|&byte| byte == b'\t').skip(2);
        if let (None, _) | (Some([b'O'] | [b'B' | b'I', b'-', ..]), None) =
            (columns.next(), columns.next())
        {
            return;
        }
    }
    out.truncate(start);
    let push =
        if sentence.batch.tag_set == TagSet::Juman { push_token } else { push_four_level_token };
    push(out, &sentence.morpheme(index));
}

fn head_of(sentence: &Sentence<'_, Bunsetsu>, unit: usize) -> i64 {
    sentence.links()[unit].head().map_or(-1, |head| head as i64)
}

fn write_lattice(out: &mut Vec<u8>, sentence: &Sentence<'_, Bunsetsu>, _: &Context) {
    for (unit, link) in sentence.links().iter().enumerate() {
        let (head_word, function_word) = offsets(sentence, unit);
        let _ = write!(out, "* {unit} {}D {head_word}/{function_word} ", head_of(sentence, unit));
        push_score(out, link.score);
        out.push(b'\n');
        for token in sentence.tokens_of(unit) {
            push_strict_token(out, sentence, token);
            out.push(b'\n');
        }
    }
    out.extend_from_slice(b"EOS\n");
}

/// XML has no way to write most control characters.
fn escape(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for c in text.chars() {
        match c {
            '&' => escaped.push_str("&amp;"),
            '<' => escaped.push_str("&lt;"),
            '>' => escaped.push_str("&gt;"),
            '"' => escaped.push_str("&quot;"),
            '\'' => escaped.push_str("&apos;"),
            '\t' | '\n' | '\r' => escaped.push_str(&format!("&#{};", u32::from(c))),
            '\0'..='\x1f' | '\u{fffe}' | '\u{ffff}' => escaped.push(char::REPLACEMENT_CHARACTER),
            _ => escaped.push(c),
        }
    }
    escaped
}

/// A document's values. A character that the name of an attribute cannot have is written as its number.
fn attributes(document: Option<&InDocument>) -> String {
    let letter = |c: char| match c {
        'a'..='z'
        | 'A'..='Z'
        | '0'..='9'
        | '_'
        | '-'
        | '.'
        | 'ぁ'..='ん'
        | 'ァ'..='ヶ'
        | 'ー'
        | '一'..='龥' => c.to_string(),
        _ => format!("_x{:04X}_", u32::from(c)),
    };
    let values = document.into_iter().flat_map(|own| own.document.values());
    values
        .map(|(name, value)| {
            format!(" doc_{}=\"{}\"", String::from_iter(name.chars().map(letter)), escape(&value))
        })
        .collect()
}

/// Here `head` and `func` count from the start of the sentence.
fn write_xml(out: &mut Vec<u8>, sentence: &Sentence<'_, Bunsetsu>, _: &Context) {
    let (mut line, mut surfaces) = (Vec::new(), sentence.surfaces());
    let tags = entity_tags(sentence);
    let _ = writeln!(out, "<sentence{}>", attributes(document_of(sentence).as_deref()));
    for (unit, link) in sentence.links().iter().enumerate() {
        let (tokens, (head, function)) = (sentence.tokens_of(unit), offsets(sentence, unit));
        let _ = write!(
            out,
            " <chunk id=\"{unit}\" link=\"{}\" rel=\"D\" score=\"",
            head_of(sentence, unit)
        );
        push_score(out, link.score);
        let _ = writeln!(
            out,
            "\" head=\"{}\" func=\"{}\">",
            tokens.start + head,
            tokens.start + function
        );
        for (token, surface) in tokens.zip(&mut surfaces) {
            line.clear();
            push_strict_token(&mut line, sentence, token);
            let columns =
                String::from_utf8_lossy(line.get(surface.len() + 1..).unwrap_or_default());
            let (fields, name) = columns.split_once('\t').unwrap_or((&columns, ""));
            let name = tags.get(token).map_or(name, String::as_str);
            let name =
                if name.is_empty() { String::new() } else { format!(" ne=\"{}\"", escape(name)) };
            let _ = writeln!(
                out,
                "  <tok id=\"{token}\" feature=\"{}\"{name}>{}</tok>",
                escape(fields),
                escape(&surface)
            );
        }
        out.extend_from_slice(b" </chunk>\n");
    }
    out.extend_from_slice(b"</sentence>\n");
}
