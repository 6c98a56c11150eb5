//! MeCab's token lines, in the layout of each common dictionary.

use std::borrow::Cow;

use crate::copy::push_start;
use crate::format::bytes::split::{self, Positions};
use crate::language::juman_grammar;
use crate::sentence::{
    Layout, Morpheme, MorphemeText, Source, Span, Split, TagSet, Token, lemma_or_surface, levels,
};

pub static LAYOUTS: [Source; 4] = [&JUMAN, &IPADIC, &UNIDIC, &UNIDIC_COLUMNS];

pub static JUMAN: Layout = Layout {
    shape: "a surface, a tab and the JUMAN dictionary's 7 fields between commas: POS, sub-POS, \
            conjugation type and form, lemma, reading, semantics",
    unescape_word: unquote,
    unescape_semantics: semantics,
    ..Layout::new(
        "cabocha",
        "MeCab (JUMAN dictionary)",
        TagSet::Juman,
        Split::Morphemes(juman_fields),
    )
};

static IPADIC: Layout = Layout {
    shape: "a surface, a tab and 9 fields between commas, or 7 for an unknown word",
    unescape_word: unquote,
    unescape_subpos: hyphenate,
    ..Layout::new(
        "cabocha-ipadic",
        "MeCab (IPADIC)",
        TagSet::Ipadic,
        Split::Morphemes(ipadic_fields),
    )
};

static UNIDIC: Layout = Layout {
    shape: "a surface, a tab and 17, 26 or 29 fields between commas, or 6 for an unknown word",
    unescape_word: unquote,
    unescape_subpos: hyphenate,
    ..Layout::new(
        "cabocha-unidic",
        "MeCab (UniDic)",
        TagSet::Unidic,
        Split::Morphemes(unidic_fields),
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

fn hyphenate(subpos: &str) -> Cow<'_, str> {
    levels(subpos).collect::<Vec<_>>().join("-").into()
}

/// IPADIC has 9 fields and user dictionaries add a few; UniDic has 17, 26 or 29.
const MOST_IPADIC_FIELDS: usize = 12;

#[inline(always)]
fn surface_and_features(text: &str, line: Span) -> Option<(Span, Span)> {
    let (start, tab) = (line.start as usize, Positions::new(text, line, b'\t').next()?);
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

/// The first `N` fields and the rest. Only the last two are ever in quotes.
#[inline(always)]
fn first_fields<const N: usize>(text: &str, features: Span) -> Option<([Span; N], Span)> {
    let (fields, rest) = split::fields::<N>(text, features, b',')?;
    let is_quoted = |field: &Span| text.as_bytes().get(field.start as usize) == Some(&b'"');
    if !fields[N - 2..].iter().any(is_quoted) {
        return Some((fields, rest));
    }
    let fields = csv_fields(text, features);
    let rest_start = fields.get(N).map_or(features.end, |next| next.start);
    Some((*fields.first_chunk()?, Span { start: rest_start, end: features.end }))
}

/// A field without the third column that CaboCha may print after it.
fn without_column(text: &str, field: Span) -> Span {
    let end = Positions::new(text, field, b'\t').next();
    Span::new(field.start as usize, end.unwrap_or(field.end as usize))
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
fn juman_fields(text: &str, line: Span) -> Option<Morpheme> {
    let (surface, features) = surface_and_features(text, line)?;
    let (fields, rest) = first_fields::<6>(text, features)?;
    let [pos, subpos, conjugation_type, conjugation_form, lemma, reading] = fields;
    let lemma = lemma_or_surface(text, lemma, surface);
    let fits = match count_fields(text, rest, 2) {
        2 if csv_fields(text, rest).len() > 1 => false,
        count if lemma == surface => {
            count > 0 && is_juman_tag(text, [pos, subpos, conjugation_type, conjugation_form])
        }
        _ => !pos.is_empty(),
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
fn ipadic_fields(text: &str, line: Span) -> Option<Morpheme> {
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
fn unidic_fields(text: &str, line: Span) -> Option<Morpheme> {
    let (surface, features) = surface_and_features(text, line)?;
    if let Some((fields, rest)) = first_fields::<8>(text, features) {
        let fits = 8 + count_fields(text, rest, MOST_IPADIC_FIELDS) > MOST_IPADIC_FIELDS;
        let lemma = lemma_or_surface(text, fields[7], surface);
        return four_level_token(surface, &fields, lemma, fields[6]).filter(|_| fits);
    }
    let (mut fields, rest) = split::fields::<6>(text, features, b',')?;
    fields[5] = without_column(text, fields[5]);
    let is_unknown_word = rest.is_empty() && fields[4..].iter().all(|field| field.of(text) == "*");
    four_level_token(surface, &fields, surface, Span::default()).filter(|_| is_unknown_word)
}

const UNIDIC_POS: [&str; 16] = [
    "名詞",
    "助詞",
    "補助記号",
    "動詞",
    "助動詞",
    "接尾辞",
    "接頭辞",
    "副詞",
    "形容詞",
    "形状詞",
    "代名詞",
    "空白",
    "接続詞",
    "連体詞",
    "記号",
    "感動詞",
];

/// Reads UniDic's columns: surface, pronunciation, the lemma's reading, lemma, POS with its levels
/// between hyphens, type and form. An editor may have trimmed the empty ones at the end.
fn unidic_column_fields(text: &str, line: Span) -> Option<Morpheme> {
    let ([surface, _, reading, lemma, tag], mut rest) = split::fields::<5>(text, line, b'\t')?;
    let [conjugation_type, conjugation_form] = [(); 2].map(|()| {
        let column = without_column(text, rest);
        rest.start = rest.end.min(column.end + 1);
        column
    });
    let pos_end = Positions::new(text, tag, b'-').next().map_or(tag.end, |hyphen| hyphen as u32);
    let pos = Span { start: tag.start, end: pos_end };
    let subpos = Span { start: tag.end.min(pos_end + 1), end: tag.end };
    let lemma = lemma_or_surface(text, lemma, surface);
    let rest = Span::default();
    (!surface.is_empty() && UNIDIC_POS.contains(&pos.of(text))).then_some(Morpheme {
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

/// The length of the first field, which may be in quotes and then hold commas.
fn first_field_length(features: &str) -> usize {
    let unquoted = || features.find([',', '\t']).unwrap_or(features.len());
    let Some(mut inside) = features.strip_prefix('"') else { return unquoted() };
    while let Some((_, after)) = inside.split_once('"') {
        match after.as_bytes().first() {
            Some(b'"') => inside = &after[1..],
            None | Some(b',' | b'\t') => return features.len() - after.len(),
            Some(_) => break,
        }
    }
    unquoted()
}

/// The fields up to the end of the column, with their quotes.
#[cold]
fn csv_fields(text: &str, features: Span) -> Vec<Span> {
    let (mut start, end) = (features.start as usize, features.end as usize);
    let mut fields = Vec::new();
    loop {
        let field_end = start + first_field_length(&text[start..end]);
        fields.push(Span::new(start, field_end));
        if !text[field_end..end].starts_with(',') {
            return fields;
        }
        start = field_end + 1;
    }
}

pub fn unquote(field: &str) -> Cow<'_, str> {
    match field.strip_prefix('"').and_then(|field| field.strip_suffix('"')) {
        Some(inside) if !inside.is_empty() => inside.replace("\"\"", "\"").into(),
        _ => field.into(),
    }
}

/// The last field, without CaboCha's third column.
fn semantics(rest: &str) -> Option<Cow<'_, str>> {
    let field = &rest[..first_field_length(rest)];
    (!matches!(field, "" | "*" | "NIL")).then(|| unquote(field))
}

#[inline]
fn push_field(out: &mut Vec<u8>, field: &str) {
    if field.bytes().any(|byte| byte == b',' || byte == b'"') {
        out.extend_from_slice(format!("\"{}\"", field.replace('"', "\"\"")).as_bytes());
    } else {
        out.extend_from_slice(field.as_bytes());
    }
}

/// Writes a token in the JUMAN dictionary's layout.
pub fn push_token(out: &mut Vec<u8>, token: &MorphemeText<'_>) {
    out.extend_from_slice(token.surface.as_bytes());
    let fields = [
        token.pos,
        &token.subpos,
        token.conjugation_type,
        token.conjugation_form,
        &token.lemma,
        &token.reading,
        token.semantics.as_deref().unwrap_or("*"),
    ];
    for (index, field) in fields.into_iter().enumerate() {
        out.push(if index == 0 { b'\t' } else { b',' });
        push_field(out, field);
    }
}

/// Only such a field can need quotes, and few are.
#[inline(always)]
fn may_have_ascii(bytes: &[u8], length: usize) -> bool {
    const HIGH_BITS: u128 = u128::MAX / 255 * 0x80;
    let first_ascii =
        |block: &[u8; 16]| (!u128::from_le_bytes(*block) & HIGH_BITS).trailing_zeros() / 8;
    bytes.first_chunk().is_none_or(|block| (first_ascii(block) as usize) < length)
}

/// Does the same for a token of running text, whose tag is kept in that form already.
#[inline]
pub fn push_found_token(out: &mut Vec<u8>, values: &str, token: &Morpheme) {
    let from = |span: Span| &values.as_bytes()[span.start as usize..];
    push_start::<32>(out, from(token.surface), token.surface.len());
    out.push(b'\t');
    push_start::<64>(out, from(token.tags()), token.tags().len());
    for field in [token.lemma, token.reading] {
        out.push(b',');
        if may_have_ascii(from(field), field.len()) {
            push_field(out, field.of(values));
        } else {
            push_start::<32>(out, from(field), field.len());
        }
    }
    out.extend_from_slice(b",*");
}
