//! Writes Japanese tokens as the rows of CoNLL-U or CoNLL-X.

use std::borrow::Cow;

use unicode_normalization::{UnicodeNormalization, is_nfc};

use super::conll_rows::{Dialect, push_row};
use crate::format::bytes::print::push_line;
use crate::format::documents::document_of;
use crate::format::japanese::markup::{doubt, id_or_place};
use crate::format::universal::{UniversalWord, head_word, words};
use crate::sentence::{Bunsetsu, Group, NamedLink, Sentence, Stage, carry_links};

/// CoNLL-U must be in Unicode's composed form.
fn composed(text: &str) -> Cow<'_, str> {
    if is_nfc(text) { text.into() } else { text.nfc().collect() }
}

fn write_comments(
    out: &mut Vec<u8>,
    sentence: &Sentence<'_, Bunsetsu>,
    words: &[UniversalWord<'_>],
) {
    let comments = || sentence.markup_before(0).lines().filter(|line| line.starts_with('#'));
    push_line(out, &format!("# sent_id = {}", id_or_place(sentence)));
    let text: String = words.iter().map(|word| &*word.token.surface).collect();
    push_line(out, &format!("# text = {}", composed(&text.trim().replace('\r', " "))));
    comments().for_each(|comment| push_line(out, comment));
    if let Some(doubt) = sentence.links().last().copied().and_then(doubt) {
        push_line(out, &format!("# search = {doubt}"));
    }
}

/// White space cannot be a word in CoNLL, so it is left to the
/// `text` comment, and a sentence of nothing else is not written.
pub fn write_morphemes(
    out: &mut Vec<u8>,
    sentence: &Sentence<'_, Bunsetsu>,
    links: &[NamedLink<'_>],
    dialect: Dialect,
) {
    let is_conllu = dialect == Dialect::U;
    let words = words(sentence);
    let kept: Vec<_> = (0..words.len()).filter(|&index| !words[index].is_space()).collect();
    if kept.is_empty() {
        return;
    }

    let group = |(to, &from): (usize, &usize)| Group { from: from..from + 1, to: to..to + 1 };
    let links = carry_links(links, &kept.iter().enumerate().map(group).collect::<Vec<_>>());
    if is_conllu {
        write_comments(out, sentence, &words);
    }
    let places =
        Vec::from_iter(sentence.token_places().take_while(|_| !sentence.batch.layout.has_lines()));
    // UD forbids `SpaceAfter=No` before a new document or paragraph.
    let may_meet_english = sentence.batch.is_foreign || document_of(sentence).is_some();
    // DEPS must be filled in all of a file's sentences or in none, and a parse of words fills it.
    let has_deps = is_conllu && may_meet_english && sentence.batch.stage == Stage::Complete;
    let (units, mut last_unit) = (sentence.units(), None);
    for (number, (&index, link)) in kept.iter().zip(links).enumerate() {
        let token = &words[index].token;
        let unit = units.partition_point(|unit| unit.start as usize <= index);
        let label = if last_unit.replace(unit) == Some(unit) {
            "BunsetuBILabel=I"
        } else {
            "BunsetuBILabel=B"
        };
        let is_spaced = (may_meet_english && number + 1 == kept.len())
            || token.surface.ends_with(char::is_whitespace)
            || words
                .get(index + 1)
                .is_some_and(|next| next.token.surface.starts_with(char::is_whitespace));
        let case = unit.checked_sub(1).filter(|&unit| head_word(sentence, &words, unit) == index);
        let case = case
            .and_then(|unit| sentence.links()[unit].case())
            .map(|label| format!("CaseLabel={label}"));
        let line = places.get(index).map(|(line, _)| format!("Line={line}"));
        let range =
            places.get(index).map(|(_, range)| format!("TokenRange={}:{}", range.start, range.end));
        let items = [
            (!units.is_empty()).then_some(label),
            case.as_deref(),
            line.as_deref(),
            (!is_spaced).then_some("SpaceAfter=No"),
            range.as_deref(),
        ];
        let misc = items.into_iter().flatten().filter(|_| is_conllu).collect::<Vec<_>>().join("|");
        let xpos = [token.pos, &token.subpos].join("-");
        let upos = words[index].upos_as(link.label);
        let id = (number + 1).to_string();
        let (form, lemma) = (composed(&token.surface), composed(words[index].lemma()));
        let row = [&id, &*form, &*lemma, upos, xpos.trim_end_matches("-*"), "", "", "", "", &misc];
        push_row(
            out,
            row.map(|column| Some(column.trim()).filter(|c| !c.is_empty()).unwrap_or("_")),
            Some(link),
            has_deps,
        );
    }
    out.push(b'\n');
}
