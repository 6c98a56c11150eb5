//! Learns a tokeniser. The first pass over the corpus only gathers its words for the lexicon.

use std::path::PathBuf;

use super::trainer::{Made, Records, Trainer, refusal, take};
use crate::error::{Error, Result};
use crate::feature::hash;
use crate::format::misc_of;
use crate::io::for_each_line;
use crate::message::print;
use crate::model::Model;
use crate::model::lexicon::is_tag;
use crate::sentence::tagset::dictionaries::is_pos;
use crate::sentence::tagset::unidic;
use crate::sentence::{AnyBatch, Bunsetsu, MorphemeText, Sentence, TagSet, Words};
use crate::tokenize::japanese::lexicon::{
    self, FOLDS, Row, Vocabulary, folded, hiragana, read_row, read_unidic_row,
};
use crate::tokenize::japanese::{GoldWord, TokenizerLearner};

/// Sentences go to a fold in runs, which keeps most documents within one.
const RUN: usize = 100;

pub struct TokenizerTrainer {
    vocabulary: Vocabulary,
    sentences: usize,
    /// There once the lexicon is complete.
    learner: Option<TokenizerLearner>,
}

fn rows_of_tokens(sentence: &Sentence<'_, Bunsetsu>) -> Vec<Row> {
    let row = |token: MorphemeText<'_>| Row {
        tag: [token.pos, &token.subpos, token.conjugation_type, token.conjugation_form].join(","),
        reading: if token.reading == "*" { &token.surface } else { &token.reading }.to_string(),
        surface: token.surface.into(),
        lemma: token.lemma.into(),
        cost: 0,
        is_for_unidic: None,
    };
    (0..sentence.len()).map(|index| row(sentence.morpheme(index))).collect()
}

/// A word's conjugation is in its MISC, if anywhere, as in GiNZA's `Inf=五段-カ行,連用形-一般`.
fn rows_of_words(sentence: &Sentence<'_, Words>) -> Vec<Row> {
    let row = |surface: &str, tag, lemma: &str| Row {
        surface: surface.into(),
        tag,
        lemma: if lemma == "_" { surface } else { lemma }.into(),
        reading: hiragana(surface).collect(),
        cost: 0,
        is_for_unidic: None,
    };
    let mut rows = Vec::new();
    for (index, word) in sentence.tokens().iter().enumerate() {
        let mut items = misc_of(sentence, index).split('|');
        let conjugation = items.clone().find_map(|item| item.strip_prefix("Inf="));
        let (pos, levels) = unidic::fields_of(sentence.value(word.xpos));
        let tag = [pos, levels, conjugation.unwrap_or("*,*")].join(",");
        rows.push(row(sentence.value(word.form), tag, sentence.value(word.lemma)));
        if index + 1 < sentence.len() && !items.any(|item| item == "SpaceAfter=No") {
            rows.push(row(" ", unidic::SPACE.into(), " "));
        }
    }
    rows
}

impl TokenizerTrainer {
    /// `is_unidics` says that the corpus is of UD's words, and the dictionary UniDic.
    pub fn new(dictionaries: &[PathBuf], is_unidics: bool) -> Result<Self> {
        let (mut vocabulary, mut words, mut unreadable) = (Vocabulary::default(), 0, 0);
        vocabulary.is_unidics = is_unidics;
        let read_row = if is_unidics { read_unidic_row } else { read_row };
        for path in dictionaries {
            for_each_line(path, |line, _| {
                // The JUMAN dictionary as published has a few lines that are cut within a character.
                let Ok(line) = line.inspect_err(|_| unreadable += 1) else { return Ok(()) };
                words += 1;
                read_row(line).map(|row| vocabulary.add_listed(row))
            })?;
        }
        print(format_args!("dictionary lines: {words} used, {unreadable} skipped as unreadable"));
        Ok(Self { vocabulary, sentences: 0, learner: None })
    }

    /// A record is the sentence's fold and two counts, then its characters, then three numbers a token.
    fn record_of(&mut self, rows: Vec<Row>) -> Result<Made> {
        let text = String::from_iter(rows.iter().map(|row| &row.surface[..]));
        let lengths =
            Vec::from_iter(rows.iter().map(|row| folded(&row.surface).chars().count() as u32));
        if lengths.contains(&0)
            || lengths.iter().sum::<u32>() as usize != folded(&text).chars().count()
        {
            return Ok(Made::Skipped("with a letter that is divided between two tokens"));
        } else if rows.iter().any(|row| {
            !is_tag(&row.tag)
                || [&row.lemma, &row.reading].iter().any(|field| field.contains(char::is_control))
        }) {
            return Ok(Made::Skipped("with a field that a lexicon cannot hold"));
        }
        let (fold, mut end) = (self.sentences / RUN % FOLDS, 0);
        self.sentences += 1;
        let mut record = vec![fold as u32, text.chars().count() as u32, rows.len() as u32];
        record.extend(text.chars().map(u32::from));
        for (row, length) in rows.into_iter().zip(lengths) {
            end += length;
            let reading = hash(&row.reading);
            record.extend([end, self.vocabulary.add_seen(row, fold) as u32, reading]);
        }
        Ok(Made::Record(record, 0))
    }
}

impl Trainer for TokenizerTrainer {
    fn record(&mut self, batch: &mut AnyBatch, records: &mut Records) -> Result<()> {
        match &*batch {
            AnyBatch::Bunsetsu(batch)
                if batch.tag_set == TagSet::Juman
                    && batch.layout.has_lines()
                    && !self.vocabulary.is_unidics =>
            {
                records.make(self, batch, |own, sentence| own.record_of(rows_of_tokens(sentence)))
            }
            AnyBatch::Words(batch) if self.vocabulary.is_unidics && batch.layout.has_lines() => {
                records.make(self, batch, |own, sentence| {
                    let mut tags = sentence.tokens().iter().map(|word| sentence.value(word.xpos));
                    match tags.any(|xpos| is_pos(unidic::fields_of(xpos).0)) {
                        true => own.record_of(rows_of_words(sentence)),
                        false => Ok(Made::Skipped("without UniDic's tags in XPOS")),
                    }
                })
            }
            _ => Err(refusal(
                batch,
                "a tokeniser is learned from Japanese tokens with JUMAN's tags, such as a KNP corpus, or from CoNLL-U",
            )),
        }
    }

    fn needs_whole_corpus(&self) -> bool {
        true
    }

    fn end_corpus(&mut self) -> Result<()> {
        let built = lexicon::build(&mut std::mem::take(&mut self.vocabulary));
        let built = built.ok_or(Error::Unusable(
            "the lexicon would have over two million entries, or too many tags; give fewer words"
                .into(),
        ))?;
        self.learner = Some(TokenizerLearner::new(built));
        Ok(())
    }

    fn learn(&mut self, record: &[u32], _: u32, _: &mut fastrand::Rng) {
        let (fold, rest) = (record[0] as usize, &mut &record[3..]);
        let text = String::from_iter(
            take::<u32>(rest, record[1]).iter().filter_map(|&code| char::from_u32(code)),
        );
        let tokens = take::<[u32; 3]>(rest, record[2])
            .iter()
            .map(|&[end, tag, reading]| GoldWord { end, tag: tag as u16, reading });
        self.learner
            .iter_mut()
            .for_each(|learner| learner.learn(&text, &Vec::from_iter(tokens.clone()), fold));
    }

    fn state(&mut self) -> Vec<&mut [u8]> {
        self.learner.iter_mut().flat_map(TokenizerLearner::state).collect()
    }

    fn install(&self, model: &mut Model) {
        model.tokenizer = self.learner.as_ref().map(TokenizerLearner::tokenizer);
    }
}
