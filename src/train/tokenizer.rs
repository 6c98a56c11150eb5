//! Learns a tokeniser. The first pass over the corpus only gathers its words for the lexicon.

use std::path::PathBuf;

use super::trainer::{Made, Records, Trainer, refusal, take};
use crate::error::{Error, Result};
use crate::feature::hash;
use crate::io::for_each_line;
use crate::message::print;
use crate::model::Model;
use crate::model::lexicon::is_tag;
use crate::sentence::{AnyBatch, Bunsetsu, Sentence, TagSet};
use crate::tokenize::japanese::lexicon::{self, FOLDS, Row, Vocabulary, folded, read_row};
use crate::tokenize::japanese::{GoldWord, TokenizerLearner};

/// Sentences go to a fold in runs, which keeps most documents within one.
const RUN: usize = 100;

pub struct TokenizerTrainer {
    vocabulary: Vocabulary,
    sentences: usize,
    /// There once the lexicon is complete.
    learner: Option<TokenizerLearner>,
}

impl TokenizerTrainer {
    pub fn new(dictionaries: &[PathBuf]) -> Result<Self> {
        let (mut vocabulary, mut words, mut unreadable) = (Vocabulary::default(), 0, 0);
        for path in dictionaries {
            for_each_line(path, |line| {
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
    fn record_of(&mut self, sentence: &Sentence<'_, Bunsetsu>) -> Result<Made> {
        let (text, mut rows) = (sentence.joined_surfaces(), Vec::new());
        for token in (0..sentence.len()).map(|index| sentence.morpheme(index)) {
            let tag = [token.pos, &token.subpos, token.conjugation_type, token.conjugation_form]
                .join(",");
            let reading =
                if token.reading == "*" { &token.surface } else { &token.reading }.to_string();
            rows.push(Row {
                surface: token.surface.into(),
                tag,
                lemma: token.lemma.into(),
                reading,
                cost: 0,
            });
        }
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
                if batch.tag_set == TagSet::Juman && batch.layout.has_lines() =>
            {
                records.make(self, batch, Self::record_of)
            }
            _ => Err(refusal(
                batch,
                "a tokeniser is learned from Japanese tokens with JUMAN's tags, such as a KNP corpus",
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
