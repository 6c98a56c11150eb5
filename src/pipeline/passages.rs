//! Cuts running text into passages of whole sentences, each of one language.

use std::ops::Range;
use std::sync::Once;

use super::settings::{NamedText, Prose, ReadSettings};
use crate::error::{Cause, Place};
use crate::sentence::Position;
use crate::tokenize::lines::{BLOCK_BYTES, is_blank, paragraph_bytes, readable, whole_paragraphs};
use crate::tokenize::words::{Division, WordText};
use crate::tokenize::{Evidence, Language, Passage, Sentences, Text, TextKind, evidence, japanese};

/// Far above any real sentence.
pub const MOST_SENTENCE_BYTES: usize = 1 << 20;

/// How the text is known to be text, which decides how it is divided.
#[derive(Clone, Copy, PartialEq)]
pub enum Known {
    /// It fits no other format.
    ByGuess,
    /// The user called it text.
    ByName,
    AsDocuments,
    /// The user has divided its words.
    AsWords(Division),
}

/// So many of the pending bytes make a block, and so many more show where its last sentence ends.
#[derive(Clone, Copy)]
pub struct Cut {
    pub length: usize,
    pub lookahead: usize,
}

/// A line that is being cut into several blocks.
#[derive(Clone, Copy)]
struct LongLine {
    language: Language,
    /// The blocks before this one had some of it.
    has_begun: bool,
    goes_on: bool,
}

pub struct Cutter {
    /// That of the file, which decides the output's format.
    pub main: Language,
    /// That of a line that does not show its own.
    pub usual: Language,
    known: Known,
    /// Whether each line goes to the model of its own language.
    mixes: bool,
    long_line: Option<LongLine>,
}

impl Cutter {
    pub fn new(main: Language, known: Known, settings: &ReadSettings) -> Self {
        let may_mix = match known {
            Known::ByGuess => settings.prose.takes(Language::Japanese),
            Known::ByName => settings.named_text == NamedText::MayMixLanguages,
            Known::AsDocuments => !settings.is_for_tagging(),
            Known::AsWords(_) => false,
        };
        let mixes = may_mix && settings.language.is_none() && settings.models.own().is_none();
        Self { main, usual: main, known, mixes, long_line: None }
    }

    pub fn mixes_languages(&self) -> bool {
        self.mixes
    }

    pub fn kind(&self, language: Language, continues: bool, settings: &ReadSettings) -> TextKind {
        let sentences = match self.known {
            Known::AsDocuments => settings.sentences.unwrap_or(Sentences::Split),
            Known::AsWords(_) => Sentences::Line,
            Known::ByGuess | Known::ByName => settings.sentences_of(language),
        };
        let (division, is_document) = match self.known {
            Known::AsWords(division) => (division, false),
            known => (
                Division::Ours,
                known == Known::AsDocuments
                    || settings.prose == Prose::Any
                    || sentences != Sentences::Line,
            ),
        };
        match language {
            Language::Japanese => TextKind::Japanese {
                sentences,
                is_named: self.known != Known::ByGuess,
                as_words: settings.models.has_japanese_words(),
            },
            Language::OfWords => {
                TextKind::Words(WordText { sentences, division, is_document, continues })
            }
        }
    }

    /// `None` until more has been read.
    pub fn find_cut(&mut self, pending: &[u8], settings: &ReadSettings) -> Option<Cut> {
        let sentences = settings.sentences.unwrap_or_default();
        let is_long = sentences_may_be_cut(self.kind(self.usual, false, settings))
            && pending.len() > BLOCK_BYTES
            && whole_paragraphs(pending, sentences).is_none();
        let begun = self.long_line.filter(|line| line.goes_on).map(|line| line.language);
        let language = begun.unwrap_or_else(|| {
            match is_long.then(|| evidence(&readable(&pending[..BLOCK_BYTES]))) {
                Some(Evidence::Of(language)) if self.mixes => language,
                _ => self.usual,
            }
        });
        let (length, lookahead, goes_on) = match self.kind(language, false, settings) {
            TextKind::Japanese { sentences, .. } => {
                let (length, lookahead) = japanese::passage::find_block(
                    pending,
                    sentences,
                    settings.tokenizers().stops(),
                )?;
                (length, lookahead, lookahead > 0)
            }
            TextKind::Words(text) => {
                let (length, goes_on) =
                    text.find_block(pending, || settings.tokenizers().word_rules())?;
                (length, 0, goes_on)
            }
        };
        self.long_line = (goes_on || begun.is_some()).then_some(LongLine {
            language,
            has_begun: begun.is_some(),
            goes_on,
        });
        Some(Cut { length, lookahead })
    }

    /// A cut of all that is left, since no more will come.
    pub fn last_cut(&mut self, length: usize) -> Cut {
        self.long_line = self.long_line.filter(|line| line.goes_on).map(|line| LongLine {
            has_begun: true,
            goes_on: false,
            ..line
        });
        Cut { length, lookahead: 0 }
    }

    /// The runs of lines that go to one language's model. `warn` is told where a line goes to another's.
    fn runs(
        &self,
        text: &str,
        settings: &ReadSettings,
        mut warn: impl FnMut(usize, Evidence),
    ) -> Vec<(Range<usize>, Language)> {
        let is_settled = settings.language.is_some()
            || settings.has_own_segmenter()
            || matches!(self.known, Known::AsWords(_));
        if is_settled
            || (self.usual == Language::OfWords && text.is_ascii() && self.long_line.is_none())
        {
            return vec![(0..text.len(), self.usual)];
        }
        let (mut runs, mut start) = (Vec::<(Range<usize>, Language)>::new(), 0);
        while start < text.len() {
            let end =
                start + paragraph_bytes(&text[start..], settings.sentences.unwrap_or_default());
            let shown = evidence(&text[start..end]);
            let language = match (self.long_line, shown, runs.last()) {
                (Some(line), ..) if start == 0 => line.language,
                (_, Evidence::Of(language), _) if self.mixes => language,
                // Each line gets an answer under `--sentences line`, in the file's own format.
                (.., Some(last))
                    if settings.sentences != Some(Sentences::Line)
                        && is_blank(&text[start..end]) =>
                {
                    last.1
                }
                _ => self.usual,
            };
            if ![Evidence::None, Evidence::Of(language)].contains(&shown) {
                warn(start, shown);
            }
            match runs.last_mut() {
                Some(last) if last.1 == language => last.0.end = end,
                _ => runs.push((start..end, language)),
            }
            start = end;
        }
        runs
    }

    /// Adds the passages of the last cut, whose bytes `text` has already. `whole` is a passage of all of them.
    pub fn add_passages(&self, text: &mut Text, whole: Passage, settings: &ReadSettings) {
        let first = whole.bytes.start;
        let warn = |start: usize, shown| {
            static SAID: [Once; 2] = [const { Once::new() }; 2];
            let said = &SAID[usize::from(shown == Evidence::Other)];
            if !said.is_completed() {
                let place =
                    Place::line(&text.origin, text.walker(&whole).position_of(first + start).line);
                settings.warn_once(said, &place, wrong_language(shown));
            }
        };
        let runs = self.runs(&readable(&text.bytes[whole.bytes.clone()]), settings, warn);
        let (mut passages, mut walker) = (std::mem::take(&mut text.passages), text.walker(&whole));
        for (Range { start, end }, language) in runs {
            let continues = start == 0 && self.long_line.is_some_and(|line| line.has_begun);
            let mut passage = Passage {
                kind: self.kind(language, continues, settings),
                bytes: first + start..first + end,
                lookahead: if first + end == whole.bytes.end { whole.lookahead } else { 0 },
                start: walker.position_of(first + start),
                is_foreign: language != self.main,
                ..whole.clone()
            };
            if let Some(document) = &mut passage.document {
                document.is_first &= start == 0;
            }
            passages.push(passage);
        }
        text.passages = passages;
    }

    /// A passage of a cut that is about to be appended to `text`.
    pub fn whole(
        &self,
        text: &Text,
        cut: Cut,
        start: Position,
        settings: &ReadSettings,
    ) -> Passage {
        let bytes = text.bytes.len()..text.bytes.len() + cut.length;
        Passage {
            lookahead: cut.lookahead,
            ..Passage::new(self.kind(self.main, false, settings), bytes, start)
        }
    }

    /// A passage that cannot be read, of bytes that are about to be appended likewise.
    pub fn bad(
        &self,
        text: &Text,
        length: usize,
        start: Position,
        cause: impl Into<Cause>,
        settings: &ReadSettings,
    ) -> Passage {
        let whole = self.whole(text, Cut { length, lookahead: 0 }, start, settings);
        Passage { is_one_sentence: true, fault: Some(cause.into()), ..whole }
    }
}

fn sentences_may_be_cut(kind: TextKind) -> bool {
    let (TextKind::Japanese { sentences, .. } | TextKind::Words(WordText { sentences, .. })) = kind;
    sentences != Sentences::Line
}

fn wrong_language(shown: Evidence) -> &'static str {
    match shown {
        Evidence::Of(Language::Japanese) => {
            "this is Japanese, but the text is being taken for English; give each language a file of its own, or name one with --lang"
        }
        Evidence::Of(Language::OfWords) => {
            "this is English, but the text is being taken for Japanese; give each language a file of its own, or name one with --lang"
        }
        _ => {
            "this seems to be neither Japanese nor English, so its trees will be poor; give a model of its language with -m, or name the language with --lang"
        }
    }
}
