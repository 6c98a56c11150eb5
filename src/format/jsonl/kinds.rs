//! The tokens and the units of a JSON line, for each kind of analysis.

use std::ops::Range;

use super::arguments::add_predicate;
use super::escape::{push_escaped, push_escaped_field};
use super::lists::{self, JsonAnalysis};
use super::object::{Object, push_object, push_objects, push_quoted};
use crate::format::columns::places::word_places;
use crate::format::definition::{Context, WriteSentence, Writer};
use crate::format::named_links;
use crate::sentence::{Bunsetsu, Kind, Sentence, Span, Stage, Tags, Words, of_predicate};
use crate::term::{Terms, WordTree};

/// What a line has that depends on its kind of analysis.
pub trait JsonKind: Kind {
    fn own_writer(writer: &Writer) -> Option<WriteSentence<Self>>;
    fn push_tokens(out: &mut Vec<u8>, sentence: &Sentence<'_, Self>);
    fn push_units(out: &mut Vec<u8>, sentence: &Sentence<'_, Self>, context: &Context);
    fn list(sentence: &Sentence<'_, Self>) -> Vec<JsonAnalysis>;

    fn push_text(out: &mut Vec<u8>, sentence: &Sentence<'_, Self>, tokens: Range<usize>) {
        push_quoted(out, |out| push_escaped(out, sentence.text_of(tokens).as_bytes()));
    }

    fn is_rechunked(_: &Sentence<'_, Self>) -> bool {
        false
    }

    /// How `sem-parse` ended.
    fn search(_: &Sentence<'_, Self>) -> Option<&'static str> {
        None
    }
}

#[inline(always)]
fn add_place(token: &mut Object<'_>, place: Option<(u64, Range<u64>)>) {
    if let Some((line, range)) = place {
        token.number("line", line as usize);
        token.number("start", range.start as usize);
        token.number("end", range.end as usize);
    }
}

#[inline(always)]
fn add_tokens_of(
    unit: &mut Object<'_>,
    tokens: Range<usize>,
    head_word: usize,
    function_word: usize,
) {
    unit.number("start", tokens.start);
    unit.number("end", tokens.end);
    unit.number("head_word", head_word);
    unit.number("function_word", function_word);
}

/// The atoms of unit `index` of a batch's `count`, which only `featurize` shows.
fn add_atoms(
    unit: &mut Object<'_>,
    atoms: &[u32],
    index: usize,
    count: usize,
    names: Option<&'static [&'static str]>,
) {
    let width = atoms.len() / count;
    let own = &atoms[index * width..][..width];
    match names {
        _ if width == 0 => {}
        Some(names) => push_object(unit.key("atoms"), |named| {
            names.iter().zip(own).for_each(|(name, atom)| named.value(name, atom))
        }),
        None => unit.value("atoms", own),
    }
}

/// The tokens of raw Japanese, whose fields have no escapes.
fn push_found_tokens(out: &mut Vec<u8>, sentence: &Sentence<'_, Bunsetsu>) {
    let (values, tokens) = (sentence.batch.values(), sentence.tokens().iter());
    push_objects(
        out,
        tokens.zip(sentence.token_places()),
        #[inline(always)]
        |token, (own, place)| {
            token.span("surface", values, own.surface);
            add_or_star(token, "reading", values, own.reading);
            token.span("lemma", values, own.lemma);
            add_or_star(token, "pos", values, own.pos);
            add_or_star(token, "subpos", values, own.subpos);
            add_or_star(token, "conjugation_type", values, own.conjugation_type);
            add_or_star(token, "conjugation_form", values, own.conjugation_form);
            add_place(token, Some(place));
        },
    );
}

#[inline(always)]
fn add_or_star(token: &mut Object<'_>, key: &'static str, values: &str, field: Span) {
    if field.is_empty() { token.text(key, "*") } else { token.span(key, values, field) }
}

impl JsonKind for Bunsetsu {
    fn push_text(out: &mut Vec<u8>, sentence: &Sentence<'_, Self>, tokens: Range<usize>) {
        let (values, layout) = (sentence.batch.values(), sentence.batch.layout);
        push_quoted(out, |out| {
            for token in &sentence.tokens()[tokens] {
                if layout.has_lines() {
                    push_escaped(
                        out,
                        (layout.unescape_surface)(token.surface.of(values)).as_bytes(),
                    );
                } else {
                    push_escaped_field(out, values, token.surface);
                }
            }
        });
    }

    fn own_writer(writer: &Writer) -> Option<WriteSentence<Self>> {
        writer.bunsetsu
    }

    fn push_tokens(out: &mut Vec<u8>, sentence: &Sentence<'_, Self>) {
        if !sentence.batch.layout.has_lines() {
            return push_found_tokens(out, sentence);
        }
        push_objects(out, 0..sentence.len(), |token, index| {
            let own = sentence.morpheme(index);
            token.text("surface", &own.surface);
            token.text("reading", &own.reading);
            token.text("lemma", &own.lemma);
            token.text("pos", own.pos);
            token.text("subpos", &own.subpos);
            token.text("conjugation_type", own.conjugation_type);
            token.text("conjugation_form", own.conjugation_form);
        });
    }

    fn push_units(out: &mut Vec<u8>, sentence: &Sentence<'_, Self>, context: &Context) {
        let (analysis, names) =
            (&sentence.batch.analysis, context.style.atom_names.map(|names| names.bunsetsu));
        let (terms, arguments) = (Terms::new(*sentence), sentence.arguments());
        push_objects(
            out,
            sentence.links().iter().enumerate(),
            #[inline(always)]
            |unit, (index, link)| {
                Self::push_text(unit.key("text"), sentence, sentence.tokens_of(index));
                add_tokens_of(
                    unit,
                    sentence.tokens_of(index),
                    sentence.head_word(index),
                    sentence.function_word(index),
                );
                unit.head(link.head());
                unit.key("type").extend_from_slice(&[b'"', link.kind().letter(), b'"']);
                if let Some(label) = link.case() {
                    unit.text("label", label.name());
                }
                unit.value("score", link.score);
                let term = terms.get(index);
                unit.text("lemma", &term.lemma());
                unit.text("norm", &term.norm());
                unit.text("pos", term.pos());
                match term.particle() {
                    Some(particle) => unit.text("particle", &particle),
                    None => unit.value("particle", ()),
                }
                unit.value("negated", term.is_negated());
                if let Some(all) = &arguments {
                    add_predicate(unit, term.traits(), "case", of_predicate(all, index));
                }
                if sentence.batch.stage == Stage::Featurized {
                    add_atoms(
                        unit,
                        &analysis.atoms,
                        sentence.unit_range().start + index,
                        analysis.trees.units.len(),
                        names,
                    );
                }
            },
        );
    }

    fn list(sentence: &Sentence<'_, Self>) -> Vec<JsonAnalysis> {
        lists::of_bunsetsu(sentence)
    }

    fn is_rechunked(sentence: &Sentence<'_, Self>) -> bool {
        sentence.batch.analysis.rechunked && sentence.batch.stage != Stage::Complete
    }

    fn search(sentence: &Sentence<'_, Self>) -> Option<&'static str> {
        Some(sentence.links().last()?.proof()?.name())
    }
}

impl JsonKind for Words {
    fn own_writer(writer: &Writer) -> Option<WriteSentence<Self>> {
        writer.words
    }

    fn push_tokens(out: &mut Vec<u8>, sentence: &Sentence<'_, Self>) {
        let mut places = word_places(sentence).map(Vec::into_iter);
        push_objects(out, sentence.tokens().iter(), |token, word| {
            token.span("surface", sentence.batch.values(), word.form);
            token.span("lemma", sentence.batch.values(), word.lemma);
            token.span("upos", sentence.batch.values(), word.upos);
            token.span("xpos", sentence.batch.values(), word.xpos);
            token.span("feats", sentence.batch.values(), word.feats);
            add_place(token, places.as_mut().and_then(Iterator::next));
        });
    }

    fn push_units(out: &mut Vec<u8>, sentence: &Sentence<'_, Self>, context: &Context) {
        let (analysis, names) =
            (&sentence.batch.analysis, context.style.atom_names.map(|names| names.word));
        let words = sentence.links().iter().zip(sentence.surfaces()).enumerate();
        let graph =
            sentence.arguments().map(|all| (all, WordTree::new(*sentence, named_links(sentence))));
        push_objects(out, words, |unit, (word, (link, text))| {
            unit.text("text", &text);
            add_tokens_of(unit, word..word + 1, word, word);
            unit.head(link.head());
            let has_label = link.is_root() || link.head_or_guess().is_some();
            if let Some(label) = analysis.labels.get(link.label() as usize).filter(|_| has_label) {
                unit.text("label", label);
            }
            if link.is_root() {
                unit.value("root", true);
            }
            if let Some(guess) = link.head_or_guess().filter(|_| link.is_open()) {
                unit.number("guess", guess);
            }
            unit.value("score", link.score);
            if let Some((all, tree)) = &graph {
                unit.value("negated", tree.is_negated(word));
                add_predicate(unit, tree.traits(word), "label", of_predicate(all, word));
            }
            if sentence.batch.stage == Stage::Featurized {
                add_atoms(
                    unit,
                    &analysis.atoms,
                    sentence.token_range().start + word,
                    analysis.links.len(),
                    names,
                );
            }
        });
    }

    fn list(sentence: &Sentence<'_, Self>) -> Vec<JsonAnalysis> {
        lists::of_words(sentence)
    }
}

impl JsonKind for Tags {
    fn own_writer(_: &Writer) -> Option<WriteSentence<Self>> {
        None
    }

    fn push_tokens(out: &mut Vec<u8>, sentence: &Sentence<'_, Self>) {
        push_objects(out, sentence.tokens().iter(), |token, own| {
            token.text("surface", sentence.value(own.word));
            token.text("pos", sentence.value(own.pos));
            token.value("chunk", Some(sentence.value(own.chunk)).filter(|tag| !tag.is_empty()));
        });
    }

    fn push_units(out: &mut Vec<u8>, _: &Sentence<'_, Self>, _: &Context) {
        out.extend_from_slice(b"[]");
    }

    fn list(sentence: &Sentence<'_, Self>) -> Vec<JsonAnalysis> {
        lists::of_tags(sentence)
    }
}
