//! `train-stream --task screens`: notes which decisions of a model's tagger and parser are easy, so that
//! it need not weigh them again.

use super::trainer::refusal;
use crate::classifier::AnswerCounts;
use crate::error::{Error, Result};
use crate::feature::{LexicalAtoms, Lexicographer, Spellings, WordViews};
use crate::message::{print, progress};
use crate::model::{Model, Parser};
use crate::parse::words::attach::{Attacher, defer_unsure};
use crate::parse::words::greedy::Greedy;
use crate::sentence::{AnyBatch, WordLink};
use crate::stage::word_passes::ensure_atoms;
use crate::tag::{Decoder, read_spellings};

/// A wrong tag spoils several links, so a tag must be surer than an action.
const PARSER_ODDS: u32 = 200;
const TAGGER_ODDS: u32 = 1000;

const NO_PARSER: &str =
    "--task screens needs --init, with a linear parser of words that was trained without --beam";

/// Gives the number of sentences. Their own links are not looked at.
pub fn train(model: &mut Model, batches: impl Iterator<Item = Result<AnyBatch>>) -> Result<u64> {
    let parts = match &mut model.parser {
        Some(Parser::Words(parts)) if parts.beam == 1 => parts,
        _ => return Err(Error::Usage(NO_PARSER.into())),
    };
    parts.screen = None;
    model.tagger.iter_mut().for_each(|tagger| tagger.screen = None);
    let (mut of_parser, mut of_tagger) =
        (AnswerCounts::new(PARSER_ODDS), AnswerCounts::new(TAGGER_ODDS));
    let mut tagging = model.tagger.as_ref().map(|tagger| (tagger, Decoder::new(tagger)));
    let (mut lexicographer, mut spellings) = (Lexicographer::default(), Spellings::default());
    lexicographer.sees_phrases = parts.sees_phrases;
    spellings.sees_xpos = model.manifest.has_japanese_words();
    let (mut words, mut greedy, mut attacher) =
        (WordViews::default(), Greedy::default(), Attacher::default());
    let mut sentences = 0;
    for batch in batches {
        let mut batch = batch?;
        let AnyBatch::Words(batch) = &mut batch else {
            return Err(refusal(&batch, "--task screens learns from CoNLL-U"));
        };
        batch.analysis.atoms.clear();
        ensure_atoms(&mut lexicographer, batch)?;
        for sentence in batch.sentences() {
            let atoms = LexicalAtoms::of(&sentence);
            if !atoms.iter().any(LexicalAtoms::has_tag) {
                continue;
            }
            if let Some((tagger, decoder)) = &mut tagging {
                let (classes, mut tags) = (model.word_classes.as_ref(), Vec::new());
                read_spellings(&mut spellings, &sentence, classes, tagger.clusters.as_ref());
                decoder.decode(tagger, &spellings, 1);
                decoder.sequence(0, &mut tags);
                for (word, tag) in tags.into_iter().enumerate() {
                    of_tagger.count(spellings.keys(word), Some(tag));
                }
            }
            let mut links = vec![WordLink::OPEN; atoms.len()];
            parts.load(&mut words, atoms);
            greedy.parse(parts, &words, &mut links, |keys, answer| of_parser.count(keys, answer));
            defer_unsure(&mut links, parts.sure_score);
            attacher.complete(parts, &words, &mut links, |_| false, |_| false);
            attacher.count_labels(&words, &links, &mut of_parser);
            sentences += 1;
            progress::advance(1);
        }
    }
    if sentences == 0 {
        let cause = "the input has no tagged sentence; give it what `comp-parse -m MODEL` writes";
        return Err(Error::Unusable(cause.into()));
    }
    print(format_args!("sentences: {sentences} used"));
    parts.screen = Some(of_parser.answers());
    model.tagger.iter_mut().for_each(|tagger| tagger.screen = Some(of_tagger.answers()));
    Ok(sentences)
}
