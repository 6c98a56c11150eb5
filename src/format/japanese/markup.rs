//! The lines that are not tokens. A word can be `*`, `+` or `#`, so the whole line decides.

use crate::format::bytes::numbers::number;
use crate::format::bytes::print::push_number;
use crate::format::bytes::split::lines;
use crate::sentence::{Bunsetsu, CaseLabel, Link, LinkType, Proof, Sentence};

pub const END_OF_SENTENCE: &str = "EOS";
/// KWJA's, which stands between sentences. It is read as a sentence with no tokens.
pub const END_OF_DOCUMENT: &str = "EOD";
/// Starts a line of extended CaboCha, which may stand anywhere in a sentence.
pub const EXTENSION: &str = "#!";
/// Our own tags on a bunsetsu line: its link's label, and how the search ended.
const CASE_TAG: &str = "<case:";
const SEARCH_TAG: &str = "<search:";

/// A bunsetsu line (`*`) or a basic-phrase line (`+`).
#[derive(Debug, PartialEq)]
pub struct PhraseLine<'a> {
    /// Kyoto Corpus and CaboCha number their bunsetsu; KNP does not.
    pub index: Option<usize>,
    pub link: Link,
    /// KNP's `<tags>`, or nothing.
    pub tags: &'a str,
}

fn short_number(digits: &str) -> Option<usize> {
    number(digits).filter(|_| digits.len() <= 9)
}

/// Reads `2D` or `-1D`, J.DepP's `2D@0.9`, and extended CaboCha's other types, which count as `D`.
fn link(word: &str) -> Option<Link> {
    let (word, score) = word
        .split_once('@')
        .map_or(Some((word, 0.0)), |(word, score)| Some((word, finite(score)?)))?;
    let (head, letters) = word.split_at(word.find(|c: char| c.is_ascii_uppercase())?);
    let kind = match letters.strip_suffix('X').unwrap_or(letters).as_bytes() {
        [b'B' | b'F' | b'O' | b'Z'] => LinkType::Dependency,
        &[letter] => LinkType::from_letter(letter)?,
        _ => return None,
    };
    Some(Link::new(if head == "-1" { None } else { Some(short_number(head)?) }, kind, score))
}

fn finite(number: &str) -> Option<f32> {
    number.parse().ok().filter(|number: &f32| number.is_finite())
}

/// Reads what follows the `first` link on a lattice's line: CaboCha's `0/1 1.5`, or the link that
/// J.DepP found for a bunsetsu that came with one. J.DepP's `#2D` is only a candidate.
fn link_with_rest(mut first: Link, rest: &str) -> Option<Link> {
    let mut words = rest
        .split_ascii_whitespace()
        .filter(|word| word.strip_prefix('#').and_then(link).is_none());
    let Some(word) = words.next() else { return Some(first) };
    let Some((head_word, function_word)) = word.split_once('/') else {
        return link(word).filter(|_| words.next().is_none());
    };
    // GiNZA's offsets can be negative.
    let offset = |word: &str| short_number(word.strip_prefix('-').unwrap_or(word));
    offset(head_word).and(offset(function_word))?;
    first.score = words.next().map_or(Some(0.0), finite)?;
    Some(first)
}

fn first_word(text: &str) -> (&str, &str) {
    text.split_once(' ').unwrap_or((text, ""))
}

/// Reads a line that starts with `mark`, if it has the shape of markup.
pub fn phrase_line(line: &str, mark: char) -> Option<PhraseLine<'_>> {
    let body = line.strip_prefix(mark)?;
    let body = if body.is_empty() { body } else { body.strip_prefix(' ')? };
    if body.is_empty() || body.starts_with('<') {
        return Some(PhraseLine { index: None, link: Link::OPEN, tags: body });
    }
    let (word, rest) = first_word(body);
    let index = short_number(word);
    let (word, rest) = if index.is_some() { first_word(rest) } else { (word, rest) };
    let mut link = link(word)?;
    let (rest, tags) = rest.split_at(rest.find('<').unwrap_or(rest.len()));
    if !rest.is_empty() {
        link = link_with_rest(link, rest)?;
    }
    if mark == '*' && !tags.is_empty() {
        if let Some(name) = tag_value(tags, CASE_TAG) {
            link = link.with_case(Some(CaseLabel::named(name)?));
        }
        if let Some(name) = tag_value(tags, SEARCH_TAG) {
            link = link.with_proof(Some(Proof::named(name)?));
        }
    }
    Some(PhraseLine { index, link, tags })
}

fn tag_value<'a>(tags: &'a str, opening: &str) -> Option<&'a str> {
    Some(tags.split_once(opening)?.1.split_once('>')?.0)
}

pub fn without_link_tags(tags: &str) -> String {
    [CASE_TAG, SEARCH_TAG].into_iter().fold(tags.into(), |kept: String, opening| {
        match tag_value(tags, opening) {
            Some(value) => kept.replace(&format!("{opening}{value}>"), ""),
            None => kept,
        }
    })
}

/// How the search ended, unless it proved the tree optimal, which is not marked.
pub fn doubt(link: Link) -> Option<&'static str> {
    link.proof().filter(|&proof| proof != Proof::Optimal).map(Proof::name)
}

/// The tag for a link's label, or for a doubt about its sentence.
#[inline]
pub fn link_tag(link: Link) -> Option<String> {
    let label = link.case().map(|label| [CASE_TAG, label.name(), ">"].concat());
    label.or_else(|| doubt(link).map(|doubt| format!("{SEARCH_TAG}{doubt}>")))
}

/// Ends a bunsetsu line.
#[inline]
pub fn push_link_tag_and_newline(out: &mut Vec<u8>, link: Link) {
    if let Some(tag) = link_tag(link) {
        out.push(b' ');
        out.extend_from_slice(tag.as_bytes());
    }
    out.push(b'\n');
}

/// What follows `# S-ID:` above the sentence.
pub fn sentence_id<'a>(sentence: &Sentence<'a, Bunsetsu>) -> Option<&'a str> {
    let id =
        |line: &'a str| line.strip_prefix("# S-ID:")?.split([' ', ';']).find(|id| !id.is_empty());
    lines(sentence.markup_before(0)).find_map(id)
}

/// Its own id, or else one made from its place in the input, which no other sentence of the job has.
pub fn id_or_place(sentence: &Sentence<'_, Bunsetsu>) -> String {
    sentence_id(sentence).map_or_else(|| sentence.place_id(), str::to_owned)
}

/// Writes `2D` or `-1D`.
pub fn push_link(out: &mut Vec<u8>, head: Option<usize>, kind: LinkType) {
    match head {
        Some(head) => push_number(out, head),
        None => out.extend_from_slice(b"-1"),
    }
    out.push(kind.letter());
}

/// Writes `* 0 2D`.
pub fn push_numbered_bunsetsu(out: &mut Vec<u8>, index: usize, link: Link) {
    out.extend_from_slice(b"* ");
    push_number(out, index);
    out.push(b' ');
    push_link(out, link.head(), link.kind());
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_dialect_of_the_bunsetsu_line_is_read() {
        let read = |line| phrase_line(line, '*').map(|l| (l.index, l.link, l.tags));
        let coordinated = |score| Link::new(Some(2), LinkType::Coordination, score);
        assert_eq!(read("* 2P"), Some((None, coordinated(0.0), "")));
        assert_eq!(read("* 2P <a b>"), Some((None, coordinated(0.0), "<a b>")));
        assert_eq!(read("* 0 2P"), Some((Some(0), coordinated(0.0), "")));
        assert_eq!(read("* 1 2P 0/1 -1.5"), Some((Some(1), coordinated(-1.5), "")));
        for line in ["* 1 2P@-1.5", "* 1 3D 2P@-1.5 #4D", "* 1 2PX 0/-7 -1.5"] {
            assert_eq!(read(line), Some((Some(1), coordinated(-1.5), "")), "{line}");
        }
        assert_eq!(read("* -1D"), Some((None, Link::OPEN, "")));
        assert_eq!(read("*"), Some((None, Link::OPEN, "")));
    }

    #[test]
    fn words_and_broken_lines_are_not_markup() {
        for line in
            ["* * * 特殊 1 記号 5 * 0 * 0", "*\t特殊,記号", "* 2X", "* -2D", "* 0 2D x", "* あ"]
        {
            assert_eq!(phrase_line(line, '*'), None, "{line}");
        }
    }
}
