//! Parses Japanese that came as CoNLL words. Such rows seldom say how a word is inflected, so their
//! text is tokenised and parsed as raw text is, and the bunsetsu are then laid over the given words.

use super::faults::{keep_until_fault, refuse};
use super::featurize::Featurizer;
use super::wants::Goal;
use super::word_passes::{given_over_parsed, unusable};
use crate::error::Result;
use crate::format::running_text::JAPANESE;
use crate::format::universal::word_links;
use crate::format::{bunsetsu_starts, given_links, restore_tokens};
use crate::model::Tokenizer;
use crate::sentence::tagset::dictionaries::is_pos;
use crate::sentence::{
    Batch, Builder, Bunsetsu, Head, Link, Position, Sentence, Stage, TagSet, Token, Trees, Unit,
    WordLink, Words,
};
use crate::tokenize::japanese::{TokenWorker, UserWords, Written};

const NO_LISTS: &str =
    "Japanese CoNLL has no n-best lists; give the parser its raw text, or a model of words with -m";

#[derive(Default)]
pub struct JapaneseWords {
    tokenizer: TokenWorker,
    featurizer: Featurizer,
}

/// Where each word starts in the words' joined text.
fn starts_of(sentence: &Sentence<'_, Words>) -> Vec<u32> {
    let lengths = sentence.tokens().iter().map(|word| word.form.len() as u32);
    lengths.scan(0, |end, length| Some(std::mem::replace(end, *end + length))).collect()
}

/// Gives a batch of one raw sentence the bunsetsu that start at these bytes, where a token does.
fn set_bunsetsu(raw: &mut Batch<Bunsetsu>, starts: impl Iterator<Item = u32>) {
    let token = |start| raw.spans.binary_search_by_key(&start, |span| span.start).ok();
    let units = Vec::from_iter(starts.filter_map(token).map(Unit::starting_at));
    raw.analysis.gold = Trees::of_one(&units, &vec![Link::OPEN; units.len()]);
}

/// The given words as Japanese tokens. One whose XPOS is no dictionary's gets the tag of the last
/// token that starts in it.
fn as_morphemes(
    words: &Sentence<'_, Words>,
    starts: &[u32],
    raw: &Sentence<'_, Bunsetsu>,
) -> Batch<Bunsetsu> {
    let mut batch = Batch { tag_set: TagSet::Unidic, ..Batch::new(&words.batch.origin, &JAPANESE) };
    let mut builder = Builder::new(&mut batch);
    for (word, &start) in words.tokens().iter().zip(starts) {
        let [form, lemma, xpos] =
            [word.form, word.lemma, word.xpos].map(|field| words.value(field));
        let end = start + form.len() as u32;
        let own =
            &raw.tokens()[raw.spans().partition_point(|span| span.start < end).saturating_sub(1)];
        let (pos, levels) = xpos.split_once('-').unwrap_or((xpos, "*"));
        let tag = match is_pos(pos) {
            // An auxiliary's levels are its conjugation type.
            true if pos == "助動詞" => {
                format!("{pos},*,{levels},{}", raw.value(own.conjugation_form))
            }
            true => format!("{pos},{levels},*,{}", raw.value(own.conjugation_form)),
            false => raw.value(own.tags()).into(),
        };
        let tagged = builder.add_tag(&tag);
        let token = builder.with_words(
            tagged,
            [form, if lemma == "_" { raw.value(own.lemma) } else { lemma }, form],
        );
        let _ = builder.add_token(Default::default(), token);
    }
    builder.end_sentence(words.line(), 0, 0);
    batch
}

/// A bunsetsu that starts within a word is joined to the one before, and the last one's link is theirs.
fn carried_bunsetsu(starts: &[u32], raw: &Sentence<'_, Bunsetsu>) -> Trees {
    let (mut units, mut image) = (vec![Unit::default()], Vec::new());
    for unit in raw.units() {
        let word = starts.binary_search(&raw.spans()[unit.start as usize].start);
        units.extend(word.ok().filter(|&word| word > 0).map(Unit::starting_at));
        image.push(units.len() - 1);
    }
    let mut links = vec![Link::OPEN; units.len()];
    for (link, &unit) in raw.links().iter().zip(&image) {
        links[unit] = Link::new(link.head().map(|head| image[head]), link.kind(), link.score);
    }
    Trees::of_one(&units, &links)
}

/// Gives one root to links that `given_over_parsed` has left with several, or with open words.
fn make_one_tree(
    links: &mut [WordLink],
    is_given_root: impl Fn(usize) -> bool,
    [root, other]: [u32; 2],
) {
    let tops = Vec::from_iter((0..links.len()).filter(|&word| links[word].head().is_none()));
    let top = tops.iter().copied().max_by_key(|&word| (is_given_root(word), links[word].is_root()));
    for &word in &tops {
        match top {
            Some(top) if word != top => links[word] = WordLink::to_word(top, other, 0.5),
            _ if links[word].is_open() => links[word] = WordLink::root(root, 0.5),
            _ => {}
        }
    }
}

impl JapaneseWords {
    /// All the work is left to the last stage. `parse` takes raw text to a goal.
    pub fn reach(
        &mut self,
        goal: Goal,
        batch: &mut Batch<Words>,
        tokenizer: &Tokenizer,
        mut parse: impl FnMut(&mut Batch<Bunsetsu>, Goal) -> Result<()>,
    ) -> Result<()> {
        batch.analysis.clear_lists();
        batch.analysis.links = vec![WordLink::OPEN; batch.token_count()];
        let (raw_goal, keeps_links) = match goal {
            Goal::Lists(_) => return refuse(batch, NO_LISTS),
            Goal::Features { .. } | Goal::SureLinks { .. } => {
                batch.stage = Stage::Featurized;
                return Ok(());
            }
            Goal::TreesKeepingLinks => (Goal::Trees, true),
            _ => (goal, false),
        };
        restore_tokens(batch)?;
        let outcome = keep_until_fault(batch, |sentence| {
            keeps_links.then(|| unusable(&given_links(sentence)))?
        });
        let (mut labels, mut raw) =
            (vec!["root".into(), "dep".into()], Batch::new(&batch.origin, &JAPANESE));
        batch.stage = Stage::Complete;
        for index in 0..batch.len() {
            let sentence = batch.sentence(index);
            let (range, starts) = (sentence.token_range(), starts_of(&sentence));
            let text = String::from_iter(sentence.surfaces());
            raw.reset(&batch.origin, &JAPANESE);
            let added = self.tokenizer.add_sentences(
                tokenizer,
                &UserWords::default(),
                &mut raw,
                &[Written { text: &text, start: Position { line: sentence.line(), offset: 0 } }],
            );
            let parsed = added.map_err(|(_, cause)| sentence.place().error(cause)).and_then(|()| {
                bunsetsu_starts(&sentence).inspect(|words| {
                    set_bunsetsu(&mut raw, words.iter().map(|&word| starts[word]))
                });
                parse(&mut raw, raw_goal)?;
                self.links_of(&sentence, &starts, &raw.sentence(0), &mut labels)
            });
            let links = parsed.map(|parsed| {
                let given = given_links(&sentence);
                let mut links = if keeps_links {
                    given_over_parsed(&given, &parsed, &mut labels)
                } else {
                    parsed
                };
                make_one_tree(
                    &mut links,
                    |word| keeps_links && given[word].head == Head::Root,
                    [0, 1],
                );
                links
            });
            batch.analysis.labels.clone_from(&labels);
            let links = links.inspect_err(|_| batch.truncate(index))?;
            batch.analysis.links[range].copy_from_slice(&links);
        }
        outcome
    }

    fn links_of(
        &mut self,
        words: &Sentence<'_, Words>,
        starts: &[u32],
        raw: &Sentence<'_, Bunsetsu>,
        labels: &mut Vec<String>,
    ) -> Result<Vec<WordLink>> {
        if raw.is_empty() {
            return Ok(vec![WordLink::OPEN; words.len()]);
        }
        let mut given = as_morphemes(words, starts, raw);
        given.analysis.trees = carried_bunsetsu(starts, raw);
        self.featurizer.describe(&mut given)?;
        let given = given.sentence(0);
        let mut links =
            Vec::from_iter(word_links(&given).into_iter().map(|link| link.numbered(labels)));
        for (unit, link) in given.links().iter().enumerate() {
            let tokens = given.tokens_of(unit);
            for word in &mut links[tokens.clone()] {
                word.score = if word.head().is_none_or(|head| tokens.contains(&head)) {
                    1.0
                } else {
                    link.score
                };
            }
        }
        Ok(links)
    }
}
