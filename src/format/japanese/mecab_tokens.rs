//! MeCab's token lines, in the layout of each common dictionary. A line with as many fields as its
//! dictionary usually has is taken at once. Any other is taken if its tag is that dictionary's.

use std::borrow::Cow;

use super::csv::{csv_fields, first_field_length, first_fields, unquote, without_column};
use crate::format::bytes::split::{self, Positions};
use crate::sentence::tagset::dictionaries::{DICTIONARIES, has_tag, is_pos};
use crate::sentence::tagset::juman_grammar;
use crate::sentence::{Layout, Morpheme, Span, Split, TagSet, lemma_or_surface, levels};

pub static LAYOUTS: [&Layout; 5] = [&JUMAN, &IPADIC, &UNIDIC, &UNIDIC_COLUMNS, &CHASEN];

pub static JUMAN: Layout = Layout {
    shape: "a surface, a tab and the JUMAN dictionary's 7 fields between commas: POS, sub-POS, \
            conjugation type and form, lemma, reading, semantics",
    unescape_word: unquote,
    unescape_semantics: semantics,
    ..Layout::new(
        "cabocha",
        "MeCab (JUMAN dictionary)",
        TagSet::Juman,
        Split::Morphemes(|text, line| {
            usual_juman(text, line).or_else(|| odd(TagSet::Juman, text, line))
        }),
    )
};

static IPADIC: Layout = Layout {
    shape: "a surface, a tab and IPADIC's fields between commas: four levels of POS, \
            conjugation type and form, lemma, reading",
    unescape_word: unquote,
    unescape_subpos: hyphenate,
    ..Layout::new(
        "cabocha-ipadic",
        "MeCab (IPADIC)",
        TagSet::Ipadic,
        Split::Morphemes(|text, line| {
            usual_ipadic(text, line).or_else(|| odd(TagSet::Ipadic, text, line))
        }),
    )
};

static UNIDIC: Layout = Layout {
    shape: "a surface, a tab and UniDic's fields between commas: four levels of POS, \
            conjugation type and form, and any more",
    unescape_word: unquote,
    unescape_subpos: hyphenate,
    ..Layout::new(
        "cabocha-unidic",
        "MeCab (UniDic)",
        TagSet::Unidic,
        Split::Morphemes(|text, line| {
            usual_unidic(text, line).or_else(|| odd(TagSet::Unidic, text, line))
        }),
    )
};

static UNIDIC_COLUMNS: Layout = Layout {
    shape: "7 or 8 columns between tabs, the fifth a UniDic POS",
    ..Layout::new(
        "cabocha-unidic-columns",
        "MeCab (UniDic in columns)",
        TagSet::Unidic,
        Split::Morphemes(unidic_column_fields),
    )
};

static CHASEN: Layout = Layout {
    shape: "6 columns between tabs: surface, reading, lemma, POS, conjugation type and form",
    ..Layout::new("cabocha-chasen", "ChaSen", TagSet::Ipadic, Split::Morphemes(chasen_fields))
};

/// Whether a layout has a token's fields between commas, in the column after its surface.
pub fn has_commas(layout: &'static Layout) -> bool {
    LAYOUTS[..3].contains(&layout)
}

fn hyphenate(subpos: &str) -> Cow<'_, str> {
    levels(subpos).collect::<Vec<_>>().join("-").into()
}

/// IPADIC has 9 fields and user dictionaries add a few; UniDic has 17, 26 or 29.
const MOST_IPADIC_FIELDS: usize = 12;

#[inline(always)]
fn surface_and_features(text: &str, line: Span) -> Option<(Span, Span)> {
    let (start, tab) = (line.start as usize, Positions::new(text, line, b'\t').next()?);
    // Sudachi can write a tab as a word's surface.
    let tab = tab + usize::from(tab == start && line.of(text).starts_with("\t\t"));
    (tab > start).then(|| (Span::new(start, tab), Span::new(tab + 1, line.end as usize)))
}

/// How many fields `rest` has, counting no further than `most`.
#[inline]
fn count_fields(text: &str, rest: Span, most: usize) -> usize {
    match rest.len() {
        length @ (0 | 1) => length,
        _ => 1 + Positions::new(text, rest, b',').take(most - 1).count(),
    }
}

/// Whether an unknown word's tag is the JUMAN dictionary's. Other dictionaries give such a word
/// as few fields.
fn is_juman_tag(text: &str, [pos, subpos, third, fourth]: [Span; 4]) -> bool {
    let conjugation = (third.of(text), fourth.of(text));
    juman_grammar::has_pos(pos.of(text), subpos.of(text))
        && (conjugation == ("*", "*")
            || juman_grammar::conjugation_ids(conjugation.0, conjugation.1).0 != 0)
}

/// Reads `surface<TAB>POS,sub-POS,type,form,lemma,reading,semantics`.
#[inline(always)]
fn usual_juman(text: &str, line: Span) -> Option<Morpheme> {
    let (surface, features) = surface_and_features(text, line)?;
    let (fields, rest) = first_fields::<6>(text, features)?;
    let [pos, subpos, conjugation_type, conjugation_form, lemma, reading] = fields;
    let lemma = lemma_or_surface(text, lemma, surface);
    let fits = match count_fields(text, rest, 2) {
        2 if csv_fields(text, rest).len() > 1 => false,
        count if lemma == surface => {
            count > 0 && is_juman_tag(text, [pos, subpos, conjugation_type, conjugation_form])
        }
        count => count > 0 && !pos.is_empty(),
    };
    fits.then_some(Morpheme {
        surface,
        reading,
        lemma,
        pos,
        subpos,
        conjugation_type,
        conjugation_form,
        semantics: rest,
    })
}

/// A token of IPADIC or UniDic, whose first six fields are four levels of POS, type and form.
fn four_level_token(surface: Span, tag: &[Span], lemma: Span, reading: Span) -> Option<Morpheme> {
    (!tag[0].is_empty()).then(|| Morpheme {
        surface,
        reading,
        lemma,
        pos: tag[0],
        subpos: Span { start: tag[1].start, end: tag[3].end },
        conjugation_type: tag[4],
        conjugation_form: tag[5],
        semantics: Span::default(),
    })
}

/// After the tag come the lemma and the reading; an unknown word has just `*`.
#[inline(always)]
fn usual_ipadic(text: &str, line: Span) -> Option<Morpheme> {
    let (surface, features) = surface_and_features(text, line)?;
    if let Some((fields, rest)) = first_fields::<8>(text, features) {
        let fits =
            (1..=MOST_IPADIC_FIELDS - 8).contains(&count_fields(text, rest, MOST_IPADIC_FIELDS));
        let lemma = lemma_or_surface(text, fields[6], surface);
        return four_level_token(surface, &fields, lemma, fields[7]).filter(|_| fits);
    }
    let (fields, _) = split::fields::<7>(text, features, b',')?;
    let [pos, second, third, fourth, .., lemma] = fields;
    let is_unknown_word =
        [fields[4], without_column(text, lemma)].iter().all(|field| field.of(text) == "*");
    // Both dictionaries tag an unknown interjection alike.
    let is_juman = pos.of(text) != "感動詞" && is_juman_tag(text, [pos, second, third, fourth]);
    four_level_token(surface, &fields, surface, Span::default())
        .filter(|_| is_unknown_word && !is_juman)
}

/// After the tag come the lemma's reading and the lemma; an unknown word has nothing.
#[inline(always)]
fn usual_unidic(text: &str, line: Span) -> Option<Morpheme> {
    let (surface, features) = surface_and_features(text, line)?;
    if let Some((fields, rest)) = first_fields::<8>(text, features) {
        let fits = 8 + count_fields(text, rest, MOST_IPADIC_FIELDS) > MOST_IPADIC_FIELDS;
        // Sudachi's later columns can hold commas.
        let is_plain = fields[5].len() == 1 || !fields[5].of(text).contains('\t');
        let lemma = lemma_or_surface(text, fields[7], surface);
        return four_level_token(surface, &fields, lemma, fields[6]).filter(|_| fits && is_plain);
    }
    let (fields, rest) = split::fields::<6>(text, features, b',')?;
    let is_unknown_word = rest.is_empty() && fields[4..].iter().all(|field| field.of(text) == "*");
    four_level_token(surface, &fields, surface, Span::default()).filter(|_| is_unknown_word)
}

fn is_katakana(word: &str) -> bool {
    word.chars().all(|c| ('ァ'..='ー').contains(&c))
}

/// A token with more or fewer fields, as user dictionaries, Sudachi, GiNZA and Jagger give.
#[inline(never)]
fn odd(dictionary: TagSet, text: &str, line: Span) -> Option<Morpheme> {
    let (surface, features) = surface_and_features(text, line)?;
    let fields = csv_fields(text, features);
    let end = fields.get(3).and(fields.last())?.at_end();
    let field = |index: usize| fields.get(index).copied().unwrap_or(end);
    let (lemma, reading) = match dictionary {
        // That is UniDic's unknown word.
        TagSet::Juman if fields.len() == 6 && field(4).of(text) == "*" => return None,
        TagSet::Juman => (field(4), field(5)),
        // Sudachi's columns are the normalised form, and with -a the dictionary's form and the reading.
        TagSet::Unidic if fields.len() == 6 => {
            let [normalised, _, reading] =
                columns(text, Span { start: line.end.min(end.end + 1), ..line });
            // Otherwise the one column is CaboCha's, for names, or J.DepP's.
            let is_markup = matches!(
                normalised.of(text).as_bytes(),
                [b'O'] | [b'B' | b'I', b'-' | b'@' | b' ', ..]
            );
            (if is_markup { end } else { normalised }, reading)
        }
        TagSet::Unidic if surface.of(text).contains(',') => (end, end),
        TagSet::Unidic if is_katakana(field(6).of(text)) && !is_katakana(field(7).of(text)) => {
            (field(7), field(6))
        }
        _ => (field(6), field(7)),
    };
    let lemma = lemma_or_surface(text, lemma, surface);
    let token = four_level_token(surface, &[0, 1, 2, 3, 4, 5].map(field), lemma, reading)?;
    let token = match dictionary {
        TagSet::Juman => Morpheme {
            subpos: field(1),
            conjugation_type: field(2),
            conjugation_form: field(3),
            semantics: field(6),
            ..token
        },
        _ => token,
    };
    // A user's own tag will do, on a line that has not been cut short.
    let is_users =
        || fields.len() > 9 && !DICTIONARIES.into_iter().any(|other| has_tag(other, text, &token));
    (has_tag(dictionary, text, &token) || (dictionary != TagSet::Juman && is_users()))
        .then_some(token)
}

/// The first columns of `rest`. An editor may have trimmed the empty ones at the end.
#[inline(always)]
fn columns<const N: usize>(text: &str, mut rest: Span) -> [Span; N] {
    [(); N].map(|()| {
        let column = without_column(text, rest);
        rest.start = rest.end.min(column.end + 1);
        column
    })
}

/// A token whose POS has hyphens between its levels, and is followed by its type and form.
#[inline(always)]
fn hyphenated_token(
    text: &str,
    [surface, reading, lemma, tag]: [Span; 4],
    rest: Span,
) -> Option<Morpheme> {
    let [conjugation_type, conjugation_form] = columns(text, rest);
    let pos_end = Positions::new(text, tag, b'-').next().map_or(tag.end, |hyphen| hyphen as u32);
    let pos = Span { start: tag.start, end: pos_end };
    let subpos = Span { start: tag.end.min(pos_end + 1), end: tag.end };
    (!surface.is_empty() && is_pos(pos.of(text))).then_some(Morpheme {
        surface,
        reading,
        lemma: lemma_or_surface(text, lemma, surface),
        pos,
        subpos,
        conjugation_type,
        conjugation_form,
        semantics: Span::default(),
    })
}

/// Reads UniDic's columns: surface, pronunciation, the lemma's reading, lemma, POS, type and form.
fn unidic_column_fields(text: &str, line: Span) -> Option<Morpheme> {
    let ([surface, _, reading, lemma, tag], rest) = split::fields::<5>(text, line, b'\t')?;
    hyphenated_token(text, [surface, reading, lemma, tag], rest)
}

fn chasen_fields(text: &str, line: Span) -> Option<Morpheme> {
    let (fields, rest) = split::fields::<4>(text, line, b'\t')?;
    // Sudachi's -a has a word there, which may be 名詞.
    let is_sudachi = fields[1].of(text).ends_with(",*");
    hyphenated_token(text, fields, rest).filter(|_| !is_sudachi)
}

/// The last field, without CaboCha's third column.
fn semantics(rest: &str) -> Option<Cow<'_, str>> {
    let field = &rest[..first_field_length(rest)];
    (!matches!(field, "" | "*" | "NIL")).then(|| unquote(field))
}
