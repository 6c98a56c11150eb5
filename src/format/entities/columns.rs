//! Entities as a tag such as `B-PERSON` on each token's line: in its last column, or in CoNLL-U's MISC.

use memchr::memrchr;

use super::{Cursor, Marked};
use crate::format::bytes::split::Positions;
use crate::format::columns::conll2000;
use crate::format::columns::rearrange::has_column;
use crate::sentence::{AnySentence, Layout, each_kind};

/// As GiNZA names it in MISC, and as CoNLL-2003's column is called there.
const KEY: &str = "NE=";

/// Each line without its newline. The last has one.
pub(super) fn lines(written: &[u8]) -> impl Iterator<Item = &[u8]> {
    let mut start = 0;
    Positions::in_bytes(written, 0..written.len(), b'\n')
        .map(move |end| &written[std::mem::replace(&mut start, end + 1)..end])
}

/// Where a token's line has the tag of its entity, if it ends in one.
#[inline]
pub(super) fn last_tag(line: &[u8], layout: &'static Layout) -> Option<usize> {
    // Nearly every line that has none ends in a comma and `*`, or in a kana.
    line.last().filter(|last| last.is_ascii_alphanumeric() || !layout.is_japanese())?;
    let is_separator = |byte: &u8| *byte == b'\t' || (*byte == b' ' && !layout.is_japanese());
    let start = line.iter().rposition(is_separator)? + 1;
    let is_third = !layout.is_japanese() || line[..start - 1].iter().any(is_separator);
    (is_third && matches!(line[start..], [b'O'] | [b'B' | b'I' | b'E' | b'S', b'-', _, ..]))
        .then_some(start)
}

pub(super) fn misc_tag(row: &str) -> &str {
    let misc = row.trim_ascii_end().rsplit('\t').next().unwrap_or_default();
    misc.split('|').find_map(|item| item.strip_prefix(KEY)).unwrap_or("O")
}

/// For CaboCha's third column, and for CoNLL-2003's fourth.
pub fn mark_last_column(out: &mut Vec<u8>, written: &[u8], marked: &Marked<'_>) {
    let layout = each_kind!(AnySentence, marked.sentence, sentence => sentence.batch.layout);
    let (mut cursor, mut token) = (Cursor::new(marked), 0);
    for line in lines(written) {
        let is_token = match (layout.is_japanese(), line) {
            (true, [b'#', b'!' | b' ', ..] | [b'*', b' ', ..]) => false,
            (true, [0x80..=0xff, ..]) => true,
            (true, _) => line.contains(&b'\t'),
            (false, _) => !line.trim_ascii().is_empty(),
        };
        if is_token {
            let line = if layout.is_japanese() { line } else { line.trim_ascii_end() };
            // CoNLL-2000's own last column is for its chunks.
            match last_tag(line, layout).filter(|_| layout != conll2000::LAYOUTS[0]) {
                Some(start) => out.extend_from_slice(&line[..start]),
                None => {
                    out.extend_from_slice(line);
                    out.push(if layout.is_japanese() || line.contains(&b'\t') {
                        b'\t'
                    } else {
                        b' '
                    });
                }
            }
            cursor.push_tag(out, token);
            token += 1;
        } else {
            out.extend_from_slice(line);
        }
        out.push(b'\n');
    }
}

pub fn mark_conllu(out: &mut Vec<u8>, written: &[u8], marked: &Marked<'_>) {
    let layout = each_kind!(AnySentence, marked.sentence, sentence => sentence.batch.layout);
    let needs_every_tag = layout.columns.is_some() && has_column(layout, "NE");
    // Japanese white space has no row, so an entity's first row may be a later token.
    let surfaces = marked.sentence.surfaces();
    let mut tokens = (0..surfaces.len())
        .filter(|&token| !layout.is_japanese() || !surfaces[token].trim().is_empty());
    let mut cursor = Cursor::new(marked);
    for line in lines(written) {
        let is_word = line
            .split(|&byte| byte == b'\t')
            .next()
            .is_some_and(|id| id.iter().all(u8::is_ascii_digit));
        let Some((tab, token)) = memrchr(b'\t', line.trim_ascii_end())
            .filter(|_| is_word)
            .and_then(|tab| Some((tab, tokens.next()?)))
        else {
            out.extend([line, b"\n"].into_iter().flatten());
            continue;
        };
        // Raw text has no old tag, and its MISC is in order.
        if !layout.has_lines() && cursor.at(token).is_none() {
            out.extend_from_slice(line);
            out.push(b'\n');
            continue;
        }
        let mut own = Vec::from(KEY);
        cursor.push_tag(&mut own, token);
        let mut items =
            Vec::from_iter(line[tab + 1..].trim_ascii_end().split(|&byte| byte == b'|'));
        let is_old = |item: &&[u8]| item.starts_with(KEY.as_bytes());
        let place = items.iter().position(is_old).unwrap_or(items.len());
        items.retain(|item| !is_old(item) && *item != b"_");
        if needs_every_tag || cursor.at(token).is_some() {
            items.insert(place.min(items.len()), &own);
        }
        out.extend_from_slice(&line[..=tab]);
        out.extend(if items.is_empty() { b"_".into() } else { items.join(&b'|') });
        out.push(b'\n');
    }
}
