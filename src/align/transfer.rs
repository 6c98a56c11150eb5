//! Gives one sentence's tokens the tree of its partner, and writes it.

use super::bunsetsu::{BunsetsuCarrier, BunsetsuTree};
use super::report::{Reason, Summary, is_many_to_many};
use crate::error::Result;
use crate::format::conll::{self, CONLLU, CONLLX};
use crate::format::{
    Dialect, add_entities, bunsetsu_starts, entities_of, given_links, labelled_gold_links,
    named_links, own_writer, read_text, universal, write_morphemes,
};
use crate::pipeline::OutputFormat;
use crate::sentence::{
    AnyBatch, AnySentence, Bunsetsu, Chunk, Group, Head, Link, NamedLink, Sentence, Stage,
    TreeFault, Trees, Unit, Words, carry_links, check_tree, each_kind, is_forest,
};
use crate::stage::{Featurizer, adopt_given_entities};

/// What becomes of a sentence of words in which several tokens match several.
#[derive(Clone, Copy, PartialEq)]
pub enum ManyToMany {
    /// Leave the sentence out
    Skip,
    /// Merge the rule parser's tokens, then split them as the tagger does
    Keep,
}

pub struct Transfer {
    pub many_to_many: ManyToMany,
    pub format: OutputFormat,
    pub carries_entities: bool,
    carrier: BunsetsuCarrier,
    featurizer: Featurizer,
    /// One sentence with its new bunsetsu.
    scratch: Option<AnyBatch>,
    /// The finished sentences as text, read back, for the formats that tell gold from a parse.
    pending: Option<AnyBatch>,
}

/// One side of a pair. CoNLL-2000's columns have no trees, so they cannot be a side.
#[derive(Clone, Copy)]
enum Side<'a> {
    Bunsetsu(Sentence<'a, Bunsetsu>),
    Words(Sentence<'a, Words>),
}

impl<'a> Side<'a> {
    fn of(sentence: &AnySentence<'a>) -> Result<Self> {
        match *sentence {
            AnySentence::Bunsetsu(sentence) => Ok(Self::Bunsetsu(sentence)),
            AnySentence::Words(sentence) => Ok(Self::Words(sentence)),
            AnySentence::Tags(sentence) => Err(sentence.place().refusal(
                "align does not take CoNLL-2000 columns; `dep-convert --to conllu` converts them",
            )),
        }
    }
}

/// The rule parser's bunsetsu and links: a stream's are its parse, if it has been parsed.
fn rule_tree<'a>(rule: &Sentence<'a, Bunsetsu>) -> (&'a [Unit], Vec<Link>) {
    match rule.batch.stage {
        Stage::Partial | Stage::Complete => (rule.units(), rule.links().into()),
        Stage::Read | Stage::Featurized => (rule.gold_units(), labelled_gold_links(rule)),
    }
}

/// The same of a sentence of words.
fn rule_words<'a>(rule: &Sentence<'a, Words>) -> Vec<NamedLink<'a>> {
    if rule.batch.stage == Stage::Featurized { given_links(rule) } else { named_links(rule) }
}

/// Crossing links are carried as they are.
fn is_rightward_tree(links: &[Link]) -> bool {
    matches!(check_tree(links), Ok(()) | Err(TreeFault::Crossing(_)))
}

impl Transfer {
    pub fn new(many_to_many: ManyToMany, format: OutputFormat) -> Self {
        let (carrier, featurizer, scratch, pending) = Default::default();
        Self {
            many_to_many,
            format,
            carries_entities: false,
            carrier,
            featurizer,
            scratch,
            pending,
        }
    }

    /// Appends `tokens` with the tree of `rule`, or gives the reason why not.
    pub fn carry(
        &mut self,
        rule: &AnySentence<'_>,
        tokens: &AnySentence<'_>,
        groups: &[Group],
        summary: &mut Summary,
        out: &mut Vec<u8>,
    ) -> Result<Option<Reason>> {
        let (from, to, start) = (Side::of(rule)?, Side::of(tokens)?, out.len());
        if matches!(from, Side::Bunsetsu(rule) if rule.lacks_units() && rule.gold_units().is_empty())
        {
            return Err(rule.place().refusal(
                "this sentence has no tree; the rule parser's output goes to standard input, \
                 and the tagger's to --tokens",
            ));
        }
        let dialect = match self.format {
            OutputFormat::Sentences(format, _) if *format == CONLLU => Some(Dialect::U),
            OutputFormat::Sentences(format, _) if *format == CONLLX => Some(Dialect::X),
            _ => None,
        };
        let (reason, is_in_format) = match to {
            Side::Bunsetsu(tokens) if dialect.is_none() || matches!(from, Side::Bunsetsu(_)) => {
                (self.carry_bunsetsu(from, &tokens, groups, summary, out)?, false)
            }
            _ => (
                self.carry_words(from, to, groups, dialect.unwrap_or(Dialect::U), out)?,
                dialect.is_some(),
            ),
        };
        if reason.is_none() && self.carries_entities {
            self.add_entities((rule, tokens), groups, is_in_format, start, out);
        }
        if reason.is_none() && !is_in_format && self.format != OutputFormat::Own {
            self.convert(tokens, start, out)?;
        }
        Ok(reason)
    }

    /// Gives the sentence at `out[start..]` those entities of `rule` whose ends are ends of its tokens too.
    fn add_entities(
        &self,
        (rule, tokens): (&AnySentence<'_>, &AnySentence<'_>),
        groups: &[Group],
        is_in_format: bool,
        start: usize,
        out: &mut Vec<u8>,
    ) {
        let groups =
            || groups.iter().filter(|group| !group.from.is_empty() && !group.to.is_empty());
        let carried = entities_of(rule).into_iter().filter_map(|Chunk { words, kind }| {
            let first = groups().find(|group| group.from.start == words.start)?;
            let last = groups().find(|group| group.from.end == words.end)?;
            Some(Chunk { words: first.to.start..last.to.end, kind })
        });
        let mut marked = tokens.to_batch();
        each_kind!(AnyBatch, &mut marked, batch => batch.entities = Some(carried.collect()));
        let writer = self.format.writer().filter(|_| is_in_format);
        add_entities(
            out,
            start,
            writer.unwrap_or_else(|| own_writer(marked.layout(), false)),
            marked.sentence(0),
        );
    }

    /// Puts a sentence with these bunsetsu in the scratch batch, and finds their head words.
    fn describe(
        &mut self,
        sentence: &Sentence<'_, Bunsetsu>,
        units: &[Unit],
        links: &[Link],
    ) -> Result<&mut AnyBatch> {
        let scratch =
            AnyBatch::renew(&mut self.scratch, &sentence.batch.origin, sentence.batch.layout);
        if let AnyBatch::Bunsetsu(batch) = scratch {
            batch.copy_tokens(sentence);
            (batch.stage, batch.analysis.rechunked, batch.analysis.trees) =
                (Stage::Complete, true, Trees::of_one(units, links));
            self.featurizer.describe(batch)?;
        }
        Ok(scratch)
    }

    fn carry_words(
        &mut self,
        rule: Side<'_>,
        tokens: Side<'_>,
        groups: &[Group],
        dialect: Dialect,
        out: &mut Vec<u8>,
    ) -> Result<Option<Reason>> {
        if self.many_to_many == ManyToMany::Skip && groups.iter().any(is_many_to_many) {
            return Ok(Some(Reason::ManyToMany));
        }
        let links = match rule {
            Side::Words(rule) => rule_words(&rule),
            Side::Bunsetsu(rule) => {
                let (units, links) = rule_tree(&rule);
                let mut described = rule.to_batch();
                described.analysis.trees = Trees::of_one(units, &links);
                self.featurizer.describe(&mut described)?;
                universal::word_links(&described.sentence(0))
            }
        };
        if links.iter().any(|link| link.head == Head::Unknown) || !is_forest(&links) {
            return Ok(Some(Reason::NotATree));
        }
        let links = carry_links(&links, groups);
        match tokens {
            Side::Words(tokens) => conll::write_words(out, &tokens, Some(&links), dialect),
            Side::Bunsetsu(tokens) => write_morphemes(out, &tokens, Some(&links), dialect),
        }
        Ok(None)
    }

    fn carry_bunsetsu(
        &mut self,
        rule: Side<'_>,
        tokens: &Sentence<'_, Bunsetsu>,
        groups: &[Group],
        summary: &mut Summary,
        out: &mut Vec<u8>,
    ) -> Result<Option<Reason>> {
        let derived;
        let ((units, links), place) = match rule {
            Side::Bunsetsu(rule) => (rule_tree(&rule), rule.place()),
            Side::Words(rule) => {
                let starts = bunsetsu_starts(&rule).ok_or_else(|| {
                    rule.place().refusal("this sentence has no BunsetuBILabel to make bunsetsu from; add --to conllu for a tree of words")
                })?;
                let words = rule_words(&rule);
                if !is_forest(&words) {
                    return Ok(Some(Reason::NotATree));
                }
                derived = BunsetsuTree::of_words(&words, &starts);
                ((&derived.units[..], derived.links), rule.place())
            }
        };
        if !is_rightward_tree(&links) {
            return Ok(Some(Reason::NotATree));
        }
        let mut carrier = std::mem::take(&mut self.carrier);
        carrier.carry(units, &links, groups);
        let count = if tokens.is_empty() { 0 } else { carrier.tree.units.len() };
        if count < units.len() {
            summary.merged.note(place);
        }
        OutputFormat::Own.render(
            self.describe(tokens, &carrier.tree.units[..count], &carrier.tree.links[..count])?,
            out,
        )?;
        self.carrier = carrier;
        Ok(None)
    }

    /// Rewrites the sentence at `out[start..]` in the output format, with its new tree as gold.
    fn convert(&mut self, tokens: &AnySentence<'_>, start: usize, out: &mut Vec<u8>) -> Result<()> {
        let (origin, layout) =
            each_kind!(AnySentence, tokens, tokens => (&tokens.batch.origin, tokens.batch.layout));
        let pending = AnyBatch::renew(&mut self.pending, origin, layout.lined());
        read_text(pending, &out.split_off(start), tokens.line())?;
        self.featurizer.adopt_gold(pending)?;
        if self.carries_entities {
            adopt_given_entities(pending)?;
        }
        self.format.render(pending, out)
    }
}
