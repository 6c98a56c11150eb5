//! Any text could be parsed as prose. This names the kinds that were not meant to be.

use super::definition::DocumentKind;
use crate::sentence::tagset::dictionaries;

/// What an input is, with what to do about it.
#[derive(Debug, PartialEq)]
pub enum Verdict {
    Sure(&'static str),
    /// Prose could look like this too.
    Guess(&'static str),
    /// A page, or a table whose first row names its columns.
    Documents(DocumentKind),
}

/// What the first lines of an input seem to be, if they are not prose.
pub fn verdict(lines: &[&str]) -> Option<Verdict> {
    let first = lines.first()?.trim();
    let most = |test: &dyn Fn(&str) -> bool| {
        2 * lines.iter().filter(|line| test(line)).count() > lines.len()
    };
    let verdict = |is_sure, name| if is_sure { Verdict::Sure(name) } else { Verdict::Guess(name) };
    let has_tabs = most(&|line| line.trim().contains('\t'));
    let separator = [',', ';'].into_iter().find(|&separator| is_table(lines, separator));
    Some(if first.starts_with("<sentence") {
        Verdict::Sure("CaboCha's XML, which is not read; run CaboCha with -f1")
    } else if starts_with_tag(first) || most(&|line| starts_with_tag(line.trim())) {
        let has = |marks: &[&str]| {
            lines
                .iter()
                .take(5)
                .any(|line| marks.iter().any(|mark| line.to_ascii_lowercase().contains(mark)))
        };
        let is_element =
            |line: &str| starts_with_tag(line.trim()) && line.trim_end().ends_with('>');
        let is_sure = has(&["<!doctype", "<html", "<?xml"]) || most(&is_element);
        match (is_sure, has(&["html", "<p>", "<p ", "<div", "<body", "<br", "<h1"])) {
            (true, true) => Verdict::Documents(DocumentKind::Html),
            (false, true) => Verdict::Guess("HTML; `--from html` leaves out its tags"),
            _ => verdict(is_sure, "XML; take the text out of its tags first"),
        }
    } else if lines.iter().any(|line| has_tag_field(line))
        && (lines.contains(&"EOS") || most(&has_tag_field))
    {
        let is_sure = lines.contains(&"EOS") || !most(&|line| line.ends_with(['。', '.']));
        verdict(is_sure, "a file of tokens that is damaged, or in a layout that is not read")
    } else if has_quoted_cells(lines) {
        Verdict::Documents(DocumentKind::Csv)
    } else if has_tabs && lines.len() > 1 && is_header(first, '\t') {
        Verdict::Documents(DocumentKind::Tsv)
    } else if has_tabs {
        Verdict::Guess(
            "a table with tabs between its columns; --field names or numbers the one with the text",
        )
    } else if lines.len() > 1
        && [',', ';']
            .into_iter()
            .any(|separator| is_header(first, separator) && has_cells(lines, separator))
    {
        Verdict::Documents(DocumentKind::Csv)
    } else if separator.is_some() && lines.len() > 1 {
        Verdict::Guess("CSV; --field names or numbers the column with the text")
    } else if most(&is_spaced_out) {
        Verdict::Guess("words that already have spaces between them; remove those first")
    } else {
        return None;
    })
}

/// Whether a line is only short names, as those of columns are.
fn is_header(line: &str, separator: char) -> bool {
    let is_name = |cell: &str| {
        let name = cell.trim_matches('"');
        let is_plain =
            |c: char| (c.is_alphanumeric() && !('ぁ'..='ん').contains(&c)) || "_-.".contains(c);
        name.starts_with(char::is_alphabetic)
            && !name.ends_with('.')
            && name.len() <= 40
            && name.chars().all(is_plain)
    };
    line.contains(separator) && line.split(separator).all(is_name)
}

/// Whether the second line, and most that hold no quote, have as many cells as the first.
fn has_cells(lines: &[&str], separator: char) -> bool {
    let count = |line: &str| {
        line.split('"').step_by(2).map(|part| part.matches(separator).count()).sum::<usize>()
    };
    let is_like_first = |line: &&&str| count(line) == count(lines[0]) || line.contains('"');
    is_like_first(&&lines[1])
        && lines[1].contains(separator)
        && 2 * lines.iter().filter(is_like_first).count() > lines.len()
}

/// Whether the first row has a cell in quotes, which may hold line breaks, and the second has as many cells.
fn has_quoted_cells(lines: &[&str]) -> bool {
    let text = lines.join("\n");
    let unquoted = Vec::from_iter(text.split('"').step_by(2)).join("\"");
    let [first, second] = Vec::from_iter(unquoted.lines().take(2))[..] else { return false };
    [',', ';', '\t'].into_iter().any(|separator| {
        let is_cell = |cell: &str| {
            cell.bytes().all(|byte| byte == b'"') || !cell.contains('"') && !cell.starts_with(' ')
        };
        let count =
            |row: &str| row.split(separator).all(is_cell).then(|| row.matches(separator).count());
        first.contains('"') && count(first) > Some(0) && count(first) == count(second)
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

/// Whether a file's first line opens a JSON object, or a list of them.
pub fn is_json(line: &str) -> bool {
    let start = String::from_iter(line.chars().filter(|c| !c.is_whitespace()).take(3));
    matches!(&*start, "{" | "[" | "[{" | "[{\"" | "{}")
        || (start.starts_with("[\"") && line.trim_end().ends_with("\"]"))
        || (start.starts_with("{\"") && line.contains("\":") && !line.contains('\t'))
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
    // Technical writing puts spaces around Latin words.
    let is_japanese = |piece: &&&str| !piece.contains(|c: char| c.is_ascii_alphanumeric());
    let japanese = pieces.iter().filter(is_japanese).count();
    particles >= 2
        && 5 * particles >= pieces.len()
        && japanese >= 2 * particles - 1
        && 4 * japanese >= 3 * pieces.len()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn name_of(text: &str) -> Option<&'static str> {
        Some(match verdict(&Vec::from_iter(text.lines()))? {
            Verdict::Sure(name) | Verdict::Guess(name) => name,
            Verdict::Documents(DocumentKind::Html) => "HTML",
            Verdict::Documents(_) => "a header",
        })
    }

    #[test]
    fn markup_tables_and_broken_tokens_are_named() {
        for (text, expected) in [
            ("<?xml version=\"1.0\"?>\n<doc>猫が鳴く。</doc>", "XML"),
            ("<本文>猫が鳴く。</本文>", "XML"),
            ("<!DOCTYPE html>\n<p>猫が鳴く。</p>", "HTML"),
            ("id,text\n1,猫が鳴く。\n2,\"犬が,走る。\"", "a header"),
            ("1,猫が鳴く。\n2,犬が走る。", "CSV"),
            ("名前;感想\n花子;おいしかった", "a header"),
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
            "Windows と macOS と Linux で動きます。",
            "名詞と動詞の違いを学ぶ。",
            "\t字下げした行です。",
            "ねこが にわで ないて いました。",
        ] {
            assert_eq!(name_of(text), None, "{text}");
        }
    }
}
