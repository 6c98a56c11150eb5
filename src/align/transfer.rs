//! Gives one sentence's tokens the tree of its partner, and writes it.

use super::ManyToMany;
use super::bunsetsu::{BunsetsuCarrier, BunsetsuTree};
use super::report::{Reason, Summary, is_many_to_many};
use crate::error::Result;
use crate::format::{
    Format, bunsetsu_starts, given_word_links, labelled_gold_links, own_format, read_text,
    word_links, write_conll, write_sentence,
};
use crate::sentence::{
    Batch, Group, Head, Link, Sentence, Source, Stage, TreeFault, Unit, WordLink,
};
use crate::sentence::{carry_links, check_tree, is_forest};
use crate::stage::Featurizer;
use crate::stream::OutputFormat;

pub struct Transfer {
    pub many_to_many: ManyToMany,
    pub format: OutputFormat,
    carrier: BunsetsuCarrier,
    featurizer: Featurizer,
    /// One sentence with its new bunsetsu.
    scratch: Batch,
    /// The finished sentences as text, read back, for the formats that tell gold from a parse.
    pending: Batch,
}

/// The rule parser's bunsetsu and links: a stream's are its parse, if it has been parsed.
fn rule_tree<'a>(rule: &Sentence<'a>) -> (&'a [Unit], Vec<Link>) {
    match rule.batch.stage {
        Stage::Partial | Stage::Complete => (rule.units(), rule.links().into()),
        Stage::Read | Stage::Featurized => (rule.gold_units(), labelled_gold_links(rule)),
    }
}

/// The same of a CoNLL sentence's words.
fn rule_words<'a>(rule: &Sentence<'a>) -> Vec<WordLink<'a>> {
    if rule.batch.stage == Stage::Featurized { given_word_links(rule) } else { word_links(rule) }
}

/// Crossing links are carried as they are.
fn is_rightward_tree(links: &[Link]) -> bool {
    matches!(check_tree(links), Ok(()) | Err(TreeFault::Crossing(_)))
}

impl Transfer {
    pub fn new(many_to_many: ManyToMany, format: OutputFormat) -> Self {
        let (carrier, featurizer, scratch, pending) = Default::default();
        Self { many_to_many, format, carrier, featurizer, scratch, pending }
    }

    /// Appends `tokens` with the tree of `rule`, or gives the reason why not.
    pub fn carry(
        &mut self,
        rule: &Sentence<'_>,
        tokens: &Sentence<'_>,
        groups: &[Group],
        summary: &mut Summary,
        out: &mut Vec<u8>,
    ) -> Result<Option<Reason>> {
        let is_conll = |sentence: &Sentence<'_>| sentence.batch.source == Source::Conll;
        if let Some(side) =
            [rule, tokens].into_iter().find(|side| side.batch.source == Source::Columns)
        {
            return Err(side.place().refusal(
                "align does not take CoNLL-2000 columns; `dep-convert --to conllu` converts them",
            ));
        }
        if !is_conll(rule)
            && rule.units().is_empty()
            && rule.gold_units().is_empty()
            && !rule.tokens().is_empty()
        {
            return Err(rule.place().refusal(
                "this sentence has no tree; the rule parser's output goes to standard input, \
                 and the tagger's to --tokens",
            ));
        }
        let start = out.len();
        let conll_output = match self.format {
            OutputFormat::Sentences(format @ (Format::Conllu | Format::Conllx)) => Some(format),
            _ => None,
        };
        let is_of_words = is_conll(tokens) || (is_conll(rule) && conll_output.is_some());
        let reason = if is_of_words {
            self.carry_words(rule, tokens, groups, conll_output.unwrap_or(Format::Conllu), out)?
        } else {
            self.carry_bunsetsu(rule, tokens, groups, summary, out)?
        };
        let is_final = self.format == OutputFormat::Own || (is_of_words && conll_output.is_some());
        if reason.is_none() && !is_final {
            self.convert(tokens, start, out)?;
        }
        Ok(reason)
    }

    /// Puts a sentence with these bunsetsu in the scratch batch, and finds their head words.
    fn describe(
        &mut self,
        sentence: &Sentence<'_>,
        units: &[Unit],
        links: &[Link],
    ) -> Result<Sentence<'_>> {
        let scratch = &mut self.scratch;
        scratch.reset(&sentence.batch.origin, sentence.batch.source);
        scratch.push_with_tree(sentence, units, links);
        (scratch.stage, scratch.rechunked) = (Stage::Complete, true);
        self.featurizer.describe(scratch)?;
        Ok(scratch.sentence(0))
    }

    fn carry_words(
        &mut self,
        rule: &Sentence<'_>,
        tokens: &Sentence<'_>,
        groups: &[Group],
        format: Format,
        out: &mut Vec<u8>,
    ) -> Result<Option<Reason>> {
        if self.many_to_many == ManyToMany::Skip && groups.iter().any(is_many_to_many) {
            return Ok(Some(Reason::ManyToMany));
        }
        let links = if rule.batch.source == Source::Conll {
            rule_words(rule)
        } else {
            let (units, links) = rule_tree(rule);
            word_links(&self.describe(rule, units, &links)?)
        };
        if links.iter().any(|link| link.head == Head::Unknown) || !is_forest(&links) {
            return Ok(Some(Reason::NotATree));
        }
        write_conll(out, tokens, Some(&carry_links(&links, groups)), format);
        Ok(None)
    }

    fn carry_bunsetsu(
        &mut self,
        rule: &Sentence<'_>,
        tokens: &Sentence<'_>,
        groups: &[Group],
        summary: &mut Summary,
        out: &mut Vec<u8>,
    ) -> Result<Option<Reason>> {
        let derived;
        let (units, links) = if rule.batch.source == Source::Conll {
            let starts = bunsetsu_starts(rule).ok_or_else(|| {
                rule.place().refusal("this sentence has no BunsetuBILabel to make bunsetsu from; add --to conllu for a tree of words")
            })?;
            let words = rule_words(rule);
            if !is_forest(&words) {
                return Ok(Some(Reason::NotATree));
            }
            derived = BunsetsuTree::of_words(&words, &starts);
            (&derived.units[..], derived.links)
        } else {
            rule_tree(rule)
        };
        if !is_rightward_tree(&links) {
            return Ok(Some(Reason::NotATree));
        }
        let mut carrier = std::mem::take(&mut self.carrier);
        carrier.carry(units, &links, groups);
        let count = if tokens.tokens().is_empty() { 0 } else { carrier.tree.units.len() };
        if count < units.len() {
            summary.merged.note(rule.place());
        }
        let sentence =
            self.describe(tokens, &carrier.tree.units[..count], &carrier.tree.links[..count])?;
        write_sentence(out, &sentence, own_format(&sentence))?;
        self.carrier = carrier;
        Ok(None)
    }

    /// Rewrites the sentence at `out[start..]` in the output format, with its new tree as gold.
    fn convert(&mut self, tokens: &Sentence<'_>, start: usize, out: &mut Vec<u8>) -> Result<()> {
        self.pending.reset(&tokens.batch.origin, tokens.batch.source);
        read_text(&mut self.pending, &out.split_off(start), tokens.line())?;
        self.featurizer.adopt_gold(&mut self.pending)?;
        self.format.render(&mut self.pending, out)
    }
}
