//! Carries a rule parser's trees over to a tagger's tokens, reading both in step.

mod bunsetsu;
mod edit;
mod pairing;
mod report;
mod spelling;
mod tokens;
mod transfer;
mod window;

use std::fs::File;
use std::io::{BufWriter, IsTerminal, Write};
use std::path::Path;

use crate::error::{Error, Result, excerpt};
use crate::message::{print, progress};
use crate::pipeline::{Input, Output};
use crate::sentence::{AnySentence, Group};
use pairing::{Fronts, REACH, Verdict};
use report::{Reason, Summary};
use spelling::Spelling;
use tokens::align_tokens;
pub use transfer::ManyToMany;
use transfer::Transfer;
use window::{Held, Window};

/// Where the results go.
struct Sink {
    output: Output,
    out: Vec<u8>,
    shows: bool,
    rejects: Option<(String, BufWriter<File>)>,
    summary: Summary,
}

impl Sink {
    fn leave_out(
        &mut self,
        reason: Reason,
        rule: Option<AnySentence<'_>>,
        tokens: Option<AnySentence<'_>>,
        groups: &[Group],
    ) -> Result<()> {
        rule.or(tokens)
            .inspect(|sentence| self.summary.left_out[reason as usize].note(sentence.place()));
        if self.shows {
            self.out.extend(report::show(rule, tokens, groups, Some(reason)).bytes());
        }
        let Some((name, file)) = &mut self.rejects else { return Ok(()) };
        writeln!(file, "{}", report::reject(reason, rule, tokens)).map_err(Error::io(name))
    }

    fn flush(&mut self) -> Result<()> {
        let written = self.output.write(&self.out);
        self.out.clear();
        written?;
        self.rejects.as_mut().map_or(Ok(()), |(name, file)| file.flush().map_err(Error::io(name)))
    }
}

pub struct Alignment {
    rule: Window,
    tokens: Window,
    transfer: Transfer,
    sink: Sink,
    groups: Vec<Group>,
    /// The two front sentences exactly as they are spelled.
    verbatim: [Spelling; 2],
}

impl Alignment {
    /// With `shows`, the output is the alignment itself, for a person to read.
    pub fn new(
        rule: Input,
        tokens: Input,
        output: Output,
        many: ManyToMany,
        shows: bool,
        rejects: Option<&Path>,
    ) -> Result<Self> {
        let create = |path: &Path| {
            let name = format!("cannot write {}", path.display());
            File::create(path)
                .map(|file| (name.clone(), BufWriter::new(file)))
                .map_err(Error::io(&name))
        };
        let rejects = rejects.map(create).transpose()?;
        Ok(Self {
            rule: Window::new(rule),
            tokens: Window::new(tokens),
            transfer: Transfer::new(many, output.format),
            sink: Sink { output, out: Vec::new(), shows, rejects, summary: Summary::default() },
            groups: Vec::new(),
            verbatim: Default::default(),
        })
    }

    pub fn carrying_entities(mut self, carries_entities: bool) -> Self {
        self.transfer.carries_entities = carries_entities;
        self
    }

    /// Writes the summary to standard error, after an error too.
    pub fn run(mut self) -> Result<()> {
        let outcome = self.align_all();
        self.sink.flush()?;
        print(&self.sink.summary);
        outcome?;
        self.sink.output.finish()
    }

    fn align_all(&mut self) -> Result<()> {
        if !std::io::stdout().is_terminal() {
            progress::start();
        }
        while self.step()? {
            progress::advance(1);
        }
        Ok(())
    }

    /// Deals with the sentences at the front. `false` when both sides have ended.
    fn step(&mut self) -> Result<bool> {
        // The next read may wait, so whatever is finished goes out first.
        if self.rule.len() == 0 || self.tokens.len() == 0 {
            self.sink.flush()?;
        }
        self.rule.fill(1)?;
        self.tokens.fill(1)?;
        let (rule, tokens) = match (self.rule.get(0), self.tokens.get(0)) {
            (Some(rule), Some(tokens)) => (rule, tokens),
            (None, None) => return Ok(false),
            _ => return self.leave_out_the_rest().map(|()| false),
        };
        let [rule_text, token_text] = &mut self.verbatim;
        rule_text.copy(&rule.sentence());
        token_text.copy(&tokens.sentence());
        if rule_text.text() == token_text.text() {
            align_tokens(rule_text, token_text, &mut self.groups);
            return self.pair(false).map(|()| true);
        }
        let verdict = match (rule.spelling().text(), tokens.spelling().text()) {
            ("", _) => Verdict::Unpartnered(1, 0),
            (_, "") => Verdict::Unpartnered(0, 1),
            (rule, tokens) if rule == tokens => Verdict::Pair,
            _ => {
                self.sink.flush()?;
                self.rule.fill(REACH)?;
                self.tokens.fill(REACH)?;
                Fronts { rule: &self.rule, tokens: &self.tokens }.judge()
            }
        };
        self.follow(verdict).map(|()| true)
    }

    fn follow(&mut self, verdict: Verdict) -> Result<()> {
        let (Some(rule), Some(tokens)) = (self.rule.get(0), self.tokens.get(0)) else {
            return Ok(());
        };
        match verdict {
            Verdict::Pair => {
                align_tokens(rule.spelling(), tokens.spelling(), &mut self.groups);
                self.pair(rule.spelling().text() != tokens.spelling().text())
            }
            Verdict::SplitDifferently(rules, tokens) => {
                self.skip([(rules, Reason::SplitDifferently), (tokens, Reason::SplitDifferently)])
            }
            Verdict::Unpartnered(rules, tokens) => {
                self.skip([(rules, Reason::OnlyInRules), (tokens, Reason::OnlyInTokens)])
            }
            Verdict::Lost => {
                let (rule, tokens) = (rule.sentence(), tokens.sentence());
                let lost = rule.place().refusal(format!(
                    "this sentence, {}, is not the one at {}, {}, and the next {REACH} have none in \
                     common; both sides must come from the same text, in the same order",
                    excerpt(&rule.joined_surfaces()),
                    tokens.place(),
                    excerpt(&tokens.joined_surfaces()),
                ));
                Err(self.rule.take_error().or(self.tokens.take_error()).unwrap_or(lost))
            }
        }
    }

    /// Writes the front pair, whose groups are ready.
    fn pair(&mut self, is_respelled: bool) -> Result<()> {
        let (Some(rule), Some(tokens)) = (self.rule.get(0), self.tokens.get(0)) else {
            return Ok(());
        };
        let (rule, tokens, sink) = (rule.sentence(), tokens.sentence(), &mut self.sink);
        sink.summary.count_matches(&self.groups);
        let start = sink.out.len();
        match self.transfer.carry(&rule, &tokens, &self.groups, &mut sink.summary, &mut sink.out)? {
            Some(reason) => sink.leave_out(reason, Some(rule), Some(tokens), &self.groups)?,
            None => {
                sink.summary.written += 1;
                if is_respelled {
                    sink.summary.respelled.note(rule.place());
                }
                if sink.shows {
                    sink.out.splice(
                        start..,
                        report::show(Some(rule), Some(tokens), &self.groups, None).bytes(),
                    );
                }
            }
        }
        self.rule.advance();
        self.tokens.advance();
        Ok(())
    }

    /// Leaves out so many sentences of the rule side and of the token side, each for its reason.
    fn skip(&mut self, [rules, tokens]: [(usize, Reason); 2]) -> Result<()> {
        for _ in 0..rules.0 {
            self.sink.leave_out(rules.1, self.rule.get(0).map(Held::sentence), None, &[])?;
            self.rule.advance();
        }
        for _ in 0..tokens.0 {
            self.sink.leave_out(tokens.1, None, self.tokens.get(0).map(Held::sentence), &[])?;
            self.tokens.advance();
        }
        Ok(())
    }

    /// One side has ended. A few sentences left on the other were skipped by it, but many mean that
    /// its file was cut off.
    fn leave_out_the_rest(&mut self) -> Result<()> {
        let (longer, ended) = match self.rule.len() {
            0 => (&mut self.tokens, "the rule parser's output"),
            _ => (&mut self.rule, "the tagger's output"),
        };
        longer.fill(REACH + 1)?;
        let is_cut_off = longer.len() > REACH || self.sink.summary.written == 0;
        if let Some(next) = longer.get(0).filter(|_| is_cut_off) {
            return Err(next
                .sentence()
                .place()
                .refusal(format!("{ended} ends before this sentence; was it cut off?")));
        }
        let error = longer.take_error();
        self.skip([
            (self.rule.len(), Reason::OnlyInRules),
            (self.tokens.len(), Reason::OnlyInTokens),
        ])?;
        error.map_or(Ok(()), Err)
    }
}
