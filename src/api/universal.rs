//! Any tree as the words of Universal Dependencies, for the Python package's spaCy pipeline.

#![allow(missing_docs, reason = "no part of the API")]

use std::borrow::Cow;
use std::cell::RefCell;
use std::ops::Range;

use super::Tree;
use super::tree::ranges;
use crate::characters::katakana;
use crate::format::{named_links, starts_by_labels, universal};
use crate::sentence::{AnySentence, Bunsetsu, NamedLink, Sentence, Words};
use crate::stage::{Reading, ReadingFinder};
use crate::term::normal_form;
use crate::tokenize::japanese::UserWords;

/// A field that it does not have is empty.
pub struct Word<'a> {
    /// In its tree's text. They are none for the second word of French `du`.
    pub bytes: Range<usize>,
    pub lemma: Cow<'a, str>,
    /// One spelling for all of its own: in Japanese of its lemma, and otherwise of its form.
    pub norm: Cow<'a, str>,
    pub upos: &'a str,
    pub xpos: Cow<'a, str>,
    pub features: Cow<'a, str>,
    pub head: Option<usize>,
    pub label: &'a str,
    pub starts_bunsetsu: bool,
}

fn japanese_norm<'a>(lemma: Cow<'a, str>, upos: &str) -> Cow<'a, str> {
    let class = match upos {
        "VERB" => b'v',
        "ADJ" => b'a',
        "NOUN" => b'n',
        "ADV" => b'r',
        _ => return lemma,
    };
    normal_form(&lemma, class).map_or(lemma, Cow::from)
}

fn norm<'a>(form: &'a str, lemma: &'a str, upos: &str) -> Cow<'a, str> {
    if form.bytes().all(|byte| byte.is_ascii_lowercase()) && upos != "AUX" {
        return form.into();
    }
    let lower = form.to_lowercase().replace('’', "'");
    match (&*lower, upos) {
        ("n't", _) => "not".into(),
        ("'m", "AUX") => "am".into(),
        ("'re", "AUX") => "are".into(),
        ("'ve" | "'ll" | "ca" | "wo" | "sha", "AUX") => lemma.into(),
        _ => lower.into(),
    }
}

/// With `Inflection` and `Reading` as GiNZA has them.
fn with_reading(features: &str, Reading { kana, inflection }: Reading) -> String {
    let inflection = inflection.map(|own| format!("Inflection={}", own.join(";")));
    let reading = (!kana.is_empty()).then(|| format!("Reading={}", kana.replace(['=', '|'], "_")));
    let own = (!features.is_empty()).then(|| features.to_owned());
    Vec::from_iter([inflection, own, reading].into_iter().flatten()).join("|")
}

fn of_bunsetsu<'a>(sentence: &Sentence<'a, Bunsetsu>) -> Vec<Word<'a>> {
    let words = universal::words(sentence);
    let links = universal::links_of(sentence, &words);
    let starts =
        Vec::from_iter((0..sentence.units().len()).map(|unit| sentence.tokens_of(unit).start));
    let word = |(index, (own, bytes)): (usize, (universal::UniversalWord<'a>, _))| {
        let (link, token): (NamedLink<'_>, _) = (links[index], sentence.morpheme(index));
        let inflection = [token.conjugation_type, token.conjugation_form].map(String::from);
        let reading = Reading {
            kana: if token.reading == "*" { String::new() } else { katakana(&token.reading) },
            inflection: Some(inflection).filter(|own| own[0] != "*"),
        };
        let upos = own.upos_as(link.label);
        Word {
            bytes,
            norm: japanese_norm(own.lemma.clone(), upos),
            upos,
            xpos: own.xpos().to_owned().into(),
            lemma: own.lemma,
            features: with_reading("", reading).into(),
            head: link.word(),
            label: link.label,
            starts_bunsetsu: starts.binary_search(&index).is_ok(),
        }
    };
    words.into_iter().zip(ranges(sentence)).enumerate().map(word).collect()
}

fn of_words<'a>(sentence: &Sentence<'a, Words>, readings: Vec<Reading>) -> Vec<Word<'a>> {
    let (links, is_japanese) = (named_links(sentence), !readings.is_empty());
    let starts = if is_japanese { starts_by_labels(&links) } else { Vec::new() };
    let mut readings = readings.into_iter();
    let word = |(index, bytes): (usize, _)| {
        let (own, link) =
            (sentence.tokens()[index], links.get(index).unwrap_or(&NamedLink::UNKNOWN));
        let [lemma, upos, xpos, features] =
            [own.lemma, own.upos, own.xpos, own.feats].map(|field| {
                Some(sentence.value(field)).filter(|&value| value != "_").unwrap_or_default()
            });
        Word {
            bytes,
            lemma: lemma.into(),
            norm: if is_japanese {
                japanese_norm(lemma.into(), upos)
            } else {
                norm(sentence.value(own.form), lemma, upos)
            },
            upos,
            xpos: xpos.into(),
            features: readings
                .next()
                .map_or(features.into(), |own| with_reading(features, own).into()),
            head: link.word(),
            label: link.label,
            starts_bunsetsu: starts.get(index) == Some(&true),
        }
    };
    ranges(sentence).into_iter().enumerate().map(word).collect()
}

/// One for each token of a tree of UD Japanese, and none for any other.
pub fn readings_of(tree: &Tree) -> Vec<Reading> {
    thread_local!(static FINDER: RefCell<ReadingFinder> = RefCell::default());
    let (AnySentence::Words(sentence), true) = (tree.batch.sentence(0), is_japanese(tree)) else {
        return Vec::new();
    };
    let none = UserWords::default();
    FINDER.with_borrow_mut(|finder| {
        finder.find(&sentence, tree.user_words.as_deref().unwrap_or(&none))
    })
}

fn is_japanese(tree: &Tree) -> bool {
    match tree.batch.sentence(0) {
        AnySentence::Words(own) => own.batch.tag_set.is_japanese(),
        other => matches!(other, AnySentence::Bunsetsu(_)),
    }
}

/// The code of a tree's language, or `xx` if its model does not say.
pub fn language_of_tree(tree: &Tree) -> &str {
    match tree.models.manifest() {
        _ if is_japanese(tree) => "ja",
        Some(manifest) => manifest.language.as_deref().unwrap_or("xx"),
        None => "en",
    }
}

/// One for each of its tokens.
pub fn universal_words(tree: &Tree) -> Vec<Word<'_>> {
    match tree.batch.sentence(0) {
        AnySentence::Bunsetsu(sentence) => of_bunsetsu(&sentence),
        AnySentence::Words(sentence) => of_words(&sentence, readings_of(tree)),
        AnySentence::Tags(_) => Vec::new(),
    }
}
