//! Any text could be parsed as prose. This names the kinds that surely were not meant to be.

use crate::sentence::tagset::dictionaries;

/// What the first lines of an input seem to be, with what to do about it, if they are not prose.
pub fn name(lines: &[&str]) -> Option<&'static str> {
    let first = lines.first()?.trim();
    let most = |test: &dyn Fn(&str) -> bool| {
        2 * lines.iter().filter(|line| test(line)).count() > lines.len()
    };
    Some(if first.starts_with("<sentence") {
        "CaboCha's XML, which is not read; run CaboCha with -f1"
    } else if starts_with_tag(first) || most(&|line| starts_with_tag(line.trim())) {
        let is_html = lines.iter().take(5).any(|line| {
            ["html", "<p>", "<div", "<body", "<br"]
                .iter()
                .any(|mark| line.to_ascii_lowercase().contains(mark))
        });
        if is_html {
            "HTML; take the text out of its tags first"
        } else {
            "XML; take the text out of its tags first"
        }
    } else if is_json(first) {
        "JSON that kakari did not write; take the text out of it first, as `jq -r` does"
    } else if lines.iter().any(|line| has_tag_field(line)) {
        "a file of tokens that is damaged, or in a layout that is not read"
    } else if most(&|line| line.trim().contains('\t')) {
        "a table with tabs between its columns; cut out the column of text first"
    } else if [',', ';'].into_iter().any(|separator| is_table(lines, separator)) {
        "CSV; cut out the column of text first"
    } else if most(&is_spaced_out) {
        "words that already have spaces between them; remove those first"
    } else {
        return None;
    })
}

/// Markup names its tags in ASCII, where prose may put a heading in angle brackets.
fn starts_with_tag(line: &str) -> bool {
    let Some(inside) = line.strip_prefix('<') else { return false };
    let name = inside.trim_start_matches(['?', '!', '/']);
    let after = name.trim_start_matches(|c: char| c.is_ascii_alphanumeric() || "-_:".contains(c));
    let is_named = after.len() < name.len() && !name.starts_with(|c: char| c.is_ascii_digit());
    let is_closed_later =
        inside.split_once('>').is_some_and(|(name, rest)| rest.contains(&format!("</{name}>")));
    is_named && (after.is_empty() || after.starts_with(['>', ' ', '/']) && !name.contains("://"))
        || inside.starts_with("!--")
        || is_closed_later
}

fn is_json(line: &str) -> bool {
    let inside = line.trim_start_matches(['{', '[', ' ']);
    inside.len() < line.len() && (inside.is_empty() || inside.starts_with('"'))
}

/// Whether a part of speech stands as a field of its own among several.
fn has_tag_field(line: &str) -> bool {
    let fields =
        Vec::from_iter(line.split(['\t', ',', ' ', '/', '|']).filter(|field| !field.is_empty()));
    let is_pos = |field: &&str| {
        let pos = field.split('-').next().unwrap_or_default();
        dictionaries::is_pos(pos) && pos != "その他"
    };
    let is_glued = |field: &&str| field.ends_with('詞') && line.contains(",*");
    (fields.len() >= 3 || line.contains('\t')) && fields.iter().skip(1).any(is_pos)
        || fields.iter().any(is_glued)
}

/// Whether nearly every line has the same number of fields. A comma in a number does not count, and
/// nor does one in a sentence, if the first line is one.
fn is_table(lines: &[&str], separator: char) -> bool {
    let count = |line: &str| {
        let unquoted = String::from_iter(line.split('"').step_by(2));
        let groups_digits = |at: usize| {
            unquoted[..at].ends_with(|c: char| c.is_ascii_digit())
                && unquoted[at + 1..].bytes().take_while(u8::is_ascii_digit).count() == 3
                && !unquoted[at + 4..].starts_with(separator)
        };
        unquoted
            .match_indices(separator)
            .filter(|&(at, _)| !groups_digits(at) && !unquoted[at + 1..].starts_with(' '))
            .count()
    };
    let (first, fields) = (lines[0].trim(), count(lines[0]));
    let starts_with_id =
        first.split(separator).next().is_some_and(|field| !field.is_empty() && field.is_ascii());
    let ends_in_stop = first.ends_with(['。', '．', '.', '！', '？', '!', '?']);
    let is_paragraph = lines.len() == 1 && first.matches('。').count() > 2;
    let is_sentence = is_paragraph || ends_in_stop && !starts_with_id;
    let has_header = fields > 0 && lines.len() > 1 && first.is_ascii();
    let agreeing = lines.iter().filter(|line| count(line) == fields).count();
    !is_sentence
        && fields > 0
        && (has_header && agreeing > 1
            || (fields > 1 || lines.len() > 1) && 10 * agreeing >= 8 * lines.len())
}

/// Children's books put spaces between phrases too, but those are longer than words.
fn is_spaced_out(line: &str) -> bool {
    let pieces = Vec::from_iter(line.split(' ').filter(|piece| !piece.is_empty()));
    let particles = pieces
        .iter()
        .filter(|piece| {
            ["が", "を", "に", "は", "の", "と", "で", "も", "。", "、"].contains(piece)
        })
        .count();
    particles >= 2 && 5 * particles >= pieces.len()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn name_of(text: &str) -> Option<&'static str> {
        name(&Vec::from_iter(text.lines()))
    }

    #[test]
    fn markup_tables_and_broken_tokens_are_named() {
        for (text, expected) in [
            ("<?xml version=\"1.0\"?>\n<doc>猫が鳴く。</doc>", "XML"),
            ("<本文>猫が鳴く。</本文>", "XML"),
            ("<!DOCTYPE html>\n<p>猫が鳴く。</p>", "HTML"),
            ("[\n {\"text\": \"猫が鳴く。\"}", "JSON"),
            ("id,text\n1,猫が鳴く。\n2,\"犬が,走る。\"", "CSV"),
            ("1,猫が鳴く。\n2,犬が走る。", "CSV"),
            ("名前;感想\n花子;おいしかった", "CSV"),
            ("1\t猫が鳴く。\n2\t犬が走る。", "a table"),
            ("猫 名詞,普通名詞,*,*\nが 助詞,格助詞,*,*", "a file of tokens"),
            ("猫名詞,一般,*,*", "a file of tokens"),
            ("猫/名詞 が/助詞 鳴く/動詞", "a file of tokens"),
            ("猫 が 鳴く 。", "words that"),
        ] {
            assert!(
                name_of(text).is_some_and(|name| name.starts_with(expected)),
                "{text}: {:?}",
                name_of(text)
            );
        }
    }

    #[test]
    fn prose_that_resembles_them_is_left_alone() {
        for text in [
            "<お知らせ>明日は休みです。",
            "[速報]電車が止まった。",
            "本稿では,手法を示し,評価する.\n次に,結果を述べ,考察する.",
            "値段は1,200円から3,400円まで\n送料は1,000円から2,000円まで",
            "まず,洗う。次に,切る。煮る。最後に,盛り",
            "名詞と動詞の違いを学ぶ。",
            "\t字下げした行です。",
            "ねこが にわで ないて いました。",
        ] {
            assert_eq!(name_of(text), None, "{text}");
        }
    }
}
